"""One check of a member, and the formulas of plain statics that the checks share."""

import math
from dataclasses import dataclass

from stm.base.maths import Angle, Area, Force, Length, Number, Stress, cos, sin, tan
from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.codes.citation import Citation
from stm.truss.network import Joint
from stm.verdict import exceeded, utilisation_text


@dataclass(frozen=True, slots=True)
class MemberCheck:
    """`demand` may be at most `capacity`. Both are of the `kind` "force", "length" and so on, in N, mm and MPa."""

    name: str
    where: str
    citation: Citation
    demand: float
    capacity: float
    workings: tuple[Working, ...]
    """How the code's side of the check comes about."""
    remedy: Notice
    """What would mend it, if it fails."""
    joints: tuple[Joint, ...] = ()
    kind: str = "force"
    detailing: bool = False
    """Whether it is a rule on the bars' arrangement, which holds whatever the load."""
    deepens: str = ""
    """The chord whose greater depth would ease it."""
    in_proportion: float | None = None
    """The loads over those that bring it to 1, where that differs from its utilisation."""

    @property
    def clause(self) -> str:
        return str(self.citation)

    @property
    def utilisation(self) -> float:
        """Infinite where there is no capacity at all, as for a tie without bars."""
        return self.demand / self.capacity if self.capacity > 0 else math.inf

    @property
    def ok(self) -> bool:
        return not exceeded(self.utilisation)

    @property
    def title(self) -> str:
        return f"{self.name} at {self.where}" if self.joints else f"{self.name}, {self.where}"

    def mend(self, units: str = "si") -> str:
        return "" if self.ok else self.remedy.summary((), units)

    def failure(self, units: str = "si") -> str:
        """The check, its figures and its remedy, in a line."""
        figures = say("", f"{{0:{self.kind}}} against {{1:{self.kind}}}", self.demand, self.capacity).summary((), units)
        used = f", utilisation {utilisation_text(self.utilisation)}" if self.capacity > 0 else ""
        return f"{self.title[0].upper()}{self.title[1:]}: {figures}{used} ({self.clause}). {self.mend(units)}"


def bar_force(f_tie: Stress, A_s: Area) -> Force:
    """Resistance."""
    return f_tie * A_s


def band_area(A_v: Area, s: Length, l_band: Length) -> Area:
    """Stirrups within the band."""
    return A_v * l_band / s


def concrete_force(f_ce: Stress, t: Length, w: Length) -> Force:
    """Resistance."""
    return f_ce * t * w


def reinforced_force(f_ce: Stress, t: Length, w: Length, f_sc: Stress, A_sc: Area) -> Force:
    """Resistance, with the compression bars."""
    return f_ce * t * w + f_sc * A_sc


def face_width(l_b: Length, h_n: Length, theta: Angle) -> Length:
    """Width across the strut, from the node's length and depth."""
    return l_b * sin(theta) + h_n * cos(theta)


def shared_width(w_face: Length, F: Force, F_all: Force) -> Length:
    """This strut's share of the face, beside the others that meet it."""
    return w_face * F / F_all


def crossing_force(rho_v: Number, f_v: Stress, rho_h: Number, f_h: Stress, b: Length, H: Length, theta: Angle) -> Force:
    """Resistance of the web bars across the strut."""
    return (rho_v * f_v * cos(theta) ** 2 + rho_h * f_h * sin(theta) ** 2) * b * H


def available_length(l_b: Length, h_n: Length, theta: Angle, l_end: Length, cover: Length) -> Length:
    """Length available, from where the tie leaves the extended node."""
    return l_b / 2 + h_n / (2 * tan(theta)) + l_end - cover


def length_from_plate(l_b: Length, l_end: Length, cover: Length) -> Length:
    """Length available, from the plate's inner edge."""
    return l_b / 2 + l_end - cover
