"""The places where a formula in one variable can change its sign."""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial, reduce
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyadd, polyder, polymul

from ...formulas import Unreadable, floats, precise, tree
from ...formulas.calculus import derivative
from ...formulas.precise import Budget, Evaluator, TooHard, Undefined, size_in_bits
from ...formulas.tree import ONE, Node
from .probes import Probe, switch

PRECISION = 640
_DOUBT = Fraction(1, 2**240)
_HIGHEST_DEGREE, _MOST_BRANCHES, _MOST_ROOTS = 16, 64, 24
_POSITIVE = np.logspace(-12, 12, 9601)
_GRID = np.concatenate([-_POSITIVE[::-1], _POSITIVE])
_LANDMARKS = sorted(side * 10.0**k for side in (-1, 1) for k in (-300, -12, 0, 12, 18, 300))

_Polynomial = np.ndarray
"""Coefficients as fractions, the constant first."""
_ONE = np.array([Fraction(1)])


class Cut(NamedTuple):
    """A point of the real line, known to lie between two fractions."""

    low: Fraction
    high: Fraction


class Unsolved(Unreadable):
    def __init__(self) -> None:
        super().__init__("We cannot solve this inequality. Please solve it, and give the intervals you find.")


class Solver:
    """Finds every zero, pole and kink. It may find other points too, which does no harm."""

    def __init__(self, variable: str, probe: Probe, budget: Budget) -> None:
        self.variable, self.probe, self.budget = variable, probe, budget

    def cuts(self, node: Node) -> list[Cut]:
        edges = [node]
        for part in tree.walk(node):
            if not part.args or self.variable not in tree.names(part):
                continue
            if part.op in ("sin", "cos", "tan", "arcsin", "arccos", "factorial"):
                raise Unsolved
            if part.op == "div":
                edges.append(part.args[1])
            elif part.op in ("log", "sqrt", "abs", "sign", "pow", "max", "min"):
                edges.append(switch(part))
        found: list[Cut] = []
        for edge in reversed(dict.fromkeys(edges)):
            branches = list(islice(self._branches(edge), _MOST_BRANCHES + 1))
            if len(branches) > _MOST_BRANCHES:
                raise Unsolved
            for branch in branches:
                found += self._zeros(branch, found)
        return found

    def _branches(self, node: Node) -> Iterator[Node]:
        """The smooth formulas that `node` follows in turn."""
        if not node.args or self.variable not in tree.names(node):
            yield node
            return
        for args in product(*(list(islice(self._branches(arg), _MOST_BRANCHES + 1)) for arg in node.args)):
            self.budget.spend(len(args))
            if node.op in ("abs", "sign"):
                size = args[0] if node.op == "abs" else ONE
                yield from (size, tree.negative(size))
            else:
                yield from args if node.op in ("max", "min") else [Node(node.op, args)]

    def _zeros(self, node: Node, known: list[Cut]) -> list[Cut]:
        if self.variable not in tree.names(node) or node.op == "exp":
            return []
        if node.op in ("mul", "neg"):
            return [cut for arg in node.args for cut in self._zeros(arg, known)]
        if node.op in ("div", "pow", "sqrt", "sinh", "tanh", "arctan"):
            return self._zeros(node.args[0], known)
        if node.op == "log":
            return self._zeros(tree.difference(node.args[0], ONE), known)
        try:
            ratio = self._ratio(node)
        except Undefined:
            return []
        return self._polynomial_roots(ratio[0]) if ratio else self._search(node, known)

    def _value(self, node: Node, x: Fraction) -> Fraction:
        return precise.middle(Evaluator({**self.probe, self.variable: x}, self.budget, PRECISION).value(node))

    def _ratio(self, node: Node) -> tuple[_Polynomial, _Polynomial] | None:
        """The formula as one polynomial over another, if it is such."""
        if self.variable not in tree.names(node):
            return _ONE * self._value(node, Fraction(0)), _ONE
        if node.op == "symbol":
            return _ONE * [0, 1], _ONE
        exponent = tree.fraction(node.args[1]) if node.op == "pow" else None
        if exponent is not None and exponent.denominator == 1 and abs(exponent) <= _HIGHEST_DEGREE:
            base = self._ratio(node.args[0])
            ratios = [base and (base if exponent > 0 else base[::-1])] * abs(int(exponent))
        elif node.op in ("add", "mul", "div", "neg"):
            ratios = [self._ratio(arg) for arg in node.args]
        else:
            return None
        top, bottom = _ONE * {"add": 0, "neg": -1}.get(node.op, 1), _ONE
        for index, ratio in enumerate(ratios):
            if ratio is None:
                return None
            above, below = ratio[::-1] if node.op == "div" and index else ratio
            self.budget.spend(3 * (len(top) + len(bottom)) * (len(above) + len(below)))
            top = polyadd(polymul(top, below), polymul(above, bottom)) if node.op == "add" else polymul(top, above)
            bottom = polymul(bottom, below)
            if max(len(top), len(bottom)) > _HIGHEST_DEGREE + 1 or max(map(size_in_bits, [*top, *bottom])) > 8000:
                return None
        return top, bottom

    def _polynomial_roots(self, p: _Polynomial) -> list[Cut]:
        if len(p) < 2:
            return []
        if not p[0]:
            return [_around(Fraction(0)), *self._polynomial_roots(p[1:])]
        if len(p) == 2:
            root = -p[0] / p[1]
            # Short coefficients are exact. Long ones may be roundings of irrational numbers.
            return [Cut(root, root) if max(map(size_in_bits, p)) < PRECISION // 2 else _around(root)]
        if len(p) == 3:
            centre = -p[1] / (2 * p[2])
            square = centre**2 - p[0] / p[2]
            if square <= (centre * _DOUBT) ** 2:
                return [_around(centre)]
            radius = precise.middle(Evaluator({}, self.budget, PRECISION).sqrt(square))
            far = centre + (radius if centre > 0 else -radius)
            return [_around(far), _around(p[0] / p[2] / far)]
        # Between two turning points a polynomial has one root at most.
        turns = self._polynomial_roots(polyder(p))
        largest = 1 + max(abs(p / p[-1]))
        stops = [-largest, *sorted((low + high) / 2 for low, high in turns), largest]
        return turns + [root for low, high in pairwise(stops) if (root := self._bisect(p, low, high))]

    def _bisect(self, p: _Polynomial, low: Fraction, high: Fraction) -> Cut | None:
        """Halve the gap, in whole numbers for speed, on a grid far finer than the smallest root can be."""
        steps = 2**250 * math.ceil(max(abs(p / p[0])))
        scale = math.lcm(*(c.denominator for c in p))
        whole = [int(c * scale) * steps**k for k, c in enumerate(p[::-1])]

        def value(x: int, coefficients: Iterable[int] = whole) -> int:
            return reduce(lambda total, c: total * x + c, coefficients)

        left, right = math.floor(low * steps), math.ceil(high * steps)
        # Rounded coefficients split a multiple root into several. The turning point stands for them all.
        ends_at_a_root = any(abs(value(x)) <= value(abs(x), map(abs, whole)) * _DOUBT**2 for x in (left, right))
        if ends_at_a_root or (start := value(left) > 0) == (value(right) > 0):
            return None
        self.budget.spend((right - left).bit_length() * len(p) ** 2 / 16)
        while right - left > 1:
            centre = (left + right) // 2
            left, right = (centre, right) if (value(centre) > 0) == start else (left, centre)
        return _around(Fraction(left, steps))

    def _search(self, node: Node, known: list[Cut]) -> list[Cut]:
        """Zeros and turning points of any other formula, by a scan in floats and then Newton's method."""
        if tree.operations(node) > 30:
            raise Unsolved
        edges = np.array([floats.to_float(cut.low) for cut in known[:_MOST_ROOTS]])
        beside = [edges + side * (1 + abs(edges)) * 10.0**-k for side in (-1, 1) for k in range(1, 14)]
        grid = np.unique(np.concatenate([_GRID, *beside]))
        slope = derivative(node, self.variable)
        found = [_around(Fraction(0))]
        for f, steepness in ((slope, derivative(slope, self.variable)), (node, slope)):
            self.budget.spend(20 * tree.operations(f))
            function = partial(floats.function(f, (*self.probe, self.variable)), *map(float, self.probe.values()))
            for start in _crossings(function, grid):
                if abs(start) < 1e-6 and self._sign(f, 0) == 0:
                    continue
                if root := self._newton(f, steepness, Fraction(start)):
                    found.append(root)
                elif f is node and not np.isclose(edges, start, rtol=1e-6).any():
                    raise Unsolved
            grid = np.unique(np.concatenate([grid, [floats.to_float(cut.low) for cut in found[1:]]]))
        for start in self._missed(node, known + found):
            if not (root := self._newton(node, slope, Fraction(start))):
                raise Unsolved
            found.append(root)
        return found

    def _missed(self, node: Node, cuts: list[Cut]) -> Iterator[float]:
        """Zeros that the scan cannot see, since they or the values around them are too large or too small."""
        signs = [(x, sign) for x in _LANDMARKS if (sign := self._sign(node, x))]
        for (low, before), (high, after) in pairwise(signs):
            if before != after and not any(low <= cut.high and cut.low <= high for cut in cuts):
                self.budget.spend(100 * tree.operations(node))
                for _ in range(60):
                    centre = math.copysign(abs(low) ** 0.5 * abs(high) ** 0.5, low)
                    low, high = (centre, high) if self._sign(node, centre) == before else (low, centre)
                yield low

    def _sign(self, node: Node, x: float) -> int | None:
        evaluator = Evaluator({**self.probe, self.variable: Fraction(x)}, Budget())
        try:
            return precise.sign(evaluator.value(node))
        except (Undefined, TooHard):
            return None

    def _newton(self, node: Node, slope: Node, x: Fraction) -> Cut | None:
        try:
            for _ in range(8):
                value = self._value(node, x)
                step = value and value / self._value(slope, x)
                if abs(step) <= abs(x) * _DOUBT / 4:
                    return _around(x)
                x = Fraction(round((x - step) * 2**400), 2**400)
        except (Undefined, ZeroDivisionError):
            pass
        return None


def _crossings(function: Callable[[np.ndarray], np.ndarray], grid: np.ndarray) -> Iterator[float]:
    signs = np.sign(function(grid))
    grid, signs = grid[abs(signs) == 1], signs[abs(signs) == 1]
    # Rounding makes the sign flicker beside a double zero at 0, which the caller has as a cut already.
    places = np.flatnonzero(signs[:-1] != signs[1:])
    if len(places) > _MOST_ROOTS:
        places = places[abs(grid[places]) > 1e-4]
    if len(places) > _MOST_ROOTS:
        raise Unsolved
    for place in places:
        low, high = grid[place], grid[place + 1]
        for _ in range(5):
            line = np.linspace(low, high, 129)
            step = max(1, int((np.sign(function(line)) != signs[place]).argmax()))
            low, high = line[step - 1], line[step]
        yield float(high)


def _around(x: Fraction) -> Cut:
    return Cut(x - abs(x) * _DOUBT, x + abs(x) * _DOUBT)
