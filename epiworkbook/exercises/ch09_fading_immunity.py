"""Chapter 9: the SIRS model, linearising, and a Lyapunov function."""

from math import exp, pi, sqrt

from ..answers import Choice, Derivation, Expression, Mistake, Number, NumberSet, Point, Sketch
from .entry import Part, Question, entry
from .flows import Flows

_SIRS = "\n\n$$\n" r"S' = -\beta SI + \omega\,(N - S - I), \qquad I' = \beta SI - \alpha I." "\n$$\n\n"
_KINDS = ["A saddle.", "A stable node.", "A stable focus.", "An unstable node.", "An unstable focus."]


@entry("build-seir", "Your own model", level="core")
def build_seir() -> Question:
    lines = "infection: S -> E at beta*S*I\nonset: E -> I at kappa*E\nrecovery: I -> R at alpha*I"

    def slip(name: str, old: str, new: str, feedback: str) -> Mistake:
        return Mistake(name, lines.replace(old, new), feedback)

    flows = Flows(
        lines,
        ["beta", "kappa", "alpha"],
        mistakes=[
            slip("the exposed infect", "S*I", "S*E", "The new cases go to $E$, but who passes the disease on?"),
            slip(
                "βSI/N",
                "S*I",
                "S*I/N",
                r"Our $\beta$ belongs to one pair of people, so we do not divide by $N$.",
            ),
            slip(
                "share of the target",
                "kappa*E",
                "kappa*I",
                "A flow is a share of the compartment that it leaves.",
            ),
            slip("share for a number", "kappa*E", "kappa", r"$\kappa$ is a share. How many people is that a day?"),
            Mistake(
                "shares for numbers",
                lines.replace("kappa*E", "kappa").replace("alpha*I", "alpha"),
                r"$\kappa$ and $\alpha$ are shares. How many people is that a day?",
            ),
        ],
    )
    return Question(
        prompt="In the **SEIR model**, a newly infected person is first **exposed** ($E$): infected, but not yet able "
        r"to infect others. Each pair of a susceptible ($S$) and an infectious ($I$) person makes $\beta$ infections "
        r"a day. Each day a share $\kappa$ (`kappa`) of the exposed become infectious, and a share $\alpha$ of the "
        "infectious recover ($R$) for good.",
        parts={"flows": Part("Write this model as a list of flows.", flows, 2)},
        hints=[
            "Draw four boxes, and the arrows between them.",
            "Each arrow is one line. Its rate is the number of people who take it in a day.",
            "The first line begins `infection: S -> E at`.",
        ],
    )


@entry(
    "sirs-equilibria",
    "The equilibria of SIRS",
    level="core",
    vary={"N": [1500, 2000, 3000], "alpha": [0.2, 0.25, 0.4], "omega": [0.02, 0.05, 0.1]},
)
def sirs_equilibria(N: int = 2000, alpha: float = 0.25, omega: float = 0.05) -> Question:
    beta = 0.0005
    symbols = {"N": (1000, 3000), "alpha": (0.1, 0.5), "beta": (0.001, 0.01), "omega": (0.01, 1)}
    no_immune = "That counts everyone who is not susceptible. Some of them are immune."
    free = Point(
        ("N", "0"),
        variables=symbols,
        names=("S", "I"),
        mistakes=[
            Mistake("the threshold", ("alpha/beta", "0"), "With $I = 0$ there, immunity still fades. Is $S' = 0$?")
        ],
    )
    endemic = Point(
        ("alpha/beta", "omega (beta N - alpha)/(beta (alpha + omega))"),
        variables=symbols,
        names=("S", "I"),
        mistakes=[
            Mistake("forgot the immune", ("alpha/beta", "N - alpha/beta"), no_immune),
            Mistake(
                "lost a term",
                ("alpha/beta", "omega (N - alpha/beta)/alpha"),
                "$I$ stands in two places in the equation for $S$. Collect both.",
            ),
        ],
    )
    town = Number(
        (N - alpha / beta) * omega / (alpha + omega),
        rel=0.005,
        mistakes=[Mistake("forgot the immune", N - alpha / beta, no_immune)],
    )
    return Question(
        prompt=rf"The SIRS model is{_SIRS}Let $\omega > 0$ and $\beta N > \alpha$.",
        parts={
            "disease_free": Part("Find the equilibrium $(S, I)$ with $I = 0$.", free),
            "endemic": Part("Find the equilibrium $(S, I)$ with $I > 0$.", endemic, 2),
            "town": Part(
                rf"How many are ill at that equilibrium if $N = {N}$, $\beta = {beta}$, $\alpha = {alpha}$ and "
                rf"$\omega = {omega}$?",
                town,
            ),
        },
        hints=[
            "Both derivatives must be 0. Start with the one that can be written as a product.",
            "$I' = 0$ leaves two cases. Put each into $S' = 0$.",
            r"In the second case $\beta S = \alpha$, so $\beta SI$ can be replaced by $\alpha I$.",
        ],
    )


def _kind_of(trace: int, determinant: int) -> Choice:
    turns = trace**2 < 4 * determinant
    right = 0 if determinant < 0 else 1 + turns + 2 * (trace > 0)

    def why_not(option: int) -> tuple[str, str]:
        if 0 in (option, right):
            return (
                "sign of D",
                "The determinant is the product of the eigenvalues. What does its sign tell you?",
            )
        if (option > 2) != (right > 2):
            return "sign of T", "The trace is the sum of the eigenvalues. Do the solutions shrink or grow?"
        return "node or focus", "Compare $T^2$ with $4D$. Are the eigenvalues real?"

    others = [(*why_not(option), "ABCDE"[option]) for option in range(5) if option != right]
    return Choice(_KINDS, right="ABCDE"[right], mistakes=[Mistake(name, pick, why) for name, why, pick in others])


@entry(
    "classify-a-matrix",
    "Saddle, node or focus?",
    level="warm-up",
    vary={"a": [-4, -1, 2, 5], "b": [-5, -1, 3], "c": [1, 2], "d": [-3, 3]},
    where=lambda a, b, c, d: a * d != b * c and (a + d) ** 2 != 4 * (a * d - b * c),
)
def classify_a_matrix(a: int = -1, b: int = -5, c: int = 2, d: int = -3) -> Question:
    T, D = a + d, a * d - b * c
    flipped = Mistake("lost sign", -T, r"That is the number in front of $\lambda$ in the characteristic equation.")
    added = Mistake("added the products", a * d + b * c, "The product of the other diagonal is subtracted.")
    return Question(
        prompt="At an equilibrium, a system has the Jacobian "
        rf"$\begin{{pmatrix}} {a} & {b} \\ {c} & {d} \end{{pmatrix}}$.",
        parts={
            "trace": Part("Find the trace $T$.", Number(str(T), mistakes=[flipped]), 0.5),
            "determinant": Part("Find the determinant $D$.", Number(str(D), mistakes=[added]), 0.5),
            "kind": Part("What kind of equilibrium is it?", _kind_of(T, D)),
        },
        hints=[
            "The main diagonal runs from top left to bottom right.",
            "Look first at the sign of $D$, then at the sign of $T$, and last compare $T^2$ with $4D$.",
            rf"$D = ({a}) \cdot ({d}) - ({b}) \cdot ({c})$.",
        ],
    )


@entry("linearise-sir", "Linearising the SIR model", level="core")
def linearise_sir() -> Question:
    eigenvalues = NumberSet(
        "0; beta S - alpha",
        variables={"S": (1, 1000), "alpha": (0.1, 1), "beta": (0.001, 0.01)},
        variable="lambda",
        mistakes=[
            Mistake(
                "read a column",
                "-beta S; beta S - alpha",
                "Those stand in one column. Look along the diagonal.",
            ),
            Mistake("missed zero", "beta S - alpha", r"A $2 \times 2$ matrix has two eigenvalues, and 0 counts."),
        ],
    )
    verdict = Choice(
        [
            "It is stable: nearby solutions return to this very point.",
            "It is a saddle.",
            "Nearby solutions go round it in closed orbits.",
            "Linearising does not decide.",
        ],
        right="D",
        mistakes=[
            Mistake("zero taken as negative", "A", "That needs both eigenvalues to have negative real parts."),
            Mistake("zero taken as positive", "B", "A saddle has a positive eigenvalue. Is there one here?"),
            Mistake("expected turning", "C", "Turning comes from complex eigenvalues. Are these complex?"),
        ],
    )
    return Question(
        prompt=r"For the SIR model $S' = -\beta SI$, $I' = \beta SI - \alpha I$, "
        "every point $(S, 0)$ is an equilibrium.",
        parts={
            "eigenvalues": Part("Find the eigenvalues of the Jacobian at such a point.", eigenvalues, 2),
            "verdict": Part(r"What do they tell us about a point with $S < \alpha/\beta$?", verdict),
        },
        hints=[
            "Differentiate first, and put in $I = 0$ afterwards.",
            "The first row holds the partial derivatives of $S'$. If a corner off the diagonal is 0, the eigenvalues "
            "can be read off.",
            r"The first row is $-\beta I$ and $-\beta S$.",
        ],
    )


@entry(
    "sirs-waves",
    "How far apart are the waves?",
    level="core",
    vary={"alpha": [0.3, 0.4, 0.5], "omega": [0.03, 0.04, 0.05], "force": [0.04, 0.05, 0.06]},
)
def sirs_waves(alpha: float = 0.5, omega: float = 0.05, force: float = 0.05) -> Question:
    T, D = -(force + omega), force * (alpha + omega)
    nu = sqrt(D - T**2 / 4)
    days = 2 * pi / nu
    period = Number(
        days,
        rel=0.01,
        mistakes=[
            Mistake("forgot 2π", 1 / nu, r"$\cos \nu t$ repeats when $\nu t$ has grown by a whole turn."),
            Mistake("left out the trace", 2 * pi / sqrt(D), "The imaginary part depends on $T$ as well as on $D$."),
            Mistake(
                "half the period",
                days / 2,
                "Did you divide by 2 in the formula for the roots? And a top comes only once in a whole turn.",
            ),
        ],
    )
    factor = Number(
        exp(T / 2 * days),
        rel=0.05,
        mistakes=[
            Mistake("growing waves", exp(-T / 2 * days), "That is what the size is divided by. The waves shrink."),
            Mistake("one day only", exp(T / 2), "That is the factor for one day. A whole period passes."),
            Mistake("whole trace", exp(T * days), "The trace is the sum of two equal real parts."),
        ],
    )
    return Question(
        prompt="At the endemic equilibrium of an SIRS model, with time in days, the Jacobian is "
        rf"$\begin{{pmatrix}} {T:g} & {-alpha - omega:g} \\ {force} & 0 \end{{pmatrix}}$. "
        "Small waves around the equilibrium follow the linearised system.",
        parts={
            "period": Part("How many days pass from the top of one wave to the top of the next?", period),
            "factor": Part("By what factor is the size of a wave multiplied in that time?", factor),
        },
        hints=[
            "Find the eigenvalues. Their two parts answer the two questions.",
            r"If $\lambda = m \pm i\nu$, the waves look like $e^{mt}\cos \nu t$.",
            rf"Solve $\lambda^2 + {-T:g}\,\lambda + {D:g} = 0$.",
        ],
    )


@entry(
    "sketch-sirs",
    "Sketching an SIRS orbit",
    level="core",
    vary={"S": [800, 850, 900], "omega": [0.08, 0.1, 0.12]},
)
def sketch_sirs(S: int = 900, omega: float = 0.1) -> Question:
    system = (f"-0.00125 S I + {omega}(1000 - S - I)", "0.00125 S I - 0.5 I")
    return Question(
        prompt=rf"The SIRS model is{_SIRS}Let $N = 1000$, $\beta = 0.00125$, $\alpha = 0.5$ and $\omega = {omega}$.",
        parts={
            "sketch": Part(
                f"Sketch the orbit that starts at $(S, I) = ({S}, 50)$.",
                Sketch({"S": (100, 1000), "I": (0, 350)}, system=system, start=[(S, 50)]),
                2,
            )
        },
        hints=[
            "Where must the orbit end? Mark that point first.",
            "Decide whether that point is a node or a focus. $I$ turns round only on a nullcline.",
            r"$I$ rises to the right of $S = \alpha/\beta$, and falls to the left. At the start, $S' < 0$.",
        ],
    )


@entry(
    "immune-memory",
    "Adding up the past",
    level="core",
    vary={"I": [20, 40, 60, 80], "omega": [0.05, 0.1, 0.2]},
)
def immune_memory(I: int = 20, omega: float = 0.1) -> Question:
    daily = I // 2
    immune = Expression(
        f"{daily / omega:g}(1 - e^(-{omega} t))",
        variables={"t": (0, 50)},
        mistakes=[
            Mistake("nobody loses immunity", f"{daily} t", "That counts everyone who has ever recovered."),
            Mistake(
                "all recovered at once",
                f"{daily} t e^(-{omega} t)",
                "Those who recover later have faded less.",
            ),
            Mistake(
                "lost the fading",
                f"{daily / omega:g}(e^({omega} t) - 1)",
                "That grows without limit. What happened to the factor that does not contain $x$?",
            ),
            Mistake(
                "lost the factor",
                f"{daily}(1 - e^(-{omega} t))",
                "Differentiate your antiderivative to check it. The chain rule brings out a factor.",
            ),
        ],
    )
    return Question(
        prompt=r"In the SIRS model, $R(t) = R(0)\,e^{-\omega t} + \int_0^t \alpha I(x)\,e^{-\omega(t - x)}\,dx$. Let "
        rf"$\alpha = 0.5$, $\omega = {omega}$ and $R(0) = 0$. Suppose that $I$ stays at {I} all the time.",
        parts={"immune": Part("Find $R(t)$.", immune, 2)},
        hints=[
            "The variable of integration is $x$. Treat $t$ as a constant.",
            r"An antiderivative of $e^{\omega x}$ is $e^{\omega x}/\omega$.",
            rf"$R(t) = {daily}\,e^{{-{omega}t}}\int_0^t e^{{{omega}x}}\,dx$.",
        ],
    )


@entry("lyapunov-slope", "Always downhill", level="challenge")
def lyapunov_slope() -> Question:
    put_in = "(x/I)(-beta I (x + y)) + (beta/alpha) y (alpha x - omega y)"
    rates = dict.fromkeys(["alpha", "beta", "omega"], (0.1, 1))
    chain = Derivation(
        [
            "(x/I) I' + (beta/alpha) y R'",
            put_in,
            "-beta x^2 - beta x y + beta x y - (beta omega/alpha) y^2",
            "-beta x^2 - (beta omega/alpha) y^2",
        ],
        variables={"x": (-50, 50), "y": (-50, 50), "I": (60, 500), **rates},
        given={"I'": "-beta I (x + y)", "R'": "alpha x - omega y"},
        mistakes=[
            Mistake(
                "lost sign",
                f"{put_in} = -beta x^2 + beta x y + beta x y - (beta omega/alpha) y^2",
                "The minus sign in front of a bracket belongs to both of its terms.",
            )
        ],
    )
    return Question(
        prompt=r"In the SIRS model, write $x = I - I^*$ and $y = R - R^*$. Then $I' = -\beta I\,(x + y)$ and "
        r"$R' = \alpha x - \omega y$. By the chain rule, the function $L = I - I^*\log I + \frac{\beta}{2\alpha}y^2$ "
        r"has the derivative $L' = \frac{x}{I}\,I' + \frac{\beta}{\alpha}\,y\,R'$.",
        parts={"chain": Part("Simplify $L'$, to show that it is never positive.", chain, 3)},
        hints=[
            "Replace $I'$ and $R'$ by what the model says they are.",
            "Cancel $I$, multiply out both brackets, and look at the terms with $xy$.",
            "The first term becomes `(x/I)(-beta I (x + y))`.",
        ],
    )
