"""Chapter 0: start here."""

from ..answers import Expression, Mistake, Number
from .entry import Part, Question, entry


@entry("first-answer", "Doubling", level="warm-up", vary={"first": [3, 5, 6, 7, 9], "weeks": [4, 5, 6]})
def first_answer(first: int = 3, weeks: int = 4) -> Question:
    adding = "That adds the same amount every week. Doubling adds more each time, because there is more to double."
    counting = "Count the doublings. This week is week 0, and the first doubling brings you to week 1."
    cases = Number(
        str(first * 2**weeks),
        mistakes=[
            Mistake("added instead of doubling", str(first * (weeks + 1)), adding),
            Mistake("doublings miscounted", str(first * 2 ** (weeks - 1)), counting),
            Mistake("doublings miscounted", str(first * 2 ** (weeks + 1)), counting),
        ],
    )
    formula = Expression(
        f"{first} * 2^t",
        variables={"t": (0, 10)},
        mistakes=[
            Mistake("added instead of doubling", f"{2 * first}t", adding),
            Mistake("power of the product", f"{2 * first}^t", "Try $t = 0$. Which factor repeats each week?"),
            Mistake("doublings miscounted", f"{first} * 2^(t - 1)", counting),
            Mistake("base and exponent swapped", f"{first}t^2", "$t^2$ is $t$ times $t$. Which factor repeats?"),
            Mistake("start forgotten", "2^t", "This doubles every week. But how many cases does it give for $t = 0$?"),
        ],
    )
    return Question(
        prompt=f"This week a town has {first} new cases of an illness. The number of new cases doubles every week.",
        parts={
            "cases": Part(f"How many new cases will there be in the week that is {weeks} weeks from now?", cases),
            "formula": Part("And $t$ weeks from now? Type `*` for times and `^` for a power.", formula),
        },
        hints=[
            "Write down the numbers week by week.",
            "Each week multiplies by the same factor. How many times has that happened after $t$ weeks?",
            rf"After one week there are ${first} \cdot 2$ new cases, and after two ${first} \cdot 2 \cdot 2$.",
        ],
    )
