"""The mathematics of the workbook. Nothing here knows about Jupyter or exercises."""

from .age_of_infection.age import AgeOfInfection
from .age_of_infection.duration import Duration
from .compartments.classic import SEIR, SEIS, SI, SIR, SIRS, SIS, SIRWithBirths, SISWithBirths
from .compartments.model import Model
from .discrete import ChainGrowth, DiscreteSIR
from .growth import Logistic, PolynomialGrowth
from .run import Run
from .typed_equations import Equation, System

__all__ = [
    "SEIR",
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
    "Logistic",
    "Model",
    "PolynomialGrowth",
    "Run",
    "SIRWithBirths",
    "SISWithBirths",
    "System",
]
