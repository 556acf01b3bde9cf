"""Chapter 11, first half: survival functions and hazards."""

from collections.abc import Sequence
from math import exp, log, sqrt

from ..answers import Expression, Function, Mistake, Number, Sketch
from .entry import Part, Question, entry

SURVIVAL = "$P(t)$ is the share of illnesses that last longer than $t$ days"


@entry(
    "eight-patients",
    "Eight patients",
    level="warm-up",
    vary={"first": [3, 4, 5, 6, 7], "gap": [1, 2, 3], "longest": [24, 27, 31]},
)
def eight_patients(first: int = 5, gap: int = 2, longest: int = 21) -> Question:
    day = first + 2 * gap
    lengths = [day + 3, first, day, longest, first + gap, day + 1, day, day + 5]
    surviving = Number(
        "4/8",
        mistakes=[
            Mistake("counted that day too", "6/8", f"An illness of exactly {day} days is not longer than that."),
            Mistake("a count for a share", 4, "That is a number of patients. What share of all is it?"),
        ],
    )
    ended = Number(
        "5/8",
        mistakes=[
            Mistake("survival for distribution", "3/8", "That share is still ill. $F$ counts the others."),
            Mistake("left out that day", "4/8", f"An illness of exactly {day + 1} days has ended by then."),
            Mistake("that day only", "1/8", "$F$ also counts the illnesses that ended earlier."),
        ],
    )
    everyone = "Some of the eight had already recovered. Only those still ill can recover on this day."
    hazard = Number(
        2 / 6,
        within=0.005,
        mistakes=[
            Mistake("divided by everyone", 2 / 8, everyone),
            Mistake("divided by those left", 2 / 4, "Those who recover on this day were ill when it began."),
        ],
    )
    return Question(
        prompt=f"Eight patients were ill for {', '.join(map(str, lengths[:-1]))} and {lengths[-1]} days. "
        f"For these patients, {SURVIVAL}, and $F(t) = 1 - P(t)$.",
        parts={
            "survival": Part(f"What is $P({day})$?", surviving),
            "distribution": Part(f"What is $F({day + 1})$?", ended),
            "hazard": Part(f"Of those still ill after {day - 1} days, what share recover on day {day}?", hazard),
            "mean": Part(
                "What is the area under the graph of $P$, for $t \\ge 0$?",
                Number(
                    sum(lengths) / 8,
                    within=0.05,
                    mistakes=[Mistake("strips of height 1", sum(lengths), "How high is one patient's strip?")],
                ),
            ),
        },
        hints=[
            "Put the eight lengths in order first.",
            "Count the patients that each question speaks of. For the area, think of one strip for each patient.",
            f"In order, the lengths begin {first}, {first + gap}, {day}, {day}. Each strip has height $1/8$.",
        ],
    )


@entry("survival-from-data", "A survival function from data", level="core")
def survival_from_data() -> Question:
    def share_longer(lengths: Sequence[float], t: float) -> float:
        return sum(length > t for length in lengths) / len(lengths)

    kind = Function(
        share_longer,
        probes={
            "lengths": [[15, 21, 17, 30, 24, 27], [4, 9, 4, 15], [17], [9, 4, 21, 9, 9]],
            "t": [0, 4, 9, 16.5, 17, 21, 40],
        },
        starter="def still_ill(lengths, t):\n    return ...",
        mistakes=[
            Mistake(
                "counted the last day",
                lambda lengths, t: sum(length >= t for length in lengths) / len(lengths),
                "An illness of exactly $t$ days has ended at age $t$.",
            ),
            Mistake(
                "distribution for survival",
                lambda lengths, t: 1 - share_longer(lengths, t),
                "That is the share who have recovered.",
            ),
            Mistake(
                "a count for a share",
                lambda lengths, t: share_longer(lengths, t) * len(lengths),
                "That is a number of patients. A share lies between 0 and 1.",
            ),
        ],
    )
    return Question(
        prompt="The list `lengths` holds how many days each of some patients was ill.",
        parts={
            "function": Part(
                "Write a function that returns the share of them who were ill for longer than `t` days.",
                kind,
                2,
            )
        },
        hints=[
            "Count some of the patients, then divide.",
            "`len(lengths)` is the number of patients. A loop can look at each length in turn.",
            "Start with `count = 0`, then `for length in lengths:`, "
            "and add 1 to `count` when the illness is long enough.",
        ],
    )


@entry(
    "hazard-from-survival",
    "From survival to hazard",
    level="core",
    vary={"end": [8, 10, 14, 15, 20], "power": [2, 3, 4]},
)
def hazard_from_survival(end: int = 12, power: int = 2) -> Question:
    density = f"{power}/{end} * (1 - t/{end})^{power - 1}"
    hazard = Expression(
        f"{power}/({end} - t)",
        variables={"t": (0, end - 0.5)},
        mistakes=[
            Mistake(
                "did not divide by P",
                density,
                "That is a share of all patients. The hazard is a share of those still ill.",
            ),
            Mistake("lost sign", f"-{power}/({end} - t)", "$P$ falls, but a rate of recovery is positive."),
            Mistake(
                "forgot the inner derivative",
                f"{power}/(1 - t/{end})",
                "The chain rule gives one more factor.",
            ),
        ],
    )
    mean = Number(
        end / (power + 1),
        rel=0.01,
        mistakes=[Mistake("middle of the range", end / 2, "Short illnesses are more common here than long ones.")],
    )
    return Question(
        prompt=rf"For a certain disease, the share of illnesses that last longer than $t$ days is "
        rf"$P(t) = \left(1 - \frac{{t}}{{{end}}}\right)^{power}$ for $0 \le t \le {end}$, and 0 after that.",
        parts={
            "hazard": Part(rf"Find the hazard $\lambda(t)$, for $0 \le t < {end}$.", hazard),
            "mean": Part("Find the mean length of the illness, in days.", mean),
        },
        hints=[
            "One part needs a derivative of $P$, and the other an integral.",
            r"The hazard is $-P'/P$. The mean is the area under $P$.",
            rf"Put $x = 1 - t/{end}$. Then $P = x^{power}$ and $x' = -1/{end}$.",
        ],
    )


@entry(
    "survival-from-hazard",
    "From hazard to survival",
    level="core",
    vary={"c": [8, 10, 12, 14, 16, 20, 22, 24, 26, 28, 30, 32]},
)
def survival_from_hazard(c: int = 18) -> Question:
    survival = Expression(
        f"exp(-t^2/{2 * c})",
        variables={"t": (0, 12)},
        mistakes=[
            Mistake(
                "hazard times age",
                f"exp(-t^2/{c})",
                r"$\lambda t$ is the area under the hazard only if $\lambda$ is constant.",
            ),
            Mistake("did not integrate", f"exp(-t/{c})", "The exponent collects the hazard of all ages up to $t$."),
            Mistake("distribution for survival", f"1 - exp(-t^2/{2 * c})", "At age 0, everyone is still ill."),
        ],
    )
    median = Number(
        sqrt(2 * c * log(2)),
        rel=0.01,
        mistakes=[
            Mistake("hazard one half", c / 2, "That is where the hazard is one half. We want $P$ to be one half."),
            Mistake("no square root", 2 * c * log(2), "That is $t^2$."),
        ],
    )
    sketch = Sketch({"t": (0, 20), "P": (-0.3, 1.3)}, equation=f"-t P/{c}", start=[(0, 1)])
    return Question(
        prompt=rf"Patients who have been ill for $t$ days recover with the hazard $\lambda(t) = t/{c}$ per day. "
        f"Here {SURVIVAL}.",
        parts={
            "sketch": Part("Before you calculate, sketch the graph of $P$.", sketch),
            "survival": Part("Find $P(t)$.", survival),
            "median": Part("After how many days have half of the patients recovered?", median),
        },
        hints=[
            r"$P' = -\lambda P$. Can $P$ ever rise? Can it cross 0?",
            r"$\log P(t)$ is minus the area under the hazard from 0 to $t$.",
            rf"That area is a triangle with base $t$ and height $t/{c}$.",
        ],
    )


@entry(
    "still-waiting",
    "How much longer?",
    level="core",
    vary={"scale": [8, 10, 12], "so_far": [5, 7, 9], "more": [2, 3]},
)
def still_waiting(scale: int = 10, so_far: int = 8, more: int = 5) -> Question:
    def chance(shape: int) -> Number:
        earlier, later = (exp(-((t / scale) ** shape)) for t in (so_far, so_far + more))
        mistakes = [
            Mistake(
                "share of all patients",
                later,
                "That is a share of all patients. This one is among those still ill.",
            ),
            Mistake("chance of recovering", 1 - later / earlier, "That is the chance that they have recovered."),
        ]
        if shape > 1:
            forgets = "That is the chance for a new patient. This hazard changes with age."
            mistakes.append(Mistake("no memory", exp(-((more / scale) ** shape)), forgets))
        return Number(later / earlier, rel=0.01, mistakes=mistakes)

    return Question(
        prompt=f"A patient has been ill for {so_far} days. Find the chance, as a number between 0 and 1, that "
        f"they are still ill {more} days from now. Here {SURVIVAL}.",
        parts={
            "exponential": Part(f"Take $P(t) = e^{{-t/{scale}}}$.", chance(1)),
            "weibull": Part(f"Take $P(t) = e^{{-(t/{scale})^2}}$.", chance(2)),
        },
        hints=[
            "Imagine 1000 patients who all fell ill on the same day as this one.",
            "How many of them are still ill today? What share of those are still ill later?",
            f"You need $P({so_far})$ and $P({so_far + more})$.",
        ],
    )
