import math
import pickle
from datetime import date

import numpy as np
import pytest
from scipy.integrate import odeint
from scipy.optimize import curve_fit, minimize

import epiworkbook as ew
from epiworkbook.fitting import search
from tests.fitting import simulation
from tests.fitting.simulation import DAYS, LOGISTIC, SIR, START, ill, logistic, new_cases

SCHOOL, EYAM, BOMBAY = map(ew.load_outbreak, ["boarding-school", "eyam", "bombay"])
IN_BED, FIRST_BOY = {"I": SCHOOL["in bed"]}, {"S": 762, "I": 1}


def values(fit, names):
    return {name: fit[name] for name in names}


def test_the_boarding_school():
    fit = ew.fit(ew.SIR, SCHOOL.t, IN_BED, start=FIRST_BOY)
    assert (fit["beta"], fit["alpha"], fit.r0) == pytest.approx((0.002188, 0.4434, 3.76), rel=0.002)
    assert 763 - fit.model.outbreak(**fit.start).escaped == pytest.approx(744, abs=0.5)
    assert fit.converged and not fit.notes
    assert ew.fit(ew.SIR, SCHOOL.t, IN_BED, start=FIRST_BOY, start_time=1).r0 == pytest.approx(4.17, rel=0.002)


def test_eyam_with_two_series():
    fit = ew.fit(ew.SIR, EYAM.t, EYAM.series, start={"I": 7}, population=261)
    assert (fit["beta"], fit["alpha"]) == pytest.approx((0.01773, 2.847), rel=0.001)
    assert fit.residuals("S") == pytest.approx(EYAM["S"] - fit.model.solve(times=EYAM.t, S=254, I=7)["S"])
    with pytest.raises(ValueError, match='of="S"'):
        fit.residuals()


def test_bombay_gives_the_best_sech_squared_curve():
    fit = ew.fit(ew.Logistic, BOMBAY.t, BOMBAY["deaths"], counts_are="new")
    K, rate, n0 = fit["K"], fit["rate"], fit["n0"]
    curve = K * rate / 4, rate / 2, math.log(K / n0 - 1) / 2
    assert (*curve, fit.rms) == pytest.approx((875, 0.194, 3.275, 56.8), rel=0.005)


@pytest.mark.parametrize("method", ["least squares", "poisson"])
@pytest.mark.parametrize("kind", ["prevalence", "new", "total"])
def test_exact_counts_of_each_kind_give_the_parameters_back(kind, method):
    new = new_cases(DAYS, **SIR)
    counts = {"prevalence": ill(DAYS, **SIR), "new": new, "total": START["I"] + new.cumsum()}[kind]
    fit = ew.fit(ew.SIR, DAYS, counts, counts_are=kind, start=START, method=method)
    assert values(fit, SIR) == pytest.approx(SIR, rel=1e-4)
    assert not fit.notes


@pytest.mark.parametrize(("people", "days"), [(1e-2, 1e-3), (1e5, 365)])
def test_starting_values_are_found_in_any_units(people, days):
    start = {name: size * people for name, size in START.items()}
    fit = ew.fit(ew.SIR, DAYS * days, {"I": ill(DAYS, **SIR) * people}, start=start)
    assert (fit["beta"] * people * days, fit["alpha"] * days) == pytest.approx(tuple(SIR.values()), rel=1e-4)


def test_the_starting_state_can_be_fitted():
    counts = {"I": ill(DAYS, **SIR)}
    assert ew.fit(ew.SIR, DAYS, counts, population=2000).start == pytest.approx(START, rel=1e-3)
    fit = ew.fit(ew.SIR, DAYS, counts, start={"S": "fit", "I": "fit"}, fixed={"alpha": 0.3})
    assert (fit["S(0)"], fit["I(0)"], fit["alpha"]) == pytest.approx((1995, 5, 0.3), rel=1e-3)


def test_a_model_of_ones_own_with_a_share_a_duration_and_a_useless_first_guess():
    def rates(y, _):
        infections = 0.8 * y[0] * y[1] / 1000
        return -infections, infections - y[1] / 4, 0.3 * y[1] / 4

    t = DAYS[1::2]
    _, I, dead = odeint(rates, [998, 2, 0], [0, *t], rtol=1e-10)[1:].T
    flows = "infection: S -> I at b*S*I/N \n recovery: I -> R at f*I/T \n dying: I -> D at (1 - f)*I/T"
    fit = ew.fit(
        ew.Model(flows, b=50, T=0.01, f=0.5),
        t,
        {"I": I, "dying": dead},
        counts_are="total",
        start={"S": 998, "I": 2},
    )
    assert values(fit, ["b", "T", "f", "r0"]) == pytest.approx({"b": 0.8, "T": 4, "f": 0.7, "r0": 3.2}, rel=1e-3)


@pytest.mark.parametrize(("kind", "q"), [("prevalence", 0.4), ("new", 0.4), ("total", 0.4), ("prevalence", 1)])
def test_the_model_in_steps(kind, q):
    S, I, counts = 995, 5, []
    for _ in DAYS:
        new = S * (1 - (1 - 0.0015) ** I)
        S, I = S - new, (1 - q) * I + new
        counts.append({"prevalence": I, "new": new, "total": 1000 - S}[kind])
    fit = ew.fit(ew.DiscreteSIR, DAYS, counts, counts_are=kind, start={"S": 995, "I": 5})
    assert (fit.model.p, fit.model.q, fit.r0) == pytest.approx((0.0015, q, 1.5 / q), rel=1e-4)
    assert isinstance(fit.model, ew.DiscreteSIR) and fit.interval("q")[1] <= 1 and not fit.notes
    assert fit.plot(until=35.5).axes[0].get_xlim()[1] > 35.5


def test_growth_curves():
    late = LOGISTIC | {"n0": 1e-6, "rate": 0.9}
    assert values(ew.fit(ew.Logistic, DAYS, logistic(DAYS, **late), counts_are="total"), late) == pytest.approx(
        late, rel=1e-3
    )
    counts = 40 + 3 * DAYS**2 + 0.1 * DAYS**3 + 5 * np.sin(7 * DAYS)
    best = np.linalg.lstsq(np.column_stack([DAYS**2 / 2, -(DAYS**3) / 3, DAYS**0]), counts)[0]
    fit = ew.fit(ew.PolynomialGrowth, DAYS, counts, counts_are="total")
    assert (fit["a"], fit["b"], fit["n0"]) == pytest.approx(best, rel=1e-4)
    assert fit.r0 is None


def test_the_poisson_fit_has_the_largest_likelihood_and_the_classical_interval():
    counts = np.random.default_rng(3).poisson(new_cases(DAYS, **SIR))
    fit = ew.fit(ew.SIR, DAYS, counts, counts_are="new", start=START, method="poisson")

    def cost(logs):
        means = new_cases(DAYS, *np.exp(logs))
        return np.sum(means - counts * np.log(means))

    best = np.exp(minimize(cost, np.log(list(SIR.values())), method="Nelder-Mead", tol=1e-6).x)
    assert (fit["beta"], fit["alpha"]) == pytest.approx(best, rel=1e-4)
    spread = np.sqrt(new_cases(DAYS, *best))
    _, covariance = curve_fit(new_cases, DAYS, counts, best, sigma=spread, absolute_sigma=True, epsfcn=1e-10)
    assert np.ptp(fit.interval("alpha")) == pytest.approx(2 * 1.96 * covariance[1, 1] ** 0.5, rel=0.02)


@pytest.mark.parametrize(
    ("name", "runs"),
    [
        ("SIR prevalence, Poisson noise, least squares", 30),
        ("logistic totals, Poisson noise, least squares", 80),
        ("logistic totals, lumpy noise, Poisson", 80),
    ],
)
def test_intervals_and_bands_cover_about_as_often_as_they_claim(name, runs):
    coverage = simulation.SCENARIOS[name].coverage(runs)
    assert min(coverage.values()) >= 0.86
    assert 0.9 <= np.mean(list(coverage.values())) < 0.995


def test_totals_that_were_each_measured_afresh_do_not_get_the_wide_intervals_of_sums():
    counts = simulation.even(np.random.default_rng(0), logistic(DAYS, **LOGISTIC)) + 30 * (-1) ** DAYS
    _, covariance = curve_fit(logistic, DAYS, counts, list(LOGISTIC.values()))
    width = np.ptp(ew.fit(ew.Logistic, DAYS, counts, counts_are="total").interval("K"))
    assert width == pytest.approx(4 * covariance[0, 0] ** 0.5, rel=0.4)


@pytest.mark.parametrize("noise", [lambda means: means, np.random.default_rng(1).poisson])
def test_early_growth_alone_does_not_determine_r0(noise):
    t = DAYS[:12]
    fit = ew.fit(ew.SIR, t, {"I": noise(5 * np.exp(0.3 * t))}, start={"S": 1e7, "I": 5})
    assert {"alpha", "r0"} <= set(fit.undetermined)
    assert fit.interval("r0")[1] == math.inf and "cannot determine" in repr(fit)
    assert not ew.fit(
        ew.SIR, t, {"I": noise(5 * np.exp(0.3 * t))}, start={"S": 1e7, "I": 5}, fixed={"alpha": 0.2}
    ).undetermined


def test_early_growth_leaves_the_ceiling_open_and_the_band_shows_it():
    fit = ew.fit(ew.Logistic, BOMBAY.t[:10], BOMBAY["deaths"][:10], counts_are="new")
    assert fit.undetermined == ("K",) and fit.interval("K")[1] == math.inf
    low, high = fit.band(19)
    assert low < BOMBAY["deaths"][18] < high and high > 10 * low


def test_parameters_that_only_appear_together_are_named():
    model = ew.Model("infection: S -> I at c*p*S*I \n recovery: I -> R at alpha*I", c=1, p=0.1, alpha=0.3)
    fit = ew.fit(model, DAYS[:15], {"I": ill(DAYS[:15], **SIR).round()}, start=START, fixed=["alpha"])
    assert fit.undetermined == ("c", "p")
    assert fit.interval("r0") == pytest.approx((8 / 3, 8 / 3), rel=0.01)


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(search, "_MOST_STEPS", 1)
    fit = ew.fit(ew.Logistic, BOMBAY.t, BOMBAY["deaths"], counts_are="new")
    assert not fit.converged and "did not converge" in repr(fit)


def test_the_wrong_model_and_lumpy_counts_are_remarked_on():
    notes = " ".join(ew.fit(ew.PolynomialGrowth, BOMBAY.t, BOMBAY["deaths"], counts_are="new", method="poisson").notes)
    assert "long runs" in notes and "as much as Poisson" in notes
    assert "less than half" in repr(ew.fit(ew.Logistic, BOMBAY.t, BOMBAY["deaths"][::-1] % 50, counts_are="total"))


def test_the_scatter_is_given_as_a_multiple_of_the_poisson_one():
    t = np.arange(1, 301) / 10
    means = np.diff(logistic(np.append(0, t), 3e6, 0.35, 15e3))
    counts = 9 * np.random.default_rng(0).poisson(means / 9)  # in batches of 9, so 3 times the scatter
    (note,) = ew.fit(ew.Logistic, t, counts, counts_are="new", method="poisson").notes
    assert float(note.split("about ")[1].split()[0]) == pytest.approx(3, abs=0.25)


def test_totals_that_are_called_new_cases_are_remarked_on():
    assert "running totals" in repr(ew.fit(ew.Logistic, BOMBAY.t, BOMBAY["deaths"].cumsum(), counts_are="new"))
    assert "running totals" not in repr(ew.fit(ew.Logistic, BOMBAY.t[:15], BOMBAY["deaths"][:15], counts_are="new"))


def test_cases_from_a_file_with_a_missing_day(tmp_path):
    days = np.datetime64("2020-03-01") + np.arange(30)
    lines = [f"{day},{count:.6f}" for day, count in zip(days, new_cases(DAYS, **SIR), strict=True)]
    (tmp_path / "made-up.csv").write_text("\n".join(["date,new", *lines[:9], *lines[10:]]), encoding="utf-8")
    fit = ew.fit(ew.SIR, ew.read_cases(tmp_path / "made-up.csv"), counts_are="new", start=START)
    assert values(fit, SIR) == pytest.approx(SIR, rel=1e-4)
    assert "starts at t = -1" in repr(fit) and "uneven" in repr(fit)
    course, residuals = fit.plot(until=40).axes
    assert course.get_xlabel() == "days after 2020-03-01" and course.get_xlim()[1] > 40
    assert residuals.lines[-1].get_ydata() == pytest.approx(fit.residuals(), abs=1e-6)


def test_a_fitted_curve_can_be_saved():
    fit = ew.fit(ew.Logistic, BOMBAY.t, BOMBAY["deaths"], counts_are="new")
    assert pickle.loads(pickle.dumps(fit)).band(3) == fit.band(3)


def test_a_masked_count_is_left_out():
    counts = np.ma.masked_less([-1, *logistic(DAYS, **LOGISTIC)[1:]], 0)
    assert values(ew.fit(ew.Logistic, DAYS, counts, counts_are="total"), LOGISTIC) == pytest.approx(LOGISTIC)


def test_a_missing_count_is_left_out():
    counts = [None, *logistic(DAYS, **LOGISTIC)[1:]]
    assert values(ew.fit(ew.Logistic, DAYS, counts, counts_are="total"), LOGISTIC) == pytest.approx(LOGISTIC)


@pytest.mark.parametrize("weeks", [10, 31])
def test_the_display_does_not_depend_on_rounding_errors(weeks):
    t, deaths = BOMBAY.t[:weeks], BOMBAY["deaths"][:weeks]
    assert (
        len({repr(ew.fit(ew.Logistic, t * (1 + error), deaths, counts_are="new")) for error in (0, 1e-13, -1e-11)}) == 1
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"model": ew.ChainGrowth}, "given ChainGrowth"),
        ({"model": ew.DiscreteSIR, "t": [1, 1.5, 2, 2.5]}, "whole steps"),
        ({"counts_are": ["new"]}, "counts_are must be"),
        ({"counts": {"I": [2, 4, 7, 5]}, "of": "R"}, "leave out of="),
        ({"t": [date(2020, 3, day) for day in range(1, 5)]}, "not dates"),
        ({"fixed": 0.5}, "a name and a value"),
        ({"model": ew.Logistic}, "takes no start"),
        ({"counts_are": None}, "Say what the counts are"),
        ({"counts_are": "daily"}, "counts_are must be"),
        ({"counts_are": "new", "of": "I"}, 'such as "infection"'),
        ({"of": "X"}, "no compartment or flow 'X'"),
        ({"counts": [1, 2]}, "4 times but 2 counts"),
        ({"counts": [0, 0, 0, 0]}, "above 0"),
        ({"counts": [1, None, None, 2]}, "2 counts are too few"),
        ({"counts": [1, -2, 3, 4], "method": "poisson"}, "negative at t = 2"),
        ({"counts": [1, 5, 3, 6], "counts_are": "total", "method": "poisson"}, "total falls at t = 3"),
        ({"counts": [1, 2, 3, 4000]}, "only 100"),
        ({"t": [1, 3, 2, 4]}, "increasing order"),
        ({"t": [2001, 2002, 2003, 2004]}, "start_time=2001"),
        ({"start_time": 2}, "1 or earlier"),
        ({"start": None}, "population=1000"),
        ({"start": {"S": 99}}, "Nobody is infected"),
        ({"start": {"S": -1, "I": 1}}, "S must be"),
        ({"population": 100}, "Leave out one"),
        ({"fixed": {"gamma": 1}}, "no parameter 'gamma'"),
        ({"fixed": {"beta": 1, "alpha": 1}}, "nothing to fit"),
        ({"method": "magic"}, "method must be"),
    ],
)
def test_bad_requests_are_explained(changes, message):
    request = {"model": ew.SIR, "t": [1, 2, 3, 4], "counts": [2, 4, 7, 5], "counts_are": "prevalence"}
    with pytest.raises(ValueError, match=message):
        ew.fit(**request | {"start": {"S": 99, "I": 1}} | changes)
