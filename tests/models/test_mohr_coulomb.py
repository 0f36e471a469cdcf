import math

import numpy as np
import pytest
from support import BEAM, EXAMPLES, STEEL, V_BEAM, V_WEBBED, WEBBED, pick, random_beams

import stm
from stm.models import run
from stm.output.text.evidence import record_on_tests

BEAMS = random_beams(3000)
MANY = stm.solve(BEAMS)


@pytest.mark.parametrize(
    ("beam", "expected"),
    [(BEAM, (V_BEAM, 30.2528, 125.129, 0.45015, 17.9591)), (WEBBED, (V_WEBBED, 30.1021, 130.406, 0.46875, 19.3137))],
)
def test_reference_values(beam, expected):
    result = stm.solve(beam)
    assert (result.V_n, math.degrees(result.theta), result.l_c, result.nu, result.f_t) == pytest.approx(
        expected, rel=1e-5
    )
    assert result.V_n == pytest.approx(expected[0], abs=0.06)
    assert result.governs == "splitting"


def iterate(beam, k, bars):
    """The paper's equations by plain substitution, with one set of inclined bars."""
    l_a = 2 * (beam.h - beam.d)
    l_c = 0
    for _ in range(200):
        z = beam.h - l_a / 2 - l_c / 2
        theta = math.atan(z / beam.a)
        sin = math.sin(theta)
        cos = math.cos(theta)
        A_c = beam.b * z
        web = 2 * bars.area * bars.strength * math.sin(theta + bars.angle) * bars.depth / beam.d
        f_t = (k * beam.area * beam.f_u * sin + web) / (A_c / sin) + 0.5 * math.sqrt(beam.fc)
        A_str = beam.b * (l_a * cos + beam.support_plate * sin)
        V = 1 / (k * sin * cos / (A_c * f_t) + 1 / (A_str * beam.fc * sin))
        l_c = V / (0.85 * beam.fc * beam.b * math.tan(theta))
    return V


@pytest.mark.parametrize(("k", "angle"), [(2, 0.0), (2.5, math.pi / 4), (4, math.pi / 2)])
def test_k_and_inclined_bars_against_substitution(k, angle):
    bars = stm.InclinedBars(area=800, strength=420, angle=angle, depth=300)
    assert stm.solve(BEAM, k=k, inclined=[bars]).V_n == pytest.approx(iterate(BEAM, k, bars), rel=1e-10)


@pytest.mark.parametrize("options", [{"k": 0}, {"k": math.nan}, {"k": "4"}, {"kk": 4}, {"inclined": [1]}])
def test_a_bad_option_is_refused(options):
    with pytest.raises(stm.InputError, match=next(iter(options))):
        stm.solve(BEAM, **options)


def test_an_angle_in_degrees_is_refused():
    with pytest.raises(stm.InputError, match="radians"):
        stm.InclinedBars(area=800, strength=420, angle=45, depth=300)


def test_equilibrium_and_the_criterion_hold():
    ok = MANY.ok
    assert ok.mean() > 0.99
    for left, right in (
        (MANY.F_c * np.sin(MANY.theta), MANY.V_n),
        (MANY.F_c * np.cos(MANY.theta), MANY.T),
        (MANY.T * MANY.z, MANY.V_n * BEAMS.a),
        (0.85 * BEAMS.fc * BEAMS.b * MANY.l_c, MANY.T),
        (MANY.f_1 / MANY.f_t + MANY.f_2 / BEAMS.fc, np.ones(ok.size)),
        (MANY.nu * MANY.A_str * BEAMS.fc * np.sin(MANY.theta), MANY.V_n),
    ):
        np.testing.assert_allclose(left[ok], right[ok], rtol=1e-9)
    assert ((MANY.nu > 0) & (MANY.nu < 1) & (np.abs(MANY.residual) < 1e-9))[ok].all()
    assert ((MANY.governs == "splitting") == (MANY.f_1 / MANY.f_t > MANY.f_2 / BEAMS.fc))[ok].all()


def test_strength_scales_with_the_square_of_size_and_ignores_E():
    lengths = {name: 3 * getattr(BEAMS, name) for name in ("b", "h", "d", "a", "support_plate", "load_plate")}
    np.testing.assert_allclose(stm.solve(BEAMS.replace(**lengths, E=BEAMS.E / 2)).V_n, 9 * MANY.V_n, rtol=1e-9)


def test_arrays_broadcast_across_chunks(monkeypatch):
    monkeypatch.setattr(run, "CHUNK", 4)
    result = stm.solve(BEAM.replace(fc=np.array([[30], [40], [50]]), rho_v=np.array([0, 0, 0.004]), f_v=400))
    assert result.V_n.shape == result.l_a.shape == (3, 3)
    assert result.V_n[1, 0] == pytest.approx(V_BEAM)
    assert result.V_n[2, 2] == pytest.approx(stm.solve(BEAM.replace(fc=50, rho_v=0.004, f_v=400)).V_n)


NO_ROOT = {"h": 3000, "rho": 0.1, "f_u": 3000}


def test_no_root_is_an_error_and_spoils_no_other_beam():
    with pytest.raises(stm.SolveError, match="no top node depth"):
        stm.solve(BEAM.replace(**NO_ROOT))
    result = stm.solve(BEAM.replace(**{name: [value, getattr(BEAM, name)] for name, value in NO_ROOT.items()}))
    assert result.V_n == pytest.approx([math.nan, V_BEAM], nan_ok=True)
    assert np.isnan(result.l_a[0]) and list(result.errors) == [0]


def test_an_frp_beam_is_told_of_the_bias_and_a_steel_one_is_not():
    (warning,) = stm.solve(BEAM).warnings
    assert "44 of 45" in warning and "0.70" in warning
    assert stm.solve(STEEL).warnings == ()


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"rho": 0.003}, "tie", "would rupture at V = "),
        ({"rho": 0.003, "bar": "steel"}, "tie", "would yield at V = "),
        ({"load_plate": 50}, "bearing", "load plate would crush (0.85 fc) at V = 510.0 kN"),
        ({"load_plate": 100, "loads": 1}, "bearing", "at V = 510.0 kN"),
        ({"support_plate": 40}, "bearing", "support plate would crush (0.85 fc) at V = 408.0 kN"),
        ({"a": 1000}, "angle", "under 25°"),
        ({"h": 950}, "nodes", "l_a = 900.0 mm"),
        ({"a_d": 2.6}, "range", "no deep beam"),
        ({"fc": 90}, "range", "fc = 90 MPa is above"),
    ],
)
def test_warnings_come_with_their_numbers(changes, code, words):
    result = stm.solve(BEAM.replace(**changes))
    assert result.flagged(code) and not stm.solve(BEAM).flagged(code)
    assert any(words in warning for warning in result.warnings), result.warnings


def test_each_beam_of_an_array_keeps_its_own_warnings():
    by_beam = MANY.warnings_by_beam()
    for index in np.flatnonzero(MANY.ok)[:40]:
        assert by_beam[index] == stm.solve(pick(BEAMS, index)).warnings


def test_no_verdict_without_a_design_strength():
    result = stm.solve(BEAM.replace(V_u=1e3))
    assert (result.V_design, result.utilisation, result.verdict) == (None, None, None)


def test_reference_values_with_a_strain_limit():
    result = stm.solve(BEAM, strain_limit=0.004)
    assert result.V_n == pytest.approx(408_829.3, abs=0.06)
    assert (math.degrees(result.theta), result.f_t) == pytest.approx((31.9573, 6.8267), abs=6e-5)
    assert result.f_1 / result.f_t + result.f_2 / BEAM.fc == pytest.approx(1)


def test_the_strain_limit_acts_only_below_the_rupture_strain():
    """0.004 E equals f_u = 750 MPa at E = 187 500 MPa."""
    result = stm.solve(BEAM.replace(E=np.array([187_000, 188_000])), strain_limit=0.004)
    assert result.V_n[0] == pytest.approx(stm.solve(BEAM.replace(f_u=748)).V_n) and result.V_n[0] < V_BEAM - 100
    assert result.V_n[1] == pytest.approx(V_BEAM, abs=0.06)
    assert result.flagged("bias").tolist() == [False, True]


@pytest.mark.parametrize(("f_y", "counted"), [(500, 500), (830, 800)])
def test_a_strain_limit_gives_steel_its_usual_modulus(f_y, counted):
    result = stm.solve(STEEL.replace(E=None, f_u=f_y), strain_limit=0.004)
    assert result.V_n == pytest.approx(stm.solve(STEEL.replace(f_u=counted)).V_n)
    assert any("E is not given" in text for text in result.warnings) and not result.flagged("bias", "prediction")


def test_a_strain_limit_needs_the_modulus_of_frp():
    beam = BEAM.replace(E=None)
    assert stm.solve(beam, strain_limit=None).V_n == pytest.approx(V_BEAM, abs=0.06)
    with pytest.raises(stm.InputError, match=r"Missing for hanoon, strain limit 0\.004: E"):
        stm.solve(beam, strain_limit=0.004)


@pytest.mark.parametrize("limit", [0.4, 4, 0.051, 0.00009, 0, -0.004, math.nan, True, [0.004, 0.005]])
def test_a_strain_limit_that_no_bar_has_is_refused(limit):
    with pytest.raises(stm.InputError, match="strain_limit is"):
        stm.solve(BEAM, strain_limit=limit)


def test_each_variant_is_warned_of_with_its_own_record():
    published, ours, lowest, higher = (stm.solve(BEAM, strain_limit=limit) for limit in (None, 0.004, 0.0001, 0.0041))
    assert "44 of 45" in published.warnings[0] and "--strain-limit 0.004" in published.warnings[0]
    assert "13 of 45" in " ".join(ours.warnings) and "45" not in lowest.warnings[1] + higher.warnings[1]
    for result in (ours, lowest, higher):
        assert "our variant" in result.warnings[0] and "not a design value" in result.warnings[1]
        assert "44 of 45" not in " ".join(result.warnings)
    assert [result.flagged("bias") for result in (published, ours, lowest, higher)] == [True, False, False, True]


def test_the_tie_ruptures_at_its_strength_and_not_at_the_strain_limit():
    result = stm.solve(BEAM, strain_limit=0.004)
    assert result.tie_strain > 0.004 and not result.flagged("tie")
    assert stm.solve(BEAM.replace(area=100), strain_limit=0.004).flagged("tie")


@pytest.mark.parametrize("setting", ['strain_limit = "0.4 %"', "[options]\nstrain-limit = 0.004"])
def test_a_file_sets_the_strain_limit(write, setting):
    text = (EXAMPLES / "frp_beam.toml").read_text(encoding="utf-8")
    beam = stm.read_beam(write("beam.toml", f"{text}\n{setting}\n"))
    assert stm.solve(beam).V_n == pytest.approx(408_829.3, abs=0.06)
    assert stm.solve(beam, strain_limit=None).V_n == pytest.approx(V_BEAM, abs=0.06)


def test_the_variant_is_named_and_has_its_own_record_wherever_it_is_shown():
    result = stm.solve(BEAM, strain_limit=0.004)
    assert "Our variant (strain limit 0.004)" in stm.plot_envelope(result).get_title(loc="left")
    assert record_on_tests(result)["FRP deep beams"]["mean"] == pytest.approx(1.15, abs=0.005)
    assert record_on_tests(stm.solve(BEAM, strain_limit=0.003)) == {}
    compared = stm.compare(BEAM, ["hanoon"], strain_limit=0.004).iloc[0]
    assert (compared["V_n_kN"], compared["record_mean"]) == pytest.approx((408.83, 1.15), abs=0.005)
