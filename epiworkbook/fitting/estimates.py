"""Each fitted value, and ℛ₀, with its interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from ..models.checks import Array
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


def estimate_all(uncertainty: Uncertainty) -> dict[str, Estimate]:
    unknowns, x = uncertainty.problem.unknowns, uncertainty.x
    margins = uncertainty.margin(np.eye(len(x)))
    is_linear = all(margin < _WIDE or unknown.signed for unknown, margin in zip(unknowns.each, margins, strict=True))

    def ends(quantity: Callable[[Array], float]) -> tuple[float, float]:
        centre = quantity(x)
        if is_linear:
            margin = uncertainty.margin(uncertainty.gradient(quantity))[0]
            return centre - margin, centre + margin
        return centre - uncertainty.profile(quantity, -1), centre + uncertainty.profile(quantity, 1)

    estimates = {}
    seeds = {"n0", *(f"{name}(0)" for name in infected(unknowns.model))}
    for index, unknown in enumerate(unknowns.each):
        if unknown.signed:
            low, high = (unknown.value(x[index] + sign * margins[index]) for sign in (-1, 1))
            is_determined = low * high > 0
        else:
            low, high = map(unknown.value, ends(itemgetter(index)))
            is_determined = high < (_UNDETERMINED_SEED if unknown.name in seeds else _UNDETERMINED) * low
        estimates[unknown.name] = Estimate(unknown.value(x[index]), low, high, bool(is_determined))
    if (r0 := unknowns.r0(x)) and math.isfinite(r0):
        low, high = map(math.exp, ends(lambda x: math.log(min(unknowns.r0(x) or 1e-300, 1e300))))
        high = high if high < _BOUNDLESS_R0 else math.inf
        estimates["r0"] = Estimate(r0, low, high, high < _UNDETERMINED * low)
    return estimates


def shown_name(name: str) -> str:
    return "ℛ₀" if name == "r0" else name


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
