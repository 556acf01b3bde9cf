"""Chapter 12, second half: age of infection with births and deaths."""

from math import exp

from ..answers import Choice, Derivation, Expression, Mistake, Number, Ordering, Step, Written
from .entry import Part, Question, entry


@entry(
    "dying-while-ill",
    "Two ways for an illness to end",
    level="core",
    vary={"length": [4, 5, 8, 10], "mu": [0.05, 0.08], "births": [40, 80]},
)
def dying_while_ill(length: int = 6, mu: float = 0.05, births: int = 60) -> Question:
    K, P_hat = births / mu, (1 - exp(-mu * length)) / mu
    time = Number(
        P_hat,
        rel=0.005,
        mistakes=[
            Mistake("no natural deaths", length, "Some animals die of other causes before the illness ends."),
            Mistake(
                "only those who last",
                length * exp(-mu * length),
                "An animal that dies during the illness has still spent some time infected.",
            ),
            Mistake(
                "exponential illness",
                1 / (1 / length + mu),
                "That needs a constant hazard of recovery. This illness has a fixed length.",
            ),
        ],
    )
    r0 = Number(
        0.6 * K**0.05 * P_hat,
        rel=0.005,
        mistakes=[
            Mistake(
                "no natural deaths",
                0.6 * K**0.05 * length,
                "Use the time that an animal really spends infected.",
            ),
            Mistake("left out the size", 0.6 * P_hat, "The contact rate depends on the size of the colony."),
            Mistake("contacts for beta", 0.6 * K**1.05 * P_hat, r"$C(N)$ is $N\beta(N)$ already."),
        ],
    )
    return Question(
        prompt=rf"In a colony of animals, $\Lambda = {births}$ are born each month, "
        r"and all die of natural causes at the "
        rf"rate $\mu = {mu}$ a month. An infection lasts exactly {length} months, "
        r"unless the animal dies first, and "
        r"its infectivity is 1 throughout. The contact rate is $C(N) = N\beta(N) = 0.6\,N^{0.05}$ a month.",
        parts={
            "time": Part(
                r"Find $\hat P_\mu$, the mean number of months for which an animal is alive and infected.",
                time,
            ),
            "r0": Part(r"Find $\mathcal{R}_0$, for the colony at its disease-free size $K$.", r0),
        },
        hints=[
            r"The share that is alive and infected at age $\tau$ is $e^{-\mu\tau}P(\tau)$.",
            r"Integrate that over all ages. Then use $K = \Lambda/\mu$ and "
            r"$\mathcal{R}_0 = K\beta(K)\hat A_\mu$.",
            rf"$P$ is 1 up to age {length} and then 0, "
            rf"so you need $\int_0^{{{length}}} e^{{-{mu}\tau}}\,d\tau$.",
        ],
    )


@entry("population-ceiling", "The population has a ceiling", level="core")
def population_ceiling() -> Question:
    steps = {
        "suppose": Step("Suppose that $N(b) > K$ at some time $b$."),
        "last": Step(
            "Let $a$ be the last time before $b$ with $N(a) = K$. Then $N > K$ on $(a, b]$.",
            after=["suppose"],
            why="What is $b$?",
        ),
        "deaths": Step(r"As $D \ge 0$ and $f \le 1$, we always have $N' \le \Lambda(N) - \mu N$."),
        "falls": Step(
            "Hence $N' < 0$ on $(a, b)$.",
            after=["last", "deaths"],
            why="This needs a bound for $N'$, and an interval on which $N > K$.",
        ),
        "done": Step("So $N(b) < N(a) = K$, which is a contradiction.", after=["falls"], why="Why should $N$ fall?"),
    }
    false = {
        "$N' < 0$ at all times, because the disease kills.": "A small population can still grow.",
        "$N = K$ is a stationary solution, and solutions cannot cross.": (
            "While $D > 0$ and $f < 1$, it is not a solution."
        ),
    }
    proof = Written(
        rubric=[
            (r"Uses $D \ge 0$ and $f \le 1$ to show that $N' < 0$ whenever $N > K$.", 1),
            (
                r"Uses $N(0) \le K$ and continuity to find an interval that begins at $N = K$ and on which "
                r"$N > K$.",
                1,
            ),
            ("Obtains a contradiction from the sign of $N'$ on that interval.", 1),
        ],
        model=r"As $(1 - f)D \ge 0$, we have $N' \le \Lambda(N) - \mu N$, "
        r"and this is negative whenever $N > K$."
        "\n\n"
        r"Suppose that $N(b) > K$. Since $N$ is continuous and $N(0) \le K$, "
        r"there is a last time $a < b$ with "
        r"$N(a) = K$. On $(a, b)$ we have $N > K$, so $N' < 0$ there. Hence $N(b) < N(a) = K$, "
        r"a contradiction. ∎",
    )
    return Question(
        prompt=r"A population satisfies $N' = \Lambda(N) - \mu N - (1 - f)D$, "
        r"where $D(t) \ge 0$ and $0 \le f \le 1$. "
        r"Births satisfy $\Lambda(K) = \mu K$, and $\Lambda(N) < \mu N$ for every $N > K$. At the start, "
        r"$N(0) \le K$.",
        parts={
            "order": Part(r"Build a proof that $N(t) \le K$ for all $t \ge 0$.", Ordering(steps, false=false), 2),
            "proof": Part("Now write the proof in your own words.", proof),
        },
        hints=[
            "What is the sign of $N'$ when $N$ is above $K$?",
            "Suppose that $N$ gets above $K$. On the way it must have been rising while above $K$.",
            "Take a time $b$ with $N(b) > K$, and go back to the last time at which $N = K$.",
        ],
    )


@entry(
    "weighted-distance",
    "Choosing the weight",
    level="challenge",
    vary={"contacts": [0.4, 0.6, 1.2, 1.5], "factor": [3, 4, 5]},
)
def weighted_distance(contacts: float = 0.8, factor: int = 2) -> Question:
    bound = Expression(
        "(1 - exp(-M*t))/M",
        variables={"M": (0.2, 4), "t": (0.1, 5)},
        mistakes=[
            Mistake(
                "forgot the weight",
                "(exp(M*t) - 1)/M",
                "That is the integral alone. There is a factor in front of it.",
            ),
            Mistake("forgot the lower limit", "1/M", "That is its limit for large $t$. The integral starts at 0."),
        ],
    )
    weight = Number(
        factor * contacts,
        rel=0.005,
        mistakes=[
            Mistake("flipped ratio", contacts / factor, "A larger $M$ gives a smaller factor."),
            Mistake("factor 1", contacts, "That only keeps the distance from growing. It must shrink."),
        ],
    )
    plain = Choice(
        [
            "It would make $T$ move guesses further apart on every interval.",
            "The factor would grow with the length of the time interval.",
            "The equation would then have a second solution.",
        ],
        right="B",
        mistakes=[
            Mistake("never a contraction", "A", r"Try the estimate with $M = 0$ on a very short interval."),
            Mistake(
                "the distance changes the solutions",
                "C",
                "The solutions do not depend on how we measure distances.",
            ),
        ],
    )
    return Question(
        prompt=r"A rule $T$ turns functions on an interval $[0, b]$ into new ones. "
        r"For any two functions $X$ and $Y$, "
        rf"$$\lvert TX(t) - TY(t)\rvert \le {contacts}\int_0^t \lvert X(x) - Y(x)\rvert\,dx.$$ "
        r"We measure distance by $\lVert X - Y\rVert = \max_t e^{-Mt}\lvert X(t) - Y(t)\rvert$, "
        r"with $M > 0$.",
        parts={
            "integral": Part(r"Work out $e^{-Mt}\int_0^t e^{Mx}\,dx$.", bound),
            "weight": Part(
                r"Find the smallest $M$ for which this shows "
                rf"$\lVert TX - TY\rVert \le \frac{{1}}{{{factor}}}\lVert X - Y\rVert$, "
                "however large $b$ is.",
                weight,
            ),
            "plain": Part("What would go wrong with the plain distance, $M = 0$?", plain),
        },
        hints=[
            r"By the definition of the distance, $\lvert X(x) - Y(x)\rvert \le e^{Mx}\lVert X - Y\rVert$.",
            "Put that into the integral, and multiply both sides by $e^{-Mt}$. How large can the result be?",
            "An antiderivative of $e^{Mx}$ is $e^{Mx}/M$.",
        ],
    )


@entry(
    "endemic-by-age",
    "An endemic equilibrium",
    level="core",
    vary={"births": [30, 40, 50], "A_hat": [4, 5, 8], "P_hat": [10, 15], "f": [0.5, 0.8]},
)
def endemic_by_age(births: int = 20, A_hat: int = 4, P_hat: int = 10, f: float = 0.75) -> Question:
    beta, mu = 0.001, 0.02
    S = 1 / (beta * A_hat)
    new, ending = births - mu * S, 1 - mu * P_hat
    susceptible = Number(
        S,
        rel=0.005,
        mistakes=[
            Mistake(
                "time infected for infectivity",
                1 / (beta * P_hat),
                "Not every infected day is an infectious day.",
            )
        ],
    )
    infected = Number(
        new * P_hat,
        rel=0.005,
        mistakes=[
            Mistake(
                "infectivity for infected",
                new * A_hat,
                r"That is $\varphi$. Everyone infected counts in $I^*$.",
            ),
            Mistake("new cases", new, "That many are infected each month. How long do they stay infected?"),
        ],
    )
    size = Number(
        (births - (1 - f) * ending * new) / mu,
        rel=0.005,
        mistakes=[
            Mistake("no deaths from the disease", births / mu, "That is the size without the disease."),
            Mistake(
                "every illness runs its course",
                (births - (1 - f) * new) / mu,
                "Some die of natural causes while ill, so $D < i$.",
            ),
        ],
    )
    return Question(
        prompt=r"In the SI\*R model, new cases are $i = \beta S\varphi$, and "
        r"$$S' = \Lambda - \mu S - i, \qquad N' = \Lambda - \mu N - (1 - f)D.$$ "
        r"When $i$ is constant, $\varphi = i\hat A_\mu$, $I^* = i\hat P_\mu$ and $D = i(1 - \mu\hat P_\mu)$. "
        r"With time in months, take "
        rf"$\Lambda = {births}$, $\mu = {mu}$, $\beta = {beta}$, $f = {f}$, $\hat A_\mu = {A_hat}$ and "
        rf"$\hat P_\mu = {P_hat}$. Find the endemic equilibrium.",
        parts={
            "susceptible": Part("What is $S$?", susceptible),
            "infected": Part("What is $I^*$, the number infected?", infected),
            "size": Part("What is $N$?", size),
        },
        hints=[
            "At an endemic equilibrium $i > 0$, so you may divide by it.",
            "Find $S$ from the equation for $i$. Then $S' = 0$ gives $i$, and $N' = 0$ gives $N$.",
            rf"$i = {beta} \cdot S \cdot {A_hat}i$.",
        ],
    )


@entry("two-stages", "Two stages give SEIS", level="challenge")
def two_stages() -> Question:
    rates = {"kappa": (0.6, 2), "alpha": (0.1, 0.5), "t": (0, 6)}
    chain = Derivation(
        [
            "v' + alpha*v",
            "kappa*(-kappa*exp(-kappa*t) + alpha*exp(-alpha*t))/(alpha - kappa)"
            " + alpha*kappa*(exp(-kappa*t) - exp(-alpha*t))/(alpha - kappa)",
            "kappa*(alpha - kappa)*exp(-kappa*t)/(alpha - kappa)",
            "kappa*exp(-kappa*t)",
        ],
        variables=rates,
        given={
            "v": "kappa*(exp(-kappa*t) - exp(-alpha*t))/(alpha - kappa)",
            "v'": "kappa*(-kappa*exp(-kappa*t) + alpha*exp(-alpha*t))/(alpha - kappa)",
        },
    )
    limit = Expression(
        "kappa*t*exp(-kappa*t)",
        variables={"kappa": rates["kappa"], "t": rates["t"]},
        where={"alpha": "kappa"},
        mistakes=[
            Mistake("only the numerator", "0", "The denominator tends to 0 too. Do you see a difference quotient?"),
            Mistake("lost factor", "t*exp(-kappa*t)", "That is the limit of the fraction alone."),
            Mistake(
                "lost sign",
                "-kappa*t*exp(-kappa*t)",
                "$v$ is a share of the patients, so it is not negative.",
            ),
        ],
    )
    r0 = Expression(
        "beta*K*kappa/((kappa + mu)*(alpha + mu))",
        variables={
            "beta": (0.001, 0.01),
            "K": (500, 2000),
            "kappa": (0.6, 2),
            "alpha": (0.1, 0.5),
            "mu": (0.01, 0.1),
        },
        mistakes=[
            Mistake("nobody dies while latent", "beta*K/(alpha + mu)", "Some die before they become infectious."),
            Mistake("no natural deaths", "beta*K/alpha", r"Multiply $v$ by $e^{-\mu t}$ before you integrate."),
        ],
    )
    return Question(
        prompt=r"Patients are first latent, and become infectious at the rate $\kappa$. "
        r"They then recover at the rate "
        r"$\alpha$. At age $t$ of the infection, the share who are infectious is "
        r"$$v = \kappa\,\frac{e^{-\kappa t} - e^{-\alpha t}}{\alpha - \kappa}.$$",
        parts={
            "chain": Part(r"Show that $v' + \alpha v = \kappa e^{-\kappa t}$.", chain, 2),
            "limit": Part(r"Find the limit of $v$ as $\alpha \to \kappa$, in terms of $\kappa$ and $t$.", limit),
            "r0": Part(
                r"Work out $\mathcal{R}_0 = \beta K\int_0^\infty e^{-\mu t}v\,dt$, "
                r"where $\beta$, $K$ and $\mu$ are positive constants.",
                r0,
            ),
        },
        hints=[
            r"Everything here is built from $e^{-ct}$, "
            r"with derivative $-ce^{-ct}$ and $\int_0^\infty e^{-ct}\,dt = 1/c$.",
            r"Differentiate the two terms of $v$, and add $\alpha v$. The terms with $e^{-\alpha t}$ cancel.",
            r"For the limit, fix $t$ and write $g(c) = e^{-ct}$. "
            r"What does $\frac{g(\alpha) - g(\kappa)}{\alpha - \kappa}$ tend to?",
        ],
    )
