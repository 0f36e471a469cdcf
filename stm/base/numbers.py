"""Numbers and quantities as people type them: '1,250.5', '40,5 MPa', '12 in'."""

import re
import unicodedata
from collections.abc import Iterable

from stm.base import limits
from stm.base.errors import InputError, quote
from stm.base.quantities import INCH
from stm.base.units import BARE, SIZES, unit_size

_QUANTITY = re.compile(
    r"([+-]?)([0-9.,]*[0-9](?:[ '’_][0-9]{3}(?![0-9])(?:[.,][0-9]+)?)*[.,]?)([eE][+-]?[0-9]{1,3})? ?(.*)"
)
_IMPERIAL = re.compile("[/⁄'′’¼-¾⅐-⅞]|f(ee|oo)?t", re.I)
_FEET_AND_INCHES = re.compile(
    r"(?:([0-9]{1,4}) ?(?:'|ft\.?|feet|foot) ?-? ?)?(?:([0-9]{1,5}(?:\.[0-9]+)?)(?![0-9/])[ -]?)?"
    r"(?:([0-9]{1,2})/(2|4|8|16|32))? ?(\"|''|in\.?|inch|inches)?",
    re.I,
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


def _inches(text: str, default: str) -> float | None:
    """Feet and inches, or inches with a fraction: 2'-6", 2 ft 6 in, 30 1/2", 30½"."""
    text = re.sub(r" ?\^(?=[0-9]⁄)", " ", tidy(text)).translate(str.maketrans("⁄′’”–", "/''\"-"))
    found = _FEET_AND_INCHES.fullmatch(text.strip())
    if not found:
        return None
    feet, whole, top, bottom, unit = found.groups()
    if not (top or (feet and whole)) or not (unit or feet or SIZES["length"].get(default.lower()) == INCH):
        return None
    inches = float(whole or 0) + (int(top) / int(bottom) if top else 0)
    if (top and int(top) >= int(bottom)) or (feet and inches >= 12):
        return None
    return 12 * int(feet or 0) + inches


def readings(text: str, decimal: str | None, default: str = "") -> tuple[tuple[float, ...], str]:
    """The number's possible values and its unit. '1,250' has two values unless `decimal` settles it.

    `default` is the unit that the caller gives a bare number. Only inches come in fractions.
    """
    if len(text) <= limits.TEXT and _IMPERIAL.search(text) and (inches := _inches(text, default)) is not None:
        return (inches,), "in"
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


def typed_unit(value: object) -> str:
    """The unit that a quantity names; empty for a bare number, or for what is no quantity."""
    try:
        return readings(value, None)[1] if isinstance(value, str) else ""
    except InputError:
        return ""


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
