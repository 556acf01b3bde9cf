"""Chapter 11, second half: memory, and counting patients by the day on which they fell ill."""

from math import exp, log

from ..answers import Choice, Expression, Mistake, Number, Ordering, Step, Written
from .ch11_illness_duration import SURVIVAL
from .entry import Part, Question, entry


@entry("only-exponentials-forget", "Only the exponential has no memory", level="challenge")
def only_exponentials_forget() -> Question:
    steps = {
        "differentiate": Step("Fix $t$ and differentiate with respect to $s$: $P'(t + s) = P(t)P'(s)$."),
        "name": Step(r"Give the number $-P'(0)$ the name $\alpha$."),
        "zero": Step(
            r"Put $s = 0$. Then $P'(t) = -\alpha P(t)$ for every $t$.",
            after=["differentiate", "name"],
            why=r"This needs an equation for $P'$, and a meaning for $\alpha$.",
        ),
        "solve": Step(
            r"Hence $P(t) = P(0)e^{-\alpha t}$.",
            after=["zero"],
            why="Which differential equation does this solve?",
        ),
        "done": Step(
            r"As $P(0) = 1$, we get $P(t) = e^{-\alpha t}$.",
            after=["solve"],
            why="First find $P$ up to a constant factor.",
        ),
    }
    false = {
        "Fix $t$ and differentiate with respect to $s$: $P'(t + s) = P'(t)P'(s)$.": (
            "With $t$ fixed, $P(t)$ is a constant factor."
        ),
        r"$e^{-\alpha t}$ has the property, so $P$ must be that function.": (
            "One function that works does not rule out others."
        ),
    }
    proof = Written(
        rubric=[
            (
                "Differentiates the property correctly with respect to one variable, or uses a difference quotient.",
                1,
            ),
            (r"Obtains $P' = -\alpha P$, where $\alpha = -P'(0)$ is a constant.", 1),
            ("Solves this equation, using $P(0) = 1$.", 1),
        ],
        model=r"Fix $t$ and differentiate $P(t + s) = P(t)P(s)$ with respect to $s$. This gives "
        r"$P'(t + s) = P(t)P'(s)$. Put $s = 0$ and write $\alpha = -P'(0)$. "
        r"Then $P'(t) = -\alpha P(t)$ for every "
        r"$t \ge 0$. The only solutions of this equation are $P(t) = P(0)e^{-\alpha t}$, and $P(0) = 1$. ∎",
    )
    return Question(
        prompt=r"A survival function $P$ is differentiable, with $P(0) = 1$. It has no memory: "
        r"$P(t + s) = P(t)P(s)$ for all $t, s \ge 0$.",
        parts={
            "order": Part(
                r"Build a proof that $P(t) = e^{-\alpha t}$ for some constant $\alpha$.",
                Ordering(steps, false=false),
                2,
            ),
            "proof": Part("Now write the proof in your own words.", proof),
        },
        hints=[
            "Which differential equation has only exponential functions as solutions?",
            "Treat $t$ as a constant, and both sides as functions of $s$.",
            "Differentiate both sides with respect to $s$. Then choose a convenient value of $s$.",
        ],
    )


@entry(
    "adding-cohorts",
    "Filling a hospital",
    level="core",
    vary={"daily": [6, 8, 15, 20], "days": [4, 8, 10], "first": [12, 25, 36]},
)
def adding_cohorts(daily: int = 12, days: int = 5, first: int = 20) -> Question:
    P, steady = f"exp(-t/{days})", daily * days
    ill = Expression(
        f"{first}*{P} + {steady}*(1 - {P})",
        variables={"t": (0, 30)},
        mistakes=[
            Mistake("forgot the first patients", f"{steady}*(1 - {P})", "Check your formula at $t = 0$."),
            Mistake(
                "first patients never leave",
                f"{first} + {steady}*(1 - {P})",
                "The first patients recover too.",
            ),
            Mistake("newcomers never leave", f"{first}*{P} + {daily}*t", "Those who came later recover too."),
            Mistake(
                "one age for everyone",
                f"({first} + {daily}*t)*{P}",
                "Those who came at time $x$ have been ill for only $t - x$ days.",
            ),
        ],
    )
    fixed = Number(
        steady,
        mistakes=[
            Mistake("first patients never leave", steady + first, "Where are the first patients by then?"),
            Mistake("one cohort too many", steady + daily, f"Whoever came {days} days ago has just left."),
        ],
    )
    return Question(
        prompt=f"At time 0, a hospital takes in {first} people who have just fallen ill. From then on, newly ill "
        f"people arrive steadily, {daily} a day. Everyone stays until they recover, and {SURVIVAL}.",
        parts={
            "patients": Part(f"Take $P(t) = e^{{-t/{days}}}$. How many patients are there at time $t$?", ill, 2),
            "fixed": Part(f"Now let every illness last exactly {days} days. How many are there on day 100?", fixed),
        },
        hints=[
            "Sort the patients by the time $x$ at which they came.",
            rf"$I(t) = I_0P(t) + \int_0^t i(x)P(t - x)\,dx$, and here $i(x) = {daily}$.",
            rf"With $\tau = t - x$, the integral becomes ${daily}\int_0^t P(\tau)\,d\tau$.",
        ],
    )


@entry(
    "fixed-length-epidemic",
    "When every illness is equally long",
    level="challenge",
    vary={"days": [3, 4, 6, 7], "doubling": [2, 5, 8]},
)
def fixed_length_epidemic(days: int = 5, doubling: int = 3) -> Question:
    r = log(2) / doubling
    equation = Choice(
        [
            f"$I'(t) = i(t) - I(t)/{days}$",
            f"$I'(t) = i(t) - I(t - {days})$",
            f"$I'(t) = i(t) - i(t - {days})$",
            f"$I'(t) = i(t) - i(t)/{days}$",
        ],
        right="C",
        mistakes=[
            Mistake("constant hazard", "A", "That lets a patient of any age recover. Who recovers here?"),
            Mistake(
                "patients for new cases",
                "B",
                "Those patients had many different ages. They do not all recover now.",
            ),
            Mistake("today's cases recover", "D", "Today's new cases are not the ones who recover today."),
        ],
    )
    r0 = Number(
        r * days / (1 - exp(-r * days)),
        rel=0.01,
        mistakes=[
            Mistake(
                "the SIR formula",
                1 + r * days,
                "That holds for a constant hazard. Use your equation for $I'$.",
            ),
            Mistake("beta N", r / (1 - exp(-r * days)), r"That is $\beta N$, the people infected in one day."),
            Mistake(
                "growth in one illness",
                exp(r * days),
                "That would need every infection to happen on a patient's last day.",
            ),
        ],
    )
    return Question(
        prompt=rf"Every illness lasts exactly {days} days, and patients are infectious all that time. New cases "
        rf"appear at the rate $i(t) = \beta S(t)I(t)$, so $\mathcal{{R}}_0 = {days}\beta N$.",
        parts={
            "equation": Part(f"Which equation holds for $t > {days}$?", equation),
            "r0": Part(
                r"While $S \approx N$, the number of patients grows exponentially and doubles every "
                rf"{doubling} days. "
                r"Find $\mathcal{R}_0$.",
                r0,
                2,
            ),
        },
        hints=[
            "When did the people who recover today fall ill?",
            r"Put $S = N$ and $I = Ce^{rt}$ into your equation, and solve it for $\beta N$.",
            rf"Doubling gives $r = (\log 2)/{doubling}$. Also, $I(t - {days}) = e^{{-{days}r}}I(t)$.",
        ],
    )
