"""The two things of which a member's sheet is made: tables, and worked calculations."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from stm.base.quantities import unit
from stm.output.sheets import formulas
from stm.output.sheets.figures import bare
from stm.output.sheets.lines import Line, step_line
from stm.output.sheets.tracing.trail import CONDITION, Entry, Trail
from stm.output.text.terminal import safe


class Column(NamedTuple):
    """A column of a table.

    Args:
        title: Its heading, in which symbols are typeset.
        kind: The kind of quantity of its numbers; empty for words.
    """

    title: str
    kind: str = ""


class Row(NamedTuple):
    """A row of a table.

    Args:
        cells: A text or a number for each column. Numbers are in N, mm, MPa or radians, and None is an empty cell.
        style: Its class in the style sheet, such as "fail".
    """

    cells: Sequence[str | float | None]
    style: str = ""


class Table(NamedTuple):
    """A table that is ready to print.

    Args:
        headings: The HTML of each, with its unit, and whether its column holds numbers.
        rows: With a text in every cell.
    """

    headings: list[tuple[Markup, bool]]
    rows: list[Row]

    @classmethod
    def of(cls, columns: Sequence[Column], rows: Iterable[Row], units: str) -> "Table":
        """Write a table's numbers. A column in which every cell is empty is left out.

        Args:
            columns, rows: Its contents.
            units: "si" or "us".

        Returns:
            The table.
        """
        rows = list(rows)
        kept = [index for index in range(len(columns)) if any(row.cells[index] not in (None, "") for row in rows)]

        def heading(column: Column) -> tuple[Markup, bool]:
            label = unit(column.kind, units).label if column.kind else ""
            return formulas.prose(f"{column.title} [{label}]" if label else column.title), bool(column.kind)

        def text(cell: str | float | None, kind: str) -> str:
            if cell is None or isinstance(cell, Markup):
                return cell or ""
            if isinstance(cell, str):  # The space between thousands does not break, and `safe` would replace it.
                return "\u202f".join(map(safe, cell.split("\u202f")))
            return bare(cell, kind, units)

        return cls(
            [heading(columns[index]) for index in kept],
            [Row([text(row.cells[index], columns[index].kind) for index in kept], row.style) for row in rows],
        )

    def halves(self) -> list["Table"]:
        """Divide a narrow table in two, to stand side by side."""
        middle = (len(self.rows) + 1) // 2
        return [self._replace(rows=rows) for rows in (self.rows[:middle], self.rows[middle:]) if rows]


class Printed(NamedTuple):
    """One entry of a trail.

    Args:
        line: Its text. A condition has only a note.
        source: What its note refers to, as plain text.
    """

    line: Line
    source: str


class Paragraph(NamedTuple):
    """A part of a worked calculation.

    Args:
        stated: The values and conditions that it takes, which run on in one sentence.
        worked: The formulas that follow, each on its own line.
    """

    stated: list[Printed]
    worked: list[Printed]


def _printed(entry: Entry, units: str, stress_unit: str) -> Printed:
    if entry.step.kind == CONDITION:
        return Printed(Line("", entry.step.note, "", "", ""), "")
    operands = dict(entry.operands)
    kinds = {name: operand.kind for name, operand in operands.items()}
    line = step_line(entry.step, entry.value, lambda name: operands[name].value, kinds, units, stress_unit)
    return Printed(line, safe(entry.source))


def paragraphs(trail: Trail, units: str, stress_unit: str) -> list[Paragraph]:
    """Typeset a trail. The stated values are gathered at its head, unless a symbol then has two meanings.

    Args:
        trail: The calculation.
        units, stress_unit: As for `step_line`.

    Returns:
        Its paragraphs, of which there is usually one.
    """
    parts = [Paragraph([], [])]
    used: set[str] = set()
    for entry in sorted(trail.entries, key=lambda entry: entry.step.kind != CONDITION):
        step = entry.step
        printed = _printed(entry, units, stress_unit)
        is_stated = not printed.line.formula or (step.formula in trail.record.inputs and step.formula not in used)
        if is_stated and step.symbol in used:
            parts.append(Paragraph([], []))
            used = set()
        (parts[-1].stated if is_stated else parts[-1].worked).append(printed)
        used |= {step.symbol} if is_stated else {step.symbol, *dict(entry.operands)}
    return parts if trail.entries else []
