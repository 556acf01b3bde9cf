"""Chapter 2, first half: what a differential equation says, and what a solution is."""

from ..answers import Choice, Expression, Mistake, Number
from .entry import Part, Question, entry

TIME = {"t": (-3, 3)}


@entry("spot-solutions", "Is it a solution?", level="warm-up")
def spot_solutions() -> Question:
    solutions = Choice(
        ["$X = 3e^t$", "$X = 5e^{3t}$", "$X = e^{3t} + 5$", r"$X = \frac32 t^2$", "$X = 0$"],
        right="B E",
        mistakes=[
            Mistake("factor for growth rate", "A", "For $3e^t$, the derivative is the function itself."),
            Mistake("constant added", "C", "Adding a constant leaves $X'$ as it was, but it changes $3X$."),
            Mistake("t for X", "D", "The derivative of D is $3t$. The equation asks for $3X$."),
            Mistake("constant solution missed", "B", "That is one. Did you test every function in both sides?"),
        ],
    )
    return Question(
        prompt="A solution must satisfy its equation at every time $t$.",
        parts={"solutions": Part("Which of these functions are solutions of $X' = 3X$?", solutions)},
        hints=[
            "You do not have to solve the equation. You only have to test.",
            "For each function, work out $X'$ and $3X$ separately, and compare them.",
            "For the first function, $X' = 3e^t$ and $3X = 9e^t$.",
        ],
    )


@entry(
    "initial-condition",
    "Picking out one solution",
    level="warm-up",
    vary={"a": [2, 3, 4], "b": [2, 3, 4, 5], "value": [10, 12, 15, 20], "k": [0.1, 0.2, 0.3, 0.5]},
)
def initial_condition(a: int = 3, b: int = 4, value: int = 10, k: float = 0.2) -> Question:
    base = f"{a}t^2 + {b}t"
    polynomial = Expression(
        f"{base} + {value - a - b}",
        variables=TIME,
        mistakes=[
            Mistake("no constant", base, "This has the right derivative. Now check its value at $t = 1$."),
            Mistake("condition used at 0", f"{base} + {value}", "The value is given at $t = 1$, not at $t = 0$."),
            Mistake(
                "factor kept",
                f"{2 * a}t^2 + {b}t + {value - 2 * a - b}",
                "Differentiate your answer. Which factor comes down from $t^2$?",
            ),
        ],
    )
    decay = Expression(
        f"{value} exp(-{k}t)",
        variables=TIME,
        mistakes=[
            Mistake("lost sign", f"{value} exp({k}t)", "This function grows. What is the sign of $Y'$?"),
            Mistake(
                "constant rate",
                f"{value} - {value * k:g}t",
                "As $Y$ gets smaller, so does the rate of its fall.",
            ),
            Mistake("Y left out", f"{value} - {k}t", f"This has $Y' = -{k}$. The equation asks for $-{k}$ times $Y$."),
            Mistake(
                "daily steps",
                f"{value} * {1 - k:g}^t",
                f"That would keep the rate fixed for a whole day, but it changes at every moment. "
                f"Which function has a derivative that is $-{k}$ times itself?",
            ),
            Mistake(
                "constant added",
                f"exp(-{k}t) + {value - 1}",
                "Adding a constant spoils this equation. Multiplying by one does not.",
            ),
        ],
    )
    return Question(
        prompt="Find each solution as a formula in $t$.",
        parts={
            "polynomial": Part(f"$X' = {2 * a}t + {b}$, with $X(1) = {value}$.", polynomial),
            "decay": Part(f"People recover, and nobody new falls ill: $Y' = -{k}Y$, with $Y(0) = {value}$.", decay),
        },
        hints=[
            "Which functions that you know have a derivative of this shape?",
            "First find a family of solutions with a constant $C$ in it. Then use the given value to find $C$.",
            f"For $X$, try $At^2 + Bt + C$, and compare its derivative with ${2 * a}t + {b}$. "
            f"For $Y$, try $Ce^{{kt}}$.",
        ],
    )


@entry(
    "read-slopes",
    "Slopes without solving",
    level="warm-up",
    vary={"a": [2, 3, 4, 5], "t": [1, 2, 3], "X": [5, 6, 7]},
)
def read_slopes(a: int = 3, t: int = 2, X: int = 5) -> Question:
    slope = Number(
        str(t**2 - a * X),
        mistakes=[Mistake("t and X swapped", str(X**2 - a * t), "Check which number is $t$ and which is $X$.")],
    )
    flat = Expression(
        f"t^2/{a}",
        variables=TIME,
        mistakes=[
            Mistake("lost sign", f"-t^2/{a}", "Put your formula into the right-hand side. Do you get 0?"),
            Mistake("multiplied for divided", f"{a}t^2", f"To get $X$ alone from ${a}X$, what must you do?"),
        ],
    )
    return Question(
        prompt=f"Consider the equation $X' = t^2 - {a}X$.",
        parts={
            "slope": Part(f"A solution has $X({t}) = {X}$. What is its slope at that point?", slope),
            "flat": Part(
                "The points where solutions have a horizontal tangent form a curve. "
                "Give $X$ on this curve as a formula in $t$.",
                flat,
            ),
        },
        hints=[
            "The equation itself is a formula for the slope.",
            "Put the point into the right-hand side. A horizontal tangent means that the right-hand side is 0.",
            f"At the given point, $t = {t}$ and $X = {X}$. For the curve, start from $t^2 - {a}X = 0$.",
        ],
    )
