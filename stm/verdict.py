"""Pass or fail, for a beam, an array of beams or a member. Nothing else decides it.

A verdict is "fail" exactly when there is a reason for it, so the two cannot disagree.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stm.base.maths import Mask, Num, anywhere, negate, where
from stm.base.notices import Notice

PASS = "pass"
FAIL = "fail"
ROUNDING = 1e-9
"""A demand that exceeds its capacity by no more than this fraction equals it."""


class Judgement(NamedTuple):
    """A verdict, with its reasons and its limits.

    Args:
        verdict: 'pass', 'fail', or '' for a beam that is not judged. For an array of beams, an array of these.
        reasons: The checks and rules that failed.
        not_checked: The rules that the verdict does not cover.
    """

    verdict: str | np.ndarray
    reasons: tuple[Notice, ...]
    not_checked: tuple[Notice, ...]


def exceeded(utilisation: Num) -> Mask:
    """Whether a check fails.

    Args:
        utilisation: Demand over capacity.

    Returns:
        True where it is above 1 by more than rounding, and where it is NaN, since that check could not be computed.
    """
    return negate(utilisation <= 1 + ROUNDING)


def _among(notices: Iterable[Notice], judged: Mask) -> tuple[Notice, ...]:
    """Restrict the notices to the judged beams, and drop those that then apply to none."""
    narrowed = (notice._replace(when=notice.when & judged) for notice in notices)
    return tuple(notice for notice in narrowed if anywhere(notice.when))


def judge(faults: Iterable[Notice], gaps: Iterable[Notice], judged: Mask = True) -> Judgement:
    """Decide the verdict.

    Args:
        faults: The strength checks and mandatory rules. Each applies where it fails.
        gaps: The rules that could not be checked. They are reported, and do not change the verdict.
        judged: True for the beams that get a verdict.

    Returns:
        'fail' for each judged beam to which a fault applies and 'pass' for the other judged beams, with the faults
        and gaps that apply to them.
    """
    reasons = _among(faults, judged)
    failed: Mask = False
    for reason in reasons:
        failed = failed | reason.when
    return Judgement(where(judged, where(failed, FAIL, PASS), ""), reasons, _among(gaps, judged))


def utilisation_text(value: float) -> str:
    """Format a utilisation so that a check that fails never reads '1.00'.

    Args:
        value: Demand over capacity.

    Returns:
        The value to two decimals, or '>1.00' if it is above 1 and would round to 1.00.
    """
    return ">1.00" if 1 + ROUNDING < value < 1.005 else f"{value:.2f}"


def load_factor_text(value: float) -> str:
    """Format a load factor so that a member that fails never reads '1.00'.

    Args:
        value: The multiple of the loads that the member carries.

    Returns:
        The value, rounded down to two decimals.
    """
    return f"{math.floor(100 * value * (1 + ROUNDING)) / 100:.2f}"
