"""A compartment model: a few lines of named flows, and everything that follows from them."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from .. import checks, schedules
from ..chance import events
from ..chance.runs import Runs, check_room, checked_request
from ..checks import Array
from ..disease import Disease, check_named, disease_of
from ..display import State, Typeset, aligned, derivative, keywords
from ..equilibria import Equilibrium
from ..flows import EXAMPLE, RESERVED, Flow
from ..network import network_of
from ..parameters import Parametrised
from ..run import Run
from ..schedules import Given, Period, Timeline
from . import groups, integrate
from .exploring import explore_model
from .reproduction import NextGeneration, next_generation
from .steady import SteadyStates


class Model(Parametrised):
    """A model made of flows, one on each line, followed by the values of its parameters.

    >>> Model('''
    ...     infection: S -> I at beta*S*I
    ...     recovery:  I -> R at alpha*I
    ... ''', beta=0.0025, alpha=0.5).r0(N=1000)
    5.0

    A rate is people per unit time. It may use compartments, parameters, the time ``t`` and the whole
    population ``N``. A birth has nothing before its arrow, and a death has nothing after it.
    A parameter is a number, a schedule such as ``{0: 0.3, 20: 0.1}``, or a function of t.
    ``infections=[...]`` names the flows that count as new cases, in place of those that the model finds.
    """

    _symbols: ClassVar[Mapping[str, str]] = {}  # keywords that the flows know by another name
    _shares: ClassVar[tuple[str, ...]] = ()  # parameters that cannot exceed 1

    def __init__(self, flows: str, /, **parameters: Any) -> None:
        if not isinstance(flows, str):
            raise ValueError(f"The flows must be text in quotes, one flow on each line, like this: {EXAMPLE}")
        for name in "t", "t_end":
            if name in parameters:
                raise ValueError(f"{name} stands for {RESERVED[name]}, so it cannot be a parameter of the model.")
        named = parameters.get("infections")  # a number is a parameter of that name
        infections = _flow_names(parameters.pop("infections")) if isinstance(named, str | list | tuple | set) else ()
        self._take(parameters)
        self._network = network_of(flows, tuple(self.symbol(name) for name in parameters), infections)
        if infections:
            check_named(self._network)

    @property
    def compartments(self) -> tuple[str, ...]:
        return self._network.compartments

    @property
    def flows(self) -> tuple[Flow, ...]:
        return self._network.flows

    def symbol(self, parameter: str) -> str:
        """The name that a parameter has in the flows: ``births`` is ``Lambda``."""
        return self._symbols.get(parameter, parameter)

    def at(self, t: float) -> Self:
        """The same model with every parameter held at the value that it has at the time ``t``."""
        if "t" in self._network.used:
            raise ValueError("A rate has t in its line. To hold it still, make that part a parameter: a function of t.")
        return self.with_parameters(**dict(zip(self._parameters, self._values_at(checks.signed("t", t)), strict=True)))

    def equations(self) -> Typeset:
        """The differential equations: what flows in, less what flows out."""
        rows = []
        for name, signs in zip(self.compartments, self._network.signs, strict=True):
            terms = [(sign, flow) for sign, flow in zip(signs, self.flows, strict=True) if sign]
            terms.sort(key=lambda term: term[1].source is not None)  # births first, as in the textbooks
            latex, text = zip(*(_term(sign, flow) for sign, flow in terms), strict=True)
            rows.append(derivative(name, _added(latex), _added(text)))
        return aligned(rows)

    def rates(self, t: Any = 0.0, **state: Any) -> State:
        """How fast each compartment changes at a state. Arrays give arrays."""
        t = checks.numbers("t", t)
        return self._network.labelled(self._network.rates(self._point(state), self._values_at(t), t))

    def jacobian(self, t: float = 0.0, **state: float) -> Array:
        """Row i, column j holds the derivative of compartment i's rate with respect to compartment j."""
        t = checks.signed("t", t)
        return self._network.jacobian(self._point(state), self._values_at(t), t) + 0.0

    def solve(self, t_end: float | None = None, *, times: Any = None, t_start: float = 0.0, **start: float) -> Run:
        """The solution up to ``t_end``, or at the given ``times``. Compartments not named start at 0.

        The start is the state at ``t_start``, even if ``times`` begins later.
        """
        sizes = checks.start(start, self.compartments)
        t_start = checks.signed("t_start", t_start)
        t = checks.grid(t_end, times, t_start)
        timeline = Timeline(self._parameters, t_start, float(t[-1]))

        def state(t: Array) -> dict[str, Array]:
            return self._network.labelled(self._follow(timeline, sizes, t, totals=False))

        def totals(t: Array) -> dict[str, Array]:
            return self._network.by_name(self._follow(timeline, sizes, t, totals=True).T[len(sizes) :])

        first = self._network.labelled(np.array(sizes))
        return Run(self, first, t, state(t), state, totals, t_start=t_start, _dates=timeline.dates)

    def simulate(
        self, t_end: float | None = None, *, runs: int = 1, seed: int | None = None,
        times: Any = None, t_start: float = 0.0, **start: int,
    ) -> Runs:  # fmt: skip
        """Runs by chance: each rate is that at which one whole person moves. The same ``seed`` gives the same runs."""
        people, runs, seed = checked_request(start, self.compartments, runs, seed)
        smooth = self.solve(t_end, times=times, t_start=t_start, **start)
        timeline = Timeline(self._parameters, smooth.t_start, float(smooth.t[-1]))
        expected = self._follow(timeline, list(smooth.start.values()), smooth.t[-1:], totals=True)[0, len(people) :]
        events.check_effort(abs(expected).sum(), runs)
        check_room(runs, len(smooth.t), len(self.flows), f"fewer times, as in times=[{smooth.t[-1]:g}]")

        def counts(t: Array) -> Any:
            return events.count_events(self._network, timeline, people, t, runs, seed)

        return Runs(seed, smooth, self._network, counts)

    def r0(self, N: float | None = None, **sizes: float) -> float:
        """How many cases one case causes among ``N`` people who are all susceptible.

        For several groups, or some who are immune, name the compartments instead, as in ``r0(S1=300, S2=700)``.
        A population with births needs no size: it is taken at its disease-free equilibrium.
        """
        return self.next_generation(N, **sizes).r0

    def next_generation(self, N: float | None = None, **sizes: float) -> NextGeneration:
        """Who infects whom: the matrix whose largest eigenvalue is ℛ₀. It takes the same sizes as ``r0``."""
        disease = self._disease()
        state = groups.disease_free_state(self._network, disease, self._values, N, sizes)
        return next_generation(self._network, disease, self._values, state)

    def equilibria(self, N: float | None = None, **sizes: float) -> list[Equilibrium]:
        """The equilibria with no negative compartment, the disease-free one first.

        Unless births set it, a population needs its size: ``N``, or one for each group, as in ``Sh=1000, Sv=5000``.
        Each total that is constant fixes its last compartment, so there is one eigenvalue fewer.
        """
        self._require_constant_rates("equilibria")
        search = SteadyStates(self._network, self._values, groups.sized_state(self._network, self._values, N, sizes))
        return [search.classify(point) for point in self._steady_states(search)]

    def diagram(self) -> Any:
        """A figure with a box for each compartment and an arrow for each flow."""
        from ...figures.render.diagram import flow_diagram

        return flow_diagram(self.compartments, [(f.source, f.target, f.name, f.text, f.rate.latex) for f in self.flows])

    def explore(self, t_end: float | None = None, **start: float) -> Any:
        """An explorer with a slider for each parameter. Without ``t_end``, it runs until it settles."""
        return explore_model(self, None if t_end is None else checks.positive("t_end", t_end), start)

    def __repr__(self) -> str:
        if type(self) is Model:
            values = keywords(self._parameters) or "no parameters"
            return f"<Model of {', '.join(self.compartments)} with {values}>"
        return super().__repr__()

    def _follow(self, timeline: Timeline, start: list[float], t: Array, totals: bool) -> Array:
        """The solver begins anew in each period, so it never steps over a jump."""
        rows, taken = [], np.zeros(len(self.flows) * totals)
        for period, times in zip(timeline.periods(), np.split(t, np.searchsorted(t, timeline.dates)), strict=True):
            is_last = t[-1] < period.end or period.end == timeline.end
            times = times if is_last else np.append(times, period.end)
            values = self._solve_period(period, start, times - period.begin, totals)
            values[:, len(start) :] += taken
            rows.append(values if is_last else values[:-1])
            if is_last:
                break
            start, taken = values[-1, : len(start)].tolist(), values[-1, len(start) :]
        return np.vstack(rows)

    # A model that knows a formula for one of the next two replaces it.

    def _solve_period(self, period: Period, start: list[float], t: Array, totals: bool) -> Array:
        return integrate.solve(self._network, period, start, t, totals)

    def _steady_states(self, search: SteadyStates) -> list[Array]:
        return search.everything()

    @property
    def _values(self) -> tuple[float, ...]:
        return schedules.constants(self._parameters)

    def _values_at(self, t: Any) -> list[Any]:
        return [schedules.value_at(value, t) for value in self._parameters.values()]

    def _r0_from(self, start: Mapping[str, float]) -> float:
        """ℛ₀ among the people of a starting state, each back among the susceptibles of their own group."""
        disease, state = self._disease(), np.array(checks.start(start, self.compartments))
        for sizes in groups.sizes_before(self._network, disease, self._values, state):
            try:
                return self.r0(**sizes)
            except ValueError as error:
                refusal = error
        raise refusal

    def _disease(self) -> Disease:
        self._require_constant_rates("ℛ₀")
        if disease := disease_of(self._network):
            return disease
        raise ValueError(
            "This model has no ℛ₀, because none of its flows is an infection: one that moves people only when "
            f"infectious people are there, like this: {EXAMPLE}. Cases from elsewhere need a line of their own. "
            f'If a flow does make new cases, name it, as in ew.Model(lines, infections=["{self.flows[0].name}"]).'
        )

    def _take(self, values: Mapping[str, Given]) -> None:
        most = dict.fromkeys(self._shares, 1)
        super()._take({name: schedules.parameter(name, x, most.get(name, np.inf)) for name, x in values.items()})

    def _point(self, state: Mapping[str, Any]) -> Array:
        checks.known(state, self.compartments, "compartment")
        return np.stack(checks.sizes({name: state.get(name, 0.0) for name in self.compartments}), axis=-1)

    def _require_constant_rates(self, wanted: str) -> None:
        if "t" in self._network.used:
            raise ValueError(f"To find {wanted}, the rates must not depend on the time t.")


def _flow_names(given: Any) -> tuple[str, ...]:
    names = (given,) if isinstance(given, str) else tuple(given)
    if not names or not all(isinstance(name, str) for name in names):
        raise ValueError(f'infections must be the names of flows, as in infections=["infection"], not {given!r}.')
    return names


def _term(sign: float, flow: Flow) -> tuple[str, str]:
    """A rate after its sign, in LaTeX and as text. How it was read, not how it was typed, says if it needs brackets."""
    mark, latex = "-" if sign < 0 else "+", flow.rate.latex
    if latex.startswith("-") or (sign < 0 and flow.rate.tree.op == "add"):
        return rf"{mark} \left({latex}\right)", f"{mark} ({flow.text})"
    return f"{mark} {latex}", f"{mark} {flow.text}"


def _added(terms: Sequence[str]) -> str:
    total = " ".join(terms)
    return total[2:] if total[0] == "+" else "-" + total[2:]
