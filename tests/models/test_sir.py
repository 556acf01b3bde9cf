"""SIR against values computed from its first integral at 60 digits, and at the edges of its range."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import lambertw

import epiworkbook as ew

pytestmark = pytest.mark.filterwarnings("error")

# beta, alpha, S0, I0, peak size, peak time, escaped
REFERENCE = {
    "R0 = 5": (0.0025, 0.5, 999.99, 0.01, 478.1144175, 6.536186205, 6.977081358),
    "R0 = 10": (0.005, 0.5, 999.99, 0.01, 669.7424907, 3.088872703, 0.04542010093),
    "below threshold": (0.0004, 0.5, 990, 10, 10.0, 0.0, 954.9741139),
    "just above threshold": (0.0005005, 0.5, 999.99, 0.01, 0.01048922769, 191.4962305, 994.4300532),
    "R0 = 100": (0.05, 0.5, 999, 1, 943.9583031, 0.2339381823, 3.7163559e-41),
    "one in eight billion": (3.125e-11, 0.1, 7999999999, 1, 1867869658.0, 154.748756, 858841971.0),
}
FLOWS = "infection: S -> I at beta*S*I \n recovery: I -> R at alpha*I"
MAKERS = {"built in": ew.SIR, "typed": lambda beta, alpha: ew.Model(FLOWS, beta=beta, alpha=alpha)}
both_routes = pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
each_reference = pytest.mark.parametrize("row", REFERENCE.values(), ids=REFERENCE)


def close(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=0)


@each_reference
def test_outbreak_matches_the_reference(row):
    beta, alpha, S, I, *expected = row
    outbreak = ew.SIR(beta, alpha).outbreak(S=S, I=I)
    assert [outbreak.peak_size, outbreak.peak_time, outbreak.escaped] == close(expected, 1e-7)
    assert outbreak.r0 == close(beta * (S + I) / alpha)


@both_routes
@each_reference
def test_solution_matches_the_reference(make, row):
    beta, alpha, S, I, peak_size, peak_time, escaped = row
    run = make(beta, alpha).solve(S=S, I=I, t_end=50_000)
    assert run.at(peak_time)["I"] == close(peak_size)
    assert run.at(peak_time)["S"] == close(min(S, alpha / beta))
    assert run["S"][-1] == close(escaped)
    assert run["S"] + run["I"] + run["R"] == close(S + I, 1e-7)
    assert min(run[name].min() for name in "SIR") >= 0


def test_time_until_fewer_than_one_is_ill():
    assert ew.SIR(0.0025, 0.5).outbreak(S=999.99, I=0.01).duration(below=1) == close(20.25612054, 1e-8)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.floats(-1, 3), st.floats(0, 9), st.floats(-9, 0), st.floats(-25, -0.01))
def test_the_solver_and_the_first_integral_agree(log_r0, log_S, log_seed, log_level):
    S = 10**log_S
    sir = ew.SIR(beta=10**log_r0 * 0.3 / S, alpha=0.3)
    outbreak = sir.outbreak(S=S, I=S * 10**log_seed)
    level = outbreak.peak_size * 10**log_level
    run = sir.solve(S=S, I=S * 10**log_seed, times=[outbreak.peak_time, outbreak.duration(below=level)])
    assert run["I"] == close([outbreak.peak_size, level], 1e-5)


def test_final_size_is_lamberts():
    rho, S, I = 400, 900, 5
    expected = -rho * lambertw(-S / rho * math.exp(-(S + I) / rho)).real
    assert ew.SIR(0.5 / rho, 0.5).outbreak(S=S, I=I, R=95).escaped == close(expected, 1e-12)


@pytest.mark.parametrize(
    ("beta", "alpha", "S", "I", "expected"),  # r0, peak size, peak time, escaped, duration
    [
        (0.002, 0.5, 1000, 0, (4, 0, 0, 1000, 0)),
        (0.002, 0.5, 0, 100, (0.4, 100, 0, 0, 2 * math.log(100))),
        (0, 0.5, 900, 100, (0, 100, 0, 900, 2 * math.log(100))),
        (0.002, 0, 900, 100, (math.inf, 1000, math.inf, 0, math.inf)),
        (0, 0, 900, 100, (0, 100, 0, 900, math.inf)),
        (0.002, 0.5, 0, 0, (0, 0, 0, 0, 0)),
    ],
)
@both_routes
def test_edge_cases(make, beta, alpha, S, I, expected):
    o = ew.SIR(beta, alpha).outbreak(S=S, I=I)
    assert (o.r0, o.peak_size, o.peak_time, o.escaped, o.duration()) == close(expected)
    model = make(beta, alpha)
    end = model.solve(S=S, I=I, t_end=1e9).at(1e9)
    assert (end["S"], sum(end.values())) == close((o.escaped, S + I))
    assert model.r0(N=S + I) == close(o.r0)


@both_routes
@pytest.mark.parametrize("r0", [1, 1000])
def test_extreme_r0(make, r0):
    run = make(r0 * 0.5 / 1000, 0.5).solve(S=1000, I=1e-3, t_end=1e6)
    assert run["S"][-1] == close(ew.SIR(r0 * 0.5 / 1000, 0.5).outbreak(S=1000, I=1e-3).escaped)
    assert run["I"].min() >= 0


def test_a_level_above_the_peak_is_never_reached():
    outbreak = ew.SIR(0.0025, 0.5).outbreak(S=999, I=1)
    assert outbreak.duration(below=500) == 0
    assert outbreak.duration(below=outbreak.peak_size * (1 - 1e-14)) == close(outbreak.peak_time, 1e-5)


def test_V_is_conserved():
    sir = ew.SIR(0.0025, 0.5)
    run = sir.solve(S=999, I=1, t_end=30)
    assert sir.V(run["S"], run["I"]) == close(200 * math.log(999) - 1000)


@both_routes
def test_totals_count_everyone_who_moved(make):
    run = make(0.0025, 0.5).solve(S=990, I=5, R=5, t_end=30)
    assert run.total("infection") == pytest.approx(990 - run["S"], abs=1e-5)
    assert run.total("recovery", 7) == close(run.at(7)["R"] - 5)


def test_at_takes_times_in_any_order():
    run = ew.SIR(0.0025, 0.5).solve(S=999, I=1, t_end=40)
    assert run.at([run.t[70], 0, run.t[70]])["I"] == close(run["I"][[70, 0, 70]])
    assert run.at(1e-200) == close({"S": 999, "I": 1, "R": 0})
    assert ew.SIR(0.0025, 0.5).solve(S=999, I=1, t_end=0).at(0)["I"] == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda sir: ew.SIR(-1, 0.5), "beta must be a finite number, 0 or more, not -1"),
        (lambda sir: ew.SIR(1, np.nan), "alpha must be"),
        (lambda sir: ew.SIR("1", 1), "beta must be"),
        (lambda sir: sir.solve(S=-1, t_end=1), "S must be"),
        (lambda sir: sir.solve(E=1, t_end=1), "no compartment 'E'. It has: S, I, R"),
        (lambda sir: sir.solve(S=1), "t_end"),
        (lambda sir: sir.solve(S=1, t_end=math.inf), "t_end must be"),
        (lambda sir: sir.solve(S=1, times=[2, 1]), "increasing order"),
        (lambda sir: sir.solve(S=1, t_end=5).at(6), "t must be from 0 to 5"),
        (lambda sir: sir.solve(S=1, t_end=5)["i"], "no compartment 'i'"),
        (lambda sir: sir.solve(S=1, t_end=5).total("birth"), "It has: infection, recovery"),
        (lambda sir: sir.outbreak(S=1, I=1).duration(below=0), "below must be"),
        (lambda sir: sir.with_parameters(gamma=1), "It has: beta, alpha"),
        (lambda sir: sir.V(5, -1), "I must be"),
        (lambda sir: sir.rates(S=[1, 2], I=[1, 2, 3]), "S, I, R must be a number, or a list as long"),
        (lambda sir: sir.explore(S=1, t_end=0), "t_end must be"),
        (lambda sir: sir.r0(), "Give N"),
        (lambda sir: sir.equilibria(), "Give N"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(ew.SIR(0.0025, 0.5))


def test_what_a_notebook_shows_is_rounded():
    sir = ew.SIR(0.0025, 0.5)
    assert repr(sir) == "SIR(beta=0.0025, alpha=0.5)"
    outbreak = sir.outbreak(S=999.99, I=0.01)
    assert repr(outbreak) == "Outbreak(r0=5, peak_size=478.11, peak_time=6.5362, escaped=6.9771)"
    state = sir.solve(S=999.99, I=0.01, t_end=30).at(outbreak.peak_time)
    assert repr(state) == "{'S': 200, 'I': 478.11, 'R': 321.89}"
