"""An exercise as a notebook meets it: check an answer, take a hint."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from ..answers import Verdict
from ..answers.verdict import quote
from . import record, registry, session
from .result import Result


@dataclass(frozen=True)
class Hint:
    """A hint, typeset when it is a cell's output."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


class Exercise:
    """One exercise, with this notebook's numbers."""

    def __init__(self, id: str) -> None:
        self.id = id
        self._session = session.current()
        self._entry = registry.find(id)
        self._question = self._entry.question(self._session.numbers.get(id))

    @property
    def parts(self) -> list[str]:
        """The keywords that `check` takes."""
        return list(self._question.parts)

    def check(self, /, *unnamed: Any, **answers: Any) -> Result:
        """Judge the parts given, one keyword each. An empty text or ``...`` means not answered yet."""
        parts = self._question.parts
        if len(unnamed) == len(parts) == 1 and not answers:
            unnamed, answers = (), dict(zip(parts, unnamed, strict=True))
        elif not unnamed and not answers:
            answers = dict.fromkeys(parts, ...)
        data = {name: part.kind.to_data(answers[name]) for name, part in parts.items() if name in answers}
        verdicts = {name: parts[name].kind.judge_data(given) for name, given in data.items()}
        self._session.latest.update({(self.id, name): verdict for name, verdict in verdicts.items()})
        verdicts |= {name: self._no_such_part(name) for name in answers if name not in parts}
        if unnamed:
            advice = f'Name each answer, like `{self.parts[0]}="…"`, and keep all of it inside the quotes.'
            verdicts["?"] = Verdict("unreadable", advice)
        stored = record.make(self.id, data, self._session.ticket)
        result = Result(self._question, verdicts, stored, with_verdicts=self._session.verdicts)
        if record.running_request():
            # Shown at once, so that the record is kept even when this is not the cell's last line.
            result._ipython_display_()
        return result

    def verify(self, /, **answers: Any) -> None:
        """Raise AssertionError unless these answers are right. It shows nothing and counts for nothing.

        The hidden solution cells call this, always with the workbook's own numbers.
        """
        for name, part in self._entry.question().parts.items():
            verdict = part.kind.judge(answers.get(name, ...))
            if verdict.status not in ("correct", "for-marking"):
                raise AssertionError(f"{self.id}, part {name}: {verdict.status}. {verdict.message}")

    def hint(self) -> Hint:
        """The next hint. After the last, they start again."""
        if not self._session.hints:
            return Hint("Hints are off in this assignment.")
        hints = self._question.hints
        index = self._session.hints_taken[self.id] % len(hints)
        self._session.hints_taken[self.id] += 1
        return Hint(f"Hint {index + 1} of {len(hints)}: {hints[index]}")

    def _no_such_part(self, name: str) -> Verdict:
        near = get_close_matches(name, self.parts, n=1)
        advice = f"Did you mean `{near[0]}`?" if near else f"Its parts are {', '.join(map(quote, self.parts))}."
        return Verdict("unreadable", f"This exercise has no part {quote(name)}. {advice}")

    def __repr__(self) -> str:
        return f"Exercise {self.id!r}: {self._entry.title}. Parts: {', '.join(self.parts)}."


def exercise(id: str) -> Exercise:
    """The exercise with this id."""
    return Exercise(id)
