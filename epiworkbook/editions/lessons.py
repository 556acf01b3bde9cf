"""A chapter's two editions: solved, and for self-study."""

from collections.abc import Callable, Mapping
from pathlib import Path

from nbformat import NotebookNode

from ..exercises import registry
from . import exercise_cells as cells
from .notebook import assemble, code_cell, text_cell
from .source import Chapter, Worked, title_of

_KEEP_YOUR_WORK = (
    "**Keep your work.** Save with Ctrl+S (⌘S on a Mac). On Binder, also choose *File → Download*: "
    "Binder stops after 10 idle minutes and keeps no files."
)


def solved(chapter: Chapter, sources: Mapping[int, Path]) -> NotebookNode:
    """Every answer filled in and every solution open. Not yet run."""

    def exercise(worked: Worked) -> list[NotebookNode]:
        return [cells.solution(worked, shut=False), cells.filled_answer(worked)]

    return _edition(chapter, exercise, _neighbours(chapter, sources))


def self_study(chapter: Chapter, sources: Mapping[int, Path]) -> NotebookNode:
    def exercise(worked: Worked) -> list[NotebookNode]:
        question = worked.entry.question()
        return [
            cells.blank_answer(worked.entry, question),
            cells.hints(question),
            cells.solution(worked, shut=True),
            cells.hidden_check(worked),
        ]

    return _edition(chapter, exercise, f"{_KEEP_YOUR_WORK}\n\n{_neighbours(chapter, sources)}")


def _edition(chapter: Chapter, exercise: Callable[[Worked], list[NotebookNode]], footer: str) -> NotebookNode:
    made = []
    for item in chapter.content:
        if isinstance(item, Worked):
            made.append(cells.prompt(item.entry, item.entry.question(), registry.number(item.entry)))
            made += exercise(item)
        else:
            made.append(code_cell(item.source) if item.cell_type == "code" else text_cell(item.source))
    return assemble([*made, text_cell(footer, fixed=True)])


def _neighbours(chapter: Chapter, sources: Mapping[int, Path]) -> str:
    return " · ".join(
        f"{word}: [{title_of(sources[number])}]({sources[number].stem}.ipynb)"
        for word, number in (("Back", chapter.number - 1), ("Next", chapter.number + 1))
        if number in sources
    )
