"""Still figures and live explorers. matplotlib and ipywidgets load when the first one is shown."""

from .catalogue import draw, explore

__all__ = ["draw", "explore"]
