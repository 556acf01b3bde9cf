"""A proof as a chain of equal expressions."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from ...formulas import Unreadable, calculus, tree, typeset
from ...formulas.parser import Parser
from ...formulas.reading import LONGEST, is_name, parse
from ...formulas.tokens import Vocabulary
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from ..comparing.probes import Variables
from ..comparing.signature import signature
from ..typed import Typed
from ..verdict import Mistake, Verdict
from .chain_text import Row, rows
from .working import Working, shape

_MOST_LINES, _LONGEST_CHAIN = 30, 4000


class Chain(NamedTuple):
    lines: tuple[Node, ...]
    numbers: tuple[int, ...]
    """For each expression, the line of the text on which it stands."""
    is_prepared: bool
    """Whether something such as S′ + I′ was worked out on the side."""


class Derivation(Typed[Chain]):
    """Any chain from the first line of the model `chain` to its last, in which each line comes from the one before.

    `given` holds the equations that may be used, such as {"S'": "-beta*S*I"}. A chain that is sound but
    stops short of the goal earns half. A known mistake is a chain, recognised by its first false line.
    """

    blank = 'r"""\n\n"""'

    def __init__(
        self,
        chain: Sequence[str],
        variables: Variables | None = None,
        *,
        given: Mapping[str, str] | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        if isinstance(chain, str) or len(chain) < 2:
            raise ValueError("`chain` must be a list of at least two lines: the start first and the goal last.")
        super().__init__("\n= ".join(chain), variables, given, mistakes)

    def _judge(self, data: Any) -> Verdict:
        verdict = super()._judge(data)
        named = re.match(r"Line (\d+)", verdict.message)
        return replace(verdict, line=int(named[1])) if named else verdict

    def _read(self, data: Any) -> Chain:
        if isinstance(data, list) and all(type(item) in (str, int, float) for item in data):
            data = "\n".join(map(str, data))
        text = self._text(data)
        if len(text) > _LONGEST_CHAIN:
            raise Unreadable(f"This is too long to check: the limit is {_LONGEST_CHAIN} characters.")
        chain: list[tuple[Node, int]] = []
        count, is_prepared, comparer = 0, False, self._comparer()
        for row in rows(text, self._symbols):
            found = self._row(row, is_first=not chain)
            if (count := count + len(found)) > _MOST_LINES:
                raise Unreadable(f"This is too long to check: the limit is {_MOST_LINES} lines.")
            for line, number in found:
                if name := self._taken_for_constant(line, comparer):
                    raise Unreadable(f"Line {number}: `{name}` changes too. First put in what it equals.")
            if row[0][1] and self._is_aside([line for line, _ in found], comparer):
                is_prepared |= found[0][0].op != "symbol"
            elif not (len(row) == 2 and len(found) == 1 and self._defines(row, comparer)):
                chain += found
        if not chain:
            raise Unreadable("Write one expression on each line, each equal to the one before.")
        lines, numbers = zip(*chain, strict=True)
        return Chain(lines, numbers, is_prepared)

    def _row(self, row: Row, is_first: bool) -> list[tuple[Node, int]]:
        found = []
        for index, (number, piece) in enumerate(row):
            try:
                found += [(parse(piece, Vocabulary(self._symbols), Parser.expression), number)] if piece else []
            except Unreadable as error:
                # The V' of "V' = ...", or alone at the top, only names what is being worked out.
                names_it = index == 0 and (len(row) > 1 or is_first) and len(piece) < LONGEST // 10
                names_it |= 0 < index == len(row) - 1 and re.fullmatch(r"\w'(?:\(t\))?", piece) is not None
                if not (names_it and is_name(piece)):
                    error.args = (f"Line {number}: {error}",)
                    raise
        return found

    def _taken_for_constant(self, line: Node, comparer: Comparer) -> str:
        """A given quantity that changes, in a bracket whose derivative the parser found as if it did not."""
        inside = {name for part in tree.walk(line) if part.op == "prime" for name in tree.names(part.args[0])}
        for name in sorted(inside & self._where.keys()):
            if f"{name}'" not in self._symbols:
                formula = self._definitions[name]
                moving = [one[:-1] for one in self._symbols if one.endswith("'")]
                if not comparer.equal(calculus.in_time(formula, moving), tree.ZERO):
                    return name
        return ""

    def _is_aside(self, lines: list[Node], comparer: Comparer) -> bool:
        """Whether a row such as S' + I' = -alpha*I is true, but about something other than the start."""
        if len(lines) < 2 or not tree.names(lines[0]) & self._where.keys():
            return False
        return not comparer.equal(lines[0], self._start) and all(comparer.equal(one, lines[0]) for one in lines[1:])

    def _defines(self, row: Row, comparer: Comparer) -> bool:
        """Whether a row such as N = S + I + R gives the function of which the start is the derivative."""
        (_, name), (_, formula) = row
        if not re.fullmatch(r"\w(?:\(.*\))?", name):
            return False
        try:
            return comparer.equal(parse(f"({formula})'", Vocabulary(self._symbols), Parser.expression), self._start)
        except Unreadable:
            return False

    @cached_property
    def _start(self) -> Node:
        """Found without `_right`, which is read like any chain, and so needs it."""
        return next(line for row in rows(self._answer, self._symbols) for line, _ in self._row(row, is_first=True))

    def _latex(self, reading: Chain) -> str:
        # One formula a line lets a long chain wrap on the page.
        return "$ $= ".join(map(typeset.latex, reading.lines))

    def _first_false(self, chain: Chain, comparer: Comparer) -> int | None:
        start = self._right.lines[0]
        return next((i for i, line in enumerate(chain.lines) if not comparer.equal(line, start)), None)

    def _matches(self, reading: Chain, other: Chain, comparer: Comparer) -> bool:
        """Whether two unsound chains first go wrong in the same way."""
        ours, theirs = self._first_false(other, comparer), self._first_false(reading, comparer)
        return ours is not None and theirs is not None and comparer.equal(reading.lines[theirs], other.lines[ours])

    def _explain(self, reading: Chain, comparer: Comparer) -> str:
        index = self._first_false(reading, comparer)
        if index is None:
            return ""
        before = f"the start, ${typeset.latex(self._right.lines[0])}$"
        if index:
            is_beside = reading.numbers[index - 1] == reading.numbers[index]
            before = f"the {'expression' if is_beside else 'line'} before it"
        return f"{_named(reading, index)} does not follow from {before}."

    def _decide(self, reading: Chain, shown: str, comparer: Comparer) -> Verdict:
        start, goal = self._right.lines[0], self._right.lines[-1]
        if (index := self._first_false(reading, comparer)) is not None:
            message = self._explain(reading, comparer)
            for mistake, known in self._known_mistakes:
                if self._matches(reading, known, comparer):
                    return Verdict("wrong", f"{message} {mistake.feedback}", shown, mistake=mistake.name)
            advice = Working(self._right.lines, comparer).slip(*(start, *reading.lines)[index : index + 2])
            return Verdict("wrong", f"{message} {advice}", shown)
        if self._is_goal(reading.lines[0]) and shape(reading.lines[-1]) == shape(start):
            reading = reading._replace(lines=reading.lines[::-1], numbers=reading.numbers[::-1])
        lines, working = reading.lines, Working(self._right.lines, comparer)
        if leap := working.leap(lines, reading.is_prepared):
            return Verdict(
                "wrong", f"{_named(reading, leap[0])} has the right value, but jumps there. {leap[1]}", shown
            )
        # Both sides may be worked out until they meet.
        finished = self._is_goal(lines[-1]) or (goal in lines and working.is_result(lines[-1]))
        left = working.left_in(lines[-1])
        if not working.is_shown(lines):
            step = (
                f"Put in {left or 'the equations you are given'}, and simplify" if self._where else "Rewrite the start"
            )
            lack = "it jumps to the result" if finished else "it has not got going yet"
            return Verdict("wrong", f"Nothing here is false, but {lack}. {step} step by step.", shown)
        if finished:
            return Verdict("correct", reading=shown)
        step = f"Put in {left}, and carry on" if left else "Carry on"
        message = f"Every line follows. {step} until the last line is ${typeset.latex(goal)}$."
        return Verdict("partial", message, shown, 0.5)

    def _is_goal(self, line: Node) -> bool:
        goal = self._right.lines[-1]
        longer = tree.operations(line) - tree.operations(goal)
        if shape(line) == shape(goal):
            return longer <= 2
        is_earlier = shape(line) in map(shape, self._right.lines)
        return longer <= 0 and tree.names(line) <= tree.names(goal) and not is_earlier

    def _asked_for(self) -> Any:
        """The start and the goal as they stand. With the given equations put in, the two would be equal."""
        return signature((self._right.lines[0], self._right.lines[-1]), self._ranges)

    @property
    def listing(self) -> str:
        start, goal = (typeset.latex(self._right.lines[index]) for index in (0, -1))
        return f"Start from ${start}$ and end with ${goal}$. Write one step on each line."

    @property
    def how_to_answer(self) -> str:
        return self._in_symbols("equal expressions") + ", one on each line"


def _named(chain: Chain, index: int) -> str:
    return f"Line {chain.numbers[index]}, ${typeset.latex(chain.lines[index])}$,"
