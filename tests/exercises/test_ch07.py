"""The right answers of chapter 7 and the claims in its prose, each by a second route."""

import numpy as np
import pytest
import sympy
from scipy.optimize import brentq

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.second_route import assert_right
from tests.exercises.variants import variants


def test_chains_by_their_recurrence():
    for n, question in variants("chain-of-infection"):
        cases = ew.ChainGrowth(n["p"], n["k"]).solve(t_end=n["t"])["n"][-1]
        assert_right(question, cases=cases, contacts=brentq(lambda k, p=n["p"]: p * k - 1, 0, 100))
    earth = ew.ChainGrowth(0.7, 5, l=3, q=0.8).solve(t_end=20)["n"] > 8e9
    assert earth.argmax() == 19


def test_escaping_by_simulated_trials():
    generator = np.random.default_rng(0)
    for n, question in variants("escape-chance", 8):
        share = np.mean(generator.binomial(n["I"], n["p"], 1_000_000) == 0)
        assert_right(question, escape=share, cases=n["S"] * (1 - share))


def test_thresholds_by_stepping_the_model():
    def change(p, q, S):
        return ew.DiscreteSIR(p, q).solve(S=S, I=1, t_end=1)["I"][1] - 1

    for n, question in variants("one-case-grows"):
        assert_right(question, school=brentq(lambda S, n=n: change(n["p"], n["q"], S), 1, 1e5))
    for n, question in variants("treat-or-isolate"):
        quarantine = brentq(lambda p, n=n: change(p, n["q"], n["S"]), 1e-6, 0.5)
        assert_right(question, quarantine=quarantine, treatment=brentq(lambda S, n=n: change(n["p"], 1, S), 1, 1e5))


def test_the_limit_of_steps_by_sympy():
    S, I, beta, h = sympy.symbols("S I beta h")
    for n, question in variants("limit-of-steps", 4):
        step = S * sympy.exp(-beta * I * h) * (1 - sympy.Rational(n["per_mille"], 1000) * h)
        assert_right(question, rate=step.diff(h).subs(h, 0))


def test_halving_the_step_halves_the_delay_of_the_peak():
    true = ew.SIR(beta=0.0025, alpha=0.5).outbreak(S=999, I=1).peak_time
    delays = [
        h * ew.DiscreteSIR(1 - np.exp(-0.0025 * h), 0.5 * h).outbreak(S=999, I=1).peak_time - true
        for h in (0.25, 0.125)
    ]
    assert delays[0] / delays[1] == pytest.approx(2, rel=0.2)


def test_what_a_chain_counts_by_listing_the_patients():
    for n, question in variants("what-a-chain-counts", 4):
        generations, everyone = [["first"]], ["first"]
        for _ in range(4):
            generations.append([(parent, child) for parent in generations[-1] for child in range(n["m"])])
            everyone += [(parent, child) for parent in everyone for child in range(n["m"])]
        sizes = [len(generation) for generation in generations]
        meanings = {"A": sum(sizes), "B": sizes[4], "C": sizes[3] + sizes[4], "D": sizes[0] + sizes[4]}
        [meaning] = [letter for letter, count in meanings.items() if count == (n["m"] + 1) * n["m"] ** 3]
        assert_right(question, generation=f"{sizes[4]}^(t/4)", meaning=meaning, forever=f"{len(everyone)}^(t/4)")


def test_the_recovered_at_step_0_are_not_shown_as_the_reproduction_number():
    chain = registry.find("conserved-in-steps").question().parts["chain"].kind
    shown = chain.listing + chain.judge("log(S0 e^(-a I0)) + (a/q)(R0 + q I0)").reading
    assert "R_{0}" in shown
    assert "mathcal" not in shown


def test_eulers_rule_goes_negative_when_the_explorer_says_so():
    for p in (0.001, 0.002, 0.004):
        S, I, step = 999, 1, 0
        while step < 30 and p * I <= 1:
            S, I, step = S - p * S * I, I + p * S * I - I / 2, step + 1
        note = ew.explore.epidemic_in_steps.scene(p=p, euler=True).note
        assert note.endswith(f"at step {step + 1}.") if step < 30 else not note


@pytest.mark.parametrize("factor", [1.5, 2, 4])
def test_quarantine_saves_as_many_as_treatment_and_peaks_later(factor):
    treated = ew.DiscreteSIR(0.001, 0.2 * factor).solve(S=999, I=1, t_end=1000)
    isolated = ew.DiscreteSIR(0.001 / factor, 0.2).solve(S=999, I=1, t_end=1000)
    assert isolated["S"][-1] == pytest.approx(treated["S"][-1], rel=0.002)
    assert isolated["I"].argmax() > 1.3 * treated["I"].argmax()
