"""The keys of a file that describes a `Member`."""

from collections.abc import Mapping
from dataclasses import MISSING, fields

from stm.base.bars import Bars
from stm.base.quantities import INCH
from stm.io.files.editing import Keys, Value, plain
from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
from stm.member.keys import keys_of
from stm.member.whole import LISTS

_UNITS = {"length": "mm", "force": "N", "stress": "MPa", "modulus": "MPa", "line load": "N/mm", "density": "kg/m3"}


def _value(value: object, kind: str) -> Value:
    """Every quantity has its unit, so that it reads the same whatever the file's `input_units`."""
    if isinstance(value, Mapping):
        return {str(name): _value(amount, kind) for name, amount in value.items()}
    if isinstance(value, Bars):
        return value.text if value.text.endswith(("mm", "in")) or not value.spacing > 0 else _with_spacing(value)
    return f"{value!r} {_UNITS[kind]}" if kind in _UNITS else plain(value)


def _with_spacing(bars: Bars) -> str:
    """Web bars whose spacing was typed without its unit."""
    one_set, at, _ = bars.text.rpartition("@")
    spacing = f"{bars.spacing / INCH:g} in" if bars.text.endswith("(in)") else f"{bars.spacing:g} mm"
    return f"{one_set}@ {spacing}" if at else bars.text


def _table(part: Member | Chord | Support | Load | Node | Element | StirrupZone | Trimming) -> Keys:
    defaults = {field.name: field.default for field in fields(part)}
    return {
        key.spelling or name: _value(getattr(part, name), key.kind)
        for name, key in keys_of(part).items()
        if defaults[name] is MISSING or getattr(part, name) != defaults[name]
    }


def keys_from(member: Member) -> Keys:
    """Describe a member as its file would.

    Args:
        member: In N, mm and MPa.

    Returns:
        The keys, without those that have their default values.
    """
    settings = member.settings
    keys = {"f_y" if name == "f_u" and member.steel else name: value for name, value in _table(member).items()}
    keys |= {
        name: value for name, value in (("model", "".join(settings.models[:1])), ("units", settings.units)) if value
    }
    keys |= {name: _value(value, "length" if name == "top_node" else "") for name, value in settings.options.items()}
    outlines: list[Value] = [
        [[_value(x, "length"), _value(y, "length")] for x, y in corners]
        for corners in (member.outline or (), *member.openings)
    ]
    tables: dict[str, list[Value]] = {"opening": [{"outline": corners} for corners in outlines[1:]]}
    for face in ("bottom", "top"):
        tables[face] = [_table(group) for name, group in member.bar_groups.items() if name.startswith(face)]
    tables |= {name: [_table(part) for part in getattr(member, name + "s")] for name in LISTS}
    others: Keys = {"outline": outlines[0], **tables, "combinations": dict(member.combinations)}
    return keys | {name: value for name, value in others.items() if value}
