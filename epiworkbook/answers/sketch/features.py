"""What an author can ask of a curve beyond following the equation, each with feedback of its own."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .coordinates import Frame
from .field import NEAR
from .strokes import Curve

Place = float | tuple[float, float] | None
"""A value, which a hand may miss a little; a range (low, high), taken as it stands; or None for anywhere."""


@dataclass(frozen=True)
class Feature:
    """Something that happens at `x`, `y`. `curve` counts the given points from 0, those in `start` first."""

    _: KW_ONLY
    feedback: str
    x: Place = None
    y: Place = None
    curve: int = 0
    name: str = ""
    """What the class report calls a sketch that lacks this feature."""

    slack = NEAR
    usual_name = ""

    def __post_init__(self) -> None:
        if self.x is None and self.y is None:
            raise ValueError(f"{type(self).__name__} needs x, y or both.")

    def _candidates(self, curve: Curve) -> Curve:
        """The points of a drawn curve at which this could be said to happen."""
        return curve

    def missed_at(self, curve: Curve, frame: Frame) -> Curve | None:
        """The point to mark, or None if the curve has this feature."""
        points = self._candidates(curve)
        misses = np.zeros(len(points))
        for axis, place in enumerate((self.x, self.y)):
            if place is not None:
                ends = (np.atleast_1d(place) - frame.low[axis]) / frame.span[axis]
                slack = self.slack if len(ends) == 1 else 0
                misses += np.abs(points[:, axis] - np.clip(points[:, axis], ends[0] - slack, ends[-1] + slack))
        return points[misses.argmin()] if misses.min() > 0 else None

    def specification(self) -> Any:
        places = (None if at is None else np.asarray(at, dtype=float).round(9).tolist() for at in (self.x, self.y))
        return [type(self).__name__, *places, self.curve]


class Peak(Feature):
    """The curve is highest here."""

    usual_name = "peak in the wrong place"

    def _candidates(self, curve: Curve) -> Curve:
        return curve[curve[:, 1] > curve[:, 1].max() - 0.012]


class Ends(Feature):
    """The curve ends here."""

    usual_name = "ends in the wrong place"

    def _candidates(self, curve: Curve) -> Curve:
        return curve[-1:]


class Passes(Feature):
    """The curve goes through here. Unlike a given point, the place is not shown."""

    usual_name = "misses a place"


class Steepest(Feature):
    """The curve rises or falls fastest here."""

    usual_name = "steepest in the wrong place"
    slack = 1.5 * NEAR

    def _candidates(self, curve: Curve) -> Curve:
        reach = min(11, (len(curve) - 1) // 2)
        across, up = np.abs(curve[2 * reach :] - curve[: len(curve) - 2 * reach]).T
        slope = up / (across + 0.005)
        return curve[reach : len(curve) - reach][slope >= 0.8 * slope.max()]
