"""One solution of a model, whatever the model."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..figures.kit import Panel, Scene, colours_for, draw, number
from . import checks
from .checks import Array
from .display import State, Table, keywords, rounded

# From increasing times to the values of some named quantities at those times.
Curves = Callable[[Array], Mapping[str, Array]]
_MOST_DOTS = 60
_MOST_DATES = 12


@dataclass(frozen=True, repr=False, eq=False)
class Run:
    """A solution: ``run.t`` holds the times, and ``run["I"]`` the values of I at those times."""

    model: Any
    start: State
    t: Array
    _values: Mapping[str, Array]  # the compartments, and anything else that can be looked up
    _evaluate: Curves
    _totals: Curves | None = None
    discrete: bool = False
    note: str = ""  # why the solution stops early or is less accurate, if so
    t_start: float = 0.0  # when the state was ``start``
    _dates: Sequence[float] = ()  # when a parameter jumps

    @property
    def compartments(self) -> tuple[str, ...]:
        return self.model.compartments

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __getitem__(self, name: str) -> Array:
        checks.known([name], list(self), "compartment")
        return self._values[name]

    def at(self, t: Any) -> State:
        """The state at one time, or at each of a list of times, as accurate as the run itself."""
        return self._sample(self._evaluate, t)

    def total(self, flow: str, t: Any = None) -> Any:
        """How many have passed along ``flow`` since the start, at each of ``run.t`` or at ``t``."""
        totals = self._sample(self._totals, self.t if t is None else t) if self._totals else State()
        checks.known([flow], list(totals), "flow")
        return totals[flow]

    def table(self) -> Table:
        """The columns by name, with "t" first. ``pandas.DataFrame`` takes it as it is."""
        return Table({"t": self.t.copy()} | {name: self[name].copy() for name in self})

    def plot(self) -> Any:
        """A matplotlib figure of every compartment against time."""
        alt = f"{', '.join(self.compartments)} against time, from t = {number(self.t[0])} to {number(self.t[-1])}."
        return draw(Scene(time_panel(self), note=self.note), alt)

    def _covered(self, t: Any) -> Array:
        times = checks.numbers("t", t)
        first, last = self.t[0] if "t" in self.start else self.t_start, self.t[-1]
        if not times.size or times.min() < first or times.max() > last + 1e-12 * abs(last):
            raise ValueError(f"t must be from {first:g} to {last:g}, the times that this run covers.")
        if self.discrete and (times % 1).any():
            raise ValueError("t must be a whole number, because this model moves in steps.")
        return times

    def _sample(self, curves: Curves, t: Any) -> State:
        times = self._covered(t)
        increasing, places = np.unique(times.ravel(), return_inverse=True)
        values = curves(increasing)
        if times.ndim == 0:
            return State({name: float(value[0]) for name, value in values.items()})
        return State({name: value[places].reshape(times.shape) for name, value in values.items()})

    def __repr__(self) -> str:
        span = f"t = {rounded(self.t[0])} to {rounded(self.t[-1])}"
        note = f". {self.note.rstrip('.')}" if self.note else ""
        when = "" if "t" in self.start or self.t[0] == self.t_start else f" at t = {rounded(self.t_start)}"
        return f"<Run of {type(self.model).__name__} from {keywords(self.start)}{when}; {span}{note}>"


def time_panel(run: Run) -> Panel:
    names = list(run.compartments)
    colours = colours_for(names) if len(names) > 1 or names[0] in "SEIR" else {names[0]: "blue"}
    signed = any((run[name] < 0).any() for name in names)
    people = len(names) > 1 and ("S" in names or hasattr(run.model, "flows"))
    panel = time_axes(run, "people" if people else ", ".join(names), None if signed else 0)
    for name in names:
        key = name if len(names) > 1 else ""
        panel.curve(run.t, run[name], key, colours[name], time=run.t)
        if len(run.t) == 1 or (run.discrete and len(run.t) <= _MOST_DOTS):
            panel.dots(run.t, run[name], colour=colours[name], radius=3.5)
    mark_dates(panel, run._dates)
    return panel


def time_axes(run: Run, label: str, lowest: float | None) -> Panel:
    span = (run.t[0], run.t[-1]) if run.t[0] < run.t[-1] else (None, None)
    return Panel("step t" if run.discrete else "time t", span, label, (lowest, None))


def mark_dates(panel: Panel, dates: Sequence[float]) -> None:
    """A dotted line wherever a parameter jumps, unless they would crowd the picture."""
    for k, date in enumerate(dates if len(dates) <= _MOST_DATES else ()):
        panel.vline(date, "" if k else "a parameter changes", style="dotted")
