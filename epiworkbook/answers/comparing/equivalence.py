"""Whether two formulas are the same function on the ranges of their variables."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain, islice, takewhile
from typing import Literal

from ...formulas import Formula, precise, read
from ...formulas.precise import Budget, Evaluator, NearlyUndefined, TooHard, Undefined, Value
from ...formulas.tree import INFINITY, Node, names, replace, signed_terms
from . import probes
from .probes import Probe, Ranges, Variables

_FIRST_PRECISION, _LAST_PRECISION, _MARGIN = 256, 8192, 100
"""In bits. Values must agree `_MARGIN` bits beyond the square of the smallest thing in either formula."""

_Outcome = Literal["agree", "differ", "unsure", "outside"]


def same(f: Formula | str, g: Formula | str, variables: Variables) -> bool:
    """Whether two formulas have the same values, and have them in the same places, on these ranges."""
    first, second = ((read(h, variables) if isinstance(h, str) else h).tree for h in (f, g))
    if unknown := (names(first) | names(second)) - set(variables):
        raise ValueError(f"`variables` gives no range for {', '.join(sorted(unknown))}.")
    comparer = Comparer(probes.freeze(variables))
    return comparer.equal(first, second) and comparer.equal(second, first)


class Comparer:
    """Compares formulas within one budget of work, and raises `TooHard` rather than guess."""

    def __init__(self, ranges: Ranges, definitions: Mapping[str, Node] | None = None) -> None:
        self.ranges, self.definitions, self.budget = ranges, definitions or {}, Budget()

    def resolved(self, node: Node) -> Node:
        """The formula with the symbols that others define written out."""
        return replace(node, self.definitions) if self.definitions else node

    def equal(self, answer: Node, reference: Node) -> bool:
        """Whether `answer` has the value of `reference` wherever that has one."""
        answer, reference = self.resolved(answer), self.resolved(reference)
        if answer == reference:
            return True
        if infinity(reference) or infinity(answer):
            return infinity(reference) == infinity(answer)
        used = names(answer) | names(reference)
        ranges = tuple(entry for entry in self.ranges if entry[0] in used)
        outcomes: list[_Outcome] = []
        ordinary = takewhile(lambda _: outcomes.count("agree") < probes.enough(ranges), probes.ordinary(ranges))
        for probe in chain(ordinary, probes.special((answer, reference), ranges)):
            outcomes.append(self._compare(answer, reference, probe))
            if outcomes[-1] == "differ":
                return False
        if "unsure" in outcomes and outcomes.count("agree") < 3:
            raise TooHard
        return "agree" in outcomes

    def points(self, *trees: Node) -> Iterator[Probe]:
        """A few ordinary points, then one in each region that these formulas set apart."""
        yield from islice(probes.ordinary(self.ranges), min(12, probes.enough(self.ranges)))
        yield from probes.special([self.resolved(node) for node in trees], self.ranges)

    def value(self, node: Node, probe: Probe) -> Fraction | None:
        """The value to many digits, or None where there is none."""
        for precision in (_FIRST_PRECISION, 2048, _LAST_PRECISION):
            try:
                value = Evaluator(probe, self.budget, precision).value(self.resolved(node))
            except NearlyUndefined:
                continue
            except Undefined:
                return None
            if isinstance(value, Fraction):
                return value
            low, high = precise.bounds(value)
            if (high - low) * 10**14 <= abs(low) or (precision > _FIRST_PRECISION and high - low < 1e-300):
                return precise.middle(value)
        return None

    def has_value(self, node: Node, probe: Probe) -> bool:
        try:
            Evaluator(probe, self.budget, 1024).value(self.resolved(node))
        except Undefined:
            return False
        return True

    def _compare(self, answer: Node, reference: Node, probe: Probe) -> _Outcome:
        precision = _FIRST_PRECISION
        while True:
            theirs, ours = Evaluator(probe, self.budget, precision), Evaluator(probe, self.budget, precision)
            try:
                right = _terms(reference, ours)
            except Undefined as error:
                if isinstance(error, NearlyUndefined) and precision == _FIRST_PRECISION:
                    precision = _LAST_PRECISION // 4
                    continue
                return "outside"
            try:
                given = _terms(answer, theirs)
            except Undefined as error:
                if not isinstance(error, NearlyUndefined):
                    return "differ"
                if precision < _LAST_PRECISION:
                    precision = min(_LAST_PRECISION, 6 * precision)
                    continue
                return "differ" if theirs.spread < _LAST_PRECISION else "unsure"
            gap, scale = _gap(given, right, theirs)
            if precise.sign(gap):
                return "differ"
            if isinstance(gap, Fraction) or gap[0] == gap[1] or theirs.met_float or ours.met_float:
                return "agree"
            known = scale - precise.doubt(gap)
            missing = _MARGIN + 2 * max(theirs.spread, ours.spread) - known
            if missing <= 0:
                return "agree"
            if precision + missing > _LAST_PRECISION:
                ours.add(*(value for _, _, value in right))
                # The answer may be as extreme as the reference is, but may not bring extremes of its own.
                return "agree" if known > _MARGIN and theirs.spread < 6 * ours.spread else "unsure"
            precision = min(_LAST_PRECISION, max(2 * precision, precision + missing + 64))


_Terms = list[tuple[int, Node, Value]]


def _terms(node: Node, evaluator: Evaluator) -> _Terms:
    return [(sign, term, evaluator.value(term)) for sign, term in signed_terms(node)]


def _gap(given: _Terms, right: _Terms, evaluator: Evaluator) -> tuple[Value, int]:
    """The difference, and the magnitude of its terms.

    Terms that both sides share drop out unrounded, so that no extra term is too small to notice.
    """
    left_over = list(given)
    for sign, term, value in right:
        if (sign, term, value) in left_over:
            left_over.remove((sign, term, value))
        else:
            left_over.append((-sign, term, value))
    values = [value if sign > 0 else evaluator.neg(value) for sign, _, value in left_over]
    sizes = [precise.magnitude(value) for value in values if precise.sign(value)]
    return evaluator.add(*values), max(sizes, default=evaluator.smallest)


def infinity(node: Node) -> int:
    """1 for ∞, -1 for −∞, and 0 for anything else."""
    (sign, term), *others = signed_terms(node)
    return sign if term == INFINITY and not others else 0
