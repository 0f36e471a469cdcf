"""The bar schedule in words and columns, for the terminal and the sheet."""

from stm.base.quantities import INCH, unit
from stm.output.text.terminal import line_width, shortened, table, wrap
from stm.truss.result import MemberResult
from stm.truss.schedule.table import POUND, length_text

TEXT_COLUMNS = ("mark", "use", "size", "shape")
"""The columns that are aligned left."""


def mass_unit(units: str) -> tuple[str, float]:
    """Choose the unit for the mass of bars.

    Args:
        units: "si" or "us".

    Returns:
        Its label, and its size in kg.
    """
    return ("lb", POUND) if units == "us" else ("kg", 1.0)


def _cut_length(length: float, units: str) -> str:
    feet, tenths = divmod(round(10 * length / INCH), 120)
    return f"{feet}'-{tenths / 10:.1f}\"" if units == "us" else length_text(length, units)


def total_line(result: MemberResult, units: str) -> str:
    """State the mass of a member's bars.

    Args:
        result: The checked member.
        units: "si" or "us".

    Returns:
        Such as "Reinforcement: 1250 kg in 4 bar marks."
    """
    label, size = mass_unit(units)
    count = len(result.schedule)
    text = f"Reinforcement: {result.steel_kg / size:.0f} {label} in {count} bar mark{'' if count == 1 else 's'}"
    if any(row.material != "steel" for row in result.schedule):
        text += ", at an assumed density for FRP"
    return text + ("." if result.basis.concrete.is_known else ", without the web bars, which need an outline.")


def schedule_cells(result: MemberResult, units: str) -> dict[str, list[str]]:
    """Write a schedule's cells.

    Args:
        result: The checked member.
        units: "si" or "us".

    Returns:
        The cells of each column, by its header.
    """
    rows = result.schedule
    length = unit("length", units).label
    mass, size = mass_unit(units)
    return {
        "mark": [str(row.mark) for row in rows],
        "use": [shortened(row.use, 30) for row in rows],
        "size": [row.size if row.material == "steel" else f"{row.size} {row.material}" for row in rows],
        "count": [str(row.count) for row in rows],
        "shape": [row.shape for row in rows],
        f"dimensions [{length}]": [
            "up to " * row.varies + " × ".join(length_text(side, units) for side in row.dimensions) for row in rows
        ],
        "length [ft-in]" if units == "us" else "length [mm]": [
            "mean " * row.varies + _cut_length(row.length, units) for row in rows
        ],
        f"mass [{mass}]": [f"{row.mass / size:.1f}" for row in rows],
    }


def schedule_remarks(result: MemberResult, units: str) -> list[str]:
    """List what stands below a schedule's total.

    Args:
        result: The checked member.
        units: "si" or "us".

    Returns:
        The remarks on single marks, and then the notes on the whole.
    """
    marks: dict[str, list[str]] = {}
    for row in result.schedule:
        if remark := row.remark(units):
            marks.setdefault(remark, []).append(str(row.mark))
    remarks = [f"Mark{'s' * (len(listed) > 1)} {', '.join(listed)}: {remark}" for remark, listed in marks.items()]
    return [*remarks, *result.schedule_notes]


def schedule_text(result: MemberResult, units: str) -> str:
    """Write a schedule for the terminal.

    Args:
        result: The checked member.
        units: "si" or "us".

    Returns:
        The table, the total and the remarks.
    """
    lines = map(wrap, [total_line(result, units), *schedule_remarks(result, units)])
    cells = schedule_cells(result, units)
    text = table(cells, left=TEXT_COLUMNS)
    if max(map(len, text.split("\n"))) > line_width():
        # Each mark takes two lines: its bars, and below them their shape.
        dimensions = next(header for header in cells if header.startswith("dimensions"))
        label = unit("length", units).label
        shapes = zip(cells.pop("shape"), cells.pop(dimensions), strict=True)
        header, *rows = table(cells, left=TEXT_COLUMNS).split("\n")
        below = (wrap(f"{shape}: {sides} {label}", " " * 8) for shape, sides in shapes)
        text = "\n".join([header, *(f"{row}\n{shape}" for row, shape in zip(rows, below, strict=True))])
    return "\n".join([text, *lines])
