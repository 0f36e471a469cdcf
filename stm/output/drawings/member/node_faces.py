"""Which nodes govern, and the faces of each that were checked."""

from collections import defaultdict
from typing import NamedTuple

from stm.check_types import Category, CheckType
from stm.truss.analysis.truss import Point, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.result import CombinationResult
from stm.truss.schedule.placed import left_of, moved

_FACE_NAMES = {
    CheckType.BEARING: "Bearing",
    CheckType.BACK_FACE: "Back",
    CheckType.ANCHOR_PLATE_FACE: "Back",
    CheckType.STRUT_FACE: "Strut",
}


class Face(NamedTuple):
    """A face of a nodal zone, with its check.

    Args:
        check: The check.
        ends: Where the face lies, mm.
    """

    check: MemberCheck
    ends: tuple[Point, Point]

    @property
    def name(self) -> str:
        """Such as "Bearing"."""
        return _FACE_NAMES[self.check.type]

    @property
    def width(self) -> float:
        """In the member's plane and at right angles to the force, mm."""
        return float(self.check.workings[-1].arguments["w"])

    @property
    def thickness(self) -> float:
        """Across the member, mm."""
        return float(self.check.workings[-1].arguments["t"])

    @property
    def has_bars(self) -> bool:
        """Whether compression bars add to its resistance."""
        return "A_sc" in self.check.workings[-1].arguments


def governing_nodes(combination: CombinationResult) -> dict[TrussNode, list[MemberCheck]]:
    """Find the node that governs each type of check on a node, anchorage among them, and every node that fails.

    Args:
        combination: A load combination's truss and checks.

    Returns:
        Those nodes from left to right, each with all its checks.
    """
    by_node: dict[TrussNode, list[MemberCheck]] = defaultdict(list)
    by_type: dict[CheckType, list[MemberCheck]] = defaultdict(list)
    for check in combination.checks:
        if len(check.nodes) == 1:
            by_node[check.nodes[0]].append(check)
            if check.category in (Category.NODE, Category.BEARING) or check.type is CheckType.ANCHORAGE:
                by_type[check.type].append(check)
    nodes = {node for node, checks in by_node.items() if not all(check.ok for check in checks)}
    # Of nodes that are equal in a check, as in a symmetrical member, one that is drawn already serves.
    governing = [
        [check.nodes[0] for check in checks if check.utilisation >= maximum * (1 - 1e-6)]
        for checks in by_type.values()
        for maximum in [max(check.utilisation for check in checks)]
    ]
    for equals in sorted(governing, key=len):
        if nodes.isdisjoint(equals):
            nodes.add(equals[0])
    return {node: by_node[node] for node in sorted(nodes, key=lambda node: (*node.point, node.id))}


def _side(zone: NodalZone, outward: Point, width: float) -> tuple[Point, Point]:
    """A face of this width, centred on the side of the zone that looks in this direction."""
    middle = moved(zone.node.point, outward, (abs(outward[0]) * zone.length + abs(outward[1]) * zone.depth) / 2)
    return moved(middle, left_of(outward), -width / 2), moved(middle, left_of(outward), width / 2)


def _back(zone: NodalZone, check: MemberCheck) -> Point:
    """The direction in which a back face looks: away from its tie, or else away from the struts' larger thrust."""
    for end in zone.ties:
        if check.where.endswith(f", tie {end.element.name}"):
            return -end.ux, -end.uy
    thrust = sum(fan.side * fan.horizontal for fan in zone.fans)
    return -1.0 if thrust > 0 else 1.0, 0.0


def _bearing(zone: NodalZone, check: MemberCheck) -> Point:
    """The direction in which a bearing face looks, which is against the force that presses on it."""
    node = zone.node
    if zone.seat.height and not zone.seat.length:
        return -1.0 if node.Fx > 0 else 1.0, 0.0
    if len({bearing.what == "support" for bearing in zone.seat.bearings}) > 1:
        return 0.0, -1.0 if check.where.endswith(", support") else 1.0
    return 0.0, -1.0 if node.Fy > 0 else 1.0


def faces_of(zone: NodalZone, checks: list[MemberCheck]) -> list[Face]:
    """Locate the faces of a nodal zone that were checked.

    Args:
        zone: The nodal zone.
        checks: Its checks, in the verifier's order, which has one strut face for each fan.

    Returns:
        A face for each check of a stress.
    """
    fans = iter(zone.fans)
    faces = []
    for check in checks:
        if check.type is CheckType.STRUT_FACE:
            faces.append(Face(check, next(fans).face))
        elif check.type in _FACE_NAMES:
            outward = _bearing(zone, check) if check.type is CheckType.BEARING else _back(zone, check)
            faces.append(Face(check, _side(zone, outward, float(check.workings[-1].arguments["w"]))))
    return faces
