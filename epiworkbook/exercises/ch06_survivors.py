"""Chapter 6, second half: how many escape (Problem 8b), how long it takes, and herd immunity."""

from math import exp, log

from ..answers import Expression, Mistake, Number, Ordering, Step, Written
from ..data import load_outbreak
from .ch04_model import SIR_EQUATIONS
from .ch04_orbits import sir_plane
from .ch05_calculus import BASE_TEN
from .entry import Part, Question, entry

_AT_PEAK = "That is how things stand at the peak. People go on being infected after it."


@entry("some-escape", "Some always escape", level="challenge", problem="8b")
def some_escape() -> Question:
    steps = {
        "falls": Step(r"$S' = -\beta SI < 0$, so $S$ is decreasing."),
        "limit": Step(
            r"Being decreasing and bounded below by 0, $S$ has a limit $S_\infty$.",
            after=["falls"],
            why="First say why it is decreasing.",
        ),
        "constant": Step(r"$V$ keeps its starting value $V_0$, so $\frac{\alpha}{\beta}\log S = V_0 + S + I$."),
        "logarithm": Step(
            r"As $S$ and $I$ are positive, $\frac{\alpha}{\beta}\log S > V_0$ at all times.",
            after=["constant"],
            why="An inequality like this comes from an equation by dropping positive terms.",
        ),
        "bound": Step(
            r"So $S(t) > e^{\beta V_0/\alpha}$ at all times.",
            after=["logarithm"],
            why="This comes from applying the exponential function to another inequality.",
        ),
        "done": Step(
            r"Therefore $S_\infty \ge e^{\beta V_0/\alpha} > 0$.",
            after=["limit", "bound"],
            why="The limit must exist, and the bound must hold at all times.",
        ),
    }
    false = {
        "$S(t)$ is always positive, and the limit of a positive function is positive.": "Think of $e^{-t}$.",
        r"$S$ stops falling when it reaches $\alpha/\beta$.": "That is where $I$ stops rising. What is $S'$ there?",
    }
    proof = Written(
        rubric=[
            ("Shows that $S$ is decreasing and bounded below, so that its limit exists.", 1),
            (r"Uses $V$, or another correct argument, to bound $\log S$ from below.", 1),
            ("Obtains a positive lower bound for $S$ that does not depend on $t$.", 1),
            (r"Concludes that $S_\infty > 0$, without relying on $S(t) > 0$ alone.", 1),
        ],
        model=r"Since $S$ and $I$ are positive, $S' = -\beta SI < 0$. So $S$ is decreasing and bounded "
        "below by 0, and therefore has a limit.\n\nLet $V_0$ be the starting value of $V$. At all times "
        r"$\frac{\alpha}{\beta}\log S = V_0 + S + I > V_0$. The exponential function is increasing, so "
        r"$S(t) > e^{\beta V_0/\alpha}$. The right-hand side is a positive number that does not depend on "
        r"$t$. So $S_\infty \ge e^{\beta V_0/\alpha} > 0$. ∎",
    )
    return Question(
        prompt=f"The SIR model{SIR_EQUATIONS}starts from $S_0 > 0$, $I_0 > 0$ and $R(0) = 0$. You may use "
        r"that $S$ and $I$ stay positive, and that $V = \frac{\alpha}{\beta}\log S - S - I$ is constant.",
        parts={
            "order": Part(
                r"Build a proof that $S(t)$ has a limit $S_\infty$, and that $S_\infty > 0$.",
                Ordering(steps, false=false),
                2,
                label="b, i",
            ),
            "proof": Part("Now write the proof in your own words, with a reason for each step.", proof, label="b, ii"),
        },
        hints=[
            r"What happens to $\log S$ if $S$ comes close to 0?",
            "For the limit, use that $S$ is monotone. Then use $V$ to find a fixed positive number below every $S(t)$.",
            r"Call the starting value $V_0$, and solve $V = V_0$ for $\log S$. Which terms are sure to be "
            "positive?",
        ],
    )


def _escaping_share(r0: float, s0: float = 1) -> float:
    """The smaller root of s = s0 exp(-r0 (1 - s)). Repeating the map from 0 climbs to it, and needs no SciPy."""
    share = 0.0
    while (following := s0 * exp(-r0 * (1 - share))) > share:
        share = following
    return share


# These values lie between the steps of the explorer's slider, which would show the answer.
@entry(
    "final-size",
    "Solving the final-size equation",
    level="core",
    vary={"r0": [1.45, 1.55, 1.65, 1.75, 1.85, 1.95, 2.05, 2.15], "N": [3000, 5000, 8000]},
)
def final_size(r0: float = 1.75, N: int = 5000) -> Question:
    share = _escaping_share(r0)
    trivial = "That comes from the root at which nobody is ever infected. The equation has another root."
    escaping = Number(
        share,
        rel=0.01,
        mistakes=[
            Mistake("trivial root", 1, trivial),
            Mistake("stopped at the peak", 1 / r0, _AT_PEAK),
            Mistake("share infected", 1 - share, "That is the share who catch the disease."),
            Mistake("number for share", N * share, "That is a number of people. What share of the town is it?"),
            Mistake("one round only", exp(-r0), "That puts $s = 0$ on the right. Both sides need the same $s$."),
        ],
    )
    cases = Number(
        N * (1 - share),
        rel=0.01,
        mistakes=[
            Mistake("trivial root", 0, trivial),
            Mistake("stopped at the peak", N - N / r0, _AT_PEAK),
            Mistake("counted those who escape", N * share, "That many never catch it."),
            Mistake("share for number", 1 - share, "That is a share of the town. How many people is it?"),
        ],
    )
    return Question(
        prompt=rf"A disease with $\mathcal{{R}}_0 = {r0}$ reaches a town of {N} people, all susceptible, "
        r"and $I_0$ is tiny. The share $s$ who escape it satisfies $s = e^{-\mathcal{R}_0(1 - s)}$. Use a "
        "calculator or Python.",
        parts={
            "escaping": Part("Find $s$, as a number between 0 and 1.", escaping, 2),
            "cases": Part("How many people catch the disease?", cases),
        },
        hints=[
            "The equation has two roots. Which of them describes an epidemic?",
            r"Look between 0 and $1/\mathcal{R}_0$. Try a value, compare the two sides, and halve the "
            "interval.",
            "At $s = 0.1$ the right-hand side is the larger, and at $s = 0.5$ it is the smaller. Try the middle.",
        ],
    )


@entry(
    "r0-from-final-size",
    "Working backwards",
    level="core",
    vary={"N": [640, 763, 820, 905], "ill": [430, 475, 512, 560]},
)
def r0_from_final_size(N: int = 763, ill: int = 512) -> Question:
    escaped = N - ill
    threshold = ill / log((N - 1) / escaped)
    kind = Number(
        threshold,
        rel=0.01,
        mistakes=[
            Mistake("stopped at the peak", escaped, "That is where $S$ ends. It passed the threshold earlier."),
            Mistake(
                "flipped ratio",
                1 / threshold,
                "The ratio is upside down. The threshold is a number of people.",
            ),
            Mistake("lost sign", -threshold, "A number of people cannot be negative. Check the logarithm's sign."),
            Mistake("base 10", threshold * log(10), BASE_TEN),
            Mistake(
                "took the cases for those who escape",
                escaped / log((N - 1) / ill),
                r"$S_\infty$ counts the pupils who were *never* ill.",
            ),
        ],
    )
    basic = Number(
        N / threshold,
        rel=0.01,
        mistakes=[
            Mistake("flipped ratio", threshold / N, r"There was an epidemic. Can $\mathcal{R}_0$ be below 1?"),
            Mistake("stopped at the peak", N / escaped, "That takes the last value of $S$ for the threshold."),
        ],
    )
    return Question(
        prompt=f"A boarding school has {N} pupils. One is infected, and all the others are susceptible. "
        f"When the outbreak is over, {ill} pupils have been ill, including the first. Use the final-size "
        r"equation of the SIR model, $S_\infty = S_0\,e^{-\frac{\beta}{\alpha}(N - S_\infty)}$.",
        parts={
            "threshold": Part(r"Estimate the threshold $\alpha/\beta$.", kind, 2),
            "basic": Part(r"Estimate $\mathcal{R}_0$.", basic),
        },
        hints=[
            r"This time you know $S_\infty$, and the unknown stands in one place only.",
            r"Divide by $S_0$, take logarithms, and solve for $\alpha/\beta$.",
            rf"$S_0 = {N - 1}$ and $S_\infty = {N} - {ill}$.",
        ],
    )


# The other dates give almost the workbook's own answers, or make two mistakes look alike.
@entry("eyam-forecast", "A forecast for Eyam", level="challenge", vary={"row": [1, 5]})
def eyam_forecast(row: int = 2) -> Question:
    eyam = load_outbreak("eyam")
    S0, I0, S, I = (int(eyam[name][index]) for index in (0, row) for name in "SI")
    N, fall = S0 + I0, log(S0 / S)
    threshold = (N - S - I) / fall
    estimate = Number(
        threshold,
        rel=0.005,
        mistakes=[
            Mistake("took the plague for over", (N - S) / fall, "That would be right if nobody were ill any more."),
            Mistake("forgot the first patients", (S0 - S - I) / fall, "The starting value of $V$ includes $I_0$."),
            Mistake("base 10", threshold * log(10), BASE_TEN),
        ],
    )
    escaped = N * _escaping_share(N / threshold, S0 / N)
    survivors = Number(
        escaped,
        rel=0.01,
        mistakes=[
            Mistake(
                "took S0 for N",
                N * _escaping_share(N / threshold),
                "That is for a tiny $I_0$. In so small a village, the first patients matter.",
            ),
            Mistake("stopped at the peak", threshold, _AT_PEAK),
            Mistake(
                "gave the true number", int(eyam["S"][-1]), "That is what really happened. What does the model say?"
            ),
            Mistake("counted the cases", N - escaped, "That many catch the plague. How many do not?"),
        ],
    )
    return Question(
        prompt=f"In June 1666 the village of Eyam had $S_0 = {S0}$ susceptible people, $I_0 = {I0}$ people infected "
        f"with plague, and nobody else. About {30 * eyam.t[row]:g} days later, $S = {S}$ and $I = {I}$. Use only "
        r"these numbers and the SIR model, in which $V = \frac{\alpha}{\beta}\log S - S - I$ is constant.",
        parts={
            "threshold": Part(r"Estimate the threshold $\alpha/\beta$.", estimate),
            "survivors": Part(
                r"With your threshold, forecast $S_\infty$, the number who will never catch the plague.", survivors, 2
            ),
        },
        hints=[
            "The start, the later count and the end all lie on one level curve of $V$.",
            r"Set $V$ at the two dates equal, and solve for $\alpha/\beta$. At the end $I = 0$. That gives an "
            r"equation for $S_\infty$, which you can solve by halving an interval.",
            rf"$\frac{{\alpha}}{{\beta}}\log {S} - {S} - {I} = \frac{{\alpha}}{{\beta}}\log {S0} - {S0} - {I0}$.",
        ],
    )


@entry(
    "epidemic-tail",
    "The last patients",
    level="core",
    vary={"alpha": [0.5, 0.6, 0.7], "S": [80, 100, 120], "I": [10, 15, 20]},
)
def epidemic_tail(alpha: float = 0.5, S: int = 100, I: int = 20) -> Question:
    beta = 0.002
    rate = alpha - beta * S
    days = Number(
        log(I) / rate,
        rel=0.01,
        mistakes=[
            Mistake(
                "forgot new infections",
                log(I) / alpha,
                "That counts recoveries only. Is nobody infected any more?",
            ),
            Mistake(
                "a straight line",
                (I - 1) / (rate * I),
                "That keeps today's rate. As $I$ shrinks, it falls more slowly.",
            ),
            Mistake("base 10", log(I, 10) / rate, BASE_TEN),
        ],
    )
    return Question(
        prompt=f"An epidemic that follows the SIR model{sir_plane(beta, alpha)}is nearly over. Today "
        f"$I = {I}$. From now on $S$ changes little, so treat it as fixed at {S}.",
        parts={"days": Part("In how many days will $I$ be down to 1?", days, 2)},
        hints=[
            "With $S$ fixed, only one equation is left.",
            "It has the form $I' = kI$. Write down its solution, and set that equal to 1.",
            rf"$k = {beta} \times {S} - {alpha}$.",
        ],
    )


@entry(
    "herd-immunity",
    "How many must be immune?",
    level="core",
    vary={"r0": [2.5, 4, 6, 8, 12], "N": [3600, 6000, 8400, 9600]},
)
def herd_immunity(r0: float = 4, N: int = 8000) -> Question:
    susceptible = "That is for those who may stay susceptible. We want the others."
    share = Expression(
        "1 - 1/R0",
        variables={"alpha": (0.1, 0.5), "beta": (0.001, 0.005), "N": (600, 2000)},
        where={"R0": "beta*N/alpha"},
        mistakes=[
            Mistake("share still susceptible", "1/R0", susceptible),
            Mistake("lost sign", "1/R0 - 1", r"Try $\mathcal{R}_0 = 2$. A share cannot be negative."),
            Mistake("number for share", "N - alpha/beta", "That is a number of people. What share of $N$ is it?"),
            Mistake("everyone", "1", "That would work, but fewer will do. A patient may infect up to one person."),
        ],
    )
    people = Number(f"{N} - {N}/{r0}", mistakes=[Mistake("share still susceptible", f"{N}/{r0}", susceptible)])
    return Question(
        prompt=r"A disease has $\mathcal{R}_0 = \beta N/\alpha > 1$. Before it arrives, we make some people "
        "immune with a perfect vaccine. We want a patient to infect at most one person on average: "
        r"$\beta S/\alpha \le 1$.",
        parts={
            "share": Part(
                "What is the smallest share of the population, between 0 and 1, that we must vaccinate? "
                r"Type $\mathcal{R}_0$ as `R0`.",
                share,
                2,
            ),
            "people": Part(rf"How many people is that in a town of {N}, if $\mathcal{{R}}_0 = {r0}$?", people),
        },
        hints=[
            "Vaccination lowers $S$, and changes nothing else.",
            r"Call the vaccinated share $v$. Write $\beta S/\alpha$ with $v$ and $\mathcal{R}_0$, and set "
            "it equal to 1.",
            r"$S = (1 - v)\,N$.",
        ],
    )


@entry(
    "imperfect-vaccine",
    "A vaccine that sometimes fails",
    level="challenge",
    vary={"r0": [2.5, 3, 3.5, 4], "percent": [80, 85, 90, 92, 95]},
)
def imperfect_vaccine(r0: float = 4, percent: int = 90) -> Question:
    works, level = percent / 100, 1 - 1 / r0
    share = Number(
        level / works,
        rel=0.01,
        mistakes=[
            Mistake("perfect vaccine", level, "That share must be immune. Is every vaccinated person immune?"),
            Mistake("multiplied", level * works, "A weaker vaccine must be given to more people, not fewer."),
            Mistake(
                "added the failures",
                level + 1 - works,
                "The vaccine fails in a share of those who get it, not in a share of the whole population.",
            ),
        ],
    )
    limit = Number(
        1 / (1 - works),
        rel=0.01,
        mistakes=[
            Mistake("used the wrong share", 1 / works, "The disease spreads among those whom the vaccine fails.")
        ],
    )
    return Question(
        prompt=f"A vaccine makes {percent}% of those who get it fully immune, and does nothing for the "
        "others. Nobody is immune without it. We want herd immunity before the disease arrives.",
        parts={
            "share": Part(
                "What is the smallest share of the population, between 0 and 1, that we must vaccinate if "
                rf"$\mathcal{{R}}_0 = {r0}$?",
                share,
                2,
            ),
            "limit": Part(r"What is the largest $\mathcal{R}_0$ for which this vaccine can give herd immunity?", limit),
        },
        hints=[
            "What counts is the share who are immune, not the share who are vaccinated.",
            "Set the immune share equal to the herd immunity level. For the last part, vaccinate everyone.",
            rf"If a share $v$ is vaccinated, a share ${works}\,v$ is immune.",
        ],
    )
