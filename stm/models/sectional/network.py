"""The 6-7-1 neural network of Naderpour, Poursaeidi and Ahmadi, from its printed weights."""

import numpy as np

from stm.base.maths import (
    Force,
    Length,
    Modulus,
    Num,
    Number,
    Ratio,
    Stress,
    Values,
)
from stm.models.model import REPRODUCED, Limit
from stm.models.sectional.common import NADERPOUR, sectional

INPUTS = (
    Limit("b", 114, 457),
    Limit("d", 147, 594),
    Limit("a_d", 2, 4.5),
    Limit("fc", 22.7, 88.3),
    Limit("rho", 0.0018, 0.0302),
    Limit("E", 29_000, 147_900),
)
"""The minima and maxima of the paper's Table 2, which map to -1 and 1."""
V_LOW = 12_500.0
"""The strength, in N, that an output of -1 stands for."""
V_HIGH = 155_200.0
"""The strength, in N, that an output of 1 stands for."""

HIDDEN_WEIGHTS = np.array(
    [
        [3.6885, -3.9516, 1.3669, -1.0293, -0.16445, 3.6913],
        [1.5915, 1.2398, -0.2656, 0.90046, 1.2499, -0.35917],
        [-17.1911, -16.9466, 5.0169, 1.912, 1.1331, -3.0019],
        [-40.4366, -75.4956, -205.316, -26.44, -176.057, -98.7953],
        [10.7821, -18.5675, 22.3121, -2.2846, 1.2723, -8.6823],
        [-1.1187, 1.2398, -2.2025, 0.75078, 1.1621, 3.6708],
        [50.7267, -11.251, -27.8303, -7.4025, -22.6942, -9.4776],
    ]
)
HIDDEN_BIASES = np.array([-3.8161, -0.86742, -14.9472, -110.79, -0.56398, 2.7432, 27.5371])
OUTPUT_WEIGHTS = np.array([-0.34855, 0.62126, -0.22107, -0.17827, 0.16401, 0.36296, 0.14547])
OUTPUT_BIAS = -0.21301


def _output(inputs: tuple[Num, ...]) -> Num:
    """The network's scaled output, for unscaled inputs in the order of `INPUTS`."""
    scaled = [2 * (value - low) / (high - low) - 1 for value, (_, low, high) in zip(inputs, INPUTS, strict=True)]
    hidden = np.tanh(np.stack(np.broadcast_arrays(*scaled), axis=-1) @ HIDDEN_WEIGHTS.T + HIDDEN_BIASES)
    y = hidden @ OUTPUT_WEIGHTS + OUTPUT_BIAS
    return y if y.ndim else float(y)


@sectional(
    "naderpour",
    "Naderpour et al., neural network",
    NADERPOUR,
    "printed weights",
    evidence=REPRODUCED,
    limits=INPUTS,
    failure="the network extrapolates to a strength that is not positive",
    reading="The text says z-scores, but the weights need inputs and output scaled to [-1, 1] by the minima "
    "and maxima of Table 2. Outside those ranges it extrapolates, and can go negative.",
)
def naderpour(b: Length, d: Length, a: Length, fc: Stress, rho: Ratio, E: Modulus) -> Values:
    y: Number = _output((b, d, a / d, fc, rho, E))  # Network output for b, d, a/d, fc, rho and E, scaled to [-1, 1]
    V_n: Force = V_LOW + (y + 1) / 2 * (V_HIGH - V_LOW)
    return locals()
