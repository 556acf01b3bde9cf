"""Cells and notebooks that come out as the same bytes each time.

They are plain dictionaries, since importing nbformat takes seconds, longer than making a small class's notebooks.
"""

import json
from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from ..exercises.record import built_id

Cell = dict[str, Any]
Notebook = dict[str, Any]
Role = Literal["", "exercise", "answer", "help", "check", "call"]
"""Tells the JupyterLab extension how to show a cell: as part of an exercise, or with its plain source tucked away."""


def text_cell(source: str, role: Role = "", *, fixed: bool = False) -> Cell:
    metadata = _metadata(role) | ({"deletable": False, "editable": False} if fixed or role else {})
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def code_cell(source: str, role: Role = "") -> Cell:
    return {"cell_type": "code", "execution_count": None, "metadata": _metadata(role), "outputs": [], "source": source}


def _metadata(role: Role) -> dict[str, Any]:
    # With its source out of sight, a cell is too easily deleted by a stray key.
    return {"epiworkbook": role, "deletable": False} if role else {}


def assemble(cells: Iterable[Cell], edition: str | None = None) -> Notebook:
    metadata = {
        "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        **({"epiworkbook_edition": edition} if edition else {}),
    }
    seen: Counter[str] = Counter()
    numbered = []
    for cell in cells:
        seen[cell["source"]] += 1
        numbered.append({**cell, "id": built_id(cell["source"], seen[cell["source"]])})
    return {"cells": numbered, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}


def to_text(notebook: Notebook) -> str:
    """The notebook as Jupyter would save it."""
    return _as_json({**notebook, "cells": list(map(_in_lines, notebook["cells"]))}) + "\n"


def _in_lines(node: Any, key: str = "") -> Any:
    """Jupyter stores a cell's source, and the text in its outputs, as lists of lines."""
    if key == "metadata" or key.endswith("json"):
        return node
    if isinstance(node, dict):
        return {name: _in_lines(value, name) for name, value in node.items()}
    if isinstance(node, list):
        return list(map(_in_lines, node))
    is_text = key in ("source", "text", "application/javascript", "image/svg+xml") or key.startswith("text/")
    return node.splitlines(keepends=True) if is_text and isinstance(node, str) else node


def _as_json(node: dict[str, Any]) -> str:
    return json.dumps(node, indent=1, sort_keys=True, ensure_ascii=False)


class SavedCell(NamedTuple):
    """A cell as it stands in a file. Saving is slow, and most cells are in many notebooks of a class."""

    source: str
    content: bytes


def saved(cells: Iterable[Cell]) -> list[SavedCell]:
    def content(cell: Cell) -> bytes:
        text = _as_json(_in_lines({**cell, "id": built_id(cell["source"], 1)}))
        return b"  " + text.encode().replace(b"\n", b"\n  ")

    return [SavedCell(cell["source"], content(cell)) for cell in cells]


def joined(cells: Iterable[SavedCell]) -> bytes:
    """The same as `to_text` makes of these cells when they are assembled."""
    seen: Counter[str] = Counter()
    contents = []
    for source, content in cells:
        seen[source] += 1
        if seen[source] > 1:
            content = content.replace(built_id(source, 1).encode(), built_id(source, seen[source]).encode(), 1)
        contents.append(content)
    before, after = to_text(assemble([])).encode().split(b"[]")
    return b"".join([before, b"[\n", b",\n".join(contents), b"\n ]", after])
