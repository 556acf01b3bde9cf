"""The ipywidgets that stand for an explorer's controls."""

from dataclasses import replace
from typing import Any

import ipywidgets
import numpy as np
import traitlets

from .controls import Control, Options, Slider, Toggle, Typed
from .marks import Array
from .numerals import number


class _Slider(ipywidgets.SelectionSlider):
    # The browser knows where its own slider is. An echo would only delay the picture behind it.
    index = traitlets.Int(0).tag(sync=True, echo_update=False)


def widget_for(control: Control, value: Any) -> ipywidgets.ValueWidget | None:
    """None for the controls that live on the plot itself."""
    shared = {"description": control.label, "value": value}
    if isinstance(control, Slider):
        return _slider(control, value)
    if isinstance(control, Options):
        return ipywidgets.Dropdown(options=list(control.options), **shared)
    if isinstance(control, Toggle):
        return ipywidgets.Checkbox(**shared)
    if isinstance(control, Typed):
        return ipywidgets.Text(continuous_update=False, placeholder="type a formula, then Enter", **shared)
    return None


def _slider(control: Slider, value: float) -> ipywidgets.SelectionSlider:
    # A FloatSlider would move a starting value onto its own grid, and send back 0.30000000000000004 for 0.3.
    stops = replace(control, value=value).positions()
    digits = next((n for n in range(3, 12) if len({number(stop, n) for stop in stops}) == len(stops)), 12)
    options = [(number(stop, max(digits, 4)), stop) for stop in stops]
    return _Slider(description=control.label, options=options, value=value)


def stops_of(slider: ipywidgets.SelectionSlider) -> Array:
    return np.array([stop for _, stop in slider.options])
