import pytest

from epiworkbook.answers import Derivation, Mistake
from epiworkbook.formulas.errors import Ambiguous
from tests.answers.judging import assert_judged

RANGES = {"S": (1, 1000), "I": (1, 1000), "R": (1, 100), "alpha": (0.1, 2), "beta": (0.001, 0.01)}
EQUATIONS = {"S'": "-beta*S*I", "I'": "beta*S*I - alpha*I", "R'": "alpha*I"}
START = "alpha/beta * S'/S - S' - I'"
V = Derivation(
    [START, "alpha/beta*(-beta*S*I)/S + beta*S*I - (beta*S*I - alpha*I)", "-alpha*I + alpha*I", "0"],
    RANGES,
    given=EQUATIONS,
    mistakes=[Mistake("lost sign", f"{START} = -alpha*I - alpha*I", "Mind the bracket.")],
)


@pytest.mark.parametrize(
    "chain",
    [
        "V' = (α/β) S'/S - S' - I' = -αI + βSI - βSI + αI = 0",
        "S'/S = -βI\nS' + I' = -αI\nV' = -αI + αI = 0",
        "V'\n= (α/β) S'/S - (S' + I')\n= -αI + αI\n= 0",
        "dV/dt = (α/(βS) - 1)(-βSI) - (βSI - αI)\n = I(-α + βS - βS + α)\n = 0",
        "S' = -βSI\nI' = βSI - αI\nV' = -αI + βSI - βSI + αI  # put them in\nV' = 0 QED",
        "d/dt V(S(t), I(t)) = (alpha/beta*log(S) - S - I)' = -αI - S' - I' = -αI + αI = 0",
        "-αI + βSI\n + αI - βSI =\n0",
        r"\begin{align} \frac{dV}{dt} &= -\alpha I+\beta SI-\beta SI+\alpha I \\ &= 0 \end{align}",
        f"0 = αI - αI = -αI + βSI - βSI + αI = {START}",
        [START, "-αI + βSI - βSI + αI", 0],
    ],
    ids=range(10),
)
def test_any_honest_chain_passes(chain):
    assert_judged(V, correct=[chain])


@pytest.mark.parametrize(
    "padding",
    ["", START, f"{START} + 0", f"1*({START})", f"{START} + αI - αI", "-I' - S' + α S'/(βS)", "0*1", "1 - 1",
     "S - S", "0*βSI", "I(R - R)", "(α/(βS) - 1)S' - I'"],
)  # fmt: skip
def test_a_jump_does_not_pass_however_it_is_padded(padding):
    verdict = V.judge(f"{START}\n{padding}\n0")
    assert verdict.status == "wrong"
    assert "jumps" in verdict.message
    assert V.judge(f"V'\n{padding}\n0").status == "wrong"


def test_the_first_line_that_does_not_follow_is_named():
    assert V.judge(f"{START}\n-αI + αI\nαI = 0").message.startswith(r"Line 3, $\alpha I$, does not follow")
    assert "from the start" in V.judge("βSI = 0").message
    assert V.judge(f"{START}\n-αI + * 2").message.startswith("Line 2:")
    assert V.judge("-αI + βSI - βSI - αI = 0").mistake == "lost sign"


def test_a_sound_chain_that_stops_short_earns_half():
    verdict = V.judge(f"{START} = -αI + βSI - βSI + αI")
    assert (verdict.status, verdict.credit) == ("partial", 0.5)


def test_algebra_without_given_equations():
    start = "((t+h)^2 - t^2)/h"
    assert_judged(
        Derivation([start, "(2t h + h^2)/h", "2t + h"], {"t": (-3, 3), "h": (0.1, 1)}),
        correct=["(t+h-t)(t+h+t)/h = h + 2t", "h(2t+h)/h = 2t + h", "(t²+2th+h²-t²)/h = 2t + h²/h = 2t + h"],
        wrong=[f"{start} = {pad} = 2t + h" for pad in ("t + t + h", "2t + h + t^5 - t^5", "(2t + h)t/t")],
    )


def test_factoring_may_be_the_working():
    chain = ["X' e^(-3t) - 3X e^(-3t)", "3X e^(-3t) - 3X e^(-3t)", "0"]
    kind = Derivation(chain, {"t": (0, 1), "X": (1, 2)}, given={"X'": "3X"})
    assert_judged(kind, correct=["(X(t)e^-3t)' = e^(-3t)(X' - 3X) = 0"], wrong=["(X e^-3t)' = 0"])


def test_a_model_chain_with_no_middle_asks_for_none():
    assert_judged(Derivation(["S' + I'", "-alpha*I"], RANGES, given=EQUATIONS), correct=["S' + I' = -Iα"])


def test_limits_are_stated():
    assert "30 lines" in V.judge("0 = " * 40).message
    assert "4000 characters" in V.judge("0" * 5000).message


FULL = "-αI + βSI - βSI + αI"


@pytest.mark.parametrize(
    "chain",
    [
        f"1. {START}\n2. {FULL}\n3. 0",
        f"1) {START}\n2) = {FULL}\n3) = 0.",
        f"(1) {START}\n(2) {FULL}\n(3) 0",
        f"Step 1: {START}\nStep 2: {FULL}\nStep 3: 0",
        f"a) {START}\nb) {FULL}\nc) 0",
        f"V = (α/β) log S - S - I\nV' = {START}\n{FULL}\n0 = V'",
        f"1.{START}\n2.{FULL}\n3. 0",
        f"{START}\nPut in the equations:\n{FULL}\nso V' = 0",
        f"{START}\nSubstituting: {FULL}\n=> 0 ✓",
        f"{START}\n{FULL}\n0\nTherefore V is constant.",
        *(
            f"{START}\n{FULL}{remark}\n0{remark}"
            for remark in [
                "   (because S' = -βSI)", " (S' = -βSI, I' = βSI - αI)", " [by the equations]", " since S' = -βSI",
                ", as I' = βSI - αI", ", S' = -βSI", " (βSI cancels)", "; βSI cancels", " // simplify",
                " <- substitute",
                " -- all terms cancel", " - all terms cancel", "   cancel", " (dosadíme za S')", " všechno se odečte",
                r" \quad \text{by the chain rule}", " (we put in S' = -β(S I))", " | substitute S'", " (given)",
                "(S'=-βSI)", " ... cbd", " (eq. 1)",
            ]
        ),
    ],
)  # fmt: skip
def test_numbers_of_lines_and_remarks_are_passed_over(chain):
    verdict = V.judge(chain)
    assert (verdict.status, verdict.reading) == ("correct", V.judge(f"{START}\n{FULL}\n0").reading), verdict.message


@pytest.mark.parametrize(
    "slip", ["+ alpah I", "+ I alpah", "+ (alpah I)", "+ α (i)", "+ αI si", "+ I gamma", "+ αI junk"]
)
def test_a_mistyped_factor_is_not_taken_for_a_remark(slip):
    verdict = V.judge(f"{START}\n-αI + βSI - βSI {slip}\n0")
    assert (verdict.status, verdict.line) == ("unreadable", 2)


@pytest.mark.parametrize(
    ("chain", "line"),
    [
        (f"\n\nV'\n\n= {START}\n  \n= αI\n= 0", 3),
        (f"S' = -βSI\n# now the chain\nV' = {START} = {FULL}\n= αI", 4),
        (f"{START}\n-αI + βSI\n + αI - βSI\n1 - 1\n0", 4),
        (f"{START} = {FULL} = αI", 1),
        (f"{START}\n{FULL}\nαI because the rest cancels\n0", 3),
        (f"7. {START}\n8. {FULL})", 2),
        (f"{START}\n\nα/βS\n0", 2),
        (f"\\begin{{align}}\nV' &= {FULL} \\\\\n&= αI\n\\end{{align}}", 3),
        (f"{START}\n{FULL}", None),
    ],
)
def test_the_line_at_fault_is_counted_as_it_was_typed(chain, line):
    verdict = V.judge(chain)
    assert verdict.line == line
    assert verdict.message.startswith(f"Line {line}" if line else "Every line follows")


def test_the_grammars_question_reaches_the_caller_as_it_is():
    with pytest.raises(Ambiguous, match=r"^Line 2: "):
        V._read(f"{START}\nα/βS")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("αI + βSI - βSI + αI", "Check the sign of $\\alpha I$. Compare it with what is given for $S'$."),
        ("-αI + βSI - (-βSI - αI)", "Check the signs in $-\\beta S I - \\alpha I$."),
        ("-αI + βSI - βSI", "A term of $I'$ has got lost."),
        ("-αI + βSI - βSI + αS", "Check each factor of $\\alpha S$."),
        ("-αI + 2βSI - βSI + αI", "Check each factor of $2 \\beta S I$."),
        ("-αI + βSI - βSI + αI/2", "Check the numbers in $\\frac{\\alpha I}{2}$."),
        ("βSI - βSI", "First put in what is given for $I'$ and $S'$"),
        ("-αI + βSI - I'", "First put in what is given for $I'$,"),
        (f"{FULL}\nS - S", "Where does $S$ come from?"),
    ],
)  # fmt: skip
def test_the_feedback_says_where_to_look(line, advice):
    assert advice in V.judge(f"{START}\n{line}\n0").message


def test_terms_may_be_brought_in_where_the_algebra_needs_them():
    x = {"x": (1, 5)}
    fractions = Derivation(["1/x - 1/(x+1)", "(x + 1 - x)/(x(x+1))", "1/(x(x+1))"], x)
    assert_judged(
        fractions,
        correct=["(x+1)/(x(x+1)) - x/(x(x+1)) = 1/(x(x+1))"],
        wrong=["1/(x(x+1)) + x - x = 1/(x(x+1))"],
    )
    square = Derivation(["x^2 + 2x", "x^2 + 2x + 1 - 1", "(x+1)^2 - 1"], x)
    assert_judged(square, correct=["(x^2 + 2x + 1) - 1 = (x+1)^2 - 1"], wrong=["x^2 + 2x = (x+1)^2 - 1"])


def test_a_given_quantity_in_a_differentiated_bracket_is_constant_only_if_the_equations_keep_it_so():
    ranges, equations = {"X": (-3, 3), "Y": (-3, 3)}, {"Y'": "X", "D": "X^2 + Y^2"}
    fading = Derivation(["2X X'", "2X(-Y - X)", "-2X Y - 2X^2"], ranges, given=equations | {"X'": "-Y - X"})
    circling = Derivation(["2X X'", "2X(-Y)", "-2X Y"], ranges, given=equations | {"X'": "-Y"})
    verdict = fading.judge("(X^2 + D)'\n2X(-Y - X)\n-2X Y - 2X^2")
    assert (verdict.status, verdict.line) == ("unreadable", 1) and "`D` changes too" in verdict.message
    assert circling.judge("(X^2 + D)'\n2X(-Y)\n-2X Y").status == "correct"


def test_a_line_may_start_with_u():
    kind = Derivation(["2u u'", "2u(-k u)", "-2k u^2"], {"u": (1, 3), "k": (1, 2)}, given={"u'": "-k u"})
    assert kind.judge("2u u'\nu (-2k u)\n-2k u^2").status == "correct"
