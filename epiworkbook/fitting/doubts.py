"""The notes under a fit: what should make one doubt its numbers, and what was assumed."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from ..models.checks import Array
from .estimates import Estimate, two_digits
from .periods import Place
from .uncertainty import Uncertainty


def doubts(uncertainty: Uncertainty, estimates: Mapping[Place, Estimate], converged: bool) -> Iterator[str]:
    problem = uncertainty.problem
    if not converged:
        yield (
            "The search did not converge: it was still finding better values when it stopped. Do not rely "
            "on these numbers. Try a simpler model, or hold a parameter with fixed=."
        )
    if any(one.kind == "new" and _look_like_totals(one.counts) for one in problem.series):
        yield 'These counts hardly ever fall. If they are running totals, use counts_are="total".'
    if undetermined := [place.shown for place, estimate in estimates.items() if not estimate.is_determined]:
        yield (
            f"These counts cannot determine {', '.join(undetermined)}: very different values "
            "fit about equally well. Early growth alone does this, and so do more parameters than the counts "
            "can tell apart. Use more counts, or hold a parameter with fixed=."
        )
    if (r0 := estimates.get(Place("r0"))) and 1 < r0.value < 1.05 and problem.unknowns.rest:
        yield (
            "ℛ₀ is barely above 1. That is the model's only way to end an outbreak that reaches so few of "
            "the population. More likely, people changed their habits or most cases were never counted."
        )
    spread = sum(np.sum((one.counts - one.counts.mean()) ** 2) for one in problem.series)
    if np.sum(uncertainty.residuals**2) > max(spread / 2, len(problem.counts) * uncertainty.resolution**2):
        yield (
            "The curve explains less than half of the variation in the counts. Check counts_are and the "
            "start, and that the counts cover one wave."
        )
    if any(_comes_in_runs(errors, uncertainty.resolution) for errors in problem.split(uncertainty.errors)):
        yield (
            "The counts stay on one side of the curve for long runs. The model is missing something, "
            "so the intervals are too narrow."
        )
    if problem.poisson and not uncertainty.is_poisson:
        yield (
            f"The counts miss the curve by about {two_digits(uncertainty.scatter)} times as much as Poisson "
            "counts would. The intervals allow for that."
        )
    if uneven := [one for one in problem.series if one.kind == "new" and not np.allclose(np.diff(one.t), one.step)]:
        yield f"The times are uneven. Each count was taken to cover a time of {uneven[0].step:g}."


def _look_like_totals(counts: Array) -> bool:
    """New cases rise steadily only during early growth, when their rises are still growing too."""
    rises = np.diff(counts)
    return bool(len(rises) >= 10 and np.mean(rises < 0) < 0.03 and rises[-3:].mean() < rises.max() / 3)


def _comes_in_runs(errors: Array, resolution: float) -> bool:
    """Wald and Wolfowitz's test, at about the 1% level, on the errors that are large enough to have a sign."""
    above = errors[abs(errors) > max(3 * resolution, 0.02 * abs(errors).max())] > 0
    count, pairs = len(above), 2.0 * above.sum() * (~above).sum()
    if count < 8 or not pairs:
        return count >= 8
    runs = 1 + np.sum(above[1:] != above[:-1])
    return bool(runs + 0.5 < 1 + pairs / count - 2.33 * math.sqrt(pairs * (pairs - count) / (count**2 * (count - 1))))
