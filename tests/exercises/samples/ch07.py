from tests.exercises.samples.generated import orders


def next_step(S, I, R, p, q):
    stay = S * (1 - p) ** I
    return [stay, S + I - stay - q * I, R + q * I]


SAMPLES = {
    "chain-of-infection": {
        "cases": (["24", "3*2^3"], ["48", "81"]),
        "contacts": (["2.5", "5/2", "2,5"], ["1", "0.4"]),
    },
    "what-a-chain-counts": {
        "generation": (["3^t", "3*3^(t-1)"], ["3t", "4^t"]),
        "meaning": (["C", "c"], ["A", "B C"]),
        "forever": (["4^t", "(1+3)^t", "2^(2t)"], ["3^t", "1 + 3t"]),
    },
    "escape-chance": {
        "escape": (["0.98^40", "0.446", "44.6%"], ["0.2", "0.554"]),
        "cases": (["277"], ["400", "223"]),
    },
    "discrete-step": {"step": ([next_step], [lambda S, I, R, p, q: (S, I, R), lambda S, I, R, p, q: S])},
    "one-case-grows": {
        "change": (["pS0 - q", "S_0 (1 - e^(-a)) - q"], ["p S0", "-q - p S0"]),
        "threshold": (["q/p", "q/(1 - e^(-a))"], ["p/q", "q/a"]),
        "school": (["150"], ["0.0067", "500"]),
    },
    "conserved-in-steps": {
        "chain": (
            ["log(S0 e^(-a I0)) + a/q*(R0 + q I0)\n= log S0 - a I0 + (a/q) R0 + a I0\n= log S0 + (a/q) R0"],
            ["log(S0) + (a/q) R0", "log(S0) + a I0 + (a/q) R0"],
        )
    },
    "steps-die-out": {"order": orders("steps-die-out", "order")},
    "treat-or-isolate": {
        "quarantine": (["0.25/800", "0.000313"], ["0.00125", "3200"]),
        "treatment": (["500"], ["125", "1.6"]),
    },
    "limit-of-steps": {"rate": (["-(βI + 0.02)S", "S' = -beta*S*I - S/50"], ["-βSI", "-βSI + 0.02S"])},
}
