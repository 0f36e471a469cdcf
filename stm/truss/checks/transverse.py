"""The tension across a strut that spreads between two concentrated nodes, and the web bars that tie it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from stm.base.maths import Force, Num, Number, clip, cos
from stm.base.notices import say
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import CheckType
from stm.codes.citation import cited
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import TrussElement
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.formulas import crossing_force
from stm.truss.field.stress_field import StressField
from stm.truss.field.struts import straight_lines


@formula
def _total_tension(T: Force, k_c: Number, T_beside: Force, T_hanger: Force) -> Force:
    """All the tension in these web bars. k_c is below 1 at a smeared node; the rest is for other struts and hangers."""
    return k_c * (T + T_hanger) + T_beside


def common_share(distance: Num, length: Num, angle: Num) -> Num:
    """Find how far two struts rely on the same web bars.

    A strut spreads to half of its length. So two that are further apart than that, or that lie more than 45° apart,
    have no bars in common. Within a quarter of the length and 25°, they have them all in common.

    Args:
        distance: Between their middles, at right angles to the first, mm.
        length: Of the first, mm.
        angle: Between the two, radians.

    Returns:
        The share, from 0 to 1.
    """
    return clip(2 - 4 * distance / length, 0.0, 1.0) * clip((math.radians(45) - angle) / math.radians(20), 0.0, 1.0)


def web_resistance(basis: MemberBasis, x: Num, length: Num, angle: Num) -> Working:
    """Work out the resistance of all the web bars that cross a strut.

    Args:
        basis: The member under its code.
        x: The position of the strut's middle, mm.
        length: The strut's length, mm.
        angle: Its angle to the horizontal, radians.

    Returns:
        The resistance at right angles to the strut, N.
    """
    bars = {"f_v": basis.stirrup_limit.value, "f_h": basis.horizontal_bar_limit.value}
    stirrups = basis.member.stirrup_zones.in_band(x, length * cos(angle))
    ratios = {"rho_v": stirrups / basis.member.b, "rho_h": basis.section.rho_h}
    return basis.work(crossing_force, "R", H=length, theta=angle, **bars, **ratios)


def _shares_of_neighbours(elements: Sequence[TrussElement]) -> np.ndarray:
    """For each strut, how much of each other strut lies beside it and relies on the same bars."""
    directions = np.array([element.direction for element in elements])
    lengths = np.array([element.length for element in elements])
    middles = np.array([np.add(element.start.point, element.end.point) / 2 for element in elements])
    normals = directions @ [[0.0, 1.0], [-1.0, 0.0]]
    along, across = (axes @ middles.T - (axes * middles).sum(axis=1)[:, None] for axes in (directions, normals))
    cosines = np.minimum(abs(directions @ directions.T), 1.0)
    halves = np.maximum(cosines * lengths / 2, 1e-9)
    overlaps = np.minimum(along + halves, lengths[:, None] / 2) - np.maximum(along - halves, -lengths[:, None] / 2)
    shares = np.maximum(overlaps, 0.0) / (2 * halves) * common_share(abs(across), lengths[:, None], np.arccos(cosines))
    np.fill_diagonal(shares, 0.0)
    return shares


def _tension_of_hangers(field: StressField, strut: TrussElement) -> float:
    """The force that vertical ties and hung loads put in the stirrups across a strut, at right angles to it."""
    stirrups = field.basis.member.stirrup_zones
    left, right = sorted(node.x for node in strut.nodes)
    bottom, top = sorted(node.y for node in strut.nodes)
    force = float(field.hung.between(left, right))
    for tie, run in field.runs.items():
        if run.is_stirrup and tie.force > 0 and run.rebar.area:
            start, end = run.band_xs
            low, high = sorted(node.y for node in tie.nodes)
            if min(top, high) > max(bottom, low) or low < bottom < high:
                crossing_area = stirrups.between(max(left, start), min(right, end))
                force += tie.force * min(crossing_area / run.rebar.area, 1.0)
    return force * math.cos(strut.angle)


def transverse_tension_checks(field: StressField) -> Iterator[MemberCheck]:
    """Check the web bars across each interior strut. A fan from a smeared node has no such tension.

    Args:
        field: The stress field.

    Yields:
        A check for each strut with transverse tension, if the code has a rule for it. Its demand includes whatever
        the same bars carry for other struts and as vertical ties.
    """
    basis = field.basis
    rule = basis.rules.bursting
    if not rule:
        return
    elements = []
    end_widths = []
    concentrations = {}
    for line in straight_lines(field.struts):
        widths = [(node, end.width) for strut in line for node, end in strut.ends.items()]
        nodes = [node for node, _ in widths]
        (start, w_1), (end, w_2) = (pair for pair in widths if nodes.count(pair[0]) == 1)
        concentration = 1 - max(field.zones[node].smearing for node in (start, end))
        if concentration > 1e-9 and not all(strut.is_boundary for strut in line):
            element = (
                line[0].element
                if len(line) == 1
                else TrussElement(start, end, min(strut.element.force for strut in line))
            )
            elements.append(element)
            concentrations[element] = concentration
            end_widths.append((w_1, w_2) if start.point[::-1] < end.point[::-1] else (w_2, w_1))
    if not elements:
        return
    # Struts that lie side by side spread as one, from their combined width.
    shares = _shares_of_neighbours(elements) * [concentrations[element] for element in elements]
    tensions = [
        basis.work(rule, "T", F=-element.force, w_1=w_1, w_2=w_2, H=element.length)
        for element, (w_1, w_2) in zip(elements, (end_widths + shares @ end_widths).tolist(), strict=True)
    ]
    for element, tension, beside in zip(
        elements, tensions, shares @ [tension.value for tension in tensions], strict=True
    ):
        if not tension.value:
            continue
        parts = {"T": tension.value, "k_c": concentrations[element], "T_beside": float(beside)}
        total = Working.of(_total_tension, "T_all", parts | {"T_hanger": _tension_of_hangers(field, element)})
        resistance = web_resistance(basis, (element.start.x + element.end.x) / 2, element.length, element.angle)
        demand = float(total.value)
        capacity = float(resistance.value)
        remedy = say("", "It needs web bars each way.")
        if capacity > 0:
            remedy = say("", "It needs {0} times these web bars.", f"{math.ceil(100 * demand / capacity) / 100:.2f}")
        workings = (tension, resistance) if total.value == tension.value else (tension, total, resistance)
        yield MemberCheck(
            CheckType.TRANSVERSE_TENSION, element.name, cited(rule), demand, capacity, workings, remedy, element.nodes
        )
