"""Where a table keeps its times, down a column or across the header, and the count that goes with each."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import NamedTuple

from .dates import is_date
from .numbers import is_empty, is_number
from .selection import find_column, heading, listed, mostly, suggest_filter
from .table import Row, Table, fold
from .times import DAY, MONTH, TIME_WORDS, WEEK, YEAR, day_number, is_day_number, is_serial, iso_week, names_weeks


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
    adds_up: bool  # whether the rows that share a time are meant to be added
    name_columns: list[int]  # those that may tell regions apart
    all_times: Callable[[], Iterable[str]]  # from the rows that the filter left out too, as evidence
    all_counts: Callable[[], Iterable[str]]
    notes: list[str]


def with_header(table: Table) -> Table:
    """The same table; or, if its first row is already data, one with unnamed columns."""
    cells = [cell for cell in table.header if cell]
    if (sum(map(is_date, cells)) == 1 and any(map(is_number, cells))) or (
        len(cells) == 2 and all(map(is_number, cells))
    ):
        return replace(table, header=("",) * len(table.header), header_row=table.header_row - 1)
    return table


def find_layout(
    table: Table, rows: list[Row], column: str | int | None, dates: str | int | None, filtered: set[int], add_up: bool
) -> Layout:
    """``filtered`` holds the columns that ``where`` names, and ``rows`` the rows that it kept."""
    if dates is not None:
        return _long(table, rows, column, [find_column(table, dates, "dates=")], filtered, add_up)
    is_chosen = add_up or bool(filtered)
    across = [index for index, text in enumerate(table.header) if is_date(text)]
    if len(across) > 1:
        return _wide(table, rows, column, across, is_chosen)
    if down := _date_columns(table, rows) or _week_columns(table, rows):
        return _long(table, rows, column, down, filtered, add_up)
    numbered = [index for index, text in enumerate(table.header) if is_day_number(text)]
    if len(numbered) > max(2, len(table.header) / 2) or sum(map(is_serial, table.header)) > 1:
        return _wide(table, rows, column, numbered, is_chosen)
    return _long(table, rows, column, [_day_column(table, rows)], filtered, add_up)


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
    parts = [column for names in (YEAR, MONTH, DAY) if (column := table.find(*names)) is not None]
    return found[:1] or (parts if len(parts) == 3 else [])


def _week_columns(table: Table, rows: list[Row]) -> list[int]:
    """The column of weeks with their year, or those of year and week."""
    weeks = [column for column, text in enumerate(table.header) if names_weeks(text)]
    weeks.sort(key=lambda column: fold(table.header[column]) not in WEEK)  # “week” before “cases this week”
    choices = [[week] for week in weeks]
    if (year := table.find(*YEAR)) is not None:
        choices += [[year, week] for week in weeks]
    for when in choices:
        if mostly(lambda text: bool(iso_week(text)), (_joined(row, when) for row in rows[:200])):
            return when
    return []


def _joined(row: Row, columns: list[int]) -> str:
    return "-".join(row.cells[column] for column in columns)


def _day_column(table: Table, rows: list[Row]) -> int:
    def is_named(column: int) -> bool:
        texts = (table.header[column], rows[0].cells[column])  # “day” above “1”, or “Day 1”
        return any(fold(word) in TIME_WORDS for text in texts for word in re.findall(r"[^\W\d_]+", text)[:1])

    def counts_steps(column: int) -> bool:
        days = [day for text in _sample(rows, column) if (day := day_number(text)) is not None]
        steps = [abs(later - earlier) for earlier, later in pairwise(dict.fromkeys(days))]
        return steps.count(1) > len(steps) / 2

    columns = range(len(table.header))
    numeric = [c for c in columns if mostly(is_day_number, _sample(rows, c))]
    named = [column for column in numeric if is_named(column)]
    found = [column for column in named if fold(table.header[column]) in TIME_WORDS] or named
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


def _long(
    table: Table, rows: list[Row], column: str | int | None, when: list[int], filtered: set[int], add_up: bool
) -> Layout:
    others = [index for index in range(len(table.header)) if index not in when]
    notes: list[str] = []
    if column is None:
        counted, notes = _only_counts(table, rows, [index for index in others if index not in filtered])
    elif (counted := find_column(table, column, "column=")) in when:
        raise ValueError(f'"{column}" holds the times. column= names the counts.')
    is_weekly = names_weeks(table.header[when[-1]])

    def time_of(row: Row) -> str:
        text = _joined(row, when)
        return (iso_week(text) or text) if is_weekly else text

    return Layout(
        [Entry(time_of(row), row.cells[counted], row) for row in rows],
        heading(table, counted),
        heading(table, when[0]),
        adds_up=add_up,
        name_columns=[index for index in others if index != counted],
        all_times=lambda: map(time_of, table),
        all_counts=lambda: (row.cells[counted] for row in table),
        notes=notes,
    )


def _only_counts(table: Table, rows: list[Row], columns: list[int]) -> tuple[int, list[str]]:
    """The one column of numbers, and a note if an empty column might have been meant."""
    numeric = [column for column in columns if mostly(is_number, _sample(rows, column))]
    numeric = [column for column in numeric if fold(table.header[column]) not in TIME_WORDS] or numeric
    names = [heading(table, column) for column in numeric]
    if len(numeric) > 1:
        raise ValueError(f'Several columns hold numbers: {listed(names, 30)}. Choose one, as in column="{names[0]}".')
    empty = [table.header[column] for column in columns if table.header[column] and not _sample(rows, column)]
    nothing = f"There is nothing under {listed(empty)}"
    if not numeric:
        cause = nothing if empty else f"Its columns are {listed(table.header)}"
        raise ValueError(f"Apart from the times, no column holds numbers. {cause}.")
    return numeric[0], [f'{nothing}, so "{names[0]}" was read.'] if empty else []


def _wide(table: Table, rows: list[Row], column: str | int | None, across: list[int], is_chosen: bool) -> Layout:
    names = sorted(set(range(len(table.header))) - set(across))
    for index in names:
        if across[0] < index < across[-1] and table.header[index][:1].isdigit():
            raise ValueError(f"“{table.header[index]}”, the heading of column {index + 1}, is not a date.")
    if column is not None:
        rows = [row for row in rows if any(fold(row.cells[index]) == fold(str(column)) for index in names)]
        if not rows:
            raise ValueError(
                f'Its dates run across the header, and no row is called "{column}". '
                "Leave out column=, and choose rows with where=."
            )
    # A row with no count at all is a footnote, or a region that never reported.
    blank = {row.number for row in rows if all(is_empty(row.cells[index]) for index in across)}
    notes = []
    if 0 < len(blank) < len(rows):
        rows = [row for row in rows if row.number not in blank]
        notes.append(f"Left out, as they have no counts: row {listed(sorted(blank), 5, '')}.")
    if len(rows) > 1 and column is None and not is_chosen:
        advice = suggest_filter(table, rows, names) or "Give each row a name, and choose with where=."
        raise ValueError(
            f"Its dates run across the header, and it has {len(rows):,} rows. {advice} To add them up, add add_up=True."
        )
    return Layout(
        [Entry(table.header[index], row.cells[index], row) for row in rows for index in across],
        "count" if column is None else str(column),
        "day",
        adds_up=True,
        name_columns=names,
        all_times=tuple,
        all_counts=lambda: (row.cells[index] for row in table for index in across),
        notes=notes,
    )
