"""The outcome of a check, and how a notebook shows it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ..answers import Function, Sketch, Verdict
from ..answers.typed import Typed
from ..answers.verdict import Status, quote
from . import form_data, record
from .entry import Entry
from .files.variants import Numbers
from .flow_answer import Flows
from .markup import feedback_markdown, image_address, nested_hints, shut
from .question import Question, paragraphs
from .session import Session
from .unjudged import withheld

# A sign and words go with each colour, and the colours read on both of JupyterLab's themes.
LOOKS: dict[Status, tuple[str, str, str]] = {
    "correct": ("✓", "Correct", "#009e73"),
    "partial": ("◐", "Partly right", "#e69f00"),
    "wrong": ("✗", "Not right yet", "#d55e00"),
    "unreadable": ("?", "Could not read this", "#cc79a7"),
    "unanswered": ("○", "Not answered yet", "#8a8a8a"),
    "for-marking": ("✎", "Kept for marking", "#3d8fd1"),
}
_SELF_MARKING = "No program can judge this. Mark your own work with the rubric, and compare it with the solution."
_CHANGED = (
    "**Your version of epiworkbook has changed this exercise.** Answer it as your instructor asked it, "
    "do not rely on its checks, and tell your instructor."
)
_PRACTICE = "**This is a variant for practice. It is not graded: answer in the cell that has no `variant=`.**"
_OTHER_NUMBERS = "**With other numbers.** This is practice, and counts for no points."


def overall(statuses: list[Status]) -> Status:
    """One status for several parts. It is "correct" only when no part is open or wrong."""
    present = set(statuses)
    if len(present) == 1:
        return statuses[0]
    if "unreadable" in present:
        return "unreadable"
    if present == {"correct", "for-marking"}:
        return "for-marking"
    if present & {"correct", "partial"}:
        return "partial"
    return "wrong" if "wrong" in present else "for-marking"


class Asked(NamedTuple):
    """An exercise as one notebook has it."""

    entry: Entry
    numbers: Numbers | None
    session: Session
    variant: int | None = None
    """One that is named is practice: it leaves no record and changes no progress."""

    @property
    def question(self) -> Question:
        return self.entry.question(self.numbers)


class Result:
    """`status` and `message` sum up the parts that were given; `parts` holds a verdict for each."""

    def __init__(self, asked: Asked, answers: Mapping[str, Any], stored: dict[str, Any] | None = None) -> None:
        """`answers` are data, by part. `stored` is their record, if they are to leave one."""
        self._asked, self._question, self._answers, self._record = asked, asked.question, answers, stored
        self._shown_during: object = None
        self._judged = {name: self._question.parts[name].kind.judge_data(data) for name, data in answers.items()}
        self.parts = {name: self._as_shown(verdict) for name, verdict in self._judged.items()}

    def _as_shown(self, verdict: Verdict) -> Verdict:
        if verdict.status == "for-marking" and self._asked.session.ticket is None:
            return replace(verdict, message=_SELF_MARKING)
        return verdict if self._asked.session.verdicts else withheld(verdict)

    @property
    def status(self) -> Status:
        return overall([verdict.status for verdict in self.parts.values()])

    @property
    def message(self) -> str:
        return "\n".join(
            f"{name}: {LOOKS[verdict.status][1]}. {_explanation(verdict)}".strip()
            for name, verdict in self.parts.items()
        )

    def __repr__(self) -> str:
        return self.message

    def _bundle(self) -> dict[str, Any]:
        """The questions with their verdicts: as Markdown for any editor, and as data for the form."""
        asked, question = self._asked, self._question
        before, after = self._around()
        pictures = {name: self._picture(name) for name in self.parts}
        blocks = [self._part_markdown(name, pictures[name]) for name in self.parts]
        bundle: dict[str, Any] = {"text/plain": self.message, "text/markdown": paragraphs(before, *blocks, after)}
        if self._record:
            bundle[record.MIME_TYPE] = self._record
        typed = [name for name, part in question.parts.items() if not isinstance(part.kind, Function)]
        if set(self.parts) <= set(typed):
            offers_another = asked.session.is_self_study and asked.entry.varies and typed[-1] in self.parts
            bundle[form_data.MIME_TYPE] = {
                "version": form_data.VERSION,
                "exercise": asked.entry.id,
                "variant": asked.variant,
                "checks": asked.session.verdicts,
                "before": before,
                "after": after,
                "again": typed if offers_another else [],
                "parts": [
                    form_data.part_data(question, name, with_rubric=asked.session.is_self_study) for name in self.parts
                ],
                "verdicts": {name: self._verdict_data(name, pictures[name]) for name in self.parts},
            }
        return bundle

    def _around(self) -> tuple[str, str]:
        """A variant brings its own prompt, hints and solution. Otherwise the notebook has them."""
        asked, question = self._asked, self._question
        if asked.variant is None:
            return (_CHANGED if asked.entry.id in asked.session.changed else ""), ""
        hints = nested_hints(question.hints) if asked.session.hints else ""
        if not asked.session.is_self_study:
            return paragraphs(_PRACTICE, question.prompt), hints
        solution = shut("Solution", asked.entry.solution(asked.numbers).markdown())
        return paragraphs(_OTHER_NUMBERS, question.prompt), paragraphs(hints, solution)

    def _picture(self, name: str) -> str:
        if name in self._answers and isinstance(kind := self._question.parts[name].kind, Sketch):
            return image_address(kind.picture(self._answers[name], marked=self._asked.session.verdicts))
        return ""

    def _part_markdown(self, name: str, picture: str) -> str:
        question, verdict = self._question, self.parts[name]
        # A function's question stands above its code.
        is_asked_here = name in question.parts and not isinstance(question.parts[name].kind, Function)
        blocks = [question.part_markdown(name)] if is_asked_here else []
        if picture:
            pad = f'ew.exercise("{self._asked.entry.id}").pad()'
            blocks += [f"![Your drawing]({picture})", f"Type points such as `(0, 1) (2, 1.5)`, or draw on `{pad}`."]
        if verdict.status != "unanswered" or not is_asked_here:
            blocks.append(f"> {_verdict_markdown(verdict)}")
        return paragraphs(*blocks)

    def _verdict_data(self, name: str, picture: str) -> dict[str, Any]:
        verdict, kind = self.parts[name], self._question.parts[name].kind
        if not isinstance(kind, Typed | Flows):  # The control itself shows how it was read.
            verdict = replace(verdict, reading="")
        data = {"answer": self._answers[name], "status": verdict.status, "text": _verdict_markdown(verdict)}
        readings = [{"text": text, "shown": kind.judge(text).reading or quote(text)} for text in verdict.readings]
        more = {"line": verdict.line, "readings": readings, "picture": verdict.status != "unanswered" and picture}
        return data | {key: value for key, value in more.items() if value}

    def _ipython_display_(self) -> None:
        from IPython.display import display

        request = record.running_request().get("header")
        if request is None or request != self._shown_during:
            self._shown_during = request
            display(self._bundle(), raw=True)


def _explanation(verdict: Verdict) -> str:
    if not verdict.reading:
        return verdict.message
    if "\n" in verdict.reading or verdict.reading.endswith("."):
        return f"We read your answer as:\n{verdict.reading}\n{verdict.message}".strip()
    return f"We read your answer as {verdict.reading}. {verdict.message}".strip()


def _verdict_markdown(verdict: Verdict) -> str:
    sign, words, _ = LOOKS[verdict.status]
    return f"**{sign} {words}.** {feedback_markdown(_explanation(verdict))}".strip()
