"""Results and the instructor's decisions together: what each student has earned, and what still waits."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, get_args

from ..folder import manifest, marks_file, results_file
from ..folder.manifest import Manifest, Paper
from ..folder.marks_file import WHOLE_NOTEBOOK, Adjustment, Mark
from ..folder.results_file import Answer, Listing, Results, SideWork, Submission
from ..folder.storage import digest

Standing = Literal["graded", "pending", "flagged", "unreadable", "missing"]
_CHANGED = "The answer has changed since it was marked."
_BESIDE = "The answer is blank, but there is other work that may hold it."
_ON_PAPER = Answer("paper", "for-marking")
_NOT_GRADED = Answer("ungraded", problem="This part joined the assignment after it was graded. Grade again.")


@dataclass(slots=True)
class PartScore:
    exercise: str
    part: str
    set_worth: float
    """The points that it was set with, and is marked out of."""
    worth: float
    """What it counts for now."""
    answer: Answer
    side_work: Sequence[SideWork]
    saved: Mark | None
    mark: Mark | None = field(init=False)
    """The saved mark, if it is for this answer and the work beside it."""
    flag: str = field(init=False)
    points: float | None = field(init=False)
    """Out of `worth`. None while it waits for the instructor."""

    def __post_init__(self) -> None:
        saved, answer = self.saved, self.answer
        stands = saved and saved.answer == answer.digest and saved.side_work in (None, self.side_digest)
        self.mark = saved if stands else None
        if self.is_dropped:
            self.flag, self.points = "", 0
        elif self.mark and self.mark.points is not None:
            self.flag, self.points = "", self.mark.points * (self.worth / self.set_worth if self.set_worth else 1)
        elif saved and saved.points is not None:
            self.flag, self.points = f"{_CHANGED} {answer.problem}".strip(), None
        else:
            waits = answer.problem or answer.status == "for-marking" or self.side_work
            self.flag, self.points = answer.problem, None if waits else answer.credit * self.worth

    @property
    def key(self) -> str:
        return f"{self.exercise}/{self.part}"

    @property
    def side_digest(self) -> str:
        return digest([[piece.text, piece.file] for piece in self.side_work])

    @property
    def is_dropped(self) -> bool:
        return self.worth == 0 != self.set_worth

    @property
    def is_marked(self) -> bool:
        return self.mark is not None and self.mark.points is not None

    @property
    def is_held(self) -> bool:
        """Whether it is blank, and waits only for the work beside it."""
        return bool(self.side_work) and self.answer.status == "unanswered" and self.points is None and not self.flag


@dataclass(frozen=True)
class StudentScore:
    submission: Submission
    paper: Paper
    parts: dict[str, PartScore]
    notebook_mark: Mark | None
    adjustment: Adjustment | None
    remark: str
    """The course site's words for late work or a draft."""

    @cached_property
    def has_answers(self) -> bool:
        """Whether a notebook was read, or the instructor has begun to mark other work in its place."""
        return self.submission.state == "read" or any(part.is_marked for part in self.parts.values())

    @property
    def set_total(self) -> float | None:
        """A total that the instructor gave. It is final, whatever waits."""
        return self.adjustment.points if self.adjustment and self.adjustment.is_total else None

    @property
    def flags_digest(self) -> str:
        """Accepting a notebook accepts these doubts about these answers, and no later ones."""
        return digest([self.submission.flags, [answer.digest for answer in self.submission.answers.values()]])

    @property
    def notebook_flags(self) -> list[str]:
        accepted = self.notebook_mark and self.notebook_mark.answer == self.flags_digest
        return [] if accepted else self.submission.flags

    @cached_property
    def status(self) -> Standing:
        if self.set_total is not None:
            return "graded"
        if self.submission.state != "read" and not self.has_answers:
            return self.submission.state
        if self.notebook_flags or any(part.flag for part in self.parts.values()):
            return "flagged"
        return "pending" if self.waiting_points else "graded"

    @cached_property
    def earned(self) -> float | None:
        """The parts' points so far. None if no part could be graded."""
        known = [part for part in self.parts.values() if part.points is not None and not part.is_dropped]
        is_known = self.has_answers and (known or not self.waiting_points)
        return round(sum(part.points or 0 for part in known), 2) if is_known else None

    @property
    def score(self) -> float | None:
        if self.set_total is not None:
            return self.set_total
        if self.earned is None or not self.adjustment:
            return self.earned
        return max(0, round(self.earned + self.adjustment.points, 2))

    @cached_property
    def waiting_points(self) -> float:
        waiting = (part.worth for part in self.parts.values() if part.points is None)
        return sum(waiting) if self.has_answers and self.set_total is None else 0

    def waits(self, key: str) -> bool:
        """Whether the marking screen asks for this part, or for the whole notebook. Nobody waits for the missing."""
        if key == WHOLE_NOTEBOOK:
            return bool(self.notebook_flags)
        has_work = self.has_answers or bool(self.submission.side_work)
        return has_work and self.set_total is None and self.parts[key].points is None

    @property
    def without_answer(self) -> list[PartScore]:
        """The unmarked parts for which only other work, or work on paper, could earn points."""
        is_read = self.submission.state == "read"
        return [part for part in self.parts.values() if (part.is_held if is_read else part.points is None)]

    def of_exercise(self, exercise: str) -> float | None:
        return self._by_exercise[exercise] if self.has_answers else None

    @cached_property
    def _by_exercise(self) -> dict[str, float | None]:
        points = defaultdict(list)
        for part in self.parts.values():
            points[part.exercise].append(part.points)
        return {id: None if None in own else round(sum(filter(None, own)), 2) for id, own in points.items()}

    @cached_property
    def attention(self) -> list[str]:
        """All that the instructor should know, apart from proofs that wait."""
        doubts: dict[tuple[str, str], list[str]] = defaultdict(list)
        for part in self.parts.values() if self.has_answers else []:
            if part.flag or part.is_held:
                doubts[part.exercise, part.flag or _BESIDE].append(part.part)
        lines = [f"{exercise}/{', '.join(parts)}: {doubt}" for (exercise, doubt), parts in doubts.items()]
        if self.remark and not self.submission.is_late and self.status != "missing":
            lines.append(f"Moodle says: {self.remark}.")
        if change := self.adjustment:
            how = f"set to {change.points:g}" if change.is_total else f"adjusted by {change.points:+g}"
            lines.append(f"Total {how}: {change.reason}")
        return [*self.notebook_flags, *lines, *self.submission.notes, *self.submission.private_notes]


@dataclass(frozen=True)
class Gradebook:
    folder: Path
    plan: Manifest
    results: Results
    worths: dict[str, dict[str, float]]
    """Each exercise's parts, and what they count for now."""
    students: list[StudentScore]

    @cached_property
    def max_score(self) -> float:
        return round(sum(sum(parts.values()) for parts in self.worths.values()), 6)

    @property
    def standings(self) -> dict[Standing, int]:
        """How many students have each status."""
        return {status: sum(student.status == status for student in self.students) for status in get_args(Standing)}

    @property
    def noted(self) -> list[StudentScore]:
        """The students who need attention, the most urgent first."""
        noted = [student for student in self.students if student.attention]
        return sorted(noted, key=lambda student: get_args(Standing).index(student.status), reverse=True)

    def members(self, student: StudentScore) -> list[StudentScore]:
        """The student's group, or the student alone."""
        group = student.submission.group
        return [other for other in self.students if other.submission.group == group] if group else [student]

    def upgrade_notes(self) -> list[str]:
        """Scores are stored, but the pages take their prompts and rubrics from the installed workbook."""
        used = [student.paper for student in self.students if student.has_answers]
        changed = ", ".join(self.plan.changed_exercises(used))
        if not changed:
            return []
        return [
            f"Changed since the assignment was made with epiworkbook {self.plan.made_with}: {changed}. "
            "The scores stand, but the feedback and the marking screen show these as they are now."
        ]

    def title(self, exercise: str) -> str:
        """As in the assignment notebook: "2. The height of the peak"."""
        return self._titles[exercise]

    @cached_property
    def _titles(self) -> dict[str, str]:
        return {id: f"{place}. {self.plan.title(id)}" for place, id in enumerate(self.plan.exercises, 1)}


def open_gradebook(folder: Path, results: Results | None = None) -> Gradebook:
    """`results` are those just saved. Whoever they lack is missing, so that work on paper can be marked."""
    plan, found, decided = manifest.load(folder), results or results_file.load(folder), marks_file.load(folder)
    graded = {submission.id for submission in found.submissions}
    absent = [Submission(s.id, s.name, "missing", group=s.group) for s in plan.students if s.id not in graded]
    if not (submissions := found.submissions + absent):
        raise ValueError("Nothing has been graded yet. First run `epiworkbook grade`.")
    worths = {
        exercise: {name: decided.weights.get(f"{exercise}/{name}", points) for name, points in parts.items()}
        for exercise, parts in plan.exercises.items()
    }
    by_ticket = {paper.ticket: paper for paper in [*plan.papers, plan.self_study]}
    by_id = {student.id: student.paper for student in plan.students}
    of_groups: dict[str, dict[str, Mark]] = defaultdict(dict)
    for submission in submissions:
        of_groups[submission.group] |= decided.marks.get(submission.id, {})
    students = []
    for who in submissions:
        if who.ticket not in by_ticket:
            raise ValueError(f"{who.name} ({who.id}) is no longer in {folder / manifest.FILE}. Grade again.")
        paper = by_ticket[who.ticket] if who.state == "read" else by_id.get(who.id, plan.shared or plan.self_study)
        marks = of_groups[who.group] if who.group else decided.marks.get(who.id, {})
        parts = _parts(plan, worths, who, marks)
        remark = "late" if who.is_late else found.listings.get(who.id, Listing()).remark
        students.append(
            StudentScore(who, paper, parts, marks.get(WHOLE_NOTEBOOK), decided.adjustments.get(who.id), remark)
        )
    return Gradebook(folder, plan, found, worths, students)


def _parts(
    plan: Manifest, worths: dict[str, dict[str, float]], who: Submission, marks: dict[str, Mark]
) -> dict[str, PartScore]:
    parts = {}
    for exercise, points in plan.exercises.items():
        beside = [piece for piece in who.side_work if exercise in piece.exercises or not piece.exercises]
        for name, set_worth in points.items():
            key = sys.intern(f"{exercise}/{name}")
            answer = who.answers.get(key, _NOT_GRADED if who.state == "read" else _ON_PAPER)
            shown = beside if beside and answer.is_open else ()
            parts[key] = PartScore(exercise, name, set_worth, worths[exercise][name], answer, shown, marks.get(key))
    return parts
