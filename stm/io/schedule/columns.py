"""Giving each column of a schedule its meaning. A column that may hold anything structural is never passed over."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from stm.base import limits
from stm.base.errors import Fault, InputError, did_you_mean, quote
from stm.base.numbers import typed_unit
from stm.base.units import BARE, fits, is_unit, unit_size
from stm.io.schedule.headers import AMOUNTS, KEYS, Meaning, read_heading, read_member_header
from stm.io.tables.advice import pastes
from stm.io.tables.cells import Cell, as_label, has_unsaved_formula, is_blank, is_word
from stm.io.tables.columns.bare_units import UNIT_IN_TITLE
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.extent import table_columns
from stm.io.tables.columns.headers import name_and_unit, plain_name, read_header
from stm.io.tables.columns.layout import find_column, position_of
from stm.io.tables.evidence.findings import Evidence
from stm.io.tables.evidence.letters import letters_question
from stm.io.tables.evidence.missing import cylinder_strength_remedy
from stm.io.tables.sources.grid import Grid, check_heading
from stm.member.keys import QUANTITIES
from stm.member.scope import out_of_scope

NUMERIC = (*QUANTITIES, "count", "ratio")
"""The kinds of key whose cells are numbers."""

_NAME = Meaning("", "name")
_REQUIRED = (
    *(Meaning("", key) for key in ("b", "h", "fc", "bar", "f_u", "cover", "self_weight")),
    Meaning("bottom", "bars"),
)
_TEST_FIELDS = {"a", "a_d", "d", "rho", "rho_v", "V_test", "V_u", "total_load"}
_LABEL = re.compile(
    r"(remarks?|notes?|comments?|description|location|level|floor|store?y|building|block|zone|grid(line)?s?|axis"
    r"|drawing|dwg|sheet|job|item|row|index|date|status|rev|client|engineer|designer|checker|project|ref(erence)?"
    r"|(designed|checked|drawn|approved)?by|series|source|qty|quantity)(no|nr|number|ref|id|name|[0-9]+)?"
    r"|no|nr|number|"
)
"""The headers, as `plain_name` gives them, of columns that only label a member."""
_STRUCTURAL = re.compile(
    r"load|force|moment|shear|torsion|axial|reaction|weight|comb|support|bearing|plate|opening|hole|hang|soffit"
    r"|bar|stirrup|link|anchor|bottom|top|cantilever|continu|indirect|pattern|unit"
)
_USUAL_HEADERS = [
    *(key for key in KEYS[""] if len(key) > 3),
    *(Meaning(part, key).header for part in ("span", "bottom", "top", "support", "combination") for key in KEYS[part]),
    *("load_plate", "left_support", "right_support"),
]


@dataclass
class ScheduleColumn(Column):
    """A column of a schedule. Its `field` is the usual spelling of its header, or empty if it is not read.

    Args:
        meaning: What it gives, or None if it is not read.
        is_unknown: Whether it is neither read nor known to be a label, so that a row which fills it gets a warning.
        scope_key: The key of what stm does not cover, such as "prestress", if its header names that.
    """

    meaning: Meaning | None = None
    is_unknown: bool = False
    scope_key: str = ""

    @property
    def kind(self) -> str:
        """The kind of its key, such as "length". It is empty if the column is not read."""
        return KEYS[self.meaning.part][self.meaning.key].kind if self.meaning else ""


def _unit_fault(column: ScheduleColumn) -> str:
    """Say why a column's unit does not suit its key, or return an empty text. A remark on a word is no unit."""
    kind = column.kind
    unit = column.unit
    if unit in ("", "-") or (kind in ("bars", "web") and (fits(unit, "length") or fits(unit, "area"))):
        return ""
    if kind not in NUMERIC:
        is_remark = not is_unit(unit) and (kind in ("flag", "choice", "bar") or column.field in KEYS[""])
        return "" if is_remark else f"it is read as {column.field}, which does not take {quote(unit)}"
    try:
        unit_size(unit, "number" if kind == "count" else kind)
    except InputError as error:
        return f"it is read as {column.field}, and {error}"
    return ""


def _may_be_structural(column: ScheduleColumn) -> bool:
    """Tell whether an unknown column has a quantity, or a header that speaks of the structure."""
    name, unit = name_and_unit(column.header)
    if is_unit(unit) or _STRUCTURAL.search(plain_name(name)) or did_you_mean(name, _USUAL_HEADERS, 0.8):
        return True
    return any(
        not is_word(cell) or "@" in str(cell) or re.search(r"(?i)[0-9] ?(kN|kip|klf|mm)", str(cell))
        for cell in column.cells
        if not is_blank(cell)
    )


def _may_be_load(column: ScheduleColumn) -> bool:
    """Tell whether a column past an empty one may load or weaken a member, though few of its cells are filled."""
    if column.meaning:
        return column.meaning.part in ("load", "combination")
    name, unit = name_and_unit(column.header)
    if out_of_scope(re.sub(r"\W+", "_", name)) or any(fits(column.unit or unit, k) for k in ("force", "line load")):
        return True
    values = [as_label(cell) for cell in column.cells if not is_blank(cell) and not is_word(cell)]
    if any(re.search(r"(?i)[0-9] ?(kN|kip|klf)(?!/m[3³])", value) for value in values):
        return True
    is_named = re.search(
        r"load(?!factor)|force|moment|shear|torsion|axial|reaction|opening|hole|hang", plain_name(name)
    )
    return bool(is_named) and (bool(values) or has_unsaved_formula(column.cells))


def _unknown_column_fault(column: ScheduleColumn, columns: Sequence[ScheduleColumn]) -> Fault:
    name, _ = name_and_unit(column.header)
    header = read_header(column.header)
    if header.doubt and header.field == "fc":
        remedy = cylinder_strength_remedy(Evidence(columns), column)
        if any(other.field == "fc" for other in columns):
            remedy = f"Another column gives fc. If that is the cylinder strength: {column.advice_to_ignore()}"
        return Fault(column.header, f"The column {header.doubt}. {remedy}")
    return Fault(
        column.header,
        f"The column {quote(column.header)} is not understood, and may hold a load or a dimension."
        f"{did_you_mean(name, _USUAL_HEADERS, 0.7)} Rename it, or if it does not bear on the check, give "
        f"{column.advice_to_ignore()}",
    )


def _is_label(column: ScheduleColumn) -> bool:
    """A floor is a label, but not if it has a unit of force, or holds numbers under a heading such as 'Loads'."""
    name, unit = name_and_unit(column.header)
    if is_unit(unit := column.unit or unit) and not ("level" in name.lower() and fits(unit, "length")):
        return False
    has_numbers = any(not is_blank(cell) and not is_word(cell) for cell in column.cells)
    return bool(_LABEL.fullmatch(plain_name(name))) and not (has_numbers and _STRUCTURAL.search(column.group.lower()))


def _sort_unread(column: ScheduleColumn, columns: Sequence[ScheduleColumn]) -> Iterator[Fault]:
    """Mark an unread column as a label, as out of scope or as unknown. Refuse it if it may be structural."""
    scope_key = re.sub(r"\W+", "_", name_and_unit(column.header)[0])
    if column.user_specified or _is_label(column):
        return
    if out_of_scope(scope_key) and read_header(column.header).field != "fc":
        column.scope_key = scope_key
    elif has_unsaved_formula(column.cells) or (not all(map(is_blank, column.cells)) and _may_be_structural(column)):
        yield _unknown_column_fault(column, columns)
    else:
        column.is_unknown = True


def _repeats(columns: Sequence[ScheduleColumn]) -> Iterator[Fault]:
    first_columns: dict[Meaning, ScheduleColumn] = {}
    for column in columns:
        if column.meaning and (first := first_columns.setdefault(column.meaning, column)) is not column:
            both = f"Both {quote(first.header)} and {quote(column.header)} give {column.field}"
            yield Fault(column.field, f"{both}. Rename one, or give {column.advice_to_ignore()}")


def _missing(meanings: set[Meaning]) -> Iterator[Fault]:
    keys = {(meaning.part, meaning.key) for meaning in meanings}
    names = [meaning.header.replace("f_u", "f_y or f_u") for meaning in _REQUIRED if meaning[:2] not in keys]
    if keys.isdisjoint({("bottom", "centre"), ("span", "d")}):
        names.append("bottom_centre or d")
    if ("support", "plate") not in keys:
        names.append("support_plate")
    if keys.isdisjoint(("load", key) for key in AMOUNTS):
        names.append("a load, such as P, P_D, w or w_L")
    if names:
        yield Fault(None, f"There is no column for: {'; '.join(names)}.")


def _refuse_beams(columns: Sequence[ScheduleColumn]) -> None:
    """A table of beams has a shear span or a ratio of bars, and none of the loads that a member needs."""
    keys = {column.meaning.key for column in columns if column.meaning}
    fields = {read_header(column.header).field for column in columns}
    if fields & _TEST_FIELDS and "self_weight" not in keys and ("cover" not in keys or keys.isdisjoint(AMOUNTS)):
        raise InputError(
            "This is a table of beams, not of members: use `stm solve`. For `stm check`, each row needs a member's "
            "span, cover, bars as drawn, self_weight and loads."
        )


def title_faults(columns: Sequence[ScheduleColumn], title: str) -> Iterator[Fault]:
    """Question the bare numbers of a table whose title or footnotes speak of another unit.

    Args:
        columns: The table's columns.
        title: The text above and below it.

    Yields:
        A fault for each such unit, unless the table has a column for `input_units`.
    """
    if any(column.field == "input_units" for column in columns):
        return
    for unit in dict.fromkeys(UNIT_IN_TITLE.findall(title)):
        bare = [
            quote(column.header)
            for column in columns
            if column.kind in BARE
            and not column.unit
            and (fits(unit, column.kind) or (column.kind == "line load" and fits(unit, "force")))
            and any(not is_blank(cell) and not typed_unit(as_label(cell)) for cell in column.cells)
        ]
        if bare:
            yield Fault(None, f"The title speaks of {unit}. Give the unit in the header of {', '.join(bare)}.")


class ScheduleLayout:
    """Reads a schedule's headers. The user's own choice of columns takes priority over them.

    Args:
        mapping: The header, letter or number of a key's column, by key. A key may carry a unit: 'P_D [kip]'.
        ignore: The headers, letters or numbers of the columns that are only to be carried through.

    Raises:
        InputError: A key in `mapping` is not known.
    """

    def __init__(self, mapping: Mapping[str, str], ignore: Sequence[str]) -> None:
        self._mapping: list[tuple[Meaning, str, str]] = []
        self._ignored = ignore
        for name, address in mapping.items():
            meaning, unit = read_member_header(name)
            if meaning is None:
                raise InputError(f"--column: {quote(name)} is no key of a member.{did_you_mean(name, _USUAL_HEADERS)}")
            self._mapping.append((meaning, unit, address))

    def score(self, cells: Sequence[Cell]) -> int:
        """Rate a row as a possible header.

        Args:
            cells: The row.

        Returns:
            The number of different keys that it names. A beam's fields count, so that a table of beams is recognised.
        """
        texts = {cell.strip() for cell in cells[: limits.COLUMNS] if isinstance(cell, str) and is_word(cell)}
        meanings = {read_member_header(text)[0] or read_header(text).field for text in texts} - {""}
        names = {plain_name(name_and_unit(text)[0]) for text in texts}
        for meaning, _, address in self._mapping:
            position = position_of(address)
            is_at_position = len(texts) > 2 and 0 <= position < len(cells) and is_word(cells[position])
            if is_at_position or plain_name(name_and_unit(address)[0]) in names:
                meanings.add(meaning)
        return len(meanings)

    def _user_choices(self, headers: list[str]) -> dict[int, tuple[Meaning | None, str]]:
        choices: dict[int, tuple[Meaning | None, str]] = {}
        for meaning, unit, address in self._mapping:
            position = find_column(address, headers, meaning.header)
            if position in choices:
                raise InputError(f"The column {quote(address)} is given for two keys. Give each column once.")
            choices[position] = (meaning, unit)
        return choices | {find_column(address, headers, ""): (None, "") for address in self._ignored}

    def _read_headers(self, grid: Grid) -> Iterator[ScheduleColumn]:
        counts = Counter(heading.text for heading in grid.headings)
        headers = [f"{group} {text}".strip() if counts[text] > 1 else text for text, group, *_ in grid.headings]
        choices = self._user_choices(headers)
        for position, (heading, header, cells) in enumerate(zip(grid.headings, headers, grid.columns, strict=True)):
            meaning, unit = read_heading(heading)
            meaning, chosen_unit = choices.get(position, (meaning, ""))
            if position not in choices or (meaning and not chosen_unit):
                check_heading(heading, position, is_read=meaning is not None)
            column = ScheduleColumn(
                header=header or f"column {position + 1}",
                cells=cells,
                field=meaning.header if meaning else "",
                unit=chosen_unit or heading.unit or unit,
                address=header if header and headers.count(header) == 1 and pastes(header) else str(position + 1),
                user_specified=position in choices,
                rank=read_header(heading.text).rank,
                meaning=meaning,
                group=heading.group,
            )
            if column.kind in BARE and not chosen_unit and fits(unit, column.kind) and fits(heading.unit, column.kind):
                if unit_size(unit, column.kind) != unit_size(heading.unit, column.kind):
                    raise InputError(f"{quote(header)} is in {unit}, but the row below says {heading.unit}.")
            elif column.kind not in NUMERIC and not is_unit(heading.unit):
                column.unit = chosen_unit or unit
            yield column

    def columns(self, grid: Grid) -> list[ScheduleColumn]:
        """Give each of a grid's columns its meaning and unit.

        Args:
            grid: The cells under their headings. It loses the rows that only a block at the side fills.

        Returns:
            The columns, without the empty ones and any block at the side that is not part of the table.

        Raises:
            InputError: The table is one of beams, or a column is missing, repeated, in an unsuitable unit, or unknown
                and perhaps structural. One error lists all such columns.
        """
        columns = table_columns(list(self._read_headers(grid)), grid, _may_be_load)
        _refuse_beams(columns)
        names = [column for column in columns if column.meaning == _NAME]
        for column in sorted(names, key=lambda column: (not column.user_specified, column.rank))[1:]:
            column.meaning = None
            column.field = ""
            column.user_specified = True
        faults = [fault for column in columns if not column.meaning for fault in _sort_unread(column, columns)]
        for column in columns:
            if column.meaning and (cause := _unit_fault(column)):
                faults.append(Fault(column.field, f"The column {quote(column.header)}: {cause}."))
            if not column.meaning or (column.kind not in NUMERIC and not is_unit(column.unit)) or column.unit == "-":
                column.unit = ""
        for column in columns:
            if column.field in ("bar", "web_bar") and (question := letters_question(column, column.field, columns)):
                faults.append(Fault(column.field, question))
        faults += [*_repeats(columns), *_missing({column.meaning for column in columns if column.meaning})]
        if faults:
            raise InputError.of(faults)
        return columns
