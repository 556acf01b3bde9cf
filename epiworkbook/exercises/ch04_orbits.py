"""Chapter 4, second half: Problems 4 to 6, on the orbits of the SIR model."""

from ..answers import (
    Choice,
    Derivation,
    Ends,
    Expression,
    Intervals,
    Mistake,
    Ordering,
    Passes,
    Peak,
    Sketch,
    Step,
    Written,
)
from .ch04_model import PER_PAIR, SIR_EQUATIONS
from .entry import Part, Question, entry

SIR_RANGES = {"S": (1, 1000), "I": (1, 1000), "alpha": (0.1, 2), "beta": (0.001, 0.01)}
SIR_RATES = {"S'": "-beta*S*I", "I'": "beta*S*I - alpha*I", "R'": "alpha*I"}


def sir_plane(beta: float, alpha: float) -> str:
    """The first two equations with numbers put in, as a displayed formula."""
    return "\n\n$$\n" + rf"S' = -{beta:g}\,SI, \qquad I' = {beta:g}\,SI - {alpha:g}\,I" + "\n$$\n\n"


@entry("constant-population", "The population is constant", level="core", problem="4")
def constant_population() -> Question:
    chain = Derivation(
        ["S' + I' + R'", "-beta*S*I + (beta*S*I - alpha*I) + alpha*I", "0"],
        variables={**SIR_RANGES, "R": (1, 1000)},
        given=SIR_RATES,
        mistakes=[
            Mistake(
                "lost sign",
                "S' + I' + R' = beta*S*I + (beta*S*I - alpha*I) + alpha*I",
                "An infection takes a person out of $S$.",
            )
        ],
    )
    proof = Written(
        rubric=[
            ("Uses the sum rule to write $N' = S' + I' + R'$.", 1),
            ("Puts in the three equations, and gets $N' = 0$ at every time.", 1),
            ("Concludes that $N$ is constant, because its derivative is 0 on a whole interval.", 1),
        ],
        model="Take any solution, and let $N(t) = S(t) + I(t) + R(t)$. By the sum rule, "
        r"$N' = S' + I' + R'$. The equations give $N' = -\beta SI + (\beta SI - \alpha I) + \alpha I = 0$ "
        "at every time. A function whose derivative is 0 on an interval is constant there (Problem 1c). So "
        "$N(t) = N(0)$ for all $t$. ∎",
    )
    return Question(
        prompt=f"Let $S$, $I$ and $R$ solve the SIR model{SIR_EQUATIONS}and let $N = S + I + R$.",
        parts={
            "chain": Part("Work out $N'$ in a chain of equal expressions.", chain, 2),
            "proof": Part("Prove that $N$ is constant. Write in full sentences, and name the facts you use.", proof),
        },
        hints=[
            "You have no formula for $N(t)$. What do the equations tell you about it?",
            "Put the three right-hand sides in, and see what cancels. For the proof, recall what a derivative "
            "that is 0 at every time says about a function.",
            r"Your second line can begin `-beta*S*I + (`, with the right-hand side for $I'$ in the brackets.",
        ],
    )


@entry(
    "sir-stationary-points",
    "Stationary points and the axes",
    level="core",
    problem="5a and 5b",
    vary={"alpha": [0.2, 0.25, 0.4, 0.6, 0.8], "I0": [20, 30, 40, 60, 80]},
)
def sir_stationary_points(alpha: float = 0.25, I0: int = 40) -> Question:
    beta = 0.002
    line = f"{alpha / beta:g}"
    stationary = Choice(
        [
            "Only the origin $(0, 0)$.",
            f"The origin and the point $({line}, 0)$, and no others.",
            "All points with $I = 0$, and no others.",
            "All points with $S = 0$, and all points with $I = 0$.",
            f"All points with $I = 0$, and all points with $S = {line}$.",
        ],
        "C",
        mistakes=[
            Mistake("origin only", "A", "The origin is one. But a product is 0 as soon as one of its factors is."),
            Mistake("two points only", "B", "Both are stationary. Now test a third point between them."),
            Mistake("only S stands still", "D", "There $S' = 0$. At a stationary point $I'$ must be 0 as well."),
            Mistake("only I stands still", "E", "There $I' = 0$. At a stationary point $S'$ must be 0 as well."),
        ],
    )
    no_infected = Choice(
        [
            "It stays where it is.",
            "It moves along the axis towards the origin.",
            "It leaves the axis if $S$ is large enough.",
        ],
        "A",
        mistakes=[
            Mistake("S falls with nobody infected", "B", "For $S$ to fall, someone must be infected. By whom?"),
            Mistake("an epidemic from nothing", "C", "Put $I = 0$ into the equation for $I'$. Does $S$ matter?"),
        ],
    )
    no_susceptible = Expression(
        f"{I0} exp(-{alpha} t)",
        variables={"t": (0, 20)},
        mistakes=[
            Mistake("lost sign", f"{I0} exp({alpha} t)", "That grows, although there is nobody left to infect."),
            Mistake(
                "a straight line",
                f"{I0} - {I0 * alpha:g} t",
                "That keeps the first rate for ever. But as $I$ shrinks, fewer people recover each day.",
            ),
            Mistake(
                "steps of a day",
                f"{I0} * {1 - alpha:g}^t",
                "That is Euler's method with steps of one day. Which function has a derivative proportional to itself?",
            ),
            Mistake("forgot the start", f"exp(-{alpha} t)", "That solves the equation. Now try $t = 0$ in it."),
        ],
    )
    return Question(
        prompt=rf"Consider the SIR model{sir_plane(beta, alpha)}in the quarter of the plane where $S \ge 0$ "
        r"and $I \ge 0$.",
        parts={
            "stationary": Part("Which points are stationary?", stationary, label="a"),
            "no_infected": Part("What does a solution do if it starts on the axis $I = 0$?", no_infected, label="b, i"),
            "no_susceptible": Part(
                f"A solution starts on the other axis, at $S = 0$ and $I = {I0}$. Find $I(t)$.",
                no_susceptible,
                label="b, ii",
            ),
        },
        hints=[
            "At a stationary point, both derivatives are 0 together.",
            "Find where $S' = 0$, and test those points in the equation for $I'$. For each axis, put 0 into "
            "both equations and see what is left.",
            "$S' = 0$ when $S = 0$ or $I = 0$. In the first case, the equation for $I$ has the form $I' = kI$.",
        ],
    )


@entry(
    "sir-signs",
    "Rising and falling",
    level="core",
    problem="5c and 5d",
    vary={"beta": [0.001, 0.002, 0.004, 0.005], "alpha": [0.2, 0.3, 0.4, 0.6, 0.7, 0.9]},
)
def sir_signs(beta: float = 0.002, alpha: float = 0.6) -> Question:
    line, flipped = f"{alpha / beta:g}", f"{beta}/{alpha}"
    sides = "Your dividing line is right. Now test one very large $S$ in the equation for $I'$."
    ratio = r"The ratio is upside down. Put your end point into the equation: is $I'$ equal to 0 there?"

    def region(right: str, other_side: str, upside_down: str) -> Intervals:
        mistakes = [Mistake("sides swapped", other_side, sides), Mistake("flipped ratio", upside_down, ratio)]
        return Intervals(right, variable="S", ends="either", domain="(0, inf)", mistakes=mistakes)

    susceptible = Choice(
        [
            "It rises everywhere.",
            "It falls everywhere.",
            "It falls where $I$ rises, and rises where $I$ falls.",
        ],
        "B",
        mistakes=[
            Mistake("lost sign", "A", "Look again at the sign in front of the product."),
            Mistake("the recovered return to S", "C", "When $I$ falls, where do those people go?"),
        ],
    )
    extremum = Choice(
        [
            "$I$ never has a local extremum.",
            "$I$ has exactly one local maximum, wherever the solution starts.",
            "$I$ can have a local minimum, but never a local maximum.",
            "$I$ has at most one local extremum, and it is a maximum.",
            "$I$ can have several local maxima, with minima between them.",
        ],
        "D",
        mistakes=[
            Mistake("no extremum", "A", "Can a solution pass from the region where $I$ rises into the other one?"),
            Mistake("always a peak", "B", "Follow a solution that starts in the region where $I$ falls."),
            Mistake("orbit run backwards", "C", "Which way does $S$ move? So which region is visited first?"),
            Mistake(
                "several waves",
                "E",
                "A second wave would have to cross the dividing line again. Can $S$ do that?",
            ),
        ],
    )
    return Question(
        prompt=f"Consider the SIR model{sir_plane(beta, alpha)}at points where $S > 0$ and $I > 0$.",
        parts={
            "susceptible": Part("What does $S$ do?", susceptible, label="c, i"),
            "rising": Part(
                "For which $S$ does $I$ rise?",
                region(f"({line}, inf)", f"(0, {line})", f"({flipped}, inf)"),
                label="c, ii",
            ),
            "falling": Part(
                "For which $S$ does $I$ fall?",
                region(f"(0, {line})", f"({line}, inf)", f"(0, {flipped})"),
                label="c, iii",
            ),
            "extremum": Part("Which is true of $I(t)$ for $t > 0$?", extremum, label="d"),
        },
        hints=[
            "A quantity rises where its derivative is positive.",
            "Write $I'$ as a product, and find the sign of each factor. For the extremum, ask in which "
            "order a solution can visit the regions that you found.",
            rf"$I' = I\,({beta}\,S - {alpha})$, and the first factor is positive.",
        ],
    )


def _orbit_sketch(beta: float, alpha: float, S0: int, I0: int) -> Sketch:
    N, threshold = S0 + I0, alpha / beta
    under_the_line = [
        Passes(
            x=(S - 10, S + 10),
            y=(0, N - S + 30),
            name="more people than the population",
            feedback="Your orbit goes above the grey line, where $S + I = N$. What would $R$ be up there?",
        )
        for S in (850, 750, 650)
    ]
    features = [
        Peak(x=threshold, feedback="The top of the orbit is where $I' = 0$. Solve that for $S$."),
        Ends(
            y=0,
            name="ends with people still infected",
            feedback="Your orbit ends while people are still infected. Is that point stationary?",
        ),
        Ends(
            x=(20, N),
            name="nobody escapes",
            feedback="Your orbit runs into the origin. As the patients run out, what happens to $S'$? So can "
            "$S$ keep falling all the way?",
        ),
        Ends(
            x=(0, threshold - 50),
            name="stops at the threshold",
            feedback="After the top, your orbit drops straight down. What does $S$ do while people are still infected?",
        ),
        *under_the_line,
    ]
    return Sketch(
        {"S": (0, N), "I": (0, 500)},
        system=(f"-{beta}*S*I", f"{beta}*S*I - {alpha}*I"),
        start=[(S0, I0)],
        features=features,
        shown=[f"{N} - S"],
        labels=("susceptible S", "infected I"),
    )


@entry(
    "epidemic-threshold",
    "The orbit, and who can start an epidemic",
    level="core",
    problem="6",
    vary={"alpha": [0.35, 0.4, 0.45, 0.5], "I0": [30, 50, 80, 100]},
)
def epidemic_threshold(alpha: float = 0.4, I0: int = 50) -> Question:
    beta, S0 = 0.001, 1000 - I0
    threshold = Expression(
        "alpha/beta",
        variables={"alpha": (0.5, 2), "beta": (0.004, 0.01), "N": (600, 2000), "I0": (1, 50)},
        mistakes=[
            Mistake(
                "flipped ratio",
                "beta/alpha",
                "The ratio is upside down. Should a more infectious disease need more susceptible people to "
                "get going, or fewer?",
            ),
            Mistake("divided by N", "alpha*N/beta", PER_PAIR),
            Mistake(
                "used the numbers of the sketch",
                f"{alpha / beta:g}",
                r"That is right for the sketch. Now do the same working with the letters $\alpha$ and $\beta$.",
            ),
            Mistake(
                "lost sign",
                "-alpha/beta",
                "A number of people cannot be negative. Check the signs as you solve.",
            ),
            Mistake(
                "basic reproduction number",
                "beta*N/alpha",
                "That is a useful number, but it does not count people. For which $S_0$ is $I'(0) = 0$?",
            ),
        ],
    )
    side = Choice(
        [
            "$S_0$ is above that value.",
            "$S_0$ is below that value.",
            "$S_0$ is above it, and $I_0$ is large enough.",
        ],
        "A",
        mistakes=[
            Mistake("wrong side", "B", "Do more susceptible people make new infections faster or slower?"),
            Mistake("I0 matters", "C", "Write $I'(0)$ as a product. Can a positive $I_0$ change its sign?"),
        ],
    )
    return Question(
        prompt=f"The SIR model{SIR_EQUATIONS}starts from $S_0 > 0$, $I_0 > 0$ and $R(0) = 0$. Its "
        r"population $N = S_0 + I_0$ is large enough that $\beta N > \alpha$. There is an **epidemic** if "
        "$I$ grows at the start.",
        parts={
            "sketch": Part(
                rf"Sketch the orbit for $\beta = {beta}$ and $\alpha = {alpha}$, from $({S0}, {I0})$ to its "
                "end. The grey line is $S + I = N$.",
                _orbit_sketch(beta, alpha, S0, I0),
                3,
            ),
            "threshold": Part(
                r"Now let $\alpha$ and $\beta$ be any positive numbers. Which value of $S_0$ separates the "
                "starts that give an epidemic from those that do not? Give the value alone, with no "
                "inequality.",
                threshold,
            ),
            "side": Part("There is an epidemic exactly when:", side),
        },
        hints=[
            "In which direction does the point $(S, I)$ set off? Where does that direction change?",
            "Find the $I$-nullcline, and the signs of $S'$ and $I'$ on each side of it. The orbit is "
            "level where it crosses the nullcline.",
            r"At the start, $I'(0) = I_0\,(\beta S_0 - \alpha)$. When is this positive?",
        ],
    )


@entry("infection-dies-out", "Every epidemic dies out", level="challenge", problem="6, continued")
def infection_dies_out() -> Question:
    steps = {
        "monotone": Step("$S$ is decreasing and $R$ is increasing."),
        "limits": Step(
            "Being monotone and bounded, $S$ and $R$ have limits.",
            after=["monotone"],
            why="First say why they are monotone.",
        ),
        "limit": Step(
            r"So $I = N - S - R$ has a limit $L \ge 0$. Suppose that $L > 0$.",
            after=["limits"],
            why="A difference has a limit when each of its terms has one.",
        ),
        "rate": Step(
            r"From some time on, $I > L/2$, and so $R' > \alpha L/2$.",
            after=["limit"],
            why="What is $L$, and why is it positive?",
        ),
        "grows": Step(
            "By the mean value theorem, $R$ then grows past every bound.",
            after=["rate"],
            why="That needs a fixed positive number below $R'$.",
        ),
        "done": Step(
            r"This contradicts $R \le N$. So $L = 0$.",
            after=["grows"],
            why="What is it that contradicts the bound?",
        ),
    }
    false = {
        "$I$ is decreasing at all times, so it has a limit.": "In an epidemic, $I$ rises at first.",
        "In the end $S = 0$, so nobody is left to infect.": "We are told that $S$ stays positive.",
    }
    return Question(
        prompt=f"In the SIR model{SIR_EQUATIONS}you may use that $S$ and $I$ stay positive, that "
        "$S + I + R = N$ is constant, and that all three stay between 0 and $N$.",
        parts={"order": Part("Build a proof that $I(t)$ tends to 0.", Ordering(steps, false=false), 3)},
        hints=[
            "A proof by contradiction supposes the opposite of what we want, and reaches something impossible.",
            "First show that $I$ has a limit. Then ask what a positive limit would do to $R$.",
            "Begin with the two functions whose derivatives never change sign.",
        ],
    )
