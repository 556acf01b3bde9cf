from epiworkbook.models import Model

SEIR = "getting better: I → R at αI\ncatching it: S -> E at β S I\nfalling ill: E -> I at kappa E"
SPIRAL = "900,50 750,150 600,220 400,255 300,220 260,150 290,90 400,65 450,85 430,110 400,108 392,100"

SAMPLES = {
    "build-seir": {
        "flows": (
            [
                SEIR,
                Model(SEIR, beta=0.001, kappa=0.4, alpha=0.25),
                SEIR.replace("β S I", "β I (N - E - I - R)"),
            ],
            [
                SEIR.replace("β S I", "β S E"),
                SEIR.partition("\n")[2],
                "S to E",
                SEIR + "\ndeath: I -> at alpha I",
                3,
            ],
        )
    },
    "sirs-equilibria": {
        "disease_free": (["(N, 0)", "S = N, I = 0"], ["(0, 0)", "(0, N)"]),
        "endemic": (["(α/β, (N - α/β)/(1 + α/ω))"], ["(α/β, N - α/β)", "(β/α, 0)"]),
        "town": (["250"], ["1500"]),
    },
    "classify-a-matrix": {
        "trace": (["-4"], ["4"]),
        "determinant": (["13"], ["-7"]),
        "kind": (["C"], ["B", "E"]),
    },
    "linearise-sir": {
        "eigenvalues": (["{βS - α, 0}", "λ = 0 or λ = beta S - alpha"], ["βS - α", "0; α - βS"]),
        "verdict": (["D"], ["A"]),
    },
    "sirs-waves": {"period": (["39.7", "40"], ["37.9", "6.3"]), "factor": (["0.137", "0.14"], ["0.95", "7.3"])},
    "sketch-sirs": {"sketch": ([SPIRAL], ["900,50 650,190 400,250 220,150 150,0", "900,50 400,100"])},
    "immune-memory": {"immune": (["100 - 100 e^(-t/10)", "100(1-exp(-0.1t))"], ["100", "100(1 - e^(0.1t))"])},
    "lyapunov-slope": {
        "chain": (
            ["-βx(x + y) + (β/α) y (αx - ωy)\n= -βx^2 - βxy + βxy - βω y^2/α\n= -βx^2 - (βω/α) y^2"],
            ["-βx^2 - (βω/α) y^2", "βx(x + y) + (β/α) y (αx - ωy)"],
        )
    },
}
