"""Chapter 12, first half: infectivity that depends on the age of infection, in a closed population."""

from collections.abc import Sequence
from math import exp, log

from ..answers import Choice, Expression, Function, Mistake, Number
from .entry import Part, Question, entry


@entry(
    "infectious-days",
    "Counting the infectious days",
    level="warm-up",
    vary={"latent": [1, 2, 3], "strong": [3, 4, 5], "weak": [4, 8], "contacts": [0.7, 0.8]},
)
def infectious_days(latent: int = 3, strong: int = 3, weak: int = 6, contacts: float = 0.4) -> Question:
    end, area = latent + strong + weak, strong + weak / 4
    r0 = Number(
        contacts * area,
        rel=0.005,
        mistakes=[
            Mistake(
                "whole illness",
                contacts * end,
                "A patient is not fully infectious through the whole illness.",
            ),
            Mistake("weak days in full", contacts * (strong + weak), "A weakly infectious day counts for less."),
            Mistake("area only", area, "That is the area. How many people does one full day infect?"),
        ],
    )
    isolation = Number(
        latent + 1 / contacts,
        rel=0.005,
        mistakes=[
            Mistake(
                "forgot the latent days",
                1 / contacts,
                "That counts infectious days. The age counts from infection.",
            )
        ],
    )
    return Question(
        prompt=rf"An illness lasts exactly {end} days. Its infectivity $\pi$ is 0 up to age {latent}, "
        r"then 1 up to age "
        rf"{latent + strong}, and then $1/4$ to the end. At infectivity 1, a patient in a wholly susceptible "
        rf"population infects $\beta N = {contacts}$ people a day.",
        parts={
            "r0": Part(r"What is $\mathcal{R}_0$?", r0),
            "isolation": Part(
                "Now every patient is isolated at one fixed age of infection, and infects nobody after it. "
                r"Which age makes $\mathcal{R}_0$ exactly 1?",
                isolation,
            ),
        },
        hints=[
            r"Draw the graph of $\pi$. It is made of rectangles.",
            r"$\mathcal{R}_0$ is $\beta N$ times the area. "
            r"Isolation cuts off the area to the right of some age.",
            f"The first rectangle has width {strong} and height 1. For the isolation, what area may be left?",
        ],
    )


@entry("total-infectivity", "Adding up the infectivity", level="core")
def total_infectivity() -> Question:
    def infectivity_today(cases: Sequence[float], A: Sequence[float]) -> float:
        return sum(count * weight for count, weight in zip(reversed(cases), A, strict=True))

    kind = Function(
        infectivity_today,
        probes={
            "cases": [[2, 5, 11, 20], [40, 25, 10, 0], [7, 0, 0, 0], [3, 9, 4, 6], [0, 0, 0, 1]],
            "A": [[0, 1, 0.5, 0.25], [1, 0.5, 0.2, 0], [0.1, 0.2, 0.9, 0.6]],
        },
        starter="def phi(cases, A):\n    return ...",
        mistakes=[
            Mistake(
                "day for age",
                lambda cases, A: infectivity_today(cases[::-1], A),
                "The first cases in the list are the oldest, but the first entry of A belongs to age 0.",
            ),
            Mistake(
                "counted back from 0",
                lambda cases, A: sum(cases[-k] * weight for k, weight in enumerate(A)),
                "In Python, `cases[-0]` is the first entry. Which entry holds today's cases?",
            ),
            Mistake(
                "product of the sums",
                lambda cases, A: sum(cases) * sum(A),
                "Today each cohort has one age only, so it needs one entry of A.",
            ),
        ],
    )
    return Question(
        prompt="The list `cases` holds the new cases of each day, the oldest first and today's last. "
        "The list `A` is "
        "equally long. `A[k]` is the average infectivity of someone infected `k` days ago, "
        "so `A[0]` belongs to today's cases.",
        parts={
            "function": Part("Write a function that returns today's infectivity of all these people together.", kind, 2)
        },
        hints=[
            "Each day's cases add their number times their present infectivity.",
            "Loop over the ages `k`, and find the cases that have this age today.",
            "Today's cases are `cases[-1]` and yesterday's are `cases[-2]`. Which are `k` days old?",
        ],
    )


@entry(
    "later-infectivity",
    "The same illness, but later",
    level="core",
    vary={"days": [3, 4, 5, 6], "delay": [1, 2, 3]},
)
def later_infectivity(days: int = 4, delay: int = 3) -> Question:
    area = Expression(
        f"{days}*exp(-L/{days})",
        variables={"L": (0.1, 8)},
        mistakes=[
            Mistake(
                "subtracted the latent days",
                f"{days} - L",
                "Some patients recover before age $L$, and others long after it.",
            ),
            Mistake(
                "area before L",
                f"{days}*(1 - exp(-L/{days}))",
                "That is the area over the ages that are not infectious.",
            ),
            Mistake(
                "height for area",
                f"exp(-L/{days})",
                "That share becomes infectious. For how long, on average?",
            ),
        ],
    )
    same = Choice(
        [
            "The early growth rate.",
            "The number who are never infected.",
            "The day with the most new cases.",
            r"$\mathcal{R}_0$.",
            "The largest number of new cases in a day.",
        ],
        right="B D",
        mistakes=[
            Mistake("same growth rate", "A B D", "Each link in a chain of infections now takes longer."),
            Mistake("same peak", "B D E", "The same cases are spread over a longer time."),
            Mistake("same day", "B C D", "The first patients infect the others later, and so do those in turn."),
        ],
    )
    return Question(
        prompt=rf"The share of patients still infected at age $\tau$ is $P(\tau) = e^{{-\tau/{days}}}$. "
        r"The infectivity "
        r"$\pi$ is 0 before age $L$, and 1 from then on. Nobody is born or dies. Write $A = \pi P$.",
        parts={
            "area": Part(r"Find $\hat A = \int_0^\infty A(\tau)\,d\tau$ in terms of $L$.", area),
            "same": Part(
                r"This disease causes an epidemic. A second one has the same $\beta$, "
                r"and its whole graph of $A$ is "
                f"moved later by {delay} day{'s' * (delay > 1)}. From the same start, what stays the same?",
                same,
            ),
        },
        hints=[
            "Draw $A$. Where is it 0?",
            "Only the ages from $L$ on add to the integral. Then ask what depends on the area alone.",
            rf"An antiderivative of $e^{{-\tau/{days}}}$ is $-{days}e^{{-\tau/{days}}}$.",
        ],
    )


@entry(
    "latency-and-growth",
    "What growth says about the reproduction number",
    level="challenge",
    vary={"latent": [2, 3, 5], "days": [2, 3, 5], "doubling": [4, 5, 7]},
)
def latency_and_growth(latent: int = 4, days: int = 4, doubling: int = 3) -> Question:
    r = log(2) / doubling
    plain = 1 + r * days
    formula = Expression(
        f"(1 + {days}*r)*exp({latent}*r)",
        variables={"r": (0.01, 0.6)},
        mistakes=[
            Mistake(
                "ignored the latency",
                f"1 + {days}*r",
                "That is the formula of the SIR model. Where does $A$ begin?",
            ),
            Mistake(
                "lost sign",
                f"(1 + {days}*r)*exp(-{latent}*r)",
                "To grow as fast with a delay, each case must infect more people, not fewer.",
            ),
            Mistake(
                "beta N",
                f"(1/{days} + r)*exp({latent}*r)",
                r"That is $\beta N$. It still needs the area under $A$.",
            ),
        ],
    )
    value = Number(
        plain * exp(latent * r),
        rel=0.01,
        mistakes=[
            Mistake("ignored the latency", plain, "That is what the SIR model would tell you."),
            Mistake(
                "doubling time for 1/r",
                (1 + days / doubling) * exp(latent / doubling),
                f"Doubling means $e^{{{doubling}r}} = 2$. What is $r$?",
            ),
        ],
    )
    return Question(
        prompt=rf"A patient's average infectivity is $A(\tau) = 0$ before age {latent}, and "
        rf"$A(\tau) = e^{{-(\tau - {latent})/{days}}}$ from then on. Early in an epidemic, "
        r"new cases grow like "
        rf"$e^{{rt}}$, where $$\beta N\int_0^\infty e^{{-r\tau}}A(\tau)\,d\tau = 1.$$",
        parts={
            "formula": Part(
                r"Find $\mathcal{R}_0 = \beta N\int_0^\infty A(\tau)\,d\tau$ in terms of $r$ alone.", formula, 2
            ),
            "value": Part(rf"New cases double every {doubling} days. What is $\mathcal{{R}}_0$?", value),
        },
        hints=[
            r"You need two integrals: the one with $e^{-r\tau}$, and the same with $r = 0$.",
            r"The first gives $\beta N$ in terms of $r$. Multiply by the second.",
            rf"Put $x = \tau - {latent}$. Then $e^{{-r\tau}} = e^{{-{latent}r}}e^{{-rx}}$, "
            r"and $x$ runs from 0 to $\infty$.",
        ],
    )
