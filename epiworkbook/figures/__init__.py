"""Still figures and live explorers. matplotlib and ipywidgets load when the first one is shown."""

from typing import Any

from .catalogue import draw, explore
from .runs import explore_model, plot_run

__all__ = ["draw", "explore", "explore_model", "flow_diagram", "plot_run"]


def flow_diagram(model: Any) -> Any:
    """A figure with a box for each of a model's compartments and an arrow for each flow."""
    from . import diagram

    return diagram.flow_diagram(model)
