"""Numbers: one, an ordered tuple, or a finite set."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from ...formulas import Unreadable, tree, typeset
from ...formulas.errors import Ambiguous
from ...formulas.plain import simplify
from ...formulas.reading import LABEL, LABELS, LONGEST, parse
from ...formulas.spelling import GREEK_NAMES, parts
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from ..comparing.probes import Variables
from ..typed import Reading
from ..verdict import Mistake
from . import listed, phrases, units
from .diagnosis import ROUNDED
from .stated import Side, Single, Stated, cut
from .tolerance import Tolerance

_Row = tuple[Node, ...]

_PER_CENT = re.compile(r"\s?(?:\\?%|per ?cent\b|procenta?\b)", re.I)
_COORDINATE = re.compile(r"(?:d(?=\w/dt))?([^\W\d_]+)_?\(?(\d*)")
_POINT_NAME = re.compile(r"\s*([A-Z])[\w*₀-₉]{0,2}\s*(?=[(\[].*[)\]]\s*$)")


class _Measured(Stated[Reading]):
    """A kind that is exact unless it is given a tolerance."""

    _subject = "Each number"

    @property
    def listing(self) -> str:
        return self._tolerance.statement(self._subject)

    @property
    def right_answer(self) -> Any:
        return self._tolerance.rounded(super().right_answer)

    def _asked_for(self) -> Any:
        return self._signature(self._right, 9 if self._tolerance.exact else 6)

    def specification(self) -> Any:
        return {**super().specification(), **self._tolerance.specification()}


class Number(_Measured[Node], Single):
    """A number: exact, or right to a share `rel` of its size, or to `within` a distance.

    With `percent`, the answer is in per cent, and 80 and 80% both mean 80. Otherwise 80% means 0.8.
    The `unit` may follow the number, and no other may; "none" is for a plain number. `name` is what the question
    calls the number. A threshold has the `side` on which the condition holds, and may be given as an inequality.
    """

    _subject = "Your answer"

    def __init__(
        self,
        answer: Any,
        *,
        rel: float | None = None,
        within: float | None = None,
        percent: bool = False,
        unit: str = "",
        name: str = "",
        side: Side | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        super().__init__(answer, None, None, mistakes)
        self._call_it(name, side)
        self._tolerance, self._percent = Tolerance(rel, within), percent
        self._is_plain = unit.strip() == "none"
        self._unit = "" if self._is_plain else unit.strip()

    def _tidied(self, text: str) -> str:
        return _PER_CENT.sub("" if self._percent else "%", super()._tidied(text))

    def _bare(self, text: str) -> str:
        if len(text) > LONGEST:
            return text
        return units.without_unit(phrases.without_filler(text, ()), self._unit, self._is_plain)

    def _one_side(self, text: str) -> Node:
        try:
            node = super()._one_side(text)
        except Unreadable as error:
            stray = re.fullmatch(r"\s*-?\d[\d., ]*([^\W\d_]{2,})\s*", text)
            if stray and self._unit and not (isinstance(error, Ambiguous) or error.rewrites):
                raise Unreadable(units.refusal(stray[1], self._unit)) from None
            raise
        found = node.op == "mul" and len(node.args) == 2 and re.fullmatch(r"(.*\S) (\([^()]*\))\s*", text)
        # The bracket of 0.25 (25%) says the same again.
        if found and Tolerance(rel=0.02).accepts(node.args[0], node.args[1], Comparer(())):
            ways = (found[1], f"{found[1]}*{found[2]}")
            raise Ambiguous("Is the bracket a remark, or a factor? Leave it out, or write `*`.", text, ways)
        return node

    def _latex(self, reading: Node) -> str:
        return typeset.latex(reading) + (r"\,\%" if self._percent else "")

    def _explain(self, reading: Node, comparer: Comparer) -> str:
        return self._tolerance.explain(reading, self._right, comparer, self._unit)

    @property
    def how_to_answer(self) -> str:
        what = "an exact number" if self._tolerance.exact else "a number"
        unit = "per cent" if self._percent else self._unit
        return f"{what}, {units.phrase(unit)}" if unit else what

    def specification(self) -> Any:
        return {**super().specification(), "percent": self._percent}


class Point(_Measured[_Row]):
    """An ordered tuple of numbers, or of formulas in the `variables`. Tolerances are as for `Number`.

    With the `names` of the coordinates, "I = 0, S = 200" is read too, in any order.
    """

    def __init__(
        self,
        answer: Any,
        variables: Variables | None = None,
        *,
        names: Sequence[str] = (),
        rel: float | None = None,
        within: float | None = None,
        where: Mapping[str, str] | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        super().__init__(answer, variables, where, mistakes)
        self._tolerance, self._names = Tolerance(rel, within), tuple(names)

    def _tidied(self, text: str) -> str:
        return super()._tidied(listed.in_one_line(text))

    @cached_property
    def _size(self) -> int:
        """How many coordinates are asked for."""
        if self._names or isinstance(self._answer, tuple | list):
            return len(self._names or self._answer)
        return len(parse(re.sub(",", ", ", str(self._answer)), self._vocabulary(), listed.row, LABELS))

    def _coordinates(self, text: str, skip: re.Pattern[str] | None) -> _Row:
        items = listed.read_row(text, self._symbols, self._size, skip)
        if len(items) < 2:
            raise Unreadable("A point needs all its coordinates, in order, as in `(7, 5)`.")
        return items

    def _read(self, data: Any) -> _Row:
        if isinstance(data, list) and 1 < len(data) <= 40:
            return tuple(map(self._formula, data))
        if not isinstance(data, str):
            raise Unreadable('A point needs all its coordinates, in order, as in `"(7, 5)"`.')
        text = re.sub(r"[<⟨](.*)[>⟩]\s*$", r"(\1)", self._bare(data))
        if (named := _POINT_NAME.match(text)) and named[1] not in self._symbols and not LABELS.match(text):
            text = text[named.end() :]
        sides = cut(text)[::2]
        if 1 < len(sides) < 9 and all(re.fullmatch(r"\s*[(\[].*[,;].*[)\]]\s*", side) for side in sides[1:]):
            point = self._worked_out(text, sides)
        elif text.count("=") + text.count("≈") < 2:
            point = self._coordinates(text, LABEL)
        elif point := self._in_order(self._coordinates(text, LABELS), LABELS.findall(simplify(text).text)):
            return point
        else:
            raise Unreadable("Give just the coordinates, in the order of the question, as in `(7, 5)`.")
        # The label of (Y, X) = (4, 2) sets the order too.
        label = simplify(sides[0]).text if len(sides) > 1 and not self._is_working(sides[0]) else ""
        return self._in_order(point, re.split("[,;]", label)) or self._in_order(point, list(label)) or point

    def _in_order(self, values: _Row, labels: list[str]) -> _Row:
        """The values in the question's order, or none unless the labels name each coordinate once."""
        names = [parts(name)[:2] for name in self._names]
        # The stem is enough, unless two share it: S*, S_1 and S(1) all name the coordinate S.
        length = 1 if len(dict(names)) == len(names) else 2
        given, wanted = [], [name[:length] for name in names]
        for found in filter(None, map(_COORDINATE.search, labels)):
            stem = GREEK_NAMES.get(found[1], found[1])
            given.append((stem if stem in dict(names) else stem.swapcase(), found[2])[:length])
        if len(values) != len(given) or sorted(given) != sorted(wanted) or len(set(wanted)) < len(wanted):
            return ()
        return tuple(values[given.index(name)] for name in wanted)

    def _is_working(self, side: str) -> bool:
        return not LABEL.match(f"{side}=") and not self._foreign(side)

    def _worked_out(self, text: str, sides: list[str]) -> _Row:
        """Such as (X, Y) = (2 - 3, 1) = (-1, 1)."""
        *before, last = sides
        point = self._coordinates(last, None)
        if any(re.search(r"[)\]]\s*[^\W\d]", side) for side in before):
            raise Unreadable("Give just one point here, after its working if you like.")
        for side in filter(self._is_working, reversed(before)):
            if len(earlier := self._coordinates(side, None)) != len(point):
                raise Unreadable("These points differ in the number of their coordinates.")
            point = tuple(self._agreed(*pair, text, sides) for pair in zip(earlier, point, strict=True))
        return point

    def _latex(self, reading: _Row) -> str:
        return r"\left(" + r",\ ".join(map(typeset.latex, reading)) + r"\right)"

    def _matches(self, reading: _Row, other: _Row, comparer: Comparer) -> bool:
        return len(reading) == len(other) and all(
            self._tolerance.accepts(*pair, comparer) for pair in zip(reading, other, strict=True)
        )

    def _explain(self, reading: _Row, comparer: Comparer) -> str:
        if len(reading) != len(self._right):
            return f"This point has {len(self._right)} coordinates, and you gave {len(reading)}."
        if self._matches(reading[::-1], self._right, comparer):
            return "Check the order of the coordinates."
        pairs = list(zip(reading, self._right, strict=True))
        wrong = [i for i, pair in enumerate(pairs) if not self._tolerance.accepts(*pair, comparer)]
        rest = "The rest is right, but look" if len(wrong) == 1 else "More than one coordinate is off. Look"
        return f"{rest} at coordinate {wrong[0] + 1}. {self._tolerance.explain(*pairs[wrong[0]], comparer)}"

    @property
    def how_to_answer(self) -> str:
        shape = f"({', '.join(self._names or ['...'] * self._size)})"
        return self._in_symbols(f"{shape} with formulas") if self._symbols else f"numbers in order: {shape}"


class NumberSet(_Measured[_Row]):
    """A finite set in any order, perhaps empty. Its members may be formulas in the `variables`.

    `variable` names what the members are values of. Tolerances are as for `Number`.
    """

    def __init__(
        self,
        answer: Any,
        variable: str | None = None,
        *,
        variables: Variables | None = None,
        rel: float | None = None,
        within: float | None = None,
        where: Mapping[str, str] | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        super().__init__(answer, variables, where, mistakes)
        self._tolerance, self._variable = Tolerance(rel, within), variable

    def _tidied(self, text: str) -> str:
        return super()._tidied(listed.in_one_line(text))

    def _read(self, data: Any) -> _Row:
        if isinstance(data, list) and len(data) == 1 and isinstance(data[0], str):
            data = data[0]
        if isinstance(data, list) and len(data) <= 40:
            return tuple(map(self._formula, data))
        if not isinstance(data, str):
            return (self._formula(data),)
        if listed.says_nothing(data):
            return ()
        if re.search(r"[<>≤≥]", data):
            raise Unreadable("List the values one by one, as in `{7; 5}`, without an inequality.")
        return parse(self._bare(data), self._vocabulary(listed.JOINING_WORDS), listed.members, LABELS)

    def _latex(self, reading: _Row) -> str:
        return listed.set_latex(reading)

    def _unmatched(self, reading: _Row, other: _Row, comparer: Comparer) -> tuple[list[Node], list[Node]]:
        """The extra members and the missing ones."""
        hits = [(a, b) for a in reading for b in other if self._tolerance.accepts(a, b, comparer)]
        given, found = {a for a, _ in hits}, {b for _, b in hits}
        return [a for a in reading if a not in given], [b for b in other if b not in found]

    def _matches(self, reading: _Row, other: _Row, comparer: Comparer) -> bool:
        return self._unmatched(reading, other, comparer) == ([], [])

    def _explain(self, reading: _Row, comparer: Comparer) -> str:
        extra, missing = self._unmatched(reading, self._right, comparer)
        if not reading:
            return "There is at least one such value. Look again."
        if not extra:
            return "What you list is right, but the list is not complete."
        if self._matches(tuple(map(tree.negative, reading)), self._right, comparer):
            return "Check the signs: put each of your values back in, and see whether it works."
        if self._tolerance.exact and any(self._tolerance.explain(extra[0], m, comparer) == ROUNDED for m in missing):
            return f"Look at ${typeset.latex(extra[0])}$. {ROUNDED}"
        return f"${typeset.latex(extra[0])}$ does not belong. Test it against what the question asks."

    def _asked_for(self) -> Any:
        return sorted(super()._asked_for())

    @property
    def how_to_answer(self) -> str:
        what = f"values of {self._variable}" if self._variable else "values"
        inside = f" (formulas in {', '.join(self._symbols)})" if self._symbols else ""
        return f"all the {what}{inside} with ; between them, or none"
