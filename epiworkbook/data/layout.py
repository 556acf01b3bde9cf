"""Where a table keeps its times, down a column or across the header, and the count that goes with each."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice, pairwise
from typing import NamedTuple

from .dates import is_date
from .numbers import is_empty, is_number
from .selection import find_column, heading, listed, mostly, suggest_filter
from .table import Row, Table, fold

_DAY = ("day", "den", "dzien", "tag", "jour", "dia", "giorno", "nap", "dag")
_MONTH = ("month", "mesic", "mesiac", "miesiac", "monat", "mois", "mes", "mese")
_YEAR = ("year", "rok", "jahr", "annee", "ano", "anno")
_WEEK = ("week", "tyden", "tyzden", "tydzien", "woche", "semaine", "semana", "settimana")
_DATE = ("date", "datum", "data", "fecha")
_TIME = (*_DAY, *_WEEK, *_MONTH, *_YEAR, *_DATE, "t", "time", "days", "dny", "dni", "weeks", "cas", "czas")


class Entry(NamedTuple):
    """One count, as text, with its time."""

    time: str
    text: str
    row: Row


@dataclass(frozen=True)
class Layout:
    entries: list[Entry]
    label: str  # what is counted
    time_label: str
    is_wide: bool
    name_columns: list[int]  # those that may tell regions apart
    all_times: Callable[[], Iterable[str]]  # from the rows that the filter left out too, as evidence
    all_counts: Callable[[], Iterable[str]]
    notes: list[str]


def day_number(text: str) -> float | None:
    """The number in “3”, “2,5” or “Day 3”."""
    # A last dot marks an ordinal, but “12.3.” is a date without its year.
    match = re.fullmatch(r"(?:([^\W\d]+) ?)?(-?\d{1,6}(?:[.,]\d*)?(?:E[-+]\d\d)?)", text)
    if not match or (match[1] and fold(match[1]) not in _TIME):
        return None
    return float(match[2].replace(",", "."))


def with_header(table: Table) -> Table:
    """The same table; or, if its first row is already data, one with unnamed columns."""
    cells = [cell for cell in table.header if cell]
    if (sum(map(is_date, cells)) == 1 and any(map(is_number, cells))) or (
        len(cells) == 2 and all(map(is_number, cells))
    ):
        return replace(table, header=("",) * len(table.header), header_row=table.header_row - 1)
    return table


def find_layout(
    table: Table, rows: list[Row], column: str | int | None, dates: str | int | None, filtered: set[int]
) -> Layout:
    if dates is not None:
        return _long(table, rows, column, [find_column(table, dates, "dates=")], filtered)
    across = [index for index, text in enumerate(table.header) if is_date(text)]
    if len(across) > 1:
        return _wide(table, rows, column, across, filtered)
    if down := _date_columns(table, rows):
        return _long(table, rows, column, down, filtered)
    across = [index for index, text in enumerate(table.header) if day_number(text) is not None]
    if len(across) > max(2, len(table.header) / 2):
        return _wide(table, rows, column, across, filtered)
    return _long(table, rows, column, [_day_column(table, rows)], filtered)


def _sample(rows: Sequence[Row], column: int) -> list[str]:
    return list(islice((row.cells[column] for row in rows if not is_empty(row.cells[column])), 200))


def _date_columns(table: Table, rows: list[Row]) -> list[int]:
    """The column of dates, or those of year, month and day."""
    found = [column for column in range(len(table.header)) if mostly(is_date, _sample(rows, column))]
    # 20200314 may be a date, but a total can pass through such numbers too.
    found = [column for column in found if not mostly(is_number, _sample(rows, column))] or found
    if len({tuple(row.cells[column] for row in rows) for column in found}) > 1:
        names = [heading(table, column) for column in found]
        raise ValueError(f'Several columns hold dates: {listed(names)}. Choose one, as in dates="{names[0]}".')
    parts = [column for names in (_YEAR, _MONTH, _DAY) if (column := table.find(*names)) is not None]
    return found[:1] or (parts if len(parts) == 3 else [])


def _day_column(table: Table, rows: list[Row]) -> int:
    def is_named(column: int) -> bool:
        texts = (table.header[column], rows[0].cells[column])  # “day” above “1”, or “Day 1”
        return any(fold(word) in _TIME for text in texts for word in re.findall(r"[^\W\d_]+", text)[:1])

    def counts_steps(column: int) -> bool:
        days = [day for text in _sample(rows, column) if (day := day_number(text)) is not None]
        steps = [abs(later - earlier) for earlier, later in pairwise(dict.fromkeys(days))]
        return steps.count(1) > len(steps) / 2

    columns = range(len(table.header))
    numeric = [c for c in columns if mostly(lambda text: day_number(text) is not None, _sample(rows, c))]
    named = [column for column in numeric if is_named(column)]
    found = [column for column in named if fold(table.header[column]) in _TIME] or named
    if not any(map(is_named, columns)):
        found = [column for column in numeric[:1] if counts_steps(column)]
    if len(found) == 1:
        return found[0]
    if found:
        names = [heading(table, column) for column in found]
        raise ValueError(f'Several columns could be the time: {listed(names)}. Choose one, as in dates="{names[0]}".')
    first = listed((f"{heading(table, c)}: {rows[0].cells[c]}" for c in columns), quote="")
    raise ValueError(
        "No column holds whole dates, with their year (such as 2020-03-14 or 14.3.2020), or day numbers. "
        f'Row {rows[0].number} has {first}. If one of these is the time, name it with dates="...".'
    )


def _long(table: Table, rows: list[Row], column: str | int | None, when: list[int], filtered: set[int]) -> Layout:
    others = [index for index in range(len(table.header)) if index not in when]
    if column is None:
        counted = _only_counts(table, rows, [index for index in others if index not in filtered])
    elif (counted := find_column(table, column, "column=")) in when:
        raise ValueError(f'"{column}" holds the times. column= names the counts.')

    def time_of(row: Row) -> str:
        return "-".join(row.cells[index] for index in when)

    entries = [Entry(time_of(row), row.cells[counted], row) for row in rows]
    time_label, notes = heading(table, when[0]), []
    times = _sample(rows, when[0])
    if fold(time_label) in _DATE and mostly(_is_serial, times):
        entries = [entry._replace(time=_from_serial(entry.time)) for entry in entries]
        notes.append(f"“{times[0]}” was read as a spreadsheet's number for the date {_from_serial(times[0])}.")
    return Layout(
        entries,
        heading(table, counted),
        time_label,
        is_wide=False,
        name_columns=[index for index in others if index != counted],
        all_times=lambda: map(time_of, table),
        all_counts=lambda: (row.cells[counted] for row in table),
        notes=notes,
    )


def _is_serial(text: str) -> bool:
    return 20_000 < (day_number(text) or 0) < 80_000


def _from_serial(text: str) -> str:
    return str(date(1899, 12, 30) + timedelta(int(day_number(text) or 0))) if _is_serial(text) else text


def _only_counts(table: Table, rows: list[Row], columns: list[int]) -> int:
    numeric = [column for column in columns if mostly(is_number, _sample(rows, column))]
    numeric = [column for column in numeric if fold(table.header[column]) not in _TIME] or numeric
    if len(numeric) == 1:
        return numeric[0]
    if not numeric:
        raise ValueError(f"No column of counts was found among {listed(table.header)}. Name it with column=.")
    names = [heading(table, column) for column in numeric]
    raise ValueError(f'Several columns hold numbers: {listed(names, 30)}. Choose one, as in column="{names[0]}".')


def _wide(table: Table, rows: list[Row], column: str | int | None, across: list[int], filtered: set[int]) -> Layout:
    names = sorted(set(range(len(table.header))) - set(across))
    for index in names:
        if across[0] < index < across[-1] and table.header[index][:1].isdigit():
            raise ValueError(f"“{table.header[index]}”, the heading of column {index + 1}, is not a date.")
    rows = [row for row in rows if any(row.cells[index] for index in across)] or rows  # not the footnotes
    if column is not None:
        rows = [row for row in rows if any(fold(row.cells[index]) == fold(str(column)) for index in names)]
        if not rows:
            raise ValueError(
                f'Its dates run across the header, and no row is called "{column}". '
                "Leave out column=, and choose rows with where=."
            )
    elif len(rows) > 1 and not filtered:
        advice = suggest_filter(table, rows, names) or "Give each row a name, and choose with where=."
        raise ValueError(f"Its dates run across the header, and it has {len(rows):,} rows. {advice}")
    return Layout(
        [Entry(table.header[index], row.cells[index], row) for row in rows for index in across],
        "count" if column is None else str(column),
        "day",
        is_wide=True,
        name_columns=names,
        all_times=tuple,
        all_counts=lambda: (row.cells[index] for row in table for index in across),
        notes=[],
    )
