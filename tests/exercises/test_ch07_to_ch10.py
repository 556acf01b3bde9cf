"""The right answers of chapters 7 to 10 and the numbers in their prose, each by a second route."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq, fsolve

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.variants import variants


def accepts(question, **answers):
    verdicts = {name: question.parts[name].kind.judge(answer) for name, answer in answers.items()}
    assert {verdict.status for verdict in verdicts.values()} == {"correct"}, verdicts


def settled(rates, start, time=5000):
    return solve_ivp(lambda _, y: rates(*y), (0, time), start, method="LSODA", rtol=1e-9, atol=1e-9).y[:, -1]


def text(formula):
    return str(formula).replace("**", "^")


def test_chains_by_their_recurrence():
    for n, question in variants("chain-of-infection"):
        cases = ew.ChainGrowth(n["p"], n["k"]).solve(t_end=n["t"])["n"][-1]
        accepts(question, cases=cases, contacts=brentq(lambda k, p=n["p"]: p * k - 1, 0, 100))
    earth = ew.ChainGrowth(0.7, 5, l=3, q=0.8).solve(t_end=20)["n"] > 8e9
    assert earth.argmax() == 19


def test_escaping_by_simulated_trials():
    generator = np.random.default_rng(0)
    for n, question in variants("escape-chance", 8):
        share = np.mean(generator.binomial(n["I"], n["p"], 1_000_000) == 0)
        accepts(question, escape=share, cases=n["S"] * (1 - share))


def test_thresholds_by_stepping_the_model():
    def change(p, q, S):
        return ew.DiscreteSIR(p, q).solve(S=S, I=1, t_end=1)["I"][1] - 1

    for n, question in variants("one-case-grows"):
        accepts(question, school=brentq(lambda S, n=n: change(n["p"], n["q"], S), 1, 1e5))
    for n, question in variants("treat-or-isolate"):
        quarantine = brentq(lambda p, n=n: change(p, n["q"], n["S"]), 1e-6, 0.5)
        accepts(question, quarantine=quarantine, treatment=brentq(lambda S, n=n: change(n["p"], 1, S), 1, 1e5))


def test_the_limit_of_steps_by_sympy():
    S, I, beta, h = sympy.symbols("S I beta h")
    for n, question in variants("limit-of-steps", 4):
        step = S * sympy.exp(-beta * I * h) * (1 - sympy.Rational(n["per_mille"], 1000) * h)
        accepts(question, rate=text(step.diff(h).subs(h, 0)))


def test_halving_the_step_halves_the_delay_of_the_peak():
    true = ew.SIR(beta=0.0025, alpha=0.5).outbreak(S=999, I=1).peak_time
    delays = [
        h * ew.DiscreteSIR(1 - np.exp(-0.0025 * h), 0.5 * h).outbreak(S=999, I=1).peak_time - true
        for h in (0.25, 0.125)
    ]
    assert delays[0] / delays[1] == pytest.approx(2, rel=0.2)


def test_growth_curves_by_solving_their_equations():
    for n, question in variants("sis-is-logistic", 8):
        accepts(question, town=settled(lambda I, n=n: [n["beta"] * (n["N"] - I) * I - n["alpha"] * I], [1])[0])
    for n, question in variants("stable-or-unstable", 8):
        ends = {
            round(settled(lambda y, n=n: [y * (y - n["low"]) * (n["high"] - y)], [start], 50)[0])
            for start in (-1, 0.5, 4.5, 12)
        }
        accepts(question, stable=sorted(ends), unstable=sorted({0, n["low"], n["high"]} - ends))
    for n, question in variants("hidden-ceiling"):
        curve = ew.Logistic(n["K"], 1)
        time = brentq(lambda t, n=n, curve=curve: curve(t) / np.exp(t) - 1 + n["percent"] / 100, 0, 20)
        accepts(question, total=curve(np.log(100)), visible=curve(time))


def test_curves_through_the_counts_in_the_prompt():
    def counts(question):
        listed = question.prompt.partition("weeks 0, 1 and 2 are ")[2].partition(".")[0]
        return [int(count) for count in listed.replace(" and", ",").split(",")]

    for _, question in variants("polynomial-forecast"):
        n0, n1, n2 = counts(question)
        a, b = np.linalg.solve([[1 / 2, -1 / 3], [2, -8 / 3]], [n1 - n0, n2 - n0]).round(9)
        total = n0 + quad(lambda t, a=a, b=b: a * t - b * t**2, 0, a / b)[0]
        accepts(question, parameters=(a, b), end=a / b, total=round(total, 6))
    for _, question in variants("ceiling-from-three"):
        n0, *later = counts(question)

        def misses(guess, n0=n0, later=later):
            return [1 / (guess[0] + (1 / n0 - guess[0]) * np.exp(-guess[1] * t)) - later[t - 1] for t in (1, 2)]

        accepts(question, ceiling=1 / fsolve(misses, [0.003, 1.3])[0])
    ceilings = [ew.Logistic.through(1, middle, 15).K for middle in (5, 4, 3.9)]
    assert ceilings == pytest.approx([25, 136, 600], rel=0.01)


def test_equilibria_by_long_runs():
    for n, question in variants("sirs-equilibria", 8):

        def sirs(S, I, n=n):
            return [-0.0005 * S * I + n["omega"] * (n["N"] - S - I), (0.0005 * S - n["alpha"]) * I]

        accepts(question, town=settled(sirs, [900, 100])[1])
    for n, question in variants("sis-with-births", 8):

        def sis(S, I, n=n):
            infections = 0.001 * S * I
            return [
                n["births"] - infections - 0.05 * S + n["f"] * n["alpha"] * I,
                infections - (n["alpha"] + 0.05) * I,
            ]

        accepts(question, equilibrium=settled(sis, [500, 10]))
    for n, question in variants("r0-with-deaths"):
        accepts(question, value=ew.SIRWithBirths(beta=0.0005, alpha=n["alpha"], births=n["births"], mu=0.05).r0())


def test_kinds_and_waves_by_eigenvalues():
    for n, question in variants("classify-a-matrix"):
        roots = np.linalg.eigvals([[n["a"], n["b"]], [n["c"], n["d"]]])
        growing, turns = (roots.real > 0).sum(), roots.imag.any()
        kind = "A" if growing == 1 else ("E" if turns else "D") if growing else ("C" if turns else "B")
        accepts(question, trace=round(roots.sum().real), determinant=round(roots.prod().real), kind=kind)
    for n, question in variants("sirs-waves"):
        root = np.linalg.eigvals([[-n["force"] - n["omega"], -n["alpha"] - n["omega"]], [n["force"], 0]])[0]
        period = 2 * np.pi / abs(root.imag)
        accepts(question, period=period, factor=abs(np.exp(root * period)))
    for n, question in variants("years-between-waves", 8):
        mu, alpha = 1 / n["years"], 365 / n["days"]
        beta = n["r0"] * (alpha + mu) / 1000
        endemic = ew.SIRWithBirths(beta=beta, alpha=alpha, births=1000 * mu, mu=mu).equilibria()[1]
        accepts(question, period=2 * np.pi / endemic.eigenvalues.imag.max(), wait=1 / (beta * endemic.state["I"]))


def test_the_hurwitz_range_by_finding_roots():
    for n, question in variants("hurwitz-range", 8):
        stable = [k for k in np.arange(-4.5, 40) if np.roots([1, n["a"], n["b"], k - n["c"]]).real.max() < 0]
        accepts(question, values=f"{stable[0] - 0.5} < k < {stable[-1] + 0.5}")


def test_the_memory_and_the_lyapunov_function_by_sympy():
    t, x = sympy.symbols("t x", positive=True)
    for n, question in variants("immune-memory", 3):
        fading = sympy.exp(-sympy.nsimplify(n["omega"]) * (t - x))
        accepts(question, immune=text(sympy.integrate(n["I"] * fading / 2, (x, 0, t))))
    I, R, N, alpha, beta, omega = sympy.symbols("I R N alpha beta omega", positive=True)
    I_star = omega * (beta * N - alpha) / (beta * (alpha + omega))
    R_star = alpha * I_star / omega
    L = I - I_star * sympy.log(I) + beta / (2 * alpha) * (R - R_star) ** 2
    slope = L.diff(I) * (beta * (N - I - R) - alpha) * I + L.diff(R) * (alpha * I - omega * R)
    assert sympy.cancel(slope + beta * (I - I_star) ** 2 + beta * omega / alpha * (R - R_star) ** 2) == 0


def test_vaccinated_births_give_the_stated_level():
    for n, question in variants("vaccinate-newborns", 4):
        lines = question.parts["flows"].kind.right_answer
        model = ew.Model(lines, Lambda=20, v=0, beta=n["r0"] * 0.27 / 1000, alpha=0.25, mu=0.02)
        accepts(question, share=brentq(lambda v, model=model: model.with_parameters(v=v).r0() - 1, 0, 0.99))


@pytest.mark.parametrize(
    "typed", ["a: S -> E at <b>$x`", "a: S -> e at beta", "a: S -> E at 9^9^9^9^9", ["a"], "x" * 9999]
)
def test_bad_flows_are_a_verdict_and_stay_text(typed):
    verdict = registry.find("build-seir").question().parts["flows"].kind.judge(typed)
    assert verdict.status in ("unreadable", "wrong")
    assert "<b>" not in ew.exercise("build-seir").check(flows=typed)._bundle()["text/html"]
