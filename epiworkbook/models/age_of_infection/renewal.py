"""Solves the integral equations of the age-of-infection model.

The unknowns are the numbers of new cases in each time step, taken to begin evenly through the step. P and A
are integrated against that exactly, jumps and all, so ℛ₀, the final size and the equilibria do not depend on
the step. Within a step S decays exponentially, so it stays positive. The scheme is of second order and
symmetric in time; comparing it with a run at twice the step (Richardson) makes it fourth order for smooth
kernels. Each step looks back over one illness, so the cost is steps × the length of an illness in steps.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from ..checks import Array
from .kernel import AGES, Kernel, cell_integrals, on_arrays, quadrature, resolve, spread
from .population import Population

STEP = 0.12  # in units of the model's fastest time scale
FEWEST_STEPS, MOST_STEPS = 200, 200_000
MOST_WORK = 1e9  # steps × steps looked back

ROWS = ("S", "I", "R", "phi", "infection", "ended")  # the last two are totals since time 0


class History:
    """New cases per unit time before time 0, as far back as any of them can still be infected."""

    def __init__(self, incidence: Any, kernel: Kernel, mu: float) -> None:
        self._incidence = on_arrays("history", incidence if callable(incidence) else lambda _: incidence)
        ages = np.append(0, AGES[kernel.horizon(mu) * 1.1 >= AGES])
        ages = np.union1d(ages, kernel.edges[kernel.edges < ages[-1]])
        most = self(ages).max() or 1.0
        self.edges = resolve(lambda ages: self(ages) / most, ages)
        nodes, weights = quadrature(self.edges)
        older = np.cumsum((self(nodes) * kernel(nodes, mu)[0] * weights)[::-1])[::-1]
        self.infected = float(older[0])
        self.length = float(nodes[np.argmax(older <= 1e-12 * older[0])] if older[-1] <= 1e-12 * older[0] else ages[-1])

    def __call__(self, ages: Array) -> Array:
        values = self._incidence(-ages)
        if not (np.isfinite(values) & (values >= 0)).all():
            raise ValueError("history must give a finite number of new cases, 0 or more, for every time t ≤ 0.")
        return values

    def cases(self, step: float) -> Array:
        """The cases in each step, the oldest first."""
        return cell_integrals(self, self.edges, step, math.ceil(self.length / step) + 1)[0][0, ::-1]


@dataclass(frozen=True)
class Problem:
    """A model and its start: S, a first cohort I of age 0, R, and perhaps a history."""

    kernel: Kernel
    population: Population
    S: float
    I: float
    R: float
    history: History | None

    @property
    def N(self) -> float:
        return self.S + self.I + self.R + (self.history.infected if self.history else 0.0)

    def steps(self, t_end: float, step: float | None) -> tuple[int, str]:
        """An even number of steps, and a note if that is fewer than full accuracy needs."""
        past = self.history.length if self.history else 0.0
        memory = min(self.kernel.horizon(self.population.mu), t_end + past)
        shortest = max((t_end + past) / MOST_STEPS, math.sqrt(t_end * memory / MOST_WORK))
        if past > 1000 * t_end and shortest > t_end / 4:
            raise ValueError("history reaches back too far for so short a run. Make it 0 before some time.")
        if step is not None and step < shortest:
            raise ValueError(f"step must be at least {shortest * 1.01:.3g} for this t_end, or solving is too slow.")
        needed = step or STEP / self._fastest_rate(t_end)
        step = max(step or min(needed, t_end / FEWEST_STEPS), shortest)
        note = f"Steps of {step:.2g} are too long for the fastest changes; a smaller t_end is more accurate."
        return 2 * max(2, math.ceil(t_end / step / 2 - 1e-9)), note if step > 1.5 * needed else ""

    def _fastest_rate(self, t_end: float) -> float:
        people, kernel = self.population, self.kernel
        largest = people.ceiling(self.N)
        if math.isinf(largest):
            largest = self.N + people.births(self.N) * t_end
        contacts = max(N * people.beta(N) for N in (self.N, largest))
        recovery = 1 / max(kernel.integrals(people.mu)[0], 1e-300)
        return contacts * kernel.most_infectious + recovery + people.mu + 1 / t_end

    def march(self, t_end: float, steps: int) -> Array:
        """The quantities in ROWS at the end of every step, to second order."""
        people, h = self.population, t_end / steps
        mu, f = people.mu, people.f
        past = self.history.cases(h) if self.history else np.zeros(0)
        memory = int(min(self.kernel.horizon(mu) / h + 3, steps + len(past) + 1))
        weights, cohort = self._weights(h, memory, steps)
        own_I, own_phi, own_force, own_ended = weights[:, 0].tolist()
        earlier = np.ascontiguousarray(weights[:, :0:-1])  # lined up with the cases, the oldest first
        cases = np.concatenate([past, np.zeros(steps)])

        recent = past[::-1][:memory]
        I, phi = (weights[:2, : len(recent)] @ recent + self.I * self.kernel(np.zeros(1))[:, 0]).tolist()
        S, R, infected, all_ended, new, before = self.S, self.R, 0.0, 0.0, 0.0, 0.0
        rows = [(S, I, R, phi, infected, all_ended)]

        back_to_S, to_R = (0.0, f) if people.immunity else (f, 0.0)
        dying = mu * h
        R_kept, R_gain = math.exp(-dying), to_R * (-math.expm1(-dying) / dying if dying else 1.0)
        beta, born, size_matters = people.beta(self.N), people.births(self.N) * h, people.size_matters
        exp, expm1 = math.exp, math.expm1
        for n, (cohort_I, cohort_phi, cohort_force, cohort_ended) in enumerate(cohort, start=len(past)):
            known = earlier @ cases[n - memory + 1 : n] if n >= memory else earlier[:, memory - 1 - n :] @ cases[:n]
            old_I, old_phi, old_force, old_ended = known.tolist()
            old_I += cohort_I
            old_force += cohort_force
            old_ended += cohort_ended
            N = S + I + R
            # This step's cases already infect others within it, so guess their number and improve the guess.
            guess, before = new * (new / before) if new < 2 * before else new, new
            for attempt in range(100):
                ended = old_ended + own_ended * guess
                exposure = beta * (old_force + own_force * guess)
                leaving, arriving = exposure + dying, born + back_to_S * ended
                gone = -expm1(-leaving)
                stayed = gone / leaving if leaving else 1.0  # of those who arrive during the step
                new = exposure / leaving * (S * gone + arriving * (1 - stayed)) if leaving else 0.0
                next_S = S * exp(-leaving) + arriving * stayed
                if abs(new - guess) <= 1e-6 * new and (attempt or not size_matters):
                    break
                if size_matters:
                    middle = (N + next_S + old_I + own_I * new + R * R_kept + R_gain * ended) / 2
                    beta, born = people.beta(middle), people.births(middle) * h
                guess = new
            cases[n] = new
            ended = old_ended + own_ended * (guess if back_to_S else new)
            S, I, R = next_S, old_I + own_I * new, R * R_kept + R_gain * ended
            infected += new
            all_ended += ended
            rows.append((S, I, R, old_phi + cohort_phi + own_phi * new, infected, all_ended))
        return np.array(rows).T

    def _weights(self, h: float, memory: int, steps: int) -> tuple[Array, list[list[float]]]:
        """What one case adds, k steps on, to I, to φ, to ∫φ dt and to the illnesses that end in that step;
        and what the first cohort adds to them in each step."""
        mu = self.population.mu
        whole, late = self.kernel.cells(mu, h, memory)
        time_ill, force = spread(whole, late)
        ended = -np.diff(whole[0] / h, prepend=1) - mu * time_ill
        weights = np.vstack([whole / h, force, np.maximum(ended, 0)])

        left = self.kernel(np.linspace(0, h * steps, steps + 1), mu)
        during = np.pad(whole, [(0, 0), (0, max(0, steps - memory))])[:, :steps]
        ended = np.maximum(-np.diff(left[0]) - mu * during[0], 0)
        return weights, (self.I * np.vstack([left[:, 1:], during[1], ended])).T.tolist()

    def cohort(self, t: Array) -> Array:
        """The first cohort's own part in ROWS. It jumps where P or π does, so it is never interpolated."""
        self.kernel.check_unchanged()
        people = self.population
        P, A = self.I * self.kernel(t)
        alive = np.exp(-people.mu * t)
        ended, nobody = (self.I - P) * alive, np.zeros_like(t)
        S, R = (nobody, people.f * ended) if people.immunity else (people.f * ended, nobody)
        return np.array([S, P * alive, R, A * alive, nobody, ended])


class Solution:
    """The quantities in ROWS at any times up to ``t_end``."""

    def __init__(self, problem: Problem, t_end: float, steps: int) -> None:
        self._problem, self._t = problem, np.linspace(0, t_end, steps + 1)
        fine, coarse = problem.march(t_end, steps), problem.march(t_end, steps // 2)
        if not (abs(fine) < 1e150).all():
            raise ValueError("The population grows beyond all bounds. Check births, or try a smaller t_end.")
        error = CubicSpline(self._t[::2], (fine[:, ::2] - coarse) / 3, axis=1)(self._t)
        self._nodes = fine + np.clip(error, -fine / 2, fine / 2)
        self._smooth = CubicSpline(self._t, self._nodes - problem.cohort(self._t), axis=1)

    def __call__(self, t: Array) -> dict[str, Array]:
        values = self._smooth(t) + self._problem.cohort(t)
        # A spline may swing past its nodes, and so past 0, beside a kink.
        k = np.searchsorted(self._t[1:-1], t)
        around = self._nodes[:, [k, k + 1]]
        values = np.clip(values, around.min(axis=1) / 2, around.max(axis=1) * 2)
        # The true N never passes its ceiling, so any excess is the scheme's error.
        ceiling, N = self._problem.population.ceiling(self._problem.N), values[:3].sum(axis=0)
        over = ceiling < N
        values[:3, over] *= ceiling / N[over]
        return dict(zip(ROWS, values, strict=True)) | {"N": np.minimum(N, ceiling)}
