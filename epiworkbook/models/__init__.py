"""The mathematics of the workbook. Nothing here knows about Jupyter or exercises."""

from .age import AgeOfInfection
from .classic import SEIS, SI, SIR, SIRS, SIS, SIRWithBirths, SISWithBirths
from .discrete import ChainGrowth, DiscreteSIR
from .duration import Duration
from .equilibria import Equilibrium
from .growth import Logistic, PolynomialGrowth
from .model import Model
from .run import Run
from .typed import Equation, System

__all__ = [
    "SEIS",
    "SI",
    "SIR",
    "SIRS",
    "SIS",
    "AgeOfInfection",
    "ChainGrowth",
    "DiscreteSIR",
    "Duration",
    "Equation",
    "Equilibrium",
    "Logistic",
    "Model",
    "PolynomialGrowth",
    "Run",
    "SIRWithBirths",
    "SISWithBirths",
    "System",
]
