"""Fit a compartment model or a growth curve to counts, and say how far the result can be trusted."""

from .procedure import fit
from .result import Fit

__all__ = ["Fit", "fit"]
