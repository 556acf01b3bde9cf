"""Chapter 13: real outbreaks."""

import math
from collections.abc import Sequence

from ..answers import Choice, Expression, Function, Mistake, Number, Written
from .entry import Part, Question, entry

SIR = r"$S' = -\beta SI$, $I' = \beta SI - \alpha I$, $R' = \alpha I$"


def _table(rows: dict[str, Sequence[object]]) -> str:
    lines = [f"| {name} | {' | '.join(map(str, cells))} |" for name, cells in rows.items()]
    lines.insert(1, "|---" * lines[0].count(" |") + "|")
    return "\n".join(lines)


@entry(
    "kinds-of-count", "Three ways to count", level="warm-up",
    vary={"first": [1, 2, 3, 4], "peak": range(13, 22), "day": [5, 6]},
)  # fmt: skip
def kinds_of_count(first: int = 2, peak: int = 14, day: int = 5) -> Question:
    new = [first, first + 3, first + 7, peak, peak - 2, 6]
    total, ill = sum(new[:day]), sum(new[day - 3 : day])
    one_day = Mistake("gave the new cases", str(new[day - 1]), "Those are the people who fell ill on that one day.")
    four_days = Mistake(
        "kept people ill a day too long",
        str(sum(new[day - 4 : day])),
        "The day on which someone falls ill is already the first of their three days.",
    )
    nobody_recovers = Mistake("gave the total", str(total), "Some of those people are well again by then.")
    return Question(
        prompt="A school records its new cases. There were none before day 1. Everyone is ill for exactly three "
        "days: the day on which they fall ill, and the next two.\n\n" + _table({"day": range(1, 7), "new cases": new}),
        parts={
            "total": Part(
                f"What is the total number of cases by the end of day {day}?",
                Number(str(total), mistakes=[one_day]),
            ),
            "prevalence": Part(
                f"What is the prevalence on day {day}: how many people are ill on that day?",
                Number(str(ill), mistakes=[one_day, four_days, nobody_recovers]),
            ),
        },
        hints=[
            "A total never forgets a case. Prevalence forgets a case when that person is well again.",
            f"For each day in the table, ask whether its new cases are still ill on day {day}.",
            "The people who fall ill on day 1 are ill on days 1, 2 and 3.",
        ],
    )


@entry(
    "compare-errors", "Which curve is closer?", level="warm-up",
    vary={"miss": [2, 3, 4], "blunder": [9, 10, 11, 13, 14, 15], "peak": [40, 50, 60]},
)  # fmt: skip
def compare_errors(miss: int = 3, blunder: int = 10, peak: int = 40) -> Question:
    counts = [6, 20, peak, 18]
    first = [6 - miss, 20 + miss, peak - miss, 18 + miss]
    second = [6, 20, peak + blunder, 18]
    squares = Number(
        str(4 * miss**2),
        mistakes=[
            Mistake("added before squaring", "0", "Misses above and below have cancelled. Square each one first."),
            Mistake("did not square", str(4 * miss), "That adds the sizes of the misses. Square each one first."),
        ],
    )
    rms = Number(
        f"{blunder}/2",
        mistakes=[
            Mistake("no mean", str(blunder), "Take the mean of the squares over all four days before the root."),
            Mistake("no root", f"{blunder**2}/4", "That is the mean square. Its unit is not people yet."),
            Mistake(
                "root before mean",
                f"{blunder}/4",
                "Divide by the number of days first, and take the root last.",
            ),
        ],
    )
    closer = Choice(
        ["Curve 1", "Curve 2", "Neither: they are equally good"],
        right="A",
        mistakes=[
            Mistake(
                "counted exact hits",
                "B",
                "It is exact on three days. But what does squaring do to one large miss?",
            ),
            Mistake("called it a draw", "C", "Work out the sum of squares for both curves, and compare them."),
        ],
    )
    return Question(
        prompt="Two model curves are compared with four counts. A residual is a count minus the curve's value.\n\n"
        + _table({"day": range(1, 5), "count": counts, "curve 1": first, "curve 2": second}),
        parts={
            "squares": Part("What is the sum of the squared residuals of curve 1?", squares),
            "rms": Part("What is the rms (root mean square) error of curve 2?", rms),
            "closer": Part("Which curve does the method of least squares prefer?", closer),
        },
        hints=[
            "Write a row of residuals under each curve.",
            "Read “root mean square” backwards: first square, then take the mean, then the root.",
            f"On day 1 the residual of curve 1 is $6 - {first[0]} = {miss}$, and its square is {miss**2}.",
        ],
    )


def _mean_square(counts: list[float], curve: list[float]) -> float:
    return sum((count - value) ** 2 for count, value in zip(counts, curve, strict=True)) / len(counts)


@entry("rms-error", "Measure the error", level="core")
def rms_error() -> Question:
    function = Function(
        lambda counts, curve: math.sqrt(_mean_square(counts, curve)),
        probes={
            "counts": [[3, 8, 26, 76, 225], [0, 5, 9, 4, 1], [120, 90, 61, 33, 12]],
            "curve": [[3.5, 11, 36, 101, 211], [1, 4, 7.5, 6, 2], [0, 0, 0, 0, 0], [100, 95, 70, 30, 20]],
        },
        starter="def rms_error(counts, curve):\n    return ...",
        mistakes=[
            Mistake("no root", _mean_square, "That is the mean square. One more step brings it back to people."),
            Mistake(
                "no mean",
                lambda counts, curve: math.dist(counts, curve),
                "Yours would grow with the number of counts. Take the mean of the squares before the root.",
            ),
            Mistake(
                "added before squaring",
                lambda counts, curve: abs(sum(counts) - sum(curve)) / len(counts),
                "Misses above and below the curve cancel in yours. Square each one before you add.",
            ),
        ],
    )
    return Question(
        prompt="`counts` and `curve` are two lists of equal length: what was counted, and what a model gives at the "
        "same times. Their rms error is the square root of the mean of the squared differences.",
        parts={"rms_error": Part("Write a function that returns the rms error.", function, points=2)},
        hints=[
            "You need the differences, their squares, a mean and a root. The root of `x` is `x ** 0.5`.",
            "`zip(counts, curve)` goes through both lists together. `sum` and `len` give a mean.",
            "Start with `squares = [(y - m) ** 2 for y, m in zip(counts, curve)]`.",
        ],
    )


@entry(
    "best-share", "Least squares with a pencil", level="core",
    vary={"low": [1, 2, 4, 5], "middle": [5, 6, 8, 9], "high": [11, 14, 16, 17]},
)  # fmt: skip
def best_share(low: int = 2, middle: int = 5, high: int = 14) -> Question:
    pairs = [(10, low), (20, middle), (40, high)]
    products, squares = sum(m * y for m, y in pairs), sum(m * m for m, _ in pairs)
    slope = Expression(
        f"{2 * squares}c - {2 * products}",
        variables={"c": (0, 1)},
        mistakes=[
            Mistake(
                "no inner derivative",
                f"{2 * (low + middle + high)} - 140c",
                "By the chain rule, each term also gets the derivative of what is inside its bracket.",
            ),
            Mistake(
                "lost a sign",
                f"{2 * products} - {2 * squares}c",
                "Inside each bracket, $c$ has a minus sign.",
            ),
        ],
    )
    best = products / squares
    ratios = sum(y / m for m, y in pairs) / 3
    averaged = Mistake("averaged the ratios", ratios, "That treats all days alike. In $E$, large counts weigh more.")
    return Question(
        prompt="Only a share $c$ of patients see a doctor. On three days a model gives 10, 20 and 40 new patients, "
        f"and the doctors count {low}, {middle} and {high}. So the sum of squares is\n\n"
        f"$$E(c) = ({low} - 10c)^2 + ({middle} - 20c)^2 + ({high} - 40c)^2.$$",
        parts={
            "slope": Part("Find $E'(c)$.", slope),
            "share": Part(
                "Which $c$ makes $E$ smallest?",
                Number(best, within=0.001, mistakes=[averaged] if abs(ratios - best) > 0.003 else []),
            ),
        },
        hints=[
            "$E$ is a parabola in $c$ that opens upwards.",
            "Differentiate each square with the chain rule, or multiply out first. Then solve $E'(c) = 0$.",
            rf"The derivative of $({low} - 10c)^2$ is $2({low} - 10c) \cdot (-10)$.",
        ],
    )


@entry("meaning-of-intervals", "What an interval promises", level="core")
def meaning_of_intervals() -> Question:
    promise = Choice(
        [
            "About 95% of the patients infect between 2.8 and 3.2 others.",
            r"We can be 95% sure that $\mathcal{R}_0$ is in this range, even if the SIR model is wrong.",
            r"If the model is right, about 95% of intervals made this way hold the true $\mathcal{R}_0$.",
            "About 95% of the daily counts lie inside the band round the curve.",
        ],
        right="C",
        mistakes=[
            Mistake("about single patients", "A", r"$\mathcal{R}_0$ is a mean. Single patients differ far more."),
            Mistake(
                "trusted a wrong model",
                "B",
                "The calculation tried other parameters. Did it try other models?",
            ),
            Mistake("band holds the counts", "D", "The band is for the curve. Counts scatter round the curve."),
        ],
    )
    runs = Choice(
        [
            "Nothing: any order of signs is as likely as any other.",
            "The model misses something, so the interval is too narrow.",
            "The optimiser should have moved the whole curve up.",
            "The counts were made carelessly.",
        ],
        right="B",
        mistakes=[
            Mistake(
                "ignored the runs",
                "A",
                "Toss a coin 30 times. Very few orders have only two changes of side.",
            ),
            Mistake("blamed the optimiser", "C", "That would help on twenty days. What about the other ten?"),
            Mistake(
                "blamed the counts",
                "D",
                "Careless counting gives scatter. Would it keep to one side for ten days?",
            ),
        ],
    )
    return Question(
        prompt=r"An SIR model is fitted to 30 daily counts. It gives $\mathcal{R}_0 = 3.0$, with a 95% confidence "
        "interval from 2.8 to 3.2.",
        parts={
            "promise": Part("Which statement is true?", promise),
            "runs": Part(
                "The residuals are positive for ten days, negative for the next ten, and positive for the last ten. "
                "What does this suggest?",
                runs,
            ),
        },
        hints=[
            "An interval allows for one source of error only. Which one?",
            "Imagine that the same outbreak is counted many times, each time with different chance errors.",
            "If errors were pure chance, the sign of each residual would be like the toss of a coin.",
        ],
    )


@entry(
    "bed-days", "Count the days in bed", level="core",
    vary={"days": range(1400, 1900, 50), "alpha": [0.4, 0.42, 0.45, 0.48], "ill": [480, 490, 520, 530]},
)  # fmt: skip
def bed_days(days: int = 1559, alpha: float = 0.443, ill: int = 512) -> Question:
    divided = Mistake("divided by the rate", days / alpha, r"An illness lasts $1/\alpha$ days, not $\alpha$ days.")
    flipped = Mistake("gave a rate", ill / days, "That is patients per day in bed. We want days per patient.")
    return Question(
        prompt=f"A school counts the pupils in bed on every day of an outbreak. The counts add up to {days}. "
        rf"The SIR model {SIR} is fitted with “in bed” as $I$. It fits closely, with $\alpha = {alpha}$ a day.",
        parts={
            "implied": Part(
                r"Use this sum and $\alpha$ to estimate how many pupils the model says were ill at some time.",
                Number(alpha * days, rel=0.01, mistakes=[divided]),
            ),
            "stay": Part(
                f"In fact {ill} pupils were ill. For how many days did each stay in bed, on average?",
                Number(days / ill, rel=0.01, mistakes=[flipped]),
            ),
        },
        hints=[
            "A pupil who is in bed for three days appears in three of the counts.",
            "So the sum of the counts is the number of patients times the mean stay in bed.",
            rf"In the model the mean stay is $1/\alpha \approx {1 / alpha:.2f}$ days.",
        ],
    )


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
            Mistake(
                "dropped the means",
                f"{early + late}/c",
                "Each week also has the term $-m$, which depends on $c$.",
            ),
        ],
    )
    squares = (early + 4 * late) / 17
    by_squares = Mistake("used least squares", squares, "That is the answer of least squares. Set $L'(c) = 0$.")
    best = (early + late) / 5
    return Question(
        prompt=f"A model says that the mean numbers of new cases in two weeks are $c$ and $4c$. We count {early} and "
        rf"{late}. A Poisson count $y$ with mean $m$ adds $y \log m - m$ to the log-likelihood $L(c)$.",
        parts={
            "slope": Part("Find $L'(c)$.", likelihood),
            "best": Part(
                "Which $c$ makes the counts most likely?",
                Number(best, within=0.01, mistakes=[by_squares] if abs(squares - best) > 0.03 else []),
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
    formula = Expression(
        "1 + r*D",
        variables={"r": (0.05, 1), "D": (1, 15)},
        mistakes=[
            Mistake("forgot recovery", "r*D", no_recovery),
            Mistake(
                "rate for duration",
                "1 + r/D",
                r"$D$ is a time, and $\alpha$ is a rate. How are they related?",
            ),
        ],
    )

    def basic(days: int) -> Number:
        return Number(1 + growth * days, within=0.01, mistakes=[Mistake("forgot recovery", growth * days, no_recovery)])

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
