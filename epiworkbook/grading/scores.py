"""Results and the instructor's marks together: what each student has earned, and what still waits."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from ..exercises import registry
from . import manifest, marks, results
from .manifest import Manifest, Paper
from .marks import WHOLE_NOTEBOOK, Mark
from .results import Answer, Results, Submission
from .storage import digest

Standing = Literal["graded", "pending", "flagged", "unreadable", "missing"]
CHANGED = "The answer has changed since it was marked."


@dataclass(frozen=True)
class PartScore:
    exercise: str
    part: str
    worth: float
    answer: Answer
    saved: Mark | None

    @property
    def key(self) -> str:
        return f"{self.exercise}/{self.part}"

    @property
    def mark(self) -> Mark | None:
        """The saved mark, if it is for this answer."""
        return self.saved if self.saved and self.saved.answer == self.answer.digest else None

    @property
    def is_marked(self) -> bool:
        return self.mark is not None and self.mark.points is not None

    @property
    def flag(self) -> str:
        if self.is_marked:
            return ""
        if self.saved and not self.mark and self.saved.points is not None:
            return f"{CHANGED} {self.answer.problem}".strip()
        return self.answer.problem

    @property
    def points(self) -> float | None:
        """None while it waits for the instructor."""
        if self.mark and self.mark.points is not None:
            return self.mark.points
        if self.flag or self.answer.status == "for-marking":
            return None
        return self.answer.credit * self.worth


@dataclass(frozen=True)
class StudentScore:
    submission: Submission
    paper: Paper
    parts: dict[str, PartScore]
    notebook_mark: Mark | None

    @property
    def flags_digest(self) -> str:
        """Accepting a notebook accepts these doubts about these answers, and no later ones."""
        return digest([self.submission.flags, [part.answer.digest for part in self.parts.values()]])

    @property
    def notebook_flags(self) -> list[str]:
        accepted = self.notebook_mark and self.notebook_mark.answer == self.flags_digest
        return [] if accepted else self.submission.flags

    @cached_property
    def status(self) -> Standing:
        if self.submission.state != "read":
            return self.submission.state
        if self.notebook_flags or any(part.flag for part in self.parts.values()):
            return "flagged"
        return "pending" if self.waiting_points else "graded"

    @property
    def score(self) -> float | None:
        """The points so far. None if no part could be graded."""
        earned = [part.points for part in self.parts.values() if part.points is not None]
        return round(sum(earned), 2) if earned else None

    @property
    def waiting_points(self) -> float:
        return sum(part.worth for part in self.parts.values() if part.points is None)

    def of_exercise(self, exercise: str) -> float | None:
        points = [part.points for part in self.parts.values() if part.exercise == exercise]
        return round(sum(filter(None, points)), 2) if points and None not in points else None

    @property
    def attention(self) -> list[str]:
        """All that the instructor should know, apart from proofs that wait."""
        keys_by_flag: dict[str, list[str]] = {}
        for part in self.parts.values():
            if part.flag:
                keys_by_flag.setdefault(part.flag, []).append(part.key)
        flags = [f"{', '.join(keys)}: {flag}" for flag, keys in keys_by_flag.items()]
        return [*self.notebook_flags, *flags, *self.submission.notes, *self.submission.private_notes]


@dataclass(frozen=True)
class Gradebook:
    folder: Path
    plan: Manifest
    results: Results
    students: list[StudentScore]

    def title(self, exercise: str) -> str:
        """As in the assignment notebook: "2. The height of the peak"."""
        entry = registry.entries().get(exercise)
        return f"{list(self.plan.exercises).index(exercise) + 1}. {entry.title if entry else exercise}"


def open_gradebook(folder: Path) -> Gradebook:
    plan, found, saved = manifest.load(folder), results.load(folder), marks.load(folder)
    papers = {paper.ticket: paper for paper in [*plan.papers, plan.self_study]}
    students = []
    for submission in found.submissions:
        own = saved.get(submission.id, {})
        parts = {}
        for key, answer in submission.answers.items():
            exercise, _, part = key.partition("/")
            parts[key] = PartScore(exercise, part, plan.exercises[exercise][part], answer, own.get(key))
        students.append(StudentScore(submission, papers[submission.ticket], parts, own.get(WHOLE_NOTEBOOK)))
    return Gradebook(folder, plan, found, students)
