import json
import re

import nbformat
import pytest
from markdown_it import MarkdownIt
from nbclient import NotebookClient

import epiworkbook as ew
from epiworkbook.exercises import form_data, record, registry
from epiworkbook.exercises.checking import preview
from epiworkbook.exercises.markup import feedback_html, feedback_markdown
from epiworkbook.formulas import read

pytestmark = pytest.mark.usefixtures("fresh_session")


@pytest.mark.parametrize(
    ("answers", "status"),
    [
        ({"cases": 48}, "correct"),
        ({"cases": "48", "formula": "3*2^t"}, "correct"),
        ({"cases": "48", "formula": ...}, "partial"),
        ({"cases": "48", "formula": "t"}, "partial"),
        ({"cases": "47", "formula": ""}, "wrong"),
        ({"cases": "48", "formula": "3*("}, "unreadable"),
        ({"cases": object()}, "unreadable"),
        ({"cases": ..., "formula": " "}, "unanswered"),
        ({}, "unanswered"),
    ],
)
def test_a_check_judges_the_parts_given(answers, status):
    assert ew.exercise("first-answer").check(**answers).status == status


def test_slips_in_the_call_are_results():
    check = ew.exercise("first-answer").check
    assert "Did you mean `cases`?" in check(case="48").message
    assert check("48").status == "unreadable"


def test_an_unknown_exercise_or_chapter_is_named():
    with pytest.raises(ValueError, match="Did you mean 'peak-size'"):
        ew.exercise("peak_size")
    with pytest.raises(ValueError, match="no chapter 99"):
        ew.progress(99)


def test_hints_come_in_order_across_calls():
    hints = registry.find("first-answer").question().hints
    assert [str(ew.exercise("first-answer").hint()).partition(": ")[2] for _ in range(4)] == [
        *hints,
        hints[0],
    ]


def test_progress_follows_the_latest_check():
    check = ew.exercise("first-answer").check
    check(cases="48", formula="3*2^t")
    assert "2 of 2 parts answered. 2 of 2" in repr(ew.progress(0))
    check(cases="47")
    assert "2 of 2 parts answered. 1 of 2" in repr(ew.progress(0))


def test_an_assignment_checks_its_own_numbers():
    ew.assignment("hw", numbers={"first-answer": {"first": 5, "weeks": 6}})
    assert ew.exercise("first-answer").check(cases=320).status == "correct"
    assert ew.exercise("first-answer").check(cases=48).status == "wrong"


def test_with_verdicts_off_only_the_reading_differs():
    ew.assignment("hw", ticket="t", hints=False, verdicts=False, numbers={"first-answer": {}})
    exercise, shown = ew.exercise("first-answer"), set()
    for answer in ("48", "24", "47"):
        result = exercise.check(cases=answer)
        assert answer in result.message
        shown.add((json.dumps(result._bundle()).replace(answer, "N"), result.status, repr(ew.progress())))
    assert len(shown) == 1
    assert exercise.check(cases="4(").status == "unreadable"
    assert "off" in str(exercise.hint())


def test_typed_text_stays_text():
    result = ew.exercise("first-answer").check(formula="<img src=x onerror=f()> `$", **{"<b>": 1})
    html = MarkdownIt().render(result._bundle()["text/markdown"])
    assert "<img" not in html and "<b>" not in html and "&lt;b&gt;" in html
    assert feedback_markdown("a<b *c* $x<y$\n`$<i>$`") == "a&#60;b &#42;c&#42; $x<y$<br>`$<i>$`"
    assert feedback_html("a<b $x<y$ `$<i>$`", str.upper) == (
        'a&lt;b X<Y <code style="white-space: pre-wrap">$&lt;i&gt;$</code>'
    )


def test_without_the_form_the_output_asks_and_answers_in_markdown():
    bundle = ew.exercise("first-answer").check(formula="3*2^t")._bundle()
    assert "text/html" not in bundle  # VS Code would prefer it, and typeset nothing in it
    assert bundle["text/markdown"].startswith("**(b)** `formula`, 1 point. And $t$ weeks from now?")
    assert bundle["text/markdown"].endswith(r"> **✓ Correct.** We read your answer as $3 \cdot 2^{t}$.")


def test_a_preview_shows_nothing_of_right_and_wrong_and_counts_for_nothing():
    assert [preview("first-answer", None, "cases", typed)["text"] for typed in ("48", "24")] == ["$48$", "$24$"]
    assert "never closed" in preview("first-answer", 2, "formula", "3*(2")["text"]
    assert "0 of 2 parts" in repr(ew.progress(0))


@pytest.mark.parametrize("verdicts", [True, False])
@pytest.mark.parametrize("id", ["first-answer", "steps-die-out", "conserved-in-steps", "build-seir", "sketch-sirs"])
def test_a_preview_brings_the_verdict_that_the_cell_will_give(id, verdicts):
    ew.assignment("hw", ticket="0" * 16, verdicts=verdicts)
    for name, part in registry.find(id).question().parts.items():
        for typed in (str(part.kind.right_answer), "1", "(", ""):
            ahead = preview(id, None, name, typed)["verdict"]
            assert ahead == ew.exercise(id).check(**{name: typed})._bundle()[form_data.MIME_TYPE]["verdicts"][name]
            assert verdicts or ahead["status"] in ("for-marking", "unreadable", "unanswered")


def test_every_symbol_on_a_button_is_read_as_that_symbol():
    for id in registry.ids():
        for part in registry.find(id).question().parts.values():
            names = getattr(part.kind, "_symbols", ())
            typed = [text for text in form_data.symbols(part.kind) if text[0].isalpha()][-len(names) :] if names else []
            assert [read(text, names).symbols for text in typed] == [{name} for name in names], id


def test_a_check_leaves_one_record_wherever_it_stands_in_the_cell():
    call = 'ew.exercise("first-answer").check(cases=16 * 3, formula=...)'
    sources = ["import epiworkbook as ew", call, f"result = {call}\nprint('after')"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    for cell in NotebookClient(notebook).execute().cells[1:]:
        assert [output.data[record.MIME_TYPE] for output in cell.outputs if "data" in output] == [
            {
                "version": 1,
                "exercise": "first-answer",
                "answers": {"cases": 48, "formula": None},
                "cell": record.digest(cell.source),
                "ticket": None,
            }
        ]


def test_the_same_seed_draws_the_same_numbers_and_never_the_workbooks():
    entry = registry.find("first-answer")
    drawn = [entry.variants.draw(str(seed)) for seed in range(200)]
    assert drawn == [entry.variants.draw(str(seed)) for seed in range(200)]
    assert entry.variants.own not in drawn
    assert len({entry.question(numbers).fingerprint for numbers in drawn}) == 14


def test_a_variant_has_its_own_prompt_solution_and_answer():
    prompts = []
    for variant in range(15):
        exercise = ew.exercise("first-answer", variant=variant)
        first, weeks = map(int, re.search(r"has (\d+) new.* is (\d+) weeks", exercise.prompt, re.DOTALL).groups())
        assert exercise.check(cases=first * 2**weeks).status == "correct"
        assert re.search(rf"\b{first * 2**weeks}\b", exercise.solution)
        exercise.verify(cases=first * 2**weeks, formula=f"{first} * 2^t")
        prompts.append(exercise.prompt)
    assert len(set(prompts)) == 15
    assert ew.exercise("first-answer").prompt == prompts[0]
    assert ew.exercise("first-answer", variant=1 + 14 * 10**9).prompt == prompts[1]
    assert ew.exercise("zero-derivative", variant=7).prompt == ew.exercise("zero-derivative").prompt


@pytest.mark.parametrize("variant", [-1, 1.5, "2", True])
def test_a_variant_is_a_whole_number(variant):
    with pytest.raises(ValueError, match="variant must be a whole number"):
        ew.exercise("first-answer", variant=variant)


def test_practice_on_a_variant_leaves_the_first_answer_alone():
    ew.exercise("first-answer").check(cases="48")
    ew.exercise("first-answer").hint()
    practice = ew.exercise("first-answer", variant=2)
    assert record.MIME_TYPE not in practice.check(cases="1")._bundle()
    assert "1 of 2 parts answered. 1 of 2" in repr(ew.progress(0))
    assert practice.hint().text.startswith("Hint 1 of")


def test_an_assignment_gives_its_own_prompt_and_no_solution():
    ew.assignment("hw", ticket="t", numbers={"first-answer": {"first": 5, "weeks": 6}})
    assert "has 5 new" in ew.exercise("first-answer").prompt
    for variant in (None, 0, 3):
        assert ew.exercise("first-answer", variant=variant).solution == "An assignment gives no solutions."
    assert "It is not graded" in ew.exercise("first-answer", variant=3).check(cases="1")._bundle()["text/markdown"]
