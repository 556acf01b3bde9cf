"""The workbook's exercises, one module a chapter, and the calls that notebooks make on them."""

from .checking import exercise
from .tally import progress
from .session import assignment

__all__ = ["assignment", "exercise", "progress"]
