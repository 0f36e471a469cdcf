"""The top and bottom bars of a rectangular member, with the ties round their hooks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from stm.member.reinforcement import ChordBars
from stm.member.validated import RectangularMember
from stm.truss.analysis.basis import MemberBasis
from stm.truss.checks.required import Detail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.bond import longest, required_lengths
from stm.truss.field.chord_bars import as_rebar, group_name, site_of
from stm.truss.schedule.bending import FITTINGS, End, bent_bar, fitting_hook
from stm.truss.schedule.layers import layer_spacing, seats
from stm.truss.schedule.links import hook_tie_distances, links
from stm.truss.schedule.placed import PlacedBars, Stock, one_by_one


def _group_bars(
    basis: MemberBasis, member: RectangularMember, face: str, group: ChordBars, details: Sequence[Detail]
) -> Iterator[PlacedBars]:
    name = group_name(basis, face, group)
    d_b = group.bars.diameter
    layout = BarLayout.of(basis, group.bars, as_rebar([group]))
    spacing = layer_spacing(layout, details, [f"the {side} end of the {name}" for side in ("left", "right")])
    hook = fitting_hook(basis, d_b, member.h - group.centre - (layout.layers - 1) * spacing / 2)
    inward = (0.0, 1.0 if face == "bottom" else -1.0)
    ends = [End(hook if end == "hook" else end, inward) for end in group.ends]
    xs = [
        edge if end == "continuous" else x
        for x, end, edge in zip(group.extent, group.ends, (0.0, member.length), strict=True)
    ]
    rows = defaultdict(list)
    places = seats(basis, group.bars.count, layout.layers, spacing, d_b)
    for size, (offset, z) in zip(one_by_one(group.bars), places, strict=True):
        rows[size, group.centre + offset].append((z,))
    for (size, depth), across in rows.items():
        stock = Stock(size.diameter, size.area, member.materials.bar, member.materials.f_y)
        tips = [(x, depth if face == "bottom" else member.h - depth) for x in xs]
        shape, path = bent_bar(basis, stock, tips, (), ends)
        fittings = tuple(tip for tip, end in zip(tips, ends, strict=True) if end.kind in FITTINGS)
        yield PlacedBars(name, "main", stock, shape, (path,), tuple(across), fittings)


def _hook_ties(basis: MemberBasis, member: RectangularMember, face: str, group: ChordBars) -> Iterator[PlacedBars]:
    """They go round the whole section, over the length in which the hooks develop the bars' full strength."""
    ties = group.details.hook_ties
    for side, inward in enumerate((1, -1)):
        if ties and group.ends[side] == "hook":
            rebar = as_rebar([group]).at(side)
            needed = required_lengths(basis, rebar, site_of(basis, face, group, side), basis.tie_limit(rebar).value)
            distances = hook_tie_distances(float(longest(needed).value), group.bars.diameter, ties.spacing)
            xs = [group.extent[side] + inward * s for s in distances if s < group.extent[1] - group.extent[0]]
            lines = [((x, member.cover), (x, member.h - member.cover)) for x in xs]
            yield from links(basis, "hook ties", "extra link", ties, lines)


def chord_bars(basis: MemberBasis, member: RectangularMember, details: Sequence[Detail]) -> Iterator[PlacedBars]:
    """Place the bars along the bottom and the top.

    Args:
        basis, member: The member under its code.
        details: Its required details, which may spread a group's layers.

    Yields:
        The bars of each size in each layer of each group, and the ties that are described for their hooks.
    """
    for face, groups in member.chords.items():
        for group in groups:
            yield from _group_bars(basis, member, face, group, details)
            yield from _hook_ties(basis, member, face, group)
