"""What the page's forms ask for, from the library's own descriptions of the fields."""

from collections.abc import Iterable
from typing import Any

from stm import models
from stm.base.fields import BARS, FILE_FIELDS
from stm.base.options import OPTIONS
from stm.base.units import BARE
from stm.codes import CODES
from stm.member import Chord, Element, Load, Member, Node, Support
from stm.member.keys import keys_of

Entry = dict[str, Any]

_TEXTS = ("text", "bar", "choice", "drawn", "bars", "web")
_EXAMPLES = {"drawn": "2 x 12 mm @ 150 mm", "web": "2 x 12 mm @ 150 mm", "bars": "4 x 25 mm", "ratio": "1.5 %"}


def _field(key: str, meaning: str, kind: str, choices: Iterable[str] = ()) -> Entry:
    return {
        "key": key,
        "meaning": meaning,
        "type": "flag" if kind == "flag" else "text" if kind in _TEXTS else "quantity",
        "choices": list(BARS if kind == "bar" else choices),
        "hint": f"as {_EXAMPLES[kind]}" if kind in _EXAMPLES else BARE.get(kind, ""),
    }


def _of_beam(names: str) -> list[Entry]:
    return [
        _field(name, FILE_FIELDS[name].meaning.split(", such")[0], FILE_FIELDS[name].kind) for name in names.split()
    ]


def _of_part(part: Any, names: str = "") -> list[Entry]:
    keys = keys_of(part)
    return [
        _field(keys[name].spelling or name, keys[name].meaning.split(", true")[0], keys[name].kind, keys[name].choices)
        for name in names.split() or keys
    ]


def _settings(ids: Iterable[str]) -> list[Entry]:
    return [
        _field("model", "Design code", "choice", ids),
        _field("units", "Units of the answer", "choice", ("si", "us")),
    ]


def _options(ids: Iterable[str]) -> list[Entry]:
    names = {name for model in ids for name in models.get(model).options} - {"calibration"}
    return [
        _field(name, option.meaning, "choice" if option.choices else "number", option.choices) | {"option": True}
        for name, option in OPTIONS.items()
        if name in names
    ]


def _section(title: str, fields: list[Entry], **more: Any) -> Entry:
    """`table` names a table of the file and `list` a list of them. `truss` keeps it to "found" or "drawn" trusses."""
    return {"title": title, "fields": fields, **more}


def _beam() -> list[Entry]:
    return [
        _section("Beam", _of_beam("name") + _settings(CODES) + _of_beam("V_u")),
        _section("Section and span", _of_beam("b h d a support_plate load_plate loads fc")),
        _section("Tie", _of_beam("bar area rho E f_u")),
        _section("Web bars", _of_beam("stirrups horizontal_bars")),
        _section(
            "More on the web bars", _of_beam("web_bar rho_v spacing_v f_v E_v rho_h spacing_h f_h E_h"), shut=True
        ),
        _section("More on the beam", _of_beam("a_d span series V_test f_t aggregate bend_ratio"), shut=True),
        _section("Options", _options(["hanoon", *CODES]), shut=True),
    ]


def _member() -> list[Entry]:
    outline = _field("outline", "Corners, as [[0, 0], [900, 0], [0, 600]]", "corners") | {"wide": True}
    found, drawn = {"truss": "found"}, {"truss": "drawn"}
    length = [each | found for each in _of_part(Member, "length h")]
    supports = [each | found for each in _of_part(Support, "x")] + [
        each | drawn for each in _of_part(Support, "node fixed")
    ]
    loads = [each | found for each in _of_part(Load, "x")] + [each | drawn for each in _of_part(Load, "node H")]
    uniform = [each | found for each in _of_part(Load, "w start end")]
    return [
        _section("Member", _of_part(Member, "name") + _settings(CODES)),
        _section("Section", length + _of_part(Member, "b fc cover self_weight")),
        _section("Loads", loads + _of_part(Load, "P plate case") + uniform + _of_part(Load, "width"), list="load"),
        _section("Supports", supports + _of_part(Support, "plate width reaction hold_down"), list="support"),
        _section("Combinations", [], pairs="combinations"),
        _section("Bars", _of_part(Member, "bar f_u E stirrups horizontal_bars")),
        _section("Bottom bars", _of_part(Chord), table="bottom", **found),
        _section("Top bars", _of_part(Chord), table="top", shut=True, **found),
        _section("Nodes", _of_part(Node), list="node", **drawn),
        _section("Elements", _of_part(Element), list="element", **drawn),
        _section("Outline", [outline], **drawn),
        _section("Openings", [outline], list="opening", **drawn),
        _section(
            "More on the materials", _of_part(Member, "density web_bar f_v E_v f_h bend_ratio k_surface"), shut=True
        ),
        _section("Project", _of_part(Member, "project revision"), shut=True),
        _section("Options", _options(CODES), shut=True),
    ]


def forms() -> dict[str, list[Entry]]:
    return {"beam": _beam(), "member": _member()}
