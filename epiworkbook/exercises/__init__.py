"""The workbook's exercises, one module a chapter, and the calls that notebooks make on them."""

from .checking import exercise
from .session import assignment
from .tally import progress

__all__ = ["assignment", "exercise", "progress"]
