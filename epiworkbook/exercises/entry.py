"""How an exercise is written down: an entry that makes a question from some numbers."""

import hashlib
import inspect
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from ..answers import Kind, Written

Level = Literal["warm-up", "core", "challenge"]
Numbers = Mapping[str, Any]

_MOST_DRAWS = 1000


@dataclass(frozen=True)
class Part:
    """One thing that is asked, in Markdown, and how its answer is judged."""

    text: str
    kind: Kind
    points: float = 1
    """A written proof is always worth the sum of its rubric."""
    label: str = ""
    """The part's letter, where a numbered Problem fixes it. Other parts are lettered in order."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", _flush_left(self.text))
        if isinstance(self.kind, Written):
            object.__setattr__(self, "points", sum(points for _, points in self.kind.rubric))

    @property
    def is_written(self) -> bool:
        """Whether a person marks this part."""
        return isinstance(self.kind, Written)


@dataclass(frozen=True)
class Question:
    """An exercise with its numbers put in."""

    prompt: str
    parts: Mapping[str, Part]
    hints: Sequence[str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "prompt", _flush_left(self.prompt))
        object.__setattr__(self, "hints", [_flush_left(hint) for hint in self.hints])

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts.values())

    def fingerprint(self) -> str:
        """A digest of what is asked and what counts as right. Hints and feedback are not part of it."""
        parts = [
            [name, _words(part.text), float(part.points), part.kind.specification()]
            for name, part in self.parts.items()
        ]
        text = json.dumps([_words(self.prompt), parts], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]


@dataclass(frozen=True, eq=False)
class Entry:
    """An exercise, and the numbers it can be set with."""

    id: str
    title: str
    level: Level
    problem: str
    make: Callable[..., Question]
    defaults: Numbers
    vary: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    where: Callable[..., bool] | None = None

    @property
    def chapter(self) -> int:
        """The number in the name of the entry's module, such as 4 for ``ch04_sir``."""
        return int(self.make.__module__.rpartition(".")[2][2:4])

    @property
    def varies(self) -> bool:
        return bool(self.vary)

    def question(self, numbers: Numbers | None = None) -> Question:
        """The question with these numbers, or with the workbook's own."""
        unknown = set(numbers or {}) - set(self.defaults)
        if unknown:
            raise ValueError(f"Exercise {self.id!r} has no number called {', '.join(sorted(unknown))}.")
        return _question(self, json.dumps({**self.defaults, **(numbers or {})}))

    def draw(self, seed: str) -> dict[str, Any]:
        """Numbers for one student. They avoid the workbook's own, whose solution is public."""
        if not self.vary:
            return {}
        for attempt in range(_MOST_DRAWS):
            # A hash, unlike `random`, gives the same choice under every version of Python.
            numbers = {
                name: values[_hashed(seed, self.id, name, attempt) % len(values)] for name, values in self.vary.items()
            }
            if {**self.defaults, **numbers} != self.defaults and self._allows(numbers):
                return numbers
        raise ValueError(f"Exercise {self.id!r}: `where` allows almost none of the numbers in `vary`.")

    def _allows(self, numbers: Numbers) -> bool:
        if self.where is None:
            return True
        known = {**self.defaults, **numbers}
        return self.where(**{name: known[name] for name in inspect.signature(self.where).parameters})


def entry(
    id: str,
    title: str,
    *,
    level: Level,
    problem: str = "",
    vary: Mapping[str, Iterable[Any]] | None = None,
    where: Callable[..., bool] | None = None,
) -> Callable[[Callable[..., Question]], Entry]:
    """Make an exercise of a function whose defaults are the workbook's numbers.

    `vary` lists the values (numbers, text or lists of them) that assignments may use in their place, and
    `where` rules out combinations.
    """

    def decorate(make: Callable[..., Question]) -> Entry:
        defaults = {name: given.default for name, given in inspect.signature(make).parameters.items()}
        choices = {name: list(values) for name, values in (vary or {}).items()}
        # Numbers travel as JSON, so they take that form from the start: a tuple becomes a list.
        defaults, choices = json.loads(json.dumps([defaults, choices]))
        return Entry(id, title, level, problem, make, defaults, choices, where)

    return decorate


@lru_cache(maxsize=4096)
def _question(entry: Entry, numbers: str) -> Question:
    return entry.make(**json.loads(numbers))


def _hashed(*pieces: object) -> int:
    return int.from_bytes(hashlib.sha256(json.dumps(pieces).encode()).digest()[:8])


def _flush_left(text: str) -> str:
    """Markdown would show the indented lines of a triple-quoted string as code."""
    return inspect.cleandoc(text) if "\n " in text else text.strip()


def _words(text: str) -> str:
    return " ".join(text.split())
