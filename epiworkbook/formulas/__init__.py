"""The one grammar for typed mathematics. Nothing that is typed is ever run as code."""

from .errors import Unreadable
from .formula import Formula, read

__all__ = ["Formula", "Unreadable", "read"]
