"""Follows one solution of a typed equation until it leaves the frame, blows up or stops being defined."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.integrate import LSODA

from .checks import Array

STALLED = 60  # this many steps that cover next to no time mean a singularity


@dataclass
class Trace:
    """A solution followed one way in time, as the points that the solver stepped on."""

    t: list[float]
    points: list[Sequence[float]]
    between: list[Callable[[float], Array]] = field(default_factory=list)  # one for each step
    stop: str = ""  # why it ends early


def trace(
    rates: Callable[[float, Array], Any],
    t0: float,
    start: Sequence[float],
    t_end: float,
    frame: Sequence[tuple[float, float]],
    most_steps: int,
) -> Trace:
    """The solution from ``start`` towards ``t_end``. One that leaves the frame ends just outside it."""
    path, span = Trace([t0], [start]), abs(t_end - t0)

    def inside(point: Sequence[float]) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(point, frame, strict=True))

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # a failed step is reported in `stop`
        if not np.isfinite(rates(t0, np.array(start))).all():
            path.stop = "is not defined"
        if path.stop or span <= 1e-12 * max(1, abs(t0)):
            return path
        solver = LSODA(rates, t0, start, t_end, max_step=span / 150, rtol=1e-10, atol=1e-12)
        entered = inside(start)
        while solver.status == "running" and not path.stop:
            solver.step()
            point = solver.y.tolist()
            if solver.status == "failed" or solver.t == path.t[-1] or not all(abs(x) < 1e100 for x in point):
                path.stop = "cannot be continued"
                break
            path.t.append(solver.t)
            path.points.append(point)
            path.between.append(solver.dense_output())
            if inside(point):
                entered = True
            elif entered:
                path.stop = "leaves the frame"
            if len(path.t) > STALLED and abs(solver.t - path.t[-STALLED]) < 1e-11 * span:
                path.stop = "cannot be continued"
            if len(path.t) > most_steps:
                path.stop = "changes too fast to follow"
    return path
