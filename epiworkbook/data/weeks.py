"""Weeks of a year as people write them, and the calendar, ISO or US, that gives each its date."""

import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .dates import Elsewhere
from .numbers import as_digits
from .table import fold, words_of

WEEK = ("week", "tyden", "tyzden", "tydzien", "woche", "semaine", "semana", "settimana")
_MORE_WORDS = ("wk", "kw", "cw", "ew", "uge", "uke", "vecka", "veckonummer", "viikko", "weeknr", "weeknum")
_MARKS = ("w", *WEEK, *_MORE_WORDS)
_YEAR, _NUMBER = r"(?P<year>(?:19|20)\d\d)", r"(?:(?P<mark>[^\W\d_]+)[. ]?)?(?P<week>\d\d?)"
_YEAR_FIRST = re.compile(rf"{_YEAR}(?!\d$)[-/_ ]*{_NUMBER}")
_WEEK_FIRST = re.compile(rf"{_NUMBER}(?:[-/_ ]+|, ){_YEAR}")


class Week(NamedTuple):
    year: int
    number: int


class Calendar(NamedTuple):
    """In both calendars, week 1 is the one that holds 4 January."""

    last_weekday: int
    last_day_in_words: str

    def last_day(self, week: Week) -> date:
        fourth = date(week.year, 1, 4)
        return fourth + timedelta((self.last_weekday - fourth.weekday()) % 7, weeks=week.number - 1)

    def has(self, week: Week) -> bool:
        return week.number > 0 and self.last_day(week) < self.last_day(Week(week.year + 1, 1))

    def steps(self, weeks: Iterable[Week]) -> list[int]:
        """How many weeks lie from each to the next."""
        return [(later - earlier).days // 7 for earlier, later in pairwise(sorted(map(self.last_day, set(weeks))))]


CALENDARS = {"iso": Calendar(6, "a Sunday (ISO 8601)"), "us": Calendar(5, "a Saturday (US or MMWR weeks)")}


@lru_cache(maxsize=20_000)
def week_of(text: str) -> Week | None:
    """For “2020-W09”, “2020-9”, “202009” or “9/2020”. Only some of these cannot be months: see ``is_week``."""
    match = _YEAR_FIRST.fullmatch(as_digits(text)) or _WEEK_FIRST.fullmatch(text)
    if match and fold(match["mark"] or "") in (*_MARKS, "", "s", "se", "v"):  # these may mean a month or a semester
        return Week(int(match["year"]), int(match["week"]))
    return None


def is_week(text: str) -> bool:
    """True of “2020-W09” and “KW 9/2020”, which need no heading to say what they are."""
    return bool(week_of(text)) and fold("".join(filter(str.isalpha, text))) in _MARKS


def names_weeks(heading: str) -> bool:
    """True of “week”, “year_week”, “Meldewoche” and “veckonummer”, but not of “weekly cases” or “biweek”."""
    return any(word in _MORE_WORDS or (word.endswith(WEEK) and word != "biweek") for word in words_of(heading))


def run_on(weeks: Collection[Week]) -> bool:
    """Whether these follow one another as the weeks of a series do."""
    steps = CALENDARS["iso"].steps(weeks)
    return 2 * (steps.count(0) + steps.count(1)) >= len(steps) and sum(steps) <= 4 * len(steps)


def must_be_weeks(weeks: Collection[Week], others_end_at: int = 12) -> bool:
    """Whether the values alone show it: they run on, and go past the last month."""
    return len(weeks) > 1 and others_end_at < max(week.number for week in weeks) <= 53 and run_on(weeks)


def date_weeks(
    weeks: dict[str, Week], heading: str, stated: str | None, elsewhere: Elsewhere, notes: list[str]
) -> dict[str, date]:
    """The last day of each week."""
    _refuse_seasons(list(weeks.values()))
    name = stated or _calendar(weeks, heading, elsewhere)
    calendar = CALENDARS[name or "iso"]
    for text, week in weeks.items():
        if not calendar.has(week):
            raise ValueError(
                f"It has “{text}”, but {week.year} has no week {week.number} in the {(name or 'iso').upper()} "
                "calendar. Mend that row: the first days of January may belong to the last week of the year before."
            )
    note = f"Each week, such as “{next(iter(weeks))}”, is dated by its last day, {calendar.last_day_in_words}."
    notes.append(note if name else f'{note} If these are US weeks, which end on a Saturday, add weeks="us".')
    return {text: calendar.last_day(week) for text, week in weeks.items()}


def _refuse_seasons(weeks: list[Week]) -> None:
    """If a year stands for the winter that begins in it, sorting would put its January before its December."""
    for run in (weeks, weeks[::-1]):
        jumps = [(a, b) for a, b in pairwise(run) if b.number != a.number + 1]
        turns = [a for a, b in jumps if a.number >= 52 and b == Week(a.year, 1)]
        if turns and len(jumps) < len(run) / 2:
            raise ValueError(
                f"Week {turns[0].number} of {turns[0].year} is followed by week 1 of the same year. If the years name "
                "seasons, give each week its own year. If the rows are only out of order, sort them."
            )


def _calendar(weeks: dict[str, Week], heading: str, elsewhere: Elsewhere) -> str | None:
    """The one in the heading, or the one that has a week 53 just where the file has. None if it hardly matters."""
    if re.search("mmwr|cdc", fold(heading)):
        return "us"
    if re.search(r"(?i)(?<![a-z])iso", heading):
        return "iso"
    chosen = set(weeks.values())
    possible = [name for name, calendar in CALENDARS.items() if all(map(calendar.has, chosen))]
    if len(possible) < 2:
        return next(iter(possible), None)
    if all(re.fullmatch(r"\d{4}-?W\d\d", text) for text in weeks):  # the standard's own spelling
        return "iso"
    seen = set(filter(None, map(week_of, elsewhere())))
    turns = {Week(year, 53) for year, number in seen if number == 52 and Week(year + 1, 1) in seen}
    disputed = {week for week in turns | seen if CALENDARS["iso"].has(week) != CALENDARS["us"].has(week)}
    agreeing = [name for name, calendar in CALENDARS.items() if set(filter(calendar.has, disputed)) == disputed & seen]
    if len(agreeing) == 1:
        return agreeing[0]
    if CALENDARS["iso"].steps(chosen) != CALENDARS["us"].steps(chosen):
        raise ValueError(
            "Its weeks pass the end of a year that has 53 weeks in one calendar and 52 in the other. "
            'Add weeks="iso" (Monday to Sunday, as in Europe) or weeks="us" (Sunday to Saturday, as in the Americas).'
        )
    return None
