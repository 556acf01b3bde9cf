"""How far chance in the counts could move anything that is computed from the best fit.

Near the best fit an estimate is linear in the counts, so its variance follows from theirs (the sandwich
formula, with HC2 variances and Satterthwaite's degrees of freedom). That gives narrow intervals and the
band. Where an interval is wide the linear picture fails, and we follow the cost itself (its profile).
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import chdtrc, stdtrit

from ..models.checks import Array
from .problem import Problem, nudges_for

LEVEL = 0.95
_FARTHEST = 14.0  # a profile that stays low for a factor of a million has no end


class Uncertainty:
    def __init__(self, problem: Problem, x: Array) -> None:
        self.problem, self.x = problem, x
        self._cost = problem.cost(x)
        self.better: Array | None = None  # a point of clearly lower cost, if a profile comes across one
        self.extremes: list[Array] = []  # points at the ends of profiles, which the band must cover
        self._passed: list[tuple[Array, float]] = []  # the points of all profiles so far, with the rise in cost

        self._nudges = nudges_for(problem.slopes(problem.expected, x))
        slopes, errors = problem.slopes(problem.expected, x, self._nudges), problem.counts - problem.expected(x)
        accumulates = problem.poisson or _errors_accumulate(problem, errors)
        rises = problem.increments if accumulates else np.asarray
        means = problem.means(x)
        weights = 1 / np.sqrt(means) if problem.poisson else np.ones(len(errors))
        weighted = (rises(slopes) if problem.poisson else slopes) * weights[:, None]
        left, sizes, right = np.linalg.svd(weighted, full_matrices=False)
        self._inverse = right.T / np.maximum(sizes, 1e-9 * sizes[0] + 1e-100)
        influence = left * weights[:, None]
        if accumulates and not problem.poisson:
            influence = _of_rises(problem, influence)
        # Row i: how far one more case in independent count i moves x.
        self._influence = influence @ self._inverse.T
        self.residuals, self.errors = errors, rises(errors)  # of the counts as given, and of the independent ones

        self._spare = len(errors) - len(x)
        informative = max(int(np.sum(means > 0.3)) - len(x), 1)
        self.is_poisson = bool(problem.poisson and chdtrc(informative, self._cost) > 0.05)
        self.scatter = math.sqrt(self._cost / informative)  # as a multiple of a Poisson count's
        # The shape that the variances are expected to have; it sets the corrections for small samples.
        if not problem.poisson:
            self._shape = means + means.mean() / 4
        else:
            self._shape = means if self.is_poisson else _negative_binomial(self.errors, means)
        self._variances = _variances(self.errors, rises(slopes) @ self._inverse, influence, self._shape)
        # Counts that lie exactly on a curve are still only counts: rounded, and never good to many digits.
        self.resolution = max(
            1e-3 * np.sqrt(np.mean(rises(problem.counts) ** 2)), 0.29 * (problem.counts % 1 == 0).all()
        )
        self._least = self._shape if problem.poisson else np.full(len(means), self.resolution**2)

    def margin(self, gradients: Array) -> Array:
        """Half the width of the linear interval, for each row of derivatives with respect to x."""
        shares = (gradients @ self._influence.T) ** 2
        least = stdtrit(1e9, (1 + LEVEL) / 2) * np.sqrt(shares @ self._least)
        if self.is_poisson:
            return least
        parts = shares * self._shape
        parts /= parts.max(axis=1, keepdims=True) + 1e-300
        freedom = np.clip(parts.sum(axis=1) ** 2 / ((parts**2).sum(axis=1) + 1e-300), min(2, self._spare), self._spare)
        return np.maximum(least, stdtrit(freedom, (1 + LEVEL) / 2) * np.sqrt(shares @ self._variances))

    def gradient(self, quantity: Callable[[Array], float]) -> Array:
        return self.problem.slopes(lambda x: np.array([quantity(x)]), self.x)

    def profile(self, quantity: Callable[[Array], float], direction: int) -> float:
        """How far a quantity can move one way, with all else refitted, before the fit is clearly worse."""
        problem, gradient = self.problem.rough, self.gradient(quantity)
        margin, unit = self.margin(gradient)[0], np.linalg.norm(gradient @ self._inverse)
        if not margin or not unit:
            return 0.0
        allowed = margin / unit  # the root of the rise in cost at which the linear interval ends
        tolerance, least = 1e-3 * allowed**2 / (allowed**2 + self._cost), problem.cost(self.x)
        gain = min(0.05 * allowed**2, max(0.02 * least, self.resolution**2))  # that is worth a new search
        centre, x = quantity(self.x), self.x
        heading = self._inverse @ (gradient @ self._inverse)[0] / unit**2
        reached, height, step = 0.0, 0.0, min(0.7 * margin, 0.3)
        # Another profile may have passed far this way already, along a ridge that this one would miss.
        for point, rise in self._passed:
            distance = direction * (quantity(point) - centre)
            if distance > max(reached, 1) and rise < (0.8 * allowed) ** 2:
                x, reached, height, step = point, distance, math.sqrt(max(rise, 0)) / allowed, 0.3
        while reached < _FARTHEST:
            target = centre + direction * (reached + step)
            stiffness = 10 * allowed / step

            def terms(x: Array, target: float = target, stiffness: float = stiffness) -> Array:
                return np.append(problem.misfit(x), stiffness * (quantity(x) - target))

            onward = np.clip(x + np.clip(heading * direction * step, -3, 3), *problem.unknowns.bounds)
            first = min(onward, x, key=lambda x: np.sum(terms(x) ** 2))
            moved, _ = problem.descend(terms, problem.leap(terms, first, self._nudges), tolerance, 30, self._nudges)
            rise, distance = problem.cost(moved) - least, direction * (quantity(moved) - centre)
            self._passed.append((moved, rise))
            if rise < -gain and rise == min(rise for _, rise in self._passed):
                self.better = moved
            new_height = math.sqrt(max(rise, 0)) / allowed
            if new_height > 1.3 and step > 0.02 * max(reached, min(margin, 0.3)):
                step /= 2  # too far past the end to place it
                continue
            if new_height >= 1:
                share = (1 - height) / (new_height - height)
                self.extremes.append(moved if new_height < 1.3 else x)
                return reached + share * max(distance - reached, 0)
            if distance < reached + step / 2:  # stopped by the edge of the search, and not by the counts
                x = moved
                break
            heading = direction * (moved - x) / (distance - reached)
            climb = (new_height - height) / (distance - reached)
            step = min(2 * step, (1.08 - new_height) / climb) if climb > 0 else 2 * step
            x, reached, height = moved, distance, new_height
        self.extremes.append(x)
        return math.inf


def _negative_binomial(errors: Array, means: Array) -> Array:
    """The variances m + km², with k ≥ 0 matched to the errors. Real reports scatter much like this."""
    excess = np.sum((errors**2 - means) / (means + 1)) / np.sum(means**2 / (means + 1))
    return means + max(excess, 0) * means**2


def _variances(errors: Array, slopes: Array, influence: Array, shape: Array) -> Array:
    """Each count's squared error, enlarged for the part of it that the fit has absorbed."""
    own = np.sum(slopes * influence, axis=1)
    passed_on = np.sum((slopes @ (influence.T * shape @ influence)) * slopes, axis=1)
    return errors**2 / np.maximum(1 - 2 * own + passed_on / shape, 0.05)


def _of_rises(problem: Problem, influence: Array) -> Array:
    """An error in one rise is in every later total too."""
    parts = zip(problem.series, problem.split(influence), strict=True)
    return np.concatenate([rows[::-1].cumsum(axis=0)[::-1] if one.kind == "total" else rows for one, rows in parts])


def _errors_accumulate(problem: Problem, errors: Array) -> bool:
    """False for totals that often fall and whose errors jump about: each of those was measured afresh."""
    falls = np.mean(problem.increments(problem.counts) < 0)
    return bool(falls < 0.1 or np.sum(problem.increments(errors) ** 2) < np.sum(errors**2))
