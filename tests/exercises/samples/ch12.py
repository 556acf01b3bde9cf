import numpy as np

from tests.exercises.samples.generated import orders

SAMPLES = {
    "infectious-days": {"r0": (["1.8", "9/5"], ["4.8", "4.5"]), "isolation": (["5.5", "3 + 5/2"], ["2.5", "4"])},
    "total-infectivity": {"function": ([lambda cases, A: np.dot(cases[::-1], A)], [lambda cases, A: np.dot(cases, A)])},
    "later-infectivity": {
        "area": (["4e^(-L/4)", "4/exp(0.25 L)"], ["4 - L", "e^(-L/4)"]),
        "same": (["B D", "d and b"], ["D", "A B D"]),
    },
    "latency-and-growth": {
        "formula": (["(1+4r)e^(4r)", "R0 = 4(r + 1/4) exp(4r)"], ["1 + 4r", "(1 + 4r)^2"]),
        "value": (["4.85", "4,85"], ["1.92", "3.7"]),
    },
    "dying-while-ill": {
        "time": (["5.18", "20(1 - e^(-0.3))"], ["6", "4.62"]),
        "r0": (["4.43", "4.434"], ["5.13", "3.11"]),
    },
    "population-ceiling": {"order": orders("population-ceiling", "order")},
    "weighted-distance": {
        "integral": (["(1 - e^(-Mt))/M", "e^(-Mt) (e^(Mt) - 1)/M"], ["1/M", "1 - e^(-Mt)"]),
        "weight": (["1.6", "M = 8/5"], ["0.4", "0.8"]),
        "plain": (["B"], ["A", "C"]),
    },
    "endemic-by-age": {
        "susceptible": (["250", "S = 1/0.004"], ["100", "1000"]),
        "infected": (["150"], ["60", "15"]),
        "size": (["850", "17/0.02"], ["1000", "812.5"]),
    },
    "two-stages": {
        "chain": (
            [
                [
                    "v' + αv",
                    "κ/(α - κ) * (-κ e^(-κt) + α e^(-αt) + α e^(-κt) - α e^(-αt))",
                    "κ/(α - κ) * (α - κ) e^(-κt)",
                    "κ e^(-κt)",
                ]
            ],
            [["v' + αv", "κ e^(-κt)"], ["v' + αv", "κ (e^(-κt) - e^(-αt)) + αv", "κ e^(-κt)"]],
        ),
        "limit": (["κ t e^(-κt)", "alpha*t/exp(alpha*t)"], ["0", "t e^(-κt)"]),
        "r0": (["βKκ/((κ+μ)(α+μ))", "β K κ/(α - κ) * (1/(κ + μ) - 1/(α + μ))"], ["βK/(α + μ)"]),
    },
}
