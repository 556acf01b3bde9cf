"""Chapter 1, second half: the mean value theorem, and what the sign of a derivative tells."""

from fractions import Fraction

from ..answers import Intervals, Mistake, Number, NumberSet, Ordering, Step, Written
from ..formulas import tex
from .entry import Part, Question, entry


@entry(
    "mean-value-day",
    "Using the mean value theorem",
    level="core",
    vary={"b": range(2, 7), "last": [3, 6, 9], "fastest": [12, 15, 20, 30]},
)
def mean_value_day(b: int = 4, last: int = 6, fastest: int = 15) -> Question:
    moment = Number(
        last / 3**0.5,
        within=0.01,
        mistakes=[
            Mistake("midpoint", last / 2, "The moment need not be in the middle. Solve an equation for it."),
            Mistake("rate for moment", last**2 + b, "That is the average rate. When does $f'$ have this value?"),
            Mistake("root forgotten", last**2 / 3, "That is $c^2$."),
            Mistake("negative root", -last / 3**0.5, f"That solves the equation, but is it between 0 and {last}?"),
        ],
    )
    most = Number(
        str(50 + fastest * last),
        mistakes=[
            Mistake("start forgotten", str(fastest * last), "That is the largest change. Where did it start?"),
            Mistake("one day only", str(50 + fastest), "That allows for one day of growth. How many are there?"),
        ],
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
                "Another town has had $g(t)$ cases. We know only that $g(0) = 50$, and that "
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
    both_sides = "Test the sign of $f'$ just to the left of 0, and just to the right."
    pieces = [f"({turn}; 0)", "(0; inf)"] if a > 0 else [f"(0; {turn})", "(-inf; 0)"]

    def intervals(answer: str, opposite: str) -> Intervals:
        signs = "A function rises where its derivative is positive, and falls where it is negative. Test a point."
        mistakes = [Mistake("rising and falling swapped", opposite, signs)]
        if answer == through_zero:
            mistakes += [
                Mistake(
                    "split at a stationary point",
                    " U ".join(pieces),
                    "You have the sign of $f'$ right. "
                    "But one moment with slope 0 does not interrupt a rise or "
                    "a fall: $t^3$ is increasing on the whole line. Can your two pieces be joined?",
                ),
                Mistake("stopped at a stationary point", pieces[1], both_sides),
            ]
        else:
            mistakes.append(Mistake("turned at a stationary point", "t < 0" if a > 0 else "t > 0", both_sides))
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
    not_peak = [
        Mistake("end for peak", str(end), "By then the outbreak is over. Look at $f'$, not at $f$."),
        Mistake("value for time", str(end * peak**2 - peak**3 + start), "That is how many are ill. We ask when."),
        Mistake("fastest growth for peak", str(fastest), "Is the number still growing then? Work out $f'$."),
    ]
    value = Mistake(
        "value for rate",
        str(end * fastest**2 - fastest**3 + start),
        "That is how many are ill. We ask for the rate.",
    )
    return Question(
        prompt=rf"On day $t$, for $0 \le t \le {end}$, a town has $f(t) = {formula}$ ill people.",
        parts={
            "peak_day": Part("At what time $t$ is the number largest?", Number(str(peak), mistakes=not_peak)),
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
