"""Parameters that change with time, and the periods between their jumps."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partialmethod
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from . import checks
from .checks import Array
from .display import rounded

TOLERANCE = 1e-10  # of the solver; a fit asks for less while it searches
SAMPLES = 5000  # how many times a function is looked at over a run, in search of jumps
_MOST_COMPARED = 10_000


class Schedule(Mapping[float, float]):
    """A parameter that takes each value from its time until the next. Calling it gives the value at a time."""

    def __init__(self, name: str, values: Mapping[Any, Any], most: float) -> None:
        if not values or not all(isinstance(date, Real) and math.isfinite(date) for date in values):
            raise ValueError(
                f"A schedule gives each value after the time at which it begins, as in {name}={{0: 0.3, 20: 0.1}}. "
                "Each time is a plain number, such as the days since the start."
            )
        self._name = name
        self._values = {
            float(date): checks.number(f"{name} from t = {float(date):g}", values[date], high=most)
            for date in sorted(values)
        }
        self._table = np.array(list(self._values.items())).T

    def __call__(self, t: Any) -> Any:
        dates, values = self._table
        times = checks.numbers("t", t)
        if (times < dates[0]).any():
            raise ValueError(
                f"{self._name} has no value at t = {times.min():g}, because its schedule begins at t = {dates[0]:g}. "
                f"Add one, as in {{{times.min():g}: ..., {dates[0]:g}: {values[0]:g}}}, or start later."
            )
        found = values[np.searchsorted(dates, times, side="right") - 1]
        return found if times.ndim else float(found)

    def __getitem__(self, date: float) -> float:
        return self._values[date]

    def __iter__(self) -> Iterator[float]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{date:.12g}: {rounded(value)}" for date, value in self.items()) + "}"

    def _dates(self, begin: float, end: float) -> list[float]:
        return [date for date in self if begin < date < end]


class TimeFunction:
    """A parameter that is a user's function of one time. Here it takes arrays too, and its values are checked."""

    def __init__(self, name: str, function: Callable[[float], float], most: float) -> None:
        self._name, self._most = name, most
        self._function: Callable[[float], float] = getattr(function, "_function", function)

    def __call__(self, t: Any) -> Any:
        if isinstance(t, float | int):
            return self._value(t)
        times = checks.numbers("t", t)
        return np.array([self._value(time) for time in times.ravel().tolist()]).reshape(times.shape)

    def __repr__(self) -> str:
        return "<function of t>"

    def _value(self, t: float) -> float:
        try:
            value = self._function(t)
        except (TypeError, ArithmeticError, LookupError, ValueError) as error:
            raise ValueError(
                f"{self._name} must be a function that takes the time t alone and gives a number. "
                f"At t = {t:g} it failed: {type(error).__name__}: {error}"
            ) from error
        if isinstance(value, float) and 0 <= value < self._most:  # the usual case, and much the quickest
            return value
        return checks.number(f"{self._name} at t = {t:g}", value, high=self._most)

    def _dates(self, begin: float, end: float) -> list[float]:
        """Where it jumps. Its own comparisons show even the shortest pulse; samples show any other jump."""
        compared = self._compared_times(begin, end)
        edges = [math.nextafter(date, side) for date in compared for side in (-math.inf, math.inf)]
        t = np.unique(np.clip([*np.linspace(begin, end, SAMPLES), *edges], begin, math.nextafter(end, begin)))
        values = self(t)
        changes = abs(np.diff(values))
        beside = np.minimum(np.append(0, changes[:-1]), np.append(changes[1:], 0))
        jumps = (self._jump(*t[i : i + 2].tolist()) for i in np.flatnonzero(changes > 2 * beside + 1e-12 * values[1:]))
        known = {math.nextafter(date, end) for date in (begin, *compared)}  # where t > date first holds
        return [*compared, *(date for date in jumps if date is not None and date not in known)]

    def _jump(self, low: float, high: float) -> float | None:
        """The first time after a jump, found by halving; None if the change proves to be smooth."""
        before, after = self._value(low), self._value(high)
        least = abs(after - before) / 100
        while low < (middle := (low + high) / 2) < high:
            value = self._value(middle)
            if abs(value - before) > abs(after - value):
                high, after = middle, value
            else:
                low, before = middle, value
            if abs(after - before) < least:
                return None
        return high

    def _compared_times(self, begin: float, end: float) -> set[float]:
        """The numbers that the function compares t with, as in ``150 <= t < 150.01``."""
        found: set[float] = set()
        waiting = [begin]
        while waiting and len(found) < _MOST_COMPARED:
            date = waiting.pop()
            for t in date, math.nextafter(date, end):
                watched = _WatchedTime(t)
                self._value(watched)
                new = {other for other in watched.compared if begin < other < end} - found
                found |= new
                waiting += new
        return found


class _WatchedTime(float):
    """A time that notes each number that it is compared with."""

    def __init__(self, _: float) -> None:
        self.compared: set[float] = set()

    def _compare(self, relation: Callable[[float, Any], bool], other: Any) -> bool:
        if isinstance(other, Real):
            self.compared.add(float(other))
        return relation(float(self), other)

    __lt__ = partialmethod(_compare, operator.lt)
    __le__ = partialmethod(_compare, operator.le)
    __gt__ = partialmethod(_compare, operator.gt)
    __ge__ = partialmethod(_compare, operator.ge)


Value = float | Schedule | TimeFunction
Given = float | Mapping[float, float] | Callable[[float], float]


def parameter(name: str, value: Any, most: float = math.inf) -> Value:
    """``value`` as a number, a schedule or a function of t, from 0 to ``most``."""
    if isinstance(value, Mapping):
        return Schedule(name, value, most)
    if callable(value):
        return TimeFunction(name, value, most)
    if isinstance(value, list | tuple | set) or (isinstance(value, np.ndarray) and value.ndim):
        raise ValueError(
            f"{name} must be one number. To let it change, give the time at which each value begins, "
            f"as in {name}={{0: 0.3, 20: 0.1}}."
        )
    return checks.number(name, value, high=most)


def value_at(value: Value, t: Any) -> Any:
    return value(t) if callable(value) else value


def constants(parameters: Mapping[str, Any]) -> tuple[float, ...]:
    """The values, for a question that has no answer if they change."""
    for name, value in parameters.items():
        if callable(value):
            raise ValueError(
                f"{name} changes with time, and this needs parameters that stay the same. "
                "Choose a moment, as in model.at(0), and ask that model."
            )
    return tuple(parameters.values())


@dataclass(frozen=True)
class Period:
    """A stretch of time in which no parameter jumps."""

    begin: float
    end: float
    values: tuple[float | TimeFunction, ...]
    span: float  # of the whole run
    tolerance: float = TOLERANCE

    @property
    def is_constant(self) -> bool:
        return not any(map(callable, self.values))

    def arguments(self, t: float) -> tuple[float, ...]:
        """The parameters and the time. A solver looks past the ends, where a function may have jumped."""
        t = min(max(t, math.nextafter(self.begin, self.end)), math.nextafter(self.end, self.begin))
        return (*[value(t) if callable(value) else value for value in self.values], t)

    def arrays(self, t: Array) -> tuple[Any, ...]:
        """The same at many times, all within the period."""
        return (*[value_at(value, t) for value in self.values], t)


class Timeline:
    """The periods of one run."""

    def __init__(self, parameters: Mapping[str, Value], begin: float, end: float, tolerance: float = TOLERANCE) -> None:
        self.end = end
        self.dates = sorted({date for v in parameters.values() if callable(v) for date in v._dates(begin, end)})
        self._periods = [
            Period(
                a, b, tuple(v(a) if isinstance(v, Schedule) else v for v in parameters.values()), end - begin, tolerance
            )
            for a, b in pairwise([begin, *self.dates, end])
        ]
        self._functions = {name: v for name, v in parameters.items() if isinstance(v, TimeFunction)}
        self._probes = np.append(np.linspace(begin, end, 23, endpoint=False), self.dates[:100])
        self._seen = {name: function(self._probes) for name, function in self._functions.items()}

    def periods(self) -> list[Period]:
        """A run asks again for each ``at`` and ``total``, by when a function's variables may have changed."""
        for name, function in self._functions.items():
            if (function(self._probes) != self._seen[name]).any():
                raise ValueError(
                    f"The function for {name} no longer gives the values that it gave when this run began. It must "
                    "not use chance; if it uses a variable that has changed since, solve the model again."
                )
        return self._periods
