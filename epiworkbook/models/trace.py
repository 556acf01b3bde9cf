"""Follows one solution of a typed equation until it leaves the frame, blows up or stops being defined."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import LSODA

from .checks import Array

Range = tuple[float, float]

FAR = 1e9  # with no frame, a solution that grows by this factor has blown up
STALLED = 60  # this many steps that cover next to no time mean a singularity


class Step(NamedTuple):
    t: float
    point: Sequence[float]
    between: Callable[[float], Any]  # the solution since the step before


@np.errstate(all="ignore")
def trace(
    rates: Callable[[float, Array], Any], t0: float, start: Sequence[float], t_end: float, frame: Sequence[Range] | None
) -> tuple[list[Step], str]:
    """The steps from ``start`` towards ``t_end``, and why they stop early, if they do. The first is the start itself.

    A solution that leaves the frame ends just outside it.
    """
    steps, span = [Step(t0, start, lambda _: start)], abs(t_end - t0)
    limits = frame or [(-FAR * max(1, abs(x)), FAR * max(1, abs(x))) for x in start]
    most_steps = 3000 if frame else 20_000  # a frame means a picture, which must not keep the hand waiting

    def inside(point: Sequence[float]) -> bool:
        return all(low <= x <= high for x, (low, high) in zip(point, limits, strict=True))

    if not np.isfinite(rates(t0, np.array(start))).all():
        return steps, "is not defined"
    if span <= 1e-12 * max(1, abs(t0)):
        return steps, ""
    solver = LSODA(rates, t0, start, t_end, max_step=span / 150, rtol=1e-10, atol=1e-12)
    with warnings.catch_warnings(action="ignore"):  # a failed step is reported as the reason
        while solver.status == "running":
            solver.step()
            before, point = steps[-1], solver.y.tolist()
            if solver.status == "failed" or solver.t == before.t or not all(abs(x) < 1e100 for x in point):
                return steps, "cannot be continued"
            steps.append(Step(solver.t, point, solver.dense_output()))
            if len(steps) > most_steps:
                return steps, "changes too fast to follow"
            if len(steps) > STALLED and abs(solver.t - steps[-STALLED].t) < 1e-11 * span:
                return steps, "cannot be continued"
            if not inside(point) and inside(before.point):
                return steps, "leaves the frame" if frame else "grows beyond all bounds"
    return steps, ""
