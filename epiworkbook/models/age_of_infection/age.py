"""Epidemics in which recovery and infectivity depend on how long ago each person was infected."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from .. import checks
from ..checks import Array
from ..display import State, Typeset, aligned, keywords
from ..equilibria import Equilibrium
from ..parameters import Parametrised
from ..run import Run
from . import age_equilibria
from .kernel import Kernel
from .population import Population
from .renewal import History, Problem, Solution

_NUMBERS = ("beta", "births", "mu", "f")  # of which the first two may be functions


class AgeOfInfection(Parametrised):
    """Kermack and McKendrick's general model, with births and deaths.

    ``still_infected`` is P(τ), the share of cases still infected at age τ, and ``infectivity`` is π(τ), from
    0 to 1. Both are functions of an array of ages and may jump; P may be a ``Duration``, and π a number.
    ``beta`` and ``births`` are numbers or functions of the population's size N. Everyone dies at the rate
    ``mu``, and a share ``f`` survive the disease: immune (SI*R) or, if not ``immunity``, susceptible (SI*S).
    """

    def __init__(
        self,
        beta: Any,
        still_infected: Any,
        infectivity: Any = 1.0,
        *,
        births: Any = 0.0,
        mu: float = 0.0,
        f: float = 1.0,
        immunity: bool = True,
    ) -> None:
        setting = {"beta": beta, "births": births, "mu": mu, "f": f, "immunity": immunity}
        self._take(setting | {"still_infected": still_infected, "infectivity": infectivity})

    @property
    def compartments(self) -> tuple[str, ...]:
        return ("S", "I", "R") if self._people.immunity else ("S", "I")

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters that are numbers."""
        return {name: float(value) for name in _NUMBERS if isinstance(value := self._parameters[name], Real)}

    def equations(self) -> Typeset:
        """The model's equations. A subscript μ means "times exp(−μτ)"."""
        back = "" if self._people.immunity else " + fD"
        rows = [
            (r"i &= \beta(N) S \varphi", "i = beta(N) S phi"),
            (r"\varphi &= \int_0^\infty i(t-\tau) A_\mu(\tau)\,d\tau", "phi = integral of i(t - x) A_mu(x) dx"),
            (r"I &= \int_0^\infty i(t-\tau) P_\mu(\tau)\,d\tau", "I = integral of i(t - x) P_mu(x) dx"),
            (
                r"D &= -\int_0^\infty i(t-\tau) e^{-\mu\tau} P'(\tau)\,d\tau",
                "D = -integral of i(t - x) exp(-mu x) P'(x) dx",
            ),
            (rf"S' &= \Lambda(N) - \mu S - i{back}", f"S' = Lambda(N) - mu S - i{back}"),
            (r"N' &= \Lambda(N) - \mu N - (1 - f) D", "N' = Lambda(N) - mu N - (1 - f) D"),
        ]
        return aligned(rows)

    def r0(self, N: float | None = None) -> float:
        """Nβ(N)Â: the cases that one case causes among N susceptibles. With births, N is K unless given."""
        N = self._capacity() if N is None else checks.number("N", N)
        contacts = N * self._people.beta(N)
        return contacts * self._kernel.integrals(self._people.mu)[1] if contacts else 0.0

    def equilibria(self, N: float | None = None) -> list[Equilibrium]:
        """The disease-free equilibrium, then any endemic ones. ``N`` is needed if births do not set the size.

        An integral equation has infinitely many eigenvalues, so none is listed; ``kind`` accounts for all.
        """
        people = self._people
        if N is not None:
            N = checks.positive("N", N)
        if people.capacity is not None or N is None:
            return age_equilibria.equilibria(self._kernel, people, self._capacity(), conserved=False)
        if not math.isclose(people.births(N), people.mu * N):
            raise ValueError("This population has no steady size: births(K) = mu*K must hold for some K above 0.")
        return age_equilibria.equilibria(self._kernel, people, N, conserved=True)

    def solve(
        self,
        t_end: float | None = None,
        *,
        times: Any = None,
        history: Any = None,
        step: float | None = None,
        **start: float,
    ) -> Run:
        """The solution from time 0. ``I`` is a first cohort, all infected at that moment.

        ``history`` gives the new cases per unit time before then: a function of t ≤ 0, or a number. Besides
        the compartments, the run holds "N", "phi" and "incidence", the new cases per unit time.
        """
        S, I, R = [*checks.start(start, self.compartments), 0.0][:3]
        t = checks.grid(t_end, times)
        people, horizon = self._people, float(t[-1]) or 1.0
        past = None if history is None else History(history, self._kernel, people.mu)
        problem = Problem(self._kernel, people, S, I, R, past)
        steps, note = problem.steps(horizon, None if step is None else checks.positive("step", step))
        solution = Solution(problem, horizon, steps)

        def state(t: Array) -> dict[str, Array]:
            values = solution(t)
            incidence = values["S"] * values["phi"] * [people.beta(N) for N in values["N"].tolist()]
            return {name: values[name] for name in (*self.compartments, "N", "phi")} | {"incidence": incidence}

        def totals(t: Array) -> dict[str, Array]:
            values = solution(t)
            ends = {"recovery": people.f * values["ended"], "disease death": (1 - people.f) * values["ended"]}
            return {"infection": values["infection"]} | ends

        first = State(zip(self.compartments, (S, I + (past.infected if past else 0.0), R), strict=False))
        return Run(self, first, t, state(t), state, totals, note=note)

    def __repr__(self) -> str:
        defaults = {"births": 0, "mu": 0, "f": 1}
        shown = {name: value for name, value in self.parameters.items() if value != defaults.get(name)}
        functions = [f"{name}(N)" for name in _NUMBERS if callable(self._parameters[name])]
        settings = ", ".join(filter(None, [*functions, keywords(shown)]))
        return f"<AgeOfInfection, {'SI*R' if self._people.immunity else 'SI*S'}, with {settings}>"

    def _take(self, values: Mapping[str, Any]) -> None:
        super()._take(values)
        given = self._parameters
        self._people = Population(**{name: given[name] for name in (*_NUMBERS, "immunity")})
        if "still_infected" in values or "infectivity" in values:  # it takes longer to make than the rest
            self._kernel = Kernel(given["still_infected"], given["infectivity"])

    def _capacity(self) -> float:
        if self._people.capacity is None:
            raise ValueError("Births and deaths do not set this population's size. Give N, as in N=1000.")
        return self._people.capacity
