"""The form of a member."""

from stm.base.quantities import unit
from stm.codes import CODES
from stm.member import Member
from stm.member.description import DENSITY, EXPOSURES
from stm.truss.analysis.combinations import DEFAULT_OCCUPANCY
from stm.web.forms import member_parts as parts
from stm.web.forms.fields import DRAWN, GENERATED, Details, FormField, FormSection, Variant, form_field
from stm.web.forms.shared import MATERIALS, UNITS, code_field, option_fields, units_field

_KINDS = {"beam": "Beam", "wall": "Wall", "corbel": "Corbel", "pile_cap": "Pile cap"}
_OCCUPANCIES = {"office": "Office", "assembly": "Assembly", "storage": "Storage"}
_EXPOSURE_SCHEMES = (
    {"interior": "Interior", "exterior": "Exterior"},
    {"class_1": "Class 1", "class_2": "Class 2"},
    {exposure: exposure.upper() for exposure in EXPOSURES if exposure.startswith("x")},
)
"""Each code names its exposures in one of these ways."""


def _fields(**details: Details) -> list[FormField]:
    return parts.part_fields(Member, details)


def _general_fields() -> list[FormField]:
    input_units = Details(
        words=UNITS, default="si", main=True, help="The units of a bare number. Changing them converts nothing."
    )
    return [
        *_fields(name=Details(main=True), kind=Details(words=_KINDS, default="beam", main=True)),
        code_field(Details(required=True)),
        *_fields(input_units=input_units),
        units_field(Details(placeholder="As the input", main=True)),
        *_fields(project=Details(main=True), revision=Details()),
    ]


def _concrete_fields() -> list[FormField]:
    us_density = Variant(when="us", placeholder=f"{DENSITY / unit('density', 'us').size:.0f}")
    return _fields(
        length=Details(label="Overall length", truss=GENERATED, main=True),
        h=Details(
            label="Height h", truss=GENERATED, main=True, variants=[Variant(when="kind=pile_cap", label="Depth h")]
        ),
        b=Details(label="Width b", variants=[Variant(when="kind=wall", label="Thickness b")]),
        fc=MATERIALS["fc"],
        cover=Details(help="To the outermost bars."),
        self_weight=Details(),
        density=Details(placeholder=f"{DENSITY:g}", when="self_weight", variants=[us_density]),
        self_weight_case=Details(label="Self-weight load case", placeholder="the dead load's", when="self_weight"),
        aggregate=Details(help="For the clear spacing of the bars."),
    )


def _reinforcement_fields() -> list[FormField]:
    names = ("bar", "f_u", "E", "stirrups", "horizontal_bars", "web_bar", "f_v", "E_v", "f_h", "bend_ratio")
    details = {name: MATERIALS[name] for name in names}
    steel_only = dict.fromkeys(("GFRP", "CFRP", "AFRP", "BFRP", "FRP"), "!kind=corbel !kind=pile_cap")
    for name in ("bar", "web_bar"):
        details[name] = details[name] | Details(choice_when=steel_only)
    return _fields(
        **details,
        k_surface=Details(
            help="On the bond of FRP bars: 1 if sand-coated, and up to 1.8.",
            placeholder="1",
            when="!steel | !steel_web",
            main=True,
        ),
        bar_sizes=Details(
            words={"metric": "Diameter in mm", "jis": "JIS or KS"},
            help="What a size such as D10 means.",
            placeholder="Not stated",
        ),
    )


def _exposure() -> Details:
    """Only a code whose rules depend on the exposure asks for it, and offers only its own names."""
    variants = []
    for code_id, code in CODES.items():
        if default := code.members.service.default_exposure:
            words = next(scheme for scheme in _EXPOSURE_SCHEMES if default in scheme)
            variants.append(Variant(when=f"model={code_id}", placeholder=f"{words[default]} (default)"))
            variants[-1]["words"] = words
    return Details(
        help="For crack control.",
        words={exposure: text for scheme in _EXPOSURE_SCHEMES for exposure, text in scheme.items()},
        when=" | ".join(f"service {variant['when']}" for variant in variants),
        variants=variants,
        main=True,
    )


def _combination_fields() -> list[FormField]:
    rules = {f"model={code_id}": code.members.combinations for code_id, code in CODES.items()}
    with_patterns = [code for code, rule in rules.items() if rule.patterns]
    return _fields(
        code_combinations=Details(label="Add the code's own load combinations", main=True, long=True),
        live_patterns=Details(
            label="Pattern the live load",
            when=" | ".join(
                f"{code} {source}" for code in with_patterns for source in ("combinations", "code_combinations")
            ),
            main=True,
        ),
        occupancy=Details(
            help="It sets the factors on a live load that accompanies another.",
            words=_OCCUPANCIES,
            placeholder=f"{_OCCUPANCIES[DEFAULT_OCCUPANCY]} (default)",
            when=" | ".join(f"{code} code_combinations" for code, rule in rules.items() if rule.occupancies),
            main=True,
        ),
        exposure=_exposure(),
        crack_width=Details(help="Under the sustained load.", placeholder="by the code", when="service"),
    )


def _option_fields() -> list[FormField]:
    fields = option_fields({code_id: f"model={code_id}" for code_id in CODES})
    for field in fields:
        if field["key"] == "top_node":
            field["truss"] = GENERATED
    return fields


def _bars_along(face: str) -> FormSection:
    return FormSection(
        title=f"{face.capitalize()} bars",
        fields=parts.chord_fields(),
        table=face,
        repeats=True,
        row=f"{face} bar group",
        shut=face == "top",
        truss=GENERATED,
        sketches=["bar_group", "anchor_plate"],
    )


def member_form() -> list[FormSection]:
    """The sections, in the order that the page shows them."""
    corners = [form_field("outline", "Corners", "corners", (), Details(control="corners", wide=True, main=True))]
    plates = ["position", "plate"]
    return [
        FormSection(title="Member", fields=_general_fields()),
        FormSection(title="Concrete", fields=_concrete_fields(), sketches=["legs"]),
        FormSection(title="Outline", fields=corners, truss=DRAWN, sketches=["corners"]),
        FormSection(title="Openings", fields=corners, list="opening", truss=DRAWN, shut=True, sketches=["corners"]),
        FormSection(title="Supports", fields=parts.support_fields(), list="support", sketches=plates),
        FormSection(title="Loads", fields=parts.load_fields(), list="load", sketches=[*plates, "line_load"]),
        FormSection(
            title="Load combinations",
            fields=[],
            pairs="combinations",
            note="With no combinations, the loads count as already factored. "
            "For crack control, start a name with “service”.",
        ),
        FormSection(title="Code combinations and crack control", fields=_combination_fields()),
        FormSection(title="Reinforcement", fields=_reinforcement_fields(), sketches=["legs"]),
        _bars_along("bottom"),
        _bars_along("top"),
        FormSection(title="Nodes", fields=parts.node_fields(), list="node", truss=DRAWN),
        FormSection(
            title="Struts and ties",
            fields=parts.element_fields(),
            list="element",
            truss=DRAWN,
            sketches=["strut_and_tie", "anchor_plate"],
        ),
        FormSection(
            title="Stirrup zones", fields=parts.zone_fields(), list="stirrup_zone", row="stirrup zone", shut=True
        ),
        FormSection(
            title="Trimming bars",
            fields=parts.trimming_fields(),
            list="trimming",
            row="trimming bar group",
            note="They are drawn and scheduled, but the check gives them no credit.",
            shut=True,
        ),
        FormSection(title="Factors and options", fields=_option_fields(), shut=True),
    ]
