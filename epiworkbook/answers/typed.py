"""What the kinds that read mathematics share: read, compare, look for a known mistake, explain."""

import math
import re
import unicodedata
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeVar

from ..formulas import Unreadable, read, tree
from ..formulas.errors import Ambiguous
from ..formulas.plain import restore_backslashes
from ..formulas.precise import TooHard
from ..formulas.reading import LONGEST
from ..formulas.tree import Node
from .comparing.equivalence import Comparer
from .comparing.probes import Variables, freeze
from .comparing.signature import signature
from .kind import Kind
from .verdict import Mistake, Verdict, quote

Reading = TypeVar("Reading")

_MOST_READINGS, _MOST_TRIES = 6, 30


class FalseStep(Ambiguous):
    """The two sides of an equals sign differ, so either may be the answer."""


class Typed(Kind, Generic[Reading]):
    """A kind whose answers go through the grammar. Nothing is parsed until the first is judged."""

    def __init__(
        self,
        answer: Any,
        variables: Variables | None,
        where: Mapping[str, str] | None,
        mistakes: Sequence[Mistake],
    ) -> None:
        self.mistakes = mistakes if isinstance(mistakes, Sequence) else tuple(mistakes)  # a sequence may be lazy
        self._answer, self._where = answer, dict(where or {})
        self._symbols = tuple({**(variables or {}), **self._where})
        self._ranges = tuple(entry for entry in freeze(variables or {}) if entry[0] not in self._where)

    @abstractmethod
    def _read(self, data: Any) -> Reading: ...

    @abstractmethod
    def _latex(self, reading: Reading) -> str: ...

    @abstractmethod
    def _matches(self, reading: Reading, other: Reading, comparer: Comparer) -> bool: ...

    @abstractmethod
    def _explain(self, reading: Reading, comparer: Comparer) -> str:
        """Something true and useful about an answer that is wrong in no known way."""

    def _judge(self, data: Any) -> Verdict:
        shown = ""
        if isinstance(data, str) and len(data) <= 4 * LONGEST:
            data = self._tidied(data)
        try:
            reading = self._read(data)
            shown = f"${self._latex(reading)}$"
            return self._decide(reading, shown, self._comparer())
        except Unreadable as error:
            readings = self._readings(data, error) if isinstance(data, str) and not shown else ()
            return Verdict("unreadable", str(error), shown, readings=readings)

    def _tidied(self, text: str) -> str:
        """The text as `_read` is given it, and as readings quote it."""
        return unicodedata.normalize("NFC", restore_backslashes(text, self._symbols))

    def _guesses(self, text: str) -> list[str]:
        """Shorter texts that may be the answer, for one that cannot be read at all."""
        return []

    def _readings(self, text: str, error: Unreadable) -> tuple[str, ...]:
        """Each whole answer that may have been meant. The right answer is never looked at."""
        rewrites = _rewritten(text, error)
        found = dict(self._meanings(rewrites, slice(None), tries := iter(range(_MOST_TRIES))))
        if len(found) > _MOST_READINGS or next(tries, None) is None:
            # With many questions open, offer the first answer to all of them, and the last.
            ways = (self._meanings(rewrites, pick, iter(range(_MOST_TRIES))) for pick in (slice(1), slice(-1, None)))
            found = dict(pair for way in ways for pair in way)
        if not found and not isinstance(error, Ambiguous) and len(text) <= LONGEST:
            found = dict(self._meanings(self._guesses(text), slice(None), iter(range(_MOST_READINGS))))
        return tuple(found.values())

    def _meanings(self, texts: list[str], pick: slice, tries: Iterator[int]) -> Iterator[tuple[str, str]]:
        """The LaTeX and the text of those that can be read, after any further questions are answered."""
        for text, _ in zip(texts[pick], tries, strict=False):
            try:
                yield self._latex(self._read(self._tidied(text))), text
            except FalseStep:
                continue  # Working that does not hold is no likely meaning.
            except Unreadable as error:
                yield from self._meanings(_rewritten(self._tidied(text), error), pick, tries)

    def _comparer(self) -> Comparer:
        return Comparer(self._ranges, self._definitions)

    def _decide(self, reading: Reading, shown: str, comparer: Comparer) -> Verdict:
        if self._matches(reading, self._right, comparer):
            return Verdict("correct", reading=shown)
        try:
            for mistake, known in self._known_mistakes:
                if self._matches(reading, known, comparer):
                    return Verdict("wrong", mistake.feedback, shown, mistake=mistake.name)
            return Verdict("wrong", self._explain(reading, comparer), shown)
        except TooHard:
            return Verdict("wrong", "Go through your working again, one step at a time.", shown)

    @cached_property
    def _right(self) -> Reading:
        return self.read_own(self._answer)

    @cached_property
    def _known_mistakes(self) -> list[tuple[Mistake, Reading]]:
        return [(mistake, self.read_own(mistake.answer)) for mistake in self.mistakes]

    def read_own(self, answer: Any) -> Reading:
        try:
            data = _with_spaced_commas(self.to_data(answer))
            return self._read(self._tidied(data) if isinstance(data, str) else data)
        except Unreadable as error:
            raise ValueError(f"The exercise's own answer {answer!r} cannot be read. {error}") from None

    @cached_property
    def _definitions(self) -> dict[str, Node]:
        try:
            trees = {name: read(str(text), self._symbols).tree for name, text in self._where.items()}
        except Unreadable as error:
            raise ValueError(f"A definition in {self._where!r} cannot be read. {error}") from None
        for _ in range(len(trees) + 1):
            if not any(tree.names(node) & trees.keys() for node in trees.values()):
                return trees
            trees = {name: tree.replace(node, trees) for name, node in trees.items()}
        raise ValueError(f"The definitions {self._where!r} go round in a circle.")

    def _text(self, data: Any) -> str:
        if isinstance(data, str):
            return data
        if isinstance(data, int) and not isinstance(data, bool) and data.bit_length() < 4000:
            return str(data)
        found = (
            "a list or several values (outside quotes, Python does not know the decimal comma)"
            if isinstance(data, list)
            else f"a Python object: {quote(str(data.get('object', 'dict')))}"
            if isinstance(data, dict)
            else "something else"
        )
        raise Unreadable(f"Write your answer between quotes, as {self.how_to_answer}. We found {found}.")

    @property
    def right_answer(self) -> Any:
        return _with_spaced_commas(self.to_data(self._answer))

    def specification(self) -> Any:
        ranges = {name: {"values" if only else "range": list(ends)} for name, only, ends in self._ranges}
        where = {name: self._signature(node) for name, node in self._definitions.items()}
        return {"kind": type(self).__name__, "answer": self._asked_for(), "variables": ranges, "where": where}

    def _asked_for(self) -> Any:
        return self._signature(self._right)

    def _signature(self, reading: Any, digits: int = 9) -> Any:
        return signature(reading, self._ranges, self._definitions, digits)

    def _in_symbols(self, what: str) -> str:
        return f"{what} in {', '.join(self._symbols)}" if self._symbols else what


def _rewritten(whole: str, error: Unreadable) -> list[str]:
    """The whole answer with each rewrite of the piece at fault. That piece may have lost its layout."""
    if not error.rewrites:
        return []
    loosely = r"[\s$&]+".join(map(re.escape, error.text.split()))
    found = re.search(rf"(?<![\w.^/]){loosely}(?![\w^(])", whole) or re.search(loosely, whole)
    return [whole[: found.start()] + new.strip() + whole[found.end() :] for new in error.rewrites] if found else []


def _with_spaced_commas(data: Any) -> Any:
    """An author's comma always separates."""
    if isinstance(data, list):
        return [_with_spaced_commas(item) for item in data]
    return re.sub(r"(?<=\d),(?=\d)", ", ", data) if isinstance(data, str) else data


def from_float(value: float) -> Node:
    """A Python float as its author meant it: 0.1 is a tenth, and 1/3 a third."""
    if value < 0:
        return tree.negative(from_float(-value))
    text = repr(abs(value)).removesuffix(".0")
    exact = Fraction(text)
    if len(text.partition("e")[0].replace(".", "").strip("0")) < 13:
        return Node("number", text=text, value=exact)
    # With a larger denominator, some fraction would come this close by chance.
    simple = exact.limit_denominator(max(1, math.isqrt(10**10 // math.ceil(exact))))
    if abs(simple - exact) * 10**16 <= 7 * exact and exact < 10**10:
        return tree.number(simple)
    return Node("float", text=text, value=exact)
