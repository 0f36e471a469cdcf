"""Six published designs. No original was opened: reaction comes from the transcription that is named."""

import numpy as np
import pytest
from members import INCH, KIP, KSI, STEEL, cap, checks, drawn, failed, forces, one, verify
from support import CODES

import stm
from stm import Chord, Load, Member, Support

ACI, CSA, EC2, AASHTO = CODES


def maximum_force(result, chord, unit=1e3):
    return max(element.force for element in result.combinations[0].elements if element.chord == chord) / unit


def reactions(result, unit=1e3):
    return [reaction.R / unit for reaction in result.combinations[0].reactions]


# 1. FHWA-NHI-17-071, Design Example 1, as transcribed in rohreng/anderson-rohr-calcs.
FHWA = STEEL | {"b": 48 * INCH, "fc": 5 * KSI, "f_u": 60 * KSI, "cover": 2 * INCH}
FHWA |= {"stirrups": "4 #5 @ 6 in", "horizontal_bars": "4 #6 @ 12 in"}


def fhwa(plate=14, top="6 #8", service=400):
    loads = [
        Load(x=x * INCH, P=P * KIP, plate=plate * INCH, case=case)
        for x in (120, 228)
        for case, P in (("U", 600 - service), ("S", service))
    ]
    member = Member(
        **FHWA,
        length=348 * INCH,
        h=72 * INCH,
        bottom=Chord(bars="16 #10", centre=5 * INCH, layers=2, end="hook"),
        top=top and Chord(bars=top, centre=3 * INCH),
        supports=[Support(x=x * INCH, plate=plate * INCH) for x in (12, 336)],
        loads=loads,
        combinations={"strength": "U + S", "service": "S"},
    )
    return stm.check(member, AASHTO, top_node=6 * INCH)


def test_fhwa_as_drawn():
    nodes = {"A": (0, 0), "B": (54, 0), "C": (324, 0), "D": (54, 64), "E": (108, 64), "F": (216, 64)}
    elements = {name: {"bars": "16 #10"} for name in ("AB", "BC")} | {"BD": {"bars": "36 #5", "end": "stirrup"}}
    elements |= {name: {"width": 12 * INCH} for name in ("AD", "BE", "CF", "DE", "EF")}
    parts = {
        "supports": [Support(node=name) for name in "AC"],
        "loads": [Load(node=name, P=600 * KIP) for name in "EF"],
    }
    result = stm.check(drawn(nodes, elements, INCH, **FHWA, **parts), AASHTO)
    published = {"AB": 506, "BC": 1013, "BD": 600, "AD": -785, "BE": -785, "CF": -1177, "DE": -506, "EF": -1013}
    assert forces(result, KIP) == pytest.approx(published, rel=0.001)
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


# 2. TxDOT 5-5253-01-1, chapter 4.
def test_txdot_cap():
    result = stm.check(cap(), AASHTO)
    verify(result.to_dict()["combinations"][0])
    assert reactions(result, KIP) == pytest.approx([440.2, 620.0, 680.5, 918.5, 499.7], abs=0.35)
    assert 540 < maximum_force(result, "top", KIP) <= 550.35 and 270 < maximum_force(result, "bottom", KIP) <= 300.7
    assert forces(result, KIP)["T1T2"] == pytest.approx(180.5, abs=0.5)
    assert max(check.demand for check in checks(result, "vertical tie")) / KIP == pytest.approx(238.0, abs=0.4)


# 3. AStrutTie's simple deep beam, as transcribed in MAW2021/stm-lab.
DEEP = STEEL | {
    "b": 650,
    "fc": 24,
    "f_u": 400,
    "stirrups": "2 x 16 mm @ 200 mm",
    "horizontal_bars": "2 x 16 mm @ 200 mm",
}


def test_astruttie_as_drawn():
    nodes = {"A": (200, 100), "B": (1100, 100), "C": (2900, 100), "D": (3800, 100)}
    nodes |= {"E": (1100, 1500), "F": (2000, 1500), "G": (2900, 1500)}
    elements = {name: {"bars": "8 x 25.4 mm"} for name in ("AB", "BC", "CD")}
    elements |= {name: {"bars": "1 x 1719 mm2", "end": "stirrup"} for name in ("BE", "CG")}
    elements |= {name: {"width": 450} for name in ("AE", "BF", "CF", "DG")} | {
        name: {"width": 200} for name in ("EF", "FG")
    }
    parts = {
        "supports": [Support(node=name, plate=400) for name in "AD"],
        "loads": [Load(node="F", P=1.5e6, plate=400)],
    }
    result = stm.check(
        drawn(nodes, elements, **DEEP, **parts, outline=[(0, 0), (4000, 0), (4000, 1600), (0, 1600)]), ACI
    )
    published = {"AB": 482.14, "BC": 964.29, "EF": -482.14, "AE": -891.61, "BF": -891.61, "BE": 750}
    assert {name: forces(result)[name] for name in published} == pytest.approx(published, rel=1e-4)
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


# 4. ACI SP-273, Example 1, with AStrutTie's results, as transcribed in MAW2021/stm-lab.
def hammerhead(hold_down):
    nodes = {name: (x, 1739.9) for name, x in zip("ABCD", (762, 4419.6, 5689.6, 8077.2), strict=True)}
    nodes |= {"E": (3276.6, 114.3), "F": (5689.6, 114.3)}
    elements = {name: {"bars": "18 x 1006.45 mm2", "end": "hook"} for name in ("AB", "BC", "CD")}
    elements["CF"] = {"bars": "7 x 1006.45 mm2", "end": "stirrup"}
    widths = {"AE": 440.2, "BE": 505.5, "CE": 398.0, "DF": 303.3, "EF": 228.6}
    member = drawn(
        nodes,
        elements | {name: {"width": width} for name, width in widths.items()},
        **{"b": 1371.6, "fc": 34.474, "f_u": 413.685, "stirrups": "4 #6 @ 10 in", "horizontal_bars": "4 #6 @ 10 in"},
        outline=[(0, 685.8), (3048, 0), (5791.2, 0), (8839.2, 685.8), (8839.2, 1905), (0, 1905)],
        supports=[Support(node="E", plate=457.2, fixed="xy"), Support(node="F", plate=203.2, hold_down=hold_down)],
        loads=[Load(node=name, P=P * 1e3, plate=762) for name, P in (("A", 3113.8), ("B", 1779.3), ("D", 444.8))],
    )
    return stm.check(member, ACI)


def test_hammerhead():
    result = hammerhead(hold_down=True)
    published = {"AB": 4816.5, "BC": 3565.7, "CD": 653.4, "CF": 1962.1, "AE": -5735.5, "BE": -2175.2, "CE": -3511.4}
    assert forces(result) == pytest.approx(published | {"DF": -790.4, "EF": -653.4}, rel=0.001)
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


# 5. CAC Concrete Design Handbook, 4th edition, Example 4.10, as transcribed in acheruel/QuickerStrut-Tie.
def test_dapped_end():
    nodes = {"A": (0, 325), "D": (461, 325)}
    for top, bottom, x in zip("BEGIKM", "CFHJLN", (250, 710, 1370, 2030, 2690, 3150), strict=True):
        nodes |= {top: (x, 637), bottom: (x, 60)}
    published = {"AB": -513, "DB": -328, "AD": 401, "CB": 611, "CD": -781, "DE": -434, "BE": -137, "CF": 487, "EF": 268}
    published |= {
        "EG": -407,
        "FG": -407,
        "FH": 794,
        "GH": 184,
        "GI": -713,
        "HI": -280,
        "HJ": 1004,
        "IJ": 100,
        "IK": -924,
    }
    published |= {"JK": -152, "JL": 1118, "KL": 29, "KM": -1038, "LM": -37, "LN": 1141}
    elements = {name: {"bars": "4-30M"} if force > 0 else {"width": 120} for name, force in published.items()}
    loads = [Load(node=name, P=P * 1e3) for name, P in zip("BEGIKM", (61, 71, 84, 84, 71, 29), strict=True)]
    member = drawn(
        nodes,
        elements,
        **{"b": 400, "fc": 40, "f_u": 400},
        outline=[(-150, 300), (150, 300), (150, 0), (3200, 0), (3200, 700), (-150, 700)],
        supports=[Support(node="A"), Support(node="M", fixed="x"), Support(node="N", fixed="x")],
        loads=[*loads, Load(node="A", H=-8e4)],
    )
    result = stm.check(member, CSA, phi_c=0.7)
    assert forces(result) == pytest.approx(published, rel=0.005, abs=1)
    assert [one(result, "tie", name).demand / 340 for name in ("A-D", "C-B", "C-F")] == pytest.approx(
        [1179, 1797, 1432], rel=0.005
    )
    anchorage = one(result, "anchorage", "node C, tie C-F")
    assert anchorage.demand == pytest.approx(854, rel=0.005) and not anchorage.ok


# 6. fib Bulletin 61, example 1-3, as transcribed in acheruel/QuickerStrut-Tie.
def test_fib_pile_cap():
    common = STEEL | {"b": 400, "fc": 30, "f_u": 500}
    member = Member(
        **common,
        length=2000,
        h=1100,
        bottom=Chord(bars="7 x 25 mm", centre=50, end="plate"),
        supports=[Support(x=x, plate=350) for x in (401, 1599)],
        loads=[Load(x=1000, P=4.3e6, plate=400)],
    )
    result = stm.check(member, EC2, top_node=300)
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
    by_hand = forces(stm.check(drawn(nodes, elements, **common, **parts), EC2))
    assert by_hand == pytest.approx({"AB": 1192, "AC": -2459, "CD": -1194, "DB": -2459}, rel=0.005)
