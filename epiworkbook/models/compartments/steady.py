"""The equilibria of a flow model that has no formula for them, and the totals that it conserves."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..checks import Array
from ..disease import any_disease, disease_of, joined, populations, returned
from ..equilibria import Equilibrium, is_isolated, linearise, roots
from ..network import Network

STARTS = 60
SIZES = [1.0, 1e3, 1e6, 1e9]  # at which to look for a population that births set


def conserved(
    network: Network, parameters: Sequence[float], places: Sequence[int], others: Array
) -> tuple[Array, list[int]]:
    """The totals of whole groups among ``places`` that stay the same while the rest stays at ``others``.

    Each is a row of weights, and fixes the last compartment in it. Those compartments come second.
    """
    count, disease = len(others), disease_of(network, named=False)
    inside = np.isin(range(count), places)
    # Cases that come from elsewhere do not make a healthy population one of another kind.
    kept = [not (disease and target in disease.infected and not inside[target]) for _, target in network.routes]
    within = [route for route in network.routes if all(end in places for end in route)]
    groups = np.unique(joined(count, within)[inside], axis=0).astype(float)
    states = np.where(inside, np.random.default_rng(0).uniform(1, 2, (count + 3, count)), others)
    rates = np.nan_to_num(network.flow_rates(states, parameters), posinf=0, neginf=0)[:, kept]
    crossing = (groups @ network.signs)[:, kept].T
    traffic = (abs(rates) @ abs(crossing)).max(axis=0, initial=0)
    traffic[traffic == 0] = 1.0
    _, singular, directions = np.linalg.svd(rates @ crossing / traffic)
    balanced = directions[singular < 1e-12]
    weights = np.where(abs(balanced) > 1e-10, balanced, 0.0) / traffic @ groups
    last: list[int] = []
    for row in weights:  # Gauss–Jordan elimination from the right
        last.append(int(np.flatnonzero(abs(row) > 1e-10 * abs(row).max())[-1]))
        pivot = row / row[last[-1]]
        weights -= np.outer(weights[:, last[-1]], pivot)
        row[:] = pivot
    return weights.round(10), last


class Search:
    """Newton's method for the compartments ``free``, until those in ``balanced`` are at rest.

    The other compartments, and the conserved totals, stay as in ``start``.
    """

    def __init__(
        self, network: Network, parameters: Sequence[float], start: Array, free: list[int], balanced: list[int]
    ) -> None:
        self.network, self.parameters, self.start, self.free, self.balanced = network, parameters, start, free, balanced
        self.weights, self.last = conserved(network, parameters, free, start)
        self.units = np.ones(len(start))  # what each is counted in

    def everywhere(self, count: int, sizes: Sequence[float]) -> Array:
        """The states found from ``start``, and from ``count`` ways to divide a population of each size."""
        found = [np.empty((0, len(self.start)))]
        for size in sizes if self.free else ():
            shares = np.random.default_rng(0).dirichlet(np.full(len(self.free), 0.5), count)
            starts = np.vstack([(self.start / self.units)[self.free], size * shares])
            # Starts off the plane of constant total give the total's equation a typical size to be judged by.
            x = roots(self._field, self._jacobian, np.vstack([starts, 0.5 * starts]), size, 1e-7)
            x[abs(x) < 1e-12 * size] = 0.0
            found.append(self._whole(x[(x >= 0).all(axis=1)]))
        return self.distinct(np.vstack(found))

    def distinct(self, states: Array) -> Array:
        x = states / self.units
        distance = abs(x[:, None] - x).max(axis=2, initial=0)
        return states[~np.tril(distance <= 1e-7 * x.sum(axis=1), k=-1).any(axis=1)]

    def is_isolated(self, state: Array) -> bool:
        x = (state / self.units)[self.free]
        return is_isolated(self._field, self._jacobian, x, x.sum() or 1.0)

    def _whole(self, x: Array) -> Array:
        states = np.tile(self.start, (len(x), 1))
        states[:, self.free] = x * self.units[self.free]
        return states

    def _field(self, x: Array) -> Array:
        states = self._whole(x)
        rates = self.network.rates(states, self.parameters)[:, self.balanced]
        return np.hstack([rates, (states - self.start) @ self.weights.T]) / self.units[self.balanced + self.last]

    def _jacobian(self, x: Array) -> Array:
        slopes = self.network.jacobian(self._whole(x), self.parameters)[:, self.balanced]
        slopes = np.concatenate([slopes, np.tile(self.weights, (len(x), 1, 1))], axis=1)
        return (slopes * self.units / self.units[self.balanced + self.last, None])[..., self.free]


class SteadyStates:
    """The states at which nothing changes, with the groups as large as in ``start`` unless births set their size."""

    def __init__(self, network: Network, parameters: Sequence[float], start: Array) -> None:
        self.network, self.parameters, self.start, self.disease = network, parameters, start, any_disease(network)
        everything, healthy = list(range(len(start))), self.disease.healthy
        before = np.where(np.isin(everything, healthy), returned(network, self.disease, start, healthy), 0.0)
        self._healthy = Search(network, parameters, before, healthy, everything)
        self.N = float(before.sum()) if self._healthy.last else None
        self._any = Search(network, parameters, before, everything, everything)
        self._any.units = self._units()  # so that a trillion germs do not hide a thousand people

    def everything(self) -> list[Array]:
        """The disease-free ones and then the others, by their cases. One point stands for a whole line of them."""
        free, search = self._disease_free, self._any
        largest = max(self.N or 0, free.sum(axis=1).max(initial=0))
        # On a line of equilibria, the point that was asked about stands for the rest.
        is_whole = (populations(self.network) @ self.start)[self.disease.healthy].all()
        is_at_rest = not self.network.rates(self.start, self.parameters).any()
        found = [self.start[None], free] if is_whole and is_at_rest and self._name(self.start) != "endemic" else [free]
        for size in [largest] if largest else [1.0, 1e3, 1e6]:
            states = search.everywhere(STARTS, [size])
            if self.disease.infected:
                cases = (states / search.units)[:, self.disease.infected].sum(axis=1)
                states = states[np.argsort(cases)][np.sort(cases) > 1e-9 * size]
            found.append(states)
        kept: dict[int | str, Array] = {}
        for k, state in enumerate(search.distinct(np.vstack(found))):
            kept.setdefault(k if search.is_isolated(state) else self._name(state), state)
        return list(kept.values())

    def classify(self, point: Array) -> Equilibrium:
        """Each conserved total fixes its last compartment, which leaves one eigenvalue fewer."""
        last, units = self._any.last, self._any.units
        kept = [i for i in range(len(point)) if i not in last]
        whole = self.network.jacobian(point, self.parameters)
        jacobian = (whole - whole[:, last] @ self._any.weights)[np.ix_(kept, kept)] + 0.0
        touched = (abs(self.network.signs) / units[:, None]).max(axis=0)
        zero = 1e-11 * abs(touched[:, None] * self.network.flow_gradients(point, self.parameters) * units).max()
        in_units = jacobian * units[kept] / units[kept, None]  # which changes no eigenvalue
        found = linearise(self.network.labelled(point), in_units, zero, self._name(point), self._any.is_isolated(point))
        return replace(found, jacobian=jacobian)

    @cached_property
    def _disease_free(self) -> Array:
        """The most populous first."""
        is_fixed = self._healthy.weights[:, self._healthy.free].any(axis=0).all()
        given = [self.N] if self.N else []
        states = self._healthy.everywhere(8, given if given and is_fixed else given + SIZES)
        return states if is_fixed else states[np.argsort(-states.sum(axis=1), kind="stable")]

    def _units(self) -> Array:
        """The size of each compartment's population beside the largest. Germs get what everyone would shed."""
        network, together = self.network, populations(self.network)
        if together.all() or not self._disease_free.any():
            return np.ones(len(together))
        sizes = together @ self._disease_free[0]
        largest = sizes.max()
        supplied = [target for source, target in network.routes if source is None]
        is_shed, sizes = (sizes == 0) & together[supplied].any(axis=0), np.where(sizes > 0, sizes, largest)
        for _ in range(3 * is_shed.sum()):
            moving = network.signs * np.nan_to_num(network.flow_rates(sizes, self.parameters), posinf=0, neginf=0)
            gain, loss = moving.clip(min=0).sum(axis=1), -moving.clip(max=0).sum(axis=1)
            sizes *= np.divide(gain, loss, out=np.ones_like(gain), where=is_shed & (gain > 0) & (loss > 0))
        return sizes / largest

    def _name(self, state: Array) -> str:
        if not self.disease.infected:
            return ""
        return "endemic" if state[self.disease.infected].any() else "disease-free"
