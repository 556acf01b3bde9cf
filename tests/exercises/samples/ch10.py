from tests.exercises.samples.generated import orders

VACCINATED = """
    birth: -> S at Lambda
    jab: S -> R at v Λ
    infection: S -> I at βSI
    recovery: I -> R at αI
    death: S -> at μS
    death: I -> at μI
    death: R -> at μR
"""

SAMPLES = {
    "population-balance": {
        "lifetime": (["50"], ["0.02"]),
        "size": (["15000", "15 000"], ["6"]),
        "share": (["1/e", "0.37"], ["0.5", "0.632"]),
    },
    "r0-with-deaths": {
        "formula": (["βK/(α + μ)", "(Λ/μ) β/(μ + α)"], ["βK/α", "fβK/(α + μ)"]),
        "value": (["2.4"], ["3"]),
    },
    "sis-with-births": {
        "infected": (["(βΛ - μ(α + μ))/(β(α + μ - fα))"], ["K - (α + μ)/β", "(α + μ)/β"]),
        "equilibrium": (["(250, 194.4)", "S = 250, I = 194"], ["(250, 70)", "(194.4, 250)"]),
    },
    "hurwitz-range": {"values": (["(2, 17)", "0 < k - 2 < 15"], ["[2, 17]", "k > 2"])},
    "sis-is-stable": {"order": orders("sis-is-stable", "order")},
    "years-between-waves": {
        "period": (["5.2"], ["99", "0.83"]),
        "wait": (["12.5", "75/6"], ["0.08", "75/7"]),
    },
    "vaccinate-newborns": {
        "flows": (
            [VACCINATED],
            [VACCINATED.replace("v Λ", "v S"), VACCINATED.replace("death: I -> at μI", "")],
        ),
        "share": (["7/8", "87.5%"], ["1/8", "1"]),
    },
}
