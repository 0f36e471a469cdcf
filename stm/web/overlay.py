"""What the page's editor lays over the user's own drawing: the verifier's shapes, forces and faults."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from string import Formatter
from typing import TypedDict

from stm.base.notices import Notice
from stm.base.quantities import show, unit
from stm.member import Member
from stm.output.export.geometry.wording import number_text, utilisation_label
from stm.truss.analysis.truss import Point, TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.result import CombinationResult
from stm.verdict import exceeded

_FAULT_LABELS = {
    "balance": "out of balance",
    "sign": "wrong sign",
    "outline": "does not fit",
    "crossing": "struts cross",
    "angle": "angle too small",
    "uplift": "uplift",
}
"""By a fault's code, the few words that stand beside it on the drawing."""


class ZoneJson(TypedDict):
    """A strut or a nodal zone."""

    kind: str
    polygon: list[Point]
    fails: bool


class PartJson(TypedDict):
    """A node, which has one point, or an element, which has two."""

    name: str
    points: list[Point]
    force: float
    """Tension is positive, N. It is 0 for a node."""
    label: str
    fails: bool
    text: str
    """Its worst check, in a sentence."""


class FaultJson(TypedDict):
    """Something that makes the truss inadmissible."""

    code: str
    places: list[list[Point]]
    """The nodes and elements that it names."""
    label: str
    text: str


class Overlay(TypedDict):
    """One load combination's truss. Lengths are in mm."""

    zones: list[ZoneJson]
    parts: list[PartJson]
    faults: list[FaultJson]
    force_unit: str


def _places(fault: Notice, places: Mapping[str, Mapping[str, list[Point]]]) -> Iterator[list[Point]]:
    """A fault names a part as in "node {0}" or "Strut {1}"."""
    for words, index, _, _ in Formatter().parse(fault.text):
        named = places.get("".join(words.lower().split()[-1:]), {})
        if index is not None and (points := named.get(str(fault.values[int(index)]))):
            yield points


def _faults(member: Member, combination: CombinationResult, units: str) -> list[FaultJson]:
    nodes = {node.id: [(node.x, node.y)] for node in member.nodes} | {
        node.id: [node.point] for node in combination.nodes
    }
    elements = {element.name: nodes[element.from_node] + nodes[element.to_node] for element in member.elements}
    elements |= {element.name: [element.start.point, element.end.point] for element in combination.elements}
    faults = []
    for fault in combination.faults:
        label = _FAULT_LABELS.get(fault.code, "")
        amounts = [value for value in fault.values if isinstance(value, float)]
        if fault.code == "balance" and "force}" in fault.text:
            label = f"{show(amounts[0], 'force', units)} {label}"
        places = list(_places(fault, {"node": nodes, "strut": elements, "tie": elements}))
        faults.append(FaultJson(code=fault.code, places=places, label=label, text=fault.summary((), units)))
    return faults


def overlay_of(member: Member, combination: CombinationResult, units: str, is_sized: bool = True) -> Overlay:
    """Describe a truss for the editor.

    Args:
        member: As the user described it.
        combination: The load combination to show.
        units: "si" or "us", for the labels.
        is_sized: False if some bars or widths are only stand-ins. There are then forces, but no shapes or utilisations.

    Returns:
        The shapes, the labelled nodes and elements, and the faults.
    """
    checks: dict[frozenset[str], list[MemberCheck]] = defaultdict(list)
    for check in combination.checks if is_sized else ():
        checks[frozenset(node.id for node in check.nodes)].append(check)
    parts = {}
    truss: list[TrussElement | TrussNode] = [*combination.elements, *combination.nodes]
    for part in truss:
        nodes = part.nodes if isinstance(part, TrussElement) else (part,)
        worst = max(checks[frozenset(node.id for node in nodes)], key=lambda check: check.utilisation, default=None)
        fails = worst is not None and bool(exceeded(worst.utilisation))
        label = utilisation_label(worst.utilisation) if worst else ""
        force = 0.0
        if isinstance(part, TrussElement):
            force = part.force
            label = number_text(force, "force", units, signed=True) + (f" ({label})" if label else "")
        parts[part] = PartJson(
            name=part.name if isinstance(part, TrussElement) else part.id,
            points=[node.point for node in nodes],
            force=force,
            label=label,
            fails=fails,
            text=worst.failure(units).strip() if worst else "",
        )
    return Overlay(
        zones=[
            ZoneJson(kind=zone.kind, polygon=list(zone.polygon), fails=parts[zone.part]["fails"])
            for zone in (combination.zones if is_sized else ())
        ],
        parts=list(parts.values()),
        faults=_faults(member, combination, units),
        force_unit=unit("force", units).label,
    )
