import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stm import InputError
from stm.base import bars
from stm.base.fields import FILE_FIELDS
from stm.base.numbers import decimal_marks, readings
from stm.base.units import unit_size
from stm.io.tables.assemble import assemble
from stm.io.tables.columns.column import Column
from stm.io.tables.columns.headers import name_and_unit, read_header

UNITS = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("kind", "base", "spellings"),
    [
        ("length", "mm", {"cm": "cm", "M": "m", "in.": "inch", '"': "inch", "ft": "foot", "yards": "yard"}),
        ("area", "mm**2", {"cm²": "cm**2", "in^2": "inch**2", "sq in": "inch**2", "ft2": "foot**2", "m2": "m**2"}),
        (
            "stress",
            "MPa",
            {"GPA": "GPa", "psi": "psi", "ksi": "ksi", "N/mm²": "MPa", "kgf/cm2": "kgf/cm**2", "bar": "bar"},
        ),
        ("force", "N", {"KN": "kN", "MN": "MN", "kips": "kip", "lb": "lbf", "tf": "tf", "daN": "daN"}),
    ],
)
def test_units_agree_with_pint(kind, base, spellings):
    for our_name, pint_name in spellings.items():
        expected = UNITS.Quantity(1, pint_name).to(base).magnitude
        assert unit_size(our_name, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "decimal", "values", "unit"),
    [
        ("40", None, (40,), ""),
        ("40,5 MPa", None, (40.5,), "MPa"),
        ("1,250.5", ",", (1250.5,), ""),
        ("1.250,5", ".", (1250.5,), ""),
        ("1 250,5mm", None, (1250.5,), "mm"),
        ("200\u00a0000", None, (200_000,), ""),
        ("1'250", None, (1250,), ""),
        ("1,250,000", None, (1_250_000,), ""),
        ("0,017", None, (0.017,), ""),
        ("1,250", None, (1.25, 1250), ""),
        ("1,250", ".", (1250,), ""),
        ("1.250", ",", (1250,), ""),
        ("4.5E+04", None, (45_000,), ""),
        ("−.5%", None, (-0.5,), "%"),
    ],
)
def test_numbers_as_people_type_them(text, decimal, values, unit):
    assert readings(text, decimal) == (values, unit)


def test_what_proves_a_decimal_mark():
    assert decimal_marks(["1,250\n2.500\n1,250,000"]) == set()
    assert [decimal_marks([text]) for text in ("0,125", "1,5", "1234.567", "1.250,5")] == [{","}, {","}, {"."}, {","}]


def read(field, text):
    table = assemble([Column(field, [text], field)], None)
    for error in table.unreadable.values():
        raise InputError(error)
    return next(iter(table.numbers.values()))[0]


@pytest.mark.parametrize(
    "text",
    [
        "2*150",
        "100+200",
        "9**9**9",
        "10³",
        "1/2 m",
        "1½ m",
        "3'-16\"",
        "1,2,3",
        "300 kN",
        "12 in * 2",
        "300-400",
        "1 2",
        "0x10",
        "1e308",
        "True",
    ],
)
def test_a_quantity_is_never_an_expression(text):
    with pytest.raises(InputError, match=r"^b: "):
        read("b", text)


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("4 x 25 mm", 1963.5),
        ("4×25", 1963.5),
        ("4Ø25", 1963.5),
        ("2 x 25 mm + 2 x 20 mm", 1610.1),
        ("4 x 12,7 mm", 506.7),
        ("6 #8", 6 * 0.79 * 645.16),
        ("6-#8", 6 * 0.79 * 645.16),
        ("6 No. 8", 6 * 0.79 * 645.16),
        ("4 x 1 in", 2026.8),
        ("4-25M", 2000),
        ("3 x 510 mm²", 1530),
        ("3 in2", 1935.5),
    ],
)
def test_a_tie_as_drawn(text, area):
    assert read("area", text) == pytest.approx(area, abs=0.06)


@pytest.mark.parametrize(
    ("text", "per_mm"),
    [
        ("2 x 10 mm @ 150 mm", 157.08 / 150),
        ("2 legs 10 mm at 150", 157.08 / 150),
        ("#4 @ 8 in, 2 legs", 0.4 * 25.4 / 8),
    ],
)
def test_stirrups_as_drawn(text, per_mm):
    assert bars.web_bars(text).per_length == pytest.approx(per_mm, rel=1e-4)


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("stirrups", "10 mm @ 150 mm", "needs the number of legs"),
        ("stirrups", "2 #4 @ 8", "spacing's unit"),
        ("area", "4 #25", "no inch-pound bar"),
        ("area", "4 x 25 m", "no bar's size"),
        ("area", "#8", "count and a size"),
    ],
)
def test_unclear_bars_are_refused(field, text, words):
    with pytest.raises(InputError, match=words):
        read(field, text)


@pytest.mark.parametrize(
    ("header", "field", "unit"),
    [
        *[(header, "b", "") for header in ("bw", "b_w", " B ", "Width")],
        *[(header, "a_d", "") for header in ("a/d", "a_d", "A / D")],
        *[(header, "fc", "MPa") for header in ("f'c (MPa)", "f′c, MPa", "fc' [MPa]", "fc_MPa", "f’c/MPa")],
        ("f′c", "fc", ""),
        ("d(mm)", "d", "mm"),
        ("ρf (%)", "rho", "%"),
        ("rho%", "rho", "%"),
        ("rho_f", "rho", ""),
        ("Ef (GPa)", "E", "GPa"),
        ("ffu", "f_u", ""),
        ("fy", "f_u", ""),
        ("Vexp (kN)", "V_test", "kN"),
        ("Specimen", "name", ""),
        ("f_t", "f_t", ""),
        ("span ft", "span", "ft"),
        *[(header, "", "") for header in ("Ec", "Vexp/Vcalc", "V_n_kN", "notes", "d'", "ρ′ (%)", "A's", "b/d")],
    ],
)
def test_the_fields_usual_headers(header, field, unit):
    assert read_header(header)[:2] == (field, unit)


PIECES = [
    *"0123456789 .,-+*/^#@x×eE()[]%'\"²_",
    "mm",
    "in",
    "MPa",
    "legs",
    "no",
    "M",
    "fc",
    "rho",
    "nan",
    "inf",
    "e999",
    "degC",
    "dB",
]
TEXTS = st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join)


@given(TEXTS)
def test_any_header_is_a_field_or_an_extra(text):
    assert read_header(text).field in ("", *FILE_FIELDS)
    assert len(name_and_unit(text)[1]) <= 18 * len(text)


@pytest.mark.parametrize("field", ["b", "area", "rho", "E", "a_d", "stirrups", "V_test"])
@given(text=TEXTS | TEXTS.map("2 x 1".__add__) | TEXTS.map("12".__add__))
def test_any_quantity_is_a_number_or_a_clear_error(field, text):
    try:
        assert isinstance(read(field, text), float)
    except InputError as error:
        assert field.replace("_d", "/d") in str(error)


@given(st.floats(10, 1e5), st.sampled_from(["mm", "in", "m"]))
def test_a_written_length_reads_back(value, unit):
    text = f"{value:,.4f} {unit}"
    swapped = text.translate(str.maketrans(",.", ".,"))
    assert math.isclose(read("b", text), round(value, 4) * UNITS(unit).to("mm").magnitude)
    assert read("b", swapped) == read("b", text)


@pytest.mark.parametrize("number", [3, 4, 5, 6, 7, 8, 9, 10, 11, 14, 18])
def test_an_inch_pound_bar_has_the_area_and_diameter_of_its_definition(number):
    """Up to #8 the diameter is in eighths of an inch; the larger ones replace square bars."""
    side = {9: 1, 10: 1.125, 11: 1.25, 14: 1.5, 18: 2}.get(number)
    area = side**2 if side else math.pi * (number / 8) ** 2 / 4
    bar = bars.tie_bars(f"1 #{number}")
    assert bar.area / 25.4**2 == pytest.approx(round(area, 2))
    assert bar.diameter / 25.4 == pytest.approx(math.sqrt(4 * area / math.pi), abs=0.001)


@pytest.mark.parametrize(("size", "area"), [(10, 100), (15, 200), (20, 300), (25, 500), (30, 700), (35, 1000)])
def test_a_canadian_bar(size, area):
    bar = bars.tie_bars(f"1-{size}M")
    assert (bar.area, bar.diameter) == pytest.approx((area, math.sqrt(4 * area / math.pi)), abs=0.06)
