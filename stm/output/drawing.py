"""One shear span to scale, with its strut; and the Mohr-Coulomb envelope."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Arc, Patch, Polygon, Rectangle

from stm import models
from stm.base.errors import InputError
from stm.base.maths import Values
from stm.base.quantities import show, unit
from stm.beam import Beam
from stm.models.run import run
from stm.output import style
from stm.output.style import BLUE, GREEN, GREY, INK, ORANGE, RED
from stm.output.text import safe
from stm.result import Result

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


def _single(subject: Beam | Result) -> Result:
    result = run(models.get(models.DEFAULT), subject, {}) if isinstance(subject, Beam) else subject
    if not isinstance(result, Result) or result.beam.shape:
        raise InputError("A plot shows one beam: give a single Beam, or its Result.")
    return result


def _require_strut(result: Result) -> None:
    if result.theta is None:
        raise InputError(f"{result.model} is a sectional formula, with no strut to draw.")


def _gap(beam: Beam) -> float:
    """The step, in mm, by which arrows and dimensions stand off from the beam."""
    return 0.075 * max(1.25 * beam.h, beam.a)


def _title(result: Result, what: str) -> str:
    name = safe(result.beam.name)
    return f"{name[:40] + '…' * (len(name) > 40) + ': ' if name else ''}{what}"


def _dimension(ax: Axes, start: tuple[float, float], end: tuple[float, float], text: str) -> None:
    upright = start[0] == end[0]
    ax.annotate("", start, end, arrowprops={"arrowstyle": "<->", "lw": 0.7, "shrinkA": 0, "shrinkB": 0, "color": INK})
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    place: dict[str, Any] = (
        {"ha": "right", "va": "center", "rotation": 90} if upright else {"ha": "center", "va": "top"}
    )
    ax.annotate(text, middle, (-2, 0) if upright else (0, -3), textcoords="offset points", fontsize=_FONT, **place)


def _body(ax: Axes, beam: Beam, left: float, right: float, gap: float) -> None:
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
        ax.vlines(np.linspace(0, beam.a, 4 + round(3 * min(beam.a_d, 5))), inset, h - inset, GREEN, lw=0.7, zorder=3)
    if beam.rho_h > 0:
        ax.hlines(np.linspace(cover, h, 6)[1:-1], left + 0.2 * gap, right, GREEN, lw=0.7, zorder=3)


def _truss(ax: Axes, beam: Beam, values: Values, right: float) -> None:
    """The strut runs between the nodes' sloping faces, so its width at each end is the true one."""
    h, a, l_a, l_c = beam.h, beam.a, values["l_a"], values["l_c"]
    foot, head, zone = beam.support_plate / 2, beam.load_share / 2, values.get("c", l_c)
    low, high = [(foot, 0.0), (-foot, l_a)], [(a - head, h), (a + head, h - zone)]
    ax.add_patch(Rectangle((a + head, h - l_c), right - a - head, l_c, fc=STRUT, ec="none", zorder=1))
    ax.add_patch(Polygon([*low, *high], fc=STRUT, ec=BLUE, lw=0.8, zorder=1, gid="strut"))
    for corners in ([*low, (-foot, 0.0)], [*high, (a + head, h)]):
        ax.add_patch(Polygon(corners, fc=NODE, ec=ORANGE, lw=0.8, zorder=2))
    ax.plot([0, a, right], [l_a / 2, h - l_c / 2, h - l_c / 2], color=BLUE, lw=1.1, ls=(0, (5, 3)), zorder=4)
    ax.plot([0, a], [l_a / 2, h - l_c / 2], "o", color=INK, ms=3.5, zorder=6)
    radius, theta = 0.3 * math.hypot(a, values["z"]), values["theta"]
    ax.add_patch(Arc((0, l_a / 2), 2 * radius, 2 * radius, theta2=math.degrees(theta), color=INK, lw=0.8, zorder=5))
    at = (radius * math.cos(theta / 2), l_a / 2 + radius * math.sin(theta / 2))
    backing = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.9}
    label = f"θ = {show(theta, 'angle')}"
    ax.annotate(label, at, (5, 0), textcoords="offset points", va="center", fontsize=_FONT, bbox=backing, zorder=7)


def _key(result: Result, units: str) -> list[Any]:
    beam, values = result.beam, result.values

    def length(value: float) -> str:
        return show(value, "length", units)

    zone = f"\nelastic zone c = {length(values['c'])}" if "c" in values else ""
    strut = (
        f"Strut: $F_c$ = {show(result.F_c, 'force', units)}\n{length(result.w_bottom)} wide at the support\n"
        f"{length(result.w_top)} wide at the load" + (f"\nν = {result.nu:.3f}" if result.nu else "")
    )
    tie = f"Tie: T = {show(result.T, 'force', units)}\n{show(beam.area, 'area', units)} {beam.bar or ''}"
    nodes = f"Nodes: $l_a$ = {length(result.l_a)}\ntop $l_c$ = {length(result.l_c)}{zone}"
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
    found = [text for code, text in _CAUTIONS.items() if result.flagged(code)] + [more] * bool(more)
    lines = ["; ".join(found[start : start + 3]) for start in range(0, len(found), 3)]
    if found:
        text = "Caution: " + ";\n".join(lines) + "."
        ax.annotate(
            text, (0, 0), at, xycoords="axes fraction", textcoords="offset points", va="top", color=RED, fontsize=_FONT
        )


def plot(subject: Beam | Result, ax: Axes | None = None, units: str = "si", note: str = "") -> Axes:
    """Draw one shear span to scale, with the strut at V_n. A `Beam` is solved by the default model."""
    result = _single(subject)
    _require_strut(result)
    beam, ax = result.beam, style.axes(ax, *_size(result.beam))
    h, a = beam.h, beam.a
    gap = _gap(beam)
    left, right = -beam.support_plate / 2 - 0.8 * gap, a + beam.load_plate / 2 + 1.2 * gap
    _body(ax, beam, left, right, gap)
    _truss(ax, beam, dict(result.values), right)
    arrow = {"arrowstyle": "-|>", "color": INK, "lw": 1.4, "shrinkA": 0, "shrinkB": 0}
    force = show(result.V_n, "force", units)
    load = f"$V_n$ = {force}" if beam.loads == 2 else f"2 $V_n$ = {show(2 * result.V_n, 'force', units)}"
    for x, tip, tail, text, side in (
        (0, -0.3 * gap, -1.5 * gap, f"$V_n$ = {force}", 1),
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
        ("z", (right + 1.3 * gap, h - beam.d), (right + 1.3 * gap, h - result.l_c / 2)),
    ):
        _dimension(ax, start, end, f"{name} = {show(math.dist(start, end), 'length', units)}")
    ax.vlines([0, a], -2.1 * gap, [-1.6 * gap, -0.15 * gap], GREY, lw=0.5)
    ax.hlines([0, h, h - beam.d], [left - 1.7 * gap] * 2 + [left - 0.7 * gap], left, GREY, lw=0.5)
    ax.hlines([h - beam.d, h - result.l_c / 2], right, right + 1.5 * gap, GREY, lw=0.5)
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
    ax.set_title(
        _title(result, f"{result.model}, {result.governs} governs"), loc="left", fontsize=10.5, parse_math=False
    )
    _caution(ax, result, (0, -3), note)
    return ax


def plot_envelope(subject: Beam | Result, ax: Axes | None = None, units: str = "si") -> Axes:
    """Draw the modified Mohr-Coulomb envelope of `hanoon`, with the bottom node's stresses at V_n on it."""
    result = _single(subject)
    if result.f_1 is None:
        raise InputError(f"Only hanoon has a Mohr-Coulomb envelope, and this result is of {result.model}.")
    ax, stress = style.axes(ax, 5.6, 4.4), unit("stress", units)
    fc, f_t, f_1, f_2 = (value / stress.size for value in (result.beam.fc, result.f_t, result.f_1, result.f_2))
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


def _size(beam: Beam) -> tuple[float, float]:
    """The figure's size in inches: the drawing at about one size whatever its shape, with room for the key."""
    gap = _gap(beam)
    wide, tall = beam.a + (beam.support_plate + beam.load_plate) / 2 + 6.2 * gap, beam.h + 4.5 * gap
    scale = min(6.4 / wide, 4.0 / tall)
    return max(wide * scale, 3.4) + 2.5, max(tall * scale, 2.6) + 0.9


def sheet(result: Result, view: str = "strut", units: str = "si", note: str = "") -> Figure:
    """A whole figure, with the "strut", the "envelope" or "both"."""
    _require_strut(result)
    width, height = _size(result.beam)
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
