"""The models of the course. Each is its flows, and the formulas that are known for it."""

import math
from typing import Any, ClassVar

import numpy as np

from .. import checks
from ..checks import Array
from ..outbreak import Outbreak, sir_outbreak
from ..schedules import Given, Period
from . import integrate
from .model import Model
from .reproduction import NextGeneration
from .steady import SteadyStates

INFECTION = "infection: S -> I at beta*S*I\n"


class _Classic(Model):
    """A model with one endemic state. One formula gives it for all of them, as long as none of the rates is 0."""

    def _steady_states(self, search: SteadyStates) -> list[Array]:
        if search.N == 0 or not all(value for name, value in self._parameters.items() if name != "f"):
            return search.everything()
        size = search.N or self._parameters["births"] / self._parameters["mu"]
        states = [{"S": size}]
        if (r0 := self.r0(N=size)) > 1 + 1e-11:
            shares = self._beside_one_case(**self._parameters)
            I = (size - size / r0) / sum(shares.values())
            states.append({"S": size / r0} | {name: share * I for name, share in shares.items()})
        return [np.array([state.get(name, 0.0) for name in self.compartments]) for state in states]

    def _beside_one_case(
        self, alpha: float = 0, kappa: float = math.inf, omega: float = 0, mu: float = 0, f: float = 1, **_: float
    ) -> dict[str, float]:
        """Where those who are missing from S are, for each case in the endemic state."""
        immune = f * alpha / (omega + mu) if "R" in self.compartments else 0.0
        return {"I": 1.0, "E": (alpha + mu) / kappa, "R": immune, "dead": (1 - f) * alpha / mu if mu else 0.0}


class SIR(Model):
    """S′ = −βSI, I′ = βSI − αI, R′ = αI: one illness gives immunity for life."""

    def __init__(self, beta: Given, alpha: Given) -> None:
        super().__init__(INFECTION + "recovery: I -> R at alpha*I", beta=beta, alpha=alpha)

    def outbreak(self, **start: float) -> Outbreak:
        """The peak, the final size and the length of the epidemic that begins at ``S=``, ``I=``."""
        S, I, R = checks.start(start, self.compartments)
        beta, alpha = self._values
        return sir_outbreak(beta, alpha, S, I, S + I + R)

    def V(self, S: Any, I: Any) -> Any:
        """(α/β) log S − S − I, which keeps its value along every solution."""
        beta, alpha = self._values
        S, I = checks.sizes({"S": S, "I": I})
        checks.positive("S", float(S.min(initial=1)))
        value = alpha / checks.positive("beta", beta) * np.log(S) - S - I
        return value if value.ndim else float(value)

    def _solve_period(self, period: Period, start: list[float], t: Array, totals: bool) -> Array:
        """S and R follow from I and ∫I dt. Two equations make the explorers and the fits three times as quick."""
        if not period.is_constant:
            return super()._solve_period(period, start, t, totals)
        beta, alpha, _ = period.arguments(period.begin)
        S0, I0, R0 = start
        if I0 == 0:
            return np.tile([*start, 0.0, 0.0] if totals else start, (len(t), 1))
        force, log_I0, log_most, exp = beta * S0, math.log(I0), math.log(S0 + I0) + 1, math.exp

        def rates(y: Array, _: float) -> tuple[float, float]:
            growth, time_ill = y.tolist()
            log_I = log_I0 + growth
            infections = force * exp(-beta * time_ill) if time_ill > 0 else force
            return infections - alpha, exp(log_I if log_I < log_most else log_most)

        atol = period.tolerance * np.array([1, max(I0 / (force + alpha or 1), 1e-90)])
        growth, time_ill = integrate.follow(rates, [0.0, 0.0], 0.0, t, period, atol=atol).T
        I = np.where(growth == 0, I0, np.minimum(np.exp(log_I0 + growth), S0 + I0))
        time_ill = np.maximum.accumulate(np.maximum(time_ill, 0))
        sizes = [S0 * np.exp(-beta * time_ill), I, R0 + alpha * time_ill]
        return np.column_stack([*sizes, -S0 * np.expm1(-beta * time_ill), alpha * time_ill] if totals else sizes)


class SEIR(Model):
    """SIR with a latent stage E, which people leave at the rate κ."""

    def __init__(self, beta: Given, alpha: Given, kappa: Given) -> None:
        flows = """infection: S -> E at beta*S*I
                   onset:     E -> I at kappa*E
                   recovery:  I -> R at alpha*I"""
        super().__init__(flows, beta=beta, alpha=alpha, kappa=kappa)


class SI(_Classic):
    """S′ = −βSI, I′ = βSI: nobody recovers."""

    def __init__(self, beta: Given) -> None:
        super().__init__(INFECTION, beta=beta)


class SIS(_Classic):
    """S′ = −βSI + αI, I′ = βSI − αI: the illness gives no immunity."""

    def __init__(self, beta: Given, alpha: Given) -> None:
        super().__init__(INFECTION + "recovery: I -> S at alpha*I", beta=beta, alpha=alpha)


class SIRS(_Classic):
    """SIR in which immunity fades: ωR people per unit time go back to S."""

    def __init__(self, beta: Given, alpha: Given, omega: Given) -> None:
        flows = """recovery: I -> R at alpha*I
                   waning:   R -> S at omega*R"""
        super().__init__(INFECTION + flows, beta=beta, alpha=alpha, omega=omega)


class _WithBirths(_Classic):
    """Λ = ``births`` are born per unit time, all die at the rate μ, and a share f survive the disease."""

    _symbols: ClassVar = {"births": "Lambda"}
    _shares = ("f",)

    def __init__(self, course: str, compartments: str, **parameters: Given) -> None:
        turnover = ["disease death: I -> at (1 - f)*alpha*I", "birth: -> S at Lambda"]
        turnover += [f"death: {name} -> at mu*{name}" for name in compartments]
        super().__init__("\n".join([course, *turnover]), **parameters)

    def next_generation(self, N: float | None = None, **sizes: float) -> NextGeneration:
        """Who infects whom. Without a size, the population is Λ/μ."""
        if N is None and not sizes and all(self._values):
            N = self._parameters["births"] / self._parameters["mu"]
        return super().next_generation(N, **sizes)


class SIRWithBirths(_WithBirths):
    """S′ = Λ − βSI − μS, I′ = βSI − (α + μ)I, R′ = fαI − μR, where Λ is ``births``."""

    def __init__(self, beta: Given, alpha: Given, births: Given, mu: Given, f: Given = 1.0) -> None:
        course = INFECTION + "recovery: I -> R at f*alpha*I"
        super().__init__(course, "SIR", beta=beta, alpha=alpha, births=births, mu=mu, f=f)


class SISWithBirths(_WithBirths):
    """S′ = Λ − βSI − μS + fαI, I′ = βSI − (α + μ)I, where Λ is ``births``."""

    def __init__(self, beta: Given, alpha: Given, births: Given, mu: Given, f: Given = 1.0) -> None:
        course = INFECTION + "recovery: I -> S at f*alpha*I"
        super().__init__(course, "SI", beta=beta, alpha=alpha, births=births, mu=mu, f=f)


class SEIS(_WithBirths):
    """SIS with a latent stage E, which people leave at the rate κ. By default nobody is born or dies."""

    def __init__(
        self, beta: Given, alpha: Given, kappa: Given, births: Given = 0.0, mu: Given = 0.0, f: Given = 1.0
    ) -> None:
        course = """infection: S -> E at beta*S*I
                    onset:     E -> I at kappa*E
                    recovery:  I -> S at f*alpha*I"""
        super().__init__(course, "SEI", beta=beta, alpha=alpha, kappa=kappa, births=births, mu=mu, f=f)
