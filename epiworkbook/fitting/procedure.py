"""``fit``: check the request, search, and measure the uncertainty."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..data import Cases
from ..models.checks import Array
from .estimates import estimate_all
from .fitted import Fit
from .observations import read_series
from .periods import values_of
from .problem import Problem
from .progress import Progress
from .search import best_fit, polish
from .uncertainty import Uncertainty
from .unknowns import Unknowns, as_instance

_MOST_COUNTS = 10_000
_METHODS = ("least squares", "poisson")


def fit(
    model: Any,
    t: Any,
    counts: Any = None,
    *,
    counts_are: str | None = None,
    of: str | None = None,
    start: Mapping[str, float | str] | None = None,
    population: float | None = None,
    start_time: float | None = None,
    fixed: Mapping[str, Any] | Iterable[str] = (),
    method: str = "least squares",
) -> Fit:
    """Find the parameters that bring a model closest to some counts, with 95% intervals.

    model: ``ew.SIR``, ``ew.Logistic`` and so on, or a model of your own. No first guess is needed.
        A schedule, as in ``ew.SIR(beta={0: 1, 20: 1}, alpha=1)``, has the value of each period fitted.
    t, counts: two lists; or the result of ``read_cases`` alone. For several series, ``{"S": ..., "I": ...}``.
    counts_are: "prevalence" (ill at each time), "new" (in the step that ends at each time) or "total".
    of: the compartment or flow that was counted, if it is not I or the infections.
    start: the state at ``start_time``, such as ``{"S": 762, "I": "fit"}``.
    population: makes S everyone whom ``start`` does not name. With no ``start``, I is fitted.
    start_time: the t at which the model starts; 0 unless the counts begin earlier.
    fixed: the parameters that you know, such as ``{"alpha": 0.2}``.
    method: "least squares" or "poisson".
    """
    chosen = str(method).lower().replace("_", " ").replace("-", " ")
    if chosen not in _METHODS:
        raise ValueError(f'method must be "least squares" or "poisson", not {method!r}.')
    instance, free = as_instance(model, fixed)
    series = read_series(instance, t, counts, counts_are, of, start_time)
    unknowns = Unknowns(instance, free, start, population, series)
    problem = Problem(series, unknowns, poisson=chosen == "poisson", progress=Progress())
    _check(problem)

    given = {} if isinstance(model, type) else values_of(instance)
    guesses = [np.array([u.coordinate(given.get(u.place, u.typical)) for u in unknowns.each])] if given else []
    labels = (t.time_label, t.label) if isinstance(t, Cases) else ("time t", "count")
    try:
        return _solve(problem, guesses, labels)
    except KeyboardInterrupt:
        pass  # raised anew below, without the solver's long traceback
    finally:
        problem.progress.close()
    raise KeyboardInterrupt("The fit was stopped. It is quicker with fewer unknowns: hold a parameter with fixed=.")


def _solve(problem: Problem, guesses: list[Array], labels: tuple[str, str]) -> Fit:
    x, converged = best_fit(problem, guesses)
    solved, state = problem.unknowns.at(x)
    for one in problem.series:
        one.expected(solved, state, one.t)  # if no trial could be solved, the model says why
    for _ in range(3):
        uncertainty = Uncertainty(problem, x)
        estimates = estimate_all(uncertainty)
        if uncertainty.better is None:
            break
        x, converged = polish(problem, uncertainty.better)
    return Fit(uncertainty, estimates, converged and uncertainty.better is None, labels)


def _check(problem: Problem) -> None:
    count, unknowns = len(problem.counts), problem.unknowns
    if count <= len(unknowns.each):
        names = ", ".join(str(unknown.place) for unknown in unknowns.each)
        raise ValueError(
            f"{count} counts are too few to fit {names} and to judge the fit. "
            f"Give at least {len(unknowns.each) + 1}, or hold a parameter with fixed=."
        )
    if count > _MOST_COUNTS:
        raise ValueError(f"There are {count:,} counts, and the limit is {_MOST_COUNTS:,}. Fit one wave at a time.")
    people = unknowns.population or sum(unknowns.known_start.values())
    is_capped = people and (unknowns.population or not any(u.compartment for u in unknowns.each))
    is_capped = is_capped and all(flow.source for flow in unknowns.model.flows)
    for one in problem.series:
        # Counts may scatter above the truth, but not to twice the population.
        if is_capped and one.counts.max() > 2 * people and one.kind == "prevalence":
            raise ValueError(f"The counts reach {one.counts.max():g}, but the population is only {people:g}.")
        if problem.poisson and len(falls := np.flatnonzero(one.increments(one.counts) < 0)):
            what = "total falls" if one.kind == "total" else "count is negative"
            raise ValueError(
                f"The {what} at t = {one.t[falls[0]]:g}, which a Poisson count cannot do. If that is a "
                'correction, use method="least squares", or write None in its place.'
            )
