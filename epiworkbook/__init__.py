"""A workbook on the mathematics of epidemics. Notebooks use it as ``import epiworkbook as ew``."""

from importlib import import_module
from typing import Any

from .broken_cells import watch as _watch

__version__ = "0.2.1"

# Each name loads on first use, so that a chapter's first cell and the command line start quickly.
_PUBLIC = {
    "exercises": ["assignment", "exercise"],
    "study": ["contents", "progress"],
    "gallery": ["draw", "explore"],
    "models": [
        "AgeOfInfection", "ChainGrowth", "DiscreteSIR", "Duration", "Equation", "Logistic", "Model",
        "PolynomialGrowth", "SEIR", "SEIS", "SI", "SIR", "SIRS", "SIRWithBirths", "SIS", "SISWithBirths", "System",
    ],
    "fitting": ["fit"],
    "data": ["load_outbreak", "read_cases"],
}  # fmt: skip
_HOME = {name: package for package, names in _PUBLIC.items() for name in names}
__all__ = sorted(_HOME)
_watch()


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"epiworkbook has no {name!r}. It has: {', '.join(__all__)}.")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOME[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
