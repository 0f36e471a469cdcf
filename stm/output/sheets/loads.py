"""The second section of a member's sheet: its combinations, and the factored loads and reactions of one of them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stm.base.quantities import INCH, KIP, unit
from stm.member.combinations import Combination
from stm.member.validated import DrawnMember, NodeLoad, PointLoad, UniformLoad
from stm.output.sheets.figures import as_typed, bare, number, with_unit
from stm.output.sheets.layout import Column, Row, Table
from stm.output.sheets.tracing.trail import Facts, Record, Trail, is_same
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.factored import COUPLE_LENGTH, pattern_edges
from stm.truss.analysis.loads import SUPPORT, WEIGHT
from stm.truss.result import CombinationResult, MemberResult
from stm.verdict import load_factor_text

_LONG_UNITS = {"si": ("m", 1e3, "kN/m³", 1e-6), "us": ("ft", 12 * INCH, "kip/ft³", KIP / (12 * INCH) ** 3)}
"""The unit of length that goes with a line load, and that of a unit weight, each with its size."""

_COUPLES = (
    "Where a force acts beside its node, its moment about the node is applied to the truss as two vertical forces, at"
    " that node and at another. The nodes' loads in section 3 include them."
)

_SLIGHT_THRUST = 50.0
"""A smaller horizontal reaction is rounding error, N."""


class Force(NamedTuple):
    """The resultant of one factored load, or a reaction.

    Args:
        name: What it is.
        working: Its factor times its size, in words.
        x, y: Where it acts, mm.
        P, H: Downward and to the right, N.
    """

    name: str
    working: str
    x: float
    y: float
    P: float
    H: float = 0.0

    def moment(self, about: "Force") -> float:
        """Take moments.

        Args:
            about: The force about whose point they are taken.

        Returns:
            This force's clockwise moment, N mm.
        """
        return self.P * (self.x - about.x) + self.H * (self.y - about.y)


def _pieces(start: float, end: float, combination: Combination) -> Iterator[tuple[float, float]]:
    return pairwise(sorted({start, end, *(x for x in pattern_edges(combination) if start < x < end)}))


def _named(words: str, case: str) -> str:
    return f"{words}, {case}" if case else words


def _uniform(load: UniformLoad, combination: Combination, units: str) -> Iterator[Force]:
    label, size, _, _ = _LONG_UNITS[units]
    slope = (load.w_to - load.w) / (load.end - load.start)
    for left, right in _pieces(load.start, load.end, combination):
        middle = (left + right) / 2
        length = right - left
        factor = combination.factor(load.case, middle)
        mean = load.w + slope * (middle - load.start)
        # A load that changes sign about its middle is a couple, so it is listed as its two halves.
        if factor and slope and abs(mean) < 1e-6 * abs(slope) * length:
            for start, end in ((left, middle), (middle, right)):
                w, w_to = (load.w + slope * (x - load.start) for x in (start, end))
                yield from _uniform(load._replace(start=start, end=end, w=w, w_to=w_to), combination, units)
        elif factor * mean:
            working = f"{factor:g} × {as_typed(mean, 'line load', units)} × {number(length / size)} {label}"
            name = _named("Varying load, by its mean" if slope else "Uniform load", load.case)
            yield Force(name, working, middle + slope * length**2 / (12 * mean), 0.0, factor * mean * length)


def _self_weight(basis: MemberBasis, combination: Combination, units: str) -> Iterator[Force]:
    member = basis.member
    label, size, weight_label, weight_size = _LONG_UNITS[units]
    if isinstance(member, DrawnMember):
        parts = [(area, x) for area, x, _ in basis.concrete.slices([node.x for node in member.nodes])]
    else:
        parts = [(member.h * (end - start), (start + end) / 2) for start, end in _pieces(0, member.length, combination)]
    by_factor = defaultdict(list)
    for area, x in parts:
        by_factor[combination.factor(member.self_weight_case, x)].append((area, x))
    unit_weight = member.materials.unit_weight
    for factor, of_factor in by_factor.items():
        area = sum(part for part, _ in of_factor)
        elevation = f"{number(area / size**2)} {label}²"
        if not isinstance(member, DrawnMember):
            elevation = f"{number(area / member.h / size)} {label} × {number(member.h / size)} {label}"
        working = f"{factor:g} × {number(unit_weight / weight_size)} {weight_label} × {elevation}"
        working += f" × {number(member.b / size)} {label}"
        centroid = sum(part * x for part, x in of_factor) / area
        if factor:
            name = _named("Self-weight", member.self_weight_case)
            yield Force(name, working, centroid, 0.0, factor * unit_weight * area * member.b)


def factored_loads(basis: MemberBasis, combination: Combination, units: str) -> Iterator[Force]:
    """Work out each load of a combination as an engineer would by hand.

    Args:
        basis: The member under its code.
        combination: The factors.
        units: "si" or "us", for the workings.

    Yields:
        The resultant of each load that has a factor, and of the self-weight.
    """
    member = basis.member
    points = {node.id: (node.x, node.y) for node in member.nodes} if isinstance(member, DrawnMember) else {}
    loads: list[PointLoad | NodeLoad | UniformLoad] = [*member.loads]
    for load in [*loads, *(member.edge_loads if isinstance(member, DrawnMember) else ())]:
        if isinstance(load, UniformLoad):
            yield from _uniform(load, combination, units)
            continue
        x, y = points[load.node] if isinstance(load, NodeLoad) else (load.x, basis.h * (load.applied == "top"))
        if factor := combination.factor(load.case, x):
            x, y = (load.point if isinstance(load, NodeLoad) else None) or (x, y)
            sizes = " and ".join(as_typed(size, "force", units) for size in (load.P, load.H) if size)
            name = f"Load at node {load.node}" if isinstance(load, NodeLoad) else "Point load"
            yield Force(_named(name, load.case), f"{factor:g} × {sizes or 0}", x, y, factor * load.P, factor * load.H)
    if member.self_weight:
        yield from _self_weight(basis, combination, units)


def _reactions(basis: MemberBasis, combination: CombinationResult) -> list[Force]:
    """A horizontal reaction on a plate is a force of its own, which joins that plate's."""
    member = basis.member
    points = {support.node: support.point for support in member.supports} if isinstance(member, DrawnMember) else {}
    by_point: dict[tuple[float, float], Force] = {}
    for force in (force for force in combination.forces if force.what == SUPPORT):
        name = f"Reaction {len(by_point) + 1}" + f", node {force.node}" * bool(force.node)
        point = points.get(force.node) or (force.x, force.y)
        reaction = by_point.get(point, Force(name, "", *point, 0.0))
        by_point[point] = reaction._replace(P=reaction.P - force.Fy, H=reaction.H + force.Fx)
    return list(by_point.values())


class Statics(NamedTuple):
    """The equilibrium of the whole member under one combination.

    Args:
        table: The loads, their total and the reactions, each with its moment about the first support.
        trail: The reactions by the lever rule. It is empty where that does not give them.
        method: How the reactions were found, where the trail is empty, and any remark on the loads.
    """

    table: Table
    trail: Trail
    method: str


def _method(result: MemberResult, reactions: list[Force]) -> str:
    if not reactions:
        return "There are no reactions, since the truss cannot balance these loads."
    method = "are those of an elastic beam of constant stiffness on rigid supports"
    if result.member.is_drawn:
        method = "come from the equilibrium of the truss"
    if any(support.reaction is not None for support in result.member.supports):
        method = f"that are given in section 1 are used, and any others {method}"
    return f"The reactions {method}. To confirm them, see that they balance the total in force and in moment."


def statics(result: MemberResult, combination: CombinationResult, record: Record, units: str) -> Statics:
    """Set out one combination's loads and reactions.

    Args:
        result: The checked member.
        combination: One of its combinations.
        record: That of the sheet.
        units: "si" or "us".

    Returns:
        Their table and their calculation.
    """
    loads = list(factored_loads(result.basis, combination.combination, units))
    reactions = _reactions(result.basis, combination)
    origin = reactions[0] if reactions else Force("", "", 0.0, 0.0, 0.0)
    P = sum(load.P for load in loads)
    M = sum(load.moment(origin) for load in loads)

    def row(force: Force) -> Row:
        H = force.H if abs(force.H) > _SLIGHT_THRUST else None
        return Row([force.name, force.working, force.x, H and force.y, force.P, H, force.moment(origin)])

    total = Row(["Total of the loads", "", None, None, P, sum(load.H for load in loads) or None, M], "total")
    columns = [Column("Force"), Column("Factor × load"), Column("x", "length"), Column("y", "length")]
    columns += [Column("Down", "force"), Column("To the right", "force")]
    columns.append(Column("Moment about support 1" if reactions else "Moment about the origin", "moment"))
    table = Table.of(columns, [*map(row, loads), total, *map(row, reactions)], units)

    facts = Facts([])
    trail = Trail("section 2", facts, record)
    span = reactions[1].x - origin.x if len(reactions) == 2 else 0.0
    if span and is_same(-reactions[1].P * span, M) and is_same(-origin.P - reactions[1].P, P):
        facts.add("force", P=P)
        facts.add("moment", M=M)
        facts.add("length", L=span)
        facts.state("P", P, "total load")
        facts.state("M", M, "moment of the loads about support 1")
        facts.state("L", span, "between the supports")
        trail.derive("R_2", "force", "M / L", "Upward, at support 2")
        trail.derive("R_1", "force", "P - R_2", "Upward, at support 1")
    remarks = [] if trail.entries else [_method(result, reactions)]
    if any(force.what == WEIGHT and force.length == COUPLE_LENGTH for force in combination.forces):
        remarks.append(_COUPLES)
    return Statics(table, trail, " ".join(remarks))


def combinations_table(combinations: dict[str, CombinationResult], units: str) -> Table:
    """Tabulate load combinations.

    Args:
        combinations: Each by the label that stands for it in the tables of checks.
        units: "si" or "us".

    Returns:
        The factors, the reactions and the load factor of each.
    """

    def reactions(combination: CombinationResult) -> str:
        return "; ".join(
            with_unit(R, "force", units)
            + f" and {with_unit(H, 'force', units)} to the right" * (abs(H) > _SLIGHT_THRUST)
            + f" at {bare(x, 'length', units)}"
            for x, R, H in combination.reactions
        )

    def load_factor(combination: CombinationResult) -> str:
        if combination.load_factor is None:
            return ""
        is_of_another = combination.assessment and combination.load_factor > 1.005 * combination.assessment.load_factor
        return load_factor_text(combination.load_factor) + " *" * bool(is_of_another)

    rows = [
        Row(
            [
                label if label != combination.name else "",
                combination.name,
                combination.combination.text or "The loads as given",
                reactions(combination),
                load_factor(combination),
            ]
        )
        for label, combination in combinations.items()
    ]
    titles = ("No.", "Combination", "Factors", f"Reactions, upward, at x [{unit('length', units).label}]")
    return Table.of([*map(Column, titles), Column("Load factor", "number")], rows, units)
