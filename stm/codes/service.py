"""The form in which a code states its rules for service loads, and those rules that belong to no one code."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from stm.base.maths import Length, Modulus, Number, Stress, Width
from stm.base.working import Formula
from stm.check_types import CheckType
from stm.codes.citation import STATICS, UNCONFIRMED, clause

TieQuantities = Mapping[str, float]
"""What `stm.truss.checks.service` measures of a tie, by the names that the rules' arguments use."""


class State(Enum):
    """The service loads to which a rule applies."""

    CHARACTERISTIC = auto()
    SUSTAINED = auto()


class ServiceRule(NamedTuple):
    """A limit on a tie under service loads.

    Args:
        type: Which check it is.
        demand: The name of the quantity that is limited, or its formula.
        limit: Its maximum.
        state: The loads that it is meant for. A rule for characteristic loads holds under sustained ones too.
        applies: Whether it concerns a tie with these quantities.
        unless: Another rule. A tie that meets it is exempt from this one.
        for_stirrups: Whether it concerns a vertical tie of stirrups too.
    """

    type: CheckType
    demand: str | Formula
    limit: Formula
    state: State = State.CHARACTERISTIC
    applies: Callable[[TieQuantities], object] | None = None
    unless: "ServiceRule | None" = None
    for_stirrups: bool = False


class ServiceRules(NamedTuple):
    """A code's rules for service loads.

    Args:
        steel, frp: Those for each material.
        default_exposure: The exposure that is taken if the member gives none; empty if the rules do not depend on it.
        exposed: The exposures that count as outdoors or corrosive, by the starts of their names.
    """

    steel: tuple[ServiceRule, ...]
    frp: tuple[ServiceRule, ...] = ()
    default_exposure: str = ""
    exposed: tuple[str, ...] = ()


def is_at_face(tie: TieQuantities) -> bool:
    """Tell whether a tie's bars run along a face.

    Args:
        tie: Its quantities.

    Returns:
        False for bars with concrete on both sides.
    """
    return tie["faces"] == 1


def has_width_limit(tie: TieQuantities) -> bool:
    """Tell whether the user sets a crack width.

    Args:
        tie: A tie's quantities.

    Returns:
        True if so.
    """
    return tie["w_user"] > 0


@clause("elastic bars", STATICS)
def elastic_stress(f_y: Stress) -> Stress:
    """Stress up to which the bars stay elastic, as every rule on cracks assumes.

    Args:
        f_y: Yield strength of the bars, MPa.

    Returns:
        The stress, MPa.
    """
    return f_y


@clause("the width given", STATICS)
def user_width(w_user: Length) -> Width:
    """Crack width that the user allows.

    Args:
        w_user: The crack width that the user allows, mm.

    Returns:
        The width, mm.
    """
    return w_user


@clause("ACI 440.1R", UNCONFIRMED)
def frp_crack_width(f_s: Stress, E: Modulus, d_c: Length, s_bar: Length, h: Length, d: Length, x: Length) -> Width:
    """Crack width with FRP bars, for a bond factor of 1.2.

    Args:
        f_s: Stress of the bars in service, MPa.
        E: Modulus of the bars, MPa.
        d_c: From the tension face to the nearest bar's centre, mm.
        s_bar: Spacing of the bars' centres, mm.
        h: Height, mm.
        d: Effective depth, mm.
        x: Depth of the neutral axis, mm.

    Returns:
        The width, mm.
    """
    beta: Number = (h - x) / (d - x)  # Strain at the face over that at the bars
    return 2 * f_s / E * beta * 1.2 * (d_c**2 + (s_bar / 2) ** 2) ** 0.5


ELASTIC_BARS = ServiceRule(CheckType.BAR_STRESS, "f_s", elastic_stress)
