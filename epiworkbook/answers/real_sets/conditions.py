"""The grammar of sets of real numbers: intervals, inequalities and what joins them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...formulas import tree, typeset
from ...formulas.errors import Ambiguous, edited
from ...formulas.parser import Parser
from ...formulas.reading import LABEL, LONGEST, parse
from ...formulas.tokens import Vocabulary
from ...formulas.tree import INFINITY, ZERO, Node
from ..one_line import listed, phrases


class Unjoined(Ambiguous):
    """Inequalities with only a comma between them."""


class Condition(NamedTuple):
    """`op` is "chain" (of `sides` and `signs`), "interval", "members", "reals", "or", "and" or "not"."""

    op: str
    parts: tuple["Condition", ...] = ()
    sides: tuple[Node, ...] = ()
    signs: tuple[str, ...] = ()

    def walk(self) -> Iterator["Condition"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def is_set(self) -> bool:
        """Whether it is written as a set, and not as a statement."""
        return all(part.op != "chain" for part in self.walk())

    def latex(self, variable: str) -> str:
        """The condition as it was written. Solving it would do the student's work."""
        sides = [typeset.latex(side) for side in self.sides]
        parts = [self._inner(part, variable) for part in self.parts]
        match self.op:
            case "chain":
                return sides[0] + "".join(f" {_RELATIONS[s]} {x}" for s, x in zip(self.signs, sides[1:], strict=True))
            case "reals":
                return r"\mathbb{R}"
            case "members":
                return listed.set_latex(self.sides)
            case "interval":
                opening, closing = "(["[self.signs[0] == "<="], ")]"[self.signs[1] == "<="]
                return rf"\left{opening}{sides[0]},\ {sides[1]}\right{closing}"
            case "not":
                return rf"\mathbb{{R}} \setminus {parts[0]}" if self.is_set else rf"\text{{not }} {parts[0]}"
        joint = {"or": r" \cup ", "and": r" \cap "}[self.op] if self.is_set else rf" \text{{ {self.op} }} "
        # To meet all that lies outside a set is to take that set away.
        return joint.join(parts).replace(r"\cap \mathbb{R} \setminus", r"\setminus")

    def _inner(self, part: "Condition", variable: str) -> str:
        text = part.latex(variable)
        if part.is_set and not self.is_set:
            text = rf"{typeset.name(variable)} \in {text}"
        return rf"\left({text}\right)" if part.op in ("and", "or") else text


REALS, NOTHING = Condition("reals"), Condition("members")

_WORDS = (
    *((word, "∨") for word in ("or", "nebo", "v")),
    *((word, "and") for word in ("and", "a", "i", "but", "zároveň", "zaroven")),
    *((word, "∪") for word in ("U", "u", "union", "cup")),
    *((word, "∖") for word in ("except", "without", "kromě", "krome")),
    *((word, "ℝ") for word in ("R", "reals", "rr")),
    *((word, "for") for word in ("for", "when", "if", "on", "pro", "na", "where", "all", "every", "while")),
    ("not", "¬"),
    ("outside", "¬"),
    ("in", "∈"),
)
_EVERYTHING = re.compile(
    r"(?:for )?(?:all|any|every)(?: the)?(?: real)?(?: numbers?| values?| reals?)?(?: of)?(?: \w{1,2})?"
    r"|(?:the )?(?:whole )?real (?:numbers|line|axis)|everywhere|everything|always|v[šs]ude|v[žz]dy"
)
_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "=": "=", "!=": r"\ne"}
_OPENS = {"(": "<", "]": "<", "[": "<=", "⟨": "<=", "<": "<="}
_CLOSES = {")": "<", "[": "<", "]": "<=", "⟩": "<=", ">": "<="}
_SUCH_THAT = ("|", ":", ";", ",")
_HOW = "Write an interval such as `(7, 9]`, or an inequality such as `7 < {0} <= 9`."
_MOST_PARTS = 30
_TIMES_AND_SIGNS = (("before|until", "<"), ("after", ">"), ("positive", "> 0"), ("negative", "< 0"))
_BETWEEN = re.compile(
    r"(?i)(?:\b\w{1,2} (?:is |lies |je )?)?\b(?:between|from|mezi|od) "
    r"(?:\w ?= ?)?(\S+) (?:and|to|a|do) (?:\w ?= ?)?(\S*[^\s,;.])"
)


def in_signs(text: str, variable: str, symbols: tuple[str, ...], ends_matter: bool) -> str:
    """The text with signs for such words as "between", and with the variable in its own case."""
    if variable.swapcase() not in (*symbols, *(word for word, _ in _WORDS), "e"):
        text = re.sub(rf"(?<![^\W\d])(?<!\\){re.escape(variable.swapcase())}(?!\w)", variable, text)
    text = phrases.with_signs(text, of_a_set=True).replace(" || ", " or ")
    for words, sign in _TIMES_AND_SIGNS:
        text = re.sub(rf"(?i)(?:\bis )?\b(?:{words})\b(?: (?:day|time)\b)?(?: {re.escape(variable)} ?=)?", sign, text)
    return text if ends_matter else _BETWEEN.sub(lambda found: f"({found[1]}; {found[2]})", text)


def read_condition(text: str, variable: str, symbols: tuple[str, ...]) -> Condition:
    if listed.says_nothing(text):
        return NOTHING
    if _EVERYTHING.fullmatch(listed.in_words(text)):
        return REALS
    if len(text) <= LONGEST and (found := _BETWEEN.search(text)):
        ways = (edited(text, (*found.span(), f"{low}{found[1]}; {found[2]}{high}")) for low, high in ("()", "[]"))
        raise Ambiguous(f"Are the ends included? {_HOW.format(variable)}", text, ways)
    # The grammar finds the variable as the first of the symbols.
    vocabulary = Vocabulary((variable, *symbols), _WORDS, stands_alone=True)
    is_named = re.match(r"[^=<>!]*=\s*(?:\\left)?[(\[\]⟨<].*[,;]", text)
    return parse(text, vocabulary, _whole, LABEL if is_named else None)


def _whole(parser: Parser) -> Condition:
    condition = _union(parser)
    if sum(token.text in (*_RELATIONS, ",", ";") for token in parser.tokens) > _MOST_PARTS:
        parser.fail(f"This has too many pieces to check: the limit is {_MOST_PARTS}.")
    return condition


def _variable(parser: Parser) -> str:
    return (parser.symbols or ("x",))[0]


def _joined(op: str, parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else Condition(op, tuple(parts))


def _union(parser: Parser) -> Condition:
    first, parts, commas = parser.at, [_intersection(parser)], []
    while True:
        token, at = parser.next, parser.at
        if not parser.take("∨", "∪", "|", ",", ";", "and"):
            break
        listing = token.text in (",", ";") and not parser.take("∨")
        bracketed = parser.sees("(") and parser.tokens[parser.at + 1].text in (*_OPENS, "ℝ")
        parts.append(_intersection(parser))
        if token.text == "∪" and parts[-1].op == "and" and not bracketed:
            cuts = [i for i in range(at + 2, parser.at) if parser.tokens[i].text in ("and", "∧", "∩", "∖")]
            ways = [*(parser.bracketed(first, cut) for cut in cuts[:1]), parser.bracketed(at + 1, parser.at)]
            parser.ask("Which is done first, the union or what follows? Add brackets.", token, *ways)
        if listing and not all(part.is_set or part.signs == ("=",) for part in parts[-2:]):
            commas.append((token.place, parser.tokens[at + 1].place))
    if commas:
        joined = (edited(parser.typed, *((*span, word) for span in commas)) for word in (" and ", " or "))
        raise Unjoined("Must both of these hold, or just one? Write `and` or `or` between them.", parser.typed, joined)
    return _joined("or", parts)


def _intersection(parser: Parser) -> Condition:
    parts = [_negation(parser)]
    while True:
        at = parser.at
        sign = parser.take("and", "∧", "∩", "∖") or (parser.take("-") if parts[-1].is_set else "")
        if not sign:
            break
        parser.take("and")  # The Czech "a zároveň".
        is_statement = parser.next.text == _variable(parser)
        part = _negation(parser)
        if sign == "and" and not is_statement and parts[-1].is_set and part.is_set and part.op != "not":
            # "On (0, 1) and (2, 3)" lists the pieces of a union.
            parser.at = at
            break
        parts.append(Condition("not", (part,)) if sign in ("∖", "-") else part)
    return _joined("and", parts)


def _negation(parser: Parser) -> Condition:
    while parser.take("for"):
        pass
    if parser.take("¬"):
        return Condition("not", (parser.nested(lambda: _negation(parser)),))
    return parser.nested(lambda: _simple(parser))


def _simple(parser: Parser) -> Condition:
    if parser.take("ℝ"):
        return _half_line(parser) or REALS
    if parser.take("∅"):
        return NOTHING
    for grammar in (_membership, _interval, _chain, _braces, _group):
        if condition := parser.attempt(grammar):
            return condition
    parser.fail(_HOW.format(_variable(parser)))


def _half_line(parser: Parser) -> Condition | None:
    """The rest of ℝ⁺ or ℝ⁻."""
    for length in (4, 2, 1):
        ahead = parser.tokens[parser.at : parser.at + length + 1]
        match = re.fullmatch(r"[\^_][({]([-+])[)}]|[\^_]?([-+])", "".join(t.text for t in ahead[:length]))
        if match and len(ahead) > length and ahead[length].text not in (*_OPENS, "{"):
            parser.at += length
            ends = (ZERO, INFINITY) if "+" in match[0] else (tree.negative(INFINITY), ZERO)
            return Condition("interval", sides=ends, signs=("<", "<"))
    return None


def _membership(parser: Parser) -> Condition | None:
    ahead = [token.text for token in parser.tokens[parser.at : parser.at + 3]]
    denied = ahead[1:] == ["¬", "∈"]
    if ahead[0] != _variable(parser) or not (denied or ahead[1:2] in (["∈"], ["∉"])):
        return None
    parser.at += 2 + denied
    parts = [_negation(parser)]
    if not denied and ahead[1] == "∈":
        return parts[0]
    while parser.take("∪"):
        parts.append(_negation(parser))
    return Condition("not", (_joined("or", parts),))


def _interval(parser: Parser) -> Condition | None:
    if not (opening := parser.take(*_OPENS)):
        return None
    low = parser.expression()
    if not parser.take(",", ";"):
        parser.fail("An interval needs two ends, with `,` or `;` between them.")
    high = parser.expression()
    if not (closing := parser.take(*_CLOSES)):
        parser.fail("We expected the bracket that ends the interval here.")
    if _variable(parser) in tree.names(low) | tree.names(high):
        parser.fail(f"The ends of an interval cannot contain `{_variable(parser)}` itself.")
    return Condition("interval", sides=(low, high), signs=(_OPENS[opening], _CLOSES[closing]))


def _chain(parser: Parser) -> Condition:
    # The "< 1" of "less than 1" is about the variable.
    sides, signs = [tree.symbol(_variable(parser)) if parser.sees("<", "<=", ">", ">=") else parser.expression()], []
    while sign := parser.take(*_RELATIONS):
        signs.append(sign)
        sides.append(parser.expression())
    if not signs:
        parser.fail(f"This is a number or a formula, and we need a set. {_HOW.format(_variable(parser))}")
    if {sign[0] for sign in signs} >= {"<", ">"}:
        parser.fail("A chain of inequalities must point one way. Join two of them with `and` or `or`.")
    if not any(_variable(parser) in tree.names(side) for side in sides):
        parser.fail(f"This says nothing about `{_variable(parser)}`. {_HOW.format(_variable(parser))}")
    return Condition("chain", sides=tuple(sides), signs=tuple(signs))


def _braces(parser: Parser) -> Condition | None:
    if not parser.take("{"):
        return None
    if parser.take("}"):
        return NOTHING
    if parser.next.text == _variable(parser) and parser.tokens[parser.at + 1].text in ("∈", *_SUCH_THAT):
        parser.at += 1
        within = _negation(parser) if parser.take("∈") else REALS
        if not parser.take(*_SUCH_THAT):
            parser.fail("We expected `:` or `|` here, and then a condition.")
        rule = _union(parser)
        condition = rule if within == REALS else Condition("and", (within, rule))
    else:
        condition = parser.attempt(_members) or _union(parser)
    if not parser.take("}"):
        parser.fail("We expected `}` here, to close the `{`.")
    return condition


def _members(parser: Parser) -> Condition:
    members = listed.bare_row(parser)
    if not parser.sees("}") or any(_variable(parser) in tree.names(member) for member in members):
        parser.fail("We expected numbers between `{` and `}`.")
    return Condition("members", sides=members)


def _group(parser: Parser) -> Condition | None:
    if not (opening := parser.take("(", "[")):
        return None
    condition = _union(parser)
    if not parser.take(")" if opening == "(" else "]"):
        parser.fail(f"We expected the bracket that closes the `{opening}` here.")
    return condition
