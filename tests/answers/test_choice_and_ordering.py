from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiworkbook.answers import Choice, Mistake, Ordering, Step, Written

ONE = Choice(["It rises.", "It falls.", "$S$", "1"], right="B", mistakes=[Mistake("sign", "A", "Signs!")])
MANY = Choice(["p", "q", "r", "s"], right="A C", mistakes=[Mistake("took s", "D", "Not s.")])
STEPS = {
    "falls": Step("S falls."),
    "bounded": Step("S is at least 0."),
    "limit": Step("S has a limit.", after=["falls", "bounded"], why="Which two facts give a limit?"),
    "end": Step("The limit is finite.", after=["limit"]),
    "aside": Step("R rises."),
}
PROOF = Ordering(STEPS, false={"S reaches 0.": "It only gets smaller."}, optional=["aside"])


def letter(text, kind=PROOF):
    return next(line[4] for line in kind.listing.splitlines() if line.endswith(text))


def letters(*keys, kind=PROOF):
    return " ".join(letter(STEPS[key].text, kind) for key in keys)


@pytest.mark.parametrize(
    "typed", ["B", "b", " (B) ", "b)", "B.", "option B", ["b"], "it falls", "B. It falls.", "Ｂ", "**B**"]
)
def test_one_letter_is_read_as_people_type_it(typed):
    assert (ONE.judge(typed).status, ONE.judge(typed).reading) == ("correct", "B")


@pytest.mark.parametrize("typed", ["A and C", "ca", "A, C", "{a; c}", ("C", "A"), {"A", "C"}, "A & C"])
def test_several_letters_in_any_order(typed):
    assert MANY.judge(typed).status == "correct"


@pytest.mark.parametrize("typed", ["E", "A or B", "A B", "?", 2, "1", [1], "B" * 1000, {"B": 1}])
def test_what_is_not_one_offered_letter_is_unreadable(typed):
    assert ONE.judge(typed).status == "unreadable"


def test_an_option_that_is_itself_a_letter_can_be_typed():
    assert ONE.judge("S").reading == "C"


def test_choosing_everything_earns_nothing_and_choosing_some_earns_a_share():
    assert (MANY.judge("ABCD").status, MANY.judge("ABCD").credit) == ("wrong", 0)
    assert (MANY.judge("A").status, MANY.judge("A").credit) == ("partial", 0.5)


def test_a_known_wrong_option_is_recognised_among_others():
    assert ONE.judge("a").message == "Signs!"
    assert MANY.judge("A C D").mistake == "took s"


def test_exactly_the_valid_orders_pass():
    for size in range(1, 6):
        for order in permutations(STEPS, size):
            core = tuple(key for key in order if key != "aside")
            valid = core in [("falls", "bounded", "limit", "end"), ("bounded", "falls", "limit", "end")]
            assert (PROOF.judge(letters(*order)).status == "correct") == valid, order


@pytest.mark.parametrize("joint", ["", " → ", "->", ", then ", "; ", r" \to "])
def test_an_order_is_read_as_people_type_it(joint):
    assert PROOF.judge(joint.join(PROOF.right_answer.lower().split())).status == "correct"


def test_feedback_names_the_first_fault_with_its_idea():
    false = letter("S reaches 0.")
    early = PROOF.judge(f"{letters('falls', 'limit', 'bounded')} {false}").message
    assert f"Step {letters('limit')} comes too early" in early and "Which two facts" in early
    assert "left out" in PROOF.judge(letters("falls", "limit")).message
    untrue = PROOF.judge(f"{PROOF.right_answer} {false}")
    assert (untrue.status, untrue.message) == ("wrong", f"Step {false} is false. It only gets smaller.")
    assert PROOF.judge(letters("falls", "bounded", "limit")).status == "partial"
    assert PROOF.judge(letters("falls", "falls")).status == "unreadable"


def test_the_listed_order_is_never_a_proof_and_seeds_change_the_letters():
    kinds = [Ordering(STEPS, optional=["aside"], seed=seed) for seed in range(60)]
    assert all(kind.judge("ABCDE").status != "correct" for kind in kinds)
    assert all(kind.judge(kind.right_answer).status == "correct" for kind in kinds)
    assert len({kind.right_answer for kind in kinds}) > 20


def test_an_ordering_mistake_is_written_in_keys():
    kind = Ordering(STEPS, mistakes=[Mistake("no bound", ["falls", "limit"], "It could fall for ever.")])
    assert kind.judge(letters("falls", "limit", "end", kind=kind)).mistake == "no bound"


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Choice(["a", "b"], right="C"), "not among"),
        (lambda: Choice(["x", "x"], right="A"), "different"),
        (lambda: Choice(["x", "y"], right="A", mistakes=[Mistake("m", "a", "")]), "is the right answer"),
        (lambda: Ordering({"a": Step("x", ["b"]), "b": Step("y", ["a"])}), "circle"),
        (lambda: Ordering({"a": Step("x", ["c"]), "b": Step("y")}), "'c'"),
        (lambda: Ordering(STEPS, optional=["falls"]), "cannot be optional"),
        (lambda: Written([], model="Because."), "rubric"),
    ],
)
def test_an_authors_slip_is_named(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_writing_waits_for_a_marker():
    kind = Written([("States the claim", 1), ("Proves it", 2)], model="Because.")
    assert kind.points == 3
    assert [kind.judge(answer).status for answer in ("N' = 0", " ... ", "\n", ..., 3, "x" * 30_000)] == [
        *("for-marking", "unanswered", "unanswered", "unanswered", "unreadable", "unreadable")
    ]
    assert kind.to_data("$\beta \to \frac{\alpha}{2}$\n\tso") == r"$\beta \to \frac{\alpha}{2}$" + "\n\tso"


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.recursive(st.none() | st.booleans() | st.floats() | st.text(), st.lists, max_leaves=4))
def test_any_data_gets_a_verdict(data):
    for kind in (ONE, MANY, PROOF):
        verdict = kind.judge_data(data)
        assert verdict.status in ("correct", "unanswered") or verdict.message
