"""Line charts, plotted by matplotlib. Users' words go in the caption and legend, which are HTML."""

import hashlib
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from markupsafe import Markup
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from numpy.typing import NDArray

from lineup.report.svg import line, picture, tag

_WIDTH, _HEIGHT = 350, 210
_MOST_DECADES = 18
_MOST_MARKED = 30
_SMALLEST, _LARGEST = 1e-280, 1e280
"""Values are kept within these, so that an axis can be rounded outwards."""
_PALETTE = "#0b69b0", "#d55e00", "#00875f", "#b0568c", "#b08000", "#3fa3dc", "#333333", "#8a8f96"
"""As the classes c0 to c7 of the style sheet."""
COLOURS = len(_PALETTE)
_QUIET = "#586572"
_STYLE = {
    "svg.fonttype": "none",
    "font.size": 9,
    "axes.edgecolor": _QUIET,
    "axes.labelcolor": _QUIET,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.spines.left": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "grid.color": "#e6eaee",
    "xtick.color": _QUIET,
    "ytick.color": _QUIET,
    "ytick.major.size": 0,
    "lines.linewidth": 1.7,
    "lines.markersize": 3.5,
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Stroke: TypeAlias = Literal["solid", "dashed", "dotted"]
STROKES: tuple[Stroke, ...] = "solid", "dashed", "dotted"


@dataclass(frozen=True)
class Series:
    """One line of a chart."""

    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    colour: int = 0
    stroke: Stroke = "solid"
    band: tuple[Sequence[float], Sequence[float]] | None = None
    """The lower and upper edge of a shaded range."""


@dataclass(frozen=True)
class Chart:
    """A drawing with its caption and legend."""

    title: str
    note: str
    drawing: Markup
    legend: list[tuple[Markup, str]]


def chart(
    title: str,
    series: Sequence[Series],
    x_title: str,
    *,
    note: str = "",
    log: bool = False,
    discrete: bool = False,
    limit: float | None = None,
) -> Chart | None:
    """None when there is nothing to draw. `log` is a wish: a narrow range of values stays linear."""
    series = [one for one in series if np.isfinite(_drawable(one.y)).any()]
    if not series:
        return None
    heights = _drawable([*(y for one in series for y in (*one.y, *(one.band or [()])[-1])), limit])
    # The salt keeps the ids of one chart apart from the next one's, and the same from run to run.
    salt = hashlib.sha256(repr((title, note, series)).encode()).hexdigest()
    with style.context(["default", {**_STYLE, "svg.hashsalt": salt}]):
        figure = Figure((_WIDTH / 72, _HEIGHT / 72), frameon=False)
        axes = figure.add_axes((0.15, 0.17, 0.79, 0.79), facecolor="none")
        _scale(axes, heights[heights > 0].tolist(), log)
        for one in series:
            _plot(axes, one, discrete)
        if limit is not None:
            axes.axhline(limit, color="#b3261e", linewidth=1, linestyle="dotted", gid="limit")
            axes.annotate("limit", (0, limit), (4, 4), textcoords="offset points", color=_QUIET)
        axes.set(xlabel=x_title, xlim=(0, max(max(one.x) for one in series) or 1))
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=discrete))
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_formatter(lambda value, _: _tick(value))
        drawing = _inline(figure, title)
    return Chart(title, note, drawing, [(_swatch(one), one.name) for one in series])


def _drawable(values: Sequence[float | None]) -> NDArray[np.float64]:
    """What is absent or infinite becomes a gap in the line."""
    array = np.array(values, float)
    return np.where(np.isfinite(array), np.minimum(array, _LARGEST) * (array > _SMALLEST), np.nan)


def _scale(axes: Axes, positive: list[float], log: bool) -> None:
    if log and positive and max(positive) > 30 * min(positive):
        high = math.ceil(math.log10(max(positive)) - 1e-9)
        low = max(high - _MOST_DECADES, math.floor(math.log10(min(positive))))
        axes.set_yscale("log", nonpositive="mask")
        axes.set_ylim(10.0**low, 10.0**high)
        axes.yaxis.set_major_locator(LogLocator(numticks=7))
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, max(positive, default=1))
        axes.set(yticks=ticks, ylim=(0, ticks[-1]))


def _plot(axes: Axes, series: Series, discrete: bool) -> None:
    colour, limits = _PALETTE[series.colour % COLOURS], axes.get_ylim()

    def within(values: Sequence[float | None]) -> list[float]:
        """Nothing is clipped, so that a line along the frame shows whole."""
        heights = _drawable(values)
        return list(np.where(heights > 0, np.clip(heights, *limits), np.nan if limits[0] else heights))

    if series.band:
        low, high = map(within, series.band)
        axes.fill_between(series.x, low, high, color=colour, alpha=0.18, linewidth=0, gid="band")
    marker = "o" if discrete and len(series.x) <= _MOST_MARKED else ""
    heights = within(series.y)
    axes.plot(series.x, heights, marker=marker, color=colour, ls=series.stroke, gid="curve", clip_on=False)


def _tick(value: float) -> str:
    if not value or 1e-3 <= value < 1e6:
        return f"{value:,.8g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{float(mantissa):g}×10{str(int(exponent)).translate(_RAISED)}".removeprefix("1×")


def _inline(figure: Figure, title: str) -> Markup:
    """The figure as part of a page: no prologue, no style sheet of its own, and classes in place of ids."""
    file = io.StringIO()
    figure.savefig(file, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    body = file.getvalue().partition("</defs>")[2].removesuffix("</svg>\n")
    body = re.sub(r'<g id="([a-z]+)[^"]*"', r'<g class="plot-\1"', body)
    body = re.sub(r"font(-family)?: [^;\"]*;?", "", body)
    return picture(_WIDTH, _HEIGHT, title, Markup(re.sub(r"\s+", " ", body)))


def _swatch(series: Series) -> Markup:
    stroke = line((0, 4), (22, 4), style=f"curve {series.stroke}")
    return picture(22, 8, f"{series.stroke} line", tag("g", stroke, class_=f"c{series.colour % COLOURS}"))
