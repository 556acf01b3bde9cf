"""One student's assignment notebook, and its key.

An assignment holds exercises and none of the lessons, since a lesson builds on its earlier answers.
"""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from .. import __version__
from ..exercises import session
from ..exercises.entry import Entry
from ..exercises.files.variants import Numbers
from ..exercises.markup import as_text, points_text
from ..exercises.result import Asked
from . import exercise_cells as cells
from .notebook import Cell, SavedCell, code_cell, joined, saved, text_cell

_HOW_TO = """\
Type each answer as you would write it (`2t^3 - alpha/beta`, `{-2; 1}`, `0 < X < 1`), and press **Enter**. {check}

If you see Python in place of boxes, run the first cell with **Shift+Enter**. Then type each answer between its \
quotes, and run its cell. If you answer twice, the lower cell counts."""
_WITH_VERDICTS = "You will see how it was read and whether it is right. Try as often as you like."
_WITHOUT_VERDICTS = "You will see how it was read, but not whether it is right. Make sure it says what you mean."
_HAND_IN = """\
## Hand in

Choose *Run → Run All Cells*, and look at the table below for anything you have missed. Then save, and hand in \
this one file. On Binder or another server, get it with *File → Download*."""
# The JupyterLab extension reads no cell above 200,000 characters.
_LONGEST_SEAL = 150_000


class _Set(NamedTuple):
    """One exercise with one choice of numbers."""

    cells: list[SavedCell]
    points: float
    to_seal: Any


class AssignmentEdition:
    """Makes the notebooks of one assignment. Students with the same numbers for an exercise share the work."""

    def __init__(self, name: str, entries: Sequence[Entry], *, hints: bool, verdicts: bool, key: bool = False) -> None:
        self._name, self._entries, self._is_key = name, entries, key
        # The blank questions show no ticket.
        self._setting = session.Session(name, "", hints, verdicts or key)
        self._how_to = _HOW_TO.replace("{check}", _WITH_VERDICTS if verdicts else _WITHOUT_VERDICTS)
        self._ending = saved([text_cell(_HAND_IN, fixed=True), code_cell("ew.progress()", "call")])
        self._set = lru_cache(maxsize=8192)(self._set_afresh)

    def notebook(self, student: str | None, ticket: str, numbers: Mapping[str, Numbers]) -> bytes:
        """`numbers` is by exercise id."""
        sets = {one.id: self._set(at, tuple(numbers[one.id].items())) for at, one in enumerate(self._entries)}
        heading = f"# {_as_text(self._name)}{' (key)' if self._is_key else ''}\n\n"
        heading += f"For {_as_text(student)}. " if student else ""
        heading += f"{points_text(sum(one.points for one in sets.values()))} in all. "
        heading += f"This notebook needs epiworkbook {__version__} or later."
        opening = [
            text_cell(f"{heading}\n\n{self._how_to}", fixed=True),
            self._first_cell(ticket, session.sealed({id: one.to_seal for id, one in sets.items()})),
        ]
        return joined([*saved(opening), *(cell for one in sets.values() for cell in one.cells), *self._ending])

    def _set_afresh(self, at: int, chosen: tuple[tuple[str, float], ...]) -> _Set:
        entry, numbers, setting = self._entries[at], dict(chosen), self._setting
        question, asked = entry.question(numbers), Asked(entry, numbers, setting)
        made = [cells.prompt(entry, question, str(at + 1))]
        if self._is_key:
            made += cells.with_questions(cells.solved(entry, entry.solution(numbers)), asked)
        else:
            made += cells.with_questions(cells.answer_cells(entry, question), asked)
            made += cells.hints(question) if setting.hints else []
        held = session.to_seal(entry, numbers, hints=setting.hints, verdicts=setting.verdicts)
        return _Set(saved(made), question.points, held)

    def _first_cell(self, ticket: str, seal: str) -> Cell:
        if len(seal) > _LONGEST_SEAL:
            raise ValueError(
                "Your own questions are too large for one notebook. Move any picture from a part up into its prompt, "
                "or make two assignments."
            )
        listed = "".join(f'        "{seal[start : start + 80]}"\n' for start in range(0, len(seal), 80))
        cell = code_cell(
            "# Run this cell first. It holds your own numbers: leave it as it is.\n"
            "import numpy as np\n\nimport epiworkbook as ew\n\n"
            f"ew.assignment(\n    {json.dumps(self._name, ensure_ascii=False)},\n    ticket={json.dumps(ticket)},\n"
            f"    hints={self._setting.hints},\n    verdicts={self._setting.verdicts},\n"
            f"    numbers=(\n{listed}    ),\n)",
            "call",
        )
        cell["metadata"].update(editable=False)
        return cell


def _as_text(name: str) -> str:
    """Nor does it become a link or an emoji."""
    return as_text(" ".join(name.split())).replace(":", "&#58;")
