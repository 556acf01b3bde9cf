"""Gillespie's direct method, for all the runs at once: each pass of the loop gives every run its next event.

Waiting times have no memory, so a run can stop at the end of a period and draw afresh. Where rates change smoothly,
events are proposed at a rate that is too high and the surplus is thrown away (thinning), which is exact too.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ..checks import Array
from ..network import Network
from ..schedules import Period, Timeline

MOST_IN_A_RUN = 500_000
MOST_IN_ALL = 200_000_000

_WINDOWS = (200, 2000, 20_000)  # into how many a run is cut, each with its own ceiling on the rate
_LOOKS = np.array([[0], [0.19], [0.41], [0.58], [0.83], [1]])  # uneven, so that no cycle hides between them


def dice(seed: int) -> np.random.RandomState:
    """NumPy promises the same draws in every version from this class, and not from its newer Generator."""
    return np.random.RandomState(np.random.PCG64(seed))


def check_effort(events: float, runs: int) -> None:
    """Refuse ``runs`` runs of about this many events each, if they would take minutes."""
    if events > MOST_IN_A_RUN:
        raise ValueError(
            f"One run would take about {float(f'{events:.2g}'):,.0f} events, and the limit is {MOST_IN_A_RUN:,}. "
            "Use fewer people or a smaller t_end. Among so many, chance matters most while cases are few: "
            "simulate those first days, and use solve for the rest."
        )
    if events * runs > MOST_IN_ALL:
        raise ValueError(
            f"{runs:,} runs would take about {float(f'{events * runs:.2g}'):,.0f} events, and the limit is "
            f"{MOST_IN_ALL:,}. Use runs={int(MOST_IN_ALL / events)} or fewer, fewer people, or a smaller t_end."
        )


def count_events(network: Network, timeline: Timeline, start: Sequence[int], t: Array, runs: int, seed: int) -> Any:
    """``[k, run, j]`` is how many have taken flow k by the time ``t[j]``. The times do not affect the draws."""
    for windows in _WINDOWS:
        simulation = _Simulation(network, start, t, runs, seed)
        if all(map(simulation.cross, _stretches(network, timeline.periods(), windows))):
            counts = simulation.counts
            return np.cumsum(counts, axis=2, out=counts, dtype=counts.dtype)[..., :-1]
    raise ValueError("A rate changes too sharply with t to be simulated. Use a schedule for it, or a smaller t_end.")


def _stretches(network: Network, periods: list[Period], windows: int) -> Iterator[Period]:
    for period in periods:
        if length := period.end - period.begin:
            pieces = math.ceil(windows * length / period.span) if network.varies_in(period) else 1
            for begin, end in pairwise(np.linspace(period.begin, period.end, pieces + 1).tolist()):
                yield replace(period, begin=begin, end=end)


class _Simulation:
    """The state of every run, one in each column, and the events so far in each interval between the times ``t``."""

    def __init__(self, network: Network, start: Sequence[int], t: Array, runs: int, seed: int) -> None:
        self.network, self.t, self.random = network, t, dice(seed)
        self.state = np.tile(np.array(start, dtype=float)[:, None], runs)
        self.counts: Any = np.zeros((len(network.flows), runs, len(t) + 1), np.uint8)
        self.passes = self.events = 0

    @np.errstate(all="ignore")
    def cross(self, period: Period) -> bool:
        """Take every run from the beginning of a period to its end. False if a ceiling proves to be too low."""
        varies, last = self.network.varies_in(period), math.nextafter(period.end, period.begin)
        ahead = period.arguments(period.begin)
        if varies:
            looks = np.clip(period.begin + _LOOKS * (period.end - period.begin), ahead[-1], last)
            ahead = period.arrays(looks)
        x, rows = self.state.copy(), np.arange(self.state.shape[1])
        waited = np.zeros(len(rows))  # since the period began
        while True:
            stacked = self._stacked_rates(x, ahead)
            ceiling = 2.05 * stacked[-1].max(axis=0) - stacked[-1].min(axis=0) if varies else stacked[-1]
            waited += self.random.standard_exponential(len(rows)) / ceiling
            going = waited < period.end - period.begin
            if not going.all():
                self.state[:, rows[~going]] = x[:, ~going]
                if not going.any():
                    return True
                x, rows, waited, ceiling = x.compress(going, axis=1), rows[going], waited[going], ceiling[going]
                stacked = stacked.compress(going, axis=-1)
            now = period.begin + waited
            if varies:
                stacked = self._stacked_rates(x, period.arrays(np.minimum(now, last)))
                if (stacked[-1] > ceiling).any():
                    return False
            chosen = (stacked <= self.random.random(len(rows)) * ceiling).sum(axis=0)
            real = np.flatnonzero(chosen < len(stacked)) if varies else slice(None)
            self._move(x, real, chosen[real], rows[real], now[real])

    def _stacked_rates(self, x: Array, arguments: Sequence[Any]) -> Array:
        """Row k holds the rates of flows 0 to k added up."""
        values = (*x, *arguments)
        rates = np.empty((len(self.network.flows), *np.shape(arguments[-1])[:-1], x.shape[1]))
        for k, function in enumerate(self.network.closures):
            rates[k] = function(values)
        if not 0 <= rates.min() <= rates.max() < math.inf:
            self._mend(rates, x)
        for k in range(1, len(rates)):
            rates[k] += rates[k - 1]
        return rates

    def _mend(self, rates: Array, x: Array) -> None:
        """0/0 in a population that has died out is 0, and so is a rounding error below 0. The rest is refused."""
        names = self.network.compartments
        for flow, rate in zip(self.network.flows, rates, strict=True):
            is_empty = x[names.index(flow.source)] == 0 if flow.source else ~x.any(axis=0)
            rate[(np.isnan(rate) & is_empty) | ((rate < 0) & (rate > -1e-13 * x.sum(axis=0)))] = 0.0
            for *_, run in np.argwhere(~np.isfinite(rate) | (rate < 0)):
                state = ", ".join(f"{name}={size:.0f}" for name, size in zip(names, x[:, run], strict=True))
                if (rate[..., run] < 0).any():
                    raise ValueError(
                        f'The flow "{flow}" has a negative rate at {state}, and an event cannot happen backwards. '
                        "Write it as two flows, one each way."
                    )
                raise ValueError(f'The flow "{flow}" has no value at {state}. Does it divide by something that is 0?')

    def _move(self, x: Array, columns: Any, flows: Any, rows: Any, now: Array) -> None:
        self.passes += 1
        self.events += len(rows)
        if self.passes > 2 * MOST_IN_A_RUN or self.events > 2 * MOST_IN_ALL:
            raise ValueError(
                f"By t = {now.min(initial=self.t[-1]):.3g} chance has brought far more events than the equations "
                "led us to expect. Use a smaller t_end, fewer runs or fewer people."
            )
        # No run has had more events than there have been passes.
        self.counts = self.counts.astype(np.min_scalar_type(self.passes), copy=False)
        x[:, columns] += self.network.signs.take(flows, axis=1)
        if x.min() < 0:
            flow = self.network.flows[flows[x[:, columns].min(axis=0).argmin()]]
            raise ValueError(
                f'In one run {flow.source} is empty, but the flow "{flow.name}" still takes people out of it. A rate '
                f"of leaving {flow.source} must be 0 when {flow.source} is 0: should it have {flow.source} as a factor?"
            )
        _, runs, intervals = self.counts.shape
        self.counts.reshape(-1)[(flows * runs + rows) * intervals + np.searchsorted(self.t, now)] += 1
