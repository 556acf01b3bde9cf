"""Conditions laid on one real line, so that they can be compared piece by piece."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ...formulas import Unreadable, precise, tree, typeset
from ...formulas.precise import Evaluator, Undefined
from ...formulas.tree import ZERO, Node
from ..comparing.equivalence import Comparer, infinity
from ..comparing.probes import Probe
from ..comparing.roots import PRECISION, Cut, Solver
from .conditions import Condition

_SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


class Line:
    """The line cut wherever one of the conditions can change.

    Its pieces are numbered: the open stretches are even, and the cuts between them odd.
    """

    def __init__(self, conditions: Sequence[Condition], variable: str, probe: Probe, comparer: Comparer) -> None:
        self._x, self._probe, self._comparer = tree.symbol(variable), probe, comparer
        self._places: dict[Node, Cut] = {}
        found, solver = [], Solver(variable, probe, comparer.budget)
        for part in (part for condition in conditions for part in condition.walk()):
            for left, _, right in self._relations(part):
                if not (end := self._end(left, right)):
                    found += solver.cuts(_finite_gap(left, right))
                elif not infinity(end):
                    found.append(self._place(end))
        self.cuts: list[Cut] = []
        for cut in sorted(found):
            if self.cuts and cut.low <= self.cuts[-1].high:
                self.cuts[-1] = Cut(self.cuts[-1].low, max(self.cuts[-1].high, cut.high))
            else:
                self.cuts.append(cut)
        self.pieces = range(2 * len(self.cuts) + 1)

    def holds(self, condition: Condition) -> set[int]:
        """The pieces on which the condition holds."""
        sets = [*map(self.holds, condition.parts), *(self._solve(*each) for each in self._relations(condition))]
        if condition.op == "not":
            return set(self.pieces).difference(*sets)
        return set().union(*sets) if condition.op in ("or", "members") else set(self.pieces).intersection(*sets)

    def edges(self, pieces: set[int]) -> set[int]:
        """The cuts that have these pieces on one side only."""
        return {cut for cut in self.pieces[1::2] if (cut - 1 in pieces) != (cut + 1 in pieces)}

    def piece_at(self, end: Node) -> int:
        low = self._place(self._comparer.resolved(end)).low
        return 2 * sum(cut.high < low for cut in self.cuts) + 1

    def _place(self, end: Node) -> Cut:
        if end not in self._places:
            try:
                value = Evaluator(self._probe, self._comparer.budget, PRECISION).value(end)
            except Undefined:
                raise Unreadable(f"The end point ${typeset.latex(end)}$ does not have a value.") from None
            self._places[end] = Cut(*precise.bounds(value))
        return self._places[end]

    def _relations(self, condition: Condition) -> list[tuple[Node, str, Node]]:
        sides = [self._comparer.resolved(side) for side in condition.sides]
        if condition.op == "members":
            return [(self._x, "=", side) for side in sides]
        chain = [sides[0], self._x, sides[1]] if condition.op == "interval" else sides
        return list(zip(chain, condition.signs, chain[1:], strict=False))

    def _end(self, left: Node, right: Node) -> Node | None:
        """The other side, if the relation is solved for the variable."""
        other = right if left == self._x else left if right == self._x else None
        return other if other and self._x.text not in tree.names(other) else None

    def _solve(self, left: Node, relation: str, right: Node) -> set[int]:
        if end := self._end(left, right):
            at = infinity(end) * len(self.pieces) if infinity(end) else self.piece_at(end)
            flip = 1 if left == self._x else -1
            return {piece for piece in self.pieces if flip * _sign(piece - at) in _SIGNS[relation]}
        return {piece for piece, x in enumerate(self._samples()) if self._sign_at(x, left, right) in _SIGNS[relation]}

    def _samples(self) -> Iterator[Cut]:
        """A point of each piece."""
        first, last = (self.cuts[0].low, self.cuts[-1].high) if self.cuts else (Fraction(0), Fraction(0))
        below = [first - abs(first) - 1, *((a.high + b.low) / 2 for a, b in pairwise(self.cuts))]
        for x, cut in zip(below, self.cuts, strict=False):
            yield from (Cut(x, x), cut)
        yield Cut(last + abs(last) + 1, last + abs(last) + 1)

    def _sign_at(self, x: Cut, left: Node, right: Node) -> int | None:
        """The sign of left − right, or None where that has no value."""
        point = {**self._probe, self._x.text: Evaluator({}, self._comparer.budget, PRECISION).between(*x)}
        try:
            gap = Evaluator(point, self._comparer.budget, PRECISION).value(_finite_gap(left, right))
        except Undefined:
            return None
        return _sign(infinity(left) - infinity(right)) or precise.sign(gap)


def _finite_gap(left: Node, right: Node) -> Node:
    """Beside an infinite side, all that matters is where the other has a value."""
    return tree.difference(*(ZERO if infinity(side) else side for side in (left, right)))


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
