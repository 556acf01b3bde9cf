"""Pictures of real counts, alone and with a fitted model."""

from datetime import date, timedelta
from typing import TYPE_CHECKING

import numpy as np

from .marks import Array
from .paper import picture_of
from .picture import Picture
from .scene import Panel, Scene

if TYPE_CHECKING:
    from ..data import Cases, Outbreak
    from ..fitting import Fit
    from ..fitting.observations import Series

_COLOURS = {"S": "S", "R": "R", "E": "E", "convalescent": "R", "recovery": "R"}


def plot_outbreak(outbreak: "Outbreak") -> Picture:
    names = list(outbreak.series)
    label = "people" if len(names) > 1 else names[0]
    panel = Panel(outbreak.time_label, (0, None), label, (0, None), title=outbreak.title)
    for name in names:
        colour = _COLOURS.get(name, "I")
        panel.curve(outbreak.t, outbreak[name], colour=colour, width=1, opacity=0.5)
        panel.dots(outbreak.t, outbreak[name], name if len(names) > 1 else "", colour)
    return picture_of(Scene(panel), f"{outbreak.title}: {' and '.join(names)} against time.")


def plot_cases(cases: "Cases") -> Picture:
    first, span = cases.dates[0], cases.t[-1] - cases.t[0]
    ticks: dict[float, str] | None = None
    if isinstance(first, date):
        ticks = {day: str(first + timedelta(day)) for day in range(0, int(span) + 1, max(1, int(span) // 4))}
    pad = max(0.07 * span, 0.5)
    panel = Panel(
        "date" if ticks else _plain(cases.time_label),
        (cases.t[0] - pad, cases.t[-1] + pad),
        _plain(cases.label),
        (0 if cases.counts.min() >= 0 else None, None),
        xticks=ticks,
    )
    panel.dots(cases.t, cases.counts, colour="I", radius=_radius(cases.t))
    return picture_of(Scene(panel), f"{cases.label} from {cases._source}, against time.")


def plot_fit(fit: "Fit", series: "list[Series]", labels: tuple[str, str], until: float | None) -> Picture:
    time_label, counted = map(_plain, labels)
    first = min(one.t[0] for one in series)
    last = max(*(one.t[-1] for one in series), first if until is None else until)
    limits = (first - 0.03 * (last - first), last + 0.03 * (last - first))
    t = np.linspace(first, last, 200)
    curves = {one.name: fit.predict(t, one.name) for one in series}
    bands = {one.name: fit.band(t, one.name) for one in series}
    residuals = {one.name: fit.residuals(one.name) for one in series}
    values = np.concatenate([*curves.values(), *(one.counts for one in series)])
    # A band that is open at the top must not flatten the counts.
    top = 1.05 * np.clip(max(high.max() for _, high in bands.values()), values.max(), 2 * values.max())
    widest = 1.15 * max(abs(errors).max() for errors in residuals.values()) or 1
    course = Panel(time_label, limits, counted, (min(0, 1.05 * values.min()), top))
    misses = Panel(time_label, limits, "residual (count − curve)", (-widest, widest))
    misses.hline(0, style="solid")
    alone = len(series) == 1
    spare = iter(["I", "purple", "sky", "grey"] * len(series))
    for one in series:
        colour, radius = _COLOURS.get(one.name) or next(spare), _radius(one.t)
        course.band(t, *bands[one.name], "95% band" if alone else "", colour)
        course.curve(t, curves[one.name], "fitted curve" if alone else one.name, colour)
        ink = "ink" if alone else colour
        course.dots(one.t, one.counts, "counts" if alone else "", ink, radius=radius)
        misses.dots(one.t, residuals[one.name], "residuals" if alone else one.name, ink, radius=radius)
    alt = "The counts with the fitted curve and its 95% band, and beside them the residuals against time."
    return picture_of(Scene(course, misses), alt)


def _radius(t: Array) -> float:
    return 3.5 if len(t) < 60 else 2


def _plain(text: str) -> str:
    """A user's heading, short enough for an axis, and not taken for mathematics."""
    text = " ".join(text.split())
    return (text if len(text) <= 40 else text[:39] + "…").replace("$", r"\$")
