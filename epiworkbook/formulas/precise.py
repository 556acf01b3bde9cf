"""Values that can be trusted: exact fractions for as long as possible, then intervals that hold the value.

Intervals are mpmath's pairs of raw floats, whose exponents have no bound, so nothing overflows.
"""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from mpmath import libmp

from .errors import Unreadable
from .parser import definition
from .tree import E, Node

Interval = tuple[Any, Any]
Value = Fraction | Interval

_LONGEST_FRACTION = 3000
_LARGEST_ARGUMENT = 60
"""Both in bits."""
_FLOAT_ERROR = Fraction(7, 10**16)
_ARITHMETIC = {
    "+": (operator.add, libmp.mpi_add, 0.2),
    "*": (operator.mul, libmp.mpi_mul, 0.3),
    "/": (operator.truediv, libmp.mpi_div, 0.6),
}
"""On fractions, on intervals, and the cost of the latter."""
_SERIES = {"exp": libmp.mpi_exp, "sin": libmp.mpi_sin, "cos": libmp.mpi_cos, "arctan": libmp.mpi_atan}
_IN_TERMS_OF_OTHERS = {
    "tan": "sin(x)/cos(x)",
    "arcsin": "2 arctan(x/(1 + sqrt(1 - x x)))",
    "arccos": "pi/2 - arcsin(x)",
    "sinh": "(exp(x) - exp(-x))/2",
    "cosh": "(exp(x) + exp(-x))/2",
    "tanh": "sinh(x)/cosh(x)",
    "min": "-max(-x, -y)",
}


class Undefined(ArithmeticError):
    """The formula has no real value here."""


class NearlyUndefined(Undefined):
    """At this precision a denominator, or the argument of a logarithm, cannot be told from zero."""


class TooHard(Unreadable):
    def __init__(self) -> None:
        super().__init__("The numbers in this answer are too large or too small to check. Can you simplify it?")


class Budget:
    """A limit on work, counted in operations and not in seconds, so that it is the same on every machine."""

    def __init__(self) -> None:
        self._left = 80_000.0

    def spend(self, operations: float) -> None:
        self._left -= operations
        if self._left < 0:
            raise TooHard


def sign(value: Value) -> int:
    """1 or -1, or 0 for a value that cannot be told from zero."""
    if isinstance(value, Fraction):
        return (value.numerator > 0) - (value.numerator < 0)
    return 1 if libmp.mpf_sign(value[0]) > 0 else -1 if libmp.mpf_sign(value[1]) < 0 else 0


def magnitude(value: Value) -> int:
    """About log2 of the largest size that the value may have."""
    if isinstance(value, Fraction):
        return value.numerator.bit_length() - value.denominator.bit_length()
    return max((exponent + bits for _, mantissa, exponent, bits in value if mantissa), default=0)


def doubt(value: Interval) -> int:
    """About log2 of an interval's width."""
    width = libmp.mpf_sub(value[1], value[0], 16, "c")
    return magnitude((width, width))


def bounds(value: Value) -> tuple[Fraction, Fraction]:
    if isinstance(value, Fraction):
        return value, value
    if any(abs(end[2]) > 20_000 for end in value):
        raise TooHard
    return Fraction(*libmp.to_rational(value[0])), Fraction(*libmp.to_rational(value[1]))


def middle(value: Value) -> Fraction:
    return sum(bounds(value), Fraction(0)) / 2 if sign(value) else Fraction(0)


class Evaluator:
    """Evaluates formulas at one point, and notes how small a thing could hide in their values.

    A node's operation is in one of the tables above, or is the method of that name.
    """

    def __init__(self, point: Mapping[str, Value], budget: Budget, precision: int = 256) -> None:
        self.point, self.budget, self.precision = point, budget, precision
        self.spread = 0
        """In bits, how much smaller the things that were added are than what they were added to."""
        self.smallest = 0
        """The magnitude of the smallest term met."""
        self.met_float = False
        self._cost = (precision / 256) ** 1.6

    def value(self, node: Node, point: Mapping[str, Value] | None = None) -> Value:
        match node.op:
            case "symbol":
                return (point or self.point)[node.text]
            case "number":
                self.spread += max(0, node.value.numerator.bit_length() - 16)
                return node.value
            case "float":
                self.met_float = True
                return self.between(node.value * (1 - _FLOAT_ERROR), node.value * (1 + _FLOAT_ERROR))
            case "constant" if node.text == "inf":
                raise Undefined
            case "constant":
                constant = libmp.mpf_e if node.text == "e" else libmp.mpf_pi
                return constant(self.precision, "f"), constant(self.precision, "c")
            case "prime":
                return self.value(node.args[1], point)
            case "pow" if node.args[0] == E:
                return self._series("exp", self.value(node.args[1], point))
        self.budget.spend(len(node.args))
        args = [self.value(arg, point) for arg in node.args]
        if node.op in _IN_TERMS_OF_OTHERS:
            return self.value(definition(_IN_TERMS_OF_OTHERS[node.op]), dict(zip("xy", args, strict=False)))
        return self._series(node.op, *args) if node.op in _SERIES else getattr(self, node.op)(*args)

    def between(self, low: Fraction, high: Fraction) -> Value:
        return low if low == high else (self._interval(low)[0], self._interval(high)[1])

    def add(self, *terms: Value) -> Value:
        sizes = [magnitude(term) for term in terms if sign(term)]
        if sizes:
            self.spread += max(sizes) - min(sizes)
            self.smallest = min(self.smallest, *sizes)
        # Exact terms go first, so that they cancel exactly.
        ordered = sorted(terms, key=lambda term: not isinstance(term, Fraction))
        return reduce(partial(self._combine, "+"), ordered) if ordered else Fraction(0)

    def neg(self, x: Value) -> Value:
        return -x if isinstance(x, Fraction) else libmp.mpi_neg(x)

    def _interval(self, x: Value) -> Interval:
        if not isinstance(x, Fraction):
            return x
        top, bottom = x.numerator, x.denominator
        if bottom & (bottom - 1) == 0:
            exact = libmp.from_man_exp(top, 1 - bottom.bit_length())
            return exact, exact
        return tuple(libmp.from_rational(top, bottom, self.precision, way) for way in "fc")

    def _apply(self, function: Callable[..., Interval], *args: Value, cost: float = 15) -> Interval:
        self.budget.spend(cost * self._cost)
        return function(*map(self._interval, args), self.precision)

    def _kept_short(self, x: Fraction) -> Value:
        bits = size_in_bits(x)
        self.budget.spend(bits / 300)
        return x if bits < _LONGEST_FRACTION else self._interval(x)

    def _combine(self, operation: str, x: Value, y: Value) -> Value:
        exactly, on_intervals, cost = _ARITHMETIC[operation]
        if isinstance(x, Fraction) and isinstance(y, Fraction):
            return self._kept_short(exactly(x, y))
        return self._apply(on_intervals, x, y, cost=cost)

    def mul(self, *factors: Value) -> Value:
        return Fraction(0) if 0 in factors else reduce(partial(self._combine, "*"), factors)

    def div(self, x: Value, y: Value) -> Value:
        if not sign(y):
            raise Undefined if isinstance(y, Fraction) else NearlyUndefined
        return self._combine("/", x, y)

    def pow(self, x: Value, y: Value) -> Value:
        if isinstance(y, Fraction) and y.denominator == 1 and magnitude(y) < _LARGEST_ARGUMENT:
            if y < 0:
                return self.div(Fraction(1), self.pow(x, -y))
            if isinstance(x, Fraction) and size_in_bits(x) * y < _LONGEST_FRACTION:
                return x**y.numerator
            if magnitude(x).bit_length() > _LARGEST_ARGUMENT:
                raise TooHard
            return self._apply(libmp.mpi_pow, x, y, cost=magnitude(y) + 1)
        if not sign(x):
            if sign(y) <= 0:
                raise Undefined if isinstance(x, Fraction) else NearlyUndefined
            top = self._interval(self.abs(x))[1]
            if top == libmp.fzero:
                return Fraction(0)
            reach = self._interval(self.pow((top, top), y))[1]
            return libmp.mpf_neg(reach), reach
        if sign(x) < 0 and isinstance(y, Fraction) and y.denominator % 2:
            root = self.pow(self.neg(x), y)
            return self.neg(root) if y.numerator % 2 else root
        return self._series("exp", self.mul(y, self.log(x)))

    def sqrt(self, x: Value) -> Value:
        if sign(x) < 0:
            raise Undefined
        if isinstance(x, Fraction):
            root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
            if root * root == x:
                return root
        return self._apply(libmp.mpi_sqrt, self.abs(x), cost=2)

    def log(self, x: Value) -> Value:
        if sign(x) <= 0:
            raise Undefined if sign(x) or isinstance(x, Fraction) else NearlyUndefined
        return Fraction(0) if x == 1 else self._apply(libmp.mpi_log, x)

    def _series(self, name: str, x: Value) -> Value:
        if x == 0:
            return Fraction(name in ("exp", "cos"))
        if magnitude(x) > _LARGEST_ARGUMENT:
            raise TooHard
        if sign(x):
            # A small argument is lost beside the first term of the function's series.
            self.spread += max(0, -magnitude(x))
        return self._apply(_SERIES[name], x)

    def abs(self, x: Value) -> Value:
        return abs(x) if isinstance(x, Fraction) else libmp.mpi_abs(x)

    def sign(self, x: Value) -> Value:
        return Fraction(sign(x))

    def max(self, x: Value, y: Value) -> Value:
        gap = self._combine("+", x, self.neg(y))
        if sign(gap):
            return x if sign(gap) > 0 else y
        return self._combine("+", y, self.abs(gap))

    def factorial(self, x: Value) -> Value:
        if not isinstance(x, Fraction) or x.denominator > 1 or x < 0:
            raise Undefined
        if x > 1000:
            raise TooHard
        return self._kept_short(Fraction(math.factorial(x.numerator)))


def size_in_bits(x: Fraction) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length()
