"""Dates as people write them. The order of day and month is decided for a whole column, on evidence."""

import re
from collections.abc import Callable, Collection, Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from .table import fold

ORDERS = ("day first", "month first", "year first")
Elsewhere = Callable[[], set[str]]  # gives the times of the whole table, as evidence
_Readings = dict[str, date]  # what one text means, in each order that gives a date

# English, Czech, Slovak, Polish, German, French, Spanish and Italian, without accents.
_MONTHS = [
    "january leden ledna styczen stycznia januara janner janvier enero gennaio",
    "february unor unora luty lutego februara fevrier febrero febbraio",
    "march brezen brezna marec marzec marca marz mrz mars marzo",
    "april duben dubna aprila kwiecien kwietnia avril abril aprile",
    "may kveten kvetna maja mai mayo maggio",
    "june cerven cervna cvn juna czerwiec czerwca juin junio giugno",
    "july cervenec cervence cvc jula lipiec lipca juillet julio luglio",
    "august srpen srpna augusta sierpien sierpnia aout agosto",
    "september zari septembra wrzesien wrzesnia septembre septiembre settembre",
    "october rijen rijna oktober oktobra pazdziernik pazdziernika octobre octubre ottobre",
    "november listopad listopadu listopada novembra novembre noviembre",
    "december prosinec prosince decembra grudzien grudnia dezember decembre diciembre dicembre",
]
_FILLERS = {"st", "nd", "rd", "th", "de", "of", "r", "er"}
_CLOCK = re.compile(
    r"(?:T|,? +(?:at )?)\d{1,2}(?::\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)?| ?[ap]m)"
    r" ?(?:Z|[A-Z]{3,4})? ?(?:[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(r"^[^\W\d]+\.?,? +(?=\d+\D+\d+\D+\d|\d+\S* [^\W\d]|[^\W\d]+\.? \d)")
_NUMERIC = re.compile(r"(\d{1,4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,4})(?:[.日]| ?r\.?)?")


def is_date(text: str) -> bool:
    return bool(_readings(text))


def read_dates(texts: list[str], order: str | None, elsewhere: Elsewhere, notes: list[str]) -> dict[str, date]:
    """The date that each text stands for. One file may join sources that write 01.04.2020 and 04/21/2020."""
    series = {text: _readings(text) for text in texts}
    spellings = dict.fromkeys(map(_spelling, texts))
    orders = {spelling: order or _order(spelling, series, elsewhere, notes) for spelling in spellings}
    for text, readings in series.items():
        if order and order not in readings:
            raise ValueError(f'“{text}” is not a date with date_order="{order}".')
    dates = {text: readings[orders[_spelling(text)]] for text, readings in series.items()}
    if {2068, 1969} <= {day.year for day in dates.values()}:  # years of two digits, on both sides of where they turn
        dates |= {text: day.replace(day.year - 100) for text, day in dates.items() if day.year >= 2030}
    return _unswapped(dates, order, notes)


def _spelling(text: str) -> str:
    """The sign after the first number; or nothing, if the year comes first or the month has a name."""
    match = re.search(r"(?<![\d:/.-])\d\d? ?([-/.]) ?\d\d? ?[-/.]", text)
    return match[1] if match else ""


def _order(spelling: str, series: dict[str, _Readings], elsewhere: Elsewhere, notes: list[str]) -> str:
    """The order of those dates of a series that have this spelling."""
    alike = {text: readings for text, readings in series.items() if _spelling(text) == spelling}
    if not (orders := _possible_orders(alike.values())):
        text = next(text for text in alike if "day first" not in alike[text])
        other = next(other for other in alike if next(iter(alike[text])) not in alike[other])
        raise ValueError(f"“{other}” and “{text}” put the day and month in different orders. Mend one of them.")
    if not (example := _disputed(alike, orders)):
        return orders[0]
    meanings = {order: _in_words(alike[example][order]) for order in orders}
    travel = {order: _travel(by.get(order) or next(iter(by.values())) for by in series.values()) for order in orders}
    # Other dates may come from another source. They count only if their order also keeps this series together.
    others = [_readings(text) for text in elsewhere() if is_date(text) and (spelling != "." or _spelling(text) == ".")]
    wider = [order for order in _possible_orders(others) if order in orders]
    if wider and not _disputed(alike, wider) and travel[wider[0]] == min(travel.values()):
        if not set(wider) >= set(_possible_orders(series.values())):
            notes.append(f"“{example}” was read as {meanings[wider[0]]}, as other rows suggest.")
        return wider[0]
    if spelling != "." or "year first" in orders or "day first" not in wider:
        either, arguments = " or ".join(meanings.values()), " or ".join(f'date_order="{order}"' for order in orders)
        raise ValueError(f"“{example}” could be {either}, and no other date settles it. Add {arguments}.")
    advice = 'If not, add date_order="month first".'
    notes.append(f"Dates with dots were read day first: “{example}” is {meanings['day first']}. {advice}")
    return "day first"


def _unswapped(dates: dict[str, date], order: str | None, notes: list[str]) -> dict[str, date]:
    """A spreadsheet that expects the other order swaps day and month where it can, and leaves the rest as text."""
    stored = {text: day for text, day in dates.items() if re.match(r"\d{4}-", text)}
    typed = [text for text in dates if text not in stored]
    if not stored or any(day.day > 12 for day in stored.values()) or any(dates[text].day <= 12 for text in typed):
        return dates
    swapped = dates | {text: date(day.year, day.day, day.month) for text, day in stored.items()}
    if 2 * _travel(swapped.values()) >= _travel(dates.values()):
        return dates
    example = next(text for text in stored if swapped[text] != dates[text])
    doubt = f"A spreadsheet may have swapped day and month: “{example}” may mean {_in_words(swapped[example])}."
    if not typed or not all(map(_spelling, typed)):
        if len(stored) > 2 and any(day.day > 1 for day in stored.values()):  # not just a count for each month
            notes.append(f"{doubt} It was read as it stands.")
        return dates
    if not order:
        raise ValueError(
            f"{doubt} It then left dates such as “{typed[0]}” as text. "
            f'To swap them back, add date_order="{next(iter(_readings(typed[0])))}".'
        )
    notes.append(f"{doubt} All such dates were swapped back.")
    return swapped


def _travel(days: Iterable[date]) -> int:
    """How many days one passes in going down the rows. Swapping day and month makes it many times more."""
    return sum(abs(later - earlier).days for earlier, later in pairwise(days))


def _in_words(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1].split()[0].title()} {day.year}"


def _disputed(texts: dict[str, _Readings], orders: list[str]) -> str | None:
    return next((text for text, by in texts.items() if len({by[order] for order in orders}) > 1), None)


def _possible_orders(column: Collection[_Readings]) -> list[str]:
    def span(order: str) -> timedelta:
        return max(by[order] for by in column) - min(by[order] for by in column)

    orders = [order for order in ORDERS if all(order in readings for readings in column)]
    # 14/03/20, 15/03/20 could be one day in each of 2014 and 2015, but nobody counts cases like that.
    if len(orders) > 1 and "year first" in orders and span("year first") >= span(orders[0]):
        orders.remove("year first")
    return orders


@lru_cache(maxsize=20_000)
def _readings(text: str) -> _Readings:
    """A date that has one meaning has it in every order."""
    if not 6 <= len(text) <= 60:
        return {}
    text = _CLOCK.sub("", " ".join(text.lstrip("'").split()))
    text = _WEEKDAY.sub("", text)
    if match := _NUMERIC.fullmatch(text) or re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text):
        a, b, c = match.groups()
        by_order = [_date(a, b, c)] * 3 if len(a) == 4 else [_date(c, b, a), _date(c, a, b), _date(a, b, c)]
    else:
        by_order = [_with_named_month(text)] * 3
    return {order: day for order, day in zip(ORDERS, by_order, strict=True) if day}


def _with_named_month(text: str) -> date | None:
    words, numbers = [word for word in re.findall(r"[^\W\d]+", text) if word not in _FILLERS], re.findall(r"\d+", text)
    if len(words) != 1 or len(numbers) != 2 or not (month := month_number(words[0])):
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _date(year, str(month), day)


def month_number(word: str) -> int | None:
    word = fold(word)
    exact = [number for number, names in enumerate(_MONTHS, 1) if word in names.split()]
    short = [number for number, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}" and len(word) > 2]
    found = exact or short
    return found[0] if len(found) == 1 else None


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
