"""What the page's forms ask for, from the library's own descriptions of the fields."""

from collections.abc import Iterable
from typing import Literal, NotRequired, TypeAlias, TypedDict

from stm import models
from stm.base.fields import BARS, FILE_FIELDS
from stm.base.units import BARE, US_BARE
from stm.codes import CODES, OPTIONS
from stm.member import Chord, Element, Load, Member, Node, StirrupZone, Support, Trimming
from stm.member.keys import keys_of

_TrussKind: TypeAlias = Literal["found", "drawn"]
_GENERATED: _TrussKind = "found"
"""The page's word for a truss that stm generates."""
_DRAWN: _TrussKind = "drawn"

_TEXT_KINDS = ("text", "bar", "choice", "drawn", "bars", "web")
_EXAMPLES = {"drawn": "2 x 12 mm @ 150 mm", "web": "2 x 12 mm @ 150 mm", "bars": "4 x 25 mm", "ratio": "1.5 %"}
_US_EXAMPLES = {"web": "2 #4 @ 8", "bars": "6 #8"}


class FormField(TypedDict):
    """One input of a form."""

    key: str
    meaning: str
    type: Literal["flag", "text", "quantity"]
    choices: list[str]
    """The values of a drop-down list. Without any, the value is typed."""
    hint: str
    """What an empty input shows: an example, or the unit of a bare number."""
    us_hint: str
    """The same, in a member whose `input_units` is "us"."""
    option: NotRequired[bool]
    """Whether it is a model's option, which a file may hold under [options]."""
    wide: NotRequired[bool]
    """Whether it takes the form's full width."""
    truss: NotRequired[_TrussKind]
    """The only kind of truss that it applies to."""


class FormSection(TypedDict):
    """A titled group of inputs. Its keys are at the top of the file, unless `table`, `pairs` or `list` is set."""

    title: str
    fields: list[FormField]
    shut: NotRequired[bool]
    """Whether it starts collapsed if it is empty."""
    truss: NotRequired[_TrussKind]
    """The only kind of truss that it applies to."""
    table: NotRequired[str]
    """The table of the file that it edits, such as [top]."""
    repeats: NotRequired[bool]
    """Whether the file may have a list of such tables instead, such as [[top]]."""
    pairs: NotRequired[str]
    """The table that it edits, where the user names the keys too."""
    list: NotRequired[str]
    """The list of tables that it edits, such as [[load]]."""


def _field(key: str, meaning: str, kind: str, choices: Iterable[str] = ()) -> FormField:
    field = FormField(
        key=key,
        meaning=meaning,
        type="quantity",
        choices=list(BARS if kind == "bar" else choices),
        hint=f"as {_EXAMPLES[kind]}" if kind in _EXAMPLES else BARE.get(kind, ""),
        us_hint=f"as {_US_EXAMPLES[kind]}" if kind in _US_EXAMPLES else US_BARE.get(kind, ""),
    )
    if kind == "flag":
        field["type"] = "flag"
    elif kind in _TEXT_KINDS:
        field["type"] = "text"
    return field


def _beam_fields(names: str) -> list[FormField]:
    """The fields with these space-separated names."""
    descriptions = {name: FILE_FIELDS[name] for name in names.split()}
    return [_field(name, field.meaning, field.kind) for name, field in descriptions.items()]


def _part_fields(
    part: type[Member | Chord | Element | Load | Node | StirrupZone | Support | Trimming],
    names: str = "",
    truss: _TrussKind | None = None,
) -> list[FormField]:
    """The part's fields with these space-separated names, or else all of them."""
    keys = keys_of(part)
    fields = []
    for name in names.split() or keys:
        key = keys[name]
        field = _field(key.spelling or name, key.meaning, key.kind, key.choices)
        if truss:
            field["truss"] = truss
        fields.append(field)
    return fields


def _settings_fields() -> list[FormField]:
    return [
        _field("model", "Design code", "choice", CODES),
        _field("units", "Units of the answer", "choice", ("si", "us")),
    ]


def _option_fields(model_ids: Iterable[str]) -> list[FormField]:
    names = {name for model in model_ids for name in models.get(model).options} - {"calibration"}
    fields = []
    for name, option in OPTIONS.items():
        if name in names:
            field = _field(name, option.meaning, "choice" if option.choices else option.kind, option.choices)
            field["option"] = True
            fields.append(field)
    return fields


def _beam_form() -> list[FormSection]:
    more_on_web = _beam_fields("web_bar rho_v spacing_v f_v E_v rho_h spacing_h f_h E_h")
    more_on_beam = _beam_fields("a_d span series V_test f_t aggregate bend_ratio")
    return [
        FormSection(title="Beam", fields=_beam_fields("name") + _settings_fields() + _beam_fields("V_u")),
        FormSection(title="Section and span", fields=_beam_fields("b h d a support_plate load_plate loads fc")),
        FormSection(title="Tie", fields=_beam_fields("bar area rho E f_u")),
        FormSection(title="Web bars", fields=_beam_fields("stirrups horizontal_bars")),
        FormSection(title="More on the web bars", fields=more_on_web, shut=True),
        FormSection(title="More on the beam", fields=more_on_beam, shut=True),
        FormSection(title="Options", fields=_option_fields(["hanoon", *CODES]), shut=True),
    ]


def _member_form() -> list[FormSection]:
    section = _part_fields(Member, "length h", _GENERATED) + _part_fields(Member, "b fc cover self_weight")
    loads = [
        *_part_fields(Load, "x"),
        *_part_fields(Load, "node", _DRAWN),
        *_part_fields(Load, "P plate case w start end w_to H width applied"),
        *_part_fields(Load, "hangers", _GENERATED),
        *_part_fields(Load, "y", _DRAWN),
    ]
    supports = [
        *_part_fields(Support, "x"),
        *_part_fields(Support, "node y", _DRAWN),
        *_part_fields(Support, "plate width fixed reaction hold_down indirect hangers"),
    ]
    chord = _part_fields(
        Chord, "bars centre layers end start stop left_end right_end end_strength hook_ties anchor_depth anchor_width"
    )
    outline = _field("outline", "Corners, as [[0, 0], [900, 0], [0, 600]]", "corners")
    outline["wide"] = True
    more_on_materials = _part_fields(Member, "density aggregate bar_sizes web_bar f_v E_v f_h bend_ratio k_surface")
    more_on_combinations = _part_fields(
        Member, "code_combinations live_patterns occupancy self_weight_case exposure crack_width"
    )
    return [
        FormSection(title="Member", fields=_part_fields(Member, "name kind input_units") + _settings_fields()),
        FormSection(title="Section", fields=section),
        FormSection(title="Loads", fields=loads, list="load"),
        FormSection(title="Supports", fields=supports, list="support"),
        FormSection(title="Combinations", fields=[], pairs="combinations"),
        FormSection(title="More on the combinations", fields=more_on_combinations, shut=True),
        FormSection(title="Bars", fields=_part_fields(Member, "bar f_u E stirrups horizontal_bars")),
        FormSection(title="Stirrup zones", fields=_part_fields(StirrupZone), list="stirrup_zone", shut=True),
        FormSection(title="Bottom bars", fields=chord, table="bottom", repeats=True, truss=_GENERATED),
        FormSection(title="Top bars", fields=chord, table="top", repeats=True, shut=True, truss=_GENERATED),
        FormSection(title="Nodes", fields=_part_fields(Node), list="node", truss=_DRAWN),
        FormSection(title="Elements", fields=_part_fields(Element), list="element", truss=_DRAWN),
        FormSection(title="Outline", fields=[outline], truss=_DRAWN),
        FormSection(title="Openings", fields=[outline], list="opening", truss=_DRAWN),
        FormSection(title="Trimming bars", fields=_part_fields(Trimming), list="trimming", shut=True),
        FormSection(title="More on the materials", fields=more_on_materials, shut=True),
        FormSection(title="Project", fields=_part_fields(Member, "project revision"), shut=True),
        FormSection(title="Options", fields=_option_fields(CODES), shut=True),
    ]


def forms() -> dict[str, list[FormSection]]:
    """The sections of the "beam" form and of the "member" form, in the order that the page shows them."""
    return {"beam": _beam_form(), "member": _member_form()}
