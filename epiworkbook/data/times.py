"""The times of a series: dates, weeks of a year or day numbers, and the headings that announce them."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from itertools import pairwise

from .dates import Elsewhere, is_date, read_dates
from .selection import listed, mostly
from .table import fold
from .weeks import WEEK, date_weeks, is_week, must_be_weeks, names_weeks, week_of

Time = date | float

DAY = ("day", "den", "dzien", "tag", "jour", "dia", "giorno", "nap", "dag")
MONTH = ("month", "mesic", "mesiac", "miesiac", "monat", "mois", "mes", "mese")
YEAR = ("year", "rok", "jahr", "annee", "ano", "anno")
_OTHERS = ("date", "datum", "data", "fecha", "t", "time", "days", "dny", "dni", "weeks", "cas", "czas")
TIME_WORDS = (*DAY, *WEEK, *MONTH, *YEAR, *_OTHERS)

_SERIALS = (20_000, 80_000)  # a spreadsheet's numbers for the years 1954 to 2119
_GROUPED = re.compile(r"(?<!\d)[1-9]\d{0,2}[.,]\d{3}$")
_CALENDAR_ENDS = {12, 28, 29, 30, 31, 52, 53, 365, 366}


def day_number(text: str) -> float | None:
    """The number in “3”, “2,5” or “Day 3”."""
    # A last dot marks an ordinal, but “12.3.” is a date without its year.
    match = re.fullmatch(r"(?:([^\W\d]+) ?)?(-?\d{1,6}(?:[.,]\d*)?(?:[eE][-+]\d\d)?)", text)
    if not match or (match[1] and fold(match[1]) not in TIME_WORDS):
        return None
    return float(match[2].replace(",", "."))


def is_day_number(text: str) -> bool:
    return day_number(text) is not None


def is_serial(number: float | None) -> bool:
    """Whether this is how a spreadsheet shows a date that has lost its format."""
    return _SERIALS[0] < (number or 0) < _SERIALS[1]


def read_times(
    texts: list[str], heading: str, order: str | None, calendar: str | None, elsewhere: Elsewhere, notes: list[str]
) -> Mapping[str, Time]:
    """The time of each text that is one. ``texts`` are distinct, and in the order of the file."""
    if mostly(week_of, texts):
        weeks = {text: week for text in texts if (week := week_of(text))}
        is_named = names_weeks(heading) or heading == "SE"  # semana epidemiológica
        if calendar or is_named or mostly(is_week, texts) or must_be_weeks(set(weeks.values())):
            return date_weeks(weeks, heading, calendar, elsewhere, notes)
        example = next(iter(weeks))
        advice = 'If that is a year and a week, add weeks="iso" or weeks="us".'
        if len({week.year for week in weeks.values()}) > 1 or not is_day_number(example):
            raise ValueError(f'"{heading}" has “{example}”. {advice} Give months as whole dates, or number them.')
        notes.append(f"“{example}” was read as a plain number. {advice}")
    if mostly(is_day_number, texts):
        numbers = _ungrouped({text: day for text in texts if (day := day_number(text)) is not None}, notes)
        if not all(map(is_serial, numbers.values())):
            _refuse_restart(list(numbers.values()))
            return numbers
        dates = {text: date(1899, 12, 30) + timedelta(int(day)) for text, day in numbers.items()}
        example = next(iter(dates))
        notes.append(f"“{example}” was read as a spreadsheet's number for the date {dates[example]}.")
        return dates
    if dated := list(filter(is_date, texts)):
        return read_dates(dated, order, elsewhere, notes)
    raise ValueError(f'"{heading}" holds neither whole dates nor day numbers, but {listed(texts, 3)}.')


def time_number(time: Time) -> float:
    return time.toordinal() if isinstance(time, date) else time


def time_text(time: Time) -> str:
    return str(time) if isinstance(time, date) else f"{time:g}"


def _ungrouped(numbers: dict[str, float], notes: list[str]) -> dict[str, float]:
    """“1,001” beside “999” or “1,002” groups its thousands, since the times then lie days or weeks apart."""
    grouped = {text: float(round(1000 * day)) for text, day in numbers.items() if _GROUPED.search(text)}
    days = (numbers | grouped).values()
    if not grouped or any(day % 1 for day in days) or not 0 < max(days) - min(days) <= 7 * len(days):
        return numbers
    example = next(iter(grouped))
    notes.append(f"The time “{example}” was read as {grouped[example]:g}.")
    return numbers | grouped


def _refuse_restart(numbers: list[float]) -> None:
    """Sorting the weeks 51, 52, 1, 2 would put the new year before the old. Those at the turn may be missing."""
    first, last = min(numbers), max(numbers)
    for run in (numbers, numbers[::-1]):
        falls = [(before, after) for before, after in pairwise(run) if after < before]
        is_turn = (last in _CALENDAR_ENDS and first == 1) or (first <= 3 and 50 <= last <= 53)
        if len(run) > 3 and is_turn and falls == [(last, first)]:
            raise ValueError(
                f"Its times go up to {last:g} and then start again at {first:g}. Give whole dates, or name a column "
                'of years too, as in dates=["year", "week"], or go on counting upwards.'
            )
