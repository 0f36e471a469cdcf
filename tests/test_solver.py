import math
from collections import namedtuple

import numpy as np
import pytest

from stm.solver import fixed_point, peak

Terms = namedtuple("Terms", "c")


def test_roots_of_a_known_equation():
    """x = c / (1 + x) has the root (sqrt(1 + 4c) - 1) / 2."""
    c = np.geomspace(1e-3, 50, 200)
    assert fixed_point(lambda x, t: t.c / (1 + x), 10.0, Terms(c)) == pytest.approx(
        (np.sqrt(1 + 4 * c) - 1) / 2, rel=1e-9
    )
    assert fixed_point(lambda x, t: t.c / (1 + x), 10.0, Terms(6.0)) == pytest.approx(2)


def test_the_bracketed_method_takes_what_the_secant_leaves():
    root = np.array([0.01, 0.3, 0.97])
    assert fixed_point(lambda x, t: x - np.tanh(300 * (x - t.c)), 1.0, Terms(root)) == pytest.approx(root)


def test_neither_a_jump_nor_a_root_beyond_the_bracket_counts():
    def jump(x, t):
        return np.where(x < t.c, 0.9, 0.1)

    assert math.isnan(fixed_point(jump, 1.0, Terms(0.5)))
    assert np.isnan(fixed_point(jump, 1.0, Terms(np.array([0.4, 0.5])))).all()
    assert fixed_point(lambda x, t: t.c + 0 * x, 1.0, Terms(np.array([0.5, 2.0]))) == pytest.approx(
        [0.5, math.nan], nan_ok=True
    )


def test_a_peak_inside_at_an_end_and_on_a_flat_top():
    assert peak(lambda x: -abs(x - np.array([0.3, 2.0])), 0.0, 1.0) == pytest.approx([0.3, 1.0])
    assert peak(lambda x: min(x, 0.25), 0.0, 1.0) == pytest.approx(0.25)
