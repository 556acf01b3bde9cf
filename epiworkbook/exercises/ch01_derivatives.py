"""Chapter 1, first half: derivatives, and the rules for finding them."""

from ..answers import Example, Expression, Form, Mistake, Number, Ordering, Step, Written, same
from ..formulas import Formula
from .entry import Part, Question, entry

TIME = {"t": (-5, 5)}
STEP = {"h": (-2, 2)}

_REAL_STEP = "Here $h$ is still a real step. Keep its term."


@entry(
    "average-rate",
    "An average rate",
    level="warm-up",
    vary={"a": [2, 3, 4], "c": [3, 5, 7, 11], "first": [1, 2], "last": [4, 5, 6]},
)
def average_rate(a: int = 2, c: int = 5, first: int = 1, last: int = 4) -> Question:
    change = a * (last**2 - first**2)
    undivided = "That is the whole change. A rate is the change for each day."
    rate = Number(
        f"{change}/{last - first}",
        mistakes=[
            Mistake("not divided", str(change), undivided),
            Mistake(
                "days miscounted",
                f"{change}/{last - first + 1}",
                f"How much time passes from day {first} to day {last}? Subtract, as you did for the values.",
            ),
        ],
    )
    quotient = Expression(
        f"{2 * a * first} + {a}h",
        variables=STEP,
        form=Form.defined_at(h=0),
        mistakes=[
            Mistake("not divided", f"{2 * a * first}h + {a}h^2", undivided),
            Mistake("square of a sum", f"{a}h", "Remember the middle term in $(x + y)^2 = x^2 + 2xy + y^2$."),
            Mistake("limit taken too early", str(2 * a * first), _REAL_STEP),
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
            Mistake("limit taken too early", f"{2 * a}t + {b}", _REAL_STEP),
            Mistake("not divided", f"{2 * a}t h + {a}h^2 + {b}h", "That is the top of the quotient. Now divide."),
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
    vary={"start": [20, 30, 40, 50], "k": [0.1, 0.2, 0.3, 0.4], "level": [400, 500, 600, 800]},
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
        mistakes=[
            Mistake("rate at the start", slope, "That is the rate on day 0. It grows as the cases do."),
            Mistake("value for rate", str(level), "That is $f$. Compare your formula for $f'$ with it."),
            Mistake("value for time", f"{slope} exp({level * k:g})", f"{level} is the value of $f$, not of $t$."),
            Mistake(
                "start counted twice",
                f"{start * k * level:g}",
                f"It is the whole of $f$ that equals {level}, with its factor {start}.",
            ),
        ],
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
            "rate": Part(f"At some moment, {level} people are ill. Find $f'$ then, in people a day.", rate),
            "product": Part(f"Another outbreak follows $g(t) = {start}t\\,e^{{-{k}t}}$. Find $g'(t)$.", product),
        },
        hints=[
            "You need the rules for multiples, exponentials and products.",
            "Compare your formula for $f'$ with $f$ itself: you do not need to find the day. "
            "For $g$, differentiate one factor at a time, and add the results.",
            f"In $(e^{{kt}})' = ke^{{kt}}$, take $k = {k}$ for $f$, and $k = -{k}$ for $g$.",
        ],
    )
