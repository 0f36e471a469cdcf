"""Designing a member of any outline: find a truss, shape it, size it, and feed back what the check fails."""

import math
import string
from collections.abc import Iterator
from copy import deepcopy
from itertools import count, product

import numpy as np
import shapely

from stm.autodesign.brief import Brief, Trial, point_contacts
from stm.autodesign.drawn import Envelope, design_drawn
from stm.autodesign.layout.domain import Domain
from stm.autodesign.layout.grid import MAXIMUM_NODES, grid
from stm.autodesign.layout.ground import Ground
from stm.autodesign.layout.shape import Shape
from stm.autodesign.layout.topology import frames
from stm.autodesign.tables import put_rows
from stm.base.notices import Notice, say
from stm.check_types import Category, CheckType
from stm.io.files.editing import Keys

NO_TRUSS = say("truss", "No truss was found that balances the loads and fits. Draw one, and its bars are designed.")
_TRIES_WITHOUT_PLATES = 3
_GRIDS = ((2.5, 1.0), (4.0, 1.0), (3.0, 1.5), (6.0, 0.8))
"""The grids that are tried in turn: the member's size over their spacing, and a factor on their offset."""
_FRAMES = 2
"""The number of trusses from each grid that are shaped."""
_RESHAPINGS = 3
_COST_PER_ELEMENT = 0.025
"""Of two shaped trusses, one with an element more must be lighter by this fraction."""
_OF_SHAPE = (Category.STRUT, Category.NODE, Category.ANCHORAGE, Category.BAR_FIT, Category.TIE)
"""A check of these kinds that still fails after the sizing lacks room at its nodes."""
_HOPELESS = 2.5
"""A truss whose concrete fails by this ratio is not shaped again."""


def _offset(domain: Domain) -> float:
    """From a face to the nodes beside it: half the depth that the largest horizontal force needs."""
    ground = Ground(domain, grid(domain, domain.minimum_offset, domain.size / 2), diagonal_ties=False)
    forces = ground.solve(np.ones(len(ground.ends), dtype=bool), ground.costs, capped=False)
    thrust = 0.0 if forces is None else float((forces * abs(ground.directions[:, 0])).max()) * ground.unit_force
    return max(min(0.6 * thrust / domain.strengths.node(1), 0.15 * domain.size), 1.3 * domain.minimum_offset)


def _names(points: np.ndarray) -> list[str]:
    """Letter the nodes from left to right."""
    letters = ("".join(word) for length in count(1) for word in product(string.ascii_uppercase, repeat=length))
    by_index = dict(zip(np.lexsort(points.round(3).T[::-1]).tolist(), letters, strict=False))
    return [by_index[index] for index in range(len(points))]


def _drawn(brief: Brief, domain: Domain, shape: Shape, order: np.ndarray) -> Keys:
    """The user's file with the truss drawn in it, and each support and load at its node."""
    keys = deepcopy(brief.source.keys)
    names = _names(shape.points)
    parts = [part for part in brief.member.contacts if part.node]
    for (_, table), part in zip(point_contacts(keys), parts, strict=True):
        table["node"] = names[int(str(part.node))]
    supports = {int(support.node) for support in domain.member.supports}
    has_distributed_loads = domain.member.self_weight or domain.member.edge_loads
    nodes: list[Keys] = []
    for index in sorted(range(len(names)), key=lambda index: (len(names[index]), names[index])):
        x, y = map(brief.stock.written, shape.points[index].tolist())
        nodes.append({"id": names[index], "x": x, "y": y})
        if has_distributed_loads and index < len(domain.terminals) and index not in supports:
            nodes[-1]["takes_loads"] = True
    put_rows(keys, "node", nodes)
    put_rows(keys, "element", [{"from": names[start], "to": names[end]} for start, end in shape.ends[order].tolist()])
    return keys


def _sized(brief: Brief, domain: Domain, shape: Shape) -> Trial | None:
    forces = shape.forces(shape.points, every_combination=True)
    if forces is None:
        return None
    order = np.lexsort([*shape.points[shape.ends].reshape(-1, 4).round(3).T[::-1], forces.max(axis=0) <= 0])
    envelopes = [Envelope(max(column.max(), 0.0), max(-column.min(), 0.0)) for column in forces.T[order]]
    source = brief.source._replace(keys=_drawn(brief, domain, shape, order))
    return design_drawn(Brief(source, brief.wishes, brief.on_step), envelopes)


def _trials(brief: Brief, domain: Domain, shape: Shape) -> Iterator[Trial]:
    """Size the truss. Where its concrete fails, allow for more at those nodes, and shape it again."""
    for _ in range(_RESHAPINGS):
        if (trial := _sized(brief, domain, shape)) is None:
            return
        yield trial
        indices = {name: index for index, name in enumerate(_names(shape.points))}
        ties = {element.name: element.nodes for element in trial.result.combinations[0].elements}
        growth = np.ones(len(indices))
        for check in brief.excesses(trial):
            for node in (check.nodes or ties.get(check.subject, ())) if check.category in _OF_SHAPE else ():
                growth[indices[node.id]] = max(growth[indices[node.id]], 1.08 * brief.ratio(check))
        if trial.has_faults or not 1 < growth.max() < _HOPELESS:
            return
        before = shape.points
        for _ in range(3):
            shape.caution *= growth
            shape.optimise()
            if not np.array_equal(shape.points, before):
                break
        else:
            return


def _shapes(brief: Brief, domain: Domain, points: np.ndarray) -> dict[Shape, float]:
    """The best trusses among some nodes, each shaped, with its cost."""
    ground = Ground(domain, points, brief.wishes.diagonal_ties)
    shapes = [Shape(domain, frame) for frame in frames(ground, brief.on_step)[:_FRAMES] if frame.forces.any()]
    costs = {shape: shape.optimise() * (1 + _COST_PER_ELEMENT) ** len(shape.ends) for shape in shapes}
    return {shape: cost for shape, cost in costs.items() if math.isfinite(cost)}


def _with_crossings(shape: Shape) -> np.ndarray:
    """A truss's nodes, and the points at which the lines through them cross, where those are clear of the faces."""
    domain = shape.domain
    xs, ys = (np.unique(values) for values in shape.points.T)
    points = np.array([(x, y) for x in xs for y in ys])
    points = points[shapely.contains_xy(domain.faces.solid, *points.T)]
    is_clear = domain.faces.distances(points).min(axis=1) >= domain.minimum_offset
    is_new = np.linalg.norm(points[:, None] - shape.points, axis=2).min(axis=1) > domain.minimum_offset
    return np.vstack([shape.points, points[is_clear & is_new][: MAXIMUM_NODES - len(shape.points)]])


def _is_beyond_any_truss(brief: Brief, trial: Trial) -> bool:
    """Whether it fails a check of its materials, a whole section or a plate, by more than another truss could gain."""
    margins = {CheckType.SECTION_SHEAR: 1.15, CheckType.SERVICE_CRACKING: 1.15, CheckType.BEARING: 1.35}
    checks = brief.excesses(trial)
    return trial.has_wrong_materials or any(brief.ratio(check) > margins.get(check.type, math.inf) for check in checks)


def _plates(trial: Trial) -> int:
    return sum(element.ends.count("plate") for element in trial.result.member.elements)


def design_outline(brief: Brief, is_quick: bool) -> Trial | None:
    """Find a truss for an outline, and size it.

    Args:
        brief: The task.
        is_quick: Whether to try the first grid alone.

    Returns:
        A proposal that passes, or else the one that came nearest; None if no truss balances the loads.

    Raises:
        InputError: The concrete is in several pieces, or a support or a load is not on its edge.
    """
    domain = Domain(brief)
    offset = _offset(domain)
    best = None
    passing: list[Trial] = []
    for divisions, factor in _GRIDS[:1] if is_quick else _GRIDS:
        costs = _shapes(brief, domain, grid(domain, factor * offset, domain.size / divisions))
        # The nodes of a shaped truss often allow a plainer one than the grid did.
        costs |= _shapes(brief, domain, _with_crossings(min(costs, key=costs.__getitem__))) if costs else {}
        for shape in sorted(costs, key=costs.__getitem__)[:2]:
            for trial in _trials(brief, domain, shape):
                if brief.is_met(trial):
                    passing.append(trial)
                    break
                best = min([trial, *filter(None, [best])], key=brief.shortfall)
                if _is_beyond_any_truss(brief, trial):
                    return best
            # An anchor plate is a last resort, so a few more trusses are tried for one without.
            if passing and (not _plates(passing[-1]) or len(passing) == _TRIES_WITHOUT_PLATES):
                return min(passing, key=_plates)
    return min(passing, key=_plates) if passing else best


def why_no_truss(brief: Brief) -> Notice:
    """Find whether an outline's supports can hold it at all.

    Args:
        brief: The task, for which no truss was found.

    Returns:
        The horizontal force that nothing holds, or the uplift at a support, or else that the search found nothing.
    """
    domain = Domain(brief)
    points = grid(domain, domain.minimum_offset, domain.size)[: len(domain.terminals)]
    x, y = (points - points[0]).T / domain.size
    effects = np.array([[np.ones_like(x), 0 * x], [0 * x, np.ones_like(x)], [-y, x]]).transpose(0, 2, 1)
    nodes, axes = np.nonzero(domain.holds)
    for loads in domain.loads(points):
        total = np.tensordot(effects, loads, 2)
        reactions = np.linalg.lstsq(effects[:, nodes, axes], -total)[0]
        slight = 1e-6 * abs(loads).max()
        if abs(total[0]) > slight and 0 not in axes:
            return say(
                "truss", 'Nothing holds the horizontal load of {0:force}. Give a support fixed = "xy".', abs(total[0])
            )
        for node, axis, R in zip(nodes.tolist(), axes.tolist(), reactions.tolist(), strict=True):
            if axis and domain.can_lift[node] and -slight > R:
                text = "Uplift of {0:force} at x = {1:length}. Hold that support down, and give hold_down = true."
                return say("uplift", text, -R, domain.terminals[node].point[0])
    return NO_TRUSS
