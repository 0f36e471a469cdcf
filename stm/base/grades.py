"""Concrete given by its strength class, such as C30/37."""

import re

from stm.base.errors import InputError, quote

_CUBES = {8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
_CUBES |= {60: 75, 70: 85, 80: 95, 90: 105, 100: 115}
"""The cylinder and cube strengths of the classes in EN 206 and BS 8500, MPa."""

_CLASS = re.compile(r"(LC|[CMBK])?[ -]?([0-9]{1,3})(?: ?/ ?([0-9]{2,3}))?", re.I)


def class_strength(text: str) -> float | None:
    """A class's cylinder strength in MPa, or None if the text is no class."""
    found = _CLASS.fullmatch(text.strip())
    if not found or not (found[1] or found[3]):
        return None
    letter, strength = (found[1] or "C").upper(), int(found[2])
    if letter == "LC":
        raise InputError(f"{quote(text)} is lightweight concrete, which is not covered")
    if letter != "C":
        raise InputError(f"{quote(text)} is a cube grade: give the cylinder strength, which is about 0.8 of the cube's")
    if found[3] and _CUBES.get(strength) != int(found[3]):
        raise InputError(f"{quote(text)} is no strength class, such as C30/37: give the cylinder strength")
    return float(strength)


def class_note(text: str) -> str:
    said = f"{quote(text)} is read as a class, whose first number is the cylinder strength in MPa."
    return said if "/" in text else f"{said} In China it is a cube strength: convert that."
