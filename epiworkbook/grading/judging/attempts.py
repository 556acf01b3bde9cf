"""Judging one notebook's answers again, with the assignment's own numbers."""

import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from ...answers import Function, Kind, Sketch, Verdict
from ...exercises.question import Question
from ..folder.results_file import Answer
from ..folder.storage import digest
from ..submissions.given_answers import EVERY_PART, ONLY_PART, Given, Notebook, outline, parse, salvage

_LONGEST_SOURCE = 20_000
_LONGEST_DATA = 200_000
_DEEPEST_DATA = 20


@dataclass(frozen=True)
class Rerun:
    """How a notebook was run afresh."""

    probe_seed: str
    failures: dict[int, str]
    """By cell number: why the cell did not finish."""


@dataclass(slots=True)
class _Attempt:
    given: Given
    data: Any
    problem: str
    text: str = "null"
    """The data as JSON."""

    @property
    def is_blank(self) -> bool:
        unknown = self.problem and self.given.origin != "literal"
        return not unknown and (self.data is None or (isinstance(self.data, str) and _is_dots(self.data)))


def with_probes(kind: Kind, seed: str) -> Kind:
    return kind.with_fresh_probes(seed) if isinstance(kind, Function) else kind


def judge_part(
    notebook: Notebook,
    exercise: str,
    name: str,
    question: Question | None,
    rerun: Rerun | None = None,
    known: dict[Any, Answer] | None = None,
) -> tuple[Answer, str]:
    """The last answer counts, and a blank never replaces one. Also gives a note, if two answers differ.

    Most answers in a class are repeats, so the grader keeps the verdicts in `known`. Its sketches come drawn.
    """
    if question is None or name not in question.parts:
        return _unjudged(notebook, exercise, "The workbook no longer has this part."), ""
    kind = question.parts[name].kind
    kind = with_probes(kind, rerun.probe_seed) if rerun else kind
    attempts = [_attempt(given, name, kind, rerun) for given in _givens(notebook, exercise, name, question)]
    if not attempts:
        problem = (
            f"The answer cell has no `{name}=`." if exercise in notebook.given else "The answer cell was not found."
        )
        return _unjudged(notebook, exercise, problem), ""

    filled = [attempt for attempt in attempts if not attempt.is_blank] or attempts[-1:]
    last = filled[-1]
    # A copy that was turned into text, or never run, casts no doubt on the answer it repeats.
    last = next((other for other in filled if not other.problem and _repeats(last, other)), last)
    cells_with_others = [other.given.cell.number for other in filled if not _repeats(last, other)]
    note = ""
    if cells_with_others:
        note = (
            f"{exercise}/{name} has different answers in cells {cells_with_others[-1]} and "
            f"{last.given.cell.number}. The last counts."
        )
    if known is None:
        return _judged(last, kind), note
    given = last.given
    key = kind, last.text, last.problem, given.code, given.origin != "literal" and given.cell.source
    if key not in known or known[key].problem:  # a doubt is shown with its own cell
        known[key] = _judged(last, kind, drawn=True)
    return known[key], note


def answered_parts(notebook: Notebook, exercise: str, question: Question) -> int:
    return sum(
        any(
            not _attempt(given, name, part.kind, None).is_blank for given in _givens(notebook, exercise, name, question)
        )
        for name, part in question.parts.items()
    )


def _unjudged(notebook: Notebook, exercise: str, problem: str) -> Answer:
    """The instructor is shown the exercise's cells instead."""
    source = "\n\n".join({given.cell.source: None for given in notebook.given.get(exercise, [])})[:_LONGEST_SOURCE]
    return Answer(digest(source), problem=problem, source=source)


def _givens(notebook: Notebook, exercise: str, name: str, question: Question) -> list[Given]:
    def is_for_part(given: Given) -> bool:
        if given.part == EVERY_PART:
            named = [part for part in question.parts if re.search(rf"\b{part}\s*=", given.cell.source)]
            return name in named or not named
        return given.part == name or (given.part == ONLY_PART and len(question.parts) == 1)

    if len(givens := list(filter(is_for_part, notebook.given.get(exercise, [])))) < 2:
        return givens
    recorded = {given.cell.number for given in givens if given.origin == "recorded"}
    return [given for given in givens if given.origin != "computed" or given.cell.number not in recorded]


def _attempt(given: Given, name: str, kind: Kind, rerun: Rerun | None) -> _Attempt:
    if given.origin == "computed":
        if given.code and isinstance(kind, Function) and given.code == _outline_of(kind.starter):
            return _Attempt(given, None, "")
        if not given.cell.is_code:
            return _Attempt(given, None, given.problem)
        if not rerun:
            return _Attempt(given, None, f"{given.problem} It can be graded with --execute.")
        failure = rerun.failures.get(given.cell.number, "never checked it")
        return _Attempt(given, None, f"When run afresh, cell {given.cell.number} {failure}.")
    if given.origin == "broken":  # still flagged, but the instructor gets the checker's advice
        data = kind.to_data(salvage(given.cell.source, name))
    else:
        data = kind.to_data(given.value) if given.origin == "literal" else given.value
    if _is_too_deep(data, _DEEPEST_DATA) or len(text := json.dumps(data)) > _LONGEST_DATA:
        return _Attempt(Given(given.part, given.cell, "broken"), None, "The answer is too large to read.")
    return _Attempt(given, data, given.problem, text)


def _judged(attempt: _Attempt, kind: Kind, *, drawn: bool = False) -> Answer:
    given, problem, picture = attempt.given, attempt.problem, ""
    try:
        verdict = kind.judge_data(attempt.data)
        if drawn and isinstance(kind, Sketch) and attempt.data:
            picture = kind.picture(attempt.data)
    except Exception as error:  # a fault of ours on one answer must not stop the class
        verdict, problem = Verdict("unreadable"), f"The checker failed on this answer ({type(error).__name__})."
    if verdict.status == "unreadable" and not problem:
        problem = "The answer could not be read."
    source = given.cell.source[:_LONGEST_SOURCE] if problem or given.origin != "literal" else ""
    # A function's values change with the probe points, so what the instructor marks is its code.
    by_code = attempt.data is None or isinstance(kind, Function)
    marked = (given.code or source) if by_code and not attempt.is_blank else attempt.data
    judged = {key: getattr(verdict, key) for key in ("status", "credit", "reading", "message", "mistake")}
    return Answer(digest(marked), **judged, data=attempt.data, problem=problem, source=source, picture=picture)


def _repeats(first: _Attempt, second: _Attempt) -> bool:
    if first is second:
        return True
    if first.data is None or second.data is None:
        return first.given.cell.source.strip() == second.given.cell.source.strip()
    return first.data == second.data


def _is_dots(text: str) -> bool:
    return text.strip() in ("", "...", "…")


def _is_too_deep(data: Any, depth: int) -> bool:
    if not isinstance(data, list | dict):
        return False
    items = data.values() if isinstance(data, dict) else data
    return depth == 0 or any(_is_too_deep(item, depth - 1) for item in items)


@cache
def _outline_of(starter: str) -> str:
    return outline(parse(starter).body[-1])
