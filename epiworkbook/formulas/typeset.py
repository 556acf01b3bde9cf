"""Formulas as LaTeX, with the brackets that their structure needs."""

import re

from .spelling import GREEK, parts
from .tree import Node

_CONSTANTS = {"e": "e", "pi": r"\pi", "inf": r"\infty"}
_AROUND = {"div": r"\frac{%s}{%s}", "exp": "e^{%s}", "sqrt": r"\sqrt{%s}", "abs": r"\left|%s\right|"}
"""Signs that hold their operands together, with no need of brackets."""
_SUBSCRIPTS = {"inf": r"\infty", "max": r"\max", "min": r"\min"}


def latex(node: Node) -> str:
    args = node.args
    match node.op:
        case "number" | "float":
            digits, _, exponent = node.text.lower().partition("e")
            return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
        case "symbol":
            return name(node.text)
        case "constant":
            return _CONSTANTS[node.text]
        case "add":
            return latex(args[0]) + "".join(map(_next_term, args[1:]))
        case "neg":
            return "-" + _bracketed_if(args[0], "add", "neg")
        case "mul":
            return _product(args)
        case "pow":
            return f"{_base(args[0])}^{{{latex(args[1])}}}"
        case "factorial":
            return _base(args[0]) + "!"
        case "prime":
            return _brackets(latex(args[0])) + "'"
    if node.op in _AROUND:
        return _AROUND[node.op] % tuple(map(latex, args))
    command = r"\operatorname{sign}" if node.op == "sign" else "\\" + node.op
    return command + _brackets(", ".join(map(latex, args)))


def name(text: str) -> str:
    stem, subscript, primes, bracket = parts(text)
    # R0 is the reproduction number. A symbol named R_0 is the first of the numbers R_n.
    body = r"\mathcal{R}" if text == "R0" else _word(stem)
    if subscript == "star":
        body += "^{*}"
    elif subscript:
        body += f"_{{{_SUBSCRIPTS.get(subscript) or _word(subscript)}}}"
    return body + primes + bracket


def _word(word: str) -> str:
    if word in GREEK:
        return "\\" + word
    return word if len(word) <= 2 or word.isdigit() else r"\mathrm{" + word.replace("_", r"\_") + "}"


def _brackets(inner: str) -> str:
    return rf"\left({inner}\right)" if re.search(r"\\frac|\\left|\^", inner) else f"({inner})"


def _bracketed_if(node: Node, *ops: str) -> str:
    return _brackets(latex(node)) if node.op in ops else latex(node)


def _next_term(term: Node) -> str:
    if term.op == "neg":
        return " - " + _bracketed_if(term.args[0], "add", "neg")
    return " + " + _bracketed_if(term, "add")


def _base(node: Node) -> str:
    text = latex(node)
    bare = node.op in ("number", "symbol", "constant", "abs") and not re.search(r"[\^']", text)
    return text if bare else _brackets(text)


def _product(factors: tuple[Node, ...]) -> str:
    text = ""
    for factor in factors:
        piece = _bracketed_if(factor, "add", "neg")
        looks_like_one_number = re.match(r"[\d.]", piece) or (piece.startswith(r"\frac") and text[-1:].isdigit())
        text += piece if not text else (r" \cdot " if looks_like_one_number else " ") + piece
    return text
