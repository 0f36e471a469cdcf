"""Six of the designs in tests/published.py, which credits them."""

import numpy as np
import pytest
from members import INCH, KIP, checks, drawn, failed, forces, one, verify
from published import (
    CAC_FORCES,
    DEEP,
    DEEP_FORCES,
    FHWA_FORCES,
    FIB,
    HAMMERHEAD_FORCES,
    cac_dapped_end,
    deep_beam,
    fhwa,
    fhwa_as_drawn,
    fib_pile_cap,
    hammerhead,
    txdot_cap,
)
from support import CODES

import stm
from stm import Chord, Load, Member, Support

ACI, CSA, EC2, AASHTO = CODES


def maximum_force(result, chord, unit=1e3):
    return max(element.force for element in result.combinations[0].elements if element.chord == chord) / unit


def reactions(result, unit=1e3):
    return [reaction.R / unit for reaction in result.combinations[0].reactions]


def test_fhwa_as_drawn():
    result = fhwa_as_drawn()
    assert forces(result, KIP) == pytest.approx(FHWA_FORCES, rel=0.001)
    assert one(result, "vertical tie").utilisation == pytest.approx(11.11 / 11.16, rel=0.001)


def test_fhwa_with_its_first_plates_fails_as_published():
    result = fhwa(plate=12, top=None)
    for name, where, kip in (
        ("bottom tie", "", 1097),
        ("bearing", "B1", 1411),
        ("strut face", "B1", 1482),
        ("bearing", "T1", 1713),
        ("back face", "T1", 856),
        ("strut face", "T1", 1138),
    ):
        assert one(result, name, where).capacity / KIP == pytest.approx(kip, rel=0.005), name
    assert not checks(result, "back face", "B1") and {"back face", "strut face"} <= failed(result)


def test_fhwa_as_finally_designed_passes():
    result = fhwa()
    assert (result.verdict, reactions(result, KIP)) == ("pass", pytest.approx([600, 600]))
    assert maximum_force(result, "bottom", KIP) == pytest.approx(1012.5)
    assert one(result, "strut face", "T1").capacity / KIP == pytest.approx(1239, rel=0.002)
    hook = one(result, "anchorage")
    assert (hook.demand / INCH, hook.capacity / INCH) == pytest.approx((0.92 * 21.6, 25.4), abs=0.05)
    (cracking,) = (check for check in result.combinations[1].checks if check.name == "service cracking")
    assert (cracking.demand / KIP, cracking.capacity / KIP) == pytest.approx((400, 455), abs=0.6)
    assert failed(fhwa(service=456)) == {"service cracking", "service bar stress", "crack control spacing"}


def test_fhwa_fixes_its_back_face_with_top_bars():
    """The rule of 5.8.2.5.1 needs (1012.5 / 0.7 - 1224) / 60 = 3.71 in²; the example asks for 4.67 in²."""
    assert [one(fhwa(top=bars), "back face", "T1").ok for bars in ("4 #8", "5 #8", "6 #8")] == [False, True, True]


def test_txdot_cap():
    result = txdot_cap()
    verify(result.to_dict()["combinations"][0])
    assert reactions(result, KIP) == pytest.approx([440.2, 620.0, 680.5, 918.5, 499.7], abs=0.35)
    assert 540 < maximum_force(result, "top", KIP) <= 550.35 and 270 < maximum_force(result, "bottom", KIP) <= 300.7
    assert forces(result, KIP)["T1T2"] == pytest.approx(180.5, abs=0.5)
    assert max(check.demand for check in checks(result, "vertical tie")) / KIP == pytest.approx(238.0, abs=0.4)


def test_astruttie_as_drawn():
    result = deep_beam()
    assert {name: forces(result)[name] for name in DEEP_FORCES} == pytest.approx(DEEP_FORCES, rel=1e-4)
    assert one(result, "vertical tie").demand / (0.75 * 400) == pytest.approx(2500)
    assert one(result, "strut face", "node A").workings[0].value == pytest.approx(444.6, abs=0.1)
    assert 200 * one(result, "back face", "node A").utilisation == pytest.approx(60.6, abs=0.1)
    assert 444.6 * one(result, "strut face", "node A").utilisation == pytest.approx(112.1, abs=0.1)
    # Published: 1220 mm, by the simplified table. By 25.4.2.4, it is 400 x 25.4² / (1.1 √24 (c_b + K_tr)),
    # with c_b = 36.6 mm and K_tr = 40 x 402 / (200 x 8).
    anchorage = one(result, "anchorage", "node A")
    assert (anchorage.demand, anchorage.capacity) == (pytest.approx(1026, abs=1), pytest.approx(424, abs=0.5))
    assert failed(result) == {"vertical tie", "anchorage"}


def test_astruttie_generated():
    supports = [Support(x=x, plate=400) for x in (200, 3800)]
    bottom = Chord(bars="8 x 25.4 mm", centre=100)
    loads = [Load(x=2000, P=1.5e6, plate=400)]
    result = stm.check(Member(**DEEP, length=4000, h=1600, bottom=bottom, supports=supports, loads=loads), ACI)
    assert reactions(result) == pytest.approx([750, 750]) and 850 < maximum_force(result, "bottom") <= 964.29
    assert failed(result) == {"anchorage"}


def test_hammerhead():
    result = hammerhead(hold_down=True)
    assert forces(result) == pytest.approx(HAMMERHEAD_FORCES, rel=0.001)
    assert reactions(result) == pytest.approx([6855.1, -1517.2], rel=0.001)
    for name, where, reserve in (
        ("tie", "A-B", 1.17),
        ("tie", "B-C", 1.58),
        ("vertical tie", "C-F", 1.11),
        ("back face", "node A", 1.65),
        ("strut face", "node A", 2.91),
        ("bearing", "node A", 5.9),
        ("bearing", "node E", 2.01),
        ("strut", "E-F", 7.91 / 0.75),  # The program takes this boundary strut at 0.75 too.
    ):
        assert 1 / one(result, name, where).utilisation == pytest.approx(reserve, rel=0.005), (name, where)
    assert one(result, "anchorage", "node A").capacity == pytest.approx(1361.4, abs=5)
    assert not any("Uplift" in reason for reason in result.reasons)
    assert "Uplift of 1517.2 kN at the support at node F" in " ".join(hammerhead(hold_down=False).reasons)


def test_dapped_end():
    result = cac_dapped_end()
    assert forces(result) == pytest.approx(CAC_FORCES, rel=0.005, abs=1)
    assert [one(result, "tie", name).demand / 340 for name in ("A-D", "C-B", "C-F")] == pytest.approx(
        [1179, 1797, 1432], rel=0.005
    )
    anchorage = one(result, "anchorage", "node C, tie C-F")
    assert anchorage.demand == pytest.approx(854, rel=0.005) and not anchorage.ok


def test_fib_pile_cap():
    result = fib_pile_cap()
    assert np.unique(np.round(list(forces(result).values()))) == pytest.approx([-2458, -1192, 1192], abs=1)
    assert 26.88 / one(result, "bearing", "T1").utilisation == pytest.approx(0.88 * 20, rel=1e-3)
    stresses = [
        check.demand / 400 / check.workings[-1].arguments["w"]
        for check in (one(result, name, "T1") for name in ("strut face", "back face"))
    ]
    assert stresses == pytest.approx([19.21, 9.95], rel=0.002) and "bearing" in failed(result)
    nodes = {"A": (0, 0), "B": (1198, 0), "C": (499, 900), "D": (699, 900)}
    elements = {"AB": {"bars": "7 x 25 mm"}} | {name: {"width": 300} for name in ("AC", "CD", "DB")}
    parts = {"supports": [Support(node=name) for name in "AB"], "loads": [Load(node=name, P=2.15e6) for name in "CD"]}
    by_hand = forces(stm.check(drawn(nodes, elements, **FIB, **parts), EC2))
    assert by_hand == pytest.approx({"AB": 1192, "AC": -2459, "CD": -1194, "DB": -2459}, rel=0.005)
