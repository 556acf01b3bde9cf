"""The grammar: what people type, what it means, and what is refused."""

import math

import latex2mathml.converter
import numpy as np
import pytest

from epiworkbook.formulas import Formula, Unreadable, read, tree

VALUES = {
    "alpha": 0.7, "beta": 1.3, "gamma": 0.4, "S": 2.1, "I": 3.2, "N": 5.9, "S0": 1.7, "R0": 2.6, "a": 1.9,
    "t": 0.6, "x": 1.4, "k": 0.3, "S_inf": 0.2, "I_star": 4.3, "S'": -0.9, "f(t+h)": 8.1,
}  # fmt: skip
alpha, beta, gamma, S, I, N, S0, R0, a, t, x, k, S_inf, I_star, dS, f_later = VALUES.values()
log, exp, sqrt = math.log, math.exp, math.sqrt

MEANINGS = [
    (beta * S * I, ["betaSI", "βSI", "beta S I", "β·S×I", "𝛽𝑆𝐼", "ßSI", r"\beta SI", "\beta S(t) I(t)"]),
    (a * S0, ["aS0", "a S_0", "aS₀", "a*S_{0}", "a S(0)", r"a\,S_0"]),
    (gamma * N, ["gammaN", "γN", "gama N", "y = gamma*N", "f'(t) = γN", "dS/dt = γN", "I_{max} ≈ γN."]),
    (2 * t * (t + 1), ["2t(t+1)", "2t[t+1]", "2t{t+1}", "2(t+1)t", r"2t\left(t+1\right)", "2tt+2t"]),
    (-(x**2), ["-x^2", "−x²", "-x**2", "–xx", "-(x)^{2}", "- x ^ 2"]),
    (2 ** (3**2), ["2^3^2"]),
    (1 / x, ["x^-1", "x⁻¹", "x**(-1)", "1:x", "1÷x", r"\frac1x", "\frac{1}{x}", r"\(\dfrac{1}{x}\)"]),
    (exp(-k * t), ["e^-kt", "exp(-kt)", "np.exp(-k*t)", "e^{-kt}", "e⁻ᵏᵗ", r"\mathrm{e}^{-k t}"]),
    (math.e * x, ["math.e*x", r"\frac{dI}{dS} = ex", "n_{t+1} = xe"]),
    (x**2 * t, ["x^2t", "x^2 t", "x²t"]),
    (log(S) - S, ["log S - S", "lnS-S", "Ln(S) − S", r"\ln S-S", "ln|S| - S", "np.log(S)-S"]),
    (log(2) / k, ["ln2/k", "ln 2 / k", "log2/k"]),
    (log(x, 2), ["log2(x)", "log_2 x", r"\log_{2}x", "log(x, 2)", "log₂(x)"]),
    (log(x) ** 2, ["ln(x)^2", "ln^2 x", "ln²(x)"]),
    (log(x**2), ["ln x^2"]),
    (alpha / beta * log(S), ["α/β ln S", "\frac{\alpha}{\beta}\\ln S", r"\frac\alpha\beta\log S"]),
    (math.sin(2 * x) * math.cos(x), ["sin 2x cos x", "sin2xcosx"]),
    (sqrt(2) / 2, ["√2/2", "sqrt 2 / 2", r"\frac{\sqrt2}{2}", "2^(1/2)/2", "pow(2, -0.5)"]),
    (-2, ["cbrt(-8)", r"\sqrt[3]{-8}", "(-8)^(1/3)", "∛-8"]),
    (abs(abs(x - 3) - 2) * t, ["||x-3|-2|t", "|t||2-|3-x||", r"t\left|\lvert x-3\rvert-2\right|"]),
    (x / 2, ["1/2 x", "(1/2)x", "½x", r"\frac12x", "0,5x", ".5x", "50% x", "0{,}5x", "5e-1x"]),
    (alpha / beta * dS / S, ["α/β S'/S", "alpha/beta S'/S"]),
    (beta * S0 * R0, ["β.So.Ro", "βSoRo"]),
    (math.asin(t), ["arcsin t", r"\arcsin(t)", "pi/2 - arccos(t)"]),
    (a * math.sin(t), ["asin(t)"]),
    (1 / math.tan(x), ["cot x", "cotg(x)", "cosec x / sec x", "tan(arccot(tan x))"]),
    (t, ["sinh(arsinh t)", "tanh(artanh t)", "cosh(arcosh(1 + t)) - 1", "t coth x sech x / csch x"]),
    (x / 4, ["\tfrac14\times x"]),
    (1000, ["1 000", "1\u202f000", "1_000", "1e3", "10³", "1,000.0", "1 000,0"]),
    (10**6, ["1,000,000"]),
    (5, ["max(1,5)", "min(9, 5, 7)", "5!/4!"]),
    (R0 * S_inf, ["ℛ₀S∞", "R_0 S_inf", r"\mathcal{R}_0 S_\infty", "R0*S_{∞}"]),
    (I_star - I, ["I* - I", "I^* - I", "I^{*}-I", "Istar - I"]),
    (I * log(I), ["I*log(I)"]),
    (I_star * log(I), ["I* log(I)"]),
    (dS, ["S'", "S′", "S’(t)", "dS/dt", r"\frac{dS}{dt}", r"\dot S", r"S^{\prime}"]),
    (2 * S * dS + 1, ["(S^2 + t)'", "d/dt (S² + t)"]),
    (f_later, ["f(t+h)", "f(t + h)"]),
]  # fmt: skip


@pytest.mark.parametrize(("value", "texts"), MEANINGS, ids=[ascii(texts[0]) for _, texts in MEANINGS])
def test_each_spelling_has_its_value_and_can_be_typeset(value, texts):
    for text in texts:
        formula = read(text, VALUES)
        assert formula.function(tuple(VALUES))(*VALUES.values()) == pytest.approx(value), text
        assert "\\" not in latex2mathml.converter.convert(formula.latex), text


@pytest.mark.parametrize(("value", "texts"), MEANINGS, ids=[ascii(texts[0]) for _, texts in MEANINGS])
def test_the_typeset_reading_means_what_was_typed(value, texts):
    for text in texts:
        again = read(read(text, VALUES).latex, VALUES)
        assert again.function(tuple(VALUES))(*VALUES.values()) == pytest.approx(value), text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1/2x", "under the fraction line"),
        ("alpha/betaS", "under the fraction line"),
        ("1/(x+1)(x+2)", "under the fraction line"),
        ("log S/N", "How far does `log` reach"),
        ("√2x", "How far does `sqrt` reach"),
        ("e^-alpha t", "Where does the exponent end"),
        ("e^-t/5", "Where does the exponent end"),
        ("e^0.3*t", "Where does the exponent end"),
        ("2^kt", "Where does the exponent end"),
        ("sin^-1 x", "inverse function or a reciprocal"),
        ("1½", "mixed number"),
        ("1,000", "mark thousands"),
        ("x + * 2", "`x + ▸* 2`"),
        ("2*(x + 1", "never closed. Look at the ▸ in `2*▸(x + 1`"),
        ("α + β)", "never opened. Look at the ▸ in `α + β▸)`"),
        (r"\frac{\alpha}{2} + ?", r"`\frac{\alpha}{2} + ▸?`"),
        ("(x + 1]", "expected `)`"),
        ("x +", "stops too early"),
        ("2 3", "side by side"),
        ("x2", "`x^2`"),
        ("s", "did you mean `S`"),
        ("b*S", "Did you mean `beta`"),
        ("bS", "Did you mean `beta*S`"),
        ("aplha", "Did you mean `alpha`"),
        ("In(x)", "Did you mean `ln`"),
        ("omega", "You can use `alpha`, `beta`"),
        (r"\int x", "LaTeX command"),
        ("x = t = 2", "final result"),
        ("__import__('os').getcwd()", "do not know"),
        ("9^9^9^9", "too large"),
        ("x^x^x^x^x", "too large"),
        ("1e9999", "too large"),
        ("(" * 40 + "x" + ")" * 40, "30 levels"),
        ("x+" * 600 + "x", "1000 characters"),
        ("x/" * 200 + "x", "80 divisions"),
        ("x" * 999, "too long"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_what_cannot_be_read_is_explained(text, words):
    with pytest.raises(Unreadable) as error:
        read(text, VALUES)
    assert words in str(error.value)


def test_a_greek_name_is_not_taken_for_a_product():
    with pytest.raises(Unreadable, match="do not know `beta`"):
        read("beta", ("b", "t", "a"))


def test_those_recovered_at_the_start_are_not_the_reproduction_number():
    with pytest.raises(Unreadable):
        read("R(0)", ("R0",))
    assert read("R(0) + R0", ("R_0",)).latex == "R_{0} + R_{0}"


def test_the_name_of_a_rarer_function_is_free_for_a_symbol():
    assert read("60 sec + cot/2 + sec(0)").symbols == {"sec", "cot"}


def test_without_a_list_of_symbols_each_word_is_one():
    assert read("births - μ*S₀ + βI + log2(k_on)").symbols == {"births", "mu", "S0", "beta", "I", "k_on"}


@pytest.mark.parametrize(
    "text",
    ["x^3 t", "t/(x+1)", "x^x", "2^x", "e^(-x^2)", "log(x)sqrt(x)", "|x-2|", "max(x^2, 1)", "min(x^2, 1)",
     "sin x cos x + tan x", "arctan x + sinh x cosh x + tanh x", "x^(-1/3)", "arcsin(x/2) - 2arccos(t x) + sec x"],
)  # fmt: skip
def test_derivatives_agree_with_difference_quotients(text):
    formula = read(text, ("t", "x"))
    f, slope = formula.function(("t", "x")), formula.derivative("x").function(("t", "x"))
    assert slope(t, x) == pytest.approx((f(t, x + 1e-6) - f(t, x - 1e-6)) / 2e-6, rel=1e-6, abs=1e-9)


def test_functions_broadcast_and_never_raise_where_there_is_no_value():
    assert read("1").function(("t", "x"))(np.zeros((2, 1)), [1, 2, 3]).shape == (2, 3)
    assert read("1/x").function(("x",))(0.0) == math.inf
    assert math.isnan(read("x^0.5 + log(x)").function(("x",))(-1.0))
    assert read("x^1000").function(("x",))(10.0) == math.inf
    with pytest.raises(ValueError, match="uses k"):
        read("k*x").function(("x",))


def test_substitution_is_simultaneous():
    assert read("x - t").substitute({"x": read("t + 1"), "t": "x"}).function(("t", "x"))(5.0, 2.0) == 4


@pytest.mark.parametrize(
    ("text", "shown"),
    [("t + -3", "t - 3"), ("1*t^1 + 0*t - -2", "t + 2"), ("(1 - X)(X + 2)", "(1 - X) (X + 2)"),
     ("e^(-1t)", "e^{-t}"), ("2*3^t", r"2 \cdot 3^{t}"), ("R0*S_inf", r"\mathcal{R}_{0} S_{\infty}")],
)  # fmt: skip
def test_prompts_are_tidy(text, shown):
    assert Formula(tree.tidy(read(text).tree)).latex == shown
