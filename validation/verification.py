"""The tables of docs/verification.md: our results beside those of the designs in tests/published.py."""

import sys
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pages import ROOT, markdown

sys.path.append(str(ROOT / "tests"))

import published
from members import INCH, KIP, checks, forces, one

import stm

_TOLERANCE = 0.01
"""A larger difference needs an explanation."""
_UNITS = {"kN": 1e3, "kip": KIP, "mm": 1.0, "in": INCH, "mm²": 1.0, "in²": INCH**2, "MPa": 1.0, "": 1.0}


class Figure(NamedTuple):
    """A published figure in its unit, and ours in N, mm and MPa."""

    quantity: str
    unit: str
    theirs: float
    ours: float
    why: str = ""


class Comparison(NamedTuple):
    """A design, with the result whose verdict is shown, and its figures."""

    name: str
    result: stm.MemberResult
    their_verdict: str
    why: str
    figures: list[Figure]


def _worst_force(result: stm.MemberResult, theirs: Mapping[str, float], unit: str) -> Figure:
    ours = forces(result, 1.0)
    name = max(theirs, key=lambda name: round(abs(ours[name] / _UNITS[unit] / theirs[name] - 1), 6))
    return Figure(f"Force in {name} (worst of {len(theirs)})", unit, theirs[name], ours[name])


def _chord_force(result: stm.MemberResult, chord: str) -> float:
    return max(element.force for element in result.combinations[0].elements if element.chord == chord)


def _generated() -> Iterator[Comparison]:
    result = published.fhwa()
    first = published.fhwa(plate=12, top=None)
    hook = one(result, "anchorage")
    figures = [
        _worst_force(published.fhwa_as_drawn(), published.FHWA_FORCES, "kip"),
        Figure("Tie's resistance", "kip", 1097, one(result, "bottom tie").capacity),
        Figure("Back face under the load, without top bars", "kip", 856, one(first, "back face", "T1").capacity),
        Figure("Strut face under the load", "kip", 1239, one(result, "strut face", "T1").capacity),
        Figure("Hook's length, needed", "in", 20, hook.demand),
        Figure("Hook's length, available", "in", 25.4, hook.capacity),
    ]
    why = "Its first trial, with 12 in plates and no top bars, fails in both. The back face needs 3.7 in² of top bars "
    why += "by the rule, and the example asks for 4.67. A band of stirrups counts as its length over the spacing: "
    yield Comparison("FHWA, simple span", result, "Pass", why + "8.05 sets for the example's 9", figures)

    result = published.txdot_cap()
    lower = "Splitting each load over its plate lowers the moment"
    figures = [
        Figure("Maximum reaction", "kip", 918.5, max(reaction.R for reaction in result.combinations[0].reactions)),
        Figure("Top tie", "kip", 550.3, _chord_force(result, "top"), lower),
        Figure("Bottom tie", "kip", 300.7, _chord_force(result, "bottom"), lower),
        Figure("Vertical tie", "kip", 238.0, max(check.demand for check in checks(result, "vertical tie"))),
    ]
    why = "The truss is only partly transcribed. The horizontal bars and the top bars' hooks are ours"
    yield Comparison("TxDOT, cap", result, "Not transcribed", why, figures)

    result = published.fib_pile_cap()
    bearing = one(result, "bearing", "T1")
    limit = "We apply Eurocode's ν' f_cd = 0.88 × 20 MPa. The example uses fib's own limit"
    figures = [
        Figure("Tie", "kN", 1192, _chord_force(result, "bottom")),
        Figure("Strut", "kN", -2459, min(forces(result, 1.0).values())),
        Figure("Stress limit under the column", "MPa", 20.4, bearing.capacity / (400 * 200), limit),
    ]
    why = "Both fail under the column. The transcription has no web bars and checks only the top node"
    yield Comparison("fib, pile cap", result, "Fail: bearing", why, figures)


def _from_astruttie() -> Iterator[Comparison]:
    formula = "We use the formula of ACI 25.4.2.4, and the program its simplified table"
    result = published.deep_beam()
    anchorage = one(result, "anchorage", "node A")
    figures = [
        _worst_force(result, published.DEEP_FORCES, "kN"),
        Figure("Straight bar's length, needed", "mm", 1220, anchorage.demand, formula),
        Figure("Straight bar's length, available", "mm", 424, anchorage.capacity),
    ]
    yield Comparison("AStrutTie, deep beam", result, "Fail: vertical tie, anchorage", "", figures)

    result = published.dapped_end()
    figures = [
        _worst_force(result, published.DAPPED_END_FORCES, "kN"),
        Figure("Vertical tie, resistance over demand", "", 0.86, 1 / one(result, "vertical tie", "C-H").utilisation),
        Figure("Straight bar's length, available", "mm", 339, one(result, "anchorage", "node A").capacity),
    ]
    why = "At node C the bars pass here, since their excess steel counts"
    yield Comparison("AStrutTie, dapped end", result, "Fail: vertical tie, anchorage", why, figures)

    result = published.hammerhead(hold_down=True)
    boundary = "It runs along the soffit, so it is a boundary strut with β_s = 1. The program takes 0.75"
    figures = [
        _worst_force(result, published.HAMMERHEAD_FORCES, "kN"),
        Figure("Top tie, resistance over demand", "", 1.17, 1 / one(result, "tie", "A-B").utilisation),
        Figure("Strut EF, the same", "", 7.91, 1 / one(result, "strut", "E-F").utilisation, boundary),
    ]
    why = "The vertical tie's 36 mm bars are too large for stirrups, so they count as hooked, and are too short. The "
    why += "source does not check them. A tie that runs through a node loads it only by its change of force, "
    yield Comparison("SP-273, hammerhead", result, "Pass", why + "and struts that share a plate are narrower", figures)


def _from_sp208() -> Iterator[Comparison]:
    longer = "The hooks of ACI 318-19 (25.4.3.1) are longer than those of 2002"
    result = published.sp208_1a()
    figures = [
        _worst_force(result, published.SP208_1A_FORCES, "kip"),
        Figure("Hook's length, needed", "in", 13.3, one(result, "anchorage", "node A").demand, longer),
    ]
    yield Comparison("SP-208 1a, two panels", result, "Pass, under ACI 318-02", longer, figures)

    result = published.sp208_1b()
    web = "9.9.3.1 now asks for 0.25 % of horizontal bars. It has 0.17 %, so β_s is 0.4 for the book's 0.75"
    figures = [
        _worst_force(result, published.SP208_1B_FORCES, "kip"),
        Figure("Strut's resistance", "kip", 685, one(result, "strut").capacity, web),
    ]
    why = "The rules on web bars and on hooks have changed"
    yield Comparison("SP-208 1b, direct struts", result, "Pass, under ACI 318-02", why, figures)

    result = stm.check(published.sp208_corbel(), published.ACI)
    figures = [
        _worst_force(stm.check(published.sp208_corbel("a"), published.ACI), published.SP208_CORBEL_FORCES, "kip"),
        Figure("Minimum steel", "in²", 0.77, one(result, "minimum steel").demand),
    ]
    why = "AStrutTie's model of it adds a tie at the foot of the column. That node is then overstressed as CCT"
    yield Comparison("SP-208 3.1, corbel", result, "Pass, under ACI 318-02", why, figures)

    result = published.sp208_cross_beam()
    figures = [
        _worst_force(result, published.CROSS_BEAM_FORCES, "kN"),
        Figure("Strut's resistance", "kN", 614, one(result, "strut", "A-C, end A").capacity),
    ]
    why = "Table 20.2.2.4(a) now holds the hangers to 420 MPa, and 9.9.3.1 and 9.9.4.3 ask for a deep beam's web bars. "
    why += "The book does not check the hooks. Its main beam has a flange, and is not covered"
    yield Comparison("SP-208 5, cross beam", result, "Pass, under ACI 318-02", why, figures)


def _from_other_books() -> Iterator[Comparison]:
    result = published.cac_dapped_end()
    figures = [
        _worst_force(result, published.CAC_FORCES, "kN"),
        Figure("Straight 30M bar's length, needed", "mm", 854, one(result, "anchorage", "node C, tie C-F").demand),
    ]
    why = "The bars at C fail in both. The rest is no comparison: we model half of the beam, with 4-30M in every tie "
    yield Comparison("CAC, dapped end", result, "Fail: anchorage", why + "and every strut 120 mm wide", figures)

    result = stm.check(published.double_corbel(), published.CSA)
    figures = [
        _worst_force(result, published.DOUBLE_CORBEL_FORCES, "kN"),
        Figure("Horizontal strut's resistance", "kN", 240, one(result, "strut", "C-c").capacity),
    ]
    yield Comparison("Paultre, double corbel", result, "Pass", "The hoops are ours: none are transcribed", figures)

    why = "Only the concrete and the bars are transcribed, so there is no figure to compare. With the load shared "
    why += "equally between its two trusses, every tie passes. The load, plates, hooks and strut widths are ours"
    yield Comparison("Schlaich, wall", published.wall_with_a_large_opening(661e3), "Not transcribed", why, [])


def _figure_cells(name: str, figure: Figure) -> list[str]:
    ours = figure.ours / _UNITS[figure.unit]
    difference = ours / figure.theirs - 1
    is_close = abs(difference) <= _TOLERANCE
    if not (is_close or figure.why):
        raise SystemExit(f"{name}: {figure.quantity} is {ours:g} for {figure.theirs:g}, and nothing explains that.")
    digits = len(f"{figure.theirs:g}".partition(".")[2]) or int(abs(ours) < 100)
    cells = [f"{figure.theirs:g} {figure.unit}".strip(), f"{ours:.{digits}f}", f"{100 * difference:z.1f} %"]
    return [figure.quantity, *cells, "" if is_close else figure.why]


def _our_verdict(result: stm.MemberResult) -> str:
    failed = sorted({check.type.label for check, _ in result.governing if not check.ok})
    return result.verdict.capitalize() + (f": {', '.join(failed)}" if failed else "")


def tables() -> dict[str, str]:
    """Check every published design.

    Returns:
        The table of figures and the table of verdicts, by their names on the page.

    Raises:
        SystemExit: A figure differs by more than 1 %, and has no explanation.
    """
    designs = [*_generated(), *_from_astruttie(), *_from_sp208(), *_from_other_books()]
    figures = (
        ["" if index else design.name, *_figure_cells(design.name, figure)]
        for design in designs
        for index, figure in enumerate(design.figures)
    )
    verdicts = ([design.name, design.their_verdict, _our_verdict(design.result), design.why] for design in designs)
    return {
        "figures": markdown(["Design", "Quantity", "Published", "stm", "Difference", "Why"], figures),
        "verdicts": markdown(["Design", "Published", "stm", "Remarks"], verdicts),
    }
