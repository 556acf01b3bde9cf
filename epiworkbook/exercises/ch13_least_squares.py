"""Chapter 13: counts, least squares and intervals."""

import math
from collections.abc import Sequence

from ..answers import Choice, Expression, Function, Mistake, Number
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
    whole_table = Mistake("added every day", str(sum(new)), f"Stop adding at day {day}.")
    two_days = Mistake(
        "kept people ill a day too short",
        str(sum(new[day - 2 : day])),
        "Those are the new cases of two days, but the illness lasts three.",
    )
    nobody_recovers = Mistake("gave the total", str(total), "Some of those people are well again by then.")
    return Question(
        prompt="A school records its new cases. There were none before day 1. Everyone is ill for exactly three "
        "days: the day on which they fall ill, and the next two.\n\n" + _table({"day": range(1, 7), "new cases": new}),
        parts={
            "total": Part(
                f"What is the total number of cases by the end of day {day}?",
                Number(str(total), mistakes=[one_day, whole_table] if day < 6 else [one_day]),
            ),
            "prevalence": Part(
                f"What is the prevalence on day {day}: how many people are ill on that day?",
                Number(str(ill), mistakes=[one_day, two_days, four_days, nobody_recovers]),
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
                "root before mean",
                lambda counts, curve: math.dist(counts, curve) / len(counts),
                "Divide by the number of counts first, and take the root last.",
            ),
            Mistake(
                "mean size",
                lambda counts, curve: sum(abs(y - m) for y, m in zip(counts, curve, strict=True)) / len(counts),
                "That is the mean size of the misses. Square them, take the mean, and only then take the root.",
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
            "Nothing: chance alone often gives such runs.",
            "The model misses something, so the interval is too narrow.",
            "The optimiser should have moved the whole curve up.",
            "The counts were made carelessly.",
        ],
        right="B",
        mistakes=[
            Mistake(
                "ignored the runs",
                "A",
                "Toss a coin 30 times. Will it change sides only twice?",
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
    recounted = Mistake("gave the sum", days, "A pupil who is in bed for several days is in that sum several times.")
    modelled = Mistake("gave the model's stay", 1 / alpha, "That is the stay in the model. Use the real numbers.")
    flipped = Mistake("gave a rate", ill / days, "That is patients per day in bed. We want days per patient.")
    return Question(
        prompt=f"A school counts the pupils in bed on every day of an outbreak. The counts add up to {days}. "
        rf"The SIR model {SIR} is fitted with “in bed” as $I$. It fits closely, with $\alpha = {alpha}$ a day.",
        parts={
            "implied": Part(
                r"Use this sum and $\alpha$ to estimate how many pupils the model says were ill at some time.",
                Number(alpha * days, rel=0.01, mistakes=[divided, recounted]),
            ),
            "stay": Part(
                f"In fact {ill} pupils were ill. For how many days did each stay in bed, on average?",
                Number(days / ill, rel=0.01, mistakes=[flipped, modelled]),
            ),
        },
        hints=[
            "A pupil who is in bed for three days appears in three of the counts.",
            "So the sum of the counts is the number of patients times the mean stay in bed.",
            rf"In the model the mean stay is $1/\alpha \approx {1 / alpha:.2f}$ days.",
        ],
    )
