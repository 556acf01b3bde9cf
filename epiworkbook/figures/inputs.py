"""The ipywidgets that stand for an explorer's controls."""

import math
from decimal import Decimal
from typing import Any

import ipywidgets

from .controls import Control, Options, Slider, Toggle, Typed


def widget_for(control: Control, value: Any) -> ipywidgets.ValueWidget | None:
    """None for the controls that live on the plot itself."""
    shared = {"description": control.label, "value": value}
    if isinstance(control, Slider):
        return _slider(control, shared)
    if isinstance(control, Options):
        return ipywidgets.Dropdown(options=list(control.options), **shared)
    if isinstance(control, Toggle):
        return ipywidgets.Checkbox(**shared)
    if isinstance(control, Typed):
        return ipywidgets.Text(continuous_update=False, placeholder="type a formula, then Enter", **shared)
    return None


def _slider(control: Slider, shared: dict) -> ipywidgets.ValueWidget:
    low, high, step = control.low, control.high, control.stride
    if control.integer:
        return ipywidgets.IntSlider(min=low, max=high, step=step, **shared)
    if control.log:
        low, high = math.log10(low), math.log10(high)
        return ipywidgets.FloatLogSlider(min=low, max=high, step=step, readout_format=".3r", **shared)
    decimals = max(-int(Decimal(f"{x:.6g}").as_tuple().exponent) for x in (step, low, shared["value"], 1))
    return ipywidgets.FloatSlider(min=low, max=high, step=step, readout_format=f".{decimals}f", **shared)
