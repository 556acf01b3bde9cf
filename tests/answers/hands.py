"""Questions to sketch, and a simulated hand that draws curves the way people do."""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import PchipInterpolator

from epiworkbook.answers import Ends, Peak, Sketch, Steepest

LOGISTIC_SIGNS = Sketch(
    {"t": (0, 3), "X": (-4, 3)},
    equation="(1 - X)(X + 2)",
    start=[(0, 2.5), (0, -1.5), (0, -2.5)],
    stationary=True,
)
DISC = Sketch({"t": (-2, 2), "X": (-2, 2)}, equation="X^2 + t^2 - 1", through=[(0, 0), (0, 1)])
CIRCLE = Sketch({"X": (-3, 3), "Y": (-3, 3)}, system=("-Y", "X"), start=[(2, 0)])
SADDLE = Sketch({"X": (-3, 3), "Y": (-3, 3)}, system=("X", "-Y"), through=[(1, 1), (-1, 1), (1, -1)])
ORBIT = Sketch(
    {"S": (0, 1000), "I": (0, 400)},
    system=("-0.00125 S I", "0.00125 S I - 0.5 I"),
    start=[(950, 50)],
    features=[
        Peak(x=400, feedback="Where is I′ zero?"),
        Ends(y=0, feedback="Can the epidemic stop while someone is ill?", name="stops in the air"),
        Ends(x=(20, 400), feedback="Does everyone fall ill?", name="nobody escapes"),
    ],
)
SPIRAL = Sketch(
    {"S": (0, 600), "I": (0, 200)},
    system=("-0.0025 S I + 0.05 (1000 - S - I)", "0.0025 S I - 0.5 I"),
    start=[(380, 40)],
)
GROWTH = Sketch(
    {"t": (0, 12), "n": (0, 120)},
    equation="n (1 - n/100)",
    start=[(0, 2)],
    features=[Steepest(y=50, feedback="Where is n(1 − n/100) largest?")],
)
SLOPE = Sketch({"t": (-2, 2), "y": (-4, 6)}, graph="3t^2 - 3", shown=["t^3 - 3t"])
SURVIVAL = Sketch({"t": (0, 20), "P": (0, 1.1)}, graph="exp(-t/5)", start=[(0, 1)])


def solution(rates, start, *spans):
    """A true curve by SciPy, over one span of time, or backwards and then forwards."""

    def escaped(_, point):
        return 2000 - np.abs(point).max()

    escaped.terminal = True
    pieces = [
        solve_ivp(lambda _, p: rates(*p), (0, span), start, rtol=1e-6, max_step=abs(span) / 200, events=escaped).y.T
        for span in spans
    ]
    return np.vstack([*(piece[::-1] for piece in pieces[:-1]), pieces[-1]])


def graph(function, low, high):
    t = np.linspace(low, high, 200)
    return np.column_stack([t, function(t) + 0 * t])


def signs_solution(X, speed=1):
    return solution(lambda t, X: (1, speed * (1 - X) * (X + 2)), (0, X), 3)


def sir_orbit(threshold=400):
    return solution(lambda S, I: (-S * I / threshold, S * I / threshold - I), (950, 50), 20)


def spiral(rate, turns):
    angle = np.linspace(0, 2 * np.pi * turns, 300)
    return 2 * np.exp(rate * angle)[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])


def through(*points):
    """A smooth curve through a few points."""
    return PchipInterpolator(range(len(points)), points)(np.linspace(0, len(points) - 1, 100))


def drawn(kind, curves, seed, shake=1.0):
    """With drift and tremor, in strokes that overlap or leave gaps, in any order and direction."""
    chance = np.random.default_rng(seed)
    strokes = []
    for curve in curves:
        points = kind.frame.to_shares(curve)
        along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
        places = np.arange(0, min(along[-1], 12), 0.004)
        points = np.column_stack([np.interp(places, along, column) for column in points.T])
        points = points[np.abs(points - 0.5).max(axis=1) <= 0.51][::3]
        cuts = [0, len(points)]
        if len(points) > 50:
            cuts[1:1] = [
                round(len(points) * s) for s in chance.uniform((0.25, 0.6), (0.45, 0.8)) if chance.random() < 0.4
            ]
        places = 0.012 * np.arange(len(points))[:, None]
        for size, wavelength in ((0.012, 1.2), (0.005, 0.3), (0.003, 0.07)):
            points = points + shake * size * np.sin(2 * np.pi * (places / wavelength + chance.random(2)))
        for first, last in pairwise(cuts):
            stroke = points[max(0, first + chance.integers(-5, 2)) if first else 0 : last]
            stroke = stroke + shake * (chance.normal(0, 0.002, stroke.shape) + chance.uniform(-0.006, 0.006, 2))
            strokes.append(stroke[:: chance.choice([1, -1])])
    return kind.frame.write([strokes[index] for index in chance.permutation(len(strokes))])


LEVELS = [graph(lambda t: 1, 0, 3), graph(lambda t: -2, 0, 3)]
ABOVE, BETWEEN, BELOW = (signs_solution(X) for X in (2.5, -1.5, -2.5))
IN_DISC = [solution(lambda t, X: (1, X * X + t * t - 1), (0, X), -2, 2) for X in (0, 1)]
HYPERBOLAS = [solution(lambda X, Y: (X, -Y), point, -2, 2) for point in [(1, 1), (-1, 1), (1, -1)]]
INTO_FOCUS = solution(lambda S, I: (-S * I / 400 + (1000 - S - I) / 20, S * I / 400 - I / 2), (380, 40), 70)

RIGHT = {
    "signs": (LOGISTIC_SIGNS, [ABOVE, BETWEEN, BELOW, *LEVELS]),
    "signs, slower": (LOGISTIC_SIGNS, [*(signs_solution(X, 0.5) for X in (2.5, -1.5, -2.5)), *LEVELS]),
    "signs, and one more": (LOGISTIC_SIGNS, [ABOVE, BETWEEN, BELOW, *LEVELS, signs_solution(0)]),
    "disc": (DISC, IN_DISC),
    "disc, with its rim": (DISC, [*IN_DISC, spiral(0, 1) / 2]),
    "circle": (CIRCLE, [spiral(0, 1)]),
    "circle, begun elsewhere and overlapping": (CIRCLE, [-spiral(0, 1.1)]),
    "circle, not quite shut": (CIRCLE, [spiral(0, 0.98)]),
    "saddle": (SADDLE, HYPERBOLAS),
    "saddle, with axes": (SADDLE, [*HYPERBOLAS, through((-3, 0), (3, 0)), through((0, -3), (0, 3))]),
    "orbit": (ORBIT, [sir_orbit()]),
    "orbit, too tall": (ORBIT, [through((950, 50), (700, 260), (400, 370), (250, 250), (180, 0))]),
    "orbit, with the threshold": (ORBIT, [sir_orbit(), through((400, 0), (400, 400))]),
    "orbit, with an arrow": (ORBIT, [sir_orbit(), np.array([(730, 195), (700, 178), (715, 155)])]),
    "spiral": (SPIRAL, [INTO_FOCUS]),
    "growth": (GROWTH, [graph(lambda t: 100 / (1 + 49 * np.exp(-t)), 0, 12)]),
    "growth, later": (GROWTH, [graph(lambda t: 100 / (1 + 49 * np.exp(-0.65 * t)), 0, 12)]),
    "slope": (SLOPE, [graph(lambda t: 3 * t * t - 3, -2, 2)]),
    "slope, flatter": (SLOPE, [graph(lambda t: 1.5 * (t * t - 1), -2, 2)]),
    "survival": (SURVIVAL, [graph(lambda t: np.exp(-t / 4), 0, 20)]),
}

WRONG = {
    "levels off where nothing is stationary": (
        LOGISTIC_SIGNS,
        [ABOVE, BETWEEN, graph(lambda t: -3 + 0.5 * np.exp(-3 * t), 0, 3), *LEVELS],
        ("wrong in the long run",),
    ),
    "crosses X = 1": (
        LOGISTIC_SIGNS,
        [ABOVE, through((0, -1.5), (1, 1), (3, 2)), BELOW, *LEVELS],
        ("solutions cross", "a line that is no solution"),
    ),
    "stops below X = 1": (
        LOGISTIC_SIGNS,
        [ABOVE, through((0, -1.5), (1, -0.3), (3, 0)), BELOW, *LEVELS],
        "wrong in the long run",
    ),
    "rises above X = 1": (
        LOGISTIC_SIGNS,
        [through((0, 2.5), (1, 3)), BETWEEN, BELOW, *LEVELS],
        "runs the wrong way",
    ),
    "flat": (
        LOGISTIC_SIGNS,
        [ABOVE, graph(lambda t: -1.5, 0, 3), BELOW, *LEVELS],
        ("runs the wrong way", "wrong in the long run"),
    ),
    "one level missing": (LOGISTIC_SIGNS, [ABOVE, BETWEEN, BELOW, LEVELS[0]], "stationary solution missing"),
    "a false level": (
        LOGISTIC_SIGNS,
        [ABOVE, BETWEEN, BELOW, *LEVELS, graph(lambda t: 0, 0, 3)],
        "a line that is no solution",
    ),
    "one curve missing": (LOGISTIC_SIGNS, [BETWEEN, BELOW, *LEVELS], "misses a given point"),
    "rises in the disc": (DISC, [graph(lambda t: t**3 / 4 + t / 2, -2, 2), IN_DISC[1]], "runs the wrong way"),
    "falls for ever": (DISC, [graph(lambda t: -0.8 * t, -2, 2), IN_DISC[1]], "runs the wrong way"),
    "only the future": (DISC, [curve[curve[:, 0] >= 0] for curve in IN_DISC], "stops early"),
    "spirals in": (CIRCLE, [spiral(-0.08, 2)], ("orbit not closed", "runs the wrong way")),
    "spirals out": (CIRCLE, [spiral(0.055, 1.1)], "orbit not closed"),
    "half a circle": (CIRCLE, [spiral(0, 0.5)], "stops early"),
    "circle off centre": (CIRCLE, [spiral(0, 1) / 2 + (1, 0)], ("runs the wrong way", "orbit not closed")),
    "saddle as a node": (SADDLE, [through((0, 0), (3, 3)), *HYPERBOLAS[1:]], "runs the wrong way"),
    "saddle over an axis": (
        SADDLE,
        [through((-0.8, 3), (1, 1), (3, -0.8)), *HYPERBOLAS[1:]],
        "solutions cross",
    ),
    "peak too early": (ORBIT, [through((950, 50), (600, 250), (150, 0))], "peak in the wrong place"),
    "peak too late": (ORBIT, [through((950, 50), (230, 250), (100, 0))], "peak in the wrong place"),
    "into the origin": (ORBIT, [through((950, 50), (400, 250), (-10, 0))], "nobody escapes"),
    "stops in the air": (ORBIT, [sir_orbit()[sir_orbit()[:, 0] > 200]], "stops in the air"),
    "no epidemic": (ORBIT, [through((950, 50), (700, 0))], ("runs the wrong way", "peak in the wrong place")),
    "starts elsewhere": (ORBIT, [sir_orbit() - (150, 0)], "misses a given point"),
    "curls back": (ORBIT, [through((950, 50), (400, 250), (100, 120), (300, 0))], "runs the wrong way"),
    "two guesses": (
        ORBIT,
        [sir_orbit(), through((950, 50), (600, 380), (0, 100))],
        "a line that is no solution",
    ),
    "straight into the focus": (SPIRAL, [through((380, 40), (200, 73))], "does not spiral"),
    "never settles": (SPIRAL, [INTO_FOCUS[: INTO_FOCUS[:, 1].argmax()]], "wrong in the long run"),
    "exponential": (GROWTH, [graph(lambda t: 2 * np.exp(t / 2), 0, 12)], "solutions cross"),
    "f itself": (SLOPE, [graph(lambda t: t**3 - 3 * t, -2, 2)], "wrong side of the axis"),
    "slope never negative": (SLOPE, [graph(lambda t: t * t + 1, -2, 2)], "wrong side of the axis"),
    "survival recovers": (SURVIVAL, [through((0, 1), (8, 0.2), (20, 0.5))], "runs the wrong way"),
}
