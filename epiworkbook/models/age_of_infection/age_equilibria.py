"""Equilibria of the age-of-infection model, and their stability from its characteristic equation."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..checks import Array
from ..display import State
from ..equilibria import NOT_DETERMINED, UNDECIDED, Equilibrium
from .kernel import Kernel, spread
from .population import OfSize, Population


def equilibria(kernel: Kernel, people: Population, K: float, conserved: bool) -> list[Equilibrium]:
    """Those of a population of size K; ``conserved`` says that it has that size only because it began so."""
    kernel.check_unchanged()
    mu, f = people.mu, people.f
    P_hat, A_hat = kernel.integrals(mu)
    if math.isinf(P_hat):
        raise ValueError("Equilibria need illnesses of finite mean length: still_infected must fall to 0.")
    ending = max(1 - mu * P_hat, 0.0)  # the share of illnesses that end before a natural death

    def state(S: float, incidence: float, N: float) -> State:
        immune = {"R": f * ending * incidence / mu if incidence else 0.0} if people.immunity else {}
        return State(S=S, I=incidence * P_hat, **immune, N=N, phi=incidence * A_hat)

    r0 = K * people.beta(K) * A_hat
    isolated = not conserved or (f == 1 and (mu > 0 or not people.immunity))
    kind = "unstable" if r0 > 1 + 1e-8 else "stable" if r0 < 1 - 1e-8 and isolated else UNDECIDED
    found = [Equilibrium(state(K, 0.0, K), np.array([]), kind, "disease-free", isolated)]
    if (conserved and f < 1) or (people.immunity and mu == 0):
        return found  # nobody replaces the susceptibles that an endemic disease would use up

    def threshold(N: float) -> float:
        return 1 / max(people.beta(N) * A_hat, 1e-300)

    def incidence(N: float) -> float:
        """The new cases per unit time that keep all but the threshold out of S."""
        return max(N - threshold(N), 0) / (P_hat + (f * ending / mu if people.immunity else 0))

    sizes = [K] if f == 1 else _zeros(lambda N: people.growth(N) - (1 - f) * ending * incidence(N), K)
    for N in sizes:
        if (1 + 1e-8) * threshold(N) < N:
            kind = _endemic_kind(kernel, people, threshold(N), incidence(N), N)
            found.append(Equilibrium(state(threshold(N), incidence(N), N), np.array([]), kind, "endemic"))
    return found


def _zeros(function: OfSize, K: float) -> list[float]:
    """Where a function of the population's size changes sign, from K downwards."""
    sizes = (K * np.union1d(np.geomspace(1e-9, 1, 200), np.linspace(0.01, 1, 200)))[::-1].tolist()
    signs = [(N, function(N) > 0) for N in sizes]
    return [brentq(function, b, a, xtol=1e-300) for (a, up), (b, next_up) in pairwise(signs) if up != next_up]


def _endemic_kind(kernel: Kernel, people: Population, S: float, incidence: float, N: float) -> str:
    """Small changes go like exp(λt) where χ(λ) = 0. The argument principle counts those that grow."""
    mu, f = people.mu, people.f
    P_hat, A_hat = kernel.integrals(mu)
    births_slope, beta_slope = _slope(people.births, N), _slope(people.beta, N) / people.beta(N)
    # Above this frequency χ is within 1 of 1, so it cannot wind round 0 any more.
    highest = 2 * (kernel.variation / A_hat + 3 * incidence / S + incidence * abs(beta_slope) + abs(births_slope) + mu)
    h = 0.2 / highest
    weights = spread(*kernel.cells(mu, h, int(min(kernel.horizon(mu) / h + 3, 50_000))))
    if (weights.sum(axis=1) < 0.9999 * np.array([P_hat, A_hat])).any():
        return NOT_DETERMINED  # the illness has too long a tail
    weights = weights[:, : np.flatnonzero(weights[0] > 1e-10 * weights[0, 0])[-1] + 1]

    def chi(frequency: Array) -> Any:
        z = 1j * frequency
        P, A = np.polynomial.polynomial.polyval(np.exp(-z * h), weights.T)  # Laplace transforms
        # The changes in N and in S that go with a unit change in new cases:
        dN = -(1 - f) * (1 - (z + mu) * P) / (z + mu - births_slope)
        dS = (births_slope * dN - 1) / (z + mu) if people.immunity else dN - P
        return 1 - A / A_hat - incidence * (dS / S + beta_slope * dN)

    turns = _half_turns(chi, highest)
    if turns is None:
        return UNDECIDED
    poles = f < 1 and births_slope > mu
    return "unstable" if poles - turns > 0 else "stable"


def _half_turns(chi: Callable[[Array], Any], highest: float) -> int | None:
    """How often χ(iω) turns by π about 0 as ω grows from 0; None if it passes too near 0 to tell."""
    frequencies = highest * np.union1d(np.geomspace(1e-12, 1, 120), np.linspace(0.001, 1, 1000))
    values = chi(frequencies)
    for _ in range(8):
        turns = np.angle(values[1:] / values[:-1])
        sharp = np.flatnonzero(abs(turns) > 0.5)
        if not len(sharp):
            return round((turns.sum() - np.angle(values[-1])) / np.pi)
        more = np.linspace(frequencies[sharp], frequencies[sharp + 1], 6)[1:-1].T.ravel()
        places = np.repeat(sharp + 1, 4)
        frequencies, values = np.insert(frequencies, places, more), np.insert(values, places, chi(more))
    return None


def _slope(function: OfSize, N: float) -> float:
    return (function(N * (1 + 1e-6)) - function(N * (1 - 1e-6))) / (2e-6 * N)
