"""The one door from the mathematics to the pictures. It opens on first use, so models load without them."""

from importlib import import_module
from typing import Any


def plot_run(run: Any) -> Any:
    return import_module("epiworkbook.figures").plot_run(run)


def flow_diagram(model: Any) -> Any:
    return import_module("epiworkbook.figures").flow_diagram(model)


def explore_model(model: Any, t_end: float | None, start: dict[str, float]) -> Any:
    return import_module("epiworkbook.figures").explore_model(model, t_end, start)
