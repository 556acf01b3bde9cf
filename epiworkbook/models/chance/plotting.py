"""The picture of many runs: their courses with a band, beside their final sizes."""

import math
from typing import Any

import numpy as np

from ...figures.kit import Panel, Scene, draw, number
from ..run import Run, mark_dates, time_axes

_DRAWN = 30  # runs that get a line of their own
_FEWEST_FOR_A_BAND = 20
_MOST_BARS = 40


def plot_runs(name: str, values: Any, smooth: Run, final_sizes: Any, note: str) -> Any:
    colour = name if name in ("S", "E", "R") else "I"
    panels = [_courses(name, values, smooth, colour)]
    alt = f"{name} against time in {len(values):,} runs by chance, beside the solution without chance."
    if final_sizes is not None and len(values) > 1:
        panels.append(_histogram(final_sizes, f"new cases by t = {number(smooth.t[-1])}"))
        alt += f" A histogram of their final sizes, which go from {final_sizes.min():,} to {final_sizes.max():,}."
    return draw(Scene(*panels, note=note), alt)


def _courses(name: str, values: Any, smooth: Run, colour: str) -> Panel:
    t, shown = smooth.t, values[:_DRAWN]
    panel = time_axes(smooth, f"number in {name}", 0)
    if len(values) >= _FEWEST_FOR_A_BAND:
        low, high = np.quantile(values, [0.05, 0.95], axis=0)
        panel.band(t, low, high, "middle 90%", colour)
    label = f"{len(shown)} of {len(values):,} runs" if len(shown) < len(values) else "by chance"
    broken = np.column_stack([shown, np.full(len(shown), np.nan)])  # one curve, with a gap after each run
    width, opacity = (0.8, 0.45) if len(shown) > 3 else (1.6, 1)
    panel.curve(np.append(t, np.nan), broken, label, colour, width=width, opacity=opacity)
    if len(t) == 1:
        panel.dots(t, shown[:, 0], colour=colour)
    if len(values) >= _FEWEST_FOR_A_BAND:
        panel.curve(t, values.mean(axis=0), "mean", "ink")
    panel.curve(t, smooth[name], "without chance", "ink", width=1.6, style="dashed")
    mark_dates(panel, smooth._dates)
    return panel


def _histogram(sizes: Any, label: str) -> Panel:
    """Every bar covers the same number of whole sizes, or some would look too tall."""
    least = int(sizes.min()) if sizes.min() > sizes.max() / 2 else 0
    width = math.ceil((sizes.max() - least + 1) / _MOST_BARS)
    heights = np.bincount((sizes - least) // width)
    centres = least + width * np.arange(len(heights)) + (width - 1) / 2
    ticks = centres.tolist() if len(heights) <= 8 else None
    panel = Panel(label, (centres[0] - width, centres[-1] + width), "runs", (0, None), xticks=ticks)
    panel.bars(centres, heights, colour="green", width=0.9 * width)
    return panel
