"""The integral equations, against differential equations, the final size and their own equilibria."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiworkbook as ew
from epiworkbook import AgeOfInfection, Duration

pytestmark = pytest.mark.filterwarnings("error")

BIRTHS = {"beta": 0.001, "births": 20, "mu": 0.02, "f": 0.9}
CROWDED = {"beta": lambda N: 0.5 * N**0.05 / N, "births": lambda N: 10 + N / 100, "mu": 0.02, "f": 0.9}


def near(expected, N=1000):
    return pytest.approx(expected, abs=1e-4 * N, rel=0)


def two_stages(kappa, alpha, **settings):
    def u(age):
        return np.exp(-kappa * age)

    def v(age):
        return kappa * age * u(age) if kappa == alpha else kappa * (u(age) - np.exp(-alpha * age)) / (alpha - kappa)

    return AgeOfInfection(
        still_infected=lambda age: u(age) + v(age),
        infectivity=lambda age: v(age) / (u(age) + v(age)),
        **settings,
    )


@pytest.mark.parametrize(
    ("beta", "alpha", "S", "I", "t_end"),
    [
        (0.001, 0.25, 999, 1, 60),
        (0.0025, 0.5, 999.99, 0.01, 30),
        (0.005, 0.5, 999.99, 0.01, 30),
        (0.0004, 0.5, 990, 10, 60),
        (0.05, 0.5, 999, 1, 5),
        (0.002, 0.1, 600, 400, 30),
        (3.125e-11, 0.1, 8e9, 1, 300),
    ],
)
def test_exponential_illness_gives_sir(beta, alpha, S, I, t_end):
    model = AgeOfInfection(beta=beta, still_infected=lambda age: np.exp(-alpha * age), infectivity=np.ones_like)
    run, sir = model.solve(S=S, I=I, t_end=t_end), ew.SIR(beta, alpha).solve(S=S, I=I, t_end=t_end)
    for name in "SIR":
        assert run[name] == near(sir[name], S + I)
    assert run.at(t_end / 7)["I"] == near(sir.at(t_end / 7)["I"], S + I)
    assert run.total("infection") == near(sir.total("infection"), S + I)
    assert run["incidence"] == near(beta * sir["S"] * sir["I"], beta * (S + I) ** 2)
    assert model.r0(N=S) == pytest.approx(beta * S / alpha)


@pytest.mark.parametrize("kappa", [0.4, 0.25, 4])
def test_two_stages_give_seis(kappa):
    model, seis = (
        two_stages(kappa, 0.25, immunity=False, **BIRTHS),
        ew.SEIS(alpha=0.25, kappa=kappa, **BIRTHS),
    )
    run, expected = model.solve(S=999, I=1, t_end=100), seis.solve(S=999, E=1, t_end=100)
    assert run["S"] == near(expected["S"])
    assert run["phi"] == near(expected["I"])
    assert run["I"] == near(expected["E"] + expected["I"])
    assert run.total("disease death") == near(expected.total("disease death"))
    assert model.r0() == pytest.approx(seis.r0())
    for ours, theirs in zip(model.equilibria(), seis.equilibria(), strict=True):
        assert (ours.state["S"], ours.state["phi"]) == pytest.approx((theirs.state["S"], theirs.state["I"]))
        assert ours.stable is theirs.stable


@pytest.mark.parametrize("immunity", [True, False])
def test_contacts_and_births_that_depend_on_the_population(immunity):
    def rates(_, y):
        S, I, R = y
        new, survivors = CROWDED["beta"](sum(y)) * S * I, 0.9 * 0.25 * I
        born = CROWDED["births"](sum(y))
        return [
            born - 0.02 * S - new + survivors * (not immunity),
            new - 0.27 * I,
            survivors * immunity - 0.02 * R,
        ]

    model = AgeOfInfection(still_infected=Duration.exponential(4), immunity=immunity, **CROWDED)
    run = model.solve(S=700, I=1, t_end=150)
    expected = solve_ivp(rates, (0, 150), [700, 1, 0], "DOP853", run.t, rtol=1e-10, atol=1e-10).y
    assert np.array([run["S"], run["I"], run["N"]]) == near(np.array([*expected[:2], expected.sum(axis=0)]))
    assert model.r0() == pytest.approx(0.5 * 1000**0.05 / 0.27)


def test_a_harmless_disease_leaves_the_population_at_its_ceiling():
    settings = BIRTHS | {"f": 1}
    run = AgeOfInfection(still_infected=Duration.exponential(4), **settings).solve(S=999, I=1, t_end=150)
    assert run["N"] == pytest.approx(1000, rel=1e-6)
    assert run["R"] == near(ew.SIRWithBirths(alpha=0.25, **settings).solve(S=999, I=1, t_end=150)["R"])


def test_smooth_kernels_converge_faster_than_second_order():
    model = two_stages(0.4, 0.25, immunity=False, **BIRTHS)
    exact = ew.SEIS(alpha=0.25, kappa=0.4, **BIRTHS).solve(S=999, E=1, t_end=60)["S"]
    errors = [abs(model.solve(S=999, I=1, t_end=60, step=h)["S"] - exact).max() for h in (0.5, 0.25, 0.125)]
    assert (-np.diff(np.log2(errors)) > 3.5).all()


def test_a_fixed_illness_follows_its_delay_equation():
    """By the method of steps: I′ = i(t) − i(t − T), and the first cohort leaves at T."""
    beta, T, pieces, state = 0.001, 3.7, [], [990.0, 10.0]
    for n in range(5):

        def rates(t, y, earlier=pieces[-1] if pieces else None):
            leaving = beta * np.prod(earlier(t - T)) if earlier else 0
            return [-beta * y[0] * y[1], beta * y[0] * y[1] - leaving]

        piece = solve_ivp(rates, (n * T, (n + 1) * T), state, "DOP853", dense_output=True, rtol=1e-10, atol=1e-10)
        pieces.append(piece.sol)
        state = piece.y[:, -1] - [0, 10 * (n == 0)]
    run = AgeOfInfection(beta, Duration.fixed(T)).solve(S=990, I=10, t_end=18)
    expected = np.array([pieces[int(t // T)](t) for t in run.t]).T
    assert np.array([run["S"], run["I"]]) == pytest.approx(expected, abs=0.5)
    assert run.at(T - 1e-6)["I"] - run.at(T + 1e-6)["I"] == pytest.approx(10, abs=1e-3)


@pytest.mark.parametrize(
    ("P", "pi", "A_hat"),
    [
        (Duration.fixed(7.3), lambda age: (age > 2.1) & (age < 5.17), 3.07),
        (Duration.exponential(5), lambda age: np.where(age > math.pi, 0.8, 0), 4 * math.exp(-math.pi / 5)),
        (
            Duration.empirical([15, 21, 17, 30, 24, 27]),
            lambda age: 0.5 if age < 3 else 0.05,
            1.5 + 0.05 * 116 / 6,
        ),
        (lambda age: 1 if age < 4 else 0, 0.5, 2),
        (Duration.weibull(0.7, mean=3), 1, 3),
    ],
)
def test_any_kernel_gives_the_final_size_for_its_r0(P, pi, A_hat):
    model = AgeOfInfection(0.001, P, pi)
    assert model.r0(N=1000) == pytest.approx(A_hat, rel=1e-7)
    escaped = ew.SIR(0.001, 1 / A_hat).outbreak(S=999, I=1).escaped
    assert model.solve(S=999, I=1, t_end=250)["S"][-1] == pytest.approx(escaped, rel=1e-5)


@pytest.mark.parametrize("immunity", [True, False])
@pytest.mark.parametrize("settings", [BIRTHS, BIRTHS | {"f": 1}, BIRTHS | {"f": 0}, CROWDED])
def test_long_runs_reach_the_endemic_equilibrium_within_bounds(settings, immunity):
    model = AgeOfInfection(
        still_infected=Duration.weibull(2, mean=8),
        infectivity=lambda age: age > 1.3,
        immunity=immunity,
        **settings,
    )
    free, endemic = model.equilibria()
    assert (free.state["N"], free.kind, endemic.kind) == (pytest.approx(1000), "unstable", "stable")
    run = model.solve(S=999, I=1, t_end=1500, step=0.5)
    assert {name: run[name][-1] for name in endemic.state} == pytest.approx(endemic.state, rel=1e-4)
    assert run["S"].min() > 0
    assert run["phi"].min() >= 0
    assert run["N"].max() <= 1000 * (1 + 1e-12)
    assert run["N"] == pytest.approx(sum(run[name] for name in model.compartments))


def test_the_endemic_equilibrium_solves_the_textbook_equations():
    model = AgeOfInfection(still_infected=Duration.fixed(6), infectivity=0.8, **CROWDED)
    state = model.equilibria()[1].state
    P_hat = (1 - math.exp(-0.12)) / 0.02
    A_hat, B = 0.8 * P_hat, 0.1 * (1 - 0.02 * P_hat)
    beta, births = CROWDED["beta"](state["N"]), CROWDED["births"](state["N"])
    assert (state["S"], state["phi"]) == pytest.approx((1 / (beta * A_hat), births * A_hat - 0.02 / beta))
    assert (1 - B) * births == pytest.approx(0.02 * state["N"] - 0.02 * B / (beta * A_hat))


@pytest.mark.parametrize(("length", "kind"), [(8, "stable"), (11, "stable"), (15, "unstable"), (30, "unstable")])
def test_stability_agrees_with_simulation(length, kind):
    model = AgeOfInfection(0.0006, Duration.fixed(length), lambda age: age < 5, immunity=False)
    assert model.equilibria(N=1000)[1].kind == kind
    swing = np.ptp(model.solve(S=999, I=1, t_end=1000)["S"][-40:])
    assert swing < 1 if kind == "stable" else swing > 100


@pytest.mark.parametrize(
    ("f", "length", "kind"), [(0.95, 13, "stable"), (0.95, 15, "unstable"), (0.6, 16, "stable"), (0.6, 19, "unstable")]
)
def test_stability_with_deaths_agrees_with_a_small_disturbance(f, length, kind):
    settings = {"births": 10, "mu": 0.01, "f": f, "immunity": False}
    model = AgeOfInfection(lambda N: 0.435 * N**-0.95, Duration.fixed(length), lambda age: age < 5, **settings)
    endemic = model.equilibria()[1]
    incidence = endemic.state["I"] * 0.01 / (1 - math.exp(-0.01 * length))
    S = model.solve(S=endemic.state["S"] - 0.01, I=0.01, history=incidence, t_end=800, step=0.25)["S"]
    assert endemic.kind == kind == ("stable" if np.ptp(S[-50:]) < np.ptp(S[200:250]) else "unstable")


@pytest.mark.parametrize(
    ("r0", "settings", "kind"),
    [
        (0.5, {"births": 20, "mu": 0.02}, "stable"),
        (1, {"births": 20, "mu": 0.02}, "linearising does not decide"),
        (0.5, {}, "linearising does not decide"),
        (3, {}, "unstable"),
    ],
)
def test_the_disease_free_equilibrium(r0, settings, kind):
    beta = r0 * (0.25 + settings.get("mu", 0)) / 1000
    (free,) = AgeOfInfection(beta, Duration.exponential(4), **settings).equilibria(N=1000)
    assert (free.kind, free.isolated) == (kind, bool(settings))


def test_a_history_takes_the_place_of_a_first_cohort():
    model = AgeOfInfection(0.001, Duration.exponential(4))
    run = model.solve(S=990, history=lambda t: 7.5 * np.exp(t / 2), t_end=50)  # 7.5/(1/2 + 1/4) are still ill
    assert run["I"] == near(ew.SIR(0.001, 0.25).solve(S=990, I=10, t_end=50)["I"])


def test_a_steady_history_stays_at_the_equilibrium():
    model = AgeOfInfection(still_infected=Duration.fixed(6.3), infectivity=lambda age: age > 2, **BIRTHS)
    state = model.equilibria()[1].state
    run = model.solve(S=state["S"], R=state["R"], history=0.001 * state["S"] * state["phi"], t_end=40)
    for name, value in state.items():
        assert run[name] == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("beta", "P", "start", "expected"),
    [
        (0.001, Duration.fixed(5), {"S": 1000}, (1000, 0)),
        (0.001, Duration.fixed(5), {"I": 10}, (0, 0)),
        (0.001, Duration.fixed(5), {}, (0, 0)),
        (0, Duration.fixed(50), {"S": 990, "I": 10}, (990, 10)),
        (0.001, lambda age: 1, {"S": 990, "I": 10}, (0, 1000)),
    ],
)
def test_edge_cases(beta, P, start, expected):
    run = AgeOfInfection(beta, P).solve(t_end=40, **start)
    assert (run["S"][-1], run["I"][-1]) == pytest.approx(expected, abs=1e-6)


def test_a_run_too_long_for_full_accuracy_says_so():
    run = AgeOfInfection(0.5, Duration.exponential(2)).solve(S=999, I=1, t_end=60)
    assert "too long" in run.note
    assert run["I"] == pytest.approx(ew.SIR(0.5, 0.5).solve(S=999, I=1, t_end=60)["I"], abs=1)
    assert run["S"].min() >= 0


def test_a_model_does_not_mix_two_functions():
    length = 4.1
    model = AgeOfInfection(0.001, lambda age: age < length)
    run = model.solve(S=999, I=1, t_end=5)
    length = 8
    for question in lambda: model.solve(S=999, I=1, t_end=5), lambda: model.equilibria(1000), lambda: run.at(2):
        with pytest.raises(ValueError, match="make the model again"):
            question()


def test_the_size_follows_the_births_as_they_are_now():
    births = 20
    model = AgeOfInfection(0.001, Duration.fixed(4), births=lambda N: births, mu=0.02)
    before = model.r0()
    births = 40
    assert model.r0() == pytest.approx(2 * before)


def test_changing_parameters():
    model = AgeOfInfection(0.001, Duration.fixed(4))
    assert model.with_parameters(beta=0.002, infectivity=0.25).r0(1000) == pytest.approx(2)
    assert (model.r0(1000), repr(model)) == (pytest.approx(4), "<AgeOfInfection, SI*R, with beta=0.001>")
    assert model.with_parameters(still_infected=lambda age: 1).r0(1000) == math.inf


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"still_infected": lambda age: 1 - np.exp(-age)}, "still_infected must never increase"),
        ({"still_infected": lambda age: np.exp(age)}, "still_infected must never increase"),
        (
            {"still_infected": lambda age: (age < 2) | ((age > 4) & (age < 6))},
            "still_infected must never increase",
        ),
        ({"still_infected": lambda age: np.exp(-age) * (1 + 0.2 * (abs(age - 3) < 0.05))}, "never increase"),
        ({"still_infected": lambda age: 0.5 * np.exp(-age)}, "still_infected must be 1 at age 0"),
        ({"still_infected": lambda age: 1 - age / 5}, r"still_infected must lie in \[0, 1\]"),
        ({"still_infected": 4}, "still_infected must be a function"),
        ({"infectivity": lambda age: age}, r"infectivity must lie in \[0, 1\]"),
        ({"infectivity": -0.1}, r"infectivity must lie in \[0, 1\]"),
        ({"infectivity": lambda age: np.sqrt(1 - age)}, "infectivity must .* nan"),
        ({"infectivity": "high"}, "infectivity must be a function"),
        ({"beta": -1}, "beta must be"),
        ({"beta": lambda N: -N}, r"beta\(N\) at N = 1000 must be"),
        ({"f": 2}, "f must be a number from 0 to 1"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(ValueError, match=message):
        AgeOfInfection(**{"beta": 0.001, "still_infected": Duration.fixed(4)} | changes).solve(S=999, I=1, t_end=9)
