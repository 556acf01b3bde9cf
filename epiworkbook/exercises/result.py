"""The outcome of a check, and how a notebook shows it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from html import escape
from typing import Any

from ..answers import Verdict
from ..answers.verdict import Status
from . import record, sketching
from .entry import Question
from .markup import feedback_html

# A sign and words go with each colour, and the colours read on both of JupyterLab's themes.
LOOKS: dict[Status, tuple[str, str, str]] = {
    "correct": ("✓", "Correct", "#009e73"),
    "partial": ("◐", "Partly right", "#e69f00"),
    "wrong": ("✗", "Not right yet", "#d55e00"),
    "unreadable": ("?", "Could not read this", "#cc79a7"),
    "unanswered": ("○", "Not answered yet", "#8a8a8a"),
    "for-marking": ("✎", "Kept for marking", "#3d8fd1"),
}
_SELF_MARKING = "No program can judge this. Open the solution, and mark your own work with its rubric."


def withheld(verdict: Verdict) -> Verdict:
    """What is left of a verdict when the instructor has turned verdicts off."""
    if verdict.status in ("correct", "partial", "wrong"):
        return Verdict("for-marking", reading=verdict.reading)
    return verdict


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


class Result:
    """`status` and `message` sum up the parts that were given; `parts` holds a verdict for each."""

    def __init__(
        self, question: Question, verdicts: Mapping[str, Verdict], stored: dict[str, Any], with_verdicts: bool
    ) -> None:
        self._question = question
        self._record = stored
        self._with_verdicts = with_verdicts
        self._shown_during: object = None
        self.parts = {name: self._as_shown(verdict) for name, verdict in verdicts.items()}

    def _as_shown(self, verdict: Verdict) -> Verdict:
        if verdict.status == "for-marking" and self._record["ticket"] is None:
            return replace(verdict, message=_SELF_MARKING)
        return verdict if self._with_verdicts else withheld(verdict)

    @property
    def status(self) -> Status:
        return overall([verdict.status for verdict in self.parts.values()])

    @property
    def message(self) -> str:
        return self._text(self.parts)

    def __repr__(self) -> str:
        return self.message

    def _text(self, names: Iterable[str]) -> str:
        return "\n".join(
            f"{name}: {LOOKS[self.parts[name].status][1]}. {_explanation(self.parts[name])}".strip() for name in names
        )

    def _html(self, names: Iterable[str]) -> str:
        return "".join(_part_html(name, self.parts[name]) for name in names)

    def _bundle(self) -> dict[str, Any]:
        return {
            "text/plain": self.message,
            "text/html": self._html(self.parts),
            record.MIME_TYPE: self._record,
        }

    def _show(self) -> None:
        from IPython.display import display

        if record.running_request() and sketching.sketches(self):
            sketching.show(self)
        else:
            display(self._bundle(), raw=True)

    def _ipython_display_(self) -> None:
        request = record.running_request().get("header")
        if request is None or request != self._shown_during:
            self._shown_during = request
            self._show()


def _explanation(verdict: Verdict) -> str:
    if not verdict.reading:
        return verdict.message
    if "\n" in verdict.reading or verdict.reading.endswith("."):
        return f"We read your answer as:\n{verdict.reading}\n{verdict.message}".strip()
    return f"We read your answer as {verdict.reading}. {verdict.message}".strip()


def _part_html(name: str, verdict: Verdict) -> str:
    sign, words, colour = LOOKS[verdict.status]
    return (
        f'<div style="border-left: 4px solid {colour}; padding: 3px 10px; margin: 3px 0; line-height: 1.5">'
        f"<code>{escape(name)}</code> <strong>{sign} {words}.</strong> "
        f"{feedback_html(_explanation(verdict))}</div>"
    )
