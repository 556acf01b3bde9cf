"""The population in which an age-of-infection epidemic runs: its contacts, births and deaths."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from .. import checks

OfSize = Callable[[float], float]


class Population:
    """β(N), Λ(N) and μ; the share f who survive the disease; and whether they are then immune."""

    def __init__(self, beta: Any, births: Any, mu: float, f: float, immunity: bool) -> None:
        self.beta = _of_size("beta", beta, smallest=1.0)  # C(N)/N would be unbounded near N = 0
        self.births = _of_size("births", births, smallest=0.0)
        self.mu = checks.number("mu", mu)
        self.f = checks.number("f", f, high=1)
        if not isinstance(immunity, bool | np.bool_):
            raise ValueError(f"immunity must be True (SI*R) or False (SI*S), not {immunity!r}.")
        self.immunity = bool(immunity)
        self.size_matters = callable(beta) or callable(births)

    def growth(self, N: float) -> float:
        """N′ when there is no disease."""
        return self.births(N) - self.mu * N

    @property
    def capacity(self) -> float | None:
        """K, the size at which a growing population stops, because Λ(K) = μK."""
        sizes = np.geomspace(1e-6, 1e13, 120).tolist()
        growing = False
        for smaller, size in zip([0.0, *sizes], sizes, strict=False):
            was_growing, growing = growing, self.growth(size) > 1e-14 * self.mu * size
            if was_growing and not growing:
                return size if self.growth(size) >= 0 else float(brentq(self.growth, smaller, size, xtol=1e-300))
        return None

    def ceiling(self, N0: float) -> float:
        """A size that the population cannot pass, if it starts at N0."""
        size = max(N0, self.capacity or 0.0)
        return size if self.growth(size) <= 1e-12 * self.mu * size else np.inf


def _of_size(name: str, given: Any, smallest: float) -> OfSize:
    if not callable(given):
        constant = checks.number(name, given)
        return lambda _: constant

    def checked(N: float) -> float:
        value = given(N if smallest < N else smallest)
        if isinstance(value, float) and 0 <= value < np.inf:
            return value
        return checks.number(f"{name}(N) at N = {N:.6g}", value)

    return checked
