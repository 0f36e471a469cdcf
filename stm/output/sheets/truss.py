"""The third and fourth sections of a member's sheet: the geometry of a truss, and its forces."""

import math
from typing import NamedTuple

from stm.base.quantities import unit
from stm.check_types import CheckType
from stm.output.sheets.figures import bare, with_unit
from stm.output.sheets.layout import Column, Row, Table
from stm.output.sheets.tracing.bars import member_facts
from stm.output.sheets.tracing.checks import TrussFacts, argument
from stm.output.sheets.tracing.trail import Facts, Quantity, Record, Trail, is_same
from stm.output.text.terminal import safe
from stm.truss.analysis.loads import LOAD
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.field.nodal_zone import NodalZone
from stm.truss.field.plates import MINIMUM_SIZE
from stm.truss.field.stress_field import StressField

_SLIGHT_FORCE = 50.0
"""A smaller horizontal force on a node is rounding error, N."""
_BALANCED = 0.005
"""A top chord whose strength is within this fraction of the tie's is said to match it."""
_MOST_TERMS = 6
"""A moment is written out only if it has no more terms than this."""


def _length_from(zone: NodalZone) -> str:
    """What gives a node its length, in a few words."""
    parts = []
    if zone.seat.length and not zone.seat.pull and zone.node.Fy:
        is_shared = any(bearing.share < 0.999 for bearing in zone.seat.bearings)
        parts.append("distributed load" if not zone.plate else "part of the plate" if is_shared else "plate")
    if hangers := [end for end in zone.ties if abs(end.uy) > math.cos(math.radians(10))]:
        parts.append("stirrup band" if zone.runs[hangers[0].element].is_stirrup else "vertical tie")
    return " and ".join(parts) or ("struts' widths" if zone.struts else "")


def node_table(field: StressField, units: str) -> Table:
    """Tabulate a truss's nodes.

    Args:
        field: The truss as real shapes.
        units: "si" or "us".

    Returns:
        The place, the external force and the size of each.
    """

    def row(node: TrussNode, zone: NodalZone) -> Row:
        contact = node.contact if node.contact and node.contact.what == LOAD else None
        takes = contact and f"{bare(contact.start, 'length', units)} to {bare(contact.end, 'length', units)}"
        loads = (node.Fy or None, node.Fx if abs(node.Fx) > _SLIGHT_FORCE else None, takes)
        if not node.ends:
            return Row([node.id, "", node.x, node.y, *loads, None, None, ""])
        sizes = [size if size > MINIMUM_SIZE else None for size in (zone.length, zone.depth)]
        return Row([node.id, zone.type, node.x, node.y, *loads, *sizes, _length_from(zone)])

    columns = [Column("Node"), Column("Type"), Column("x", "length"), Column("y", "length"), Column("Up", "force")]
    columns += [Column("To the right", "force"), Column("Loaded from x", "length")]
    columns += [Column("l_n", "length"), Column("h_n", "length"), Column("l_n is set by")]
    return Table.of(columns, (row(node, zone) for node, zone in field.zones.items()), units)


def force_table(field: StressField, units: str) -> Table:
    """Tabulate a truss's elements.

    Args:
        field: The truss as real shapes.
        units: "si" or "us".

    Returns:
        The slope and the force of each, with the sizes of that force's components.
    """

    def row(element: TrussElement) -> Row:
        components = (abs(element.force * component) for component in element.direction)
        return Row([element.name, element.length, element.angle, element.force, *components])

    columns = [Column("Element"), Column("Length", "length"), Column("Slope", "angle"), Column("Force", "force")]
    columns += [Column("Horiz.", "force"), Column("Vert.", "force")]
    return Table.of(columns, map(row, field.truss.elements), units)


class Listing(NamedTuple):
    """A truss in running text, which is shorter than its tables.

    Args:
        nodes, elements: The name of each, and its numbers.
    """

    nodes: list[tuple[str, str]]
    elements: list[tuple[str, str]]

    @classmethod
    def of(cls, field: StressField, units: str) -> "Listing":
        """List a truss.

        Args:
            field: The truss as real shapes.
            units: "si" or "us".

        Returns:
            Each node's place, size and force, and each element's force and slope.
        """

        def of_node(node: TrussNode, zone: NodalZone) -> str:
            x, y, length, depth = (bare(size, "length", units) for size in (*node.point, zone.length, zone.depth))
            text = f"({x}, {y})" + f", {length} × {depth}" * bool(node.ends)
            text += f", {'↑' if node.Fy > 0 else '↓'}\u00a0{with_unit(abs(node.Fy), 'force', units)}" * bool(node.Fy)
            arrow = "→" if node.Fx > 0 else "←"
            return text + f", {arrow}\u00a0{with_unit(abs(node.Fx), 'force', units)}" * (abs(node.Fx) > _SLIGHT_FORCE)

        def of_element(element: TrussElement) -> str:
            slope = f" at {with_unit(element.angle, 'angle', units)}" if element.angle else ""
            return f"{bare(element.force, 'force', units)}\u00a0{unit('force', units).label}{slope}"

        return cls(
            [(safe(node.id), of_node(node, zone)) for node, zone in field.zones.items()],
            [(safe(element.name), of_element(element)) for element in field.truss.elements],
        )


def _most_loaded(truss: TrussFacts, check_type: CheckType) -> MemberCheck | None:
    checks = (check for check in truss.combination.checks if check.type is check_type)
    return max(checks, key=lambda check: check.demand, default=None)


def chord_levels(truss: TrussFacts, record: Record) -> Trail:
    """Work out where the chords of a generated truss lie, and what the top one's depth has to satisfy.

    Args:
        truss: One combination's truss.
        record: That of the sheet.

    Returns:
        The calculation. It is empty for a drawn truss.
    """
    basis = truss.basis
    facts = member_facts(basis, "geometry")
    trail = Trail("section 3", facts, record)
    chords = {node.chord: node for node in truss.combination.nodes}
    if "top" not in chords or "bottom" not in chords:
        return trail
    depth = chords["top"].depth or 0.0
    origin = "as the option top_node sets it" if basis.options.get("top_node") else "as the search chose it"
    condition = "The chord's force may be no more than f_ce b h_top, which is checked under Struts"
    facts.add("length", h_top=depth)
    facts.state("h_top", depth, f"depth of the top chord and its nodes, {origin}. {condition}")
    trail.need("h_top", Quantity(depth, "length"))
    strut = _most_loaded(truss, CheckType.TOP_CHORD_STRUT)
    tie = _most_loaded(truss, CheckType.BOTTOM_TIE)
    if strut and tie and math.isclose(tie.capacity, strut.capacity, rel_tol=_BALANCED):
        limits = [tie.workings[0], strut.workings[0]]
        if limits[1].function is basis.code.boundary_strut and argument(strut, "f_sc") is None:
            for limit in limits:
                trail.work(limit, in_full=False)
            facts.add("area", A_s=argument(tie, "A_s"))
            note = "The search settled at this depth, where the chord is as strong as the bottom tie"
            trail.derive("h_bal", "length", "f_tie * A_s / (f_ce * b)", note)
    trail.need("y_top", Quantity(chords["top"].y, "length"))
    trail.need("y_bottom", Quantity(chords["bottom"].y, "length"))
    trail.derive("z", "length", "y_top - y_bottom", "Lever arm")
    return trail


def stirrup_band(truss: TrussFacts, record: Record) -> tuple[str, Trail] | None:
    """Work out the band of stirrups of the most heavily loaded vertical tie.

    Args:
        truss: One combination's truss.
        record: That of the sheet.

    Returns:
        The tie's name and the calculation, or None if no tie is made of the member's stirrups.
    """
    tie = _most_loaded(truss, CheckType.VERTICAL_TIE)
    run = tie and truss.run_of(tie)
    if not (tie and run and run.rebar.band):
        return None
    trail = Trail("section 3", truss.of(tie), record)
    trail.need("l_band", Quantity(run.rebar.band, "length"))
    return safe(run.element.name), trail


def tie_by_moments(truss: TrussFacts, record: Record) -> tuple[str, Trail] | None:
    """Repeat the force of a generated truss's bottom tie by the method of sections.

    Args:
        truss: One combination's truss.
        record: That of the sheet.

    Returns:
        What was done and the calculation, or None where a few vertical forces do not give that force.
    """
    tie = _most_loaded(truss, CheckType.BOTTOM_TIE)
    nodes = truss.combination.nodes
    for pivot in (node for node in nodes if node.chord == "top") if tie else ():
        assert tie is not None
        z = pivot.y - tie.nodes[0].y
        for side in (1, -1):
            loaded = [node for node in nodes if side * (pivot.x - node.x) > 1e-6 and node.Fy]
            loaded.sort(key=lambda node: node.Fy < 0)
            moment = sum(node.Fy * abs(pivot.x - node.x) for node in loaded)
            is_in_reach = tie.nodes[0].x <= pivot.x <= tie.nodes[1].x
            if not (is_in_reach and 0 < len(loaded) <= _MOST_TERMS and is_same(moment / z, tie.demand)):
                continue
            facts = Facts([])
            facts.add("length", z=z)
            facts.state("z", z, "lever arm")
            terms = ""
            for index, node in enumerate(loaded, 1):
                facts.add("force", **{f"F_{index}": abs(node.Fy)})
                facts.add("length", **{f"a_{index}": abs(pivot.x - node.x)})
                facts.state(f"F_{index}", abs(node.Fy), "force on node", node.id)
                facts.state(f"a_{index}", abs(pivot.x - node.x), "its arm")
                terms += f" {'+' if node.Fy > 0 else '-'} F_{index} * a_{index}"
            trail = Trail("section 4", facts, record)
            trail.derive("F", "force", f"({terms.removeprefix(' + ')}) / z", "")
            return safe(f"Tie {tie.where}, by moments about node {pivot.id}"), trail
    return None
