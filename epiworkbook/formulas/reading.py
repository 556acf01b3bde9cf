"""From typed text to the one thing it can mean."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from .errors import Ambiguous, Unreadable, pointer
from .parser import Parser
from .plain import Plain, simplify
from .tokens import Commas, Vocabulary, scan

LONGEST = 1000

T = TypeVar("T")

_TIGHT_COMMA = re.compile(r"\d,\d")
NAME = (
    r"(?:d/d\w[\s\u2063]*)?[^\W\d][\w∞\u2063]{0,30}(?:(?<=_)\([\w,+-]*\)|\([\w,]*\))?(?:\^?\*|\^\{\*\})?['\u2063]*"
    r"(?:\s?\((?:[\w\s,∞\u2063]|\(t\))*\))?'*(?:\s?/\s?d\w\u2063?)?"
)
"""What may stand before the equals sign of "x = ...": I_max, f'(t), dV/dt, V(S, I)."""
LABEL = re.compile(
    rf"^[\s\u2063]*(?:(?:{NAME}|\({NAME}[,;] ?{NAME}\)|[^\W\d]+(?: [^\W\d]+)+)\s*)?(?::?=(?![=<>])|==|[≈≐≡])"
)
LABELS = re.compile(rf"(?:^|(?<=[,;{{\[(∨∧\s]))\u2063?{NAME}\s*(?:==?|[≈≐≡∈]|\bin\b)")
"""The same before each item of a list, as in "X = 1 or X = -2"."""


@lru_cache(maxsize=4096)
def parse(text: str, vocabulary: Vocabulary, grammar: Callable[[Parser], T], skip: re.Pattern[str] | None = None) -> T:
    """Read all of `text` by `grammar`, passing over the labels that match `skip`.

    A comma between digits is tried in each of its meanings. If the grammar accepts two, we ask.
    """
    if len(text) > LONGEST:
        raise Unreadable(f"This is too long to check: the limit is {LONGEST} characters.")
    plain = simplify(text)
    if skip:
        plain = plain._replace(text=skip.sub(_blank, plain.text))
    readings: dict[Commas, T] = {}
    errors: list[tuple[bool, int, bool, Unreadable]] = []
    for commas in _meanings_of_commas(plain.text):
        if commas == "separator" and readings and ";" in plain.text:
            continue  # Whoever separates with semicolons means decimals by commas.
        parser = None
        try:
            parser = Parser(plain.typed, scan(plain, vocabulary, commas), vocabulary.symbols)
            reading = grammar(parser)
            parser.finish()
        except Unreadable as error:
            reached = parser.reached if parser else -1
            errors.append((isinstance(error, Ambiguous), reached, commas == "separator", error))
        else:
            if reading not in readings.values():
                readings[commas] = reading
    if len(readings) > 1:
        raise _comma_question(plain, separates="separator" in readings)
    if not readings:
        raise max(errors, key=lambda entry: entry[:3])[3]
    return next(iter(readings.values()))


def _blank(label: re.Match[str]) -> str:
    """Spaces in place of a label, or a separator where only the label set two items apart."""
    follows_an_item = re.search(r"[\d)}]\s*$", label.string[: label.start()])
    return (";" if follows_an_item else "").ljust(len(label[0]))


def _meanings_of_commas(text: str) -> list[Commas]:
    if not _TIGHT_COMMA.search(text):
        return ["separator"]
    meanings: list[Commas] = []
    has_point = re.search(r"\d\.\d", text)
    if not (has_point and re.search(r"\.\d+,\d|\d,\d+\.", text)):
        meanings.append("decimal")
    meanings.append("separator")
    if re.search(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)", text) and ";" not in text:
        meanings.append("thousands")
    return meanings


def _comma_question(plain: Plain, separates: bool) -> Ambiguous:
    comma = next(_TIGHT_COMMA.finditer(plain.text)).start() + 1
    question = (
        "Is this a decimal comma, or does it separate two numbers? Write a decimal with a point, as in "
        "`7.5`, or put a semicolon between two numbers, as in `7; 5`."
        if separates
        else "Is this a decimal comma, or does it mark thousands? Write a decimal with a point, as in "
        "`7.125`, or a whole number without the comma, as in `7125`."
    )
    return Ambiguous(f"{question} {pointer(plain.typed, plain.places[comma])}")
