"""From the sizes in a call to the state of a population before any outbreak. Where they leave it open, it asks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .. import checks
from ..checks import Array
from ..disease import Disease, any_disease, populations, reach, returned
from ..network import Network
from .reproduction import next_generation
from .steady import SIZES, Search, conserved


def disease_free_state(
    network: Network, disease: Disease, parameters: Sequence[float], N: float | None, sizes: Mapping[str, Any]
) -> Array:
    """The state in which to count ℛ₀. A population that the call does not name has the size that births give it."""
    names = network.compartments
    if N is not None:
        N = _total(N, sizes)
        sizes = {names[_most_susceptible(network, disease, parameters, N)]: N}
    given = np.array(checks.start(sizes, names))
    state = given.copy()
    state[disease.infected] = 0.0
    named = [names.index(name) for name in sizes if names.index(name) not in disease.infected]
    unnamed = ~populations(network)[named].any(axis=0) & _bears_on(network, disease.infected)
    if missing := [i for i in disease.healthy if unnamed[i]]:
        state = _set_by_births(network, disease, parameters, state, missing)
    if given[disease.infected].any():
        _check_cases_do_not_matter(network, disease, parameters, state, given)
    return state


def sized_state(network: Network, parameters: Sequence[float], N: float | None, sizes: Mapping[str, Any]) -> Array:
    """A state with the totals that the equilibria are to have."""
    names, disease = network.compartments, any_disease(network)
    healthy, state = disease.healthy, np.zeros(len(names))
    weights, _ = conserved(network, parameters, healthy, state)
    first = disease.susceptibles or healthy
    takes_N = len(weights) <= 1 and np.allclose(weights[:, first], 1)
    if N is not None:
        state[first[:1]] = checks.positive("N", _total(N, sizes))
        is_open = not takes_N
    else:
        state = np.array(checks.start(sizes, names))
        named = [names.index(name) for name in sizes]
        unnamed = [i for i in healthy if not populations(network)[i, named].any()]
        rank = np.linalg.matrix_rank(np.delete(weights, unnamed, axis=1)) if named else 0
        is_open = rank < len(weights)
    if is_open:
        wanted = [next(i for i in [*first, *healthy] if row[i]) for row in weights]
        wanted = sorted({*wanted, *(first if disease.infected else ())})
        raise _ask("The equilibria depend", "equilibria", names, wanted, takes_N)
    return state


def sizes_before(
    network: Network, disease: Disease, parameters: Sequence[float], start: Array
) -> Iterator[dict[str, float]]:
    """Calls of ``r0`` for the people of a starting state, all susceptible. The first that has an answer is right."""
    if any(source is None for source, _ in network.routes):
        yield {}  # births may set the size
    yield {"N": float(start[populations(network)[disease.susceptibles].any(axis=0)].sum())}
    state = returned(network, disease, start, disease.susceptibles)
    weights, _ = conserved(network, parameters, disease.healthy, 0 * state)
    for named in [i for i in disease.healthy if weights[:, i].any()], disease.healthy:
        yield {network.compartments[i]: float(state[i]) for i in named}


def _total(N: Any, sizes: Mapping[str, Any]) -> float:
    if sizes:
        raise ValueError("Give either N or the sizes of the compartments, not both.")
    return checks.number("N", N)


def _ask(what: str, call: str, names: Sequence[str], wanted: Sequence[int], takes_N: bool = False) -> ValueError:
    if takes_N:
        return ValueError(f"{what} on the size of the population. Give N, as in {call}(N=1000).")
    example = ", ".join(f"{names[i]}=1000" for i in wanted)
    return ValueError(f"{what} on the size of each group. Give each by name, as in {call}({example}).")


def _most_susceptible(network: Network, disease: Disease, parameters: Sequence[float], N: float) -> int:
    """Where N susceptibles stand. A leaky vaccine adds a kind that they turn into, and that catches it less often."""
    routes, first = network.routes, disease.susceptibles
    if len(first) == 1:
        return first[0]
    turns = reach(len(network.compartments), [route for route in routes if {*route} <= {*disease.healthy}])
    enters = {i: {b for a, b in routes if a == i and b in disease.infected} for i in first}

    def r0(i: int) -> float:
        return next_generation(network, disease, parameters, N * np.eye(len(network.compartments))[i]).r0

    for i in first:
        others = [j for j in first if j != i]
        is_linked = all(turns[i, j] != turns[j, i] and enters[j] <= enters[i] for j in others)
        if is_linked and all(r0(j) <= r0(i) for j in others):
            return i
    if not first:
        raise ValueError("No compartment of this model holds susceptibles, so ℛ₀ takes no N. Leave it out.")
    raise _ask("ℛ₀ depends", "r0", network.compartments, first)


def _bears_on(network: Network, places: Sequence[int]) -> Any:
    """Whether each compartment has any effect on ``places``."""
    names = network.compartments
    edges = [
        (i, end)
        for formula, route in zip(network.formulas, network.routes, strict=True)
        for i, name in enumerate(names)
        if name in formula.symbols
        for end in route
    ]
    return reach(len(names), edges)[:, list(places)].any(axis=1)


def _set_by_births(
    network: Network, disease: Disease, parameters: Sequence[float], state: Array, missing: list[int]
) -> Array:
    """The one stable state of the ``missing`` compartments in which as many as possible are inhabited."""
    search, stable = Search(network, parameters, state, missing, missing), []
    for found in [] if search.last else search.everywhere(8, SIZES):
        jacobian = network.jacobian(found, parameters)[np.ix_(missing, missing)]
        if np.isfinite(jacobian).all() and np.linalg.eigvals(jacobian).real.max() < -1e-11 * abs(jacobian).max():
            stable.append(found)
    most = max((np.count_nonzero(found) for found in stable), default=0)
    fullest = [found for found in stable if np.count_nonzero(found) == most]
    groups = populations(network)[[i for i in missing if i in disease.susceptibles]]
    if len(fullest) == 1 and (groups @ fullest[0]).all():
        return fullest[0]
    unset = [next(i for i in [*disease.susceptibles, *missing] if row[i]) for row in search.weights]
    wanted = sorted({*disease.susceptibles, *unset} or {*missing})
    raise _ask("ℛ₀ depends", "r0", network.compartments, wanted, takes_N=len(wanted) == len(disease.susceptibles) == 1)


def _check_cases_do_not_matter(
    network: Network, disease: Disease, parameters: Sequence[float], state: Array, given: Array
) -> None:
    """Infected people in the call are left out. That is harmless if it gives ℛ₀ as if they were immune, or as if
    they were still susceptible; with βSI/N it can give neither."""
    is_infected = np.isin(range(len(state)), disease.infected)
    during = np.where(is_infected, given, state)
    before = np.where(is_infected, 0.0, returned(network, disease, during, np.flatnonzero(~is_infected).tolist()))
    found, as_susceptible = (next_generation(network, disease, parameters, one) for one in (state, before))
    entering = [k for k in disease.infections if network.routes[k][1] in disease.infected]
    new_cases = network.flow_rates(during, parameters)[entering]
    pairs = (new_cases.sum(), (found.F @ given[is_infected]).sum()), (as_susceptible.r0, found.r0)
    if not any(math.isclose(*pair, rel_tol=1e-3) for pair in pairs):
        held = ", ".join(network.compartments[i] for i in disease.infected if given[i])
        raise ValueError(
            f"ℛ₀ is counted while nobody is infected, and here it matters where the people in {held} would be. "
            f"Leave {held} out, and add those people to the susceptible or to the immune."
        )
