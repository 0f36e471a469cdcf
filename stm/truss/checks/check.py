"""One check of a member."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from stm.base.aliases import with_released_names
from stm.base.frozen import properties_as_fields
from stm.base.notices import Notice
from stm.base.quantities import show
from stm.base.working import Working
from stm.check_types import Category, CheckType
from stm.codes.citation import Citation
from stm.truss.analysis.truss import TrussNode
from stm.verdict import exceeded, utilisation_text


@with_released_names
@dataclass(frozen=True)
@properties_as_fields("name", "title", "category", "clause", "evidence", "utilisation", "ok")
class MemberCheck:
    """One check of a member. `pandas.DataFrame(combination.checks)` gives a row for each.

    Args:
        type: Which check it is.
        where: The element, node or bars that it concerns.
        citation: Its clause, with the evidence for it.
        demand, capacity: The demand may be at most the capacity. Both are in N, mm, MPa or fractions.
        workings: The formulas and values behind the code's limit.
        remedy: What it lacks, if it fails. That holds for this check in this truss, and is no checked fix.
        nodes: The nodes at which it lies.
        kind: The kind of quantity of the demand and the capacity, such as "force" or "length".
        detailing: Whether it is a rule on the bars' arrangement, and not one of strength.
        deepens: The chord whose greater depth would ease it.
        in_proportion: The reciprocal of its load factor, where its utilisation is not in proportion to the loads.
        subject: The bars that it is about, if any: "bottom", "top", "stirrups", "horizontal_bars", "hangers", or the
            name of a drawn tie.
        extent: The range of x over which it concerns those bars, mm, if not their whole length.
    """

    type: CheckType
    where: str
    citation: Citation
    demand: float
    capacity: float
    workings: tuple[Working, ...]
    remedy: Notice
    nodes: tuple[TrussNode, ...] = ()
    kind: str = "force"
    detailing: bool = False
    deepens: str = ""
    in_proportion: float | None = None
    subject: str = ""
    extent: tuple[float, float] | None = None

    @property
    def name(self) -> str:
        """Its fixed name, such as "bottom tie"."""
        return self.type.key

    @property
    def title(self) -> str:
        """The check and its place, in plain words."""
        return self._placed(self.type.label)

    @property
    def category(self) -> Category:
        """What it is about."""
        return self.type.category

    @property
    def clause(self) -> str:
        """The code's clause."""
        return str(self.citation)

    @property
    def evidence(self) -> str:
        """What its rule rests on: "the standard's text", "secondary sources", "plain statics" or "unconfirmed"."""
        return self.citation.evidence

    @property
    def utilisation(self) -> float:
        """The demand over the capacity. It is infinite where there is no capacity, as for a tie without bars."""
        return self.demand / self.capacity if self.capacity > 0 else math.inf

    @property
    def ok(self) -> bool:
        """Whether it passes."""
        return not exceeded(self.utilisation)

    @property
    def load_factor(self) -> float:
        """The maximum multiple of the loads at which it passes. It is infinite for a rule that no load affects."""
        if self.in_proportion is None and self.detailing:
            return math.inf
        in_proportion = self.utilisation if self.in_proportion is None else self.in_proportion
        return 1 / in_proportion if in_proportion else math.inf

    def _placed(self, words: str) -> str:
        return f"{words} at {self.where}" if self.nodes else f"{words}, {self.where}"

    def is_called(self, title: object) -> bool:
        """Whether a request of the page means this check.

        Args:
            title: Its title, which may have the check's `name` in place of the plain words.

        Returns:
            True for either form.
        """
        return title in (self.title, self._placed(self.name))

    def remedy_text(self, units: str = "si") -> str:
        """What would fix it.

        Args:
            units: "si" or "us".

        Returns:
            The advice, or an empty text if the check passes.
        """
        return "" if self.ok else self.remedy.summary((), units)

    def figures(self, units: str = "si") -> str:
        """The check and its figures, in a sentence.

        Args:
            units: "si" or "us".

        Returns:
            Its title, demand, capacity, utilisation and clause.
        """
        figures = f"demand {show(self.demand, self.kind, units)}, capacity {show(self.capacity, self.kind, units)}"
        if self.capacity > 0:
            figures += f", utilisation {utilisation_text(self.utilisation)}"
        return f"{self.title[0].upper()}{self.title[1:]}: {figures} ({self.clause})."

    def failure(self, units: str = "si") -> str:
        """The check, its figures and its remedy, in a line.

        Args:
            units: "si" or "us".

        Returns:
            The reason for a fail.
        """
        return f"{self.figures(units)} {self.remedy_text(units)}"


def proportion_of_limit(passes: Callable[[float], bool], highest: float) -> float:
    """Find a check's `in_proportion` by bisection, where its utilisation is not in proportion to the loads.

    Args:
        passes: Whether the check passes under a multiple of the loads.
        highest: The maximum multiple that matters.

    Returns:
        The loads over those at which it starts to fail: 0 if it never does, and infinite if it always does.
    """
    if passes(highest):
        return 0.0
    low = 0.0
    high = highest
    for _ in range(30 if passes(0.0) else 0):
        middle = (low + high) / 2
        if passes(middle):
            low = middle
        else:
            high = middle
    return 1 / low if low else math.inf
