"""Which compartments of a flow model carry the infection and which flows make new cases, from its lines alone.

Neither names nor the order of the lines play any part. A *contact* is a flow that stops without people in some other
compartments, its *drivers*. It is an infection if those whom it moves come to drive it in turn.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .checks import Array
from .network import Network

_NEARLY_EMPTY = 1e-100  # not 0, at which I/N has no value


@dataclass(frozen=True)
class Disease:
    """The part of a model that carries the infection, as positions among its flows and compartments."""

    infections: list[int]  # the flows that make new cases
    infected: list[int]  # those who are infectious or will be, and germs outside the body
    infectious: list[int]
    susceptibles: list[int]  # those who can catch it and may never have had it
    side_flows: list[int]  # contacts with the infectious that lead to nobody infectious, as into quarantine
    healthy: list[int]  # the compartments that can hold people though nobody was ever infected

    @property
    def susceptible(self) -> int:
        """The first of the susceptibles, for a model that has one kind."""
        return self.susceptibles[0] if self.susceptibles else 0


def _one_step(count: int, edges: Iterable[Sequence[Any]]) -> Any:
    """``[i, j]`` is whether an edge leads from i to j, or i is j. An edge with an end outside is left out."""
    leads = np.eye(count, dtype=bool)
    for i, j in edges:
        if i is not None and j is not None:
            leads[i, j] = True
    return leads


def reach(count: int, edges: Iterable[Sequence[Any]]) -> Any:
    """``[i, j]`` is whether the edges lead from i to j, in any number of steps."""
    return np.linalg.matrix_power(_one_step(count, edges), count)


def joined(count: int, edges: Iterable[tuple[Any, Any]]) -> Any:
    """``[i, j]`` is whether the edges join i and j, whichever way they point."""
    return reach(count, [pair for edge in edges for pair in (edge, edge[::-1])])


@lru_cache(maxsize=128)
def populations(network: Network) -> Any:
    """``[i, j]`` is whether i and j are of one population. A shared last stop, such as the dead, joins none."""
    count, left = len(network.compartments), {source for source, _ in network.routes}
    together = joined(count, [route for route in network.routes if route[1] in left]) @ _one_step(count, network.routes)
    return together | together.T


def _filled_from(network: Network, first: Iterable[int], infected: list[int]) -> set[int]:
    """The compartments that come to hold people, from those that ``first`` do, while nobody is infected."""
    held, before = set(first), None
    while held != before:
        state = np.where(np.isin(range(len(network.compartments)), list(held)), network.typical_state, 0.0)
        moving = np.nan_to_num(network.flow_rates(state, network.typical_parameters, 0.7)) != 0
        entered = {target for (_, target), moves in zip(network.routes, moving, strict=True) if moves}
        held, before = held | {i for i in entered if i is not None and i not in infected}, held
    return held


@lru_cache(maxsize=128)
def disease_of(network: Network, named: bool = True) -> Disease | None:
    """None if no flow is an infection. Flows that the user has ``named`` may pick one disease among several."""
    graph = _Influences(network, network.infections if named else [])
    infected, infectious = graph.infected()
    if not infected.any():
        return None
    routes, contacts = network.routes, graph.contacts
    caught = [k for k in contacts if infected[graph.drivers[k]].any() and not graph.leaves(k, infected)]
    sources = sorted({source for k in caught if (source := routes[k][0]) is not None})
    people = populations(network)[sources].any(axis=0)
    born_infected = [k for k in graph.supplies if people[routes[k][1]] and infected[graph.drivers[k]].any()]
    infections = graph.named or sorted({k for k in caught + born_infected if infected[routes[k][1]]})
    side_flows = [k for k in caught if not infected[routes[k][1]]]
    susceptibles, healthy = _before_the_disease(graph, infected, sources)
    return Disease(infections, _places(infected), _places(infectious), susceptibles, side_flows, healthy)


def any_disease(network: Network) -> Disease:
    """Every strain, whichever the user has named. If there is none, every compartment is healthy."""
    nothing = Disease([], [], [], [], [], healthy=list(range(len(network.compartments))))
    return disease_of(network, named=False) or disease_of(network) or nothing


def check_named(network: Network) -> None:
    """Refuse a flow that the user calls an infection, if it makes no cases."""
    disease = disease_of(network)
    for k in network.infections:
        if not disease or not (network.routes[k][1] in disease.infected or k in disease.side_flows):
            raise ValueError(
                f'The flow "{network.flows[k]}" cannot be among the infections: it does not lead from some '
                "who are infected to more of them."
            )


def case_flows(network: Network) -> list[str]:
    """The names of the flows whose totals add up to the size of an outbreak, if that is beyond doubt."""
    disease, flows, routes = disease_of(network), network.flows, network.routes
    counted = network.infections or (disease.infections + disease.side_flows if disease else [])
    if disease and not network.infections:  # cases from elsewhere
        counted += [k for k, (a, b) in enumerate(routes) if a in disease.susceptibles and b in disease.infected]
    names = list(dict.fromkeys(flows[k].name for k in counted))
    if network.infections:
        return names
    is_whole = all(k in counted for k, flow in enumerate(flows) if flow.name in names)
    if disease and is_whole:
        targets: Any = [routes[k][1] for k in counted]
        if len(names) == 1 or (populations(network)[targets][:, targets].all() and not disease.side_flows):
            return names
    choices = [f'"{name}"' for name in names or network.names]
    raise ValueError(
        f"Say which flow makes the cases that you want to count, as in final_sizes({choices[0]}). "
        f"Name several to add them up. It might be: {', '.join(choices)}."
    )


def returned(network: Network, disease: Disease, state: Array, staying: Sequence[int]) -> Array:
    """The state with everyone outside ``staying`` sent back to the nearest susceptibles that they could come from."""
    count, first = len(state), disease.susceptibles
    step = _one_step(count, network.routes)
    result = state.copy()
    for i in set(np.flatnonzero(state).tolist()) - set(staying):
        upstream = step[:, i]
        for _ in range(count):
            upstream = upstream if upstream[first].any() else step @ upstream
        if nearest := [j for j in first if upstream[j]]:
            shares = state[nearest] if state[nearest].any() else np.ones(len(nearest))
            result[nearest] += state[i] * shares / shares.sum()
            result[i] = 0.0
    return result


def _places(chosen: Any) -> list[int]:
    return np.flatnonzero(chosen).tolist()


@lru_cache(maxsize=128)
@np.errstate(all="ignore")
def _drivers(network: Network) -> list[tuple[list[int], bool]]:
    """For each flow, the other compartments that speed it up, and whether it stops without them.

    The states tried are lopsided and of many sizes: in S(A + 9I)/N, for one, A helps only where I is scarce.
    """
    count, parameters = len(network.compartments), network.typical_parameters
    exponents = np.random.default_rng(0).uniform(-8, 0, (300, count)) + np.linspace(-4, 8, 300)[:, None]
    states = 10**exponents
    rates = network.flow_rates(states, parameters, 0.7)
    gradients = network.flow_gradients(states, parameters, 0.7)
    found = []
    for k, (source, _) in enumerate(network.routes):
        sign = 1 if (rates[:, k] > 0).any() else -1  # a factor such as k − 1 is negative for typical parameters
        moving = sign * rates[:, k] > 0
        rising = (sign * gradients[moving, k] > 0).any(axis=0) & (np.arange(count) != source)
        # The rate with none of them there, and then with each of them alone.
        emptied = np.vstack([rising, rising & ~np.eye(count, dtype=bool)[rising]])
        tried = np.moveaxis(np.where(emptied[:, None], _NEARLY_EMPTY, states[moving]), -1, 0)
        without, *alone = abs(np.nan_to_num(network.closures[k]([*tried, *parameters, 0.7]) * np.ones(tried.shape[1:])))
        floor = 1e4 * without
        needed = [i for i, r in zip(_places(rising), alone, strict=True) if (r > 0).any() and (r > floor)[r > 0].all()]
        stops = bool(needed) and bool((abs(rates[moving, k]) > floor).all())
        found.append((needed if stops else _places(rising), stops))
    return found


class _Influences:
    """Who adds to whom: by moving there, by infecting, or by shedding and giving birth."""

    def __init__(self, network: Network, named: list[int]) -> None:
        self.named = named
        self.network, self.routes, self.count = network, network.routes, len(network.compartments)
        found = _drivers(network)
        self.drivers = [drivers for drivers, _ in found]
        entering = [k for k, (_, target) in enumerate(self.routes) if target is not None]
        self.supplies = [k for k in entering if self.routes[k][0] is None]
        self.contacts = [k for k in entering if found[k][1] and k not in self.supplies]
        self.contacts += [k for k in entering if k in named and self.drivers[k] and k not in self.contacts]

    def leaves(self, k: int, compartments: Any) -> bool:
        return self.routes[k][0] is not None and bool(compartments[self.routes[k][0]])

    def infected(self) -> tuple[Any, Any]:
        """Whether each compartment is infected, and whether it is infectious."""
        # A flow driven by something that no contact leads to, such as free beds, is a plain move.
        after = self._leads(self.contacts, also=self.routes)[self._targets(self.contacts)].any(axis=0)
        contacts = [k for k in self.contacts if after[self.drivers[k]].any()]
        cycles, infected, _ = self._cycles(contacts, [])
        # Cases from elsewhere make the susceptible look like carriers. Some in each population cannot be.
        sources = {source for k in cycles if (source := self.routes[k][0]) is not None} - set(self._targets(cycles))
        together = populations(self.network)
        cleared = [i for i in sources if all(infected[j] for j in sources if together[i, j])]
        _, infected, _ = self._cycles(contacts, cleared)
        # A second infection of someone who is infected already is a move too.
        return self._cycles([k for k in contacts if not self.leaves(k, infected)], cleared, named=True)[1:]

    def _cycles(self, contacts: list[int], cleared: list[int], named: bool = False) -> tuple[list[int], Any, Any]:
        """The contacts that lead to their own drivers; the compartments on the way; and those drivers."""
        leads = self._leads(contacts, cleared)
        cycles = [k for k in contacts if leads[self.routes[k][1], self.drivers[k]].any()]
        if named and (targets := self._targets(self.named)):  # leave out any other disease
            cycles = [k for k in cycles if (leads & leads.T)[self.routes[k][1], targets].any()]
        after = leads[self._targets(cycles)].any(axis=0)
        infectious = after & np.isin(range(self.count), [i for k in cycles for i in self.drivers[k]])
        return cycles, after & leads[:, infectious].any(axis=1), infectious

    def _leads(self, contacts: list[int], cleared: Sequence[int] = (), also: Iterable[Any] = ()) -> Any:
        moves = [route for k, route in enumerate(self.routes) if k not in contacts]
        drives = [(i, self.routes[k][1]) for k in contacts + self.supplies for i in self.drivers[k]]
        return reach(self.count, [edge for edge in [*moves, *drives, *also] if edge[0] not in cleared])

    def _targets(self, flows: list[int]) -> list[int]:
        return [target for k in flows if (target := self.routes[k][1]) is not None]


def _before_the_disease(graph: _Influences, infected: Any, sources: list[int]) -> tuple[list[int], list[int]]:
    """The susceptibles, without those who are open to a second infection; and the healthy compartments."""
    network, routes = graph.network, graph.routes

    cases = _places(infected)
    ever, filled = reach(graph.count, routes), {i: _filled_from(network, [i], cases) for i in sources}
    births = [k for k in graph.supplies if not infected[routes[k][1]]]
    born = {routes[k][1] for k in births}

    def comes_after(later: int, first: int) -> bool:
        is_one_way = first in filled[later] or first in born or not ever[later, first]
        return later not in filled[first] and ever[first, later] and is_one_way

    susceptibles = [i for i in sources if not any(comes_after(i, j) for j in sources)]
    touched = graph._leads([], also=routes)[cases + graph._targets(graph.contacts)].any(axis=0)
    return susceptibles, sorted(_filled_from(network, susceptibles + _places(~touched), cases))
