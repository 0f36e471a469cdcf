"""Warnings and errors that hold for some beams of an array, and are worded only on demand."""

from collections.abc import Iterable
from string import Formatter
from typing import NamedTuple

import numpy as np

from stm.base.maths import Mask, Num
from stm.base.quantities import unit


class Notice(NamedTuple):
    """A message for the beams where `when` is true.

    Each placeholder of `text` names the kind of its value, as in '{0:force}'; a bare '{0}' takes text.
    A length or an area that is needed is rounded up by '{0:area+}', and one that is allowed down by '{0:length-}'.
    """

    code: str
    when: Mask
    text: str
    values: tuple[Num | str, ...] = ()

    def rows(self, shape: tuple[int, ...]) -> np.ndarray:
        """Flat indices of the beams that it concerns."""
        return np.flatnonzero(np.broadcast_to(self.when, shape))

    def messages(self, shape: tuple[int, ...], rows: np.ndarray, units: str = "si") -> list[str]:
        template, columns = "", []
        for literal, index, kind, _ in Formatter().parse(self.text):
            template += literal
            if index is None:
                continue
            picked = np.broadcast_to(self.values[int(index)], shape).flat[rows]
            if kind and kind != "g":
                shown = unit(kind.rstrip("+-"), units)
                template += f"{{:{shown.digits}}}{shown.suffix}"
                picked = picked / shown.size
                if kind[-1] in "+-":
                    scale = 10 ** int(shown.digits[1])
                    picked = (np.ceil if kind[-1] == "+" else np.floor)(np.round(picked * scale, 6)) / scale
            else:
                template += f"{{:{kind}}}"
            columns.append(picked.tolist())
        return list(map(template.format, *columns)) if columns else [template] * len(rows)

    def summary(self, shape: tuple[int, ...], units: str = "si") -> str:
        """The message for a single beam; for an array, the count and the first beam's message."""
        rows = self.rows(shape)
        message = self.messages(shape, rows[:1], units)[0]
        if not shape:
            return message
        index = ", ".join(str(i) for i in np.unravel_index(rows[0], shape))
        return f"{len(rows)} of {np.prod(shape)} beams, first at index {index}: {message}"


def by_beam(notices: Iterable[Notice], shape: tuple[int, ...], units: str = "si") -> list[tuple[str, ...]]:
    """Every beam's messages, in flat order."""
    found: list[tuple[str, ...]] = [()] * int(np.prod(shape))
    for notice in notices:
        rows = notice.rows(shape)
        for row, message in zip(rows.tolist(), notice.messages(shape, rows, units), strict=True):
            found[row] += (message,)
    return found


def say(code: str, text: str, *values: Num | str) -> Notice:
    """A notice that simply holds. Users' text goes among the values, and never into `text`."""
    return Notice(code, True, text, values)
