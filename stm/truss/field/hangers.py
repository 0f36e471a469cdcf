"""Loads that hang, and indirect supports: which bars lift them, and over what length."""

from collections.abc import Sequence

import numpy as np

from stm.base.maths import Num
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import LOAD, AppliedForce
from stm.truss.analysis.truss import Rebar

_NO_BARS = 1e-12
"""The strain that marks a node as hung where there are no bars to strain. Their own check then fails."""


def hangs_from_stirrups(force: AppliedForce) -> bool:
    """Tell whether the member's stirrups have to lift a force.

    Args:
        force: A load or a reaction.

    Returns:
        True for a hung load that has no hangers of its own.
    """
    return force.is_hung and force.what == LOAD and force.hangers is None


def hanger_band(basis: MemberBasis, force: AppliedForce) -> tuple[float, float]:
    """Find the stirrups that lift a load. A point load spreads at 45° from its plate to the bottom bars.

    Args:
        basis: The member under its code.
        force: The load.

    Returns:
        The x of the ends of their band, mm. It is centred on the load.
    """
    member = basis.member
    half = force.length / 2
    if force.has_plate and isinstance(member, RectangularMember):
        half = max(
            min(half + member.bottom.centre, force.x - member.cover, member.length - member.cover - force.x), 1.0
        )
    return force.x - half, force.x + half


def hanger_strain(basis: MemberBasis, force: AppliedForce) -> float:
    """Find the strain that the struts meet at a force's hangers.

    Args:
        basis: The member under its code.
        force: A load or a reaction.

    Returns:
        The code's share of the bars' strain. It is 0 only if the force does not hang.
    """
    if not force.is_hung:
        return 0.0
    area = force.hangers.area if force.hangers else 0.0
    if hangs_from_stirrups(force):
        area = basis.member.stirrup_zones.between(*hanger_band(basis, force))
    return max(float(basis.strain(Rebar(None, area, "stirrup"), abs(force.Fy))), _NO_BARS)


class HungLoads:
    """The tension that hung loads put in the member's stirrups.

    Args:
        basis: The member under its code.
        forces: All the forces on it.
    """

    def __init__(self, basis: MemberBasis, forces: Sequence[AppliedForce]) -> None:
        rows = [(*hanger_band(basis, force), -force.Fy) for force in forces if hangs_from_stirrups(force)]
        starts, ends, sizes = np.array(rows).reshape(-1, 3).T
        self.edges = np.unique([*starts, *ends])
        """The x of the ends of every band, mm."""
        self._cumulative = np.clip((self.edges[:, None] - starts) / (ends - starts), 0.0, 1.0) @ sizes

    def between(self, left: Num, right: Num) -> Num:
        """Add up the tension in a length of the member.

        Args:
            left, right: The x of its ends, mm.

        Returns:
            The force, N.
        """
        if not len(self.edges):
            return 0.0
        return np.interp(right, self.edges, self._cumulative) - np.interp(left, self.edges, self._cumulative)
