"""A ``## Part`` section with one choice of numbers: what every kind of answer reads from it."""

import re
from collections.abc import Callable, Collection
from typing import Any

from ...answers import Mistake
from ...formulas import Unreadable, read, tree
from .arithmetic import typed
from .outline import Section, Setting, Text
from .slots import fill
from .values import Scope, plain

# What stands between the formulas of a point, a set, some intervals or a chain.
_BETWEEN = r"[;\n∪]|[<>!]?=|[<>≤≥≠]|\s(?:or|and|U)\s"
_IN_A_LIST = re.compile(rf"(\s*(?:,|{_BETWEEN})\s*)")
# Elsewhere a comma between digits is left to the grammar. Cut in two, `0,5 N` would become 0,3000.
_IN_A_FORMULA = re.compile(rf"(\s*(?:(?<!\d),|,(?!\d)|{_BETWEEN})\s*)")
_OPENING, _CLOSING = "([{", ")]}"

Arguments = dict[str, Any]
"""What a kind of answer is made with, by name."""


def letters_of(settings: Setting) -> list[str]:
    """The names that a part's answer has in it. In that answer they are never replaced by numbers."""
    mapped = (settings.pairs(key, "t: 0 to 10") for key in ("letters", "where", "given", "axes"))
    return [*(name for names in mapped for name in names), *settings.names("of")]


class Asking:
    """`right` is the setting that gives the right answer."""

    def __init__(self, section: Section, right: Setting, scope: Scope) -> None:
        self.section, self.settings, self.right, self.scope = section, section.settings, right, scope
        self._letters = letters_of(self.settings)

    def words(self, text: Text) -> str:
        return fill(text, self.scope)

    def filled(self, text: Text) -> str:
        """An answer in which only ``{@ @}`` stands for a value."""
        return fill(text, self.scope, "answer")

    def answer(self, text: Text, *, is_list: bool = False) -> str:
        """An answer as a student would type it: the numbers are put in, and the arithmetic is done."""
        pieces = (_IN_A_LIST if is_list else _IN_A_FORMULA).split(self.filled(text))
        pieces[::2] = [self._worked_out(text.saying(piece), "{@" in text.text, is_list) for piece in pieces[::2]]
        return "".join(pieces)

    def _worked_out(self, piece: Text, has_slots: bool, is_list: bool) -> str:
        opening, formula, closing = _without_loose_brackets(piece.text)
        try:
            names = tree.names(self.scope.read(formula))
        except Unreadable as error:
            if not any(word in self.scope for word in re.findall(r"[^\W\d]\w*", formula)):
                return piece.text  # such as "all real numbers", which its kind will read
            raise piece.fault(str(error)) from None
        ours = {name for name in names if name in self.scope and name not in self._letters}
        if not ours and not has_slots:
            return piece.text
        if formula in ours and isinstance(words := self.scope[formula], Text):
            return opening + self.answer(words, is_list=is_list) + closing
        return opening + typed(self.scope.formula(piece.saying(formula), kept=names - ours)) + closing

    def misspelling(self, text: Text) -> str:
        """Advice on the first word of an answer that is neither the file's name nor the part's letter."""
        for word in re.findall(r"[^\W\d]\w*", text.text):
            try:
                if word not in self.scope:
                    read(f"{word}(1)", self._letters)
            except Unreadable:
                return self.scope.unknown(word)
        return ""

    def number(self, text: Text) -> float:
        return plain(self.scope.number(text.saying(self.filled(text))))

    def span(self, text: Text) -> tuple[float, float] | list[float]:
        """``0 to 10`` is a range, and ``[1, 2, 5]`` or ``[1 to 5]`` the only values."""
        if listed := re.fullmatch(r"\[(.+)\]", text.text):
            values: list[float] = []
            for item in listed[1].split(","):
                ends = [self.number(text.saying(end)) for end in item.split(" to ")]
                values += range(int(ends[0]), int(ends[1]) + 1) if len(ends) == 2 else ends
            return values
        ends = [self.number(text.saying(end)) for end in text.text.split(" to ")] if " to " in text.text else []
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise text.fault("Write a range from low to high, such as `0 to 10`, or a list such as `[1, 2, 5]`.")
        return ends[0], ends[1]

    def spans(self, key: str) -> dict[str, Any]:
        return {name: self.span(pair.single) for name, pair in self.settings.pairs(key, "t: 0 to 10").items()}

    def formulas(self, key: str) -> dict[str, str]:
        return {name: self.answer(pair.single) for name, pair in self.settings.pairs(key, "N: S + I").items()}

    def applies(self, section: Section, keys: Collection[str]) -> bool:
        """Whether a section that may have a `when` counts for these numbers."""
        section.settings.allow([*keys, "when"])
        return all(map(self.scope.holds, section.settings.listed("when")))

    def mistakes(self, reading: Callable[["Asking", Text], Any]) -> list[tuple[Text, Mistake]]:
        """Each after the place of its answer."""
        found = []
        for name, section in self.section.each("Mistake"):
            if not name:
                raise section.heading.fault("Name the mistake for the class report, as in `### Mistake: lost sign`.")
            section.settings.need("answer", "the wrong answer")
            if self.applies(section, ["answer"]):
                name, feedback = self.words(section.heading.saying(name)), self.feedback(section)
                answers = section.settings.listed("answer")
                found += [(text, Mistake(name, reading(self, text), feedback)) for text in answers]
        return found

    def feedback(self, section: Section) -> str:
        return self.sentence(section.words("what the student is told"))

    def sentence(self, text: Text) -> str:
        """Feedback is no Markdown, so a line that was only wrapped is joined again."""
        return " ".join(self.words(text).split())


def _without_loose_brackets(text: str) -> tuple[str, str, str]:
    """The bracket that opens an interval or a set, the formula, and the bracket that closes."""
    loose = sum((letter in _OPENING) - (letter in _CLOSING) for letter in text)
    is_set = text[:1] + text[-1:] == "{}"
    start, end = int(loose > 0 or is_set), len(text) - (loose < 0 or is_set)
    return text[:start], text[start:end].strip(), text[end:]
