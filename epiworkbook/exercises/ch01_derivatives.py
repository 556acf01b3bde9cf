"""Chapter 1: derivatives."""

from fractions import Fraction

from ..answers import (
    Example,
    Expression,
    Form,
    Intervals,
    Mistake,
    Number,
    NumberSet,
    Ordering,
    Step,
    Written,
    same,
)
from ..formulas import Formula, tex
from .entry import Part, Question, entry

TIME = {"t": (-5, 5)}
STEP = {"h": (-2, 2)}


@entry(
    "average-rate",
    "An average rate",
    level="warm-up",
    vary={"a": [2, 3, 4], "c": [3, 5, 7, 11], "first": [1, 2], "last": [4, 5, 6]},
)
def average_rate(a: int = 2, c: int = 5, first: int = 1, last: int = 4) -> Question:
    change = a * (last**2 - first**2)
    undivided = "That is the whole change. A rate is the change for each day."
    rate = Number(f"{change}/{last - first}", mistakes=[Mistake("not divided", str(change), undivided)])
    quotient = Expression(
        f"{2 * a * first} + {a}h",
        variables=STEP,
        form=Form.defined_at(h=0),
        mistakes=[
            Mistake("not divided", f"{2 * a * first}h + {a}h^2", undivided),
            Mistake("square of a sum", f"{a}h", "Remember the middle term in $(x + y)^2 = x^2 + 2xy + y^2$."),
        ],
    )
    return Question(
        prompt=f"On day $t$, a village has $f(t) = {a}t^2 + {c}$ ill people.",
        parts={
            "rate": Part(f"Find the average rate of change from day {first} to day {last}, in people a day.", rate),
            "quotient": Part(
                f"Find the difference quotient from day {first} to day ${first} + h$. "
                "Simplify it until there is no division by $h$.",
                quotient,
            ),
        },
        hints=[
            "How much did the number change, and how long did that take?",
            "Subtract the earlier value of $f$ from the later one. Then divide by the length of the step.",
            f"Start with $f({first}) = {a * first**2 + c}$ and $f({first} + h) = {a}({first} + h)^2 + {c}$.",
        ],
    )


@entry(
    "derivative-by-definition",
    "A derivative from the definition",
    level="warm-up",
    vary={"a": range(2, 7), "b": range(2, 10)},
)
def derivative_by_definition(a: int = 3, b: int = 5) -> Question:
    quotient = Expression(
        f"{2 * a}t + {a}h + {b}",
        variables=TIME | STEP,
        form=Form.defined_at(h=0),
        mistakes=[
            Mistake("limit taken too early", f"{2 * a}t + {b}", "Here $h$ is still a real step. Keep its term."),
            Mistake("square of a sum", f"{a}h + {b}", "The square $(t + h)^2$ has three terms, not two."),
        ],
    )
    derivative = Expression(
        f"{2 * a}t + {b}",
        variables=TIME | STEP,
        mistakes=[
            Mistake("limit not taken", f"{2 * a}t + {a}h + {b}", "That is the slope of a secant. Let $h$ shrink."),
            Mistake("term lost", f"{2 * a}t", "Only terms that contain $h$ disappear in the limit."),
        ],
    )
    return Question(
        prompt=f"Let $f(t) = {a}t^2 + {b}t$.",
        parts={
            "quotient": Part(r"Simplify $\dfrac{f(t + h) - f(t)}{h}$ until there is no division by $h$.", quotient),
            "derivative": Part("Let $h$ tend to 0. What is $f'(t)$?", derivative),
        },
        hints=[
            "To get $f(t + h)$, replace every $t$ in the formula by $(t + h)$.",
            "Multiply out and subtract $f(t)$. Every term that is left contains $h$, so you can divide by it.",
            f"$f(t + h) = {a}(t^2 + 2th + h^2) + {b}(t + h)$.",
        ],
    )


@entry("constant-derivative", "The derivative of a constant", level="core", problem="1a")
def constant_derivative() -> Question:
    steps = Ordering(
        {
            "fix": Step(r"Choose any time $t$ and any step $h \ne 0$."),
            "top": Step(
                "For this $t$ and $h$, we have $f(t + h) - f(t) = c - c = 0$.",
                after=["fix"],
                why="Say what the letters stand for before you use them.",
            ),
            "quotient": Step(
                "So the difference quotient is $0/h = 0$.", after=["top"], why="Work out the top of it first."
            ),
            "limit": Step(
                r"So the limit as $h \to 0$ is 0, which means that $f'(t) = 0$.",
                after=["quotient"],
                why="A derivative is a limit of difference quotients.",
            ),
        },
        false={
            "Put $h = 0$. The difference quotient is then $0/0 = 0$.": "We can never divide by 0.",
            "For this $t$ and $h$, we have $f(t + h) = c + h$.": "The value of $f$ never changes.",
        },
    )
    proof = Written(
        rubric=[
            (r"Shows that the difference quotient is 0 for every step $h \ne 0$.", 1),
            ("Takes the limit, without putting $h = 0$, and concludes that $f'(t) = 0$ for every $t$.", 1),
        ],
        model=r"""Take any $t$. For every $h \ne 0$,

$$\frac{f(t + h) - f(t)}{h} = \frac{c - c}{h} = 0.$$

All these quotients are 0, so their limit as $h \to 0$ is 0. So $f'(t) = 0$. ∎""",
    )
    return Question(
        prompt="Let $f(t) = c$ for all $t$, where $c$ is a fixed number. Prove that $f'(t) = 0$ for every $t$.",
        parts={
            "steps": Part("Build the proof from these steps.", steps, label="a, i"),
            "proof": Part("Write the proof in your own words.", proof, label="a, ii"),
        },
        hints=[
            "Go back to the definition of the derivative.",
            "Work out the difference quotient first. Take the limit only after that.",
            "The function has the same value at every time. So what is $f(t + h)$?",
        ],
    )


@entry(
    "power-rule",
    "Term by term",
    level="warm-up",
    vary={"a": [2, 3, 4], "b": [2, 3, 4, 5], "c": [6, 7, 8, 9], "day": [2, 3]},
)
def power_rule(a: int = 2, b: int = 4, c: int = 7, day: int = 2) -> Question:
    right = f"{3 * a}t^2 - {2 * b}t + {c}"
    derivative = Expression(
        right,
        variables=TIME,
        mistakes=[
            Mistake("constant kept", f"{right} + 20", "How fast does a constant term change?"),
            Mistake(
                "linear term lost",
                f"{3 * a}t^2 - {2 * b}t",
                f"The term ${c}t$ changes too. What is its slope?",
            ),
            Mistake("exponent lost", f"{a}t^2 - {b}t + {c}", "The old exponent comes down as a factor."),
        ],
    )
    value = a * day**3 - b * day**2 + c * day + 20
    slope = 3 * a * day**2 - 2 * b * day + c
    value_for_rate = Mistake("value for rate", str(value), "That is how many are ill. The rate comes from $f'$.")
    return Question(
        prompt=f"On day $t$, there are $f(t) = {a}t^3 - {b}t^2 + {c}t + 20$ ill people.",
        parts={
            "derivative": Part("Find $f'(t)$.", derivative),
            "rate": Part(
                f"How fast is the number growing on day {day}, in people a day?",
                Number(str(slope), mistakes=[value_for_rate] if value != slope else []),
            ),
        },
        hints=[
            "The derivative of a sum is the sum of the derivatives.",
            "Keep the number in front of each power, and use $(t^n)' = nt^{n-1}$. Put in the day at the very end.",
            rf"The first term gives ${a} \cdot 3t^2$.",
        ],
    )


def _share_a_derivative(f: Formula, g: Formula) -> str | None:
    if same(f, g, TIME):
        return "These are the same function. Their values must differ somewhere."
    first, second = f.derivative("t"), g.derivative("t")
    if not same(first, second, TIME):
        return f"Their derivatives are ${first.latex}$ and ${second.latex}$, which are not the same."
    return None


@entry("same-derivative", "Two functions, one derivative", level="core", problem="1b")
def same_derivative() -> Question:
    # Only positive times must give a value, so that pairs with roots or logarithms are welcome.
    pair = Example(_share_a_derivative, count=2, variables={"t": (0.5, 5)}, example="t^2; t^2 + 1")
    return Question(
        prompt="Give two different functions of $t$ that have the same derivative. Any such pair is right.",
        parts={"pair": Part("Type the two formulas with a semicolon between them.", pair, label="b")},
        hints=[
            "Draw a graph. How can you move it without changing its slope at any time?",
            "Think about the difference of your two functions. What must its derivative be?",
            "Choose any function as the first. Then look for something to add that has derivative 0.",
        ],
    )


@entry(
    "exponential-rate",
    "Exponential growth",
    level="core",
    vary={"start": [10, 20, 30, 50], "k": [0.1, 0.2, 0.3, 0.4], "level": [400, 500, 600, 800]},
)
def exponential_rate(start: int = 20, k: float = 0.3, level: int = 500) -> Question:
    slope = f"{start * k:g}"
    derivative = Expression(
        f"{slope} exp({k}t)",
        variables=TIME,
        mistakes=[
            Mistake("growth rate lost", f"{start} exp({k}t)", "A larger growth rate must give a steeper graph."),
            Mistake(
                "power rule used",
                f"{slope} t exp({k}t - 1)",
                "The rule for powers is for a fixed exponent. Here $t$ is in the exponent.",
            ),
        ],
    )
    rate = Number(
        f"{level * k:g}",
        mistakes=[Mistake("rate at the start", slope, "That is the rate on day 0. It grows as the cases do.")],
    )
    product = Expression(
        f"({start} - {slope}t) exp(-{k}t)",
        variables=TIME,
        mistakes=[
            Mistake(
                "derivatives multiplied",
                f"-{slope} exp(-{k}t)",
                "The derivative of a product has two terms, one for each factor that changes.",
            ),
            Mistake("lost sign", f"({start} + {slope}t) exp(-{k}t)", "This exponential falls. Check its slope."),
        ],
    )
    return Question(
        prompt=f"Early in an epidemic, there are $f(t) = {start}e^{{{k}t}}$ ill people on day $t$.",
        parts={
            "derivative": Part("Find $f'(t)$.", derivative),
            "rate": Part(f"How fast is the number growing, in people a day, at the moment when it is {level}?", rate),
            "product": Part(f"Another outbreak follows $g(t) = {start}t\\,e^{{-{k}t}}$. Find $g'(t)$.", product),
        },
        hints=[
            "You need the rules for multiples, exponentials and products.",
            "Compare your formula for $f'$ with $f$ itself: you do not need to find the day. "
            "For $g$, differentiate one factor at a time, and add the results.",
            f"In $(e^{{kt}})' = ke^{{kt}}$, take $k = {k}$ for $f$, and $k = -{k}$ for $g$.",
        ],
    )


@entry(
    "mean-value-day",
    "Using the mean value theorem",
    level="core",
    vary={"b": range(2, 7), "last": [3, 6, 9], "fastest": [12, 15, 20, 25]},
)
def mean_value_day(b: int = 4, last: int = 6, fastest: int = 15) -> Question:
    moment = Number(
        last / 3**0.5,
        within=0.01,
        mistakes=[
            Mistake("midpoint", last / 2, "The moment need not be in the middle. Solve an equation for it."),
            Mistake("rate for moment", last**2 + b, "That is the average rate. When does $f'$ have this value?"),
        ],
    )
    most = Number(
        str(50 + fastest * last),
        mistakes=[Mistake("start forgotten", str(fastest * last), "That is the largest change. Where did it start?")],
    )
    return Question(
        prompt=f"By day $t$, a town has had $f(t) = t^3 + {b}t$ cases in total.",
        parts={
            "moment": Part(
                f"Find the time $c$ between 0 and {last} at which $f'(c)$ equals the average rate "
                f"from day 0 to day {last}.",
                moment,
            ),
            "most": Part(
                r"For another town we know only that $g(0) = 50$, and that "
                rf"$g'(t) \le {fastest}$ at all times. "
                f"What is the largest that $g({last})$ can be?",
                most,
            ),
        },
        hints=[
            "Both parts compare a rate at one moment with an average rate.",
            "Find the average rate, set $f'(c)$ equal to it, and solve. For $g$, use $g(b) - g(a) = g'(c)(b - a)$.",
            f"The average rate of $f$ is $(f({last}) - f(0))/{last}$, and $f'(t) = 3t^2 + {b}$.",
        ],
    )


@entry("zero-derivative", "Derivative zero means constant", level="challenge", problem="1c")
def zero_derivative() -> Question:
    steps = Ordering(
        {
            "pick": Step("Take any two points $a < b$ of $J$."),
            "conditions": Step(
                "The function $f$ is continuous on $[a, b]$ and differentiable on $(a, b)$.",
                after=["pick"],
                why="Say what $a$ and $b$ are before you use them.",
            ),
            "theorem": Step(
                "By the mean value theorem, $f(b) - f(a) = f'(c)(b - a)$ for some $c$ in $(a, b)$.",
                after=["conditions"],
                why="Check the conditions of a theorem before you use it.",
            ),
            "zero": Step(
                "This $c$ lies inside $J$, so $f'(c) = 0$.",
                after=["theorem"],
                why="Where does $c$ come from?",
            ),
            "equal": Step(
                "So $f(a) = f(b)$. Any two values are equal, and $f$ is constant.",
                after=["zero"],
                why="We need to know that the difference of the values is 0.",
            ),
        },
        false={
            "A constant has derivative 0, and from this alone it follows that $f$ is constant.": (
                "That turns an argument round. Every cat is an animal, but not every animal is a cat."
            ),
            "By the mean value theorem, $f(b) - f(a) = f'(a)(b - a)$.": (
                "The theorem promises some point between the ends. We cannot choose which."
            ),
        },
    )
    proof = Written(
        rubric=[
            ("Takes any two points $a < b$ of the interval.", 1),
            ("Uses the mean value theorem on $[a, b]$, and says why its conditions hold.", 1),
            ("Uses $f'(c) = 0$ to get $f(a) = f(b)$, and concludes that $f$ is constant.", 1),
        ],
        model="""Take any $a < b$ in $J$. Since $J$ is an interval, it contains all of $[a, b]$, and \
$(a, b)$ lies inside it. So $f$ is continuous on $[a, b]$ and differentiable on $(a, b)$. By the mean value \
theorem, there is a $c$ in $(a, b)$ with

$$f(b) - f(a) = f'(c)(b - a) = 0.$$

So $f(a) = f(b)$. Any two values of $f$ on $J$ are equal, so $f$ is constant on $J$. ∎""",
    )
    return Question(
        prompt="Let $f$ be continuous on an interval $J$. "
        "Suppose that $f'(t) = 0$ at every point inside $J$, "
        "that is, every point that is not an end. Prove that $f$ is constant on $J$.",
        parts={
            "steps": Part("Build the proof from these steps.", steps, label="c, i"),
            "proof": Part("Write the proof in your own words.", proof, label="c, ii"),
        },
        hints=[
            "To be constant means that any two values are equal.",
            "Which theorem connects the difference of two values with the derivative?",
            "Take any $a < b$ in $J$, and write down what the mean value theorem says about $f(b) - f(a)$.",
        ],
    )


@entry(
    "quartic-extrema",
    "Extrema of a quartic",
    level="core",
    problem="2",
    vary={"a": [-10, -8, -6, -4, -2, 2, 4, 6, 8, 10], "c": [3, 5, 7, 10, 12]},
)
def quartic_extrema(a: int = 2, c: int = 10) -> Question:
    turn = Fraction(-3 * a, 4)
    flat = "At $t = 0$ the derivative is 0, but that is not enough. Does it change sign there? Think of $t^3$."
    lowest = turn**4 + a * turn**3 + c
    only_t = "We ask only for the $t$ at which the minimum lies, not for the value of $f$ there."
    minima = [
        Mistake("stationary point taken for an extremum", f"{{{turn}; 0}}", flat),
        Mistake("stationary point taken for an extremum", "0", flat),
        Mistake("lost sign", str(-turn), "Put your value into $f'$. Do you get 0? Check the signs."),
        Mistake("value for place", str(lowest), only_t),
        Mistake("value for place", f"{{{turn}; {lowest}}}", only_t),
    ]
    maxima = [
        Mistake("stationary point taken for an extremum", "0", flat),
        Mistake(
            "minimum taken for a maximum",
            str(turn),
            "Before a maximum, $f$ rises. Find the sign of $f'$ there.",
        ),
    ]
    left, right = f"(-inf; {turn})", f"({turn}; inf)"
    # The interval that holds the harmless stationary point 0 tempts students to split it, or to stop at 0.
    through_zero = right if a > 0 else left
    pieces = [f"({turn}; 0)", "(0; inf)"] if a > 0 else [f"(0; {turn})", "(-inf; 0)"]

    def intervals(answer: str, opposite: str) -> Intervals:
        mistakes = [
            Mistake("rising and falling swapped", opposite, "A function rises where its derivative is positive.")
        ]
        if answer == through_zero:
            mistakes += [
                Mistake(
                    "split at a stationary point",
                    " U ".join(pieces),
                    "You have the sign of $f'$ right. "
                    "But one moment with slope 0 does not interrupt a rise or "
                    "a fall: $t^3$ is increasing on the whole line. Can your two pieces be joined?",
                ),
                Mistake("stopped at a stationary point", pieces[1], "Test the sign of $f'$ on both sides of 0."),
            ]
        return Intervals(answer, variable="t", ends="either", mistakes=mistakes)

    return Question(
        prompt=f"Let $f(t) = {tex(f't^4 + {a}t^3 + {c}')}$, for all real $t$. "
        "Find its local extrema, and the "
        "largest intervals on which it is increasing and decreasing. "
        "Type `none` if there is nothing to list.",
        parts={
            "minima": Part(
                "At which $t$ does $f$ have a local minimum?",
                NumberSet(f"{{{turn}}}", variable="t", mistakes=minima),
            ),
            "maxima": Part(
                "At which $t$ does it have a local maximum?", NumberSet("{}", variable="t", mistakes=maxima)
            ),
            "increasing": Part("Where is it increasing?", intervals(right, left)),
            "decreasing": Part("Where is it decreasing?", intervals(left, right)),
        },
        hints=[
            "Everything here can be read from the sign of $f'$.",
            "Factorise $f'$, find where it is 0, and make a table of signs. An extremum needs a change of sign.",
            f"$f'(t) = {tex(f'4t^3 + {3 * a}t^2')}$. Take out the common factor $t^2$.",
        ],
    )


@entry(
    "fastest-growth",
    "The fastest day",
    level="challenge",
    vary={"end": [9, 15, 18, 21, 24, 27, 30], "start": [0, 5, 10]},
)
def fastest_growth(end: int = 18, start: int = 0) -> Question:
    peak, fastest = 2 * end // 3, end // 3
    formula = f"{end}t^2 - t^3" + (f" + {start}" if start else "")
    at_peak = Mistake("peak for fastest growth", str(peak), "At the peak the number is not growing at all.")
    at_end = Mistake("end for peak", str(end), "By then the outbreak is over. Look at $f'$, not at $f$.")
    value = Mistake(
        "value for rate",
        str(end * fastest**2 - fastest**3 + start),
        "That is how many are ill. We ask for the rate.",
    )
    return Question(
        prompt=rf"On day $t$, for $0 \le t \le {end}$, a town has $f(t) = {formula}$ ill people.",
        parts={
            "peak_day": Part("At what time $t$ is the number largest?", Number(str(peak), mistakes=[at_end])),
            "fastest_day": Part("At what time $t$ is it growing fastest?", Number(str(fastest), mistakes=[at_peak])),
            "fastest_rate": Part(
                "How fast is it growing then, in people a day?", Number(str(end * fastest), mistakes=[value])
            ),
        },
        hints=[
            "You are looking for two maxima, of two different functions.",
            "The rate of growth is $f'$. Find its maximum as you would for any function: from its derivative.",
            f"Let $g(t) = f'(t) = {2 * end}t - 3t^2$. Where does $g$ change sign? Where does $g'$?",
        ],
    )
