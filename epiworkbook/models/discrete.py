"""Epidemics that move in whole steps."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Self

import numpy as np

from . import checks, schedules
from .chance.events import dice
from .chance.runs import Runs, check_room, checked_request
from .checks import Array
from .display import State, keywords
from .equilibria import UNDECIDED, UNSTABLE, Equilibrium
from .network import network_of
from .outbreak import final_exposure, quotient
from .parameters import FieldsAsParameters
from .run import Run
from .schedules import Schedule


def _run(model: Any, t: Array, values: dict[str, Array], totals: dict[str, Array], dates: Sequence[float] = ()) -> Run:
    def look_up(table: dict[str, Array]) -> Any:
        return lambda wanted: {name: column[np.searchsorted(t, wanted)] for name, column in table.items()}

    start = State({name: float(column[0]) for name, column in values.items()})
    curves = look_up(values), look_up(totals)
    return Run(model, start, t, values, *curves, discrete=True, t_start=int(t[0]), _dates=dates)


@dataclass(frozen=True, repr=False)
class DiscreteOutbreak:
    """One epidemic in steps, from start to finish. ``peak_time`` is a number of steps."""

    r0: float
    peak_size: float
    peak_time: float
    escaped: float

    def __repr__(self) -> str:
        return f"Outbreak({keywords(asdict(self))})"


@dataclass(frozen=True, repr=False)
class DiscreteSIR(FieldsAsParameters):
    """Kermack and McKendrick's model. In one step, each case infects each susceptible with chance ``p``,
    and a share ``q`` of the cases recover. Either may be a schedule or a function of t."""

    p: Any
    q: Any
    compartments: ClassVar = ("S", "I", "R")

    def __post_init__(self) -> None:
        for name in "pq":
            value = schedules.parameter(name, getattr(self, name), most=1)
            if isinstance(value, Schedule) and any(date % 1 for date in value):
                raise ValueError(f"The times in the schedule of {name} must be whole, as this model moves in steps.")
            if callable(value):
                object.__setattr__(self, name, value)

    @property
    def a(self) -> float:
        """The number for which 1 − p = exp(−a)."""
        return _exposure_per_case(*schedules.constants({"p": self.p}))

    @property
    def threshold(self) -> float:
        """q/p: a single case becomes more than one when S is above this."""
        p, q = schedules.constants(self.parameters)
        return q / p if p else math.inf

    def at(self, t: float) -> Self:
        """The same model with p and q held at their values for the step that begins at ``t``."""
        t = checks.signed("t", t)
        return self.with_parameters(p=schedules.value_at(self.p, t), q=schedules.value_at(self.q, t))

    def r0(self, N: float) -> float:
        """pN/q: one case infects pN people a step, for 1/q steps on average."""
        p, q = schedules.constants(self.parameters)
        return quotient(p * checks.number("N", N), q)

    def solve(self, t_end: int, *, t_start: float = 0, **start: float) -> Run:
        """Steps ``t_start`` to ``t_end``. Compartments not named start at 0."""
        S, I, R = checks.start(start, self.compartments)
        rows = [(S, I, R, 0.0, 0.0)]
        infected = recovered = 0.0
        for a, q in self._each_step(t_start, t_end):
            recovered += q * I
            S, I, new = _step(S, I, a, q)
            infected += new
            rows.append((S, I, R + recovered, infected, recovered))
        *sizes, infections, recoveries = np.array(rows).T
        values = dict(zip(self.compartments, sizes, strict=True))
        dates = {date for v in (self.p, self.q) if isinstance(v, Schedule) for date in v if t_start < date < t_end}
        t = np.arange(t_start, t_end + 1, dtype=float)
        return _run(self, t, values, {"infection": infections, "recovery": recoveries}, sorted(dates))

    def simulate(self, t_end: int, *, runs: int = 1, seed: int | None = None, t_start: int = 0, **start: int) -> Runs:
        """Runs by chance, as a chain of binomials: each susceptible escapes a step with chance (1 − p)^I, and each
        case recovers with chance q. With q = 1 this is Reed and Frost's model."""
        people, runs, seed = checked_request(start, self.compartments, runs, seed)
        steps = self._each_step(t_start, t_end)
        check_room(runs, len(steps) + 1, 2, "a smaller t_end")
        smooth, random = self.solve(t_end, t_start=t_start, **start), dice(seed)
        counts = np.zeros((2, runs, len(smooth.t)), np.min_scalar_type(-sum(people) - 1))
        S, I = np.full(runs, people[0]), np.full(runs, people[1])
        for step, (a, q) in enumerate(steps, start=1):
            if not I.any():
                break
            caught = -np.expm1(-a * I) if a < math.inf else I > 0
            counts[..., step] = new, recovered = random.binomial(S, caught), random.binomial(I, q)
            S, I = S - new, I + new - recovered
        np.cumsum(counts, axis=2, out=counts, dtype=counts.dtype)
        network = network_of("infection: S -> I at S*I \n recovery: I -> R at I", ())  # for its routes alone
        return Runs(seed, smooth, network, lambda _: counts)  # there is no time between steps to ask for

    def outbreak(self, **start: float) -> DiscreteOutbreak:
        """The peak, and S∞ from the final-size equation."""
        S, I, R = checks.start(start, self.compartments)
        r0 = self.r0(S + I + R)
        escaped = S * math.exp(-final_exposure(quotient(self.a, self.q), S, I))
        if self.q == 0 and self.p < 1 and escaped < S:
            return DiscreteOutbreak(r0, S + I, math.inf, escaped)
        peak_size, peak_time, a = I, 0, self.a
        for step in range(1, checks.MOST_STEPS):
            S, I, _ = _step(S, I, a, self.q)
            if peak_size < I:
                peak_size, peak_time = I, step
            if I == 0 or S == 0 or a * S <= self.q or peak_size >= S + I:  # no higher peak can come
                return DiscreteOutbreak(r0, peak_size, peak_time, escaped)
        raise ValueError(f"p and q are so small that the peak is more than {checks.MOST_STEPS:,} steps away.")

    def equilibria(self, N: float) -> list[Equilibrium]:
        """(N, 0, 0), one of the line of equilibria I = 0. An eigenvalue here is a factor for each step."""
        _, q = schedules.constants(self.parameters)
        factor = 1 - q + self.a * checks.positive("N", N)
        kind = UNSTABLE if factor > 1 + 1e-12 else UNDECIDED
        state = State(S=float(N), I=0.0, R=0.0)
        return [Equilibrium(state, np.sort([1.0, factor])[::-1], kind, "disease-free", isolated=False)]

    def _each_step(self, t_start: float, t_end: int) -> list[tuple[float, float]]:
        """a and q, as they are when each step begins."""
        first = checks.steps("t_start", t_start, low=-checks.MOST_STEPS)
        t = np.arange(first, checks.steps("t_end", t_end, low=first), dtype=float)
        p, q = (np.broadcast_to(schedules.value_at(value, t), t.shape).tolist() for value in (self.p, self.q))
        return list(zip(map(_exposure_per_case, p), q, strict=True))


def _exposure_per_case(p: float) -> float:
    return -math.log1p(-p) if p < 1 else math.inf


def _step(S: float, I: float, a: float, q: float) -> tuple[float, float, float]:
    """The next S and I, and the number of new cases."""
    exposure = a * I if I else 0.0
    new = -S * math.expm1(-exposure)
    return S * math.exp(-exposure), new + (1 - q) * I, new


@dataclass(frozen=True, repr=False)
class ChainGrowth(FieldsAsParameters):
    """Chains of infection from one case, with ``k`` contacts a step and chance ``p`` for each.

    After ``l`` steps a share ``q`` recover, and a share ``r`` die in every step.
    """

    p: float
    k: float
    l: int | None = None
    q: float = 0.0
    r: float = 0.0
    compartments: ClassVar = ("n",)

    def __post_init__(self) -> None:
        for name in "pqr":
            checks.number(name, getattr(self, name), high=1)
        checks.number("k", self.k)
        if self.l is not None:
            checks.steps("l", self.l, low=1)
        elif self.q:
            raise ValueError("q needs l, the number of steps after which people recover, as in l=3.")

    def r0(self) -> float:
        """pk: the cases that one case causes in the next link of the chain."""
        return float(self.p * self.k)

    def solve(self, t_end: int) -> Run:
        """n at steps 0 to ``t_end``. Where the recurrence would go below 0, the chain has ended."""
        n = [1.0]
        for t in range(1, checks.steps("t_end", t_end) + 1):
            value = (self.r0() + (t == 1)) * (1 - self.r) * n[-1]
            if self.l is not None and t > self.l:
                value -= self.q * n[t - int(self.l)]
            if not math.isfinite(value):
                raise ValueError(f"t_end must be below {t}: from that step on, n is too large to compute.")
            n.append(max(value, 0.0))
        return _run(self, np.arange(len(n), dtype=float), {"n": np.array(n)}, {})
