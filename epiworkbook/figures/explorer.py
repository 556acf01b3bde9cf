"""The ways to show a scene: once, or as a still or an explorer of the workbook."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .controls import Control
from .scene import Scene


class Still:
    """A function that returns a scene. Calling it gives the picture."""

    def __init__(self, function: Callable[..., Scene], alt: str, controls: dict[str, Control]) -> None:
        self.function, self.alt, self.controls = function, alt, controls
        self.name, self.__doc__ = function.__name__, function.__doc__

    def starting_values(self, **given: Any) -> dict[str, Any]:
        """Every control's value, and any other keywords that the function takes."""
        values = {name: control.value for name, control in self.controls.items()} | given
        for name, control in self.controls.items():
            try:
                values[name] = control.checked(values[name])
            except ValueError as error:
                raise ValueError(f"{self.name} cannot start with {name}={values[name]!r}: {error}") from None
        return values

    def scene(self, **values: Any) -> Scene:
        arguments = {name: control.argument(values.get(name, control.value)) for name, control in self.controls.items()}
        with np.errstate(all="ignore"):  # NaN and infinity are how a curve breaks or leaves the frame
            return self.function(**values | arguments)

    def _refuse_unknown(self, positional: tuple, given: dict[str, Any], *also: str) -> None:
        allowed = dict.fromkeys([*self.controls, *inspect.signature(self.function).parameters, *also])
        takes = f"It takes: {', '.join(allowed)}." if allowed else "It takes no arguments."
        if positional:
            raise ValueError(f"{self.name} needs a name before each value, as in name=value. {takes}")
        for keyword in given:
            if keyword not in allowed:
                raise ValueError(f"{self.name} has no {keyword!r}. {takes}")

    def __call__(self, *positional: Any, **given: Any) -> Any:
        self._refuse_unknown(positional, given)
        return draw(self.scene(**given), self.alt)

    def __repr__(self) -> str:
        return f"To see this figure, put brackets after its name: {self.name}()"


class Explorer(Still):
    """A function from the values of some controls to a scene. Calling it shows it, live."""

    def __call__(self, *positional: Any, readouts: bool = True, **given: Any) -> Any:
        from .live.view import View

        self._refuse_unknown(positional, given, "readouts")
        return View(self.name, self.alt, self.controls, self.scene, self.starting_values(**given), readouts)


def draw(scene: Scene, alt: str) -> Any:
    """A scene as a matplotlib figure. matplotlib loads only now, so that models can be used without it."""
    from .render.paper import picture_of

    return picture_of(scene, alt)


def explorer(alt: str, /, **controls: Control) -> Callable[[Callable[..., Scene]], Explorer]:
    """Offer a function as `ew.explore.<its name>`. `alt` describes the picture to one who cannot see it."""
    return lambda function: Explorer(function, alt, controls)


def still(alt: str, /) -> Callable[[Callable[..., Scene]], Still]:
    """Offer a function as `ew.draw.<its name>`."""
    return lambda function: Still(function, alt, {})
