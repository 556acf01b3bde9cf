"""A choice among lettered options, and the reading of letters as people type them."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from string import ascii_uppercase
from typing import Any

from ..formulas import Unreadable
from ..formulas.plain import simplify
from .kind import Kind
from .verdict import Mistake, Verdict, quote

_LONGEST_TEXT = 400
_FILLER = re.compile(
    r"\b(and|then|both|only|answers?|options?|steps?|is|are|also|first|next|finally|correct|true|the|it"
    r"|taky|tak[ée]|pak|potom|nakonec|krok|mo[žz]nost|odpov[ěe][ďd])\b|\\(to|rightarrow)\b",
    re.I,
)
_SMALL_WORDS = {"a", "an", "the", "it", "is", "they", "are"}
_DENYING = {"no", "not", "never", "only", "but", "if", "unless"}
_LETTERED = re.compile(r"\s*\(?([A-Za-z])(?:\s*[-–—.):,=]+\s*|\s+)(.*\S)\s*|\s*(.*\S)\s*\(([A-Za-z])\)\s*")


def read_letters(data: Any, count: int, *, ordered: bool = False) -> str:
    """The capital letters in "b", "A and C", "(B)", "B → D", "1. B 2. D" or a list, in the order given."""
    offered = ascii_uppercase[:count]
    advice = f"Type letters from A to {offered[-1]}."
    if isinstance(data, list | tuple) and all(isinstance(item, str) for item in data):
        data = ", ".join(data)
    if not isinstance(data, str):
        raise Unreadable(f"Type letters from A to {offered[-1]}, inside quotation marks.")
    if len(data) > _LONGEST_TEXT:
        raise Unreadable(advice)
    text = unicodedata.normalize("NFKC", data)
    if "I" not in offered:
        text = re.sub(r"(?<=\w )i(?= \w)", "and", text)  # Czech
    text = re.sub(r"\ba (?=tak[yé]|také|pak|potom|nakonec)", "", text)
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text)
    words = _by_number(re.findall(r"[^\W\d_]+|\d+", _FILLER.sub(",", text)))
    for word in words:
        if not set(word.upper()) <= set(offered):
            raise Unreadable(f"{quote(word)} is not among the letters. {advice}")
    if not words:
        raise Unreadable(advice)
    letters = "".join(words)
    if not re.search(r"[^\W\d]\)? +a +\(?[^\W\d]\W*$", text):
        return letters.upper()
    # Before the last letter, a small "a" may be the Czech for "and".
    others = "".join(words[:-2] + words[-1:])
    if "A" in others.upper() or (others.isupper() and not ordered):
        return others.upper()
    if ordered and not others.isupper():
        return letters.upper()
    question = "Is `a` the letter A, or does it mean “and”? Use capitals, with commas between them."
    raise Unreadable(question, data, (", ".join(way.upper()) for way in (others, letters)))


def _by_number(words: list[str]) -> list[str]:
    """Letters that are numbered from 1, in the order of their numbers."""
    for numbers, letters in ((words[::2], words[1::2]), (words[1::2], words[::2])):
        if len(numbers) == len(letters) > 1 and set(numbers) == {str(n + 1) for n in range(len(numbers))}:
            return [letter for _, letter in sorted(zip(map(int, numbers), letters, strict=True))]
    return words


def lettered(texts: Sequence[str]) -> str:
    """A Markdown list of texts, each under its letter."""
    return "\n".join(f"- **{letter}.** {text}" for letter, text in zip(ascii_uppercase, texts, strict=False))


def _wording(text: str) -> str:
    """The words and signs that carry an option's meaning, each between spaces."""
    found = re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?|(?<![^\W\d]{2})-|[+<>/]", simplify(text).text.replace("_", ""))
    return f" {' '.join([word for word in found if word.lower() not in _SMALL_WORDS] or found)} "


class Choice(Kind):
    """Pick the right option, or all the right ones. Options are lettered A, B, ... in the order given.

    `several=True` asks for "all that are right" even when only one is.
    """

    def __init__(
        self,
        options: Sequence[str],
        right: str | Sequence[str],
        *,
        several: bool = False,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        if isinstance(options, str) or not 2 <= len(set(options)) == len(options) <= len(ascii_uppercase):
            raise ValueError("options must be a list of 2 to 26 different texts.")
        self.options, self._letters = tuple(options), ascii_uppercase[: len(options)]
        self.mistakes = tuple(mistakes)
        self._several = several
        self._right = self._read(right)
        self._several = several or len(self._right) > 1
        self._known = [(self._read(mistake.answer), mistake) for mistake in self.mistakes]
        for letters, mistake in self._known:
            if letters == self._right:
                raise ValueError(f"The mistake {mistake.name!r} is the right answer.")

    def _read(self, data: Any) -> frozenset[str]:
        """Letters, or options in their own words. A lone letter on offer always means that option."""
        text = str(data) if isinstance(data, str | int | float) and len(str(data)) <= _LONGEST_TEXT else ""
        # A bare number could be an option's text or its place in the list, so it is not read as either.
        text = "" if text.strip().isdigit() else text
        if len(named := self._named(text)) == 1:
            return frozenset(named)
        try:
            return frozenset(read_letters(data, len(self.options)))
        except Unreadable as problem:
            if problem.rewrites:
                raise
            letters, is_sure = self._meant(text)
            meant = [(letters, is_sure)] if is_sure else list(map(self._meant, re.split(r"[;\n]|,? and |, ", text)))
            if all(is_sure for _, is_sure in meant):
                return frozenset(letter for letter, _ in meant)
            if not letters:
                raise
        ways = [*letters, ", ".join(letters)] if self._several and len(letters) > 1 else letters
        raise Unreadable("Which do you mean? Give just the letters.", text, ways)

    @cached_property
    def _wordings(self) -> dict[str, str]:
        return dict(zip(ascii_uppercase, map(_wording, self.options), strict=False))

    def _named(self, text: str) -> str:
        letter = text.strip(" ().").upper()
        return letter if letter in tuple(self._letters) else self._worded_as(text)

    def _worded_as(self, text: str) -> str:
        """The letters of the options that have just these words. Capitals count only where they decide."""
        typed = _wording(text).replace(" ", "")
        whole = {letter: own.replace(" ", "") for letter, own in self._wordings.items() if typed}
        same = "".join(letter for letter, own in whole.items() if own == typed)
        return same or "".join(letter for letter, own in whole.items() if own.casefold() == typed.casefold())

    def _holding(self, text: str) -> str:
        """The letters of the options that hold these words."""
        typed = _wording(text).casefold()
        return "".join(letter for letter, own in self._wordings.items() if typed.strip() and typed in own.casefold())

    def _mentioned(self, text: str) -> str:
        """The letters of the options that a longer text names."""
        said = _wording(text)
        if {"no", "not", "never"} & set(said.casefold().split()):
            return ""
        pairs = self._wordings.items()
        return "".join(letter for letter, own in pairs if f" {letter} " in said or own.casefold() in said.casefold())

    def _meant(self, text: str) -> tuple[str, bool]:
        """The letters that some words, with or without a letter, may stand for, and whether we can be sure."""
        if named := self._named(text):
            return named, len(named) == 1
        found = _LETTERED.fullmatch(text)
        if found and (letter := (found[1] or found[4]).upper()) in self._letters:
            words, is_an_article = found[2] or found[3], re.match(r"\s*[Aa] +[^\W\d]", text)
            named = self._worded_as(words) or self._holding(words)
            if letter in named and not (is_an_article and len(named) > 1):
                return letter, True
            if not is_an_article:
                return "".join(sorted({letter, *named})), False
        if len(named := self._holding(text)) != 1:
            return named or self._mentioned(text), False
        # A few words of an option may say the opposite of the whole.
        said = _wording(text).casefold().split()
        left_out = set(self._wordings[named].casefold().split()).difference(said)
        return named, not left_out & _DENYING and any(len(word) > 3 for word in said)

    def _judge(self, data: Any) -> Verdict:
        try:
            chosen = self._read(data)
        except Unreadable as problem:
            return Verdict("unreadable", str(problem), readings=problem.rewrites)
        reading = ", ".join(sorted(chosen))
        if len(chosen) > 1 and not self._several:
            return Verdict("unreadable", "Choose one option here.", reading)
        if chosen == self._right:
            return Verdict("correct", reading=reading)
        # The mistake that is this very choice, or else one made of wrong options that it includes.
        known = [mistake for letters, mistake in self._known if letters == chosen]
        known += [mistake for letters, mistake in self._known if letters <= chosen - self._right]
        feedback, name = (known[0].feedback, known[0].name) if known else ("", None)
        if chosen < self._right:
            message = feedback or "What you chose is right, but there is more."
            return Verdict("partial", message, reading, len(chosen) / len(self._right), name)
        if len(chosen) > 1:
            message = feedback or "At least one of these does not hold. Test each by itself."
        else:
            message = feedback or "Test each option against the question: which can you rule out?"
        return Verdict("wrong", message, reading, mistake=name)

    @property
    def right_answer(self) -> str:
        return " ".join(sorted(self._right))

    @property
    def how_to_answer(self) -> str:
        return "the letters of all that are right" if self._several else "one letter"

    @property
    def listing(self) -> str:
        return ("Choose all that are right.\n\n" if self._several else "") + lettered(self.options)

    def specification(self) -> Any:
        return {"kind": "choice", "options": len(self.options), "right": self.right_answer, "several": self._several}
