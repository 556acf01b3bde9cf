"""Reads a chapter's one source: lesson cells, and a worked solution for each exercise."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from nbformat import NotebookNode

from ..exercises import registry
from ..exercises.entry import Entry


@dataclass(frozen=True)
class Worked:
    """An exercise as the source solves it."""

    entry: Entry
    reasoning: str
    setup: str
    """The code before the call of `check`, such as a function that was asked for."""
    answers: dict[str, str]
    """Python source, by part."""


@dataclass(frozen=True)
class Chapter:
    number: int
    stem: str
    title: str
    content: list[NotebookNode | Worked]


def course_folder() -> Path:
    """The folder that holds ``solutions`` and ``notebooks``: the checkout, or the copy in an installed wheel."""
    package = Path(__file__).parents[1]
    return package / "course" if (package / "course").is_dir() else package.parent


def source_files(folder: Path) -> dict[int, Path]:
    return {int(path.name[:2]): path for path in sorted((folder / "solutions").glob("[0-9][0-9]-*.md"))}


def title_of(path: Path) -> str:
    found = re.search(r"^# (.+)$", path.read_text(encoding="utf-8"), re.MULTILINE)
    if found is None:
        raise ValueError(f"{path.name} has no title. Start it with a line such as '# 4. The SIR model'.")
    return found[1]


def read_chapter(path: Path) -> Chapter:
    import jupytext

    number = int(path.name[:2])
    cells = iter(jupytext.reads(path.read_text(encoding="utf-8"), fmt="md").cells)
    try:
        content = [_worked(cell, cells) if "exercise" in cell.metadata else _lesson(cell) for cell in cells]
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None
    solved = [item.entry.id for item in content if isinstance(item, Worked)]
    expected = [entry.id for entry in registry.of_chapter(number)]
    if solved != expected:
        raise ValueError(
            f"{path.name} must solve its chapter's exercises in their order: {', '.join(expected)}. "
            f"It solves: {', '.join(solved) or 'none'}."
        )
    return Chapter(number, path.stem, title_of(path), content)


def worked_solution(entry: Entry) -> Worked:
    return _worked_solutions(entry.chapter)[entry.id]


@cache
def _worked_solutions(chapter: int) -> dict[str, Worked]:
    content = read_chapter(source_files(course_folder())[chapter]).content
    return {item.entry.id: item for item in content if isinstance(item, Worked)}


def _lesson(cell: NotebookNode) -> NotebookNode:
    if "answer" in cell.metadata:
        raise ValueError(f"the answer to {cell.metadata.answer!r} must come straight after its exercise region.")
    return cell


def _worked(region: NotebookNode, following: Iterator[NotebookNode]) -> Worked:
    entry = registry.find(region.metadata.exercise)
    cell = next(following, None)
    if cell is None or cell.metadata.get("answer") != entry.id:
        raise ValueError(f'the region of {entry.id!r} must be followed by a code cell marked answer="{entry.id}".')
    try:
        statements = ast.parse(cell.source).body
    except SyntaxError as error:
        raise ValueError(f"the answer to {entry.id!r} is not Python: {error}.") from None
    match statements:
        case [*_, ast.Expr(ast.Call(ast.Attribute(attr="check"), [], keywords)) as last]:
            answers = {str(word.arg): ast.get_source_segment(cell.source, word.value) or "" for word in keywords}
        case _:
            raise ValueError(f"the answer to {entry.id!r} must end with a call of check, with a keyword a part.")
    if unknown := set(answers) - set(entry.question().parts):
        raise ValueError(f"exercise {entry.id!r} has no part {', '.join(sorted(unknown))}.")
    setup = "\n".join(cell.source.splitlines()[: last.lineno - 1]).strip()
    return Worked(entry, region.source.strip(), setup, answers)
