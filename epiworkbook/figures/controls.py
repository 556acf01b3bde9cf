"""The things that a reader can change in an explorer, and the values that each allows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import Any

from .. import formulas
from .numerals import number, round_step

Pair = tuple[float, float]
MOST_CLICKS = 12


class Control(ABC):
    label: str
    value: Any

    @abstractmethod
    def checked(self, value: Any) -> Any:
        """The value as it is kept. Raises ValueError, saying what is allowed."""

    def argument(self, value: Any) -> Any:
        """What the explorer's function receives."""
        return value

    def text(self, value: Any) -> str:
        return str(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)


def _pair(value: Any) -> Pair:
    if not hasattr(value, "__len__") or len(value) != 2 or not all(map(_is_number, value)):
        raise ValueError("a point is two numbers, such as (1, 2)")
    x, y = value
    return float(x), float(y)


@dataclass
class Slider(Control):
    """A number. Axes stay put while it moves, unless moving them is its purpose (`zoom`)."""

    label: str
    low: float
    high: float
    value: float
    _: KW_ONLY
    step: float | None = None
    log: bool = False
    integer: bool = False
    zoom: bool = False

    def positions(self) -> list[float]:
        """Where the slider can stop: round numbers, on a log slider too, and its own three values."""
        if not self.log:
            step = self.step or (1 if self.integer else round_step((self.high - self.low) / 100))
            first = self.low if self.step else step * math.ceil(self.low / step)
            stops = [first + n * step for n in range(math.ceil((self.high - first) / step))]
            stops = [0 if abs(stop) < 1e-9 * step else stop for stop in stops]
        elif self.step:
            count = math.ceil(math.log10(self.high / self.low) / self.step)
            stops = [self.low * 10 ** (n * self.step) for n in range(count)]
        else:
            growth, stops = (self.high / self.low) ** (1 / 70) - 1, [self.low]
            while stops[-1] < self.high:
                step = max(round_step(min(growth, 1) * stops[-1]), self.integer)
                stops.append(step * (math.floor(stops[-1] / step + 1e-9) + 1))
        stops = [round(stop) if self.integer else stop for stop in stops]
        tidy = {f"{stop:.10g}": float(f"{stop:.10g}") for stop in stops if self.low < stop < self.high}
        tidy |= {f"{own:.10g}": own for own in (self.low, self.high, self.value)}
        return sorted(map(self.checked, tidy.values()))

    def checked(self, value: Any) -> float:
        if not _is_number(value) or not self.low <= value <= self.high or (self.integer and value % 1):
            kind = "whole number" if self.integer else "number"
            raise ValueError(f"it must be a {kind} from {self.low:g} to {self.high:g}")
        return int(value) if self.integer else float(value)

    def text(self, value: float) -> str:
        return number(value, 4)


@dataclass
class Options(Control):
    """One of a few texts. With a mapping, the function receives what the chosen text maps to."""

    label: str
    options: Sequence[str] | Mapping[str, Any]
    value: str = ""

    def __post_init__(self) -> None:
        self.value = self.value or next(iter(self.options))

    def checked(self, value: Any) -> str:
        if value not in list(self.options):
            raise ValueError(f"it must be one of {', '.join(map(repr, self.options))}")
        return value

    def argument(self, value: str) -> Any:
        return self.options[value] if isinstance(self.options, Mapping) else value


@dataclass
class Toggle(Control):
    label: str
    value: bool = False

    def checked(self, value: Any) -> bool:
        if not isinstance(value, bool):
            raise ValueError("it must be True or False")
        return value

    def text(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass
class Typed(Control):
    """A formula in `symbols`. The function receives its text, once that is known to be readable."""

    label: str
    value: str
    symbols: tuple[str, ...]

    def checked(self, value: Any) -> str:
        if not isinstance(value, str):
            raise ValueError(f'it must be a formula in quotes, such as "{self.value}"')
        formulas.read(value, symbols=self.symbols)
        return value

    def argument(self, value: str) -> Any:
        return self.checked(value)


@dataclass
class Point(Control):
    """A point to drag within the ranges `x` and `y`. `Panel.handle` shows it."""

    label: str
    value: Pair
    x: Pair
    y: Pair

    def checked(self, value: Any) -> Pair:
        if self.nearest(_pair(value)) != _pair(value):
            raise ValueError(f"it must lie between {(self.x[0], self.y[0])} and {(self.x[1], self.y[1])}")
        return _pair(value)

    def nearest(self, point: Pair) -> Pair:
        return min(max(point[0], self.x[0]), self.x[1]), min(max(point[1], self.y[0]), self.y[1])

    def text(self, value: Pair) -> str:
        return f"({number(value[0])}, {number(value[1])})"


@dataclass
class Clicks(Control):
    """The latest points clicked on the panel that names this control. `label` says what a click adds."""

    label: str
    value: Sequence[Pair] = ()

    def checked(self, value: Any) -> tuple[Pair, ...]:
        if not isinstance(value, list | tuple) or len(value) > MOST_CLICKS or any(map(_is_number, value)):
            raise ValueError(f"it must be a list of at most {MOST_CLICKS} points, such as [(1, 2), (0, 1)]")
        return tuple(map(_pair, value))
