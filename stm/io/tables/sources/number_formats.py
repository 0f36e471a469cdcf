"""A workbook's numbers and dates as their formats show them."""

import datetime
import re
from functools import lru_cache
from typing import Any

from stm.base.units import is_unit
from stm.io.tables.cells import Shown

_TOKEN = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(general|[0#?][0#?,.]*(?:e[+-]0+)?|y+|m+|d+|h+|s+)|(.)', re.I)
_LOCAL_DATE = "mm-dd-yy"
"""The format that each country shows in its own way."""


@lru_cache(maxsize=1024)
def _tokens(form: str) -> tuple[tuple[str, str], ...]:
    """The format of a positive number, as pairs of a code and a literal text. Padding and colours are dropped."""
    found = []
    for quoted, escaped, code, other in _TOKEN.findall(form):
        if other == ";":
            break
        found.append(("%", "") if other == "%" else (code.lower(), quoted + escaped + other))
    return tuple(found)


def _digits(value: float, code: str) -> str:
    if code == "general" or "e" in code:
        return f"{value:.12g}"
    whole, _, decimals = code.partition(".")
    before, _, after = f"{value:{',' if ',' in whole else ''}.{len(decimals)}f}".partition(".")
    after = after.rstrip("0").ljust(decimals.count("0"), "0")
    return before.zfill(whole.count("0")) + (f".{after}" if after else "")


def number_cell(value: float, form: str | None) -> Any:
    if not form or form in ("General", "@"):
        return value
    tokens = _tokens(form)
    codes = [code for code, _ in tokens if code and code != "%"]
    if ("%", "") in tokens:
        return Shown.of(value * 100, f"{value * 100:.12g} %", "%")
    if len(codes) != 1:  # A fraction, say.
        return value
    text = "".join(_digits(value, code) if code else literal for code, literal in tokens)
    literal = "".join(literal for _, literal in tokens).strip()
    return Shown.of(value, text, literal if literal != "-" and is_unit(literal) else "")


def date_cell(value: Any, form: str | None) -> str:
    """A name such as 1-2 that the sheet took for a date comes back as it was typed."""
    if not isinstance(value, datetime.date | datetime.time):
        return str(value)
    tokens = _tokens(form or _LOCAL_DATE)
    codes = "".join(code[:1] for code, _ in tokens)
    if form == _LOCAL_DATE or not codes or "am/pm" in (form or "").lower():
        return str(value).removesuffix(" 00:00:00")
    spellings = {"yy": "%y", "yyyy": "%Y", "mm": "%m", "mmm": "%b", "mmmm": "%B", "dd": "%d", "ddd": "%a", "dddd": "%A"}
    spellings |= {"hh": "%H", "ss": "%S"}
    text, place = "", 0
    for code, literal in tokens:
        is_minute = code in ("m", "mm") and (codes[place - 1 : place] == "h" or codes[place + 1 : place + 2] == "s")
        part = value.strftime("%M" if is_minute else spellings.get(code.ljust(2, code[:1] or " "), ""))
        text += (part.removeprefix("0") if len(code) == 1 else part) + literal
        place += bool(code)
    return text
