from epiworkbook.exercises import registry


def ordering_samples(id):
    """The steps of both proofs form one chain, so a reversed or shortened order must fail."""
    letters = registry.find(id).question().parts["steps"].kind.right_answer.split()
    return [", ".join(letters), "".join(letters).lower()], [letters[::-1], letters[1:], letters[:-1]]


SAMPLES = {
    "average-rate": {
        "rate": (["10", 10, "30/3", "10.0"], ["30", "7.5", "16"]),
        "quotient": (["4 + 2h", "2(h+2)", "2*h+4"], ["4", "2h", "(4h + 2h^2)/h", "4h + 2h²"]),
    },
    "derivative-by-definition": {
        "quotient": (["6t+3h+5", "5 + 3(2t + h)"], ["6t+5", "3h + 5", "(3(t+h)^2 + 5(t+h) - 3t^2 - 5t)/h"]),
        "derivative": (["6t+5", "f'(t) = 5 + 6*t"], ["6t", "6t + 3h + 5", "3t + 5"]),
    },
    "constant-derivative": {"steps": ordering_samples("constant-derivative")},
    "power-rule": {
        "derivative": (
            ["6t^2-8t+7", "6t² − 8t + 7", "2t(3t-4)+7"],
            ["6t^2-8t+27", "6t^2-8t", "6t^3-8t^2+7t"],
        ),
        "rate": (["15", 15, "24-16+7"], ["34", "8", "-15"]),
    },
    "same-derivative": {
        "pair": (
            [
                "t; t+1",
                "0; 1",
                "ln(t); ln(2t)",
                "e^t; e^t - 5",
                "(t+1)^2; t^2 + 2t",
                "f(t) = t^3; g(t) = t^3 + 2",
                "t^2, t^2 + 1",
            ],
            ["t; t", "t; 2t", "|t|; t + 1", "(t+1)^2; t^2+2t+1", "t^2", "t^2; (t+1)^2"],
        ),
    },
    "exponential-rate": {
        "derivative": (
            ["6e^(0.3t)", "20*0.3*exp(0.3*t)", "6 e^{3t/10}"],
            ["20e^(0.3t)", "6e^t", "6t e^(0.3t-1)"],
        ),
        "rate": (["150", "0.3*500"], ["6", "500", "25"]),
        "product": (
            ["20e^(-0.3t) - 6t e^(-0.3t)", "(20-6t)/exp(0.3t)", "20e^(-0.3t)-6te^(-0.3t)"],
            ["-6e^(-0.3t)", "(20+6t)e^(-0.3t)", "20e^(-0.3t)"],
        ),
    },
    "mean-value-day": {
        "moment": (["sqrt(12)", "2√3", "3.46", "3,46"], ["3", "40", "-3.46", "3.5", "12"]),
        "most": (["140", "50 + 6*15"], ["90", "65", "125"]),
    },
    "zero-derivative": {"steps": ordering_samples("zero-derivative")},
    "quartic-extrema": {
        "minima": (["-3/2", "{-1.5}", -1.5, [-1.5], "t = -1.5"], ["{-3/2, 0}", "3/2", "none", "8.3125"]),
        "maxima": (["none", "{}", "∅", []], ["0", "-3/2"]),
        "increasing": (
            ["(-3/2, inf)", "[-1.5, ∞)", "t > -3/2", "⟨-1,5; ∞)", "t >= -1.5"],
            ["(0, inf)", "t < -3/2", "(-3/2, 0) U (0, inf)"],
        ),
        "decreasing": (["(-inf, -3/2)", "t <= -1.5", "]-oo; -1,5]"], ["t < 0", "t > -3/2", "none"]),
    },
    "fastest-growth": {
        "peak_day": (["12", "t = 12"], ["18", "6", "864"]),
        "fastest_day": (["6", 6.0], ["12", "9"]),
        "fastest_rate": (["108", "36*6 - 3*36"], ["432", "0", "72"]),
    },
}
