"""Thirteen published designs and their published forces, for the tests and for docs/verification.md.

No original was opened: each comes from the transcription that is named.
"""

from members import INCH, KIP, KSI, STEEL, cap, drawn

import stm
from stm import Chord, Load, Member, StirrupZone, Support

ACI = "stm-aci318-19"
CSA = "stm-csa"
EC2 = "stm-ec2-04"
AASHTO = "stm-aashto"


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


def fhwa_as_drawn():
    nodes = {"A": (0, 0), "B": (54, 0), "C": (324, 0), "D": (54, 64), "E": (108, 64), "F": (216, 64)}
    elements = {name: {"bars": "16 #10"} for name in ("AB", "BC")} | {"BD": {"bars": "36 #5", "end": "stirrup"}}
    elements |= {name: {"width": 12 * INCH} for name in ("AD", "BE", "CF", "DE", "EF")}
    parts = {
        "supports": [Support(node=name) for name in "AC"],
        "loads": [Load(node=name, P=600 * KIP) for name in "EF"],
    }
    return stm.check(drawn(nodes, elements, INCH, **FHWA, **parts), AASHTO)


FHWA_FORCES = {"AB": 506, "BC": 1013, "BD": 600, "AD": -785, "BE": -785, "CF": -1177, "DE": -506, "EF": -1013}


# 2. TxDOT 5-5253-01-1, chapter 4.
def txdot_cap():
    return stm.check(cap(), AASHTO)


# 3. AStrutTie's simple deep beam, as transcribed in MAW2021/stm-lab.
DEEP = STEEL | {
    "b": 650,
    "fc": 24,
    "f_u": 400,
    "stirrups": "2 x 16 mm @ 200 mm",
    "horizontal_bars": "2 x 16 mm @ 200 mm",
}


def deep_beam():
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
    return stm.check(drawn(nodes, elements, **DEEP, **parts, outline=[(0, 0), (4000, 0), (4000, 1600), (0, 1600)]), ACI)


DEEP_FORCES = {"AB": 482.14, "BC": 964.29, "EF": -482.14, "AE": -891.61, "BF": -891.61, "BE": 750}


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


HAMMERHEAD_FORCES = {"AB": 4816.5, "BC": 3565.7, "CD": 653.4, "CF": 1962.1, "AE": -5735.5, "BE": -2175.2, "CE": -3511.4}
HAMMERHEAD_FORCES |= {"DF": -790.4, "EF": -653.4}


# 5. CAC Concrete Design Handbook, 4th edition, Example 4.10, as transcribed in acheruel/QuickerStrut-Tie.
CAC_FORCES = {"AB": -513, "DB": -328, "AD": 401, "CB": 611, "CD": -781, "DE": -434, "BE": -137, "CF": 487, "EF": 268}
CAC_FORCES |= {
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
CAC_FORCES |= {"JK": -152, "JL": 1118, "KL": 29, "KM": -1038, "LM": -37, "LN": 1141}


def cac_dapped_end():
    nodes = {"A": (0, 325), "D": (461, 325)}
    for top, bottom, x in zip("BEGIKM", "CFHJLN", (250, 710, 1370, 2030, 2690, 3150), strict=True):
        nodes |= {top: (x, 637), bottom: (x, 60)}
    elements = {name: {"bars": "4-30M"} if force > 0 else {"width": 120} for name, force in CAC_FORCES.items()}
    loads = [Load(node=name, P=P * 1e3) for name, P in zip("BEGIKM", (61, 71, 84, 84, 71, 29), strict=True)]
    member = drawn(
        nodes,
        elements,
        **{"b": 400, "fc": 40, "f_u": 400},
        outline=[(-150, 300), (150, 300), (150, 0), (3200, 0), (3200, 700), (-150, 700)],
        supports=[Support(node="A"), Support(node="M", fixed="x"), Support(node="N", fixed="x")],
        loads=[*loads, Load(node="A", H=-8e4)],
    )
    return stm.check(member, CSA, phi_c=0.7)


# 6. fib Bulletin 61, example 1-3, as transcribed in acheruel/QuickerStrut-Tie.
FIB = STEEL | {"b": 400, "fc": 30, "f_u": 500}


def fib_pile_cap():
    member = Member(
        **FIB,
        length=2000,
        h=1100,
        bottom=Chord(bars="7 x 25 mm", centre=50, end="plate"),
        supports=[Support(x=x, plate=350) for x in (401, 1599)],
        loads=[Load(x=1000, P=4.3e6, plate=400)],
    )
    return stm.check(member, EC2, top_node=300)


US = {"fc": 4 * KSI, "f_u": 60 * KSI, "cover": 1.5 * INCH}


def inches(corners):
    return [[x * INCH, y * INCH] for x, y in corners]


def box(length, h):
    return [[0, 0], [length, 0], [length, h], [0, h]]


# 7 to 10. ACI SP-208 (2002), designed to ACI 318-02, from the text of a Spanish translation.
def sp208_1a():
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
    return stm.check(member, ACI)


SP208_1A_FORCES = {"AC": 153.7, "Cc": 307.3, "BC": 214, "AB": -263.5, "CD": -263.5, "BD": -153.7, "Dd": -307.3}


def sp208_1b():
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
    return stm.check(as_drawn, ACI)


SP208_1B_FORCES = {"AD": 406, "BC": -406, "AB": -542, "CD": -542}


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


SP208_CORBEL_FORCES = {
    "CB": 34.8,
    "BA": 54.6,
    "DA": 11.2,
    "CD": -60.9,
    "BD": -64.7,
    "Dd": -111,
    "Aa": 67.8,
    "Ad": -17.4,
}
SP208_CORBEL_FORCES |= {"ad": 11.2}


def sp208_cross_beam():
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
    return stm.check(member, ACI)


CROSS_BEAM_FORCES = {"AD": 278.2, "Dd": 278.2, "AC": -321, "CD": 160, "Cc": -278.2}


# 11. AStrutTie's dapped end, as transcribed in MAW2021/stm-lab.
def dapped_end():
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
    return stm.check(member, ACI)


DAPPED_END_FORCES = {"AE": 368.9, "EC": 368.9, "DE": 499.6, "EB": 499.6, "DH": 291.4, "CH": 400, "AB": -493.4}
DAPPED_END_FORCES |= {"BG": -211.4, "DC": -578.4, "BC": -126.2}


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


DOUBLE_CORBEL_FORCES = {"Aa": 308, "AC": -423, "ac": -423, "Cc": -238}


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
