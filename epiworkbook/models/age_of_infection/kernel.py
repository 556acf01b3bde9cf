"""The course of one illness, P and π, and its integrals. Both are black boxes that may jump anywhere."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..checks import Array

NEGLIGIBLE = 1e-16
ROUNDING = 1e-9  # how far a user's formula may stray from [0, 1], or rise, before it is refused
AGES = 2.0 ** np.arange(-30, 40.1, 0.125)  # where to look for the end of an illness, in any unit of time
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)

OfAge = Callable[[Array], Array]


def on_arrays(name: str, function: Any) -> OfAge:
    """A user's function, made to take and give arrays even if it was written for one number."""

    def one(x: float) -> float:
        try:
            return float(function(x))
        except ArithmeticError:
            return math.nan

    def many(x: Array) -> Array:
        with np.errstate(all="ignore"):
            try:
                return np.broadcast_to(np.asarray(function(x.copy()), dtype=float), x.shape)
            except (TypeError, ValueError):
                try:
                    return np.array([one(value) for value in x.tolist()])
                except (TypeError, ValueError) as error:
                    raise ValueError(f"{name} must be a function from a number to a number: {error}") from None

    return many


def resolve(function: OfAge, edges: Array) -> Array:
    """``edges``, with more added until the function is smooth between neighbours. They close in on a jump."""
    found, low, high = [edges], edges[:-1], edges[1:]
    for _ in range(18):
        points = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, 5)
        values = function(points.ravel()).reshape(-1, *points.shape)
        roughness = abs(values @ [1, -4, 6, -4, 1]).max(axis=0)
        rough = points[roughness * (high - low) > 1e-9 * high]
        if not 0 < len(rough) < 20_000:
            break
        found.append(rough[:, 1:-1].ravel())
        low, high = rough[:, :-1].ravel(), rough[:, 1:].ravel()
    return np.unique(np.concatenate(found))


def quadrature(edges: Array) -> tuple[Array, Array]:
    """Gauss's nodes and weights for every piece between the edges."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def cell_integrals(function: OfAge, edges: Array, step: float, count: int) -> tuple[Array, Array]:
    """Over each of ``count`` cells: ∫g, and ∫g·x where x runs from 0 to 1 across the cell."""
    ages, weights = quadrature(np.union1d(edges[edges < step * count], step * np.arange(count + 1)))
    cell = np.minimum(ages / step, count - 1).astype(int)
    weighted = np.atleast_2d(function(ages)) * weights
    whole = np.array([np.bincount(cell, row, count) for row in weighted], dtype=float)
    late = np.array([np.bincount(cell, row * (ages / step - cell), count) for row in weighted])
    return whole, np.clip(late, 0, whole)


def spread(whole: Array, late: Array) -> Array:
    """``[k]``: ∫g over one step, for cases that began evenly through the step k steps earlier."""
    return whole - late + np.pad(late[..., :-1], [(0, 0)] * (late.ndim - 1) + [(1, 0)])


class Kernel:
    """P(τ), the share still infected at age τ, and A(τ) = π(τ)P(τ), the infectivity that remains."""

    def __init__(self, still_infected: Any, infectivity: Any) -> None:
        if not callable(still_infected):
            raise ValueError(
                "still_infected must be a function of the age of infection, or a Duration, "
                f"such as Duration.exponential(mean=2), not {still_infected!r}."
            )
        self._P = on_arrays("still_infected", still_infected)
        self._pi = on_arrays("infectivity", infectivity if callable(infectivity) else lambda _: infectivity)

        P = self._P(AGES)
        self.reach = _first(P <= NEGLIGIBLE)  # the age by which every illness is over
        bulk = min(_first(P <= 1e-3), self.reach)
        self._check_P(np.append(0, AGES[(self.reach >= AGES) | np.isfinite(P)]))
        self.edges = resolve(self, np.union1d(AGES[self.reach >= AGES], np.linspace(0, bulk, 400)))
        self._check_P(self.edges)
        self._ages, self._weights = quadrature(self.edges)
        self._values = self(self._ages)
        self.most_infectious = float(self._values[1].max())
        # All of A's rises and falls added up, from 0 and back to 0.
        self.variation = float(abs(np.diff(self._values[1], prepend=0, append=0)).sum())

    def __call__(self, ages: Array, mu: float = 0.0) -> Array:
        """Two rows, P and A, each times exp(−μτ)."""
        values = np.zeros((2, len(ages)))
        within = np.flatnonzero(ages <= self.reach)
        if len(within):
            values[0, within] = _share("still_infected", self._P(ages[within]), ages[within])
        # Where nobody is left, π has no meaning, and a formula for it may well be 0/0.
        if len(ill := np.flatnonzero(values[0] > NEGLIGIBLE)):
            values[1, ill] = values[0, ill] * _share("infectivity", self._pi(ages[ill]), ages[ill])
        return values * np.exp(-mu * ages) if mu else values

    def horizon(self, mu: float) -> float:
        """The age beyond which nobody is both alive and infected."""
        return min(self.reach, -math.log(NEGLIGIBLE) / mu) if mu else self.reach

    def integrals(self, mu: float) -> tuple[float, float]:
        """P̂ and Â: the mean time infected and the total infectivity. Either may be infinite."""
        weighted = self._values * self._weights * np.exp(-mu * self._ages)
        total, tail = weighted.sum(axis=1), weighted[:, self._ages > AGES[-1] / 2].sum(axis=1)
        P_hat, A_hat = np.where(tail > 1e-4 * total, np.inf, total).tolist()
        return P_hat, A_hat

    def check_unchanged(self) -> None:
        """Its edges and integrals were found once, and would not fit a function whose variables have changed."""
        if not np.allclose(self(self._ages[::7]), self._values[:, ::7], rtol=0, atol=ROUNDING):
            raise ValueError(
                "still_infected or infectivity no longer gives the values that it gave when this model was made. "
                "If it uses a variable that has changed since, make the model again."
            )

    def cells(self, mu: float, step: float, count: int) -> tuple[Array, Array]:
        return cell_integrals(lambda ages: self(ages, mu), self.edges, step, count)

    def _check_P(self, ages: Array) -> None:
        P = self._P(ages)
        rises = np.flatnonzero(P - np.fmin.accumulate(P) > ROUNDING)
        if len(rises):
            raise ValueError(
                f"still_infected must never increase, but it does near age {ages[rises[0]]:.3g}. "
                "It is the share of cases that are still infected at each age."
            )
        if abs(_share("still_infected", P, ages)[0] - 1) > ROUNDING:
            raise ValueError(f"still_infected must be 1 at age 0, when an illness begins, not {P[0]:.10g}.")


def _first(condition: Any) -> float:
    return float(AGES[condition.argmax() if condition.any() else -1])


def _share(name: str, values: Array, ages: Array) -> Array:
    wrong = np.flatnonzero(~(abs(values - 0.5) <= 0.5 + ROUNDING))
    if len(wrong):
        k = wrong[0]
        raise ValueError(f"{name} must lie in [0, 1] at every age, but at age {ages[k]:.3g} it is {values[k]:.10g}.")
    return np.clip(values, 0, 1)
