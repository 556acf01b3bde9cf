"""What must hold for every exercise, in every variant."""

import json
import re
from importlib import import_module

import pytest

import epiworkbook as ew
from epiworkbook.answers import Point
from epiworkbook.exercises import registry
from tests.exercises.variants import variants

ENTRIES = [entry for chapter in registry.chapters() for entry in registry.of_chapter(chapter)]
every_entry = pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: f"ch{entry.chapter:02}-{entry.id}")


def is_automatic(entry):
    return not all(part.is_written for part in entry.question().parts.values())


@every_entry
def test_sample_answers_pass_and_fail(entry):
    samples = import_module(f"tests.exercises.samples.ch{entry.chapter:02}").SAMPLES
    check = ew.exercise(entry.id).check
    for name, part in entry.question().parts.items():
        if part.is_written:
            assert check(**{name: "Because it is so."}).status == "for-marking"
            continue
        passing, failing = samples[entry.id][name]
        assert passing and failing
        for answer in passing:
            result = check(**{name: answer})
            assert result.status == "correct", (answer, result.message)
        for answer in failing:
            assert check(**{name: answer}).status in ("wrong", "partial", "unreadable"), (name, answer)


@every_entry
def test_every_variant_is_well_posed(entry):
    for numbers, question in variants(entry.id):
        assert question.points == entry.question().points > 0
        assert list(question.parts) == list(entry.question().parts)
        for name, part in question.parts.items():
            verdict = part.kind.judge(part.kind.right_answer)
            assert verdict.status == ("for-marking" if part.is_written else "correct"), (
                numbers,
                name,
                verdict,
            )
            for mistake in part.kind.mistakes:
                verdict = part.kind.judge(mistake.answer)
                assert verdict.status in ("wrong", "partial"), (numbers, name, mistake.name, verdict)
                assert verdict.mistake == mistake.name, (numbers, name, mistake.name, verdict)


@every_entry
def test_text_is_complete_and_stands_alone(entry):
    assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", entry.id)
    for _, question in variants(entry.id, 10):
        assert len(question.hints) >= 3
        asked = [question.prompt, *(part.text for part in question.parts.values())]
        feedback = [mistake.feedback for part in question.parts.values() for mistake in part.kind.mistakes]
        for text in [*asked, *question.hints, *feedback]:
            assert text.count("$") % 2 == 0, text
            assert not re.search(r"[\a\b\f\t\v\r]|[+-] *-\d|\d\.\d*(000000|999999)\d", text), text
        for part in question.parts.values():
            assert not isinstance(part.kind, Point) or "..." not in part.kind.how_to_answer, "name the coordinates"
        assert not re.search(r"(previous|last) exercise|explorer above", " ".join(asked))


@every_entry
def test_other_numbers_show_in_the_question(entry):
    shown = {}
    for numbers, question in variants(entry.id):
        text = question.prompt + "".join(part.text + part.kind.listing for part in question.parts.values())
        rights = json.dumps([part.kind.specification() for part in question.parts.values()])
        assert shown.setdefault(text, rights) == rights, f"{numbers} changes the answer but not the question"
    assert (len(shown) > 1) == entry.varies


def test_ids_are_unique():
    assert len(registry.entries()) == len(ENTRIES)


def test_at_least_half_of_the_automatic_exercises_vary():
    automatic = [entry for entry in ENTRIES if is_automatic(entry)]
    assert 2 * sum(entry.varies for entry in automatic) >= len(automatic)


@pytest.mark.parametrize("chapter", registry.chapters()[1:], ids="ch{:02}".format)
def test_a_chapter_climbs_from_warm_up_to_challenge(chapter):
    entries = registry.of_chapter(chapter)
    assert len(entries) >= 6
    assert {entry.level for entry in entries} == {"warm-up", "core", "challenge"}
