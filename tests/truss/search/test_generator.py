"""Statics, and the search for a truss."""

import math
from dataclasses import replace

import numpy as np
import pytest
from members import checks, failed, forces, mirrored, one, random_member, span, verify
from support import CODES

import stm
from stm import Chord, Load, Support

ACI, CSA, EC2, AASHTO = CODES
SEEDS = range(16)


def uniform_loads(member):
    weight = [(0, member.length, 2500 * 9.80665e-9 * member.b * member.h)] if member.self_weight else []
    return [(load.start, load.end, load.w) for load in member.loads if load.w] + weight


def by_stiffness(member):
    """Reactions from cubic beam elements, which are exact at their nodes."""
    points = [load for load in member.loads if load.P]
    xs = np.unique(
        [
            0,
            member.length,
            *(contact.x for contact in (*member.supports, *points)),
            *(x for line in uniform_loads(member) for x in line[:2]),
        ]
    )
    supported = np.searchsorted(xs, [support.x for support in member.supports])
    nodes = xs[supported]
    K = np.zeros((2 * len(nodes),) * 2)
    F = np.zeros(2 * len(nodes))
    for n, L in enumerate(np.diff(nodes)):
        k = [[12, 6 * L, -12, 6 * L], [6 * L, 4 * L * L, -6 * L, 2 * L * L]]
        K[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += (
            np.array([*k, [-x for x in k[0]], [6 * L, 2 * L * L, -6 * L, 4 * L * L]]) / L**3
        )
    gauss = [
        ((a + b) / 2 + side * (b - a) / 12**0.5, w * (b - a) / 2)
        for a, b in zip(xs, xs[1:], strict=False)  # noqa: RUF007
        for start, end, w in uniform_loads(member)
        for side in (-1, 1)
        if start <= a and b <= end
    ]
    for x, P in [*((load.x, load.P) for load in points), *gauss]:
        n = np.searchsorted(nodes, x) - 1
        if not 0 <= n < len(nodes) - 1:
            n = max(n, 0)
            F[2 * n : 2 * n + 2] += P * np.array([1, x - nodes[n]])
            continue
        L = nodes[n + 1] - nodes[n]
        s = (x - nodes[n]) / L
        F[2 * n : 2 * n + 4] += P * np.array(
            [1 - 3 * s**2 + 2 * s**3, L * s * (1 - s) ** 2, s * s * (3 - 2 * s), L * s * s * (s - 1)]
        )
    return F[::2] - K[::2, 1::2] @ np.linalg.solve(K[1::2, 1::2], F[1::2])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_member_has_true_reactions_and_an_admissible_truss_that_mirrors(seed):
    member = random_member(seed)
    result = stm.check(member, CODES[seed % 4])
    (combination,) = result.to_dict()["combinations"]
    total = sum(abs(reaction["R_kN"]) for reaction in combination["reactions"])
    assert [reaction["R_kN"] for reaction in combination["reactions"]] == pytest.approx(
        by_stiffness(member) / 1e3, abs=1e-8 * total
    )
    assert combination["elements"] and not result.combinations[0].faults
    verify(combination)
    assert (
        (result.verdict == "pass") == all(check["ok"] for check in combination["checks"]) == (result.utilisation <= 1)
    )
    mirror = stm.check(mirrored(member), result.model)
    assert sorted(forces(mirror).values()) == pytest.approx(sorted(forces(result).values()), abs=1e-4 * total)
    assert (mirror.verdict, mirror.utilisation) == (result.verdict, pytest.approx(result.utilisation, rel=1e-4))


@pytest.mark.parametrize("seed", SEEDS)
def test_lumping_never_lowers_the_maximum_shear_or_moment(seed):
    member = random_member(seed)
    member = member.replace(loads=[load for load in member.loads if load.w], self_weight=True)
    (combination,) = stm.check(member, ACI, top_node=200).combinations
    x = np.union1d(
        np.linspace(0, member.length, 4000),
        [reaction.x + side for reaction in combination.reactions for side in (-1e-6, 1e-6)],
    )

    def diagrams(points, uniform=()):
        V = sum(P * (x > at) for at, P in points) - sum(w * (np.clip(x, a, b) - a) for a, b, w in uniform)
        M = sum(P * np.maximum(x - at, 0) for at, P in points)
        M = M - sum(w * (np.maximum(x - a, 0) ** 2 - np.maximum(x - b, 0) ** 2) / 2 for a, b, w in uniform)
        return np.array([abs(V).max(), M.max(), abs(M).max()])

    true = diagrams([(reaction.x, reaction.R) for reaction in combination.reactions], uniform_loads(member))
    assert (diagrams([(node.x, node.Fy) for node in combination.nodes]) >= true * (1 - 1e-6) - 1).all()


def test_two_panels_by_hand():
    """a = 3900 and z = 1300: the tie takes V, and the chords V a / 2z and V a / z. The band is a - 2 z tan 25°."""
    result = stm.check(span(a=3900, P=4e5), ACI, top_node=200)
    element_forces = forces(result)
    assert [element_forces[name] for name in ("B1B2", "B2B3", "B2T1", "T1T2", "T2T3")] == pytest.approx(
        [600, 1200, 400, -600, -1200]
    )
    band = 3900 - 2600 * math.tan(math.radians(25))
    assert one(result, "vertical tie").capacity == pytest.approx(0.75 * 420 * 402.124 / 200 * band, rel=1e-5)
    assert [check.where for check in checks(result, "back face")][1:3] == ["node B2 (CTT)", "node B3 (CTT)"]


@pytest.mark.parametrize(("a", "ties"), [(2787, 0), (2789, 2)])
def test_a_direct_strut_is_taken_wherever_it_reaches(a, ties):
    """1300 / tan 25° = 2787.9 mm."""
    assert len(checks(stm.check(span(a=a, P=3e5), CSA, top_node=200), "vertical tie")) == ties


def test_a_load_that_feeds_two_supports_splits_its_plate():
    """Shears of 3 to 1 give parts of 300 and 100 mm, centred 50 mm to the left and 150 mm to the right."""
    (combination,) = stm.check(span(between=1000, loads=[Load(x=1800, P=8e5, plate=400)]), ACI).combinations
    loaded = np.array([(node.x, node.Fy) for node in combination.nodes if node.Fy < 0])
    assert loaded == pytest.approx(np.array([(1750, -6e5), (1950, -2e5)]))


@pytest.mark.parametrize("model", CODES)
@pytest.mark.parametrize(("loads", "a"), [(2, 900), (2, 2000), (1, 1800)])
def test_a_symmetric_member_has_the_forces_of_the_same_beam(model, loads, a):
    bottom = Chord(bars="10 x 25 mm", centre=100, layers=2, end="plate")
    member = span(a=a, P=5e5, between=2000 * (loads - 1), bottom=bottom)
    beam = stm.Beam(b=500, h=1500, d=1400, a=a, support_plate=400, load_plate=400, loads=loads, fc=35, V_u=5e5, E=2e5)
    beam = beam.replace(
        bar="steel", f_u=420, bars=bottom.bars, stirrups=member.stirrups, horizontal_bars=member.stirrups
    )
    single = stm.solve(beam, model).design_values
    whole = forces(stm.check(member, model), 1)
    assert (whole["B1B2"], -whole["B1T1"]) == pytest.approx((single["T"], single["F_c"]), rel=1e-4)


def test_where_the_direct_strut_fails_a_hanger_is_found():
    """With a node of 120 mm, the direct strut's 990 kN overloads the back face: 0.51 x 35 x 400 x 120 = 857 kN."""
    member = span(a=2200, P=6e5, b=400, bottom=Chord(bars="5 x 32 mm", centre=60, end="plate"), cover=30)
    assert "back face, anchorage plate" in failed(
        stm.check(member.replace(stirrups="2 x 6 mm @ 280 mm"), ACI, top_node=210)
    )
    result = stm.check(member, ACI, top_node=210)
    assert result.verdict == "pass" and checks(result, "vertical tie")


def test_hogging_needs_top_bars():
    member = span(end=1500, loads=[Load(x=300, P=3e5, plate=300), Load(x=4000, P=6e5, plate=400)])
    bare = stm.check(member, ACI)
    assert "top tie" in failed(bare) and "It needs [top] bars" in bare.reasons[0]
    assert stm.check(member.replace(horizontal_bars=None), ACI).load_factor == 0
    result = stm.check(member.replace(top=Chord(bars="4 x 20 mm", centre=100, end="plate")), ACI)
    assert result.verdict == "pass" and one(result, "top tie").demand == pytest.approx(3e5 * 1200 / 1300)


def test_a_chord_is_deepened_to_fit_its_force():
    """Between the supports, 1120 kN m on the 140 mm that the bottom bars give would be 20 MPa, against 17.85."""
    chords = {
        "top": Chord(bars="8 x 25 mm", centre=100, layers=2, end="plate"),
        "bottom": Chord(bars="2 x 20 mm", centre=70),
    }
    member = span(end=1800, b=300, cover=25, fc=28, loads=[Load(x=x, P=7e5, plate=400) for x in (200, 8400)], **chords)
    result = stm.check(member.replace(stirrups="2 x 12 mm @ 200 mm"), ACI)
    assert result.verdict == "pass" and result.combinations[0].nodes[0].y > 70


def test_self_weight_on_short_overhangs_needs_no_top_bars():
    result = stm.check(span(end=700, self_weight=True), ACI)
    assert (
        result.verdict == "pass"
        and pytest.approx(6e5 + 18.3875 * 3200, rel=1e-5) == result.combinations[0].reactions[0].R
    )


def test_uplift_fails_unless_it_is_held_down():
    member = span(end=1500, loads=[Load(x=300, P=3e5, plate=300)], top=Chord(bars="4 x 20 mm", centre=100, end="plate"))
    (reason,) = stm.check(member, ACI).reasons
    assert "Uplift of 72.0 kN" in reason
    held = stm.check(member.replace(supports=[replace(support, hold_down=True) for support in member.supports]), ACI)
    assert held.verdict == "pass" and any("hold-down" in rule for rule in held.not_checked)


def test_no_truss_is_a_fail_without_a_number():
    supports = [Support(x=x, plate=100, hold_down=True) for x in (300, 600)]
    result = stm.check(span(supports=supports, loads=[Load(x=2000, P=1e4, plate=200)]), ACI)
    assert (result.verdict, result.utilisation, result.governs) == (
        "fail",
        None,
        None,
    ) and "No truss" in result.reasons[0]


def test_each_check_names_its_governing_combination():
    loads = [Load(x=2300, P=4e5, plate=400, case="D"), Load(x=4300, P=3e5, plate=100, case="L")]
    result = stm.check(span(loads=loads, combinations={"dead": "1.4D", "live": "0.5*D + 1,6 L"}), ACI)
    assert [combination.reactions[0].R for combination in result.combinations] == pytest.approx([392e3, 284e3])
    heavy = stm.check(result.member.replace(combinations={"dead": "3 D", "live": "1.6 L"}), ACI)
    named = {check.name: combination.name for check, combination in heavy.governing}
    assert (named["bearing"], named["bottom tie"]) == ("live", "dead")


def test_reactions_from_the_user():
    def with_middle(*specified):
        supports = [Support(x=x, plate=400, reaction=R) for x, R in zip((800, 3300, 5800), specified, strict=True)]
        return stm.check(span(supports=supports, top=Chord(bars="4 x 20 mm", centre=100)), ACI)

    for specified in ((None, 4e5, None), (4e5, 4e5, None), (4.001e5, 4e5, 4e5)):
        (combination,) = with_middle(*specified).to_dict()["combinations"]
        verify(combination)
        assert [reaction["R_kN"] for reaction in combination["reactions"]] == pytest.approx([400] * 3, abs=0.1)
    assert "Settlement" in " ".join(with_middle(None, None, None).warnings)
    with pytest.raises(stm.InputError, match="must balance"):
        with_middle(3e5, 4e5, 5e5)


def test_plates_that_overlap_bear_together():
    loads = [Load(x=x, P=3e5, plate=400) for x in (2300, 2400)]
    assert one(stm.check(span(loads=loads), ACI), "bearing", "load").utilisation == pytest.approx(3 / (0.6375 * 35))
