import re
from dataclasses import replace

import pytest
from support import BEAM, MODELS, SECTIONAL, WEBBED

import stm
from stm.output.sheets import formulas
from stm.verdict import utilisation_text


def words(html):
    return " ".join(re.sub(r"<style>.*</style>|<[^>]*>", "", html, flags=re.S).replace("\u202f", "").split())


@pytest.fixture(scope="module")
def sheet():
    beam = BEAM.replace(name="<b>x</b>", V_u=210e3)
    return stm.report([stm.solve(beam, model) for model in ("hanoon", "compatible", "stm-csa")])


def test_the_sheet_has_every_part(sheet):
    text = words(sheet)
    assert "= 2 (h − d) = 2 × (600 − 500) = 200 mm" in text
    for part in (
        "= 744.4 kN",
        "Prepared by",
        "Eq. 15",
        "Assumptions",
        "44 of 45",
        "Record on tests",
        f"stm {stm.__version__}",
    ):
        assert part in text
    assert (
        "strut at the load (governs)" in text
        and ": fail" in text
        and "The vertical web reinforcement is 0 %, under the minimum of 0.4 %" in text
    )


def test_the_sheet_is_self_contained_and_inert(sheet):
    assert "<b>x</b>" not in sheet and "&lt;b&gt;x&lt;/b&gt;" in sheet
    assert re.findall(r'(?:src|href)="(.{5})', sheet) == ["data:"] * 4
    assert "<script" not in sheet and "http:" not in sheet and "https:" not in sheet


def test_its_numbers_come_from_the_result():
    result = stm.solve(BEAM, "kara")
    assert "= 123.5 kN" in words(stm.report(replace(result, values={"V_n": 123_456.0})))


@pytest.mark.parametrize("model", MODELS)
def test_every_formula_can_be_shown(model):
    steps = [step for step in stm.solve(WEBBED, model).spec.steps if step.formula]
    assert steps and all("*" not in formulas.html(step.formula) for step in steps)


def test_every_sectional_model_has_a_sheet_in_us_units():
    text = words(stm.report([stm.solve(WEBBED, model) for model in SECTIONAL], units="us"))
    assert text.count("Nominal strength") == 31 and "(in N, mm and MPa)" in text and "kN" not in text


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("a - (b - c)", "a − (b − c)"),
        ("a / (b * c)", "a/(b c)"),
        ("a / b * c", "a/b × c"),
        ("min(min(a, b), clip(c, 1, 2))", "min(a, b, max(c, 1), 2)"),
        ("(a + b) / c * 2", "[a + b|c] × 2"),
        ("(a / b)**(1 / 3) * sin(c)**2", "(a/b)1/3 sin2&thinsp;c"),
        ("clip(a, 1, 2)", "min(max(a, 1), 2)"),
        ("a if d <= 300 else b", "a&emsp;if d ≤ 300 b&emsp;otherwise"),
    ],
)
def test_typesetting_keeps_the_meaning(formula, shown):
    fraction = r'<span class="over"><span>(.*?)</span><span>(.*?)</span></span>'
    assert words(re.sub(fraction, r"[\1|\2]", str(formulas.html(formula)))) == shown


def test_a_beams_sheet_leads_with_its_code_at_the_demand(sheet):
    text = words(sheet)
    assert text.index("fail CSA") < text.index("Checks with factored resistances, at Vu") < text.index("hanoon")
    assert text.index("Steps with factored") < text.index("Steps with nominal") < text.index("hanoon: Modified")


def test_a_failing_check_never_reads_as_1():
    assert [utilisation_text(value) for value in (0.999, 1.002, 1.02)] == ["1.00", ">1.00", "1.02"]


def test_a_report_is_of_one_beam():
    with pytest.raises(stm.InputError, match="several"):
        stm.report([stm.solve(BEAM), stm.solve(WEBBED)])


def test_the_notebook_summary():
    html = stm.solve(BEAM.replace(name="<i>"))._repr_html_()
    assert "&lt;i&gt;" in html and "744.4 kN" in html and "Unsafe for FRP" in html
    assert "744.4 kN to 1488.8 kN" in stm.solve(BEAM.replace(b=[300, 600]))._repr_html_()
