"""Seven published designs with bars, loads and kinds of their own. Each comes from the transcription that is named."""

import pytest
from members import INCH, KIP, KSI, checks, drawn, failed, forces, one
from support import CODES

import stm
from stm import Chord, Load, Member, StirrupZone, Support

ACI, CSA, EC2, AASHTO = CODES
US = {"fc": 4 * KSI, "f_u": 60 * KSI, "cover": 1.5 * INCH}


def inches(corners):
    return [[x * INCH, y * INCH] for x, y in corners]


def box(length, h):
    return [[0, 0], [length, 0], [length, h], [0, h]]


# 7 to 10. ACI SP-208 (2002), designed to ACI 318-02, from the text of a Spanish translation.
def test_sp208_example_1a_by_uribe_and_alcocer_fails_only_on_the_newer_hook_rule():
    nodes = {"A": (8, 4), "B": (36, 43), "C": (36, 4), "D": (64, 43)}
    nodes |= {name.lower(): (176 - x, y) for name, (x, y) in nodes.items()}
    elements = {"Cc": {"bars": "8 #8 + 2 #6", "layers": 3, "end": "hook"}, "Dd": {"width": 10 * INCH}}
    half = {
        "AC": {"bars": "6 #8", "layers": 2, "end": "hook"},
        "BC": {"bars": "16 #5", "end": "stirrup", "depth": 32 * INCH},
        "AB": {"width": 17.7 * INCH},
        "CD": {"width": 18.8 * INCH},
        "BD": {"width": 10 * INCH},
    }
    member = drawn(
        nodes,
        elements | half | {name.lower(): keys for name, keys in half.items()},
        INCH,
        **US | {"b": 14 * INCH, "stirrups": "2 #5 @ 6 in", "horizontal_bars": "2 #4 @ 7 in"},
        stirrup_zones=[StirrupZone(start=x * INCH, end=(x + 32) * INCH, stirrups="2 #5 @ 4 in") for x in (20, 124)],
        outline=inches(box(176, 48)),
        supports=[Support(node=name, plate=16 * INCH) for name in "Aa"],
        loads=[Load(node=name, P=214 * KIP, plate=16 * INCH) for name in "Dd"],
    )
    result = stm.check(member, ACI)
    published = {"AC": 153.7, "Cc": 307.3, "BC": 214, "AB": -263.5, "CD": -263.5, "BD": -153.7, "Dd": -307.3}
    assert {name: forces(result, KIP)[name] for name in published} == pytest.approx(published, rel=0.005)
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
    nodes = {"A": (16, 5), "B": (96, 76), "C": (176, 76), "D": (256, 5)}
    elements = {name: {"width": 19.4 * INCH} for name in ("AB", "CD")} | {"BC": {"width": 8 * INCH}}
    as_drawn = drawn(
        nodes,
        elements | {"AD": {"bars": "10 #9", "layers": 2, "end": "hook"}},
        INCH,
        **US | {"b": 20 * INCH, "stirrups": "2 #5 @ 12 in", "horizontal_bars": "2 #4 @ 12 in"},
        outline=inches(box(272, 80)),
        supports=[Support(node=name, plate=18 * INCH) for name in "AD"],
        loads=[Load(node=name, P=360 * KIP, plate=18 * INCH) for name in "BC"],
    )
    result = stm.check(as_drawn, ACI)
    assert forces(result, KIP) == pytest.approx({"AD": 406, "BC": -406, "AB": -542, "CD": -542}, rel=0.005)
    assert failed(result) == {"grid", "strut", "anchorage"}
    assert one(result, "strut").utilisation == pytest.approx(1.48, abs=0.005)


def sp208_corbel(pinned="d", **changes):
    """Example 3.1, by Tjhin and Kuchma. Its outline and lower nodes are AStrutTie's, as in MAW2021/stm-lab."""
    nodes = {"A": (2, 14), "B": (2, 30.4), "C": (19.32, 30.4), "D": (12.44, 14), "a": (2, 1.6), "d": (12.44, 1.6)}
    elements = {
        "CB": {"bars": "4 #4", "depth": 3.2 * INCH, "from_end": "plate", "to_end": "bend", "bend_radius": 2 * INCH},
        **{name: {"bars": "2 #8", "end": "continuous"} for name in ("BA", "Aa")},
        **{name: {"bars": "4 #3", "end": "stirrup"} for name in ("DA", "ad")},
        **{name: {"width": width * INCH} for name, width in {"CD": 2.86, "BD": 2, "Dd": 3.11, "Ad": 4.05}.items()},
    }
    keys = US | {"b": 14 * INCH, "fc": 5 * KSI, "cover": INCH, "stirrups": None, "horizontal_bars": "2 #3 @ 3.5 in"}
    return drawn(
        nodes,
        elements,
        INCH,
        **keys | {"kind": "corbel"} | changes,
        outline=inches([(0, 0), (14, 0), (14, 14), (23, 23), (23, 32), (14, 32), (14, 46), (0, 46)]),
        supports=[Support(node=name, fixed="xy" if name == pinned else "y", hold_down=True) for name in "ad"],
        loads=[Load(node="C", P=56.2 * KIP, H=11.2 * KIP, plate=6 * INCH, width=12 * INCH)],
    )


def test_sp208_example_3_1_passes_as_a_corbel():
    result = stm.check(sp208_corbel(pinned="a"), ACI)
    published = {"CB": 34.8, "BA": 54.6, "DA": 11.2, "CD": -60.9, "BD": -64.7, "Dd": -111, "Aa": 67.8, "Ad": -17.4}
    assert forces(result, KIP) == pytest.approx(published | {"ad": 11.2}, rel=0.005)
    # The book's truss ends at A and D. Below them, the column's shear is best taken out at the strut's foot.
    assert [check.nodes[0].id for check in result.combinations[0].checks if not check.ok] == ["d"]
    result = stm.check(sp208_corbel(), ACI)
    assert result.reasons == []
    assert one(result, "minimum steel").demand / INCH**2 == pytest.approx(0.77, abs=0.005)
    assert {"grid", "minimum steel"} <= failed(stm.check(sp208_corbel(kind="beam"), ACI))


def test_sp208_example_5_by_dewobroto_and_reineck_fails_on_the_cap_on_its_hangers():
    """The supporting cross beam. The main beam has a flange and is designed by sections."""
    nodes = {"A": (200, 60), "C": (1043.7, 545), "D": (1043.7, 60)}
    nodes |= {name.lower(): (2200 - x, y) for name, (x, y) in nodes.items()}
    elements = {name: {"bars": "3 x 19 mm", "end": "hook"} for name in ("AD", "Dd", "da")} | {"Cc": {"width": 110}}
    elements |= {name: {"bars": "4 x 12 mm", "end": "stirrup", "depth": 110} for name in ("CD", "cd")}
    member = drawn(
        nodes,
        elements | {name: {"width": 204} for name in ("AC", "ac")},
        **{"b": 200, "fc": 31.6, "f_u": 500, "cover": 20, "stirrups": "2 x 8 mm @ 125 mm", "horizontal_bars": None},
        outline=box(2200, 600),
        supports=[Support(node=name, plate=200) for name in "Aa"],
        loads=[Load(node=name, P=160e3) for name in "Dd"],
    )
    result = stm.check(member, ACI)
    published = {"AD": 278.2, "Dd": 278.2, "AC": -321, "CD": 160, "Cc": -278.2}
    assert {name: forces(result)[name] for name in published} == pytest.approx(published, rel=0.005)
    assert one(result, "strut", "A-C, end A").capacity / 1e3 == pytest.approx(614, rel=0.005)
    assert one(result, "bearing").capacity / 1e3 == pytest.approx(645, rel=0.005)
    assert one(result, "vertical tie").utilisation == pytest.approx(1.12, abs=0.005)
    assert failed(result) == {"vertical tie", "anchorage", "grid", "grid spacing"}


# 11. AStrutTie's dapped end, as transcribed in MAW2021/stm-lab.
def test_the_dapped_end_fails_on_its_tie_and_its_anchorage_and_nowhere_else():
    nodes = {"A": (250, 675), "B": (575, 1125), "C": (925, 675), "D": (575, 75), "E": (575, 675)}
    elements = {name: {"bars": "4 x 25.4 mm", "depth": 150} for name in ("AE", "EC")}
    elements |= {name: {"bars": "16 x 12.7 mm", "end": "stirrup", "depth": 150} for name in ("DE", "EB")}
    elements["DH"] = {"bars": "6 x 25.4 mm", "depth": 150, "to_end": "continuous"}
    elements["CH"] = {"bars": "4 x 19.1 mm", "end": "stirrup", "depth": 150}
    elements |= {name: {"width": width} for name, width in {"AB": 256.2, "BG": 150, "DC": 173.7, "BC": 276.3}.items()}
    member = drawn(
        nodes | {"G": (925, 1125), "H": (925, 75)},
        elements,
        **{"fc": 24, "f_u": 400, "stirrups": "2 x 12.7 mm @ 200 mm", "horizontal_bars": "2 x 12.7 mm @ 200 mm"},
        outline=[(0, 600), (500, 600), (500, 0), (1525, 0), (1525, 1200), (0, 1200)],
        supports=[Support(node="A", plate=150), Support(node="G", fixed="x"), Support(node="H", fixed="x")],
        loads=[Load(node="H", P=400e3), Load(node="A", H=-80e3)],
    )
    result = stm.check(member, ACI)
    published = {"AE": 368.9, "EC": 368.9, "DE": 499.6, "EB": 499.6, "DH": 291.4, "CH": 400, "AB": -493.4}
    assert forces(result) == pytest.approx(published | {"BG": -211.4, "DC": -578.4, "BC": -126.2}, rel=0.005)
    assert one(result, "vertical tie", "C-H").utilisation == pytest.approx(1 / 0.86, rel=0.005)
    assert one(result, "anchorage", "node A").capacity == pytest.approx(339, abs=0.5)
    short = {check.nodes[0].id for check in checks(result, "anchorage") if not check.ok}
    # At C, which is no support, the excess steel of 2027 mm² for 1230 shortens the length that is needed.
    assert (failed(result), short) == ({"vertical tie", "anchorage"}, {"A", "D"})


# 12. Paultre, Structures en béton armé (2011), Example 13.2, as transcribed in acheruel/QuickerStrut-Tie.
def double_corbel(**changes):
    """The transcription has no secondary bars, so the hoops are ours."""
    half = [(175, -300), (175, 0), (375, 200), (375, 400), (175, 400), (175, 700)]
    keys = {"b": 350, "fc": 40, "f_u": 400, "cover": 20, "stirrups": None, "horizontal_bars": "2-10M @ 80 mm"}
    keys["loads"] = [Load(node=name, P=350e3, H=H, plate=100) for name, H in (("A", 70e3), ("a", -70e3))]
    return drawn(
        {"A": (330, 372), "a": (-330, 372), "C": (87.5, 15.5), "c": (-87.5, 15.5)},
        {
            "Aa": {"bars": "5-15M", "depth": 56, "end": "plate"},
            "AC": {"width": 76},
            "ac": {"width": 76},
            "Cc": {"width": 31},
        },
        **keys | {"kind": "corbel"} | changes,
        outline=[*half, *((-x, y) for x, y in reversed(half))],
        supports=[Support(node=name, plate=175) for name in "Cc"],
    )


def test_the_double_corbel_passes():
    result = stm.check(double_corbel(), CSA)
    assert forces(result) == pytest.approx({"Aa": 308, "AC": -423, "ac": -423, "Cc": -238}, rel=0.005)
    assert result.reasons == []
    assert one(result, "strut", "C-c").capacity / 1e3 == pytest.approx(240, rel=0.005)
    assert failed(stm.check(double_corbel(horizontal_bars=None), CSA)) == {"corbel hoops"}


# 13. Schlaich, Schäfer and Jennewein (1987). The concrete and bars are K. Yu's, from strukturen/RevEngSTM.
# The load, the plates and the truss are assumed or rebuilt, and the forces are by statics.
def wall_with_a_large_opening(force):
    nodes = {"A": (250, 250), "B": (7250, 250), "C": (4525, 4525), "D": (4875, 4525), "E": (250, 3900)}
    nodes |= {"F": (3900, 250), "G": (250, 2250), "H": (1250, 3250), "I": (1250, 2250), "J": (2250, 3250)}
    nodes |= {"K": (2250, 250), "L": (3250, 1250), "M": (2250, 1250), "N": (3250, 2250)}
    bars = {"EF": "4 #7", "KF": "4 #7", "FB": "8 #7"} | dict.fromkeys(("GI", "IN", "KM", "MJ"), "14 x 198 mm2")
    bars |= dict.fromkeys(("HI", "LM"), "10 x 126 mm2")
    elements = {name: {"bars": text, "end": "hook"} for name, text in bars.items()}
    for name in ("GI", "IN", "KM", "MJ", "HI", "LM"):
        elements[name]["depth"] = 400
    elements["EF"]["force"] = force
    struts = ("AG", "GE", "HJ", "LN", "GH", "IJ", "KL", "MN", "EC", "FC", "JC", "NC", "JN")
    elements |= {name: {"width": 500} for name in struts} | {"CD": {"width": 350}, "DB": {"width": 700}}
    member = drawn(
        nodes,
        elements,
        **{"b": 400, "fc": 30, "f_u": 500, "cover": 50, "kind": "wall"},
        **dict.fromkeys(("stirrups", "horizontal_bars"), "2 x 10 mm @ 125 mm"),
        outline=box(7500, 4700),
        openings=[[(500, 500), (2000, 500), (2000, 2000), (500, 2000)]],
        supports=[Support(node="A", plate=500, fixed="xy"), Support(node="B", plate=500)],
        loads=[Load(node="C", P=1071.4e3, plate=250), Load(node="D", P=1928.6e3, plate=450)],
    )
    return stm.check(member, EC2, alpha_cc=0.85)


def test_a_prescribed_force_shares_the_load_equally_between_two_trusses():
    result = wall_with_a_large_opening(661e3)
    by_statics = dict.fromkeys(("KF", "GI", "HI", "KM", "LM"), 536) | dict.fromkeys(("FB", "IN", "MJ"), 1071)
    by_statics |= dict.fromkeys(("GE", "HJ", "LN"), -536) | dict.fromkeys(("GH", "IJ", "KL", "MN"), -758)
    by_statics |= {"EF": 661, "AG": -1071, "CD": -1071, "EC": -472, "FC": -472, "JC": -394, "NC": -394, "JN": -1030}
    assert forces(result) == pytest.approx(by_statics | {"DB": -2206}, rel=0.005)
    assert "tie" not in failed(result)
    assert one(result, "strut", "D-B").utilisation > 1
    assert one(wall_with_a_large_opening(None), "tie", "E-F").utilisation == pytest.approx(1.27, abs=0.01)
