"""Seven designs of tests/published.py that have bars, loads and kinds of their own."""

import pytest
from members import INCH, KIP, checks, failed, forces, one
from published import (
    CROSS_BEAM_FORCES,
    DAPPED_END_FORCES,
    DOUBLE_CORBEL_FORCES,
    SP208_1A_FORCES,
    SP208_1B_FORCES,
    SP208_CORBEL_FORCES,
    US,
    dapped_end,
    double_corbel,
    sp208_1a,
    sp208_1b,
    sp208_corbel,
    sp208_cross_beam,
    wall_with_a_large_opening,
)
from support import CODES

import stm
from stm import Chord, Load, Member, Support

ACI, CSA, EC2, AASHTO = CODES


def test_sp208_example_1a_by_uribe_and_alcocer_fails_only_on_the_newer_hook_rule():
    result = sp208_1a()
    assert {name: forces(result, KIP)[name] for name in SP208_1A_FORCES} == pytest.approx(SP208_1A_FORCES, rel=0.005)
    assert one(result, "vertical tie").utilisation == pytest.approx(4.756 / 4.96, rel=0.005)
    hook = one(result, "anchorage", "node A")
    assert (hook.clause, failed(result)) == ("25.4.3.1", {"anchorage"})
    assert hook.capacity / INCH == pytest.approx(17.4, abs=0.05)


def test_sp208_example_1b_by_tjhin_and_kuchma_fails_on_the_newer_web_and_hook_rules():
    member = Member(
        **US | {"b": 20 * INCH, "h": 80 * INCH, "length": 272 * INCH, "bar": "steel", "self_weight": False},
        stirrups="2 #5 @ 12 in",
        horizontal_bars="2 #4 @ 12 in",
        bottom=[Chord(bars="5 #9", centre=centre * INCH, end="hook") for centre in (2.75, 7.25)],
        supports=[Support(x=x * INCH, plate=18 * INCH) for x in (16, 256)],
        loads=[Load(x=x * INCH, P=360 * KIP, plate=18 * INCH) for x in (96, 176)],
    )
    result = stm.check(member, ACI, top_node=8 * INCH)
    assert max(forces(result, KIP).values()) == pytest.approx(406, rel=0.005)
    assert one(result, "grid", "horizontal").utilisation == pytest.approx(1.50, rel=0.001)
    result = sp208_1b()
    assert forces(result, KIP) == pytest.approx(SP208_1B_FORCES, rel=0.005)
    assert failed(result) == {"grid", "strut", "anchorage"}
    assert one(result, "strut").utilisation == pytest.approx(1.48, abs=0.005)


def test_sp208_example_3_1_passes_as_a_corbel():
    result = stm.check(sp208_corbel(pinned="a"), ACI)
    assert forces(result, KIP) == pytest.approx(SP208_CORBEL_FORCES, rel=0.005)
    # The book's truss ends at A and D. Below them, the column's shear is best taken out at the strut's foot.
    assert [check.nodes[0].id for check in result.combinations[0].checks if not check.ok] == ["d"]
    result = stm.check(sp208_corbel(), ACI)
    assert result.reasons == []
    assert one(result, "minimum steel").demand / INCH**2 == pytest.approx(0.77, abs=0.005)
    assert {"grid", "minimum steel"} <= failed(stm.check(sp208_corbel(kind="beam"), ACI))


def test_sp208_example_5_by_dewobroto_and_reineck_fails_on_the_cap_on_its_hangers():
    result = sp208_cross_beam()
    assert {name: forces(result)[name] for name in CROSS_BEAM_FORCES} == pytest.approx(CROSS_BEAM_FORCES, rel=0.005)
    assert one(result, "strut", "A-C, end A").capacity / 1e3 == pytest.approx(614, rel=0.005)
    assert one(result, "bearing").capacity / 1e3 == pytest.approx(645, rel=0.005)
    assert one(result, "vertical tie").utilisation == pytest.approx(1.12, abs=0.005)
    assert failed(result) == {"vertical tie", "anchorage", "grid", "grid spacing"}


def test_the_dapped_end_fails_on_its_tie_and_its_anchorage_and_nowhere_else():
    result = dapped_end()
    assert forces(result) == pytest.approx(DAPPED_END_FORCES, rel=0.005)
    assert one(result, "vertical tie", "C-H").utilisation == pytest.approx(1 / 0.86, rel=0.005)
    assert one(result, "anchorage", "node A").capacity == pytest.approx(339, abs=0.5)
    short = {check.nodes[0].id for check in checks(result, "anchorage") if not check.ok}
    # At C, which is no support, the excess steel of 2027 mm² for 1230 shortens the length that is needed.
    assert (failed(result), short) == ({"vertical tie", "anchorage"}, {"A", "D"})


def test_the_double_corbel_passes():
    result = stm.check(double_corbel(), CSA)
    assert forces(result) == pytest.approx(DOUBLE_CORBEL_FORCES, rel=0.005)
    assert result.reasons == []
    assert one(result, "strut", "C-c").capacity / 1e3 == pytest.approx(240, rel=0.005)
    assert failed(stm.check(double_corbel(horizontal_bars=None), CSA)) == {"corbel hoops"}


def test_a_prescribed_force_shares_the_load_equally_between_two_trusses():
    result = wall_with_a_large_opening(661e3)
    by_statics = dict.fromkeys(("KF", "GI", "HI", "KM", "LM"), 536) | dict.fromkeys(("FB", "IN", "MJ"), 1071)
    by_statics |= dict.fromkeys(("GE", "HJ", "LN"), -536) | dict.fromkeys(("GH", "IJ", "KL", "MN"), -758)
    by_statics |= {"EF": 661, "AG": -1071, "CD": -1071, "EC": -472, "FC": -472, "JC": -394, "NC": -394, "JN": -1030}
    assert forces(result) == pytest.approx(by_statics | {"DB": -2206}, rel=0.005)
    assert "tie" not in failed(result)
    assert one(result, "strut", "D-B").utilisation > 1
    assert one(wall_with_a_large_opening(None), "tie", "E-F").utilisation == pytest.approx(1.27, abs=0.01)
