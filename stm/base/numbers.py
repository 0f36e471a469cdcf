"""Numbers and quantities as people type them: '1,250.5', '40,5 MPa', '12 in'."""

import re
import unicodedata
from collections.abc import Iterable

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.units import BARE, unit_size

_QUANTITY = re.compile(
    r"([+-]?)([0-9.,]*[0-9](?:[ '’_][0-9]{3}(?![0-9])(?:[.,][0-9]+)?)*[.,]?)([eE][+-]?[0-9]{1,3})? ?(.*)"
)
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_STYLES = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’_][0-9]{{3}})+)(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_PROOF = {
    mark: re.compile(rf"[{mark}](?:(?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9.,])|(?<=\b0.)[0-9]|(?<=[0-9]{{4}}.)[0-9])")
    for mark in ".,"
}


def tidy(text: str) -> str:
    """Plain digits, signs and single spaces. A raised digit stays raised, so that 10³ is never 103."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹]+|[¼-¾⅐-⅞]", lambda raised: "^" + raised[0], text)
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return " ".join(text.split())


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The marks that these numbers prove to be decimal marks, as '0,5' does and '1,250' does not."""
    return {mark for text in texts for mark, proof in _PROOF.items() if proof.search(text)}


def readings(text: str, decimal: str | None) -> tuple[tuple[float, ...], str]:
    """The number's possible values and its unit. '1,250' has two values unless `decimal` settles it."""
    found = _QUANTITY.fullmatch(tidy(text)) if len(text) <= limits.TEXT else None
    if found:
        sign, digits, exponent, unit = found.groups("")
        marks = decimal if decimal and _EITHER.fullmatch(digits) else ".,"
        values = {
            float(sign + re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".") + exponent)
            for mark in marks
            if _STYLES[mark].fullmatch(digits)
        }
        if values:
            return tuple(sorted(values)), unit
    raise InputError(f"{quote(text)} is not a number")


def one_quantity(value: object, kind: str) -> float:
    """A number, or a text with one number and perhaps its unit, in N, mm, MPa or as a fraction."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{quote(value)} is not a number")
    if isinstance(value, str):
        values, unit = readings(value, None if "," in value else ".")
        if len(values) > 1:
            raise InputError(f"{quote(value)} might be {values[0]:g} or {values[1]:g}: drop the thousands separator")
        value = values[0]
    else:
        unit = ""
    if not abs(value) < 1e30:
        raise InputError(f"{quote(value)} is not a finite number of any use")
    return value * unit_size(unit or BARE.get(kind, "-"), kind)
