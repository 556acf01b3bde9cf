"""Models made of flows: the built-in ones against reference values, and a student's own."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import epiworkbook as ew

pytestmark = pytest.mark.filterwarnings("error")

BIRTHS = {"beta": 0.001, "alpha": 0.25, "births": 20, "mu": 0.02, "f": 0.9}
BUILT_IN = [
    ew.SI(0.001),
    ew.SIS(0.001, 0.25),
    ew.SIRS(0.0025, 0.5, 0.1),
    ew.SIRWithBirths(**BIRTHS),
    ew.SISWithBirths(**BIRTHS),
    ew.SEIS(kappa=0.4, **BIRTHS),
]
SEIR = """
    infection: S -> E at beta*S*I/N    # β is contacts a day here
    onset:     E → I at kappa E
    recovery:  I->R at rate alpha*I
"""
TURNOVER = "birth: -> S at mu*N\n" + "".join(f"death: {c} -> at mu*{c}\n" for c in "SEIR")


def close(value, rel=1e-6):
    return pytest.approx(value, rel=rel, abs=0)


def some(state, names):
    return [state[name] for name in names]


def retyped(model):
    """The same flows as a plain Model, which knows no formulas."""
    values = {model.symbol(name): value for name, value in model.parameters.items()}
    return ew.Model("\n".join(map(repr, model.flows)), **values)


@pytest.mark.parametrize(
    ("omega", "I", "eigenvalues", "kind", "at_15"),
    [
        (
            0.1,
            133.3333333,
            [-0.2166666667 + 0.3912231531j, -0.2166666667 - 0.3912231531j],
            "stable focus",
            [200.4290565, 111.9816468],
        ),
        (
            0.5,
            400,
            [-0.75 + 0.6614378278j, -0.75 - 0.6614378278j],
            "stable focus",
            [200.2748629, 399.9288564],
        ),
        (5, 727.2727273, [-2.135552207, -4.682629611], "stable node", [200.0000018, 727.2727258]),
    ],
)
def test_sirs_matches_the_reference(omega, I, eigenvalues, kind, at_15):
    model = ew.SIRS(beta=0.0025, alpha=0.5, omega=omega)
    free, endemic = model.equilibria(N=1000)
    assert (free.state, free.kind, free.stable) == ({"S": 1000, "I": 0, "R": 0}, "saddle", False)
    assert some(endemic.state, "SI") == close([200, I])
    assert list(endemic.eigenvalues) == close(eigenvalues)
    assert (endemic.kind, endemic.name, endemic.stable) == (kind, "endemic", True)
    assert some(model.solve(S=999.99, I=0.01, t_end=30).at(15), "SI") == close(at_15)


def test_the_focus_becomes_a_node_where_the_reference_says():
    kinds = [ew.SIRS(0.0025, 0.5, 3.633185667 * k).equilibria(N=1000)[1].kind for k in (1 - 1e-6, 1 + 1e-6)]
    assert kinds == ["stable focus", "stable node"]


def test_models_with_births_match_the_reference():
    sis, sir, seis = ew.SISWithBirths(**BIRTHS), ew.SIRWithBirths(**BIRTHS), ew.SEIS(kappa=0.4, **BIRTHS)
    assert [sis.r0(), sir.r0(), seis.r0()] == close([3.703703704, 3.703703704, 3.527336861])
    assert some(sis.equilibria()[1].state, "SI") == close([270, 324.4444444])
    assert some(sir.equilibria()[1].state, "SI") == close([270, 54.07407407])
    assert sis.solve(S=999, I=1, t_end=60).at(40) == close({"S": 258.552963, "I": 430.5019962})
    assert some(sir.solve(S=999, I=1, t_end=60).at(40), "SIR") == close([281.5513292, 24.76003003, 624.3197767])
    assert some(seis.solve(S=999, E=1, t_end=60).at(40), "SEI") == close([265.8327683, 237.5729149, 364.9486991])


@pytest.mark.parametrize(("model", "K"), [(ew.SI(0.001), 1000), (ew.SIS(0.001, 0.25), 750)])
def test_si_and_sis_are_logistic(model, K):
    run = model.solve(S=999, I=1, t_end=40)
    assert run["I"] == close(K / (1 + (K - 1) * np.exp(-0.001 * K * run.t)))


@pytest.mark.parametrize("model", BUILT_IN, ids=repr)
@pytest.mark.parametrize("beta", [0.0001, 0.0025, 0.25])
def test_formulas_search_and_long_runs_agree_on_the_equilibria(model, beta):
    model = model.with_parameters(beta=beta)
    known, found = model.equilibria(N=1000), retyped(model).equilibria(N=1000)
    assert [(e.name, e.kind) for e in found] == [(e.name, e.kind) for e in known]
    assert [e.state for e in found] == [close(e.state) for e in known]
    assert [e.stable for e in known] == ([False, True] if model.r0(N=1000) > 1 else [True])
    end = model.solve(S=999, I=1, t_end=1e6).at(1e6)
    assert end == pytest.approx(known[-1].state, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("model", BUILT_IN, ids=repr)
def test_the_jacobian_is_the_derivative_of_the_rates(model):
    state = dict(zip(model.compartments, [400.0, 70.0, 200.0], strict=False))
    for column, name in enumerate(model.compartments):
        rates = model.rates(**state | {name: state[name] + np.array([-1, 1])})
        slopes = [np.diff(rate)[0] / 2 for rate in rates.values()]
        assert model.jacobian(**state)[:, column] == pytest.approx(slopes)


@pytest.mark.parametrize("model", BUILT_IN, ids=repr)
def test_every_parameter_may_be_zero_and_every_compartment_empty(model):
    for name in model.parameters:
        edge = model.with_parameters(**{name: 0})
        for start in {"S": 999, "I": 1}, {"S": 1000}, {"I": 5}, {}:
            run = edge.solve(t_end=300, **start)
            assert all((run[c] >= 0).all() for c in edge.compartments)
            assert "I" in start or not run["I"].any()
        for equilibrium in edge.equilibria(N=1000):
            assert list(edge.rates(**equilibrium.state).values()) == pytest.approx([0] * len(run.start), abs=1e-7)


def test_linearising_is_not_trusted_too_far():
    (at_threshold,) = ew.SIRS(0.0005, 0.5, 0.1).equilibria(N=1000)
    assert (at_threshold.kind, at_threshold.stable) == ("linearising does not decide", None)
    for sir in ew.SIR(0.0001, 0.5), retyped(ew.SIR(0.0001, 0.5)), ew.SIRS(0.0001, 0.5, 0):
        (one_of_a_line,) = sir.equilibria(N=1000)
        assert (one_of_a_line.kind, one_of_a_line.isolated) == ("linearising does not decide", False)
        assert list(one_of_a_line.eigenvalues) == pytest.approx([0, -0.4])
    assert ew.SIR(0.0025, 0.5).equilibria(N=1000)[0].stable is False  # one positive eigenvalue is enough


def test_a_deep_trough_between_waves_keeps_its_digits():
    def rates(_, y):
        S, I = y[0], math.exp(y[1])
        return [-0.0025 * S * I + 0.0005 * (1000 - S - I), 0.0025 * S - 0.5]

    times = [400, 900, 1200]
    expected = np.exp(solve_ivp(rates, (0, 1200), [999, 0], "DOP853", times, rtol=1e-12, atol=1e-12, max_step=1).y[1])
    assert expected[0] < 1e-40
    assert ew.SIRS(0.0025, 0.5, 0.0005).solve(S=999, I=1, times=times)["I"] == close(expected, 1e-5)


def test_a_students_seir():
    def rates(_, y):
        S, E, I, _ = y
        return [-S * I / 1000, S * I / 1000 - 0.3 * E, 0.3 * E - 0.2 * I, 0.2 * I]

    seir = ew.Model(SEIR, beta=1, kappa=0.3, alpha=0.2)
    run = seir.solve(S=999, E=1, t_end=100)
    expected = solve_ivp(rates, (0, 100), [999, 1, 0, 0], "DOP853", run.t, rtol=1e-12, atol=1e-14).y
    assert np.array(some(run, "SEIR")) == close(expected)
    assert seir.r0(N=1000) == close(5)
    assert seir.r0(S=400, R=600) == close(2)


def test_births_that_balance_deaths_keep_the_size_given():
    model = ew.Model(SEIR + TURNOVER, beta=1, kappa=0.3, alpha=0.2, mu=0.01)
    r0 = 0.3 / 0.31 / 0.21
    assert model.r0(N=8e9) == close(r0)
    assert [e.state["S"] for e in model.equilibria(N=8e9)] == close([8e9, 8e9 / r0])


@pytest.mark.parametrize(
    ("model", "r0"),
    [
        (ew.Model("infection: S -> I at S*I/1000 \n recovery: I -> R at 0.2*I \n death: I -> at 0.05*I"), 4),
        (ew.Model(SEIR + TURNOVER + "killed: I -> at 0.04*I", beta=1, kappa=0.3, alpha=0.2, mu=0.01), 0.3 / 0.31 * 4),
        (ew.SEIS(0.001, 0.25, 0.4, f=0.9), 4),
    ],
)
def test_a_population_that_only_the_disease_changes_needs_its_size(model, r0):
    for question in model.r0, model.equilibria:
        with pytest.raises(ValueError, match="Give N"):
            question()
    (free,) = model.equilibria(N=1000)
    assert (free.state["S"], free.isolated, free.stable) == (close(1000), False, False)
    assert model.r0(N=1000) == close(r0)


def test_r0_with_vaccination_counts_at_the_disease_free_equilibrium():
    flows = """vaccination: S -> V at v*S
               infection: S -> I at beta*S*I
               breakthrough: V -> I at leak*beta*V*I
               birth: -> S at 20
               death: S -> at mu*S
               death: V -> at mu*V
               removal: I -> at alpha*I"""
    model = ew.Model(flows, v=0.06, beta=0.002, leak=0.1, mu=0.02, alpha=0.5)
    assert model.r0() == close(0.002 * (250 + 0.1 * 750) / 0.5)
    assert model.r0(N=1000) == close(4)


def test_r0_adds_up_the_infectious_stages():
    flows = """infection: S -> A at S*(a*A + b*I)
               onset: A -> I at k*A
               isolation: I -> Q at q*I
               recovery: I -> R at alpha*I
               release: Q -> R at Q
               waning: R -> S at R/100"""
    model = ew.Model(flows, a=0.001, b=0.002, k=0.5, q=0.3, alpha=0.2)
    assert model.r0(N=1000) == close(1 / 0.5 + 2 / (0.3 + 0.2))


def test_r0_of_a_disease_carried_by_mosquitoes():
    flows = "bite: S -> I at a*S*W \n recovery: I -> S at I/4 \n meal: M -> W at b*M*I \n turnover: W -> M at W/9"
    assert ew.Model(flows, a=0.01, b=0.02).r0(S=100, M=50) == close(math.sqrt(1 * 9 * 1 * 4))


def test_rates_may_depend_on_time():
    model = ew.Model("campaign: S -> V at S*exp(-(t - 70)^2)")
    assert model.solve(S=1, times=[200])["S"] == close([math.exp(-math.sqrt(math.pi))])
    with pytest.raises(ValueError, match="must not depend on the time"):
        model.equilibria(N=1)


def test_equations_are_what_flows_in_less_what_flows_out():
    equations = ew.Model("birth: -> S at b \n loss: S -> I at a*S + b*S^2", a=1, b=2).equations()
    assert repr(equations) == "S' = b - (a*S + b*S^2)\nI' = a*S + b*S^2"
    assert r"{S}' &= \Lambda - \beta S I - \mu S" in ew.SIRWithBirths(**BIRTHS).equations()._repr_latex_()


@pytest.mark.parametrize("dash", "-−–‐")
def test_a_difference_is_bracketed_whichever_dash_is_typed(dash):
    assert ew.Model(f"S -> at 1 {dash} S").equations().text == f"S' = -(1 {dash} S)"


@pytest.mark.parametrize("until", [{"times": [60]}, {"t_end": 20_000}])
def test_a_compartment_may_not_run_out_between_the_times_asked_for(until):
    with pytest.raises(ValueError, match=r'S is empty by t = .*"jab"'):
        ew.Model("jab: S -> V at 10 \n -> S at t").solve(S=5, **until)


def test_a_run_keeps_its_times_when_the_array_is_used_again():
    times = np.array([1.0, 2.0])
    run = ew.SI(0.001).solve(S=999, I=1, times=times)
    times *= 2
    assert run.t.tolist() == [1, 2]


def test_a_flow_with_no_name_is_called_by_its_route():
    model = ew.Model("1. -> S at a\n2. S -> I: a*S*I\n3. death: I -> at a*I", a=1)
    assert [flow.name for flow in model.flows] == ["outside to S", "S to I", "death"]
    assert model.solve(S=1, I=1, t_end=2).total("outside to S")[-1] == close(2)


def test_changing_parameters_leaves_the_original():
    model = ew.SISWithBirths(**BIRTHS)
    assert model.with_parameters(births=40).r0() == close(2 * model.r0())
    assert model.parameters == BIRTHS
    with pytest.raises(ValueError, match="f must be a number from 0 to 1"):
        model.with_parameters(f=1.5)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("recovery I -> R at a*I", "a colon"),
        ("recovery: I > R at a*I", "one arrow"),
        ("recovery: I -> R -> S at a*I", "one arrow"),
        ("recovery: I -> R a*I", 'write "at"'),
        ("recovery: I -> R at", 'write "at"'),
        ("recovery: I -> I at a*I", "must differ"),
        ("recovery: I + S -> R at a*I", "cannot be a compartment"),
        ("recovery: I -> N at a*I", "whole population"),
        ("recovery: I -> a at I", "cannot be a parameter too"),
        ("recovery: I -> R at gamma*I", "give its value"),
        ("recovery: I -> R at a*(I", "bracket"),
        ("recovery: I -> R at __import__('os')", ""),
    ],
)
def test_a_typo_names_its_line(line, message):
    with pytest.raises(ValueError, match=f"^Line 2, .*{message}"):
        ew.Model(f"\n infection: S -> I at a*S*I \n {line}", a=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ew.Model(" # nothing"), "needs 1 to"),
        (lambda: ew.Model("a: S -> I at t_end*S", t_end=1), "cannot be a parameter"),
        (lambda: ew.SIRWithBirths(**BIRTHS | {"births": 0}).r0(), "Give N"),
        (lambda: ew.Model("a: S -> I at S", beta=1), "no flow uses it"),
        (lambda: ew.Model("a: S -> I at S").r0(N=1), "none of its flows is an infection"),
        (lambda: ew.Model("a: S -> I at S*I/N").solve(t_end=1), "no value at the start"),
        (lambda: ew.Model("jab: S -> V at 10").solve(S=50, t_end=9), 'S is empty by t = 5.*"jab"'),
        (lambda: ew.Model("birth: -> S at S^2").solve(S=1, t_end=2), "grows without bound"),
        (lambda: ew.Model("a: S -> I at S*sqrt(1 - t)").solve(S=1, t_end=2), "undefined"),
    ],
)
def test_a_model_that_makes_no_sense_says_why(call, message):
    with pytest.raises(ValueError, match=message):
        call()
