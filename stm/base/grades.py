"""Concrete given by its strength class, such as C30/37."""

import re

from stm.base.errors import InputError, quote

_CUBES = {8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67}
_CUBES |= {60: 75, 70: 85, 80: 95, 90: 105, 100: 115}
"""The cube strength for each cylinder strength, MPa, of the classes in EN 206 and BS 8500."""

_CLASS = re.compile(r"(LC|[CMBK])?[ -]?([0-9]{1,3})(?: ?/ ?([0-9]{2,3}))?", re.I)


def class_strength(text: str) -> float | None:
    """Read a concrete strength class.

    Args:
        text: A class such as 'C30/37', 'C30' or '30/37'.

    Returns:
        The cylinder strength, MPa. None if the text is not written as a class, as a bare number is not.

    Raises:
        InputError: The class is lightweight concrete or a cube grade, or its two strengths are not a standard pair.
    """
    match = _CLASS.fullmatch(text.strip())
    if not match:
        return None
    prefix, first_number, cube_strength = match.groups()
    if not (prefix or cube_strength):
        return None
    letter = (prefix or "C").upper()
    strength = int(first_number)
    if letter == "LC":
        raise InputError(f"{quote(text)} is lightweight concrete, which is not covered")
    if letter != "C":
        raise InputError(f"{quote(text)} is a cube grade: give the cylinder strength, which is about 0.8 of the cube's")
    if cube_strength and _CUBES.get(strength) != int(cube_strength):
        raise InputError(f"{quote(text)} is no strength class, such as C30/37: give the cylinder strength")
    return float(strength)


def class_note(text: str) -> str:
    """Tell the user how a strength class was read.

    Args:
        text: A class that `class_strength` accepted.

    Returns:
        The note. For a class with a single number, it adds that Chinese grades give the cube strength.
    """
    note = f"{quote(text)} is read as a class, whose first number is the cylinder strength in MPa."
    return note if "/" in text else f"{note} In China it is a cube strength: convert that."
