import numpy as np

import epiworkbook as ew
from tests.exercises.samples.generated import orders


def rates(S, I, R, beta, alpha):
    return -beta * S * I, (beta * S - alpha) * I, alpha * I


def rates_as_array(S, I, R, beta, alpha):
    return np.array([-beta * S, beta * S - alpha, alpha]) * I


def step(S, I, R, beta, alpha, h):
    return [old + h * rate for old, rate in zip((S, I, R), rates(S, I, R, beta, alpha), strict=True)]


def hill(top, height, end):
    """An arch from the start of Problem 6, as a student might draw it."""
    up, down = np.linspace(950, top, 20), np.linspace(top, end, 20)
    rising = height - (height - 50) * ((up - top) / (950 - top)) ** 2
    falling = height - height * ((down - top) / (end - top)) ** 2
    return list(zip([*up, *down], [*rising, *falling], strict=True))


_RUN = ew.SIR(beta=0.001, alpha=0.4).solve(S=950, I=50, times=np.arange(60))

SAMPLES = {
    "sir-assumptions": {"first": (["D", "lasting immunity"], ["A", "E"]), "second": (["b"], ["A", "C"])},
    "infection-rate": {
        "beta": (["0.002", "1/500", "0.02 * 0.1", 0.002], ["0.12", "0.02"]),
        "alpha": (["0.25", "1/4", "0,25"], ["4"]),
        "infections": ([36, "36"], ["1.2", "28.5", "36/630"]),
    },
    "convert-beta": {
        "ours": (["0.0003", "0.6/2000", "3*10^-4", 3e-4], ["0.6", "1200"]),
        "theirs": (["1.2", "6/5"], ["0.0004"]),
    },
    "sir-rates": {"rates": ([rates, rates_as_array], [lambda S, I, R, beta, alpha: (-beta * S * I, alpha * I)])},
    "euler-step": {
        "by_hand": (
            ["(855, 88.75, 56.25)", (855, 88.75, 56.25), "855; 88,75; 56,25", "S=855, I=88.75, R=56.25"],
            ["(810, 127.5, 62.5)"],
        ),
        "step": ([step], [lambda S, I, R, beta, alpha, h: rates(S, I, R, beta, alpha)]),
    },
    "constant-population": {
        "chain": (
            [
                ["S' + I' + R'", "-βSI + βSI - αI + αI", "0"],
                "S' + I' + R' = -beta S I + I' + R' = -beta S I + beta S I - alpha I + alpha I = 0",
                "N' = (S + I + R)' = S' + I' + R'\n= -βSI + (βSI - αI) + αI\n= 0",
            ],
            [["S' + I' + R'", "0"], "(S + I + R)' = S' + I' + R' = 0", ["S' + I' + R'", "βSI + βSI - αI + αI", "0"]],
        )
    },
    "sir-stationary-points": {
        "stationary": (["C"], ["A", "B", "D", "E"]),
        "no_infected": (["A"], ["B", "C"]),
        "no_susceptible": (
            ["40e^(-t/4)", "I(t) = 40 exp(-0.25t)"],
            ["40 e^(t/4)", "40 - 10t", "40 * 0.75^t"],
        ),
    },
    "sir-signs": {
        "susceptible": (["B"], ["A", "C"]),
        "rising": (["S > 300", "(300, inf)", "0.002 S > 0.6", "S >= 300"], ["S < 300", "S > 1/300"]),
        "falling": (["S < 300", "0 < S < 300", "[0, 300)"], ["S > 300", "S < 200"]),
        "extremum": (["D"], ["A", "B", "C", "E"]),
    },
    "epidemic-threshold": {
        "sketch": (
            [
                list(zip(_RUN["S"], _RUN["I"], strict=True)),
                hill(400, 250, 100),
                hill(420, 380, 60),
                hill(390, 180, 200),
            ],
            [
                hill(650, 250, 100),
                hill(200, 250, 60),
                hill(400, 250, 0),
                hill(400, 250, 100)[:25],
                [(950, 50), (500, 0)],
            ],
        ),
        "threshold": (
            ["alpha/beta", "α/β", "alpha beta^-1", "alpha*beta**(-1)", "S0 = α/β"],
            ["beta/alpha", "alpha*N/beta", "400"],
        ),
        "side": (["A"], ["B", "C"]),
    },
    "infection-dies-out": {"order": orders("infection-dies-out", "order")},
}
