"""The explorer of any model made of flows. `Model` imports this file, so a model is typed Any here."""

import contextlib
import re
from typing import Any

import numpy as np

from ...figures.kit import Scene, Slider, explorer, number
from ...formulas.spelling import GREEK
from ..run import Run, time_panel
from ..schedules import Schedule

_HORIZONS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
_MOST_PERIODS = 6  # of a schedule that gets a slider for each


def explore_model(model: Any, t_end: float | None, start: dict[str, float]) -> Any:
    """A model's run from `start`, with a slider for each parameter. Without `t_end`, it runs until it settles."""
    t_end = _time_to_settle(model, start) if t_end is None else t_end
    model.solve(t_end=t_end, **start)  # the model explains what is wrong with a start
    schedules = {name: value for name, value in model.parameters.items() if isinstance(value, Schedule)}
    controls = {name: _slider(model, name, value) for name, value in model.parameters.items() if not callable(value)}
    for name, schedule in schedules.items():
        if len(schedule) <= _MOST_PERIODS:
            for k, (date, value) in enumerate(schedule.items()):
                controls[f"{name} {k}"] = _slider(model, name, value, f" from t = {number(date)}")
    controls["t_end"] = Slider("time shown", t_end / 10, t_end * 10, t_end, log=True, zoom=True)

    def model_run(t_end: float, **parameters: Any) -> Scene:
        for name, schedule in schedules.items():
            periods = {date: parameters.pop(f"{name} {k}", schedule[date]) for k, date in enumerate(schedule)}
            parameters[name] = periods
        changed = model.with_parameters(**parameters)
        run = changed.solve(t_end=t_end, **start)
        return Scene(time_panel(run), readouts=_readouts(changed, run))

    alt = f"{', '.join(model.compartments)} against time, with a slider for each parameter of the model."
    return explorer(alt, **controls)(model_run)()


def _time_to_settle(model: Any, start: dict[str, float]) -> float:
    """The first horizon whose last third holds little of the change; 100 if there is none."""
    last_change = max((max(value) for value in model.parameters.values() if isinstance(value, Schedule)), default=0)
    for horizon in _HORIZONS:
        if horizon < 1.5 * last_change:
            continue
        try:
            run = model.solve(t_end=horizon, **start)
        except ValueError:
            return _HORIZONS[max(0, _HORIZONS.index(horizon) - 1)]
        values = np.array([run[name] for name in run.compartments])
        late = values[:, 2 * values.shape[1] // 3 :]
        if np.ptp(late, axis=1).max() <= 0.02 * np.ptp(values, axis=1).max():
            return horizon
    return 100


def _slider(model: Any, name: str, value: float, when: str = "") -> Slider:
    label = GREEK.get(name, name)
    rates = " ".join(flow.text for flow in model.flows)
    is_share = re.search(rf"\b1\s*[-−]\s*({re.escape(name)}|{re.escape(label)})\b", rates)
    if value == 0 or (is_share and 0 < value <= 1):
        return Slider(label + when, 0, 1, value, step=0.01 if is_share else 0.001)
    return Slider(label + when, value / 10, value * 10, value, log=True)


def _readouts(model: Any, run: Run) -> dict[str, float | str]:
    readouts: dict[str, float | str] = {}
    with contextlib.suppress(ValueError):  # not every model has one
        readouts["ℛ₀"] = model._r0_from(run.start)
    if "I" in run.compartments:
        readouts["largest I shown"] = f"{number(run['I'].max())} at t = {number(run.t[run['I'].argmax()])}"
    return readouts | {f"{name} at the end": run[name][-1] for name in run.compartments}
