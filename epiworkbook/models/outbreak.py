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


def quotient(top: float, bottom: float) -> float:
    """Infections over recoveries: infinite if nobody recovers, unless nobody is infected either."""
    return top / bottom if bottom else math.inf if top else 0.0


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

    r0: float
    peak_size: float  # the largest I, which is I₀ if it never grows
    escaped: float  # S∞: how many are never infected
    _beta: float
    _alpha: float
    _S0: float
    _I0: float
    _peak_exposure: float
    _final_exposure: float

    @cached_property
    def peak_time(self) -> float:
        """When I is largest: 0 if it never grows, and infinite if nobody recovers."""
        if self._peak_exposure in (0, math.inf):
            return self._peak_exposure
        seed = self._I0 / self._S0  # with x = seed·(eʷ − 1), the slow start is as smooth as the rest

        def pace(w: float) -> float:
            I = _infected(seed * math.expm1(w), self._beta / self._alpha, self._S0, self._I0)
            return seed * math.exp(w) / (self._beta * I)

        return _integral(pace, 0, math.log1p(self._peak_exposure / seed))

    def duration(self, below: float = 1.0) -> float:
        """The time from which I stays under ``below``; 0 if it never gets above that."""
        below = checks.positive("below", below)
        if self.peak_size <= below:
            return 0.0
        if self._alpha == 0:
            return math.inf
        if self._final_exposure == 0:
            return math.log(self._I0 / below) / self._alpha
        ratio = self._beta / self._alpha

        def infected(left: float) -> float:
            """I when this much exposure is still to come. Counting back from the end keeps a tiny I exact."""
            return left / ratio + self._S0 * math.exp(left - self._final_exposure) * math.expm1(-left)

        at_peak = self._final_exposure - self._peak_exposure
        at_end = _root_between(lambda left: below - infected(left), ratio * below, at_peak)
        return self.peak_time + _integral(
            lambda w: math.exp(w) / (self._beta * infected(math.exp(w))), math.log(at_end), math.log(at_peak)
        )

    def __repr__(self) -> str:
        shown = {name: getattr(self, name) for name in ("r0", "peak_size", "peak_time", "escaped")}
        return f"Outbreak({keywords(shown)})"


def sir_outbreak(beta: float, alpha: float, S0: float, I0: float, N: float) -> Outbreak:
    ratio, peak, peak_size = quotient(beta, alpha), 0.0, I0
    if I0 and S0 and ratio * S0 > 1:
        peak = math.log(ratio * S0)
        peak_size = _infected(peak, ratio, S0, I0) if alpha else S0 + I0
    final = final_exposure(ratio, S0, I0)
    return Outbreak(ratio * N if N else 0.0, peak_size, S0 * math.exp(-final), beta, alpha, S0, I0, peak, final)


def _infected(exposure: float, ratio: float, S0: float, I0: float) -> float:
    return I0 - S0 * math.expm1(-exposure) - exposure / ratio
