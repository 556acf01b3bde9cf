"""The models in steps, and the growth curves with their estimators."""

import math

import numpy as np
import pytest

import epiworkbook as ew

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("p", "threshold", "peak_size", "peak_step", "escaped"),
    [(0.002, 250, 403.3560631, 8, 19.72160744), (0.0004, 1250, 1, 0, 995.054879)],
)
def test_discrete_sir_matches_the_reference(p, threshold, peak_size, peak_step, escaped):
    model = ew.DiscreteSIR(p=p, q=0.5)
    run, outbreak = model.solve(S=999, I=1, t_end=400), model.outbreak(S=999, I=1)
    expected = pytest.approx((peak_size, peak_step, escaped), rel=1e-8)
    assert (run["I"].max(), run["I"].argmax(), run.at(400)["S"]) == expected
    assert (outbreak.peak_size, outbreak.peak_time, outbreak.escaped) == expected
    assert (model.threshold, model.r0(1000)) == pytest.approx((threshold, 1000 / threshold))
    assert run["S"] == pytest.approx(999 * np.exp(-model.a / 0.5 * run["R"]))
    assert run.total("infection") == pytest.approx(999 - run["S"])


@pytest.mark.parametrize("p", [0, 0.002, 0.9, 1])
@pytest.mark.parametrize("q", [0, 0.3, 1])
@pytest.mark.parametrize(("S", "I"), [(999, 1), (1000, 0), (0, 5)])
def test_discrete_sir_at_its_edges(p, q, S, I):
    model = ew.DiscreteSIR(p, q)
    run, outbreak = model.solve(S=S, I=I, t_end=300), model.outbreak(S=S, I=I)
    assert run["S"] + run["I"] + run["R"] == pytest.approx(S + I)
    assert min(run[name].min() for name in "SIR") >= 0
    assert (outbreak.peak_size, outbreak.escaped) == pytest.approx((run["I"].max(), run["S"][-1]))


def test_short_steps_give_sir():
    exact = ew.SIR(0.0025, 0.5).solve(S=999, I=1, t_end=5)["I"][-1]
    errors = [ew.DiscreteSIR(0.0025 / n, 0.5 / n).solve(S=999, I=1, t_end=5 * n)["I"][-1] - exact for n in (100, 1000)]
    assert errors[0] / errors[1] == pytest.approx(10, rel=0.05)


def test_the_discrete_equilibrium_is_unstable_only_above_the_threshold():
    assert [ew.DiscreteSIR(0.002, 0.5).equilibria(N)[0].stable for N in (200, 300)] == [None, False]


def test_chains_match_the_reference():
    plain = [4.5, 15.75, 55.125, 192.9375, 675.28125, 2363.484375, 8272.1953125]
    assert ew.ChainGrowth(0.7, 5).solve(t_end=7)["n"] == pytest.approx([1, *plain])
    recovering = ew.ChainGrowth(0.7, 5, l=3, q=0.8).solve(t_end=6)["n"]
    assert recovering[1:] == pytest.approx([*plain[:3], 189.3375, 650.08125, 2231.184375])


def test_chains_with_deaths():
    n = ew.ChainGrowth(0.7, 5, l=3, q=0.8, r=0.1).solve(t_end=4)["n"]
    assert n[3:] == pytest.approx([55.125 * 0.9**3, 3.5 * 0.9 * 55.125 * 0.9**3 - 0.8 * 4.5 * 0.9])
    assert ew.ChainGrowth(0.1, 5, l=2, q=1).solve(t_end=9)["n"][3:].tolist() == [0] * 7


def test_curves_through_three_points_match_the_reference():
    assert ew.PolynomialGrowth.through(1, 4, 15) == ew.PolynomialGrowth(a=5, b=-1.5, n0=1)
    curve = ew.Logistic.through(1, 4.4, 15)
    assert (curve.K, curve.growth_factor) == pytest.approx((40.7706422, 4.811320755), rel=1e-8)


@pytest.mark.parametrize("kind", [ew.PolynomialGrowth, ew.Logistic])
def test_a_curve_passes_through_its_points(kind):
    assert kind.through(3, 20, 50, step=7)([0, 7, 14]) == pytest.approx([3, 20, 50])


@pytest.mark.parametrize("n0", [4, 1500])
def test_block_sums_recover_an_exact_logistic(n0):
    curve = ew.Logistic(K=900, rate=0.3, n0=n0)
    estimate = ew.Logistic.from_block_sums(curve(2 * np.arange(12)), step=2)
    assert estimate.parameters == pytest.approx(curve.parameters)


@pytest.mark.parametrize(
    ("curve", "rate"),
    [(ew.Logistic(900, 0.3, 4), "0.3 X (1 - X/900)"), (ew.PolynomialGrowth(5, 0.1, 4), "5t - 0.1t^2")],
)
def test_curves_solve_their_equations(curve, rate):
    run = curve.solve(t_end=30)
    assert run["n"] == pytest.approx(ew.Equation(rate).solve(X=4, t_end=30).at(run.t)["X"])


def test_the_logistic_levels_off():
    curve = ew.Logistic(900, 0.3, 4)
    assert curve([-1e9, 1e9]) == pytest.approx([0, 900])
    assert [(e.state["n"], e.kind) for e in curve.equilibria()] == [(0, "unstable"), (900, "stable")]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ew.DiscreteSIR(1.5, 0.5), "p must be a number from 0 to 1"),
        (lambda: ew.DiscreteSIR(0.1, 0.5).with_parameters(q=math.nan), "q must be"),
        (lambda: ew.DiscreteSIR(0.1, 0.5).solve(S=1, t_end=2.5), "whole number"),
        (lambda: ew.DiscreteSIR(0.1, 0.5).solve(S=1, t_end=3).at(2.5), "whole number"),
        (lambda: ew.ChainGrowth(0.7, 5, q=0.5), "q needs l"),
        (lambda: ew.ChainGrowth(0.7, 5).solve(t_end=1000), "too large"),
        (lambda: ew.Logistic.through(1, 4, 16), "exponentially or faster"),
        (lambda: ew.Logistic.through(1, 4, 3), "No logistic curve"),
        (lambda: ew.Logistic.through(2, 2, 2), "No logistic curve"),
        (lambda: ew.Logistic.through(0, 2, 3), "n0 must be"),
        (lambda: ew.Logistic.from_block_sums([1, 2, 3, 4]), "three equal blocks"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
