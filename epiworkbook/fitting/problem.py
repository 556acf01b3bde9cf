"""How badly a point x fits the counts, and the local search that improves it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import least_squares
from scipy.special import kl_div

from ..models.checks import Array
from ..models.schedules import TOLERANCE
from .observations import Series
from .progress import Progress
from .unknowns import Unknowns

Vector = Callable[[Array], Array]
_NUDGE = 1e-5  # well above the solver's error, and well below any curvature
_LONGEST_NUDGE = 1e-2  # along a valley, where the slope is too slight to show otherwise
_ROUGH_TOLERANCE = 1e-7
_FAILED = 1e30  # what a model that cannot be solved is taken to predict
_REMEMBERED = 32


def nudges_for(slopes: Array) -> Array:
    """Steps across and along the valley that these slopes show, one in each row, for measuring the next slopes.

    Where only β/α matters much, a step in β and a step in α both climb a wall, and their errors hide the valley's own
    slope. A search then crawls, or stops short.
    """
    _, sizes, directions = np.linalg.svd(slopes, full_matrices=False)
    lengths = _NUDGE * np.sqrt(sizes[0] + 1e-100) / np.sqrt(sizes + 1e-100)
    return directions * np.minimum(lengths, _LONGEST_NUDGE)[:, None]


@dataclass(eq=False)
class Problem:
    series: list[Series]
    unknowns: Unknowns
    poisson: bool
    progress: Progress
    tolerance: float = TOLERANCE

    def __post_init__(self) -> None:
        self.counts = np.concatenate([one.counts for one in self.series])
        self._recent: dict[bytes, Array] = {}

    @cached_property
    def rough(self) -> "Problem":
        """The same, solved to fewer digits in half the time: good enough to search with, but not to report."""
        return replace(self, tolerance=_ROUGH_TOLERANCE)

    def expected(self, x: Array) -> Array:
        if (key := x.tobytes()) not in self._recent:
            if len(self._recent) >= _REMEMBERED:
                del self._recent[next(iter(self._recent))]
            self._recent[key] = self._solve(x)
        return self._recent[key]

    def _solve(self, x: Array) -> Array:
        self.progress.tick()
        try:
            with np.errstate(all="ignore"):
                model, start = self.unknowns.at(x)
                values = np.concatenate([one.expected(model, start, one.t, self.tolerance) for one in self.series])
        except (ValueError, OverflowError):
            return np.full(len(self.counts), _FAILED)
        return np.nan_to_num(values, nan=_FAILED).clip(-_FAILED, _FAILED)

    def split(self, rows: Array) -> list[Array]:
        """The rows that belong to each series."""
        return np.split(rows, np.cumsum([len(one.t) for one in self.series])[:-1])

    def increments(self, rows: Array) -> Array:
        return np.concatenate([one.increments(part) for one, part in zip(self.series, self.split(rows), strict=True)])

    def means(self, x: Array) -> Array:
        """The mean of each independent count. It is never quite 0, which would make any case impossible."""
        return np.maximum(self.increments(self.expected(x)), 0) + 1e-6

    def misfit(self, x: Array) -> Array:
        """The terms whose squares add up to the cost: the sum of squares, or the Poisson deviance."""
        if not self.poisson:
            return self.counts - self.expected(x)
        counts, means = self.increments(self.counts), self.means(x)
        return np.sign(counts - means) * np.sqrt(2 * np.maximum(kl_div(counts, means), 0))

    def cost(self, x: Array) -> float:
        return float(np.sum(self.misfit(x) ** 2))

    def slopes(self, function: Vector, x: Array, nudges: Array | None = None, value: Array | None = None) -> Array:
        """The Jacobian of a function of x, without stepping past a bound that has a meaning."""
        value = function(x) if value is None else value
        top = np.where(self.unknowns.is_capped, self.unknowns.bounds[1], np.inf)
        if nudges is None or (x + nudges > top).any():
            nudges = np.diag(np.where(x + _NUDGE > top, -_NUDGE, _NUDGE))
        return np.linalg.solve(nudges, np.array([function(x + nudge) - value for nudge in nudges])).T

    def leap(self, terms: Vector, x: Array, nudges: Array | None = None) -> Array:
        """The best of a few Gauss–Newton steps that may go uphill: a search that may not crawls in a bent valley."""
        value = terms(x)
        best, least = x, value @ value
        for _ in range(6):
            slopes = self.slopes(terms, x, nudges, value)
            nudges = nudges_for(slopes)
            step = np.linalg.lstsq(slopes, -value, rcond=1e-7)[0]
            x = np.clip(x + step / max(1, abs(step).max()), *self.unknowns.bounds)
            value = terms(x)
            is_settled = abs(value @ value - least) < 1e-3 * least
            if value @ value < least:
                best, least = x, value @ value
            if is_settled:
                break
        return best

    def descend(
        self, terms: Vector, x: Array, tolerance: float, steps: int, nudges: Array | None = None
    ) -> tuple[Array, bool]:
        """The nearest minimum of the sum of squared terms, and whether it was reached."""
        bounds = self.unknowns.bounds
        start, first = np.clip(x, *bounds), np.full(len(x), 0.5 / len(x))
        scale = np.linalg.norm(terms(start)) or 1.0

        # The search runs in the distance from the start, because SciPy's first step is as long as its x.
        def point(move: Array) -> Array:
            return np.clip(start + move - first, *bounds)

        def jacobian(move: Array) -> Array:
            nonlocal nudges
            slopes = self.slopes(terms, point(move), nudges)
            nudges = nudges_for(slopes)
            return slopes / scale

        with np.errstate(all="ignore"):
            found = least_squares(
                lambda move: terms(point(move)) / scale, first, jacobian, bounds - start + first,
                ftol=tolerance, xtol=1e-9, gtol=1e-14, max_nfev=steps,
            )  # fmt: skip
        return point(found.x), found.status > 0
