"""Line charts on linear or logarithmic axes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, TypeAlias

from markupsafe import Markup

from lineup.report.svg import Point, line, picture, tag, text, text_width, trace

_WIDTH, _HEIGHT = 350, 210
_TOP, _BOTTOM, _RIGHT = 8, _HEIGHT - 34, _WIDTH - 20
_MOST_DECADES = 18
_MOST_MARKED = 30
COLOURS = 8

Stroke: TypeAlias = Literal["solid", "dashed", "dotted"]
STROKES: tuple[Stroke, ...] = "solid", "dashed", "dotted"


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    colour: int = 0
    stroke: Stroke = "solid"
    band: tuple[Sequence[float], Sequence[float]] | None = None
    """The lower and upper edge of a shaded range."""

    @property
    def style(self) -> str:
        return f"c{self.colour % COLOURS} {self.stroke}"


@dataclass(frozen=True)
class Chart:
    title: str
    note: str
    drawing: Markup
    legend: list[tuple[Markup, str]]


class Axis:
    """Round ticks that cover the values, and where a value lies between the first and the last."""

    def __init__(
        self, values: Sequence[float], *, log: bool = False, whole: bool = False, tight: bool = False
    ):
        self.log = log
        if log:
            self.high: float = math.ceil(math.log10(max(values)) - 1e-9)
            lowest = math.floor(math.log10(min(value for value in values if value > 0)))
            self.low: float = max(self.high - _MOST_DECADES, min(lowest, self.high - 1))
            every = math.ceil((self.high - self.low) / 6)
            powers = range(int(self.high), int(self.low) - 1, -every)
            self.ticks: list[tuple[float, str]] = [(power, _power(power)) for power in powers]
            return
        top = max(max(values), 1e-300) if max(values) > 0 else 1.0
        decade = 10.0 ** math.floor(math.log10(top / 5))
        step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor * 5.5 >= top)
        step = max(step, 1) if whole else step
        self.low, self.high = 0, top if tight else step * math.ceil(top / step - 1e-9)
        write = _plain if step >= 1e-4 and self.high < 1e6 else _scientific
        marks = (n * step for n in range(1, math.floor(self.high / step + 1e-9) + 1))
        self.ticks = [(0, "0"), *((mark, write(mark)) for mark in marks)]

    def share(self, value: float) -> float:
        """From 0 at the low end to 1 at the high end; zero sits on the floor of a logarithmic axis."""
        if self.log:
            value = math.log10(value) if value > 0 else self.low
        return max(0.0, self.place(value))

    def place(self, tick: float) -> float:
        return (tick - self.low) / (self.high - self.low)


def _power(exponent: int) -> str:
    if -2 <= exponent <= 2:
        return f"{10.0**exponent:g}"
    return Markup("10{}").format(tag("tspan", str(exponent).replace("-", "−"), dy=-4, class_="raised"))


def _plain(value: float) -> str:
    return f"{value:,.8g}"


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    return Markup("{}×{}").format(f"{float(mantissa):g}", _power(int(exponent)))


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
    series = [one for one in series if any(map(_is_finite, one.y))]
    if not series:
        return None
    values = [y for one in series for y in (*one.y, *(one.band[1] if one.band else ())) if _is_finite(y)]
    heights = [y for y in (*values, limit) if y is not None]
    positive = [y for y in heights if y > 0]
    log = log and bool(positive) and max(positive) > 30 * min(positive)
    plot = _Plot(
        Axis([x for one in series for x in one.x], whole=discrete, tight=True), Axis(heights, log=log)
    )
    marks = [mark for one in series for mark in plot.curve(one, discrete)]
    if limit is not None:
        y = plot.point(0, limit)[1]
        marks += line((plot.left, y), (_RIGHT, y), style="limit"), text(plot.left + 4, y - 4, "limit")
    drawing = picture(_WIDTH, _HEIGHT, title, *plot.frame(x_title), *marks)
    return Chart(title, note, drawing, [(_swatch(one), one.name) for one in series])


def _is_finite(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _swatch(series: Series) -> Markup:
    return picture(22, 8, f"{series.stroke} line", line((0, 4), (22, 4), style=f"curve {series.style}"))


class _Plot:
    def __init__(self, across: Axis, up: Axis) -> None:
        self.across, self.up = across, up
        self.left = 10 + max(22, *(text_width(Markup(label).striptags(), 10) for _, label in up.ticks))

    def _x(self, share: float) -> float:
        return self.left + share * (_RIGHT - self.left)

    def _y(self, share: float) -> float:
        return _BOTTOM - share * (_BOTTOM - _TOP)

    def point(self, x: float, y: float) -> Point:
        return self._x(self.across.share(x)), self._y(self.up.share(y))

    def frame(self, x_title: str) -> Iterator[Markup]:
        for tick, label in self.up.ticks:
            y = self._y(self.up.place(tick))
            yield line((self.left, y), (_RIGHT, y), style="grid")
            yield text(self.left - 6, y + 3.5, label, anchor="end")
        for tick, label in self.across.ticks:
            x = self._x(self.across.place(tick))
            yield line((x, _BOTTOM), (x, _BOTTOM + 4), style="axis")
            yield text(x, _BOTTOM + 16, label, anchor="middle")
        yield line((self.left, _BOTTOM), (_RIGHT, _BOTTOM), style="axis")
        yield text(self._x(0.5), _HEIGHT - 3, x_title, anchor="middle")

    def curve(self, series: Series, discrete: bool) -> Iterator[Markup]:
        if series.band:
            low, high = (list(map(self.point, series.x, edge)) for edge in series.band)
            yield tag("path", d=trace(low + high[::-1]) + "Z", class_=f"band {series.style}")
        points = [
            self.point(x, y) if y is not None and _is_finite(y) and (y > 0 or not self.up.log) else None
            for x, y in zip(series.x, series.y, strict=True)
        ]
        runs = [list(filter(None, run)) for drawn, run in groupby(points, bool) if drawn]
        yield tag(
            "path", tag("title", series.name), d="".join(map(trace, runs)), class_=f"curve {series.style}"
        )
        if discrete and len(points) <= _MOST_MARKED:
            for x, y in filter(None, points):
                yield tag("circle", cx=x, cy=y, r=2.4, class_=f"dot {series.style}")
