"""Finds the course's exercises: a file each, in the order in which their lessons name them."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from ..course import chapter_folders
from .entry import Entry
from .files.outline import read_file, suggestion

EXERCISE_LINE = re.compile(r"^\[[^\]\n]*\]\((?:\./)?exercises/([^)\n]*?)(?:\.md)?\)[ \t]*$", re.MULTILINE)
"""How a lesson sets an exercise: a link to its file, alone on a line."""


_carried: dict[str, Entry] = {}


@cache
def _files() -> dict[str, Path]:
    files: dict[str, Path] = {}
    for folder in chapter_folders().values():
        for path in sorted(folder.glob("exercises/[!.]*.md")):
            if (other := files.setdefault(path.stem, path)) != path:
                raise ValueError(f"{other} and {path} have the same name, which is their id. Rename the new one.")
    return files


@cache
def find(id: str) -> Entry:
    if id in _carried:
        return _carried[id]
    if id in _files():
        return Entry(_files()[id])
    near = get_close_matches(str(id), _files(), n=3)
    guess = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    raise ValueError(f"There is no exercise {id!r}.{guess}")


def carry(entries: Iterable[Entry]) -> None:
    """From now on, these exercises of a notebook are found too. One hides any of the course that has its id."""
    if (by_id := {entry.id: entry for entry in entries}) or _carried:
        _carried.clear()
        _carried.update(by_id)
        find.cache_clear()


def is_own(entry: Entry) -> bool:
    """Whether it is an instructor's own, and so not in the package that students have."""
    return _files().get(entry.id) != entry.path


def ids() -> list[str]:
    """Of all exercises, also those that no lesson sets any more."""
    return list(_files())


def chapters() -> list[int]:
    return list(chapter_folders())


def _set_in(folder: Path) -> list[str]:
    """The ids of the exercises that a chapter's lesson sets, in order."""
    _, lesson = read_file(folder / "lesson.md")
    present = [path.stem for path in folder.glob("exercises/*.md")]
    chosen: list[str] = []
    for line in EXERCISE_LINE.finditer(lesson.text):
        place = lesson.piece(line.start())
        if line[1] not in present:
            raise place.fault(f"There is no file exercises/{line[1]}.md. {suggestion(line[1], present, 'exercises')}")
        if line[1] in chosen:
            raise place.fault(f"The lesson sets `{line[1]}` twice. Remove one of the lines.")
        chosen.append(line[1])
    return chosen


@cache
def of_chapter(chapter: int) -> list[Entry]:
    """A chapter's exercises, in the order they are set."""
    folders = chapter_folders()
    if chapter not in folders:
        raise ValueError(f"There is no chapter {chapter!r}. The chapters are 0 to {max(folders)}.")
    return [find(id) for id in _set_in(folders[chapter])]


@cache
def places() -> dict[str, str]:
    """Each set exercise's place in the workbook, such as "6.2", by id. Unlike its id, this may change."""
    folders = chapter_folders()
    return {id: f"{number}.{place}" for number in folders for place, id in enumerate(_set_in(folders[number]), 1)}
