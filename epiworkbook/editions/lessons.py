"""A chapter's two editions: solved, and for self-study. And the course's front page."""

import hashlib
import re
from collections.abc import Callable

from ..exercises import registry
from ..exercises.entry import Entry
from ..exercises.question import Solution
from . import exercise_cells as cells
from .chapters import FRONT_PAGE, Chapter, notebook_name, read_front_page, title_of
from .notebook import Cell, Notebook, assemble, code_cell, text_cell

# Code that teaches nothing: the extension shows only what it gives.
_PLUMBING = re.compile(
    r"(import numpy as np\s+)?import epiworkbook as ew|ew\.(explore\.\w+|draw\.\w+|progress|contents|.*\.explore)\(.*\)"
)
_STATEMENT = re.compile(r"^> \*\*((Definition|Theorem)[^*]*)\*\*", re.MULTILINE)
_KEEP_YOUR_WORK = (
    "**Keep your work.** Save with Ctrl+S (⌘S on a Mac). On Binder, also press *Download all my work* on the "
    f"[front page]({FRONT_PAGE}): "
    "Binder stops after 10 idle minutes and keeps no files."
)


def solved(chapter: Chapter) -> Notebook:
    """Every answer filled in and every solution open. Not yet run."""
    return assemble(_cells(chapter, cells.solved, _neighbours(chapter)))


def self_study(chapter: Chapter) -> Notebook:
    def exercise(entry: Entry, worked: Solution) -> list[Cell]:
        return [
            *cells.answer_cells(entry, worked.question),
            *cells.hints(worked.question),
            cells.shut_solution(worked),
            cells.hidden_check(entry, worked),
        ]

    made = _cells(chapter, exercise, f"{_KEEP_YOUR_WORK}\n\n[All chapters]({FRONT_PAGE}) · {_neighbours(chapter)}")
    # The questions stand in outputs, and the bytes of a drawing depend on the machine.
    asked = [item.question().markdown for item in chapter.content if isinstance(item, Entry)]
    shown = [cell["source"] for cell in made if cell["metadata"].get("epiworkbook") != "check"]
    said = re.sub(r"base64,[\w+/=]+", "", "\0".join(shown + asked))
    return assemble(made, edition=hashlib.sha256(said.encode()).hexdigest()[:16])


def front_page() -> Notebook:
    return assemble(map(_lesson_cell, read_front_page()))


def _cells(chapter: Chapter, exercise: Callable[[Entry, Solution], list[Cell]], footer: str) -> list[Cell]:
    made = []
    for item in chapter.content:
        if isinstance(item, Entry):
            made.append(cells.prompt(item, item.question(), registry.places()[item.id]))
            made += exercise(item, item.solution())
        else:
            made.append(_lesson_cell(item))
    return [*made, text_cell(footer, fixed=True)]


def _lesson_cell(cell: Cell) -> Cell:
    if cell["cell_type"] == "code":
        return code_cell(cell["source"], "call" if _PLUMBING.fullmatch(cell["source"]) else "")
    return text_cell(_STATEMENT.sub(lambda found: f'> <b class="ew-{found[2].lower()}">{found[1]}</b>', cell["source"]))


def _neighbours(chapter: Chapter) -> str:
    return " · ".join(
        f"{word}: [{title_of(number)}]({notebook_name(number)})"
        for word, number in (("Back", chapter.number - 1), ("Next", chapter.number + 1))
        if number in registry.chapters()
    )
