"""What is worked out once for a member must not be mistaken for anything else."""

import pickle
from copy import deepcopy
from dataclasses import replace

import pytest

from stm import Chord
from stm.base.bars import tie_bars
from stm.studies.members import code_of
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import Site, length_at_stress, longest, required_lengths
from stm.truss.field.chord_bars import chord_rebar, group_name, groups_of
from tests.members import span

BARS = tie_bars("6 x 25 mm")
REBAR = Rebar(BARS, BARS.area, centre=100.0)


def basis_of(code="stm-aci318-19", **changes):
    member = span(**changes)
    return MemberBasis(member.validated, *code_of(member, code, {}))


@pytest.mark.parametrize(
    "changes",
    [
        {"bars": tie_bars("7 x 25 mm")},
        {"bars": tie_bars("6 x 20 mm")},
        {"rebar": replace(REBAR, layers=2)},
        {"rebar": replace(REBAR, centre=80.0)},
        {"rebar": replace(REBAR, end="stirrup")},
        {"others_in_layer": 1},
        {"d_g": 40.0},
    ],
)
def test_a_layout_does_not_depend_on_those_before_it(changes):
    basis = basis_of()
    usual = {"bars": BARS, "rebar": REBAR}
    first = BarLayout.of(basis, **usual)
    assert BarLayout.of(basis, **usual) is first
    assert BarLayout.of(basis, **usual | changes) == BarLayout.of(basis_of(), **usual | changes) != first


def test_members_share_no_answers():
    spacings = [BarLayout.of(basis_of(b=b), BARS, REBAR).s_bar for b in (500, 600)]
    assert spacings == pytest.approx([(b - 2 * (40 + 16) - 25) / 5 for b in (500, 600)])


@pytest.mark.parametrize("copied", [lambda basis: basis, deepcopy, lambda basis: pickle.loads(pickle.dumps(basis))])
def test_groups_that_are_alike_keep_their_own_names(copied):
    def names(basis):
        rebars = [chord_rebar(basis, "bottom", [group]) for group in groups_of(basis, "bottom")]
        return [group_name(basis, "bottom", rebar.groups[0]) for rebar in rebars]

    basis = basis_of(bottom=[Chord(bars="2 x 25 mm", centre=100, layers=1)] * 2)
    assert names(basis) == names(copied(basis)) == ["bottom bars 1", "bottom bars 2"]


@pytest.mark.parametrize("code", ["stm-aci318-19", "stm-csa", "stm-ec2-04", "stm-aashto"])
@pytest.mark.parametrize("end", ["straight", "hook", "head"])
def test_a_length_at_another_stress_is_that_worked_out_afresh(code, end):
    basis = basis_of(code)
    rebar = replace(REBAR, end=end)
    site = Site(BarLayout.of(basis, BARS, rebar), top_cast=False)
    lengths = required_lengths(basis, rebar, site, 350.0, 1.0)
    afresh = longest(required_lengths(basis, rebar, site, 250.0, 6.0))
    assert length_at_stress(basis, rebar, lengths, 250.0, 6.0) == afresh.value
