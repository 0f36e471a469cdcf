"""What a member's verdict does not cover, and what its reader should know."""

from collections.abc import Iterator, Sequence

from stm.base.absurd import as_warnings
from stm.base.maths import anywhere
from stm.base.notices import Notice, say
from stm.check_types import CheckType
from stm.codes import frp, mandatory
from stm.codes.citation import cited
from stm.codes.service import State, user_width
from stm.member import Member
from stm.member.cases import Action, action_of
from stm.member.description import DENSITY
from stm.member.keys import keys_of
from stm.member.slips import slips
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.combinations import DEFAULT_OCCUPANCY
from stm.truss.analysis.loads import SUPPORT
from stm.truss.checks.kinds import corbel_notices
from stm.truss.checks.nodes import back_force
from stm.truss.checks.sections import place
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.chord_bars import as_rebar, group_name, groups_of
from stm.truss.result import CombinationResult

_FRICTION = 0.25
"""A horizontal force of up to this fraction of its vertical one needs no connection of its own."""


def _unchecked_when_drawn(
    member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]
) -> Iterator[Notice]:
    if member.outline is None:
        yield say("outline", "Anchorage lengths, and whether the struts stay in the concrete: give the outline.")
    without_plate = [contact.node for contact in member.contacts if contact.node and not contact.plate]
    if without_plate:
        yield say("bearing", "Bearing at {0}: no plate is given.", ", ".join(dict.fromkeys(without_plate)))
    zones = [
        zone for combination in combinations if combination.assessment for zone in combination.assessment.zones.values()
    ]
    without_depth = [zone.node.id for zone in zones if not zone.has_known_depth and back_force(zone) > 0]
    if without_depth:
        text = "The back face at {0}: the node's depth is not known. Give its tie a depth, or give the outline."
        yield say("node", text, ", ".join(dict.fromkeys(without_depth)))


def _unchecked_in_service(
    member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]
) -> Iterator[Notice]:
    service = [checked.combination for checked in combinations if checked.combination.service]
    rules = basis.rules.service.steel if member.steel else basis.rules.service.frp
    if not service:
        subjects = "Bar stresses and crack control in service" if member.steel else "Creep rupture and crack control"
        subjects += ", and diagonal cracking" * bool(basis.rules.service_shear)
        yield say("service", subjects + '. To check them, add to [combinations] one such as service = "D + L".')
        return
    if not any(combination.characteristic for combination in service):
        yield say(
            "service", "The full service loads: every service combination is marked as sustained. Add one that is not."
        )
    needs_sustained = member.crack_width or any(
        rule.state is State.SUSTAINED and rule.limit is not user_width for rule in rules
    )
    if needs_sustained and not any(combination.sustained for combination in service):
        text = "The sustained loads: every service combination is marked as characteristic. Add one that is not."
        yield say("service", text)


def unchecked(member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    """List what the verdict does not cover.

    Args:
        member: As the user described it.
        basis: The member under its code.
        combinations: The truss and checks of each load combination.

    Yields:
        A notice for each subject. It applies to this member only if its `when` is true.
    """
    if member.is_drawn:
        yield from _unchecked_when_drawn(member, basis, combinations)
    yield from _unchecked_in_service(member, basis, combinations)
    has_anchor_plate = any(tie.anchor_depth for tie in member.bar_groups.values()) or any(
        tie.anchor_depth for tie in member.elements
    )
    yield Notice("ends", has_anchor_plate, "The anchor plates' thickness, and their connection to the bars.")
    pulled = any(node.pulled for combination in combinations for node in combination.nodes)
    yield Notice("hold-down", pulled, "The hold-downs and any upward loads: their own strength and anchorage.")
    is_pushed = any(abs(load.H or 0.0) > _FRICTION * (load.P or 0.0) for load in member.loads if load.H)
    yield Notice("bearing", is_pushed, "The connections that bring in the horizontal loads, such as a plate's anchors.")
    yield say("scope", "Deflection, minimum cover, lateral stability, splices and the stirrups' own anchorage.")


def assumptions(member: Member) -> Iterator[Notice]:
    """List the defaults that were taken and are on the safe side. Others are warnings.

    Args:
        member: As the user described it.

    Yields:
        A notice for each.
    """
    if member.self_weight and member.density is None:
        yield say("assumed", "The self-weight takes a density of {0:density}.", DENSITY)


def _statics_notices(member: Member, combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    unknown_reactions = sum(support.reaction is None and "y" in support.fixed for support in member.supports)
    source = "the truss's stiffness" if member.is_drawn else "an elastic beam of constant stiffness"
    text = (
        f"The reactions come from {source}. Settlement and shear strain shift them: give each reaction to try others."
    )
    yield Notice("statics", unknown_reactions > 2, text)
    may_hog = len(member.supports) > 2 or any(
        element.chord == "top" and element.force > 0 for element in combinations[0].elements
    )
    text = "Each load acts in full wherever it is given. Give live_patterns = true, or patterns as cases of their own."
    has_combinations = bool(member.combinations) or member.code_combinations
    yield Notice("statics", may_hog and has_combinations and not member.live_patterns, text)
    has_several_cases = member.self_weight or len({load.case for load in member.loads}) > 1
    text = "There is no [combinations] table, so every load counts as already factored, and any self-weight at 1.0."
    yield Notice("statics", has_several_cases and not has_combinations, text)
    for combination in combinations:
        if combination.assessment and member.is_drawn:
            truss = combination.assessment.truss
            node, force = max(truss.out_of_balance(), key=lambda pair: pair[1])
            text = "Node {0} is out of balance by {1:force}, which is taken as the rounding of its coordinates."
            yield Notice("balance", force > 1e-4 * truss.maximum_force, text, (node.id, force))


def _thrust_notices(combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    """The largest horizontal reaction at each support."""
    thrusts: dict[str, float] = {}
    for assessment in filter(None, (combination.assessment for combination in combinations)):
        for force in assessment.forces:
            if force.what == SUPPORT and abs(force.Fx) > 1e-3 * assessment.truss.maximum_force:
                where = f"node {force.node}" if force.node else place(assessment.basis, force.x)
                thrusts[where] = max(thrusts.get(where, 0.0), abs(force.Fx))
    text = "The truss relies on a horizontal reaction of {0:force} at {1}. The support must resist it rigidly."
    return (say("statics", text, thrust, where) for where, thrust in thrusts.items())


def _truss_notices(combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    for assessment in filter(None, (combination.assessment for combination in combinations)):
        yield from assessment.notices


def _kind_notices(basis: MemberBasis, combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    if basis.kind_rules is None:
        return
    for combination in combinations:
        if combination.assessment and not combination.combination.service:
            yield from corbel_notices(combination.assessment.field)


def _exposure_notices(
    member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]
) -> Iterator[Notice]:
    checks = (check for combination in combinations for check in combination.checks)
    if member.exposure is None and any(
        "is_exposed" in working.arguments for check in checks for working in check.workings
    ):
        default = basis.rules.service.default_exposure
        text = 'exposure is not given: crack control takes "{0}". Give exposure, or crack_width, for another.'
        yield say("assumed", text, default.upper() if default.startswith("x") else default)


def _leg_notices(basis: MemberBasis, combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    """A rule of sectional design, which may or may not bind a vertical tie."""
    checks = (check for combination in combinations for check in combination.checks)
    if basis.rules.leg_spacing and any(check.type in (CheckType.VERTICAL_TIE, CheckType.HANGER) for check in checks):
        limit = basis.work(basis.rules.leg_spacing, "s_max")
        width = basis.member.b - 2 * basis.member.cover
        spacing = max(
            ((width - bars.diameter) / max(bars.count - 1, 1) for bars in basis.member.stirrup_zones.sets), default=0.0
        )
        text = "The stirrups' legs are {0:length} apart across the width, over a beam's {1:length} ({2}). Add legs."
        yield Notice("legs", spacing > limit.value, text, (spacing, limit.value, str(cited(limit.function))))


def _combination_notices(member: Member, basis: MemberBasis) -> Iterator[Notice]:
    rules = basis.rules.combinations
    actions = set(map(action_of, member.loaded_cases))
    if member.code_combinations and rules.occupancies and member.occupancy is None and Action.LIVE in actions:
        text = 'occupancy is not given: the live load takes the factors for "{0}", which are the highest.'
        yield say("assumed", text, DEFAULT_OCCUPANCY)
    text = "The code's combinations take the wind in the one direction that is given. List others as combinations."
    yield Notice("assumed", member.code_combinations and Action.WIND in actions, text)
    if member.code_combinations and rules.assumption and not actions.isdisjoint((Action.SNOW, Action.WIND)):
        yield say("assumed", rules.assumption)


def _cut_plate_notices(combinations: Sequence[CombinationResult]) -> Iterator[Notice]:
    text = "The plate at node {0} counts for {1:length}: the rest is off the concrete, or under the next plate."
    for node in (node for combination in combinations for node in combination.nodes):
        yield from (say("bearing", text, node.id, plate.length) for plate in node.bearings if plate.cut)


def _thin_cover_notices(member: Member, basis: MemberBasis) -> Iterator[Notice]:
    text = "The {0} leave a clear cover of {1:length} at that face, and {2:length} at the sides."
    for face in ("bottom", "top"):
        for group in groups_of(basis, face):
            clear_cover = group.centre - float(BarLayout.of(basis, group.bars, as_rebar([group])).stack.value)
            values = (group_name(basis, face, group), clear_cover, member.cover)
            yield Notice("cover", 0 <= clear_cover < 0.9 * member.cover, text, values)


def _input_and_code_notices(
    member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]
) -> Iterator[Notice]:
    stirrup_cap = basis.rules.maximum_stirrup_f_y
    inputs = {name: getattr(member, name) for name in keys_of(member) if getattr(member, name) is not None}
    yield from as_warnings(inputs, member.bar, member.web_material)
    yield from slips(member, basis.h)
    yield from mandatory.cap_notices(basis.code, basis.section)
    has_vertical_tie = any(
        check.type is CheckType.VERTICAL_TIE for combination in combinations for check in combination.checks
    )
    if stirrup_cap and has_vertical_tie:
        text = f"As ties, the stirrups count {{0:stress}} of their strength ({stirrup_cap.citation})."
        yield Notice("cap", basis.materials.f_v > stirrup_cap.value, text, (stirrup_cap.value,))
    yield Notice(
        "assumed", has_vertical_tie and member.web_material != "steel" and member.bend_ratio is None, frp.BEND_ASSUMED
    )
    text = "k_surface is not given: the bars are taken as sand-coated, with 1.0. Other surfaces need up to 1.8."
    yield Notice("assumed", not member.steel and member.k_surface is None, text)


def notices(member: Member, basis: MemberBasis, combinations: Sequence[CombinationResult]) -> list[Notice]:
    """Collect the warnings that do not affect the verdict.

    Args:
        member: As the user described it.
        basis: The member under its code.
        combinations: The truss and checks of each load combination.

    Returns:
        The warnings that apply: on the member's file, its statics, its plates and cover, its inputs and the code.
    """
    file_notes = [say("file", "{0}", note) for note in member.notes]
    candidates = (
        *file_notes,
        *_statics_notices(member, combinations),
        *_thrust_notices(combinations),
        *_combination_notices(member, basis),
        *_exposure_notices(member, basis, combinations),
        *_truss_notices(combinations),
        *_kind_notices(basis, combinations),
        *_leg_notices(basis, combinations),
        *_cut_plate_notices(combinations),
        *_thin_cover_notices(member, basis),
        *_input_and_code_notices(member, basis, combinations),
    )
    return [notice for notice in candidates if anywhere(notice.when)]
