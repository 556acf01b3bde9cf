"""Reads what a student typed, and judges it. Nothing here knows about epidemics."""

from .choice import Choice
from .derivation import Derivation
from .equivalence import same
from .example import Example
from .expression import Expression
from .form import Form
from .function import Function
from .intervals import Intervals
from .kind import Kind
from .measured import Number, NumberSet, Point
from .ordering import Ordering, Step
from .sketch import Ends, Passes, Peak, Sketch, Steepest
from .verdict import Mistake, Verdict
from .written import Written

__all__ = [
    "Choice",
    "Derivation",
    "Ends",
    "Example",
    "Expression",
    "Form",
    "Function",
    "Intervals",
    "Kind",
    "Mistake",
    "Number",
    "NumberSet",
    "Ordering",
    "Passes",
    "Peak",
    "Point",
    "Sketch",
    "Steepest",
    "Step",
    "Verdict",
    "Written",
    "same",
]
