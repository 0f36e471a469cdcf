"""The form of a beam: one shear span."""

from stm.base.fields import FILE_FIELDS
from stm.codes import CODES, suited_code
from stm.web.forms.fields import Details, FormField, FormSection, form_field
from stm.web.forms.shared import MATERIALS, code_field, option_fields, units_field

_DETAILS = MATERIALS | {
    "name": Details(label="Name", main=True),
    "V_u": Details(label="Factored shear V_u", help="In one shear span.", placeholder="no verdict", main=True),
    "b": Details(label="Width b", main=True),
    "h": Details(label="Height h", main=True),
    "d": Details(label="Effective depth d", main=True),
    "a": Details(label="Shear span a", help="Between the centres of the plates.", main=True),
    "support_plate": Details(label="Support plate length", help="Along the span.", main=True),
    "load_plate": Details(label="Load plate length", help="Along the span.", main=True),
    "loads": Details(label="Number of point loads", help="Two equal loads, or one at mid-span.", placeholder="2"),
    "a_d": Details(label="Shear span ratio a/d", help="In place of the shear span."),
    "span": Details(label="Span L"),
    "tie_centre": Details(label="Soffit to tie centroid", help="In place of the effective depth."),
    "f_t": Details(label="Concrete tensile strength f_t"),
    "area": Details(label="Tie bars, or their area", help="Such as 4 x 25 mm, 8 #9 or 1960 mm2.", main=True),
    "rho": Details(label="Or the tie ratio ρ", help="The tie's area over b d.", main=True),
    "bar_count": Details(label="Number of tie bars", help="With their diameter, in place of the area."),
    "bar_diameter": Details(label="Tie bar diameter"),
    "rho_v": Details(label="Stirrup ratio ρ_v", help="Area over b s, in place of the stirrups as drawn."),
    "stirrup_area": Details(label="Stirrup area, all legs", help="With the spacing, in place of the ratio."),
    "spacing_v": Details(label="Stirrup spacing s_v"),
    "rho_h": Details(label="Horizontal bar ratio ρ_h", help="Area over b s, in place of the bars as drawn."),
    "spacing_h": Details(label="Horizontal bar spacing s_h"),
    "E_h": Details(label="Horizontal bar modulus", placeholder="as the ties", when="horizontal_web"),
    "V_test": Details(label="Shear at failure V_test", help="Measured, in one shear span.", main=True),
    "total_load": Details(label="Or the total load at failure", main=True),
    "series": Details(main=True),
    "laboratory": Details(label="Laboratory"),
}


def _fields(names: str) -> list[FormField]:
    """The fields with these space-separated names."""
    fields = []
    for name in names.split():
        description = FILE_FIELDS[name]
        fields.append(form_field(name, description.meaning, description.kind, (), _DETAILS.get(name, Details())))
        if description.kind == "modulus":
            fields[-1]["small_unit"] = (1000, "GPa")
    return fields


def _option_fields() -> list[FormField]:
    """A beam that names no model is solved by `hanoon` and by the code that suits its bars."""
    in_use = {"hanoon": "!model | model=hanoon"} | {code_id: f"model={code_id}" for code_id in CODES}
    in_use[suited_code("steel")] += " | !model steel"
    in_use[suited_code("FRP")] += " | !model !steel"
    return option_fields(in_use)


def beam_form() -> list[FormSection]:
    """The sections, in the order that the page shows them."""
    settings = [code_field(Details(placeholder="To suit the bars")), units_field(Details(placeholder="SI", main=True))]
    section = _fields("b h d a support_plate load_plate fc loads a_d span tie_centre f_t aggregate")
    web = "stirrups horizontal_bars web_bar f_v E_v f_h E_h bend_ratio rho_v stirrup_area spacing_v rho_h spacing_h"
    return [
        FormSection(title="Beam", fields=_fields("name") + settings + _fields("V_u")),
        FormSection(title="Section and span", fields=section, sketches=["shear_span"], sketched=True),
        FormSection(title="Tie", fields=_fields("bar f_u E area rho bar_count bar_diameter")),
        FormSection(title="Web reinforcement", fields=_fields(web), sketches=["legs"]),
        FormSection(title="Test result", fields=_fields("V_test total_load series laboratory"), shut=True),
        FormSection(title="Factors and options", fields=_option_fields(), shut=True),
    ]
