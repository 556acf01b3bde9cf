import math

import pytest

from epiworkbook.answers import Intervals, Mistake
from tests.answers.judging import assert_judged

BETWEEN = Intervals("(-2, 1)", variable="X")


def test_one_interval():
    assert_judged(
        BETWEEN,
        correct=r"""(-2,1) ¦ ]-2, 1[ ¦ -2 < X < 1 ¦ 1>X>-2 ¦ X > -2 and X < 1 ¦ not (X<=-2 or X≥1)
            ¦ X ∈ (−2; 1)
            ¦ {X | -2<X<1} ¦ {X ∈ R: X>-2 ∧ X<1} ¦ (X>-2) & (X<1) ¦ (-inf,1) ∩ (-2,inf) ¦ [-2,1] \ {-2; 1}
            ¦ X \in \left(-2,1\right) ¦ for X in (-2, 1) ¦ (-2,0] U (0,1) ¦ X>-2 a zároveň X<1
            ¦ X>-2, X<1 ¦ -2<x<1 ¦ above -2 and below 1
            ¦ R \ ((-inf,-2] U [1,inf)) ¦ X in (-5, 1) and X in (-2, 7) ¦ \{X \mid -2 < X < 1\}""",
        wrong="[-2,1] ¦ <-2;1) ¦ (-1, 2) ¦ X > -2 or X < 1 ¦ R ¦ none ¦ (-2, 1+1e-60) ¦ {-2; 1}",
        unreadable="X>-2, X>1 ¦ -2<Y<1 ¦ 1 ¦ (-2,1 ¦ between -2 and 1 ¦ sin(X) > 0 ¦ (-2, 1/0) ¦ 1 < 2",
    )
    assert_judged(BETWEEN, correct=[(-2, 1), "I = (-2,1)"], wrong=[[-2, 1], {-2, 1}], unreadable=[1])
    assert "point one way" in BETWEEN.judge("X > -2 ^ X < 1").message


def test_unsolved_inequalities():
    assert_judged(
        BETWEEN,
        correct="""(1-X)(X+2) > 0 ¦ X^2 + X < 2 ¦ |2X+1| < 3 ¦ (X-1)/(X+2) < 0 ¦ 3/(X+2) > 1
            ¦ log(X+2) < log(3) ¦ X^4+X^3-X^2+X < 2 ¦ e^(X^2+X) < e^2 ¦ max(X-1, -2-X) < 0""",
        wrong="(X-1)/(X+2) <= 0 ¦ sqrt(X+2) < sqrt(3) ¦ X^2 + X < 2 + 1e-15 ¦ X(1-X)(X+2)/X > 0",
    )
    assert_judged(
        Intervals("(-√2, √2)"),
        correct="x^2 < 2 ¦ x^4 < 4 ¦ x^1000 < 2^500 ¦ x^6 - 6x^4 + 12x^2 < 8",
        wrong="(-1.414, 1.414) ¦ x^2 <= 2",
    )
    assert_judged(Intervals("x != sqrt(2)"), correct="x^2 - 2sqrt(2)x + 2 > 0")
    assert BETWEEN.judge("X^2 + X < 2").reading == "$X^{2} + X < 2$"


def test_a_question_can_demand_that_the_inequality_is_solved():
    kind = Intervals("(-2, 1)", "X", solved=True)
    assert_judged(kind, correct="X > -2 and 1 > X ¦ (-2, 2/2)", wrong="(1-X)(X+2) > 0 ¦ X < 1 and X + 2 > 0")
    assert "Solve it" in kind.judge("X^2 + X < 2").message


def test_unions():
    assert_judged(
        Intervals("X < -2 or X > 1", "X"),
        correct=r"""(-inf, -2) U (1, inf) ¦ (-oo,-2) ∪ (1,oo) ¦ (-∞;-2)u(1;+∞) ¦ (-inf,-2) and (1,inf)
            ¦ (-inf,-2), (1,inf) ¦ R\[-2,1] ¦ R - <-2;1> ¦ ℝ∖⟨-2,1⟩ ¦ X ∉ [-2,1] ¦ X not in [-2, 1]
            ¦ \mathbb{R}\setminus[-2,1] ¦ ]-inf,-2[ U ]1,inf[ ¦ X<-2 nebo X>1 ¦ (X<-2) | (X>1) ¦ X<-2 || X>1
            ¦ (-\infty,-2)\cup(1,\infty) ¦ X<-2 \text{ or } X>1 ¦ [-inf,-2) U (1,np.inf] ¦ X < -2, X > 1""",
        wrong="X > 1 ¦ 1 < X < -2 ¦ X < -2 and X > 1",
        unreadable=r"(-inf, 0) U (0, inf) \ [-2, 1]",
    )
    assert_judged(Intervals("|x| > 1"), correct=[[(-math.inf, -1), (1, math.inf)], ["x < -1", "x > 1"]])
    assert_judged(Intervals("{1; 2} U (3, 4)"), correct=[[{1, 2}, (3, 4)]], wrong=[[[1, 2], (3, 4)]])


def test_a_missing_point():
    assert_judged(
        Intervals("x != 0"),
        correct="R\\{0} ¦ R - {0} ¦ x ≠ 0 ¦ x \neq 0 ¦ x^2 > 0 ¦ e^x > 1 + x ¦ 1/x^2 > 0 ¦ R^+ U R^-",
        wrong="R ¦ all real numbers ¦ x > 0",
    )


def test_either_end_is_accepted_but_not_a_split():
    split = Mistake("split", "(-3/2, 0) U (0, inf)", "Does it stop rising at 0?")
    kind = Intervals("(-3/2, inf)", "t", ends="either", mistakes=[split])
    assert_judged(
        kind,
        correct=["[-1.5, ∞)", "⟨-1,5; ∞)", "t > -3/2", "t >= -1,5", "4t^3+6t^2 >= 0", (-3 / 2, math.inf)],
        wrong="(0, inf) ¦ t < -3/2",
    )
    assert kind.judge("4t^3 + 6t^2 > 0").mistake == "split"
    assert_judged(Intervals("x != 0", ends="either"), wrong="R")


def test_symbolic_ends_and_a_domain():
    rates = {"alpha": (0.1, 2), "beta": (0.001, 0.01), "N": (3000, 4000)}
    assert_judged(
        Intervals("S > alpha/beta", "S", domain="[0, inf)", variables=rates),
        correct="beta*S > alpha ¦ βS/α > 1 ¦ (α/β, ∞) ¦ S(βS - α) > 0 ¦ log(βS/α) > 0",
        wrong="S >= α/β ¦ S > β/α ¦ S < α/β ¦ (α/β, N) ¦ S > min(α/β, 1990)",
    )
    assert_judged(Intervals("[0, 3)", domain="[0, inf)"), correct="x < 3 ¦ x^2 < 9", wrong="(0, 3)")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("(-2, 1]", "Should $1$ be included"),
        ("(-2, 3)", "the end point $3$"),
        ("(1, -2)", "smaller end goes first"),
        ("X > -2 or X < 1", "use `and`"),
        ("X < -2 and X > 1", "use `or`"),
        ("X < -2 or X > 1", "opposite"),
        ("(-2, 0) U (0, 1)", "single point $0$"),
        ("X < 1", "do not belong"),
    ],
)
def test_feedback(answer, words):
    assert words in BETWEEN.judge(answer).message
