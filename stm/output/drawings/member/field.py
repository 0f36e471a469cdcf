"""The stress field in a member's elevation: the verifier's shapes, coloured by their utilisation."""

import math
from collections.abc import Mapping

from stm.member.validated import Corners
from stm.output.drawings.member.lettering import NOTE
from stm.output.drawings.member.notes import Entry, legend
from stm.output.drawings.member.paper import MARGIN, Fill, Label, Paper, Pen
from stm.output.drawings.member.rows import Row
from stm.output.drawings.member.truss import Utilisations, element_label, labelled_elements, node_label
from stm.output.drawings.style import INK, RED
from stm.output.export.geometry.shape import Bounds, tie_bands
from stm.output.export.geometry.space import ELEMENT_WEIGHT
from stm.output.export.geometry.wording import utilisation_label
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.result import CombinationResult
from stm.verdict import exceeded

Shapes = Mapping[TrussNode | TrussElement, Corners]

_COLOURS = ("#f4f8d0", "#cfeabb", "#8fd1bd", "#55b0c9", "#3a7fbd")
"""For equal steps of utilisation up to 1. They darken as it rises, so the drawing can be read in greyscale too."""
_FAILED = Fill("#f4b9a8", RED, 0.6, "////")
_UNCHECKED = Fill("#e3e4e6", "#5b7f99", 0.4)
_TIE_LINE = Pen(INK, 1.2)
_TIE_EDGE = Pen(INK, 0.45, (2, 3), z=4)
_STRUT_LINE = Pen("#27506e", 0.45, (9, 5))


def fill_of(utilisation: float | None) -> Fill:
    """Choose the colour of a strut, a tie or a nodal zone.

    Args:
        utilisation: Its maximum, or None if it has no check.

    Returns:
        A colour of the scale, or red hatching if it fails.
    """
    if utilisation is None:
        return _UNCHECKED
    if exceeded(utilisation):
        return _FAILED
    step = min(max(math.ceil(utilisation * len(_COLOURS)), 1), len(_COLOURS))
    return _UNCHECKED._replace(colour=_COLOURS[step - 1])


def shapes_of(combination: CombinationResult) -> Shapes:
    """Outline the stress field.

    Args:
        combination: A load combination's truss.

    Returns:
        The corners of each strut, tie and nodal zone, mm.
    """
    return dict([*tie_bands(combination).items(), *((zone.part, zone.polygon) for zone in combination.zones)])


def draw_field(row: Row, combination: CombinationResult, shapes: Shapes, utilisations: Utilisations) -> list[Label]:
    """Draw the ties' bands, the struts over them, and the nodal zones on top.

    Args:
        row: One row of an elevation.
        combination: The load combination.
        shapes: From `shapes_of`.
        utilisations: Of its nodes and elements.

    Returns:
        Each element's utilisation, and each node's name with its utilisation.
    """
    for part, corners in shapes.items():
        fill = fill_of(utilisations.get(part))
        if isinstance(part, TrussNode):
            row.draw([corners], fill._replace(edge=RED if fill.hatch else INK, width=0.7, z=3))
        elif part.force > 0:
            row.draw([corners], fill._replace(width=0.0, z=1.6 if part.is_horizontal else 1.5))
            row.draw([(*corners, corners[0])], _TIE_EDGE)
        else:
            row.draw([corners], fill._replace(z=2.5 if fill.hatch else 2))
    for element in combination.elements:
        pen = _TIE_LINE if element.force > 0 else _STRUT_LINE
        pen = pen._replace(colour=RED) if exceeded(utilisations.get(element, 0.0)) else pen
        row.draw([(element.start.point, element.end.point)], pen, ELEMENT_WEIGHT)
    labels = []
    for element in labelled_elements(row, combination):
        utilisation = utilisations.get(element, 0.0)
        labels.append(element_label(row, element, [utilisation_label(utilisation)], bool(exceeded(utilisation))))
    for node in (node for node in combination.nodes if row.holds(node.x)):
        labels.append(node_label(row, node.point, node.id, utilisations.get(node), combination.nodes))
    return labels


def colour_scale(width: float, remark: str) -> Paper:
    """Draw the scale of utilisation, with the rest of the legend beside it.

    Args:
        width: Of the paper, in inches.
        remark: A short sentence to end with.

    Returns:
        The legend.
    """
    paper = Paper(width)
    x = paper.write("Utilisation", (MARGIN, 0.0), NOTE, "left").right + 0.05
    for step in range(len(_COLOURS) + 1):
        paper.write(f"{step / len(_COLOURS):g}", (x, -0.115), NOTE)
        if step < len(_COLOURS):
            paper.draw([Bounds(x, -0.045, x + 0.3, 0.045).corners], fill_of((step + 0.5) / len(_COLOURS)))
            x += 0.3
    entries: list[Entry] = [(_FAILED, "Fails"), (_UNCHECKED, "No check"), (_STRUT_LINE, "Strut"), (_TIE_LINE, "Tie")]
    entries += [(_TIE_EDGE, "Tie's band"), (None, remark)]
    paper.paste(legend(entries, width - x - 0.1), x + 0.1, 0.0)
    return paper
