"""The fields that a beam and a member both have: the materials, the design code and its options."""

import re
from collections.abc import Mapping

from stm import models
from stm.base.options import Option
from stm.codes import CODES, OPTIONS, REGISTRY
from stm.web.forms.fields import Condition, Details, FormField, Variant, form_field

UNITS = {"si": "SI (mm, MPa, kN)", "us": "US (in, ksi, kip)"}
_CHARACTERISTIC = [f"model={code_id}" for code_id, entry in REGISTRY.items() if entry.is_characteristic]
_OPTION_LABELS = {
    "k": "Stress distribution factor k",
    "strain_limit": "Tie strain limit",
    "top_node": "Top node depth",
    "phi": "Strength reduction factor φ",
    "strut_strain": "Tie strain in the strut",
    "phi_c": "Concrete resistance factor φ_c",
    "phi_t": "Tie resistance factor φ_t",
    "gamma_c": "Concrete partial factor γ_c",
    "gamma_s": "Steel partial factor γ_s",
    "alpha_cc": "Long-term factor α_cc",
    "alpha_ct": "Long-term factor α_ct",
    "k_1": "CCC node factor k_1",
    "k_2": "CCT node factor k_2",
    "k_3": "CTT node factor k_3",
    "nu_prime": "Strength reduction ν'",
    "rho_mesh": "Minimum mesh ratio, each face",
    "k_tc": "Sustained-load factor k_tc",
    "fck_ref": "Reference strength f_ck,ref",
    "k_lb": "Anchorage factor k_lb",
    "k_mesh": "Minimum mesh factor",
    "k_w": "Crack width factor k_w",
}
_OPTION_DETAILS = {
    "k": Details(help="Used by the hanoon model."),
    "strain_limit": Details(
        help="Our variant of the hanoon model, for FRP ties. ACI 440 has 0.4 %.", placeholder="none, as published"
    ),
    "top_node": Details(placeholder="optimised"),
    "strut_strain": Details(words={"full": "Full", "half": "Half"}, default="full"),
    "nu_prime": Details(placeholder="1 − fck/250"),
    "fck_ref": Details(unit="MPa", us_unit="MPa"),
}
_AS_THE_TIES = "as the ties"

MATERIALS = {
    "fc": Details(
        label="Concrete strength f'c",
        help="The specified cylinder strength, or a class such as C30/37.",
        main=True,
        variants=[Variant(when=" | ".join(_CHARACTERISTIC), label="Concrete strength f_ck")],
    ),
    "bar": Details(label="Bar material", main=True, required=True),
    "f_u": Details(
        label="Tensile strength f_fu",
        main=True,
        variants=[
            Variant(when="steel", label="Yield strength f_y", saved_as="f_y"),
            Variant(when=" | ".join(f"steel {code}" for code in _CHARACTERISTIC), label="Yield strength f_yk"),
        ],
    ),
    "E": Details(
        label="Modulus E_f",
        main=True,
        variants=[
            Variant(when="steel", label="Modulus E_s", main=False, placeholder="200000"),
            Variant(when="steel us", placeholder="29008"),
        ],
    ),
    "stirrups": Details(label="Stirrups", help="Legs, bar size and spacing.", main=True),
    "horizontal_bars": Details(
        label="Horizontal web bars",
        help="Bars at one level, bar size and vertical spacing.",
        main=True,
        variants=[Variant(when="kind=corbel", label="Hoops")],
    ),
    "web_bar": Details(label="Web bar material", placeholder="As the ties", when="vertical_web | horizontal_web"),
    "f_v": Details(
        label="Stirrup strength",
        placeholder=_AS_THE_TIES,
        when="vertical_web",
        variants=[Variant(when="mixed", main=True, placeholder="")],
    ),
    "E_v": Details(
        label="Stirrup modulus",
        placeholder=_AS_THE_TIES,
        when="vertical_web | horizontal_web",
        variants=[
            Variant(when="mixed", main=True, placeholder=""),
            Variant(when="mixed steel_web", main=False, placeholder="that of steel"),
        ],
    ),
    "f_h": Details(
        label="Horizontal bar strength",
        placeholder=_AS_THE_TIES,
        when="horizontal_web",
        variants=[Variant(when="mixed", main=True, placeholder="")],
    ),
    "bend_ratio": Details(
        label="Bend radius / bar diameter",
        help="Of the FRP stirrups.",
        placeholder="3",
        when="vertical_web !steel_web | horizontal_web !steel_web",
        main=True,
    ),
}
"""By key."""


def code_field(details: Details) -> FormField:
    """Describe the choice of design code.

    Args:
        details: What differs between the forms.

    Returns:
        The field. With FRP bars, its list says which codes do not cover them.
    """
    words = {code_id: REGISTRY[code_id].short_name or code.edition for code_id, code in CODES.items()}
    with_frp = {code_id: text if CODES[code_id].frp else f"{text} (steel only)" for code_id, text in words.items()}
    variants = [Variant(when="bar !steel", words=with_frp), *details.get("variants", [])]
    return form_field(
        "model", "Design code", "choice", CODES, {**details, "main": True, "words": words, "variants": variants}
    )


def units_field(details: Details) -> FormField:
    """Describe the choice of units for the results.

    Args:
        details: What differs between the forms.

    Returns:
        The field.
    """
    return form_field("units", "Units of the results", "choice", UNITS, {**details, "words": UNITS})


def _default(option: Option) -> str:
    stated = re.search(r"Default: ([0-9]+(\.[0-9]+)?)", option.meaning)
    return stated[1] if stated else ""


def _default_variants(name: str, model_id: str, in_use: Condition) -> list[Variant]:
    """An option's default under one model, and its default for FRP bars if that differs."""
    options = REGISTRY[model_id].options if model_id in REGISTRY else OPTIONS
    if name not in options or not (default := _default(options[name])):
        return []
    variants = [Variant(when=in_use, placeholder=default)]
    if model_id in CODES and (frp := CODES[model_id].frp) and name in frp.factors:
        with_frp = " | ".join(f"{alternative} !steel" for alternative in in_use.split(" | "))
        variants.append(Variant(when=with_frp, placeholder=f"{frp.factors[name]:g}"))
    return variants


def option_fields(in_use: Mapping[str, Condition]) -> list[FormField]:
    """Describe the options of some models.

    Args:
        in_use: When each model is in use, by its id.

    Returns:
        A field for each option, which applies while a model that takes it is in use.
    """
    fields = []
    for name, option in OPTIONS.items():
        takers = {model_id: when for model_id, when in in_use.items() if name in models.get(model_id).options}
        if takers and name != "calibration":
            details = Details(
                label=_OPTION_LABELS.get(name, option.meaning),
                option=True,
                main=True,
                when=" | ".join(takers.values()),
                variants=[variant for taker in takers.items() for variant in _default_variants(name, *taker)],
            )
            details.update(_OPTION_DETAILS.get(name, Details()))
            kind = "choice" if option.choices else option.kind
            fields.append(form_field(name, option.meaning, kind, option.choices, details))
    return fields
