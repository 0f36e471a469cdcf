"""Leaving open those keys of a failing member that its failed checks concern, so that the design chooses them anew."""

from collections.abc import Collection, Iterator, Sequence
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from stm.autodesign.brief import Brief
from stm.autodesign.tables import fill, rows, spelling
from stm.base.bars import Bars
from stm.check_types import Category, CheckType
from stm.io.files.editing import Keys
from stm.member import Member
from stm.truss.analysis.truss import IN_LINE, TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck

FACES = ("bottom", "top")
END_KEYS = ("end", "left_end", "right_end", "from_end", "to_end", "hook_ties", "anchor_depth", "anchor_width")
_WEB = ("stirrups", "horizontal_bars")
_BEYOND_BARS = 1.15
"""Other bars change the effective depth too little to cure a section's shear that fails by more than this."""
_STRUCTURAL_ENDS = ("continuous", "bend", "stirrup")
"""These describe the structure, and are no choice of anchorage."""


class _Opening(NamedTuple):
    """What is left open.

    Args:
        subjects: The bars, as the checks' `subject` names them.
        nodes: The ids of the drawn nodes at which the struts' widths and the ties' depths are open.
        names: The keys of the main bars that are open. With "bars" and "from", a face's groups become one.
    """

    subjects: Collection[str]
    nodes: Collection[str]
    names: Collection[str]


def _elements(member: Member) -> list[TrussElement]:
    nodes = {node.id: TrussNode(node.id, node.x, node.y) for node in member.nodes}
    return [TrussElement(nodes[drawn.from_node], nodes[drawn.to_node], 0.0) for drawn in member.elements]


def _with_their_runs(member: Member, subjects: set[str]) -> set[str]:
    """The same bars in the next elements along a line are the same run, and change with them."""
    bars = dict(zip(_elements(member), (drawn.bars for drawn in member.elements), strict=True))
    in_runs = [element for element in bars if element.name in subjects]
    for element in in_runs:
        in_runs += [
            other
            for other in bars
            if other not in in_runs and bars[other] == bars[element] and set(other.nodes) & set(element.nodes)
            if abs(float(np.dot(other.direction, element.direction))) > IN_LINE
        ]
    return subjects | {element.name for element in in_runs}


def _subjects(check: MemberCheck, ties: Collection[str]) -> Collection[str]:
    """The bars that a check concerns. One that names none, or a face of a drawn truss, may concern any of a kind."""
    if check.category in (Category.WEB_REINFORCEMENT, Category.TRANSVERSE_TENSION):
        return [check.subject] if check.subject else _WEB
    if check.subject in (*ties, *_WEB, "hangers"):
        return [check.subject]
    return ties if check.subject or check.category in (Category.TIE, Category.REINFORCEMENT_LIMITS) else ()


def _open_run(table: Keys, names: Collection[str]) -> None:
    for name in names:
        if table.get(name) not in _STRUCTURAL_ENDS:
            table.pop(name, None)


def _opened(whole: Keys, member: Member, opening: _Opening) -> Keys:
    keys = deepcopy(whole)
    subjects, nodes, names = opening
    for name in (*(name for name in _WEB if name in subjects), *["stirrup_zone"] * ("stirrups" in subjects)):
        keys.pop(name, None)
    for face in FACES:
        for table in rows(keys, face):
            fill(table, {"end": "straight", "layers": 1})
            _open_run(table, names if face in subjects else ())
        if face in subjects and {"bars", "from"} <= set(names) and (tables := rows(keys, face)):
            keys[face] = [tables[0]] if tables[0] or face == "top" else []
    for table, element in zip(rows(keys, "element"), _elements(member), strict=True):
        is_at_an_open_node = any(node.id in nodes for node in element.nodes)
        if "bars" in table:
            fill(table, {"end": "straight"})
            if element.name in subjects:
                _open_run(table, set(names) - {"from", "to"} - ({"bars"} if "width" in table else set()))
        for name in ("width", "depth") if is_at_an_open_node else ():
            table.pop(name, None)
    return keys


def _with_enough_hangers(brief: Brief, failed: Sequence[MemberCheck]) -> Keys:
    """Hangers that fail are sized here."""
    keys = deepcopy(brief.source.keys)
    stock = brief.stock
    xs = {node.id: node.x for node in brief.member.nodes}
    for table, part in zip([*rows(keys, "support"), *rows(keys, "load")], brief.member.contacts, strict=True):
        x = xs.get(part.node or "", part.x)
        checks = [check for check in failed if check.subject == "hangers" and check.extent == (x, x)]
        if checks and isinstance(part.hangers, Bars):
            ratios = [check.utilisation for check in checks if check.type is CheckType.HANGER]
            area = part.hangers.area * max(ratios, default=1.0)
            table["hangers"] = stock.hangers(area).text
    return keys


def without_bars(specified: Keys) -> Keys:
    """Leave open all that a design can choose.

    Args:
        specified: A member file's keys, in any spelling.

    Returns:
        A copy without bars or the widths of struts. It keeps the truss, the ends that describe the structure, and the
        strength of a tested hook or head.
    """
    keys = deepcopy(specified)
    for name in (*_WEB, "stirrup_zone", "trimming"):
        keys.pop(spelling(keys, name), None)
    for table in (*rows(keys, "support"), *rows(keys, "load")):
        table.pop(spelling(table, "hangers"), None)
    sizes = ("bars", "layers", "centre", "depth", "width", *END_KEYS)
    for table in rows(keys, "element"):
        _open_run(table, [spelling(table, name) for name in sizes])
    for face in FACES:
        tables = rows(keys, face)
        keys.pop(spelling(keys, face), None)
        for table in tables:
            _open_run(table, [spelling(table, name) for name in (*sizes, "from", "to")])
        if kept := next(filter(None, tables), None):
            keys[face] = kept
    return keys


def reopenings(brief: Brief, failed: Sequence[MemberCheck]) -> Iterator[Keys]:
    """Leave more and more of a member open.

    Args:
        brief: The whole member, with its keys as `keys_from` gives them.
        failed: The checks that it fails.

    Yields:
        Copies of the keys, from that which lacks the fewest. The last lacks all the bars and the struts' widths.
    """
    member = brief.member
    whole = _with_enough_hangers(brief, failed)
    elements = zip(_elements(member), member.elements, strict=True)
    ties = [element.name for element, drawn in elements if drawn.bars] if member.is_drawn else list(FACES)
    subjects = _with_their_runs(member, {subject for check in failed for subject in _subjects(check, ties)})
    of_concrete = [check for check in failed if check.category in (Category.STRUT, Category.NODE) and not check.subject]
    nodes = {node.id for check in of_concrete for node in check.nodes}
    of_ties = [check for check in failed if check.subject in ties]
    place = ("layers", "centre", "depth")
    everything = ("bars", *place, *END_KEYS, "from", "to")
    sets: list[Collection[str]] = [("bars", *place), ("bars", *place, *END_KEYS), everything]
    if any(check.category is Category.ANCHORAGE or check.type is CheckType.HOOK_FIT for check in of_ties):
        sets[0] = END_KEYS if all(check.category is Category.ANCHORAGE for check in of_ties) else sets[1]
    elif of_ties and all(check.category is Category.BAR_FIT for check in of_ties):
        sets.insert(0, place)
    if any("from" in table or "to" in table for face in FACES if face in subjects for table in rows(whole, face)):
        sets = [("from", "to"), everything]
    if any(check.category is Category.SECTION_SHEAR and check.utilisation > _BEYOND_BARS for check in failed):
        sets = []
    openings = [_Opening(subjects, nodes, names) for names in sets] if subjects or (nodes and member.is_drawn) else []
    openings.append(_Opening((*ties, *_WEB), [node.id for node in member.nodes], everything))
    seen = []
    for opening in openings:
        if (keys := _opened(whole, member, opening)) not in seen:
            seen.append(keys)
            yield keys
