"""A model's flows as numerical functions, shared by every model with the same lines."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .. import formulas
from ..formulas.floats import Closure, closure
from .checks import Array, known
from .display import State
from .flows import Flow, read_flows
from .schedules import Period


class Network:
    """The structure of a model, without the values of its parameters. States lie along the last axis."""

    def __init__(
        self, compartments: Sequence[str], flows: Sequence[Flow], parameters: Sequence[str], named: Sequence[str] = ()
    ) -> None:
        self.compartments, self.flows = tuple(compartments), tuple(flows)
        self.names = list(dict.fromkeys(flow.name for flow in flows))
        known(named, self.names, "flow")
        self.infections = [k for k, flow in enumerate(flows) if flow.name in named]  # if the user names them
        place = {name: i for i, name in enumerate(compartments)}
        self.routes = [(place.get(flow.source or ""), place.get(flow.target or "")) for flow in flows]
        self.arguments = (*compartments, *parameters, "t")
        self.formulas = [flow.rate for flow in flows]
        if "N" not in self.arguments and any("N" in formula.symbols for formula in self.formulas):
            total = formulas.read(" + ".join(compartments), symbols=compartments)
            self.formulas = [formula.substitute({"N": total}) for formula in self.formulas]
        # The solver calls these thousands of times, so they skip the checks. Each takes one sequence of values.
        self.closures = [closure(formula.tree, self.arguments) for formula in self.formulas]
        self.used = {symbol for formula in self.formulas for symbol in formula.symbols}
        # signs[i, k] is +1 if flow k enters compartment i, and -1 if it leaves it.
        self.signs = np.array([[(f.target == c) - (f.source == c) for f in flows] for c in compartments], float)
        # A state and parameters with nothing special about them, for questions about structure alone.
        self.typical_state = 1 + np.sqrt(np.arange(2.0, len(compartments) + 2)) % 1 / np.pi
        self.typical_parameters = tuple(0.1 + 0.1 * (np.sqrt(k + 2.5) % 1) for k in range(len(parameters)))

    def flow_rates(self, state: Array, parameters: Sequence[float], t: Any = 0.0) -> Array:
        return _evaluate(self.closures, state, parameters, t)

    def flow_gradients(self, state: Array, parameters: Sequence[float], t: Any = 0.0) -> Array:
        """``[..., k, i]`` is the derivative of flow k with respect to compartment i."""
        values = _evaluate(self._derivatives, state, parameters, t)
        return values.reshape(*values.shape[:-1], len(self.flows), len(self.compartments))

    @np.errstate(all="ignore")
    def rates(self, state: Array, parameters: Sequence[float], t: Any = 0.0) -> Array:
        return self.flow_rates(state, parameters, t) @ self.signs.T

    @np.errstate(all="ignore")
    def jacobian(self, state: Array, parameters: Sequence[float], t: Any = 0.0) -> Array:
        return self.signs @ self.flow_gradients(state, parameters, t)

    def varies_in(self, period: Period) -> bool:
        return "t" in self.used or not period.is_constant

    def labelled(self, state: Array) -> State:
        """Each compartment's part under its name: a float from one state, and an array from many."""
        columns = np.moveaxis(state, -1, 0) if state.ndim > 1 else state.tolist()
        return State(zip(self.compartments, columns, strict=True))

    def by_name(self, counts: Any) -> dict[str, Any]:
        """From a count for each flow to one for each name: flows that share a name count together."""
        return {name: counts[[flow.name == name for flow in self.flows]].sum(axis=0) for name in self.names}

    @cached_property
    def overdrawing(self) -> dict[int, str]:
        """The compartments that a flow keeps taking from when they are empty, and the flow's name."""
        emptied = self.typical_state * (1 - np.eye(len(self.compartments)))
        gains = self.signs * np.nan_to_num(self.flow_rates(emptied, self.typical_parameters, 0.7))
        return {int(i): self.flows[k].name for i, k in np.argwhere(gains < 0)}

    @cached_property
    def _derivatives(self) -> list[Closure]:
        return [closure(f.derivative(c).tree, self.arguments) for f in self.formulas for c in self.compartments]


@lru_cache(maxsize=128)
def network_of(lines: str, parameters: tuple[str, ...], infections: tuple[str, ...] = ()) -> Network:
    network = Network(*read_flows(lines, parameters), parameters, infections)
    for name in parameters:
        if name not in network.used:
            raise ValueError(f"You gave a value for {name}, but no flow uses it. Is a line missing?")
    return network


@np.errstate(all="ignore")
def _evaluate(functions: Sequence[Closure], state: Array, parameters: Sequence[float], t: Any) -> Array:
    """Each function's value, along a new last axis. Undefined values are NaN or infinite, with no warning."""
    arguments = [*(state[..., i] for i in range(state.shape[-1])), *parameters, t]
    values = np.empty((*np.broadcast(state[..., 0], t).shape, len(functions)))
    for k, function in enumerate(functions):
        values[..., k] = function(arguments)
    return values
