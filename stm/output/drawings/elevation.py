"""A member's whole elevation to scale, with its bars, truss, forces and utilisation."""

import textwrap
from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stm.base.quantities import show, unit
from stm.member.validated import DrawnMember, RectangularMember
from stm.output.drawings import style
from stm.output.drawings.labels import FONT, Labels
from stm.output.drawings.member_concrete import draw_concrete
from stm.output.drawings.member_frame import FIGURE_WIDTH, LEGEND_HEIGHT, TITLE_HEIGHT, Frame
from stm.output.drawings.member_loads import draw_loads
from stm.output.drawings.member_truss import draw_truss, draw_unsolved_truss, label_truss, legend_handles
from stm.output.drawings.style import GREY
from stm.output.text.terminal import safe, shortened
from stm.truss.result import CombinationResult, MemberResult

_DETAIL_COLOUR = "#7a3e9d"
_MAX_DETAILS = 8
_LINE_HEIGHT = 0.14
"""Of a line of the required details, in inches."""


def _draw_dimension_line(ax: Axes, labels: Labels, combination: CombinationResult, frame: Frame, units: str) -> None:
    """Mark the x of each support and of the member's ends. The supports are labelled first."""
    ends = (frame.left, frame.right)
    ticks = sorted({*ends, *(reaction.x for reaction in combination.reactions)})
    y = frame.bottom - 0.55 / frame.scale
    ax.plot(ticks, [y] * len(ticks), "|-", color=GREY, lw=0.6, ms=5)
    for x in sorted(ticks, key=lambda x: x in ends):
        labels.place(f"{x / unit('length', units).size:.5g}", [(x, y - 0.1 / frame.scale)])


def _mark_details(ax: Axes, labels: Labels, result: MemberResult, frame: Frame) -> None:
    """Ring the place of each required detail, and write its number beside it."""
    numbers: dict[tuple[int, int], list[str]] = defaultdict(list)
    for number, detail in enumerate(result.details, 1):
        numbers[round(detail.point[0]), round(detail.point[1])].append(f"D{number}")
    for (x, y), names in numbers.items():
        ax.plot(x, y, "o", ms=11, mfc="none", mec=_DETAIL_COLOUR, mew=1.1, zorder=8)
        inward = 1 if x < (frame.left + frame.right) / 2 else -1
        offsets = [(dx * inward, dy) for dy in (0.2, -0.2, 0.35, -0.35) for dx in (0.12 * len(names), -0.15)]
        labels.place(", ".join(names), [(x + dx * frame.inch, y + dy * frame.inch) for dx, dy in offsets])


def _detail_lines(result: MemberResult, units: str) -> list[str]:
    """The required details as lines of text that fit the figure's width."""
    texts = result.messages(units)["required_details"]
    lines = [
        line
        for number, text in enumerate(texts[:_MAX_DETAILS], 1)
        for line in textwrap.wrap(f"D{number}. {safe(text)}", 140, subsequent_indent=" " * 7)
    ]
    lines += [f"And {len(texts) - _MAX_DETAILS} more, on the sheet."] * (len(texts) > _MAX_DETAILS)
    return ["Required details:", *lines] if lines else []


def _draw_row(
    ax: Axes, result: MemberResult, combination: CombinationResult, frame: Frame, row: int, units: str
) -> None:
    """Draw the whole member, and set the axes' limits so that they show this row's part of it."""
    member = result.basis.member
    x_limits, y_limits = frame.row_limits(row)
    labels = Labels(ax, frame.scale, *x_limits)
    concrete = draw_concrete(ax, member, frame)
    draw_truss(ax, combination)
    if not combination.assessment and isinstance(member, DrawnMember):
        draw_unsolved_truss(ax, labels, member)
    _mark_details(ax, labels, result, frame)
    draw_loads(ax, labels, result, combination, frame, units)
    label_truss(labels, combination, frame, units)
    if concrete:
        _draw_dimension_line(ax, labels, combination, frame, units)
    ax.set(xlim=x_limits, ylim=y_limits, aspect="equal")
    ax.set_axis_off()


def _title(result: MemberResult, combination: CombinationResult, units: str) -> str:
    member = result.basis.member
    name = f"{shortened(safe(result.name), 30)}: " if result.name else ""
    combination_name = shortened(safe(combination.name), 60 - len(name))
    section = f"b = {show(member.b, 'length', units)}"
    if isinstance(member, RectangularMember):
        section += f", h = {show(member.h, 'length', units)}"
    return f"{name}{result.verdict} under {result.model}; load combination: {combination_name}; {section}"


def elevation(
    result: MemberResult,
    combination: CombinationResult,
    units: str,
    frame: Frame | None = None,
    with_details: bool = True,
) -> Figure:
    """Draw a member's elevation as a figure of its own. A long member is drawn in several rows.

    Args:
        result: The checked member.
        combination: The load combination to draw, from `result.combinations`.
        units: "si" or "us".
        frame: The layout, for a caller that draws over the figure. The figure then has no title, and covers the
            frame's `figure_box`.
        with_details: Whether a titled figure spells out the required details. Their places are marked in any case.

    Returns:
        The figure, with its legend.
    """
    has_title = frame is None
    frame = frame or Frame.of(result)
    details = _detail_lines(result, units) if has_title and with_details else []
    height = frame.rows * frame.row_height + LEGEND_HEIGHT + (TITLE_HEIGHT if has_title else 0)
    height += _LINE_HEIGHT * len(details)
    figure = style.figure(FIGURE_WIDTH, height, layout=None)
    for row in range(frame.rows):
        row_bottom = LEGEND_HEIGHT + (frame.rows - 1 - row) * frame.row_height
        ax = figure.add_axes((0, row_bottom / height, 1, frame.row_height / height))
        _draw_row(ax, result, combination, frame, row, units)
    if has_title:
        title = _title(result, combination, units)
        figure.text(0.01, 1 - 0.08 / height, title, va="top", fontsize=9.5, parse_math=False)
    for number, line in enumerate(details):
        y = 1 - (TITLE_HEIGHT + _LINE_HEIGHT * number) / height
        figure.text(0.01, y, line, va="top", fontsize=FONT, color=_DETAIL_COLOUR, parse_math=False)
    figure.legend(
        handles=legend_handles(),
        loc="lower left",
        bbox_to_anchor=(0, 0.14 / height),
        ncols=6,
        frameon=False,
        fontsize=FONT,
    )
    if combination.nodes:
        force_unit = unit("force", units).label
        length_unit = unit("length", units).label
        note = f"Forces in {force_unit}, tension positive; utilisation in brackets or beside a node; x [{length_unit}]."
    else:
        note = "There is no truss in equilibrium."
    figure.text(0.012, 0.05 / height, note, fontsize=FONT, color="#555b63")
    return figure


def plot_member(result: MemberResult, ax: Axes | None, units: str) -> Axes:
    """Draw a member's elevation in one row, for its `leading` load combination.

    Args:
        result: The checked member.
        ax: The axes to draw on, or None for new ones.
        units: "si" or "us".

    Returns:
        The axes, with a title and a legend.
    """
    frame = Frame.of(result, rows=1)
    combination = result.leading
    ax = style.axes(ax, FIGURE_WIDTH + 0.1, frame.row_height + TITLE_HEIGHT + LEGEND_HEIGHT)
    _draw_row(ax, result, combination, frame, 0, units)
    ax.set_title(_title(result, combination, units), loc="left", fontsize=9.5, parse_math=False)
    heading = f"Forces in {unit('force', units).label}, with utilisation; x [{unit('length', units).label}]"
    ax.legend(
        handles=legend_handles(),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        ncols=6,
        frameon=False,
        fontsize=FONT,
        title=heading,
        title_fontsize=FONT,
    )
    return ax
