"""Find the columns and rows that the user means, or say which argument would settle it."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import filterfalse, islice

from .dates import is_date
from .numbers import is_empty, is_number
from .table import Row, Table, fold

MAX_SELECTED_CELLS = 5_000_000


class Column:
    """The cells under one heading, in the chosen rows. ``column[row]`` is one of them."""

    def __init__(self, table: Table, index: int, rows: Sequence[Row]) -> None:
        self.index, self.heading = index, table.header[index]
        self.name = self.heading or f"column {index + 1}"
        self.cells = [row.cells[index] for row in rows]
        self.sample = list(islice(filterfalse(is_empty, self.cells), 200))

    def __getitem__(self, row: Row) -> str:
        return row.cells[self.index]

    def holds(self, test: Callable[[str], object]) -> bool:
        """Whether most of the first cells that hold anything pass."""
        return mostly(test, self.sample)


class Selection:
    """The rows that match every filter, and their columns. A filter's value may be a list: any one will do."""

    def __init__(self, table: Table, where: Mapping[str | int, object]) -> None:
        self.table, self.columns = table, columns_of(table, [])
        wanted = {self.find(name, "where=").index: _texts(values) for name, values in where.items()}
        if not any(table):
            raise ValueError("It has nothing under its header.")
        self.rows, seen = _scan(table, wanted)
        spelt = {at: {self._value(at, value, seen[at]) for value in values} for at, values in wanted.items()}
        if spelt != wanted:
            self.rows, _ = _scan(table, spelt)
        if not self.rows:
            raise ValueError("No row matches all of where= at once.")
        for row in self.rows:
            if table.delimiter and any(row.cells[len(table.header) :]):
                raise ValueError(
                    f"Row {row.number} has more cells than the header in row {table.header_row}. "
                    f"Is there a {table.delimiter!r} inside a name or a number? Put that cell in quotation marks."
                )
        self.columns = columns_of(table, self.rows)
        self.filtered = [self.columns[at] for at in wanted]

    def find(self, name: str | int, argument: str) -> Column:
        """The column with this heading, or with this number counting from 1."""
        if isinstance(name, int) and 1 <= name <= len(self.columns):
            return self.columns[name - 1]
        names = [column.name for column in self.columns]
        alike = spellings_of(str(name), names)
        if len(found := [column for column in self.columns if column.name in alike]) == 1:
            return found[0]
        if found:
            numbers = " or ".join(str(column.index + 1) for column in found)
            raise ValueError(
                f'{len(found)} columns are headed "{name}". In {argument}, give a number instead: {numbers}.'
            )
        hint = self._hint(str(name), names)
        raise ValueError(f'{argument} names "{name}", but the columns are {listed(names, 30)}.{hint}')

    def _value(self, at: int, value: str, present: set[str]) -> str:
        alike = spellings_of(value, present)
        if any(map(str.isdigit, value)):  # then every mark counts: 1.5 is not 15
            alike = [text for text in alike if "".join(text.casefold().split()) == "".join(value.casefold().split())]
        if len(alike) == 1:
            return alike[0]
        raise ValueError(
            f'where= asks for "{value}", but column "{self.columns[at].name}" has '
            f"{listed(sorted(alike or present))}.{self._hint(value, sorted(present)[:5000])}"
        )

    def _hint(self, name: str, choices: list[str]) -> str:
        """A close spelling; and the table's notes, since its letters or its sheet may be the wrong ones."""
        close = get_close_matches(name, choices, 1) or [text for text in choices if fold(name) in fold(text)]
        question = f' Did you mean "{close[0]}"?' if close and name else ""
        return " ".join([question, *self.table.notes])


def listed(items: Iterable[object], most: int = 12, quote: str = '"') -> str:
    """The first few items, and how many more there are."""
    distinct = list(dict.fromkeys(str(item)[:80] for item in items))
    shown = ", ".join(f"{quote}{item}{quote}" for item in distinct[:most])
    return shown + (f" and {len(distinct) - most:,} more" if len(distinct) > most else "")


def mostly(test: Callable[[str], object], cells: Iterable[str]) -> bool:
    """Whether over half of the cells that hold anything pass."""
    results = [bool(test(cell)) for cell in cells if not is_empty(cell)]
    return sum(results) > len(results) / 2


def columns_of(table: Table, rows: Sequence[Row]) -> list[Column]:
    return [Column(table, index, rows) for index in range(len(table.header))]


def spellings_of(name: str, present: Collection[str]) -> list[str]:
    """The texts that match exactly; failing that, without case; failing that, without accents and spacing too."""
    if name.strip() in present:
        return [name.strip()]
    caseless, loose = name.casefold(), _loosely(name)
    return [text for text in present if text.casefold() == caseless] or [t for t in present if _loosely(t) == loose]


def _loosely(text: str) -> object:
    """Signs are kept, so that "<65" and "65+", or "HIV+" and "HIV-", stay apart."""
    return fold(text), re.findall("[<>≤≥+]|-$", text)


def suggest_filter(rows: Sequence[Row], columns: Iterable[Column]) -> str | None:
    """A sentence that offers the column that tells these rows apart, if there is one."""
    values = {column: list(dict.fromkeys(column[row] for row in rows)) for column in columns}
    differing = [column for column, found in values.items() if len(found) > 1]
    if not differing:
        return None
    column = min(differing, key=lambda c: (mostly(is_date, values[c]), mostly(is_number, values[c]), "" in values[c]))
    example = next(filter(None, values[column]))
    return f'Choose with where={{"{column.name}": "{example}"}}: that column has {listed(values[column])}.'


def _texts(values: object) -> set[str]:
    several = values if isinstance(values, list | tuple | set) else [values]
    return {"" if value is None else str(value).strip() for value in several}


def _scan(table: Table, wanted: dict[int, set[str]]) -> tuple[list[Row], dict[int, set[str]]]:
    """The rows that match exactly, and all the values in the filtered columns."""
    rows = []
    seen: dict[int, set[str]] = {at: set() for at in wanted}
    for row in table:
        if row.cells[0].startswith(("# ", "##")):  # a comment
            continue
        for at, found in seen.items():
            found.add(row.cells[at])
        if all(row.cells[at] in values for at, values in wanted.items()):
            rows.append(row)
            if len(rows) * len(table.header) > MAX_SELECTED_CELLS:
                advice = suggest_filter(rows, columns_of(table, [])[:12]) or ""
                raise ValueError(f"Over {MAX_SELECTED_CELLS:,} cells match, too many for one series. {advice}")
    return rows, seen
