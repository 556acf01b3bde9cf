"""An exercise as a notebook meets it: read it, check an answer, take a hint."""

from difflib import get_close_matches
from numbers import Integral
from typing import Any

from ..answers import Sketch, Verdict
from ..answers.verdict import quote
from . import record, registry, session
from .form_data import pad_data
from .markup import feedback_markdown
from .result import Asked, Result


class Markdown(str):
    """Text that is typeset when it is a cell's output."""

    def _repr_markdown_(self) -> str:
        return str(self)


class Hint(Markdown):
    @property
    def text(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return self.text


class Exercise:
    """One exercise, with this notebook's numbers or those of a variant."""

    def __init__(self, id: str, variant: int | None = None) -> None:
        if variant is not None and (isinstance(variant, bool) or not isinstance(variant, Integral) or variant < 0):
            raise ValueError(f"variant must be a whole number, 0 or more, and not {variant!r}.")
        self.id, self._variant = id, variant
        now, entry = session.current(), registry.find(id)
        numbers = now.numbers.get(id) if variant is None else entry.numbered(int(variant))
        self._asked, self._question = Asked(entry, numbers, now, variant), entry.question(numbers)

    @property
    def parts(self) -> list[str]:
        """The keywords that `check` takes."""
        return list(self._question.parts)

    @property
    def prompt(self) -> str:
        """The whole question with its parts, as Markdown."""
        return Markdown(self._question.markdown)

    @property
    def solution(self) -> str:
        """The working for these numbers, as Markdown."""
        entry, numbers, now, _ = self._asked
        return Markdown(
            entry.solution(numbers).markdown() if now.is_self_study else "An assignment gives no solutions."
        )

    def check(self, /, *unnamed: Any, **answers: Any) -> Result:
        """Judge the parts given, one keyword each. An empty text or ``...`` means not answered yet."""
        parts = self._question.parts
        if len(unnamed) == len(parts) == 1 and not answers:
            unnamed, answers = (), dict(zip(parts, unnamed, strict=True))
        elif not unnamed and not answers:
            answers = dict.fromkeys(parts, ...)
        data = {name: part.kind.to_data(answers[name]) for name, part in parts.items() if name in answers}
        is_practice, now = self._variant is not None, self._asked.session
        result = Result(self._asked, data, None if is_practice else record.make(self.id, data, now.ticket))
        if not is_practice:
            now.latest.update({(self.id, name): verdict for name, verdict in result._judged.items()})
        result.parts |= {name: self._no_such_part(name) for name in answers if name not in parts}
        if unnamed:
            advice = f'Name each answer, like `{self.parts[0]}="…"`, and keep all of it inside the quotes.'
            result.parts["?"] = Verdict("unreadable", advice)
        if record.running_request():
            # Shown at once, so that the record is kept even when this is not the cell's last line.
            result._ipython_display_()
        return result

    def verify(self, /, **answers: Any) -> None:
        """Raise AssertionError unless these answers are right. It shows nothing and counts for nothing.

        The hidden solution cells call this. It takes the workbook's own numbers unless a variant was named.
        """
        question = self._asked.entry.question() if self._variant is None else self._question
        for name, part in question.parts.items():
            verdict = part.kind.judge(answers.get(name, ...))
            if verdict.status not in ("correct", "for-marking"):
                raise AssertionError(f"{self.id}, part {name}: {verdict.status}. {verdict.message}")

    def hint(self) -> Hint:
        """The next hint. After the last, they start again."""
        hints, taken = self._question.hints, self._asked.session.hints_taken
        if not self._asked.session.hints or not hints:
            return Hint("Hints are off in this assignment." if hints else "This exercise has no hints.")
        index = taken[self.id, self._variant] % len(hints)
        taken[self.id, self._variant] += 1
        return Hint(f"Hint {index + 1} of {len(hints)}: {hints[index]}")

    def pad(self) -> Any:
        """A pad to draw this exercise's sketch on, for editors that show no form."""
        from .loose_pad import LoosePad

        for name, part in self._question.parts.items():
            if isinstance(part.kind, Sketch):
                return LoosePad(axes=pad_data(part.kind), part=name)
        raise ValueError(f"Exercise {self.id!r} asks for no sketch.")

    def _no_such_part(self, name: str) -> Verdict:
        near = get_close_matches(name, self.parts, n=1)
        advice = f"Did you mean `{near[0]}`?" if near else f"Its parts are {', '.join(map(quote, self.parts))}."
        return Verdict("unreadable", f"This exercise has no part {quote(name)}. {advice}")

    def __repr__(self) -> str:
        return f"Exercise {self.id!r}: {self._asked.entry.title}. Parts: {', '.join(self.parts)}."


def exercise(id: str, variant: int | None = None) -> Exercise:
    """The exercise with this id. A `variant` has other numbers, for practice; 0 has the workbook's own."""
    return Exercise(id, variant)


def preview(id: str, variant: int | None, part: str, typed: str) -> dict[str, Any]:
    """How some text is read, for the form to show while it is typed, and its verdict, for Check to show at once.

    It leaves no record and changes no progress.
    """
    asked = Exercise(id, variant)._asked
    result = Result(asked, {part: asked.question.parts[part].kind.to_data(typed)})
    verdict = result.parts[part]
    problem = verdict.message if verdict.status == "unreadable" else ""
    return {
        "isRead": bool(verdict.reading),
        "text": feedback_markdown(verdict.reading or problem),
        "verdict": result._verdict_data(part, result._picture(part)),
    }
