import numpy as np

SAMPLES = {
    "kinds-of-count": {
        "total": (["42", 42, "2+5+9+14+12"], ["12", "48", "35"]),
        "prevalence": (["35", "9 + 14 + 12"], ["12", "40", "42", "28", "26"]),
    },
    "compare-errors": {
        "squares": (["36", "4*3^2"], ["0", "12", "9"]),
        "rms": (["5", "sqrt(100/4)", 5.0], ["10", "25", "2.5", "3"]),
        "closer": (["A", "a"], ["B", "C"]),
    },
    "rms-error": {
        "rms_error": (
            [lambda counts, curve: np.sqrt(np.mean((np.array(counts) - curve) ** 2))],
            [
                lambda counts, curve: np.std(np.array(counts) - curve),
                lambda counts, curve: np.mean(abs(np.array(counts) - curve)),
            ],
        ),
    },
    "best-share": {
        "slope": (["4200c - 1360", "-20(2-10c) - 40(5-20c) - 80(14-40c)"], ["1360 - 4200c", "2100c - 680"]),
        "share": (["0.324", "0,3238", "34/105"], ["0.3", "0.267", "0.35"]),
    },
    "meaning-of-intervals": {"promise": (["C"], ["A", "B", "D"]), "runs": (["b"], ["A", "C", "D"])},
    "bed-days": {
        "implied": (["691", "690", "1559*0.443"], ["3519", "512", "744"]),
        "stay": (["3.04", "3,05", "1559/512"], ["2.26", "0.328"]),
    },
    "fit-a-wave": {
        "final": (["3000", "2990", 3004.2], ["2650", "500"]),
        "rate": (["0.7", "0.698"], ["2.01", "0.35"]),
    },
    "poisson-estimate": {
        "slope": (["18/c - 5", "5/c - 1 + 13/c - 4", "(18 - 5c)/c"], ["18/c", "18/c - 2", "5/c + 13/(4c) - 5"]),
        "best": (["3.6", "18/5"], ["3.35", "9", "5"]),
    },
    "growth-hides-r0": {
        "formula": (["1 + rD", "D(r + 1/D)"], ["rD", "1 + r/D", "e^(rD)"]),
        "short": (["1.5", "3/2"], ["0.5", "1.125"]),
        "long": (["4"], ["3", "1.02"]),
        "remedy": (["D"], ["A", "B", "C"]),
    },
    "unseen-cases": {
        "infection": (["4β", "4 beta"], ["beta/4", "16 beta", "beta"]),
        "recovery": (["α", "alpha"], ["alpha/4", "4 alpha"]),
        "wrong": (["B"], ["A", "C", "D"]),
    },
}
