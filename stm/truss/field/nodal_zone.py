"""A node's concrete: its size, its type, and the fans of struts that reach it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from stm.base.aliases import with_released_names
from stm.base.working import Working
from stm.member.validated import Corners
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import AXIS_TOLERANCE, IN_LINE, ElementEnd, Point, TrussElement, TrussNode
from stm.truss.field.bars import Runs, maximum_tie_depth
from stm.truss.field.plates import MINIMUM_SIZE, SLIGHT_TIE, Seat

_NODE_TYPES = ("CCC", "CCT", "CTT")
_NEAR_FACE = 0.15
"""A tie within this fraction of the section's depth from a face has all the concrete up to that face."""
_NEARLY_VERTICAL = 0.1
"""A strut whose direction has less horizontal component than this may lean on the fans of both sides."""
_SLIGHT_STRUT = 0.1
"""A strut with less than this fraction of the largest force at a node does not set that node's angle to its ties."""
SMEARED_LENGTH = 0.25
"""A node without a plate starts to count as smeared at this fraction of its struts' rise, and fully at twice that."""


@with_released_names
class Fan(NamedTuple):
    """The sloping struts that reach a node from one quadrant. They are one stress field.

    Args:
        ends: The struts' ends at the node, the flattest first.
        horizontal, vertical: The sizes of the components of their resultant, N.
        length: Their share of the node's length, mm.
        side: 1 if they lie to the right of the node, and -1 if to its left.
        face: The node's face that they bear on, from its flat side to its steep side, mm.
    """

    ends: list[ElementEnd]
    horizontal: float
    vertical: float
    length: float
    side: int
    face: tuple[Point, Point]

    @property
    def force(self) -> float:
        """The size of their resultant, N."""
        return math.hypot(self.horizontal, self.vertical)

    @property
    def theta(self) -> float:
        """The resultant's angle to the horizontal, radians."""
        return math.atan2(self.vertical, self.horizontal)


def continuation(tie: ElementEnd, node: TrussNode) -> TrussElement | None:
    """Find the tie that continues beyond a node, in line with this one.

    Args:
        tie: The tie's end at the node.
        node: That node.

    Returns:
        The next tie, or None if there is none.
    """
    return next((other.element for other in node.ends if other.is_tie and tie.cosine(other) < -IN_LINE), None)


def _vertical_force(end: ElementEnd) -> float:
    return abs(end.element.force * end.uy)


class NodalZone:
    """A rectangle of concrete, centred on a node. Its `length` is horizontal and its `depth` vertical, both in mm.

    A plate or a vertical tie gives it its length, and a chord or a horizontal tie its depth. Where there is none, it is
    as large as its drawn struts need. It never extends beyond the concrete.

    Args:
        basis: The member under its code.
        node: The node, in a solved truss.
        seat: How the loads and reactions bear on it.
        runs: The truss's bars.
    """

    def __init__(self, basis: MemberBasis, node: TrussNode, seat: Seat, runs: Runs) -> None:
        self.basis = basis
        self.node = node
        self.seat = seat
        self.runs = runs
        self.ties = [end for end in node.ends if end.is_tie]
        self.struts = [end for end in node.ends if not end.is_tie]
        self.passing: list[TrussElement] = []
        """The ties that run through the zone without ending at its node. The stress field fills it."""
        self.t = seat.thickness
        self.m = seat.confinement
        self.plate = seat.plate
        self._sloping = [[end for end in self.struts if not end.is_horizontal and end.uy * up > 0] for up in (1, -1)]
        self._hangers = [end for end in self.ties if abs(end.ux) < AXIS_TOLERANCE]
        self.length = self._length()
        self.has_known_depth = True
        self.resize(*self._fitted(self.length, self._depth()))

    def resize(self, length: float, depth: float) -> None:
        """Set the zone's size, and divide its faces among its fans.

        Args:
            length, depth: mm.
        """
        self.length = length
        self.depth = depth
        self.fans = [fan for ends in self._sloping if ends for fan in self._fans(ends)]
        self.smearing = self._smearing()
        """From 0 for a node under a plate, to 1 for a long one that gathers stirrups or a uniform load."""

    def tie_depth(self, tie: TrussElement) -> float:
        """Size the concrete round a tie at this node, at right angles to the tie.

        Args:
            tie: A tie that ends here.

        Returns:
            Its given depth, or twice its distance from a face that it runs along, or else that of its bars with their
            cover, mm. It is centred on the tie and lies in the concrete. It is 0 for a chord in unknown concrete.
        """
        run = self.runs[tie]
        if run.is_stirrup:
            return max(run.band, 1e-9)
        if tie.chord:
            return min(run.thickness, self._maximum_depth(tie))
        concrete = self.basis.concrete
        ux, uy = tie.direction
        point = self.node.point
        to_face = min(concrete.reach(point, -side * uy, side * ux) for side in (1, -1))
        depth = tie.depth or run.thickness
        if not tie.depth and not concrete.is_known and tie.is_horizontal:
            return 0.0
        if not tie.depth and concrete.is_known:
            section = concrete.extent(point, -uy, ux, True)
            if (tie.is_horizontal and self.plate) or to_face <= _NEAR_FACE * section:
                depth = section / 2
        if not tie.depth or run.rebar.layers == 1:
            depth = min(depth, self._maximum_depth(tie))
        return max(min(depth, 2 * to_face, run.band), MINIMUM_SIZE)

    def bent_into(self, tie: ElementEnd) -> ElementEnd | None:
        """Find the tie into whose line a tie's bars bend at this node.

        Args:
            tie: A tie that ends here.

        Returns:
            The other tie, or None if the bars have no bend here or nothing pulls on their other leg.
        """
        if self.runs[tie.element].at(self.node).end != "bend":
            return None
        others = [end for end in self.ties if abs(tie.cosine(end)) < IN_LINE and self.runs[end.element].rebar.bars]
        return max(
            others,
            key=lambda end: (self.runs[end.element].at(self.node).end == "bend", end.element.force),
            default=None,
        )

    @property
    def is_curved_bar_node(self) -> bool:
        """Whether it is only a bend with the struts that bear on it."""
        is_loaded = bool(self.seat.bearings or self.seat.pull or self.seat.hanger_strain or self.passing)
        return len(self.ties) == 2 and any(map(self.bent_into, self.ties)) and not is_loaded

    def is_top_cast(self, tie: ElementEnd) -> bool:
        """Tell whether a tie's bars lie here where their bond is poor.

        Args:
            tie: A tie that ends here.

        Returns:
            False for bars that are steeper than 45°.
        """
        below, above = (self.basis.concrete.reach(self.node.point, 0.0, up) for up in (-1.0, 1.0))
        return abs(tie.uy) < math.sqrt(0.5) and self.basis.has_poor_bond(below, above)

    def _maximum_depth(self, tie: TrussElement) -> float:
        return maximum_tie_depth(self.basis, self.runs[tie].rebar)

    def _length(self) -> float:
        """The length on which the vertical forces together would give the sum of their pressures."""
        parts = [(abs(self.node.Fy), self.seat.length)] if self.seat.length and not self.seat.pull else []
        if net_tension := abs(sum(end.element.force * end.uy for end in self._hangers)):
            hanger = max(self._hangers, key=_vertical_force).element
            parts.append((net_tension, self.tie_depth(hanger)))
        if parts := [(force, length) for force, length in parts if force > 0]:
            length = sum(force for force, _ in parts) / sum(force / length for force, length in parts)
        else:
            for_struts = (sum((end.element.width or 0.0) * abs(end.uy) for end in ends) for ends in self._sloping)
            length = self.seat.length or max(for_struts) or MINIMUM_SIZE
        available = 2 * min(self.basis.concrete.reach(self.node.point, side, 0.0) for side in (1.0, -1.0))
        return min(length, max(available, MINIMUM_SIZE))

    def _depth(self) -> float:
        node = self.node
        chords = [end for end in node.ends if end.is_horizontal]
        # Where a tie meets compression that passes through the node, the depth is their mean, weighted by force.
        through = min(sum(-end.element.force * max(side * end.ux, 0.0) for end in self.struts) for side in (-1, 1))
        parts = []
        for is_tie in (True, False):
            elements = [end.element for end in chords if end.is_tie == is_tie]
            sizes = (self.tie_depth(element) if is_tie else element.width or 0.0 for element in elements)
            forces = [abs(element.force) for element in elements] + ([] if is_tie else [through])
            if (size := max(sizes, default=0.0 if is_tie else node.depth or 0.0)) and max(forces):
                parts.append((max(forces), size))
        of_chords = sum(force * size for force, size in parts) / sum(force for force, _ in parts) if parts else 0.0
        depth = of_chords or node.depth or self.seat.height
        if not depth:
            self.has_known_depth = self.basis.concrete.is_known
            widths = [(end.element.width or 0.0, end) for end in self.struts if not end.is_horizontal]
            by_side = (sum(width * max(side * end.ux, 0.0) for width, end in widths) for side in (1, -1))
            # A plate may be shorter than its struts need, and a deeper node then makes up their width.
            depth = max(*by_side, *(width for width, _ in widths if self.has_known_depth and self.plate))
        return max(depth, MINIMUM_SIZE)

    def _fitted(self, length: float, depth: float) -> tuple[float, float]:
        """The size that fits in the concrete. Beside a sloping face or a corner, a shorter zone can be a deeper one."""
        x, y = self.node.point

        def depth_at(shorter: float) -> float:
            half = max(shorter, MINIMUM_SIZE) / 2
            return max(min(depth, 2 * min(self.basis.concrete.clearances((x - half, y), (x + half, y)))), MINIMUM_SIZE)

        at_full_length = depth_at(length)
        if at_full_length >= depth_at(0.0) * (1 - 1e-6):
            return length, at_full_length
        sizes = [(length * step / 20, depth_at(length * step / 20)) for step in range(20, 0, -1)]
        return max(sizes, key=lambda size: (size[0] + size[1]) * size[1])

    def through_force(self, axis: int) -> float:
        """Find the compression that the struts pass through the zone.

        Args:
            axis: 0 for the horizontal direction, and 1 for the vertical.

        Returns:
            The larger of the sums on its two sides, N.
        """
        components = [-end.element.force * (end.ux, end.uy)[axis] for end in self.struts]
        return max(sum(max(side * component, 0.0) for component in components) for side in (1, -1))

    def _fans(self, ends: list[ElementEnd]) -> Iterator[Fan]:
        """The fans on the left and the right of the node's top or bottom. They share its length by vertical force."""
        leans = [min(abs(end.ux) / _NEARLY_VERTICAL, 1.0) for end in ends]
        leaning = [(lean * _vertical_force(end), end.ux > 0) for lean, end in zip(leans, ends, strict=True)]
        total_leaning = sum(force for force, _ in leaning)
        to_right = sum(force for force, is_right in leaning if is_right) / total_leaning if total_leaning > 0 else 1.0
        total = sum(map(_vertical_force, ends))
        on_right = sum(force for force, is_right in leaning if is_right) + (total - total_leaning) * to_right
        node = self.node
        up = math.copysign(self.depth / 2, ends[0].uy)
        divide = node.x + self.length * (0.5 - on_right / total)
        for side, vertical in ((-1, total - on_right), (1, on_right)):
            members = [end for end in ends if (end.ux > 0 if end.ux else to_right >= 0.5) == (side > 0)]
            if members:
                horizontal = sum(-end.element.force * abs(end.ux) for end in members)
                face = ((node.x + side * self.length / 2, node.y - up), (divide, node.y + up))
                members.sort(key=lambda end: abs(end.uy))
                yield Fan(members, horizontal, vertical, self.length * vertical / total, side, face)

    def _smearing(self) -> float:
        rises = [abs(end.uy) * end.element.length for ends in self._sloping for end in ends]
        in_stirrups = sum(end.element.force for end in self._hangers if self.runs[end.element].is_stirrup)
        external = abs(self.node.Fy) if self.seat.length or self.seat.bearings else 0.0
        if not rises or not external + in_stirrups:
            return 0.0
        share = (self.seat.uniform_share * external + in_stirrups) / (external + in_stirrups)
        return share * min(max(self.length / (SMEARED_LENGTH * max(rises)) - 1, 0.0), 1.0)

    @property
    def corners(self) -> Corners:
        """The rectangle's corners, anticlockwise from the bottom left, mm."""
        node = self.node
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        return tuple((node.x + right * self.length / 2, node.y + up * self.depth / 2) for right, up in signs)

    @property
    def directions(self) -> int:
        """The number of directions in which ties pull on it or pass through it: 0, 1, or 2 for two or more."""
        axes = [self.seat.pull] if self.seat.pull else [(0.0, 1.0)] if self.seat.hanger_strain else []
        slight = SLIGHT_TIE * max((-end.element.force for end in self.struts), default=0.0)
        for ux, uy in (
            tie.direction for tie in (*(end.element for end in self.ties), *self.passing) if tie.force > slight
        ):
            if all(abs(ux * x + uy * y) < IN_LINE for x, y in axes):
                axes.append((ux, uy))
        return min(len(axes), 2)

    @property
    def tie_angle(self) -> float:
        """The minimum angle between its struts and its ties, radians. A fan counts by its resultant.

        A tie that only continues a strut's line does not count. The angle is 90° if nothing does.
        """
        flattest = self.basis.code.flattest_angle
        struts = [(-end.element.force, end.ux, end.uy) for end in self.struts if end.is_horizontal]
        for fan in self.fans:
            rise = math.copysign(math.sin(fan.theta), fan.ends[0].uy)
            struts.append((fan.force, fan.side * math.cos(fan.theta), rise))
        largest = max((force for force, _, _ in struts), default=0.0)
        slight = SLIGHT_TIE * max((-end.element.force for end in self.struts), default=0.0)
        ties = [(end.ux, end.uy) for end in self.ties if end.element.force > slight]
        axes = [tie.direction for tie in self.passing if tie.force > slight]
        axes += [self.seat.pull] if self.seat.pull else [(0.0, 1.0)] if self.seat.hanger_strain else []
        cosines = [0.0]
        for force, ux, uy in struts:
            if force >= _SLIGHT_STRUT * largest:
                cosines += [abs(cosine) for x, y in ties if (cosine := ux * x + uy * y) > -math.cos(flattest) - 1e-6]
                cosines += [cosine for x, y in axes if (cosine := abs(ux * x + uy * y)) < IN_LINE]
        return max(math.acos(min(max(cosines), 1.0)), flattest)

    @property
    def is_anchored_beyond(self) -> bool:
        """Whether every tie ends on an anchor plate behind the zone. Bond takes hold within it, so does not count."""
        is_crossed = self.passing or self.seat.pull or self.seat.hanger_strain
        is_known = self.basis.concrete.is_known
        return bool(self.ties) and is_known and not is_crossed and all(map(self._has_plate_beyond, self.ties))

    def _has_plate_beyond(self, tie: ElementEnd) -> bool:
        run = self.runs[tie.element]
        if run.is_stirrup or not run.rebar.bars or continuation(tie, self.node):
            return False
        side = int(tie.ux < 0)
        groups = run.rebar.groups
        ends = {group.ends[side] for group in groups} or {run.at(self.node).end}
        lengths = [tie.ux * (self.node.x - group.extent[side]) for group in groups]
        lengths.append(self.basis.concrete.reach(self.node.point, -tie.ux, -tie.uy) - self.basis.member.cover)
        half_size = (self.length * abs(tie.ux) + self.depth * abs(tie.uy)) / 2
        return ends == {"plate"} and min(lengths) >= half_size * (1 - 1e-9)

    def limit(self, face: str, m: float) -> Working:
        """Work out the stress limit on one of its faces.

        Args:
            face: "bearing", "back" or "strut".
            m: The confinement factor.

        Returns:
            The limit, MPa, with its working.
        """
        code = self.basis.code
        ties = self.directions
        if not (ties and code.has_angled_nodes):
            return self.basis.limit(code.node_limit, "f_ce", ties=ties, face=face, m=m)
        angle = self.tie_angle
        is_beyond = self.is_anchored_beyond
        return self.basis.work(
            code.node_limit, "f_ce", ties=ties, face=face, m=m, theta_s=angle, anchored_beyond=is_beyond
        )

    @property
    def type(self) -> str:
        """The node's type: "CCC", "CCT" or "CTT"."""
        return _NODE_TYPES[self.directions]

    @property
    def deepens(self) -> str:
        """The chord that could be deepened to relieve this node, or an empty text.

        A tie's depth is set by its bars, so only a node on a compression chord can be deepened.
        """
        tied = any(end.is_horizontal for end in self.ties) and not any(end.is_horizontal for end in self.struts)
        return "" if tied else self.node.chord
