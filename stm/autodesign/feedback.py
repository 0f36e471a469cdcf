"""What a checked proposal shows that its ties need."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from stm.autodesign.brief import Trial
from stm.autodesign.ties import Anchorage, Tie
from stm.check_types import Category, CheckType
from stm.codes.service import State
from stm.truss.checks.anchorage import anchorage_space
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Cuts
from stm.truss.checks.service_stress import ServiceTie, service_ties
from stm.truss.checks.tails import tails

Ties = Mapping[str, Sequence[Tie]]
"""The runs of bars, by the `subject` of their checks."""

_MARGIN = 1.01
"""More bars shorten the lever arm a little, so a tie that fails gets this factor on top of its shortfall."""
_BY_AREA = (
    *(CheckType.TIE, CheckType.BOTTOM_TIE, CheckType.TOP_TIE, CheckType.VERTICAL_TIE, CheckType.FLEXURE),
    *(CheckType.LEVER_ARM, CheckType.MOMENT_PATH, CheckType.MINIMUM_STEEL, CheckType.MINIMUM_FRP),
    *(CheckType.CORBEL_TIE, CheckType.SHEAR_FRICTION, CheckType.HANGER),
)
_BARRED_ENDS = {
    CheckType.HOOK_FIT: "hook",
    CheckType.HOOK_TIES: "hook",
    CheckType.CONFINEMENT: "straight",
    CheckType.HEADED_BAR_SIZE: "head",
    CheckType.HEADED_BAR_COVER: "head",
    CheckType.HEADED_BAR_SPACING: "head",
}


def _keep_the_worst(tie: Tie) -> None:
    """At each end, only the shortest length and the largest force for its length can govern."""
    by_side = [[anchorage for anchorage in tie.anchorages if anchorage.side == side] for side in (0, 1)]
    keys = (lambda anchorage: -anchorage.length, lambda anchorage: anchorage.force / max(anchorage.length, 1.0))
    worst = [max(anchorages, key=key) for anchorages in by_side if anchorages for key in keys]
    tie.anchorages = list({id(anchorage): anchorage for anchorage in worst}.values())


def measure(ties: Ties, trial: Trial, anchorable: float) -> None:
    """Note where each tie is anchored and how it is stressed in service, so that other bars can be judged.

    Args:
        ties: They are changed.
        trial: The last proposal.
        anchorable: The utilisation up to which the web bars are left to anchor a small tension.
    """
    by_web_bars = {
        check.subject for check in trial.checks if check.type is CheckType.ANCHORAGE and check.kind == "force"
    }
    by_web_bars -= {
        check.subject
        for check in trial.checks
        if check.type is CheckType.ANCHORAGE and not (check.kind == "force" and check.utilisation <= anchorable)
    }
    runs = {id(tie): tie for of_subject in ties.values() for tie in of_subject}
    anchorages: dict[int, list[Anchorage]] = defaultdict(list)
    service: dict[tuple[int, State], ServiceTie] = {}
    for checked in trial.result.combinations:
        if checked.assessment is None:
            continue
        field = checked.assessment.field
        for tail in tails(field):
            subject = field.runs[tail.tie.element].subject
            if tail.rebar.is_web_layer or subject in by_web_bars or not math.isfinite(tail.l_end):
                continue
            length, p = anchorage_space(field.basis, tail)
            for tie in ties.get(subject, ()):
                side = int(tail.tie.ux * tie.direction[0] + tail.tie.uy * tie.direction[1] < 0)
                if tie.choice and (len(ties[subject]) == 1 or tail.rebar.bars == tie.choice.bars):
                    force = tail.stress * tie.choice.bars.area
                    anchorages[id(tie)].append(Anchorage(side, float(length.value), force, p, tail.site))
        combination = checked.combination
        for state in (State if combination.sustained else (State.CHARACTERISTIC,)) if combination.service else ():
            for measured in service_ties(field, Cuts(field.basis, checked.forces, None), state is State.SUSTAINED):
                of_subject = ties.get(measured.run.subject, ())
                if len(of_subject) == 1 and not measured.quantities["is_web"] and not measured.run.rebar.is_web_layer:
                    key = (id(of_subject[0]), state)
                    service[key] = max(service.get(key, measured), measured, key=lambda tie: tie.quantities["f_s"])
    for key_of_tie, tie in runs.items():
        tie.anchorages = anchorages[key_of_tie]
        tie.service = [(measured, state) for (owner, state), measured in service.items() if owner == key_of_tie]
        _keep_the_worst(tie)


def add_area(ties: Sequence[Tie], ratio: float) -> None:
    """Require more bars. Those groups whose bars are open share the increase.

    Args:
        ties: The groups of bars that act together, which are changed.
        ratio: The multiple of their present area.
    """
    chosen = [(tie, tie.choice.bars.area) for tie in ties if tie.choice]
    changeable = [(tie, area) for tie, area in chosen if not tie.specified.bars]
    increase = (min(ratio, 10.0) * _MARGIN - 1) * sum(area for _, area in chosen)
    for tie, area in changeable:
        tie.area = max(tie.area, area + increase / len(changeable))


def learn(ties: Sequence[Tie], check: MemberCheck, ratio: float, was_foreseen: bool) -> bool:
    """Take what a failed check requires of some ties.

    Args:
        ties: The groups of bars that it is about, which are changed.
        check: The check.
        ratio: By which it fails.
        was_foreseen: Whether the bars were chosen with a knowledge of their anchorage and their service stress.

    Returns:
        Whether it is one that other bars can satisfy.
    """
    is_service = check.category in (Category.CRACK_CONTROL, Category.SUSTAINED_STRESS)
    if check.type in _BY_AREA or (is_service and not all(tie.service for tie in ties)):
        add_area(ties, min(ratio, 1.5) if is_service else ratio)
        return bool(ties)
    for tie in ties:
        assert tie.choice is not None
        if check.type in _BARRED_ENDS:
            end = _BARRED_ENDS[check.type]
            tie.barred[end] = min(tie.barred.get(end, math.inf), tie.choice.bars.diameter)
        elif check.type is CheckType.ANCHORAGE or is_service:
            key = CheckType.CRACK_WIDTH if is_service else CheckType.ANCHORAGE
            if was_foreseen:
                tie.caution[key] = tie.caution.get(key, 1.0) * min(ratio, 1.1) * _MARGIN
        elif check.type is CheckType.ANCHOR_PLATE:
            tie.minimum_plate = max(tie.minimum_plate, ratio * _MARGIN * tie.choice.plate_depth)
        elif check.type is CheckType.BAR_SIZE:
            tie.minimum_diameter = check.demand
        elif check.type is CheckType.BAR_FIT_WIDTH:
            tie.minimum_layers = tie.choice.layers + 1
        else:
            return False
    return bool(ties)
