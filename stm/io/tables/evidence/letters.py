"""Single letters in a column of bar types, which may be shape codes and not the initials of materials."""

import re
from collections.abc import Sequence

from stm.base.errors import quote
from stm.io.tables.cells import as_label
from stm.io.tables.columns.column import Column
from stm.io.tables.evidence.findings import Evidence, median_as

_MODULI = {"G": (30, 70), "B": (35, 90), "A": (40, 130), "C": (100, 600), "S": (185, 215)}
"""The range of each material's modulus, GPa."""
_STEEL_STRENGTH = 700
"""Ordinary steel bars yield below this, MPa."""
_PLAIN_STEEL = 600
"""A stronger bar marked S may as well be sand-coated GFRP, MPa."""


def _value(columns: Sequence[Column], field: str, rows: list[int], kind_of: str) -> float:
    """Return a field's median in some rows, or NaN."""
    samples = (Column("", [c.cells[row] for row in rows], unit=c.unit) for c in columns if c.field == field)
    return next((median_as(sample, kind_of) for sample in samples), float("nan"))


def letters_question(column: Column, field: str, columns: Sequence[Column]) -> str:
    """Question a column's single letters, unless its header, the tie or the bars' properties show them as materials.

    Args:
        column: A column of beams or of members.
        field: What it would be read as, 'bar' or 'web_bar'.
        columns: All the table's columns.

    Returns:
        The question, with its flags, or '' if there is none.
    """
    if column.user_specified or re.search(r"(?i)material|fib(re|er)|frp|^web_bar$", f"{column.group}{column.header}"):
        return ""
    texts = [as_label(cell).upper() for cell in column.cells]
    letters = sorted(text for text in set(texts) if re.fullmatch("[A-Z][0-9]{0,2}", text))
    tie = next((other for other in columns if other.field == "bar" and other is not column), None)
    modulus_field, strength_field = ("E", "f_u") if field == "bar" else ("E_v", "f_v")
    moduli = set()
    for letter in letters:
        rows = [row for row, text in enumerate(texts) if text == letter][:200]
        if tie and all(as_label(tie.cells[row]).upper()[:1] == letter for row in rows):
            continue
        modulus = _value(columns, modulus_field, rows, "E")
        modulus = modulus / 1e3 if modulus > 1e3 else modulus
        strength = _value(columns, strength_field, rows, "f_u")
        low, high = _MODULI.get(letter, (0, 0))
        if modulus > 0:
            is_like_steel = 185 <= modulus <= 215 and not strength > _STEEL_STRENGTH
            agrees = low <= modulus <= high and modulus not in moduli and (letter == "S" or not is_like_steel)
            moduli.add(modulus)
        else:
            # A strength cannot tell a stirrup's C for carbon from one for closed, or S for steel from one for spiral.
            is_plain = strength <= _PLAIN_STEEL if letter == "S" else letter in "GC" and strength > _STEEL_STRENGTH
            agrees = field == "bar" and is_plain
        if not agrees:
            return (
                f"{quote(column.header)} holds the letters {', '.join(letters)}, which may be shape codes: nothing "
                f"shows that they are materials. Say which: {column.advice_to_ignore()} or {column.advice_for(field)}"
            )
    return ""


def check_material_letters(evidence: Evidence) -> None:
    """Ask about letters that would be read as materials without evidence.

    Args:
        evidence: The findings so far. Questions may be added.
    """
    for name in ("bar", "web_bar"):
        column = evidence.recognised_column(name)
        if column and column.address and (question := letters_question(column, name, evidence.columns)):
            evidence.ask(name, question, column)
