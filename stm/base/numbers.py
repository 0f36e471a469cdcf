"""Reading numbers and quantities as people type them: '1,250.5', '40,5 MPa', '12 in'."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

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
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
"""A number such as '1,250', whose one mark may be a decimal mark or a thousands separator."""
_VALID_WITH_MARK = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} '’_][0-9]{{3}})+)(?:[{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
"""For each decimal mark, the form of a valid number that uses it."""
_PROVES_MARK = {
    mark: re.compile(rf"[{mark}](?:(?:[0-9]{{1,2}}|[0-9]{{4,}})(?![0-9.,])|(?<=\b0.)[0-9]|(?<=[0-9]{{4}}.)[0-9])")
    for mark in ".,"
}
"""For each mark, the uses of it that cannot be a thousands separator."""


def tidy(text: str) -> str:
    """Normalise the digits, signs and spaces of a text.

    Args:
        text: The text as it was typed or pasted.

    Returns:
        The text with plain digits and minus signs, single spaces and no invisible characters. A superscript or a
        fraction character gets a '^' before it, so that 10³ is never read as 103.
    """
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹]+|[¼-¾⅐-⅞]", lambda raised: "^" + raised[0], text)
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
        text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    return " ".join(text.split())


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Find which decimal mark a set of numbers uses.

    Args:
        texts: The numbers as they were typed.

    Returns:
        Those of '.' and ',' that some number proves to be a decimal mark. '0,5' is such a proof, and '1,250' is not.
    """
    return {mark for text in texts for mark, proof in _PROVES_MARK.items() if proof.search(text)}


def _inches(text: str, default: str) -> float | None:
    """The length in inches of a text such as 2'-6", 2 ft 6 in, 30 1/2" or 30½"; None for any other form."""
    text = re.sub(r" ?\^(?=[0-9]⁄)", " ", tidy(text)).translate(str.maketrans("⁄′’”–", "/''\"-"))
    match = _FEET_AND_INCHES.fullmatch(text.strip())
    if not match:
        return None
    feet, whole, numerator, denominator, unit = match.groups()
    is_compound = numerator or (feet and whole)
    is_in_inches = unit or feet or SIZES["length"].get(default.lower()) == INCH
    if not (is_compound and is_in_inches):
        return None
    fraction = int(numerator) / int(denominator) if numerator else 0
    inches = float(whole or 0) + fraction
    if fraction >= 1 or (feet and inches >= 12):
        return None
    return 12 * int(feet or 0) + inches


def readings(text: str, decimal: str | None, default: str = "") -> tuple[tuple[float, ...], str]:
    """Read a number and its unit, allowing for either decimal mark.

    Args:
        text: One number, with or without a unit.
        decimal: The decimal mark, '.' or ',', for a number that could be read both ways. None if it is not known.
        default: The unit that the caller gives to a bare number. A bare fraction is accepted only if this is inches.

    Returns:
        The possible values in ascending order, and the unit as typed, which may be empty. '1,250' has two values
        unless `decimal` settles it. Feet and inches, and inches with a fraction, are returned in 'in'.

    Raises:
        InputError: The text is not a number, or is too long.
    """
    if len(text) <= limits.TEXT and _IMPERIAL.search(text) and (inches := _inches(text, default)) is not None:
        return (inches,), "in"
    match = _QUANTITY.fullmatch(tidy(text)) if len(text) <= limits.TEXT else None
    if match:
        sign, digits, exponent, unit = match.groups("")
        marks = decimal if decimal and _AMBIGUOUS.fullmatch(digits) else ".,"
        values = {
            float(sign + re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".") + exponent)
            for mark in marks
            if _VALID_WITH_MARK[mark].fullmatch(digits)
        }
        if values:
            return tuple(sorted(values)), unit
    raise InputError(f"{quote(text)} is not a number")


def typed_unit(value: object) -> str:
    """The unit that the user typed after a number.

    Args:
        value: A cell, or the value of a file's key.

    Returns:
        The unit, which is not checked. Empty for a bare number, or for anything that is not a quantity.
    """
    try:
        return readings(value, None)[1] if isinstance(value, str) else ""
    except InputError:
        return ""


def one_quantity(value: object, kind: str, bare_units: Mapping[str, str] = BARE) -> float:
    """Read one quantity, and convert it to the internal units.

    Args:
        value: A number, or a text with one number and an optional unit.
        kind: The kind of quantity, such as 'length'.
        bare_units: The unit of a bare number, by kind. By default a bare force is in kN.

    Returns:
        The value in N, mm, MPa or as a fraction.

    Raises:
        InputError: The value is not one finite number, its comma is ambiguous, or its unit is not of this kind.
    """
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{quote(value)} is not a number")
    if isinstance(value, str):
        values, unit = readings(value, None if "," in value else ".", bare_units.get(kind, ""))
        if len(values) > 1:
            raise InputError(f"{quote(value)} might be {values[0]:g} or {values[1]:g}: drop the thousands separator")
        value = values[0]
    else:
        unit = ""
    if not abs(value) < 1e30:
        raise InputError(f"{quote(value)} is not a finite number of any use")
    return value * unit_size(unit or bare_units.get(kind, "-"), kind)
