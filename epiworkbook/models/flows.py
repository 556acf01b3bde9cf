"""Reads the lines that define a compartment model, such as ``infection: S -> I at beta*S*I``."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from .. import formulas
from ..formulas import Formula

EXAMPLE = "infection: S -> I at beta*S*I"
MOST_FLOWS = 100
RESERVED = {
    "t": "time",
    "N": "the whole population",
    "t_start": "the starting time",
    "t_end": "the end time",
    "times": "the list of times",
}

_ARROW = re.compile(r"\s*(?:-+>|[−–—]>|=>|→|⟶)\s*")
_AT = re.compile(r"(?:^|\s)at(?:\s+rate\b)?(?:\b|$)|:(?:\s*at\b)?")
_NUMBER = re.compile(r"^\(?\d+[.)]\s*")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


@dataclass(frozen=True, repr=False, eq=False)
class Flow:
    """People moving from ``source`` to ``target``, ``rate`` of them per unit time. None is the outside."""

    name: str
    source: str | None
    target: str | None
    rate: Formula
    text: str  # the rate as it was typed

    def __repr__(self) -> str:
        route = f"{self.source or ''} -> {self.target or ''}".strip()
        return f"{self.name}: {route} at {self.text}"


@lru_cache(maxsize=128)
def read_flows(text: str, parameters: tuple[str, ...]) -> tuple[tuple[str, ...], tuple[Flow, ...]]:
    """The compartments, in order of first mention, and the flows."""
    lines = [(f'Line {number}, "{line[:80]}"', line) for number, line in _lines(text)]
    if not 0 < len(lines) <= MOST_FLOWS:
        raise ValueError(f"A model needs 1 to {MOST_FLOWS} flows, one on each line, like this: {EXAMPLE}")
    parts = [_split(place, line, parameters) for place, line in lines]
    compartments = tuple(dict.fromkeys(end for _, *ends, _ in parts for end in ends if end))
    symbols = tuple(dict.fromkeys((*compartments, *parameters, "N", "t")))
    flows = tuple(
        Flow(name, source, target, _rate(place, rate, symbols), rate)
        for (place, _), (name, source, target, rate) in zip(lines, parts, strict=True)
    )
    return compartments, flows


def line_numbers(text: str) -> list[int]:
    """Where each flow stands."""
    return [number for number, _ in _lines(text)]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line with something on it, after its number. Blank lines are not counted."""
    for count, raw in enumerate(filter(str.strip, text.splitlines()), start=1):
        if line := _NUMBER.sub("", raw.partition("#")[0].strip().rstrip(",;")):
            yield count, line


def _split(place: str, line: str, parameters: Sequence[str]) -> tuple[str, str | None, str | None, str]:
    def problem(what: str) -> ValueError:
        return ValueError(f"{place}: {what} A flow looks like this: {EXAMPLE}")

    name, colon, rest = line.partition(":")
    if not colon or _ARROW.search(name):
        name, rest = "", line
    sides = _ARROW.split(rest)
    if len(sides) != 2:
        raise problem("it needs one arrow, typed as ->, and each flow needs a line of its own.")
    target, *rate = _AT.split(sides[1], maxsplit=1)
    if not rate or not rate[0].strip():
        raise problem('after the compartments, write "at" and how many people move per unit time.')
    source, target = sides[0].strip(), target.strip()
    if source == target:
        raise problem("the two ends of the arrow must differ.")
    for end in filter(None, (source, target)):
        if not name and end is source and " " in end and end.split()[0].islower():
            raise problem("put a colon after the name of the flow.")
        if not _NAME.fullmatch(end):
            raise problem(f'"{end}" cannot be a compartment. Use one name, such as S or I2, or nothing.')
        if end in RESERVED:
            raise ValueError(f"{place}: {end} stands for {RESERVED[end]}. Give the compartment another name.")
        if end in parameters:
            raise ValueError(
                f"{place}: {end} is a compartment, so it cannot be a parameter too. "
                f"Its starting size goes in solve({end}=...)."
            )
    name = name.strip() or f"{source or 'outside'} to {target or 'outside'}"
    return name, source or None, target or None, rate[0].strip()


def _rate(place: str, text: str, symbols: tuple[str, ...]) -> Formula:
    try:
        return formulas.read(text, symbols=symbols)
    except formulas.Unreadable as error:
        message = f"{place}: {error}"
    with suppress(formulas.Unreadable):  # it may be good mathematics, with a name that has no value
        if missing := min(formulas.read(text, symbols=None).symbols - set(symbols), default=""):
            message += f" If {missing} is a parameter, give its value after the lines, as in {missing}=0.1."
    raise ValueError(message)
