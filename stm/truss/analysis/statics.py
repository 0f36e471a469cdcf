"""A rectangular member as a beam: its factored loads and its reactions."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stm.base.errors import InputError
from stm.base.quantities import show
from stm.member.combinations import Combination
from stm.member.keys import fault
from stm.member.validated import RectangularMember
from stm.truss.analysis.loads import SUPPORT, AppliedForce, on_support
from stm.truss.analysis.truss import Contact

_SLIGHT_SHIFT = 0.01
"""How far a reaction may shift from its plate's centre to avoid an uplift, over the plate's length."""
_BALANCE_TOLERANCE = 0.01
"""The fraction by which the user's reactions may fail to balance the loads, since they are rounded."""


class Uniform(NamedTuple):
    """A factored uniform load.

    Args:
        start, end: The x of its left and right ends, mm.
        w: Its intensity, downward, N/mm.
    """

    start: float
    end: float
    w: float


@dataclass(frozen=True)
class Station:
    """The external forces at one position along the member.

    Args:
        x: From the member's left end, mm.
        load: Downward on the top face, N.
        reaction: Upward on the bottom face, N.
        load_contact, support_contact: The lengths of face from which those two forces come.
    """

    x: float
    load: float = 0.0
    reaction: float = 0.0
    load_contact: Contact | None = None
    support_contact: Contact | None = None

    @property
    def net(self) -> float:
        """The net upward force, N."""
        return self.reaction - self.load


class Loading(NamedTuple):
    """One combination's factored loads.

    Args:
        points: The point loads.
        uniforms: The uniform loads, including any self-weight.
        couples: The x of each horizontal force, mm, and its clockwise moment about the member's axis, N mm.
    """

    points: list[Station]
    uniforms: list[Uniform]
    couples: tuple[tuple[float, float], ...] = ()

    def macaulay(self, x: float, order: int) -> float:
        """Sum the effect of the loads to the left of a section, by Macaulay's method.

        Args:
            x: The section's position, mm.
            order: 0 for the shear, 1 for the moment, or 3 for the moment's second integral.

        Returns:
            The effect in N and mm, positive for downward loads. It leaves out the reactions.
        """
        of_points = sum(point.load * (x - point.x) ** order for point in self.points if point.x < x)
        of_uniforms = sum(
            w * (max(x - start, 0) ** (order + 1) - max(x - end, 0) ** (order + 1)) for start, end, w in self.uniforms
        )
        of_couples = sum(order * couple * (x - place) ** (order - 1) for place, couple in self.couples if place < x)
        return (of_points - of_couples) / math.factorial(order) + of_uniforms / math.factorial(order + 1)


def _horizontal_reaction(member: RectangularMember, loads: Sequence[AppliedForce]) -> list[AppliedForce]:
    total = sum(load.Fx for load in loads)
    if abs(total) <= 1e-6 * max((abs(load.Fx) for load in loads), default=0.0):
        return []
    pin = next((support for support in member.supports if "x" in support.fixed), None)
    if pin is None:
        cause = 'the horizontal loads do not balance in every combination: give one support fixed = "xy"'
        raise InputError.of([fault("support.1", "fixed", cause)])
    return [AppliedForce(SUPPORT, pin.x, 0.0, -total, 0.0, pin.plate, member.b, is_horizontal=True)]


def as_loading(member: RectangularMember, loads: Sequence[AppliedForce]) -> Loading:
    """Put a member's loads on its axis.

    Args:
        member: The member, with its supports.
        loads: Its factored loads and self-weight.

    Returns:
        The same loads, as those of a beam. The point loads run from left to right.

    Raises:
        InputError: No support resists the horizontal loads.
    """
    point_loads: dict[float, float] = defaultdict(float)
    uniforms = []
    for load in loads:
        if load.has_plate:
            point_loads[load.x] -= load.Fy
        elif not load.is_horizontal:
            uniforms.append(Uniform(*load.extent, -load.Fy / load.length))
    horizontal = [*(load for load in loads if load.is_horizontal), *_horizontal_reaction(member, loads)]
    couples = tuple((force.x, force.Fx * (force.y - member.h / 2)) for force in horizontal)
    return Loading([Station(x, load=P) for x, P in sorted(point_loads.items())], uniforms, couples)


def _elastic_reactions(xs: Sequence[float], loading: Loading, length: float) -> list[float]:
    """Equilibrium gives two reactions. With more, a beam of constant stiffness must not deflect at any support."""
    beyond_end = 2.0 * length  # Every load lies to the left of this section.
    total_load = loading.macaulay(beyond_end, 0)
    total_moment = loading.macaulay(beyond_end, 1)
    if len(xs) == 2:
        left = (total_moment - total_load * (beyond_end - xs[1])) / (xs[1] - xs[0])
        return [left, total_load - left]
    # The unknowns are the reactions and two constants of integration. Positions are fractions of the length.
    positions = np.array(xs) / length
    ones = np.ones_like(positions)
    deflections = np.column_stack([np.maximum(positions[:, None] - positions, 0) ** 3 / 6, positions, ones])
    equilibrium = np.column_stack([np.vstack([ones, 2.0 - positions]), np.zeros((2, 2))])
    load_terms = [loading.macaulay(x, 3) / length**3 for x in xs]
    load_terms += [total_load, total_moment / length]
    return np.linalg.solve(np.vstack([deflections, equilibrium]), load_terms)[:-2].tolist()


def _balanced_reactions(
    member: RectangularMember, xs: list[float], specified: list[float | None], loading: Loading, combination_name: str
) -> list[float]:
    """The user's reactions, with the smallest correction that removes their rounding error.

    A single reaction that is not specified takes the rest of the load.
    """
    total_load = loading.macaulay(2.0 * member.length, 0)
    remainder = total_load - sum(filter(None, specified))
    rounded = np.array([remainder if reaction is None else reaction for reaction in specified])
    equilibrium = np.vstack([np.ones(len(xs)), 2.0 - np.array(xs) / member.length])
    imbalance = [total_load, loading.macaulay(2.0 * member.length, 1) / member.length] - equilibrium @ rounded
    correction = np.linalg.lstsq(equilibrium, imbalance)[0]
    if abs(correction).sum() > _BALANCE_TOLERANCE * abs(rounded).sum():
        units = member.units
        cause = (
            f"in {combination_name!r} the reactions add up to {show(rounded.sum(), 'force', units)} and the loads to "
            f"{show(total_load, 'force', units)}; they must balance in force and in moment. Give factored reactions"
        )
        raise InputError.of([fault("support.1", "reaction", cause)])
    return (rounded + correction).tolist()


def _vertical_reactions(member: RectangularMember, combination: Combination, loading: Loading) -> list[float]:
    """The upward reaction at each support. Those that the user does not specify come from an elastic beam."""
    xs = [support.x for support in member.supports]
    specified = [support.reactions.get(combination.name) for support in member.supports]
    if specified.count(None) < 2:
        return _balanced_reactions(member, xs, specified, loading, combination.name)
    as_loads = [Station(x, load=-R) for x, R in zip(xs, specified, strict=True) if R is not None]
    unknown_xs = [x for x, R in zip(xs, specified, strict=True) if R is None]
    solved = iter(_elastic_reactions(unknown_xs, loading._replace(points=loading.points + as_loads), member.length))
    return [next(solved) if R is None else R for R in specified]


def _without_slight_uplift(member: RectangularMember, forces: Sequence[float]) -> tuple[list[float], list[float]]:
    """Let a simple span's reaction shift a little on its plate, where that spares the other support an uplift."""
    xs = [support.x for support in member.supports]
    if len(xs) == 2 and min(forces) < 0 < sum(forces):
        bearing = int(forces[1] > 0)
        resultant_x = (forces[0] * xs[0] + forces[1] * xs[1]) / sum(forces)
        is_slight = abs(resultant_x - xs[bearing]) <= _SLIGHT_SHIFT * member.supports[bearing].plate
        if is_slight and not member.supports[1 - bearing].hold_down:
            xs[bearing] = resultant_x
            return xs, [sum(forces) * (index == bearing) for index in (0, 1)]
    return xs, list(forces)


def reactions(member: RectangularMember, combination: Combination, loads: Sequence[AppliedForce]) -> list[AppliedForce]:
    """Find the support reactions.

    Args:
        member: The member, with its supports.
        combination: The combination, whose name selects the user's reactions.
        loads: Its factored loads and self-weight.

    Returns:
        The vertical reaction of each support from left to right, and then the horizontal one if there is any.

    Raises:
        InputError: The user's reactions do not balance the loads, or no support resists the horizontal loads.
    """
    sizes = _vertical_reactions(member, combination, as_loading(member, loads))
    vertical = [
        on_support(support, AppliedForce(SUPPORT, x, 0.0, 0.0, R, support.plate, support.width, has_plate=True))
        for support, x, R in zip(member.supports, *_without_slight_uplift(member, sizes), strict=True)
    ]
    return [*vertical, *_horizontal_reaction(member, loads)]
