"""Chapter 3: the phase plane."""

from ..answers import Choice, Derivation, Example, Expression, Function, Mistake, Number, Point, Sketch, same
from ..formulas import Formula, read, tex
from .entry import Part, Question, entry

PLANE = {"X": (-5, 5), "Y": (-5, 5)}
QUADRANT = {"X": (0.5, 5), "Y": (0.5, 5)}


def _direction(rightwards: bool, upwards: bool) -> Choice:
    """Which of the four sign arrows? Each wrong one is told which sign to look at again."""
    letters = {(True, True): "A", (False, True): "B", (False, False): "C", (True, False): "D"}
    across, up = "The sign of $X'$ decides left or right.", "The sign of $Y'$ decides up or down."
    return Choice(
        ["Right and up.", "Left and up.", "Left and down.", "Right and down."],
        right=letters[rightwards, upwards],
        mistakes=[
            Mistake("wrong sign of X'", letters[not rightwards, upwards], across),
            Mistake("wrong sign of Y'", letters[rightwards, not upwards], up),
            Mistake("direction reversed", letters[not rightwards, not upwards], f"{across} {up}"),
        ],
    )


@entry(
    "read-velocity",
    "Which way does it move?",
    level="warm-up",
    vary={"x": [1, 2, 3, 5, 6], "y": [1, 3, 4, 5]},
)
def read_velocity(x: int = 1, y: int = 3) -> Question:
    def rates(X: float, Y: float) -> tuple[float, float]:
        return 2 * X - X * Y, X * Y - 4 * Y

    across, up = rates(x, y)
    order = "The velocity is $(X', Y')$: the rate of $X$ comes first."
    velocity = Point(
        (str(across), str(up)),
        names=["X'", "Y'"],
        mistakes=[Mistake("rates swapped", f"({up}; {across})", order)] if across != up else [],
    )
    function = Function(
        rates,
        probes=PLANE,
        starter="def rates(X, Y):\n    return ...",
        mistakes=[Mistake("rates swapped", lambda X, Y: rates(X, Y)[::-1], order)],
    )
    return Question(
        prompt="Consider the system $X' = 2X - XY$, $\\ Y' = XY - 4Y$. "
        "In the phase plane, $X$ goes across and $Y$ goes up.",
        parts={
            "velocity": Part(f"Find the velocity $(X', Y')$ at the state $(X, Y) = ({x}, {y})$.", velocity),
            "direction": Part("Which way is the point moving there?", _direction(across > 0, up > 0)),
            "rates": Part(
                "Complete the Python function, so that it returns $X'$ and $Y'$ at any state. "
                "Python needs a `*` in every product.",
                function,
            ),
        },
        hints=[
            "The two right-hand sides are the two parts of the velocity.",
            "Put the state into both equations, and look at the signs. "
            "In Python, replace the dots by two formulas with a comma between them.",
            rf"$X' = 2 \cdot {x} - {x} \cdot {y}$. In Python, the product $XY$ is `X * Y`.",
        ],
    )


@entry(
    "later-city",
    "Two cities",
    level="warm-up",
    vary={"first": [2, 3, 4], "second": [7, 8, 9], "peak": [10, 12, 15]},
)
def later_city(first: int = 3, second: int = 9, peak: int = 10) -> Question:
    day = Number(
        str(peak + second - first),
        mistakes=[
            Mistake("shifted the wrong way", str(peak - second + first), "Is the second city ahead, or behind?"),
            Mistake("delay ignored", str(peak), "That is the first city's day. Were they in the same state together?"),
            Mistake("day for delay", str(peak + second), "The delay is the time between the two visits."),
        ],
    )
    possible = Choice(
        [
            "An orbit is a closed loop.",
            "An orbit crosses itself, like the figure 8.",
            "Two different orbits cross, because the solutions are there on different days.",
            "Two different orbits come closer and closer to each other.",
        ],
        right="A D",
        mistakes=[
            Mistake("orbit crosses itself", "B", "How many velocities would the crossing point need?"),
            Mistake(
                "orbits cross at different times",
                "C",
                "Shift one solution so that the days agree. What then?",
            ),
        ],
    )
    return Question(
        prompt="Two cities follow the same smooth autonomous system for $X$ and $Y$. "
        f"The first is in the state $(5, 2)$ on day {first}, and has its one peak of $Y$ on day {peak}. "
        f"The second is in the state $(5, 2)$ on day {second}.",
        parts={
            "day": Part("On which day does the second city have its peak of $Y$?", day),
            "possible": Part("What is possible in a smooth autonomous system?", possible),
        },
        hints=[
            "The rules do not know what day it is.",
            "The same state always has the same velocity, and the same future.",
            f"The first city needs ${peak} - {first}$ days to get from $(5, 2)$ to its peak.",
        ],
    )


@entry(
    "find-nullclines",
    "Nullclines and stationary points",
    level="core",
    vary={"a": range(5, 10), "b": [1, 2, 3, 4]},
)
def find_nullclines(a: int = 6, b: int = 2) -> Question:
    both = "Only $Y'$ is 0 there. At a stationary point, both rates are 0."
    nullcline = Expression(
        f"{a} - X",
        variables={"X": (-5, 10)},
        mistakes=[
            Mistake("other nullcline", "0", "On that line $Y' = 0$. The $X$-nullcline is where $X' = 0$."),
            Mistake("lost sign", f"X - {a}", "Put your formula into the equation for $X'$. Do you get 0?"),
        ],
    )
    on_axis = Point(
        (str(a), "0"), names=["X", "Y"], mistakes=[Mistake("on one nullcline only", f"({x}; 0)", both) for x in (0, b)]
    )
    off_axis = Point(
        (str(b), str(a - b)),
        names=["X", "Y"],
        mistakes=[
            *(Mistake("on one nullcline only", f"({b}; {y})", both) for y in (0, a)),
            Mistake("same point again", f"({a}; 0)", "We ask for the one with $Y \\ne 0$. When else is $Y' = 0$?"),
        ],
    )
    return Question(
        prompt=f"Consider the system $X' = {a} - X - Y$, $\\ Y' = Y(X - {b})$. It has two stationary points.",
        parts={
            "nullcline": Part("The $X$-nullcline is a line. Give $Y$ on this line as a formula in $X$.", nullcline),
            "on_axis": Part("Find the stationary point $(X, Y)$ that has $Y = 0$.", on_axis),
            "off_axis": Part("Find the other stationary point.", off_axis),
            "arrow": Part(
                f"Which way does the sign arrow point in the region where $X > {b}$, $Y > 0$ and $X + Y > {a}$?",
                _direction(rightwards=False, upwards=True),
            ),
        },
        hints=[
            "Set each right-hand side equal to 0, and draw the lines that you get.",
            "Find where the $X$-nullcline meets each piece of the $Y$-nullcline. For the arrow, test one point.",
            f"The product $Y(X - {b})$ is 0 when one of its factors is 0. That gives two lines.",
        ],
    )


@entry(
    "conserved-ellipse",
    "How high is the wave?",
    level="core",
    vary={"stretch": [2, 3, 4], "b": [2, 3, 5], "peak": [2, 3, 4, 5]},
    where=lambda stretch, peak: stretch != peak,
)
def conserved_ellipse(stretch: int = 2, b: int = 2, peak: int = 3) -> Question:
    c, start = stretch**2, stretch * peak
    weight = Number(
        str(c),
        mistakes=[
            Mistake("flipped ratio", f"1/{c}", "Put your $c$ into the derivative. Do the two terms cancel?"),
            Mistake("lost sign", str(-c), "One of the two terms is already negative."),
            Mistake("circle assumed", "1", "The two equations have different factors, so this is not a circle."),
        ],
    )
    height = Number(
        str(peak),
        mistakes=[
            Mistake("circle assumed", str(start), "That is the largest $X$. The orbit is not a circle."),
            Mistake("root forgotten", str(peak**2), "That is $Y^2$ at the peak."),
        ],
    )
    return Question(
        prompt=f"Consider the system $X' = -{b * c}Y$, $\\ Y' = {b}X$.",
        parts={
            "weight": Part("For which number $c$ is $X^2 + cY^2$ conserved?", weight),
            "peak": Part(f"A solution starts at $(X, Y) = ({start}, 0)$. Find the largest value of $Y$.", height),
        },
        hints=[
            "A conserved quantity has derivative 0 along every solution.",
            "Differentiate, put in the equations, and choose $c$ so that everything cancels. "
            "Then compare the value of the quantity at the start and at the peak, where $Y' = 0$.",
            "By the rule for squares, $(X^2 + cY^2)' = 2XX' + 2cYY'$.",
        ],
    )


@entry(
    "sketch-orbit",
    "Sketch an orbit",
    level="core",
    vary={"x": [1, 2, 3, 4], "y": [1, 2, 3, 4], "sense": [1, -1]},
    where=lambda x, y: x != y,
)
def sketch_orbit(x: int = 3, y: int = 2, sense: int = 1) -> Question:
    across, up = (f"Y - {y}", f"{x} - X") if sense > 0 else (f"{y} - Y", f"X - {x}")
    centre = Point(
        (str(x), str(y)),
        names=["X", "Y"],
        mistakes=[Mistake("coordinates swapped", f"({y}; {x})", "The equation $X' = 0$ tells you about $Y$ here.")],
    )
    shape = "Signs cannot give the exact shape. How does the square of the distance from the stationary point change?"
    sketch = Sketch(
        {"X": (-2, 7), "Y": (-2, 7)},
        system=(across, up),
        start=[(x + 2, y)],
        within=0.08,
        feedback={"distance": shape},
    )
    right, reverse = "AB" if sense > 0 else "BA"
    direction = Choice(
        ["Clockwise.", "Anticlockwise."],
        right=right,
        mistakes=[Mistake("direction reversed", reverse, "Find $Y'$ at a point to the right of the centre.")],
    )
    return Question(
        prompt=f"Consider the system $X' = {across}$, $\\ Y' = {up}$.",
        parts={
            "centre": Part("Find the stationary point $(X, Y)$.", centre),
            "direction": Part("Which way do the other solutions go round it?", direction),
            "sketch": Part(
                f"Work out the exact shape of the orbit through the marked point $({x + 2}, {y})$. Then sketch it.",
                sketch,
                points=2,
            ),
        },
        hints=[
            "Draw the nullclines, and find the sign arrow in each of the four regions.",
            "Signs cannot tell you whether the orbit closes. Differentiate the square of the distance from "
            "the stationary point.",
            f"Put the start $({x + 2}, {y})$ into both equations, to see which way the point leaves it.",
        ],
    )


@entry(
    "fading-waves",
    "Waves with a pull",
    level="core",
    vary={"pull": [0.1, 0.15, 0.2, 0.3, 0.4], "x": [1, 2, 3], "y": [2, 4, 5]},
)
def fading_waves(pull: float = 0.1, x: int = 3, y: int = 4) -> Question:
    across, up = f"-Y - {pull}X", f"X - {pull}Y"
    rate, start = f"{2 * pull:g}", x**2 + y**2
    steps = Derivation(
        ["2X X' + 2Y Y'", f"2X({across}) + 2Y({up})", f"-{rate}(X^2 + Y^2)", f"-{rate}D"],
        variables=PLANE,
        given={"X'": across, "Y'": up, "D": "X^2 + Y^2"},
        mistakes=[
            Mistake(
                "brackets lost",
                [f"-2X Y - {pull}X + 2Y X - {pull}Y"],
                "The factor in front multiplies both terms of each right-hand side.",
            )
        ],
    )
    square = Expression(
        f"{start} exp(-{rate}t)",
        variables={"t": (0, 10)},
        mistakes=[
            Mistake("start forgotten", f"exp(-{rate}t)", "The rate is right. Now check the value at $t = 0$."),
            *(
                Mistake("root taken", f"sqrt({start}) exp(-{k}t)", "$D$ is the square of the distance.")
                for k in (rate, pull)
            ),
            Mistake("lost sign", f"{start} exp({rate}t)", "This function grows. What is the sign of $D'$?"),
            Mistake("pull for rate", f"{start} exp(-{pull}t)", "Look again at the factor in the formula for $D'$."),
        ],
    )
    fate = Choice(
        [
            "It is a closed loop.",
            "It tends to the origin, but never arrives.",
            "It arrives at the origin after a finite time, and stops there.",
            "It moves further and further out.",
        ],
        right="B",
        mistakes=[
            Mistake("loop assumed", "A", "On a closed loop, $D$ would have to return to its first value."),
            Mistake("stationary point reached", "C", "Is there a time at which your formula for $D$ is 0?"),
            Mistake("lost sign", "D", "What is the sign of $D'$?"),
        ],
    )
    return Question(
        prompt=f"Consider the system $X' = {across}$, $\\ Y' = {up}$. Along a solution, let $D = X^2 + Y^2$.",
        parts={
            "steps": Part(f"Show that $D' = -{rate}D$. We have used the rule for squares for you.", steps, points=2),
            "square": Part(f"A solution starts at $({x}, {y})$ at time 0. Find $D(t)$ as a formula in $t$.", square),
            "fate": Part("What does the orbit of that solution do?", fate),
        },
        hints=[
            "Use the equations to get rid of $X'$ and $Y'$.",
            "After you multiply out, two terms cancel. The result is a differential equation for $D$ alone.",
            f"Replace $X'$ by $({across})$, brackets included. Later, recall the solutions of $D' = kD$.",
        ],
    )


@entry(
    "find-conserved",
    "Find your own conserved quantity",
    level="challenge",
    vary={"power": [2, 3, 4], "rate": [1, 2, 3], "shrink": [2, 3]},
)
def find_conserved(power: int = 2, rate: int = 1, shrink: int = 3) -> Question:
    across, up = f"{power * rate}X", f"-{rate}Y"

    def is_conserved(quantity: Formula) -> str | None:
        by_x, by_y, zero = quantity.derivative("X"), quantity.derivative("Y"), read("0")
        if same(by_x, zero, QUADRANT) and same(by_y, zero, QUADRANT):
            return "That is a fixed number, so it tells us nothing about the orbits."
        change = read(f"a ({across}) + b ({up})").substitute({"a": by_x, "b": by_y})
        if not same(change, zero, QUADRANT):
            return "This changes along a solution. Differentiate it and put in the equations: what is left over?"
        return None

    speeds = "A product is a good idea. But $X$ grows faster than $Y$ shrinks. Which of the two needs help?"
    quantity = Example(
        is_conserved,
        variables=QUADRANT,
        example=f"X Y^{power}",
        mistakes=[Mistake("plain product", "X Y", speeds), Mistake("power misplaced", f"X^{power} Y", speeds)],
    )
    later = Number(
        str(shrink**power),
        mistakes=[Mistake("plain product", str(shrink), "That would be right if $XY$ were conserved. Is it?")],
    )
    return Question(
        prompt=f"Consider the system $X' = {tex(across)}$, $\\ Y' = {tex(up)}$, for $X > 0$ and $Y > 0$.",
        parts={
            "quantity": Part(
                "Find a conserved quantity: a formula in $X$ and $Y$ that is constant along each solution, "
                "and is not a fixed number.",
                quantity,
                points=2,
            ),
            "later": Part(f"A solution starts at $(X, Y) = (1, {2 * shrink})$. What is $X$ when $Y = 2$?", later),
        },
        hints=[
            "One unknown grows while the other shrinks. What way of combining them could stay the same?",
            "Each equation can be solved by itself. Combine the two exponentials so that $t$ disappears.",
            f"$X = X(0)\\,e^{{{tex(f'{power * rate}t')}}}$. Write down $Y$ in the same way.",
        ],
    )
