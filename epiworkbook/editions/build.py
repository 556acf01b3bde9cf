"""Writes the editions of each chapter, or finds those that are stale."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from . import lessons
from .notebook import to_text
from .running import UNCOMPARED, run
from .source import read_chapter, source_files

_MOST_KERNELS = 4


def build(folder: Path, chapters: Sequence[int] = (), out: Path | None = None) -> Iterator[Path]:
    """Write the editions under `out`, or beside their sources, and yield each file as it is done."""
    for name, notebook in _editions(folder, chapters, execute=True):
        path = (out or folder) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(to_text(notebook), encoding="utf-8", newline="\n")
        yield path


def stale(folder: Path, chapters: Sequence[int] = (), *, execute: bool = True) -> list[str]:
    """What is out of date, a line a file. Pictures are not compared, nor other outputs unless `execute`."""
    faults, expected = [], set()
    for name, fresh in _editions(folder, chapters, execute=execute):
        expected.add(folder / name)
        if fault := _difference(folder / name, fresh, execute):
            faults.append(f"{name} {fault}")
    if not chapters:
        present = {*folder.glob("solutions/*.ipynb"), *folder.glob("notebooks/*.ipynb")}
        faults += [f"{path.relative_to(folder).as_posix()} has no source" for path in sorted(present - expected)]
    return faults


def _editions(folder: Path, chapters: Sequence[int], *, execute: bool) -> Iterator[tuple[str, NotebookNode]]:
    sources = source_files(folder)
    if missing := [str(number) for number in chapters if number not in sources]:
        raise ValueError(f"There is no chapter {', '.join(missing)} in {folder / 'solutions'}.")
    if not sources:
        raise ValueError(f"There are no chapter sources in {folder / 'solutions'}. Run this in a checkout.")
    read = [read_chapter(sources[number]) for number in chapters or sources]
    names = [f"solutions/{chapter.stem}.ipynb" for chapter in read]
    solved: Iterable[NotebookNode] = [lessons.solved(chapter, sources) for chapter in read]
    with ThreadPoolExecutor(min(_MOST_KERNELS, os.cpu_count() or 1)) as pool:
        if execute:
            solved = pool.map(run, solved, names)
        for chapter, name, notebook in zip(read, names, solved, strict=True):
            yield name, notebook
            yield f"notebooks/{chapter.stem}.ipynb", lessons.self_study(chapter, sources)


def _difference(path: Path, fresh: NotebookNode, with_outputs: bool) -> str:
    if not path.exists():
        return "is missing"
    try:
        stored = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        return "is not a notebook"
    for number, (old, new) in enumerate(zip(stored.cells, fresh.cells, strict=False), 1):
        if _says(old, with_outputs) != _says(new, with_outputs):
            return f"differs from its source at cell {number}"
    return "" if len(stored.cells) == len(fresh.cells) else "has too many or too few cells"


def _says(cell: NotebookNode, with_outputs: bool) -> list[Any]:
    metadata = {key: value for key, value in cell.metadata.items() if value != [UNCOMPARED]}
    said = [cell.cell_type, re.sub(r"base64,[\w+/=]+", "", cell.source), metadata]
    for output in cell.get("outputs", []) if with_outputs else []:
        data = output.get("data", {})
        said.append((output.output_type, output.get("text"), sorted(data), data.get("text/plain")))
    return said
