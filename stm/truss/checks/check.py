"""One check of a member."""

import math
from dataclasses import dataclass

from stm.base.notices import Notice, say
from stm.base.working import Working
from stm.codes.citation import Citation
from stm.truss.analysis.truss import Joint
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
