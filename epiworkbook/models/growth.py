"""Curves for the total number of cases, and the classical ways to estimate them from a few counts."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from . import checks
from .checks import Array
from .display import State
from .equilibria import Equilibrium, linearise
from .parameters import FieldsAsParameters
from .run import Run


class _Curve(FieldsAsParameters):
    """A formula for n(t). Call it with a time, or solve it like any other model."""

    compartments: ClassVar = ("n",)

    def __call__(self, t: Any) -> Any:
        n = self._formula(checks.numbers("t", t))
        return n if np.ndim(n) else float(n)

    def solve(self, t_end: float | None = None, *, times: Any = None) -> Run:
        """The curve from time 0 to ``t_end``, or at the given ``times``."""
        t = checks.grid(t_end, times)
        return Run(self, State(n=self(0)), t, {"n": self(t)}, lambda t: {"n": self(t)})

    @abstractmethod
    def _formula(self, t: Array) -> Array: ...


@dataclass(frozen=True, repr=False)
class PolynomialGrowth(_Curve):
    """n′ = at − bt², so n = n0 + at²/2 − bt³/3. If a and b are positive, growth stops at t = a/b."""

    a: float
    b: float
    n0: float = 1.0

    def __post_init__(self) -> None:
        checks.signed("a", self.a)
        checks.signed("b", self.b)
        checks.number("n0", self.n0)

    @classmethod
    def through(cls, n0: float, n1: float, n2: float, step: float = 1.0) -> Self:
        """The curve through the counts at times 0, ``step`` and twice ``step``."""
        n0, step = checks.number("n0", n0), checks.positive("step", step)
        first, second = checks.number("n1", n1) - n0, checks.number("n2", n2) - n0
        return cls((8 * first - second) / (2 * step**2), 3 * (4 * first - second) / (4 * step**3), n0)

    def _formula(self, t: Array) -> Array:
        return self.n0 + self.a * t**2 / 2 - self.b * t**3 / 3


@dataclass(frozen=True, repr=False)
class Logistic(_Curve):
    """n′ = rate·n(1 − n/K), starting from ``n0``: exponential at first, then levelling off at K."""

    K: float
    rate: float
    n0: float = 1.0

    def __post_init__(self) -> None:
        checks.positive("K", self.K)
        checks.number("rate", self.rate)
        checks.positive("n0", self.n0)

    @property
    def growth_factor(self) -> float:
        """exp(rate): what n is multiplied by in one unit of time, while it is far below K."""
        return math.exp(self.rate)

    @classmethod
    def through(cls, n0: float, n1: float, n2: float, step: float = 1.0) -> Self:
        """The curve through the counts at times 0, ``step`` and twice ``step``."""
        counts = [checks.positive(name, n) for name, n in (("n0", n0), ("n1", n1), ("n2", n2))]
        return cls.from_block_sums(counts, step)

    @classmethod
    def from_block_sums(cls, counts: Any, step: float = 1.0) -> Self:
        """The curve whose sums of 1/n over three equal blocks of time are those of ``counts``.

        It works because 1/n − 1/K shrinks by the same factor in every step.
        """
        n, step = checks.numbers("counts", counts), checks.positive("step", step)
        if n.ndim != 1 or not len(n) or len(n) % 3 or (n <= 0).any():
            raise ValueError("counts must be 3, 6, 9, ... numbers above 0, to make three equal blocks.")
        length = len(n) // 3
        first, second, third = (1 / n).reshape(3, length).sum(axis=1).tolist()
        shrink = (second - third) / (first - second) if first != second else 0.0
        if not 0 < shrink < 1:
            raise ValueError("No logistic curve fits these counts: 1/n must move one way, by ever smaller amounts.")
        excess = (first - second) / (1 - shrink)  # the first block's sum of 1/n − 1/K
        if first - excess <= 1e-12 * first:
            raise ValueError("No logistic curve fits these counts: they grow exponentially or faster.")
        K = length / (first - excess)
        start = 1 / K + excess * (1 - shrink ** (1 / length)) / (1 - shrink)
        if start <= 0:
            raise ValueError("No logistic curve fits these counts: they fall too steeply at first.")
        return cls(K, -math.log(shrink) / (length * step), 1 / start)

    def equilibria(self) -> list[Equilibrium]:
        """n = 0 and n = K."""
        slopes = ((0.0, self.rate), (float(self.K), -self.rate))
        return [linearise(State(n=n), np.array([[slope]], float), 0, isolated=self.rate > 0) for n, slope in slopes]

    def _formula(self, t: Array) -> Array:
        return self.K / (1 + (self.K / self.n0 - 1) * np.exp(np.minimum(-self.rate * t, 600)))
