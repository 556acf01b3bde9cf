"""``read_cases``: from a published table to one series of counts, saying all that was done on the way."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise
from os import PathLike

import numpy as np

from .cases import Cases
from .counted import COUNT_ROWS, mixed_series, names_counts
from .dates import ORDERS
from .layout import Entry, Layout, Request, find_layout, with_header
from .numbers import decimal_mark, is_empty, is_number, number
from .selection import Selection, listed, mostly, suggest_filter
from .spaced import split_at_spaces
from .table import Row, Table, fold, read_table
from .times import Time, read_times, time_number, time_text
from .weeks import CALENDARS, week_of

_TOTAL = {"total", "all", "sum", "celkem", "spolu", "razem", "ogolem", "gesamt", "insgesamt", "totale"}
ByTime = dict[Time, list[Entry]]


def read_cases(
    path: str | PathLike[str],
    column: str | int | None = None,
    where: Mapping[str | int, object] | None = None,
    *,
    dates: str | int | Sequence[str | int] | None = None,
    date_order: str | None = None,
    weeks: str | None = None,
    decimal: str | None = None,
    add_up: bool = False,
    count_rows: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Cases:
    """Read one series of counts from a CSV, TSV or xlsx file of up to 100 MB.

    ``column`` is the heading of the counts, and ``where={"country": "Poland"}`` keeps the rows that match.
    For a list of patients, ``count_rows=True`` counts the rows of each date.
    Leave out the rest until a message asks for one: ``dates`` (the heading of the times), ``date_order``
    ("day first" or "month first"), ``weeks`` ("iso" or "us"), ``decimal`` ("." or ","), ``add_up`` (rows with
    the same date), ``encoding`` and ``sheet``.
    """
    if weeks is not None and (weeks := str(weeks).lower()) not in CALENDARS:
        raise ValueError(f'weeks must be "iso" (Monday to Sunday) or "us" (Sunday to Saturday), not {weeks!r}.')
    if count_rows and column is not None:
        raise ValueError("count_rows=True counts rows, so leave out column=. To name the dates' column, use dates=.")
    if date_order is not None and date_order not in ORDERS:
        raise ValueError(f"date_order must be one of {listed(ORDERS)}, not {date_order!r}.")
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ",", not {decimal!r}.')
    if not isinstance(where := where or {}, Mapping):
        raise ValueError(f'where needs a heading and a value, as in where={{"country": "Poland"}}, not {where!r}.')
    table = read_table(path, encoding=encoding, sheet=sheet, may_guess_letters=True)
    notes = list(table.notes)
    try:
        table = with_header(split_at_spaces(table))
        layout = find_layout(Selection(table, where), Request(column, dates, add_up, count_rows), notes)
        by_time = _group_by_time(table, layout, date_order, weeks, notes)
        if count_rows:
            counts = _rows_at_each_time(by_time, len(layout.rows), notes)
        else:
            notes += _adding_up(layout, by_time)
            counts = _counts(table, layout, by_time, decimal, notes)
    except ValueError as error:
        prefix = f"Cannot read {table.name}. "
        raise ValueError(prefix + str(error).removeprefix(prefix)) from None
    chosen = "".join(f", {name} = {value}" for name, value in where.items())
    empty = tuple(time for time in by_time if time not in counts)
    values = np.array(list(counts.values()))
    return Cases(list(counts), values, layout.label, table.name + chosen, layout.time_label, tuple(notes), empty)


def _group_by_time(table: Table, layout: Layout, order: str | None, weeks: str | None, notes: list[str]) -> ByTime:
    def all_times() -> set[str]:
        return {entry.time for entry in layout.entries_of(table)}

    entries = list(layout.entries_of(layout.rows))
    texts = list(dict.fromkeys(entry.time for entry in entries))
    times = read_times(texts, layout.time_label, order, weeks, all_times, notes)
    by_time, undated = defaultdict(list), []
    for entry in entries:
        if entry.time in times:
            by_time[times[entry.time]].append(entry)
        elif is_number(entry.text):
            if re.search(r"^\d|\d\D+\d", text := entry.time):
                raise ValueError(f"Row {entry.row.number} has “{text[:80]}”, which is not a date like the others.")
            undated.append(f"{entry.row.number} ({text[:30] or 'empty'})")
        elif by_time and entry.time == layout.time_label and entry.text != layout.label:
            notes.append(f"Row {entry.row.number} heads a table of “{entry.text[:30]}”, which was joined to the first.")
    if undated:
        notes.append(f"Left out, as they have no date: row {listed(undated, 5, '')}.")
    return dict(sorted(by_time.items()))


def _rows_at_each_time(by_time: ByTime, rows: int, notes: list[str]) -> dict[Time, float]:
    """In a list of cases, a day with no row had no case."""
    first, entries = next(iter(by_time.items()))
    places = {time_number(time) - time_number(first): time for time in by_time}
    if any(place % 1 for place in places):
        raise ValueError("To count the rows of each day, the times must be dates or whole numbers.")
    step, unit = 1, "day" if isinstance(first, date) else "time"
    if unit == "day" and (week_of(entries[0].time) or len(places) > 4) and not any(place % 7 for place in places):
        step, unit = 7, "week"
    total = sum(map(len, by_time.values()))
    notes.append(f"Counted {total:,} of {rows:,} rows, one for each case. A {unit} with no row counts as 0.")
    longest = max(30 * step, max(places) / 2)
    for before, after in pairwise(places):
        if after - before > longest:
            ends = f"{time_text(places[before])} and {time_text(places[after])}"
            notes.append(f"No row lies between {ends}. Is one of them mistyped?")
    steps = range(0, int(max(places)) + 1, step)
    times = [first + timedelta(place) if isinstance(first, date) else first + place for place in steps]
    return {time: float(len(by_time.get(time, ()))) for time in times}


def _adding_up(layout: Layout, by_time: ByTime) -> list[str]:
    """Notes on the rows that are about to be added up; or an error, if they should not be."""
    busiest, shared = max(by_time.items(), key=lambda item: len(item[1]))
    rows = [entry.row for entry in shared]
    if len(rows) == 1:
        return [] if layout.adds_up else mixed_series({time: e.row for time, (e,) in by_time.items()}, layout.names)
    if len({row.number for row in rows}) < len(rows):
        raise ValueError(f"The header has “{shared[0].time}” more than once. Keep one of those columns.")
    if not layout.adds_up:
        numbers = listed((row.number for row in rows), 5, "")
        advice = suggest_filter(rows, layout.names) or "Remove all but one."
        raise ValueError(
            f"Rows {numbers} have the same time, {time_text(busiest)}. {advice} To add them up, add add_up=True."
            + ("" if names_counts(layout.label) else f" {COUNT_ROWS}")
        )
    telling = [column for column in layout.names if len({column[row] for row in rows}) > 1]
    for row in rows:
        if any(fold(column[row]) in _TOTAL for column in telling):
            raise _counted_twice(row)
    named = [column for column in telling if not mostly(is_number, (column[row] for row in rows))] or telling
    names = (" ".join(column[row] for column in named[:2]).strip() or f"row {row.number}" for row in rows)
    notes = [f"Added up {len(rows):,} rows for each date: {listed(names, 8, '')}."]
    if fewer := [time_text(time) for time, entries in by_time.items() if len(entries) < len(rows)]:
        notes.append(f"Fewer rows were there to add up on {listed(fewer, 3, '')}.")
    return notes


def _counts(table: Table, layout: Layout, by_time: ByTime, decimal: str | None, notes: list[str]) -> dict[Time, float]:
    filled = [entry for entries in by_time.values() for entry in entries if not is_empty(entry.text)]
    for entry in filled:
        if not is_number(entry.text):
            raise ValueError(
                f"Row {entry.row.number} has “{entry.text[:80]}” for {entry.time}, which is not a number. "
                "Mend that cell, or empty it to leave the day out."
            )
    elsewhere = (entry.text for entry in layout.entries_of(table))
    mark = decimal_mark((entry.text for entry in filled), decimal, elsewhere, table.delimiter, notes)
    parts = {
        time: [number(entry.text, mark) for entry in entries]
        for time, entries in by_time.items()
        if not any(is_empty(entry.text) for entry in entries)
    }
    if not parts:
        raise ValueError(f'Every date has an empty cell for "{layout.label}", and an empty cell is not a zero.')
    # A country's own row, beside those of its regions, is always half of the sum.
    telling = {time: values for time, values in parts.items() if sum(value > 0 for value in values) > 2}
    if len(telling) > 2 and all(2 * max(values) == sum(values) for values in telling.values()):
        time, values = next(iter(telling.items()))
        raise _counted_twice(by_time[time][values.index(max(values))].row)
    return {time: sum(values) for time, values in parts.items()}


def _counted_twice(row: Row) -> ValueError:
    return ValueError(
        f"Row {row.number} is already the total of the other rows that match, so adding them up would count "
        "everyone twice. Choose that row alone with where=, or list the others."
    )
