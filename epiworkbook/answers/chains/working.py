"""Whether each line of a chain comes from the one before, and what to say if it does not.

Every line of a sound chain has the same value, so values cannot tell a proof from filler. We follow the terms
instead. A step may rewrite, collect and cancel them. It may not make up a pair that cancels, and it may not cancel
what is still hidden in a given symbol such as S′.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from ...formulas import tree, typeset
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from .terms import Expander, Term, beyond, cancel, negated, sizes_by_kind

Shape = frozenset[tuple[frozenset[tuple[object, Fraction]], Fraction]]
"""A sum of products, each with its coefficient. A product is a set of factors with their exponents."""


def shape(node: Node) -> Shape:
    """What is left after reordering, collecting like terms and cancelling, but not multiplying out."""
    terms: dict[frozenset[tuple[object, Fraction]], Fraction] = defaultdict(Fraction)
    for sign, term in tree.signed_terms(node):
        factors: dict[object, Fraction] = defaultdict(Fraction)
        coefficient = sign * _gather(term, Fraction(1), factors)
        kept = [(factor, exponent) for factor, exponent in factors.items() if exponent]
        only = kept[0][0] if len(kept) == 1 and kept[0][1] == 1 else None
        for key, weight in only if isinstance(only, frozenset) else [(frozenset(kept), 1)]:
            terms[key] += coefficient * weight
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
                factors[factor] += inner_exponent * exponent
            return weight ** int(exponent)
    factors[key] += exponent
    return Fraction(1)


class Working:
    """Judges chains by those tests that the model chain itself passes."""

    def __init__(self, model: Sequence[Node], comparer: Comparer) -> None:
        self._start, self._goal = model[0], model[-1]
        self._to_put_in = (tree.names(self._start) & comparer.definitions.keys()) - tree.names(self._goal)
        self._terms = Expander(comparer).terms
        self._below = set().union(*map(_denominators, model)) - _denominators(self._goal)
        self._minds_padding = not any(self._made_up(*step) for step in pairwise(model))
        self._minds_hiding = not any(self._unseen(*step, is_prepared=False) for step in pairwise(model))
        tests = (self._is_bridge, self._is_new_shape, self._is_new)
        self._test = next((test for test in tests if any(map(test, model[1:-1]))), None)

    def leap(self, lines: Sequence[Node], is_prepared: bool) -> tuple[int, str] | None:
        """The first line that is true but does not come from the one before, and the advice for it.

        `is_prepared` says that some of the putting in was done in a calculation on the side.
        """
        sources, seen = [self._start], {self._start}
        for index, line in enumerate(lines):
            is_last = index == len(lines) - 1
            if line == self._goal and not is_last:
                continue  # It may only say what is to be shown.
            if line in seen and not is_last:
                sources.append(line)  # Some write the left side again on every row.
                continue
            advice = [self._objection(source, line, is_prepared) for source in sources]
            if all(advice):
                return index, advice[0]
            sources = [line]
            seen.add(line)
        return None

    def _objection(self, before: Node, line: Node, is_prepared: bool) -> str:
        if self._minds_padding and (made_up := self._made_up(before, line)):
            advice = f"Where does ${typeset.latex(made_up[-1].summand)}$ come from?"
            left = self.left_in(before)
            return f"{advice} Put in what is given for {left}." if left else advice
        if self._minds_hiding and (unseen := self._unseen(before, line, is_prepared)):
            return f"First put in what is given for {_listed(unseen)}, with every term. Cancel only in the next step."
        return ""

    def left_in(self, line: Node) -> str:
        """The symbols of a line that are still to be put in, in words."""
        return _listed(tree.names(line) & self._to_put_in)

    def _made_up(self, before: Node, line: Node) -> list[Term]:
        """New terms that only cancel each other. A common denominator may bring such terms honestly."""
        new = beyond([term._replace(value=term.kept * term.value) for term in self._terms(line)], self._terms(before))
        is_idle = cancel([size if is_positive else -size for (_, is_positive), size in new.items()])
        return [
            term
            for term in self._terms(line)
            if term.side in new and (is_idle or ((term.kind, term.size < 0) in new and not term.is_over_a_sum))
        ]

    def _unseen(self, before: Node, line: Node, is_prepared: bool) -> set[str]:
        """The symbols whose terms vanish in this step without ever having been written down."""
        hidden = self._hidden(before)
        places = {(term.side, term.inside) for term in hidden}
        lost = beyond(hidden, [t for t in self._terms(line) if not t.inside or (t.side, t.inside) in places])
        # Part of the way, a teacher lets this pass: S′ + I′ + R′ = −αI + R′. All at once, it could be a guess.
        was, now = ({(term.side, term.inside) for term in self._terms(node)} for node in (self._start, before))
        # A fraction that still stands shows where something was put in.
        stands = any(
            term.side == old.side and _denominators(term.summand) & _denominators(old.summand)
            for term in self._terms(line)
            for old in hidden
        )
        is_gradual = is_prepared or stands or not was <= now or self._hidden(line)
        if is_gradual and not self.is_result(line):
            return set()
        return {name for term in hidden if term.side in lost for name in term.inside}

    def _hidden(self, line: Node) -> list[Term]:
        return [term for term in self._terms(line) if term.inside & self._to_put_in and not term.is_settled]

    def is_result(self, line: Node) -> bool:
        """Whether a line has just the terms of the goal."""
        ours, theirs = self._terms(line), self._terms(self._goal)
        return not beyond(ours, theirs) and not beyond(theirs, ours)

    def slip(self, before: Node, line: Node) -> str:
        """Where to look in a line whose value is not that of the one before."""
        old, new = self._terms(before), self._terms(line)
        change = sizes_by_kind([*new, *negated(old)])
        gained, lost = beyond(new, old), beyond(old, new)
        extra = [term for term in new if term.side in gained and not cancel(change[term.kind])]
        missing = [term for term in old if term.side in lost and not cancel(change[term.kind])]
        hidden = _listed({name for term in missing for name in term.inside & self._to_put_in})
        compare = f" Compare it with what is given for {hidden}." if hidden else ""
        gap = sum(map(sum, change.values()))
        flipped = [term for term in extra if cancel([gap, -2 * term.size])]
        if flipped or (extra and cancel([gap, *(-2 * term.size for term in extra)])):
            summand = (flipped or extra)[-1].summand
            where = "signs in" if len(self._terms(summand)) > 1 else "sign of"
            return f"Check the {where} ${typeset.latex(summand)}$.{compare}"
        if not extra and (smaller := [term for term in new if missing and term.side == missing[-1].side]):
            return f"Check the numbers in ${typeset.latex(smaller[-1].summand)}$.{compare}"
        if missing and not extra:
            summand = missing[-1].summand
            part = "A term of" if len(self._terms(summand)) > 1 else "The term"
            return f"{part} ${typeset.latex(summand)}$ has got lost."
        suspects = list(dict.fromkeys(term.summand for term in extra))
        if 0 < len(suspects) <= 2 and suspects != [line]:
            return f"Check each factor of {' and of '.join(f'${typeset.latex(part)}$' for part in suspects)}.{compare}"
        return f"Multiply both out, and compare them term by term.{compare}"

    def is_shown(self, lines: Sequence[Node]) -> bool:
        """Whether some line is neither the start nor the goal in disguise."""
        return self._test is None or any(map(self._test, lines))

    def _is_new(self, line: Node) -> bool:
        leaves = [
            Counter(part for part in tree.walk(tree.tidy(n)) if not part.args) for n in (line, self._start, self._goal)
        ]
        return leaves[0] not in leaves[1:]

    def _is_new_shape(self, line: Node) -> bool:
        return self._is_new(line) and shape(line) != shape(self._start)

    def _is_bridge(self, line: Node) -> bool:
        is_rewritten = self._minds_padding and beyond(self._terms(line), self._terms(self._start))
        if (shape(line) == shape(self._start) and not is_rewritten) or len(tree.names(line) & self._to_put_in) > 1:
            return False
        return not self.is_result(line) or bool(_denominators(tree.tidy(line)) & self._below)


def _denominators(line: Node) -> set[str]:
    return {name for part in tree.walk(line) if part.op == "div" for name in tree.names(part.args[1])}


def _listed(names: Iterable[str]) -> str:
    *first, last = [f"${typeset.name(name)}$" for name in sorted(names)] or [""]
    return f"{', '.join(first)} and {last}" if first else last
