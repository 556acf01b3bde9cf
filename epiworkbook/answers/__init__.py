
from .choice import Choice
from .function import Function
from .kind import Kind
from .ordering import Ordering, Step
from .verdict import Mistake, Verdict
from .written import Written

__all__ = ["Choice", "Function", "Kind", "Mistake", "Ordering", "Step", "Verdict", "Written"]
