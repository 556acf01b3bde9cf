"""Chapter 4, first half: building the SIR model and computing with it."""

from string import ascii_uppercase

from ..answers import Choice, Function, Mistake, Number, Point
from .entry import Part, Question, entry

SIR_EQUATIONS = "\n\n$$\n" + r"S' = -\beta SI, \qquad I' = \beta SI - \alpha I, \qquad R' = \alpha I" + "\n$$\n\n"
PER_PAIR = (
    r"That uses $\beta SI/N$, as some books do. Our $\beta$ already belongs to one pair of people, so "
    "nothing is divided by $N$."
)

# Each assumption, and the question that tests a story against it.
_ASSUMPTIONS = {
    "A closed population": "Does anyone in this story arrive, leave or get born?",
    "Even mixing": "Does this story say that some pairs of people meet more often than other pairs?",
    "No delay in becoming infectious": "Does anyone here carry the germ before being able to pass it on?",
    "Lasting immunity": "Does anyone in this story catch the disease a second time?",
    "Steady habits": r"Does anything in this story make $\beta$ or $\alpha$ change as time goes on?",
}
# Story n breaks assumption n % 5.
_STORIES = [
    "Every day a ferry brings new visitors to an island, and takes others home.",
    "A district has ten villages, and people seldom visit a village other than their own.",
    "A child catches chickenpox, but cannot pass it on for the next two weeks.",
    "A teacher recovers from a cold in October, and catches the same cold in January.",
    "When the news reports the first hundred cases, everyone starts to wear a mask.",
    "Measles stays in a city for fifty years, because there are always new babies to infect.",
    "A bus driver meets 500 people a day, while a farmer meets three.",
    "A man is infected on Monday, but is no danger to anyone until Friday.",
    "Some years after having whooping cough, people can get it again.",
    "Halfway through an outbreak, a new medicine makes the illness three days shorter.",
]


def _broken_assumption(story: int) -> Choice:
    right = ascii_uppercase[story % len(_ASSUMPTIONS)]
    mistakes = [
        Mistake(f"chose {name.lower()}", letter, question)
        for letter, (name, question) in zip(ascii_uppercase, _ASSUMPTIONS.items(), strict=False)
        if letter != right
    ]
    return Choice(list(_ASSUMPTIONS), right, mistakes=mistakes)


@entry(
    "sir-assumptions",
    "Which assumption fails?",
    level="warm-up",
    vary={"first": range(len(_STORIES)), "second": range(len(_STORIES))},
    where=lambda first, second: (first - second) % len(_ASSUMPTIONS) != 0,
)
def sir_assumptions(first: int = 3, second: int = 1) -> Question:
    return Question(
        prompt="Each story breaks one assumption of the SIR model. Which one?",
        parts={
            "first": Part(_STORIES[first], _broken_assumption(first)),
            "second": Part(_STORIES[second], _broken_assumption(second)),
        },
        hints=[
            "Imagine the people of the story in the three groups $S$, $I$ and $R$.",
            "Does the story need a new group, a new move between groups, or a rate that is not always the same?",
            "In the model the only moves are from $S$ to $I$ and from $I$ to $R$. One fixed rate serves for "
            "all pairs of people, and one for all patients.",
        ],
    )


@entry(
    "infection-rate",
    "From everyday numbers to rates",
    level="warm-up",
    vary={
        "meeting": [0.01, 0.02, 0.03],
        "passing": [0.05, 0.1, 0.2],
        "days": [4, 5, 8, 10],
        "S": [400, 500, 600, 700],
        "I": [20, 30, 50],
    },
)
def infection_rate(meeting: float = 0.02, passing: float = 0.1, days: int = 4, S: int = 600, I: int = 30) -> Question:
    beta = meeting * passing
    added = Mistake(
        "added the chances",
        f"{meeting + passing:g}",
        "Both things must happen, and that is less likely than either one alone. Can a sum be right?",
    )
    length = Mistake(
        "length of the illness for its rate",
        str(days),
        "That is how long the illness lasts. A longer illness means fewer recoveries a day, not more.",
    )
    infections = Number(
        beta * S * I,
        rel=0.01,
        mistakes=[
            Mistake("divided by N", beta * S * I / (S + I), PER_PAIR),
            Mistake("one patient only", beta * S, "One patient infects that many a day. How many patients are there?"),
            Mistake(
                "took away the recoveries",
                beta * S * I - I / days,
                "That is new infections minus recoveries. We want the new infections alone.",
            ),
        ],
    )
    return Question(
        prompt=f"In a village, two given people meet with a chance of ${meeting}$ a day. When an infected "
        f"person meets a susceptible one, the disease passes with a chance of ${passing}$. The illness "
        rf"lasts {days} days on average. We use the SIR model, in which infections happen at the "
        r"rate $\beta SI$ a day, and recoveries at the rate $\alpha I$ a day.",
        parts={
            "beta": Part(r"What is $\beta$?", Number(f"{beta:g}", mistakes=[added])),
            "alpha": Part(r"What is $\alpha$?", Number(f"1/{days}", mistakes=[length])),
            "infections": Part(
                f"The village has {S} susceptible people, {I} infected people and nobody else. At what "
                "rate, in people a day, are new infections happening?",
                infections,
            ),
        },
        hints=[
            "What two things must happen for one pair to give an infection today?",
            "Multiply chances when both things must happen. For recovery, ask what share of the patients "
            "finish their illness each day.",
            rf"There are ${S} \times {I}$ susceptible–infected pairs, and each gives $\beta$ infections a "
            "day.",
        ],
    )


@entry(
    "convert-beta",
    "Reading another book",
    level="core",
    vary={"b": [0.4, 0.6, 0.8, 1.5], "first": [500, 1000, 2000, 4000], "beta": [0.0002, 0.0004, 0.0007]},
)
def convert_beta(b: float = 0.6, first: int = 2000, beta: float = 0.0004) -> Question:
    second = 3000
    same = "The two constants are not equal. Set the two formulas for new infections equal, and cancel."
    way = "One infected person belongs to many pairs. Which of the two constants must be the larger?"
    ours = [Mistake("same constant", str(b), same), Mistake("converted the wrong way", f"{b * first:g}", way)]
    theirs = [
        Mistake("same constant", str(beta), same),
        Mistake("converted the wrong way", f"{beta}/{second}", way),
    ]
    return Question(
        prompt=r"We write the rate of new infections as $\beta SI$. Another book writes the same rate as "
        r"$b\,SI/N$, where $N$ is the size of the population.",
        parts={
            "ours": Part(
                rf"For a town of {first} people, the book has $b = {b}$. What is our $\beta$?",
                Number(f"{b / first:g}", mistakes=ours),
            ),
            "theirs": Part(
                rf"For a town of {second} people, we have $\beta = {beta}$. What is the book's $b$?",
                Number(f"{beta * second:g}", mistakes=theirs),
            ),
        },
        hints=[
            "Both formulas must count the same infections.",
            "Set them equal, and cancel what they share.",
            rf"For the first town, $\beta SI = {b}\,SI/{first}$.",
        ],
    )


_PROBES = {"S": (100, 900), "I": (1, 300), "R": (0, 300), "beta": (0.001, 0.005), "alpha": (0.1, 1)}
_State = tuple[float, float, float]


def _rates(S: float, I: float, R: float, beta: float, alpha: float) -> _State:
    return -beta * S * I, beta * S * I - alpha * I, alpha * I


def _step(S: float, I: float, R: float, beta: float, alpha: float, h: float) -> _State:
    dS, dI, dR = _rates(S, I, R, beta, alpha)
    return S + h * dS, I + h * dI, R + h * dR


def _step_with_new_values(S: float, I: float, R: float, beta: float, alpha: float, h: float) -> _State:
    S -= h * beta * S * I
    I += h * (beta * S * I - alpha * I)
    return S, I, R + h * alpha * I


@entry("sir-rates", "The model in Python", level="core")
def sir_rates() -> Question:
    mistakes = [
        Mistake("divided by N", lambda S, I, R, beta, alpha: _rates(S, I, R, beta / (S + I + R), alpha), PER_PAIR),
        Mistake(
            "lost sign",
            lambda S, I, R, beta, alpha: (beta * S * I, beta * S * I - alpha * I, alpha * I),
            "In your function an infection adds a susceptible person. Which way does that flow go?",
        ),
        Mistake(
            "recoveries from R",
            lambda S, I, R, beta, alpha: (-beta * S * I, beta * S * I - alpha * I, alpha * R),
            "Your $R'$ depends on how many have recovered already. Who is it that can recover today?",
        ),
        Mistake(
            "nobody leaves I",
            lambda S, I, R, beta, alpha: (-beta * S * I, beta * S * I, alpha * I),
            "Your recovered people arrive in $R$, but they never leave $I$.",
        ),
    ]
    starter = 'def rates(S, I, R, beta, alpha):\n    """Rates in people a day."""\n    return ...'
    return Question(
        prompt=r"In the SIR model, people move from $S$ to $I$ at the rate $\beta SI$, and from $I$ to $R$ "
        r"at the rate $\alpha I$.",
        parts={
            "rates": Part(
                "Complete the function, so that it returns $S'$, $I'$ and $R'$, in this order.",
                Function(_rates, _PROBES, starter, mistakes=mistakes),
                points=2,
            )
        },
        hints=[
            "Each group changes by what flows in, minus what flows out.",
            "Work out the two flows first, and give them names. Then return three values with commas between them.",
            "Begin with the line `infections = beta * S * I`. Indent it by four spaces, like the `return`.",
        ],
    )


@entry(
    "euler-step",
    "One Euler step",
    level="core",
    vary={"S": [700, 800, 900], "I": [20, 40, 50, 60], "alpha": [0.2, 0.25, 0.4], "h": [0.2, 0.5]},
)
def euler_step(S: int = 900, I: int = 50, alpha: float = 0.25, h: float = 0.5) -> Question:
    beta, R = 0.002, 1000 - S - I
    whole_day = "That is a step of one whole day. A rate must be multiplied by the time for which it acts."
    too_soon = "You changed one number and then used its new value. Find all three rates from the old values."
    rates_only = "Those are the changes during the step. Where do $S$, $I$ and $R$ stand after it?"
    derivatives = "Those are the rates $S'$, $I'$ and $R'$. Now let them act for the time $h$."

    def changes(S: float, I: float, R: float, beta: float, alpha: float, h: float) -> tuple[float, ...]:
        return tuple(h * rate for rate in _rates(S, I, R, beta, alpha))

    def without_brackets(S: float, I: float, R: float, beta: float, alpha: float, h: float) -> _State:
        return S - h * beta * S * I, I + h * beta * S * I - alpha * I, R + h * alpha * I

    errors = [
        ("forgot the step length", lambda S, I, R, beta, alpha, h: _step(S, I, R, beta, alpha, 1), whole_day),
        ("used new values too soon", _step_with_new_values, too_soon),
        ("gave the changes", changes, rates_only),
        ("gave the rates", lambda S, I, R, beta, alpha, h: _rates(S, I, R, beta, alpha), derivatives),
        ("h on one term only", without_brackets, "In your new $I$, does $h$ multiply both terms of $I'$?"),
    ]
    start = (S, I, R, beta, alpha, h)
    by_hand = Point(
        _step(*start),
        names=("S", "I", "R"),
        within=0.05,
        mistakes=[Mistake(name, list(wrong(*start)), why) for name, wrong, why in errors],
    )
    step = Function(
        _step,
        {**_PROBES, "h": (0.05, 0.8)},
        'def step(S, I, R, beta, alpha, h):\n    """S, I and R after a step of h days."""\n    return ...',
        mistakes=[Mistake(*error) for error in errors],
    )
    return Question(
        prompt=f"We want to solve the SIR model{SIR_EQUATIONS}by Euler's method.",
        parts={
            "by_hand": Part(
                rf"Let $\beta = {beta}$ and $\alpha = {alpha}$. Start at $(S, I, R) = ({S}, {I}, {R})$, and "
                f"take one step of length $h = {h}$ by hand. What is the new $(S, I, R)$?",
                by_hand,
            ),
            "step": Part("Complete the function, so that it returns the new $S$, $I$ and $R$ for any start.", step, 2),
        },
        hints=[
            "During one step, pretend that the rates do not change.",
            "Each new value is the old value plus $h$ times its rate. Find all the rates before you change anything.",
            rf"The number of people infected during the step is ${h} \times {beta} \times {S} \times {I}$.",
        ],
    )
