"""ACI 318-19's inch-pound edition. Every expected value is worked out by hand, in lb, in and psi."""

import inspect
import json
import math
import pickle
import tomllib

import pytest
from support import EXAMPLES, ROOT

import stm
from stm.codes import CODES
from stm.codes.citation import cited
from stm.web.members import SolvedMember

IN = 25.4
LB = 4.4482216152605
PSI = LB / IN**2
SIZES = {"length": IN, "area": IN**2, "stress": PSI, "force": LB, "number": 1, "ratio": 1, "angle": 1}

CODE = CODES["stm-aci318-19"].edition_for("us")
RULES = CODE.members
GIRDER = (ROOT / "tests" / "io" / "files" / "us_girder.toml").read_text().replace("stm-aashto", "stm-aci318-19")


def in_inch_pounds(rule, **arguments):
    """Call a rule, whose own units are N, mm and MPa, as if they were lb, in and psi."""
    signature = inspect.signature(rule)

    def converted(name, value):
        size = SIZES[signature.parameters[name].annotation.__metadata__[0]]
        return value if size == 1 else value * size

    value = rule(**{name: converted(name, value) for name, value in arguments.items()})
    return value / SIZES[signature.return_annotation.__metadata__[0]]


SECTION = {"fc": 4900, "b": 10, "d": 30}
STRUT = SECTION | {"reinforced": False, "theta": math.pi / 4, "phi": 0.75}
BAR = {"f_y": 60_000, "fc": 4900, "d_b": 1, "c_face": 3, "s_bar": 8, "top_cast": False, "A_tr": 0, "s_tr": 6, "n": 2}
BAR |= {"k_excess": 1, "at_support": True}
BAR_LENGTH = 3 / 40 * 60_000 / (70 * 2.5)
PUBLISHED = BAR | {"f_y": 80_000, "fc": 4000, "c_face": 1, "s_bar": 4}
HEAD = {"f_y": 60_000, "fc": 6400, "d_b": 1, "c_side": 9, "s_bar": 9}
HOOK = HEAD | {"A_tr": 0, "s_tr": 99, "A_hs": 2}
PUSHED = {"f_y": 60_000, "fc": 6400, "d_b": 1, "d_tie": 0.5, "s_tie": 6, "w": 12, "phi": 0.75}
CUT = SECTION | {"f_v": 60_000, "rho_v": 0.005, "d_b": 1.41, "surplus": 2, "phi": 0.75}
CORBEL = {"b": 10, "d": 10, "phi": 0.75}

straight, hook, head = (RULES.anchorage[end] for end in ("straight", "hook", "head"))
required_index, transverse_index = RULES.bond_stirrups
crack_spacing, side_spacing = RULES.service.steel[1:3]
corbel_shear = RULES.kinds["corbel"].rules[1].limit
pile_cap = RULES.kinds["pile_cap"]

CASES = [
    (CODE.maximum_shear, SECTION, 0.75 * 10 * 70 * 300),
    # With d = 30 the size factor is √0.5, so the strut cracks at 0.75 × 5 × 0.7071 × 70 × 300 = 55 684.7 lb.
    (CODE.interior_strut, STRUT | {"V": 55_680}, 0.75 * 0.85 * 0.75 * 4900),
    (CODE.interior_strut, STRUT | {"V": 55_690}, 0.75 * 0.85 * 0.4 * 4900),
    (pile_cap.interior_strut, STRUT | {"V": 55_680, "m": 1}, 0.75 * 0.85 * 0.6 * 4900),
    (pile_cap.interior_strut, STRUT | {"V": 55_690, "m": 1}, 0.75 * 0.85 * 0.4 * 4900),
    # With d = 8 it is 1, and the strut cracks at 21 000 lb.
    (CODE.interior_strut, STRUT | {"d": 8, "V": 20_999}, 0.75 * 0.85 * 0.75 * 4900),
    (CODE.interior_strut, STRUT | {"d": 8, "V": 21_001}, 0.75 * 0.85 * 0.4 * 4900),
    (CODE.steel.maximum_web_spacing, {"d": 59.5, "spacing": 6}, 11.9),
    (CODE.steel.maximum_web_spacing, {"d": 61, "spacing": 6}, 12),
    (RULES.strut_bars.maximum_spacing, {"spacing": 11.9}, 12),
    (CODE.steel.minimum_tie_area, SECTION | {"f_y": 60_000}, 210 * 300 / 60_000),
    (CODE.steel.minimum_tie_area, SECTION | {"f_y": 60_000, "fc": 4400}, 200 * 300 / 60_000),
    (straight, BAR, BAR_LENGTH),
    (straight, BAR | {"f_y": 60_001}, BAR_LENGTH * 1.15 * 60_001 / 60_000),
    (straight, BAR | {"f_y": 80_000}, BAR_LENGTH * 1.15 * 80 / 60),
    (straight, BAR | {"f_y": 80_001}, BAR_LENGTH * 1.3 * 80_001 / 60_000),
    (straight, BAR | {"d_b": 0.75}, BAR_LENGTH * 0.75 * 0.8),
    (straight, BAR | {"d_b": 0.751}, BAR_LENGTH * 0.751),
    (straight, BAR | {"d_b": 0.5}, 12),
    (straight, BAR | {"fc": 9801}, 1800 / 99),
    (straight, BAR | {"fc": 12_000}, 18),
    (RULES.poor_bond, {"y_below": 12}, False),
    (RULES.poor_bond, {"y_below": 12.01}, True),
    (required_index, {"f_y": 80_000, "d_b": 1, "s_bar": 5.99}, 0.5),
    (required_index, {"f_y": 80_000, "d_b": 1, "s_bar": 6}, 0),
    (required_index, {"f_y": 79_900, "d_b": 1, "s_bar": 4}, 0),
    (hook, HOOK, 60_000 / (55 * 80)),
    (hook, HOOK | {"fc": 6000}, 60_000 / (55 * 6000**0.5)),
    (hook, HOOK | {"fc": 5929}, 60_000 * (5929 / 15_000 + 0.6) / (55 * 77)),
    (hook, HOOK | {"fc": 12_000}, 60_000 / 5500),
    (hook, HOOK | {"d_b": 0.5}, 6),
    (hook, HOOK | {"f_y": 30_000}, 8),
    (hook, HOOK | {"d_b": 1.41}, 60_000 * 1.41**1.5 / 4400),
    (hook, HOOK | {"d_b": 1.415}, 60_000 * 1.415**1.5 / 4400 * 1.6 * 1.25),
    (hook, HOOK | {"d_b": 0.875, "s_bar": 5.25, "c_side": 5.25}, 60_000 * 0.875**1.5 / 4400),
    (hook, HOOK | {"d_b": 0.875, "s_bar": 5.24, "c_side": 5.25}, 60_000 * 0.875**1.5 / 4400 * 1.6),
    (RULES.hooks.needs_ties, {"c_side": 2.49, "c_c": 2.49}, True),
    (RULES.hooks.needs_ties, {"c_side": 2.5, "c_c": 2}, False),
    (RULES.hooks.needs_ties, {"c_side": 2, "c_c": 2.5}, False),
    (RULES.hooks.return_tail, {"d_b": 0.5}, 2.5),
    (RULES.hooks.return_tail, {"d_b": 0.75}, 3),
    (head, HEAD, 10),
    (head, HEAD | {"d_b": 0.5}, 6),
    (head, HEAD | {"fc": 12_000, "f_y": 80_000}, 80_000 / 7500),
    (RULES.head_conditions.maximum_size, {}, 1.41),
    # The bars need 0.0003 × 60 000 = 18 in; in weaker concrete 0.02 × 60 000 / 60 = 20 in; and never less than 8 in.
    (RULES.compression_bars, PUSHED | {"l_end": 18}, 45_000),
    (RULES.compression_bars, PUSHED | {"l_end": 17.99}, 0),
    (RULES.compression_bars, PUSHED | {"fc": 3600, "l_end": 20}, 45_000),
    (RULES.compression_bars, PUSHED | {"fc": 3600, "l_end": 19.99}, 0),
    (RULES.compression_bars, PUSHED | {"d_b": 0.375, "l_end": 8}, 45_000),
    (RULES.compression_bars, PUSHED | {"d_b": 0.375, "l_end": 7.99}, 0),
    (RULES.compression_bars, PUSHED | {"f_y": 80_000, "l_end": 30}, 45_000),
    (RULES.clear_spacing, {"d_b": 0.875, "d_g": 0}, 1),
    (RULES.clear_spacing, {"d_b": 1.128, "d_g": 0}, 1.128),
    (RULES.layer_gap, {}, 1),
    (crack_spacing.limit, {"f_s": 40_000, "c_c": 2}, 10),
    (crack_spacing.limit, {"f_s": 32_000, "c_c": 1}, 15),
    (side_spacing.limit, {"f_s": 40_000, "c_skin": 2}, 10),
    (corbel_shear, CORBEL | {"fc": 3900}, 75 * 780),
    (corbel_shear, CORBEL | {"fc": 4100}, 75 * 808),
    (corbel_shear, CORBEL | {"fc": 13_900}, 75 * 1592),
    (corbel_shear, CORBEL | {"fc": 14_100}, 75 * 1600),
    (RULES.flexure.block_ratio, {"fc": 3900}, 0.85),
    (RULES.flexure.block_ratio, {"fc": 4100}, 0.845),
    (RULES.flexure.block_ratio, {"fc": 7990}, 0.6505),
    (RULES.flexure.block_ratio, {"fc": 8100}, 0.65),
    (RULES.bends.standard_radius, {"d_b": 1}, 3),
    (RULES.bends.standard_radius, {"d_b": 1.128}, 4 * 1.128),
    (RULES.bends.standard_radius, {"d_b": 1.41}, 4 * 1.41),
    (RULES.bends.standard_radius, {"d_b": 1.693}, 5 * 1.693),
    (RULES.cut_offs.embedment, {}, 6),
    (RULES.cut_offs.shear_at_cut_off, CUT, 0.75 * 0.75 * (140 + 300) * 300),
    (RULES.cut_offs.shear_at_cut_off, CUT | {"rho_v": 0.01, "d_b": 1.415}, 0.5 * (140 + 560) * 300),
    (RULES.strut_bars.stirrup_spacing, SECTION | {"phi": 0.75, "V": 94_499}, 15),
    (RULES.strut_bars.stirrup_spacing, SECTION | {"phi": 0.75, "V": 94_501}, 7.5),
    (RULES.leg_spacing, {"d": 23.9}, 23.9),
    (RULES.leg_spacing, {"d": 25}, 24),
    (pile_cap.rules[0].limit, {}, 12),
]


@pytest.mark.parametrize(("rule", "arguments", "expected"), CASES)
def test_each_rule_has_its_inch_pound_constants(rule, arguments, expected):
    assert in_inch_pounds(rule, **arguments) == pytest.approx(float(expected), rel=1e-9)


def test_the_published_straight_bar():
    assert in_inch_pounds(straight, **PUBLISHED) == pytest.approx(72.73, abs=0.005)
    assert in_inch_pounds(required_index, f_y=80_000, d_b=1, s_bar=4) == pytest.approx(0.5)
    assert in_inch_pounds(transverse_index, A_tr=0.4, s_tr=6, n=2) == pytest.approx(1.333, abs=0.0005)
    assert in_inch_pounds(straight, **PUBLISHED | {"A_tr": 0.4}) == pytest.approx(43.64, abs=0.005)


def test_side_bars_are_needed_above_36_in():
    assert RULES.strut_bars.skin_depth == pytest.approx(36 * IN)
    assert [side_spacing.applies({"faces": 1, "s_skin": 1, "h": h * IN}) for h in (36, 36.01)] == [False, True]


def test_a_rule_keeps_its_clause_and_has_the_evidence_for_its_edition():
    assert cited(CODE.maximum_shear) == ("9.9.2.1", "two secondary sources")
    assert cited(CODE.interior_strut) == ("23.4.3, 23.4.4", "one secondary source")


@pytest.fixture
def girder(write):
    def check(old="", new="", model=None):
        assert old in GIRDER
        return stm.check(write("girder.toml", GIRDER.replace(old, new, 1)), model)

    return check


@pytest.mark.parametrize(("f_y", "tie", "stirrups"), [(59, 59, 59), (60, 60, 60), (80, 80, 60), (100, 80, 60)])
def test_ties_count_up_to_80_ksi_and_stirrups_up_to_60(girder, f_y, tie, stirrups):
    result = girder("f_y = 60", f"f_y = {f_y}")
    check = next(check for check in result.combinations[0].checks if check.name == "bottom tie")
    assert check.capacity == pytest.approx(0.75 * tie * 1000 * 16 * 1.27 * LB)
    assert result.basis.stirrup_limit.value == pytest.approx(0.75 * stirrups * 1000 * PSI)
    assert any("the design counts" in warning for warning in result.warnings) == (f_y > 80)


@pytest.mark.parametrize(("fc", "is_too_weak"), [("2.49", True), ("2.5", False), ('"2500 psi"', False)])
def test_concrete_must_reach_2500_psi(girder, fc, is_too_weak):
    reasons = girder("fc = 5", f"fc = {fc}").reasons
    assert any("Table 19.2.1.1, unconfirmed" in reason for reason in reasons) == is_too_weak


def test_a_result_can_be_pickled_with_its_edition(girder):
    result = pickle.loads(pickle.dumps(girder()))
    assert "under ACI 318-19, inch-pound" in stm.report(result)


@pytest.mark.parametrize(("key", "factor"), [('input_units = "us"', 10), ('units = "us"', 0.83 / PSI**0.5)])
def test_only_input_units_chooses_the_edition(write, run, key, factor):
    text = f"""{key}
        model = "stm-aci318-19"
        length = "200 in"
        b = "20 in"
        h = "64 in"
        fc = "4900 psi"
        bar = "steel"
        f_y = "60 ksi"
        cover = "2 in"
        self_weight = false
        bottom = {{ bars = "5 #9", centre = "4 in", end = "hook" }}
        support = [{{ x = "20 in", plate = "16 in" }}, {{ x = "180 in", plate = "16 in" }}]
        load = [{{ x = "100 in", P = "200 kip", plate = "16 in" }}]
    """
    path = write("beam.toml", text)
    record = json.loads(run("check", path, "--no-fixes", "--format", "json", status=1).output)
    checks = record["combinations"][0]["checks"]
    capacity = next(check["capacity_kip"] for check in checks if check["clause"].startswith("9.9.2.1"))
    assert capacity == pytest.approx(0.75 * factor * 70 * 20 * 60 / 1000, rel=1e-6)
    assert ("ACI 318-19, inch-pound" in run("check", path, "--no-fixes", status=1).output) == (factor == 10)


@pytest.mark.parametrize("code_id", CODES)
def test_a_member_in_si_units_keeps_the_edition_of_the_registry(code_id):
    assert CODES[code_id].edition_for(None) is CODES[code_id].edition_for("si") is CODES[code_id]


def test_aashto_divides_by_exactly_20_ksi():
    code = stm.check(EXAMPLES / "corbel_us.toml", "stm-aashto").basis.code
    assert in_inch_pounds(code.interior_strut, fc=6000, reinforced=True) == pytest.approx(0.7 * 0.55 * 6000, rel=1e-9)


def test_each_row_of_a_schedule_has_its_own_edition(write, run):
    """The girder has 1 % too little concrete strength for the inch-pound edition, and enough for the SI one."""
    header = "name,model,input_units,span,overhang,b,h,fc,bar,f_y,cover,bottom_bars,bottom_centre,bottom_end,"
    header += "support_plate,self_weight,P,a,load_plate"
    cells = "160 in,20 in,20 in,64 in,2475 psi,steel,60 ksi,2 in,5 #9,4 in,hook,16 in,no,100 kip,80 in,16 in"
    for input_units, is_too_weak in (("us", True), ("si", False)):
        path = write("schedule.csv", f"{header}\nB1,stm-aci318-19,{input_units},{cells}\n")
        assert ("19.2.1.1" in run("check", path, "--format", "json", status=1).output) == is_too_weak


def test_the_page_names_the_edition_and_works_in_psi():
    solved = SolvedMember.of(tomllib.loads(GIRDER), None)
    title = next(check.title for check in solved.result.leading.checks if check.clause == "9.9.2.1")
    answer = solved.answer({"check": title})
    assert "ACI 318-19, inch-pound" in answer["verdict"]
    assert "0.75 × 10 × √" in answer["details"] and "lb, in and psi" in answer["details"]
