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


class MemberRules(NamedTuple):
    """The rules that only a whole member needs."""

    tie_limit: Formula
    node_limit: Formula
    boundary_strut: Formula
    interior_strut: Formula
    anchorage: Mapping[str, Formula]
    """The length needed, for each kind of end for which the code has a confirmed formula."""
    clear_spacing: Formula
    basics: Mapping[str, Formula] = {}
    """Quantities that the other formulas take, by symbol."""
    greatest_confinement: float = 1.0
    bond_frees_back_face: bool = False
    anchors_from_plate: bool = False
    """Whether anchorage starts at the plate's inner edge, and not where the tie leaves the extended node."""
    top_cast_depth: float = 300.0
    """A level bar with more concrete than this below it has poorer bond, mm."""
    smears_panel_points: bool = False
    """Whether a node that has no plate, and gathers stirrups or a uniform load, needs no stress check."""
    greatest_stirrup_f_y: Bound | None = None
    compression_bars: Formula | None = None
    """The stress that compression bars add; 0 where they are not held as the code asks."""
    softened_strut: Formula | None = None
    """The limit of a strut that meets a strained tie."""
    softened_reserve: Formula | None = None
    deepest_node: Formula | None = None
    greatest_shear: Formula | None = None
    service_shear: Formula | None = None
    bursting: Formula | None = None
    head_conditions: Mapping[str, Formula] = {}
    """The least or greatest `size`, `cover` and `spacing` at which a head counts."""
    frp_tie_limit: Formula | None = None
    frp_stirrup_limit: Formula | None = None
    frp_anchorage: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Code:
    id: str
    edition: str
    factors: Mapping[str, float]
    """The resistance factors and national parameters that a user may set, with their defaults."""
    steel: Reinforcing
    members: MemberRules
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
