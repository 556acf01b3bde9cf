"""Writes the editions of each chapter, or finds those that are stale."""

import os
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat

from ..course import editions_folder
from ..exercises import audit, registry
from . import lessons
from .chapters import FRONT_PAGE, notebook_name, read_chapter
from .notebook import Cell, Notebook, to_text
from .running import UNCOMPARED, run

_MOST_KERNELS = 4


def build(chapters: Sequence[int] = (), out: Path | None = None) -> Iterator[Path]:
    """Write the editions under `out`, or beside the course, and yield each file as it is done."""
    entries = [entry for number in chapters or registry.chapters() for entry in registry.of_chapter(number)]
    if faults := [fault for entry in entries for fault in audit.faults(entry)]:
        raise ValueError("\n".join(["Nothing was written. Mend these first.", *faults]))
    for name, notebook in _editions(chapters, execute=True):
        path = (out or editions_folder()) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(to_text(notebook), encoding="utf-8", newline="\n")
        yield path


def stale(chapters: Sequence[int] = (), *, execute: bool = True) -> list[str]:
    """What is out of date, a line a file. Pictures are not compared, nor other outputs unless `execute`."""
    folder, faults, expected = editions_folder(), [], set()
    for name, fresh in _editions(chapters, execute=execute):
        expected.add(folder / name)
        if fault := _difference(folder / name, fresh, execute):
            faults.append(f"{name} {fault}")
    if not chapters:
        present = {*folder.glob("solutions/*.ipynb"), *folder.glob("notebooks/*.ipynb")}
        faults += [f"{path.relative_to(folder).as_posix()} has no source" for path in sorted(present - expected)]
    return faults


def _editions(chapters: Sequence[int], *, execute: bool) -> Iterator[tuple[str, Notebook]]:
    read = [read_chapter(number) for number in chapters or registry.chapters()]
    editions = {"solutions": lessons.solved, "notebooks": lessons.self_study}
    made = {f"{place}/{notebook_name(one.number)}": make(one) for one in read for place, make in editions.items()}
    made[f"notebooks/{FRONT_PAGE}"] = lessons.front_page()  # it counts every chapter's exercises
    with ThreadPoolExecutor(min(_MOST_KERNELS, os.cpu_count() or 1)) as pool:
        yield from zip(made, pool.map(run, made.values(), made) if execute else made.values(), strict=True)


def _difference(path: Path, fresh: Notebook, with_outputs: bool) -> str:
    if not path.exists():
        return "is missing"
    try:
        stored = nbformat.reads(path.read_text(encoding="utf-8"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        return "is not a notebook"
    for number, (old, new) in enumerate(zip(stored.cells, fresh["cells"], strict=False), 1):
        if _says(old, with_outputs) != _says(new, with_outputs):
            return f"differs from its source at cell {number}"
    if len(stored.cells) != len(fresh["cells"]):
        return "has too many or too few cells"
    return "" if stored.metadata == fresh["metadata"] else "is of another edition"


def _says(cell: Cell, with_outputs: bool) -> list[Any]:
    metadata = {key: value for key, value in cell["metadata"].items() if value != [UNCOMPARED]}
    said = [cell["cell_type"], re.sub(r"base64,[\w+/=]+", "", cell["source"]), metadata]
    for output in cell.get("outputs", []) if with_outputs else []:
        data = output.get("data", {})
        said.append((output["output_type"], output.get("text"), sorted(data), data.get("text/plain")))
    return said
