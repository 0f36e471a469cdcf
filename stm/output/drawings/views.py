"""The views of a member, by name."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stm.base.errors import InputError, did_you_mean, quote
from stm.output.drawings import style
from stm.output.drawings.member.bars import draw_reinforcement
from stm.output.drawings.member.diagrams import draw_diagrams
from stm.output.drawings.member.elevation import Elevation
from stm.output.drawings.member.nodes import draw_nodes
from stm.output.drawings.member.notes import heading, list_details
from stm.output.drawings.member.paper import Paper
from stm.truss.result import CombinationResult, MemberResult

VIEWS: Mapping[str, str] = {
    "truss": "Truss",
    "field": "Stress field",
    "reinforcement": "Reinforcement",
    "diagrams": "Shear and moment",
    "nodes": "Governing nodes",
}
"""Each view's title, by its name."""


def combination_named(result: MemberResult, name: str | None) -> CombinationResult:
    """Choose the load combination to draw.

    Args:
        result: The checked member.
        name: The combination's, or None for the one that governs.

    Returns:
        Its truss and checks.

    Raises:
        InputError: There is no such combination.
    """
    by_name = {combination.name: combination for combination in result.combinations}
    if name is not None and name not in by_name:
        raise InputError(f"There is no combination {quote(name)}.{did_you_mean(str(name), by_name)}", "combination")
    return result.leading if name is None else by_name[name]


def _drawing(result: MemberResult, view: str, combination: CombinationResult, units: str, is_large: bool) -> Paper:
    if view == "reinforcement":
        return draw_reinforcement(result, units, is_large)
    if view == "diagrams":
        return draw_diagrams(result, combination, units, is_large)
    if view == "nodes":
        return draw_nodes(result, combination, units, is_large)
    elevation = Elevation(result, combination, units, is_field=view == "field")
    return elevation.draw(elevation.rows(is_large))


def _paper(result: MemberResult, view: str, combination: CombinationResult, units: str, titled: bool) -> Paper:
    view = "truss" if view == "strut" else view
    if view not in VIEWS:
        raise InputError(f"view: a member has no view {quote(view)}. Give one of {', '.join(VIEWS)}.", "view")
    drawing = _drawing(result, view, combination, units, is_large=titled)
    if not titled:
        return drawing
    paper = heading(result, VIEWS[view], None if view == "reinforcement" else combination, units)
    paper.append(drawing, gap=0.14)
    if view in ("truss", "reinforcement"):
        list_details(paper, result, units)
    return paper


def member_view(
    result: MemberResult, view: str, combination: CombinationResult, units: str, *, titled: bool = True
) -> Figure:
    """Draw one view of a member.

    Args:
        result: The checked member.
        view: A name from `VIEWS`, or "strut" for the truss.
        combination: The load combination to draw, from `result.combinations`.
        units: "si" or "us".
        titled: Whether the figure has a title with the verdict, and lists the required details. Without them it is
            also lower, to suit a calculation sheet or a web page.

    Returns:
        The figure. Every view is 8 in wide, and as high as it needs to be.

    Raises:
        InputError: There is no such view.
    """
    return _paper(result, view, combination, units, titled).figure()


def plot_member(result: MemberResult, view: str, combination: CombinationResult, units: str, ax: Axes | None) -> Axes:
    """Draw one view of a member for `stm.plot`.

    Args:
        result, view, combination, units: As for `member_view`.
        ax: The axes to draw on, or None for new ones. The lettering is scaled with the drawing to fit them.

    Returns:
        The axes. Their coordinates are the member's, in mm, in the first row of an elevation.

    Raises:
        InputError: There is no such view.
    """
    paper = _paper(result, view, combination, units, titled=True)
    page = paper.page
    if ax is None:
        ax = style.axes(None, page.width + 0.1, page.height + 0.1)
        paper.show(ax, page)
    else:
        box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
        paper.show(ax, page, min(box.width / page.width, box.height / page.height) / ax.figure.dpi)
    return ax
