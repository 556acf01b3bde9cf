"""Units, labels, working, thresholds and words around an answer."""

import pytest

from epiworkbook.answers import Choice, Expression, Intervals, Number, NumberSet, Ordering, Point, Step
from tests.answers.judging import assert_judged

LETTERS = {"p": (0.1, 1), "q": (0.1, 1)}


@pytest.mark.parametrize(
    ("unit", "own", "other"),
    [
        ("years", "6 year ¦ 6 Years. ¦ 6 let ¦ year 6 ¦ in the 6th year", "6 days ¦ day 6 ¦ 6 people ¦ 6 a year"),
        ("pupils", "6 pupil ¦ 6 people ¦ 6 infected pupils", "6 days ¦ 6 people a day ¦ 6 km"),
        ("people a day", "6 cases/day ¦ 6 a day ¦ 6 lidí denně", "6 days ¦ 6 people a week"),
        ("per day", "6/day ¦ 6 day^-1 ¦ 6 a day", "6 days ¦ 6 per week"),
        ("doses", "6 dose ¦ 6 doses", "6 days ¦ 6 boxes"),
        ("m/s^2", "6 m/s^2", "6 km"),
        ("none", "6", "6 days ¦ 6 per day"),
    ],
)
def test_a_number_takes_its_own_unit_and_no_other(unit, own, other):
    assert_judged(Number(6, unit=unit), correct=own, unreadable=other)
    assert Number(6, unit=unit, name="t", side="above").specification() == Number(6).specification()


def test_another_unit_is_named_and_the_bare_number_is_not_offered():
    verdict = Number(50, unit="years").judge("50 days")
    assert (verdict.message, verdict.readings) == ("Give your answer in years. You wrote `days`.", ())
    assert Number(50, unit="years").judge("50 km").message == "Give your answer in years. You wrote `km`."
    assert Number(1, unit="per day").how_to_answer == "an exact number, per day"


def test_working_must_hold():
    assert_judged(
        Number(10),
        correct="30/3 = 10 ¦ r = (37 - 7)/3 = 30/3 = 10 ¦ (f(4) - f(1))/3 = 10 ¦ α/β = 10 ¦ 10 = r ¦ sqrt(100) = 10",
        wrong="31/3 = 10 ¦ 33/3 = 11",
        unreadable="30/3 = 11 ¦ 3 + 4 = 10 ¦ sqrt(4) = 10 ¦ 2x = 10 ¦ log x = 10 ¦ x = 5 or x = 10 ¦ x = 5 x = 10",
    )
    assert_judged(Number("1/3"), correct="2/6 ≈ 0.33", unreadable="2/6 = 0.4")
    assert_judged(Point((1, 2), names="XY"), correct="S[1;2] ¦ (3-2, 2) = (1, 2)", unreadable="(3-1, 2) = (1, 2)")


def test_a_label_that_the_question_names_cannot_be_turned_round():
    assert_judged(Number(4, name="alpha/beta"), correct=r"α/β = 4 ¦ 4 = \frac{\alpha}{\beta}", unreadable="β/α = 4")
    assert_judged(Expression("p - q", LETTERS, name="Y"), correct="p - q = Y", unreadable="Y + q = p - q")


def test_an_inequality_for_a_threshold_must_point_the_right_way():
    kind = Expression("q/p", LETTERS, name="S0", side="above")
    assert_judged(
        kind,
        correct=r"S0 > q/p ¦ q/p ≤ So ¦ S_0 \ge \frac{q}{p} ¦ more than q/p ¦ q/p or more ¦ q/p at least",
        wrong="S0 < q/p ¦ q/p > S0 ¦ at most q/p ¦ q/p at most ¦ not more than q/p ¦ S0 > p/q",
        unreadable="p > q/p ¦ 2 S0 > q/p ¦ 0 < S0 < q/p",
    )
    assert Expression("q/p", LETTERS).judge("S0 > q/p").readings == ("q/p",)
    other_side = Expression("p", LETTERS, side="below")
    assert kind.judge("S0 < q/p").reading == other_side.judge("S0 < q/p").reading != kind.judge("S0 > q/p").reading
    with pytest.raises(ValueError, match="`side`"):
        Number(1, side="left")


def test_a_denied_inequality_points_the_other_way():
    assert_judged(
        Number(6, side="above"),
        correct="not below 6 ¦ r is not under 6 ¦ no less than 6 ¦ r cannot be < 6",
        wrong="never above 6 ¦ not at least 6 ¦ not ≥ 6 ¦ ne více než 6",
    )
    assert_judged(Intervals("x < 1 or x > 2"), correct="not <1; 2> ¦ x is not at least 1 or x not ≤ 2")


def test_what_stands_before_or_more_is_read_too():
    assert_judged(
        Number(6, name="p/q", side="above"),
        correct="p/q = 12/2 = 6 or more ¦ 2x = 12, so x = 6 or more",
        unreadable="2 + 2 = 6 or more ¦ q/p = 6 at least ¦ x = 1 or x = 6 or more",
    )
    assert_judged(Intervals("x = 1 or x >= 3"), correct="x = 1 or x = 3 or more", wrong="x = 3 or more")


@pytest.mark.parametrize(
    ("names", "label"),
    [
        ("XY", "(Y, X)"),
        ("XY", "YX"),
        ("XY", "(y, x)"),
        ("XY", "(dY/dt, dX/dt)"),
        (("a1", "a2"), "(a₂; a_1)"),
        (("m", "nu"), "(ν, m)"),
    ],
)
def test_the_label_of_a_point_sets_its_order(names, label):
    kind = Point((6, 2), names=names)
    assert_judged(kind, correct=[f"{label} = (2, 6)", f"{label} = 2; 6"], wrong=[f"{label} = (6, 2)"])


def test_working_is_not_taken_for_the_label_of_a_point():
    assert_judged(Point("(2q, 2p)", LETTERS, names="pq"), correct="(q + q, p + p) = (2q, 2p)")


def test_plus_minus_stands_for_two_values():
    assert_judged(NumberSet("-2; 2"), correct="x = +-2 ¦ 0 +- 2 ¦ 0+-2 ¦ -+2", wrong="0 + -2")
    assert_judged(NumberSet("-2"), wrong="x = +-2")
    assert_judged(Number(-2), correct="1+-3", unreadable="+-2 ¦ 1 +- 3")


def test_x_is_times_only_where_it_is_no_letter():
    assert_judged(Expression("6t", {"t": (1, 2)}), correct="2 x 3t ¦ 6 x t ¦ 2x(3t)", unreadable="6x ¦ 6x^2")
    assert_judged(Expression("6x", {"x": (1, 2)}), correct="2 x 3", wrong="2 x x 3")


def test_options_in_words():
    kind = Choice(["A stable node.", "An unstable node.", "It never settles.", "$i(t) - I(t)$", "$i(t) - i(t)$"], "A")
    assert_judged(
        kind,
        correct="stable node ¦ a stable node ¦ A - stable node ¦ stable node (A) ¦ The answer is A",
        wrong="unstable node ¦ B: unstable ¦ i(t) - i(t)",
        unreadable="node ¦ settles ¦ A - unstable node ¦ not A",
    )
    assert kind.judge("i(t) - i(t)").reading == "E"
    assert kind.judge("B - stable node").readings == ("A", "B")


def test_a_small_a_may_be_the_czech_and():
    kind = Choice(["p", "q", "r", "s", "t"], "B E")
    assert_judged(kind, correct="B a E ¦ B i E ¦ B a také E", wrong="a b e ¦ B, a, E ¦ A, B a E")
    assert kind.judge("b a e").readings == ("B, E", "B, A, E")


def test_numbered_steps():
    steps = {"one": Step("p"), "two": Step("q", after=["one"]), "three": Step("r", after=["two"])}
    assert_judged(
        Ordering(steps, shown=["q", "r", "p"]),
        correct="1.C 2.A 3.B ¦ 1) C, 2) A, 3) B ¦ A2 B3 C1 ¦ c a b ¦ C, A a B",
        wrong="2.C 1.A 3.B",
        unreadable="1.C 1.A 3.B",
    )
