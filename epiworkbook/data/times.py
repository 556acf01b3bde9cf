"""The times of a series: dates, weeks of a year or day numbers, and the headings that announce them."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, timedelta
from itertools import pairwise

from .dates import is_date, read_dates
from .selection import listed, mostly
from .table import fold

Time = date | float

DAY = ("day", "den", "dzien", "tag", "jour", "dia", "giorno", "nap", "dag")
WEEK = ("week", "tyden", "tyzden", "tydzien", "woche", "semaine", "semana", "settimana")
MONTH = ("month", "mesic", "mesiac", "miesiac", "monat", "mois", "mes", "mese")
YEAR = ("year", "rok", "jahr", "annee", "ano", "anno")
_OTHERS = ("date", "datum", "data", "fecha", "t", "time", "days", "dny", "dni", "weeks", "cas", "czas")
TIME_WORDS = (*DAY, *WEEK, *MONTH, *YEAR, *_OTHERS)

_SERIALS = (20_000, 80_000)  # a spreadsheet's numbers for the years 1954 to 2119
_CALENDAR_ENDS = {12, 28, 29, 30, 31, 52, 53, 365, 366}


def day_number(text: str) -> float | None:
    """The number in “3”, “2,5” or “Day 3”."""
    # A last dot marks an ordinal, but “12.3.” is a date without its year.
    match = re.fullmatch(r"(?:([^\W\d]+) ?)?(-?\d{1,6}(?:[.,]\d*)?(?:E[-+]\d\d)?)", text)
    if not match or (match[1] and fold(match[1]) not in TIME_WORDS):
        return None
    return float(match[2].replace(",", "."))


def is_day_number(text: str) -> bool:
    return day_number(text) is not None


def is_serial(text: str) -> bool:
    """Whether this is how a spreadsheet shows a date that has lost its format."""
    return _SERIALS[0] < (day_number(text) or 0) < _SERIALS[1]


def names_weeks(heading: str) -> bool:
    """True of “week”, “year_week” and “Meldewoche”, but not of “weekly cases”."""
    return any(fold(word).endswith(WEEK) for word in re.findall(r"[^\W\d_]+", heading))


def iso_week(text: str) -> str | None:
    """“2020-W09” for “2020-9” or “202009”. Only a heading can tell these from months."""
    match = re.fullmatch(r"((?:19|20)\d\d)(?:[-/_ ]W?(\d\d?)|(\d\d))", text)
    return f"{match[1]}-W{match[2] or match[3]:0>2}" if match else None


def read_times(
    texts: list[str], heading: str, order: str | None, elsewhere: Callable[[], Iterable[str]]
) -> tuple[Mapping[str, Time], list[str]]:
    """The time of each text that is one, and notes. ``texts`` are distinct, and in the order of the file."""
    if mostly(is_day_number, texts):
        numbers = {text: day for text in texts if (day := day_number(text)) is not None}
        if not all(map(is_serial, numbers)):
            _refuse_restart(list(numbers.values()))
            return numbers, []
        dates = {text: date(1899, 12, 30) + timedelta(int(day)) for text, day in numbers.items()}
        example = next(iter(dates))
        return dates, [f"“{example}” was read as a spreadsheet's number for the date {dates[example]}."]
    if dated := list(filter(is_date, texts)):
        return read_dates(dated, order, elsewhere)
    raise ValueError(f'"{heading}" holds neither whole dates nor day numbers, but {listed(texts, 3)}.')


def time_text(time: Time) -> str:
    return str(time) if isinstance(time, date) else f"{time:g}"


def _refuse_restart(numbers: list[float]) -> None:
    """Sorting the weeks 51, 52, 1, 2 would put the new year before the old."""
    last = max(numbers)
    for run in (numbers, numbers[::-1]):
        falls = [(before, after) for before, after in pairwise(run) if after < before]
        if len(run) > 3 and last in _CALENDAR_ENDS and falls == [(last, 1)]:
            raise ValueError(
                f"Its times go up to {last:g} and then start again at 1. Give whole dates, or a column of years "
                "beside the weeks (and leave out dates=), or go on counting upwards."
            )
