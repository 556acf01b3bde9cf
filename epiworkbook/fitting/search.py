"""Finds the best fit without a guess from the user: try many plausible models, then improve the best few."""

import math

import numpy as np

from ..models import Logistic
from ..models.checks import Array
from .problem import Problem
from .structure import disease
from .unknowns import Unknowns

_TRIALS_EACH = 20  # for each unknown
_IMPROVED = 3
_MOST_STEPS = 50


def best_fit(problem: Problem, guesses: list[Array]) -> tuple[Array, bool]:
    """The point of least cost, and whether the search converged there."""
    exact, problem = problem, problem.rough
    problem.progress.stage = "looking for the best values"
    # On a logarithmic scale a curve that peaks too early or too late still shows which way to move.
    floor = abs(problem.counts).max() / 300
    target = np.arcsinh(problem.counts / floor)

    def by_logs(x: Array) -> Array:
        return np.arcsinh(problem.expected(x) / floor) - target

    trials = np.array([*_trials(problem.unknowns), *guesses])
    scores = [(np.sum(by_logs(x) ** 2), problem.cost(x)) for x in trials]
    by_shape, by_cost = np.argsort(scores, axis=0, kind="stable").T
    starts = list(trials[by_cost[:2]])
    for trial in trials[by_shape[:_IMPROVED]]:
        x, _ = problem.descend(by_logs, trial, 1e-3, 25)
        if all(abs(x - other).max() > 0.1 for other in starts):
            starts.append(x)
    return polish(exact, min((problem.descend(problem.misfit, x, 1e-4, 30)[0] for x in starts), key=problem.cost))


def polish(problem: Problem, x: Array) -> tuple[Array, bool]:
    for _ in range(4):
        x, converged = problem.descend(problem.misfit, x, 1e-9, _MOST_STEPS)
        if converged:
            break
        x = problem.leap(problem.misfit, x)
    return x, converged


def _trials(unknowns: Unknowns) -> Array:
    count = len(unknowns.each)
    points = _evenly_spread(_TRIALS_EACH * count, count + 1)
    trials, aims = np.clip(5 * (points[:, :-1] - 0.5), *unknowns.bounds), points[:, -1]
    names = [unknown.place.name for unknown in unknowns.each]
    for index, name in enumerate(names):  # keep the later values of a schedule within a few times its first
        if (first := names.index(name)) < index:
            trials[:, index] = trials[:, first] + 0.6 * trials[:, index] - 0.3
    if rates := _infecting(unknowns):
        # Rates drawn at random mostly give no epidemic, or an instant one. So aim at an ℛ₀.
        shifts = np.nan_to_num(np.log(1 + 0.05 * 300**aims) - _log_r0s(unknowns, trials), posinf=0, neginf=0)
        trials[:, [name == rates[0] for name in names]] += shifts[:, None]
    elif isinstance(unknowns.model, Logistic) and "n0" in names:  # aim at the time when the curve is steepest
        index = names.index("n0")
        for x, time in zip(trials, 1.5 * aims * unknowns.span, strict=True):
            curve, _ = unknowns.at(x)
            x[index] = unknowns.each[index].coordinate(curve.K / (1 + math.exp(min(curve.rate * time, 200))))
    return np.clip(trials, *unknowns.bounds)


def _evenly_spread(count: int, dimensions: int) -> Array:
    """Points of the unit cube, the same on every machine: multiples of the powers of a generalised golden ratio."""
    ratio = 2.0
    for _ in range(30):
        ratio = (1 + ratio) ** (1 / (dimensions + 1))
    return np.asarray(0.5 + np.outer(np.arange(count), ratio ** -np.arange(1.0, dimensions + 1)), dtype=float) % 1


def _infecting(unknowns: Unknowns) -> list[str]:
    """The unknown rates in the flows of infection."""
    model, found = unknowns.model, disease(unknowns.model)
    symbols = {symbol for k in found.infections for symbol in model.flows[k].rate.symbols} if found else set()
    return [u.place.name for u in unknowns.each if found and model.symbol(u.place.name) in symbols and u.high > 0]


def _log_r0s(unknowns: Unknowns, trials: Array) -> Array:
    """ℛ₀ takes longer than a trial. It is often a product of powers, and then a few values give the rest."""

    def log_r0s(points: Array) -> Array:
        return np.log([unknowns.r0(x, unknowns.dates[0]) or np.nan for x in points])

    count = trials.shape[1] + 3
    first, terms = log_r0s(trials[:count]), np.column_stack([trials, np.ones(len(trials))])
    if np.isfinite(first).all():
        powers, _, rank, _ = np.linalg.lstsq(terms[:count], first)
        if rank == len(powers) and np.allclose(terms[:count] @ powers, first, rtol=0, atol=1e-6):
            return terms @ powers
    return np.append(first, log_r0s(trials[count:]))
