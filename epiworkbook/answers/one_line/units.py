"""The unit after a number: whether it is the one that was asked for."""

import re
from typing import NamedTuple

from ...formulas.errors import Ambiguous
from ..verdict import quote

_PEOPLE = "people"
_SAME = {
    _PEOPLE: r"people|ppl|vaccinated|persons?|individuals?|pupils?|students?|patients?|cases?|infections?"
    r"|deaths?|child(?:ren)?|adults?"
    r"|contacts?|inhabitants?|villagers?|survivors?|infecteds?|susceptibles?|recovered|immune|ill|sick|lid[ií]|lid[ée]|osob[ay]?"
    r"|obyvatel|[žz][áa]k[ůuy]?|[žz][áa]ci|(?:student|pacient|p[řr][íi]pad)[ůuyi]?|(?:naka[žz]en|nemocn)[ýy]ch",
    "second": r"seconds?|secs?|sekund[ayu]?",
    "minute": r"minutes?|mins?|minut[ayu]?",
    "hour": r"hours?|hrs?|h|hodin[ayu]?",
    "day": r"days?|d|den|dn[ůuíiye]|dnech",
    "week": r"weeks?|wks?|t[ýy]den|t[ýy]dn[ůuyi]|t[ýy]dnech",
    "month": r"months?|m[ěe]s[íi]c[ůuei]?",
    "year": r"years?|yrs?|y|rok[ůuy]?|let|letech",
    "step": r"steps?|krok[ůuy]?",
}
_EACH = {"daily": "day", "denně": "day", "weekly": "week", "týdně": "week", "yearly": "year", "ročně": "year"}
_PER = {"per", "a", "an", "each", "every", "/", "za", "na"}
_DESCRIBING = {"new", "more", "total", "nových", "novych", "1", "old", "later", "apart", "are", "will", "be"}
_TRAILING = re.compile(
    r"(?:(?<=[\d)}%$.\s])|(?<=\dth))(?:(?<= )1|[(\[]1?)?(?:/\s*)?[^\W\d_](?:[^\W\d_]|[ /]|\^-1|⁻¹)*[)\]]?\.?\s*$"
)
_UNLESS_TOLD = {_PEOPLE, "day", "step"}


class _Unit(NamedTuple):
    """Such as people, per day."""

    above: frozenset[str]
    below: frozenset[str]


def _singular(word: str) -> str:
    return next(
        (name for name, ways in _SAME.items() if re.fullmatch(ways, word)), re.sub("(?:e?s|e|ies|y)$", "", word)
    )


def _unit(text: str) -> _Unit:
    above: set[str] = set()
    below: set[str] = set()
    side = above
    for word, inverted in re.findall(r"(/|[^\s/()\[\]^⁻.]+)(\^-1|⁻¹)?", text.lower()):
        if word in _PER:
            side = below
        elif word in _EACH:
            below.add(_EACH[word])
        elif word not in _DESCRIBING:
            (below if inverted else side).add(_singular(word))
    return _Unit(frozenset(above), frozenset(below))


def phrase(unit: str) -> str:
    """The unit as it follows a number that is asked for: in days, but per day."""
    return unit if unit.split()[0] in _PER else f"in {unit}"


def refusal(given: str, unit: str) -> str:
    return f"Give your answer {phrase(unit)}. You wrote {quote(given)}."


def is_time(unit: str) -> bool:
    return bool(set().union(*_unit(unit)) & _SAME.keys() - {_PEOPLE})


def without_people(text: str) -> str:
    """A formula or a set has no unit, but may be said to count people."""
    return re.sub(rf"(?i)(?<=\S)(?: (?:new|{_SAME[_PEOPLE]})){{1,3}}\.?\s*$", "", text)


def without_unit(text: str, unit: str, is_plain: bool) -> str:
    """The text without its unit, which may be `unit` or part of it. Words that are no unit at all are left."""
    text = re.sub(r"\\(?:text|mathrm)\s*\{([^{}]*)\}\$?\s*$", r" \1", re.sub(r"\\[,; ]", " ", text))
    own = _unit(unit)
    for words, rest in _splits(text, unit):
        if re.fullmatch(r"[DY]|/ ?[DYdy]", words) or not re.search(r"\d|[πe½∞]|pi|inf", rest):
            continue  # These are letters of a label.
        given = _unit(words)
        if given.above - {_PEOPLE}:
            given = given._replace(below=given.below - {_PEOPLE})  # A time is a time for each person.
        named = given.above | given.below
        if not named or not named <= {*_SAME, *own.above, *own.below} or re.search(r": | of ", rest + " "):
            continue
        if is_plain and named != {_PEOPLE}:
            raise Ambiguous(f"This answer is a plain number, and not one in {quote(words)}.")
        if unit and not (given.above <= own.above and given.below <= own.below):
            raise Ambiguous(refusal(words, unit))
        # With no unit to go by, "2 weeks" may be a right answer to a question about days.
        if unit or named <= _UNLESS_TOLD:
            return re.sub(r"(?<=\d)(?:st|nd|rd|th|\.)$", "", rest.strip())
    return re.sub(r"(?<=\d)(?:st|nd|rd|th)$", "", text)


def _splits(text: str, unit: str) -> list[tuple[str, str]]:
    """Words that may be a unit, each with the rest of the text: as in "day 16", "16 days" and "ln 2 days"."""
    found = []
    if before := re.match(r"\s*([^\W\d_]{3,}) (?=\d)", text):
        found.append((before[1], text[before.end() :]))
    for start in range(max(1, len(text) - 60), len(text)):
        if _TRAILING.match(text, start) and len(re.findall(r"[][()]", text[start:])) != 1:
            found.append((text[start:].strip(), text[:start]))
    if unit and (own := re.search(rf"(?i)(?<=[\d)}}\s]){re.escape(unit)}\.?\s*$", text)):
        found.append((own[0], text[: own.start()]))
    return found
