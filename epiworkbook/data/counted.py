"""Which column holds the counts, and whether the rows are counts at all: in a list of patients, each is one case."""

import re
from collections.abc import Mapping
from itertools import pairwise

from .dates import month_number
from .numbers import is_empty, is_number
from .selection import Column, Selection, listed, mostly
from .table import Row, fold, words_of
from .times import TIME_WORDS, Time, time_number

COUNT_ROWS = "If each row is one case, add count_rows=True."

_COUNT_WORDS = (
    "cases", "count", "counts", "n", "new", "total", "confirmed", "deaths", "incidence", "infected", "value", "pocet",
    "pripady", "liczba", "przypadki", "anzahl", "falle", "cas", "casos", "casi", "antal", "aantal",
)  # fmt: skip
_AGE_WORDS = ("age", "vek", "wiek", "alter", "edad", "idade", "eta", "alder", "leeftijd", "birth", "born")
_ID_WORDS = ("id", "caseid", "patientid", "zip", "postcode")
_ID_HEADINGS = re.compile("(case|patient|record|serial|row)(no|nr|num|number)")
_PLACE_WORDS = (
    "region", "country", "state", "province", "county", "city", "town", "district", "area", "location", "site", "fips",
)  # fmt: skip
_SEXES = {
    "m", "f", "w", "z", "k", "h", "male", "female", "man", "woman", "muz", "zena", "mannlich", "weiblich", "homme",
    "femme", "masculino", "femenino", "feminino",
}  # fmt: skip


def names_counts(text: str) -> bool:
    return any(word in _COUNT_WORDS for word in words_of(text)) and not describes_a_person(text)


def describes_a_person(text: str) -> bool:
    """True of “case_id” and “age in years”, but not of “age 0-4” or “cases of unknown age”."""
    words = set(words_of(text))
    is_age = words & set(_AGE_WORDS) and not words & set(_COUNT_WORDS) and not re.search(r"\d", text)
    return bool(is_age or words & set(_ID_WORDS) or _ID_HEADINGS.fullmatch(fold(text.replace("#", "no"))))


def only_counts(selection: Selection, times: list[str], columns: list[Column], notes: list[str]) -> Column:
    """The one column of numbers, with a note if an empty column might have been meant."""
    numeric = [column for column in columns if column.holds(is_number)]
    numeric = [column for column in numeric if fold(column.heading) not in TIME_WORDS] or numeric
    names = [column.name for column in numeric]
    if len(numeric) > 1:
        likeliest = min(names, key=lambda name: (not names_counts(name), describes_a_person(name)))
        advice = [f'Choose one, as in column="{likeliest}".']
        if not names_counts(likeliest):
            advice.insert(0 if any(map(describes_a_person, names)) else 1, COUNT_ROWS)
        raise ValueError(f"Several columns hold numbers: {listed(names, 30)}. {' '.join(advice)}")
    empty = listed(column.heading for column in columns if column.heading and not column.sample)
    if not numeric:
        cause = f"There is nothing under {empty}" if empty else f"Its columns are {listed(selection.table.header)}"
        raise ValueError(f"Apart from the times, no column holds numbers. {cause}. {COUNT_ROWS}")
    counted, labels = numeric[0], [column for column in columns if column not in numeric]
    if not names_counts(counted.heading) and (_is_personal(counted, times) or _are_patients(labels, times)):
        raise ValueError(
            f'It looks like a list of patients, whose only numbers, under "{counted.name}", are not counts. '
            f'{COUNT_ROWS} If they are counts after all, add column="{counted.name}".'
        )
    if empty:
        notes.append(f'There is nothing under {empty}, so "{counted.name}" was read.')
    return counted


def check_counts(column: Column, times: list[str], add_up: bool, notes: list[str]) -> None:
    """A note if the column that the user named seems not to hold counts; an error if it would be added up too."""
    if names_counts(column.heading) or not _is_personal(column, times):
        return
    doubt = (
        f'"{column.name}" seems to number or describe people, and not to count them. '
        "If each row is one case, give count_rows=True in place of column=."
    )
    if add_up and len(set(times)) < len(times) and (describes_a_person(column.heading) or len(times) > 12):
        raise ValueError(f'{doubt} If they are counts after all, change the heading to "cases".')
    notes.append(doubt)


def mixed_series(rows: Mapping[Time, Row], columns: list[Column]) -> list[str]:
    """A note if rows that share no time still seem to belong to several places or groups."""
    for column in columns:
        cells = {time: column[row] for time, row in rows.items() if not is_empty(column[row])}
        names = list(dict.fromkeys(cells.values()))
        if len(names) > 1 and len(cells) >= 0.9 * len(rows) and _are_groups(column.heading, cells):
            return [
                f'The rows differ in "{column.name}" ({listed(names, 4)}), but share no time, so they were read as '
                f'one series. For one of them alone, add where={{"{column.name}": "{names[0]}"}}.'
            ]
    return []


def _are_groups(title: str, cells: Mapping[Time, str]) -> bool:
    """False of other counts, of remarks, and of the names of months and weekdays."""
    names = set(cells.values())
    is_place = any(word in _PLACE_WORDS for word in words_of(title))
    if not mostly(lambda text: text[:1].isalpha() and not month_number(text), names):
        changes = sum(before != after for before, after in pairwise(cells.values()))
        return is_place and changes < len(names) <= len(cells) / 2
    by_weekday = {(time_number(time) % 7, name) for time, name in cells.items()}
    is_weekday = len(cells) > 7 and len(by_weekday) == len(dict(by_weekday))
    return is_place or not (is_weekday or len(names) == len(cells))


def _is_personal(column: Column, times: list[str]) -> bool:
    """Whether it is headed like an id or an age; or numbers the rows, in any order, while the times repeat."""
    numbers = {int(cell) for cell in column.cells if cell.isdecimal() and len(cell) < 20}
    is_running = len(numbers) == len(times) >= 5 and max(numbers) - min(numbers) < 1.2 * len(numbers) - 1
    return describes_a_person(column.heading) or (is_running and len(set(times)) < len(times))


def _are_patients(labels: list[Column], times: list[str]) -> bool:
    """In a table of counts, each group has one row at each time. People come as they will."""
    groups = list(zip(*(label.cells for label in labels), strict=True))
    if len(set(groups)) <= 1:
        return False
    if len(set(times)) == len(times):
        sexes = (set(map(fold, label.sample)) for label in labels)
        return any(len(found) > 1 and found <= _SEXES for found in sexes)
    is_doubled = len(set(zip(times, groups, strict=True))) < len(times)
    return is_doubled or (len(set(groups)) == len(times) and len(set(times)) > 1)
