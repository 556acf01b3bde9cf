"""Reads a chapter's lesson: its cells, with their numbers worked out, and the exercises between them."""

import re
from pathlib import Path
from typing import NamedTuple

from .. import course
from ..course import chapter_folders
from ..exercises import registry
from ..exercises.entry import Entry
from ..exercises.files.outline import Text, read_file, suggestion
from ..exercises.files.slots import fill
from ..exercises.files.values import Scope, check_names
from .notebook import Cell

FRONT_PAGE = "index.ipynb"
_CITATION = re.compile(r"\{@ *exercise +([\w-]+) *@\}")


class Chapter(NamedTuple):
    number: int
    content: list[Cell | Entry]


def notebook_name(chapter: int) -> str:
    """The folder ``ch04_sir_model`` gives ``04-sir-model.ipynb``."""
    return f"{chapter_folders()[chapter].name[2:].replace('_', '-')}.ipynb"


def lesson_path(chapter: int) -> Path:
    return chapter_folders()[chapter] / "lesson.md"


def title_of(chapter: int) -> str:
    _, lesson = read_file(lesson_path(chapter))
    if (found := re.search(r"^# (.+)$", lesson.text, re.MULTILINE)) is None:
        raise lesson.fault("The lesson has no title. Start it with a line such as `# 4. The SIR model`.")
    return found[1]


def time_of(chapter: int) -> str:
    """As the lesson's opening gives it, such as "about 120 minutes". It may be empty."""
    found = re.search(r"\*\*Time:\*\* (.+?)(\.\s|\.?$)", read_file(lesson_path(chapter))[1].text, re.MULTILINE)
    return found[1] if found else ""


def read_front_page() -> list[Cell]:
    settings, text = read_file(course.FOLDER / "index.md")
    return _cells(text, Scope(settings, {}))


def read_chapter(number: int) -> Chapter:
    entries = registry.of_chapter(number)
    settings, lesson = read_file(lesson_path(number))
    settings.allow(["values", "words", "letters"])
    check_names(settings)
    scope, (opening, later) = Scope(settings, {}), lesson.split(registry.EXERCISE_LINE.finditer(lesson.text))
    content: list[Cell | Entry] = [*_cells(opening, scope)]
    for entry, (_, text) in zip(entries, later, strict=True):
        content += [entry, *_cells(text, scope)]
    return Chapter(number, content)


def _cells(text: Text, scope: Scope) -> list[Cell]:
    import jupytext

    if link := re.search(r"\]\((\./)?exercises/", text.text):
        raise text.piece(link.start()).fault("Put the link to an exercise alone on its line.")
    return jupytext.reads(fill(_cited(text), scope), fmt="md").cells if text.text else []


def _cited(text: Text) -> Text:
    """``{@ exercise ID @}`` becomes "Exercise 4.2", so a citation follows its exercise when the numbers shift."""

    def name(citation: re.Match[str]) -> str:
        id, places = citation[1], registry.places()
        if id not in places:
            raise text.piece(citation.start()).fault(f"No lesson sets `{id}`. {suggestion(id, places, 'exercises')}")
        return f"Exercise {places[id]}"

    return text.saying(_CITATION.sub(name, text.text))
