"""Chapter 7: chains of infection, and the discrete SIR model."""

from math import exp

from ..answers import Choice, Derivation, Expression, Function, Mistake, Number, Ordering, Step, Written
from .entry import Part, Question, entry

_MODEL = (
    "\n\n$$\n"
    r"\begin{aligned} S_{n+1} &= S_n\,e^{-aI_n}, \\ "
    r"I_{n+1} &= S_n\,\bigl(1 - e^{-aI_n}\bigr) + (1 - q)\,I_n, \\ R_{n+1} &= R_n + q\,I_n. \end{aligned}"
    "\n$$\n\n"
)


@entry(
    "chain-of-infection",
    "A chain of infection",
    level="warm-up",
    vary={"p": [0.25, 0.4, 0.5, 0.8], "k": [5, 6, 8, 10], "t": [4, 5]},
)
def chain_of_infection(p: float = 0.4, k: int = 5, t: int = 4) -> Question:
    m = p * k
    cases = Number(
        (1 + m) * m ** (t - 1),
        rel=0.005,
        mistakes=[
            Mistake("one step too many", (1 + m) * m**t, "The first step is already in the factor $1 + pk$."),
            Mistake("lost the first patient", m**t, "Start from $n_1$. It is not just $pk$."),
            Mistake("everyone stays infectious", (1 + m) ** t, "Only the first step multiplies by $1 + pk$."),
        ],
    )
    too_few = Mistake("took contacts for cases", 1, "Not every contact is infected. What multiplies $n$ in a step?")
    return Question(
        prompt=f"Each patient meets $k = {k}$ people in a step, and infects each with chance $p = {p}$. "
        r"A chain model has $n_1 = 1 + pk$, and after that $n_t = pk\,n_{t-1}$.",
        parts={
            "cases": Part(f"Find $n_{t}$.", cases),
            "contacts": Part(
                "Keep $p$ as it is. For what average number of contacts $k$ would the chain neither grow nor shrink "
                "after step 1?",
                Number(1 / p, rel=0.005, mistakes=[too_few]),
            ),
        },
        hints=[
            "How many new cases does one patient make in a step?",
            "Find $n_1$, then multiply by the same factor once for each later step. Which factor changes nothing?",
            rf"$pk = {p} \times {k}$, and from step 1 to step {t} there are {t - 1} multiplications.",
        ],
    )


@entry("what-a-chain-counts", "What does it count?", level="core", vary={"m": range(2, 10)})
def what_a_chain_counts(m: int = 3) -> Question:
    t = {"t": range(1, 12)}
    generation = Expression(
        f"{m}^t",
        variables=t,
        mistakes=[
            Mistake("one generation behind", f"{m}^(t - 1)", "Try $t = 0$: that generation is one patient."),
            Mistake("added each step", f"{m} t", "Every member of a generation infects others, not just one."),
        ],
    )
    meaning = Choice(
        [
            "Everyone who has been infected so far.",
            "Generation $t$ alone.",
            "Generations $t - 1$ and $t$ together.",
            "Generations 0 and $t$ together.",
        ],
        right="C",
        mistakes=[
            Mistake("took it for the total", "A", "That fits $t = 1$. Add up generations 0, 1 and 2, and compare."),
            Mistake("took it for new cases", "B", "Try $t = 1$. Is the first patient counted in $n_1$?"),
            Mistake("kept the first patient", "D", "That fits $t = 1$. Does it fit $t = 2$?"),
        ],
    )
    forever = Expression(
        f"{m + 1}^t",
        variables=t,
        mistakes=[
            Mistake("lost the old patients", f"{m}^t", "The old patients are still there, beside the new ones."),
            Mistake(
                "summed the generations",
                f"({m}^(t + 1) - 1)/{m - 1}",
                "That is the total when each patient infects for one step only. Now old patients go on infecting.",
            ),
        ],
    )
    return Question(
        prompt=f"One patient, generation 0, starts a chain of infection. Each patient infects {m} others in the "
        "step after catching the disease, and then infects nobody more. A chain model gives the number "
        rf"$n_t = {m + 1} \cdot {m}^{{t-1}}$ for $t \ge 1$.",
        parts={
            "generation": Part("How many people are in generation $t$?", generation),
            "meaning": Part("What does $n_t$ count?", meaning),
            "forever": Part(
                f"Suppose instead that every patient goes on infecting {m} others in every step, for ever. "
                "How many patients are there after $t$ steps?",
                forever,
            ),
        },
        hints=[
            "Draw the first two steps as a tree.",
            "Write the sizes of generations 0 to 3 in one row, and $n_1$, $n_2$, $n_3$ in another.",
            f"Write ${m + 1}$ as $1 + {m}$ and multiply out. In the last part, what does one patient become in a step?",
        ],
    )


@entry(
    "escape-chance",
    "Escaping every patient",
    level="warm-up",
    vary={"p": [0.015, 0.02, 0.03], "I": [30, 40, 45, 60], "S": [300, 500, 800]},
    where=lambda p, I: abs((1 - p) ** I - 0.5) > 0.02,
)
def escape_chance(p: float = 0.02, I: int = 40, S: int = 500) -> Question:
    chance = (1 - p) ** I
    twice = "That adds up the chances, so it counts a pupil twice when two patients both infect that pupil."
    escape = Number(
        chance,
        rel=0.01,
        mistakes=[
            Mistake("added the chances", 1 - p * I, twice),
            Mistake("chance of infection", 1 - chance, "That is the chance of being infected."),
            Mistake("one patient only", 1 - p, "That is the chance of escaping one patient. There are more."),
        ],
    )
    cases = Number(
        S * (1 - chance),
        rel=0.01,
        mistakes=[
            Mistake("added the chances", p * S * I, twice),
            Mistake("counted those who escape", S * chance, "That many stay healthy."),
        ],
    )
    return Question(
        prompt=f"A school has {I} patients and {S} susceptible pupils. During one step, each patient infects "
        f"each susceptible pupil with chance ${p}$, independently of the others.",
        parts={
            "escape": Part("What is the chance, between 0 and 1, that a given pupil is not infected?", escape),
            "cases": Part("How many new cases do we expect in this step?", cases),
        },
        hints=[
            "What must happen with every single patient if the pupil is to stay healthy?",
            "The chances of independent events are multiplied. Whoever does not escape is a new case.",
            f"The pupil escapes one patient with chance ${1 - p:g}$, and two with chance ${1 - p:g}^2$.",
        ],
    )


@entry("discrete-step", "One step in Python", level="core")
def discrete_step() -> Question:
    def moved(S: float, I: float, R: float, infected: float, recovered: float) -> tuple[float, float, float]:
        return S - infected, I + infected - recovered, R + recovered

    def right(S: float, I: float, R: float, p: float, q: float) -> tuple[float, float, float]:
        return moved(S, I, R, S * (1 - (1 - p) ** I), q * I)

    def euler(S: float, I: float, R: float, p: float, q: float) -> tuple[float, float, float]:
        return moved(S, I, R, p * S * I, q * I)

    def late(S: float, I: float, R: float, p: float, q: float) -> tuple[float, float, float]:
        S_next, I_next, _ = right(S, I, R, p, q)
        return S_next, I_next, R + q * I_next

    def overwritten(S: float, I: float, R: float, p: float, q: float) -> tuple[float, float, float]:
        S = S * (1 - p) ** I
        I = S * (1 - (1 - p) ** I) + (1 - q) * I
        return S, I, R + q * I

    def rounded(S: float, I: float, R: float, p: float, q: float) -> tuple[float, float, float]:
        return moved(S, I, R, S * (1 - exp(-p * I)), q * I)

    from_the_old = "All three new values must be worked out from the old ones."
    step = Function(
        right,
        probes={"S": (100, 1000), "I": (1, 60), "R": (0, 300), "p": (0.001, 0.05), "q": (0.1, 0.9)},
        starter='def next_step(S, I, R, p, q):\n    """S, I and R one step later."""\n    return ..., ..., ...',
        mistakes=[
            Mistake(
                "Euler's rule",
                euler,
                "With $pSI$ a person can be infected twice. Use the chance of escaping.",
            ),
            Mistake("used the new I", late, from_the_old),
            Mistake("used the new S and I", overwritten, f"{from_the_old} Give the new values new names."),
            Mistake("p for a", rounded, "$a$ is close to $p$, but not equal. Write $e^{-aI}$ with $1 - p$."),
        ],
    )
    return Question(
        prompt=f"The discrete SIR model is{_MODEL}Here $e^{{-a}} = 1 - p$.",
        parts={"step": Part("Complete the function, so that it returns the next $S$, $I$ and $R$.", step, 2)},
        hints=[
            "The function is given $p$, not $a$. Do you need $a$ at all?",
            "Give names to the new cases and the recoveries. Then move those people from group to group.",
            "The chance of escaping is `(1 - p) ** I`. Python writes powers with `**`.",
        ],
    )


@entry(
    "one-case-grows",
    "The threshold in steps",
    level="core",
    vary={"p": [0.0005, 0.001, 0.002, 0.004], "q": [0.2, 0.3, 0.4, 0.6]},
)
def one_case_grows(p: float = 0.002, q: float = 0.3) -> Question:
    chances = {"p": (0.001, 0.2), "q": (0.1, 0.9)}
    flipped = "Should the threshold rise or fall when the disease passes on more easily?"
    not_p = "$a$ is close to $p$, but not equal. What is $1 - e^{-a}$ exactly?"
    change = Expression(
        "p S0 - q",
        variables={"S0": (10, 1000), **chances},
        where={"a": "-log(1 - p)"},
        mistakes=[
            Mistake("gave the new value", "p S0 + 1 - q", "That is $I_1$. How much has it changed?"),
            Mistake("lost sign", "-p S0 - q", "New cases make the number of patients larger."),
            Mistake("a for p", "a S0 - q", not_p),
        ],
    )
    threshold = Expression(
        "q/p",
        variables=chances,
        where={"a": "-log(1 - p)"},
        mistakes=[Mistake("flipped ratio", "p/q", flipped), Mistake("a for p", "q/a", not_p)],
    )
    return Question(
        prompt=f"The discrete SIR model is{_MODEL}Here $e^{{-a}} = 1 - p$. We start with one patient: $I_0 = 1$.",
        parts={
            "change": Part("Find $I_1 - I_0$ in terms of $S_0$, $p$ and $q$.", change),
            "threshold": Part("$I_1 > I_0$ when $S_0$ is above a threshold. What is that threshold?", threshold),
            "school": Part(
                f"Work out this threshold for a school with $p = {p}$ and $q = {q}$.",
                Number(q / p, rel=0.005, mistakes=[Mistake("flipped ratio", p / q, flipped)]),
            ),
        },
        hints=[
            "Only the equation for $I$ is needed.",
            "Put in $n = 0$ and $I_0 = 1$, and replace $e^{-a}$. Then ask when the change is positive.",
            r"$I_1 = S_0\,(1 - e^{-a}) + (1 - q)$.",
        ],
    )


@entry("conserved-in-steps", "A conserved quantity", level="core")
def conserved_in_steps() -> Question:
    # A symbol named R0 would be shown as the reproduction number.
    start, put_in = "log(S1) + (a/q) R1", "log(S0 e^(-a I0)) + (a/q)(R_0 + q I0)"
    chain = Derivation(
        [start, put_in, "log(S0) - a I0 + (a/q) R_0 + a I0", "log(S0) + (a/q) R_0"],
        variables={"S0": (10, 1000), "I0": (1, 50), "R_0": (1, 100), "a": (0.001, 0.05), "q": (0.1, 0.9)},
        given={"S1": "S0 e^(-a I0)", "R1": "R_0 + q I0"},
        mistakes=[
            Mistake(
                "logarithm of a product",
                f"{put_in} = log(S0) * (-a I0) + (a/q)(R_0 + q I0)",
                "The logarithm turns a product into a sum, not into another product.",
            )
        ],
    )
    return Question(
        prompt=r"One step of the discrete SIR model gives $S_1 = S_0\,e^{-aI_0}$ and $R_1 = R_0 + q\,I_0$. "
        "Here $R_0$ is the number of recovered people before the step.",
        parts={"chain": Part(r"Show that the step does not change $\log S + \frac{a}{q}R$.", chain, 2)},
        hints=[
            "Begin by putting in what $S_1$ and $R_1$ are.",
            r"Use $\log(xy) = \log x + \log y$ and $\log e^x = x$. Then look for terms that cancel.",
            "Your first line can be `log(S0 e^(-a I0)) + (a/q)(R0 + q I0)`.",
        ],
    )


@entry("steps-die-out", "The patients disappear", level="challenge")
def steps_die_out() -> Question:
    steps = {
        "rises": Step(r"$R_{n+1} - R_n = q\,I_n > 0$, so $R_n$ is increasing."),
        "bounded": Step(r"$R_n = N - S_n - I_n \le N$ at every step."),
        "limit": Step(
            r"So $R_n$ has a limit $R_\infty$.",
            after=["rises", "bounded"],
            why="A limit needs two facts about $R_n$.",
        ),
        "gap": Step(
            r"Then $R_{n+1} - R_n$ tends to $R_\infty - R_\infty = 0$.",
            after=["limit"],
            why="The limit must exist.",
        ),
        "done": Step(r"Dividing by $q$ shows that $I_n$ tends to 0.", after=["gap"], why="What is being divided?"),
    }
    false = {
        "A share $q$ recover in each step, so $I_n$ is decreasing.": "New cases arrive as well.",
        "Every bounded sequence has a limit, so $I_n$ has one.": r"Think of $0, 1, 0, 1, \dots$",
    }
    proof = Written(
        rubric=[
            ("Shows that $R_n$ is increasing and bounded, so that it has a limit.", 1),
            (r"Deduces that $q\,I_n = R_{n+1} - R_n$ tends to 0, and uses $q > 0$.", 1),
        ],
        model=r"We have $R_{n+1} - R_n = q\,I_n > 0$, and $R_n \le N$. An increasing, bounded sequence has a "
        r"limit, so $R_n$ and $R_{n+1}$ both tend to some $R_\infty$. As $q > 0$, we get that "
        r"$I_n = (R_{n+1} - R_n)/q$ tends to $(R_\infty - R_\infty)/q = 0$. ∎",
    )
    return Question(
        prompt=rf"The discrete SIR model is{_MODEL}Here $0 < q \le 1$. You may use that $S_n$ and $I_n$ stay "
        "positive, and that $S_n + I_n + R_n = N$.",
        parts={
            "order": Part("Build a proof that $I_n$ tends to 0.", Ordering(steps, false=false), 2),
            "proof": Part("Now write the proof in your own words.", proof),
        },
        hints=[
            "$I_n$ may rise before it falls. Which of the three numbers only ever rises?",
            "A monotone, bounded sequence has a limit. What happens to the gaps between its neighbouring terms?",
            "Solve the third equation for $I_n$.",
        ],
    )


@entry(
    "treat-or-isolate",
    "Stopping one case",
    level="core",
    vary={"S": [800, 1000, 1250], "p": [0.002, 0.0025, 0.004], "q": [0.2, 0.25, 0.4]},
)
def treat_or_isolate(S: int = 800, p: float = 0.002, q: float = 0.25) -> Question:
    slow = Mistake("one step of illness", 1 / S, "That would do if every patient recovered after one step.")
    needed = Mistake("gave the share", p * S, "That is the $q$ that this school would need. Can a share be so large?")
    untreated = Mistake("no treatment", q / p, "That is the threshold today. How large can treatment make $q$?")
    return Question(
        prompt=f"In the discrete SIR model, one case grows when $S_0 > q/p$. Here $p$ is the chance that a patient "
        "infects a given person in a step, and $q$ is the share of patients who recover in a step. A school has "
        f"$S_0 = {S}$, $p = {p}$ and $q = {q}$.",
        parts={
            "quarantine": Part(
                "Quarantine lowers $p$ and leaves $q$ alone. What is the largest $p$ for which one case does not grow?",
                Number(q / S, rel=0.005, mistakes=[slow]),
            ),
            "treatment": Part(
                "Treatment raises $q$ and leaves $p$ alone. With the best possible treatment, what is the largest "
                "$S_0$ for which one case does not grow?",
                Number(1 / p, rel=0.005, mistakes=[untreated, needed]),
            ),
        },
        hints=[
            "Each measure must raise the threshold until it reaches $S_0$.",
            "Solve $S_0 = q/p$ for the number that is asked for.",
            "For the second part, remember that $q$ is a share of the patients. How large can a share be?",
        ],
    )


@entry("limit-of-steps", "From steps to a rate", level="challenge", vary={"per_mille": range(5, 65, 5)})
def limit_of_steps(per_mille: int = 20) -> Question:
    v = per_mille / 1000
    rate = Expression(
        f"-beta S I - {v} S",
        variables={"S": (1, 1000), "I": (1, 100), "beta": (0.001, 0.01), "h": (0.01, 1)},
        mistakes=[
            Mistake(
                "lost the vaccinations",
                "-beta S I",
                "The vaccinated are few in one step, but we divide by $h$.",
            ),
            Mistake("lost S", f"-beta S I - {v}", "A share is vaccinated each day. A share of how many people?"),
            Mistake(
                "no limit taken",
                f"(S e^(-beta I h)(1 - {v} h) - S)/h",
                "That is the difference quotient. Now let $h$ tend to 0.",
            ),
        ],
    )
    return Question(
        prompt=f"In a step of $h$ days, a share ${v}\\,h$ of the susceptible people are vaccinated, so that\n\n$$\n"
        rf"S_{{n+1}} = S_n\,e^{{-\beta I_n h}}\,(1 - {v}\,h)."
        "\n$$",
        parts={
            "rate": Part(
                r"Let $h$ tend to 0. Which equation do you get? Give $S'$ in terms of $S$, $I$ and $\beta$.",
                rate,
                2,
            )
        },
        hints=[
            "$S'$ is the limit of $(S_{n+1} - S_n)/h$.",
            "Multiply out the bracket, and split the quotient into two pieces. $(e^{ch} - 1)/h$ tends to $c$.",
            rf"The change in one step is $S\,(e^{{-\beta Ih}} - 1) - {v}\,h\,S\,e^{{-\beta Ih}}$.",
        ],
    )
