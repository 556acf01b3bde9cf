"""Plain text cut into numbers, names and signs."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, NamedTuple

from .errors import Unreadable, pointer, shown
from .plain import BREAK, Plain
from .spelling import CONSTANTS, FUNCTIONS, GREEK, GREEK_NAMES, parts, spellings

Commas = Literal["separator", "decimal", "thousands"]
"""What a comma between two digits means."""


class Token(NamedTuple):
    kind: str
    """One of number, symbol, constant, function, sign and end."""
    text: str
    place: int
    spaced: bool
    """Whether a space stands before it."""


class Vocabulary(NamedTuple):
    """What may be typed: the symbols (None for any), and whole words that stand for signs."""

    symbols: tuple[str, ...] | None
    words: tuple[tuple[str, str], ...] = ()


_GROUPED = r"[1-9]\d{0,2}(?: \d{3})+(?!\d)|\d+"
_EXPONENT = r"(?:[eE][-+]?\d+(?![\d^]))?"
_NUMBERS = {
    commas: re.compile(f"(?:{digits}){_EXPONENT}", re.ASCII)
    for commas, digits in {
        "separator": rf"[1-9]\d{{0,2}}(?:_\d{{3}})+|(?:{_GROUPED})(?:\.\d+|\.(?=[\s,;)\]]))?|\.\d+",
        "decimal": rf"(?:{_GROUPED})(?:[.,]\d+)?|\.\d+",
        "thousands": r"(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+",
    }.items()
}
_SIGN = re.compile(
    r"d/dt|\*\*|<=|>=|=<|=>|==|!=(?!=)|<>|=/=|\+/-|&&|\\[{}]|[-+*/^()\[\]{}|,;:<>=!%'_\\&√∛⌿±∓≈≐⟨⟩∪∩∈∉∅ℝ∧∨¬∖]"
)
_SAME_SIGN = {
    "**": "^", "=<": "<=", "=>": ">=", "==": "=", "<>": "!=", "=/=": "!=", "+/-": "±", "&&": "∧", "&": "∧",
    "≐": "≈",
    "\\": "∖", "\\{": "{", "\\}": "}",
}  # fmt: skip
_WORD = re.compile(r"[^\W\d_][\w∞]*'*|∞")
_ANY_NAME = re.compile(r"([α-ωΑ-Ω]|[^\W\d_α-ωΑ-Ω]+)((?:_[^\W_]+|_?∞|\d+[A-Za-z]*)*)('*)")
_LOOKS_LIKE = {"a": "alpha", "b": "beta", "B": "beta", "w": "omega", "u": "mu", "m": "mu", "k": "kappa"}

_LONGEST_WORD = 80

_Piece = tuple[str, str, int]


@lru_cache(maxsize=1024)
def _names(symbols: tuple[str, ...]) -> dict[str, list[tuple[str, str, str]]]:
    """Every known spelling under its first letter, longest first."""
    known = {way: ("function", name) for way, name in FUNCTIONS.items()}
    known |= {way.capitalize(): ("function", name) for way, name in FUNCTIONS.items() if len(way) > 2}
    known |= {"Ln": ("function", "log"), "LN": ("function", "log"), "LOG": ("function", "log")}
    known |= {way: ("constant", name) for way, name in CONSTANTS.items()}
    known |= {way: ("symbol", name) for name in symbols for way in spellings(name)}
    known |= {name: ("symbol", name) for name in symbols}
    table: dict[str, list[tuple[str, str, str]]] = {}
    for way in sorted(known, key=len, reverse=True):
        table.setdefault(way[:1], []).append((way, *known[way]))
    return table


def scan(plain: Plain, vocabulary: Vocabulary, commas: Commas) -> list[Token]:
    text, tokens, at, spaced = plain.text, [], 0, False
    while at < len(text):
        if text[at].isspace() or text[at] == BREAK:
            spaced, at = spaced or text[at] != BREAK, at + 1
            continue
        for kind, name, end in _pieces(plain, at, vocabulary, commas):
            tokens.append(Token(kind, name, plain.places[at], spaced))
            at, spaced = end, False
    return [*tokens, Token("end", "", len(plain.typed), spaced)]


def _pieces(plain: Plain, at: int, vocabulary: Vocabulary, commas: Commas) -> list[_Piece]:
    text, symbols = plain.text, vocabulary.symbols
    if match := _NUMBERS[commas].match(text, at):
        digits = match[0].replace(",", "." if commas == "decimal" else "")
        return [("number", digits.replace(" ", "").replace("_", "").rstrip("."), match.end())]
    word = _WORD.match(text, at) if text[at] != "ℝ" else None
    if word:
        if word[0] not in (symbols or ()):
            for spelling, sign in vocabulary.words:
                if spelling == word[0] or (len(spelling) > 1 and spelling == word[0].lower()):
                    return [("sign", sign, word.end())]
        if len(word[0]) > _LONGEST_WORD:
            raise Unreadable(f"This run of letters is too long to check. {pointer(plain.typed, plain.places[at])}")
        if symbols is None:
            return [_any_name(text, at)]
        splits_a_greek_name = len(word[0]) > 3 and word[0] in GREEK and not _starts_a_symbol(word[0], symbols)
        if not splits_a_greek_name and (pieces := _split(text, at, symbols, set())):
            return pieces
    if match := _SIGN.match(text, at):
        if match[0] == "\\" and (command := re.match(r"\\[A-Za-z]{2,}", text[at:])):
            problem = f"We do not know the LaTeX command {shown(command[0])}."
        else:
            return [("sign", _SAME_SIGN.get(match[0], match[0]), match.end())]
    elif word:
        is_times = word[0] == "x" and re.match(r"\d ?x ?\d", text[max(0, at - 2) :].strip())
        problem = "Write `*` to multiply." if is_times else _unknown(word[0], symbols or ())
    elif text[at] == ".":
        problem = "A dot belongs only inside a number. Write `*` to multiply, and a fraction for endless digits."
    else:
        problem = f"We cannot read the character {shown(text[at])} here."
    raise Unreadable(f"{problem} {pointer(plain.typed, plain.places[at])}")


def _starts_a_symbol(word: str, symbols: tuple[str, ...]) -> bool:
    return any(name.startswith(word) for name in symbols)


def _any_name(text: str, at: int) -> _Piece:
    match = _ANY_NAME.match(text, at)
    if not match:
        return "constant", "inf", at + 1
    stem, tail, primes = match.groups()
    if match[0] in FUNCTIONS:
        return "function", FUNCTIONS[match[0]], match.end()
    if stem in FUNCTIONS and re.fullmatch(r"_?\d*", tail + primes):
        return "function", FUNCTIONS[stem], match.end(1)
    if match[0] in CONSTANTS:
        return "constant", CONSTANTS[match[0]], match.end()
    if text.startswith(BREAK, match.end(2)) and tail[1:].isdigit():
        tail = tail[1:]
    return "symbol", GREEK_NAMES.get(stem, stem) + re.sub("_?∞", "_inf", tail) + primes, match.end()


def _split(text: str, at: int, symbols: tuple[str, ...], dead_ends: set[int]) -> list[_Piece] | None:
    """A run of letters such as betaSI as known names, trying the longest first."""
    if at in dead_ends:
        return None
    for kind, name, end in _candidates(text, at, symbols):
        following = text[end : end + 1]
        if following.isalpha() and following != "ℝ":
            if rest := _split(text, end, symbols, dead_ends):
                return [(kind, name, end), *rest]
        elif kind == "function" or not text[end - 1].isalnum() or not re.match(r"[\d_'∞]", following):
            return [(kind, name, end)]
    dead_ends.add(at)
    return None


def _candidates(text: str, at: int, symbols: tuple[str, ...]) -> Iterator[_Piece]:
    for way, kind, name in _names(symbols).get(text[at], ()):
        if not text.startswith(way, at):
            continue
        end = at + len(way)
        if kind == "function" and name[-1].isdigit() and not text.startswith("(", end):
            continue
        if way.endswith("*") and way[-2] != "^" and not _is_star(text[end:], parts(name)[0] in symbols):
            continue
        if kind == "symbol":
            end += _time_argument(text[end:], name, symbols)
        yield kind, name, end


def _is_star(rest: str, could_multiply: bool) -> bool:
    """Whether the * in I* is part of the name, as it is unless an operand follows at once."""
    return not could_multiply or not re.match(r"[\w(\[{|√⌿]|\*(?!\*)\s*[-\d(]", rest)


def _time_argument(rest: str, name: str, symbols: tuple[str, ...]) -> int:
    """The length of the (t) in S(t), which says that S depends on time and is no product."""
    match = re.match(rf"{BREAK}?\( ?t ?\)", rest)
    is_function = "t" not in symbols or re.fullmatch(r"[A-Zfgnxy]|.*'", name)
    return match.end() if match and is_function else 0


def _unknown(word: str, symbols: tuple[str, ...]) -> str:
    allowed = (
        f"You can use {', '.join(f'`{name}`' for name in symbols)}."
        if symbols
        else "This answer needs numbers only, without letters or units."
    )
    return " ".join(filter(None, (f"We do not know {shown(word)} here.", _guess(word, symbols), allowed)))


def _guess(word: str, symbols: tuple[str, ...]) -> str:
    ways = {way: name for name in symbols for way in spellings(name)}
    name = GREEK_NAMES.get(word, word)
    for way, known in ways.items():
        if way.lower() == name.lower():
            return f"Capital and small letters differ: did you mean `{known}`?"
    recased = [letter if letter in symbols else letter.swapcase() for letter in word]
    if len(word) <= 3 and word.islower() and all(letter in symbols for letter in recased):
        return f"Capital and small letters differ: did you mean `{''.join(recased)}`?"
    if (match := re.fullmatch(r"(\D+)([1-9]\d*)", word)) and match[1] in ways:
        letter, digits = ways[match[1]], match[2][:9]
        return f"For a power write `{letter}^{digits}`, and for a product `{digits}*{letter}`."
    if (guess := _LOOKS_LIKE.get(word[0])) in symbols and word[1:] in ways:
        return f"Did you mean `{guess}*{ways[word[1:]]}`?"
    guesses = [_LOOKS_LIKE.get(word), ways.get(re.sub("[oO]$", "0", word)), name + "0", name + "_star"]
    known_guesses = [guess for guess in guesses if guess in symbols]
    known_guesses += ["ln"] if word == "In" else ["ln", "log10"] if word == "lg" else []
    if len(word) > 2:
        known_guesses += get_close_matches(word.lower()[:40], [*symbols, *FUNCTIONS], 1, 0.74)
    return f"Did you mean `{known_guesses[0]}`?" if known_guesses else ""
