"""The picture of any run, and the explorer of any model made of flows."""

import contextlib
import re
import unicodedata
from typing import TYPE_CHECKING

import numpy as np

from .controls import Control, Slider
from .explorer import Explorer
from .numerals import number
from .palette import colours_for
from .scene import Panel, Scene

if TYPE_CHECKING:
    from ..models import Model, Run
    from .picture import Picture
    from .view import View

_MOST_DOTS = 60
_HORIZONS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000)


def plot_run(run: "Run") -> "Picture":
    """Every compartment of a run against time."""
    from .paper import picture_of

    alt = f"{', '.join(run.compartments)} against time, from t = {number(run.t[0])} to {number(run.t[-1])}."
    return picture_of(Scene(_course(run), note=run.note), alt)


def _course(run: "Run") -> Panel:
    names = list(run.compartments)
    colours = colours_for(names) if len(names) > 1 or names[0] in "SEIR" else {names[0]: "blue"}
    signed = any((run[name] < 0).any() for name in names)
    people = len(names) > 1 and ("S" in names or hasattr(run.model, "flows"))
    panel = Panel(
        "step t" if run.discrete else "time t",
        (run.t[0], run.t[-1]) if run.t[0] < run.t[-1] else (None, None),
        "people" if people else ", ".join(names),
        (None if signed else 0, None),
    )
    for name in names:
        key = name if len(names) > 1 else ""
        panel.curve(run.t, run[name], key, colours[name], time=run.t)
        if len(run.t) == 1 or (run.discrete and len(run.t) <= _MOST_DOTS):
            panel.dots(run.t, run[name], colour=colours[name], radius=3.5)
    return panel


def explore_model(model: "Model", t_end: float | None, start: dict[str, float]) -> "View":
    """A model's run from `start`, with a slider for each parameter. Without `t_end`, it runs until it settles."""
    from .view import View

    t_end = _time_to_settle(model, start) if t_end is None else t_end
    model.solve(t_end=t_end, **start)  # the model explains what is wrong with a start
    controls: dict[str, Control] = {name: _slider(model, name, value) for name, value in model.parameters.items()}
    controls["t_end"] = Slider("time shown", t_end / 10, t_end * 10, t_end, log=True, zoom=True)

    def model_run(t_end: float, **parameters: float) -> Scene:
        changed = model.with_parameters(**parameters)
        run = changed.solve(t_end=t_end, **start)
        return Scene(_course(run), readouts=_readouts(changed, run))

    alt = f"{', '.join(model.compartments)} against time, with a slider for each parameter of the model."
    explorer = Explorer(model_run, alt, controls)
    return View(explorer, explorer.starting_values())


def _time_to_settle(model: "Model", start: dict[str, float]) -> float:
    """The first horizon whose last third holds little of the change; 100 if there is none."""
    for horizon in _HORIZONS:
        try:
            run = model.solve(t_end=horizon, **start)
        except ValueError:
            return _HORIZONS[max(0, _HORIZONS.index(horizon) - 1)]
        values = np.array([run[name] for name in run.compartments])
        late = values[:, 2 * values.shape[1] // 3 :]
        if np.ptp(late, axis=1).max() <= 0.02 * np.ptp(values, axis=1).max():
            return horizon
    return 100


def _slider(model: "Model", name: str, value: float) -> Slider:
    label = _greek(name)
    rates = " ".join(flow.text for flow in model.flows)
    is_share = re.search(rf"\b1\s*[-−]\s*({re.escape(name)}|{re.escape(label)})\b", rates)
    if value == 0 or (is_share and 0 < value <= 1):
        return Slider(label, 0, 1, value, step=0.01 if is_share else 0.001)
    return Slider(label, value / 10, value * 10, value, log=True)


def _greek(name: str) -> str:
    with contextlib.suppress(KeyError):
        letter = name.upper().replace("LAMBDA", "LAMDA")
        return unicodedata.lookup(f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {letter}")
    return name


def _readouts(model: "Model", run: "Run") -> dict[str, float | str]:
    readouts: dict[str, float | str] = {}
    for N in None, sum(run.start.values()):  # births may set the size; and not every model has an infection
        with contextlib.suppress(ValueError):
            readouts["ℛ₀"] = model.r0(N)
            break
    if "I" in run.compartments:
        readouts["largest I shown"] = f"{number(run['I'].max())} at t = {number(run.t[run['I'].argmax()])}"
    return readouts | {f"{name} at the end": run[name][-1] for name in run.compartments}
