"""An exercise with its numbers put in."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from ..answers import Kind, Ordering, Sketch, Written
from .markup import image_address, points_text


class Deferred(Sequence[Any]):
    """A list that is made when it is first read. Setting a class needs no mistakes, and grading it no hints."""

    def __init__(self, make: Callable[[], list[Any]]) -> None:
        self._make = make

    @cached_property
    def items(self) -> list[Any]:
        return self._make()

    def __getitem__(self, index: Any) -> Any:
        return self.items[index]

    def __len__(self) -> int:
        return len(self.items)

    def __eq__(self, other: object) -> bool:
        return self.items == other


@dataclass(frozen=True)
class Part:
    """One thing that is asked, in Markdown, and how its answer is judged."""

    text: str
    kind: Kind
    points: float
    label: str
    """The part's letter, where a numbered Problem fixes it. Other parts are lettered in order."""
    arguments: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """What the kind was made with, so that it can be made again where its file is not."""

    @property
    def is_written(self) -> bool:
        """Whether a person marks this part."""
        return isinstance(self.kind, Written)


@dataclass(frozen=True)
class Question:
    prompt: str
    parts: Mapping[str, Part]
    hints: Sequence[str]

    @property
    def points(self) -> float:
        return sum(part.points for part in self.parts.values())

    @property
    def markdown(self) -> str:
        """All that is asked: the prompt, and each part with its options."""
        return paragraphs(self.prompt, *map(self.part_markdown, self.parts))

    def label(self, name: str) -> str:
        """Such as "(b)". A lone part needs none."""
        letter = ascii_lowercase[list(self.parts).index(name)] if len(self.parts) > 1 else ""
        return f"({label})" if (label := self.parts[name].label or letter) else ""

    def part_markdown(self, name: str, *, with_name: bool = True) -> str:
        """The name is the keyword for those who type into the cell."""
        part, label = self.parts[name], self.label(name)
        keyword = f"`{name}`, " if with_name else ""
        return (
            f"**{label}** {keyword}{points_text(part.points)}. {self.asks(name)}".strip() if label else self.asks(name)
        )

    def asks(self, name: str) -> str:
        """A part's text, with its options or tolerance."""
        text, listing = self.parts[name].text, self.parts[name].kind.listing
        # A sentence, such as a tolerance, stays with its part. On its own it would seem to be about all parts.
        return paragraphs(text, listing) if "\n" in listing or "\n\n" in text else f"{text} {listing}".strip()

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the parts, their points and what counts as right. No wording is part of it."""
        parts = [[name, float(part.points), part.kind.specification()] for name, part in self.parts.items()]
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]

    def is_still(self, fingerprint: str) -> bool:
        """Whether this is the question that had this fingerprint when it was set."""
        return self.fingerprint == fingerprint or self.fingerprint == _earlier_fingerprints().get(fingerprint)


@cache
def _earlier_fingerprints() -> dict[str, str]:
    """Release 0.1.0 put the wording into its fingerprints. This gives today's for each that it could make."""
    lines = Path(__file__).with_name("fingerprints-0.1.0.txt").read_text(encoding="ascii").splitlines()
    return {pair[:16]: pair[17:] for line in lines for pair in line.split()[1:]}


@dataclass(frozen=True)
class Solution:
    """The worked solution of one question."""

    numbers: Mapping[str, float]
    question: Question
    reasoning: str
    code: str
    """The functions that were asked for, if any."""

    @property
    def working(self) -> str:
        return paragraphs(self.reasoning, f"```python\n{self.code}\n```" if self.code else "")

    def markdown(self, *, with_code: bool = True) -> str:
        """With the model answers, right orders and drawings."""
        models = (_model(self.question.label(name), part) for name, part in self.question.parts.items())
        return paragraphs(self.working if with_code else self.reasoning, *models)


def _model(label: str, part: Part) -> str:
    """What a solution shows of a part that its author does not type out."""
    kind, which = part.kind, f" for {label}" if label else ""
    if isinstance(kind, Written):
        rubric = "\n".join(f"- {item} ({points_text(points)})" for item, points in kind.rubric)
        return f"**Model answer**{which}.\n\n{kind.right_answer.strip()}\n\n**Rubric.**\n\n{rubric}"
    if isinstance(kind, Ordering):
        return f"One right order{which}: {kind.right_answer}."
    if isinstance(kind, Sketch):
        return f"![A right drawing{which}]({image_address(kind.picture(kind.right_answer))})"
    return ""


def paragraphs(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in blocks if block.strip())
