"""What a figure shows: panels with marks on them, and numbers to read. No drawing happens here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from contourpy import contour_generator
from numpy.typing import ArrayLike

from .marks import Area, Array, Arrows, Dots, Grip, Guide, Label, Line, Mark
from .numerals import number
from .palette import colour_name

Limits = tuple[float | None, float | None]
Ticks = Sequence[float] | Mapping[float, str] | None
Style = Literal["solid", "dashed", "dotted"]
Side = Literal["right", "left", "above", "below", "centre"]
_BREAK = np.full((1, 2), np.nan)


@dataclass(frozen=True)
class Axis:
    """`low` or `high` may be None, until a frame fits it to the marks."""

    label: str
    low: Any
    high: Any
    log: bool = False
    ticks: tuple[tuple[float, str], ...] | None = None

    def fraction(self, values: Array) -> Array:
        """0 at the low end and 1 at the high end. On a log axis, zero lies far below."""
        if self.log:
            return (np.log(np.maximum(values, 1e-320)) - math.log(self.low)) / math.log(self.high / self.low)
        return (values - self.low) / (self.high - self.low)

    def value(self, fractions: Array) -> Array:
        if self.log:
            return self.low * np.exp(np.clip(fractions * math.log(self.high / self.low), -200, 200))
        return self.low + fractions * (self.high - self.low)

    def measures_like(self, other: "Axis") -> bool:
        return (self.label, self.log) == (other.label, other.log)


def _labelled(ticks: Ticks) -> tuple[tuple[float, str], ...] | None:
    if isinstance(ticks, Mapping):
        return tuple(ticks.items())
    return None if ticks is None else tuple((float(tick), number(tick, 6)) for tick in ticks)


def literal(text: str) -> str:
    """A user's heading, short enough for an axis, and not taken for mathematics."""
    text = " ".join(text.split())
    return (text if len(text) <= 40 else text[:39] + "…").replace("$", r"\$")


def _flat(*values: ArrayLike) -> list[Array]:
    return [array.ravel() for array in np.broadcast_arrays(*(np.array(v, dtype=float) for v in values))]


def _joined(pieces: Sequence[Array]) -> tuple[Array, Array]:
    points = np.concatenate([part for piece in pieces for part in (piece, _BREAK)] or [_BREAK])
    return points[:, 0], points[:, 1]


class Panel:
    """One pair of axes. A limit of None is chosen to fit the marks. Marks with a `name` enter the legend."""

    def __init__(
        self, xlabel: str, xlim: Limits, ylabel: str, ylim: Limits, *, title: str = "",
        xlog: bool = False, ylog: bool = False, equal: bool = False,
        xticks: Ticks = None, yticks: Ticks = None, clicks: str = "",
    ) -> None:  # fmt: skip
        self.x = Axis(xlabel, *xlim, xlog, _labelled(xticks))
        self.y = Axis(ylabel, *ylim, ylog, _labelled(yticks))
        self.title, self.equal, self.clicks = title, equal, clicks
        self.marks: list[Mark] = []

    def curve(
        self, x: ArrayLike, y: ArrayLike, name: str = "", colour: str | None = None, *,
        width: float = 2.2, style: Style = "solid", opacity: float = 1, time: ArrayLike | None = None,
        arrow: bool = False,
    ) -> None:  # fmt: skip
        """A line through points, broken at NaN. With `time`, Play runs a dot along it."""
        xs, ys = _flat(x, y)
        times = None if time is None else _flat(time, xs)[0]
        self.marks.append(Line(xs, ys, colour_name(colour, name), name, opacity, width, style, times, arrow))

    def steps(
        self, x: ArrayLike, y: ArrayLike, name: str = "", colour: str | None = None, *,
        width: float = 2.2, style: Style = "solid",
    ) -> None:  # fmt: skip
        """A staircase that keeps each y until the next x."""
        xs, ys = _flat(x, y)
        self.curve(np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1], name, colour, width=width, style=style)

    def dots(
        self, x: ArrayLike, y: ArrayLike, name: str = "", colour: str | None = None, *,
        radius: float = 4, hollow: bool = False, opacity: float = 1,
    ) -> None:  # fmt: skip
        """One dot or many."""
        xs, ys = _flat(x, y)
        self.marks.append(Dots(xs, ys, colour_name(colour, name), name, opacity, radius, hollow))

    def bars(
        self, x: ArrayLike, height: ArrayLike, name: str = "", colour: str | None = None, *,
        width: ArrayLike = 0.8, bottom: ArrayLike = 0, opacity: float = 0.7,
    ) -> None:  # fmt: skip
        """Bars centred on x. Their `width` is in the units of x."""
        xs, heights, widths, low = _flat(x, height, width, bottom)
        left, right, gap = xs - widths / 2, xs + widths / 2, np.full_like(xs, np.nan)
        top = low + np.nan_to_num(heights)
        corners = np.column_stack([left, left, right, right, gap]), np.column_stack([low, top, top, low, gap])
        self.polygon(*corners, name, colour, opacity=opacity)

    def band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str = "", colour: str | None = None, *,
        opacity: float = 0.2,
    ) -> None:  # fmt: skip
        """Shade between two curves, leaving a gap where either is NaN."""
        xs, lows, highs = _flat(x, low, high)
        known = np.flatnonzero(np.isfinite(xs + lows + highs))
        runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
        below, above = np.column_stack([xs, lows]), np.column_stack([xs, highs])
        outlines = [np.concatenate([below[run], above[run[::-1]]]) for run in runs]
        self.polygon(*_joined(outlines), name, colour, opacity=opacity)

    def polygon(
        self, x: ArrayLike, y: ArrayLike, name: str = "", colour: str | None = None, *, opacity: float = 0.2
    ) -> None:
        """Shade the inside of an outline."""
        xs, ys = _flat(x, y)
        self.marks.append(Area(xs, ys, colour_name(colour, name), name, opacity))

    def region(
        self, x: Array, y: Array, z: ArrayLike, name: str = "", colour: str | None = None, *,
        opacity: float = 0.15,
    ) -> None:  # fmt: skip
        """Shade where z > 0, on a grid from `np.meshgrid`."""
        heights = np.ma.masked_invalid(np.broadcast_to(z, x.shape).astype(float))
        filled: Any = contour_generator(x, y, heights, fill_type="OuterOffset").filled(0, np.inf)
        rings = [ring for p, o in zip(*filled, strict=True) for ring in np.split(p, o[1:-1])]
        self.polygon(*_joined(rings), name, colour, opacity=opacity)

    def contours(
        self, x: Array, y: Array, z: ArrayLike, levels: ArrayLike, name: str = "", colour: str = "grey", *,
        width: float = 1, style: Style = "solid",
    ) -> None:  # fmt: skip
        """The curves on which z takes each of `levels`, on a grid from `np.meshgrid`."""
        heights = np.ma.masked_invalid(np.broadcast_to(z, x.shape).astype(float))
        generator = contour_generator(x, y, heights, line_type="Separate")
        lines = [np.asarray(line) for level in _flat(levels)[0] for line in generator.lines(level)]
        self.curve(*_joined(lines), name, colour, width=width, style=style)

    def field(
        self, x: ArrayLike, y: ArrayLike, u: ArrayLike, v: ArrayLike, name: str = "", colour: str = "grey", *,
        length: float = 13, heads: bool = True,
    ) -> None:  # fmt: skip
        """Arrows of one length that show the direction of (u, v) at each (x, y)."""
        xs, ys, us, vs = _flat(x, y, u, v)
        self.marks.append(Arrows(xs, ys, colour_name(colour), name, u=us, v=vs, length=length, heads=heads, width=1))

    def arrow(
        self, start: tuple[float, float], end: tuple[float, float], name: str = "", colour: str | None = None
    ) -> None:
        """One arrow between two points."""
        x, y, u, v = _flat(*start, end[0] - start[0], end[1] - start[1])
        self.marks.append(Arrows(x, y, colour_name(colour, name), name, u=u, v=v, width=2))

    def hline(self, y: float, name: str = "", colour: str = "grey", *, style: Style = "dashed") -> None:
        """A horizontal guide."""
        self.marks.append(Guide(np.empty(0), _flat(y)[0], colour_name(colour), name, width=1.3, style=style))

    def vline(self, x: float, name: str = "", colour: str = "grey", *, style: Style = "dashed") -> None:
        """A vertical guide."""
        self.marks.append(Guide(_flat(x)[0], np.empty(0), colour_name(colour), name, width=1.3, style=style))

    def label(self, x: float, y: float, text: str, colour: str = "ink", *, side: Side = "right") -> None:
        """A few words of plain text on one `side` of a point. They are kept inside the axes."""
        xs, ys = _flat(x, y)
        self.marks.append(Label(xs, ys, colour_name(colour), text=text, side=side))

    def handle(self, control: str, x: float, y: float, colour: str = "ink", *, along: Literal["x", "y"] = "x") -> None:
        """A ring at (x, y) that drags the `Point`, or the `Slider`, whose keyword is `control`."""
        xs, ys = _flat(x, y)
        self.marks.append(Grip(xs, ys, colour_name(colour), radius=7.25, hollow=True, control=control, along=along))


class Scene:
    """Panels side by side, with named values and one sentence under them."""

    def __init__(self, *panels: Panel, readouts: Mapping[str, float | str] | None = None, note: str = "") -> None:
        self.panels = panels
        self.readouts = {k: v if isinstance(v, str) else number(v) for k, v in (readouts or {}).items()}
        self.note = note
