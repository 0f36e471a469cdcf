"""Warnings and errors that apply to some beams of an array. Their text is formatted only when it is needed."""

from collections.abc import Iterable
from string import Formatter
from typing import NamedTuple

import numpy as np

from stm.base.maths import Mask, Num
from stm.base.quantities import unit


def _decimals(values: np.ndarray, digits: str) -> np.ndarray | int:
    """How many decimals a format such as '.1f' or '.4g' shows of each value."""
    if digits.endswith("f"):
        return int(digits[1])
    sizes = np.where(np.isfinite(values) & (values != 0), abs(values), 1.0)
    return np.asarray(int(digits[1]) - 1 - np.floor(np.log10(sizes)))


class Notice(NamedTuple):
    """A message that applies to one beam, or to some beams of an array.

    Args:
        code: The category, such as 'range', or the name of the field at fault.
        when: True for the beams to which it applies.
        text: A format string. Each placeholder names the kind of its value, as in '{0:force}'; a bare '{0}' takes
            text. A required value is rounded up by '{0:area+}', and a permitted one down by '{0:length-}'.
        values: What the placeholders stand for, in N, mm, MPa, radians and fractions.
    """

    code: str
    when: Mask
    text: str
    values: tuple[Num | str, ...] = ()

    def rows(self, shape: tuple[int, ...]) -> np.ndarray:
        """Find the beams to which the notice applies.

        Args:
            shape: The shape of the array of beams; () for a single beam.

        Returns:
            Their indices in the flattened array.
        """
        return np.flatnonzero(np.broadcast_to(self.when, shape))

    def messages(self, shape: tuple[int, ...], rows: np.ndarray, units: str = "si") -> list[str]:
        """Format the text for each of several beams.

        Args:
            shape: The shape of the array of beams; () for a single beam.
            rows: The indices of those beams in the flattened array.
            units: 'si' or 'us'.

        Returns:
            One message for each row.
        """
        template = ""
        columns = []
        for literal, index, kind, _ in Formatter().parse(self.text):
            template += literal
            if index is None:
                continue
            column = np.broadcast_to(self.values[int(index)], shape).flat[rows]
            if kind and kind != "g":
                display_unit = unit(kind.rstrip("+-"), units)
                template += f"{{:{display_unit.digits}}}{display_unit.suffix}"
                column = column / display_unit.size
                if kind[-1] in "+-":
                    scale = 10.0 ** _decimals(column, display_unit.digits)
                    round_to_safe_side = np.ceil if kind[-1] == "+" else np.floor
                    column = round_to_safe_side(np.round(column * scale, 6)) / scale
            else:
                template += f"{{:{kind}}}"
            columns.append(column.tolist())
        return list(map(template.format, *columns)) if columns else [template] * len(rows)

    def summary(self, shape: tuple[int, ...], units: str = "si") -> str:
        """Format the notice as one line. It must apply to at least one beam.

        Args:
            shape: The shape of the array of beams; () for a single beam.
            units: 'si' or 'us'.

        Returns:
            For a single beam, its message. For an array, how many beams are affected, and the first one's message.
        """
        rows = self.rows(shape)
        message = self.messages(shape, rows[:1], units)[0]
        if not shape:
            return message
        index = ", ".join(str(i) for i in np.unravel_index(rows[0], shape))
        return f"{len(rows)} of {np.prod(shape)} beams, first at index {index}: {message}"


def by_beam(notices: Iterable[Notice], shape: tuple[int, ...], units: str = "si") -> list[tuple[str, ...]]:
    """Group the messages of several notices by beam.

    Args:
        notices: The notices, in the order in which to list their messages.
        shape: The shape of the array of beams; () for a single beam.
        units: 'si' or 'us'.

    Returns:
        The messages of each beam, in the order of the flattened array.
    """
    beam_messages: list[tuple[str, ...]] = [()] * int(np.prod(shape))
    for notice in notices:
        rows = notice.rows(shape)
        for row, message in zip(rows.tolist(), notice.messages(shape, rows, units), strict=True):
            beam_messages[row] += (message,)
    return beam_messages


def say(code: str, text: str, *values: Num | str) -> Notice:
    """Make a notice that applies unconditionally.

    Args:
        code: The notice's category.
        text: A format string, as for `Notice`. Never put the user's text here, where its braces would be interpreted.
        *values: What the placeholders stand for, including any text from the user.

    Returns:
        A notice whose `when` is True.
    """
    return Notice(code, True, text, values)
