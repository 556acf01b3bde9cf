"""Solves a flow model so that small compartments stay accurate and none goes negative.

Compartments are integrated as logarithms, which makes the error relative however tiny they become. One that
starts empty has no logarithm, so a short first leg in plain numbers lets it fill. Over a very long, stiff
run logarithms can stall the solver; plain numbers with a purely relative tolerance then take over.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from ..checks import Array
from ..network import Network
from ..schedules import Period

# Rates are evaluated between these logarithms, so that they neither underflow nor overflow.
LOWEST, HIGHEST = -600.0, 230.0
MOST_EVALUATIONS = 300_000
_WATCHED = np.union1d(np.geomspace(1e-9, 1, 500), np.linspace(0, 1, 2000))  # shares of a period

_FAILURE = (
    "The solution cannot be followed to t = {:g}: on the way a rate is undefined, grows without bound "
    "or changes too fast. Check the rates and their parameters, or try a smaller t_end."
)


def follow(
    rates: Callable[..., Any], start: Sequence[float], t0: float, t: Array, period: Period, **options: Any
) -> Array:
    """The solution of y′ = rates(y, t) at the times ``t``, one row for each. They count from ``period.begin``."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("error", ODEintWarning)
        # The solver refuses a first time that differs from t0 by rounding alone.
        times = np.concatenate([[t0], np.where(t - t0 < 1e-14 * t0 + 1e-100, t0, t)])
        try:
            values = odeint(rates, start, times, rtol=period.tolerance, mxstep=MOST_EVALUATIONS, **options)[1:]
        except (ODEintWarning, ArithmeticError):
            raise ValueError(_FAILURE.format(period.begin + t[-1])) from None
    if not np.isfinite(values).all():
        raise ValueError(_FAILURE.format(period.begin + t[-1]))
    return values


def solve(network: Network, period: Period, start: Sequence[float], t: Array, totals: bool = False) -> Array:
    """One row for each time: the compartments and then, if ``totals``, how many have taken each flow.

    Times count from the beginning of the period, so that the shortest period loses no digits.
    """
    asked = t
    if network.overdrawing:  # a compartment may run out, and fill again, between the times asked for
        t = np.union1d(t, _WATCHED * t[-1])
    state = np.array([*start, *[0.0] * (len(network.flows) * totals)])
    *parameters, begin = period.arguments(period.begin)
    _check_start(network, parameters, state[: len(start)], begin)
    smallest = min((x for x in start if x > 0), default=1.0)
    can_log = [c in network.used and i not in network.overdrawing for i, c in enumerate(network.compartments)]

    def leg(state: Array, t0: float, t: Array, logs: list[int], relative: Sequence[int] = ()) -> Array:
        y = state.copy()
        y[logs] = np.log(y[logs])
        atol = np.full(len(y), max(period.tolerance * smallest / 100, 1e-100))
        atol[logs], atol[list(relative)] = period.tolerance, 1e-200
        # A rate that depends on time may hold a short pulse, which a long step would miss.
        longest = period.span / 1000 if network.varies_in(period) else 0.0
        rates = _rates(network, period, logs, totals, budget=MOST_EVALUATIONS // (15 if logs else 1))
        values = follow(rates, list(y), t0, t, period, atol=atol, hmax=longest)
        if (values[:, logs] > HIGHEST).any():
            raise ValueError(_FAILURE.format(period.begin + t[-1]))
        values[:, logs] = np.where(values[:, logs] > LOWEST + 25, np.exp(values[:, logs]), 0.0)
        return values

    values = np.tile(state, (len(t), 1))
    switch = 0.0
    if any(can and x == 0 for can, x in zip(can_log, start, strict=True)):
        fastest = np.nan_to_num(abs(network.jacobian(np.array(start), parameters, begin)), posinf=0).max()
        switch = min(t[-1], 0.05 / fastest if fastest else t[-1] / 1000)
        early = leg(state, 0.0, np.append(t[t <= switch], switch), [])
        values[t <= switch], state = early[:-1], early[-1]
    if t[-1] > switch:
        logs = [i for i, can in enumerate(can_log) if can and state[i] > 0]
        try:
            values[t > switch] = leg(state, switch, t[t > switch], logs)
        except ValueError:
            values[t > switch] = leg(state, switch, t[t > switch], [], relative=logs)
    sizes = values[:, : len(start)]
    _check_not_overdrawn(network, sizes, period.begin + t)
    np.maximum(sizes, 0.0, out=sizes)
    return values[np.searchsorted(t, asked)]


def _rates(network: Network, period: Period, logs: list[int], totals: bool, budget: int) -> Callable[..., Any]:
    """The right-hand side, in plain floats because it is called hundreds of times for each solution."""
    size = len(network.compartments)
    routes = [[size if end is None else end for end in route] for route in network.routes]
    plain = [i for i in range(size) if i not in logs]
    functions, exp = network.closures, math.exp
    fixed = None if network.varies_in(period) else period.arguments(period.begin)
    evaluations = 0

    def rates(y: Array, t: float) -> list[float]:
        nonlocal evaluations
        evaluations += 1
        if evaluations > budget:
            raise OverflowError
        x = y.tolist()[:size]
        for i in logs:
            x[i] = exp(LOWEST if x[i] < LOWEST else HIGHEST if x[i] > HIGHEST else x[i])
        for i in plain:
            if x[i] < -1e-150:  # a kink right at 0 would stall the solver among its rounding errors
                x[i] = 0.0
        arguments = (*x, *(fixed or period.arguments(period.begin + t)))
        moving = [function(arguments) for function in functions]
        change = [0.0] * (size + 1)  # the last place is the outside
        for (source, target), rate in zip(routes, moving, strict=True):
            change[source] -= rate
            change[target] += rate
        change.pop()
        for i in logs:
            change[i] /= x[i]
        return change + moving if totals else change

    return rates


def _check_start(network: Network, parameters: Sequence[float], start: Array, t: float) -> None:
    for flow, rate in zip(network.flows, network.flow_rates(start, parameters, t), strict=True):
        if not math.isfinite(rate):
            raise ValueError(f'The flow "{flow}" has no value at the start. Does it divide by something that is 0?')


def _check_not_overdrawn(network: Network, sizes: Array, t: Array) -> None:
    overdrawn = np.argwhere(sizes < -1e-7 * abs(sizes).max())
    if len(overdrawn):
        when, i = overdrawn[0]
        name = network.compartments[i]
        flow = f'the flow "{network.overdrawing[i]}"' if i in network.overdrawing else "a flow"
        raise ValueError(
            f"{name} is empty by t = {t[when]:.3g}, but {flow} still takes people out of it. "
            f"A rate of leaving {name} must be 0 when {name} is 0: should it have {name} as a factor?"
        )
