"""The truss in a member's elevation: its centre lines, with their forces and utilisation."""

import math
from collections.abc import Mapping, Sequence

from stm.member.validated import DrawnMember
from stm.output.drawings.member.lettering import FAILED, PLAIN, Lettering
from stm.output.drawings.member.paper import Fill, Label, Pen
from stm.output.drawings.member.rows import Row
from stm.output.drawings.style import BLUE, GREY, INK, RED
from stm.output.export.geometry.shape import Bounds
from stm.output.export.geometry.space import AROUND, ELEMENT_WEIGHT, Spot, spots_along
from stm.output.export.geometry.wording import node_name, number_text, utilisation_label
from stm.truss.analysis.truss import Point, TrussElement, TrussNode
from stm.truss.result import CombinationResult
from stm.truss.schedule.placed import moved
from stm.verdict import exceeded

Utilisations = Mapping[TrussNode | TrussElement, float]

STRUT = Pen(BLUE, 1.2, (4, 2))
TIE = Pen(INK, 1.2)
FAILS = Pen(RED, 2.0)
NO_FORCE = Pen(GREY, 0.6, (1.5, 2))
STRUT_LETTERING = Lettering(colour="#005a8e")
_NODE_RADIUS = 0.027


def pen_of(element: TrussElement, utilisation: float, share: float) -> Pen:
    """Choose how a strut or a tie is drawn.

    Args:
        element: The element.
        utilisation: Its maximum.
        share: Its force over the truss's maximum, which sets the line's weight.

    Returns:
        A dashed pen for a strut and a solid one for a tie. It is red if the element fails.
    """
    if not element.force:
        return NO_FORCE
    width = 0.6 + round(4 * share) * 0.4
    pen = TIE._replace(width=width) if element.force > 0 else STRUT._replace(width=width)
    pen = pen._replace(dashes=tuple(1.3 * dash / width for dash in pen.dashes))
    return pen._replace(colour=RED, z=5.5) if exceeded(utilisation) else pen


def node_label(
    row: Row, point: Point, node_id: str, utilisation: float | None = None, nodes: Sequence[TrussNode] = ()
) -> Label:
    """Draw a node.

    Args:
        row: The row of the elevation that holds it.
        point: Its position, mm.
        node_id: Its id.
        utilisation: Its maximum, if that is to be written too.
        nodes: The truss's nodes. The label does not lean toward a close one, whose label it could be taken for.

    Returns:
        Its label, to be written beside it or, if it is near the top or the soffit, just outside the member.
    """
    centre = row.scale(point)
    forms = [node_name(node_id)]
    fails = bool(exceeded(utilisation or 0.0))
    if utilisation is not None:
        forms = [
            f"{forms[0]}{gap}({'✗' if math.isinf(utilisation) else utilisation_label(utilisation)})" for gap in " \n"
        ]
    row.paper.circles([centre], _NODE_RADIUS * (1.5 if fails else 1), Fill(RED if fails else "white", INK, 0.8, z=7.5))
    row.paper.space.reserve([Bounds.of([centre]).grown(0.035, 0.035)])
    up = 1 if point[1] > row.bounds.centre[1] else -1
    spots: list[Spot] = [(moved(centre, (dx, up * dy), 0.04), (dx, up * dy)) for dx, dy in AROUND]
    face = row.scale((point[0], row.bounds.top if up > 0 else row.bounds.bottom))
    if abs(face[1] - centre[1]) < 0.25:
        spots += [(moved(face, (dx, up), gap), (dx, up)) for gap in (0.015, 0.09) for dx in (0, -1, 1)]
        spots += [((face[0] + dx * 0.04, face[1] + up * 0.185), (dx, up)) for dx in (-1, 1)]
    offsets = [((node.x - point[0]) / row.inch, (node.y - point[1]) / row.inch) for node in nodes]
    crowded = {math.copysign(1, dx) for dx, dy in offsets if 0 < abs(dx) < 0.35 and abs(dy) < 0.15}
    spots = [spot for spot in spots if spot[1][0] not in crowded]
    return Label(forms, spots, [centre], (FAILED if fails else PLAIN)._replace(italic=True), reach=0.17)


def element_label(row: Row, element: TrussElement, forms: Sequence[str], fails: bool) -> Label:
    """Prepare the label of a strut or a tie.

    Args:
        row: A row of the elevation that shows it.
        element: The element.
        forms: The ways of writing the label.
        fails: Whether one of its checks fails.

    Returns:
        The label, to be written on the element's centre line.
    """
    spots, anchors = spots_along(*row.part(element.start.point, element.end.point))
    lettering = FAILED if fails else STRUT_LETTERING if element.force < 0 else PLAIN
    return Label(forms, spots, anchors, lettering, on_line=True)


def labelled_elements(row: Row, combination: CombinationResult) -> list[TrussElement]:
    """List the elements that are labelled in a row.

    Args:
        row: One row of an elevation.
        combination: The load combination.

    Returns:
        Those whose middle it holds. The shortest come first, since they have the fewest places for a label.
    """
    elements = (element for element in combination.elements if row.holds((element.start.x + element.end.x) / 2))
    return sorted(elements, key=lambda element: round(element.length))


def draw_truss(row: Row, combination: CombinationResult, utilisations: Utilisations, units: str) -> list[Label]:
    """Draw the centre lines and the nodes.

    Args:
        row: One row of an elevation.
        combination: The load combination.
        utilisations: Of its nodes and elements.
        units: "si" or "us".

    Returns:
        Each node's name, with its utilisation if it has a bearing or fails, and each element's force and utilisation.
    """
    maximum = max((abs(element.force) for element in combination.elements), default=0.0) or 1.0
    for element in combination.elements:
        pen = pen_of(element, utilisations.get(element, 0.0), abs(element.force) / maximum)
        row.draw([(element.start.point, element.end.point)], pen, ELEMENT_WEIGHT)
    labels = []
    for element in labelled_elements(row, combination):
        force = number_text(element.force, "force", units, signed=True)
        forms = [force]
        if element in utilisations:
            forms = [f"{force}{gap}({utilisation_label(utilisations[element])})" for gap in " \n"]
        labels.append(element_label(row, element, forms, bool(exceeded(utilisations.get(element, 0.0)))))
    for node in (node for node in combination.nodes if row.holds(node.x)):
        is_stated = node.bearings or exceeded(utilisations.get(node, 0.0))
        labels.append(
            node_label(row, node.point, node.id, utilisations.get(node) if is_stated else None, combination.nodes)
        )
    return labels


def draw_unsolved_truss(row: Row, member: DrawnMember) -> list[Label]:
    """Draw the user's truss without forces, to help the user find why it cannot balance.

    Args:
        row: One row of an elevation.
        member: The member as it was drawn.

    Returns:
        The nodes' names.
    """
    points = {node.id: (node.x, node.y) for node in member.nodes}
    for element in member.elements:
        pen = (TIE if element.bars else STRUT)._replace(colour=GREY)
        row.draw([(points[element.from_node], points[element.to_node])], pen, ELEMENT_WEIGHT)
    return [node_label(row, point, name) for name, point in points.items() if row.holds(point[0])]
