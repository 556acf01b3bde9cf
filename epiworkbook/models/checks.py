"""Checks on the numbers that users pass in. Each failure names the argument and what is allowed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRID_POINTS = 401
MOST_STEPS = 1_000_000


def number(name: str, value: Any, low: float = 0.0, high: float = math.inf) -> float:
    """``value`` as a finite float from ``low`` to ``high``."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, Real) and math.isfinite(value) and low <= float(value) <= high:
        return float(value)
    if high < math.inf:
        allowed = f"a number from {low:g} to {high:g}"
    else:
        allowed = "a finite number" + (f", {low:g} or more" if low > -math.inf else "")
    raise ValueError(f"{name} must be {allowed}, not {_shown(value)}.")


def signed(name: str, value: Any) -> float:
    """``value`` as a finite float of either sign."""
    return number(name, value, low=-math.inf)


def positive(name: str, value: Any) -> float:
    """``value`` as a finite float above 0."""
    if isinstance(value, Real) and 0 < float(value) < math.inf:
        return float(value)
    raise ValueError(f"{name} must be a finite number above 0, not {_shown(value)}.")


def steps(name: str, value: Any, low: int = 0) -> int:
    """``value`` as a count of steps."""
    if isinstance(value, Real) and low <= float(value) <= MOST_STEPS and float(value).is_integer():
        return int(float(value))
    raise ValueError(f"{name} must be a whole number from {low} to {MOST_STEPS:,}, not {_shown(value)}.")


def numbers(name: str, values: Any) -> Array:
    """``values`` as an array of finite floats."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a number or a list of numbers, not {_shown(values)}.") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must hold finite numbers only, with no NaN or infinity.")
    return array


def sizes(given: Mapping[str, Any]) -> Sequence[Array]:
    """Numbers or arrays, none of them negative, brought to one shape."""
    arrays = [numbers(name, values) for name, values in given.items()]
    for name, array in zip(given, arrays, strict=True):
        number(name, array.min(initial=0))
    try:
        return np.broadcast_arrays(*arrays)
    except ValueError:
        raise ValueError(f"Each of {', '.join(given)} must be a number, or a list as long as the others.") from None


def interval(name: str, ends: Any) -> tuple[float, float]:
    """``ends`` as a pair (low, high)."""
    pair = numbers(name, ends)
    if pair.shape != (2,) or pair[0] >= pair[1]:
        raise ValueError(f"{name} must be a pair (low, high) with low < high, not {ends!r}.")
    return float(pair[0]), float(pair[1])


def known(names: Iterable[str], allowed: Sequence[str], what: str) -> None:
    """Refuse a name that is not among ``allowed``."""
    for name in names:
        if name not in allowed:
            raise ValueError(f"This model has no {what} {name!r}. It has: {', '.join(allowed) or 'none'}.")


def start(given: Mapping[str, Any], compartments: Sequence[str]) -> list[float]:
    """The starting size of every compartment, in order; those not named are 0."""
    known(given, compartments, "compartment")
    return [number(name, given.get(name, 0.0)) for name in compartments]


def grid(t_end: Any, times: Any, t_start: float = 0.0) -> Array:
    """The times at which to report a solution: evenly spread up to ``t_end``, or those given."""
    if (t_end is None) == (times is None):
        raise ValueError("Say how far to solve: give either t_end, as in t_end=30, or a list of times.")
    if times is None:
        return np.linspace(t_start, number("t_end", t_end, low=t_start), GRID_POINTS)
    t = numbers("times", times)
    if t.ndim != 1 or not t.size or t[0] < t_start or (np.diff(t) < 0).any():
        raise ValueError(f"times must be a list of numbers, {t_start:g} or more, in increasing order.")
    return t.copy()  # a run keeps it


def _shown(value: Any) -> str:
    return f"{float(value):g}" if isinstance(value, Real) else repr(value)
