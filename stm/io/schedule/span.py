"""A row's length and the positions of its two supports, from whichever of its dimensions it gives."""

from stm.base.quantities import show
from stm.base.units import BARE, is_us
from stm.io.schedule.cells import RowCells
from stm.io.schedule.headers import Meaning

LENGTH = Meaning("", "length")
SPAN = Meaning("span", "span")
LEFT = Meaning("support", "x", "1")
RIGHT = Meaning("support", "x", "2")
_OVERHANG = Meaning("span", "overhang")
_LEFT_OVERHANG = Meaning("span", "left_overhang")
_RIGHT_OVERHANG = Meaning("span", "right_overhang")
_TOLERANCE = 2.0
"""Dimensions that give the same point may differ by this much, mm, as rounded ones do."""


def length_text(row: RowCells, length: float) -> str:
    """Write a length for a message.

    Args:
        row: The row, whose units it takes.
        length: In mm.

    Returns:
        The length with its unit.
    """
    typed = row.amount(SPAN) or row.amount(LENGTH)
    in_us = is_us(typed.unit) if typed and typed.unit else row.bare_units is not BARE
    return show(length, "length", "us" if in_us else "si")


def question_bare(row: RowCells, meaning: Meaning) -> None:
    """Refuse a bare distance along the member, if the span or the length is in a larger unit.

    Args:
        row: The row.
        meaning: What the distance's column gives.
    """
    amount = row.amount(meaning)
    for other in (SPAN, LENGTH):
        typed = row.amount(other)
        if amount and amount.number and not amount.unit and typed and row.size(typed.unit) > row.size(""):
            bare_unit = row.bare_units["length"]
            cause = f"it has no unit, and {row.header(other)} is in {typed.unit}"
            row.refuse(meaning, f"{cause}. Give its unit, even if that is {bare_unit}")
            return


def _first(*lengths: float | None) -> float | None:
    return next((length for length in lengths if length is not None), None)


def _solve(row: RowCells) -> tuple[float, float, float] | None:
    """The x of each support and the member's length, mm, or None if the row does not fix them."""
    length = row.length(LENGTH)
    span = row.length(SPAN)
    left = _first(row.length(LEFT), row.length(_LEFT_OVERHANG), row.length(_OVERHANG))
    right = row.length(RIGHT)
    beyond = _first(row.length(_RIGHT_OVERHANG), row.length(_OVERHANG))
    if right is None and left is not None and span is not None:
        right = left + span
    if right is None and length is not None and beyond is not None:
        right = length - beyond
    if left is None and right is not None and span is not None:
        left = right - span
    if left is None and length is not None and span is not None:
        left = (length - span) / 2
        right = left + span
        if left >= 0:
            row.notes.append(f"The span is taken as central, with an overhang of {length_text(row, left)} at each end.")
    if length is None and right is not None and beyond is not None:
        length = right + beyond
    return None if left is None or right is None or length is None else (left, right, length)


def place_supports(row: RowCells) -> tuple[float, float] | None:
    """Add the member's length and its supports' positions to a row's entries, where it gives them in another way.

    Args:
        row: The row. It gets a fault if its dimensions are too few, or disagree.

    Returns:
        The x of the left and the right support, mm, or None after a fault.
    """
    for meaning in (_OVERHANG, _LEFT_OVERHANG, _RIGHT_OVERHANG):
        question_bare(row, meaning)
    solution = _solve(row)
    if solution is None:
        row.refuse(
            _OVERHANG if SPAN in row.entries else SPAN,
            "it is missing. Give two of length, span and overhang, or length with left_support and right_support",
        )
        return None
    left, right, length = solution
    implied = [(SPAN, right - left), (_LEFT_OVERHANG, left), (_RIGHT_OVERHANG, length - right)]
    sides = ((_LEFT_OVERHANG, left), (_RIGHT_OVERHANG, length - right))
    implied += [(_OVERHANG, distance) for side, distance in sides if side not in row.entries]
    for meaning, distance in implied:
        if (typed := row.length(meaning)) is not None and abs(typed - distance) > _TOLERANCE:
            cause = f"it is {length_text(row, typed)}, and the row's other dimensions give {length_text(row, distance)}"
            row.refuse(meaning, f"{cause}. An overhang runs from the centre of a support to the member's end")
            return None
    source = next(meaning for meaning in (SPAN, LENGTH, RIGHT) if meaning in row.entries)
    if not 0 <= left < right <= length:
        places = f"{length_text(row, left)} and {length_text(row, right)}"
        row.refuse(source, f"the supports would be at {places}, on a member {length_text(row, length)} long")
        return None
    row.entries.setdefault(LENGTH, row.derived(length, source))
    for support, x, overhang in ((LEFT, left, _LEFT_OVERHANG), (RIGHT, right, _RIGHT_OVERHANG)):
        origin = next(meaning for meaning in (overhang, _OVERHANG, source) if meaning in row.entries)
        row.entries.setdefault(support, row.derived(x, source)._replace(header=row.header(origin)))
    return left, right
