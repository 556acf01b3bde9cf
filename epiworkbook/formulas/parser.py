"""The grammar of formulas, by recursive descent.

Where people disagree about what a text means, as with 1/2x, the parser asks, and writes out each meaning.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from typing import NoReturn, TypeVar

from . import floats
from .calculus import derivative
from .errors import Ambiguous, Unreadable, edited, shown
from .plain import Plain, simplify
from .tokens import Token, Vocabulary, scan
from .tree import ONE, ZERO, E, Node, names, number, operations, product, replace, symbol, total, walk

T = TypeVar("T")

DEEPEST = 30
LONGEST_TO_DIFFERENTIATE = 60
_MOST_LINKS = 80
_TALLEST_TOWER = 3
_LARGEST_EXPONENT = 100_000
_LARGEST_POWER_OF_TEN = 1000
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_DEFINED = {
    "sec": "1/cos(x)", "csc": "1/sin(x)", "cot": "cos(x)/sin(x)", "arccot": "pi/2 - arctan(x)",
    "sech": "1/cosh(x)", "csch": "1/sinh(x)", "coth": "1/tanh(x)", "arsinh": "log(x + sqrt(x^2 + 1))",
    "arcosh": "log(x + sqrt(x^2 - 1))", "artanh": "log((1 + x)/(1 - x))/2",
    "log2": "log(x)/log(2)", "log10": "log(x)/log(10)", "cbrt": "x^(1/3)",
}  # fmt: skip


class Parser:
    """A cursor over tokens. Grammars of sets and intervals build on `expression`."""

    def __init__(self, plain: Plain, vocabulary: Vocabulary) -> None:
        self.typed, self.tokens, self.symbols = plain.typed, scan(plain, vocabulary), vocabulary.symbols
        self._stands_alone = vocabulary.stands_alone
        self.at = 0
        self._depth = 0
        self._in_bars = False
        self._failure = Unreadable()
        # Each of these makes the tree one level deeper, with no bracket to show for it.
        if sum(token.text in ("/", ":", ",", ";") for token in self.tokens) > _MOST_LINKS:
            raise Unreadable(f"This is too long to check: the limit is {_MOST_LINKS} divisions and commas.")

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def sees(self, *signs: str) -> bool:
        token = self.tokens[self.at]
        return token.kind == "sign" and token.text in signs

    def take(self, *signs: str) -> str:
        """Step over the next token if it is one of these signs, and return it."""
        if not self.sees(*signs):
            return ""
        self.at += 1
        return self.tokens[self.at - 1].text

    def fail(self, problem: str, token: Token | None = None, *rewrites: str) -> NoReturn:
        if self.next.place > self._failure.reached:
            self._failure = Unreadable(problem, self.typed, rewrites, (token or self.next).place)
            self._failure.reached = self.next.place
        raise self._failure

    def ask(self, question: str, token: Token, *rewrites: str) -> NoReturn:
        raise Ambiguous(question, self.typed, rewrites, token.place)

    def bracketed(self, first: int, stop: int) -> str:
        """The text with brackets around these tokens."""
        start, end = self.tokens[first].place, self.tokens[stop - 1].end
        return edited(self.typed, (start, start, "("), (end, end, ")"))

    def joined(self, at: int, sign: str) -> str:
        """The text with a sign just before this token."""
        start, end = self.tokens[at - 1].end, self.tokens[at].place
        return edited(self.typed, (end if self.typed[start:end].strip() else min(start, end), end, sign))

    def _stops(self, most: int) -> list[int]:
        """The places at which the product that goes on from here might end."""
        stops: list[int] = []
        is_loose = self.next.spaced
        while len(stops) < most and not (stops and self.next.spaced):
            if not (self.take("*", "/") or self._starts_factor()):
                break
            self._signed(self._power)
            while self.next.kind == "symbol" and (is_loose or not self.next.spaced):
                self._power()
            stops.append(self.at)
        return stops

    def _ask_reach(self, question: str, first: int) -> NoReturn:
        token, stops = self.next, [self.at, *self._stops(3)]
        self.ask(question, token, *(self.bracketed(first, stop) for stop in stops))

    def attempt(self, grammar: Callable[["Parser"], T]) -> T | None:
        """The result of `grammar`, or None, and no step forward, if the text does not fit it."""
        state = self.at, self.tokens, self._depth, self._in_bars
        try:
            return grammar(self)
        except Ambiguous:
            raise
        except Unreadable:
            self.at, self.tokens, self._depth, self._in_bars = state
            return None

    def finish(self) -> None:
        if self.next.kind == "end":
            return
        if self.sees(")", "]", "}"):
            self.fail("This bracket closes, but was never opened.")
        if self.sees("=", "≈", "<", ">", "<=", ">=", "!="):
            self.fail("Give just the final result here, without an equation or an inequality.")
        if self.sees(",", ";", "±", "∓"):
            self.fail("Only one answer is expected here.")
        self.fail(f"We did not expect {shown(self.typed[self.next.place :][:1])} here.")

    def nested(self, parse: Callable[[], T]) -> T:
        self._depth += 1
        if self._depth > DEEPEST:
            self.fail(f"This is nested too deeply: the limit is {DEEPEST} levels.")
        result = parse()
        self._depth -= 1
        return result

    def expression(self) -> Node:
        terms = [self._signed(self._term)]
        while sign := self.take("+", "-"):
            term = self._signed(self._term)
            terms.append(Node("neg", (term,)) if sign == "-" else term)
        return terms[0] if len(terms) == 1 else Node("add", tuple(terms))

    def _enclosed(self, in_bars: bool) -> Node:
        """What stands between two bars or two brackets."""
        outside, self._in_bars = self._in_bars, in_bars
        inner = self.expression()
        self._in_bars = outside
        return inner

    def _term(self) -> Node:
        first, factors = self.at, [self._power()]
        while True:
            if self.take("*"):
                factors.append(self._signed(self._power))
            elif self.take("/", ":"):
                below, bottom = self.at, self._signed(self._power)
                if self._starts_factor() and not self._ends_denominator(below, bottom):
                    token, beside = self.next, self.bracketed(first, self.at)
                    self.ask(
                        "Is this next factor under the fraction line, or beside the fraction? "
                        "Add brackets, as in `a/(b*c)` or `(a/b)*c`.",
                        token,
                        self.bracketed(below, *self._stops(1)),
                        beside,
                    )
                factors = [Node("div", (_joined(factors), bottom))]
            elif self._starts_factor():
                self._check_product(factors[-1])
                factors.append(self._power())
            else:
                return _joined(factors)

    def _starts_factor(self) -> bool:
        if self.next.kind != "sign":
            return self.next.kind != "end"
        if self.sees("[", "|"):
            # The bracket may be the end of ]a, b[, and the bar the end of |x|.
            after = self.tokens[self.at + 1]
            opens = after.kind != "end" and (after.kind != "sign" or after.text in "([{|-+√⌿")
            return opens and not (self._in_bars and self.sees("|"))
        return self.sees("(", "{", "√", "∛", "⌿", "d/dt")

    def _ends_denominator(self, below: int, bottom: Node) -> bool:
        """Whether a space sets the next factor beside the fraction, as in 1/2 x and α/β S."""
        if not self.next.spaced or bottom.op == "number" or self.next.kind != "symbol":
            return self.next.spaced
        if self.tokens[below - 1].spaced or self.tokens[below].spaced:
            return False
        # The space in alpha/beta S may do no more than end the word.
        last = self.tokens[self.at - 1]
        is_a_word = re.match("[A-Za-z]{2}", self.typed[last.place : last.end])
        return not (is_a_word and self._stands_alone) or self.tokens[self.at + 1].text == "/"

    def _check_product(self, before: Node) -> None:
        at, token, previous = self.at, self.next, self.tokens[self.at - 1]
        ahead = " ".join(later.text for later in self.tokens[at : at + 3])
        if token.kind == "number" and previous.kind == "number":
            rewrite = self.joined(at, "*" if " ^" in ahead or self.typed[previous.end - 1] == "." else "; ")
            mixed = [self._mixed(at + 3)] if re.fullmatch(r"\d+ / \d+", ahead) else []
            self.fail("Two numbers stand side by side. Is a sign missing between them?", token, *mixed, rewrite)
        if token.kind == "number" and token.text[0] == "." and not token.spaced:
            rewrites = (edited(self.typed, (token.place, token.place + 1, sign)) for sign in ("*", "*0."))
            self.ask("Is this dot a decimal point, or does it mean times?", token, *rewrites)
        if before.op == "number" and self.sees("⌿", "(") and self._sees_plain_fraction():
            mixed = [self._mixed(at + (7 if self.sees("⌿") else 5))]
            self.ask("Is this a mixed number or a product? Write `+` or `*` here.", token, *mixed, self.joined(at, "*"))

    def _mixed(self, stop: int) -> str:
        """The text with 1½ written as a sum."""
        whole, end = self.tokens[self.at - 1], self.tokens[min(stop, len(self.tokens)) - 1].end
        return edited(self.typed, (whole.place, self.next.place, f"({whole.text} + "), (end, end, ")"))

    def _sees_plain_fraction(self) -> bool:
        """Whether ½ or \\frac{1}{2} comes next."""
        ahead = "".join(token.text for token in self.tokens[self.at : self.at + 7])
        one_character = self.tokens[self.at + 1].place == self.next.place
        return bool(re.match(r"⌿\{\d+\}\{\d+\}", ahead)) or (one_character and self.sees("("))

    def _signed(self, parse: Callable[[], Node]) -> Node:
        if sign := self.take("+", "-"):
            inner = self.nested(lambda: self._signed(parse))
            return Node("neg", (inner,)) if sign == "-" else inner
        return parse()

    def _power(self) -> Node:
        base = self._suffixed(self.nested(self._atom))
        caret = self.next
        if not self.take("^"):
            return base
        first = self.at
        exponent = self.nested(lambda: self._signed(lambda: self._exponent(base, first)))
        node = Node("pow", (base, exponent))
        is_huge = not names(exponent) and abs(floats.function(exponent, ())()) > _LARGEST_EXPONENT
        if is_huge or _height(node) > _TALLEST_TOWER:
            self.fail("This power is too large to check.", caret)
        return node

    def _exponent(self, base: Node, first: int) -> Node:
        bare = self.next.kind != "sign"
        signed = self.tokens[self.at - 1].text == "-"
        factors = [self._power()]
        if not bare:
            return factors[0]
        if base == E:
            factors += self._run()
            # In e^-t/5, e^0.3*t and e^-k(t - 1) the writer may well think the exponent goes on.
            is_open = signed or len(factors) > 1 or factors[0].op == "number"
            goes_on = self.sees("(", "/") or (self.sees("*") and self.tokens[self.at + 1].kind == "symbol")
            unclear = self.next.kind == "symbol" or (is_open and goes_on and not self.next.spaced)
        else:
            unclear = factors[0].op == "symbol" and self.next.kind == "symbol" and not self.next.spaced
        if unclear:
            self._ask_reach("Where does the exponent end? Put it in brackets, as in `e^(k*t)`.", first)
        return _joined(factors)

    def _run(self) -> list[Node]:
        """The symbols that follow without a space, as in e^-kt or sin 2x."""
        factors = []
        while not self.next.spaced and (self.next.kind == "symbol" or self.next[:2] == ("constant", "pi")):
            factors.append(self._power())
        return factors

    def _suffixed(self, node: Node) -> Node:
        sign = self.take("%", "!", "'")
        if sign == "%":
            return Node("div", (node, number(100)))
        if sign == "!":
            return Node("factorial", (node,))
        return self._in_time(node, self.tokens[self.at - 1]) if sign else node

    def _in_time(self, node: Node, token: Token) -> Node:
        """The derivative of a bracket, by the chain rule over the symbols that have a primed twin."""
        moving = [name[:-1] for name in self.symbols or () if name.endswith("'") and name[:-1] in names(node)]
        if (
            not moving
            or operations(node) > LONGEST_TO_DIFFERENTIATE
            or any(part.op in ("prime", "factorial") or "'" in part.text for part in walk(node))
        ):
            self.fail("Please work this derivative out yourself.", token)
        terms = [product(derivative(node, name), symbol(name + "'")) for name in moving]
        return Node("prime", (node, total(*terms, derivative(node, "t"))))

    def _atom(self) -> Node:
        token = self.next
        if token.kind == "end":
            self.fail("The answer stops too early: something is missing at the end.")
        if self.sees("(", "[", "{"):
            return self._bracket()[0]
        self.at += 1
        if token.kind == "number":
            return self._number(token)
        if token.kind in ("symbol", "constant"):
            return Node(token.kind, text=token.text)
        if token.kind == "function" or token.text in _ROOTS:
            return self._function(token)
        if token.text == "⌿":
            return Node("div", (self._latex_argument(), self._latex_argument()))
        if token.text == "d/dt":
            return self._in_time(self._power(), token)
        if token.text == "|":
            inner = self._enclosed(in_bars=True)
            if not self.take("|"):
                self.fail("This `|` has no partner to close it.", token)
            return Node("abs", (inner,))
        if token.text in ("±", "∓"):
            self.fail("This stands for two values, and only one is expected here.", token)
        self.fail("A number, a letter or an opening bracket should come here.", token)

    def _number(self, token: Token) -> Node:
        if abs(int(token.text.lower().partition("e")[2] or 0)) > _LARGEST_POWER_OF_TEN:
            self.fail("This number is too large or too small to check.", token)
        if re.match(r"0\d", token.text):
            self.fail("This number starts with a needless 0. Is a decimal point missing?", token)
        return Node("number", text=token.text, value=Fraction(token.text))

    def _bracket(self, several: bool = False) -> list[Node]:
        opening = self.next
        self.at += 1
        items = [self._enclosed(in_bars=False)]
        while several and self.take(",", ";"):
            items.append(self._enclosed(in_bars=False))
        if self.take(_CLOSING[opening.text]):
            return items
        if self.next.kind == "end":
            self.fail("This bracket is never closed.", opening)
        if self.sees(",", ";"):
            self.fail("Only one formula is expected between these brackets.")
        self.fail(f"We expected `{_CLOSING[opening.text]}` here, to close the `{opening.text}`.")

    def _latex_argument(self) -> Node:
        token = self.next
        if token.kind == "number" and token.text.isdigit() and len(token.text) > 1:
            # \frac12 is a half. The tokens are copied so that a grammar can step back and try again.
            digits = [token._replace(text=token.text[0]), token._replace(text=token.text[1:])]
            self.tokens = [*self.tokens[: self.at], *digits, *self.tokens[self.at + 1 :]]
        return self.nested(self._atom)

    def _function(self, token: Token) -> Node:
        name = _ROOTS.get(token.text, token.text)
        base = self.nested(self._atom) if name == "log" and self.take("_") else None
        index = self._root_index() if name == "sqrt" else None
        exponent = self.nested(lambda: self._signed(self._atom)) if self.take("^") else None
        argument = self.tokens[self.at - 1].end
        args = self._bracket(several=True) if self.sees("(", "[", "{") else [self._bare_argument(name)]
        if exponent is not None and exponent.op == "neg":
            self._ask_inverse(token, argument, exponent)
        if name == "log" and len(args) == 2 and base is None and self._may_have_a_base(token, args):
            base = args.pop()
        if name in ("max", "min") and len(args) >= 2:
            node = reduce(lambda left, right: Node(name, (left, right)), args)
        elif name in ("max", "min") or len(args) != (2 if name == "pow" else 1):
            count = "two values" if name in ("max", "min", "pow") else "one value"
            self.fail(f"`{name}` needs {count} in its brackets.", token)
        elif name in _DEFINED:
            if _DEFINED[name].count("x") > 1 and operations(args[0]) > LONGEST_TO_DIFFERENTIATE:
                self.fail(f"What stands inside `{name}` is too long to check.", token)
            node = replace(definition(_DEFINED[name]), {"x": args[0]})
        elif index is not None:
            node = Node("pow", (args[0], Node("div", (ONE, index))))
        else:
            node = Node(name, tuple(args))
        if base is not None:
            node = Node("div", (node, Node("log", (base,))))
        return node if exponent is None else Node("pow", (node, exponent))

    def _ask_inverse(self, token: Token, argument: int, exponent: Node) -> NoReturn:
        end = self.tokens[self.at - 1].end
        call = f"{token.text}({self.typed[argument:end].strip()})"
        ways = [f"arc{call}", f"(1/{call})"] if exponent.args == (ONE,) else []
        rewrites = (edited(self.typed, (token.place, end, way)) for way in ways)
        self.ask("Is this an inverse function or a reciprocal? Write it another way.", token, *rewrites)

    def _may_have_a_base(self, start: Token, args: list[Node]) -> bool:
        """The comma of log(8,2) may set off a base. Those of ln(8,2) and log(0,5) cannot."""
        typed = self.typed[start.place : self.tokens[self.at - 1].end]
        is_tight = re.search(r"\d,\d", typed) and not re.search(r";|,\D|\D,", typed)
        return not is_tight or not ("ln" in typed[:3].lower() or ZERO in args or args[1] == ONE)

    def _root_index(self) -> Node | None:
        """The 3 of \\sqrt[3]{x}."""
        if self.sees("[") and [token.text for token in self.tokens[self.at + 2 : self.at + 4]] == ["]", "{"]:
            return self._bracket()[0]
        return None

    def _bare_argument(self, name: str) -> Node:
        first, factors = self.at, [self._signed(self._power)]
        if name in ("sqrt", "cbrt"):
            unclear = self.next.kind == "symbol" and not self.next.spaced
        else:
            closed = self.tokens[self.at - 1].text == "|"
            factors += [] if closed else self._run()
            unclear = not closed and self.next.kind == "symbol"
            if self.sees("/") and not self.next.spaced and not closed:
                # Everyone reads ln 2/k as (ln 2)/k, but log S/N and ln 3/2 go both ways.
                unclear = _joined(factors).op != "number" or self.tokens[self.at + 1].kind == "number"
        if unclear:
            self._ask_reach(f"How far does `{name}` reach? Put brackets around what it applies to.", first)
        return _joined(factors)


@cache
def definition(text: str) -> Node:
    """One of our own formulas, in x and y."""
    return Parser(simplify(text), Vocabulary(("x", "y"))).expression()


def _joined(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node("mul", tuple(factors))


def _height(node: Node) -> int:
    """How many powers stand one in the exponent of another."""
    heights = [_height(arg) for arg in node.args]
    if node.op in ("pow", "exp"):
        heights[-1] += 1
    return max(heights, default=0)
