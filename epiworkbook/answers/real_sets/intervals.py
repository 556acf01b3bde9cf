"""A set of real numbers, as intervals or inequalities."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, TypeGuard

from ...formulas import Unreadable, tree, typeset
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer, infinity
from ..comparing.probes import Variables
from ..one_line import phrases, units
from ..one_line.diagnosis import ROUNDED, looks_rounded
from ..one_line.stated import Stated
from ..verdict import Mistake, Verdict
from .conditions import NOTHING, REALS, Condition, Unjoined, in_signs, read_condition
from .line import Line


class Intervals(Stated[Condition]):
    """The values of `variable` that `answer` describes, however they are written.

    With ends="either", an end of an interval may be open or closed. Only values in `domain` are compared.
    End points may be formulas in the `variables`. With `solved`, an inequality such as x^2 < 9 must be
    solved for the variable, so that repeating the question is no answer.
    """

    def __init__(
        self,
        answer: Any,
        variable: str = "x",
        *,
        ends: Literal["exact", "either"] = "exact",
        domain: str | None = None,
        solved: bool = False,
        variables: Variables | None = None,
        where: Mapping[str, str] | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        if ends not in ("exact", "either"):
            raise ValueError(f'`ends` must be "exact" or "either", not {ends!r}.')
        others = {name: values for name, values in (variables or {}).items() if name != variable}
        super().__init__(answer, others, where, mistakes)
        self._variable, self._ends, self._domain_text, self._solved = variable, ends, domain, solved

    def to_data(self, answer: Any) -> Any:
        return _with_brackets(answer, super().to_data(answer))

    def _tidied(self, text: str) -> str:
        text = units.without_people(super()._tidied(text))
        return in_signs(text, self._variable, self._symbols, ends_matter=self._ends == "exact")

    def _read(self, data: Any) -> Condition:
        if not isinstance(data, list) or _is_pair(data) or len(data) >= 15:
            return self._piece(data)
        parts = tuple(map(self._piece, data))
        return Condition("or", parts) if len(parts) > 1 else parts[0] if parts else NOTHING

    def _piece(self, data: Any) -> Condition:
        match data:
            case {"members": [*members]} if len(members) < 30:
                return Condition("members", sides=tuple(map(self._formula, members)))
            case {"open": ends} if _is_pair(ends):
                return Condition("interval", sides=tuple(map(self._formula, ends)), signs=("<", "<"))
            case ends if _is_pair(ends):
                return Condition("interval", sides=tuple(map(self._formula, ends)), signs=("<=", "<="))
        text = str(data) if isinstance(data, float) else self._text(data)
        try:
            return read_condition(text, self._variable, self._symbols)
        except Unjoined as question:
            try:
                ways = [read_condition(way, self._variable, self._symbols) for way in question.rewrites]
            except Unreadable:
                raise question from None
            # Nobody lists inequalities that no number meets, or that every number does.
            comparer = self._comparer()
            ways = [way for way in ways if not any(self._matches(way, s, comparer) for s in (REALS, NOTHING))]
            if len(ways) != 1:
                raise
            return ways[0]

    def _guesses(self, text: str) -> list[str]:
        return phrases.guesses(text, (self._variable, *self._symbols), ("and", "or", "nebo", "in", "not"))

    def _latex(self, reading: Condition) -> str:
        return reading.latex(self._variable)

    @cached_property
    def _domain(self) -> Condition:
        return self.read_own(self._domain_text) if self._domain_text else REALS

    def _end_points(self, condition: Condition) -> list[Node]:
        sides = (side for part in condition.walk() for side in part.sides)
        return [side for side in sides if self._variable not in tree.names(side) and not infinity(side)]

    def _lines(self, reading: Condition, other: Condition, comparer: Comparer) -> Iterator[Line]:
        """A line for each way in which the letters can order the end points."""
        ends = [*self._end_points(reading), *self._end_points(other)]
        gaps = [Node("abs", (tree.difference(a, b),)) for a in ends[:4] for b in ends[-4:] if a != b]
        for probe in comparer.points(*ends, *gaps):
            yield Line((reading, other, self._domain), self._variable, probe, comparer)

    def _compared(self, line: Line, reading: Condition, other: Condition) -> tuple[set[int], set[int], set[int]]:
        """The pieces of each within the domain, and those on which they differ."""
        allowed = line.holds(self._domain)
        given, wanted = line.holds(reading) & allowed, line.holds(other) & allowed
        return given, wanted, (given ^ wanted) - (line.edges(wanted) if self._ends == "either" else set())

    def _matches(self, reading: Condition, other: Condition, comparer: Comparer) -> bool:
        lines = self._lines(reading, other, comparer)
        return reading == other or not any(self._compared(line, reading, other)[2] for line in lines)

    def _decide(self, reading: Condition, shown: str, comparer: Comparer) -> Verdict:
        verdict = super()._decide(reading, shown, comparer)
        sides = {side for part in reading.walk() for side in part.sides} - {tree.symbol(self._variable)}
        if verdict.status == "correct" and self._solved and any(self._variable in tree.names(side) for side in sides):
            name = typeset.name(self._variable)
            return Verdict("wrong", f"This is true, but not finished. Solve it for ${name}$.", shown)
        return verdict

    def _explain(self, reading: Condition, comparer: Comparer) -> str:
        messages = {self._describe(reading, line) for line in self._lines(reading, self._right, comparer)}
        if len(messages) == 1:
            return messages.pop()
        return "This is not the right set for all values of the letters. Check how you found the end points."

    def _describe(self, reading: Condition, line: Line) -> str:
        given, wanted, differences = self._compared(line, reading, self._right)
        if not differences:
            return ""
        if not given:
            if reading == NOTHING:
                return "There are such values. Look again."
            if reading.op == "interval" and not line.holds(reading):
                return "No number lies in this interval. The smaller end goes first."
            return "No allowed number meets all of this at once. To join separate pieces, use `or`."
        own = {line.piece_at(end): end for end in self._end_points(reading)}
        stretches, allowed = set(line.pieces[::2]), line.holds(self._domain)
        if not differences & stretches:
            piece = min(differences)
            point = f"${typeset.latex(own[piece])}$" if piece in own else ""
            if piece in line.edges(wanted):
                return f"The end points are in the right places. Should {point or 'each of them'} be included?"
            if piece in wanted and piece - 1 in given and point:
                return f"You leave out the single point {point}. Is there a reason to split the interval there?"
            return "This is right except at single points. Test the special values one by one."
        if given == allowed and reading.op == "or":
            return "Every number meets at least one of these conditions. If both must hold, use `and`."
        if allowed & stretches <= differences and wanted and given & stretches:
            return "This is where the opposite happens. Test one value from your set, and check the signs."
        stray, missed = (line.edges(given) - line.edges(wanted)) & own.keys(), line.edges(wanted) - line.edges(given)
        if stray and missed:
            end, value = own[min(stray)], line.cuts[min(stray) // 2].low
            if any(looks_rounded(end, value, line.cuts[piece // 2].low) for piece in missed):
                return f"Look at the end point ${typeset.latex(end)}$. {ROUNDED}"
            return f"Look again at the end point ${typeset.latex(end)}$. Does anything change there?"
        if not given & stretches:
            return "You give single points only. Which whole stretches of values belong?"
        if given & stretches <= wanted:
            return "The stretch you give belongs to the answer, but there is more."
        return "Your set holds values that do not belong. Test one value from each part of it."

    @property
    def right_answer(self) -> Any:
        return super().right_answer if isinstance(self._answer, str) else self._answer

    @property
    def how_to_answer(self) -> str:
        using = f", using {', '.join(self._symbols)}" if self._symbols else ""
        what = "solved inequalities" if self._solved else "inequalities"
        return f"intervals or {what} for {self._variable}{using}, or none"

    def specification(self) -> Any:
        own = {"variable": self._variable, "ends": self._ends, "solved": self._solved}
        return {**super().specification(), **own, "domain": self._signature(self._domain)}


def _with_brackets(answer: Any, data: Any) -> Any:
    """JSON alone would lose the difference between the open (0, 1), the closed [0, 1] and the set {0, 1}."""
    if not isinstance(data, list) or not data or not isinstance(answer, tuple | list | set | frozenset):
        return data
    if isinstance(answer, set | frozenset):
        return {"members": data}
    if _is_pair(data):
        return {"open": data} if isinstance(answer, tuple) else data
    return list(map(_with_brackets, answer, data))


def _is_pair(data: Any) -> TypeGuard[list[Any]]:
    """Whether a list holds the two ends of one interval, and not two intervals."""

    def is_end(item: Any) -> bool:
        return isinstance(item, int | float) or (isinstance(item, str) and not set(item) & set("<>=≤≥;,"))

    return isinstance(data, list) and len(data) == 2 and all(map(is_end, data))
