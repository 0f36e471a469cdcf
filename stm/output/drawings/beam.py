"""One shear span to scale, with its strut; and the Mohr-Coulomb envelope."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Arc, Patch, Polygon, Rectangle

from stm.base.errors import InputError
from stm.base.quantities import show, unit
from stm.beam import Beam
from stm.codes.code import LEAST_ANGLE
from stm.member import Member
from stm.output.drawings import style
from stm.output.drawings.elevation import plot_member
from stm.output.drawings.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from stm.output.text.terminal import safe, shortened
from stm.result import Result
from stm.studies.lineup import solve_beam
from stm.studies.members import check_under
from stm.truss.result import MemberResult

STRUT, NODE, CONCRETE = "#bcd9ec", "#f6d58f", "#f3f3f1"
_FONT = 8.5
_CAUTIONS = {
    "bias": "unsafe for FRP",
    "tie": "the tie fails first",
    "bearing": "a plate crushes first",
    "angle": "strut under 25°",
    "nodes": "nodes overlap",
    "range": "outside its range",
    "material": "not made for this bar",
    "grid": "web grid lacking",
}


def _single(subject: Beam | Result, model: str | None = None) -> Result:
    result = solve_beam(subject, model, {}) if isinstance(subject, Beam) else subject
    if not isinstance(result, Result) or result.beam.shape:
        raise InputError("A plot shows one beam: give a single Beam, or its Result.")
    return result


def _require_strut(result: Result) -> None:
    if result.theta is None:
        raise InputError(f"{result.model} is a sectional formula, with no strut to draw.")


class _Span(NamedTuple):
    """What is drawn of one beam and its truss, in N, mm and radians."""

    b: float
    h: float
    d: float
    a: float
    support_plate: float
    load_plate: float
    load_share: float
    area: float
    rho_v: float
    rho_h: float
    a_node: float
    l_a: float
    l_c: float
    c: float
    z: float
    theta: float
    w_bottom: float
    w_top: float
    V: float
    F_c: float
    T: float
    shear: str
    """The symbol of the shear V."""

    @classmethod
    def of(cls, result: Result) -> "_Span":
        """The truss of a code's checks at V_u, if there is one; otherwise the truss at V_n."""
        beam = result.beam
        at_demand = bool(result.design_checks) and beam.V_u is not None
        values = {"a_node": beam.a, "c": result.l_c, "V": result.V_n} | dict(result.values)
        values |= result.design_values | {"c": result.design_values["l_c"]} if at_demand else {}
        found: dict[str, Any] = {name: float(values.get(name, getattr(beam, name, 0))) for name in cls._fields[:-1]}
        return cls(**found, shear="V_u" if at_demand else "V_n")

    @property
    def gap(self) -> float:
        """The step, in mm, by which arrows and dimensions stand off from the beam."""
        return 0.075 * max(1.25 * self.h, self.a)


def _title(result: Result, what: str) -> str:
    name = safe(result.beam.name)
    return f"{shortened(name, 40) + ': ' if name else ''}{what}"


def _dimension(ax: Axes, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    vertical = start[0] == end[0]
    ax.annotate("", start, end, arrowprops={"arrowstyle": "<->", "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "color": INK})
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    place: dict[str, Any] = (
        {"ha": "right", "va": "center", "rotation": 90} if vertical else {"ha": "center", "va": "top"}
    )
    ax.annotate(text, middle, (-2, 0) if vertical else (0, -3), textcoords="offset points", fontsize=_FONT, **place)


def _body(ax: Axes, beam: _Span, left: float, right: float, gap: float) -> None:
    """Outline, plates and bars. The beam runs on beyond a break line."""
    h, cover, plate = beam.h, beam.h - beam.d, 0.3 * gap
    ax.add_patch(Rectangle((left, 0), right - left, h, fc=CONCRETE, ec="none", zorder=0))
    ax.plot([right, left, left, right], [0, 0, h, h], color=INK, lw=1.1, zorder=5)
    kink = np.array([0, 0, 1, -1, 0, 0]) * 0.2 * gap
    ax.plot(right + kink, np.array([-0.04, 0.44, 0.48, 0.52, 0.56, 1.04]) * h, color=INK, lw=0.7, zorder=5)
    ax.add_patch(Rectangle((-beam.support_plate / 2, -plate), beam.support_plate, plate, color=INK, lw=0))
    ax.add_patch(Rectangle((beam.a - beam.load_plate / 2, h), beam.load_plate, plate, color=INK, lw=0))
    ax.plot([left + 0.2 * gap, right], [cover, cover], color=RED, lw=2.2, solid_capstyle="butt", zorder=4)
    inset = min(cover / 2, 0.04 * h)
    if beam.rho_v > 0:
        ax.vlines(
            np.linspace(0, beam.a, 4 + round(3 * min(beam.a / beam.d, 5))), inset, h - inset, GREEN, lw=0.7, zorder=3
        )
    if beam.rho_h > 0:
        ax.hlines(np.linspace(cover, h, 6)[1:-1], left + 0.2 * gap, right, GREEN, lw=0.7, zorder=3)


def _truss(ax: Axes, beam: _Span, right: float) -> None:
    """The strut runs between the nodes' sloping faces, so its width at each end is the true one."""
    h, a, l_a, l_c = beam.h, beam.a_node, beam.l_a, beam.l_c
    foot, head, zone = beam.support_plate / 2, beam.load_share / 2, beam.c
    low, high = [(foot, 0.0), (-foot, l_a)], [(a - head, h), (a + head, h - zone)]
    ax.add_patch(Rectangle((a + head, h - l_c), right - a - head, l_c, fc=STRUT, ec="none", zorder=1))
    ax.add_patch(Polygon([*low, *high], fc=STRUT, ec=BLUE, lw=0.8, zorder=1, gid="strut"))
    for corners in ([*low, (-foot, 0.0)], [*high, (a + head, h)]):
        ax.add_patch(Polygon(corners, fc=NODE, ec=ORANGE, lw=0.8, zorder=2))
    tie = h - beam.d
    ax.plot([0, a, right], [tie, h - l_c / 2, h - l_c / 2], color=BLUE, lw=1.1, ls=(0, (5, 3)), zorder=4)
    ax.plot([0, a], [tie, h - l_c / 2], "o", color=INK, ms=3.5, zorder=6)
    radius, theta = 0.3 * math.hypot(a, beam.z), beam.theta
    ax.add_patch(Arc((0, tie), 2 * radius, 2 * radius, theta2=math.degrees(theta), color=INK, lw=0.8, zorder=5))
    at = (radius * math.cos(theta / 2), tie + radius * math.sin(theta / 2))
    backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.9}
    label = f"θ = {show(theta, 'angle')}"
    ax.annotate(label, at, (5, 0), textcoords="offset points", va="center", fontsize=_FONT, bbox=backing, zorder=7)


def _key(result: Result, units: str) -> list[Any]:
    beam = _Span.of(result)

    def length(value: float) -> str:
        return show(value, "length", units)

    zone = f"\nelastic zone c = {length(beam.c)}" if "c" in result.values else ""
    strut = (
        f"Strut: $F_c$ = {show(beam.F_c, 'force', units)}\n{length(beam.w_bottom)} wide at the support\n"
        f"{length(beam.w_top)} wide at the load" + (f"\nν = {result.nu:.3f}" if result.nu and not result.checks else "")
    )
    tie = f"Tie: T = {show(beam.T, 'force', units)}\n{show(beam.area, 'area', units)} {result.beam.bar or ''}"
    nodes = f"Nodes: $l_a$ = {length(beam.l_a)}\ntop $l_c$ = {length(beam.l_c)}{zone}"
    plates = f"Plates: {length(beam.support_plate)} support\n{length(beam.load_plate)} load; b = {length(beam.b)}"
    handles = [
        Patch(fc=STRUT, ec=BLUE, label=strut),
        Line2D([], [], color=RED, lw=2.2, label=tie),
        Patch(fc=NODE, ec=ORANGE, label=nodes),
        Patch(color=INK, label=plates),
    ]
    if beam.rho_v > 0 or beam.rho_h > 0:
        web = f"Web bars (schematic):\nρv = {show(beam.rho_v, 'ratio')}, ρh = {show(beam.rho_h, 'ratio')}"
        handles.append(Line2D([], [], color=GREEN, lw=0.9, label=web))
    return handles


def _caution(ax: Axes, result: Result, at: tuple[float, float], more: str = "") -> None:
    held = {"angle"} if result.checks and _Span.of(result).theta > LEAST_ANGLE - 1e-9 else set()
    found = [text for code, text in _CAUTIONS.items() if code not in held and result.flagged(code)] + (
        [more] if more else []
    )
    lines = ["; ".join(found[start : start + 3]) for start in range(0, len(found), 3)]
    if found:
        text = "Caution: " + ";\n".join(lines) + "."
        ax.annotate(
            text, (0, 0), at, xycoords="axes fraction", textcoords="offset points", va="top", color=RED, fontsize=_FONT
        )


def plot(
    subject: Beam | Result | Member | MemberResult, ax: Axes | None = None, units: str = "si", note: str = ""
) -> Axes:
    """Draw a member's elevation, or a beam's shear span, to scale.

    A member is drawn under its governing combination. A beam has its code's design truss at V_u if there is a demand,
    and otherwise its strut at V_n.

    Args:
        subject: A result; or a `Member` or a `Beam`, which is solved by its file's model, or a beam by "hanoon".
        ax: The Matplotlib axes to draw on. Default: new ones.
        units: "si" or "us", for the labels.
        note: A caution to add under the drawing.

    Raises:
        InputError: The subject is an array of beams, or its model has no strut.
    """
    if isinstance(subject, Member | MemberResult):
        return plot_member(subject if isinstance(subject, MemberResult) else check_under(subject, None, {}), ax, units)
    result = _single(subject)
    _require_strut(result)
    beam = _Span.of(result)
    ax = style.axes(ax, *_size(beam))
    h, a = beam.h, beam.a
    gap = beam.gap
    left, right = -beam.support_plate / 2 - 0.8 * gap, a + beam.load_plate / 2 + 1.2 * gap
    _body(ax, beam, left, right, gap)
    _truss(ax, beam, right)
    arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.4, "shrinkA": 0, "shrinkB": 0}
    force = f"${beam.shear}$ = {show(beam.V, 'force', units)}"
    load = force if result.beam.loads == 2 else f"2 ${beam.shear}$ = {show(2 * beam.V, 'force', units)}"
    for x, tip, tail, text, side in (
        (0, -0.3 * gap, -1.5 * gap, force, 1),
        (a, h + 0.3 * gap, h + 1.5 * gap, load, -1),
    ):
        ax.annotate("", (x, tip), (x, tail), arrowprops=arrow)
        align = "left" if side > 0 else "right"
        ax.annotate(
            text,
            (x, (tip + 2 * tail) / 3),
            (6 * side, 0),
            textcoords="offset points",
            ha=align,
            va="center",
            fontsize=_FONT + 0.5,
        )
    for name, start, end in (
        ("a", (0.0, -1.9 * gap), (a, -1.9 * gap)),
        ("d", (left - 0.5 * gap, h - beam.d), (left - 0.5 * gap, h)),
        ("h", (left - 1.5 * gap, 0.0), (left - 1.5 * gap, h)),
        ("z", (right + 1.3 * gap, h - beam.d), (right + 1.3 * gap, h - beam.l_c / 2)),
    ):
        _dimension(ax, start, end, f"{name} = {show(math.dist(start, end), 'length', units)}")
    ax.vlines([0, a], -2.1 * gap, [-1.6 * gap, -0.15 * gap], GREY, lw=0.5)
    ax.hlines([0, h, h - beam.d], [left - 1.7 * gap] * 2 + [left - 0.7 * gap], left, GREY, lw=0.5)
    ax.hlines([h - beam.d, h - beam.l_c / 2], right, right + 1.5 * gap, GREY, lw=0.5)
    ax.set(xlim=(left - 2.5 * gap, right + 1.7 * gap), ylim=(-2.8 * gap, h + 1.7 * gap), aspect="equal")
    ax.set_axis_off()
    ax.legend(
        handles=_key(result, units),
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        frameon=False,
        fontsize=_FONT,
        labelspacing=0.9,
        handlelength=1.4,
    )
    governs = result.design_governs if beam.shear == "V_u" else result.governs
    verdict = f": {result.verdict}" if result.verdict else ""
    title = _title(result, f"{result.model}{verdict}, {governs} governs the strength")
    ax.set_title(title, loc="left", fontsize=10.5, parse_math=False)
    _caution(ax, result, (0, -3), note)
    return ax


def plot_envelope(subject: Beam | Result, ax: Axes | None = None, units: str = "si") -> Axes:
    """Draw the modified Mohr-Coulomb envelope of `hanoon`, with the bottom node's stresses at V_n on it.

    Args:
        subject: One beam's `Result` by "hanoon", or a `Beam`.
        ax: The Matplotlib axes to draw on. Default: new ones.
        units: "si" or "us", for the labels.

    Raises:
        InputError: The subject is an array of beams, or the result of another model.
    """
    result = _single(subject, "hanoon")
    if result.f_1 is None:
        raise InputError(f"Only hanoon has a Mohr-Coulomb envelope, and this result is of {result.model}.")
    ax, stress = style.axes(ax, 5.6, 4.4), unit("stress", units)
    fc, f_t, f_1, f_2 = (float(value) / stress.size for value in (result.beam.fc, result.f_t, result.f_1, result.f_2))
    ax.fill([0, fc, 0], [0, 0, f_t], color=STRUT, alpha=0.5, lw=0)
    ends = f"$f_t$ = {show(result.f_t, 'stress', units)}, $f_c$ = {show(result.beam.fc, 'stress', units)}"
    ax.plot([0, fc], [f_t, 0], color=BLUE, label=f"$f_1/f_t + f_2/f_c = 1$\n{ends}")
    ax.plot([0, f_2], [0, f_1], color=INK, lw=0.9, ls="--", label="Rising load, on the truss at $V_n$")
    point = f"$f_1$ = {show(result.f_1, 'stress', units)}, $f_2$ = {show(result.f_2, 'stress', units)}"
    ax.plot(f_2, f_1, "o", color=RED, label=f"$V_n$ = {show(result.V_n, 'force', units)}, ν = {result.nu:.3f}\n{point}")
    ax.set(xlim=(0, 1.08 * fc), ylim=(0, 1.5 * f_t))
    ax.legend(frameon=False, fontsize=_FONT, loc="upper right")
    _caution(ax, result, (0, -38))
    title = _title(result, f"{result.governs} takes the larger share")
    return style.finish(
        ax, title, f"Compression along the strut, $f_2$ [{stress.label}]", f"Tension across it, $f_1$ [{stress.label}]"
    )


def _size(beam: _Span) -> tuple[float, float]:
    """The figure's size in inches: the drawing at about one size whatever its shape, with room for the key."""
    gap = beam.gap
    wide, tall = beam.a + (beam.support_plate + beam.load_plate) / 2 + 6.2 * gap, beam.h + 4.5 * gap
    scale = min(6.4 / wide, 4.0 / tall)
    return max(wide * scale, 3.4) + 2.5, max(tall * scale, 2.6) + 0.9


def sheet(result: Result, view: str = "strut", units: str = "si", note: str = "") -> Figure:
    """A whole figure, with the "strut", the "envelope" or "both"."""
    _require_strut(result)
    width, height = _size(_Span.of(result))
    if view == "both":
        drawn = style.figure(width, height + 4.2)
        above, below = style.halves(drawn, 2, 1, height_ratios=(height, 4.2))
        plot(result, above.add_subplot(), units, note)
        plot_envelope(result, below.add_subplot(), units)
    elif view == "envelope":
        plot_envelope(result, (drawn := style.figure(5.6, 4.4)).add_subplot(), units)
    else:
        plot(result, (drawn := style.figure(width, height)).add_subplot(), units, note)
    return drawn
