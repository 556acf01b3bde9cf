"""The counts to be fitted, and what a model says that they should be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from ..data import Cases, Outbreak
from ..data.cases import usual_step
from ..models import DiscreteSIR, Model, checks
from ..models.checks import Array
from ..models.schedules import TOLERANCE
from .structure import already_counted, counted, flows_of, infections

KINDS = {
    "prevalence": "how many are ill at each time",
    "new": "new cases in each day or week",
    "total": "all cases so far",
}
_CHOICES = " or ".join(f'"{kind}" ({meaning})' for kind, meaning in KINDS.items())


@dataclass(frozen=True, eq=False)
class Series:
    """Counts of one compartment (prevalence) or of one flow (new, or total)."""

    name: str
    kind: str
    t: Array
    counts: Array
    step: float  # a count of new cases covers this much time, up to its own t
    start_time: float  # the t at which the model starts
    head_start: tuple[str, ...]  # the compartments whose first occupants are in a total

    @property
    def earliest(self) -> float:
        """The first time for which a model can give such a count."""
        return self.start_time + (self.step if self.kind == "new" else 0)

    def expected(self, model: Any, start: Mapping[str, float], t: Array, tolerance: float = TOLERANCE) -> Array:
        # The dates of a schedule are times of the counts. Any other model's clock reads 0 at its start.
        begin = self.start_time if any(map(callable, model.parameters.values())) else 0.0
        clock = t - (self.start_time - begin)
        if self.kind == "new":
            clock = np.concatenate([clock - self.step, clock])
        if isinstance(model, Model):
            times, places = np.unique(np.maximum(clock, begin), return_inverse=True)
            values = counted(model, start, begin, times, self.name, self.kind != "prevalence", tolerance)[places]
        elif isinstance(model, DiscreteSIR):  # its steps are joined by straight lines, for the plot
            run = model.solve(max(math.ceil(clock.max()), 1), t_start=0, **start)
            values = np.interp(clock, run.t, run[self.name] if self.kind == "prevalence" else run.total(self.name))
        else:
            values = model(clock)
        values = values + sum(start.get(name, 0) for name in self.head_start)
        return values[len(t) :] - values[: len(t)] if self.kind == "new" else values

    def increments(self, values: Array) -> Array:
        """Rows whose errors are independent: a total carries all its earlier errors, but its rises do not."""
        return np.diff(values, axis=0, prepend=0) if self.kind == "total" else values


def read_series(
    model: Any, t: Any, counts: Any, kind: str | None, of: str | None, start_time: float | None
) -> list[Series]:
    times, counts = _times_and_counts(t, counts)
    if kind is not None and kind not in list(KINDS):
        raise ValueError(f"counts_are must be {_CHOICES}, not {kind!r}.")
    if isinstance(counts, Mapping) and of is not None:
        raise ValueError("The keys of counts already say what was counted, so leave out of=.")
    in_steps, model = isinstance(model, DiscreteSIR), flows_of(model)
    named = counts if isinstance(counts, Mapping) else {of: counts}
    # Beside a flow, a compartment is counted in the only way that it can be.
    sizes = set(model.compartments) if isinstance(model, Model) and set(named) - set(model.compartments) else ()
    meanings = {name: _meaning(model, name, "prevalence" if name in sizes else kind) for name in named}
    step = usual_step(times)
    latest = times[0] - (step if any(kind == "new" for _, kind in meanings.values()) else 0)
    origin = _start_time(model, times, latest, start_time)
    if in_steps and ((times - origin) % 1).any():
        raise ValueError("DiscreteSIR moves in whole steps, so t and start_time must be whole numbers.")
    series = []
    for name, values in named.items():
        values = _counts(values, len(times))
        known = ~np.isnan(values)
        what, how = meanings[name]
        head_start = already_counted(model, what) if how == "total" and isinstance(model, Model) else ()
        series.append(Series(what, how, times[known], values[known], step, origin, head_start))
    return series


def _times_and_counts(t: Any, counts: Any) -> tuple[Array, Any]:
    if isinstance(t, Outbreak):
        raise ValueError(f'Give the times and one series, as in outbreak.t, outbreak["{next(iter(t.series))}"].')
    if isinstance(t, Cases):
        if counts is not None:
            raise ValueError("The result of read_cases holds its own counts, so give no others.")
        t, counts = t.t, t.counts
    if counts is None or (isinstance(counts, Mapping) and not counts):
        raise ValueError("Give the times and then the counts, or the result of read_cases.")
    if isinstance(t, list) and any(isinstance(time, date) for time in t):
        raise ValueError("t must be numbers, not dates. Give the result of read_cases itself, or its .t and .counts.")
    times = checks.numbers("t", t)
    if times.ndim != 1 or len(times) < 2 or (np.diff(times) <= 0).any():
        raise ValueError("t must be a list of two or more times, in increasing order and with none repeated.")
    return times, counts


def _counts(values: Any, length: int) -> Array:
    try:
        counts: Array = np.ma.array(values, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        raise ValueError("counts must be a list of numbers.") from None
    if counts.shape != (length,):
        raise ValueError(f"There are {length} times but {counts.size} counts. Give one count for each time.")
    if (abs(counts) > 1e15).any() or not (counts > 0).any():
        raise ValueError("counts must be below 10^15, and some must be above 0. Write None for a missing one.")
    return counts


def _start_time(model: Any, times: Array, latest: float, given: float | None) -> float:
    if given is None:
        if times[0] > 3 * (times[-1] - times[0]):
            raise ValueError(
                f"The model would start at t = 0, long before the first count at t = {times[0]:g}. "
                f"Say when it starts, as in start_time={latest:g}."
            )
        return min(0.0, latest) if isinstance(model, Model) else 0.0
    if checks.signed("start_time", given) > latest + 1e-9 and isinstance(model, Model):
        raise ValueError(f"start_time must be {latest:g} or earlier, so that the model covers the first count.")
    return float(given)


def _meaning(model: Any, name: str | None, kind: str | None) -> tuple[str, str]:
    """The compartment or flow that is counted, and how."""
    is_model = isinstance(model, Model)
    flows = list(dict.fromkeys(flow.name for flow in model.flows)) if is_model else []
    if name is not None:
        checks.known([name], [*model.compartments, *flows], "compartment or flow")
    if is_model and name in model.compartments:
        if kind in ("new", "total") and (entering := [f.name for f in model.flows if f.target == name]):
            raise ValueError(f'{name} is a compartment, but "{kind}" counts belong to a flow, such as "{entering[0]}".')
        return str(name), "prevalence"
    if kind is None:
        raise ValueError(f"Say what the counts are. Add counts_are={_CHOICES}.")
    if not is_model:
        return "n", kind
    if name is not None:
        if kind == "prevalence":
            raise ValueError(f'"{name}" is a flow, so its counts are "new" or "total".')
        return name, kind
    if kind == "prevalence" and "I" in model.compartments:
        return "I", kind
    if kind != "prevalence" and len(infecting := infections(model)) == 1:
        return infecting.pop(), kind
    choices = model.compartments if kind == "prevalence" else flows
    raise ValueError(f'Say what was counted, as in of="{choices[0]}". This model has: {", ".join(choices)}.')
