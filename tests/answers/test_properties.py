"""Seeded properties: rewrites pass, small changes fail, and nothing typed raises or becomes markup."""

import itertools
import math
import operator
import random
import re
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from epiworkbook.answers import Derivation, Example, Expression, Intervals, Number, NumberSet, Point
from epiworkbook.formulas import reading

RANGES = {"x": (0.5, 3), "y": (0.5, 3)}
X, Y = sympy.symbols("x y", positive=True)
KINDS = [
    Expression("x^2 log(y)", RANGES),
    Number(3.2, rel=0.01),
    Point((1, 2), names=("x", "y")),
    NumberSet("1; y", variables={"y": (2, 3)}),
    Intervals("x > y", variables={"y": (1, 2)}),
    Example(lambda f, g: f.derivative("x").latex and "No.", count=2, variables=RANGES, example="x; y"),
    Derivation(["x' + y'", "x y - x y", "0"], RANGES, given={"x'": "x y", "y'": "-x y"}),
]


def positive_formula(rng, depth):
    if depth == 0:
        return rng.choice([X, Y, X + 1, X + Y, sympy.Rational(rng.randint(1, 9), rng.randint(1, 4))])
    left, right = positive_formula(rng, depth - 1), positive_formula(rng, rng.randrange(depth))
    return rng.choice(
        [left + right, left * right, left / right, left**2, sympy.sqrt(left), sympy.log(1 + left) * right,
         left * sympy.exp(-X)]
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(30))
def test_sympys_rewrites_pass_and_small_changes_fail(seed):
    rng = random.Random(seed)
    formula = positive_formula(rng, 3)
    kind = Expression(str(formula), RANGES)
    for rewritten in (sympy.expand(formula), sympy.together(formula)):
        assert kind.judge(str(rewritten)).status == "correct", rewritten
        assert kind.judge(sympy.latex(rewritten)).status == "correct", sympy.latex(rewritten)
        digits = rng.randint(1, 60)
        for change in (f"* (1 + 10^-{digits})", f"+ x/10^{digits}", f"+ e^(-{digits}0y)"):
            assert kind.judge(f"({rewritten}) {change}").status == "wrong", (rewritten, change)


@pytest.mark.parametrize("seed", range(30))
def test_an_expanded_inequality_is_the_set_found_by_trying_values(seed):
    rng = random.Random(seed)
    above, below = ([rng.randint(-3, 3) for _ in range(rng.randint(*size))] for size in ((1, 5), (0, 2)))
    sign, holds = rng.choice([("<", operator.lt), (">=", operator.ge), ("!=", operator.ne)])

    def is_solution(x):
        return x not in below and holds(math.prod(x - root for root in above + below), 0)

    pieces = [f"{{{n}}}" for n in range(-3, 4) if is_solution(n)]
    for n in range(-4, 4):
        if is_solution(n + Fraction(1, 2)):
            pieces.append(f"({n if n > -4 else '-inf'}, {n + 1 if n < 3 else 'inf'})")
    top, bottom = (sympy.expand(math.prod(X - root for root in roots)) for roots in (above, below))
    kind = Intervals(f"({top})/({bottom}) {sign} 0")
    assert kind.judge(" U ".join(pieces) or "none").status == "correct"
    assert kind.judge(" U ".join(pieces[1:]) or ("none" if pieces else "{0}")).status == "wrong"


@pytest.mark.parametrize("product", [(X - sympy.pi) ** 3, (X - sympy.sqrt(2)) * (X**2 - 7) ** 3, (X - sympy.E) ** 4])
def test_a_multiple_root_stays_one_point_when_irrational_coefficients_are_rounded(product):
    for sign in ("=", ">"):
        kind = Intervals(f"{product} {sign} 0".replace("E", "e"))
        assert kind.judge(f"{sympy.expand(product)} {sign} 0".replace("E", "e")).status == "correct"


@pytest.mark.parametrize(
    ("unsolved", "solved", "as_floats_see_it"),
    [("log(x) < 30", "(0, e^30)", "x > 0"), ("log(x) > -30", "x > e^-30", "x > 0"), ("e^x > e^1000", "x > 1000", "{}")],
)
def test_an_end_point_is_found_where_floats_cannot_see_it(unsolved, solved, as_floats_see_it):
    assert Intervals(solved).judge(unsolved).status == "correct"
    assert Intervals(as_floats_see_it).judge(unsolved).status == "wrong"


@pytest.mark.parametrize("sizes", [(3, 3), (2, 4), (2, 3, 2), (4, 4, 4)])
def test_every_combination_of_listed_values_is_tried(sizes):
    values = {name: range(size) for name, size in zip("abc", sizes, strict=False)}
    kind = Expression("0", values)
    for point in itertools.product(*values.values()):
        others = (f"({name} - {k})" for name, at in zip(values, point, strict=True) for k in values[name] if k != at)
        assert kind.judge("".join(others)).status == "wrong", point


def test_an_answer_too_large_for_a_float_has_a_specification():
    assert Expression("e^(1000x)", RANGES).specification() != Expression("-e^(1000x)", RANGES).specification()


PIECES = [
    *"xy120,;+-*/^()[]{}|<=e!%_\\$`",
    *["x'", "0.5", "1,5", ">=", "inf", "log", "sqrt", "max", r"\frac"],
    *["<script>", "²", "₀", "±", "∪", "R", " or ", "not ", "∅", "½", ".", "d/dt", " ", "\n", "\f"],
]
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(PIECES),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["open", "members"]), inner),
    max_leaves=5,
)


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | JSON)
def test_anything_gets_one_verdict_and_stays_text(data):
    for kind in KINDS:
        verdict = kind.judge_data(data)
        reading.parse.cache_clear()
        assert kind.judge_data(data) == verdict
        ours = re.sub(r"`[^`]*`", "", verdict.message + verdict.reading)
        assert "`" not in ours
        assert "<script" not in ours
        assert ours.count("$") % 2 == 0


@pytest.mark.parametrize(
    "text",
    [
        "((((9^99999)^99999)^99999)^99999)^99999",
        "(1000!)!",
        "sin(9^99999)",
        "|x" * 400,
        "{" * 25 + "x" + "}" * 25,
        "not " * 240 + "x < 1",
        "max(" * 12 + "x" + ",x,x,x,x,x,x)" * 12,
        "x^2 log(y)(1 + " + "log(y)-log(y)+" * 60 + "e^(-900y))",
        "".join(f"(x-{n})" for n in range(1, 17)) + " > 1",
        "x" * 100_000,
    ],
    ids=range(10),
)
def test_monstrous_text_ends_without_a_pass(text):
    assert {kind.judge(text).status for kind in KINDS} <= {"wrong", "unreadable"}
