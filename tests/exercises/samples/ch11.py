import math

from tests.exercises.samples.generated import orders


def drawn(curve):
    return " ".join(f"({t}, {curve(t):.3f})" for t in range(21))


SAMPLES = {
    "eight-patients": {
        "survival": (["1/2", "0,5", "50%"], ["3/4", "4"]),
        "distribution": (["5/8", "0.625"], ["3/8", "1/2"]),
        "hazard": (["1/3", "0.33", "2/6"], ["1/4", "0.5"]),
        "mean": (["10.9", "87/8"], ["9.5", "87"]),
    },
    "survival-from-data": {
        "function": (
            [lambda lengths, t: len([x for x in lengths if t < x]) / len(lengths)],
            [
                lambda lengths, t: len([x for x in lengths if t <= x]) / len(lengths),
                lambda lengths, t: sum(x > t for x in lengths) / 6,
            ],
        )
    },
    "hazard-from-survival": {
        "hazard": (["2/(12 - t)", "λ(t) = 1/(6 - t/2)"], ["2/(t - 12)", "(1 - t/12)/6"]),
        "mean": (["4", "12/3"], ["6", "3.5"]),
    },
    "survival-from-hazard": {
        "sketch": (
            [drawn(lambda t: math.exp(-(t**2) / 36)), drawn(lambda t: math.exp(-(t**2) / 60))],
            [drawn(lambda t: 1 - t / 16), drawn(lambda t: 1)],
        ),
        "survival": (["e^(-t²/36)", "P(t) = exp(-(t/6)^2)"], ["e^(-t^2/18)", "1 - t^2/36"]),
        "median": (["5", "4.995", "sqrt(36 ln 2)"], ["9", "25"]),
    },
    "still-waiting": {
        "exponential": (["0.61", "e^(-1/2)"], ["0.273", "0.393"]),
        "weibull": (["0.35", "exp(-1.69)/exp(-0.64)"], ["0.779", "0.185"]),
    },
    "only-exponentials-forget": {"order": orders("only-exponentials-forget", "order")},
    "adding-cohorts": {
        "patients": (
            ["60 - 40e^(-t/5)", "I(t) = 20 exp(-0.2t) + 60(1 - exp(-0.2t))"],
            ["60(1 - e^(-t/5))", "20 + 12t"],
        ),
        "fixed": (["60", "12*5"], ["80", "1220"]),
    },
    "fixed-length-epidemic": {
        "equation": (["C", "c"], ["A", "B", "D"]),
        "r0": (["1.69", "1,7"], ["2.16", "3.17"]),
    },
}
