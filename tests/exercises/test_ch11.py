"""Chapter 11's right answers and its lesson's numbers, by counting, quadrature and simulation."""

import re
from fractions import Fraction

import numpy as np
import pytest
from epiworkbook.course.ch11_illness_duration.figures import _SIX, _illness_of_four_days
from scipy import stats
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

import epiworkbook as ew
from epiworkbook import formulas
from epiworkbook.editions.chapters import lesson_path
from tests.course.from_the_text import lesson_text, said
from tests.exercises.second_route import assert_right, formula
from tests.exercises.variants import variants

WORDS = ["none", "one", "two", "three", "four", "five", "six"]


def numbers(text, phrase):
    """Numbers that are given, and so are exact."""
    return np.array(said(text, phrase), dtype=float)


def test_eight_patients_are_those_in_the_prompt():
    for _, question in variants("eight-patients", 50):
        seen = ew.Duration.empirical(numbers(question.prompt, "ill for #, #, #, #, #, #, # and # days"))
        before, day = numbers(question.markdown, "after # days, what share recover on day #?")
        assert before == day - 1
        assert_right(question, survival=seen(float(said(question.markdown, "$P(#)$"))), hazard=seen.hazard(day))
        assert_right(question, distribution=seen.distribution(float(said(question.markdown, "$F(#)$"))), mean=seen.mean)


def test_density_of_lengths():
    for n, question in variants("density-of-lengths"):
        peer = stats.triang(1, scale=n["end"])
        assert_right(question, constant=peer.pdf(1), share=peer.cdf(n["late"]) - peer.cdf(n["early"]), mean=peer.mean())


def test_stages_in_a_row():
    for n, question in variants("stages-in-a-row"):
        k = round(brentq(lambda k, n=n: stats.erlang.mean(2, scale=1 / k) - n["mean"], 0.01, 5), 9)
        peer, hazard = stats.erlang(2, scale=1 / k), question.parts["hazard"].kind.right_answer
        assert formulas.read(hazard, "kt").function("kt")(k, 3.0) == pytest.approx(peer.pdf(3) / peer.sf(3))
        assert_right(question, rate=k)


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
    mean = float(said(lesson_text(11), "the mean length of # days"))
    for r0 in 1.5, 4:
        sir, regular = (
            ew.AgeOfInfection(r0 / 1000 / mean, ew.Duration.gamma(stages, mean=mean)).solve(S=999, I=1, t_end=80)["I"]
            for stages in (1, 8)
        )
        assert regular.max() > sir.max()
        assert regular.argmax() < sir.argmax()


def six_lengths():
    return numbers(lesson_text(11), "Six patients were ill for #, #, #, #, # and # days")


def test_the_six_patients_are_the_same_in_the_text_the_code_and_the_picture():
    source = lesson_path(11).read_text(encoding="utf-8")
    assert list(six_lengths()) == list(numbers(source, "empirical([#, #, #, #, #, #])")) == _SIX
    assert len(set(re.findall(r"(?:After |F\(|distribution\()(\d+)", source))) == 1


def test_the_lessons_distribution_of_six_patients():
    text, lengths = lesson_text(11), six_lengths()
    day = float(said(text, "After # days,"))
    recovered = sum(lengths <= day)
    assert said(text, f"{WORDS[recovered]} of the six have recovered, so $F(#) = #/#$") == (day, recovered, 6)
    assert said(text, "jumps up by $#/#$") == said(text, "one strip of height $#/#$") == (1, len(lengths))
    assert said(text, "the lengths divided by #,") == len(lengths)


def test_the_lessons_hazards_of_six_patients():
    text, lengths = lesson_text(11), six_lengths()
    day = float(said(text, "On day #,"))
    ill, recover = sum(lengths >= day), sum(lengths == day)
    assert f"{WORDS[ill]} of the six are still ill in the morning, and {WORDS[recover]} of them recovers" in text
    assert said(text, "the chance is $#/#$, not $#/#$") == (recover, ill, recover, len(lengths))
    assert said(text, "**empirical hazard** of day #.") == day

    days = numbers(text, "| Day |" + " # |" * 6)
    assert list(days) == sorted(lengths)
    assert said(text, "| Ill in the morning |" + " # |" * 6) == tuple(sum(lengths >= day) for day in days)
    hazards = [str(Fraction(int(sum(lengths == day)), int(sum(lengths >= day)))) for day in days]
    assert f"| Empirical hazard | {' | '.join(hazards)} |" in text
    assert said(text, "other days up to day #, it is #.") == (max(lengths), 0)


def test_the_lessons_sample_sizes_are_on_the_slider():
    patients = ew.explore.small_samples.controls["patients"]
    first, more, most = said(lesson_text(11), "samples of # patients. Then raise the number to #, and to #.")
    assert patients.value == first < more < most == patients.high


def test_the_exponential_leaves_far_more_people_ill_when_the_lesson_says():
    text, explorer = lesson_text(11), ew.explore.illness_shapes
    mean = float(said(text, "both last # days on average"))
    day = float(said(text, "Which leaves more people ill after #"))
    assert (mean, day) == (explorer.controls["mean"].value, said(text, "far more people ill after # days"))
    weibull = stats.weibull_min(explorer.controls["shape"].value)
    rising, constant = weibull.sf(day / mean * weibull.mean()), stats.expon.sf(day / mean)
    assert list(explorer.scene().readouts.values()) == [f"{rising:.1%}", f"{constant:.1%}"]
    assert constant > 10 * rising
    assert said(text, "lies beyond day #.") == explorer.scene().panels[0].x.high


def test_the_lessons_regular_illness_is_the_explorers():
    text, explorer = lesson_text(11), ew.explore.regular_illness
    stages = explorer.controls["stages"]
    assert said(text, "Go from # stage to #.") == (stages.low, stages.high)
    mean, late = float(said(text, "the mean length of # days")), float(said(text, "infecting others on day #."))
    assert _illness_of_four_days(stages.value).with_parameters(beta=1).r0(N=1) == pytest.approx(mean)
    assert stats.gamma.sf(late, stages.value, scale=mean / stages.value) < 0.01
    assert stats.expon.sf(late / mean) > 0.05
