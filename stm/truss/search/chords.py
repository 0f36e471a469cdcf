"""The two chords of a generated truss: their bars, where they may lie, and what they resist."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from stm.base.errors import InputError
from stm.base.maths import Num, minimum
from stm.base.options import positive_option
from stm.member.reinforcement import ChordBars, innermost_centroid
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import AppliedForce
from stm.truss.analysis.statics import Station
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.nodes import compression_stress
from stm.truss.field.chord_bars import as_rebar, bond_curve, strongest_share
from stm.truss.field.struts import BOUNDARY_DEPTH
from stm.truss.search.horizontal import chord_moments

_LIKELY_LEVER_ARM = 0.85
_UNDEVELOPED = 0.3
"""Bars that reach a node but are not developed there are estimated at this fraction of their strength."""
_SHALLOWEST = 0.005
"""The minimum distance from the top face to the top chord's centre, over h."""
_EFFECTIVE_SPAN = 1.15
"""The effective span is at most this many times the clear span (IS 456, clause 29)."""


def _chord_rebar(groups: Sequence[ChordBars]) -> Rebar:
    """All the bars of a chord, at the level that suits every length of it."""
    return replace(as_rebar(groups), centre=innermost_centroid(groups)) if groups else Rebar(None, 0.0)


def _maximum_lever_arm(member: RectangularMember, stations: Sequence[Station]) -> float:
    """Only a height of one span works: the longest effective span, or twice a loaded overhang."""
    supports = member.supports
    spans = [
        min(right.x - left.x, _EFFECTIVE_SPAN * (right.x - left.x - (left.plate + right.plate) / 2))
        for left, right in pairwise(supports)
    ]
    overhangs = (supports[0].x - stations[0].x, stations[-1].x - supports[-1].x)
    return max(*spans, 2 * max(overhangs), (supports[1].x - supports[0].x) / 2)


class Chords:
    """The chords for one set of nodal forces. A chord's `centre` is its distance from its face, mm.

    A chord in tension lies at its bars, or further in if it needs more depth where it is in compression.

    Args:
        basis: The member under its code. Its option `top_node` fixes the top chord's depth.
        member: The member, with its bars.
        stations: The lumped forces, from left to right.
        forces: All the forces on the member, as the user gave them.
        groups: The groups of bars that the chords are to suit, by chord.

    Raises:
        InputError: `top_node` is not a positive number, or does not fit in h together with the bottom chord.
    """

    def __init__(
        self,
        basis: MemberBasis,
        member: RectangularMember,
        stations: Sequence[Station],
        forces: Sequence[AppliedForce],
        groups: Mapping[str, Sequence[ChordBars]],
    ) -> None:
        self.groups = groups
        self.basis = basis
        self.member = member
        self.horizontal = [force for force in forces if force.is_horizontal]
        xs, tensions = chord_moments(stations, self.horizontal, _LIKELY_LEVER_ARM * member.h)
        self.moments = {chord: max(float(tension.max()), 0.0) for chord, tension in tensions.items()}
        """The maximum moment that puts each chord in tension, N mm."""
        self._compressions = {chord: max(-float(tension.min()), 0.0) for chord, tension in tensions.items()}
        self.rebars = {chord: _chord_rebar(of_chord) for chord, of_chord in groups.items()}
        self._uncut = {chord: as_rebar([group for group in groups[chord] if not any(group.is_cut)]) for chord in groups}
        if member.top is None and (self.moments["top"] or self.horizontal):
            self.rebars["top"] = basis.web_layer
        to_ends = np.minimum(xs, member.length - xs)
        self._l_ends = {chord: float(to_ends[tension.argmin()]) for chord, tension in tensions.items()}
        h = member.h
        bottom = innermost_centroid(groups["bottom"])
        top = _SHALLOWEST * h
        if self.moments["top"]:
            top = self.rebars["top"].centre or bottom
        self.fixed_depth: float | None = None
        if (top_node := basis.options.get("top_node")) is not None:
            self.fixed_depth = max(
                positive_option("top_node", top_node), 2 * top if self.moments["top"] and member.top else 0.0
            )
            if self.fixed_depth + 2 * bottom > h:
                raise InputError("top_node and the bottom chord do not fit in h together.", "top_node")
            top = self.fixed_depth / 2
        # A tall wall's top chord is lowered, unless it has to stay at its bars.
        height = min(_maximum_lever_arm(member, stations) + bottom, h)
        lowered = 0.0 if self.moments["top"] else h - height
        top = max(top, lowered)
        deepest = max(BOUNDARY_DEPTH * height, lowered + height / 8)
        self.top_range = (top, top if self.fixed_depth else max(min(deepest, h / 2 - bottom + lowered / 2), top))
        self.bottom_range = (bottom, max(min(height / 5, (h - top) / 4), bottom) if self.moments["top"] else bottom)

    @property
    def plain_top_range(self) -> tuple[float, float]:
        """The limits of the top chord's centre in the plain truss, mm. It keeps a code's maximum depth of node."""
        basis = self.basis
        shallowest, deepest = self.top_range
        if formula := basis.code.maximum_node_depth:
            depth = float(basis.work(formula, "a", area=self.rebars["bottom"].area, f_y=basis.f_y).value)
            deepest = max(min(deepest, depth / 2), shallowest)
        return shallowest, deepest

    def depth(self, chord: str, centre: Num, z: Num) -> Num:
        """Size a chord as a strut.

        Args:
            chord: "top" or "bottom".
            centre: Its distance from its face, mm.
            z: The lever arm, mm.

        Returns:
            Its depth, mm. It reaches the face, unless it has been lowered in a tall wall.
        """
        if chord == "top" and self.fixed_depth:
            return self.fixed_depth + 0.0 * centre
        return minimum(2 * centre, z)

    def tie_resistance(self, chord: str) -> float:
        """Find the force that a chord's bars resist.

        Args:
            chord: "top" or "bottom".

        Returns:
            The force, N. It is infinite where there are no bars, since then no choice of truss can help.
        """
        rebar = self.rebars[chord]
        return rebar.area * float(self.basis.tie_limit(rebar).value) or math.inf

    def developed_area(self, chord: str, x: np.ndarray, margin: Num) -> Num:
        """Measure the bars that count at a chord's nodes.

        Args:
            chord: "top" or "bottom".
            x: The nodes' positions, mm.
            margin: The length of anchorage that lies within each node, mm.

        Returns:
            The area, mm².
        """
        groups = self.groups[chord]
        if not self.member.has_cut_offs or not groups:
            return self.rebars[chord].area
        shares = []
        covering: Num = 0.0
        for group in groups:
            ends = [
                (side, length)
                for side, length in enumerate((x - group.extent[0], group.extent[1] - x))
                if group.is_cut[side]
            ]
            share = np.ones_like(x)
            for side, length in ends:
                curve = bond_curve(self.basis, chord, group, side)
                share = np.minimum(share, (length >= 0) * np.interp(length + margin, *curve, left=0.0))
            shares.append(share)
            covering += group.bars.area * np.all([length >= 0 for _, length in ends], axis=0)
        area = strongest_share([group.bars.area for group in groups], shares)
        return np.where(area > 0, area, _UNDEVELOPED * covering)

    def bar_compression(self, chord: str, depth: np.ndarray) -> Num:
        """Find what a chord's bars add to it as a strut.

        Args:
            chord: "top" or "bottom".
            depth: Its depth, mm.

        Returns:
            The force, N.
        """
        rebar = self._uncut[chord]
        stress = compression_stress(self.basis, rebar, depth, self._l_ends[chord])
        if stress is None or rebar.bars is None:
            return 0.0
        return stress.value * rebar.area * (depth >= (rebar.centre or 0.0) + rebar.bars.diameter / 2)

    def utilisation(self, top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
        """Estimate the chords' own utilisation, which no web changes.

        Args:
            top, bottom: Their centres, mm.

        Returns:
            The maximum over both, as ties and as struts.
        """
        basis = self.basis
        z = basis.h - top - bottom
        at_face = basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value
        inside = basis.limit(basis.code.interior_strut, "f_ce", m=1.0, V=0.0, theta=0.0).value
        utilisation = np.zeros_like(z)
        for chord, centre in (("top", top), ("bottom", bottom)):
            depth = np.asarray(self.depth(chord, centre, z))
            limit = np.where(centre <= BOUNDARY_DEPTH * basis.h * (1 + 1e-9), at_face, inside)
            as_strut = self._compressions[chord] / (limit * basis.member.b * depth + self.bar_compression(chord, depth))
            utilisation = np.maximum(
                utilisation, np.maximum(as_strut, self.moments[chord] / self.tie_resistance(chord)) / z
            )
        return utilisation
