"""Formulas with numbers put in: worked out as far as they go exactly, rounded, and written back as text."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ...formulas import floats, tree
from ...formulas.tree import Node

_MOST_DIGITS = 12
_LARGEST_POWER = 1000
_MINUS_ONE = tree.number(-1)


def decimal(value: Fraction) -> str | None:
    """The digits of a number, unless they go on for too long."""
    digits = Decimal(value.numerator) / Decimal(value.denominator)
    if value.denominator == 1:
        return str(value)
    return f"{digits:f}" if Fraction(digits) == value and len(digits.as_tuple().digits) <= _MOST_DIGITS else None


@lru_cache(maxsize=4096, typed=True)
def node_of(value: Fraction | float) -> Node:
    """A float's last digits are dropped, since they are noise and differ between machines."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ValueError("This has no value for these numbers. Is there a division by 0, or a negative root?")
        value = Fraction(f"{value:.{_MOST_DIGITS}g}")
    if value < 0:
        return tree.negative(node_of(-value))
    return Node("number", text=text, value=Fraction(value)) if (text := decimal(value)) else tree.number(value)


@lru_cache(maxsize=4096)
def value_of(node: Node) -> Fraction:
    """Exact where it can be."""
    if letters := tree.names(node):
        raise ValueError(f"A number is needed here, but this has the letter `{min(letters)}` in it.")
    exact = tree.fraction(node)
    return value_of(node_of(float(floats.function(node, ())()))) if exact is None else exact


def places_for(value: Fraction, count: int, unit: str) -> int:
    """How many decimal places leave this many of a "place" or a significant "digit"."""
    return count if unit == "place" else count - 1 - (Decimal(value.numerator) / value.denominator).adjusted()


def rounded(value: Fraction, places: int) -> Fraction:
    """A half goes up, as at school."""
    unit = Fraction(10) ** -places
    return math.floor(abs(value) / unit + Fraction(1, 2)) * unit * (-1 if value < 0 else 1)


def folded(node: Node) -> Node:
    """The same formula with its plain arithmetic done, and without 1·t, 0·t or + −3."""
    if not node.args:
        return node
    node = Node(node.op, tuple(map(folded, node.args)))
    values, others = _sorted_out(_factors(node) if node.op == "mul" else node.args)
    match node.op, values:
        case "mul", _:
            return tree.product(node_of(math.prod(values, start=Fraction(1))), *others)
        case "add", [_, _, *_]:
            node = Node("add", (*others, node_of(sum(values, Fraction(0)))))
        case "div", _ if node.args[1] == tree.ZERO:
            raise ValueError("This divides by 0 for these numbers. Rule them out with `only if`.")
        case "div", [top, bottom]:
            return node_of(top / bottom)
        case "neg" | "abs", [value]:
            return node_of(-value if node.op == "neg" else abs(value))
        case "max" | "min", _ if not others:
            return node_of(max(values) if node.op == "max" else min(values))
        case "pow", [base, power] if power.denominator == 1 and abs(power) <= _LARGEST_POWER and (base or power > 0):
            return node_of(base ** int(power))
    return tree.tidy(node)


def _sorted_out(nodes: Sequence[Node]) -> tuple[list[Fraction], list[Node]]:
    """The values of those that are plain numbers, and the others."""
    pairs = [(tree.fraction(node), node) for node in nodes]
    return [value for value, _ in pairs if value is not None], [node for value, node in pairs if value is None]


def _factors(node: Node) -> list[Node]:
    """A minus sign is a factor too."""
    if node.op == "neg" and node.args[0].op != "number":
        return [_MINUS_ONE, *_factors(node.args[0])]
    return [factor for arg in node.args for factor in _factors(arg)] if node.op == "mul" else [node]


def typed(node: Node) -> str:
    """A formula as a student would type it."""
    args = node.args
    match node.op:
        case "add":
            later = (f"- {_held(a.args[0], 'add')}" if a.op == "neg" else f"+ {_held(a, 'add')}" for a in args[1:])
            return " ".join([typed(args[0]), *later])
        case "neg":
            return "-" + _held(args[0], "add", "neg")
        case "mul":
            return "*".join(_held(arg, "add", "neg", "div") for arg in args)
        case "div":
            return f"{_held(args[0], 'add')}/{_held(args[1], 'add', 'neg', 'mul', 'div')}"
        case "pow" if args[0] == tree.E:
            return f"exp({typed(args[1])})"
        case "pow":
            return "^".join(f"({typed(arg)})" if arg.args else arg.text for arg in args)
    return f"{node.op}({', '.join(map(typed, args))})" if args else node.text


def _held(node: Node, *ops: str) -> str:
    return f"({typed(node)})" if node.op in ops else typed(node)
