import pytest

from epiworkbook.answers import Derivation, Mistake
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
        "-αI + αI\n0",
        "V'\n= -αI + αI\n= 0",
        "dV/dt = (α/(βS) - 1)(-βSI) - (βSI - αI)\n = I(-α + βS - βS + α)\n = 0",
        "S' = -βSI\nI' = βSI - αI\nV' = -αI + βSI - βSI + αI  # put them in\nV' = 0 QED",
        "d/dt V(S(t), I(t)) = (alpha/beta*log(S) - S - I)' = -αI - S' - I' = -αI + αI = 0",
        "-αI + βSI\n + αI - βSI =\n0",
        r"\begin{align} \frac{dV}{dt} &= -\alpha I+\beta SI-\beta SI+\alpha I \\ &= 0 \end{align}",
        f"0 = αI - αI = {START}",
        [START, "-αI + αI", 0],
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
    assert V.judge(f"{START} = -αI + αI = αI = 0").message.startswith(r"Line 3, $\alpha I$, does not follow")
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
