"""Chapter 11's right answers, by counting, quadrature and simulation."""

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

import epiworkbook as ew
from tests.exercises.second_route import assert_right, formula
from tests.exercises.variants import variants


def test_eight_patients_are_those_in_the_prompt():
    for n, question in variants("eight-patients"):
        listed = question.prompt.split("ill for ")[1].split(" days")[0].replace(" and", ",")
        seen, day = ew.Duration.empirical([int(x) for x in listed.split(",")]), n["first"] + 2 * n["gap"]
        assert_right(question, survival=seen(day), distribution=seen.distribution(day + 1))
        assert_right(question, hazard=seen.hazard(day), mean=seen.mean)


def test_hazard_from_survival():
    for n, question in variants("hazard-from-survival"):
        peer = stats.beta(1, n["power"], scale=n["end"])
        assert formula(question, "hazard")(3.0) == pytest.approx(peer.pdf(3) / peer.sf(3))
        assert_right(question, mean=peer.mean())


def test_survival_from_hazard():
    for n, question in variants("survival-from-hazard"):
        peer = stats.rayleigh(scale=n["c"] ** 0.5)
        assert peer.pdf(3) / peer.sf(3) == pytest.approx(3 / n["c"])
        assert formula(question, "survival")(3.0) == pytest.approx(peer.sf(3))
        assert_right(question, median=peer.median())


def test_still_waiting():
    for n, question in variants("still-waiting"):
        for shape, part in (1, "exponential"), (2, "weibull"):
            hazard = ew.Duration.weibull(shape, scale=n["scale"]).hazard
            assert_right(question, **{part: np.exp(-quad(hazard, n["so_far"], n["so_far"] + n["more"])[0])})


def test_adding_cohorts():
    for n, question in variants("adding-cohorts"):
        ward = solve_ivp(lambda _, I, n=n: n["daily"] - I / n["days"], (0, 7), [n["first"]], rtol=1e-9)
        assert formula(question, "patients")(7.0) == pytest.approx(ward.y[0, -1])
        assert_right(question, fixed=n["daily"] * sum(100 - day < n["days"] for day in range(101)))


def test_a_fixed_length_epidemic_doubles_as_asked():
    for n, question in variants("fixed-length-epidemic", 6):
        model = ew.AgeOfInfection(0, ew.Duration.fixed(n["days"]))

        def too_fast(r0, n=n, model=model):
            times = [5 * n["days"], 5 * n["days"] + n["doubling"]]
            I = model.with_parameters(beta=r0 / n["days"]).solve(S=1, I=1e-20, times=times)["I"]
            return np.log(I[1] / I[0] / 2)

        assert_right(question, r0=brentq(too_fast, 1, 4, xtol=1e-4))


def test_a_regular_illness_peaks_sooner_and_higher():
    for r0 in 1.5, 4:
        sir, regular = (
            ew.AgeOfInfection(r0 / 4000, ew.Duration.gamma(stages, mean=4)).solve(S=999, I=1, t_end=80)["I"]
            for stages in (1, 8)
        )
        assert regular.max() > sir.max()
        assert regular.argmax() < sir.argmax()
