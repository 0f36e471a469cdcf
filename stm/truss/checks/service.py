"""The checks of the bars' stress and of cracking under service loads."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from stm.base.notices import say
from stm.base.steps import returned_kind
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import STATICS, UNCONFIRMED, cited
from stm.codes.service import ServiceRule, State
from stm.member.combinations import Combination
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.check import MemberCheck, proportion_of_limit
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.service_stress import ServiceTie, service_ties
from stm.truss.field.stress_field import StressField

_SMALLEST_SPACING = 1.0
"""The limit on a spacing is taken as no less than this, mm, so that the check keeps a utilisation."""
_SYMBOLS = {
    CheckType.CRACK_WIDTH: ("w_k", "w_max"),
    CheckType.CRACK_INDEX: ("z_c", "z_max"),
    CheckType.SUSTAINED_STRAIN: ("epsilon_s", "epsilon_max"),
    CheckType.CRACK_SPACING: ("s", "s_max"),
    CheckType.SIDE_BAR_SPACING: ("s", "s_max"),
}
_REMEDIES = {
    CheckType.CONCRETE_STRESS: "The section is too small for concrete of this strength.",
    CheckType.SIDE_BAR_SPACING: "At this stress, the horizontal web bars may be {1:length-} apart at most.",
    CheckType.BAR_STRESS: "It needs about {0:area+} of bars.",
    CheckType.FRP_STRESS: "It needs about {0:area+} of bars.",
    CheckType.SUSTAINED_STRAIN: "It needs about {0:area+} of bars.",
}
_CRACK_REMEDY = "It needs about {0:area+} of bars at this size, spacing and cover."


def _check(basis: MemberBasis, rule: ServiceRule, tie: ServiceTie, factor: float = 1.0) -> MemberCheck:
    """One rule under a multiple of the loads. Its remedy is added later."""
    quantities: Mapping[str, float] = tie.quantities
    quantities = {**quantities, "f_s": factor * quantities["f_s"], "sigma_c": factor * quantities.get("sigma_c", 0.0)}
    kind = returned_kind(rule.limit)
    demand_symbol, limit_symbol = (
        ("epsilon_s", "epsilon_max") if kind == "number" else _SYMBOLS.get(rule.type, ("f", "f_max"))
    )
    workings: list[Working] = [basis.work(rule.limit, limit_symbol, **quantities)]
    if not isinstance(rule.demand, str):
        workings.insert(0, basis.work(rule.demand, demand_symbol, **quantities))
    citations = [cited(working.function) for working in workings]
    element = tie.run.element
    check = MemberCheck(
        type=rule.type,
        where=element.name,
        citation=min(
            citations, key=lambda citation: (citation.confirmed != UNCONFIRMED, citation.confirmed == STATICS)
        ),
        demand=quantities[rule.demand] if isinstance(rule.demand, str) else float(workings[0].value),
        capacity=max(float(workings[-1].value), _SMALLEST_SPACING * (kind == "length")),
        workings=(*tie.workings, *workings),
        remedy=say("", ""),
        nodes=element.nodes,
        kind=kind,
        subject="horizontal_bars" if rule.type is CheckType.SIDE_BAR_SPACING else tie.run.subject,
        extent=tie.run.band_xs if tie.run.is_stirrup else None,
    )
    exemption = rule.unless and _check(basis, rule.unless, tie, factor)
    return min(check, exemption, key=lambda way: way.utilisation) if exemption and exemption.ok else check


def _completed(basis: MemberBasis, rule: ServiceRule, tie: ServiceTie) -> MemberCheck:
    """The check with its load factor, and a remedy that follows from that."""
    check = _check(basis, rule, tie)
    highest = 4 * tie.quantities["f_y"] / tie.quantities["f_s"]
    in_proportion = proportion_of_limit(lambda factor: _check(basis, rule, tie, max(factor, 1e-9)).ok, highest)
    text = "There are no [top] bars. " * tie.run.rebar.is_web_layer + _REMEDIES.get(rule.type, _CRACK_REMEDY)
    remedy = say("", text, tie.run.rebar.area * in_proportion, check.capacity)
    return replace(check, in_proportion=in_proportion, remedy=remedy)


def rule_checks(basis: MemberBasis, tie: ServiceTie, state: State) -> Iterator[tuple[ServiceRule, MemberCheck]]:
    """Apply the code's rules to one tie.

    Args:
        basis: The member under its code.
        tie: The tie under service loads.
        state: What those loads count as.

    Yields:
        Each rule that concerns it, and its check, without a load factor or a remedy.
    """
    quantities = tie.quantities
    for rule in basis.rules.service.steel if quantities["is_steel"] else basis.rules.service.frp:
        is_meant = rule.state is state and (rule.for_stirrups or not quantities["is_web"])
        if is_meant and (rule.applies is None or rule.applies(quantities)):
            yield rule, _check(basis, rule, tie)


def service_checks(field: StressField, cuts: Cuts, combination: Combination) -> Iterator[MemberCheck]:
    """Apply the code's rules for service loads to every tie.

    Args:
        field: The stress field under those loads.
        cuts: The cuts, with the real moment.
        combination: It says whether they are sustained.

    Yields:
        For each rule, the worst check along each chord and the worst of the other ties.
    """
    basis = field.basis
    for state in State if combination.sustained else (State.CHARACTERISTIC,):
        worst: dict[tuple[ServiceRule, str], tuple[float, ServiceTie]] = {}
        for tie in service_ties(field, cuts, state is State.SUSTAINED):
            for rule, check in rule_checks(basis, tie, state):
                key = (rule, tie.run.element.chord)
                if check.utilisation > worst.get(key, (0.0, tie))[0] * (1 + 1e-9):
                    worst[key] = (check.utilisation, tie)
        yield from (_completed(basis, rule, tie) for (rule, _), (_, tie) in worst.items())
