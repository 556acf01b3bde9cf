"""A file's bytes as notebook cells. Nothing else in the file is trusted, or needed."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ...exercises.record import MIME_TYPE, VERSION

_NOT_NOTEBOOKS = {
    (b"%PDF",): "a PDF",
    (b"<!doctype html", b"<html"): "a web page",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "a picture",
    (b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b"): "an archive other than zip",
    (b"\xd0\xcf\x11\xe0", b"{\\rtf"): "an office document",
}


class NotANotebook(ValueError):
    """The message follows the file's name: "is a PDF, not a notebook"."""


@dataclass(slots=True)
class Cell:
    number: int
    is_code: bool
    source: str
    records: list[dict[str, Any]]
    has_later_record: bool = False
    """One in a format that only a later release can read."""


def read_stored(content: bytes) -> dict[str, Any]:
    notebook = _json(content)
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise NotANotebook("is JSON, but not a notebook")
    return notebook


def cells_in(notebook: dict[str, Any]) -> list[Cell]:
    return [_cell(number, cell) for number, cell in enumerate(notebook["cells"], 1) if isinstance(cell, dict)]


def _cell(number: int, stored: dict[str, Any]) -> Cell:
    is_code, source = stored.get("cell_type", "code") == "code", _source(stored.get("source"))
    if not (records := stored.get("outputs") and _records(stored["outputs"])):
        return Cell(number, is_code, source, [])
    has_later_record = any(isinstance(one.get("version"), int) and one["version"] > VERSION for one in records)
    return Cell(number, is_code, source, list(filter(is_record, records)), has_later_record)


def _json(content: bytes) -> Any:
    start = content[:200].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    for signatures, what in _NOT_NOTEBOOKS.items():
        if start.startswith(tuple(signature.lower() for signature in signatures)):
            raise NotANotebook(f"is {what}, not a notebook")
    encoding = json.detect_encoding(content)
    # A byte that is not text becomes U+FFFD, which makes an answer unreadable and so held, never misread.
    text = content.decode(encoding, errors="replace").strip()
    if not text.strip("\0"):
        raise NotANotebook("is empty")
    if not text.startswith("{"):
        raise NotANotebook("is not a notebook")
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text) - 5 or error.msg.startswith("Unterminated")
        raise NotANotebook("is truncated" if cut_short else f"is damaged at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise NotANotebook("is damaged: it is not a notebook that Jupyter could have saved") from None


def _source(stored: Any) -> str:
    try:
        return _tidied("".join(stored) if isinstance(stored, list | str) else "")
    except TypeError:
        return _source([line for line in stored if isinstance(line, str)])


@lru_cache(maxsize=8192)  # a class's notebooks are held together, and most of their cells are the same
def _tidied(text: str) -> str:
    tidy = text.replace("\r\n", "\n").encode(errors="replace").decode()
    return text if tidy == text else tidy


def _records(outputs: Any) -> list[dict[str, Any]]:
    records = []
    for output in outputs if isinstance(outputs, list) else []:
        bundle = output.get("data") if isinstance(output, dict) else None
        if isinstance(bundle, dict) and isinstance(bundle.get(MIME_TYPE), dict):
            records.append(bundle[MIME_TYPE])
    return records


def is_record(value: Any) -> bool:
    match value:
        case {"version": version, "exercise": str(), "answers": dict()}:
            return version == VERSION
    return False
