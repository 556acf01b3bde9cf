"""An answer in one line, as people state it: after a label or some working, among words, or as an inequality."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from ...formulas import Unreadable, read, tree, typeset
from ...formulas.errors import Ambiguous
from ...formulas.parser import Parser
from ...formulas.plain import simplify
from ...formulas.reading import LONGEST, is_name, parse
from ...formulas.tokens import Vocabulary
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from ..typed import FalseStep, Reading, Typed, from_float
from ..verdict import Verdict, quote
from . import phrases, units
from .diagnosis import looks_rounded
from .tolerance import Tolerance

Side = Literal["above", "below"]

_EQUALS = re.compile(r"(?<![<>!=])(?::?=+(?![<>])|~=|[≈≐≡≅≃→]|-+>)")
_UNEQUAL = re.compile(r"=[<>]|(?<!-)[<>]=?")
_A_LETTER = re.compile(r"\s*[^\W\d](?:_\w+|[\d₀-₉]|max)?['*]?(?:\(\w+\))?\s*")
_CONSTANT = re.compile(r"(?i)[\s$]*(?:a )?[ck]onst(?:ant|anta)?\.?[\s$]*")
_LETTERS = re.compile(r"[α-ωΑ-Ω]|[^\W\d_α-ωΑ-Ω]+(?:_?\d+)?'*")
_JOINS = re.compile(r"(?i)\n|(?<=\S)[,;](?![^(]*\)|\d)|\b(?:or|and|nebo|not|so|but|then|if)\b| [av] ")
_OPERATION = re.compile(r"[-+*/^⌿\d]|\b(?:ln|log|exp|sqrt)\b")
_MOST_SIDES = 12


def cut(text: str, signs: re.Pattern[str] = _EQUALS) -> list[str]:
    """The text in pieces, with the signs that stand outside all brackets between them."""
    if len(text) > LONGEST:
        return [text]
    plain, pieces, start = simplify(text), [], 0
    for sign in signs.finditer(plain.text):
        before = plain.text[: sign.start()]
        if sum(map(before.count, "([{")) == sum(map(before.count, ")]}")):
            pieces += [plain.typed[start : plain.places[sign.start()]], sign[0]]
            start = plain.after(sign.end())
    return [*pieces, plain.typed[start:]]


class Stated(Typed[Reading]):
    """A kind whose answer stands in one line."""

    _tolerance = Tolerance()
    _name: Node | None = None

    def _vocabulary(self, words: tuple[tuple[str, str], ...] = ()) -> Vocabulary:
        return Vocabulary(self._symbols, words, stands_alone=True)

    def _guesses(self, text: str) -> list[str]:
        return phrases.guesses(text, self._symbols)

    def _bare(self, text: str) -> str:
        """The text without the words that change nothing."""
        return units.without_people(phrases.without_filler(text, self._symbols)) if len(text) <= LONGEST else text

    def _formula(self, data: Any) -> Node:
        """One formula, from text or from a Python number. Working that leads up to it must hold."""
        if isinstance(data, list) and len(data) == 1 and not isinstance(data[0], list):
            data = data[0]
        if isinstance(data, float) and abs(data) < float("inf"):
            return from_float(data)
        text = self._text(data)
        if re.fullmatch(r"[^=<>\\≈≐≡≅≃→≤≥]*", text):
            return self._one_side(text)
        if len(cut(text, _UNEQUAL)) > 1:
            raise Unreadable("Give just a value or a formula here, without `<` or `>`.")
        sides = cut(text)[::2]
        if len(sides) > _MOST_SIDES:
            raise Unreadable(f"This is too long to check: the limit is {_MOST_SIDES} steps.")
        if len(sides) > 1 and self._only_names(sides[-1], after=sides[-2]):
            sides.pop()
        *before, last = sides
        head = before.pop(0).strip(" $") if before and self._heads(before[0]) else ""
        value = self._one_side(last)
        for side in reversed(before):
            if not self._is_a_label(side, head, text, last):
                value = self._agreed(self._one_side(side), value, text, (side, last))
        return value

    def _heads(self, side: str) -> bool:
        """Whether the first side is a plain name, and not such as sqrt(12)."""
        is_a_call = re.match(r"[\s$\\]*(?:sqrt|ln|log|exp)", side) and not self._foreign(side)
        return not side.strip(" $") or (is_name(side) and not is_a_call)

    def _one_side(self, text: str) -> Node:
        try:
            return parse(text, self._vocabulary(), Parser.expression)
        except Unreadable:
            if len(text) > LONGEST or (bare := self._bare(text)) in ("", text.strip()):
                raise
        return parse(bare, self._vocabulary(), Parser.expression)

    def _foreign(self, text: str) -> set[str]:
        """The letters and words in a text that an answer cannot have."""
        try:
            read(text, self._symbols)
        except Unreadable:
            words = _LETTERS.findall(simplify(text).text[:200])
            return {word for word in words if not phrases.is_known(word, self._symbols)}
        return set()

    def _only_names(self, side: str, after: str) -> bool:
        """Whether the last side is such as the Y of 6 - X = Y, or the const of XY = const."""
        if _CONSTANT.fullmatch(side):
            return True
        is_named = self._is_own_name(side) or bool(_A_LETTER.fullmatch(side) and self._foreign(side))
        return is_named and not self._foreign(self._bare(after)) and not is_name(after) and bool(after.strip())

    def _is_own_name(self, text: str) -> bool:
        return self._name is not None and _as_written(text) == self._name

    def _is_a_label(self, side: str, head: str, text: str, last: str) -> bool:
        """Whether a side only says what is being worked out, as α/β does. An equation such as 2x = 20 does not."""
        bare = self._bare(side)
        if _JOINS.search(bare) or (head and bare.endswith(f" {head}") and not re.search(r"[-+*/] \S+$", bare)):
            raise Unreadable("Give just one answer here, after its working if you like.")
        # The "3 when X" of "3 when X = 0" is no label for the 0.
        value = phrases.before_words(side, self._symbols)
        if value and not self._foreign(value) and not self._is_own_name(value):
            raise Ambiguous("Give just the answer, without the words around it.", text, [value, last.strip()])
        if self._is_own_name(bare) or (bare != side.strip() and self._heads(bare)) or re.search(r"[)\]]['′´’]$", bare):
            return True
        if not (foreign := self._foreign(bare)):
            return False
        own, written = self._name, _as_written(bare)
        if own and written and written.args and tree.names(own) <= tree.names(written):
            raise Unreadable(f"We need ${typeset.latex(own)}$ by itself, and not {quote(side.strip())}.")
        is_compound = _OPERATION.search(simplify(bare).text) and not is_name(bare)
        if is_compound and len(foreign) == 1 and not (head or own or re.search(rf"'|{min(foreign)}\(", bare)):
            question = f"This looks like an equation for {quote(min(foreign))}. Give just what the question asks for."
            raise Ambiguous(question, text, [last.strip()])
        return True

    def _agreed(self, earlier: Node, later: Node, text: str, sides: Sequence[str]) -> Node:
        """The later of two equal sides, or the earlier if the later only rounds it."""
        comparer = self._comparer()
        if self._tolerance.accepts(later, earlier, comparer) or comparer.equal(earlier, later):
            return later
        is_rough = self._tolerance.exact and any("." in part.text for part in tree.walk(earlier))
        if not (is_rough or tree.names(earlier) | tree.names(later)):
            exact, given = comparer.value(earlier, {}), comparer.value(later, {})
            if exact and given and looks_rounded(later, given, exact, whole_too=True):
                return earlier
        problem = f"${typeset.latex(earlier)}$ is not equal to ${typeset.latex(later)}$. Check that step."
        raise FalseStep(problem, text, [side.strip() for side in sides])


class Single(Stated[Node]):
    """One number or formula."""

    def _call_it(self, name: str, side: Side | None) -> None:
        """Keep the question's name for the answer and, for a threshold, the side on which its condition holds."""
        self._name = _as_written(name) if name else None
        self._side = side
        if side not in (None, "above", "below"):
            raise ValueError(f'`side` must be "above" or "below", not {side!r}.')
        if name and not self._name:
            raise ValueError(f"`name` must be a letter or a formula, such as S0 or alpha/beta, not {name!r}.")

    def _tidied(self, text: str) -> str:
        return phrases.with_signs(super()._tidied(text))

    def _read(self, data: Any) -> Node:
        return self._formula(self._bound(data)[1] if isinstance(data, str) else data)

    def _latex(self, reading: Node) -> str:
        return typeset.latex(reading)

    def _matches(self, reading: Node, other: Node, comparer: Comparer) -> bool:
        return self._tolerance.accepts(reading, other, comparer)

    def _bound(self, text: str) -> tuple[Side | None, str]:
        """Of S0 > q/p, the side and the q/p."""
        if not re.search(r"[<>≤≥⩽⩾≦≧\\]", text) or len(pieces := cut(text, _UNEQUAL)) != 3:
            return None, text
        left, sign, right = pieces
        for name, value, upward in ((left, right, ">"), (right, left, "<")):
            name = self._bare(f"{name} ").strip(" $")
            if not name or self._is_own_name(name) or (is_name(name) and self._foreign(name)):
                if not self._side:
                    raise Ambiguous("Give just a value or a formula here, without `<` or `>`.", text, [value.strip()])
                return "above" if upward in sign else "below", value
        return None, text

    def _judge(self, data: Any) -> Verdict:
        verdict = super()._judge(data)
        side = self._bound(self._tidied(data))[0] if verdict.reading and isinstance(data, str) else None
        if not side:
            return verdict
        verdict = replace(verdict, reading=f"values {side} {verdict.reading}")
        if verdict.status == "correct" and side != self._side:
            message = "The threshold is right, but the inequality is not. Try one value on each side of it."
            return Verdict("wrong", message, verdict.reading)
        return verdict


def _as_written(text: str) -> Node | None:
    """A label as a formula in any letters, in which I_1 is I1."""
    try:
        node = read(text).tree
    except Unreadable:
        return None
    return tree.replace(node, {name: tree.symbol(name.replace("_", "")) for name in tree.names(node)})
