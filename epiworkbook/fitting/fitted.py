"""A finished fit: its numbers, its curve, and what should make one doubt them."""

import re
import textwrap
from typing import Any

import numpy as np

from ..data.cases import dot_radius
from ..figures.kit import Panel, Scene, draw, literal
from ..figures.palette import SERIES_COLOURS
from ..models import checks
from ..models.checks import Array
from ..models.run import mark_dates
from .doubts import doubts
from .estimates import Estimate
from .observations import Series
from .periods import Place, values_of
from .uncertainty import Uncertainty


class Fit:
    """``fit["beta"]`` is a fitted value, and ``fit.interval("beta")`` its 95% interval."""

    def __init__(
        self, uncertainty: Uncertainty, estimates: dict[Place, Estimate], converged: bool, labels: tuple[str, str]
    ) -> None:
        self._uncertainty, self._problem, self._estimates = uncertainty, uncertainty.problem, estimates
        self._labels, self._given = labels, values_of(self._problem.unknowns.given)
        self.converged = converged
        self.model, self.start = self._problem.unknowns.at(uncertainty.x)

    def __getitem__(self, name: str) -> Any:
        """A number; or for a schedule, one for each date."""
        return self._look_up(name, self._given | {place: one.value for place, one in self._estimates.items()})

    def interval(self, name: str) -> Any:
        """For a parameter, a fitted start such as "I(0)", or "r0". An end that the counts leave open is 0 or inf."""
        return self._look_up(name, {place: (one.low, one.high) for place, one in self._estimates.items()})

    @property
    def r0(self) -> Any:
        """ℛ₀ of the fitted model, if it has one. With a schedule, one for each date."""
        unknowns = self._problem.unknowns
        values = {date: unknowns.r0(self._uncertainty.x, date) for date in unknowns.dates}
        return values.get(None, values) if None not in values.values() else None

    @property
    def rms(self) -> float:
        """The root of the mean squared residual."""
        return float(np.sqrt(np.mean(self._uncertainty.residuals**2)))

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The values that the counts leave wide open."""
        return tuple(str(place) for place, estimate in self._estimates.items() if not estimate.is_determined)

    def predict(self, t: Any, of: str | None = None) -> Any:
        """The count that the fitted model expects at a time, or at each of a list of times."""
        series = self._series(of)
        values = series.expected(self.model, self.start, self._times(series, t))
        return values if np.ndim(t) else float(values[0])

    def band(self, t: Any, of: str | None = None) -> tuple[Any, Any]:
        """The ends of a 95% interval for the curve at each time. Single counts scatter more widely."""
        series, uncertainty = self._series(of), self._uncertainty
        times = self._times(series, t)

        def curve(x: Array) -> Array:
            return series.expected(*self._problem.unknowns.at(x), times)

        best = curve(uncertainty.x)
        margin = uncertainty.margin(self._problem.slopes(curve, uncertainty.x))
        edges = [np.where(best < 0, best - margin, np.maximum(best - margin, 0)), best + margin]
        edges += map(curve, uncertainty.extremes)
        low, high = np.min(edges, axis=0), np.max(edges, axis=0)
        return (low, high) if np.ndim(t) else (float(low[0]), float(high[0]))

    def residuals(self, of: str | None = None) -> Array:
        """Each count less the fitted curve."""
        series = self._series(of)
        return series.counts - self.predict(series.t, of)

    def plot(self, until: float | None = None) -> Any:
        """The counts, the curve and its band, beside the residuals. ``until`` continues the curve."""
        series, (time_label, counted) = self._problem.series, map(literal, self._labels)
        first = min(one.t[0] for one in series)
        last = max(*(one.t[-1] for one in series), first if until is None else checks.signed("until", until))
        limits = (first - 0.03 * (last - first), last + 0.03 * (last - first))
        t = np.linspace(first, last, 200)
        curves = {one.name: self.predict(t, one.name) for one in series}
        bands = {one.name: self.band(t, one.name) for one in series}
        residuals = {one.name: self.residuals(one.name) for one in series}
        values = np.concatenate([*curves.values(), *(one.counts for one in series)])
        # A band that is open at the top must not flatten the counts.
        top = 1.05 * np.clip(max(high.max() for _, high in bands.values()), values.max(), 2 * values.max())
        widest = 1.15 * max(abs(errors).max() for errors in residuals.values()) or 1
        course = Panel(time_label, limits, counted, (min(0, 1.05 * values.min()), top))
        misses = Panel(time_label, limits, "residual (count − curve)", (-widest, widest))
        misses.hline(0, style="solid")
        mark_dates(course, self._problem.unknowns.dates[1:])
        alone = len(series) == 1
        spare = iter(["I", "purple", "sky", "grey"] * len(series))
        for one in series:
            colour, radius = SERIES_COLOURS.get(one.name) or next(spare), dot_radius(one.t)
            course.band(t, *bands[one.name], "95% band" if alone else "", colour)
            course.curve(t, curves[one.name], "fitted curve" if alone else one.name, colour)
            ink = "ink" if alone else colour
            course.dots(one.t, one.counts, "counts" if alone else "", ink, radius=radius)
            misses.dots(one.t, residuals[one.name], "residuals" if alone else one.name, ink, radius=radius)
        alt = "The counts with the fitted curve and its 95% band, and beside them the residuals against time."
        return draw(Scene(course, misses), alt)

    @property
    def notes(self) -> tuple[str, ...]:
        """What should make you doubt the numbers, and what was assumed."""
        return tuple(doubts(self._uncertainty, self._estimates, self.converged))

    def __repr__(self) -> str:
        problem = self._problem
        method = "Poisson likelihood" if problem.poisson else "least squares"
        lines = [f"{type(self.model).__name__} fitted to {len(problem.counts)} counts by {method}"]
        rows = [["", "best", "95% interval"]]
        rows += [[place.shown, *estimate.in_words()] for place, estimate in self._estimates.items()]
        held = {str(place): value for place, value in self._given.items() if place not in self._estimates}
        rows += [[name, "function of t", "fixed"] for name, value in held.items() if callable(value)]
        rows += [[name, f"{value:.6g}", "fixed"] for name, value in held.items() if not callable(value)]
        first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
        lines += [f"  {name:{first}}   {value:{second}}   {ends}" for name, value, ends in rows]
        exact = self.rms < 1e-6 * abs(problem.counts).max()
        began = f" The model starts at t = {problem.series[0].start_time:g}." * bool(problem.series[0].start_time)
        lines.append(f"Typical error (rms): {0 if exact else float(f'{self.rms:.3g}'):.12g}.{began}")
        if (date := problem.unknowns.dates[-1]) is not None:
            lines.append(f"A name with ({date:.12g}) stands for the value from t = {date:.12g} on.")
        lines += [textwrap.fill(f"- {note}", 100, subsequent_indent="  ") for note in self.notes]
        return "\n".join(lines)

    def _look_up(self, name: str, values: dict[Place, Any]) -> Any:
        """The value of that name; or those of its periods, by date."""
        for key in (name, re.sub("^(R0|ℛ₀)", "r0", str(name))):
            if found := [value for place, value in values.items() if str(place) == key]:
                return found[0]
            if by_date := {place.date: value for place, value in values.items() if place.name == key}:
                return by_date
        raise ValueError(f"{name!r} was not fitted. This fit has: {', '.join(map(str, self._estimates))}.")

    def _series(self, of: str | None) -> Series:
        names = [one.name for one in self._problem.series]
        if of not in names and (of is not None or len(names) > 1):
            raise ValueError(f'Name one of the fitted series, as in of="{names[0]}". They are: {", ".join(names)}.')
        return self._problem.series[names.index(of) if of else 0]

    def _times(self, series: Series, t: Any) -> Array:
        times = checks.numbers("t", t).ravel()
        if not times.size or (self.start and times.min() < series.earliest - 1e-9):
            raise ValueError(f"t must be {series.earliest:g} or later, because the model starts then.")
        return times
