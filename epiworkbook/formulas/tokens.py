"""Plain text cut into numbers, names and signs."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from .errors import Unreadable, edited, shown
from .plain import BREAK, Plain
from .spelling import CONSTANTS, FUNCTIONS, GREEK, GREEK_NAMES, RARER_FUNCTIONS, parts, spellings


class Token(NamedTuple):
    kind: str
    """One of number, symbol, constant, function, sign and end."""
    text: str
    place: int
    spaced: bool
    """Whether a space stands before it."""
    end: int


class Vocabulary(NamedTuple):
    """What may be typed: the symbols (None for any), and whole words that stand for signs."""

    symbols: tuple[str, ...] | None
    words: tuple[tuple[str, str], ...] = ()
    stands_alone: bool = False
    """Whether no line before it shows what it must mean, so that more has to be asked."""


_NUMBER = re.compile(
    r"(?:(?:[1-9]\d{0,2}(?:(?: \d{3})+|(?:_\d{3})+)(?!\d)|\d+)(?:\.\d+|\.(?=[\s,;)\]]))?|\.\d+)"
    r"(?:[eE][-+]?\d+(?![\d^]))?",
    re.ASCII,
)
_TIMES = re.compile(r"[xX](?= ?\d)|(?<= )x(?= +[\w(\[√⌿])|(?<=[\d)])x(?=\()|\.(?![eE][-+]?\d|\d)(?= *[\w(\[√⌿])")
_SIGN = re.compile(
    r"d/dt|\*\*|<=|>=|=<|=>|==|!=(?!=)|<>|=/=|\+/-|&&|\\[{}]|[-+*/^()\[\]{}|,;:<>=!%'_\\&√∛⌿±∓≈≐⟨⟩∪∩∈∉∅ℝ∧∨¬∖]"
)
_SAME_SIGN = {
    "**": "^", "=<": "<=", "=>": ">=", "==": "=", "<>": "!=", "=/=": "!=", "+/-": "±", "&&": "∧", "&": "∧",
    "≐": "≈", "\\": "∖", "\\{": "{", "\\}": "}",
}  # fmt: skip
_WORD = re.compile(r"[^\W\d_][\w∞]*'*|∞")
_ANY_NAME = re.compile(r"([α-ωΑ-Ω]|[^\W\d_α-ωΑ-Ω]+)((?:_[^\W_]+|_?∞|\d+[A-Za-z]*)*)('*)")
_LOOKS_LIKE = {"a": "alpha", "b": "beta", "B": "beta", "w": "omega", "u": "mu", "m": "mu", "k": "kappa"}

_LONGEST_WORD = 80

_Piece = tuple[str, str, int]


@lru_cache(maxsize=1024)
def _names(symbols: tuple[str, ...]) -> dict[str, tuple[str, str]]:
    """The kind and the name for which each known spelling stands."""
    functions = {way: name for way, name in FUNCTIONS.items() if not _is_product(way, symbols)}
    known = {way: ("function", name) for way, name in functions.items()}
    known |= {way.capitalize(): ("function", name) for way, name in functions.items() if len(way) > 2}
    known |= dict.fromkeys(("Ln", "LN", "LOG"), ("function", "log"))
    known |= {way: ("constant", name) for way, name in CONSTANTS.items()}
    known |= {way: ("symbol", name) for name in symbols for way in spellings(name)}
    return known | {name: ("symbol", name) for name in symbols}


def _is_product(way: str, symbols: tuple[str, ...]) -> bool:
    return way in RARER_FUNCTIONS and way[0] in symbols and (way[1:] in FUNCTIONS or set(way) <= {"e", *symbols})


def scan(plain: Plain, vocabulary: Vocabulary) -> list[Token]:
    text, at, spaced = plain.text, 0, False
    tokens: list[Token] = []
    while at < len(text):
        if text[at].isspace() or text[at] == BREAK:
            spaced, at = spaced or text[at] != BREAK, at + 1
            continue
        pieces = _improvised(text, at, tokens, vocabulary.symbols) if text[at] in "xX.+-" else None
        for kind, name, end in pieces or _pieces(plain, at, vocabulary):
            tokens.append(Token(kind, name, plain.places[at], spaced, plain.after(end)))
            at, spaced = end, False
    return [*tokens, Token("end", "", len(plain.typed), spaced, len(plain.typed))]


def _improvised(text: str, at: int, before: list[Token], symbols: tuple[str, ...] | None) -> list[_Piece] | None:
    """What people type for the signs that a keyboard lacks: x or a dot for times, and +- for ±."""
    if symbols is None:
        return None
    last = before[-1] if before else None
    follows_a_value = last and (last.kind in ("number", "symbol", "constant") or last.text in ")]}%!")
    if text.startswith("+-", at) and (not follows_a_value or text.startswith("+- ", at)):
        return [("sign", "±", at + 2)]
    if not (follows_a_value and _TIMES.match(text, at)):
        return None
    letters = {name[0] for name in symbols} & {"x", "X"}
    is_a_letter = text[at] in letters or (text[at] == "x" and letters and not re.match(r"x ?\d\d|x \d", text[at:]))
    return None if is_a_letter else [("sign", "*", at + 1)]


def _pieces(plain: Plain, at: int, vocabulary: Vocabulary) -> list[_Piece]:
    text, symbols = plain.text, vocabulary.symbols
    if match := _NUMBER.match(text, at):
        return [("number", match[0].replace(" ", "").replace("_", "").rstrip("."), match.end())]
    word = _WORD.match(text, at) if text[at] != "ℝ" else None
    if word:
        if word[0] not in (symbols or ()):
            for spelling, sign in vocabulary.words:
                if spelling == word[0] or (len(spelling) > 1 and spelling == word[0].lower()):
                    return [("sign", sign, word.end())]
        if len(word[0]) > _LONGEST_WORD:
            raise Unreadable("This run of letters is too long to check.", plain.typed, at=plain.places[at])
        if symbols is None:
            return [_any_name(text, at)]
        is_greek = len(word[0]) > 3 and word[0] in GREEK and not any(name.startswith(word[0]) for name in symbols)
        if not is_greek and (pieces := _split(text, at, symbols, set())):
            return pieces
    if match := _SIGN.match(text, at):
        if match[0] == "\\" and (command := re.match(r"\\[A-Za-z]{2,}", text[at:])):
            problem = f"We do not know the LaTeX command {shown(command[0])}."
        else:
            return [("sign", _SAME_SIGN.get(match[0], match[0]), match.end())]
    elif word:
        raise _unknown(plain, word, symbols or ())
    elif text[at] == ".":
        problem = "A dot belongs only inside a number. Write `*` to multiply, and a fraction for endless digits."
    else:
        problem = f"We cannot read the character {shown(text[at])} here."
    raise Unreadable(problem, plain.typed, at=plain.places[at])


def _any_name(text: str, at: int) -> _Piece:
    match = _ANY_NAME.match(text, at)
    if not match:
        return "constant", "inf", at + 1
    stem, tail, primes = match.groups()
    if stem in RARER_FUNCTIONS and not re.match(rf"[\s{BREAK}]*[\w(\[{{]|\^", text[at + len(stem) :].lstrip("_")):
        return "symbol", match[0], match.end()
    if match[0] in FUNCTIONS:
        return "function", FUNCTIONS[match[0]], match.end()
    if stem in FUNCTIONS and stem not in RARER_FUNCTIONS and re.fullmatch(r"_?\d*", tail + primes):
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
    known = _names(symbols)
    for end in range(min(len(text), at + _LONGEST_WORD), at, -1):
        if (way := text[at:end]) not in known:
            continue
        kind, name = known[way]
        if kind == "function" and name[-1].isdigit() and not text.startswith("(", end):
            continue
        if way.endswith("*") and way[-2] != "^" and not _is_star(text[end:], parts(name)[0] in symbols):
            continue
        yield kind, name, end + _time_argument(text[end:], name, symbols) if kind == "symbol" else end


def _is_star(rest: str, could_multiply: bool) -> bool:
    """Whether the * in I* is part of the name, as it is unless an operand follows at once."""
    return not could_multiply or not re.match(r"[\w(\[{|√⌿]|\*(?!\*)\s*[-\d(]", rest)


def _time_argument(rest: str, name: str, symbols: tuple[str, ...]) -> int:
    """The length of the (t) in S(t), which says that S depends on time and is no product."""
    match = re.match(rf"{BREAK}?\( ?t ?\)", rest)
    is_function = "t" not in symbols or re.fullmatch(r"[A-Zfgnxy]|.*'", name)
    return match.end() if match and is_function else 0


def _unknown(plain: Plain, found: re.Match[str], symbols: tuple[str, ...]) -> Unreadable:
    word, start, end = found[0], plain.places[found.start()], plain.after(found.end())
    advice, guesses = _guess(word, symbols)
    if not advice and symbols:
        if word.endswith("'"):
            advice = "If that is a derivative, put in what it equals."
        elif re.fullmatch(r"[cC](?:_?\d|e|exp)?|const", word):
            advice = "If that is a constant, find its value from what you are given, and put it in."
        elif word in ("f", "g") and plain.text.startswith("(", found.end()):
            advice = "If that is a function, put in its formula."
    allowed = f"You can use {', '.join(f'`{name}`' for name in symbols)}." if symbols else "This answer needs a number."
    problem = " ".join(filter(None, (f"We do not know {shown(word)} here.", advice, allowed)))
    alike = [match.span() for match in re.finditer(rf"(?<![^\W\d]){re.escape(word)}(?![\w'])", plain.typed)]
    spans = alike if (start, end) in alike else [(start, end)]
    rewrites = (edited(plain.typed, *((*span, guess) for span in spans)) for guess in guesses)
    return Unreadable(problem, plain.typed, rewrites, start)


def _guess(word: str, symbols: tuple[str, ...]) -> tuple[str, list[str]]:
    """Advice on a word that we do not know, and what may have been meant."""
    ways = {way: name for name in symbols for way in spellings(name)}
    name = GREEK_NAMES.get(word, word)
    recased = [known for way, known in ways.items() if way.lower() == name.lower()][:1]
    letters = [letter if letter in ways else letter.swapcase() for letter in word]
    if not recased and len(word) <= 3 and word != "In" and all(letter in ways for letter in letters):
        recased = ["".join(letters)]
    similar = [_LOOKS_LIKE.get(word), ways.get(re.sub("[oO]$", "0", word)), name + "0", name + "_star"]
    guesses = [guess for guess in similar if guess and guess in symbols]
    if recased:
        return f"Capital and small letters differ: did you mean `{recased[0]}`?", recased + guesses
    if (match := re.fullmatch(r"(\D+)([1-9]\d*)", word)) and match[1] in ways:
        letter, digits = ways[match[1]], match[2][:9]
        advice = f"For a power write `{letter}^{digits}`, and for a product `{digits}*{letter}`."
        return advice, [f"{letter}^{digits}", f"({digits}*{letter})"]
    if (guess := _LOOKS_LIKE.get(word[0], "")) in symbols and word[1:] and _split(word[1:], 0, symbols, set()):
        return f"Did you mean `{guess}*{word[1:]}`?", [GREEK[guess] + word[1:]]
    guesses += ["ln"] if word == "In" else ["ln", "log10"] if word == "lg" else []
    guesses += list(symbols) if word == "x" and len(symbols) == 1 else []
    if len(word) > 2:
        common = FUNCTIONS.keys() - RARER_FUNCTIONS
        guesses += get_close_matches(word.lower()[:40], [*symbols, *common], 1, 0.74)
    return (f"Did you mean `{guesses[0]}`?" if guesses else ""), guesses
