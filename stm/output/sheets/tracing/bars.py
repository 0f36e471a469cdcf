"""The facts about a member's materials and bars, from which the symbols of its workings follow."""

from collections.abc import Iterator

from stm.base.bars import Bars
from stm.codes.frp import BEND_RATIO
from stm.member.reinforcement import ChordBars
from stm.member.validated import DrawnElement, DrawnMember
from stm.output.sheets.tracing.trail import Facts, Origin
from stm.truss.analysis.basis import MemberBasis
from stm.truss.analysis.truss import Rebar
from stm.truss.checks.tails import Tail
from stm.truss.field.bar_layout import BarLayout
from stm.truss.field.chord_bars import groups_of

_AREAS = ("A_s", "A_hs", "A_ts", "A_sc")
"""The symbols for the area of main bars."""


def bar_sets(basis: MemberBasis) -> Iterator[Bars]:
    """List the bars that a check may count.

    Args:
        basis: The member under its code.

    Yields:
        Each different set of main bars, web bars, ties and hangers.
    """
    member = basis.member
    groups: list[ChordBars | DrawnElement] = [*groups_of(basis, "bottom"), *groups_of(basis, "top")]
    groups += member.elements if isinstance(member, DrawnMember) else ()
    sets = [*(group.bars for group in groups), *member.stirrup_zones.sets, member.horizontal_bars]
    sets += [group.details.hook_ties for group in groups]
    sets += [getattr(part, "hangers", None) for part in (*member.supports, *member.loads)]
    yield from dict.fromkeys(filter(None, sets))


def member_facts(basis: MemberBasis, *topics: str) -> Facts:
    """Gather what holds for every check of a member.

    Args:
        basis: The member under its code.
        *topics: The tables of symbols.toml that come before the general ones.

    Returns:
        The facts, to which the caller may add.
    """
    member = basis.member
    materials = basis.materials
    facts = Facts([*topics, "bars", "member"])
    for bars in bar_sets(basis):
        symbols = "A_v A_tr" if bars.spacing > 0 else " ".join(_AREAS)
        facts.state(symbols, bars.area, "area of", bars.text)
    for face in ("bottom", "top"):
        if len(groups := groups_of(basis, face)) > 1:
            facts.state(" ".join(_AREAS), sum(group.bars.area for group in groups), f"area of all the {face} bars")
    if member.horizontal_bars:
        facts.add("area", A_h=member.horizontal_bars.area)
        facts.state("A_h", member.horizontal_bars.area, "area of", member.horizontal_bars.text)
        facts.add("length", s_h=member.horizontal_bars.spacing)
    facts.add("length", d_tie=member.stirrup_zones.diameter)
    if not isinstance(member, DrawnMember):
        facts.add("length", c_cen=basis.h - basis.d)
    facts.add("length", h=basis.h)
    facts.state("s_tr", basis.h, "a nominal spacing, since no stirrups count")
    facts.state("fc", materials.fc, "concrete strength as specified")
    for strength, words in (
        (materials.f_y, f"{'yield' if materials.steel else 'rupture'} strength of the main bars"),
        (materials.f_v, "strength of the stirrups"),
        (materials.f_h, "strength of the horizontal web bars"),
    ):
        facts.state("f_y f_yw", strength, words)
    facts.state("E", materials.E, "modulus of the main bars")
    facts.state("E", materials.E_v, "modulus of the web bars")
    facts.state("bend_ratio", BEND_RATIO, "assumed bend radius of the stirrups, over their diameter")
    facts.workings += [basis.stirrup_limit, basis.horizontal_bar_limit]
    facts.workings += [basis.stirrup_limit._replace(symbol="f_v"), basis.horizontal_bar_limit._replace(symbol="f_h")]
    return facts


def name_area(facts: Facts, bars: Bars) -> None:
    """Prefer some bars to any others that have the same area.

    Args:
        facts: Those of a check.
        bars: Those that it concerns.
    """
    for symbol in _AREAS:
        facts.origins.setdefault(symbol, []).insert(0, Origin("area of", value=bars.area, source=bars.text))


def add_bars(facts: Facts, basis: MemberBasis, rebar: Rebar, layout: BarLayout) -> None:
    """Add the facts about the bars that a check concerns.

    Args:
        facts: Those of the check.
        basis: The member under its code.
        rebar: The bars.
        layout: How they lie in the section.
    """
    if rebar.bars is None:
        return
    name_area(facts, rebar.bars)
    facts.add("length", d_b=rebar.bars.diameter, c_cen=rebar.centre, c_min=layout.stack.value)
    facts.add("length", c_side=layout.c_side, c_c=layout.c_c, c_face=layout.c_face, s_bar=layout.s_bar)
    facts.add("length", d_tie=float(layout.width.arguments["d_tie"]), s_spread=layout.s_spread)
    facts.add("length", s_row=layout.s_bar, s_layer=layout.layer_gap.value)
    facts.add("number", n=layout.n, layers=layout.layers, n_bars=rebar.bars.count)
    facts.add("area", A_s=rebar.area, A_b=max(group.area for group in rebar.bars.groups))
    facts.add("stress", f_tie=basis.tie_limit(rebar).value)
    facts.workings += [layout.gap, layout.layer_gap, layout.stack, basis.tie_limit(rebar)]


def add_tail(facts: Facts, basis: MemberBasis, tail: Tail) -> None:
    """Add the facts about one end of a tie.

    Args:
        facts: Those of the check.
        basis: The member under its code.
        tail: The bars beyond that end.
    """
    element = tail.tie.element
    zone = tail.zone
    add_bars(facts, basis, tail.rebar, tail.site.layout)
    facts.add("force", F=element.force, R_n=abs(zone.node.Fy))
    facts.add("area", A_s=zone.runs[element].rebar.area)
    if in_tie := zone.runs[element].rebar.bars:
        name_area(facts, in_tie)
    facts.add("length", s_bar=tail.site.spacing)
    facts.add("stress", f_s=tail.stress)
    facts.add("length", l_n=zone.length)
    facts.state("F", element.force, "force of tie", element.name)
    facts.state("l_n", zone.length, "length of node", zone.node.id)
    facts.state("h_n", zone.tie_depth(element), "depth of the tie at node", zone.node.id)
    struts = [end for end in zone.struts if end.cosine(tail.tie) > 1e-9]
    along = sum(-end.element.force * end.cosine(tail.tie) for end in struts)
    across = abs(sum(end.element.force * (end.ux * tail.tie.uy - end.uy * tail.tie.ux) for end in struts))
    if tail.tie.uy == 0:
        add_resultant(facts, along, across, [end.element.name for end in struts])


def add_resultant(facts: Facts, horizontal: float, vertical: float, names: list[str]) -> None:
    """Add the resultant of the struts that meet at a node.

    Args:
        facts: Those of the check.
        horizontal, vertical: Its components, N.
        names: The struts.
    """
    listed = " + ".join(names) if len(names) <= 8 else f"{names[0]} to {names[-1]}"
    facts.add("force", H_f=horizontal, V_f=vertical)
    facts.state("H_f", horizontal, "horizontal force of", listed)
    facts.state("V_f", vertical, "vertical force of", listed)
