"""A row's loads and load combinations."""

import re
from collections.abc import Iterable

from stm.io.schedule.cells import Entry, RowCells
from stm.io.schedule.headers import AMOUNTS, FACTORED, Meaning
from stm.io.schedule.span import LEFT, length_text, question_bare
from stm.member.cases import action_of

_POINT_KEYS = ("x", "a", "plate", "width", "case", "applied", "hangers")
_KEYS_OF = {"P": _POINT_KEYS, "H": ("x", "a", "case"), "w": ("from", "to", "w_to", "case", "applied")}
_SHARED = ("plate", "width", "case", "applied")
"""A column of one of these keys serves every load if it has no number. A position serves only loads of its number."""
_MIN_SHEAR_SPAN = 0.05
"""A bare `a` that is less than this share of the span was probably meant in another unit."""
_GENERATED = Meaning("", "code_combinations")


def read_combinations(row: RowCells) -> dict[str, Entry]:
    """Collect a row's load combinations. A cell may hold several, and each may have a name before '=' or ':'.

    Args:
        row: The row. It gets a fault if two combinations have one name.

    Returns:
        Each combination's text, by its name.
    """
    combinations: dict[str, Entry] = {}
    for meaning, entry in row.entries.items():
        if meaning.part != "combination":
            continue
        texts = [text.strip() for text in re.split(r"[;|\n]", str(entry.value)) if text.strip()]
        state = "service" if meaning.key == "service" else "strength"
        for count, text in enumerate(texts, 1):
            number = ".".join(filter(None, (meaning.number, str(count) if len(texts) > 1 else "")))
            name = f"{state} {number}".strip()
            if named := re.fullmatch(r"([^=:]+)[=:](.*)", text):
                name = f"service {named[1].strip()}" if state == "service" else named[1].strip()
                text = named[2].strip()
            if name in combinations:
                row.refuse(meaning, f"two combinations are named {name!r}")
            combinations[name] = Entry(entry.header, text)
    return combinations


def _case_name(case: str, combinations: Iterable[Entry]) -> str:
    """Spell a header's case as the combinations do. It may be in another letter case, or 'dead' for D."""
    words = [word for entry in combinations for word in re.findall(r"[^\W\d]\w*", str(entry.value))]
    symbol = str(action_of(case)) if case.lower() in ("dead", "live", "dl", "ll") else case
    matches = [word for name in (case, symbol) for word in words if word.lower() == name.lower()]
    return case if case in words or not matches else matches[0]


def _column_for(row: RowCells, load: Meaning, key: str) -> Meaning | None:
    """The most particular of the filled columns that give this key of a load."""
    numbers = (load.number, "") if key in _SHARED else (load.number,)
    cases = (load.case,) if key == "w_to" else (load.case, "")
    filled = {
        (meaning.number, meaning.case.lower()): meaning for meaning in row.entries if meaning[:2] == ("load", key)
    }
    places = ((number, case.lower()) for number in numbers for case in cases)
    return next((filled[place] for place in places if place in filled), None)


def _position(row: RowCells, columns: dict[str, Meaning], supports: tuple[float, float]) -> Entry | None:
    """A point load's x. It is None if the row does not give it."""
    left, right = supports
    meaning = columns.get("x") or columns.get("a")
    if meaning is None:
        return None
    if "x" in columns and "a" in columns:
        row.refuse(columns["a"], f"{row.header(meaning)} places the same load. Keep one")
    amount = row.amount(meaning)
    distance = row.length(meaning)
    if amount is None or distance is None:
        return row.derived((left + right) / 2, meaning)
    if meaning.key == "x":
        return row.entries[meaning]
    question_bare(row, meaning)
    if not amount.unit and 0 < abs(distance) < _MIN_SHEAR_SPAN * (right - left):
        row.refuse(meaning, f"{length_text(row, distance)} is very near the support. Give its unit")
    row.notes.append("Each a places one load, from the centre of the left support. It is not mirrored.")
    return row.derived(left + distance, meaning)


def _is_zero(row: RowCells, meaning: Meaning) -> bool:
    amount = row.amount(meaning)
    return amount is not None and amount.number == 0


def _refuse_unused(row: RowCells, used: set[Meaning]) -> None:
    """A position without its load is more likely to be a forgotten load than a stray number."""
    for meaning in row.entries:
        is_general = meaning.key == "plate" and not meaning.number and not meaning.case
        if meaning.part == "load" and meaning not in used and not is_general and not _is_zero(row, meaning):
            row.refuse(meaning, "it belongs to no load in this row. Give the load, even if it is 0, or clear this cell")


def read_loads(row: RowCells, supports: tuple[float, float], combinations: dict[str, Entry]) -> list[dict[str, Entry]]:
    """Collect a row's loads.

    Args:
        row: The row. It gets a fault for each load that is incomplete, and for unfactored loads without a combination.
        supports: The x of the left and the right support, mm.
        combinations: The row's load combinations.

    Returns:
        The keys of each load that is not zero.
    """
    generated = row.entries.get(_GENERATED)
    is_combined = bool(combinations) or (generated is not None and str(generated.value).lower() not in ("no", "false"))
    amounts = [meaning for meaning in row.entries if meaning.part == "load" and meaning.key in AMOUNTS]
    if not amounts:
        first = next(meaning for meaning in row.headers if meaning.part == "load" and meaning.key in AMOUNTS)
        row.refuse(first, "the row has no load. For the self-weight alone, enter 0")
        return []
    used = set(amounts)
    loads = []
    for load in sorted(amounts):  # The order of the columns must not change the member.
        keys = (key for key in _KEYS_OF[load.key] if key != "case" or not load.case)
        columns = {key: column for key in keys if (column := _column_for(row, load, key))}
        used.update(columns.values())
        if _is_zero(row, load) and "w_to" not in columns:
            continue
        entries = {key: row.entries[column] for key, column in columns.items() if key != "a"}
        if LEFT not in row.headers and any(row.amount(columns[key]) for key in ("x", "from", "to") if key in columns):
            row.notes.append("x, from and to are measured from the member's left end, and not from its support.")
        entries[load.key] = row.entries[load]
        if load.case and load.case != FACTORED:
            entries["case"] = Entry(row.header(load), _case_name(load.case, combinations.values()))
        if "case" in entries and not is_combined:
            row.refuse(load, "it has a load case, and the row has no factors. Give combination or code_combinations")
        elif is_combined and "case" not in entries:
            example = load._replace(case="D").header
            row.refuse(load, f"the row has a combination, so this load needs a case. Head its column as {example}")
        if load.key != "w":
            if position := _position(row, columns, supports):
                entries["x"] = position
            else:
                row.refuse(Meaning("load", "x", load.number), f"it is missing, and {row.header(load)} needs it")
        if load.key == "P" and "plate" not in entries:
            row.refuse(Meaning("load", "plate"), f"it is missing, and {row.header(load)} needs it")
        loads.append(entries)
    _refuse_unused(row, used)
    return loads
