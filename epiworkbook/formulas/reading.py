"""From typed text to the one thing it can mean."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import TypeVar

from .errors import Ambiguous, Unreadable, edited
from .parser import Parser
from .plain import Plain, simplify
from .tokens import Vocabulary

LONGEST = 1000

T = TypeVar("T")

_TIGHT_COMMA = re.compile(r"(?<=\d),(?=\d)")
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_DOTTED = re.compile(r"(?<![\d.])(?:\d+(?:\.\d+){2,}|(?:[1-9]\d*|\d+,\d+)\.10(?=\s*\^\s*[-({\d]))")
_COMMA_AS = {".": ".", ",": "; ", "_": ""}
"""A comma as the scanner is given it (decimal, between two numbers, or in thousands), and as it is written clearly."""
_MOST_COMMAS = 5
NAME = (
    r"(?:d/d\w[\s\u2063]*)?[^\W\d][\w∞\u2063]{0,30}(?:(?<=_)\([\w,+-]*\)|\([\w,]*\))?(?:\^?\*|\^\{\*\})?['\u2063]*"
    r"(?:\s?\((?:[\w\s,∞\u2063]|\(t\))*\))?'*(?:\s?/\s?d\w\u2063?)?"
)
"""What may stand before the equals sign of "x = ...": I_max, f'(t), dV/dt, V(S, I)."""
_A_NAME = re.compile(rf"[\s\u2063]*{NAME}[\s\u2063]*")
_NAMES = rf"[(\[]{NAME}(?:[,;] ?{NAME}){{1,5}}[)\]]"
LABEL = re.compile(rf"^[\s\u2063]*(?:(?:{NAME}|{_NAMES}|[^\W\d]+(?: [^\W\d]+)+)\s*)?(?::?=(?![=<>])|==|[≈≐≡])")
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
    if dotted := _DOTTED.search(plain.text):
        raise _dot_question(plain, dotted)
    commas = [comma.start() for comma in _TIGHT_COMMA.finditer(plain.text)]
    readings: dict[str, T] = {}
    errors: list[Unreadable] = []
    for meanings in _meanings(plain.text, commas):
        meant = edited(plain.text, *((at, at + 1, sign) for at, sign in zip(commas, meanings, strict=True)))
        try:
            parser = Parser(plain._replace(text=meant), vocabulary)
            reading = grammar(parser)
            parser.finish()
        except Unreadable as error:
            errors.append(error)
        else:
            if reading not in readings.values():
                readings[meanings] = reading
            if ";" in plain.text and "," not in meanings:
                break  # Whoever separates with semicolons means decimals by commas.
    if len(readings) > 1:
        raise _comma_question(plain, commas, list(readings))
    if not readings:
        failure = max(errors, key=lambda error: error.reached)
        if not isinstance(failure, Ambiguous) and re.search(r"\d,\d+\.\d|\d\.\d+,\d", plain.typed):
            # Beside a decimal comma, a dot means times.
            failure.text, failure.rewrites = plain.typed, (re.sub(r"(?<=\d)\.(?=\d)", "*", plain.typed),)
        raise failure
    return next(iter(readings.values()))


def is_name(text: str) -> bool:
    return bool(_A_NAME.fullmatch(simplify(text).text))


def _blank(label: re.Match[str]) -> str:
    """Spaces in place of a label, or a separator where only the label set two items apart."""
    follows_an_item = re.search(r"[\d)}]\s*$", label.string[: label.start()])
    return (";" if follows_an_item else "").ljust(len(label[0]))


def _meanings(text: str, commas: list[int]) -> list[str]:
    """Each way to take the commas that stand between digits, as a sign for each."""
    count = len(commas)
    ways = (
        ["".join(way) for way in product(".,", repeat=count)] if count <= _MOST_COMMAS else ["." * count, "," * count]
    )
    joined = [i for i in range(count - 1) if text[commas[i] + 1 : commas[i + 1]].isdigit()]
    ways = [way for way in ways if not any(way[i : i + 2] == ".." for i in joined)]
    if count and re.search(r"\.\d+,\d|\d,\d+\.\d", text):
        ways = ["," * count]
    if count and ";" not in text and (spans := [range(*match.span()) for match in _THOUSANDS.finditer(text)]):
        ways.append("".join("_" if any(at in span for span in spans) else "," for at in commas))
    return ways


def _comma_question(plain: Plain, commas: list[int], ways: list[str]) -> Ambiguous:
    places = [plain.places[at] for at in commas]
    open_one = next(i for i in range(len(places)) if len({way[i] for way in ways}) > 1)
    question = (
        "Is this a decimal comma, or does it separate two numbers? Write a decimal with a point, as in "
        "`7.5`, or put a semicolon between two numbers, as in `7; 5`."
        if any(way[open_one] == "," for way in ways)
        else "Is this a decimal comma, or does it mark thousands? Write a decimal with a point, as in "
        "`7.125`, or a whole number without the comma, as in `7125`."
    )
    rewrites = (
        edited(plain.typed, *((at, at + 1, _COMMA_AS[sign]) for at, sign in zip(places, way, strict=True)))
        for way in ways
    )
    return Ambiguous(question, plain.typed, rewrites, places[open_one])


def _dot_question(plain: Plain, dotted: re.Match[str]) -> Ambiguous:
    """For 3.10^-4 and 3.2.2, as they are written where a dot means times."""
    dots = [(plain.places[at], plain.places[at] + 1, "*") for at in range(*dotted.span()) if plain.text[at] == "."]
    ways = [dots, dots[-1:]] if len(dots) < 3 else [dots]
    if re.fullmatch(r"\d+\.10", dotted[0]):
        ways.append([(dots[0][0], dots[0][0] + 3, ".1")])
    question = "Is this dot a decimal point, or does it mean times? Write `*` to multiply."
    return Ambiguous(question, plain.typed, (edited(plain.typed, *way) for way in ways), dots[-1][0])
