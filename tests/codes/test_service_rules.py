"""The codes' rules for service loads: published cases, and each branch by hand."""

import pytest
from members import INCH, KSI

from stm.codes.aashto import service as aashto
from stm.codes.aci import service as aci
from stm.codes.citation import ONE, TEXT, TWO, UNCONFIRMED, cited
from stm.codes.csa import service as csa
from stm.codes.eurocode import service as eurocode

# Four 25 mm bars in C30, with h_ef = 2.5 x 60 = 150: ρ = 0.04363, f_ctm = 2.896 and α_e = 6.091.
SECTION = {"f_s": 250, "E": 200_000, "fc": 30, "b": 300, "h": 1000, "x": 250, "A_s": 1963.5, "c_cen": 60, "c_c": 40}
SECTION |= {"d_eq": 25, "s_bar": 65, "k_2": 1, "faces": 1}
STRAIN = (250 - 0.4 * 2.896 * (1 + 6.091 * 0.04363) / 0.04363) / 200_000


def test_the_published_strain_and_crack_spacing_under_eurocode():
    strain = eurocode.strain_difference(f_s=250, f_ctm=2.9, rho=0.34, alpha_e=5.25, E=210_000)
    assert strain == pytest.approx(0.001145, abs=5e-7)
    assert eurocode.crack_spacing(c_c=45, k_2=1, d_eq=20, rho=0.4) == pytest.approx(170)


def test_the_concrete_between_cracks_relieves_the_bars_of_two_fifths_at_most():
    assert eurocode.strain_difference(f_s=100, f_ctm=2.9, rho=0.01, alpha_e=6, E=2e5) == pytest.approx(60 / 2e5)


@pytest.mark.parametrize(
    ("changes", "width"),
    [
        ({"k_2": 0.5}, 0.253),
        ({}, 0.358),
        ({"c_cen": 100, "x": 550}, 0.358),  # (h - x)/3 is the same 150.
        ({"c_cen": 30, "faces": 2}, 0.358),  # So is 75 on each side of the bars.
        ({"s_bar": 262}, 0.358),  # 5 (40 + 12.5) = 262.5
        ({"s_bar": 263}, 1.3 * 750 * STRAIN),
    ],
)
def test_crack_width_under_eurocode(changes, width):
    assert eurocode.crack_width(**SECTION | changes) == pytest.approx(width, abs=5e-4)


@pytest.mark.parametrize(("f_s", "c_c", "spacing"), [(280, 50, 255), (280, 33, 297.5), (280, 31, 300), (140, 50, 600)])
def test_bar_spacing_under_aci(f_s, c_c, spacing):
    assert aci.bar_spacing(f_s=f_s, c_c=c_c) == pytest.approx(spacing)


@pytest.mark.parametrize(("is_exposed", "inches"), [(False, 12.57), (True, 0.75 * 17.57 - 5)])
def test_bar_spacing_under_aashto(is_exposed, inches):
    spacing = aashto.bar_spacing(f_s=36 * KSI, d_c=2.5 * INCH, h=36 * INCH, is_exposed=is_exposed)
    assert spacing / INCH == pytest.approx(inches, abs=0.005)


@pytest.mark.parametrize(
    ("d_c", "c_c", "z"),
    [(50, 40, 19_050), (60, 50, 240 * (60 * 12_000) ** (1 / 3)), (85, 75, 240 * (60 * 12_000) ** (1 / 3))],
)
def test_z_under_csa_counts_no_cover_beyond_50_mm(d_c, c_c, z):
    assert csa.crack_index(f_s=240, d_c=d_c, c_c=c_c, c_cen=d_c, b=300, n_eq=3) == pytest.approx(z, abs=2)


@pytest.mark.parametrize(
    ("rule", "evidence"),
    [
        (eurocode.crack_width, TEXT),
        (eurocode.width_limit, TEXT),
        (aci.bar_spacing, TWO),
        (aci.side_bar_spacing, ONE),
        (aashto.bar_spacing, TWO),
        (aashto.bar_stress_limit, ONE),
        (csa.crack_index, TWO),
        (csa.frp_minimum_moment, ONE),
        (csa.frp_crack_index, UNCONFIRMED),
        (csa.frp_stress_limit, UNCONFIRMED),
        (csa.sustained_strain, UNCONFIRMED),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_each_rule_claims_the_evidence_that_there_is(rule, evidence):
    assert cited(rule).confirmed == evidence
