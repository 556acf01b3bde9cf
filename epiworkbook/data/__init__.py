"""Outbreak tables, and the one reader for users' tables (case counts, rosters, grade sheets)."""

from .cases import Cases
from .outbreaks import Outbreak, load_outbreak
from .reading import read_cases
from .table import Row, Table, fold, read_table

__all__ = ["Cases", "Outbreak", "Row", "Table", "fold", "load_outbreak", "read_cases", "read_table"]
