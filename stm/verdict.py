"""Pass or fail, for a beam, an array of beams or a member. Nothing else decides it.

A verdict is "fail" exactly when there is a reason for it, so the two cannot disagree.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

from stm.base.maths import Mask, Num, anywhere, negate, where
from stm.base.notices import Notice

PASS, FAIL = "pass", "fail"


class Judgement(NamedTuple):
    verdict: Any
    """'pass', 'fail', or '' for a beam that is not judged; an array of these for an array of beams."""
    reasons: tuple[Notice, ...]
    not_checked: tuple[Notice, ...]


def exceeded(utilisation: Num) -> Mask:
    """A utilisation that could not be found is no pass."""
    return negate(utilisation <= 1)


def _among(notices: Iterable[Notice], judged: Mask) -> tuple[Notice, ...]:
    narrowed = (notice._replace(when=notice.when & judged) for notice in notices)
    return tuple(notice for notice in narrowed if anywhere(notice.when))


def judge(faults: Iterable[Notice], gaps: Iterable[Notice], judged: Mask = True) -> Judgement:
    """`faults` are the strength checks and mandatory rules that may fail, and `gaps` what could not be checked."""
    reasons = _among(faults, judged)
    failed: Mask = False
    for reason in reasons:
        failed = failed | reason.when
    return Judgement(where(judged, where(failed, FAIL, PASS), ""), reasons, _among(gaps, judged))


def utilisation_text(value: float) -> str:
    """Never '1.00' for a check that fails."""
    return f"{value:.2f}" if not 1 + 1e-9 < value < 1.005 else ">1.00"
