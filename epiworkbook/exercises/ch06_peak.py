"""Chapter 6, first half: whether an epidemic starts, how fast it grows, and its peak (Problem 8a)."""

from math import log

from ..answers import Expression, Mistake, Number
from .ch04_model import PER_PAIR, SIR_EQUATIONS
from .ch05_calculus import BASE_TEN
from .entry import Part, Question, entry

_STILL_ILL = (
    "That is how many people have caught the disease by the peak. But not all of them are still ill. "
    "Use $V$ to find out how many are."
)
_LOG_SIGN = (
    "That is more people than have caught the disease by the peak. Check the sign of the logarithm: is the "
    "number inside it above 1 or below?"
)
_PLACE = "That is the value of $S$ at the peak. What is $I$ there?"
_NOT_TINY = "That is close when $I_0$ is tiny. Here $I_0$ may be large, so look again at $V$ at the start."
_FIRST_PATIENTS = "The starting value of $V$ includes the people who were infected from the beginning."


@entry(
    "reproduction-number",
    "Reproduction numbers",
    level="warm-up",
    vary={
        "contacts": [8, 12, 15, 20],
        "chance": [0.05, 0.08],
        "days": [4, 5, 8],
        "percent": [20, 30, 40, 70],
    },
)
def reproduction_number(contacts: int = 12, chance: float = 0.05, days: int = 5, percent: int = 40) -> Question:
    N, daily = 2000, contacts * chance
    r0 = daily * days
    basic = Number(
        f"{r0:g}",
        mistakes=[
            Mistake("one day only", f"{daily:g}", "That many are infected in one day. The illness lasts longer."),
            Mistake("counted contacts", contacts * days, "That is a patient's contacts. Does each one fall ill?"),
            Mistake(
                "divided by the days",
                f"{daily / days:g}",
                "A longer illness gives more time to infect others, not less.",
            ),
        ],
    )
    beta = Number(
        f"{daily / N:g}",
        mistakes=[
            Mistake(
                "beta for one person",
                f"{daily:g}",
                r"That is the constant of books that write $\beta SI/N$. Our $\beta$ belongs to one pair of people.",
            ),
            Mistake("chance for one contact", f"{chance}", "That is for a pair who meet. How often does a pair meet?"),
            Mistake("forgot alpha", f"{r0 / N:g}", r"That is for a whole illness, and $\beta$ is for one day."),
        ],
    )
    reachable = "Which of a patient's contacts can still be infected?"
    later = Number(
        f"{r0 * percent / 100:g}",
        mistakes=[
            Mistake("used the wrong share", f"{r0 * (1 - percent / 100):g}", reachable),
            Mistake("unchanged", f"{r0:g}", f"That is for a town where everyone is susceptible. {reachable}"),
        ],
    )
    return Question(
        prompt=f"In a town of {N} people, each person has {contacts} contacts a day. A contact between an "
        f"infected and a susceptible person passes the disease on with chance ${chance}$. The illness lasts "
        f"{days} days on average.",
        parts={
            "basic": Part(r"What is $\mathcal{R}_0$?", basic),
            "beta": Part(
                r"New infections happen at the rate $\beta SI$ a day. What is $\beta$?",
                beta,
            ),
            "later": Part(
                rf"Later, {percent}% of the town is still susceptible. What is $\mathcal{{R}}(t)$ then?",
                later,
            ),
        },
        hints=[
            "Follow one patient through the whole illness.",
            r"Count the contacts, then the infections. Also, $\mathcal{R}_0 = \beta N/\alpha$ and "
            r"$\mathcal{R}(t) = \beta S/\alpha$.",
            rf"A patient has ${contacts} \times {days}$ contacts while ill, and $\alpha = 1/{days}$.",
        ],
    )


@entry(
    "early-growth",
    "Doubling time",
    level="core",
    vary={"r0": [1.5, 1.8, 2.5, 3, 4], "days": [5, 6, 8], "observed": [3, 4, 6, 7]},
)
def early_growth(r0: float = 2.5, days: int = 5, observed: int = 4) -> Question:
    r, seen = (r0 - 1) / days, log(2) / observed
    recoveries = "That counts the new infections, but leaves out the patients who recover meanwhile."
    rate = Number(
        r,
        rel=0.01,
        mistakes=[
            Mistake("forgot recovery", r0 / days, recoveries),
            Mistake("forgot alpha", r0 - 1, "That is the growth during one whole illness. We want it for one day."),
            Mistake("length of the illness for its rate", (r0 - 1) * days, r"The illness lasts $1/\alpha$ days."),
        ],
    )
    doubling = Number(
        log(2) / r,
        rel=0.01,
        mistakes=[
            Mistake("no logarithm", 2 / r, "Solve $e^{rT} = 2$. What undoes the exponential function?"),
            Mistake("base 10", log(2, 10) / r, BASE_TEN),
        ],
    )
    estimate = Number(
        1 + seen * days,
        rel=0.01,
        mistakes=[
            Mistake("forgot recovery", seen * days, "A patient must first be replaced. Only the rest is growth."),
            Mistake(
                "gave the growth rate", seen, r"That is its growth rate $r$. How does $r$ depend on $\mathcal{R}_0$?"
            ),
            Mistake("base 10", 1 + seen * days / log(10), BASE_TEN),
        ],
    )
    return Question(
        prompt=rf"A disease with $\mathcal{{R}}_0 = {r0}$ enters a large population in which everyone is "
        f"susceptible. The illness lasts {days} days on average. At first, the SIR model gives "
        rf"$I \approx I_0\,e^{{rt}}$.",
        parts={
            "rate": Part("What is $r$, with time in days?", rate),
            "doubling": Part("In how many days does $I$ double?", doubling),
            "estimate": Part(
                f"Another disease also lasts {days} days, and at first its cases double every {observed} "
                r"days. What is its $\mathcal{R}_0$?",
                estimate,
            ),
        },
        hints=[
            r"At the start, $S \approx N$.",
            r"Write $I' = (\beta N - \alpha)\,I$ using $\mathcal{R}_0$. For the last part, find $r$ first.",
            rf"$\alpha = 1/{days}$, and $\beta N = \alpha\,\mathcal{{R}}_0$.",
        ],
    )


@entry(
    "peak-size",
    "The height of the peak",
    level="core",
    problem="8a",
    vary={"N": [1500, 2000, 2500, 3000], "I0": [100, 150, 200], "alpha": [0.2, 0.25, 0.3]},
)
def peak_size(N: int = 2000, I0: int = 100, alpha: float = 0.25) -> Question:
    beta, S0 = 0.0005, N - I0
    formula = "N - alpha/beta + alpha/beta*log(alpha/(beta*S0))"
    people = {"S0": (500, 900), "N": (950, 1200)}
    peak = Expression(
        formula,
        variables={**people, "alpha": (0.1, 0.8), "beta": (0.002, 0.01)},
        where={"I0": "N - S0", "R0": "beta*N/alpha"},
        mistakes=[
            Mistake("forgot the recovered", "N - alpha/beta", _STILL_ILL),
            Mistake(
                "flipped ratio",
                "N - beta/alpha + beta/alpha*log(beta/(alpha*S0))",
                "A ratio is upside down. Solve $I' = 0$ for $S$ again.",
            ),
            Mistake("lost sign", "N - alpha/beta - alpha/beta*log(alpha/(beta*S0))", _LOG_SIGN),
            Mistake("took S0 for N", "N - alpha/beta*(1 + log(beta*N/alpha))", _NOT_TINY),
            Mistake("forgot the first patients", "S0 - alpha/beta + alpha/beta*log(alpha/(beta*S0))", _FIRST_PATIENTS),
            Mistake(
                "lost S at the peak",
                "N + alpha/beta*log(alpha/(beta*S0))",
                "That counts everyone who has not yet recovered at the peak. Are they all infected?",
            ),
            Mistake("divided by N", "N - alpha*N/beta + alpha*N/beta*log(alpha*N/(beta*S0))", PER_PAIR),
            Mistake("place for height", "alpha/beta", _PLACE),
        ],
    )
    no_epidemic = Expression(
        "N - S0",
        variables={**people, "alpha": (1, 2), "beta": (0.0002, 0.001)},
        where={"I0": "N - S0"},
        mistakes=[
            Mistake(
                "used the peak formula",
                formula,
                "That is the top of the level curve. $S$ only falls: does this solution ever get there?",
            ),
            Mistake("nobody infected", "0", "There is no epidemic, but someone is ill at the start."),
        ],
    )
    threshold = alpha / beta
    recovered = threshold * log(S0 / threshold)
    town = Number(
        N - threshold - recovered,
        rel=0.005,
        mistakes=[
            Mistake("forgot the recovered", N - threshold, _STILL_ILL),
            Mistake("lost sign", N - threshold + recovered, _LOG_SIGN),
            Mistake("base 10", N - threshold - recovered / log(10), BASE_TEN),
            Mistake("took S0 for N", N - threshold * (1 + log(N / threshold)), _NOT_TINY),
            Mistake("forgot the first patients", S0 - threshold - recovered, _FIRST_PATIENTS),
        ],
    )
    return Question(
        prompt=f"The SIR model{SIR_EQUATIONS}starts from $S_0 > 0$, $I_0 > 0$ and $R(0) = 0$, so that "
        r"$N = S_0 + I_0$. You may use that $V = \frac{\alpha}{\beta}\log S - S - I$ is constant. We want "
        r"the largest value of $I(t)$ for $t \ge 0$.",
        parts={
            "peak": Part(
                r"Find it in terms of $S_0$, $N$, $\alpha$ and $\beta$, when $S_0 > \alpha/\beta$.",
                peak,
                3,
                label="a, i",
            ),
            "no_epidemic": Part(r"Find it when $S_0 \le \alpha/\beta$.", no_epidemic, label="a, ii"),
            "town": Part(
                rf"Find it for a town with $N = {N}$, $I_0 = {I0}$, $\alpha = {alpha}$ and $\beta = {beta}$.",
                town,
                label="a, iii",
            ),
        },
        hints=[
            "What is $S$ at the moment when $I$ stops rising? Does that moment always come?",
            "Write $V$ at the peak and $V$ at the start. Set them equal, and solve for $I$.",
            r"At the start, $V = \frac{\alpha}{\beta}\log S_0 - N$.",
        ],
    )


@entry(
    "flatten-the-curve",
    "Flattening the curve",
    level="core",
    vary={"N": [20000, 50000, 80000], "r0": [2.4, 2.6, 2.8, 3.2], "cut": [30, 40, 45]},
)
def flatten_the_curve(N: int = 50000, r0: float = 3.2, cut: int = 40) -> Question:
    def peak(r0: float) -> float:
        return N - N / r0 * (1 + log(r0))

    def height(r0: float, *further: Mistake) -> Number:
        mistakes = [
            Mistake("forgot the recovered", N - N / r0, _STILL_ILL),
            Mistake("base 10", N - N / r0 * (1 + log(r0, 10)), BASE_TEN),
            Mistake("share for number", peak(r0) / N, "That is a share of the city. How many people is it?"),
        ]
        return Number(peak(r0), rel=0.01, mistakes=[*mistakes, *further])

    left = 1 - cut / 100
    proportional = Mistake(
        "cut the peak in proportion",
        left * peak(r0),
        r"It is $\mathcal{R}_0$ that is proportional to the contacts. The peak is not.",
    )
    return Question(
        prompt=rf"A disease with $\mathcal{{R}}_0 = {r0}$ reaches a city of ${N // 1000}\,000$ people, all "
        "susceptible. Use the SIR model with a tiny $I_0$.",
        parts={
            "before": Part(
                "How many people are infected at the peak?", height(r0, Mistake("place for height", N / r0, _PLACE))
            ),
            "after": Part(
                f"How many would it be if everyone had {cut}% fewer contacts, from the very start?",
                height(left * r0, proportional),
            ),
        },
        hints=[
            r"With a tiny $I_0$, the peak depends only on $N$ and $\mathcal{R}_0$.",
            r"Use the formula for the peak with $S_0 = N$. Then find the new $\mathcal{R}_0$, and use it "
            "again.",
            rf"At the peak, $S = \alpha/\beta = N/\mathcal{{R}}_0$. After the cut, {100 - cut}% of the "
            "contacts remain.",
        ],
    )
