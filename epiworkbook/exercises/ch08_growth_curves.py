"""Chapter 8: growth curves, and the stability of one equation."""

from collections.abc import Callable

from ..answers import Expression, Function, Mistake, Number, NumberSet, Point, Sketch, Steepest
from .entry import Part, Question, entry


@entry(
    "polynomial-forecast",
    "A polynomial through three counts",
    level="warm-up",
    vary={"first": [1, 2, 3, 5], "b": [3, 6], "end": [4, 6, 8, 10]},
)
def polynomial_forecast(first: int = 2, b: int = 3, end: int = 6) -> Question:
    a = b * end

    def n(t: int) -> int:
        return first + a * t**2 // 2 - b * t**3 // 3

    sign = Mistake("lost sign", (a, -b), "The formula already has a minus sign in front of $b$.")
    coefficients = Mistake(
        "gave the coefficients",
        (f"{a}/2", f"{b}/3"),
        "Those are the numbers in front of $t^2$ and $t^3$. Compare them with the formula for $n$.",
    )
    fastest = Mistake("peak for end", end / 2, "That is when new cases arrive fastest. When do they stop?")
    start = Mistake("forgot the first cases", n(end) - first, "The total includes the cases at time 0.")
    return Question(
        prompt=r"A growth curve has $n' = at - bt^2$, so that $n = n_0 + \frac{a}{2}t^2 - \frac{b}{3}t^3$. The total "
        f"numbers of cases at weeks 0, 1 and 2 are {first}, {n(1)} and {n(2)}.",
        parts={
            "parameters": Part(
                "Find $(a, b)$.", Point((str(a), str(b)), names=("a", "b"), mistakes=[sign, coefficients])
            ),
            "end": Part("At what time $t > 0$ do new cases stop?", Number(str(end), mistakes=[fastest])),
            "total": Part("What is the total then?", Number(str(n(end)), mistakes=[start])),
        },
        hints=[
            "Each count gives one equation.",
            "Put in $t = 1$ and $t = 2$, and solve the two equations. New cases stop when $n' = 0$.",
            rf"From $t = 1$ we get $\frac{{a}}{{2}} - \frac{{b}}{{3}} = {n(1) - first}$.",
        ],
    )


@entry(
    "stable-or-unstable",
    "Three equilibria",
    level="warm-up",
    vary={"low": [1, 2, 3, 4], "high": [5, 6, 7, 8, 9]},
)
def stable_or_unstable(low: int = 2, high: int = 7) -> Question:
    swapped = "Test the sign of $y'$ just above each equilibrium. Does $y$ move back, or further away?"
    stable = NumberSet(
        f"0; {high}",
        variable="y",
        mistakes=[
            Mistake("lost sign", str(low), swapped),
            Mistake("missed zero", str(high), "There are three factors. Have you tested the root of each?"),
        ],
    )
    unstable = NumberSet(str(low), variable="y", mistakes=[Mistake("lost sign", f"0; {high}", swapped)])
    return Question(
        prompt=rf"Consider the equation $y' = y\,(y - {low})\,({high} - y)$.",
        parts={
            "stable": Part("Which equilibria are stable?", stable),
            "unstable": Part("Which are unstable?", unstable),
        },
        hints=[
            "First find where the right-hand side $f(y)$ is 0.",
            "Find the sign of $f'$ at each equilibrium, or the sign of $f$ on both sides of it.",
            f"For $0 < y < {low}$, two of the factors are positive and one is negative. Which way does $y$ move?",
        ],
    )


@entry("logistic-sketch", "Sketching logistic growth", level="core", vary={"K": range(500, 750, 20)})
def logistic_sketch(K: int = 600) -> Question:
    sketch = Sketch(
        {"t": (0, 8), "n": (0, 1000)},
        equation=f"n (1 - n/{K})",
        start=[(0, 30), (0, 950)],
        # Any nearly steepest point counts, so a lower range would let through a curve with no S shape.
        features=[
            Steepest(y=(0.48 * K, 0.7 * K), feedback="The rate is small while $n$ is small. Where is it largest?")
        ],
    )
    ceiling = Mistake("took the ceiling", K, "What is $n'$ there? You want the $n$ that makes $n'$ largest.")
    rate = Mistake("gave the rate", K / 4, "That is the largest rate. At what value of $n$ is it reached?")
    return Question(
        prompt=rf"Consider the logistic equation $n' = n\,(1 - n/{K})$.",
        parts={
            "steepest": Part(
                "At what value of $n$ does a solution rise fastest?",
                Number(str(K // 2), mistakes=[ceiling, rate]),
            ),
            "sketch": Part("Sketch the solutions that start at $n = 30$ and at $n = 950$.", sketch, 2),
        },
        hints=[
            "Find the equilibria, and the sign of $n'$ between them and above them.",
            "Think of $n'$ as a function of $n$. What shape is its graph, and where is its top?",
            f"The derivative of $n - n^2/{K}$ with respect to $n$ is $1 - 2n/{K}$.",
        ],
    )


@entry(
    "sis-is-logistic",
    "SIS is logistic",
    level="core",
    vary={"N": [1500, 2000, 3000], "alpha": [0.1, 0.2, 0.25], "beta": [0.0004, 0.0005]},
)
def sis_is_logistic(N: int = 2000, alpha: float = 0.2, beta: float = 0.0004) -> Question:
    symbols = {"N": (1000, 3000), "alpha": (0.1, 0.5), "beta": (0.001, 0.01)}
    everyone = "That is the SI model. Here patients recover, so some people are always susceptible."
    healthy = "That many people are susceptible at the equilibrium. How many are infected?"
    rate = Expression(
        "beta N - alpha",
        variables=symbols,
        mistakes=[
            Mistake("forgot recovery", "beta N", everyone),
            Mistake("βSI/N", "beta - alpha", r"Our infection term is $\beta SI$, and at first $S$ is about $N$."),
        ],
    )
    capacity = Expression(
        "N - alpha/beta",
        variables=symbols,
        mistakes=[Mistake("forgot recovery", "N", everyone), Mistake("gave S", "alpha/beta", healthy)],
    )
    return Question(
        prompt=r"In the SIS model, $I' = \beta SI - \alpha I$ and $S + I = N$. Suppose that $\beta N > \alpha$. "
        r"The equation for $I$ can be written as $I' = r\,I\,(1 - I/K)$.",
        parts={
            "rate": Part(r"Find $r$ in terms of $N$, $\alpha$ and $\beta$.", rate),
            "capacity": Part("Find $K$ in the same terms.", capacity),
            "town": Part(
                rf"A town has $N = {N}$, $\alpha = {alpha}$ and $\beta = {beta}$. How many are ill in the long run?",
                Number(N - alpha / beta, rel=0.005, mistakes=[Mistake("gave S", alpha / beta, healthy)]),
            ),
        },
        hints=[
            "Get rid of $S$ first.",
            "Multiply out both forms of the equation, and compare the terms with $I$ and with $I^2$.",
            r"$I' = \beta\,(N - I)\,I - \alpha I$, and the logistic form is $rI - (r/K)\,I^2$.",
        ],
    )


@entry(
    "ceiling-from-three",
    "A ceiling from three counts",
    level="core",
    vary={"first": [10, 20], "factor": [3, 4], "percent": [70, 75, 80, 90]},
)
def ceiling_from_three(first: int = 10, factor: int = 3, percent: float = 83.3) -> Question:
    second, endless = first * factor, first * factor**2
    third = round(endless * percent / 100)
    u0, u1, u2 = 1 / first, 1 / second, 1 / third
    K = (u0 - 2 * u1 + u2) / (u0 * u2 - u1**2)
    counts = Mistake(
        "counts for reciprocals",
        (first - 2 * second + third) / (first * third - second**2),
        "The formula takes the reciprocals of the counts, not the counts themselves.",
    )
    linear = Mistake("equal steps", 2 * second - first, "Growth with no ceiling has equal ratios, not equal steps.")
    return Question(
        prompt=f"The total numbers of cases at weeks 0, 1 and 2 are {first}, {second} and {third}. The logistic "
        r"curve through them has the ceiling $K = \dfrac{u_0 - 2u_1 + u_2}{u_0u_2 - u_1^2}$, where $u_0$, $u_1$ "
        "and $u_2$ are the reciprocals of the counts.",
        parts={
            "ceiling": Part("Find $K$.", Number(K, rel=0.01, mistakes=[counts])),
            "endless": Part(
                "Keep the first two counts, and raise the third. At what value does the ceiling become infinite?",
                Number(endless, rel=0.005, mistakes=[linear]),
            ),
        },
        hints=[
            "Keep fractions, or many digits, until the very end.",
            "A fraction grows without limit when its denominator tends to 0.",
            f"$u_0 = 1/{first}$ and $u_1 = 1/{second}$. For the second part, solve $u_0u_2 = u_1^2$.",
        ],
    )


@entry("block-sums", "Block sums in Python", level="core")
def block_sums() -> Question:
    def from_blocks(counts: list[float], summary: Callable[[list[float]], float]) -> float:
        m = len(counts) // 3
        A, B, C = (summary(counts[start : start + m]) for start in (0, m, 2 * m))
        return m * (A - 2 * B + C) / (A * C - B**2)

    def right(counts: list[float]) -> float:
        return from_blocks(counts, lambda block: sum(1 / n for n in block))

    def without_m(counts: list[float]) -> float:
        return right(counts) / (len(counts) // 3)

    def summed_first(counts: list[float]) -> float:
        return from_blocks(counts, lambda block: 1 / sum(block))

    def no_reciprocals(counts: list[float]) -> float:
        return from_blocks(counts, sum)

    series = [
        [2, 5, 11, 22, 37, 52],
        [1, 4.4, 15],
        [3, 6, 12, 21, 36, 55, 74, 90, 101],
        [10, 19, 33, 52, 70, 83],
        [5, 8, 14, 22, 35, 52, 75, 99, 124, 145, 162, 175],
    ]
    estimate = Function(
        right,
        probes={"counts": series},
        starter='def ceiling(counts):\n    """K, from a list of 3, 6, 9, ... totals."""\n    return ...',
        mistakes=[
            Mistake("forgot the block length", without_m, "Each block sum holds $1/K$ not once, but $m$ times."),
            Mistake("reciprocal of the sum", summed_first, "Take the reciprocals first, and add them afterwards."),
            Mistake("counts for reciprocals", no_reciprocals, "Add up $1/n$ in each block, not $n$."),
        ],
    )
    return Question(
        prompt="A list holds $3m$ total counts at equal steps of time. Let $A$, $B$ and $C$ be the sums of $1/n$ over "
        r"its first, middle and last $m$ counts. Then $K = m\,\dfrac{A - 2B + C}{AC - B^2}$ estimates the ceiling.",
        parts={"estimate": Part("Complete the function, so that it returns this estimate.", estimate, 2)},
        hints=[
            "Work in stages: a list `u` of the reciprocals, then $m$, then the three sums, and last the formula.",
            "Find $m$ from the length of the list. Use `//`, because the ends of a slice must be whole numbers.",
            "Places are counted from 0, so `A = sum(u[0:m])`.",
        ],
    )


@entry(
    "hidden-ceiling",
    "When does the ceiling show?",
    level="challenge",
    vary={"K": [2000, 3000, 5000, 8000], "percent": [10, 20, 25, 30]},
)
def hidden_ceiling(K: int = 5000, percent: int = 20) -> Question:
    kept = 1 - percent / 100
    exponential = K / kept - K + 1
    ignored = Mistake("no ceiling", 100, "That is the exponential curve. The logistic one is a little lower.")
    level = Mistake("below the ceiling", kept * K, "Compare $n$ with the exponential curve, not with the ceiling.")
    other = Mistake("gave the exponential", exponential, "That is where the exponential curve is. Where is $n$?")
    return Question(
        prompt=rf"One forecast is the exponential curve $e^{{rt}}$. Another is the logistic curve with the same start "
        rf"and the same $r$, and the ceiling {K}: $n = \dfrac{{{K}}}{{1 + {K - 1}\,e^{{-rt}}}}$.",
        parts={
            "total": Part(
                "What is $n$ when the exponential curve reaches 100?",
                Number(K / (1 + (K - 1) / 100), within=0.1, mistakes=[ignored]),
            ),
            "visible": Part(
                f"What is $n$ at the moment when it is {percent}% below the exponential curve?",
                Number(kept * exponential, rel=0.01, mistakes=[other, level]),
                2,
            ),
        },
        hints=[
            "You do not need $r$ or $t$, only the value of $e^{rt}$.",
            f"Write $x = e^{{rt}}$. Express $n$ with $x$, and for the second part solve $n = {kept:g}\\,x$.",
            rf"$n = \dfrac{{{K}\,x}}{{x + {K - 1}}}$.",
        ],
    )
