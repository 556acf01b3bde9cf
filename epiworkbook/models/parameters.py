"""What every model promises about its parameters: they can be read, and only a copy can have other values."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Self

from . import checks
from .display import keywords


class Parametrised:
    """A model whose ``parameters`` can also be read as attributes."""

    _parameters: Mapping[str, Any] = {}

    @property
    def parameters(self) -> dict[str, Any]:
        """The value of each parameter."""
        return dict(self._parameters)

    def with_parameters(self, /, **changes: Any) -> Self:
        """The same model with some parameters changed."""
        checks.known(changes, list(self._parameters), "parameter")
        changed = copy.copy(self)
        changed._take(changes)
        return changed

    def _take(self, values: Mapping[str, Any]) -> None:
        """Hold these in place of any earlier values. A model checks them on the way here."""
        self._parameters = {**self._parameters, **values}

    def __repr__(self) -> str:
        return f"{type(self).__name__}({keywords(self.parameters)})"

    if not TYPE_CHECKING:  # or the type checker would accept any misspelt name

        def __getattr__(self, name: str) -> float:
            if not name.startswith("_") and name in self.parameters:
                return self.parameters[name]
            raise AttributeError(f"{type(self).__name__} has no {name!r}.", name=name, obj=self)

        def __setattr__(self, name: str, value: Any) -> None:
            if not name.startswith("_"):
                raise AttributeError(f"A model cannot be changed. Make another: model.with_parameters({name}=...).")
            super().__setattr__(name, value)


@dataclass(frozen=True, repr=False)
class FieldsAsParameters(Parametrised):
    """A model that is a dataclass of its parameters."""

    @property
    def parameters(self) -> dict[str, Any]:
        return {one.name: value for one in fields(self) if (value := getattr(self, one.name)) is not None}

    def with_parameters(self, /, **changes: Any) -> Self:
        checks.known(changes, [one.name for one in fields(self)], "parameter")
        return replace(self, **changes)
