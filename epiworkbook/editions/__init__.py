"""From a chapter's source to the solved, self-study and assignment notebooks."""

from .assignments import assignment_notebook
from .notebook import to_text

__all__ = ["assignment_notebook", "to_text"]
