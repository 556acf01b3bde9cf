"""Parameters that change with time: each period of a schedule has a value of its own, named as in ``beta(20)``."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Place(NamedTuple):
    """One value of a fit: its name, and in a schedule the date from which it holds."""

    name: str
    date: float | None = None

    def __str__(self) -> str:
        return self.name if self.date is None else f"{self.name}({self.date:.12g})"

    @property
    def shown(self) -> str:
        return str(Place("ℛ₀", self.date) if self.name == "r0" else self)


def schedules_of(model: Any) -> dict[str, Mapping[float, float]]:
    return {name: value for name, value in model.parameters.items() if isinstance(value, Mapping)}


def values_of(model: Any) -> dict[Place, Any]:
    """Every number or function of t in a model."""
    return {
        Place(name, date): value
        for name, given in model.parameters.items()
        for date, value in (given if isinstance(given, Mapping) else {None: given}).items()
    }


def with_values(model: Any, changes: Mapping[Place, float]) -> Any:
    parameters: dict[str, Any] = {}
    for (name, date), value in changes.items():
        parameters[name] = value if date is None else {**parameters.get(name, model.parameters[name]), date: value}
    return model.with_parameters(**parameters) if parameters else model


def dates_within(schedule: Mapping[float, float], first: float, last: float) -> list[float]:
    """The dates of the periods that a run from ``first`` to ``last`` passes through."""
    opening = max((date for date in schedule if date <= first), default=min(schedule))
    return [date for date in schedule if date == opening or opening < date < last]


def begun_at(model: Any, time: float) -> Any:
    """The model with the first value of each schedule holding from ``time``, if it began later."""
    return with_values(
        model, {Place(name, time): s[min(s)] for name, s in schedules_of(model).items() if time < min(s)}
    )


def check_begun(model: Any, first_count: float) -> None:
    """A model may start a step before its first count, and its schedules are stretched that far, but no more."""
    for name, schedule in schedules_of(model).items():
        if (first := min(schedule)) > first_count:
            raise ValueError(
                f"The schedule of {name} begins at t = {first:g}, after the first count at t = {first_count:g}. "
                f"Give it a value from the start, as in {name}={{{min(first_count, 0):g}: ..., {first:g}: ...}}."
            )
