"""Cutting off the bars of a rectangular member where its trusses no longer need them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import NamedTuple

from stm.autodesign.brief import Brief, Trial
from stm.autodesign.stock import Size
from stm.autodesign.tables import put_rows, rows
from stm.autodesign.ties import Choice, Tie
from stm.check_types import CheckType
from stm.codes.mandatory import WAIVER
from stm.io.files.editing import Keys
from stm.member.validated import RectangularMember
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import Site, longest, required_lengths
from stm.truss.field.chord_bars import as_rebar

_WORTHWHILE = 0.03
"""Bars are cut off only if that saves this fraction of the member's steel."""
_MINIMA = (CheckType.MINIMUM_STEEL, CheckType.MINIMUM_FRP)
_SHORTEST_GAP = 1.0
"""Bars run on through a gap, or to the member's end, that is shorter than this many times the height."""


class _Cut(NamedTuple):
    """`through` bars run the whole length, and the others only over the extents. `saving` is a volume, mm³."""

    saving: float
    through: int
    extents: tuple[tuple[float, float], ...]


def _extents(
    member: RectangularMember, lengths: Sequence[tuple[float, float]], extension: float
) -> tuple[tuple[float, float], ...]:
    """Extend the lengths that need the bars, and join those that come close to one another or to an end."""
    gap = _SHORTEST_GAP * member.h
    joined: list[tuple[float, float]] = []
    for left, right in sorted(lengths):
        start = left - extension if left - extension > gap / 2 else 0.0
        end = right + extension if right + extension < member.length - gap / 2 else member.length
        if joined and start < joined[-1][1] + gap:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return tuple(joined)


def _cuts(trial: Trial, face: str, choice: Choice, is_cautious: bool) -> Iterator[_Cut]:
    """Each way to cut off some bars, so that those which go on have no more stress than all of them have now."""
    basis = trial.result.basis
    member = basis.member
    assert isinstance(member, RectangularMember)
    elements = [element for checked in trial.result.combinations for element in checked.elements]
    ties = [element for element in elements if element.chord == face and element.force > 0]
    largest = max((tie.force for tie in ties), default=0.0)
    rebar = as_rebar([member.chords[face][0]._replace(ends=("straight", "straight"))])
    site = Site(BarLayout.of(basis, choice.bars, rebar), face == "top")
    extension = float(longest(required_lengths(basis, rebar, site, basis.tie_limit(rebar).value)).value)
    minima = (check for check in trial.checks if check.subject == face and check.type in _MINIMA)
    minimum = max((check.utilisation for check in minima), default=0.0)
    strength = choice.bars.area * float(basis.tie_limit(rebar).value)

    def share(force: float) -> float:
        """Of the bars, for a tie's force and for the code's minimum."""
        waived = (
            WAIVER * force / strength if basis.code.waives_minimum_tie_area and member.materials.steel else math.inf
        )
        return max(force / largest, min(minimum, waived))

    count = choice.bars.count
    per_layer = math.ceil(count / choice.layers)
    for through in range(2, count - 1) if choice.layers == 1 else range(per_layer, count - 1, per_layer):
        if 2 * through >= count or (face == "top" and not is_cautious):
            lengths = [(tie.start.x, tie.end.x) for tie in ties if share(tie.force) * count > through]
            extents = _extents(member, lengths, extension + is_cautious * basis.d)
            spared = member.length - sum(end - start for start, end in extents)
            yield _Cut(spared * choice.bars.area * (1 - through / count), through, extents)


def _groups(brief: Brief, trial: Trial, face: str, choice: Choice, cut: _Cut) -> list[Keys]:
    """The bars that run through lie in the outer layers, and those that are cut off beside them or further in."""
    stock = brief.stock
    basis = trial.result.basis
    assert isinstance(basis.member, RectangularMember)
    size = next(size for size in stock.main if math.isclose(size.area * choice.bars.count, choice.bars.area))
    outer = cut.through // math.ceil(choice.bars.count / choice.layers) if choice.layers > 1 else 1
    inner = choice.layers - outer
    gap = BarLayout.of(basis, choice.bars, as_rebar(basis.member.chords[face]), d_g=20.0).layer_gap
    pitch = size.diameter + float(gap.value)
    centre = stock.up(choice.centre - inner * pitch / 2)

    def table(count: int, size: Size, layers: int, centre: float, extent: tuple[float, float]) -> Keys:
        is_cut = (extent[0] > 0, extent[1] < brief.member.length if brief.member.length else False)
        left, right = ("straight" if is_cut[side] else choice.ends[side] for side in (0, 1))
        bars = stock.bars(count, size)
        keys: Keys = {"bars": bars.text, "centre": stock.written(centre)}
        choice._replace(bars=bars, layers=layers, ends=(left, right)).write(keys, stock, ("left_end", "right_end"))
        if is_cut[0]:
            keys["from"] = stock.written(stock.down(extent[0], coarse=True))
        if is_cut[1]:
            keys["to"] = stock.written(stock.up(extent[1], coarse=True))
        return keys

    inner_centre = centre + stock.up(choice.layers * pitch / 2) * bool(inner)
    return [
        table(cut.through, size, outer, centre, (0.0, basis.member.length)),
        *(table(choice.bars.count - cut.through, size, inner or 1, inner_centre, extent) for extent in cut.extents),
    ]


def with_cut_offs(brief: Brief, trial: Trial, ties: Mapping[str, Sequence[Tie]]) -> Trial:
    """Cut off bars where that saves steel and the member still passes.

    Args:
        brief: The task. A face for which the user gives a table is left as it is.
        trial: A proposal that passes, with one group of bars along each face.
        ties: Those groups, by their face.

    Returns:
        A proposal that passes, which is the same one if no bars can be cut off.
    """
    choices = {
        face: of_face[0].choice
        for face, of_face in ties.items()
        if of_face and of_face[0].choice and not rows(brief.source.keys, face)
        if not (face == "bottom" and brief.member.kind != "beam") and "plate" not in of_face[0].choice.ends
    }
    member = trial.result.basis.member
    assert isinstance(member, RectangularMember)
    volume = sum(group.volume for groups in member.chords.values() for group in groups)
    volume += sum(
        bars.per_length * member.length * member.h for bars in (member.stirrups, member.horizontal_bars) if bars
    )
    remaining: dict[str, list[_Cut]] = {}
    for face, choice in choices.items():
        ways = (max(_cuts(trial, face, choice, is_cautious), default=None) for is_cautious in (False, True))
        remaining[face] = list(dict.fromkeys(cut for cut in ways if cut and cut.saving >= _WORTHWHILE * volume))
    while remaining := {face: cuts for face, cuts in remaining.items() if cuts}:
        keys = deepcopy(trial.keys)
        for face, cuts in remaining.items():
            put_rows(keys, face, _groups(brief, trial, face, choices[face], cuts[0]))
        shorter = brief.check(keys)
        if brief.is_met(shorter):
            return shorter
        at_fault = {check.subject for check in brief.excesses(shorter)} & remaining.keys()
        remaining = {face: cuts[face in at_fault or not at_fault :] for face, cuts in remaining.items()}
    return trial
