"""The geometry of a node's faces, as formulas whose steps a sheet can show."""

from stm.base.maths import Angle, Force, Length, Number, cos, sin
from stm.base.steps import formula


@formula
def face_width(l_b: Length, h_n: Length, theta: Angle) -> Length:
    """Width of the face.

    Args:
        l_b, h_n: The node's length and depth, mm.
        theta: The strut's angle to the horizontal, radians.

    Returns:
        The width, mm.
    """
    return l_b * sin(theta) + h_n * cos(theta)


@formula
def shared_width(w_face: Length, F: Force, F_all: Force, k_w: Number) -> Length:
    """This strut's share of the face, beside the others of its fan. k_w is above 1 for a weaker strut.

    Args:
        w_face: The width of the whole face, mm.
        F: This strut's force, N.
        F_all: The resultant of all the struts on the face, N.
        k_w: The strut's share of the width over its share of the force.

    Returns:
        This strut's width, mm.
    """
    return k_w * w_face * F / F_all


@formula
def group_width(w_group: Length, F: Force, F_all: Force) -> Length:
    """This strut's share of the concrete that it has in common with the struts beside it.

    Args:
        w_group: The width of them all, centred on their resultant, mm.
        F: This strut's force, N.
        F_all: The force of them all, along this strut, N.

    Returns:
        This strut's width, mm.
    """
    return w_group * F / F_all
