"""Numbers as people write them. The decimal mark is decided for a whole column, on evidence."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from .workbook import StoredNumber

_NO_VALUE = {
    "", "-", "--", "–", "—", ".", "..", "...", "…", ":", "?", "x", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none",
}  # fmt: skip
_SPELLING = str.maketrans("−–－＋．，０１２３４５６７８９\xa0\u202f\u2009'’", "---+.,0123456789     ")
_PATTERNS = {
    mark: re.compile(
        rf"([-+]?) ?(\d*|[1-9]\d{{0,2}}(?:[ {other}]\d{{3}})+|[1-9]\d?(?:{re.escape(other)}\d\d)+[{other}]\d{{3}})"
        rf"(?:[{mark}](\d*))?([eE][-+]?\d{{1,3}})?"
    )
    for mark, other in (".,", ",.")
}


def is_empty(text: str) -> bool:
    """True of a blank cell, and of the usual signs for “no value”."""
    return text.lower() in _NO_VALUE


def is_number(text: str) -> bool:
    return bool(_readings(text))


def as_digits(text: str) -> str:
    """“201949” for “201,949” or “201949.0”: a spreadsheet may format years and weeks as it does amounts."""
    whole = (f"{value:.0f}" for value in _readings(text).values() if value % 1 == 0)
    return text if text.isascii() and text.isdigit() else next(whole, text)


def number(text: str, mark: str) -> float:
    return float(text) if isinstance(text, StoredNumber) else _readings(text)[mark]


def decimal_mark(
    texts: Iterable[str], stated: str | None, elsewhere: Iterable[str], delimiter: str | None, notes: list[str]
) -> str:
    """The mark with which to read these numbers. ``elsewhere`` is the rest of the column, as evidence."""
    typed = _typed(texts)
    marks = [stated] if stated else _possible_marks(typed)
    if len(marks) == 2 and (example := next((text for text, by in typed.items() if by["."] != by[","]), None)):
        marks = _possible_marks(_typed(elsewhere)) or marks
        if len(marks) == 2:
            point, comma = typed[example]["."], typed[example][","]
            if delimiter != "," or "," not in example:
                raise ValueError(
                    f"“{example}” could be {point:g} or {comma:g}, and no other number settles it. "
                    'Add decimal="." for the first or decimal="," for the second.'
                )
            notes.append(f'“{example}” was read as {point:g}. If that is a decimal comma, add decimal=",".')
    mark = marks[0] if marks else "."
    if misfit := next((text for text in typed if mark not in typed[text]), None):
        if stated:
            raise ValueError(f'“{misfit}” is not a number with decimal="{stated}".')
        other = next(text for text in typed if "," not in typed[text])
        raise ValueError(f"“{other}” and “{misfit}” use different decimal marks. Mend one of them.")
    return mark


def _typed(texts: Iterable[str]) -> dict[str, dict[str, float]]:
    """The readings of the numbers that were written as text. Those that a workbook stored are in no doubt."""
    distinct = dict.fromkeys(text for text in texts if not isinstance(text, StoredNumber))
    return {text: readings for text in distinct if (readings := _readings(text))}


def _possible_marks(typed: dict[str, dict[str, float]]) -> list[str]:
    return [mark for mark in _PATTERNS if all(mark in readings for readings in typed.values())]


@lru_cache(maxsize=20_000)
def _readings(text: str) -> dict[str, float]:
    """The value with each decimal mark that gives one."""
    if len(text) > 40:
        return {}
    values = {}
    for mark, pattern in _PATTERNS.items():
        match = pattern.fullmatch(text.translate(_SPELLING).strip())
        if match and (match[2] or match[3]):
            sign, whole, fraction, exponent = match.groups("")
            if exponent and re.search(r"\D", whole):  # no one groups thousands in 1.250E+03
                continue
            values[mark] = float(f"{sign}{re.sub('[ .,]', '', whole)}.{fraction}{exponent}")
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
