"""What every figure shares."""

import warnings
from pathlib import Path
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from stm.base.fields import FIELDS, label
from stm.base.quantities import unit

BLUE, ORANGE, GREEN, RED, GREY, INK = "#0072b2", "#e69f00", "#009e73", "#c8431b", "#8a8f98", "#22262b"
COLOURS = (BLUE, ORANGE, GREEN, RED, "#cc79a7", "#56b4e9", INK)
"""Okabe and Ito's palette, nearly: it stays apart for colour-blind readers."""


class _Figure(Figure):
    """A figure that pyplot does not hold, and that a notebook shows all the same."""

    def _repr_png_(self) -> bytes:
        from io import BytesIO

        self.savefig(picture := BytesIO(), format="png", dpi=90, bbox_inches="tight")
        return picture.getvalue()


def figure(width: float, height: float, layout: Literal["compressed"] | None = "compressed") -> Figure:
    return _Figure(figsize=(width, height), layout=layout)


def halves(drawn: Figure, rows: int, columns: int, **ratios: Any) -> list[SubFigure]:
    return list(drawn.subfigures(rows, columns, squeeze=False, **ratios).flat)


def axes(ax: Axes | None, width: float = 7.0, height: float = 4.4) -> Axes:
    """The caller's axes, or new ones that `plt.show()` and notebooks will show."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="compressed")[1]


def finish(ax: Axes, title: str, x: str, y: str = "") -> Axes:
    ax.set_title(title, loc="left", fontsize=10.5, parse_math=False)
    ax.set_xlabel(x)
    ax.set_ylabel(y)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def axis_label(name: str, kind: str | None = None, units: str = "si") -> str:
    shown = unit(kind or FIELDS[name].kind, units).label
    return f"{label(name)} [{shown}]" if shown else label(name)


def render(drawn: Figure, target: Any, form: str, crop: bool = False) -> None:
    """Without a date or random ids, so that the same figure gives the same bytes."""
    from matplotlib import rc_context

    undated: dict[str, Any] = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "stm"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        box = "tight" if crop or drawn.get_layout_engine() else None
        drawn.savefig(target, format=form, dpi=150, bbox_inches=box, metadata=undated.get(form))


def save(drawn: Figure, path: Path) -> None:
    from stm.io.saving import atomic

    with atomic(path) as draft:
        render(drawn, draft, path.suffix.lower()[1:])
