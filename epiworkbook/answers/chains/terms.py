"""The terms of a line: what putting in the given equations and multiplying out leaves, before any cancel."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from ...formulas import floats, tree
from ...formulas.tree import Node
from ..comparing import probes
from ..comparing.equivalence import Comparer

_MOST_TERMS = 400

Side = tuple[str, bool]
"""Like terms of one sign."""


class Term(NamedTuple):
    value: np.ndarray
    """At two points."""
    inside: frozenset[str] = frozenset()
    """The given symbols in which it still hides."""
    is_settled: bool = False
    """Whether the line shows that it cancels, hidden though it is, as in S′ − S′."""
    is_over_a_sum: bool = False
    kept: float = 1.0
    """The share of it that is left once a product of sums, such as (t + h)(t − h), is collected."""
    summand: Node = tree.ZERO
    """The part of the line, as it was written, that holds it."""

    @property
    def size(self) -> float:
        return float(self.value[0])

    @property
    def kind(self) -> str:
        """The same for terms that differ only by a numerical coefficient."""
        return f"{self.size / (float(self.value[1]) or math.inf):.7g}"

    @property
    def side(self) -> Side:
        return self.kind, self.size > 0


def beyond(terms: Iterable[Term], others: Iterable[Term]) -> dict[Side, float]:
    """How much more `terms` has than `others`, on each side where it has more."""
    ours: dict[Side, float] = defaultdict(float)
    theirs: dict[Side, float] = defaultdict(float)
    for totals, group in ((ours, terms), (theirs, others)):
        for term in group:
            totals[term.side] += abs(term.size)
    return {side: size - theirs[side] for side, size in ours.items() if size > theirs[side] * (1 + 1e-9)}


def sizes_by_kind(terms: Iterable[Term]) -> dict[str, list[float]]:
    sizes = defaultdict(list)
    for term in terms:
        sizes[term.kind].append(term.size)
    return sizes


def negated(terms: list[Term]) -> list[Term]:
    return [term._replace(value=-term.value) for term in terms]


def cancel(sizes: Collection[float]) -> bool:
    return abs(sum(sizes)) <= 1e-9 * max(map(abs, sizes), default=0)


class Expander:
    """Finds terms by their values, so that it does not matter how one is spelt."""

    def __init__(self, comparer: Comparer) -> None:
        self._comparer, self._given = comparer, frozenset(comparer.definitions)
        points = list(islice(probes.ordinary(comparer.ranges), 2))
        self._names = [name for name, _, _ in comparer.ranges]
        self._values = [np.array([float(point[name]) for point in points]) for name in self._names]
        self.terms, self._whole = cache(self._terms), cache(self._unexpanded)

    @np.errstate(all="ignore")
    def _terms(self, line: Node) -> list[Term]:
        terms = [
            term for term in self._expand(line, is_whole=True) if term.value.all() and np.isfinite(term.value).all()
        ]
        # Each symbol is put in the same way wherever it stands, so S′ − S′ cancels in plain sight.
        sizes = {inside: sizes_by_kind(t for t in terms if t.inside == inside) for inside in {t.inside for t in terms}}
        return [
            term._replace(
                is_settled=term.is_settled or cancel(sizes[term.inside][term.kind]),
                summand=term.summand if line.op == "add" else line,
            )
            for term in terms
        ]

    def _unexpanded(self, node: Node) -> Term:
        value = floats.closure(self._comparer.resolved(node), self._names)(self._values)
        return Term(np.asarray(value) * np.ones(2), self._given & tree.names(node))

    def _expand(self, node: Node, is_whole: bool = False, in_log: bool = False) -> list[Term]:
        """The terms of `node`, or with `in_log` those of its logarithm."""
        args = node.args
        if node.op == "symbol" and node.text in self._given:
            terms = self._expand(self._comparer.definitions[node.text], in_log=in_log)
            return [term._replace(inside=frozenset([node.text])) for term in terms]
        if in_log:
            return self._logarithm(node)
        if node.op == "log":
            return self._expand(args[0], in_log=True)
        if node.op == "prime":
            return self._expand(args[1], is_whole)
        if node.op == "neg":
            return negated(self._expand(args[0], is_whole))
        if node.op == "add":
            return self._sum(node, is_whole)
        if node.op == "div":
            bottom = self._whole(args[1])
            is_sum = any(part.op == "add" for part in tree.walk(args[1]))
            return self._product([self._expand(args[0]), [Term(1 / bottom.value, bottom.inside, False, is_sum)]], node)
        power = tree.fraction(args[1]) if node.op == "pow" else None
        if node.op == "mul" or power in (2, 3, 4):
            return self._product([self._expand(args[0])] * int(power) if power else list(map(self._expand, args)), node)
        return [self._whole(node)]

    def _sum(self, node: Node, is_whole: bool) -> list[Term]:
        parts = [(part, [term for term in self._expand(part) if term.value.all()]) for part in node.args]
        terms = []
        for part, inner in parts:
            # A bracket that is only a part of the sum, as in (S′ + I′) + R′, may be worked out in one go.
            is_part = any(others for other, others in parts if other is not part)
            sizes = sizes_by_kind(inner)
            summand = part.args[0] if part.op == "neg" else part
            terms += [
                term._replace(is_settled=term.is_settled or (is_part and cancel(sizes[term.kind])), summand=summand)
                for term in inner
            ]
        # A bracket such as (X′ − 3X) is the given equation itself.
        hiding = [part for _, part in tree.signed_terms(node) if self._given & tree.names(part)]
        if not is_whole and [part.op for part in hiding] == ["symbol"] and cancel([term.size for term in terms]):
            return [term._replace(is_settled=True) for term in terms]
        return terms

    def _product(self, factors: list[list[Term]], node: Node) -> list[Term]:
        count = math.prod(map(len, factors))
        if count > _MOST_TERMS:
            return [self._whole(node)]
        self._comparer.budget.spend(len(factors) * count)
        terms = [
            Term(
                math.prod((term.value for term in choice), start=np.ones(2)),
                frozenset().union(*(term.inside for term in choice)),
                any(term.is_settled for term in choice),
                any(term.is_over_a_sum for term in choice),
                math.prod(term.kept for term in choice),
            )
            for choice in product(*factors)
        ]
        if sum(len(factor) > 1 for factor in factors) < 2 or cancel([term.size for term in terms]):
            return terms
        left = beyond(terms, negated(terms))
        whole = beyond(terms, [])
        return [term._replace(kept=left.get(term.side, 0) / whole.get(term.side, 1)) for term in terms]

    def _logarithm(self, node: Node) -> list[Term]:
        if node.op == "exp":
            return self._expand(node.args[0])
        if node.op == "pow":
            factors = [self._expand(node.args[1]), self._expand(node.args[0], in_log=True)]
            return self._product(factors, Node("log", (node,)))
        if node.op not in ("mul", "div"):
            return [self._whole(Node("log", (Node("abs", (node,)),)))]
        first, *others = (self._expand(arg, in_log=True) for arg in node.args)
        rest = [term for terms in others for term in terms]
        return first + (negated(rest) if node.op == "div" else rest)
