"""Which key of a member a column's header names."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from stm.base import limits
from stm.base.units import fits, is_unit
from stm.codes import FACTORS, OPTIONS
from stm.io.tables.columns.headers import bar_set, name_and_unit, plain_name, read_grouped_header, read_header
from stm.io.tables.sources.grid import Heading
from stm.member import Chord, Load, Member, Support
from stm.member.cases import action_of
from stm.member.keys import FAR, Key, keys_of

FACTORED = "u"
"""The case of a load whose header, such as P_u, says that it is already factored."""
AMOUNTS = ("P", "H", "w")
"""The keys that make a load. Its other keys say where and how it acts."""


class Meaning(NamedTuple):
    """What a column gives.

    Args:
        part: "" for the member itself, or "span", "bottom", "top", "support", "load" or "combination".
        key: The key, as a member file spells it.
        number: Which of several supports, loads, bar groups or combinations is meant. It may be empty.
        case: The load case that the header names, if any.
    """

    part: str
    key: str
    number: str = ""
    case: str = ""

    @property
    def header(self) -> str:
        """The usual spelling of the column's header."""
        if self.part in ("bottom", "top"):
            return f"{self.part}{self.number}_{self.key}"
        if self.part == "support":
            side = {"1": "left_", "2": "right_"}.get(self.number, "")
            return f"{side}support" + ("" if self.key == "x" else f"_{self.key}")
        prefix = "load_" if self.part == "load" and self.key in ("plate", "width") else ""
        return f"{prefix}{self.key}{self.number}" + (f"_{self.case}" if self.case else "")


def _by_spelling(part: type[Member | Chord | Support | Load], *omitted: str) -> dict[str, Key]:
    return {key.spelling or name: key for name, key in keys_of(part).items() if name not in omitted}


_LENGTH = Key("length", "", 0, FAR)
_TEXT = Key("text", "")
_OPTIONS = {
    name: _TEXT if OPTIONS[name].choices else Key(OPTIONS[name].kind, "")
    for name in OPTIONS
    if name in (*FACTORS, "top_node", "strut_strain")
}
KEYS = {
    "": _by_spelling(Member) | _OPTIONS | {"model": _TEXT, "units": _TEXT},
    "span": dict.fromkeys(("span", "overhang", "left_overhang", "right_overhang", "d"), _LENGTH),
    "bottom": _by_spelling(Chord),
    "top": _by_spelling(Chord),
    "support": _by_spelling(Support, "node", "reaction", "y"),
    "load": _by_spelling(Load, "node", "y") | {"a": _LENGTH},
    "combination": {"combination": _TEXT, "service": _TEXT},
}
"""The kind and range of each key that a column may give, by part."""

_ALIASES = {
    Meaning("", "name"): "member membername memberid membermark memberno",
    Meaning("", "b"): "width",
    Meaning("", "model"): "code designcode",
    Meaning("", "kind"): "memberkind membertype",
    Meaning("", "length"): "totallength overalllength memberlength",
    Meaning("", "bar"): "barmaterial",
    Meaning("", "f_u"): "fyk",
    Meaning("", "cover"): "clearcover sidecover",
    Meaning("", "horizontal_bars"): "horizontalwebbars skinbars sidebars",
    Meaning("", "self_weight"): "ownweight",
    Meaning("span", "overhang"): "overhangs",
    Meaning("span", "left_overhang"): "overhangleft",
    Meaning("span", "right_overhang"): "overhangright",
    Meaning("bottom", "bars"): "bars tie tiebars mainbars",
    Meaning("bottom", "centre"): "centre center tiecenter",
    Meaning("bottom", "layers"): "layers",
    Meaning("bottom", "end"): "end anchorage",
    Meaning("support", "hold_down"): "holddown",
    Meaning("support", "x", "1"): "xleft",
    Meaning("support", "x", "2"): "xright",
}
_NAMED = {plain_name(key): Meaning(part, key) for part in ("", "span") for key in KEYS[part]}
_NAMED |= {spelling: meaning for meaning, spellings in _ALIASES.items() for spelling in spellings.split()}
_AS_FOR_A_BEAM = {name: Meaning("", name) for name in KEYS[""]} | {
    "span": Meaning("span", "span"),
    "d": Meaning("span", "d"),
    "a": Meaning("load", "a"),
    "area": Meaning("bottom", "bars"),
    "tie_centre": Meaning("bottom", "centre"),
}
"""The fields of a table of beams that mean the same for a member."""

_CHORD_KEYS = {plain_name(key): key for key in KEYS["bottom"]}
_CHORD_KEYS |= dict.fromkeys(("", "steel", "reinforcement", "rebar"), "bars")
_CHORD_KEYS |= {"center": "centre", "centroid": "centre", "ends": "end", "anchorage": "end"}
_SUPPORT_KEYS = {plain_name(key): key for key in KEYS["support"]}
_SUPPORT_KEYS |= dict.fromkeys(("plates", "platelength"), "plate") | dict.fromkeys(("position", "centre"), "x")
_SIDES = {"left": "1", "right": "2", "1": "1", "2": "2"}
_LOAD_KEYS = {key.lower(): key for key in KEYS["load"] if key != "H"} | {"udl": "w", "position": "x"}
_LOAD_PHRASES = (
    (r"^(?:point|concentrated|column) ?load\b", "P"),
    (r"^(?:uniform|distributed|line) ?load\b", "w"),
    (r"^load(?:ing)? ?plates?(?: ?length)?", "plate"),
    (r"^load ([0-9]+ )?(?=x|position|plate|width|case|from|to|applied|hangers|P\b|w\b)", r"\1"),
    (r"^([0-9]+) (\w+)", r"\2 \1"),
    (r"^P ([0-9]+ )?(x|plate|width)\b", r"\2 \1"),
    (r"^w ([0-9]+ )?to\b", r"w_to \1"),
    (r"(?-i:^([Pw]) ?(DL?|LL?|G|Q|u|Ed)\b)", r"\1 \2"),
    (r"^(pu|wu)\b", lambda match: f"{match[1][0]} u"),
)
"""Substitutions, applied in order, that give the form 'key, number, case'."""
_LOAD_NAMES = re.compile(r"(dead|live|imposed|s?dl|ll|[dl]|[gq]k?)(?: load)?", re.I)
_QUALIFIERS = re.compile(r"top|upper|compression|bottom|left|right|supports?|unfactored|service|sls|[0-9]+")


def _chord(spelling: str) -> Meaning | None:
    match = re.fullmatch(r"(bottom|bot|top)([0-9]?)(?:bar(?:s|(?!s))(?=.))?([a-z]*)([0-9]?)", spelling)
    if not match or match[3] not in _CHORD_KEYS or (match[2] and match[4]):
        return None
    return Meaning("top" if match[1] == "top" else "bottom", _CHORD_KEYS[match[3]], match[2] or match[4])


def _support(spelling: str) -> Meaning | None:
    sides = re.findall("left|right|[0-9]+", spelling)
    key, count = re.subn("supports?|bearings?", "", re.sub("left|right|[0-9]+", "", spelling))
    if len(sides) > 1 or (sides and sides[0] not in _SIDES):
        return None
    number = _SIDES[sides[0]] if sides else ""
    if not count and not (key == "plate" and sides and sides[0].isalpha()):
        return None
    if "bearing" in spelling and key in ("", "length"):
        key = "plate"
    key = _SUPPORT_KEYS.get(key or "x", "")
    return Meaning("support", key, number) if key and (number or key != "x") else None


def _combination(spelling: str) -> Meaning | None:
    state = "strength|uls|service|sls"
    pattern = rf"({state})?(?:(?:load)?comb(?:ination|o)?s?|(?<=[su]ls)|(?<=service))([0-9]{{0,2}})({state})?"
    match = re.fullmatch(pattern, spelling)
    if not match or (match[1] and match[3]):
        return None
    is_service = (match[1] or match[3]) in ("service", "sls")
    return Meaning("combination", "service" if is_service else "combination", match[2])


def _load(name: str, unit: str) -> Meaning | None:
    """Read a header such as P, P2_L, x2 or 'uniform load D'. Any word after an underscore may be a case."""
    text = " ".join(re.findall(r"[^\W\d_]+|[0-9]+|[^\w\s,.:-]", name))
    if (named := _LOAD_NAMES.fullmatch(text)) and (fits(unit, "force") or fits(unit, "line load")):
        return Meaning("load", "P" if fits(unit, "force") else "w", case=named[1])
    for pattern, replacement in _LOAD_PHRASES:
        text = re.sub(pattern, replacement, text, flags=re.I)
    symbol, *words = text.split() or [""]
    key = "H" if symbol == "H" and fits(unit, "force") else _LOAD_KEYS.get(symbol.lower(), "")
    numbers = [word for word in words if word.isdecimal()]
    cases = [word for word in words if not word.isdecimal()]
    if not key or len(numbers) > 1 or len(cases) > 1:
        return None
    case = "".join(cases)
    if case.lower() in ("u", "f", "ed", "factored"):
        case = FACTORED
    elif case and not action_of(case):
        is_key = case.lower() in (*_LOAD_KEYS, "start", "end", "test", "exp", "max")
        if is_key or not case.isalpha() or f"_{case}" not in name:
            return None
    return Meaning("load", key, "".join(numbers).lstrip("0"), case)


def _meaning(name: str, unit: str) -> Meaning | None:
    spelling = plain_name(name)
    # With a prime, d and A_s belong to the top bars. A beam's a_d and a_v are not positions by load case.
    if not re.search("['′’ʹʼ`]", name) and name not in ("a_d", "a_v"):
        is_force = fits(unit, "force") or fits(unit, "line load")
        if is_force and (load := _load(name, unit)):
            return load
        meaning = _NAMED.get(spelling) or _chord(spelling) or _support(spelling) or _combination(spelling)
        if meaning := meaning or _load(name, unit):
            return meaning
    header = read_header(name)
    return None if header.doubt or header.unit else _AS_FOR_A_BEAM.get(header.field)


@lru_cache(maxsize=4096)
def read_member_header(text: str) -> tuple[Meaning | None, str]:
    """Recognise the header of a column of members.

    Args:
        text: The header, such as "fc (ksi)" or "P2_L [kN]".

    Returns:
        Its meaning, or None if it is not recognised; and its unit, which has not yet been checked.
    """
    if len(text) > limits.TEXT:
        return None, ""
    name, unit = name_and_unit(unicodedata.normalize("NFKC", text))
    if unit and not is_unit(unit):  # The bracket may be part of the name, as in 'bars (top)' and 'P (dead, kN)'.
        remark, _, inner_unit = (part.strip() for part in unit.partition(","))
        for joined in (f"{name} {remark}", f"{remark} {name}"):
            if meaning := _meaning(joined, inner_unit):
                return meaning, inner_unit
        if (header := read_header(text)).field in ("f_v", "f_h", "E_v", "web_bar"):
            return _AS_FOR_A_BEAM[header.field], header.unit
    elif unit and re.search(r"[)\]]$", name):  # As in 'P (dead) [kN]'.
        inner_name, remark = name_and_unit(name)
        return read_member_header(f"{inner_name} ({remark}, {unit})")
    return _meaning(name, unit), unit


def read_heading(heading: Heading) -> tuple[Meaning | None, str]:
    """Recognise a heading, which may have a group above it, such as 'Bottom' over 'bars'.

    Args:
        heading: What the header rows say about one column.

    Returns:
        Its meaning, or None if it is not recognised; and the unit that its text or its group names.
    """
    name, unit = name_and_unit(heading.text)
    alone = read_member_header(f"{name} [{heading.unit}]" if heading.unit and not unit else heading.text)
    if not heading.group:
        return alone
    group, group_unit = name_and_unit(heading.group)
    bracket = unit or heading.unit or (group_unit if is_unit(group_unit) else "")
    singular = re.sub(r"(?i)(?<=load)s\b", "", group)
    for joined in (f"{singular} {name}", f"{name} {singular}", f"{name} {re.sub('(?i) load$', '', singular)}"):
        meaning, joined_unit = read_member_header(f"{joined} [{bracket}]" if bracket else joined)
        if meaning:
            return meaning, joined_unit
    meaning = alone[0]
    if meaning is None:
        return alone
    if bar_set(group) in ("v", "h", "top") and meaning.key in ("f_u", "E", "bar", "bars", "d"):
        meaning = _AS_FOR_A_BEAM.get(read_grouped_header(heading.group, heading.text).field)
    elif meaning.part in ("load", "bottom", "combination") and not meaning.case and "bot" not in name.lower():
        # The group may change what a short header means: P under 'Dead loads' is not a factored load.
        words = re.findall(r"[^\W_]+", heading.group.lower())
        is_qualified = any(_QUALIFIERS.fullmatch(word) or action_of(word) for word in words)
        meaning = None if is_qualified else meaning
    suits = meaning and fits(group_unit, KEYS[meaning.part][meaning.key].kind)
    return meaning, alone[1] or (group_unit if suits else "")
