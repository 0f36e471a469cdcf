"""The single-strut truss of one shear span: angle, lever arm, nodes, strut widths and forces.

Only arithmetic is used, so floats, arrays and SymPy symbols all pass through.
Equation numbers are those of Hanoon et al.
"""

from stm.base.maths import Area, Force, Length, Modulus, Num, Number, Stress

BLOCK = 0.85
"""Stress in the top node, as a share of fc (Eq. 16)."""


def lever_arm(d: Length, l_c: Length) -> Length:
    """Lever arm, with the bottom node centred on the tie.

    Args:
        d: Effective depth, mm.
        l_c: Top node depth, mm.

    Returns:
        The distance z from the tie to the centre of the top node, mm.
    """
    return d - l_c / 2


class Truss:
    """The geometry of the strut from the support to the top node (Eq. 3).

    It holds `l_c`, the lever arm `z` in mm, and the `sin`, `cos` and `tan` of the strut's angle to the horizontal.

    Args:
        d: Effective depth, mm.
        a: Shear span, mm.
        l_c: Top node depth, mm.
    """

    __slots__ = ("cos", "l_c", "sin", "tan", "z")

    def __init__(self, d: Num, a: Num, l_c: Num) -> None:
        self.l_c = l_c
        self.z = z = lever_arm(d, l_c)
        self.tan = tan = z / a
        self.cos = cos = 1 / (1 + tan * tan) ** 0.5
        self.sin = tan * cos


def strut_width(truss: Truss, depth: Length, plate: Length) -> Length:
    """The strut's width where it meets a node of this depth and plate length (Eq. 15).

    Args:
        truss: Gives the strut's angle.
        depth: Node depth, mm.
        plate: Length of the bearing plate along the span, mm.

    Returns:
        The width at right angles to the strut, mm.
    """
    return depth * truss.cos + plate * truss.sin


def strut_force(truss: Truss, V: Force) -> Force:
    """Strut force.

    Args:
        truss: Gives the strut's angle.
        V: Shear in the span, N.

    Returns:
        The compression along the strut, N.
    """
    return V / truss.sin


def tie_force(truss: Truss, V: Force) -> Force:
    """Tie force, which the top chord carries too.

    Args:
        truss: Gives the strut's angle.
        V: Shear in the span, N.

    Returns:
        The tension in the tie, which equals the compression in the top chord, N.
    """
    return V / truss.tan


def strain(T: Force, E: Modulus, area: Area) -> Number:
    """Tie strain.

    Args:
        T: Tie force, N.
        E: Tie modulus, MPa.
        area: Tie area, mm².

    Returns:
        The elastic strain, as a fraction.
    """
    return T / (E * area)


def bottom_node_depth(h: Length, d: Length) -> Length:
    """Bottom node depth.

    Args:
        h: Height, mm.
        d: Effective depth, mm.

    Returns:
        The depth of a node that is centred on the tie and reaches the soffit, mm.
    """
    return 2 * (h - d)


def chord_capacity(fc: Stress, b: Length) -> Num:
    """The top chord's capacity for each mm of its depth.

    Args:
        fc: Concrete cylinder strength, MPa.
        b: Width, mm.

    Returns:
        The capacity, N/mm. The tie force divided by this is the top node depth l_c (Eq. 16).
    """
    return BLOCK * fc * b
