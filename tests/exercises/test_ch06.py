import math

import pytest
import sympy as sp
from scipy.optimize import brentq

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.second_route import assert_right
from tests.exercises.sir_oracle import follow, peak
from tests.exercises.variants import variants

TINY = 1e-6


def growth_rate(beta, alpha, S):
    """Measured on a solution, in its first day."""
    return math.log(follow(beta, alpha, S, TINY, days=1)[2] / TINY)


def test_reproduction_number_counts_the_cases_of_one_patient():
    for n, question in variants("reproduction-number", 10):
        beta, alpha = n["contacts"] * n["chance"] / 2000, 1 / n["days"]
        basic, later = (round(1 + growth_rate(beta, alpha, S) / alpha, 4) for S in (2000, 20 * n["percent"]))
        assert_right(question, basic=basic, beta=beta, later=later)


def test_early_growth():
    for n, question in variants("early-growth", 8):
        alpha = 1 / n["days"]

        def doubling(r0, alpha=alpha):
            return follow(r0 * alpha, alpha, 1, TINY, lambda S, I: 2 * TINY - I)[0]

        estimate = brentq(lambda r0, n=n: doubling(r0) - n["observed"], 1.1, 9, xtol=1e-4)
        rate = growth_rate(n["r0"] * alpha, alpha, 1)
        assert_right(question, rate=rate, doubling=doubling(n["r0"]), estimate=estimate)


def test_peaks_against_computed_solutions():
    for n, question in variants("peak-size", 10):
        assert_right(question, town=peak(0.0005, n["alpha"], n["N"] - n["I0"], n["I0"])[2])
    for n, question in variants("flatten-the-curve", 10):
        before, after = (peak(n["r0"] * left / n["N"], 1, n["N"], TINY)[2] for left in (1, 1 - n["cut"] / 100))
        assert_right(question, before=before, after=after)


def test_peak_formula_by_integrating_the_slope():
    S, S0, N, alpha, beta = sp.symbols("S S0 N alpha beta", positive=True)
    climb = sp.integrate(alpha / (beta * S) - 1, (S, S0, alpha / beta))
    assert_right(registry.find("peak-size").question(), peak=N - S0 + climb)


@pytest.mark.parametrize(
    ("id", "part", "answer", "status", "mistake"),
    [
        ("peak-size", "peak", "N - alpha/beta", "wrong", "forgot the recovered"),
        ("peak-size", "peak", "N - beta/alpha + beta/alpha*log(beta/(alpha*S0))", "wrong", "flipped ratio"),
        ("peak-size", "peak", "N - alpha/beta*(1 + log(beta*N/alpha))", "wrong", "took S0 for N"),
        ("peak-size", "peak", "N - alpha/beta*(1 + log(", "unreadable", None),
        ("peak-size", "peak", "N - gamma/beta", "unreadable", None),
        ("peak-size", "peak", "__import__('os').getcwd()", "unreadable", None),
        ("final-size", "escaping", "1", "wrong", "trivial root"),
    ],
)
def test_wrong_answers_are_told_from_unreadable_ones(id, part, answer, status, mistake):
    verdict = ew.exercise(id).check(**{part: answer}).parts[part]
    assert (verdict.status, verdict.mistake) == (status, mistake)


def test_final_size_against_a_long_run():
    for n, question in variants("final-size", 15):
        _, S, _, R = follow(n["r0"] / n["N"], 1, n["N"], TINY)
        assert_right(question, escaping=S / n["N"], cases=R)
        assert 0.1 < S / n["N"] < 0.5, "the last hint names this interval"


def test_threshold_that_gives_the_observed_final_size():
    for n, question in variants("r0-from-final-size", 6):
        threshold = brentq(lambda k, n=n: follow(1 / k, 1, n["N"] - 1, 1)[3] - n["ill"], 100, 900, xtol=0.01)
        assert_right(question, threshold=threshold, basic=n["N"] / threshold)


def test_forecast_for_eyam_follows_the_orbit_through_both_counts():
    eyam = ew.load_outbreak("eyam")
    for n, question in variants("eyam-forecast", 15):
        counted = eyam["S"][n["row"]], eyam["I"][n["row"]]

        def miss(threshold, counted=counted):
            # Stopping at the right R always succeeds, unlike stopping at the right S.
            return follow(1 / threshold, 1, 254, 7, lambda S, I: S + I - sum(counted))[1] - counted[0]

        threshold = brentq(miss, 140, 175, xtol=0.01)
        assert_right(question, threshold=threshold, survivors=follow(1 / threshold, 1, 254, 7)[1])


def test_tail_is_exponential_and_close_to_the_full_model():
    for n, question in variants("epidemic-tail", 10):
        # Scaled down, the same patients leave S as it is.
        days = follow(0.002, n["alpha"], n["S"], n["I"] * TINY, lambda S, I: I - TINY)[0]
        assert_right(question, days=days)
        assert follow(0.002, n["alpha"], n["S"], n["I"], lambda S, I: I - 1)[0] == pytest.approx(days, rel=0.1)


def test_vaccination_just_stops_growth():
    def share_needed(r0, works=1.0):
        return brentq(lambda v: growth_rate(r0, 1, 1 - works * v), 0, 1, xtol=1e-6)

    for n, question in variants("herd-immunity", 6):
        assert_right(question, people=round(n["N"] * share_needed(n["r0"]), 1))
    for n, question in variants("imperfect-vaccine", 8):
        works = n["percent"] / 100
        limit = brentq(lambda r0, works=works: growth_rate(r0, 1, 1 - works), 1, 30, xtol=1e-4)
        assert_right(question, share=share_needed(n["r0"], works), limit=limit)


def test_numbers_in_the_lesson():
    slow, fast = (peak(beta, 0.5, 999.99, 0.01) for beta in (0.0025, 0.005))
    assert (round(slow[2]), round(fast[2] / slow[2], 2)) == (478, 1.4)
    assert fast[0] < slow[0] / 2
    escaped = follow(0.0025, 0.5, 999.99, 0.01)[1]
    assert (round(escaped), round(200 - escaped), round(0.5 - 0.0025 * escaped, 2)) == (7, 193, 0.48)
    assert follow(0.005, 0.5, 999.99, 0.01)[1] == pytest.approx(0.045, abs=0.0005)
    assert follow(1 / 159.1, 1, 254, 7)[1] == pytest.approx(83, abs=0.1)
    assert round(peak(1 / 159.1, 1, 254, 7)[2]) == 27
    assert round(follow(1 / 162.4, 1, 254, 7)[1]) == 87
    assert round(follow(0.0025, 0.5, 999.99, 0.01)[3] - follow(0.0025, 0.5, 499.99, 0.01)[3]) == 547
    assert round(peak(1 / 461.1, 1, 762, 1)[2]) == 70
