"""What a fit may change: a point x stands for one model and one starting state."""

import inspect
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..models import DiscreteSIR, Logistic, Model, PolynomialGrowth, checks
from ..models.checks import Array
from .observations import Series
from .periods import Place, begun_at, check_begun, dates_within, schedules_of, values_of, with_values
from .structure import disease, first_cases, flows_of, infected, susceptibles

FIT = "fit"
_RANGE = math.log(1e6)  # how far from its typical size a parameter is looked for


@dataclass(frozen=True)
class Unknown:
    """Its coordinate is log(value/typical), which keeps it positive; or value/typical, if it is ``signed``."""

    place: Place
    typical: float
    low: float = -_RANGE
    high: float = _RANGE
    signed: bool = False
    compartment: str | None = None  # whose starting size this is
    most: float = math.inf  # 1 for a share or a chance

    def value(self, x: float) -> float:
        return min(float(self.typical * (x if self.signed else math.exp(x))), self.most)

    def coordinate(self, value: float) -> float:
        ratio = value / self.typical
        return min(max(ratio if self.signed else math.log(max(ratio, 1e-300)), self.low), self.high)


def as_instance(model: Any, fixed: Mapping[str, Any] | Iterable[str] | str) -> tuple[Any, list[Place]]:
    """A model with the fixed values in it, and the places of the values to fit."""
    family = model if isinstance(model, type) else type(model)
    if not issubclass(family, Model | DiscreteSIR | Logistic | PolynomialGrowth) or model is Model:
        raise ValueError(
            "fit takes a compartment model, such as ew.SIR, ew.DiscreteSIR or your own ew.Model(...), or one of the "
            f"curves ew.Logistic and ew.PolynomialGrowth. It was given {family.__name__}."
        )
    if not isinstance(fixed, Iterable):
        raise ValueError(f'fixed needs a name and a value, as in fixed={{"alpha": 0.5}}, not {fixed!r}.')
    values = dict(fixed) if isinstance(fixed, Mapping) else {}
    names = [fixed] if isinstance(fixed, str) else list(fixed)
    if model is family:
        if names and not values:
            raise ValueError(f'Give each fixed parameter its value, as in fixed={{"{names[0]}": 0.5}}.')
        signature = inspect.signature(family).parameters
        required = [name for name, p in signature.items() if p.default is p.empty or name == "n0"]
        model, free = family(**dict.fromkeys(required, 1.0)), list(map(Place, required))
    else:
        free = [place for place, value in values_of(model).items() if not _is_held(model, place.name, value)]
    periods = {str(place): place for place in values_of(model) if place.date is not None}
    checks.known(names, [*model.parameters, *periods], "parameter")
    model = with_values(model, {periods[name]: values.pop(name) for name in periods if name in values})
    return model.with_parameters(**values), [place for place in free if not {place.name, str(place)} & set(names)]


def _is_held(model: Any, name: str, value: Any) -> bool:
    """A function of t is not fitted. Nor is a rate of 0 or the share 1, which switches part of a flow model off."""
    return callable(value) or (isinstance(model, Model) and (value == 0 or (value == 1 and _is_share(model, name))))


class Unknowns:
    def __init__(
        self, model: Any, free: list[Place], start: Mapping[str, Any] | None, population: float | None,
        series: list[Series],
    ) -> None:  # fmt: skip
        self.given = model
        self._begin, self._end = series[0].start_time, max(one.t[-1] for one in series)
        check_begun(model, min(one.t[0] for one in series))
        reached = {name: dates_within(one, self._begin, self._end) for name, one in schedules_of(model).items()}
        # When each period begins in which no schedule changes; None alone if there is no schedule.
        self.dates: list[Any] = [None]
        if reached:
            opening = max(map(min, reached.values()))
            self.dates = sorted({date for dates in reached.values() for date in dates if date >= opening})
        # For questions of structure and size, in which no value may change.
        self.model = flows_of(model).with_parameters(
            **{name: self._usual(value) for name, value in model.parameters.items() if callable(value)}
        )
        self.span = self._end - self._begin or series[0].step
        self.largest = max(abs(one.counts.sum() if one.kind == "new" else one.counts).max() for one in series)
        self.population = None if population is None else checks.positive("population", population)
        self.known_start: dict[str, float] = {}
        self.rest: str | None = None  # the compartment that holds the rest of the population
        if isinstance(self.model, Model):
            sizes = self._starting_sizes(start, series)
            self.each = [u for u in self._rates(free) if u.place.date in reached.get(u.place.name, [None])] + sizes
        elif start is not None or population is not None:
            raise ValueError('A growth curve takes no start or population. To hold its start, add fixed={"n0": 1}.')
        else:
            cancels = "n0" if isinstance(model, PolynomialGrowth) and series[0].kind == "new" else None
            self.each = [self._curve_parameter(place) for place in free if place.name != cancels]
        if not self.each:
            raise ValueError("Everything is fixed, so there is nothing to fit.")
        # A share, or a part of the population, has no meaning above its bound.
        self.is_capped = np.array([u.most < math.inf or bool(u.compartment) for u in self.each])
        self.bounds = np.array([[u.low for u in self.each], [u.high for u in self.each]])

    def at(self, x: Array) -> tuple[Any, dict[str, float]]:
        """The model and the starting state."""
        parameters: dict[Place, float] = {}
        start = dict(self.known_start)
        for unknown, coordinate in zip(self.each, x, strict=True):
            if unknown.compartment:
                start[unknown.compartment] = unknown.value(coordinate)
            else:
                parameters[unknown.place] = unknown.value(coordinate)
        if self.rest and self.population:
            start[self.rest] = max(self.population - sum(start.values()), 0.0)
        model = with_values(self.given, parameters)
        return (model if self.dates == [None] else begun_at(model, self._begin)), start

    def r0(self, x: Array, date: float | None) -> float | None:
        """ℛ₀ among the people of the start, each in their own group; with births, among those whom they sustain."""
        model, start = self.at(x)
        if not disease(self.model) or any(map(callable, values_of(model).values())):
            return None
        try:
            if isinstance(model, DiscreteSIR):
                return model.r0(N=sum(start.values()))
            return (model if date is None else model.at(date))._r0_from(start)
        except ValueError:  # the model leaves it open, or its lines hold t
            return None

    def _usual(self, value: Any) -> float:
        return max(value.values()) if isinstance(value, Mapping) else value(np.linspace(self._begin, self._end)).max()

    def _curve_parameter(self, place: Place) -> Unknown:
        name, n, span = place.name, self.largest, abs(self.span)
        if name in ("a", "b"):
            return Unknown(place, n / span ** (2 if name == "a" else 3), -math.inf, math.inf, signed=True)
        if name == "n0" and isinstance(self.model, Logistic):
            return Unknown(place, n, low=-200)  # a late outbreak starts from almost nothing
        return Unknown(place, 10 / span if name == "rate" else n)

    def _starting_sizes(self, start: Mapping[str, Any] | None, series: list[Series]) -> list[Unknown]:
        names, groups, seed = self.model.compartments, susceptibles(self.model), first_cases(self.model)
        example = "start={" + "".join(f'"{name}": 999, ' for name in groups) + f'"{seed}": 1}}'
        if not isinstance(start, Mapping) and (start is not None or self.population is None):
            raise ValueError(
                f"Say how the outbreak starts: give {'population=1000, or ' * (len(groups) == 1)}{example}. "
                'Write "fit" in place of a size that you do not know.'
            )
        start = {seed: FIT} if start is None else start
        checks.known(start, names, "compartment")
        fitted = [name for name, size in start.items() if isinstance(size, str) and size == FIT]
        self.known_start = {name: checks.number(name, size) for name, size in start.items() if name not in fitted}
        known = sum(self.known_start.values())
        unnamed = [name for name in groups if name not in start]
        if self.population:
            if not unnamed:
                raise ValueError(f"With population=, {groups[0]} is everyone else. Leave out one of the two.")
            if len(unnamed) > 1:
                raise ValueError(f"population= does not say how large each group is. In its place, give {example}.")
            if known >= self.population:
                raise ValueError(f"start holds {known:g} people, and the population is only {self.population:g}.")
            self.rest = unnamed[0]
        elif unnamed == groups:
            raise ValueError(f"start does not give {groups[0]}. Add it, or give population=.")
        if disease(self.model) and not any(map(start.get, infected(self.model))):
            raise ValueError(f'Nobody is infected at the start. Add "{seed}": 1 or "{seed}": "fit" to start.')
        self._size = self.population or known + 2 * self.largest * any(name in groups for name in fitted)
        first = max(min(abs(one.counts[0]) for one in series), self.largest / 1000)
        ceiling = self.population - known if self.population else 1e4 * max(self._size, self.largest)
        typical = {name: min(2 * self.largest if name in groups else first, ceiling / 2) for name in fitted}
        return [
            Unknown(Place(f"{name}(0)"), size, -2 * _RANGE, math.log(ceiling / size), compartment=name)
            for name, size in typical.items()
        ]

    def _rates(self, free: list[Place]) -> list[Unknown]:
        """A typical size for each: the one at which its flow takes a tenth of the span to empty a compartment."""
        names = dict.fromkeys(place.name for place in free)
        shares = [name for name in names if _is_share(self.model, name)]
        values = self.model.parameters | dict.fromkeys(shares, 0.5)
        for name in names:
            rate, doubled = (
                max(_flow_rates(self.model, values | {name: k * values[name]}, self._size, name)) for k in (1, 2)
            )
            if name not in shares and 0 < rate < math.inf and 0 < doubled < math.inf:
                power = math.log2(doubled / rate)
                if 0.5 < abs(power) < 2.5:  # otherwise it is not a rate, and its given value is the best clue
                    values[name] *= (10 * self._size / self.span / rate) ** (1 / power)
        if isinstance(self.given, DiscreteSIR):  # its rates are chances
            chances = {place: min(values[place.name], 0.3) for place in free}
            return [Unknown(place, size, high=-math.log(size), most=1) for place, size in chances.items()]
        return [Unknown(p, 1.0, high=0, most=1) if p.name in shares else Unknown(p, values[p.name]) for p in free]


def _flow_rates(model: Model, parameters: Mapping[str, float], size: float, using: str) -> list[float]:
    """The rates of the flows that use a parameter, with ``size`` people in every compartment."""
    values = {"t": 1.0} | dict.fromkeys([*model.compartments, "N"], size)
    values |= {model.symbol(name): value for name, value in parameters.items()}
    with np.errstate(all="ignore"):
        return [
            float(flow.rate.function(tuple(values))(*values.values()))
            for flow in model.flows
            if model.symbol(using) in flow.rate.symbols
        ]


def _is_share(model: Model, name: str) -> bool:
    """Whether a flow would run backwards once the parameter passes 1, as with (1 − f)αI."""
    others = dict.fromkeys(model.parameters, 0.3)
    below, above = (min(_flow_rates(model, others | {name: value}, 7.0, name)) for value in (0.99, 1.01))
    return below >= 0 > above
