"""One design code's rules, under the names by which a single strut and a whole member both ask for them.

Each rule is a `Formula`: a plain function in N, mm, MPa and radians, which is passed the quantities that it names.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from stm.base.maths import Mask, Values, where
from stm.base.options import Option, Options
from stm.base.working import Formula, argument_names
from stm.codes import REGISTRY
from stm.codes.citation import Bound, Citation
from stm.codes.details import BendRules, CombinationRules, CutOffRules, KindRules, StrutBars
from stm.codes.service import ServiceRules

if TYPE_CHECKING:
    from stm.codes.single_strut import SingleStrutRules

MINIMUM_ANGLE = math.radians(25)
"""Between a strut and a tie, in the codes that set a limit. Under the others, a flatter strut gets a warning."""


class ReinforcementRules(NamedTuple):
    """The amounts of reinforcement that a code requires of one material.

    Args:
        minimum_web_ratio: Of the web bars each way, over b s. It may take their own strength, `f_yw`.
        maximum_web_spacing: Of the web bars, mm. It may take whether they are `vertical`.
        minimum_tie_area: mm². See `Code.waives_minimum_tie_area`.
        maximum_tie_area: mm².
    """

    minimum_web_ratio: Formula
    maximum_web_spacing: Formula
    minimum_tie_area: Formula | None = None
    maximum_tie_area: Formula | None = None


class FrpRules(NamedTuple):
    """A code's rules for FRP bars.

    Args:
        reinforcement: The amounts that it requires.
        tie_limit, stirrup_limit: The stress limits of a straight tie and of bent stirrups, MPa.
        anchorage: Formulas for the length needed, mm. The longest counts.
        factors: Those resistance factors whose defaults differ from steel's.
        warning: What every result with FRP bars says of these rules.
        concrete: The clause by which the limits on struts and nodes hold with FRP ties.
        minimum_moment: The minimum flexural resistance of a member, N mm.
    """

    reinforcement: ReinforcementRules
    tie_limit: Formula
    stirrup_limit: Formula
    anchorage: tuple[Formula, ...]
    factors: Mapping[str, float]
    warning: str
    concrete: Citation
    minimum_moment: Formula


class Softening(NamedTuple):
    """How a strut's strength falls with its angle to a tie that it meets, and with that tie's strain.

    Args:
        strut_limit: The stress limit of such a strut, MPa.
        load_factor: The factor on all loads that brings a strut to that limit.
        strain_share: The share of the tie's strain that the strut meets, under the user's options. Default: all.
    """

    strut_limit: Formula
    load_factor: Formula
    strain_share: Callable[[Options], float] | None = None


class DerivedQuantity(NamedTuple):
    """A quantity that a code's other formulas take, such as f_cd.

    Args:
        symbol: The argument's name in those formulas.
        formula: Its recommended value.
        option: The national parameter that replaces that value, if there is one.
    """

    symbol: str
    formula: Formula
    option: str = ""


class HeadConditions(NamedTuple):
    """The conditions under which a code's formula for headed bars holds.

    Args:
        maximum_size, minimum_cover, minimum_spacing: Of the bars, mm.
        minimum_area: The net bearing area of a head, mm².
    """

    maximum_size: Formula
    minimum_cover: Formula
    minimum_spacing: Formula
    minimum_area: Formula


class HookRules(NamedTuple):
    """The shape of a standard hook, and the ties round it. Its radius is in `BendRules`.

    Args:
        tail, return_tail: The straight length beyond a bend of 90° and of 180°, mm.
        credit: What the bend and the tail add to the anchorage, where that is measured along the bar, mm.
        needs_ties: Whether the cover at the end of a member is so thin that the hooks need close ties.
        tie_spacing: The maximum spacing of those, mm.
    """

    tail: Formula
    return_tail: Formula
    credit: Formula | None = None
    needs_ties: Callable[..., Mask] | None = None
    tie_spacing: Formula | None = None


class ConfinementRules(NamedTuple):
    """The credit for a plate that is narrower than the member.

    Args:
        maximum: The cap on √(A2/A1).
        spread: How much each side of A2 may exceed that of the plate, over the member's depth.
        bearing: The stress limit under such a plate, MPa, where the code confines only the bearing and not the node.
        splitting: The tension across the member that such a bearing then needs tied, N.
    """

    maximum: float = 1.0
    spread: float = 4.0
    bearing: Formula | None = None
    splitting: Formula | None = None


class FlexureRules(NamedTuple):
    """What a code assumes for a section's flexural resistance by strain compatibility.

    Args:
        crushing_strain: Of the concrete at the compression face.
        block_stress: The stress block's uniform stress, MPa, with any factor on the concrete.
        block_ratio: Its depth over that of the neutral axis.
        bar_stress: The stress of a bar at the strain `epsilon`, MPa, with any factor on the bars.
        moment_factor: The resistance factor on the moment, where the code applies one to the whole section.
        slender_span: Plane sections hold in a span whose clear length is more than this many heights.
    """

    crushing_strain: Formula
    block_stress: Formula
    block_ratio: Formula
    bar_stress: Formula
    moment_factor: Formula | None = None
    slender_span: float = 4.0


class MemberRules(NamedTuple):
    """The rules that only a whole member needs.

    Args:
        anchorage: The length needed, mm, for each kind of end for which the code has a confirmed formula.
        clear_spacing, layer_gap: The minimum between the bars of a layer, and between layers, mm.
        kinds: The rules of a "corbel" and of a "pile_cap".
        cut_offs, bends: The rules for bars that stop, and for bars that bend round a node.
        combinations: The code's own load combinations.
        flexure: The assumptions for a section's flexural resistance.
        service: The rules for service loads.
        hooks: The shape of a standard hook, and the ties round it.
        poor_bond: Whether a horizontal bar lies where its bond is poor.
        confinement: The credit for a narrow plate.
        bond_stirrups: The transverse reinforcement index that straight bars require, and the one that they have, mm.
        bond_frees_back_face: Whether a tie that is anchored by bond leaves its node's back face unloaded.
        anchors_from_plate: Whether anchorage starts at the plate's inner edge, and not where the tie leaves the
            extended nodal zone.
        spacing_between_layers: Whether the bars' spacing, for anchorage, is also measured from layer to layer.
        smears_panel_points: Whether a node that has no plate, and gathers stirrups or a uniform load, needs no
            stress check.
        maximum_stirrup_f_y: The cap on the yield strength of a tie that is not longitudinal.
        compression_bars: The stress that compression bars add, MPa; 0 where they are not held as the code requires.
        service_shear: The shear at which a diagonal crack forms, N.
        bursting: The tension across a bottle-shaped strut, N.
        head_conditions: When a head counts.
        head_area: The net bearing area of a head, mm², where the formula for its length tests the other conditions.
        strut_bars: The web bars that must cross a strut, where they may run in one direction.
        leg_spacing: The maximum spacing of a stirrup's legs across the member, mm. It gives only a warning.
    """

    anchorage: Mapping[str, Formula]
    clear_spacing: Formula
    layer_gap: Formula
    kinds: Mapping[str, KindRules]
    cut_offs: CutOffRules
    bends: BendRules
    combinations: CombinationRules
    flexure: FlexureRules
    service: ServiceRules
    hooks: HookRules
    poor_bond: Callable[..., Mask]
    confinement: ConfinementRules = ConfinementRules()
    bond_stirrups: tuple[Formula, Formula] | None = None
    bond_frees_back_face: bool = False
    anchors_from_plate: bool = False
    spacing_between_layers: bool = True
    smears_panel_points: bool = False
    maximum_stirrup_f_y: Bound | None = None
    compression_bars: Formula | None = None
    service_shear: Formula | None = None
    bursting: Formula | None = None
    head_conditions: HeadConditions | None = None
    head_area: Formula | None = None
    strut_bars: StrutBars | None = None
    leg_spacing: Formula | None = None


@dataclass(frozen=True, kw_only=True)
class Code:
    """A design code.

    Args:
        id: Its id in the registry.
        edition: Its name, for the sheet.
        factors: The default resistance factors. A nominal strength takes each as 1.
        parameters: The recommended national parameters. A nominal strength keeps these values.
        derived: Quantities that the other formulas take.
        tie_limit, node_limit, boundary_strut, interior_strut: The stress limits, MPa. That of a node may take
            `theta_s`, the minimum angle between its struts and its ties, and `anchored_beyond`, whether those ties are
            anchored wholly beyond it. Both need defaults, for a face that belongs to no one node.
        softening: How a strut's limit falls where it meets a tie.
        maximum_shear: Of a whole section, N.
        maximum_node_depth: Of the top node of a `Beam`, and of a member's plain truss, mm.
        steel, frp: The rules for each material. Without `frp`, FRP bars fail.
        waives_minimum_tie_area: Whether a tie with a third more area than its force needs is exempt from the minimum.
        minimum_fc, minimum_f_y: Weaker materials fail.
        maximum_fc, maximum_f_y: A design counts no more than these strengths.
        minimum_angle: Between a strut and a tie.
        members: The rules that only a whole member needs.
        single_strut: How the code checks the single strut of a `Beam`.
        us_edition: The edition for a member whose `input_units` is "us", if the code has one.
        us_stress_unit: "psi" or "ksi", in such an edition: a sheet in US units prints every formula in that unit.
    """

    id: str
    edition: str
    factors: Mapping[str, float]
    parameters: Mapping[str, float] = field(default_factory=dict)
    derived: tuple[DerivedQuantity, ...] = ()
    tie_limit: Formula
    node_limit: Formula
    boundary_strut: Formula
    interior_strut: Formula
    softening: Softening | None = None
    maximum_shear: Formula | None = None
    maximum_node_depth: Formula | None = None
    steel: ReinforcementRules
    frp: FrpRules | None = None
    waives_minimum_tie_area: bool = True
    minimum_fc: Bound
    maximum_fc: Bound | None = None
    minimum_f_y: Bound | None = None
    maximum_f_y: Bound
    minimum_angle: Bound | None = None
    members: MemberRules
    single_strut: SingleStrutRules
    us_edition: Code | None = None
    us_stress_unit: str = ""

    def edition_for(self, input_units: str | None) -> Code:
        """Choose the edition that checks a member.

        Args:
            input_units: The member's: "si", "us" or None.

        Returns:
            The edition in US units, if the member is in those and the code has one. Otherwise this one.
        """
        return self.us_edition if self.us_edition and input_units == "us" else self

    @property
    def options(self) -> Mapping[str, Option]:
        """What a user may set, as the registry lists it."""
        return REGISTRY[self.id].options

    @property
    def flattest_angle(self) -> float:
        """The code's minimum angle between a strut and a tie, or the usual one if it sets none, radians."""
        return self.minimum_angle.value if self.minimum_angle else MINIMUM_ANGLE

    @property
    def has_angled_nodes(self) -> bool:
        """Whether a node's stress limit depends on the angle between its struts and its ties."""
        return "theta_s" in argument_names(self.node_limit)

    def chosen(self, name: str, options: Options) -> float | None:
        """A factor or a parameter that the user has set.

        Args:
            name: Its name.
            options: The user's options.

        Returns:
            Its value, or None if it is not set.

        Raises:
            OptionError: The value is out of range.
        """
        value = options.get(name)
        return None if value is None else self.options[name].number(name, value)

    def factors_for(self, steel: Mask, options: Options) -> Values:
        """The resistance factors and national parameters of a design.

        Args:
            steel: Whether the bars are steel.
            options: The user's options.

        Returns:
            The user's values, and the code's own for the rest, by name.

        Raises:
            OptionError: A value is out of range.
        """
        factors: Values = {**self.factors, **self.parameters}
        for name, for_frp in self.frp.factors.items() if self.frp else ():
            factors[name] = where(steel, factors[name], for_frp)
        return factors | {name: value for name in factors if (value := self.chosen(name, options)) is not None}

    def tie_rule(self, steel: bool, bent: bool = False) -> Formula:
        """The formula for a tie's stress limit.

        Args:
            steel: Whether the bars are steel.
            bent: Whether they are stirrups.

        Returns:
            The one for steel, unless the bars are FRP and the code covers them.
        """
        if steel or self.frp is None:
            return self.tie_limit
        return self.frp.stirrup_limit if bent else self.frp.tie_limit
