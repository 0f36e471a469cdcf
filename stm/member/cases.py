"""What the usual names of load cases mean."""

import re
from enum import StrEnum


class Action(StrEnum):
    """A kind of load. Its value is its symbol in the codes' own combinations."""

    DEAD = "D"
    SURFACING = "DW"
    LIVE = "L"
    ROOF_LIVE = "Lr"
    SNOW = "S"
    RAIN = "R"
    WIND = "W"
    EARTHQUAKE = "E"


PERMANENT = (Action.DEAD, Action.SURFACING)
REVERSIBLE = (Action.WIND, Action.EARTHQUAKE)
"""The kinds of load that may act in either direction. The others are gravity loads."""

SELF_WEIGHT = "D"
"""The case of the self-weight, unless the member's dead load goes by another name."""

_OWN_WEIGHT = ("sw", "swt", "self", "self_weight", "selfweight", "own_weight", "ownweight")
_STRUCTURE = ("d", "dl", "g", "gk", "g_k", "dc", "dead")
_NAMES = {
    Action.DEAD: (*_STRUCTURE, *_OWN_WEIGHT, "sdl", "sd", "sidl", "superdead", "super_dead", "perm", "permanent"),
    Action.SURFACING: ("dw",),
    Action.LIVE: ("l", "ll", "q", "qk", "q_k", "live", "imposed", "im"),
    Action.ROOF_LIVE: ("lr", "l_r", "roof"),
    Action.SNOW: ("s", "sl", "sk", "snow"),
    Action.RAIN: ("r", "rain"),
    Action.WIND: ("w", "wl", "wk", "ws", "wx", "wy", "wind"),
    Action.EARTHQUAKE: ("e", "eq", "el", "ex", "ey", "eh", "ev", "seismic", "earthquake"),
}
_ACTIONS = {name: action for action, names in _NAMES.items() for name in names}
IMPACT = "im"
"""The dynamic allowance, which acts together with the live load."""


def _stem(case: str) -> str:
    """The name in lower case, without the word "load" at its end."""
    return re.sub(r"(?<=.)_?loads?$", "", case.lower())


def action_of(case: str) -> Action | None:
    """Recognise a load case by its name.

    Args:
        case: Such as "DL", "Qk" or "W2".

    Returns:
        Its kind of load, or None if the name is not a usual one.
    """
    return _ACTIONS.get(re.sub(r"_?[0-9]+$", "", _stem(case)))


def may_lift(case: str) -> bool:
    """Tell whether a case's name explains an upward load.

    Args:
        case: Its name.

    Returns:
        True for wind, an earthquake, or a name such as "uplift" or "buoyancy".
    """
    return action_of(case) in REVERSIBLE or bool(re.search("wind|uplift|suction|buoyan|heave|^up$", case.lower()))


def is_own_weight(case: str) -> bool:
    """Tell whether a case is named for the self-weight alone.

    Args:
        case: Its name.

    Returns:
        True for a name such as "SW".
    """
    return case.lower() in _OWN_WEIGHT


def is_dead_load(case: str) -> bool:
    """Tell whether a case is the structure's own dead load, and not a superimposed one.

    Args:
        case: Its name.

    Returns:
        True for a name such as "D", "DL", "G", "Gk" or "DC".
    """
    return _stem(case) in (*_STRUCTURE, "g1", "gk1")
