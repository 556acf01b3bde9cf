"""All that stands still in a panel: its size, limits, labels and legend. Equal frames share a backdrop."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..marks import FONT_SIZE, Array, Label, Mark
from ..numerals import round_step
from ..scene import Axis, Panel, Scene

WIDE, NARROW = 640, 420
TEXT_ROW, UNDER_AXES = 19, 44
_LEFT, _RIGHT, _TOP, _TITLE, _KEY, _AXES_HEIGHT = 66, 16, 10, 20, 40, 270
_FAR = 1e5  # pixels; renderers misdraw lines that reach much further


@dataclass(frozen=True)
class Frame:
    """Pixels are counted from the top left corner."""

    x: Axis
    y: Axis
    title: str
    equal: bool
    legend: tuple[Mark, ...]
    width: int
    top: int

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        """The left, top, width and height of the axes."""
        room = self.width - _LEFT - _RIGHT
        width, height = float(room), float(_AXES_HEIGHT)
        if self.equal:
            shape = abs((self.y.high - self.y.low) / (self.x.high - self.x.low))
            height = min(room * shape, 0.8 * room, 380)
            width = height / shape
        return _LEFT + (room - width) / 2, self.top, width, height

    @cached_property
    def legend_columns(self) -> list[float]:
        """The widths of as many as fit. The legend is under the axes, so that a new key moves nothing."""
        widths = [_KEY + text_width(key.name) for key in self.legend]
        layouts = (list(map(max, np.array_split(widths, n))) for n in range(len(widths), 0, -1))
        return next((columns for columns in layouts if sum(columns) <= self.width), [self.width])

    @property
    def height(self) -> int:
        legend_rows = math.ceil(len(self.legend) / len(self.legend_columns))
        return math.ceil(self.top + self.box[3] + UNDER_AXES + legend_rows * TEXT_ROW)

    def pixels(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Very distant points are drawn nearer, in the same direction. Infinite ones become NaN."""
        left, top, width, height = self.box
        with np.errstate(all="ignore"):
            across, down = (self.x.fraction(x) - 0.5) * width, (0.5 - self.y.fraction(y)) * height
            shrink = _FAR / np.maximum(np.maximum(np.abs(across), np.abs(down)), _FAR)
            shrink[shrink == 0] = np.nan
            return left + width / 2 + across * shrink, top + height / 2 + down * shrink

    def values(self, across: Array, down: Array) -> tuple[Array, Array]:
        left, top, width, height = self.box
        return self.x.value((across - left) / width), self.y.value(1 - (down - top) / height)

    def holds(self, across: Array, down: Array) -> np.ndarray:
        left, top, width, height = self.box
        return (abs(across - left - width / 2) <= width / 2 + 1) & (abs(down - top - height / 2) <= height / 2 + 1)

    def held_at(self, shown: "Frame") -> "Frame":
        """This frame during a drag: it keeps the limits on show, and loses no key from the legend."""
        if not (self.x.measures_like(shown.x) and self.y.measures_like(shown.y)):
            return self
        legend = shown.legend if set(self.legend) <= set(shown.legend) else self.legend
        return replace(self, x=shown.x, y=shown.y, legend=legend)


def text_width(text: str) -> float:
    """Roughly, in pixels. Measuring with the font would cost more than a whole move."""
    slim = sum(letter in " iljtfrI.,:;'′()|/₀₁₂₃ₙₜ²³" for letter in text)
    broad = sum(letter in "mwMW=<>+−×∞%" for letter in text)
    markup = sum(letter in "$\\{}_^" for letter in text) if "$" in text else 0
    return FONT_SIZE * (0.63 * len(text) - 0.28 * slim + 0.27 * broad - 0.63 * markup)


def frames_for(scene: Scene, narrow: bool = False) -> list[Frame]:
    width = WIDE if len(scene.panels) == 1 and not narrow else NARROW
    top = _TOP + _TITLE * any(panel.title for panel in scene.panels)
    return [Frame(_fitted(p, "x"), _fitted(p, "y"), p.title, p.equal, _legend(p), width, top) for p in scene.panels]


def _fitted(panel: Panel, which: str) -> Axis:
    axis: Axis = getattr(panel, which)
    low, high = axis.low, axis.high
    if low is None or high is None:
        values = np.concatenate([[], *(getattr(m, which) for m in panel.marks if not isinstance(m, Label))])
        values = np.append(values, [end for end in (low, high) if end is not None])
        values = values[(np.abs(values) < 1e150) & ((values > 1e-150) | (not axis.log))]
        fitted = _round_limits(values if values.size else np.ones(1), axis.log)
        low, high = fitted[0] if low is None else low, fitted[1] if high is None else high
    if not math.isfinite(high - low) or low == high or (axis.log and min(low, high) <= 0):
        raise ValueError(f"The axis {axis.label!r} cannot run from {low} to {high}.")
    return replace(axis, low=float(low), high=float(high))


def _round_limits(values: Array, log: bool) -> tuple[float, float]:
    least, most = float(values.min()), float(values.max())
    if log:
        return 10.0 ** math.floor(math.log10(least) - 0.02), 10.0 ** math.ceil(math.log10(most) + 0.02)
    span = max(most - least, 1e-6 * abs(most)) if most > least else abs(most) or 1
    step = round_step(max(span, 1e-150) / 5)
    return step * math.floor((least - 0.02 * span) / step), step * math.ceil((most + 0.02 * span) / step)


def _legend(panel: Panel) -> tuple[Mark, ...]:
    keys: dict[str, Mark] = {}
    for mark in panel.marks:
        keys.setdefault(mark.name, mark)
    return tuple(key for key in keys.values() if key.name)
