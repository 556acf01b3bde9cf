"""Differential equations as a student types them: X′ = f(t, X), and pairs X′ = f(X, Y), Y′ = g(X, Y)."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .. import formulas
from . import checks
from .checks import Array
from .display import State, Typeset, aligned, derivative
from .equilibria import Equilibrium, is_isolated, linearise, roots
from .flows import Flow
from .network import Network
from .parameters import Parametrised
from .run import Run
from .trace import Range, trace

NEAR = (-10.0, 10.0)
SOME_TIMES = np.array([-2.3183, -0.7071, 0.3679, 1.1416, 2.7183, 7.3891])


class _Typed(Parametrised):
    """What one equation and a pair of them have in common. Each right side is held as a flow into its variable."""

    def __init__(
        self, texts: Sequence[str], variables: Sequence[str], parameters: Mapping[str, float], time: bool
    ) -> None:
        if not all(isinstance(name, str) and name.isidentifier() for name in variables):
            raise ValueError(
                f'A variable must be a name in quotes, such as "X", not {", ".join(map(repr, variables))}.'
            )
        names = (*variables, *parameters, "t")
        if len(set(names)) < len(names):
            raise ValueError(f"The variables, the parameters and t need different names: {', '.join(names)}.")
        self._take(parameters)
        sides = {name: _right_side(text, name) for text, name in zip(texts, variables, strict=True)}
        symbols = names if time else names[:-1]
        flows = [Flow(name, None, name, formulas.read(text, symbols), text) for name, text in sides.items()]
        self._network = Network(variables, flows, list(parameters))

    @property
    def compartments(self) -> tuple[str, ...]:
        return self._network.compartments

    def equations(self) -> Typeset:
        """How the typed text was read."""
        return aligned(derivative(flow.name, flow.rate.latex, flow.text) for flow in self._network.flows)

    def solve(self, t_end: float, **start: float) -> Run:
        """The solution from time 0. If it cannot reach ``t_end``, ``run.note`` says why."""
        checks.known(start, self.compartments, "variable")
        point = [start.get(name, 0.0) for name in self.compartments]
        return self._through(0.0, point, (0.0, checks.positive("t_end", t_end)), None)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {', '.join(self.equations().text.splitlines())}>"

    def _take(self, values: Mapping[str, Any]) -> None:
        super()._take({name: checks.signed(name, value) for name, value in values.items()})

    def _rates(self, points: Array, t: Any = 0.0) -> Array:
        return _or_nan(self._network.flow_rates(points, list(self._parameters.values()), t))

    def _slopes(self, points: Array, t: Any = 0.0) -> Array:
        return _or_nan(self._network.flow_gradients(points, list(self._parameters.values()), t))

    def _through(self, t: float, point: Sequence[float], t_range: Range, frame: Sequence[Range] | None) -> Run:
        t = checks.signed("t", t)
        point = [checks.signed(name, x) for name, x in zip(self.compartments, point, strict=True)]
        first, last = checks.interval("t_range", t_range)

        def rates(t: float, y: Array) -> list[float]:
            arguments = (*y.tolist(), *self._parameters.values(), t)
            return [function(arguments) for function in self._network.closures]

        (back, _), (ahead, _) = ways = [trace(rates, t, point, end, frame) for end in (min(first, t), max(last, t))]
        steps = back[:0:-1] + ahead
        times, points = np.array([step.t for step in steps]), np.array([step.point for step in steps])
        pieces = back[:0:-1] + ahead[1:] or ahead  # one between each time and the next, or else the start alone

        def at(wanted: Array) -> State:
            places = np.searchsorted(times[1:-1], wanted)
            return self._network.labelled(np.array([pieces[k].between(s) for k, s in zip(places, wanted, strict=True)]))

        note = " ".join(dict.fromkeys(f"The solution {why} at t = {way[-1].t:.3g}." for way, why in ways if why))
        start = State(t=t, **self._network.labelled(np.array(point)))
        return Run(self, start, times, self._network.labelled(points), at, note=note)

    def _roots(self, frame: Sequence[Range], times: Sequence[float] = (0.0,)) -> Array:
        """The points of the frame at which nothing changes at any of the ``times``, in order."""

        def field(points: Array) -> Array:
            return np.hstack([self._rates(points, t) for t in times])

        def jacobian(points: Array) -> Array:
            return np.hstack([self._slopes(points, t) for t in times])

        low, high = np.array(frame).T
        size, count = high - low, 101 if len(frame) == 1 else 9
        sides = [np.append(np.clip(0, *side), np.linspace(*side, count)) for side in frame]
        starts = np.stack(np.meshgrid(*sides), axis=-1).reshape(-1, len(frame))
        found = roots(field, jacobian, starts, size, 1e-5)
        # Newton's method only gets near a repeated root: take the round number beside it, if no worse.
        for decimals in 12, 8, 4, 2:
            tidy = found.round(decimals) + 0.0
            near = (abs(tidy - found) <= 1e-5 * size).all(axis=1)
            better = near & (abs(field(tidy)) <= abs(field(found))).all(axis=1)
            found[better] = tidy[better]
        found = found[((low - 1e-9 * size <= found) & (found <= high + 1e-9 * size)).all(axis=1)]
        found[abs(found) < 1e-13 * size] = 0.0
        return found[np.unique((found / size).round(7), axis=0, return_index=True)[1]]

    def _equilibria(self, frame: Sequence[Range]) -> list[Equilibrium]:
        size = max(high - low for low, high in frame)
        found = []
        for point in self._roots(frame):
            slope, isolated = self._slopes(point), is_isolated(self._rates, self._slopes, point, size)
            # The point is known only so well, and an eigenvalue no better than the slope is known there.
            wobble = np.nan_to_num(abs(self._slopes(point + 1e-8 * size * np.eye(len(frame))) - slope)).max()
            zero = wobble + 1e-12 * abs(slope).max()
            found.append(linearise(self._network.labelled(point), slope, zero, isolated=isolated))
        return found


class Equation(_Typed):
    """X′ = f(t, X), from the text of f: ``Equation("t X (X - 2)")``. Keywords give parameters values."""

    def __init__(self, text: str, /, variable: str = "X", **parameters: float) -> None:
        super().__init__([text], [variable], parameters, time=True)

    def rate(self, t: Any, X: Any) -> Any:
        """The slope at (t, X), or NaN where it is undefined. Arrays give an array."""
        slope = self._rates(np.asarray(X, float)[..., None], np.asarray(t, float))[..., 0]
        return slope if slope.ndim else float(slope)

    def through(self, t: float, X: float, t_range: Range = NEAR, X_range: Range | None = None) -> Run:
        """The solution through (t, X), forwards and backwards, until it leaves the ranges."""
        return self._through(t, [X], t_range, None if X_range is None else [checks.interval("X_range", X_range)])

    def stationary(self, X_range: Range = NEAR) -> list[float]:
        """The constant solutions in the range: the values of X at which the slope is 0 at every time."""
        frame = [checks.interval("X_range", X_range)]
        defined = np.isfinite(self.rate(SOME_TIMES[:, None], np.linspace(*frame[0], 41))).any(axis=1)
        times = SOME_TIMES[defined].tolist() if "t" in self._network.used else [0.0]
        return self._roots(frame, times)[:, 0].tolist() if times else []

    def equilibria(self, X_range: Range = NEAR) -> list[Equilibrium]:
        """The constant solutions of an autonomous equation, with their stability."""
        if "t" in self._network.used:
            raise ValueError("This equation depends on t. Use stationary() for its constant solutions.")
        return self._equilibria([checks.interval("X_range", X_range)])


class System(_Typed):
    """X′ = f(X, Y) and Y′ = g(X, Y), from the texts of f and g: ``System("-Y", "X")``."""

    def __init__(self, f: str, g: str, /, variables: tuple[str, str] = ("X", "Y"), **parameters: float) -> None:
        if len(variables) != 2:
            raise ValueError(f"variables must be two names, such as ('X', 'Y'), not {variables!r}.")
        super().__init__([f, g], variables, parameters, time=False)

    def rates(self, **state: Any) -> State:
        """Both rates at a point, or NaN where undefined. Arrays give arrays."""
        return self._network.labelled(self._rates(self._point(state)))

    def jacobian(self, **state: float) -> Array:
        return self._slopes(self._point(state))

    def through(self, X: float, Y: float, t_range: Range = NEAR, frame: tuple[Range, Range] | None = None) -> Run:
        """The solution that is at (X, Y) at time 0, forwards and backwards, until it leaves the frame."""
        return self._through(0.0, [X, Y], t_range, None if frame is None else _frame(frame))

    def equilibria(self, frame: tuple[Range, Range] = (NEAR, NEAR)) -> list[Equilibrium]:
        """The stationary points in the frame. A curve of them gives points that are not ``isolated``."""
        return self._equilibria(_frame(frame))

    def _point(self, state: Mapping[str, Any]) -> Array:
        checks.known(state, self.compartments, "variable")
        values = [checks.numbers(name, state.get(name, 0.0)) for name in self.compartments]
        return np.stack(np.broadcast_arrays(*values), axis=-1)


def _or_nan(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)


def _frame(frame: Any) -> list[Range]:
    if checks.numbers("frame", frame).shape != (2, 2):
        raise ValueError(f"frame must be two ranges, such as ((-3, 3), (-2, 2)), not {frame!r}.")
    return [checks.interval("Each range of the frame", side) for side in frame]


def _right_side(text: str, variable: str) -> str:
    """The text without a leading ``X' =`` or ``dX/dt =``."""
    if not isinstance(text, str):
        raise ValueError(f'The equation for {variable} must be text in quotes, such as "1 - {variable}".')
    name = re.escape(variable)
    return re.sub(rf"^\s*(?:{name}\s*['′’]\s*(?:\(t\))?|d{name}\s*/\s*dt)\s*=", "", text).strip()
