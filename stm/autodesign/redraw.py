"""Turning a generated truss into a drawn one, which the user can then edit.

A generated truss belongs to one load combination. It splits a plate between several nodes, and may be a mechanism that
only those loads balance. A drawn truss has to carry every combination, with each load at one node. So the nodes on a
plate are merged, and a panel without a diagonal is closed if it has to be.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from stm.autodesign.brief import Brief, Source, Trial, Wishes
from stm.autodesign.drawn import Envelope, design_drawn
from stm.autodesign.stock import Size, Stock
from stm.autodesign.tables import has, put_rows, rows, spelling
from stm.base.bars import Bars
from stm.base.errors import InputError
from stm.codes.code import MINIMUM_ANGLE
from stm.io.files.editing import Keys
from stm.member.reinforcement import ChordBars, centroid
from stm.member.validated import DrawnMember, PlateSupport, PointLoad, RectangularMember
from stm.truss.analysis.combinations import combinations_of
from stm.truss.analysis.factored import loads_on_outline
from stm.truss.result import CombinationResult
from stm.truss.search.drawn import solve_drawn

_FACES = ("bottom", "top")
_SMALL_LOAD = 0.15
"""A node may be left out if it takes a distributed load of less than this fraction of the largest reaction."""
_ANY_BARS = "2 x 12 mm"
_STRUT_TARGET = 0.8
"""The struts are sized to this utilisation where they fit, so that a small edit does not fail them."""
_MAXIMUM_SIZED = 3
"""How many ways of drawing the truss are sized and checked, in search of one that passes."""


class _Point(NamedTuple):
    """A node of the "bottom" or the "top" chord, at x in mm."""

    face: str
    x: float


class _WebElement(NamedTuple):
    """A strut or a vertical tie between the chords.

    Args:
        foot, head: The x of its bottom node and of its top node, mm.
        band: The length over which a tie's stirrups lie, mm; 0 for a strut.
    """

    foot: float
    head: float
    band: float = 0.0


def _plates(member: RectangularMember) -> dict[_Point, float]:
    """The node that each support and point load needs, with the length of its plate."""
    plates = {_Point("bottom", support.x): support.plate for support in member.supports}
    for load in member.loads:
        if isinstance(load, PointLoad):
            for face in ("top",) if load.applied == "top" else _FACES:
                plates[_Point(face, load.x)] = max(plates.get(_Point(face, load.x), 0.0), load.plate)
    return plates


def _merged_web(
    member: RectangularMember, combination: CombinationResult, stock: Stock, plain: bool
) -> list[_WebElement]:
    """The web, with one node on each plate. A plain one leaves out the struts from small distributed loads."""
    plates = _plates(member)

    def place(face: str, x: float) -> float:
        under = [point.x for point, plate in plates.items() if point.face == face and abs(point.x - x) <= plate / 2 + 1]
        return min(under, key=lambda centre: abs(centre - x), default=round(x / stock.step) * stock.step)

    small_load = _SMALL_LOAD * max(abs(reaction.R) for reaction in combination.reactions)
    web: dict[tuple[float, float], float] = {}
    for element in combination.elements:
        if element.chord:
            continue
        foot = place("bottom", element.start.x)
        head = place("top", element.end.x)
        is_alone = sum(not end.element.chord for end in element.end.ends) == 1
        if not (plain and is_alone and abs(element.end.Fy) < small_load and _Point("top", head) not in plates):
            band = (element.depth or 0.0) if element.force > 0 else 0.0
            web[foot, head] = web.get((foot, head), 0.0) + band
    for load in member.loads:
        if isinstance(load, PointLoad) and load.applied != "top":
            web[load.x, load.x] = web.get((load.x, load.x)) or load.plate
    # A plate that has no force in this combination is joined to the nearest node of the other chord.
    for face, x in plates:
        if face == "top" and all(head != x for _, head in web):
            web[min((point.x for point in plates if point.face == "bottom"), key=lambda foot: abs(foot - x)), x] = 0.0
        elif face == "bottom" and all(foot != x for foot, _ in web):
            web[x, min((head for _, head in web), key=lambda head: abs(head - x), default=x)] = 0.0
    return sorted(_WebElement(foot, head, band) for (foot, head), band in web.items())


def _steepened(web: Sequence[_WebElement], z: float, step: float) -> list[_WebElement]:
    """Merging may leave a strut too flat. It then becomes two, with a vertical tie between them."""
    web = list(web)
    for flat in [strut for strut in web if abs(strut.head - strut.foot) * math.tan(MINIMUM_ANGLE) > z]:
        middle = round((flat.foot + flat.head) / 2 / step) * step
        half_run = abs(flat.head - flat.foot) / 2
        # A node near the middle takes the tie, since a strut from it would otherwise run almost along the tie.
        near = [part.head for part in web if abs(part.head - middle) < min(z, half_run) / 2]
        middle = near[0] if near else middle
        # The struts that fan out beside it, and would cross the tie, end on the tie instead.
        web = [
            strut._replace(foot=middle)
            if strut.foot == flat.foot and abs(strut.head - flat.head) < abs(middle - flat.head)
            else strut._replace(head=middle)
            if strut.head == flat.head and abs(strut.foot - flat.foot) < abs(middle - flat.foot)
            else strut
            for strut in web
        ]
        web += [_WebElement(flat.foot, middle), _WebElement(middle, middle, half_run)]
    return sorted({(part.foot, part.head): part for part in web}.values())


def _closed_webs(web: Sequence[_WebElement], fixed: Sequence[_Point]) -> Iterator[list[_WebElement]]:
    """The web as it is, and then with its open panels closed: by merging their top nodes, or by diagonal struts."""
    yield list(web)
    panels = [(left, right) for left, right in pairwise(web) if left.foot != right.foot and left.head != right.head]
    if not panels:
        return
    moves: dict[float, float] = {}
    for pair in panels:
        movable = [side.head for side in pair if _Point("top", side.head) not in fixed and not side.band]
        staying = [side.head for side in pair if side.head not in movable]
        moves |= dict.fromkeys(movable, staying[0] if staying else round(sum(movable) / 2))
    yield sorted({element._replace(head=moves.get(element.head, element.head)) for element in web})
    rising = [_WebElement(left.foot, right.head) for left, right in panels]
    falling = [_WebElement(right.foot, left.head) for left, right in panels]
    for diagonals in (rising, falling, rising + falling):
        yield sorted([*web, *diagonals])


def _bars_text(stock: Stock, groups: Sequence[Bars]) -> str:
    """Several groups of bars, or several sets of stirrups, as the bars of one tie."""
    counts: dict[Size, int] = {}
    for group in (group for bars in groups for group in bars.groups):
        usual = (size for size in (*stock.main, *stock.web) if math.isclose(size.area, group.area, rel_tol=1e-6))
        size = next(usual, Size(f"{group.diameter:.6g} mm", group.diameter, group.area))
        if not math.isclose(size.area, math.pi / 4 * size.diameter**2, rel_tol=1e-4) and size.name.endswith(" mm"):
            size = size._replace(name=f"{group.area:.6g} mm2")
        counts[size] = counts.get(size, 0) + group.number
    return " + ".join(f"{count} x {size.name}" for size, count in counts.items())


class _Draft(NamedTuple):
    """A drawn truss whose struts have no widths yet.

    Args:
        keys: The member's file.
        envelopes: Each element's largest forces.
        balanced: The number of load combinations that it can balance.
    """

    keys: Keys
    envelopes: list[Envelope]
    balanced: int


@dataclass
class _Draughtsman:
    """Writes a web and the member's own bars as nodes and elements.

    Args:
        brief: The member with its generated truss.
        member: The same, validated.
        levels: The height of each chord, mm.
        web: The elements between the chords.
    """

    brief: Brief
    member: RectangularMember
    levels: dict[str, float]
    web: Sequence[_WebElement]

    def __post_init__(self) -> None:
        self.xs = {"bottom": sorted({part.foot for part in self.web}), "top": sorted({part.head for part in self.web})}
        self.names = {
            _Point(face, x): f"{face[0].upper()}{number}"
            for face in _FACES
            for number, x in enumerate(self.xs[face], 1)
        }

    def _chord_bars(self, face: str, left: float, right: float) -> Keys:
        """The bars that run from one node to the next. Where the member has none, the outermost web bars stand in."""
        stock = self.brief.stock
        groups: list[ChordBars] = [group for group in self.member.chords[face] if group.covers(left, right)]
        if not groups:
            layer = self.member.horizontal_bars
            return {"bars": _bars_text(stock, [layer])} if layer else {"end": "straight"}
        main = max(groups, key=lambda group: group.bars.area)
        table: Keys = {
            "bars": _bars_text(stock, [group.bars for group in groups]),
            "layers": sum({group.centre: group.layers for group in groups}.values()),
            "depth": stock.written(stock.down(2 * centroid(groups))),
        }
        for name, end, is_last in zip(
            ("from_end", "to_end"), main.ends, (left == self.xs[face][0], right == self.xs[face][-1]), strict=True
        ):
            if is_last and end != "straight":
                table[name] = end
        if "from_end" in table or "to_end" in table:
            typed = rows(self.brief.source.keys, face)[self.member.chords[face].index(main)]
            details = ("end_strength", "hook_ties", "anchor_depth", "anchor_width")
            table |= {name: typed[spelling(typed, name)] for name in details if has(typed, name)}
        return table

    def _stirrups(self, tie: _WebElement) -> Keys:
        """A vertical tie has the stirrups of its band. One that only lifts a hung load has its hangers."""
        stock = self.brief.stock
        member = self.member
        hung: list[PlateSupport | PointLoad] = [
            *member.supports,
            *(load for load in member.loads if isinstance(load, PointLoad)),
        ]
        part = next((part for part in hung if part.hangers and part.x == tie.foot), None)
        band = stock.down(max(tie.band, stock.step))
        stirrups = member.stirrup_zones.lightest(tie.foot - band / 2, tie.foot + band / 2)
        bars = [part.hangers] if part and part.hangers else []
        if stirrups and (part is None or band > part.plate):
            bars += [stirrups] * max(round(band / stirrups.spacing), 1)
        table: Keys = {"end": "stirrup", "depth": stock.written(band)}
        return table | ({"bars": _bars_text(stock, bars)} if bars else {})

    def _elements(self) -> Iterator[tuple[Keys, Keys]]:
        """Each element's nodes, and the bars that it would have as a tie."""
        for face in _FACES:
            for left, right in pairwise(self.xs[face]):
                ends: Keys = {"from": self.names[_Point(face, left)], "to": self.names[_Point(face, right)]}
                yield ends, self._chord_bars(face, left, right)
        for part in self.web:
            ends = {"from": self.names[_Point("bottom", part.foot)], "to": self.names[_Point("top", part.head)]}
            yield ends, self._stirrups(part) if part.band or part.foot == part.head else {}

    def _attach(self, table: Keys, face: str, x: float, is_horizontal: bool) -> None:
        """Put a support or a point load at its node. A horizontal force keeps its real point, for its lever arm."""
        table["node"] = self.names[_Point(face, x)]
        if is_horizontal:
            table["y"] = self.brief.stock.written(self.member.h if face == "top" else 0.0)
        else:
            del table[spelling(table, "x")]

    def _concrete_and_loads(self) -> Keys:
        member = self.member
        keys = deepcopy(self.brief.source.keys)
        written = self.brief.stock.written
        for name in ("length", "h", *_FACES, "top_node"):
            for table in (keys, *rows(keys, "options")):
                table.pop(spelling(table, name), None)
        corners = ((0.0, 0.0), (member.length, 0.0), (member.length, member.h), (0.0, member.h))
        keys["outline"] = [[written(x), written(y)] for x, y in corners]
        nodes: list[Keys] = [
            {"id": name, "x": written(x), "y": written(self.levels[face])} for (face, x), name in self.names.items()
        ]
        put_rows(keys, "node", nodes)
        has_thrust = any(load.H for load in self.brief.member.loads)
        for table, support in zip(rows(keys, "support"), self.brief.member.supports, strict=True):
            self._attach(table, "bottom", support.x or 0.0, has_thrust and support.fixed == "xy")
        for table, load in zip(rows(keys, "load"), member.loads, strict=True):
            if isinstance(load, PointLoad):
                self._attach(table, "top" if load.applied == "top" else "bottom", load.x, bool(load.H))
                for name in ("applied", "hangers"):
                    table.pop(spelling(table, name), None)
        return keys

    def _forces(self, keys: Keys) -> list[list[float]]:
        """The elements' forces in each combination that the truss can balance."""
        member = self.brief.read(keys)
        basis = self.brief.basis(member)
        drawn = basis.member
        assert isinstance(drawn, DrawnMember)
        forces = []
        for combination in combinations_of(member, basis.code):
            loads = list(loads_on_outline(drawn, basis.concrete, combination))
            if truss := solve_drawn(basis, drawn, combination, loads).truss:
                forces.append([element.force for element in truss.elements])
        return forces

    def draft(self) -> _Draft:
        """Write the truss with the member's own bars. The struts' widths are left open."""
        keys = self._concrete_and_loads()
        elements = list(self._elements())
        # A first solution, in which a chord or a vertical may take either sign, shows which of them are ties.
        any_width: Keys = {"width": self.brief.stock.written(self.brief.stock.up(self.member.h / 10))}
        either = [ends | any_width | ({"bars": bars.get("bars", _ANY_BARS)} if bars else {}) for ends, bars in elements]
        put_rows(keys, "element", either)
        solutions = self._forces(keys)
        tables = []
        envelopes = []
        for index, (ends, bars) in enumerate(elements):
            forces = [0.0, *(solution[index] for solution in solutions)]
            envelopes.append(Envelope(max(forces), -min(forces)))
            is_tie = max(forces) > 0 or ("depth" in bars and not any(forces))
            tables.append(ends | (bars if is_tie else {}))
        put_rows(keys, "element", tables)
        return _Draft(keys, envelopes, len(solutions))


def _drafts(brief: Brief, member: RectangularMember, combination: CombinationResult) -> list[_Draft]:
    """Each way to draw the truss, from the plainest."""
    levels = {node.chord: node.y for node in combination.nodes}
    levels["top"] = brief.stock.down(levels["top"])
    webs = dict.fromkeys(
        tuple(_steepened(web, levels["top"] - levels["bottom"], brief.stock.step))
        for plain in (True, False)
        for web in _closed_webs(_merged_web(member, combination, brief.stock, plain), list(_plates(member)))
    )
    return [_Draughtsman(brief, member, levels, web).draft() for web in webs]


def _sized(brief: Brief, draft: _Draft) -> Trial:
    """Take the struts' widths from a design of the draft. The bars stay the user's, unless a tie has none."""
    keys = deepcopy(draft.keys)
    task = Brief(brief.source._replace(keys=draft.keys), Wishes(target=_STRUT_TARGET), brief.on_step)
    designed = design_drawn(task, draft.envelopes)
    for table, chosen in zip(rows(keys, "element"), rows(designed.keys, "element"), strict=True):
        table |= {name: value for name, value in chosen.items() if name == "width" or "bars" not in table}
    return brief.check(keys)


def redrawn(source: Source, combination_name: str = "", on_step: Callable[[], None] = lambda: None) -> Trial:
    """Write a member's generated truss as nodes and elements.

    Args:
        source: The member's file, which has a `length` and an `h`.
        combination_name: The load combination whose truss is to be drawn. Default: the one that governs.
        on_step: Called after each step of the work.

    Returns:
        The file with an outline and a drawn truss, and its check, which may fail where the generated truss passed.

    Raises:
        InputError: The file cannot be used, its truss is drawn already, or none can be generated.
    """
    brief = Brief(source, Wishes(), on_step)
    result = brief.check(source.keys).result
    member = result.basis.member
    if not isinstance(member, RectangularMember):
        raise InputError("This member's truss is drawn already.")
    combination = next((case for case in result.combinations if case.name == combination_name), result.leading)
    if not combination.elements:
        raise InputError("No truss was generated for this member, so there is none to draw.")
    drafts = _drafts(brief, member, combination)
    most = max(draft.balanced for draft in drafts)
    trials = []
    for draft in [draft for draft in drafts if draft.balanced == most][:_MAXIMUM_SIZED]:
        trials.append(_sized(brief, draft))
        if brief.is_met(trials[-1]):
            return trials[-1]
    return min(trials, key=brief.shortfall)
