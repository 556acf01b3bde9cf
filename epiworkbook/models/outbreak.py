"""One SIR epidemic from start to finish, worked out from the conserved quantity V with no time grid.

Everything is a function of the exposure x = log(S₀/S). It grows at the rate βI, so a time is ∫ dx/(βI).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from scipy.integrate import quad
from scipy.optimize import brentq

from . import checks
from .display import keywords


def final_exposure(ratio: float, S0: float, I0: float) -> float:
    """log(S₀/S∞): the root of x = ratio·(everyone ever infected), where ratio is β/α."""
    low, high = ratio * I0, ratio * (I0 + S0)
    if math.isinf(ratio) or low == 0:
        return math.inf if I0 and ratio else 0.0
    # Divided by x and solved for log x, the equation is as well behaved for one case as for a billion.
    return _root_between(lambda x: ratio * (I0 - S0 * math.expm1(-x)) / x - 1, low, high)


def _root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of a decreasing function, or the end that rounding has put it on."""
    ends = math.log(low), math.log(high)
    if function(math.exp(ends[0])) <= 0:
        return low
    if function(math.exp(ends[1])) >= 0:
        return high
    return math.exp(brentq(lambda w: function(math.exp(w)), *ends, xtol=1e-15, maxiter=500))


def _integral(function: Callable[[float], float], low: float, high: float) -> float:
    # full_output silences the warning that the last of these many digits is uncertain.
    return float(quad(function, low, high, epsabs=0, epsrel=1e-10, limit=200, full_output=True)[0])


@dataclass(frozen=True, repr=False)
class Outbreak:
    """The answers to: does it start, how high, when, how many escape, and for how long?"""

    _beta: float
    _alpha: float
    _S0: float
    _I0: float
    _N: float

    @property
    def r0(self) -> float:
        """βN/α."""
        return self._ratio * self._N if self._N else 0.0

    @property
    def peak_size(self) -> float:
        """The largest I. If I never grows, that is I₀."""
        if not self._grows:
            return self._I0
        return self._I0 + self._S0 if self._alpha == 0 else self._infected(self._peak_exposure)

    @cached_property
    def peak_time(self) -> float:
        """When I is largest: 0 if it never grows, and infinite if nobody recovers."""
        if not self._grows:
            return 0.0
        if self._alpha == 0:
            return math.inf
        seed = self._I0 / self._S0  # with x = seed·(eʷ − 1), the slow start is as smooth as the rest
        return _integral(
            lambda w: seed * math.exp(w) / (self._beta * self._infected(seed * math.expm1(w))),
            0,
            math.log1p(self._peak_exposure / seed),
        )

    @property
    def escaped(self) -> float:
        """S∞: how many are never infected."""
        return self._S0 * math.exp(-self._final_exposure)

    def duration(self, below: float = 1.0) -> float:
        """The time from which I stays under ``below``; 0 if it never gets above that."""
        below = checks.positive("below", below)
        if self.peak_size <= below:
            return 0.0
        if self._alpha == 0:
            return math.inf
        if self._final_exposure == 0:
            return math.log(self._I0 / below) / self._alpha

        def infected(left: float) -> float:
            """I when this much exposure is still to come. Counting back from the end keeps a tiny I exact."""
            return left / self._ratio + self._S0 * math.exp(left - self._final_exposure) * math.expm1(-left)

        at_peak = self._final_exposure - self._peak_exposure
        at_end = _root_between(lambda left: below - infected(left), self._ratio * below, at_peak)
        return self.peak_time + _integral(
            lambda w: math.exp(w) / (self._beta * infected(math.exp(w))), math.log(at_end), math.log(at_peak)
        )

    def __repr__(self) -> str:
        shown = {name: getattr(self, name) for name in ("r0", "peak_size", "peak_time", "escaped")}
        return f"Outbreak({keywords(shown)})"

    @property
    def _ratio(self) -> float:
        return self._beta / self._alpha if self._alpha else math.inf if self._beta else 0.0

    @property
    def _grows(self) -> bool:
        return self._I0 > 0 and self._S0 > 0 and self._ratio * self._S0 > 1

    @property
    def _peak_exposure(self) -> float:
        return math.log(self._ratio * self._S0) if self._grows else 0.0

    @cached_property
    def _final_exposure(self) -> float:
        return final_exposure(self._ratio, self._S0, self._I0)

    def _infected(self, exposure: float) -> float:
        return self._I0 - self._S0 * math.expm1(-exposure) - exposure / self._ratio
