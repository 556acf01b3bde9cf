"""What one notebook's kernel remembers: its assignment, the latest verdicts and the hints taken."""

import json
import re
import zlib
from base64 import b64decode, b64encode
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import __version__
from ..answers import Verdict
from . import registry
from .carried import Carried, packed
from .entry import Entry
from .files.variants import Numbers

_SEAL_VERSION = 2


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
    hints_taken: Counter[tuple[str, int | None]] = field(default_factory=Counter)
    """By exercise id and variant."""
    changed: Sequence[str] = ()
    """The exercises that this version would not set as the assignment did."""

    @property
    def is_self_study(self) -> bool:
        return self.name is None


_current = Session()


def current() -> Session:
    return _current


def assignment(
    name: str,
    *,
    ticket: str | None = None,
    hints: bool = True,
    verdicts: bool = True,
    numbers: Mapping[str, Numbers] | str | None = None,
) -> None:
    """Tell the checks which assignment this notebook is. An assignment's first cell calls this.

    The grader takes none of these values from the notebook, so changing them changes no mark.
    """
    global _current
    if isinstance(numbers, str):
        numbers, changed = _unsealed(numbers)
    else:
        registry.carry([])
        numbers, changed = dict(numbers or {}), []
        for id, given in numbers.items():
            registry.find(id).question(given)
    # Running the first cell again must not wipe the student's progress.
    is_same = (ticket, numbers) == (_current.ticket, _current.numbers)
    _current = Session(name, ticket, hints, verdicts, numbers, _current.latest if is_same else {}, changed=changed)


def to_seal(entry: Entry, numbers: Numbers, *, hints: bool = True, verdicts: bool = True) -> Any:
    """Of the course's exercise, the numbers and a fingerprint. Of an instructor's own, the question and neither."""
    if registry.is_own(entry):
        return packed(entry, numbers, hints=hints, verdicts=verdicts)
    return [dict(numbers), entry.question(numbers).fingerprint]


def sealed(exercises: Mapping[str, Any]) -> str:
    """What `to_seal` gave for each id. A number may be an answer, so it cannot be read at a glance, only decoded."""
    content = json.dumps({"made with": __version__, "exercises": exercises})
    return f"{_SEAL_VERSION}:{b64encode(zlib.compress(content.encode())).decode()}"


def _unsealed(text: str) -> tuple[dict[str, Numbers], list[str]]:
    """An exercise that an upgrade has changed is named, and the others go on working."""
    version, _, encoded = text.partition(":")
    if version.isdecimal() and int(version) > _SEAL_VERSION:
        raise ValueError("This assignment was made with a later epiworkbook. Upgrade yours, and restart the kernel.")
    damaged = "This cell has been changed. Copy it again from the notebook that you were given."
    upgrade = ""
    try:
        content = json.loads(zlib.decompress(b64decode(encoded)))
        made_with, exercises = ("0.1.0", content) if version == "1" else (content["made with"], content["exercises"])
        if _numbers_of(made_with) > _numbers_of(__version__):
            upgrade = f"This assignment needs epiworkbook {made_with}, and you have {__version__}. Upgrade yours."
        own = [Carried(id, held) for id, held in exercises.items() if isinstance(held, dict)]
    except (ValueError, LookupError, TypeError, AttributeError, zlib.error):
        raise ValueError(upgrade or damaged) from None
    registry.carry(own)
    numbers: dict[str, Numbers] = {}
    changed = []
    for id, held in exercises.items():
        given, fingerprint = ({}, None) if isinstance(held, dict) else held
        try:
            question, numbers[id] = registry.find(id).question(given), given
            is_same = fingerprint is None or question.is_still(fingerprint)
        except ValueError:
            is_same = False
        changed += [] if is_same else [id]
    if changed:
        print(
            f"Your version of epiworkbook has changed these exercises: {', '.join(changed)}. Answer them as they "
            f"are printed here, but do not rely on their checks. {upgrade or 'Tell your instructor.'}"
        )
    return numbers, changed


def _numbers_of(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
