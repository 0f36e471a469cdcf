"""The colours, layout and saving that every figure shares."""

import warnings
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from stm.base.fields import FIELDS, label
from stm.base.quantities import unit

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#c8431b"
GREY = "#8a8f98"
INK = "#22262b"
COLOURS = (BLUE, ORANGE, GREEN, RED, "#cc79a7", "#56b4e9", INK)
"""These are close to Okabe and Ito's palette, which colour-blind readers can tell apart."""

_UNDATED_METADATA = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}


class _Figure(Figure):
    """A figure that a notebook can show although pyplot does not manage it."""

    def _repr_png_(self) -> bytes:
        png = BytesIO()
        self.savefig(png, format="png", dpi=90, bbox_inches="tight")
        return png.getvalue()


def figure(width: float, height: float, layout: Literal["compressed"] | None = "compressed") -> Figure:
    """Make an empty figure without pyplot.

    Args:
        width, height: Its size, in inches.
        layout: Matplotlib's layout engine, or None if the caller positions the axes.

    Returns:
        A figure that opens no window and need not be closed.
    """
    return _Figure(figsize=(width, height), layout=layout)


def split(fig: Figure, heights: Sequence[float] = (1,), widths: Sequence[float] = (1,)) -> list[SubFigure]:
    """Divide a figure into parts that are laid out independently.

    Args:
        fig: The whole figure.
        heights, widths: The relative height of each row, and the relative width of each column.

    Returns:
        The parts, row by row from the top left.
    """
    parts = fig.subfigures(len(heights), len(widths), squeeze=False, height_ratios=heights, width_ratios=widths)
    return list(parts.flat)


def axes(ax: Axes | None, width: float = 7.0, height: float = 4.4) -> Axes:
    """Choose the axes that a public plotting function draws on.

    Args:
        ax: The caller's axes, if any.
        width, height: The size of a new figure, in inches.

    Returns:
        The caller's axes, or else new ones that `plt.show()` and notebooks will show.
    """
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="compressed")[1]


def finish(ax: Axes, title: str, x_label: str, y_label: str = "") -> Axes:
    """Give a chart its title and axis labels, and remove the top and right of its frame.

    Args:
        ax: The chart.
        title: Plain text. It may hold a user's name for a beam, so it is never read as mathematics.
        x_label, y_label: The axis labels, which may hold mathematics between dollar signs.

    Returns:
        The same axes.
    """
    ax.set_title(title, loc="left", fontsize=10.5, parse_math=False)
    ax.set_xlabel(x_label)
    ax.set_ylabel(y_label)
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_axisbelow(True)
    return ax


def axis_label(name: str, kind: str | None = None, units: str = "si") -> str:
    """Label an axis with a quantity and its unit.

    Args:
        name: A field of a beam, or any symbol if `kind` is given.
        kind: The kind of quantity, such as "length". Default: that of the field.
        units: "si" or "us".

    Returns:
        A text such as "d [mm]", without brackets for a pure number.
    """
    unit_label = unit(kind or FIELDS[name].kind, units).label
    return f"{label(name)} [{unit_label}]" if unit_label else label(name)


def render(fig: Figure, target: Path | BytesIO, file_format: str, crop: bool = False) -> None:
    """Write a figure without a date or random ids, so that the same figure always gives the same bytes.

    Args:
        fig: The figure.
        target: The file or buffer to write to.
        file_format: "png", "svg" or "pdf".
        crop: Whether to trim the empty margins. A figure with a layout engine is always trimmed.
    """
    from matplotlib import rc_context

    with warnings.catch_warnings(), rc_context({"svg.hashsalt": "stm"}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        box = "tight" if crop or fig.get_layout_engine() else None
        fig.savefig(target, format=file_format, dpi=150, bbox_inches=box, metadata=_UNDATED_METADATA.get(file_format))


def save(fig: Figure, path: Path) -> None:
    """Save a figure. An existing file is replaced only once the new one is complete.

    Args:
        fig: The figure.
        path: The file, whose suffix gives the format.

    Raises:
        InputError: The file cannot be written.
    """
    from stm.io.saving import atomic

    with atomic(path) as draft:
        render(fig, draft, path.suffix.lower()[1:])
