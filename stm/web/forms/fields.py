"""How a form, its sections and its fields are described to the page."""

from collections.abc import Iterable
from typing import Literal, NotRequired, TypeAlias, TypedDict

from stm.base.fields import BARS
from stm.base.units import BARE, US_BARE

Condition: TypeAlias = str
"""Such as "tie end=hook | !steel": alternatives between bars, each of terms that must all hold.

A term is one of the facts in static/form-facts.js, or a key of the same table that has a value, or `key=value`.
"!" negates a term.
"""
TrussKind: TypeAlias = Literal["found", "drawn"]
GENERATED: TrussKind = "found"
"""The page's word for a truss that stm generates."""
DRAWN: TrussKind = "drawn"
"""A truss of nodes and elements. An outline that waits for its design counts too."""

_TEXT_KINDS = ("text", "bar", "choice", "drawn", "bars", "web")
_EXAMPLES = {"drawn": "2 x 12 mm @ 150 mm", "web": "2 x 12 mm @ 150 mm", "bars": "4 x 25 mm", "ratio": "1.5 %"}
_US_EXAMPLES = {"web": "2 #4 @ 8", "bars": "6 #8"}
_UNIT_SYMBOLS = {"mm2": "mm²", "in2": "in²", "kg/m3": "kg/m³", "fraction": ""}
_MATERIALS = {
    "steel": "Steel",
    "GFRP": "GFRP (glass)",
    "CFRP": "CFRP (carbon)",
    "AFRP": "AFRP (aramid)",
    "BFRP": "BFRP (basalt)",
    "FRP": "FRP, fibre not stated",
}


class Wording(TypedDict, total=False):
    """What is said of a field, which may depend on the other inputs."""

    label: str
    """In an engineer's words. What follows an underscore is a subscript."""
    help: str
    """A sentence for the tooltip."""
    placeholder: str
    """What is taken if the field is left empty."""
    words: dict[str, str]
    """The text of each choice, in the order of the list."""
    main: bool
    """Whether it is in sight while it is empty. The others are tucked away."""
    saved_as: str
    """The name under which it is written, if that is not its key."""


class Variant(Wording):
    """Another wording, for the inputs that meet a condition."""

    when: Condition


class Details(Wording, total=False):
    """How a field is shown, and when."""

    when: Condition
    """Where it applies. Elsewhere it is shown only if it has a value or a fault."""
    only: str
    """The only type of row that it belongs to. Its value is set aside when the row's type is changed."""
    truss: TrussKind
    """The only kind of truss that it applies to."""
    variants: list[Variant]
    """Each one whose condition holds changes the wording, in turn."""
    choice_when: dict[str, Condition]
    """The choices that are not always offered."""
    default: str
    """The choice that stands for leaving the key out."""
    required: bool
    unit: str
    """Of a bare number."""
    us_unit: str
    """The same, in a member whose `input_units` is "us"."""
    small_unit: tuple[float, str]
    """The unit that a bare number has instead, up to this size."""
    control: Literal["node", "corners", "by_combination"]
    """A list of the nodes, rows of x and y, or a value for each load combination."""
    option: bool
    """Whether it is a model's option, which a file may hold under [options]."""
    wide: bool
    """Whether it takes the form's full width."""
    follows: bool
    """Whether it is a detail of another field, and so stays behind the main fields of its row."""
    long: bool
    """Whether it takes two columns of a row."""


class FormField(Details):
    """One input of a form."""

    key: str
    meaning: str
    type: Literal["flag", "text", "quantity"]
    choices: list[str]
    """The values of a drop-down list. Without any, the value is typed."""
    hint: str
    """An example, or the unit of a bare number."""
    us_hint: str
    """The same, in a member whose `input_units` is "us"."""


class FormSection(TypedDict):
    """A titled group of inputs. Its keys are at the top of the file, unless `table`, `pairs` or `list` is set."""

    title: str
    fields: list[FormField]
    shut: NotRequired[bool]
    """Whether it starts collapsed if it is empty."""
    truss: NotRequired[TrussKind]
    """The only kind of truss that it applies to."""
    note: NotRequired[str]
    """A line of guidance."""
    sketches: NotRequired[list[str]]
    """The names of the sketches that explain its dimensions, in static/form-sketches.js."""
    sketched: NotRequired[bool]
    """Whether those are in sight from the start."""
    row: NotRequired[str]
    """What one of its rows is called, such as "bottom bar group"."""
    table: NotRequired[str]
    """The table of the file that it edits, such as [top]."""
    repeats: NotRequired[bool]
    """Whether the file may have a list of such tables instead, such as [[top]]."""
    pairs: NotRequired[str]
    """The table that it edits, where the user names the keys too."""
    list: NotRequired[str]
    """The list of tables that it edits, such as [[load]]."""


def form_field(key: str, meaning: str, kind: str, choices: Iterable[str], details: Details) -> FormField:
    """Describe one input.

    Args:
        key: Its name in a file.
        meaning: The library's description of it, which is its label unless `details` has one.
        kind: Its kind of quantity or of text, as the library names it.
        choices: The words that it may be.
        details: How it is shown, and when.

    Returns:
        The description.
    """
    unit = BARE.get(kind, "")
    us_unit = US_BARE.get(kind, "")
    field = FormField(
        key=key,
        meaning=meaning,
        label=meaning,
        type="flag" if kind == "flag" else "text" if kind in _TEXT_KINDS else "quantity",
        choices=list(BARS if kind == "bar" else choices),
        hint=f"as {_EXAMPLES[kind]}" if kind in _EXAMPLES else unit,
        us_hint=f"as {_US_EXAMPLES[kind]}" if kind in _US_EXAMPLES else us_unit,
        unit=_UNIT_SYMBOLS.get(unit, unit),
        us_unit=_UNIT_SYMBOLS.get(us_unit, us_unit),
        long=kind == "web",
    )
    if kind == "bar":
        field["words"] = _MATERIALS
    return {**field, **details}
