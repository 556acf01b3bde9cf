"""Chapter 10: births and deaths, and the Hurwitz criterion."""

from math import exp, log, pi, sqrt

from ..answers import Expression, Intervals, Mistake, Number, Ordering, Point, Step, Written
from .entry import Part, Question, entry
from .flows import Flows

_SIS = (
    "The SIS model with births and deaths is\n\n$$\n"
    r"S' = \Lambda - \beta SI - \mu S + f\alpha I, \qquad I' = \beta SI - (\alpha + \mu)\,I."
    "\n$$\n\n"
)
_SYMBOLS = {"Lambda": (20, 50), "mu": (0.01, 0.05), "alpha": (0.1, 0.3), "beta": (0.001, 0.01), "f": (0.1, 1)}
_CAPACITY = {"K": "Lambda/mu"}


@entry(
    "population-balance",
    "Births against deaths",
    level="warm-up",
    vary={"births": [120, 200, 300, 450], "mu": [0.0125, 0.02, 0.025, 0.04]},
)
def population_balance(births: int = 300, mu: float = 0.02) -> Question:
    rate = Mistake("gave the rate", mu, "That is a share per year. A smaller share dying means longer lives.")
    product = Mistake("multiplied by the rate", births * mu, "Set $N' = 0$, and solve for $N$.")
    half = Mistake("mean for median", 0.5, "That would be so if short and long lives were evenly balanced. Are they?")
    dead = Mistake("share who have died", 1 - exp(-1), "That share have died by then. How many are still alive?")
    median = Mistake("median for mean", log(2) / mu, "By that age half have died. The mean is not the same thing.")
    return Question(
        prompt=f"A town has {births} births a year. People of every age die at the rate $\\mu = {mu}$ a year, so "
        rf"$N' = {births} - {mu}\,N$.",
        parts={
            "lifetime": Part(
                "What is the mean lifetime, in years?", Number(1 / mu, rel=0.005, mistakes=[rate, median])
            ),
            "size": Part("At what size does the town settle?", Number(births / mu, rel=0.005, mistakes=[product])),
            "share": Part(
                "What share of people, between 0 and 1, live longer than the mean lifetime?",
                Number(exp(-1), rel=0.01, mistakes=[half, dead]),
            ),
        },
        hints=[
            "A group born together shrinks by exponential decay.",
            r"The share alive at age $t$ is $e^{-\mu t}$. The town is at rest when $N' = 0$.",
            r"For the last part, put the mean lifetime into $e^{-\mu t}$.",
        ],
    )


@entry(
    "r0-with-deaths",
    "The reproduction number with deaths",
    level="core",
    vary={"births": [40, 60, 80, 100], "alpha": [0.15, 0.2, 0.35]},
)
def r0_with_deaths(births: int = 60, alpha: float = 0.2) -> Question:
    mu, beta = 0.05, 0.0005
    deaths = "A patient can also die of something else before the illness ends. That shortens the time in $I$."
    supply = "A patient meets all the susceptible people who are alive, not only those born in one unit of time."
    formula = Expression(
        "beta Lambda/(mu (alpha + mu))",
        variables=_SYMBOLS,
        where=_CAPACITY,
        mistakes=[
            Mistake("forgot natural deaths", "beta Lambda/(mu alpha)", deaths),
            Mistake("births for population", "beta Lambda/(alpha + mu)", supply),
            Mistake(
                "βSI/N",
                "beta/(alpha + mu)",
                r"With our term $\beta SI$, one patient infects $\beta S$ people.",
            ),
        ],
    )
    value = Number(
        beta * births / (mu * (alpha + mu)),
        rel=0.005,
        mistakes=[
            Mistake("forgot natural deaths", beta * births / (mu * alpha), deaths),
            Mistake("births for population", beta * births / (alpha + mu), supply),
        ],
    )
    return Question(
        prompt=r"With births and deaths, $S' = \Lambda - \beta SI - \mu S$ and $I' = \beta SI - (\alpha + \mu)\,I$. "
        r"Let $\mathcal{R}_0$ be the number of people whom one patient infects in a population that has settled "
        "with no disease.",
        parts={
            "formula": Part(
                r"Find $\mathcal{R}_0$ in terms of $\Lambda$ (`Lambda`), $\mu$, $\alpha$ and $\beta$.",
                formula,
                2,
            ),
            "value": Part(
                rf"Work it out for $\Lambda = {births}$, $\mu = {mu}$, $\alpha = {alpha}$ and $\beta = {beta}$.",
                value,
            ),
        },
        hints=[
            "Follow one patient, as in chapter 6.",
            "Multiply the infections per unit time by the mean time spent in $I$.",
            "Find $S$ from $S' = 0$ with $I = 0$. Then ask what share of the patients leave $I$ per unit time.",
        ],
    )


@entry(
    "sis-with-births",
    "Endemic with no immunity",
    level="core",
    vary={"births": [30, 40, 50], "alpha": [0.2, 0.25, 0.3], "f": [0.5, 0.7, 0.8]},
)
def sis_with_births(births: int = 30, alpha: float = 0.2, f: float = 0.8) -> Question:
    mu, beta = 0.05, 0.001
    S = (alpha + mu) / beta
    returning = "That is the answer for SIR. Here the survivors return to $S$, and can be infected again."
    killed = "That would be so if nobody died of the disease. Only a share $f$ of the patients return."
    infected = Expression(
        "(Lambda - mu (alpha + mu)/beta)/(mu + (1 - f) alpha)",
        variables=_SYMBOLS,
        where=_CAPACITY,
        mistakes=[
            Mistake("nobody returns", "Lambda/(alpha + mu) - mu/beta", returning),
            Mistake("everybody returns", "Lambda/mu - (alpha + mu)/beta", killed),
        ],
    )
    equilibrium = Point(
        (S, (births - mu * S) / (mu + (1 - f) * alpha)),
        rel=0.005,
        names=("S", "I"),
        mistakes=[
            Mistake("nobody returns", (S, (births - mu * S) / (alpha + mu)), returning),
            Mistake("everybody returns", (S, births / mu - S), killed),
        ],
    )
    return Question(
        prompt=f"{_SIS}Suppose that it has an endemic equilibrium $(S^*, I^*)$.",
        parts={
            "infected": Part(
                r"Find $I^*$ in terms of $\Lambda$ (`Lambda`), $\mu$, $\alpha$, $\beta$ and $f$.", infected, 2
            ),
            "equilibrium": Part(
                rf"Find $(S^*, I^*)$ for $\Lambda = {births}$, $\mu = {mu}$, $\alpha = {alpha}$, $\beta = {beta}$ "
                f"and $f = {f}$.",
                equilibrium,
            ),
        },
        hints=[
            "Which equation gives $S^*$ at once?",
            "Add the two equations, so that the product $SI$ disappears. Then put in $S^*$.",
            r"The sum is $0 = \Lambda - \mu S + f\alpha I - (\alpha + \mu)\,I$.",
        ],
    )


@entry(
    "hurwitz-range",
    "Using the Hurwitz criterion",
    level="core",
    vary={"a": [2, 3, 4], "b": [3, 5, 6], "c": [1, 2, 4]},
)
def hurwitz_range(a: int = 3, b: int = 5, c: int = 2) -> Question:
    values = Intervals(
        f"({c}, {a * b + c})",
        variable="k",
        mistakes=[
            Mistake(
                "positive coefficients only",
                f"k > {c}",
                "For degree 3, positive coefficients are not enough.",
            ),
            Mistake("product condition only", f"k < {a * b + c}", "What if the last coefficient is negative?"),
            Mistake(
                "bounded the coefficient",
                f"(0, {a * b})",
                "Those are the values of the last coefficient, not of $k$.",
            ),
        ],
    )
    return Question(
        prompt="At an equilibrium of a model with three equations, the characteristic equation is "
        rf"$\lambda^3 + {a}\lambda^2 + {b}\lambda + (k - {c}) = 0$.",
        parts={"values": Part("For which $k$ do all the eigenvalues have negative real parts?", values, 2)},
        hints=[
            "You do not need the roots.",
            "The Hurwitz criterion for degree 3 has three conditions. Two of them contain $k$.",
            f"Here $a_1 = {a}$, $a_2 = {b}$ and $a_3 = k - {c}$.",
        ],
    )


@entry("sis-is-stable", "The endemic state is stable", level="challenge")
def sis_is_stable() -> Question:
    matrix = r"\begin{pmatrix} -\beta I^* - \mu & -\mu - (1 - f)\alpha \\ \beta I^* & 0 \end{pmatrix}"
    steps = {
        "level": Step(r"From $I' = 0$ and $I^* > 0$ we get $\beta S^* = \alpha + \mu$."),
        "matrix": Step(
            f"So the Jacobian at the equilibrium is ${matrix}$.", after=["level"], why="Where did $S^*$ go?"
        ),
        "trace": Step(r"Its trace is $-\beta I^* - \mu < 0$.", after=["matrix"], why="The trace of what?"),
        "determinant": Step(
            r"Its determinant is $\beta I^*\,(\mu + (1 - f)\alpha) > 0$, because $f \le 1$.",
            after=["matrix"],
            why="The determinant of what?",
        ),
        "done": Step(
            "So both eigenvalues have negative real parts, and the equilibrium is stable.",
            after=["trace", "determinant"],
            why="The criterion has two conditions.",
        ),
    }
    false = {
        "The Jacobian has a 0 on its diagonal, so 0 is an eigenvalue.": "The diagonal gives the eigenvalues only "
        "when one of the other two corners is 0.",
        "$N$ is constant, so one equation is enough.": "Add the equations: there are births and deaths.",
    }
    proof = Written(
        rubric=[
            (r"Finds the Jacobian, and simplifies it with $\beta S^* = \alpha + \mu$.", 1),
            (
                r"Shows that the trace is negative, and uses $f \le 1$ to show that the determinant is positive.",
                1,
            ),
            ("Concludes by the Hurwitz criterion, or from the trace and determinant.", 1),
        ],
        model=r"At the equilibrium $\beta S^* = \alpha + \mu$. The partial derivatives of $S'$ are $-\beta I - \mu$ "
        r"and $-\beta S + f\alpha$, and those of $I'$ are $\beta I$ and $\beta S - \alpha - \mu$. So the Jacobian is "
        f"${matrix}$.\n\n"
        r"In its characteristic equation, $a_1 = \beta I^* + \mu$ and $a_2 = \beta I^*\,(\mu + (1 - f)\alpha)$. "
        r"Both are positive, since $I^* > 0$ and $f \le 1$. By the Hurwitz criterion the equilibrium is stable. ∎",
    )
    return Question(
        prompt=rf"{_SIS}All the parameters are positive, and $f \le 1$. "
        "Let $(S^*, I^*)$ be an equilibrium with $I^* > 0$.",
        parts={
            "order": Part("Build a proof that this equilibrium is stable.", Ordering(steps, false=false), 2),
            "proof": Part("Now write the proof in full, showing how you get the Jacobian.", proof),
        },
        hints=[
            "You do not need a formula for $I^*$, only its sign.",
            "Find the Jacobian, simplify it at the equilibrium, and check two signs.",
            r"The top right corner of the Jacobian is $-\beta S + f\alpha$. What is $\beta S^*$?",
        ],
    )


@entry(
    "years-between-waves",
    "Years between waves",
    level="core",
    vary={"r0": [5, 7, 10, 12], "days": [14, 20, 25], "years": [60, 75]},
)
def years_between_waves(r0: int = 7, days: int = 20, years: int = 75) -> Question:
    force = (r0 - 1) / years
    nu = sqrt(force * 365 / days)
    period = Number(
        2 * pi / nu,
        rel=0.02,
        mistakes=[
            Mistake(
                "mixed units",
                2 * pi / sqrt(force / days),
                r"$\mu$ and $\alpha$ must use the same unit of time.",
            ),
            Mistake("days for years", 365 * 2 * pi / nu, "That is the number of days. How many years is it?"),
            Mistake("forgot 2π", 1 / nu, r"$\cos \nu t$ repeats when $\nu t$ has grown by a whole turn."),
        ],
    )
    rate = Mistake("gave the rate", force, "That is the rate of infection. How is a mean time found from a rate?")
    dying = Mistake("included deaths", years / r0, "That is the wait until infection or death, whichever is first.")
    return Question(
        prompt=rf"A disease with $\mathcal{{R}}_0 = {r0}$ gives immunity for life. The illness lasts {days} days, "
        f"and people live {years} years, on average. At the endemic equilibrium, "
        r"$\beta I^* = \mu\,(\mathcal{R}_0 - 1)$, and the eigenvalues have imaginary parts of about "
        r"$\pm\sqrt{\mu\,\alpha\,(\mathcal{R}_0 - 1)}$.",
        parts={
            "period": Part("How many years apart are the waves?", period),
            "wait": Part(
                "At the equilibrium, how many years does a newborn wait to be infected, on average? Work as if "
                "this child could not die.",
                Number(1 / force, rel=0.01, mistakes=[rate, dying]),
            ),
        },
        hints=[
            "Turn both mean times into rates per year.",
            r"An imaginary part $\nu$ gives the period $2\pi/\nu$. "
            r"Susceptible people are infected at the rate $\beta I^*$ each.",
            rf"$\mu = 1/{years}$ and $\alpha = 365/{days}$.",
        ],
    )


@entry("vaccinate-newborns", "Vaccinating newborns", level="challenge", vary={"r0": [3, 4, 5, 6, 8, 10, 12, 16]})
def vaccinate_newborns(r0: int = 8) -> Question:
    lines = (
        "birth: -> S at (1 - v)*Lambda\ninfection: S -> I at beta*S*I\nrecovery: I -> R at alpha*I\n"
        "vaccination: -> R at v*Lambda\ndeath: S -> at mu*S\ndeath: I -> at mu*I\ndeath: R -> at mu*R"
    )
    flows = Flows(
        lines,
        ["Lambda", "v", "beta", "alpha", "mu"],
        mistakes=[
            Mistake("born twice", lines.replace("(1 - v)*", ""), "The vaccinated babies do not enter $S$ as well."),
            Mistake("the immune never die", lines.rpartition("\n")[0], "Immune people die of other causes too."),
            Mistake("nobody dies", lines.partition("\ndeath")[0], "Nobody ever leaves your model. Who dies?"),
            Mistake(
                "vaccinated at every age",
                lines.replace("(1 - v)*", "").replace("-> R at v*Lambda", "S -> R at v*S"),
                "That vaccinates susceptible people of every age. Here $v$ is a share of the births.",
            ),
        ],
    )
    rest = Mistake("share left susceptible", 1 / r0, "That is the share who may stay unvaccinated.")
    return Question(
        prompt=r"There are $\Lambda$ (`Lambda`) births per unit time. A share $v$ of the babies are vaccinated at "
        r"birth and go straight to $R$; the others go to $S$. Infections happen at the rate $\beta SI$. Patients "
        r"recover at the rate $\alpha$ each, and are then immune for life. Nobody dies of the disease, but people in "
        r"all three compartments die at the rate $\mu$ each.",
        parts={
            "flows": Part("Write this model as a list of flows.", flows, 3),
            "share": Part(
                rf"With no vaccination, $\mathcal{{R}}_0 = {r0}$. What is the smallest $v$, between 0 and 1, for which "
                "there is no endemic equilibrium?",
                Number(1 - 1 / r0, within=0.002, mistakes=[rest]),
            ),
        },
        hints=[
            "Draw the three boxes. Two arrows come in from outside, and three lead out.",
            r"For the share, compare your equations for $S$ and $I$ with those for $v = 0$. "
            r"What has replaced $\Lambda$?",
            "One of the lines is `vaccination: -> R at v*Lambda`.",
        ],
    )
