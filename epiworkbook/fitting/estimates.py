"""Each fitted value, and ℛ₀, with its interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import itemgetter

import numpy as np

from ..models.checks import Array
from .periods import Place
from .structure import infected
from .uncertainty import Uncertainty

_WIDE = 0.25  # on a logarithmic scale; beyond this, linear intervals are not trusted
_UNDETERMINED = 10  # the ratio of an interval's ends
_UNDETERMINED_SEED = 1000  # for the first cases, a factor of ten is only a few days' growth
_BOUNDLESS_R0 = 1e4  # reached only where a rate of recovery has run to the edge of the search


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float
    is_determined: bool

    def in_words(self) -> tuple[str, str]:
        """The value and the interval, to the digits that the interval's width makes meaningful."""
        low, high = self.low, self.high
        if self.is_determined:
            return _rounded(self.value, high - low), " to ".join(_rounded(end, high - low) for end in (low, high))
        if low and high < math.inf:
            return "?", f"not determined: {two_digits(low)} to {two_digits(high)}"
        if low:
            return "?", f"not determined: {two_digits(low)} or more"
        return "?", "not determined" + (f": {two_digits(high)} or less" if high < math.inf else "")


def estimate_all(uncertainty: Uncertainty) -> dict[Place, Estimate]:
    unknowns, x = uncertainty.problem.unknowns, uncertainty.x
    margins = uncertainty.margin(np.eye(len(x)))
    is_linear = all(margin < _WIDE or unknown.signed for unknown, margin in zip(unknowns.each, margins, strict=True))
    r0s = {date: r0 for date in unknowns.dates if (r0 := unknowns.r0(x, date)) and math.isfinite(r0)}
    estimates: dict[Place, Estimate] = {}
    count = len(x) + len(r0s)

    def log_r0(x: Array, date: float | None) -> float:
        return math.log(min(unknowns.r0(x, date) or 1e-300, 1e300))

    def ends(place: Place, quantity: Callable[[Array], float]) -> tuple[float, float]:
        uncertainty.problem.progress.stage = f"finding interval {len(estimates) + 1} of {count}, for {place.shown}"
        centre = quantity(x)
        if is_linear:
            margin = uncertainty.margin(uncertainty.gradient(quantity))[0]
            return centre - margin, centre + margin
        return centre - uncertainty.profile(quantity, -1), centre + uncertainty.profile(quantity, 1)

    seeds = {"n0", *(f"{name}(0)" for name in infected(unknowns.model))}
    for index, unknown in enumerate(unknowns.each):
        if unknown.signed:
            low, high = (unknown.value(x[index] + sign * margins[index]) for sign in (-1, 1))
            is_determined = low * high > 0
        else:
            low, high = map(unknown.value, ends(unknown.place, itemgetter(index)))
            is_determined = high < (_UNDETERMINED_SEED if unknown.place.name in seeds else _UNDETERMINED) * low
        estimates[unknown.place] = Estimate(unknown.value(x[index]), low, high, bool(is_determined))
    for date, r0 in r0s.items():
        low, high = map(math.exp, ends(Place("r0", date), partial(log_r0, date=date)))
        high = high if high < _BOUNDLESS_R0 else math.inf
        estimates[Place("r0", date)] = Estimate(r0, low, high, high < _UNDETERMINED * low)
    return estimates


def _rounded(number: float, width: float) -> str:
    if not number:
        return "0"
    size = math.floor(math.log10(abs(number)))
    digits = min(max(size - math.floor(math.log10(width)) + 2, 2), 4) if width else 4
    if not -6 <= size <= 9:
        return f"{number:.{digits - 1}e}"
    return f"{round(number, digits - 1 - size):.{max(digits - 1 - size, 0)}f}"


def two_digits(number: float) -> str:
    return _rounded(number, abs(number))
