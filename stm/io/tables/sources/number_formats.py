"""A workbook's numbers and dates as their formats display them."""

import datetime
import re
from functools import lru_cache

from stm.base.units import is_unit
from stm.io.tables.cells import FormattedNumber

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(general|[0#?][0#?,.]*(?:e[+-]0+)?|y+|m+|d+|h+|s+)|(.)', re.I)
_LOCAL_DATE = "mm-dd-yy"
"""The format that each country displays in its own way."""
_STRFTIME_CODES = {"yy": "%y", "yyyy": "%Y", "mm": "%m", "mmm": "%b", "mmmm": "%B"}
_STRFTIME_CODES |= {"dd": "%d", "ddd": "%a", "dddd": "%A", "hh": "%H", "ss": "%S"}


@lru_cache(maxsize=1024)
def _tokens(number_format: str) -> tuple[tuple[str, str], ...]:
    """Split the format for positive numbers into pairs of a code and a literal text. Drop padding and colours."""
    tokens = []
    for quoted, escaped, code, other in _TOKEN.findall(number_format):
        if other == ";":
            break
        tokens.append(("%", "") if other == "%" else (code.lower(), quoted + escaped + other))
    return tuple(tokens)


def _digits(value: float, code: str) -> str:
    """Format a number by a code such as '#,##0.0#'."""
    if code == "general" or "e" in code:
        return f"{value:.12g}"
    whole_code, _, decimals_code = code.partition(".")
    separator = "," if "," in whole_code else ""
    whole, _, decimals = f"{value:{separator}.{len(decimals_code)}f}".partition(".")
    decimals = decimals.rstrip("0").ljust(decimals_code.count("0"), "0")
    return whole.zfill(whole_code.count("0")) + (f".{decimals}" if decimals else "")


def number_cell(value: float, number_format: str | None) -> float:
    """Apply a cell's format to its number.

    Args:
        value: The stored number.
        number_format: The cell's format, such as '0.00%' or '0 "cm"'.

    Returns:
        A `FormattedNumber`, or the number itself if the format is general or is not understood.
    """
    if not number_format or number_format in ("General", "@"):
        return value
    tokens = _tokens(number_format)
    if ("%", "") in tokens:
        return FormattedNumber.of(value * 100, f"{value * 100:.12g} %", "%")
    codes = [code for code, _ in tokens if code]
    if len(codes) != 1:  # A fraction, for example, has several groups of digits.
        return value
    text = "".join(_digits(value, code) if code else literal for code, literal in tokens)
    literals = "".join(literal for _, literal in tokens).strip()
    return FormattedNumber.of(value, text, literals if literals != "-" and is_unit(literals) else "")


def date_cell(value: object, number_format: str | None) -> str:
    """Apply a cell's format to its date or time. This restores a name such as 1-2 that the sheet took for a date.

    Args:
        value: The stored date or time. Anything else, such as a duration, is simply converted to text.
        number_format: The cell's format, such as 'd-mmm'.

    Returns:
        The displayed text, or the ISO form if the format depends on the country or uses AM and PM.
    """
    if not isinstance(value, datetime.date | datetime.time):
        return str(value)
    tokens = _tokens(number_format or _LOCAL_DATE)
    initials = "".join(code[:1] for code, _ in tokens)
    if number_format == _LOCAL_DATE or not initials or "am/pm" in (number_format or "").lower():
        return str(value).removesuffix(" 00:00:00")
    text = ""
    position = 0
    for code, literal in tokens:
        if code:
            # The code m means minutes after hours or before seconds, and the month elsewhere.
            is_in_time = initials[position - 1 : position] == "h" or initials[position + 1 : position + 2] == "s"
            is_minute = code in ("m", "mm") and is_in_time
            part = value.strftime("%M" if is_minute else _STRFTIME_CODES.get(code.ljust(2, code[0]), ""))
            text += part.removeprefix("0") if len(code) == 1 else part
            position += 1
        text += literal
    return text
