"""Estimates of what a member's concrete carries, from which a design starts."""

import math

import numpy as np

from stm.base.maths import Num
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar

_ANGLES = np.radians(np.linspace(10, 90, 17))
_HIGHEST_STRAIN = 0.003
"""FRP bars are assumed to be kept to this strain, as their service checks will do."""


class Strengths:
    """The force that each mm of a strut's width or of a node's face may carry.

    Args:
        basis: The member under its code. It is assumed to get the code's web reinforcement.
        target: The maximum utilisation.
    """

    def __init__(self, basis: MemberBasis, target: float) -> None:
        code = basis.code
        scale = target * basis.member.b
        self._nodes = [
            scale * float(basis.work(code.node_limit, "f_ce", ties=ties, face="back", m=1.0, reinforced=True).value)
            for ties in range(3)
        ]
        if code.softening:
            strain = min(float(basis.tie_limit(Rebar(None, 0.0)).value) / basis.materials.E, _HIGHEST_STRAIN)
            limits = [
                basis.work(code.softening.strut_limit, "f_ce", epsilon_s=basis.strain_share * strain, theta_s=angle)
                for angle in _ANGLES.tolist()
            ]
        else:
            interior = {"m": 1.0, "V": 0.0, "theta": math.pi / 4, "reinforced": True}
            limits = [basis.work(basis.interior_strut, "f_ce", **interior)] * len(_ANGLES)
        self._struts = np.minimum([scale * float(limit.value) for limit in limits], self._nodes[1])

    def node(self, ties: int) -> float:
        """Estimate a node's strength.

        Args:
            ties: The number of directions in which ties pull on it, up to 2.

        Returns:
            N/mm.
        """
        return self._nodes[ties]

    def strut(self, angle: Num) -> np.ndarray:
        """Estimate a strut's strength.

        Args:
            angle: The minimum between it and the ties that it meets, radians.

        Returns:
            N/mm.
        """
        return np.asarray(np.interp(angle, _ANGLES, self._struts))
