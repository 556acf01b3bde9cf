"""What one notebook's kernel remembers: its assignment, the latest verdicts and the hints taken."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..answers import Verdict
from . import registry
from .entry import Numbers


@dataclass
class Session:
    name: str | None = None
    """The assignment's name. None in self-study."""
    ticket: str | None = None
    hints: bool = True
    verdicts: bool = True
    numbers: Mapping[str, Numbers] = field(default_factory=dict)
    latest: dict[tuple[str, str], Verdict] = field(default_factory=dict)
    """By exercise id and part name."""
    hints_taken: Counter[str] = field(default_factory=Counter)


_current = Session()


def current() -> Session:
    return _current


def assignment(
    name: str,
    *,
    ticket: str | None = None,
    hints: bool = True,
    verdicts: bool = True,
    numbers: Mapping[str, Numbers] | None = None,
) -> None:
    """Tell the checks which assignment this notebook is. An assignment's first cell calls this.

    The grader takes none of these values from the notebook, so changing them changes no mark.
    """
    global _current
    for id, given in (numbers or {}).items():
        registry.find(id).question(given)
    numbers = dict(numbers or {})
    # Running the first cell again must not wipe the student's progress.
    latest = _current.latest if numbers == _current.numbers else {}
    _current = Session(name, ticket, hints, verdicts, numbers, latest)
