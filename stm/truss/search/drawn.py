"""A truss that the user draws: its forces, and what makes it inadmissible.

It need not be rigid, so long as it balances its loads. Of all the balanced forces with ties in tension and struts in
compression, an indeterminate truss takes those of least elastic energy, from the bars' and the struts' stiffness.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from stm.base.bars import as_bars
from stm.base.notices import Notice, say
from stm.member import Element, Member
from stm.member.combinations import SELF_WEIGHT, Combination
from stm.truss.analysis.statics import given_reaction
from stm.truss.analysis.truss import LEVEL, Bearing, Joint, Link, Network, Rebar
from stm.truss.checks.basis import Design
from stm.truss.field.concrete import Outline

ROUNDING = 0.005
"""A node may miss balance by this share of its greatest force, since drawn coordinates are rounded."""
_LISTED = 8
_LEAST = 1.0
"""The size of a plate or a node that has no room at all, mm. A size of 0 would count as not known."""


class Solved(NamedTuple):
    truss: Network | None
    reactions: list[tuple[Joint, float, float]]
    """Each support's joint, and its reaction to the right and upward."""
    faults: list[Notice]


def _self_weight(member: Member, outline: Outline, joints: dict[str, Joint]) -> Iterator[tuple[Joint, float]]:
    """Shared by the lever rule among the nodes that have a load or a support, so the reactions are exact."""
    used = {part.node for part in member.contacts} if member.loads else set(joints)
    at = {joint.x: joint for joint in sorted(joints.values(), key=lambda joint: joint.y) if joint.id in used}
    xs = sorted(at)
    for area, x in outline.slices(xs):
        weight, right = area * member.b * member.unit_weight, min(max(int(np.searchsorted(xs, x)), 1), len(xs) - 1)
        share = (x - xs[right - 1]) / (xs[right] - xs[right - 1]) if len(xs) > 1 else 1.0
        yield from ((at[xs[right - 1]], (1 - share) * weight), (at[xs[right]], share * weight))


def _plates(member: Member) -> dict[str, float]:
    """The shortest at each node that has any."""
    parts = sorted((part for part in member.contacts if part.plate), key=lambda part: -part.plate)
    return {part.node: part.plate for part in parts}


def _counted_plate(design: Design, joint: Joint, plate: float, upright: bool) -> float:
    """The length that is centred on the node, lies on concrete, and is not under the next plate too."""
    ux, uy = (0.0, 1.0) if upright else (1.0, 0.0)
    reaches = (design.concrete.reach(joint, way * ux, way * uy) for way in (1, -1))
    lengths, plates = [plate, *(2 * reach for reach in reaches if reach is not None)], _plates(design.member)
    for node in (node for node in design.member.nodes if node.id in plates and node.id != joint.id):
        dx, dy = abs(node.x - joint.x), abs(node.y - joint.y)
        along, across = (dy, dx) if upright else (dx, dy)
        if across < LEVEL * along:
            lengths.append(2 * along * plate / (plate + plates[node.id]))
    return plate if min(lengths) > (1 - ROUNDING) * plate else max(min(lengths), _LEAST)


def _bearing(design: Design, joint: Joint, what: str, H: float, V: float, plate: float, width: float | None) -> Bearing:
    """Under the greater of its two forces. Its confinement stops at the faces, and halfway to the next plate."""
    member, counted = design.member, _counted_plate(design, joint, plate, upright=abs(H) > V)
    width = min(width or member.b, member.b)
    reaches = [design.concrete.reach(joint, *way) or 0.0 for way in ((1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0))]
    plated = _plates(member).keys() - {joint.id}
    gaps = [math.hypot(node.x - joint.x, node.y - joint.y) for node in member.nodes if node.id in plated]
    along = min(2 * min(reaches[:2]), *gaps, math.inf)
    room = min(member.b / width, along / plate, 1 + 4 * sum(reaches[2:]) / max(plate, width))
    toward = (-math.copysign(1.0, H), 0.0) if abs(H) > V else (0.0, 1.0 if what == "load" else -1.0)
    opening = design.concrete.opening_under(joint, *toward, counted)
    return Bearing(what, max(V, abs(H)), counted, width, max(room, 1.0), cut=counted < plate, undermined_by=opening)


def _loaded_joints(design: Design, combination: Combination) -> dict[str, Joint]:
    member = design.member
    joints = {node.id: Joint(node.id, node.x, node.y) for node in member.nodes}
    for load in member.loads:
        joint, factor = joints[load.node], combination.factor(load.case)
        joint.Fx, joint.Fy = joint.Fx + factor * (load.H or 0.0), joint.Fy - factor * (load.P or 0.0)
    for joint in joints.values():
        plates = [
            load for load in member.loads if load.node == joint.id and load.plate and combination.factor(load.case)
        ]
        joint.pulled = joint.Fy > 0
        if plates and max(-joint.Fy, abs(joint.Fx)) > 0 and not joint.pulled:
            plate, width = min(load.plate for load in plates), min(load.width or member.b for load in plates)
            joint.bearings = (_bearing(design, joint, "load", joint.Fx, -joint.Fy, plate, width),)
    if member.self_weight and isinstance(design.concrete, Outline):
        for joint, weight in _self_weight(member, design.concrete, joints):
            joint.Fy -= combination.factor(SELF_WEIGHT) * weight
    return joints


def _link(design: Design, element: Element, joints: dict[str, Joint]) -> Link:
    """A tie is no deeper than twice its distance from a face. Along a face that is its depth, unless one is given."""
    link = Link(joints[element.from_node], joints[element.to_node], 0.0, element.width, element.depth)
    centre = element.depth / 2 if element.depth else None
    if isinstance(design.concrete, Outline):
        near, far = design.concrete.face_distance(link)
        link.boundary = far <= 0.55 * (element.width or 0.0)
        clearance = design.concrete.clearance(link)
        if far - near < 0.01 * link.length and far < 0.15 * design.h:
            link.depth, centre = min(element.depth or math.inf, max(2 * near, _LEAST)), near
        elif element.depth:
            link.depth = min(element.depth, max(2 * near, _LEAST))
        if clearance < min(centre or math.inf, 0.15 * design.h):
            centre = clearance
    else:
        levels = [joint.y for joint in joints.values()]
        link.boundary = link.start.y == link.end.y and link.start.y in (min(levels), max(levels))
    if element.bars:
        bars = as_bars(element.bars, web=False)
        link.rebar = Rebar(bars, bars.area, element.end, element.end_strength, element.layers, centre)
    return link


def _flexibility(design: Design, link: Link, sign: int) -> float:
    if sign > 0 and link.rebar:
        return link.length / float(design.member.modulus(web=False) * link.rebar.area)
    return link.length / (4700 * math.sqrt(design.member.fc) * design.member.b * (link.width or 1.0))


def _least_energy(design: Design, links: list[Link], matrix: np.ndarray, loads: np.ndarray) -> np.ndarray:
    """Balance first and energy second, with each element held to the signs that it can take."""
    ways = [
        (place, sign)
        for place, link in enumerate(links)
        for sign in (1, -1)
        if (link.rebar if sign > 0 else link.width)
    ]
    places, signs = (np.array(column) for column in zip(*ways, strict=True))
    weights = np.sqrt([_flexibility(design, links[place], sign) for place, sign in ways])
    signed, scale = matrix[:, places] * signs, float(abs(loads).max(initial=0.0)) or 1.0
    weights /= weights.max()
    stacked = np.vstack([1e6 * signed, np.diag(weights)]), np.concatenate([1e6 * loads / scale, 0 * weights])
    sizes = nnls(*stacked, maxiter=50 * len(ways))[0] * scale
    sizes[sizes < 1e-8 * scale] = 0.0
    return np.bincount(places, signs * sizes, len(links))


def _unbalanced(
    joints: list[Joint], matrix: np.ndarray, free: np.ndarray, forces: np.ndarray
) -> list[tuple[Joint, float]]:
    """The joints that miss balance by more than rounding, the worst first."""
    outer = np.array([(joint.Fx, joint.Fy) for joint in joints]).ravel()
    left = np.hypot(*np.where(free, matrix @ forces + outer, 0.0).reshape(-1, 2).T)
    greatest = np.maximum(abs(matrix * forces).max(axis=1), abs(outer)).reshape(-1, 2).max(axis=1)
    missed = np.flatnonzero(left > ROUNDING * greatest + 1e-6 * greatest.max())
    return sorted(((joints[place], float(left[place])) for place in missed), key=lambda pair: -round(pair[1], 3))


def _why_not(
    joints: list[Joint], links: list[Link], matrix: np.ndarray, free: np.ndarray, loads: np.ndarray
) -> Iterator[Notice]:
    forces = np.linalg.lstsq(matrix[free], loads)[0]
    missed = _unbalanced(joints, matrix, free, forces)
    for joint, force in missed[:_LISTED]:
        text = "Node {0} cannot balance: {1:force} is left over. Add an element or a support, or move a node."
        yield say("balance", text, joint.id, force)
    for link, force in zip(links, forces.tolist(), strict=True) if not missed else ():
        if abs(force) > 1e-6 * abs(forces).max() and not (link.rebar if force > 0 else link.width):
            text = "Strut {0} is in tension, {1:force}: give it bars." if force > 0 else (
                "Tie {0} is in compression, {1:force}: give it a width."
            )  # fmt: skip
            yield say("sign", text, link.name, abs(force))


def _cross(one: Link, other: Link) -> bool:
    def side(link: Link, joint: Joint) -> float:
        offset = (link.end.x - link.start.x) * (joint.y - link.start.y) - (link.end.y - link.start.y) * (
            joint.x - link.start.x
        )
        return 0.0 if abs(offset) < 1e-6 * link.length else offset

    ends = [side(one, other.start) * side(one, other.end), side(other, one.start) * side(other, one.end)]
    return max(ends) <= 0 and min(ends) < 0


def _trespasses(design: Design, truss: Network) -> Iterator[Notice]:
    for link in truss.links:
        if link.force and isinstance(design.concrete, Outline) and (how := design.concrete.trespass(link)):
            yield say("outline", f"{'Tie' if link.force > 0 else 'Strut'} {{0}} {how}.", link.name)
    for joint in truss.joints:
        for plate in (plate for plate in joint.bearings if plate.undermined_by):
            text = "Opening {0} lies between node {1} and its {2} plate. Move it, or draw struts round it."
            yield say("outline", text, str(plate.undermined_by), joint.id, plate.what)
    for one, other in combinations([link for link in truss.links if link.force < 0], 2):
        if _cross(one, other):
            yield say("crossing", "Strut {0} crosses strut {1}. Struts may meet only at a node.", one.name, other.name)


def solve_drawn(design: Design, combination: Combination) -> Solved:
    member, by_id = design.member, _loaded_joints(design, combination)
    joints, row = list(by_id.values()), {name: 2 * place for place, name in enumerate(by_id)}
    links = [_link(design, element, by_id) for element in member.elements]
    matrix, free = np.zeros((2 * len(joints), len(links))), np.ones(2 * len(joints), dtype=bool)
    for place, link in enumerate(links):
        along = np.array([link.end.x - link.start.x, link.end.y - link.start.y]) / link.length
        for joint, sign in ((link.start, 1), (link.end, -1)):
            matrix[row[joint.id] : row[joint.id] + 2, place] = sign * along
    given = {support.node: given_reaction(support, combination) for support in member.supports}
    for support in member.supports:
        free[row[support.node]] = "x" not in support.fixed
        free[row[support.node] + 1] = "y" not in support.fixed or given[support.node] is not None
        by_id[support.node].Fy += given[support.node] or 0.0
    outer = np.array([(joint.Fx, joint.Fy) for joint in joints]).ravel()
    forces = _least_energy(design, links, matrix[free], -outer[free])
    if _unbalanced(joints, matrix, free, forces):
        faults = list(_why_not(joints, links, matrix, free, -outer[free]))
        return Solved(None, [], faults or [say("balance", "No forces balance every node.")])
    held, reactions = np.where(free, 0.0, -(matrix @ forces + outer)), []
    for support in member.supports:
        joint, (Rx, Ry) = by_id[support.node], held[row[support.node] : row[support.node] + 2].tolist()
        joint.Fx, joint.Fy, Ry = joint.Fx + Rx, joint.Fy + Ry, Ry + (given[support.node] or 0.0)
        reactions.append((joint, Rx, Ry))
        joint.pulled = joint.pulled or Ry < -1e-6 * abs(outer).sum()
        if support.plate and not joint.pulled and max(Ry, abs(Rx)) > 0:
            joint.bearings += (_bearing(design, joint, "support", Rx, Ry, support.plate, support.width),)
    for joint in joints:
        if joint.bearings and isinstance(design.concrete, Outline):
            joint.depth = max(2 * min(design.concrete.reach(joint, 0.0, way) for way in (1.0, -1.0)), _LEAST)
    for link, force in zip(links, forces.tolist(), strict=True):
        link.force = force
    truss = Network(tuple(joints), tuple(links))
    return Solved(truss, sorted(reactions, key=lambda each: (each[0].x, each[0].y)), list(_trespasses(design, truss)))
