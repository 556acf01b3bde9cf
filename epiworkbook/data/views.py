"""The one door from the tables to the pictures. It opens on first use, so tables load without them."""

from importlib import import_module
from typing import Any


def plot_outbreak(outbreak: Any) -> Any:
    return import_module("epiworkbook.figures.counts").plot_outbreak(outbreak)


def plot_cases(cases: Any) -> Any:
    return import_module("epiworkbook.figures.counts").plot_cases(cases)


def show_cases(cases: Any) -> None:
    from IPython.display import display

    display({"text/plain": repr(cases)}, raw=True)
    display(plot_cases(cases))
