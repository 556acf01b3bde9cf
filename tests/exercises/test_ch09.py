"""The right answers of chapter 9 and the claims in its prose, each by a second route."""

import numpy as np
import pytest
import sympy

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.second_route import assert_right, settled
from tests.exercises.variants import variants


def test_equilibria_by_long_runs():
    for n, question in variants("sirs-equilibria", 8):

        def sirs(S, I, n=n):
            return [-0.0005 * S * I + n["omega"] * (n["N"] - S - I), (0.0005 * S - n["alpha"]) * I]

        assert_right(question, town=settled(sirs, [900, 100])[1])


def test_kinds_and_waves_by_eigenvalues():
    for n, question in variants("classify-a-matrix"):
        roots = np.linalg.eigvals([[n["a"], n["b"]], [n["c"], n["d"]]])
        growing, turns = (roots.real > 0).sum(), roots.imag.any()
        kind = "A" if growing == 1 else ("E" if turns else "D") if growing else ("C" if turns else "B")
        assert_right(question, trace=round(roots.sum().real), determinant=round(roots.prod().real), kind=kind)
    for n, question in variants("sirs-waves"):
        root = np.linalg.eigvals([[-n["force"] - n["omega"], -n["alpha"] - n["omega"]], [n["force"], 0]])[0]
        period = 2 * np.pi / abs(root.imag)
        assert_right(question, period=period, factor=abs(np.exp(root * period)))


def test_the_memory_and_the_lyapunov_function_by_sympy():
    t, x = sympy.symbols("t x", positive=True)
    for n, question in variants("immune-memory", 3):
        fading = sympy.exp(-sympy.nsimplify(n["omega"]) * (t - x))
        assert_right(question, immune=sympy.integrate(n["I"] * fading / 2, (x, 0, t)))
    I, R, N, alpha, beta, omega = sympy.symbols("I R N alpha beta omega", positive=True)
    I_star = omega * (beta * N - alpha) / (beta * (alpha + omega))
    R_star = alpha * I_star / omega
    L = I - I_star * sympy.log(I) + beta / (2 * alpha) * (R - R_star) ** 2
    slope = L.diff(I) * (beta * (N - I - R) - alpha) * I + L.diff(R) * (alpha * I - omega * R)
    assert sympy.cancel(slope + beta * (I - I_star) ** 2 + beta * omega / alpha * (R - R_star) ** 2) == 0


@pytest.mark.parametrize(
    "typed", ["a: S -> E at <b>$x`", "a: S -> e at beta", "a: S -> E at 9^9^9^9^9", ["a"], "x" * 9999]
)
def test_bad_flows_are_a_verdict_and_stay_text(typed):
    verdict = registry.find("build-seir").question().parts["flows"].kind.judge(typed)
    assert verdict.status in ("unreadable", "wrong")
    assert "<b>" not in ew.exercise("build-seir").check(flows=typed)._bundle()["text/html"]


def test_equilibria_and_eigenvalues_by_sympy():
    S, I, N, alpha, beta, omega = sympy.symbols("S I N alpha beta omega")
    rates = sympy.Matrix([-beta * S * I + omega * (N - S - I), beta * S * I - alpha * I])
    free, endemic = sorted(sympy.solve(rates, [S, I]), key=lambda point: point[1] != 0)
    assert_right(registry.find("sirs-equilibria").question(), disease_free=str(free), endemic=str(endemic))
    eigenvalues = rates.jacobian([S, I]).subs({omega: 0, I: 0}).eigenvals()
    assert_right(registry.find("linearise-sir").question(), eigenvalues="; ".join(map(str, eigenvalues)))


def school_eigenvalue(omega):
    """At the endemic equilibrium, from a long run and difference quotients."""

    def rates(S, I):
        return np.array([-0.0025 * S * I + omega * (1000 - S - I), (0.0025 * S - 0.5) * I])

    rest = settled(rates, [900, 100])
    return np.linalg.eigvals([(rates(*rest + step) - rates(*rest - step)) / 2 for step in np.eye(2)]).max()


def test_the_waves_of_the_school():
    assert school_eigenvalue(0.1) == pytest.approx(-0.217 + 0.391j, abs=0.001)
    fast = school_eigenvalue(0.5)
    assert fast == pytest.approx(-0.75 + 0.661j, abs=0.001)
    assert np.exp(fast.real * 2 * np.pi / fast.imag) < 1 / 1000
    assert school_eigenvalue(3.6).imag > 0 == school_eigenvalue(3.7).imag


def test_a_wrong_model_is_told_which_compartments_to_look_at():
    flows = registry.find("build-seir").question().parts["flows"].kind
    assert flows.judge(flows.right_answer.replace("alpha*I", "kappa*I")).message.endswith("of $I$ and $R$.")
    assert flows.judge("a: S -> I at beta*S*I").message.endswith("be $S$, $E$, $I$ and $R$.")


@pytest.mark.parametrize(("omega", "beta"), [(0.1, 0.0025), (4, 0.0025), (1, 0.001)])
def test_the_endemic_dot_lies_on_the_path_drawn_for_it(omega, beta):
    marks = ew.explore.sirs_stability.scene(omega=omega, beta=beta).panels[1].marks
    path, dot = (mark for mark in marks if mark.colour == "purple")
    assert np.interp(dot.y[0], path.y, path.x) == pytest.approx(dot.x[0], rel=0.01)
