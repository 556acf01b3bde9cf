"""The right answers of chapter 8 and the claims in its prose, each by a second route."""

import numpy as np
import pytest
import sympy
from scipy.integrate import quad
from scipy.optimize import brentq, curve_fit, fsolve

import epiworkbook as ew
from epiworkbook.exercises import registry
from tests.exercises.second_route import assert_right, settled
from tests.exercises.variants import variants


def test_growth_curves_by_solving_their_equations():
    for n, question in variants("sis-is-logistic", 8):
        assert_right(question, town=settled(lambda I, n=n: [n["beta"] * (n["N"] - I) * I - n["alpha"] * I], [1])[0])
    for n, question in variants("stable-or-unstable", 8):
        ends = {
            round(settled(lambda y, n=n: [y * (y - n["low"]) * (n["high"] - y)], [start], 50)[0])
            for start in (-1, 0.5, 4.5, 12)
        }
        assert_right(question, stable=sorted(ends), unstable=sorted({0, n["low"], n["high"]} - ends))
    for n, question in variants("hidden-ceiling"):
        curve = ew.Logistic(n["K"], 1)
        time = brentq(lambda t, n=n, curve=curve: curve(t) / np.exp(t) - 1 + n["percent"] / 100, 0, 20)
        assert_right(question, total=curve(np.log(100)), visible=curve(time))


def test_curves_through_the_counts_in_the_prompt():
    def counts(question):
        listed = question.prompt.partition("weeks 0, 1 and 2 are ")[2].partition(".")[0]
        return [int(count) for count in listed.replace(" and", ",").split(",")]

    for _, question in variants("polynomial-forecast"):
        n0, n1, n2 = counts(question)
        a, b = np.linalg.solve([[1 / 2, -1 / 3], [2, -8 / 3]], [n1 - n0, n2 - n0]).round(9)
        total = n0 + quad(lambda t, a=a, b=b: a * t - b * t**2, 0, a / b)[0]
        assert_right(question, parameters=(a, b), end=a / b, total=round(total, 6))
    for _, question in variants("ceiling-from-three"):
        n0, *later = counts(question)

        def misses(guess, n0=n0, later=later):
            return [1 / (guess[0] + (1 / n0 - guess[0]) * np.exp(-guess[1] * t)) - later[t - 1] for t in (1, 2)]

        assert_right(question, ceiling=1 / fsolve(misses, [0.003, 1.3])[0])
    ceilings = [ew.Logistic.through(1, middle, 15).K for middle in (5, 4, 3.9)]
    assert ceilings == pytest.approx([25, 136, 600], rel=0.01)


def test_sis_is_logistic_by_sympy():
    I, N, alpha, beta = sympy.symbols("I N alpha beta")
    rate = beta * (N - I) * I - alpha * I
    [capacity] = sympy.solve(sympy.cancel(rate / I), I)
    assert_right(registry.find("sis-is-logistic").question(), rate=rate.diff(I).subs(I, 0), capacity=capacity)


def logistic(t, K, r, n0):
    return K / (1 + (K / n0 - 1) * np.exp(-r * t))


def test_block_sums_are_moved_by_the_first_week_and_least_squares_is_not():
    totals = np.cumsum(ew.load_outbreak("bombay")["deaths"])
    assert pytest.approx(totals[-1], rel=0.01) == ew.Logistic.from_block_sums(totals[:30]).K
    blocks = [ew.Logistic.from_block_sums(totals[:30] - fewer).rate for fewer in (0, 4)]
    squares = [curve_fit(logistic, np.arange(1, 32), totals - fewer, (9000, 0.4, 10))[0][1] for fewer in (0, 4)]
    assert np.round([blocks, squares], 2).tolist() == [[0.44, 0.49], [0.4, 0.4]]


def test_ten_weeks_of_plague_do_not_show_the_ceiling():
    def typical(K, weeks):
        t, totals = np.arange(1, weeks + 1), np.cumsum(ew.load_outbreak("bombay")["deaths"])[:weeks]
        best, _ = curve_fit(lambda t, r, n0: logistic(t, K, r, n0), t, totals, (0.4, 10))
        residual = np.sqrt(np.mean((logistic(t, K, *best) - totals) ** 2))
        shown = ew.explore.any_ceiling.scene(K=K, weeks=weeks).readouts["typical residual"]
        assert float(shown) == pytest.approx(residual, rel=0.01)
        return residual

    assert typical(3000, 10) < typical(9000, 10) < typical(100_000, 10) < 5.5
    assert 3 * typical(9000, 18) < min(typical(3000, 18), typical(30_000, 18))


@pytest.mark.parametrize("speed", [0.8, 1.2])
def test_a_sketch_needs_its_s_shape_at_any_speed(speed):
    t = np.linspace(0, 8, 40)
    for n, question in variants("logistic-sketch", 6):
        K = n["K"]

        def judged(rising, K=K, sketch=question.parts["sketch"].kind):
            curves = [rising, logistic(t, K, 1, 950)]
            return sketch.judge(";".join(" ".join(map("{:.2f},{:.0f}".format, t, y)) for y in curves))

        assert judged(logistic(t, K, speed, 30)).status == "correct"
        assert "Where is it largest?" in judged(K - (K - 30) * np.exp(-speed * t)).message
