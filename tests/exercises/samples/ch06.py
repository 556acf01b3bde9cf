from tests.exercises.samples.generated import orders

SAMPLES = {
    "reproduction-number": {
        "basic": ([3, "12 * 0.05 * 5"], ["0.6", "60"]),
        "beta": (["0.0003", "0.6/2000"], ["0.6"]),
        "later": (["1.2", "1,2"], ["1.8", "3"]),
    },
    "early-growth": {
        "rate": (["0.3", "3/10"], ["0.5", "7.5"]),
        "doubling": (["2.3", "ln(2)/0.3"], ["6.67", "1"]),
        "estimate": (["1.87", "1 + 5 ln(2)/4"], ["0.87", "2"]),
    },
    "peak-size": {
        "peak": (
            [
                "N - alpha/beta + alpha/beta*log(alpha/(beta*S0))",
                "N − (α/β)(1 + ln(βS₀/α))",
                "N - alpha/beta*(1 + np.log(beta*S_0/alpha))",
                r"$N-\frac{\alpha}{\beta}+\frac{\alpha}{\beta}\ln\frac{\alpha}{\beta S_0}$",
                "I_max = N + alpha/beta*(log(alpha) - log(beta) - log(S0) - 1)",
                "S0 + I0 - α/β - α/β ln(β S0/α)",
            ],
            [
                "N - alpha/beta",
                "N - beta/alpha + beta/alpha*log(beta/(alpha*S0))",
                "N - alpha/beta*(1 + log(beta*N/alpha))",
                "N - alpha/beta*(1 + log(",
                "N - gamma/beta",
                "__import__('os').getcwd()",
            ],
        ),
        "no_epidemic": (["I0", "I₀", "N - S_0"], ["0", "S0", "N - alpha/beta"]),
        "town": (["832", "833", "1500 - 500 ln(3.8)"], ["1500", "807"]),
    },
    "flatten-the-curve": {"before": (["16201", "16 200"], ["34375"]), "after": (["6971", "7000"], ["9720"])},
    "some-escape": {"order": orders("some-escape", "order")},
    "final-size": {
        "escaping": (["0.287", "0.29", 0.28731], ["1", "0.571", "0.713"]),
        "cases": (["3563", "3550"], ["0", "1437"]),
    },
    "r0-from-final-size": {
        "threshold": (["461", "512/ln(762/251)"], ["251", "1061.6"]),
        "basic": (["1.65", "1.66"], ["0.6", "3.04"]),
    },
    "eyam-forecast": {
        "threshold": (["162", "162.4", "38/ln(254/201)"], ["159.1", "256.4", "132.5"]),
        "survivors": (["87", "86.9"], ["83", "92.6", "162", "174"]),
    },
    "epidemic-tail": {"days": (["10", "ln(20)/0.3"], ["6", "3.17"])},
    "herd-immunity": {
        "share": (["1 - 1/R0", "(ℛ₀ - 1)/ℛ₀", "v = 1 - R_0^-1", "1 - α/(βN)"], ["1/R0", "1"]),
        "people": (["6000", 6000], ["2000", "8000"]),
    },
    "imperfect-vaccine": {
        "share": (["5/6", "0.83", "0.75/0.9"], ["0.75", "0.675"]),
        "limit": (["10"], ["1.11", "9"]),
    },
}
