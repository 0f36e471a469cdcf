"""What is written round a view: its title, its legend and the required details."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from stm.base.quantities import show
from stm.output.drawings.member.lettering import FAILED, NOTE, PLAIN, Lettering
from stm.output.drawings.member.paper import MARGIN, Fill, Label, Paper, Pen
from stm.output.drawings.member.rows import Row
from stm.output.export.geometry.shape import Bounds
from stm.output.export.geometry.space import AROUND
from stm.output.export.geometry.wording import utilisation_label
from stm.output.text.terminal import safe, shortened
from stm.truss.result import CombinationResult, MemberResult
from stm.truss.schedule.placed import moved

Entry: TypeAlias = tuple[Pen | Fill | None, str]
"""A sample in a legend, or None for a remark that has none, with its text."""

NO_TRUSS = "There is no truss in equilibrium."
_DETAIL = Lettering(colour="#7a3e9d")
_RING = 0.075
_MAX_DETAILS = 8
_MAX_FAULTS = 3
_MAX_NAME_LENGTH = 80


def heading(result: MemberResult, title: str, combination: CombinationResult | None, units: str) -> Paper:
    """Write a view's title, with the verdict.

    Args:
        result: The checked member.
        title: The view's.
        combination: The load combination that it shows, or None if it is the same for all.
        units: "si" or "us".

    Returns:
        The title, and below it what governs that combination, or why it has no admissible truss.
    """
    paper = Paper()
    name = shortened(safe(result.name), _MAX_NAME_LENGTH) or "The member"
    paper.paragraph(f"{name}: {result.verdict} under {result.basis.code.edition}", Lettering(size=9.5, bold=True))
    line = f"{title}. Width b = {show(result.basis.member.b, 'length', units)}."
    if combination:
        line += f" Load combination: {shortened(safe(combination.name), _MAX_NAME_LENGTH)}."
    paper.paragraph(line, PLAIN)
    if combination:
        for fault in combination.faults[:_MAX_FAULTS]:
            paper.paragraph(safe(fault.summary((), units)), FAILED._replace(bold=False))
        counted = (check for check in combination.checks if not (check.detailing and check.ok))
        worst = max(counted, key=lambda check: (round(check.utilisation, 4), not check.deepens), default=None)
        if worst and (combination.assessment or not worst.ok):
            text = f"Maximum utilisation: {utilisation_label(worst.utilisation)}, {shortened(safe(worst.title), 200)}."
            paper.paragraph(text, PLAIN if worst.ok else FAILED._replace(bold=False))
    return paper


def legend(entries: Sequence[Entry], width: float) -> Paper:
    """Write samples and their meanings along a line, or along several if need be.

    Args:
        entries: In order.
        width: Of the paper, in inches.

    Returns:
        The legend.
    """
    paper = Paper(width)
    x = MARGIN
    y = 0.0
    for look, text in entries:
        sample = 0.0 if look is None else 0.25
        if x + sample + NOTE.measure(text)[0] > width - MARGIN:
            x = MARGIN
            y -= NOTE.line_height + 0.02
        if isinstance(look, Pen):
            paper.draw([((x, y), (x + 0.21, y))], look)
        elif look:
            paper.draw([Bounds(x, y - 0.045, x + 0.21, y + 0.045).corners], look)
        x = paper.write(text, (x + sample, y), NOTE, "left").right + 0.07
    return paper


def mark_details(row: Row, result: MemberResult) -> list[Label]:
    """Ring the place of each required detail.

    Args:
        row: One row of an elevation.
        result: The checked member.

    Returns:
        The details' numbers, to be written beside the rings.
    """
    numbers: dict[tuple[int, int], list[str]] = defaultdict(list)
    for number, detail in enumerate(result.details, 1):
        if row.holds(detail.point[0]):
            numbers[round(detail.point[0]), round(detail.point[1])].append(f"D{number}")
    labels = []
    for point, names in numbers.items():
        centre = row.scale(point)
        row.paper.circles([centre], _RING, Fill("none", _DETAIL.colour, 1.0, z=7))
        row.paper.space.reserve([Bounds.of([centre]).grown(0.7 * _RING, 0.7 * _RING)])
        spots = [(moved(centre, side, 0.75 * _RING), side) for side in AROUND]
        anchors = [moved(centre, side, _RING) for side in AROUND[4:]]
        labels.append(Label(["\n".join(_DETAIL.wrap(", ".join(names), 1.5))], spots, anchors, _DETAIL))
    return labels


def list_details(paper: Paper, result: MemberResult, units: str) -> None:
    """Spell out the required details below a drawing.

    Args:
        paper: The drawing.
        result: The checked member.
        units: "si" or "us".
    """
    texts = [safe(detail.notice.summary((), units)) for detail in result.details]
    if texts:
        paper.paragraph("Required details:", _DETAIL._replace(bold=True), gap=0.08)
    for number, text in enumerate(texts[:_MAX_DETAILS], 1):
        paper.paragraph(f"D{number}. {text}", _DETAIL)
    if len(texts) > _MAX_DETAILS:
        paper.paragraph(f"And {len(texts) - _MAX_DETAILS} more, on the sheet.", _DETAIL)
