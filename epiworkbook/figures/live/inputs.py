"""The ipywidgets that stand for an explorer's controls."""

from dataclasses import replace
from typing import Any

import ipywidgets
import numpy as np
import traitlets

from ..controls import Control, Options, Slider, Toggle
from ..marks import Array
from ..numerals import number


class StopSlider(ipywidgets.SelectionSlider):
    """A slider over a list of round numbers.

    A FloatSlider would move a starting value onto its own grid, and send back 0.30000000000000004 for 0.3.
    """

    # The browser knows where its own slider is. An echo would only delay the picture behind it.
    index = traitlets.Int(0).tag(sync=True, echo_update=False)

    def __init__(self, control: Slider, value: float) -> None:
        self.control = control
        super().__init__(description=control.label, options=self._options_with(value), value=value)

    @property
    def stops(self) -> Array:
        return np.array([stop for _, stop in self.options])

    def value_at(self, stop: float) -> float:
        """Of the stop whose number is nearest."""
        return self.options[min(max(0, round(stop)), len(self.options) - 1)][1]

    def read(self, text: str) -> float:
        """A number typed over the readout."""
        try:
            value = float(text.replace("−", "-").replace(",", "."))
        except ValueError:
            value = np.nan
        return self.control.checked(value)

    def go_to(self, value: float) -> None:
        """To any allowed value, which becomes a stop if it is not one."""
        with self.hold_sync():
            self.options = self._options_with(value)
            self.value = value

    def _options_with(self, value: float) -> list[tuple[str, float]]:
        stops = replace(self.control, value=value).positions()
        digits = next((n for n in range(4, 12) if len({number(stop, n) for stop in stops}) == len(stops)), 12)
        return [(number(stop, digits), stop) for stop in stops]


def widget_for(control: Control, value: Any) -> ipywidgets.ValueWidget:
    shared = {"description": control.label, "value": value}
    if isinstance(control, Slider):
        return StopSlider(control, value)
    if isinstance(control, Options):
        return ipywidgets.Dropdown(options=list(control.options), **shared)
    if isinstance(control, Toggle):
        return ipywidgets.Checkbox(**shared)
    return ipywidgets.Text(continuous_update=False, placeholder="type a formula, then Enter", **shared)
