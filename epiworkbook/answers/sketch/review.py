"""Finds the curves that were asked for among the strokes of a drawing, and their faults."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from . import shape_checks
from .features import Feature
from .field import NEAR, Branch, Field
from .shape_checks import Fault
from .strokes import SPACING, Curve, crossing, distances, gaps, heading, joinings, length, steadied
from .turning import corners

_MOST_READINGS = 30
_DOODLE = 0.1
"""Ink shorter than this is an arrowhead, a dash or a slip."""


@dataclass(frozen=True)
class Wanted:
    """One curve that the student is to draw."""

    point: Curve | None
    """The given point. The graph of a function need not have one."""
    branches: Sequence[Branch]
    """Forwards from the point, then backwards if that is asked for too."""
    features: Sequence[Feature]

    @property
    def curve(self) -> Curve:
        return np.vstack([*(branch.curve[::-1] for branch in self.branches[1:]), self.branches[0].curve])


@dataclass(frozen=True)
class Reviewer:
    field: Field
    wanted: Sequence[Wanted]
    is_function: bool
    """The curve is one function's graph, rather than a solution among others."""
    levels: Sequence[float]
    """The stationary solutions that must be drawn."""
    within: float | None

    def review(self, drawing: Sequence[Curve]) -> tuple[list[Fault], float]:
        """At most one fault for each curve, and how much of what was asked is right."""
        strokes = [steadied(stroke) for stroke in drawing]
        typed = np.vstack([np.empty((0, 2)), *drawing])
        found = [self._find(wanted, strokes, typed) for wanted in self.wanted]
        faults = [fault for _, fault in found if fault]
        sound = [curve for curve, fault in found if not fault]
        faults += islice(self._crossings(sound), 1)
        faults += islice(self._stationary(strokes), 1)
        asked = len(self.wanted) + bool(self.levels)
        if not faults and (extra := next(self._extras(strokes, sound), None)):
            return [extra], asked / (asked + 1)
        return faults, max(0, 1 - len(faults) / asked)

    def _find(self, wanted: Wanted, strokes: Sequence[Curve], typed: Curve) -> tuple[Curve, Fault | None]:
        """A reading of the strokes in which this curve is right; failing that, the likeliest one."""
        likeliest = None
        for curve in islice(self._readings(wanted, strokes), _MOST_READINGS):
            fault = next(self._faults(curve, wanted, typed), None)
            if fault is None:
                return curve, None
            likeliest = likeliest or (curve, fault)
        if likeliest:
            return likeliest
        message = f"None of your curves goes through the point {self.field.frame.name_point(wanted.point)}."
        return np.empty((0, 2)), Fault("point", message, wanted.point)

    def _readings(self, wanted: Wanted, strokes: Sequence[Curve]) -> Iterator[Curve]:
        doubts = {index: self._doubt(stroke, wanted.point) for index, stroke in enumerate(strokes)}
        for index in sorted(doubts, key=doubts.__getitem__):
            if doubts[index] < np.inf:
                for curve in islice(joinings(index, strokes, is_graph=self.field.is_graph), _MOST_READINGS // 2):
                    yield curve if self._runs_forwards(curve, wanted) else curve[::-1]

    def _doubt(self, stroke: Curve, point: Curve | None) -> float:
        """How unlike the curve through `point` a stroke is, next to that point."""
        if point is None:
            return -length(stroke)
        apart = distances(stroke, point)
        if apart.min() > NEAR:
            return np.inf
        along = heading(stroke[max(0, min(int(apart.argmin()) - 3, len(stroke) - 7)) :])
        askew = 1 - abs(along @ self.field.directions(point[None])[0])
        return float(apart.min() / NEAR + 2 * askew + 2 * (length(stroke) < _DOODLE))

    def _runs_forwards(self, curve: Curve, wanted: Wanted | None = None) -> bool:
        """Nobody is asked to draw in the direction of time, so we work that direction out."""
        if self.field.is_graph and abs(curve[-1, 0] - curve[0, 0]) > NEAR:
            return bool(curve[-1, 0] > curve[0, 0])
        if wanted and wanted.point is not None and len(wanted.branches) == 1:
            first, last = distances(curve[[0, -1]], wanted.point)
            if min(first, last) < NEAR and max(first, last) > 4 * NEAR and wanted.branches[0].fate != "closes":
                return bool(first < last)
        return bool((np.gradient(curve, axis=0) * self.field.directions(curve)).sum() >= 0)

    def _faults(self, curve: Curve, wanted: Wanted, typed: Curve) -> Iterator[Fault]:
        """The faults of one curve, in the order in which a teacher would bring them up."""
        anchor = wanted.branches[0].curve[0]
        if self.is_function:
            yield from shape_checks.sides(curve, wanted.curve, self.field)
        else:
            yield from shape_checks.barriers(curve, anchor, self.field)
        wrong_way = next(shape_checks.directions(curve, self.field), None)
        at = int(distances(curve, anchor).argmin() if wanted.point is not None else 0)
        # An author's feature says it better, unless the curve is astray from the very start.
        if wrong_way and wrong_way.where is not None and distances(wrong_way.where, anchor).min() < 2 * NEAR:
            yield wrong_way
        for feature in wanted.features:
            if (where := feature.missed_at(curve, self.field.frame)) is not None:
                yield Fault(feature.name or feature.usual_name, feature.feedback, where)
        if wrong_way:
            yield wrong_way
        if self.is_function:
            yield from shape_checks.extent(curve, wanted.curve)
        elif wanted.branches[0].fate == "closes":
            yield from shape_checks.closure(curve, wanted.curve)
        else:
            for branch in wanted.branches:
                yield from shape_checks.long_run(curve[at :: branch.sense], branch, self.field)
        if self.within is not None:
            judged = curve[at:] if len(wanted.branches) == 1 and not self.is_function else curve
            yield from shape_checks.closeness(judged, wanted.curve, self.within)
        yield from corners(curve, typed, wanted.curve, self.field)

    def _crossings(self, curves: Sequence[Curve]) -> Iterator[Fault]:
        for curve, other in combinations(curves, 2):
            if (at := crossing(curve, other, shape_checks.WOBBLE)) is not None:
                message = "Two of your curves cross. Only one solution goes through each point."
                yield Fault("crossing", message, curve[at])

    def _stationary(self, strokes: Sequence[Curve]) -> Iterator[Fault]:
        for level in self.levels:
            along = [stroke[:, 0] for stroke in strokes if np.abs(stroke[:, 1] - level).max() < NEAR + 0.01]
            # A dashed line will do.
            covered = [any(x.min() - 0.04 < at < x.max() + 0.04 for x in along) for at in np.linspace(0, 1, 21)]
            if np.mean(covered) < 0.8:
                message = "A stationary solution is missing. Draw each as a line of its own, right across."
                yield Fault("stationary", message)

    def _extras(self, strokes: Sequence[Curve], curves: Sequence[Curve]) -> Iterator[Fault]:
        """Other ink may be a guide line or a further solution, but not a second guess."""
        for stroke in strokes:
            away = np.ones(len(stroke), dtype=bool)
            for curve in curves:
                away &= gaps(stroke, curve).min(axis=1) > NEAR
            if away.sum() * SPACING < _DOODLE or self._is_guide(stroke):
                continue
            stroke = stroke if self._runs_forwards(stroke) else stroke[::-1]
            if (
                self.is_function
                or any(distances(stroke, wanted.branches[0].curve[0]).min() < NEAR / 2 for wanted in self.wanted)
                or next(shape_checks.directions(stroke, self.field), None)
                or any(_straddles(stroke[:, axis], level) for axis, level in self.field.barriers)
                or any(crossing(stroke, curve, shape_checks.WOBBLE) is not None for curve in curves)
            ):
                message = "The marked line does not fit with the rest of your sketch. Undo it, or draw it again."
                yield Fault("extra", message, stroke)

    def _is_guide(self, stroke: Curve) -> bool:
        """Whether a stroke runs along a border between regions of rise and fall."""
        on_border = self.field.clear_signs(stroke) == 0
        return bool(on_border.mean(axis=0).max() > 0.85)


def _straddles(values: Curve, level: float) -> bool:
    return bool(values.min() + shape_checks.OVERSHOOT < level < values.max() - shape_checks.OVERSHOOT)
