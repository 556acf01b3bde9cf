"""What a fit needs to know of a model's compartments and flows."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..models import DiscreteSIR, Model, checks
from ..models.checks import Array
from ..models.disease import Disease, disease_of, populations
from ..models.schedules import Timeline


def flows_of(model: Any) -> Any:
    """The model itself; or, for the model in steps, one with the same compartments, flows and ℛ₀."""
    if isinstance(model, DiscreteSIR):
        return Model("infection: S -> I at p*S*I \n recovery: I -> R at q*I", **model.parameters)
    return model


def counted(
    model: Model, start: Mapping[str, float], begin: float, t: Array, name: str, is_flow: bool, tolerance: float
) -> Array:
    """A compartment's size or a flow's total at increasing times. ``run.total`` would solve the model twice."""
    sizes = checks.start(start, model.compartments)
    timeline = Timeline(model._parameters, begin, float(t[-1]), tolerance)
    columns = model._follow(timeline, sizes, t, totals=is_flow).T
    return model._network.by_name(columns[len(sizes) :])[name] if is_flow else columns[model.compartments.index(name)]


def disease(model: Any) -> Disease | None:
    return disease_of(model._network) if isinstance(model, Model) else None


def infected(model: Any) -> list[str]:
    """The compartments that carry the infection."""
    found = disease(model)
    return [model.compartments[place] for place in found.infected] if found else []


def first_cases(model: Model) -> str:
    """The compartment in which an outbreak starts, unless the user names one: people, and not water."""
    if "I" in model.compartments:
        return "I"
    if not (found := disease(model)):
        return model.compartments[-1]
    is_people = populations(model._network)[found.susceptible]
    return model.compartments[max(found.infected, key=lambda i: (is_people[i], i in found.infectious, i))]


def susceptibles(model: Model) -> list[str]:
    """One compartment for each group. Those who come to be vaccinated are no group of their own."""
    found = disease(model)
    if found and len(found.susceptibles) > 1:
        with suppress(ValueError):
            state = model.next_generation(N=1000).state
            return [min(state, key=lambda name: abs(state[name] - 1000))]
    return [model.compartments[place] for place in (found.susceptibles if found else []) or [0]]


def infections(model: Model) -> set[str]:
    """The names of the flows that make new cases."""
    found = disease(model)
    return {model.flows[k].name for k in found.infections} if found else set()


def already_counted(model: Model, flow: str) -> tuple[str, ...]:
    """The compartments whose first occupants are in a flow's total from the start, as the first cases are."""
    if flow in infections(model):
        return tuple(infected(model))
    return tuple(dict.fromkeys(one.target for one in model.flows if one.name == flow and one.target))
