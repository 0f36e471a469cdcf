"""The first section of a member's sheet: what the user gave, and what follows from it for every check."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from stm.base.bars import Bars
from stm.base.quantities import unit
from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
from stm.member.keys import QUANTITIES, keys_of
from stm.member.validated import DrawnMember, ValidMember
from stm.output.sheets.figures import as_typed, bare, with_unit
from stm.output.sheets.layout import Column, Row, Table
from stm.output.sheets.tracing.bars import bar_sets, member_facts
from stm.output.sheets.tracing.trail import Quantity, Record, Trail
from stm.output.text.terminal import safe
from stm.truss.analysis.basis import MemberBasis
from stm.truss.result import MemberResult

_Part: TypeAlias = Member | Chord | Support | Load | Node | Element | StirrupZone | Trimming

_SYMBOLS = {name: name for name in ("b", "h", "fc", "cover", "E", "bend_ratio", "k_surface")}
_SYMBOLS |= {"aggregate": "d_g", "crack_width": "w_user"}
"""The symbol by which the formulas take a key of the member."""

_FACTOR_KINDS = {"rho_mesh": "ratio", "fck_ref": "stress"}


class Input(NamedTuple):
    """One of a member's own keys.

    Args:
        label: What it is, in words.
        symbol: Its symbol in the formulas; empty if they do not take it, or if the label has it.
        text: Its value.
    """

    label: str
    symbol: str
    text: str


def _applies(part: _Part, name: str) -> bool:
    """Whether a key means anything for this part. Two keys have a default even where they do not."""
    if isinstance(part, Support) and name == "fixed":
        return bool(part.node) or part.fixed != "y"
    if isinstance(part, Element) and name == "end":
        return bool(part.bars) and not (part.from_end and part.to_end)
    return True


def _text(part: _Part, name: str, units: str) -> str:
    """A key's value as the sheet shows it, or "" to omit it. Bars appear as they were typed."""
    value = getattr(part, name)
    kind = keys_of(part)[name].kind
    if value is None or (value is False and name != "self_weight") or not _applies(part, name):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{safe(case)} {as_typed(amount, kind, units)}" for case, amount in value.items())
    if isinstance(value, int | float) and kind in QUANTITIES:
        return as_typed(value, kind, units)
    return safe(str(value).replace("_", " ") if kind == "choice" else value)


def _symbols(member: Member) -> dict[str, str]:
    """The formulas write f_y for the strength of any bar, so that of FRP is introduced where they first take it."""
    return _SYMBOLS | ({"f_u": "f_y"} if member.steel else {})


def member_inputs(member: Member, units: str) -> Iterator[Input]:
    """List a member's dimensions and materials.

    Args:
        member: The member.
        units: "si" or "us".

    Yields:
        Each key that has a value, except those of the title block.
    """
    for name, key in keys_of(member).items():
        if (text := _text(member, name, units)) and name not in ("name", "project", "revision"):
            if name == "f_u":
                yield Input("Tie yield strength f_y" if member.steel else "Tie rupture strength f_u", "", text)
            else:
                symbol = _SYMBOLS.get(name, "")
                yield Input(key.meaning, "" if symbol in ("cover", *key.meaning.split()) else symbol, text)


def _parts_table(parts: Sequence[_Part], units: str, names: Sequence[str] = ()) -> Table:
    keys = keys_of(parts[0])
    columns = [Column("Group"), *(Column(key.meaning) for key in keys.values())]
    rows = [
        Row([names[index] if names else "", *(_text(part, name, units) for name in keys)])
        for index, part in enumerate(parts)
    ]
    return Table.of(columns, rows, units)


def part_tables(member: Member, units: str, brief: bool) -> dict[str, Table]:
    """Tabulate a member's parts. A key that none of them has gets no column.

    Args:
        member: The member.
        units: "si" or "us".
        brief: Whether to leave out a drawn truss and the trimming bars.

    Returns:
        A table for each type of part that the member has, by its title.
    """
    groups = member.bar_groups
    names = [name.replace(".", " ") for name in groups]
    tables = {"Main bars": _parts_table(list(groups.values()), units, names)} if groups else {}
    lists: dict[str, Sequence[_Part]] = {
        "Supports": member.supports,
        "Loads": member.loads,
        "Stirrup zones": member.stirrup_zones,
        "Trimming bars, which the check does not count": () if brief else member.trimmings,
        "Elements": () if brief else member.elements,
    }
    return tables | {title: _parts_table(parts, units) for title, parts in lists.items() if parts}


def outlines(member: ValidMember, units: str) -> dict[str, str]:
    """List the points of a drawn member.

    Args:
        member: The member.
        units: "si" or "us".

    Returns:
        The corners of its outline and of each opening, and its nodes, by a label that has their unit.
    """
    if not isinstance(member, DrawnMember):
        return {}

    def point(x: float, y: float) -> str:
        return f"({bare(x, 'length', units)}, {bare(y, 'length', units)})"

    shapes = {"Outline": member.outline}
    shapes |= {f"Opening {number}": corners for number, corners in enumerate(member.openings, 1)}
    texts = {label: "; ".join(point(*corner) for corner in corners) for label, corners in shapes.items() if corners}
    texts["Nodes"] = "; ".join(
        f"{safe(node.id)} {point(node.x, node.y)}" + ", which takes the distributed loads" * node.takes_loads
        for node in member.nodes
    )
    return {f"{label} [{unit('length', units).label}]": text for label, text in texts.items()}


def bar_areas(basis: MemberBasis, units: str) -> list[tuple[str, str]]:
    """Work out the area of each set of bars.

    Args:
        basis: The member under its code.
        units: "si" or "us".

    Returns:
        Each set as it was typed, with a text such as "15 × 615.8 = 9236 mm²".
    """

    def area(bars: Bars) -> str:
        terms = " + ".join(f"{group.number} × {bare(group.area, 'area', units)}" for group in bars.groups)
        return f"{terms} = {with_unit(bars.area, 'area', units)}"

    return [(safe(bars.text), area(bars)) for bars in bar_sets(basis)]


def factors(basis: MemberBasis) -> dict[str, Quantity]:
    """List the code's factors and national parameters, as the options set them.

    Args:
        basis: The member under its code.

    Returns:
        Each by its symbol, with any derived quantity that an option replaces.
    """
    worked = {working.symbol for working in basis.derivations}
    values = basis.factors | {symbol: value for symbol, value in basis.derived.items() if symbol not in worked}
    return {symbol: Quantity(float(value), _FACTOR_KINDS.get(symbol, "number")) for symbol, value in values.items()}


def new_record(result: MemberResult) -> Record:
    """Start a sheet's record.

    Args:
        result: The checked member.

    Returns:
        A record whose inputs are the member's keys that have a symbol, and the code's factors.
    """
    member = result.member
    keys = keys_of(member)
    inputs = {
        symbol: Quantity(value, keys[name].kind)
        for name, symbol in _symbols(member).items()
        if (value := getattr(member, name)) is not None
    }
    return Record(inputs | factors(result.basis))


def design_values(basis: MemberBasis, record: Record) -> Trail:
    """Work out what the code derives from the materials. Those values then count as inputs.

    Args:
        basis: The member under its code.
        record: That of the sheet.

    Returns:
        The calculation, which is empty under a code that derives nothing.
    """
    trail = Trail("section 1", member_facts(basis), record)
    for working in basis.derivations:
        trail.work(working)
        record.inputs[working.symbol] = trail.known[working.symbol]
    return trail
