"""Finds the exercises: every entry of every ``chNN_*`` module of this package."""

import pkgutil
import re
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from pathlib import Path

from .entry import Entry


@cache
def _modules() -> dict[int, list[str]]:
    modules: dict[int, list[str]] = {}
    for name in sorted(module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])):
        if found := re.match(r"ch(\d\d)_", name):
            modules.setdefault(int(found[1]), []).append(f"{__package__}.{name}")
    return modules


def chapters() -> list[int]:
    return list(_modules())


@cache
def of_chapter(chapter: int) -> list[Entry]:
    """A chapter's exercises, in the order they are set."""
    if chapter not in _modules():
        raise ValueError(f"There is no chapter {chapter!r}. The chapters are 0 to {max(_modules())}.")
    return [
        value
        for name in _modules()[chapter]
        for value in vars(import_module(name)).values()
        if isinstance(value, Entry)
    ]


@cache
def entries() -> dict[str, Entry]:
    """All exercises by id, in course order."""
    return {entry.id: entry for chapter in chapters() for entry in of_chapter(chapter)}


def find(id: str) -> Entry:
    if id in entries():
        return entries()[id]
    near = get_close_matches(str(id), entries(), n=3)
    guess = f" Did you mean {' or '.join(map(repr, near))}?" if near else ""
    raise ValueError(f"There is no exercise {id!r}.{guess}")


def number(entry: Entry) -> str:
    """The exercise's place in the workbook, such as "6.2". Unlike its id, this may change."""
    return f"{entry.chapter}.{of_chapter(entry.chapter).index(entry) + 1}"
