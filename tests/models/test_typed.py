"""Typed equations against their exact solutions, and where they have none."""

import math

import numpy as np
import pytest

import epiworkbook as ew

pytestmark = pytest.mark.filterwarnings("error")

FRAME = ((-4, 4), (-4, 4))


def test_a_solution_runs_both_ways_from_its_point():
    run = ew.Equation("t X (X - 2)").through(0, 1, t_range=(-3, 3))
    assert (run.t[0], run.t[-1]) == (-3, 3)
    assert (np.diff(run.t) > 0).all()
    assert run["X"] == pytest.approx(2 / (1 + np.exp(run.t**2)), rel=1e-6)
    assert run.at([-1.5, 0, 3])["X"] == pytest.approx(2 / (1 + np.exp([2.25, 0, 9])), rel=1e-6)


def test_variables_and_parameters_have_any_names():
    run = ew.Equation("dy/dt = k y", variable="y", k=-0.5).solve(y=8, t_end=4)
    assert run.at(2)["y"] == pytest.approx(8 / math.e)


def test_a_blow_up_leaves_the_frame_or_says_so():
    equation = ew.Equation("X' = X^2")
    framed = equation.through(0, 1, (-3, 3), (-4, 4))
    assert framed["X"][-2] <= 4 < framed["X"][-1] < 5
    free = equation.solve(X=1, t_end=5)
    assert free.t[-1] == pytest.approx(1)
    assert "t = 1" in free.note


@pytest.mark.parametrize(
    ("text", "start", "ends"),
    [
        ("-t/X", (0, 2), (-2, 2)),
        ("sqrt(1 - t)", (0, 0), (-3, 1)),
        ("-X/|X|", (0, 0.5), (-3, 0.5)),
        ("1/X", (1, 0), (1, 1)),
        ("log(X)", (1, -1), (1, 1)),
    ],
)
def test_a_solution_stops_where_the_equation_does(text, start, ends):
    run = ew.Equation(text).through(*start, (-3, 3), (-9, 9))
    assert (run.t[0], run.t[-1]) == pytest.approx(ends, abs=0.05)
    assert np.isfinite(run["X"]).all()
    assert run.note
    assert run.at(start[0])["X"] == pytest.approx(start[1])


@pytest.mark.parametrize(
    "text", ["tan(X)", "exp(exp(X^2))", "-1000000 X", "X^X", "1/(t - 1)", "10^200", "sin(100000 t)"]
)
def test_nothing_hangs_or_warns(text):
    run = ew.Equation(text).through(0.5, 1.1, (-3, 3), (-4, 4))
    assert np.isfinite(run["X"]).all()
    assert 0.5 in run.t


def test_an_undefined_slope_is_nan():
    assert ew.Equation("1/X + t").rate(1, np.array([0, 2])) == pytest.approx([np.nan, 1.5], nan_ok=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(1 - X)(X + 2)", [-2, 1]),
        ("t X (X - 2)", [0, 2]),
        ("X^2 + t^2 - 1", []),
        ("X - t", []),
        ("(X - 1/3)^2", [1 / 3]),
        ("X^3 - 3X^2 + 3X - 1", [1]),
        ("sqrt(X - 0.13)", [0.13]),
        ("sin(X) log(t)", [-math.pi, 0, math.pi]),
        ("1/X", []),
        ("exp(-X^2)", []),
        ("X^2 + 0.000001", []),
    ],
)
def test_stationary_solutions(text, expected):
    assert ew.Equation(text).stationary((-4, 4)) == pytest.approx(expected, abs=1e-7)


def test_stability_on_a_line():
    kinds = [e.kind for e in ew.Equation("(1 - X)(X + 2)(X - sqrt(5))^2").equilibria()]
    assert kinds == ["unstable", "stable", "linearising does not decide"]


def test_circles():
    run = ew.System("-Y", "X").through(1, 0, t_range=(-7, 7))
    assert run["X"] == pytest.approx(np.cos(run.t), abs=1e-6)
    assert run["Y"] == pytest.approx(np.sin(run.t), abs=1e-6)


@pytest.mark.parametrize(
    ("f", "g", "expected"),
    [
        ("-Y", "X", {(0, 0): "linearising does not decide"}),
        ("-Y - X^3", "X", {(0, 0): "linearising does not decide"}),
        ("X/10 - Y", "X", {(0, 0): "unstable focus"}),
        ("Y - 3X", "-X - Y", {(0, 0): "stable node"}),
        ("X(1 - Y)", "Y(X - 2)", {(0, 0): "saddle", (2, 1): "linearising does not decide"}),
        ("X^2 - 1", "Y", {(-1, 0): "saddle", (1, 0): "unstable node"}),
        ("X^2", "-Y", {(0, 0): "linearising does not decide"}),
        ("1", "Y", {}),
    ],
)
def test_stationary_points(f, g, expected):
    found = ew.System(f, g).equilibria(FRAME)
    assert {tuple(e.state.values()): e.kind for e in found} == expected
    assert all(e.isolated for e in found)


def test_a_line_of_stationary_points_is_not_taken_for_a_few():
    found = ew.System("-S I", "S I - I", variables=("S", "I")).equilibria(FRAME)
    assert len(found) > 5
    assert all(e.state["I"] == 0 and not e.isolated for e in found)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ew.Equation("X + Y"), "Y"),
        (lambda: ew.Equation(3), "text in quotes"),
        (lambda: ew.System("t", "X"), "t"),
        (lambda: ew.Equation("X").through(0, np.nan), "X must be"),
        (lambda: ew.Equation("X").through(0, 1, (3, -3)), "t_range must be"),
        (lambda: ew.Equation("t X").equilibria(), "depends on t"),
        (lambda: ew.System("X", "Y").solve(Z=1, t_end=1), "no variable 'Z'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
