"""Chapter 2, second half: stationary solutions, sign regions and the long run."""

from ..answers import Choice, Derivation, Expression, Intervals, Mistake, Number, NumberSet, Sketch
from ..formulas import tex
from .entry import Part, Question, entry

_SWAPPED = "Solutions rise where the right-hand side is positive, and fall where it is negative. Test one point."


@entry(
    "between-the-walls",
    "Between two walls",
    level="core",
    vary={"low": [-1, 0, 1], "high": [5, 6, 7], "turn": [2, 3, 4]},
)
def between_the_walls(low: int = 1, high: int = 5, turn: int = 3) -> Question:
    stationary = NumberSet(
        f"{{{low}; {high}}}",
        variable="X",
        mistakes=[
            Mistake(
                "time taken for a solution",
                f"{{{low}; {turn}; {high}}}",
                "A stationary solution is a value of $X$ that makes the right-hand side 0 at every time.",
            )
        ],
    )
    rising = Intervals(
        f"(-inf; {turn})",
        variable="t",
        ends="either",
        mistakes=[
            Mistake("rising and falling swapped", f"({turn}; inf)", _SWAPPED),
            Mistake(
                "values for times",
                f"({low}; {high})",
                "Those are the values that $X$ can take. We ask for times.",
            ),
            Mistake("past left out", f"(0; {turn})", "That is right from time 0 on. What about negative times?"),
        ],
    )
    highest = Choice(
        [
            f"It is exactly {high}.",
            f"It is above {high}.",
            f"It is below {high}.",
            "There is no largest value.",
        ],
        right="C",
        mistakes=[
            Mistake("solutions touch", "A", "Then two different solutions would pass through one point."),
            Mistake("solutions cross", "B", "What would the solution have to cross on its way there?"),
            Mistake("turn missed", "D", "Does the solution rise for ever? Look at the factor with $t$."),
        ],
    )
    return Question(
        prompt=f"Consider $X' = {tex(f'({turn} - t)(X - {low})({high} - X)')}$, for all real $t$.",
        parts={
            "stationary": Part("Find the values of $X$ that are stationary solutions.", stationary),
            "rising": Part(f"At which times $t$ is the solution with $X(0) = {low + 1}$ rising?", rising),
            "highest": Part("What can you say about the largest value of that solution?", highest),
        },
        hints=[
            "Draw the stationary solutions first, and mark the starting point.",
            "Solutions never cross. So two of the three factors keep their signs for ever.",
            f"At $X = {low + 1}$, both factors with $X$ are positive. Can they ever become 0 along this solution?",
        ],
    )


@entry(
    "logistic-signs",
    "Reading an autonomous equation",
    level="core",
    problem="3a",
    vary={"high": [1, 2, 3, 4], "low": [-4, -3, -2, -1]},
    where=lambda high, low: high != -low and high - low < 7,
)
def logistic_signs(high: int = 1, low: int = -2) -> Question:
    equation = f"({high} - X)(X + {-low})"
    between, outside = f"({low}; {high})", f"(-inf; {low}) U ({high}; inf)"
    start = low + 1
    at_ends = "Nearly. What does a solution do if it starts exactly at one of your end points?"
    signs = "Put each of your numbers into the right-hand side. Do you get 0? Check the signs."
    stationary = NumberSet(
        f"{{{low}; {high}}}",
        variable="X",
        mistakes=[
            Mistake("lost sign", f"{{{-high}; {-low}}}", signs),
            Mistake("lost sign", f"{{{high}; {-low}}}", signs),
        ],
    )
    rising = Intervals(
        between,
        variable="X",
        mistakes=[
            Mistake("rising and falling swapped", outside, _SWAPPED),
            Mistake("stationary ends included", f"[{low}; {high}]", at_ends),
            Mistake("lost sign", f"({-high}; {-low})", "The sign can change only where the right-hand side is 0."),
            Mistake("one factor only", f"X < {high}", "That is where one factor is positive. What about the other?"),
        ],
    )
    falling = Intervals(
        outside,
        variable="X",
        mistakes=[
            Mistake("rising and falling swapped", between, _SWAPPED),
            Mistake("stationary ends included", f"(-inf; {low}] U [{high}; inf)", at_ends),
            Mistake("one region missed", f"({high}; inf)", "Here $X$ may be negative too. Test every region."),
        ],
    )
    limit = Number(
        str(high),
        mistakes=[
            Mistake("nearest wall", str(low), "Is this solution moving towards that wall, or away from it?"),
            Mistake("start for limit", str(start), "That is where it starts. Is $X'$ equal to 0 there?"),
            Mistake("wall ignored", "inf", "It does rise for ever. But what would it have to cross on its way?"),
        ],
    )
    sketch = Sketch(
        {"t": (0, 2), "X": (low - 3, high + 2)},
        equation=equation,
        start=[(0, high + 1), (0, start), (0, low - 1)],
        stationary=True,
    )
    return Question(
        prompt=f"Consider $X' = {equation}$, where $X$ may be any real number.",
        parts={
            "stationary": Part("Find the values of $X$ that are stationary solutions.", stationary, label="a, i"),
            "rising": Part("For which values of $X$ are solutions rising?", rising, label="a, ii"),
            "falling": Part("For which values of $X$ are they falling?", falling, label="a, iii"),
            "limit": Part(
                rf"What does the solution with $X(0) = {start}$ tend to as $t \to \infty$?",
                limit,
                label="a, iv",
            ),
            "sketch": Part(
                "Draw the stationary solutions. "
                "Then sketch the three solutions that start at the marked points, "
                f"$X(0) = {high + 1}$, $X(0) = {start}$ and $X(0) = {low - 1}$, to the edge of the picture.",
                sketch,
                points=2,
                label="a, v",
            ),
        },
        hints=[
            "You do not need a formula for the solutions. Look at the sign of the right-hand side.",
            "Find where each factor is 0, and make a table of signs. "
            "In the sketch, draw curves that follow those signs and cross no stationary solution.",
            f"The factor ${high} - X$ is positive for $X < {high}$. Do the same for the other factor.",
        ],
    )


@entry(
    "circle-signs",
    "An equation that depends on time",
    level="core",
    problem="3b",
    vary={"across": [-2, -1, 1, 2], "up": [-2, -1, 1, 2]},
)
def circle_signs(across: int = 0, up: int = 0) -> Question:
    t, X = (f"({name} - {shift})" if shift else name for name, shift in (("t", across), ("X", up)))
    equation = f"{X}^2 + {t}^2 - 1"
    circle = f"the circle with radius 1 and centre $(t, X) = ({across}, {up})$"
    band = f"${up - 1} < X < {up + 1}$"
    regions = [
        f"In the whole band {band}.",
        f"Inside {circle}.",
        f"In the square with ${across - 1} < t < {across + 1}$ and {band}.",
        f"Outside {circle}.",
        f"Where $X > {up + 1}$ or $X < {up - 1}$, and nowhere else.",
    ]
    time_matters = "The sign depends on $t$ too. Test a point far to the right."
    stationary = NumberSet(
        "{}",
        variable="X",
        mistakes=[
            Mistake(
                "zero at one time only",
                answer,
                "That makes the right-hand side 0 at some moment. A stationary solution needs 0 at every time.",
            )
            for answer in (f"{{{up - 1}; {up + 1}}}", str(up - 1), str(up), str(up + 1))
        ],
    )
    falling = Choice(
        regions,
        right="B",
        mistakes=[
            Mistake("time ignored", "A", time_matters),
            Mistake("square for disc", "C", "Test the centre of the square, and a point very near a corner."),
            Mistake("rising and falling swapped", "D", _SWAPPED),
            Mistake("time ignored", "E", time_matters),
        ],
    )

    def beyond(distance: float) -> str:
        return f"X < {up - distance:g} or X > {up + distance:g}"

    moment = f"{across + 0.6:g}"
    rising = Intervals(
        beyond(0.8),
        variable="X",
        ends="either",
        mistakes=[
            Mistake("rising and falling swapped", f"({up - 0.8:g}; {up + 0.8:g})", _SWAPPED),
            Mistake("time ignored", beyond(1), f"Put $t = {moment}$ into the right-hand side first."),
            Mistake("root forgotten", beyond(0.64), "You have found what the square must exceed. Now take the root."),
            Mistake("one region missed", f"X > {up + 0.8:g}", "A negative number can have a large square too."),
        ],
    )
    sketch = Sketch(
        {"t": (across - 2, across + 2), "X": (up - 2.5, up + 2.5)},
        equation=equation,
        through=[(across, up), (across, up + 2)],
    )
    return Question(
        prompt=f"Consider $X' = {tex(equation)}$, for all real $t$ and $X$.",
        parts={
            "stationary": Part(
                "Find the values of $X$ that are stationary solutions. Type `none` if there are none.",
                stationary,
                label="b, i",
            ),
            "falling": Part("Where exactly are solutions falling?", falling, label="b, ii"),
            "rising": Part(
                f"Where are they rising? Give all the values of $X$ for which they rise at the time $t = {moment}$.",
                rising,
                label="b, iii",
            ),
            "sketch": Part(
                f"Sketch the two solutions through the marked points, $X({across}) = {up}$ and "
                f"$X({across}) = {up + 2}$. Follow each both ways, to the edge of the picture.",
                sketch,
                points=2,
                label="b, iv",
            ),
        },
        hints=[
            "The right-hand side depends on both $t$ and $X$, so think of regions of the plane.",
            "Find the curve on which the right-hand side is 0, and test one point on each side. "
            "Does that curve contain a whole horizontal line? In the sketch, turn only where you cross it.",
            f"The right-hand side is 0 where ${tex(f'{X}^2 + {t}^2')} = 1$. Think of Pythagoras' theorem.",
        ],
    )


@entry(
    "lasting-cold",
    "The cold that stays",
    level="core",
    vary={"pupils": [600, 700, 800, 900], "recovery": [0.1, 0.2, 0.25, 0.4, 0.5]},
)
def lasting_cold(pupils: int = 600, recovery: float = 0.2) -> Question:
    level = pupils - round(1000 * recovery)
    no_recovery = "When everyone is ill, people are still recovering. So is $X'$ equal to 0 there?"
    stationary = NumberSet(
        f"{{0; {level}}}",
        variable="X",
        mistakes=[
            Mistake("recoveries ignored", f"{{0; {pupils}}}", no_recovery),
            Mistake("divided by X", str(level), "Did you divide by $X$? That can lose a solution."),
        ],
    )
    limit = Number(
        str(level),
        mistakes=[
            Mistake("recoveries ignored", str(pupils), no_recovery),
            Mistake("nearest wall", "0", "Find the sign of $X'$ at the start. Which way does the solution move?"),
        ],
    )
    enough = Number(
        f"{pupils / 1000:g}",
        mistakes=[
            Mistake(
                "balance at the start only",
                f"{(pupils - 5) / 1000:g}",
                "Then the number stays at 5. To reach 0, it must fall however few are ill.",
            )
        ],
    )
    return Question(
        prompt=f"In a school of {pupils} pupils, the number $X$ who have a cold follows\n\n"
        rf"$$X' = 0.001\,X({pupils} - X) - {recovery}X.$$"
        "\n\nThe first term counts infections a day, and the second counts recoveries. At first, $X(0) = 5$.",
        parts={
            "stationary": Part("Find the values of $X$ that are stationary solutions.", stationary),
            "limit": Part(r"What does $X(t)$ tend to as $t \to \infty$?", limit),
            "recovery": Part(
                f"A medicine speeds up recovery: ${recovery}$ becomes a larger number $r$. "
                "What is the smallest $r$ for which $X(t)$ tends to 0?",
                enough,
                points=2,
            ),
        },
        hints=[
            "Signs are easy to read from a product. Can you write the right-hand side as one?",
            "Find the stationary solutions and the sign between them. "
            "Then repeat with $r$, and ask when there is no positive stationary solution left.",
            rf"$X' = X\,\big(0.001({pupils} - X) - {recovery}\big)$.",
        ],
    )


@entry(
    "only-exponentials",
    "No other solutions",
    level="challenge",
    vary={"k": range(2, 7), "start": range(2, 8)},
)
def only_exponentials(k: int = 3, start: int = 4) -> Question:
    decay = f"exp(-{k}t)"
    steps = Derivation(
        [f"X' {decay} - {k}X {decay}", f"{k}X {decay} - {k}X {decay}", "0"],
        variables={"t": (-1, 1), "X": (-5, 5)},
        given={"X'": f"{k}X"},
    )
    solution = Expression(
        f"{start} exp({k}t)",
        variables={"t": (-3, 3)},
        mistakes=[
            Mistake("start forgotten", f"exp({k}t)", "That solves the equation. Now check its value at $t = 0$."),
            Mistake("g for X", str(start), "It is $g$ that is constant. Now solve for $X$."),
            Mistake("lost sign", f"{start} {decay}", f"To undo a factor $e^{{-{k}t}}$, what must you multiply by?"),
        ],
    )
    return Question(
        prompt=f"Let $X(t)$ be any solution of $X' = {k}X$ with $X(0) = {start}$. "
        "Do not assume that you know its "
        rf"formula. Define $g(t) = X(t)\,e^{{-{k}t}}$.",
        parts={
            "steps": Part("Show that $g' = 0$. We have used the product rule for you.", steps, points=2),
            "solution": Part("What does this tell you about $g$? Use it to find $X(t)$.", solution),
        },
        hints=[
            "You know one thing about $X'$: the differential equation.",
            "Replace $X'$ and simplify. A function with derivative 0 is constant, so it keeps its value at $t = 0$.",
            f"In your first new line, write ${k}X$ in place of $X'$. Later, work out $g(0)$.",
        ],
    )
