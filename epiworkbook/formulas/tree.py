"""A formula as a tree, and ways to build one without clutter."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple


class Node(NamedTuple):
    """One operation and its operands.

    `op` is "number", "symbol", "constant" (e, pi, inf), "add", "neg", "mul", "div", "pow", the name of a
    function, "prime" (its operands are a bracket and its derivative in time), or "float" (a number that
    Python computed, whose last digit is in doubt).
    """

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""
    """A name, or the digits of a number as they were typed."""
    value: Fraction = Fraction(0)


def number(value: Fraction | int) -> Node:
    value = Fraction(value)
    if value < 0:
        return Node("neg", (number(-value),))
    if value.denominator > 1:
        return Node("div", (number(value.numerator), number(value.denominator)))
    return Node("number", text=str(value), value=value)


def symbol(name: str) -> Node:
    return Node("symbol", text=name)


ZERO, ONE, TWO = number(0), number(1), number(2)
E, INFINITY = Node("constant", text="e"), Node("constant", text="inf")


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(node.args)


def names(node: Node) -> set[str]:
    return {part.text for part in walk(node) if part.op == "symbol"}


def operations(node: Node) -> int:
    """How many operations it takes to compute. A minus sign is free."""
    own = len(node.args) - 1 if node.op in ("add", "mul") else bool(node.args) and node.op != "neg"
    return own + sum(map(operations, node.args))


def signed_terms(node: Node, sign: int = 1) -> list[tuple[int, Node]]:
    if node.op == "neg":
        return signed_terms(node.args[0], -sign)
    if node.op == "add":
        return [term for arg in node.args for term in signed_terms(arg, sign)]
    return [(sign, node)]


def replace(node: Node, formulas: Mapping[str, Node]) -> Node:
    if node.op == "symbol":
        return formulas.get(node.text, node)
    return node._replace(args=tuple(replace(arg, formulas) for arg in node.args))


def fraction(node: Node) -> Fraction | None:
    """The value of a plain signed number or ratio, such as -3/2."""
    if node.op == "number":
        return node.value
    if node.op == "neg":
        inner = fraction(node.args[0])
        return None if inner is None else -inner
    if node.op == "div":
        top, bottom = map(fraction, node.args)
        return top / bottom if top is not None and bottom else None
    return None


def negative(node: Node) -> Node:
    if node == ZERO:
        return ZERO
    return node.args[0] if node.op == "neg" else Node("neg", (node,))


def total(*terms: Node) -> Node:
    kept = tuple(term for term in terms if term != ZERO)
    return Node("add", kept) if len(kept) > 1 else kept[0] if kept else ZERO


def difference(left: Node, right: Node) -> Node:
    return total(left, negative(right))


def product(*factors: Node) -> Node:
    if ZERO in factors:
        return ZERO
    signs = sum(factor.op == "neg" for factor in factors)
    unsigned = (factor.args[0] if factor.op == "neg" else factor for factor in factors)
    kept = tuple(factor for factor in unsigned if factor != ONE)
    result = Node("mul", kept) if len(kept) > 1 else kept[0] if kept else ONE
    return negative(result) if signs % 2 else result


def quotient(top: Node, bottom: Node) -> Node:
    if top.op == "neg":
        return negative(quotient(top.args[0], bottom))
    return top if bottom == ONE or (top == ZERO and bottom != ZERO) else Node("div", (top, bottom))


def power(base: Node, exponent: Node) -> Node:
    if exponent == ZERO:
        return ONE
    return base if exponent == ONE else Node("pow", (base, exponent))


def tidy(node: Node) -> Node:
    """The same formula without the 1·t, 0·t and + −3 that filling in numbers leaves behind."""
    args = tuple(map(tidy, node.args))
    build: Any = {"add": total, "neg": negative, "mul": product, "div": quotient, "pow": power}.get(node.op)
    return build(*args) if build else node._replace(args=args)
