"""What judging an answer gives back.

Feedback is plain text with two marks: ``$...$`` holds LaTeX that we wrote, and backticks hold text shown
as it is. Whatever a student typed enters feedback only through `quote`.
"""

from dataclasses import dataclass
from typing import Any, Literal

from ..formulas.errors import shown

Status = Literal["correct", "partial", "wrong", "unreadable", "unanswered", "for-marking"]

_LONGEST_QUOTE = 200


@dataclass(frozen=True)
class Verdict:
    """The judgement of one answer."""

    status: Status
    message: str = ""
    """What to think about next. It does not repeat the status or the reading."""
    reading: str = ""
    """How the answer was read. It is shown with verdicts off, so it must not tell right from wrong."""
    credit: float = 0.0
    """The share of the points earned: always 1 when correct, and above 0 only then or when partial."""
    mistake: str | None = None
    """The name of the known mistake that was recognised."""
    readings: tuple[str, ...] = ()
    """What an unreadable answer may mean, each as text that can be read in one way only."""
    line: int | None = None
    """Of an answer on several lines, the one at fault. Blank lines are not counted, and the first is 1."""

    def __post_init__(self) -> None:
        if self.status == "correct":
            object.__setattr__(self, "credit", 1.0)


@dataclass(frozen=True)
class Mistake:
    """A wrong answer that we expect, and the idea that mends it."""

    name: str
    """A few plain words for the class report, such as "flipped ratio"."""
    answer: Any
    """The wrong answer, as a student would give it."""
    feedback: str


def quote(typed: str) -> str:
    """A student's text, made safe to stand in feedback."""
    return shown(typed, _LONGEST_QUOTE)
