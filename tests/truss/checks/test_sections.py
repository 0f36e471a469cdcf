"""The checks by sections, from the loads as they were given."""

import numpy as np
import pytest
from members import INCH, KIP, KSI, checks, drawn, failed, one, span
from support import CODES

import stm
from stm import Chord, Load, Support
from stm.codes import aashto, aci, eurocode

ACI, CSA, EC2, AASHTO = CODES


def slender(clear=6000, **changes):
    """b = 300 and d = 540, with 1500 mm² of bars."""
    supports = [Support(x=x, plate=200) for x in (700, 900 + clear)]
    bars = Chord(bars="3 x 500 mm2", centre=60, end="plate")
    parts = {"b": 300, "h": 600, "fc": 30, "length": clear + 1600, "bottom": bars, "supports": supports}
    return span(**parts | {"loads": [Load(w=20, start=700, end=900 + clear)]} | changes)


@pytest.mark.parametrize(
    ("code", "changes", "resistance"),
    [
        (ACI, {"f_u": 420}, 282.8),
        (CSA, {"f_u": 400}, 247.8),
        (EC2, {"f_u": 500}, 316.7),
        (CSA, {"bar": "GFRP", "f_u": 1000, "E": 50_000}, 276.7),
        (AASHTO, {"f_u": 420}, 282.8),  # The block is 82.4 mm deep, as under ACI, and φ is 0.9 too.
    ],
)
def test_flexural_resistance_by_hand(code, changes, resistance):
    check = one(stm.check(slender(**changes), code), "flexure")
    assert (check.demand / 1e6, check.capacity / 1e6) == pytest.approx((20 * 6.2**2 / 8, resistance), abs=0.06)


def test_acis_published_section():
    bars = Chord(bars=f"3 x {2.2386 / 3 * INCH**2} mm2", centre=2.5 * INCH)
    member = slender(b=12 * INCH, h=24 * INCH, fc=4 * KSI, f_u=60 * KSI, bottom=bars)
    assert one(stm.check(member, ACI), "flexure").capacity / (12 * INCH * KIP) == pytest.approx(0.9 * 222.2, abs=0.05)


def test_compression_bars_relieve_an_over_reinforced_section():
    """The top bars yield and the bottom ones do not, so the balance of forces is a quadratic in c."""
    member = slender(bottom=Chord(bars="8 x 32 mm", centre=60), top=Chord(bars="3 x 25 mm", centre=60))
    C_s = 1472.62 * (420 - 25.5)
    c = max(np.roots([25.5 * 300 * 0.835714, C_s + 600 * 6433.98, -600 * 6433.98 * 540]))
    T = 6433.98 * 600 * (540 - c) / c
    M_n = (T - C_s) * (540 - 0.835714 * c / 2) + C_s * 480
    assert one(stm.check(member, ACI), "flexure").capacity == pytest.approx(0.65 * M_n, rel=1e-4)


@pytest.mark.parametrize(("code", "heights"), [(ACI, 4), (CSA, 4), (AASHTO, 4), (EC2, 3)])
def test_flexure_limits_only_a_slender_span_unless_its_bars_are_frp(code, heights):
    deep, shallow = (stm.check(slender(clear=600 * heights + step, f_u=500), code) for step in (-1, 1))
    assert not checks(deep, "flexure") and checks(shallow, "flexure")
    assert checks(stm.check(slender(clear=900, bar="GFRP", f_u=900, E=50_000), CSA), "flexure")


@pytest.mark.parametrize(
    ("rule", "arguments", "value"),
    [
        (aci.block_ratio, (28,), 0.85),
        (aci.block_ratio, (42,), 0.75),
        (aci.block_ratio, (55,), 0.65),
        (aci.moment_factor, (0.0021, 2e5, 420), 0.65),
        (aci.moment_factor, (0.0036, 2e5, 420), 0.775),
        (aci.moment_factor, (0.0052, 2e5, 420), 0.9),
        (aashto.block_ratio, (6 * KSI,), 0.75),
        (aashto.block_stress, (12 * KSI,), 0.81 * 12 * KSI),
        (aashto.moment_factor, (0.0035, 60 * KSI), 0.825),
        (aashto.moment_factor, (0.006, 100 * KSI), 0.825),
        (eurocode.crushing_strain, (50,), 0.0035),
        (eurocode.crushing_strain, (70,), 0.002656),
        (eurocode.block_stress, (70, 40), 36),
        (eurocode.block_ratio, (70,), 0.75),
    ],
)
def test_the_stress_block_by_hand(rule, arguments, value):
    assert rule(*arguments) == pytest.approx(value)


NODES = {"A": (700, 150), "B": (5700, 150), "C": (3200, 2150)}
TRIANGLE = {"AB": {"bars": "8 x 25 mm", "layers": 2, "end": "hook"}, "AC": {"width": 450}, "CB": {"width": 450}}
CONTACTS = {
    "supports": [Support(node="A", plate=500, fixed="xy"), Support(node="B", plate=500)],
    "loads": [Load(node="C", P=8e5, plate=500)],
}


@pytest.mark.parametrize(("overhang", "ok"), [(4300, True), (4500, False)])
def test_an_overhang_with_no_truss_hangs_on_the_outermost_web_bars(overhang, ok):
    """They resist 315 x 402 x (1 - 200/2400) x 0.9 x 2400 = 250.8 kNm. The moment peaks over the support's plate."""
    outline = [(0, 0), (5700 + overhang, 0), (5700 + overhang, 2400), (0, 2400)]
    result = stm.check(drawn(NODES, TRIANGLE, outline=outline, self_weight=True, **CONTACTS), ACI)
    check = one(result, "moment path", "hogging")
    w = 29.41995
    length = 5700 + overhang
    reaction = 4e5 + w * length * (length / 2 - 700) / 5000
    V = w * (overhang - 250)
    peak = V**2 / (2 * w) + V**2 / (2 * (reaction / 500 - w))
    assert (check.demand, check.capacity) == pytest.approx((peak, 250.8e6), rel=1e-3)
    assert failed(result) == (set() if ok else {"moment path"})


@pytest.mark.parametrize(("bars", "failures"), [("2 x 16 mm", {"moment path"}), ("8 x 25 mm", set())])
def test_weight_that_goes_only_to_the_supports_needs_bars_for_its_moment(bars, failures):
    """The weight gives about 800 kN m. On a lever arm of 3.5 m, 2 bars of 16 mm resist 440 kN m."""
    elements = {"AB": TRIANGLE["AB"] | {"bars": bars}, "DA": {"width": 400}, "EB": {"width": 400}}
    nodes = {"A": (600, 150), "B": (12_600, 150), "D": (600, 3750), "E": (12_600, 3750)}
    contacts = CONTACTS | {"loads": [Load(node=node, P=4e5, plate=400) for node in "DE"]}
    outline = [(0, 0), (13_200, 0), (13_200, 4000), (0, 4000)]
    result = stm.check(drawn(nodes, elements, outline=outline, self_weight=True, **contacts), ACI)
    assert failed(result) & {"moment path", "shear path"} == failures


@pytest.mark.parametrize(("top", "z"), [(5149, None), (7000, 5000)])
def test_a_drawn_truss_gets_no_lever_arm_beyond_its_span(top, z):
    outline = [(0, 0), (6400, 0), (6400, top + 250), (0, top + 250)]
    result = stm.check(drawn(NODES | {"C": (3200, top)}, TRIANGLE, outline=outline, **CONTACTS), ACI)
    assert [check.capacity for check in checks(result, "lever arm")] == pytest.approx([315 * 3926.99 * z] if z else [])


def test_the_section_shear_of_a_uniform_load_is_taken_at_the_supports_face():
    result = stm.check(span(loads=[Load(w=100, start=800, end=5800)]), ACI)
    assert one(result, "section shear").demand == pytest.approx(100 * 2300)
