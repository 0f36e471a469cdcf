import pytest
import sympy as sp

import stm
from stm import symbolic
from stm.models import mohr_coulomb


def test_every_proof_holds():
    derivation = stm.derive()
    assert [proof.title for proof in derivation.proofs if not proof.holds] == []
    assert len(derivation.proofs) == 10
    assert "k_1 = 6*d_w/z - 2" in derivation.text()
    assert r"k_{1} = \frac{6 d_{w}}{z} - 2" in derivation.latex()


def test_a_wrong_factor_in_the_code_is_caught(monkeypatch):
    right = mohr_coulomb.strength
    monkeypatch.setattr(mohr_coulomb, "strength", lambda truss, k, *rest: right(truss, 2 * k, *rest))
    assert not symbolic._code()[0].holds


def test_a_wrong_factor_outside_the_strength_function_is_caught(monkeypatch):
    monkeypatch.setattr(mohr_coulomb, "concrete_tension", lambda fc: 0.51 * fc**0.5)
    assert not symbolic._code()[0].holds


@pytest.mark.parametrize("wrong", [lambda f_u, limited: f_u, lambda f_u, limited: limited])
def test_code_that_ignores_the_strain_limit_or_rupture_is_caught(monkeypatch, wrong):
    monkeypatch.setattr(mohr_coulomb, "minimum", wrong)
    assert not symbolic._strain_limit_in_code().holds


def test_a_strain_limit_that_passes_rupture_is_caught(monkeypatch):
    monkeypatch.setattr(symbolic, "_limited_stress", lambda: symbolic.epsilon_lim * symbolic.E)
    assert not symbolic._strain_limit().holds


def test_a_wrong_premise_is_caught(monkeypatch):
    premises = list(symbolic.PREMISES)
    premises[3] = ("Eq. 5 without its area", sp.Eq(symbolic.f_1, symbolic.k * symbolic.T * symbolic.sin**2))
    monkeypatch.setattr(symbolic, "PREMISES", tuple(premises))
    assert not symbolic._effectiveness().holds
    assert not symbolic._dimension().holds
