"""The many ways to write one name."""

import re
from functools import lru_cache
from itertools import product

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ",
    "sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ",
    "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_ALSO = {
    "alpha": ("alfa",), "gamma": ("gama",), "kappa": ("kapa",), "lambda": ("lambda_",),
    "inf": ("∞", "oo", "infty", "infinity"),
}  # fmt: skip

_COMMON = (
    "exp", "log ln", "log10", "log2", "sqrt", "cbrt", "abs fabs", "sign sgn", "sin", "cos", "tan tg", "sinh", "cosh",
    "tanh", "arctan atan arctg", "max maximum", "min minimum", "pow power", "factorial",
)  # fmt: skip
"""Each function's own name, and then its other names."""
_RARER = (
    "arcsin asin", "arccos acos", "arccot acot arccotg arccotan", "sec", "csc cosec", "cot cotg cotan ctg",
    "sech", "csch cosech", "coth cotgh", "arsinh arcsinh asinh argsinh", "arcosh arccosh acosh argcosh",
    "artanh arctanh atanh argtgh", "tanh tgh",
)  # fmt: skip
FUNCTIONS = {way: ways.split()[0] for ways in _COMMON + _RARER for way in ways.split()}
RARER_FUNCTIONS = FUNCTIONS.keys() - " ".join(_COMMON).split()
"""These give way to symbols: where there is an `a`, asin(x) is a·sin(x)."""
CONSTANTS = {"e": "e", "pi": "pi", "π": "pi", "Pi": "pi"} | dict.fromkeys(
    ("inf", "∞", "oo", "infty", "infinity", "Inf", "INF", "Infinity", "nekonečno", "nekonecno"), "inf"
)

_PARTS = re.compile(r"([^\W\d_]+)(?:_(\w+)|(\d+))?('*)(\(.*\))?")


def parts(name: str) -> tuple[str, str, str, str]:
    """The stem, subscript, primes and bracket of a name such as S_inf, S0, X' or f(t+h)."""
    match = _PARTS.fullmatch(name)
    if not match:
        return name, "", "", ""
    return match[1], match[2] or match[3] or "", match[4], match[5] or ""


def _ways(word: str) -> list[str]:
    return [word, *GREEK.get(word, ""), *_ALSO.get(word, ())]


@lru_cache(maxsize=1024)
def spellings(name: str) -> tuple[str, ...]:
    """How `name` may stand in text that has been through `plain.simplify`."""
    stem, subscript, primes, bracket = parts(name)
    stems = _ways(stem)
    if stem.startswith("Delta") and stem != "Delta":
        stems.append("Δ" + stem.removeprefix("Delta"))
    tails = [""]
    if subscript:
        tails = [form.format(way) for way in _ways(subscript) for form in ("_{}", "{}", "_({})")]
    if subscript in ("0", "inf") and name != "R0":  # R(0) is those recovered at the start, and not ℛ₀.
        tails += [f"({way})" for way in _ways(subscript)]
    if subscript == "0" and len(stem) == 1 and stem.isupper():
        tails += ["o", "_o"]
    if subscript == "star":
        tails += ["^*", "^(*)", "^{*}", "*"]
    bodies = ["".join(pieces) for pieces in product(stems, tails)]
    tight = bracket.replace(" ", "")
    brackets = dict.fromkeys((tight, re.sub(r"(?<!\()([-+])", r" \1 ", tight)))
    ways = [body + primes + each for body in bodies for each in brackets]
    if primes == "'" and not bracket:
        forms = ("d{}/dt", "d{} / dt", "d{}(t)/dt", "d/dt {}")
        ways += [form.format(body) for body in bodies for form in forms]
    return tuple(dict.fromkeys([name, *ways]))
