"""The grammar of several formulas in a row: points, finite sets and examples."""

import re
from collections.abc import Callable
from functools import cache

from ...formulas import typeset
from ...formulas.errors import Ambiguous, Unreadable
from ...formulas.parser import Parser
from ...formulas.plain import restore_backslashes, simplify
from ...formulas.reading import LONGEST, parse
from ...formulas.tokens import Token, Vocabulary
from ...formulas.tree import Node

_AND = (("and", ","), ("a", ","))
JOINING_WORDS = (*_AND, ("or", ","), ("nebo", ","), ("U", "∪"), ("v", ","))
_BETWEEN = (",", ";", "∨", "∧")
_CLOSING = {"{": "}", "[": "]", "(": ")"}
_MOST = 40
_NOTHING = re.compile(
    r"(?:(?:there|it|[a-z]) (?:is|are|has|have) )?"
    r"(?:none|nothing|nowhere|never|no(?: [a-z]{3,}){0,3}(?: [a-z])?)(?: exists?)?"
    r"|there (?:isn't|aren't|is not|are not) any|(?:it |they )?(?:does|do)(?: not|n't) exist|dne"
    r"|(?:the |an )?empty(?: ?set)?|null set|set\(\)|\[ ?\]|\( ?\)|(?:\w+ ?[=∈] ?)?(?:∅|\{ ?\}|\\\{ ?\\\})"
    r"|(?:[žz][áa]dn[áaéeýy]|nem[áa]|neexistuj[eí]|nen[íi]|nejsou)(?: [^\W\d]+){0,2}"
    r"|nic|nikde|nikdy|pr[áa]zdn[áa] mno[žz]ina"
)
_HEDGE = re.compile(r"\b(?:idea|clue|answer|time|comment|sure|but|except|zero|one|two)\b")


def in_words(text: str) -> str:
    """The text as it is compared with set phrases."""
    return " ".join(simplify(text).text.lower().split()) if len(text) <= LONGEST else ""


def says_nothing(text: str) -> bool:
    """Whether the text names the empty set."""
    words = in_words(text)
    return bool(_NOTHING.fullmatch(words)) and not _HEDGE.search(words)


def in_one_line(text: str) -> str:
    """Items on separate lines, with semicolons in place of the line breaks."""
    return re.sub(r"(?<=[^\s,;{\[(])[ \t\r]{0,9}\n(?=\s{0,99}[^\s,;}\])])", ";", restore_backslashes(text))


def set_latex(members: tuple[Node, ...]) -> str:
    return r"\left\{" + r",\ ".join(map(typeset.latex, members)) + r"\right\}" if members else r"\emptyset"


def read_row(text: str, symbols: tuple[str, ...], size: int, skip: re.Pattern[str] | None) -> tuple[Node, ...]:
    """A row of formulas. Commas are taken so that there are `size` of them, if they can be."""
    vocabulary = Vocabulary(symbols, _AND, stands_alone=True)
    try:
        return parse(text, vocabulary, _row_of(size), skip)
    except Ambiguous:
        raise
    except Unreadable:
        return parse(text, vocabulary, row, skip)


@cache
def _row_of(size: int) -> Callable[[Parser], tuple[Node, ...]]:
    def grammar(parser: Parser) -> tuple[Node, ...]:
        if len(items := row(parser)) != size:
            parser.fail(f"We expected {size} values.")
        return items

    return grammar


def row(parser: Parser) -> tuple[Node, ...]:
    """Formulas with separators between them, in one pair of brackets or none."""
    return parser.attempt(_bracketed_row) or bare_row(parser)


def bare_row(parser: Parser) -> tuple[Node, ...]:
    items = [parser.expression()]
    while parser.take(*_BETWEEN):
        parser.take(",")  # The "and" of "1, 2, and 3".
        if parser.next.kind == "end" or parser.sees("}"):
            break
        if len(items) == _MOST:
            parser.fail(f"This list is too long to check: the limit is {_MOST} items.")
        items.append(parser.expression())
    return tuple(items)


def _bracketed_row(parser: Parser) -> tuple[Node, ...]:
    opening = parser.take(*_CLOSING)
    if not opening:
        return ()
    items = bare_row(parser)
    if not parser.take(_CLOSING[opening]):
        parser.fail(f"We expected `{_CLOSING[opening]}` here, to close the `{opening}`.")
    if parser.next.kind != "end" and not parser.sees("∪"):
        parser.fail("We did not expect anything after the closing bracket.")
    return items


def _with_plus_minus(tokens: list[Token]) -> list[Token]:
    """Among several values, +- is ± and -+ is ∓."""
    merged = tokens[:1]
    for token in tokens[1:]:
        if both := {"+-": "±", "-+": "∓"}.get(merged[-1].text + token.text) if not token.spaced else "":
            merged[-1] = merged[-1]._replace(text=both, end=token.end)
        else:
            merged.append(token)
    return merged


def members(parser: Parser) -> tuple[Node, ...]:
    """The members of a finite set, where ± stands for two."""
    found: list[Node] = []
    tokens, typed = _with_plus_minus(parser.tokens), parser.typed
    for before, sign, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if before.kind == after.kind == "number" and sign.text == "-" and sign.spaced and not after.spaced:
            ways = (typed[: before.end] + joint + typed[after.place :] for joint in ("; -", " - "))
            parser.ask("Is this a subtraction, or the next value? Put `;` between values.", sign, *ways)
    if ";" not in typed and (gap := re.search(r"\b(\d{1,3}) ([1-9]\d\d)\b", typed)):
        question = "Does the space set two values apart? Put `;` between values, and no space inside one."
        raise Ambiguous(question, typed, (typed.replace(gap[0], joint.join(gap.groups())) for joint in ("; ", "")))
    both = any(token.text in ("±", "∓") for token in tokens)
    for signs in ({"±": "+", "∓": "-"}, {"±": "-", "∓": "+"})[: 1 + both]:
        parser.at = 0
        parser.tokens = [token._replace(text=signs.get(token.text, token.text)) for token in tokens]
        found += row(parser)
        while parser.take("∪") and len(found) < _MOST:
            found += row(parser)
    return tuple(dict.fromkeys(found))
