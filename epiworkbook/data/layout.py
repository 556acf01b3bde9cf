"""Where a table keeps its times, down a column or across the header, and the count that goes with each."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice, pairwise, product
from typing import NamedTuple

from .counted import check_counts, describes_a_person, names_counts, only_counts
from .dates import is_date
from .numbers import as_digits, is_empty, is_number
from .selection import Column, Selection, columns_of, listed, spellings_of, suggest_filter
from .table import Row, Table, fold, words_of
from .times import DAY, MONTH, TIME_WORDS, YEAR, day_number, is_day_number, is_serial
from .weeks import WEEK, is_week, must_be_weeks, names_weeks, run_on, week_of


class Request(NamedTuple):
    """What the user has said about the columns and rows."""

    column: str | int | None
    dates: str | int | Sequence[str | int] | None
    add_up: bool
    count_rows: bool


class Entry(NamedTuple):
    """One count, as text, with its time."""

    time: str
    text: str
    row: Row


class Layout(NamedTuple):
    entries_of: Callable[[Iterable[Row]], Iterable[Entry]]  # of any rows, since those left out are still evidence
    rows: list[Row]
    label: str  # what is counted
    time_label: str
    names: list[Column]  # those that may tell regions apart
    adds_up: bool  # whether the rows that share a time are meant to be added


def with_header(table: Table) -> Table:
    """The same table; or, if its first row is already data, one with unnamed columns."""
    cells = [cell for cell in table.header if cell]
    dated = [column for column in columns_of(table, list(islice(table, 200))) if _is_dated(column.heading)]
    is_over_dates = dated and all(column.holds(_is_dated) for column in dated)
    is_numbers = len(cells) == 2 and all(map(is_number, cells))
    if is_over_dates or is_numbers or (len(dated) == 1 and any(map(is_number, cells))):
        return replace(table, header=("",) * len(table.header), header_row=table.header_row - 1)
    return table


def find_layout(selection: Selection, request: Request, notes: list[str]) -> Layout:
    columns, dates = selection.columns, request.dates
    if dates is not None:
        names = dates if isinstance(dates, Sequence) and not isinstance(dates, str) else [dates]
        if not 1 <= len(names) <= 3:
            raise ValueError("dates= names one column; or those of year and week; or those of year, month and day.")
        return _long(selection, [selection.find(name, "dates=") for name in names], request, notes)
    if len(across := [column for column in columns if _is_dated(column.heading)]) > 1:
        return _wide(selection, across, request, notes)
    if down := _date_columns(selection) or _week_columns(selection, request.column):
        return _long(selection, down, request, notes)
    numbered = [column for column in columns if is_day_number(column.heading)]
    if len(numbered) > max(2, len(columns) / 2) or sum(is_serial(day_number(c.heading)) for c in numbered) > 1:
        return _wide(selection, numbered, request, notes)
    if len(down := _day_columns(columns, may_be_unnamed=not request.count_rows)) > 1:
        raise _choice_of("could be the time", down)
    if not down:
        first = listed((f"{column.name}: {column.cells[0]}" for column in columns), quote="")
        raise ValueError(
            "No column holds whole dates, with their year (such as 2020-03-14 or 14.3.2020), or day numbers. "
            f'Row {selection.rows[0].number} has {first}. If one of these is the time, name it with dates="...".'
        )
    return _long(selection, down, request, notes)


def _is_dated(text: str) -> bool:
    return is_date(text) or is_week(text)


def _choice_of(what: str, columns: list[Column]) -> ValueError:
    names = [column.name for column in columns]
    return ValueError(f'Several columns {what}: {listed(names)}. Choose one, as in dates="{names[0]}".')


def _date_columns(selection: Selection) -> list[Column]:
    """The column of dates, or those of year, month and day."""
    found = [column for column in selection.columns if column.holds(_is_dated)]
    # 20200314 may be a date, but a total can pass through such numbers too.
    found = [column for column in found if not column.holds(is_number)] or found
    if any(column.cells != found[0].cells for column in found):
        raise _choice_of("hold dates", found)
    parts = [selection.columns[at] for names in (YEAR, MONTH, DAY) if (at := selection.table.find(*names)) is not None]
    return found[:1] or (parts if len(parts) == 3 else [])


def _week_columns(selection: Selection, counted: str | int | None) -> list[Column]:
    """The column of weeks with their year, or those of year and week. The values choose, and headings break ties."""
    at = selection.table.find(counted) if isinstance(counted, str) else (counted or 0) - 1
    columns = [c for c in selection.columns if c.index != at and not describes_a_person(c.heading)]
    whole = [(column,) for column in columns if column.holds(week_of)]
    years = [column for column in columns if column.holds(_is_year)]
    numbers = [column for column in columns if column.holds(lambda cell: week_of(_joined(["2000", cell])))]
    found = {when: evidence for when in [*whole, *product(years, numbers)] if (evidence := _evidence(when))}
    best = list(max(found, key=lambda when: (found[when], when[-1].index == when[0].index + 1), default=()))
    # Within one year, the weeks' own numbers will do.
    is_one_year = len(best) == 2 and fold(best[0].heading) not in YEAR and len(set(best[0].cells)) == 1
    return [] if is_one_year and _day_columns(selection.columns) == best[1:] else best


def _is_year(text: str) -> bool:
    return 1900 <= (day_number(as_digits(text)) or 0) < 2100


def _evidence(when: Sequence[Column]) -> int:
    """How surely these columns hold the weeks of a series; 0 if they may not."""
    texts = map(_joined, set(zip(*(column.cells for column in when), strict=True)))
    weeks, is_named = set(filter(None, map(week_of, texts))), names_weeks(when[-1].heading)
    if len(when) == 1:
        is_year, is_shown = True, must_be_weeks(weeks)
    else:  # beside a year, smaller numbers could be the days of a month
        is_year = any(word.endswith(YEAR[:3]) or word in YEAR for word in words_of(when[0].heading))
        is_shown = len({week.year for week in weeks}) > 1 and must_be_weeks(weeks, others_end_at=31)
    if not is_shown and not (weeks and is_named and (is_year or run_on(weeks))):
        return 0
    return 4 * is_named + 4 * run_on(weeks) + 2 * is_year + (fold(when[-1].heading) in WEEK)


def _joined(cells: Iterable[str]) -> str:
    """One text for a year and a week, or a year, month and day."""
    return "-".join(map(as_digits, cells)).strip("-")


def _day_columns(columns: list[Column], may_be_unnamed: bool = True) -> list[Column]:
    """Those that could number the days: by a name, as in “day” above “1” or “Day 1”, or else by counting in ones."""
    numeric = [column for column in columns if column.holds(lambda cell: is_day_number(cell) or week_of(cell))]
    named = [c for c in columns if set(TIME_WORDS).intersection(words_of(c.heading)[:1] + words_of(c.cells[0])[:1])]
    if may_be_unnamed and not named:
        return [column for column in numeric[:1] if _counts_in_ones(column) or week_of(column.cells[0])]
    found = [column for column in numeric if column in named]
    return [column for column in found if fold(column.heading) in TIME_WORDS] or found


def _counts_in_ones(column: Column) -> bool:
    days = dict.fromkeys(day for cell in column.sample if (day := day_number(cell)) is not None)
    steps = [abs(later - earlier) for earlier, later in pairwise(days)]
    return steps.count(1) > len(steps) / 2


def _long(selection: Selection, when: list[Column], request: Request, notes: list[str]) -> Layout:
    def time_of(row: Row) -> str:
        return when[0][row] if len(when) == 1 else _joined(column[row] for column in when)

    others = [column for column in selection.columns if column not in when]
    times = list(map(time_of, selection.rows))
    if request.count_rows:
        counted = None
        if unused := [column.heading for column in others if names_counts(column.heading) and column.sample]:
            notes.append(f"Each row was counted once, whatever stands under {listed(unused, 3)}.")
    elif request.column is None:
        counted = only_counts(selection, times, [c for c in others if c not in selection.filtered], notes)
    elif (counted := selection.find(request.column, "column=")) in when:
        raise ValueError(f'"{request.column}" holds the times. column= names the counts.')
    else:
        check_counts(counted, times, request.add_up, notes)
    return Layout(
        lambda rows: (Entry(time_of(row), counted[row] if counted else "1", row) for row in rows),
        selection.rows,
        label=counted.name if counted else "cases",
        time_label=" and ".join(column.name for column in when),
        names=[column for column in others if column is not counted],
        adds_up=request.add_up,
    )


def _wide(selection: Selection, across: list[Column], request: Request, notes: list[str]) -> Layout:
    def entries_of(rows: Iterable[Row]) -> Iterable[Entry]:
        return (Entry(column.heading, column[row], row) for row in rows for column in across)

    if request.count_rows:
        raise ValueError("Its times run across the header, so its rows are not single cases. Leave out count_rows=.")
    rows, label = selection.rows, "count" if request.column is None else str(request.column)
    names = sorted(set(selection.columns) - set(across), key=lambda column: column.index)
    for column in names:
        if across[0].index < column.index < across[-1].index and column.heading[:1].isdigit():
            raise ValueError(f"“{column.heading}”, the heading of column {column.index + 1}, is not a date.")
    if strays := [column.heading for column in names if re.fullmatch(r"\d+([-/.]\d+)+", column.heading)]:
        notes.append(f"Left out, as their headings are not dates like the others: {listed(strays, 3)}.")
    if request.column is not None:
        alike = spellings_of(label, {cell for column in names for cell in column.cells})
        if not (rows := [row for row in rows if any(column[row] in alike for column in names)]):
            raise ValueError(
                f'Its dates run across the header, and no row is called "{label}". '
                "Leave out column=, and choose rows with where=."
            )
    # A row with no count at all is a footnote, or a region that never reported.
    blank = {row.number for row in rows if all(is_empty(column[row]) for column in across)}
    if 0 < len(blank) < len(rows):
        rows = [row for row in rows if row.number not in blank]
        notes.append(f"Left out, as they have no counts: row {listed(sorted(blank), 5, '')}.")
    if len(rows) > 1 and request.column is None and not (request.add_up or selection.filtered):
        advice = suggest_filter(rows, names) or "Give each row a name, and choose with where=."
        raise ValueError(
            f"Its dates run across the header, and it has {len(rows):,} rows. {advice} To add them up, add add_up=True."
        )
    return Layout(entries_of, rows, label, "day", names, adds_up=True)
