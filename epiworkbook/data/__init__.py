"""Outbreak tables, and the one reader for users' tables (case counts, rosters, grade sheets)."""

from .outbreaks import Outbreak, load_outbreak
from .table import Row, Table, fold, read_table

__all__ = ["Outbreak", "Row", "Table", "fold", "load_outbreak", "read_table"]
