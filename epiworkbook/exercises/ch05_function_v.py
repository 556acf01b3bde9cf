"""Chapter 5, second half: Problem 7, and what the function V is good for."""

from math import log

from ..answers import Choice, Derivation, Expression, Mistake, Number, Written
from .ch04_model import SIR_EQUATIONS
from .ch04_orbits import SIR_RANGES, SIR_RATES, sir_plane
from .ch05_calculus import BASE_TEN
from .entry import Part, Question, entry

_V = r"V = \frac{\alpha}{\beta}\log S - S - I"


@entry("v-is-constant", "V is constant", level="core", problem="7")
def v_is_constant() -> Question:
    chain = Derivation(
        [
            "(alpha/beta) * (S'/S) - S' - I'",
            "alpha/beta * (-beta*S*I)/S + beta*S*I - (beta*S*I - alpha*I)",
            "-alpha*I + alpha*I",
            "0",
        ],
        variables=SIR_RANGES,
        given=SIR_RATES,
        mistakes=[
            Mistake(
                "forgot the chain rule",
                "alpha/beta * 1/S - S' - I'",
                "$S$ changes with time, so the chain rule is needed.",
            ),
            Mistake(
                "lost sign",
                "-alpha*I + beta*S*I - beta*S*I - alpha*I",
                "The minus in front of $I'$ applies to both of its terms.",
            ),
            Mistake(
                "lost the sign of S'",
                "-alpha*I - beta*S*I - beta*S*I + alpha*I",
                "There is a minus sign in front of $S'$, and another in the equation for $S'$.",
            ),
        ],
    )
    proof = Written(
        rubric=[
            (r"Differentiates $V$ with the chain rule, noting that $S > 0$.", 1),
            ("Puts in the equations, and gets $V' = 0$ at every time.", 1),
            ("Concludes that $V$ is constant, because its derivative is 0 on a whole interval.", 1),
        ],
        model=r"Since $S > 0$, the function $\log S(t)$ is defined, and by the chain rule its derivative is "
        r"$S'/S$. So $V' = \frac{\alpha}{\beta}\,\frac{S'}{S} - S' - I'$. The equations give "
        r"$S'/S = -\beta I$ and $S' + I' = -\alpha I$. Therefore $V' = -\alpha I + \alpha I = 0$ at every "
        "time. A function whose derivative is 0 on an interval is constant there (Problem 1c). So "
        "$V(S(t), I(t)) = V(S_0, I_0)$ for all $t$. ∎",
    )
    return Question(
        prompt=f"Take a solution of the SIR model{SIR_EQUATIONS}with $S > 0$, and let ${_V}$.",
        parts={
            "chain": Part(
                "Work out $V'$ along the solution, in a chain of equal expressions. Type each fraction in "
                "brackets, as in `(alpha/beta)`.",
                chain,
                2,
            ),
            "proof": Part("Prove that $V(S(t), I(t))$ is constant. Name the facts you use.", proof),
        },
        hints=[
            "How did you prove that $S + I + R$ is constant?",
            "Put in the equations of the model, and see what cancels. In the proof, also say which rule gives "
            "the first line, and why the logarithm is defined.",
            r"$S'/S = -\beta I$. Take care with the minus signs in front of $S'$ and $I'$.",
        ],
    )


@entry(
    "orbit-from-v",
    "How many are ill now?",
    level="core",
    vary={
        "alpha": [0.4, 0.5, 0.6, 0.7],
        "S0": [850, 900, 950],
        "I0": [20, 30, 40],
        "S": [450, 500, 550, 600],
    },
)
def orbit_from_v(alpha: float = 0.6, S0: int = 900, I0: int = 20, S: int = 600) -> Question:
    beta = 0.002
    caught, recovered = S0 + I0 - S, alpha / beta * log(S0 / S)
    infected = Number(
        caught - recovered,
        rel=0.005,
        mistakes=[
            Mistake("forgot the recovered", caught, "That many have caught the disease. Are they all still ill?"),
            Mistake(
                "lost sign",
                caught + recovered,
                "That is more than have ever been ill. Check the logarithm's sign.",
            ),
            Mistake("base 10", caught - recovered / log(10), BASE_TEN),
            Mistake(
                "forgot the first patients",
                caught - recovered - I0,
                "The starting value of $V$ includes $I_0$.",
            ),
        ],
    )
    everyone = Mistake("counted the ill too", caught, "That many are not susceptible. Some of them are still ill.")
    return Question(
        prompt=f"An epidemic follows the SIR model{sir_plane(beta, alpha)}from $S_0 = {S0}$, $I_0 = {I0}$ "
        f"and $R(0) = 0$. You may use that ${_V}$ is constant. Some days later, $S = {S}$.",
        parts={
            "infected": Part("What is $I$ at that moment?", infected, 2),
            "recovered": Part("What is $R$ at that moment?", Number(recovered, rel=0.01, mistakes=[everyone])),
        },
        hints=[
            "You do not need to know which day it is.",
            "Write $V$ at the start and $V$ now, and set them equal. For $R$, use another thing that is constant.",
            rf"At the start, $V = {alpha / beta:g}\log {S0} - {S0} - {I0}$.",
        ],
    )


@entry("orbit-slope", "The slope of an orbit", level="core")
def orbit_slope() -> Question:
    slope = Expression(
        "-1 + alpha/(beta*S)",
        variables=SIR_RANGES,
        mistakes=[
            Mistake("lost sign", "1 - alpha/(beta*S)", "The orbit runs to the left: $S'$ has a minus sign."),
            Mistake(
                "flipped ratio",
                "beta*S/(alpha - beta*S)",
                "That is $dS/dI$. A slope is up divided by across.",
            ),
            Mistake(
                "rate in time",
                "beta*S*I - alpha*I",
                "That is the change of $I$ for each day, not for each $S$.",
            ),
        ],
    )
    family = Choice(
        [
            "They are copies of one curve, moved left or right.",
            "They are copies of one curve, moved up or down.",
            "They are copies of one curve, stretched upwards by different factors.",
        ],
        "B",
        mistakes=[
            Mistake("moved sideways", "A", "Then their tops would lie at different values of $S$. Do they?"),
            Mistake(
                "stretched",
                "C",
                "Then a higher orbit would be steeper. Does your slope depend on the height?",
            ),
        ],
    )
    return Question(
        prompt=f"Consider the orbits of the SIR model{SIR_EQUATIONS}where $S > 0$ and $I > 0$.",
        parts={
            "slope": Part("Find the slope $dI/dS$ of the orbit through $(S, I)$.", slope),
            "family": Part(r"What does this say about the orbits, for fixed $\alpha$ and $\beta$?", family),
        },
        hints=[
            "In a short time, how far does the point move up, and how far across?",
            "Divide one rate by the other, and cancel. Which letters are left?",
            r"The numerator is $I' = I\,(\beta S - \alpha)$.",
        ],
    )


@entry(
    "rumour-orbits",
    "The orbit of a rumour",
    level="challenge",
    vary={"N": [400, 500, 600, 800, 1000, 2000], "I0": [5, 10, 20]},
)
def rumour_orbits(N: int = 1000, I0: int = 10) -> Question:
    S0 = N - I0
    ranges = {"S": (N / 4, S0)}
    slope = Expression(
        f"{N}/S - 2",
        variables={**ranges, "I": (1, N / 4), "beta": (0.001, 0.01)},
        mistakes=[
            Mistake("lost sign", f"2 - {N}/S", "You are dividing by $S'$, which has a minus sign."),
            Mistake("lost a term", f"{N}/S - 1", "Multiply out the bracket. How many terms of $I'$ contain $S$?"),
        ],
    )
    orbit = Expression(
        f"{I0} + 2({S0} - S) + {N} log(S/{S0})",
        variables=ranges,
        mistakes=[
            Mistake(
                "forgot the constant",
                f"{N} log(S) - 2S",
                "That has the right slope. Now move it up or down, so that it passes through the start.",
            )
        ],
    )
    return Question(
        prompt=f"A rumour spreads among {N} people. $S$ of them have not heard it, and $I$ are telling it. "
        "A teller loses interest on meeting someone who already knows it. This gives\n\n$$\nS' = "
        rf"-\beta SI, \qquad I' = \beta SI - \beta I\,({N} - S)."
        f"\n$$\n\nAt the start, $S = {S0}$ and $I = {I0}$.",
        parts={
            "slope": Part("Find the slope $dI/dS$ of the orbit.", slope),
            "orbit": Part(
                "Find the equation of the orbit: give $I$ in terms of $S$. Do not round any numbers.", orbit, 2
            ),
        },
        hints=[
            "The method that gives the orbits of the SIR model works here too.",
            "Divide $I'$ by $S'$. Find a function of $S$ with that derivative, and add a constant to fit the start.",
            rf"$I' = \beta I\,(2S - {N})$. Later you will need a function whose derivative is $1/S$.",
        ],
    )


@entry(
    "euler-drift",
    "Measuring Euler's error",
    level="core",
    vary={"alpha": [0.4, 0.6, 0.8], "S": [600, 700, 800], "I": [100, 150], "total": [6, 12, 15, 30]},
)
def euler_drift(alpha: float = 0.6, S: int = 800, I: int = 100, total: int = 12) -> Question:
    beta, h, wanted = 0.002, 0.5, 0.3
    recovered = h * alpha * I
    logarithmic = alpha / beta * log(1 - h * beta * I)
    drift = Number(
        logarithmic + recovered,
        rel=0.02,
        mistakes=[
            Mistake("lost sign", -logarithmic - recovered, "Take the new value of $V$ minus the old one."),
            Mistake(
                "assumed V constant",
                0,
                "The true solution keeps $V$ constant. Does an Euler step stay on it?",
            ),
            Mistake("base 10", logarithmic / log(10) + recovered, BASE_TEN),
            Mistake(
                "forgot the step length",
                alpha / beta * log(1 - beta * I) + alpha * I,
                "That is for a step of one whole day. Multiply each rate by $h$.",
            ),
        ],
    )
    step = Number(
        0.1 * wanted / total,
        rel=0.05,
        mistakes=[Mistake("flipped ratio", 0.1 * total / wanted, "That is a longer step. Would it drift less?")],
    )
    return Question(
        prompt=f"True solutions of the SIR model{sir_plane(beta, alpha)}keep "
        rf"$V = {alpha / beta:g}\log S - S - I$ constant. Euler's method does not.",
        parts={
            "drift": Part(
                f"Take one Euler step of length $h = {h}$ from $(S, I) = ({S}, {I})$. What is the new value "
                "of $V$ minus the old one? Round only at the end.",
                drift,
                2,
            ),
            "step": Part(
                f"Over one whole epidemic, $V$ falls by about {total} with $h = 0.1$, and by about "
                f"{total / 2:g} with $h = 0.05$. If this pattern goes on, which $h$ makes it fall by "
                f"${wanted}$?",
                step,
            ),
        },
        hints=[
            "First find where the step lands.",
            "Work out $V$ at both points, and subtract. For the last part, how does the drift depend on $h$?",
            rf"The step lowers $S$ by ${h} \times {beta} \times {S} \times {I}$.",
        ],
    )


@entry(
    "decreasing-quantity",
    "A quantity that only falls",
    level="challenge",
    vary={"turn": [2, 3, 4, 5], "brake": [2, 3, 4, 5]},
)
def decreasing_quantity(turn: int = 2, brake: int = 3) -> Question:
    derivative = Expression(
        f"-{2 * brake}X^2 - 2Y^2",
        variables={"X": (-5, 5), "Y": (-5, 5)},
        mistakes=[
            Mistake("forgot the chain rule", "2X + 2Y", "$X$ and $Y$ change with time. Where are $X'$ and $Y'$?"),
            Mistake("lost the factor 2", f"-{brake}X^2 - Y^2", "Look again at the derivative of a square."),
        ],
    )
    meaning = Choice(
        [
            "Every orbit lies on a circle round the origin.",
            "$X$ and $Y$ both fall all the time.",
            "No orbit is a closed loop round the origin.",
            "Solutions that start far from the origin move further away.",
        ],
        "C",
        mistakes=[
            Mistake("taken for conserved", "A", "On such a circle $D$ would be constant. Is $D'$ equal to 0?"),
            Mistake("each variable falls", "B", "$D$ measures only the distance. Find $Y'$ at the point $(1, 0)$."),
            Mistake("lost sign", "D", "A square is never negative. So which sign does $D'$ have?"),
        ],
    )
    return Question(
        prompt=f"Let $X' = -{turn}Y - {brake}X$ and $Y' = {turn}X - Y$, and let $D = X^2 + Y^2$.",
        parts={
            "derivative": Part("Find $D'$ along solutions, in terms of $X$ and $Y$.", derivative),
            "meaning": Part("What follows from it?", meaning),
        },
        hints=[
            "$D$ is the square of the distance from the origin.",
            "Differentiate, put in the equations, and multiply out. Can the result ever be positive?",
            r"$D' = 2X\,X' + 2Y\,Y'$.",
        ],
    )
