"""The independent check by sections: at every cut, the truss must carry the shear and moment of the real loads.

A proposer lumps the loads at its nodes. Where that leaves the truss with as much shear and moment as the real loads
give, the checks of its elements cover the cut. Where it leaves less, the difference has to come from the reserve of the
elements that cross the cut, or from the web bars.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from stm.base.maths import Force, Length, Moment, Number, Ratio, Stress, minimum
from stm.base.notices import Notice, say
from stm.base.quantities import Sized
from stm.base.steps import formula
from stm.base.working import Working
from stm.check_types import Category, CheckType
from stm.codes.citation import TWO, UNCONFIRMED, Citation
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.loads import SUPPORT
from stm.truss.analysis.truss import TrussElement, TrussNode
from stm.truss.checks.check import MemberCheck
from stm.truss.checks.cuts import Cuts, wall_bays, within
from stm.truss.checks.formulas import EQUILIBRIUM
from stm.truss.checks.sections import place
from stm.truss.field.bond import developed_workings
from stm.truss.field.chord_bars import chord_rebar, groups_of
from stm.truss.field.stress_field import StressField

_TALL_WALL = Citation("IS 456 29.2; CIRIA Guide 2", TWO)
_PLAIN_CONCRETE = Citation("plain concrete", UNCONFIRMED)
_PLAIN_SHEAR = Sized.of(0.02, "root stress")
_PLAIN_TENSION = Sized.of(0.03, "root stress")
_MOMENT_TOLERANCE = 1.005
"""The real moment may be this many times the truss's, since drawn coordinates are rounded."""
_SHEAR_TOLERANCE = 1.02
"""The real shear may be this many times the truss's, since a light load near a support goes straight into it."""
_CHORD_SLOPE = 0.1
"""A compression chord can carry this fraction of its force as shear, by sloping a little between its nodes."""
_BAR_END = 50.0
"""Moments are not checked within this distance of the web bars' ends, mm."""


@formula
def _truss_shear(V_truss: Force, k_reserve: Number) -> Force:
    """Shear that the elements across the cut could carry. k_reserve is their capacity over their demand."""
    return k_reserve * V_truss


@formula
def _stirrup_shear(f_tie: Stress, rho_v: Ratio, b: Length, d: Length, k_free: Number) -> Force:
    """Shear that the stirrups carry with struts at 45°. k_free is the share of them that no hung load takes."""
    return k_free * f_tie * rho_v * b * 0.9 * d


@formula
def _truss_moment(M_truss: Moment, k_reserve: Number) -> Moment:
    """Moment that the ties across the cut could carry. k_reserve is the elements' capacity over their demand."""
    return k_reserve * M_truss


@formula
def _plain_shear(fc: Stress, b: Length, d: Length) -> Force:
    """Shear that concrete without web bars is assumed to carry: enough for the weight of a short overhang."""
    return _PLAIN_SHEAR * fc**0.5 * b * d


@formula
def _plain_moment(fc: Stress, b: Length, h: Length) -> Moment:
    """Moment that concrete without bars is assumed to carry: a twentieth of that at which it cracks."""
    return _PLAIN_TENSION * fc**0.5 * b * h**2 / 6


@formula
def _couple(F_t: Force, z: Length) -> Moment:
    """Moment that the bars resist."""
    return F_t * z


def _utilisations(elements: Sequence[TrussElement], checks: Sequence[MemberCheck]) -> tuple[np.ndarray, np.ndarray]:
    """For each element, the inverse load factor of its own or its nodes' worst check, and its utilisation as a tie."""
    worst: dict[frozenset[TrussNode], float] = {}
    as_tie = {}
    for check in checks:
        if check.category is not Category.BEARING and (load_factor := check.load_factor):
            nodes = frozenset(check.nodes)
            worst[nodes] = max(worst.get(nodes, 0.0), 1 / load_factor)
            if check.category is Category.TIE:
                as_tie[nodes] = check.utilisation
    parts = ((element.nodes, [element.start], [element.end]) for element in elements)
    overall = [max(worst.get(frozenset(part), 0.0) for part in of_element) for of_element in parts]
    return np.array(overall), np.array([as_tie.get(frozenset(element.nodes), math.inf) for element in elements])


class _Crossings:
    """Each crossing of a cut by an element, or by its band of stirrups. The arrays have an entry for each."""

    def __init__(self, field: StressField, cuts: Cuts, checks: Sequence[MemberCheck]) -> None:
        elements = [element for element in field.truss.elements if element.force]
        is_band = np.array([element.force > 0 and field.runs[element].is_stirrup for element in elements], dtype=bool)
        points = np.array([(*element.start.point, *element.end.point) for element in elements]).reshape(-1, 4)
        extents = np.sort(points[:, ::2])
        for index in np.flatnonzero(is_band & (extents[:, 0] == extents[:, 1])):
            extents[index] = field.runs[elements[index]].band_xs
        first, last = np.searchsorted(cuts.xs, extents).T
        crossing = np.repeat(np.arange(len(elements)), last - first)
        self.count = len(cuts.xs)
        self.cut = np.arange(len(crossing)) - np.repeat(np.cumsum(last - first) - last, last - first)
        x_1, y_1, x_2, y_2 = points[crossing].T
        self.levels = y_1 + (y_2 - y_1) * (cuts.xs[self.cut] - x_1) / np.where(x_1 == x_2, np.inf, x_2 - x_1)
        self.thrusts = np.array([element.force * abs(element.direction[0]) for element in elements])[crossing]
        """The horizontal component of the element's force, N."""
        self.is_chord = np.array([element.is_horizontal for element in elements], dtype=bool)[crossing]
        self.utilisations, self.tie_utilisations = (values[crossing] for values in _utilisations(elements, checks))

    def total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.cut, values, self.count)

    def maximum(self, values: np.ndarray, minimum: float) -> np.ndarray:
        maxima = np.full(self.count, minimum)
        np.maximum.at(maxima, self.cut, values)
        return maxima

    def reserve(self, selected: np.ndarray) -> np.ndarray:
        """At each cut, the capacity over the demand of the selected elements; 0 if there are none."""
        utilisations = self.maximum(selected * self.utilisations, 0.0)
        return np.divide(1.0, utilisations, out=np.zeros_like(utilisations), where=utilisations > 0)


def _worst(demands: np.ndarray, capacities: np.ndarray, selected: np.ndarray) -> int:
    ratios = demands / np.maximum(capacities, 1e-9)
    return int(np.argmax(np.where(selected, ratios, -1.0)))


def _shear_check(field: StressField, cuts: Cuts, crossings: _Crossings, is_open: np.ndarray) -> Iterator[MemberCheck]:
    basis = field.basis
    node_xs, nodal_forces = np.array(sorted((node.x, node.Fy) for node in field.truss.nodes)).T
    of_nodes = np.concatenate([[0.0], np.cumsum(nodal_forces)])[np.searchsorted(node_xs, cuts.xs)]
    V = abs(cuts.V)
    V_truss = _SHEAR_TOLERANCE * np.maximum(of_nodes * np.sign(cuts.V), 0.0)
    short = is_open & (V_truss + 1e-5 * max(V.max(initial=0.0), field.truss.maximum_force) < V)
    if not short.any():
        return
    web_reserve = crossings.reserve(~crossings.is_chord)
    chords = crossings.is_chord & (crossings.thrusts < 0)
    by_chord = -_CHORD_SLOPE * crossings.total(chords * crossings.thrusts)
    depths = np.zeros_like(V)
    depths[short] = [basis.depths_at(x, net=True)[1] for x in cuts.xs[short].tolist()]
    hung = field.hung.between(cuts.xs - 0.45 * depths, cuts.xs + 0.45 * depths)
    bars = {
        "f_tie": basis.stirrup_limit.value,
        "rho_v": basis.member.stirrup_zones.in_band(cuts.xs, 0.9 * depths) / basis.member.b,
        "b": basis.member.b,
        "k_free": V / np.maximum(V + hung, 1e-30),
    }
    ways = [
        Working.of(_stirrup_shear, "R", bars | {"d": depths}),
        Working.of(_truss_shear, "R", {"V_truss": V_truss, "k_reserve": web_reserve}),
        Working.of(_truss_shear, "R", {"V_truss": by_chord, "k_reserve": crossings.reserve(chords)}),
    ]
    if not basis.needs_deep_web:
        ways.append(basis.work(_plain_shear, "R", d=depths))
    remedy = say("", "The loads beside this section lack a node under them, or stirrups to carry them to one.")
    yield _path_check(field, cuts, CheckType.SHEAR_PATH, "stirrups", "", V, ways, short, remedy)


def _path_check(
    field: StressField,
    cuts: Cuts,
    check_type: CheckType,
    subject: str,
    sense: str,
    demands: np.ndarray,
    ways: Sequence[Working],
    selected: np.ndarray,
    remedy: Notice,
) -> MemberCheck:
    """The check at the worst of the selected cuts, by the strongest of several ways to resist. Those hold arrays."""
    capacities = np.array([np.broadcast_to(way.value, demands.shape) for way in ways])
    index = _worst(demands, capacities.max(axis=0), selected)
    way = ways[int(capacities[:, index].argmax())]
    at_cut = {name: float(np.broadcast_to(value, demands.shape)[index]) for name, value in way.arguments.items()}
    working = Working.of(way.function, way.symbol, at_cut)
    citation = _TALL_WALL if check_type is CheckType.LEVER_ARM else EQUILIBRIUM
    return MemberCheck(
        type=check_type,
        where=place(field.basis, float(cuts.xs[index])) + sense,
        citation=_PLAIN_CONCRETE if way.function in (_plain_shear, _plain_moment) else citation,
        demand=float(demands[index]),
        capacity=float(working.value),
        workings=(working,),
        remedy=remedy,
        kind="force" if check_type is CheckType.SHEAR_PATH else "moment",
        subject=subject,
        extent=(float(cuts.xs[index]),) * 2,
    )


def _compression_levels(field: StressField, cuts: Cuts, crossings: _Crossings, up: int) -> np.ndarray:
    """The highest level of compression at each cut, or the lowest: that of the truss's nodes, within the concrete."""
    furthest = max((up * node.y for strut in field.struts for node in strut.element.nodes), default=-math.inf)
    levels = np.full(len(cuts.xs), max(furthest, min(up * node.y for node in field.truss.nodes)))
    if len(field.basis.concrete.corner_xs) > 2:
        for index, x in enumerate(cuts.xs.tolist()):
            if pieces := field.basis.concrete.section(x):
                near, far = (pieces[0][0], pieces[-1][1])[::up]
                levels[index] = min(levels[index], up * (far - 0.05 * (far - near)))
    of_struts = crossings.maximum(np.where(crossings.thrusts < 0, up * crossings.levels, -math.inf), -math.inf)
    return up * np.maximum(levels, of_struts)


def _working_heights(cuts: Cuts, up: int) -> np.ndarray:
    """In each bay, the maximum lever arm: its span in sagging, and in hogging the longest span that it adjoins."""
    spans = np.array([(bay.end - bay.start) * (2 if bay.is_overhang else 1) for bay in cuts.bays])
    if up > 0:
        return np.where([bay.is_overhang for bay in cuts.bays], math.inf, spans)
    padded = np.pad(spans, 1)
    return np.max([padded[:-2], spans, padded[2:]], axis=0)


def _by_chord_bars(basis: MemberBasis, up: int, xs: np.ndarray) -> Iterator[Working]:
    """The moment that each group of a rectangular member's bars resists where the truss makes no use of it."""
    face = "bottom" if up > 0 else "top"
    for group in groups_of(basis, face):
        rebar = chord_rebar(basis, face, [group])
        d = basis.h - group.centre
        concrete = basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value * basis.member.b * 0.2 * d
        left, right = (
            developed_workings(basis, rebar.at(side), available, top_cast=up < 0)[-1].value
            for side, available in enumerate((xs - group.extent[0], group.extent[1] - xs))
        )
        z = 0.9 * min(d, basis.concrete.corner_xs[-1] / 2)
        yield Working.of(_couple, "R", {"F_t": minimum(minimum(left, right), concrete), "z": z})


def _by_idle_ties(field: StressField, up: int, xs: np.ndarray) -> Iterator[Working]:
    """The moment that each drawn horizontal tie resists, in its own piece of concrete, if it has no force."""
    basis = field.basis
    for element, run in field.runs.items():
        if element.force or element.chord or not element.is_horizontal or not basis.concrete.is_known:
            continue
        left, right = sorted(node.x for node in element.nodes)
        corners = [x + side for x in basis.concrete.corner_xs for side in (-1e-3, 1e-3) if left < x < right]
        d = min(basis.concrete.reach((x, element.start.y), 0.0, up) for x in (left, *corners, right))
        concrete = basis.limit(basis.code.boundary_strut, "f_ce", m=1.0).value * basis.member.b * 0.2 * d
        to_ends = np.minimum(xs - left, right - xs)
        rebar = replace(run.rebar, end="straight")
        developed = developed_workings(basis, rebar, to_ends, top_cast=up < 0)[-1].value
        yield Working.of(_couple, "R", {"F_t": minimum(developed, concrete), "z": 0.9 * min(d, (right - left) / 2)})


def _moment_checks(
    field: StressField, cuts: Cuts, crossings: _Crossings, is_open: np.ndarray, up: int
) -> Iterator[MemberCheck]:
    """Take moments about the level of the compression. `up` is 1 for sagging and -1 for hogging."""
    basis = field.basis
    face = "bottom" if up > 0 else "top"
    levels = _compression_levels(field, cuts, crossings, up)
    M = up * cuts.diagrams.moment(cuts.xs, levels)
    tensions = np.maximum(crossings.thrusts, 0.0)
    arms = np.maximum(up * (levels[crossings.cut] - crossings.levels), 0.0)
    M_truss = _MOMENT_TOLERANCE * crossings.total(tensions * arms)
    rounding = 1e-5 * max(abs(M).max(initial=0.0), field.truss.maximum_force * basis.h)
    to_bar_ends = np.minimum(cuts.xs - cuts.left, cuts.right - cuts.xs) - basis.member.cover
    short = is_open & (M_truss + rounding < M) & (to_bar_ends > _BAR_END)
    if short.any():
        heights = np.zeros_like(M)
        heights[short] = [basis.depths_at(x, net=True)[0] for x in cuts.xs[short].tolist()]
        ways = [
            Working.of(
                _couple,
                "R",
                {"F_t": developed_workings(basis, basis.web_layer, to_bar_ends)[-1].value, "z": 0.9 * heights},
            ),
            Working.of(
                _truss_moment, "R", {"M_truss": M_truss, "k_reserve": crossings.reserve(crossings.thrusts != 0)}
            ),
        ]
        ways += [*_by_chord_bars(basis, up, cuts.xs), *_by_idle_ties(field, up, cuts.xs)]
        if not basis.needs_deep_web:
            ways.append(basis.work(_plain_moment, "R", h=heights))
        sense = ", sagging" if up > 0 else ", hogging"
        text = f"The truss gives this moment no path: it needs a {face} tie here, and a node under the loads beside it."
        yield _path_check(field, cuts, CheckType.MOMENT_PATH, face, sense, M, ways, short, say("", text))
    spans = _working_heights(cuts, up)[cuts.bay_numbers]
    too_tall = (crossings.maximum((tensions > 0) * arms, 0.0) > spans * (1 + 1e-6)) & (rounding < M)
    if up < 0 and too_tall.any():
        # Over a column, the supports' spacing is no span.
        too_tall &= np.array(wall_bays(basis, cuts.bays))[cuts.bay_numbers]
    if too_tall.any():
        resistances = tensions / crossings.tie_utilisations * (arms > 0)
        F_t = crossings.total(resistances)
        z = crossings.total(resistances * np.minimum(arms, spans[crossings.cut])) / np.maximum(F_t, 1e-9)
        remedy = say("", "Concrete more than one span from the tie takes no part in the arch, so the tie lacks bars.")
        ways = [Working.of(_couple, "R", {"F_t": F_t, "z": z})]
        yield _path_check(
            field, cuts, CheckType.LEVER_ARM, face, "" if up > 0 else ", hogging", M, ways, too_tall, remedy
        )


def load_path_checks(field: StressField, cuts: Cuts, checks: Sequence[MemberCheck]) -> Iterator[MemberCheck]:
    """Compare the truss with the real loads at every cut.

    A cut through a plate, or through the strip of load that one node takes, lies in a nodal zone. It is left
    out, except at the face of a support and, for hogging, over it.

    Args:
        field: The stress field.
        cuts: The cuts, with the real shear and moment.
        checks: Those of the truss's ties, struts, nodes and anchorage.

    Yields:
        A check of the shear, of sagging and of hogging, each at its worst cut, wherever the real loads give more than
        the truss carries; and one of the moment in a span that is shorter than the truss's lever arm.
    """
    if not field.truss.nodes or not len(cuts.xs):
        return
    crossings = _Crossings(field, cuts, checks)
    contacts = [node.contact[1:] for node in field.truss.nodes if node.contact]
    contacts += [force.extent for force in field.forces if force.has_plate and (force.node or force.what == SUPPORT)]
    is_open = ~within(cuts.xs, contacts)
    # A load that reaches beyond a support bends the member there, even if one node takes the whole of it.
    edges = [x for force in field.forces if force.what == SUPPORT for x in force.extent]
    at_face = within(cuts.xs, [(x - 0.01, x + 0.01) for x in edges]) & ~cuts.over_support
    reach = field.basis.h / 2
    is_far_inside = within(cuts.xs, [(start + reach, end - reach) for start, end in contacts])
    yield from _shear_check(field, cuts, crossings, is_open | (at_face & is_far_inside))
    yield from _moment_checks(field, cuts, crossings, is_open | at_face, up=1)
    yield from _moment_checks(field, cuts, crossings, is_open | at_face | cuts.over_support, up=-1)
