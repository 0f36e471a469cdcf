"""The concrete in which a truss is sought, the points at which forces enter it, and those forces."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from stm.autodesign.brief import Brief, point_contacts
from stm.autodesign.layout.faces import Faces
from stm.autodesign.strengths import Strengths
from stm.base.errors import Fault, InputError
from stm.base.quantities import show
from stm.member import Node
from stm.member.combinations import Combination
from stm.member.keys import fault
from stm.member.validated import DrawnMember
from stm.truss.analysis.combinations import combinations_of
from stm.truss.analysis.concrete import Outline
from stm.truss.analysis.factored import loads_on_outline
from stm.truss.analysis.truss import Point, TrussNode
from stm.truss.search.drawn import lump

_ON_EDGE = 5.0
"""A support or a load may be this far from the concrete's edge, mm."""
_BARS_AND_STIRRUP = 45.0
"""A node lies at least this far inside the cover, mm."""
_LIGHT_SHARE = 0.2
"""The distributed loads between two nodes get nodes of their own for each such share of all the loads."""
_CLOSEST_CARRIERS = 0.3
"""Those nodes are at least this many times the member's size apart."""
_MAXIMUM_PATTERNS = 5


class Terminal(NamedTuple):
    """A place on the concrete's edge at which forces enter.

    Args:
        point: The place, mm.
        inward: The direction in which its node lies, along an axis.
        plate: The length of its shortest plate, mm; 0 if it has none.
    """

    point: Point
    inward: Point
    plate: float


class Domain:
    """What a truss has to do.

    Args:
        brief: The task. Its member has a node at each support and point load.

    Raises:
        InputError: The concrete is in several pieces, or a support or a load is not on its edge.
    """

    def __init__(self, brief: Brief) -> None:
        member = brief.member.validated
        self.basis = brief.basis(brief.member)
        concrete = self.basis.concrete
        assert isinstance(member, DrawnMember) and isinstance(concrete, Outline)
        if concrete.solid.geom_type != "Polygon":
            raise InputError.of([fault("", "opening", "the openings cut the concrete into separate pieces")])
        self.member = member
        self.stock = brief.stock
        self.faces = Faces(concrete.solid)
        self.size = min(concrete.right - concrete.left, concrete.top - concrete.bottom)
        """The lesser of the overall length and height, mm."""
        # A support that is nearer a side face than the usual offset must still have a tie above it.
        points = np.array([(node.x, node.y) for node in member.nodes])
        to_sides = np.sort(self.faces.distances(points), axis=1)[:, 1]
        usual = min(
            [member.cover + _BARS_AND_STIRRUP, self.size / 5, *to_sides[to_sides > member.cover + _ON_EDGE].tolist()]
        )
        self.minimum_offset = brief.stock.down(usual) or usual
        """From a face to a node, mm."""
        self.strengths = Strengths(self.basis, brief.wishes.target)
        if faults := list(self._faults(brief)):
            raise InputError.of(faults)
        self.terminals = [self._terminal(node) for node in member.nodes]
        """Those of the member's nodes, in their order, and then those that only take distributed loads."""
        combinations = combinations_of(brief.member, self.basis.code)
        self.terminals += self._carriers(combinations)
        self._nodes = np.array([terminal.point for terminal in self.terminals], dtype=float)
        self._nodes += [
            (self.side_offset(terminal), terminal.inward[1] * self.minimum_offset) for terminal in self.terminals
        ]
        self._loads = np.array([self._lumped(combination, self._nodes) for combination in combinations])
        self._shifts = np.zeros((len(self.terminals), *self._loads.shape))
        """The change of those loads for each mm that a terminal's node rises. Only horizontal forces give any."""
        for index in range(len(member.nodes)) if self._loads[..., 0].any() else ():
            raised = self._nodes + np.outer(np.arange(len(self._nodes)) == index, (0.0, 1.0))
            self._shifts[index] = [self._lumped(combination, raised) for combination in combinations] - self._loads
        self.patterns = _patterns(self._loads)
        """The indices of the combinations that the others can be made from."""
        self.holds = np.zeros((len(self.terminals), 2), dtype=bool)
        """Whether each terminal is held horizontally and vertically."""
        self.can_lift = np.zeros(len(self.terminals), dtype=bool)
        """Whether it is a support that is not held down."""
        for support in member.supports:
            self.holds[int(support.node)] = ("x" in support.fixed, "y" in support.fixed and not support.reactions)
            self.can_lift[int(support.node)] = self.holds[int(support.node), 1] and not support.hold_down

    def _faults(self, brief: Brief) -> Iterator[Fault]:
        places = {node.id: (node.x, node.y) for node in self.member.nodes}
        parts = [part for part in brief.member.contacts if part.node]
        for (name, _), part in zip(point_contacts(brief.source.keys), parts, strict=True):
            distance = float(self.faces.distances(np.array([places[str(part.node)]])).min())
            if distance > _ON_EDGE:
                gap = show(distance, "length", self.member.units)
                yield fault(name, "y", f"the point (x, y) is {gap} from the concrete's edge, and must be on it")

    def _terminal(self, node: Node) -> Terminal:
        """At a corner, the force enters by the more nearly horizontal edge."""
        is_near = self.faces.distances(np.array([(node.x, node.y)]))[0] <= _ON_EDGE
        nx, ny = max(self.faces.inward[is_near].tolist(), key=lambda normal: abs(normal[1]))
        inward = (0.0, math.copysign(1.0, ny)) if abs(ny) >= 0.5 else (math.copysign(1.0, nx), 0.0)
        plates = [support.plate for support in self.member.supports if support.node == node.id]
        plates += [load.plate for load in self.member.loads if load.node == node.id]
        return Terminal((node.x, node.y), inward, min(filter(None, plates), default=0.0))

    def _carriers(self, combinations: Sequence[Combination]) -> list[Terminal]:
        """Terminals on top of the loaded concrete, wherever there is much distributed load between the others."""
        concrete = self.basis.concrete
        forces = [list(loads_on_outline(self.member, concrete, combination)) for combination in combinations]
        xs = sorted({terminal.point[0] for terminal in self.terminals})
        carriers = []
        for left, right in pairwise([concrete.corner_xs[0], *xs, concrete.corner_xs[-1]]):
            between = [[load for load in loads if not load.node and left < load.x < right] for loads in forces]
            shares = [
                sum(abs(load.Fy) for load in part) / (sum(abs(load.Fy) for load in loads) or 1.0)
                for part, loads in zip(between, forces, strict=True)
            ]
            is_overhang = left < xs[0] or right > xs[-1]
            count = math.floor(max(shares) / _LIGHT_SHARE * (4 if is_overhang else 1) + 1e-9)
            fitting = math.floor((right - left) / (_CLOSEST_CARRIERS * self.size)) - (not is_overhang)
            count = min(count, max(fitting, max(shares) > 2 * _LIGHT_SHARE), 1 if is_overhang else 3)
            for x in np.linspace(left, right, max(count, 0) + 2)[1:-1].tolist():
                x = self.stock.up(x, coarse=True)
                loads = between[int(np.argmax(shares))]
                heaviest = max(loads, key=lambda load: abs(load.Fy) / load.length * (left < load.x < right))
                pieces = concrete.section(x)
                level = heaviest.y if self.member.edge_loads else math.inf
                top = min((top for _, top in pieces if top >= level - _ON_EDGE), default=pieces[-1][1])
                carriers.append(Terminal((x, top), (0.0, -1.0), 0.0))
        return carriers

    def side_offset(self, terminal: Terminal) -> float:
        """Place the node of a terminal on a vertical face. It stays there, since the distributed loads depend on it.

        Args:
            terminal: The terminal.

        Returns:
            Its node's x less its own, mm; 0 for a terminal on any other face.
        """
        return terminal.inward[0] * self.stock.up(1.5 * self.minimum_offset)

    def loads(self, points: np.ndarray) -> np.ndarray:
        """Find the loads on a truss.

        Args:
            points: Its nodes, with the terminals' first, mm.

        Returns:
            The force at each terminal in each combination, to the right and upward, N.
        """
        return self._loads + np.tensordot(points[: len(self._nodes), 1] - self._nodes[:, 1], self._shifts, 1)

    def _lumped(self, combination: Combination, points: np.ndarray) -> np.ndarray:
        """The distributed loads go to the terminals just as they will in the check."""
        nodes = [TrussNode(str(index), x, y) for index, (x, y) in enumerate(points.tolist())]
        member = replace(self.member, nodes=tuple(Node(id=node.id, x=node.x, y=node.y) for node in nodes))
        loads = list(loads_on_outline(member, self.basis.concrete, combination))
        for load in (load for load in loads if load.node):
            nodes[int(load.node)].Fx += load.Fx
            nodes[int(load.node)].Fy += load.Fy
        lump(self.basis, [load for load in loads if not load.node], nodes)
        for support in member.supports:
            nodes[int(support.node)].Fy += support.reactions.get(combination.name, 0.0)
        return np.array([(node.Fx, node.Fy) for node in nodes])


def _patterns(loads: np.ndarray) -> list[int]:
    """Drop each combination that is a sum of positive parts of others: a truss that carries those carries it too."""
    vectors = loads.reshape(len(loads), -1)
    sizes = np.linalg.norm(vectors, axis=1)
    kept = sorted(range(len(loads)), key=lambda index: (round(sizes[index], 3), index))

    def remainder(index: int) -> float:
        parts, residual = nnls(vectors[[other for other in kept if other != index]].T, vectors[index])
        return float(residual / (sizes[index] or 1.0) + max(parts.sum() - 1.1, 0.0))

    while len(kept) > 1:
        index = min(kept, key=lambda index: round(remainder(index), 6))
        if remainder(index) > 1e-6 and len(kept) <= _MAXIMUM_PATTERNS:
            break
        kept.remove(index)
    return kept
