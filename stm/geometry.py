"""The single-strut truss of one shear span: angle, lever arm, nodes, strut widths and forces.

Only arithmetic is used, so floats, arrays and SymPy symbols all pass through.
Equation numbers are those of Hanoon et al.
"""

from stm.base.maths import Num, Values, atan
from stm.beam import Beam

BLOCK = 0.85
"""Stress in the top node, as a share of fc (Eq. 16)."""


class Truss:
    """The strut from the support to a top node of depth `l_c`, over the shear span `a`.

    The bottom node is centred on the tie, so z = h - l_a/2 - l_c/2 = d - l_c/2 (Eq. 3).
    """

    __slots__ = ("cos", "l_c", "sin", "tan", "z")

    def __init__(self, d: Num, a: Num, l_c: Num) -> None:
        self.l_c = l_c
        self.z = z = d - 0.5 * l_c
        self.tan = tan = z / a
        self.cos = cos = 1 / (1 + tan * tan) ** 0.5
        self.sin = tan * cos

    def width(self, depth: Num, plate: Num) -> Num:
        """The strut's width where it meets a node of this depth and plate length, mm (Eq. 15)."""
        return depth * self.cos + plate * self.sin

    def strut_force(self, V: Num) -> Num:
        """Eq. 1, N."""
        return V / self.sin

    def tie_force(self, V: Num) -> Num:
        """Eq. 2, N. The top chord carries the same force."""
        return V / self.tan


def bottom_node_depth(h: Num, d: Num) -> Num:
    """l_a, mm."""
    return 2 * (h - d)


def chord_capacity(fc: Num, b: Num) -> Num:
    """The top chord's force for each mm of its depth, N/mm. The tie force over this is l_c (Eq. 16)."""
    return BLOCK * fc * b


def describe(beam: Beam, truss: Truss, V: Num) -> Values:
    """The truss and its forces under the shear V, by the names that every strut model reports."""
    l_a = bottom_node_depth(beam.h, beam.d)
    values = {
        "theta": atan(truss.tan),
        "z": truss.z,
        "l_a": l_a,
        "l_c": truss.l_c,
        "w_bottom": truss.width(l_a, beam.support_plate),
        "w_top": truss.width(truss.l_c, beam.load_share),
        "F_c": truss.strut_force(V),
        "T": truss.tie_force(V),
    }
    if beam.E is not None:
        values["tie_strain"] = values["T"] / (beam.E * beam.area)
    return values
