"""The notebooks saved in the current folder, read as the grader reads them: nothing is run, no verdict believed."""

import re
from collections import Counter
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..answers import Verdict
from ..exercises import registry
from ..exercises.entry import Entry
from ..exercises.files.variants import Numbers
from ..exercises.record import built_id
from ..exercises.session import Session
from ..grading.submissions.given_answers import read_notebook
from ..grading.submissions.saved_cells import Cell, NotANotebook, cells_in, read_stored

TICKS = "epiworkbook_ticks"
CALL = re.compile(r'^ *ew\.exercise\("([\w-]+)"\)\.(check|verify)\(', re.MULTILINE)
"""As the build writes it."""
_SETUP = re.compile(r"^[ \w.]*\bassignment\(", re.MULTILINE)
_MOST_BYTES = 30_000_000
_MOST_ALIKE = 9


class Saved:
    """One notebook file. Raises NotANotebook."""

    def __init__(self, content: bytes, name: str = "", modified: float = 0) -> None:
        stored = read_stored(content)
        cells = [(cell, stored["cells"][cell.number - 1]) for cell in cells_in(stored)]
        own = {cell.number for cell, raw in cells if is_work(cell, raw)}
        setup = {cell.number for cell, _ in cells if cell.is_code and _SETUP.search(cell.source)}
        verified = (id for cell, _ in cells for id, how in CALL.findall(cell.source) if how == "verify")
        solved = Counter(registry.places()[id].partition(".")[0] for id in verified if id in registry.places())

        self.name, self.modified, self.has_work = name, modified, bool(own)
        self.notebook = read_notebook([cell for cell, _ in cells if cell.number in own or cell.number in setup])
        self.is_assignment = bool(setup or (self.notebook.tickets and not solved))
        self.chapter = int(solved.most_common(1)[0][0]) if solved and not setup else None
        """The chapter that this is a self-study copy of."""
        self.edition = metadata_of(stored).get("epiworkbook_edition")
        self.anchors = _anchors(cells)
        self._verdicts: dict[tuple[Entry, str], dict[str, Verdict]] = {}

    def counts_in(self, now: Session) -> bool:
        return not self.is_assignment if now.is_self_study else self.notebook.tickets[:1] == [now.ticket]

    def verdicts(self, entry: Entry, numbers: Numbers | None = None) -> dict[str, Verdict]:
        """For the parts that are answered. An answer that only running its cell would tell is unreadable."""
        if entry.id not in self.notebook.given:
            return {}
        if (key := (entry, repr(numbers))) not in self._verdicts:
            from ..grading.judging.attempts import judge_part

            question, found = entry.question(numbers), {}
            for name in question.parts:
                answer, _ = judge_part(self.notebook, entry.id, name, question)
                if answer.problem and not answer.problem.startswith("The answer cell "):  # which only says it is absent
                    found[name] = Verdict("unreadable")
                elif answer.status != "unanswered":
                    found[name] = Verdict(answer.status, credit=answer.credit)
            self._verdicts[key] = found
        return self._verdicts[key]


def saved_notebooks(now: Session) -> tuple[list[Saved], list[str]]:
    """Those that count in this session, the newest first. And a sentence for each file that cannot be read."""
    read = [read_saved(path) for path in sorted(Path().glob("[!.]*.ipynb")) if not path.is_dir()]
    files = [one for one in read if isinstance(one, Saved) and one.counts_in(now)]
    return sorted(files, key=lambda file: -file.modified), [one for one in read if isinstance(one, str)]


def read_saved(path: Path) -> Saved | str:
    """The notebook, or a sentence that says why it does not count."""
    try:
        status = path.stat()
        if status.st_size > _MOST_BYTES:
            raise NotANotebook(f"is larger than {_MOST_BYTES / 1e6:g} MB")
        if not status.st_size:
            raise NotANotebook("is empty")
        return _read(path.absolute(), status.st_mtime, (status.st_size, status.st_ctime_ns))
    except (NotANotebook, OSError) as error:
        reason = f"cannot be opened ({error.strerror})" if isinstance(error, OSError) else error
        return f"{shown_name(path)} {reason}, so it is not counted."


@lru_cache(maxsize=200)
def _read(path: Path, modified: float, _version: object) -> Saved:
    return Saved(path.read_bytes(), shown_name(path), modified)


def shown_name(path: Path) -> str:
    return path.name.encode(errors="replace").decode()


def is_work(cell: Cell, raw: dict[str, Any]) -> bool:
    """Whether a cell holds anything that the build did not put there."""
    recorded = (data for one in cell.records for data in one["answers"].values() if data is not None)
    if TICKS in metadata_of(raw) or any(not isinstance(data, str) or data.strip(". \n") for data in recorded):
        return True
    is_as_built = any(id_of(raw) == built_id(cell.source, count) for count in range(1, _MOST_ALIKE + 1))
    return bool(cell.source.strip()) and not is_as_built


def id_of(raw: dict[str, Any]) -> str:
    return str(raw.get("id") or metadata_of(raw).get("id", ""))  # Colab moves it


def metadata_of(raw: dict[str, Any]) -> dict[str, Any]:
    return raw["metadata"] if isinstance(raw.get("metadata"), dict) else {}


def _anchors(cells: list[tuple[Cell, dict[str, Any]]]) -> dict[str, str]:
    """By exercise, the id of the cell with its heading."""
    anchors: dict[str, str] = {}
    heading = ""
    for cell, raw in cells:
        if cell.source.startswith("### Exercise"):
            heading = id_of(raw)
        elif (call := CALL.search(cell.source)) and call[1] not in anchors:
            anchors[call[1]], heading = heading or id_of(raw), ""
    return anchors
