"""A formula, judged exactly."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...formulas.tree import Node
from ..chains.working import shape
from ..comparing.equivalence import Comparer
from ..comparing.probes import Variables
from ..verdict import Mistake, Verdict
from .diagnosis import explain_formula
from .form import Form
from .stated import Side, Single


class Expression(Single):
    """Any formula that equals `answer` on the ranges of the `variables` is right.

    `variables` maps each allowed symbol to a tuple (low, high), or to a list or range of its only values.
    `where` defines further symbols by those, as in {"N": "S0 + I0"}. `form` is a `Form`, or several.
    `name` and `side` are as for `Number`.
    """

    def __init__(
        self,
        answer: Any,
        variables: Variables | None = None,
        *,
        where: Mapping[str, str] | None = None,
        form: Form | Sequence[Form] | None = None,
        name: str = "",
        side: Side | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        super().__init__(answer, variables, where, mistakes)
        self._call_it(name, side)
        self._forms = (form,) if isinstance(form, Form) else tuple(form or ())

    def _decide(self, reading: Node, shown: str, comparer: Comparer) -> Verdict:
        verdict = super()._decide(reading, shown, comparer)
        if verdict.status != "correct":
            return verdict
        for form in self._forms:
            if not form.holds(reading, self._right, comparer):
                for mistake, known in self._known_mistakes:
                    if shape(known) == shape(reading):
                        return Verdict("wrong", mistake.feedback, shown, mistake=mistake.name)
                return Verdict("wrong", f"This has the right value, but is not finished. {form.demand}", shown)
        return verdict

    def _explain(self, reading: Node, comparer: Comparer) -> str:
        return explain_formula(reading, self._right, comparer)

    @property
    def how_to_answer(self) -> str:
        return self._in_symbols("a formula") if self._symbols else "an exact number, such as 2/7 or sqrt(5)"

    def specification(self) -> Any:
        return {**super().specification(), "form": [form.demand for form in self._forms]}
