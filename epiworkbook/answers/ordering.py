"""A proof put together from lettered steps, some of which are false."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from hashlib import sha256
from itertools import count
from string import ascii_uppercase
from typing import Any

from ..formulas import Unreadable
from .choice import lettered, read_letters
from .kind import Kind
from .verdict import Mistake, Verdict


@dataclass(frozen=True)
class Step:
    """A true step of a proof."""

    text: str
    after: Sequence[str] = ()
    """The keys of the steps that this one uses."""
    why: str = ""
    """What it rests on, said when it comes too early."""


class Ordering(Kind):
    """Pick the steps of a proof and order them. Any order passes in which no step precedes one it uses.

    `false` maps the text of each false step to why it is false. `optional` holds the keys of true steps
    that the proof can do without. A mistake's answer is a list of keys, and matches answers that start so.
    The letters are shuffled, unless `shown` lists all the texts in the order of their letters.
    """

    def __init__(
        self,
        steps: Mapping[str, Step],
        *,
        false: Mapping[str, str] | None = None,
        optional: Collection[str] = (),
        seed: int | str = 0,
        shown: Sequence[str] = (),
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        false = false or {}
        order = _logical_order(steps, optional)
        texts = [step.text for step in steps.values()] + list(false)
        if not 2 <= len(set(texts)) == len(texts) <= len(ascii_uppercase):
            raise ValueError("An ordering needs 2 to 26 steps with different texts, false ones included.")
        if shown and sorted(shown) != sorted(texts):
            raise ValueError("shown must list the text of each step once, false ones included.")
        self._texts = list(shown) or _shuffle(texts, steps, seed)
        letter_of = dict(zip(self._texts, ascii_uppercase, strict=False))
        letter = {key: letter_of[step.text] for key, step in steps.items()}
        self._steps = {
            letter[key]: replace(step, after=sorted(letter[used] for used in step.after)) for key, step in steps.items()
        }
        self._needed = [letter[key] for key in order if key not in optional]
        false = {letter_of[text]: why for text, why in false.items()}
        self._false = {at: Mistake(f"false step {at}", at, f"Step {at} is false. {why}") for at, why in false.items()}
        self._known = [_in_letters(mistake, letter) for mistake in mistakes]
        self.mistakes = (*self._known, *self._false.values())

    def _judge(self, data: Any) -> Verdict:
        try:
            letters = read_letters(data, len(self._texts), ordered=True)
        except Unreadable as problem:
            return Verdict("unreadable", str(problem), readings=problem.rewrites)
        reading = " → ".join(letters)
        for letter in letters:
            if letters.count(letter) > 1:
                return Verdict("unreadable", f"Step {letter} is there twice. Use a step only once.")
        sound, message = self._first_fault(letters)
        if not message:
            return Verdict("correct", reading=reading)
        known = next((m for m in self._known if letters.startswith(m.answer.replace(" ", ""))), None)
        known = known or self._false.get(letters[sound : sound + 1])
        if known:
            return Verdict("wrong", known.feedback, reading, mistake=known.name)
        share = len(set(letters[:sound]) & set(self._needed)) / len(self._needed)
        if share >= 0.5 and not set(letters) & set(self._false):
            return Verdict("partial", message, reading, credit=share / 2)
        return Verdict("wrong", message, reading)

    def _first_fault(self, letters: str) -> tuple[int, str]:
        """How many steps are sound, and what goes wrong after them ("" if nothing does)."""
        for place, letter in enumerate(letters):
            if letter in self._false:
                return place, self._false[letter].feedback
            step = self._steps[letter]
            missing = [used for used in step.after if used not in letters[:place]]
            if missing:
                later = [used for used in missing if used in letters]
                cause = f"step {later[0]}, which you put later" if later else "a step that you left out"
                return place, f"Step {letter} comes too early: it uses {cause}. {step.why}".strip()
        if not set(self._needed) <= set(letters):
            return len(letters), "Each of these steps is sound, but the proof is not complete yet."
        return len(letters), ""

    @property
    def right_answer(self) -> str:
        return " ".join(self._needed)

    @property
    def how_to_answer(self) -> str:
        return "the letters of the steps, in order"

    @property
    def listing(self) -> str:
        warning = " Not all of them are true: leave out any that is false." if self._false else ""
        return f"Put the steps in an order in which each follows from what came before.{warning}\n\n" + (
            lettered(self._texts)
        )

    def specification(self) -> Any:
        uses = {letter: list(step.after) for letter, step in sorted(self._steps.items())}
        return {"kind": "ordering", "steps": len(self._texts), "uses": uses, "needed": sorted(self._needed)}


def _logical_order(steps: Mapping[str, Step], optional: Collection[str]) -> list[str]:
    """The keys in one valid order; a ValueError says why there is none."""
    for key in optional:
        if key not in steps:
            raise ValueError(f"optional names {key!r}, which is not the key of a step.")
    for key, step in steps.items():
        if isinstance(step.after, str):
            raise ValueError(f"after must be a list of keys: write after=[{step.after!r}].")
        for used in step.after:
            if used not in steps:
                raise ValueError(f"Step {key!r} comes after {used!r}, which is not the key of a step.")
            if used in optional and key not in optional:
                raise ValueError(f"Step {used!r} cannot be optional, because step {key!r} uses it.")
    if not set(steps) - set(optional):
        raise ValueError("An ordering needs at least one step that is not optional.")
    try:
        order = list(TopologicalSorter({key: step.after for key, step in steps.items()}).static_order())
    except CycleError as cycle:
        raise ValueError(f"These steps use each other in a circle: {', '.join(cycle.args[1])}.") from None
    keys = list(steps)
    as_written = all(used in keys[:place] for place, key in enumerate(keys) for used in steps[key].after)
    return keys if as_written else order


def _shuffle(texts: list[str], steps: Mapping[str, Step], seed: int | str) -> list[str]:
    """The texts in an order that is the same on every machine, and is not already a proof."""
    pairs = [(steps[used].text, step.text) for step in steps.values() for used in step.after]
    for attempt in count():
        order = sorted(texts, key=lambda text: sha256(f"{seed} {attempt} {text}".encode()).digest())
        if not pairs or any(order.index(used) > order.index(user) for used, user in pairs):
            break
    return order


def _in_letters(mistake: Mistake, letter: Mapping[str, str]) -> Mistake:
    if isinstance(mistake.answer, str) or not mistake.answer or not set(mistake.answer) <= set(letter):
        raise ValueError(f"The answer of the mistake {mistake.name!r} must be a list of keys of steps.")
    return replace(mistake, answer=" ".join(letter[key] for key in mistake.answer))
