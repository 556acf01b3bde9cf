"""Chapter 13: fitting a wave, likelihood, and what the counts cannot tell."""

import math

from ..answers import Choice, Expression, Mistake, Number, Written
from .ch13_least_squares import SIR
from .entry import Part, Question, entry


@entry(
    "fit-a-wave", "Fit a wave yourself", level="core",
    vary={"K": range(2200, 5000, 400), "rate": [0.6, 0.7, 0.8, 0.9]},
)  # fmt: skip
def fit_a_wave(K: int = 3000, rate: float = 0.7) -> Question:
    totals = [K / (1 + math.exp(-rate * (week - 7))) for week in range(11)]
    # Small enough that either method of fitting stays well within the tolerances.
    wobble = [1.04, 0.97, 1.02, 0.98, 1.01, 0.99, 1.01, 1.0, 0.99, 1.01]
    counts = [round((totals[week + 1] - totals[week]) * wobble[week]) for week in range(10)]
    so_far = Mistake("total so far", sum(counts), "That is the sum of the counts, but the wave is not over yet.")
    factor = Mistake("weekly factor", math.exp(rate), "That is the weekly factor $e^r$. We want $r$ itself.")
    return Question(
        prompt="These made-up counts are the new cases in weeks 1 to 10 of an outbreak.\n\n"
        f"```python\nweeks = {list(range(1, 11))}\nnew_cases = {counts}\n```\n\n"
        "Copy them into a new cell. Use `ew.fit` to fit the logistic curve `ew.Logistic`, in which the total $n$ "
        "follows $n' = rn(1 - n/K)$.",
        parts={
            "final": Part("What final total $K$ does the fit give?", Number(K, rel=0.03, mistakes=[so_far])),
            "rate": Part("What growth rate $r$, per week?", Number(rate, rel=0.03, mistakes=[factor])),
        },
        hints=[
            "The curve describes a total, but these counts are not totals. The fit must be told so.",
            "`ew.fit` takes the model, the times and the counts. `help(ew.fit)` lists the rest.",
            "Complete `ew.fit(ew.Logistic, weeks, new_cases, counts_are=...)`.",
        ],
    )


@entry(
    "poisson-estimate", "The most likely rate", level="core",
    vary={"early": [2, 3, 5, 6], "late": [13, 14, 17, 19, 22]},
)  # fmt: skip
def poisson_estimate(early: int = 5, late: int = 13) -> Question:
    likelihood = Expression(
        f"{early + late}/c - 5",
        variables={"c": (0.5, 10)},
        mistakes=[
            Mistake(
                "no inner derivative",
                f"{early}/c + {late}/(4c) - 5",
                r"Use the chain rule on $\log(4c)$, or write it as $\log 4 + \log c$.",
            ),
            Mistake("the same mean twice", f"{early + late}/c - 2", "In the second week the term $-m$ is $-4c$."),
            Mistake(
                "dropped the means",
                f"{early + late}/c",
                "Each week also has the term $-m$, which depends on $c$.",
            ),
        ],
    )
    squares = (early + 4 * late) / 17
    by_squares = Mistake("used least squares", squares, "That is the answer of least squares. Set $L'(c) = 0$.")
    averaged = Mistake("averaged the counts", (early + late) / 2, "That would be right if both weeks had the mean $c$.")
    best = (early + late) / 5
    return Question(
        prompt=f"A model says that the mean numbers of new cases in two weeks are $c$ and $4c$. We count {early} and "
        rf"{late}. A Poisson count $y$ with mean $m$ adds $y \log m - m$ to the log-likelihood $L(c)$. "
        r"Here $\log$ is the natural logarithm.",
        parts={
            "slope": Part("Find $L'(c)$.", likelihood),
            "best": Part(
                "Which $c$ makes the counts most likely?",
                Number(
                    best, within=0.01, mistakes=[averaged, by_squares] if abs(squares - best) > 0.03 else [averaged]
                ),
            ),
        },
        hints=[
            "$L$ has one term for each week.",
            "Write out $L(c)$, differentiate it, and find where the derivative changes from positive to negative.",
            rf"The first week gives ${early} \log c - c$. In the second, $m = 4c$.",
        ],
    )


@entry(
    "growth-hides-r0", "One curve, two diseases", level="core",
    vary={"growth": [0.1, 0.15, 0.25, 0.3], "short": [2, 3, 4], "long": [8, 10, 12]},
)  # fmt: skip
def growth_hides_r0(growth: float = 0.25, short: int = 2, long: int = 12) -> Question:
    no_recovery = "Patients recover during the growth too. Infection must replace them before it adds to them."
    no_rate = r"$D$ is a time, and $\alpha$ is a rate. How are they related?"
    formula = Expression(
        "1 + r*D",
        variables={"r": (0.05, 1), "D": (1, 15)},
        mistakes=[
            Mistake("forgot recovery", "r*D", no_recovery),
            Mistake("rate for duration", "1 + r/D", no_rate),
        ],
    )

    def basic(days: int) -> Number:
        mistakes = [
            Mistake("forgot recovery", growth * days, no_recovery),
            Mistake("rate for duration", 1 + growth / days, no_rate),
        ]
        if abs(growth * days - 1 - growth / days) < 0.03:  # then the number cannot tell which it was
            mistakes = []
        return Number(1 + growth * days, within=0.01, mistakes=mistakes)

    remedy = Choice(
        [
            "Run the optimiser for longer.",
            "Count the same early days more exactly.",
            "Fit the running total of the same counts.",
            "Follow some patients, to see how long they stay infectious.",
        ],
        right="D",
        mistakes=[
            Mistake("blamed the optimiser", "A", "Both diseases fit equally well. There is nothing more to find."),
            Mistake("wanted better counts", "B", "While $S$ is near $N$, both diseases give the same $I(t)$."),
            Mistake("added up the counts", "C", "A total is made from the same counts, so it holds nothing new."),
        ],
    )
    return Question(
        prompt=rf"Early in an SIR epidemic ({SIR}) we have $S \approx N$, and $I$ grows like $e^{{rt}}$. "
        rf"The illness lasts $D = 1/\alpha$ days on average, and $\mathcal{{R}}_0 = \beta N/\alpha$. "
        f"A fit to early counts of $I$ gives $r = {growth}$ a day.",
        parts={
            "formula": Part(r"Write $\mathcal{R}_0$ in terms of the letters $r$ and $D$.", formula),
            "short": Part(rf"What is $\mathcal{{R}}_0$ if $D = {short}$?", basic(short), points=0.5),
            "long": Part(rf"And if $D = {long}$?", basic(long), points=0.5),
            "remedy": Part("What would best tell these two cases apart, this early?", remedy),
        },
        hints=[
            "Put $S = N$ into the equation for $I'$.",
            r"Read off $r$ in terms of $\beta$, $N$ and $\alpha$. Then get rid of $\beta N$.",
            r"$I' = (\beta N - \alpha)I$, so $\beta N = r + \alpha$.",
        ],
    )


@entry(
    "unseen-cases",
    "The cases that nobody counts",
    level="challenge",
    vary={"one_in": [3, 4, 5, 6, 8, 10, 12, 20]},
)
def unseen_cases(one_in: int = 4) -> Question:
    variables = {"alpha": (0.1, 2), "beta": (0.001, 0.01)}
    infection = Expression(
        f"{one_in}*beta",
        variables=variables,
        mistakes=[
            Mistake("scaled the wrong way", f"beta/{one_in}", "Write $S$ in terms of $s$ before you put it in."),
            Mistake("scaled twice", f"{one_in**2}*beta", "The left side of the equation is scaled too."),
            Mistake("no change", "beta", "The term $SI$ has two factors that shrink, and $I'$ has only one."),
        ],
    )
    recovery = Expression(
        "alpha",
        variables=variables,
        mistakes=[
            Mistake("scaled recovery", wrong, "Does it change the length of an illness if nobody counts it?")
            for wrong in (f"alpha/{one_in}", f"{one_in}*alpha")
        ],
    )
    wrong_result = Choice(
        [
            r"$\mathcal{R}_0$",
            "The number of people ill at the peak",
            "The day of the peak",
            "The length of the illness",
        ],
        right="B",
        mistakes=[
            Mistake(
                "expected another R0",
                "A",
                r"Work out $b \cdot s(0)/a$, and compare it with $\beta S(0)/\alpha$.",
            ),
            Mistake("expected another day", "C", "Dividing a curve by a constant does not move its peak sideways."),
            Mistake("expected another illness", "D", r"Compare $1/a$ with $1/\alpha$."),
        ],
    )
    return Question(
        prompt=f"An epidemic follows {SIR} exactly, but only one case in {one_in} is reported. So we see "
        f"$i = I/{one_in}$. Put $s = S/{one_in}$ too. These follow an SIR model of their own: "
        "$s' = -b s i$, $i' = b s i - a i$.",
        parts={
            "infection": Part(r"Write $b$ in terms of $\alpha$ and $\beta$. You may not need both.", infection),
            "recovery": Part("Do the same for $a$.", recovery),
            "wrong": Part(
                "Someone who believes that every case is reported fits $a$, $b$, $s(0)$ and $i(0)$, and gets a perfect "
                "fit. Which of their results is wrong?",
                wrong_result,
            ),
        },
        hints=[
            "This is a change of units, like counting people in dozens.",
            "Differentiate $i$, use the equation for $I'$, and then replace $S$ and $I$ by $s$ and $i$.",
            rf"$i' = (\beta SI - \alpha I)/{one_in}$, where $S = {one_in}s$ and $I = {one_in}i$.",
        ],
    )


@entry("criticise-a-fit", "Be the referee", level="challenge")
def criticise_a_fit() -> Question:
    review = Written(
        rubric=[
            ("Says that early growth does not determine the ceiling: very different $K$ fit equally well", 1),
            ("Says that totals look smooth and share their errors, so closeness to them proves little", 1),
            ("Names an assumption that may fail, such as fixed behaviour, season or share reported", 1),
            (
                "Proposes a real test, such as predicting unseen days or plotting the residuals of new cases",
                1,
            ),
        ],
        model="The daily cases are still rising fast, so the curve has hardly begun to bend. Curves with very "
        "different ceilings would fit these 20 days equally well, and the report gives no interval for $K$.\n\n"
        "A miss of 2% means little. Each total contains all the earlier counts, so totals always look smooth, "
        "and their errors are not independent.\n\n"
        "The logistic curve also assumes that nothing changes. People may change their habits, and the share "
        "of cases that is reported may change as more tests are done.\n\n"
        "I would fit the daily new cases and look at the residuals. Then I would fit the first 14 days only, "
        "and see whether that curve predicts the last 6 and gives a similar $K$.",
    )
    return Question(
        prompt="A made-up report says:\n\n> New cases have been doubling every five days. We fitted a logistic curve "
        "to the total reported cases of the first 20 days. It misses no point by more than 2%. This proves that "
        "the model is right, and that the epidemic will end at 48,213 cases.",
        parts={"review": Part("Give three different reasons for doubt, and one test that you would ask for.", review)},
        hints=[
            "Look at when the counts were made, what kind they are, and what the model assumes.",
            "For each reason, ask: would the fit look just as good if the claim were false?",
            "If new cases are still doubling steadily, has the curve shown any sign of its ceiling?",
        ],
    )
