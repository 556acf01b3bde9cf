"""ℛ₀ of any flow model, as the spectral radius of its next-generation matrix."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import formulas
from ..checks import Array
from ..disease import Disease, reach
from ..display import State, rounded
from ..network import Network

_NAME_THEM = 'Name the flows that make new cases, as in ew.Model(lines, infections=["{}"]).'
_SEEDS = np.array([1e-100, 1e-12, 1e-8, 1e-4, 1.0])  # rounding spoils the least for some rates, curvature the others


@dataclass(frozen=True, repr=False, eq=False)
class NextGeneration:
    """``matrix[i, j]`` is how many new cases in compartment i are caused, in all, by one that begins in j."""

    compartments: tuple[str, ...]  # the infected ones, in the order of the rows and columns
    infections: tuple[str, ...]  # the flows that count as new cases
    state: State
    F: Array  # how fast each compartment makes new cases
    V: Array  # how fast it empties, less how fast it fills the others
    matrix: Array  # F V⁻¹
    r0: float

    def __array__(self, dtype: Any = None, copy: Any = None) -> Array:
        return np.array(self.matrix, dtype=dtype)

    def __repr__(self) -> str:
        rows = [["", *(f"from {name}" for name in self.compartments)]]
        rows += [[f"to {name}", *map(rounded, row)] for name, row in zip(self.compartments, self.matrix, strict=True)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, f"ℛ₀ = {rounded(self.r0)}, counting the flows: {', '.join(self.infections)}"])

    def _repr_latex_(self) -> str:
        def typeset(value: float) -> str:
            digits, _, power = rounded(value).replace("inf", r"\infty").partition("e")
            return digits + (rf"\cdot 10^{{{int(power)}}}" if power else "")

        names = [formulas.read(name, symbols=(name,)).latex for name in self.compartments]
        head = " & ".join(["", *(rf"\text{{from }} {name}" for name in names)])
        rows = [" & ".join([rf"\text{{to }} {n}", *map(typeset, r)]) for n, r in zip(names, self.matrix, strict=True)]
        table = rf"\begin{{array}}{{l|{'r' * len(names)}}} {head} \\ \hline " + r" \\ ".join(rows) + r" \end{array}"
        return rf"$${table} \qquad \mathcal{{R}}_0 = {typeset(self.r0)}$$"


def next_generation(network: Network, disease: Disease, parameters: Sequence[float], state: Array) -> NextGeneration:
    """The cases that one case causes, in a population that stays at ``state``."""
    infected = disease.infected
    touching = np.flatnonzero(network.signs[infected].any(axis=0))
    signs, gradients = network.signs[infected][:, touching], network.flow_gradients(state, parameters)[touching]
    _check_disease_free(network, disease, parameters, state)
    if not np.isfinite(gradients[:, infected]).all():
        raise ValueError("ℛ₀ is undefined here: a rate has no derivative when nobody is infected. Is a group empty?")
    entering = np.maximum(signs, 0) * np.isin(touching, disease.infections)
    F, V = entering @ gradients[:, infected] + 0.0, (entering - signs) @ gradients[:, infected] + 0.0
    names = tuple(network.compartments[i] for i in infected)
    infections = tuple(dict.fromkeys(network.flows[k].name for k in disease.infections))
    _check_split(F, V, names, infections[0])
    matrix, r0 = _generation(F, V)
    _check_against_stability(network, disease, parameters, state, F - V, r0)
    return NextGeneration(names, infections, network.labelled(state), F, V, matrix, r0)


def _generation(F: Array, V: Array) -> tuple[Array, float]:
    """F V⁻¹ and its spectral radius. Where some cases never end, what grows as they last longer is infinite."""
    scale = np.diag(V).max() or abs(F).max() or 1.0
    if np.linalg.eigvals(V).real.min() > 1e-14 * scale:
        matrix = np.maximum(F @ np.linalg.inv(V), 0.0)
        return matrix, _radius(matrix)
    long, longer = (F @ np.linalg.inv(V + ending * scale * np.eye(len(V))) for ending in (1e-11, 1e-14))
    r0 = math.inf if _radius(longer) > 1.1 * _radius(long) else _radius(longer)
    return np.where(longer > 2 * abs(long), math.inf, np.maximum(longer, 0.0)), r0


def _radius(matrix: Array) -> float:
    return float(abs(np.linalg.eigvals(matrix)).max())


def _check_disease_free(network: Network, disease: Disease, parameters: Sequence[float], state: Array) -> None:
    rates = np.nan_to_num(network.flow_rates(state, parameters))
    for flow, (source, target), rate in zip(network.flows, network.routes, rates, strict=True):
        if rate and source in disease.infected:
            raise ValueError(
                f'ℛ₀ is undefined, because the flow "{flow.name}" takes from {flow.source} even when it is empty. '
                f"Should its rate have {flow.source} as a factor?"
            )
        if rate and target in disease.infected:
            raise ValueError(
                f'This model has no ℛ₀, because the flow "{flow.name}" adds to {flow.target} even when nobody is '
                "infected. For the spread without these cases from elsewhere, leave them out or set their rate to 0."
            )


def _check_split(F: Array, V: Array, names: Sequence[str], infection: str) -> None:
    """The conditions of van den Driessche and Watmough (2002), without which ℛ₀ = 1 is no threshold."""
    noise = 1e-12 * max(abs(F).max(), abs(V).max())
    if (backwards := (-noise > F) | (V - np.diag(np.diag(V)) > noise)).any():
        to, by = (names[i] for i in np.argwhere(backwards)[0].tolist())
        raise ValueError(f"ℛ₀ is undefined here: the more there are in {by}, the fewer enter {to}. Is a rate negative?")
    values, vectors = np.linalg.eig(V)
    if values.real.min() < -1e-9 * abs(np.diag(V)).max():
        growing = names[int(abs(vectors[:, values.real.argmin()]).argmax())]
        raise ValueError(
            f"{growing} grows even without the flows that count as new cases, so one case has no end of effect. "
            f"{_NAME_THEM.format(infection)} Include those by which it multiplies."
        )


def _check_against_stability(
    network: Network, disease: Disease, parameters: Sequence[float], state: Array, slopes: Array, r0: float
) -> None:
    """A few cases are put into the model's own rates: they must grow if ℛ₀ > 1, and fade if ℛ₀ < 1."""
    infected, count = disease.infected, len(state)
    seeded = state + _SEEDS[:, None, None] * np.eye(count)[infected]  # [seed, column, compartment]
    rates = np.nan_to_num(network.flow_rates(seeded, parameters))
    tried = rates @ network.signs[infected].T / _SEEDS[:, None, None]
    errors = abs(tried - slopes.T).max(axis=2)
    measured = tried[errors.argmin(axis=0), range(len(infected))].T
    noise = 1e-5 * (abs(rates[0]) @ abs(network.signs[infected].T) / _SEEDS[0] + abs(slopes.T)).max(axis=1) + 1e-30
    growth = np.linalg.eigvals(measured).real.max()
    # No loop from the infected back to them may pass through a compartment that was left out.
    gradients = np.nan_to_num(network.flow_gradients(state, parameters))
    acts = abs(network.signs @ gradients) > 1e-12 * (abs(network.signs) @ abs(gradients))
    leads = reach(count, np.argwhere(acts.T).tolist())
    in_a_loop = leads[infected].any(axis=0) & leads[:, infected].any(axis=1)
    disagrees = (r0 > 1.001 and growth < -noise.max()) or (r0 < 0.999 and growth > noise.max())
    if disagrees or (errors.min(axis=0) > noise).any() or in_a_loop.sum() > len(infected):
        raise ValueError(
            "ℛ₀ cannot be trusted here: the next-generation matrix does not match how a few cases really grow. "
            "A rate with a corner at 0, as abs(I) has, can do that; so can a flow that was misread. "
            + _NAME_THEM.format(network.flows[disease.infections[0]].name)
        )
