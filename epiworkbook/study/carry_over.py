"""Puts a student's work into the newer edition of a chapter."""

import ast
import io
import os
import re
import tokenize
import uuid
import warnings
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode, from_dict

from ..answers import Function
from ..editions.exercise_cells import literal, output_of, part_groups
from ..editions.notebook import to_text
from ..exercises import record, registry
from ..exercises.entry import Entry
from ..exercises.result import Asked, Result
from ..exercises.session import Session
from ..grading.folder.storage import write
from ..grading.judging.attempts import judge_part
from ..grading.submissions.given_answers import read_notebook
from ..grading.submissions.literals import NotLiteral, value_of
from ..grading.submissions.saved_cells import Cell, cells_in, read_stored
from .saved_work import CALL, TICKS, Saved, id_of, is_work, metadata_of, read_saved
from .shipped import fresh_text
from .work_zip import EARLIER, keep

_PAD_COMMENT = "# run this cell, then draw on the pad"  # of release 0.1.0


def renew(name: str) -> dict[str, Any]:
    """Replace a chapter in this folder by its newer edition, with the work carried over. The old file is kept."""
    path = Path(name)
    file = read_saved(path)
    if name != path.name or not isinstance(file, Saved) or file.chapter is None:
        raise ValueError(f"{name} is not a chapter in this folder.")
    content, new = path.read_bytes(), nbformat.reads(fresh_text(file.chapter).decode(), as_version=4)
    notes = _carry(read_stored(content), new)
    if path.read_bytes() != content:
        raise ValueError(f"{name} was saved again just now, and so is left as it is. Try once more.")
    kept = keep(EARLIER / name, content)
    write(path, to_text(new).encode(errors="replace"), durable=True)
    # Later, so that an editor that has it open notices. Not much later, since it tells where the student stopped.
    os.utime(path, (file.modified + 1, file.modified + 1))
    return {"changed": [name], "notes": [f"{name} is now the newer edition. The old one is {kept}.", *notes]}


def _carry(old: dict[str, Any], new: NotebookNode) -> list[str]:
    """Answers go into their cells. Any other work follows the nearest cell above it that both editions have."""
    counts = Counter(key for cell in new.cells for key in _keys(cell.source))
    places = {key: index for index, cell in enumerate(new.cells) for key in _keys(cell.source) if counts[key] == 1}
    forms = defaultdict(list)
    for index, cell in enumerate(new.cells):
        if (call := CALL.search(cell.source)) and call[2] == "check":
            forms[call[1]].append(index)
    built, placed = {cell.source for cell in new.cells}, set[tuple[str, str]]()
    added: dict[int, list[NotebookNode]] = defaultdict(list)
    notes, anchor = [], 0
    cells = cells_in(old)
    # Where an editor has dropped the ids, any answer cell may be the built one.
    has_ids = any(_is_built(old["cells"][cell.number - 1]) for cell in cells)
    for cell in cells:
        raw, call = old["cells"][cell.number - 1], CALL.search(cell.source)
        id = call[1] if call and call[2] == "check" and cell.is_code else ""
        is_ours = _is_built(raw) or not has_ids
        if is_ours:
            found = [places[key] for key in _keys(cell.source) if key in places]
            anchor = next(iter(forms[id][-1:] or found), anchor)
        is_locked = metadata_of(raw).get("editable") is False or (call and call[2] == "verify")
        if not is_work(cell, raw) or (not has_ids and (is_locked or cell.source in built)):
            continue
        if is_ours and forms[id]:
            try:
                _place(cell, raw, registry.find(id), [new.cells[index] for index in forms[id]], placed)
                continue
            except (SyntaxError, NotLiteral, ValueError):
                pass
        if is_ours and id:
            which = f"exercise {registry.places()[id]}" if id in registry.places() else id
            notes.append(f"Your answer to {which} fits no form of this edition, so its cell is copied as it was.")
        added[anchor].append(_copy(cell, raw))
    new.cells = [one for index, cell in enumerate(new.cells) for one in (cell, *added[index])]
    copied = sum(map(len, added.values()))
    return [f"Cells that you added or changed, and that are copied as they were: {copied}.", *notes] if copied else []


def _is_built(raw: dict[str, Any]) -> bool:
    return bool(re.fullmatch(r"[0-9a-f]{12}", id_of(raw)))


def _keys(source: str) -> list[str]:
    """What a cell may be known by in another edition, the surest first."""
    first_line = re.sub(r"^### Exercise [\d.]+", "", source.partition("\n")[0])
    return list(dict.fromkeys([source, *(" ".join(call) for call in CALL.findall(source)), first_line]))


def _place(
    cell: Cell, raw: dict[str, Any], entry: Entry, targets: list[NotebookNode], placed: set[tuple[str, str]]
) -> None:
    """Share one answer cell out among the exercise's new cells. If any of it has no place, raise and change nothing."""
    question, (code, values, comments) = entry.question(), _pieces(cell.source)
    functions = [name for name in values if name in question.parts and isinstance(question.parts[name].kind, Function)]
    keys = {(entry.id, name) for name in values}
    if not values or set(values) - set(question.parts) or keys & placed or (_has_code(code) and len(functions) != 1):
        raise ValueError
    saved = read_notebook([cell])
    data = {name: judge_part(saved, entry.id, name, question)[0].data for name in values}
    for name in values.keys() - functions:
        if value_of(_parse(f"({values[name]})").body[0].value) == "" and data[name]:
            values[name] = literal(data[name])  # a drawing that only the output held
    placed |= keys
    pairs = zip(targets, part_groups(question), strict=True)
    known = "\n".join([_PAD_COMMENT, *(target.source for target in targets)])
    remarks = [line for line in [*([] if functions else code.splitlines()), *comments] if line not in known]
    for target, names in ((target, names) for target, names in pairs if values.keys() & names):
        source = _with_values(target.source, values)
        if set(functions) & set(names):
            source = code + source[len(_pieces(source)[0]) :]
        target.source, remarks = "\n".join([source, *remarks]), []
        if TICKS in metadata_of(raw):
            target.metadata[TICKS] = raw["metadata"][TICKS]
        # A function's values are known only from its last run, so its record comes along.
        answers = {name: data.get(name) for name in names}
        stored = record.make(entry.id, answers, None) | {"cell": record.digest(target.source)}
        is_unknown = set(functions) & set(names) and data[functions[0]] is None
        target.outputs = [] if is_unknown else [output_of(Result(Asked(entry, None, Session()), answers, stored))]


def _parse(source: str) -> Any:
    with warnings.catch_warnings(action="ignore"):  # "\alpha" is an invalid escape, but Python allows it
        return ast.parse(source)


def _has_code(source: str) -> bool:
    return bool(_parse(source).body)


def _pieces(source: str) -> tuple[str, dict[str, str], list[str]]:
    """What stands above a cell's closing call, the source of each answer, and the comments from there on."""
    match _parse(source).body:
        case [*_, ast.Expr(ast.Call(args=[], keywords=keywords) as call)] if call.col_offset == 0:
            lines = source.split("\n")
            above, rest = "".join(f"{line}\n" for line in lines[: call.lineno - 1]), "\n".join(lines[call.lineno - 1 :])
            if CALL.match(rest) and not CALL.search(above):
                tokens = tokenize.generate_tokens(io.StringIO(rest).readline)
                values = {word.arg or "**": ast.get_source_segment(source, word.value) or "" for word in keywords}
                return above, values, [token.string for token in tokens if token.type == tokenize.COMMENT]
    raise ValueError


def _with_values(source: str, values: dict[str, str]) -> str:
    lines = source.encode().splitlines(keepends=True)  # ast counts in bytes
    text = b"".join(lines)
    for word in reversed(_parse(source).body[-1].value.keywords):
        if word.arg in values:
            start = sum(map(len, lines[: word.value.lineno - 1])) + word.value.col_offset
            end = sum(map(len, lines[: word.value.end_lineno - 1])) + word.value.end_col_offset
            text = text[:start] + values[word.arg].encode() + text[end:]
    return text.decode()


def _copy(cell: Cell, raw: dict[str, Any]) -> NotebookNode:
    """With a new id, by which it stays the student's own. What was ours and locked can now be deleted."""
    metadata = {key: value for key, value in metadata_of(raw).items() if key not in ("deletable", "editable", "id")}
    return from_dict(raw | {"id": str(uuid.uuid4()), "source": cell.source, "metadata": metadata})
