"""The right answers of chapter 10 and the claims in its prose, each by a second route."""

import numpy as np
import pytest
import sympy
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.second_route import assert_right, settled
from tests.exercises.variants import variants


def test_equilibria_by_long_runs():
    for n, question in variants("sis-with-births", 8):

        def sis(S, I, n=n):
            infections = 0.001 * S * I
            return [
                n["births"] - infections - 0.05 * S + n["f"] * n["alpha"] * I,
                infections - (n["alpha"] + 0.05) * I,
            ]

        assert_right(question, equilibrium=settled(sis, [500, 10]))
    for n, question in variants("r0-with-deaths"):
        assert_right(question, value=ew.SIRWithBirths(beta=0.0005, alpha=n["alpha"], births=n["births"], mu=0.05).r0())


def test_years_between_waves_by_the_exact_eigenvalues():
    for n, question in variants("years-between-waves", 8):
        mu, alpha = 1 / n["years"], 365 / n["days"]
        beta = n["r0"] * (alpha + mu) / 1000
        endemic = ew.SIRWithBirths(beta=beta, alpha=alpha, births=1000 * mu, mu=mu).equilibria()[1]
        assert_right(question, period=2 * np.pi / endemic.eigenvalues.imag.max(), wait=1 / (beta * endemic.state["I"]))


def test_the_hurwitz_range_by_finding_roots():
    for n, question in variants("hurwitz-range", 8):
        stable = [k for k in np.arange(-4.5, 40) if np.roots([1, n["a"], n["b"], k - n["c"]]).real.max() < 0]
        assert_right(question, values=f"{stable[0] - 0.5} < k < {stable[-1] + 0.5}")


def test_vaccinated_births_give_the_stated_level():
    for n, question in variants("vaccinate-newborns", 4):
        lines = question.parts["flows"].kind.right_answer
        model = ew.Model(lines, Lambda=20, v=0, beta=n["r0"] * 0.27 / 1000, alpha=0.25, mu=0.02)
        assert_right(question, share=brentq(lambda v, model=model: model.with_parameters(v=v).r0() - 1, 0, 0.99))


def test_lifetimes_by_drawing_many():
    generator = np.random.default_rng(0)
    for n, question in variants("population-balance", 4):
        lives = generator.exponential(size=2_000_000) / n["mu"]
        size = settled(lambda N, n=n: [n["births"] - n["mu"] * N], [1])[0]
        assert_right(question, lifetime=lives.mean(), size=size, share=np.mean(lives > lives.mean()))


def test_the_formulas_by_sympy():
    S, I, births, mu, alpha, beta, f, x = sympy.symbols("S I Lambda mu alpha beta f x")

    def at_the_endemic_state(returning):
        rates = sympy.Matrix([births - beta * S * I - mu * S + returning * I, (beta * S - alpha - mu) * I])
        [point] = sympy.solve([rates[0], rates[1] / I], [S, I], dict=True)
        return point, rates.jacobian([S, I]).subs(point)

    point, jacobian = at_the_endemic_state(0)
    r0 = births / mu / point[S]
    assert_right(registry.find("r0-with-deaths").question(), formula=r0)
    printed = x**2 + mu * r0 * x + mu * (alpha + mu) * (r0 - 1)
    assert sympy.cancel((jacobian - x * sympy.eye(2)).det() - printed) == 0

    point, jacobian = at_the_endemic_state(f * alpha)
    assert_right(registry.find("sis-with-births").question(), infected=point[I])
    assert sympy.cancel(jacobian.det() - beta * point[I] * (mu + (1 - f) * alpha)) == 0


def test_the_numbers_of_the_herd():
    def herd(returning):
        return lambda S, I: [20 - 0.001 * S * I - 0.02 * S + returning * I, (0.001 * S - 0.27) * I]

    assert settled(herd(0), [999, 1]) == pytest.approx([270, 54.1], rel=0.001)
    assert settled(herd(0.9 * 0.25), [999, 1])[1] == pytest.approx(324, rel=0.002)
    first_wave = solve_ivp(lambda _, y: herd(0)(*y), (0, 40), [999, 1], max_step=0.2)
    assert first_wave.y[0].min() == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize("model", ["SIR", "SIS"])
def test_the_explorer_shows_the_slow_decay_near_the_bifurcation(model):
    def time_to_halve(r0):
        curve = ew.explore.bifurcation.scene(r0=r0, model=model).panels[1].marks[-1]
        return curve.x[np.argmax(curve.y < curve.y[0] / 2)]

    assert time_to_halve(0.95) > 4 * time_to_halve(0.5) > 0
