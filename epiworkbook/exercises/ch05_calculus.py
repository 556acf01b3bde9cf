"""Chapter 5, first half: logarithms, the chain rule, and derivatives along solutions."""

from math import log

from ..answers import Expression, Mistake, Number
from .entry import Part, Question, entry

BASE_TEN = r"That uses the logarithm to base 10. Here $\log$ has base $e$: on a calculator, press ln."
_PLANE = {"X": (0.5, 5), "Y": (0.5, 5)}


@entry(
    "log-rules",
    "Working with logarithms",
    level="warm-up",
    vary={"a": [8, 12, 20, 28], "b": [3, 5, 7], "factor": [6, 8, 12, 20], "rate": [0.2, 0.25, 0.5]},
)
def log_rules(a: int = 12, b: int = 3, factor: int = 8, rate: float = 0.5) -> Question:
    combine = Number(
        str(a * b**2 // 4),
        mistakes=[
            Mistake("added the numbers", str(a + 2 * b - 4), r"$\log x + \log y$ is not $\log(x + y)$."),
            Mistake("gave the logarithm", f"log({a * b**2 // 4})", r"That is $\log x$. What is $x$ itself?"),
            Mistake(
                "multiple for power",
                str(a * b // 2),
                r"$2\log x$ is $\log x + \log x$. What does that join into?",
            ),
        ],
    )
    time = Number(
        log(factor) / rate,
        rel=0.01,
        mistakes=[
            Mistake("base 10", log(factor, 10) / rate, BASE_TEN),
            Mistake("gave the exponent", log(factor), f"That is the whole exponent, ${rate}t$. What is $t$?"),
            Mistake("no logarithm", factor / rate, "What undoes the exponential function?"),
            Mistake(
                "forgot the first factor",
                log(5 * factor) / rate,
                "Get the exponential alone before you take logarithms.",
            ),
        ],
    )
    return Question(
        prompt=r"Here $\log$ is the natural logarithm.",
        parts={
            "combine": Part(rf"Find $x$ if $\log x = \log {a} + 2\log {b} - \log 4$.", combine),
            "time": Part(f"An outbreak has $5e^{{{rate}t}}$ cases on day $t$. When does it reach {5 * factor}?", time),
        },
        hints=[
            "Logarithms turn products into sums, and they undo the exponential function.",
            "Join the three logarithms into one. For the time, get the exponential alone, then take logarithms.",
            rf"$2\log {b} = \log({b}^2)$. And the second equation says that $e^{{{rate}t}} = {factor}$.",
        ],
    )


@entry("chain-rule", "The chain rule", level="warm-up", vary={"c": range(1, 8), "k": [2, 3, 4, 6]})
def chain_rule(c: int = 3, k: int = 2) -> Question:
    inner = "That is the log rule alone. The chain rule also multiplies by the derivative of what is inside."
    square = Expression(
        f"2t/(t^2 + {c})",
        variables={"t": (-3, 3)},
        mistakes=[
            Mistake("forgot the inner derivative", f"1/(t^2 + {c})", inner),
            Mistake(
                "missing brackets",
                f"2t/t^2 + {c}",
                "Look at how we read it. To put a whole sum below the line, type it in brackets.",
            ),
            Mistake(
                "inner derivative below",
                "1/(2t)",
                "The inside itself goes below the line, not its derivative.",
            ),
        ],
    )
    exponential = Expression(
        f"-{k}",
        variables={"t": (-2, 2)},
        mistakes=[
            Mistake("forgot the inner derivative", f"1/(5 exp(-{k}t))", inner),
            Mistake("lost sign", str(k), "The inside is falling, so its logarithm is falling too."),
            Mistake(
                "only simplified", f"log(5) - {k}t", "That is the same function, simplified. Now differentiate it."
            ),
            Mistake("kept the factor", f"-{5 * k}", "The factor 5 stands both above and below the line."),
        ],
    )
    return Question(
        prompt="Differentiate with respect to $t$.",
        parts={
            "square": Part(rf"$\log(t^2 + {c})$", square),
            "exponential": Part(rf"$\log(5e^{{-{k}t}})$", exponential),
        },
        hints=[
            "Each is the logarithm of another function. Call that function $X$.",
            r"$(\log X)' = X'/X$.",
            f"In the first, $X = t^2 + {c}$. Find $X'$.",
        ],
    )


@entry("along-a-curve", "A derivative along solutions", level="core", vary={"a": [2, 3, 5, 6], "b": [3, 4, 5, 8]})
def along_a_curve(a: int = 3, b: int = 4) -> Question:
    derivative = Expression(
        f"2X*Y + {a * b}X",
        variables=_PLANE,
        mistakes=[
            Mistake(
                "forgot the chain rule",
                f"2X - {a}/Y",
                "$X$ and $Y$ change with time. Where are $X'$ and $Y'$?",
            ),
            Mistake(
                "log rule alone",
                f"2X*Y - {a}/Y",
                r"The square is right. The derivative of $\log Y$ needs the chain rule too.",
            ),
            Mistake("lost sign", f"2X*Y - {a * b}X", "There is a minus sign in $F$, and another in $Y'$."),
        ],
    )
    conserved = Number(
        f"2/{b}",
        mistakes=[
            Mistake("lost sign", f"-2/{b}", "$X^2$ is rising and $Y$ is falling. Which sign lets them balance?"),
            Mistake("flipped ratio", f"{b}/2", "The ratio is upside down. Put your $k$ into $G'$ to test it."),
        ],
    )
    return Question(
        prompt=f"Let $X$ and $Y$ be positive, and let them solve $X' = Y$, $Y' = -{b}XY$.",
        parts={
            "derivative": Part(rf"Let $F = X^2 - {a}\log Y$. Find $F'$ in terms of $X$ and $Y$.", derivative),
            "conserved": Part("For which number $k$ is $G = X^2 + kY$ conserved?", conserved),
        },
        hints=[
            "You do not need to solve the system.",
            "Differentiate with the chain rule. Then replace $X'$ and $Y'$ by their right-hand sides.",
            rf"$F' = 2X\,X' - {a}\,Y'/Y$. For $G$, do the same and ask when the result is always 0.",
        ],
    )
