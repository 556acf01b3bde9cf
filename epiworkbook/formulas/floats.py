"""Formulas as quick functions of floats and arrays, built from closures."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from .tree import Node, fraction

Closure = Callable[[Any], Any]

_CONSTANTS = {"e": math.e, "pi": math.pi, "inf": math.inf}


def _factorial(n: float) -> float:
    return math.inf if n > 170 else math.gamma(n + 1) if n >= 0 else math.nan


_FUNCTIONS: dict[str, Any] = {
    "max": np.maximum,
    "min": np.minimum,
    "pow": np.power,
    "factorial": np.vectorize(_factorial, otypes=[float]),
}


def to_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def function(node: Node, arguments: Sequence[str]) -> Callable[..., Any]:
    """A function that broadcasts, and gives inf or nan where the formula has no value."""
    evaluate, count = closure(node, arguments), len(arguments)

    @np.errstate(all="ignore")
    def call(*values: Any) -> Any:
        if len(values) != count:
            raise TypeError(f"Expected {count} values ({', '.join(arguments)}), but got {len(values)}.")
        for value in values:
            if not isinstance(value, float):
                arrays = [np.asarray(value, dtype=float) for value in values]
                return evaluate(arrays) + np.zeros(np.broadcast_shapes(*(array.shape for array in arrays)))
        return evaluate(values)

    return call


def closure(node: Node, arguments: Sequence[str]) -> Closure:
    """The bare evaluator: it takes one sequence of values, and leaves NumPy's warnings to the caller."""
    if node.op == "symbol":
        index = arguments.index(node.text)
        return lambda values: values[index]
    if not node.args:
        constant = _CONSTANTS[node.text] if node.op == "constant" else to_float(node.value)
        return lambda values: constant
    parts = [closure(arg, arguments) for arg in node.args]
    first, last = parts[0], parts[-1]
    match node.op:
        case "add":
            return reduce(lambda f, g: lambda values: f(values) + g(values), parts)
        case "mul":
            return reduce(lambda f, g: lambda values: f(values) * g(values), parts)
        case "neg":
            return lambda values: -first(values)
        case "div":
            return lambda values: _divide(first(values), last(values))
        case "prime":
            return last
        case "pow" if (exponent := fraction(node.args[1])) and exponent.denominator % 2 and exponent % 1:
            # An odd root of a negative number is real, which NumPy's power does not know.
            odd, size = exponent.numerator % 2, to_float(exponent)
            return lambda values: np.sign(base := first(values)) ** odd * np.abs(base) ** size
    apply = _FUNCTIONS.get(node.op) or getattr(np, node.op)
    if len(parts) == 2:
        return lambda values: apply(first(values), last(values))
    return lambda values: apply(first(values))


def _divide(top: Any, bottom: Any) -> Any:
    try:
        return top / bottom
    except ZeroDivisionError:
        return np.divide(top, bottom)
