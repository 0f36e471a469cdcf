"""One design code's rules, under the names by which a single strut and a whole member ask for them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from stm.base.maths import Mask, Num, Values, where
from stm.base.options import number_option
from stm.codes.citation import Bound

Formula = Callable[..., Num]
"""A clause's function. A caller passes it those quantities that its arguments name."""

LEAST_ANGLE = math.radians(25)


class Reinforcing(NamedTuple):
    """The rules that a code sets for one material of bars."""

    least_web: Formula
    widest_spacing: Formula
    least_tie: Formula | None = None
    """It is waived for a tie with a third more area than its force needs, if `Code.waives_least_tie`."""
    greatest_tie: Formula | None = None


@dataclass(frozen=True)
class Code:
    id: str
    edition: str
    factors: Mapping[str, float]
    """The resistance factors and national parameters that a user may set, with their defaults."""
    steel: Reinforcing
    least_fc: Bound
    greatest_f_y: Bound
    greatest_fc: Bound | None = None
    least_f_y: Bound | None = None
    least_angle: Bound | None = None
    frp: Reinforcing | None = None
    frp_factors: Mapping[str, float] = field(default_factory=dict)
    waives_least_tie: bool = True

    def factors_for(self, steel: Mask, options: Mapping[str, Any]) -> Values:
        """The user's factors, and the code's own for the rest."""
        own = dict(self.factors) | {
            name: where(steel, self.factors[name], frp) for name, frp in self.frp_factors.items()
        }
        chosen = {name: options[name] for name in own if options.get(name) is not None}
        return own | {name: number_option(name, value) for name, value in chosen.items()}
