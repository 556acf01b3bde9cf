from math import cos, pi, sin


def loop(turns, shrink=0.0):
    """Points round (3, 2) from (5, 2), anticlockwise for positive turns."""
    shares = [step / 24 for step in range(25)]
    polar = [(2 - shrink * share, 2 * pi * turns * share) for share in shares]
    return [(3 + radius * cos(angle), 2 + radius * sin(angle)) for radius, angle in polar]


SAMPLES = {
    "read-velocity": {
        "velocity": (["(-1, -9)", "[-1; -9]", "X' = -1, Y' = -9", (-1, -9)], ["(-9, -1)", "(1, 9)", "-1"]),
        "direction": (["C", "left and down"], ["A", "B", "D"]),
        "rates": (
            [lambda X, Y: (X * (2 - Y), Y * (X - 4)), lambda x, y: [2 * x - x * y, x * y - 4 * y]],
            [lambda X, Y: (X * Y - 4 * Y, 2 * X - X * Y), lambda X, Y: (-1, -9), lambda X, Y: 2 * X - X * Y],
        ),
    },
    "later-city": {
        "day": (["16", "10 + 6"], ["4", "19", "10"]),
        "possible": (["A D", "d, a"], ["A", "A C D", "A B D"]),
    },
    "find-nullclines": {
        "nullcline": (["6 - X", "Y = -X + 6"], ["X - 6", "0", "6"]),
        "on_axis": (["(6, 0)", "[6; 0]", "Y = 0, X = 6"], ["(2, 0)", "(0, 0)", "(0, 6)"]),
        "off_axis": (["(2, 4)", (2, 4)], ["(4, 2)", "(2, 6)"]),
        "arrow": (["B", "left and up"], ["A", "C", "D"]),
    },
    "conserved-ellipse": {
        "weight": (["4", "c = 8/2"], ["1/4", "-4", "1"]),
        "peak": (["3", "sqrt(9)"], ["6", "9", "1.5"]),
    },
    "sketch-orbit": {
        "centre": (["(3, 2)", "3; 2"], ["(2, 3)", "(0, 0)"]),
        "direction": (["A", "clockwise"], ["B", "anticlockwise"]),
        "sketch": ([loop(-1), loop(1), loop(-1, shrink=0.1)], [loop(-0.5), loop(-2, shrink=1.8)]),
    },
    "fading-waves": {
        "steps": (
            [
                ["2X(-Y - 0.1X) + 2Y(X - 0.1Y)", "-2XY - 0.2X^2 + 2XY - 0.2Y^2", "-0.2D"],
                ["2XX' + 2YY'", "2X(-Y - X/10) + 2Y(X - Y/10)", "-0.2X^2 - 0.2Y^2", "-D/5"],
            ],
            [["-0.2D"], ["2X(-Y + 0.1X) + 2Y(X - 0.1Y)", "-0.2(X^2 + Y^2)"]],
        ),
        "square": (["25e^(-0.2t)", "D(t) = 25 exp(-t/5)"], ["5e^(-0.2t)", "25e^(-0.1t)", "25"]),
        "fate": (["B", "b"], ["A", "C", "D"]),
    },
    "find-conserved": {
        "quantity": (
            ["XY^2", "Y sqrt(X)", "ln(X) + 2ln(Y)", "1/(X Y²)", "5X*Y**2 + 1"],
            ["XY", "X^2 Y", "7", "X/X", "X^2 + Y^2"],
        ),
        "later": (["9", "36/4"], ["3", "1/9"]),
    },
}
