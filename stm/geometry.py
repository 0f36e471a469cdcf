"""The single-strut truss of one shear span: angle, lever arm, nodes, strut widths and forces.

Only arithmetic is used, so floats, arrays and SymPy symbols all pass through.
Equation numbers are those of Hanoon et al.
"""

from stm.base.maths import Area, Force, Length, Modulus, Num, Number, Stress

BLOCK = 0.85
"""Stress in the top node, as a share of fc (Eq. 16)."""


def lever_arm(d: Length, l_c: Length) -> Length:
    """Lever arm, with the bottom node centred on the tie."""
    return d - l_c / 2


class Truss:
    """The strut from the support to a top node of depth `l_c`, over the shear span `a` (Eq. 3)."""

    __slots__ = ("cos", "l_c", "sin", "tan", "z")

    def __init__(self, d: Num, a: Num, l_c: Num) -> None:
        self.l_c = l_c
        self.z = z = lever_arm(d, l_c)
        self.tan = tan = z / a
        self.cos = cos = 1 / (1 + tan * tan) ** 0.5
        self.sin = tan * cos


def strut_width(truss: Truss, depth: Length, plate: Length) -> Length:
    """The strut's width where it meets a node of this depth and plate length (Eq. 15)."""
    return depth * truss.cos + plate * truss.sin


def strut_force(truss: Truss, V: Force) -> Force:
    """Strut force."""
    return V / truss.sin


def tie_force(truss: Truss, V: Force) -> Force:
    """Tie force, which the top chord carries too."""
    return V / truss.tan


def strain(T: Force, E: Modulus, area: Area) -> Number:
    """Tie strain."""
    return T / (E * area)


def bottom_node_depth(h: Length, d: Length) -> Length:
    """Bottom node depth."""
    return 2 * (h - d)


def chord_capacity(fc: Stress, b: Length) -> Num:
    """The top chord's force for each mm of its depth, N/mm. The tie force over this is l_c (Eq. 16)."""
    return BLOCK * fc * b
