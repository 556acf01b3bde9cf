"""Derivatives of formulas."""

from .errors import Unreadable
from .tree import ONE, TWO, ZERO, E, Node, difference, fraction, negative, number, power, product, quotient, total


def derivative(node: Node, name: str) -> Node:
    """The partial derivative with respect to the symbol `name`."""
    if not node.args:
        return ONE if node.op == "symbol" and node.text == name else ZERO
    if node.op == "prime":
        return derivative(node.args[1], name)
    args = node.args
    slopes = [derivative(arg, name) for arg in args]
    if all(slope == ZERO for slope in slopes):
        return ZERO
    match node.op:
        case "add":
            return total(*slopes)
        case "neg":
            return negative(slopes[0])
        case "mul":
            return total(*(product(*args[:i], slope, *args[i + 1 :]) for i, slope in enumerate(slopes)))
        case "div":
            top, bottom = args
            return difference(quotient(slopes[0], bottom), quotient(product(top, slopes[1]), power(bottom, TWO)))
        case "pow":
            return _of_power(node, *slopes)
        case "max" | "min":
            # max(u, v) and min(u, v) are (u + v ± |u − v|) / 2.
            kink = product(Node("sign", (difference(*args),)), difference(*slopes))
            return quotient(total(*slopes, kink if node.op == "max" else negative(kink)), TWO)
    return product(slopes[0], _outer(node))


def _of_power(node: Node, base_slope: Node, exponent_slope: Node) -> Node:
    base, exponent = node.args
    plain = fraction(exponent)
    lowered = difference(exponent, ONE) if plain is None else number(plain - 1)
    log_base = ONE if base == E else Node("log", (base,))
    return total(product(exponent, power(base, lowered), base_slope), product(exponent_slope, log_base, node))


def _outer(node: Node) -> Node:
    """The derivative of a function of one argument, at that argument."""
    if node.op == "factorial":
        raise Unreadable("A factorial is defined for whole numbers only, so it has no derivative.")
    (u,) = node.args
    return {
        "exp": node,
        "log": quotient(ONE, u),
        "sqrt": quotient(ONE, product(TWO, node)),
        "abs": Node("sign", (u,)),
        "sign": ZERO,
        "sin": Node("cos", (u,)),
        "cos": negative(Node("sin", (u,))),
        "tan": total(ONE, power(node, TWO)),
        "arcsin": quotient(ONE, root := Node("sqrt", (difference(ONE, power(u, TWO)),))),
        "arccos": negative(quotient(ONE, root)),
        "arctan": quotient(ONE, total(ONE, power(u, TWO))),
        "sinh": Node("cosh", (u,)),
        "cosh": Node("sinh", (u,)),
        "tanh": difference(ONE, power(node, TWO)),
    }[node.op]
