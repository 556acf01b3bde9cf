"""Tries an exercise file as students would, and finds what its author must mend."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

from ..answers import Function, Mistake
from .entry import Entry
from .files.asking import Asking
from .files.outline import Fault, Text
from .files.parts import placed_mistakes
from .files.values import python_function
from .files.variants import Numbers
from .question import Part

MOST_VARIANTS = 500


def faults(entry: Entry, variants: int | Iterable[Numbers] = MOST_VARIANTS) -> list[str]:
    """At most one for each line, from the workbook's own numbers and these other choices, or this many."""
    found: dict[str, str] = {}

    def note(fault: Fault, numbers: Numbers) -> None:
        given = ", ".join(f"{name} = {value}" for name, value in numbers.items())
        found.setdefault(str(fault).partition(":")[0], f"{fault} This is for {given}." if given else str(fault))

    numbers: Numbers = {}
    try:
        for fault in _in_own_numbers(entry):
            note(fault, {})
        entry.variants.draw("")
        for numbers in [{}, *(islice(entry.variants.others(), variants) if isinstance(variants, int) else variants)]:
            for fault in _in_variant(entry, numbers):
                note(fault, numbers)
    except Fault as fault:
        note(fault, numbers)
    return list(found.values())


def _in_own_numbers(entry: Entry) -> Iterator[Fault]:
    settings, scope = entry.file.settings, entry.scope()
    for name in (*settings.pairs("values", ""), *settings.pairs("words", "")):
        scope[name]
    for name in settings.names("hidden"):
        if name not in entry.variants.own:
            yield settings.need("hidden", "").value.fault(f"`{name}` is not among the `numbers`.")
    for name, part in entry.question().parts.items():
        section = entry.parts[name]
        _read_answers(part, entry.asking(name, scope))
        for key, wanted in (("accept", ("correct",)), ("reject", ("wrong", "partial", "unreadable"))):
            for sample in section.settings.listed(key):
                if (verdict := part.kind.judge(sample_answer(part, sample))).status not in wanted:
                    told = f"The sample `{sample.text}` is judged {verdict.status}. {verdict.message}".strip()
                    yield sample.fault(f"{told} Correct it, or the part's right answer.")
        if isinstance(part.kind, Function) and f"def {part.kind.blank}(" not in entry.solution().code:
            yield section.heading.fault(f"End the solution with a ```python block that defines `{part.kind.blank}`.")


def sample_answer(part: Part, sample: Text) -> Any:
    if "{@" in sample.text:
        raise sample.fault("A sample is typed as a student would, for the workbook's own numbers. Put the value in.")
    return python_function(sample) if isinstance(part.kind, Function) else sample.text


def _in_variant(entry: Entry, numbers: Numbers) -> Iterator[Fault]:
    question = entry.question(numbers)
    entry.solution(numbers)
    list(question.hints)
    for name, part in question.parts.items():
        yield from _in_part(part, entry.asking(name, entry.scope(numbers)))
    settings = entry.file.settings
    shown = set(map(Fraction, re.findall(r"\d+(?:\.\d+)?", re.sub(r"\\,(?=\d{3})", "", question.markdown))))
    for name, value in {**entry.variants.own, **numbers}.items():
        # A coefficient of 0 or 1 is not printed.
        if abs(Fraction(str(value))) not in {0, 1, *shown} and name not in settings.names("hidden"):
            yield settings.pairs("numbers", "")[name].value.fault(
                f"The question does not show `{name}`, so it may ask for something else than the answer works out. "
                f"Put `{{@ {name} @}}` into it. If students are not meant to see it, add `hidden: {name}` at the top."
            )


def _read_answers(part: Part, asked: Asking) -> list[tuple[Text, Mistake]]:
    """The known mistakes, with their lines. Judging reads all of them, so one that cannot be read is found first."""
    known = [(text, mistake) for text, mistake in placed_mistakes(asked) if mistake in part.kind.mistakes]
    for text, answer in [(asked.right.value, None), *((text, one.answer) for text, one in known)]:
        with text.blamed():
            try:
                part.kind.read_own(part.kind.right_answer if answer is None else answer)
            except ValueError as error:
                raise ValueError(asked.misspelling(text) or str(error)) from None
    return known


def _in_part(part: Part, asked: Asking) -> Iterator[Fault]:
    kind, right, placed = part.kind, asked.right.value, _read_answers(part, asked)
    with right.blamed():
        verdict = kind.judge(kind.right_answer)
    if verdict.status not in ("correct", "for-marking"):
        yield right.fault(f"This answer is itself judged {verdict.status}. {verdict.message}")
        return
    for text, mistake in placed:
        with text.blamed():
            verdict = kind.judge(mistake.answer)
        if verdict.status == "unreadable":
            yield text.fault(f"This mistake cannot be read. {verdict.message}")
        elif verdict.mistake != mistake.name:
            other = f"the mistake `{verdict.mistake}`" if verdict.mistake else verdict.status
            yield text.fault(f"This mistake is judged as {other}. Change it, or leave such numbers out with `when`.")
