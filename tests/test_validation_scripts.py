"""The scripts behind the validation page."""

import numpy as np
import pytest
from as_members import as_members
from evidence import maximum_k_product
from support import ALL_CODES, outside

import stm
from stm.data import FOLDER
from stm.io.reader import read

FRP = read(FOLDER / "frp_deep_45.csv").assume_geometry()


def test_no_predictions_exceed_the_bound_on_k_and_the_straight_line_fit_meets_it():
    t = FRP.column("V_test")
    random = np.random.default_rng(0)
    for _ in range(20):
        p = t * random.lognormal(0, 0.3, t.size) + random.uniform(0, 2e5)
        fitted = np.polyval(np.polyfit(p, t, 1), p)
        bound = maximum_k_product(np.corrcoef(t, p)[0, 1], t)
        assert (
            (t @ p) ** 2 / (t @ t) / (p @ p) < bound == pytest.approx((t @ fitted) ** 2 / (t @ t) / (fitted @ fitted))
        )


def test_a_test_as_a_member_has_its_shear_its_shear_span_and_its_tie():
    row = FRP.take([0])
    (member,) = as_members(row)
    V_test, a, b, d, rho = (row.column(name)[0] for name in ("V_test", "a", "b", "d", "rho"))
    reaction = stm.check(member, "stm-csa").combinations[0].reactions[0]
    assert (reaction.R, member.loads[0].x - reaction.x) == pytest.approx((V_test, a))
    assert (member.h - member.bottom.centre, member.bottom.bars.area) == pytest.approx((d, rho * b * d), rel=1e-3)


@pytest.mark.parametrize("code", ALL_CODES)
def test_steel_tests_are_never_overestimated(code):
    tests = read(outside("steel_deep.csv")).take(list(range(0, 547, 6)))
    assert max(stm.check(member, code).load_factor for member in as_members(tests)) < 1
