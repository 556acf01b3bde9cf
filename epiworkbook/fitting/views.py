"""The one door from fitting to the pictures. It opens on first use, so fits run without them."""

from importlib import import_module
from typing import Any


def plot_fit(fit: Any, series: Any, labels: tuple[str, str], until: float | None) -> Any:
    return import_module("epiworkbook.figures.counts").plot_fit(fit, series, labels, until)
