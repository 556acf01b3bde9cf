"""Open questions, judged by a property."""

from collections.abc import Callable, Sequence
from itertools import permutations
from typing import Any

from ...formulas import Formula, Unreadable, tree, typeset
from ...formulas.parser import LONGEST_TO_DIFFERENTIATE
from ...formulas.reading import LABELS
from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from ..comparing.probes import Variables
from ..verdict import Mistake
from . import listed
from .stated import Stated


class Example(Stated[tuple[Node, ...]]):
    """Any `count` formulas that pass `test` on the ranges of the `variables`.

    `test` takes the formulas, and returns None if they have the property and a message if not.
    `example` is one right answer.
    """

    def __init__(
        self,
        test: Callable[..., str | None],
        *,
        example: Any,
        count: int = 1,
        variables: Variables | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        super().__init__(example, variables, None, mistakes)
        self._test, self._count = test, count

    def _tidied(self, text: str) -> str:
        return super()._tidied(listed.in_one_line(text) if self._count > 1 else text)

    def _read(self, data: Any) -> tuple[Node, ...]:
        if self._count == 1:
            items: tuple[Node, ...] = (self._formula(data),)
        elif isinstance(data, list) and len(data) == self._count:
            items = tuple(map(self._formula, data))
        else:
            items = listed.read_row(self._text(data), self._symbols, self._count, LABELS)
        if len(items) != self._count:
            what = "formulas" if self._symbols else "numbers"
            raise Unreadable(f"Give {self._count} {what}, with `;` between them. We found {len(items)}.")
        if max(map(tree.operations, items)) > LONGEST_TO_DIFFERENTIATE:
            raise Unreadable(f"Find a shorter example: the limit is {LONGEST_TO_DIFFERENTIATE} operations.")
        return items

    def _latex(self, reading: tuple[Node, ...]) -> str:
        return r";\quad ".join(map(typeset.latex, reading))

    def _is_right(self, reading: tuple[Node, ...], comparer: Comparer) -> bool:
        return not self._explain(reading, comparer)

    def _matches(self, reading: tuple[Node, ...], other: tuple[Node, ...], comparer: Comparer) -> bool:
        return any(all(map(comparer.equal, reading, order)) for order in permutations(other))

    def _explain(self, reading: tuple[Node, ...], comparer: Comparer) -> str:
        if not any(all(comparer.has_value(f, probe) for f in reading) for probe in comparer.points(*reading)):
            spans = [
                f" for ${typeset.name(name)}$ between {min(values):g} and {max(values):g}"
                for name, _, values in self._ranges
            ]
            raise Unreadable(f"We can only test examples that have values{' and'.join(spans)}.")
        return self._test(*map(Formula, reading)) or ""

    @property
    def how_to_answer(self) -> str:
        if self._count == 1:
            return self._in_symbols("a formula") if self._symbols else "a number"
        what = self._in_symbols(f"{self._count} formulas") if self._symbols else f"{self._count} numbers"
        return f"{what}, with ; between them"

    def _asked_for(self) -> Any:
        """The example is one right answer of many, and another would do as well."""
        return None

    def specification(self) -> Any:
        return {**super().specification(), "count": self._count, "test": getattr(self._test, "__name__", "")}
