"""The bars' materials: their names, and the properties that need not be given. A beam and a member share them."""

import math
import re

from stm.base.errors import InputError, quote
from stm.base.fields import BARS
from stm.base.maths import Mask, Num, or_default, where

E_STEEL = 200_000.0
"""The modulus of steel bars unless it is given, MPa."""

_FIBRES = {"glass": "GFRP", "carbon": "CFRP", "aramid": "AFRP", "basalt": "BFRP", "steel": "steel"}
_BAR_NAMES = {bar.lower(): bar for bar in BARS} | _FIBRES | {name[0]: bar for name, bar in _FIBRES.items()}


def bar_name(field: str, text: object) -> str:
    """A bar material in its standard spelling.

    Args:
        field: What the error calls the value.
        text: The material as it was typed, such as "glass fibre bars".

    Returns:
        One of `BARS`.

    Raises:
        InputError: The material is not known.
    """
    spelling = re.sub(r"[\s_-]|fib(re|er)|(re)?bars?$", "", str(text)[:100].lower())
    material = _BAR_NAMES.get(spelling) or _BAR_NAMES.get(spelling.removesuffix("frp"))
    if material is None:
        raise InputError(f"{field} is {quote(text)}: use one of {', '.join(BARS)}.", field)
    return material


def web_property(stated: Num | None, of_tie: Num | None, same_material: Mask, steel_modulus: Mask = False) -> Num:
    """The web bars' strength or modulus: as stated, or else that of ties of the same material.

    Args:
        stated: The web bars' own value, MPa, if it is given.
        of_tie: The ties' value, MPa, if it is known.
        same_material: Whether the web bars are of the ties' material.
        steel_modulus: Whether this is the modulus of steel bars, which need not be given.

    Returns:
        The value, MPa; NaN where nothing can stand for it.
    """
    if stated is not None:
        return stated
    return where(same_material, or_default(of_tie, math.nan), where(steel_modulus, E_STEEL, math.nan))
