"""Whether a chain of equal expressions shows any working.

Every line of a sound chain has the same value, so values cannot tell a proof from a jump. A line counts as
working unless it is the start in disguise, or the goal with padding that has nothing to do with the problem.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import islice, product

import numpy as np

from ..formulas import floats, tree
from ..formulas.tree import Node
from . import probes
from .equivalence import Comparer

Shape = frozenset[tuple[frozenset[tuple[object, Fraction]], Fraction]]
"""A sum of products, each with its coefficient. A product is a set of factors with their exponents."""

_MOST_TERMS = 400


def shape(node: Node) -> Shape:
    """What is left after reordering, collecting like terms and cancelling, but not multiplying out."""
    terms: dict[frozenset[tuple[object, Fraction]], Fraction] = {}
    for sign, term in tree.signed_terms(node):
        factors: dict[object, Fraction] = {}
        coefficient = sign * _gather(term, Fraction(1), factors)
        kept = [(factor, exponent) for factor, exponent in factors.items() if exponent]
        only = kept[0][0] if len(kept) == 1 and kept[0][1] == 1 else None
        for key, weight in only if isinstance(only, frozenset) else [(frozenset(kept), 1)]:
            terms[key] = terms.get(key, Fraction(0)) + coefficient * weight
    return frozenset((key, weight) for key, weight in terms.items() if weight)


def _gather(node: Node, exponent: Fraction, factors: dict[object, Fraction]) -> Fraction:
    """Enter the factors of node^exponent, and return its numerical coefficient."""
    if node.op == "number" and (node.value or exponent > 0):
        return node.value ** int(exponent)
    if node.op in ("mul", "div", "neg"):
        signs = (1, -1) if node.op == "div" else (1,) * len(node.args)
        parts = [_gather(arg, sign * exponent, factors) for sign, arg in zip(signs, node.args, strict=True)]
        return math.prod(parts, start=Fraction(-1 if node.op == "neg" and exponent % 2 else 1))
    power = tree.fraction(node.args[1]) if node.op == "pow" else None
    if power is not None and power.denominator == 1 and abs(power * exponent) <= 12:
        return _gather(node.args[0], exponent * power, factors)
    key: object = (node.op, node.text, *map(shape, node.args))
    if node.op in ("add", "prime"):
        key = inner = shape(node.args[1] if node.op == "prime" else node)
        if not inner and exponent > 0:
            return Fraction(0)
        if len(inner) == 1:
            ((inner_factors, weight),) = inner
            for factor, inner_exponent in inner_factors:
                factors[factor] = factors.get(factor, Fraction(0)) + inner_exponent * exponent
            return weight ** int(exponent)
    factors[key] = factors.get(key, Fraction(0)) + exponent
    return Fraction(1)


class Working:
    """Judges lines by the strictest test that the model chain itself passes."""

    def __init__(self, model: Sequence[Node], comparer: Comparer) -> None:
        self._start, self._goal, self._comparer = model[0], model[-1], comparer
        points = list(islice(probes.ordinary(comparer.ranges), 2))
        self._names = [name for name, _, _ in comparer.ranges]
        self._values = [np.array([float(point[name]) for point in points]) for name in self._names]
        self._start_shape = shape(self._start)
        self._of_goal = self._kinds(self._terms(self._goal))
        self._below_goal = self._denominators(self._goal)
        self._relevant = set().union(*(self._kinds(self._terms(line)) for line in model))
        self._relevant_below = set().union(*map(self._denominators, model)) - self._below_goal
        tests = (self._is_bridge, self._is_new_shape, self._is_new)
        self._test = next((test for test in tests if any(map(test, model[1:-1]))), None)

    def is_shown(self, lines: Sequence[Node]) -> bool:
        return self._test is None or any(map(self._test, lines))

    def _is_new(self, line: Node) -> bool:
        leaves = [
            Counter(part for part in tree.walk(tree.tidy(n)) if not part.args) for n in (line, self._start, self._goal)
        ]
        return leaves[0] not in leaves[1:]

    def _is_new_shape(self, line: Node) -> bool:
        return self._is_new(line) and shape(line) != self._start_shape

    def _is_bridge(self, line: Node) -> bool:
        if shape(line) == self._start_shape or not self._uses_equations(line):
            return False
        line = tree.tidy(line)
        if self._denominators(line) & self._relevant_below:
            return True
        excess = [term for term in self._terms(line) if _kind(term) not in self._of_goal]
        if self._kinds(excess) & self._relevant:
            return True
        # Foreign terms that cancel among themselves are padding. If they do not, this is another form.
        sizes = [float(term[0]) for term in excess]
        return abs(sum(sizes)) > 1e-9 * max(map(abs, sizes), default=0)

    def _uses_equations(self, line: Node) -> bool:
        """Whether all but one at most of the symbols that the proof has to replace are gone."""
        to_replace = (tree.names(self._start) & self._comparer.definitions.keys()) - tree.names(self._goal)
        to_replace = {name for name in to_replace if name.endswith(("'", ")"))} or to_replace
        return len(tree.names(line) & to_replace) < 2

    def _value(self, node: Node) -> np.ndarray:
        return np.asarray(floats.closure(node, self._names)(self._values)) * np.ones(2)

    def _terms(self, line: Node) -> list[np.ndarray]:
        """The values at two points of the terms that multiplying out gives, before any cancel."""

        def expand(node: Node) -> list[np.ndarray]:
            power = tree.fraction(node.args[1]) if node.op == "pow" else None
            if node.op == "prime":
                return expand(node.args[1])
            if node.op in ("add", "neg"):
                return [sign * term for sign, part in tree.signed_terms(node) for term in expand(part)]
            if node.op == "div":
                bottom = self._value(node.args[1])
                return [term / bottom for term in expand(node.args[0])]
            if node.op == "mul" or power in (2, 3, 4):
                factors = [expand(node.args[0])] * int(power) if power else list(map(expand, node.args))
                if math.prod(map(len, factors)) <= _MOST_TERMS:
                    self._comparer.budget.spend(len(factors) * math.prod(map(len, factors)))
                    return [math.prod(choice, start=np.ones(2)) for choice in product(*factors)]
            return [self._value(node)]

        with np.errstate(all="ignore"):
            return [term for term in expand(self._comparer.resolved(line)) if term.all()]

    def _kinds(self, terms: Collection[np.ndarray]) -> set[str]:
        return set(map(_kind, terms))

    def _denominators(self, line: Node) -> set[str]:
        found = []
        for part in tree.walk(self._comparer.resolved(line)):
            pending = [part.args[1]] if part.op == "div" else []
            while pending:
                factor = pending.pop()
                if factor.op in ("mul", "neg"):
                    pending += factor.args
                elif factor.op == "pow" and not tree.names(factor.args[1]):
                    pending.append(factor.args[0])
                elif tree.names(factor):
                    found.append(factor)
        with np.errstate(all="ignore"):
            return self._kinds([self._value(factor) for factor in found])


def _kind(term: np.ndarray) -> str:
    """The same for terms that differ only by a numerical coefficient."""
    return f"{float(term[0]) / float(term[1]):.7g}" if term[1] else "0"
