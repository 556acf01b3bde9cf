"""True things to say about a wrong answer, each checked before it is said.

None says on which side the right number lies, since a few such replies would give it away.
"""

import math
from decimal import Decimal
from fractions import Fraction

from ...formulas import tree, typeset
from ...formulas.tree import ONE, Node
from ..comparing.equivalence import Comparer, infinity
from ..comparing.probes import Probe
from . import slips, units

ROUNDED = (
    "That is close, but this question wants the exact value, and decimals are read exactly. "
    "In place of a rounded number, keep the fraction, root or logarithm."
)
_UNDEFINED = "Look for a division by 0, or a logarithm or root of a negative number."
_NO_VALUE = f"This has no value. {_UNDEFINED}"
_SOMETIMES_NO_VALUE = f"Your formula has no value for some of the values that its letters may take. {_UNDEFINED}"
_SIGN = "The size is right, but the sign is not. Follow each minus sign through your working."
_RECIPROCAL = "This is upside down. Check what is divided by what."


def explain_formula(typed: Node, right: Node, comparer: Comparer) -> str:
    answer, right = comparer.resolved(typed), comparer.resolved(right)
    if infinity(answer) or infinity(right):
        return "Think again about whether this stays finite, and about its sign."
    pairs: list[tuple[Fraction, Fraction]] = []
    first: Probe = {}
    for probe in comparer.points(answer, right):
        if (wanted := comparer.value(right, probe)) is None:
            continue
        if (given := comparer.value(answer, probe)) is None:
            return _SOMETIMES_NO_VALUE if tree.names(answer) else _NO_VALUE
        first = first or probe
        pairs.append((given, wanted))
    if not pairs:
        return "That is not the value. Go through your working again."
    if all(looks_rounded(answer, *pair) for pair in pairs):
        return ROUNDED
    if comparer.equal(tree.negative(answer), right):
        return _SIGN
    if typed.op in ("exp", "pow") and (message := slips.in_formula(typed, right, comparer)):
        return message
    if comparer.equal(tree.product(answer, right), ONE):
        return _RECIPROCAL
    if not tree.names(answer) and not tree.names(right):
        return explain_number(answer, *pairs[0])
    if message := slips.in_formula(typed, right, comparer):
        return message
    # Each formula, with the numbers of the first point put in.
    numbers = {name: tree.number(value) for name, value in first.items()}
    answer_there, right_there = tree.replace(answer, numbers), tree.replace(right, numbers)
    if not comparer.equal(right, right_there):
        # In extreme formulas a small term is lost in the products, so the values themselves must differ.
        is_scaled = pairs[0][0] and any(abs(given - wanted) * 10**30 > abs(wanted) for given, wanted in pairs)
        if is_scaled and comparer.equal(tree.product(answer, right_there), tree.product(right, answer_there)):
            return "Your formula is off by a constant factor. Check the numbers that multiply or divide it."
        if comparer.equal(tree.total(answer, right_there), tree.total(right, answer_there)):
            return "Your formula is off by a constant that is added or taken away. Check its constant term."
    fault = _dependence(answer, right, numbers, comparer) or slips.in_terms(typed, right, comparer)
    advice = f"{fault} {_case(answer, right, comparer)}".strip()
    return advice or "Put in some simple numbers, and test the result against the question."


def explain_number(
    answer: Node, given: Fraction, wanted: Fraction, slack: Fraction = Fraction(0), unit: str = ""
) -> str:
    """`slack` is how far off a right answer may be."""
    margin = min(slack, abs(wanted) / 20) + abs(wanted) / 10**12
    lowest, highest = wanted - margin, wanted + margin

    def is_right(value: Fraction | float) -> bool:
        return lowest <= value <= highest

    def is_off_by(*factors: Fraction | int) -> bool:
        return any(is_right(given * factor) or is_right(given / factor) for factor in factors)

    if slack and abs(given - wanted) <= min(4 * slack, slack + abs(wanted) / 20):
        return "That is close, but not close enough. Keep more digits as you work, and round only at the end."
    if given and wanted:
        is_a_share = not unit and 0 < given < 1
        for holds, message in (
            (is_right(-given), _SIGN),
            (is_right(1 / given), _RECIPROCAL),
            (is_a_share and is_right(1 - given), "This is the share that is left over. Which of the two is asked for?"),
            (not unit and is_off_by(100), "This is off by a factor of 100. Is a share asked for, or per cent?"),
            (is_off_by(*(10**n for n in range(1, 7))), "The digits are right. Check the decimal point, and the zeros."),
            (is_off_by(2), "A factor of 2 has been lost or gained. Look at each place where you halve or double."),
            (slack and is_off_by(Fraction(math.log(10))), "If you took a logarithm, was it the natural one, `ln`?"),
            (units.is_time(unit) and is_off_by(7, 12, 365), "Is every time in your working in the same unit?"),
        ):
            if holds:
                return message
    if message := slips.in_calculation(answer, is_right):
        return message
    if given < 0 < wanted or wanted < 0 < given:
        return "Before you calculate, decide from the question whether this should be positive or negative."
    check = f"check that the result comes out {units.phrase(unit)}" if unit else "put your result back in to test it"
    return f"First write, in letters, the rule that links what is given to what is asked. Then calculate, and {check}."


def looks_rounded(answer: Node, given: Fraction, wanted: Fraction, whole_too: bool = False) -> bool:
    decimals = [part for part in tree.walk(answer) if part.op in ("number", "float") and "." in part.text]
    if not decimals:
        return whole_too and given.denominator == 1 and abs(given - wanted) < min(Fraction(1), abs(wanted) / 8)
    if tree.operations(answer) == 0 and "e" not in (digits := decimals[0].text.lower()):
        last_place = Fraction(1, 10 ** len(digits.partition(".")[2]))
        return abs(given - wanted) < min(last_place, abs(wanted) / 8)
    return abs(given - wanted) <= abs(wanted) / 50


def _case(answer: Node, right: Node, comparer: Comparer) -> str:
    """Simple values of the letters for which the answer fails. It does not say what is right there."""
    used = sorted(tree.names(answer) | tree.names(right))
    ranges = {name: (is_discrete, values) for name, is_discrete, values in comparer.ranges}
    for attempt in range(4):
        simple = {name: _simple_values(*ranges[name]) for name in used}
        probe = {name: values[attempt % len(values)] for name, values in simple.items()}
        given, wanted = comparer.value(answer, probe), comparer.value(right, probe)
        if given is not None and wanted is not None and abs(wanted) / 100 < abs(given - wanted) and abs(given) < 10**9:
            case = r",\ ".join(f"{typeset.name(name)} = {_digits(value)}" for name, value in probe.items())
            about = "" if Fraction(_digits(given)) == given else "about "
            return f"For ${case}$ your formula gives {about}${_digits(given)}$. Work out that case: why does it fail?"
    return ""


def _simple_values(is_discrete: bool, values: tuple[float, ...]) -> list[Fraction]:
    low, high = min(values), max(values)
    round_ones = [0, 1, 2, *(digit * 10.0**size for size in sorted(range(-6, 7), key=abs) for digit in (1, 2, 5, 8))]
    inside = values if is_discrete else [value for value in round_ones if low <= value <= high] or [(low + high) / 2]
    return list(dict.fromkeys(Fraction(f"{value:.12g}") for value in inside))


def _digits(value: Fraction) -> str:
    return format(Decimal(f"{float(value):.4g}") if value.denominator > 1 else Decimal(value.numerator), "f")


def _dependence(answer: Node, right: Node, numbers: dict[str, Node], comparer: Comparer) -> str:
    # Symbols that define others can hide inside those, so nothing simple is true of them.
    entangled = set().union(*map(tree.names, comparer.definitions.values()))
    for has, lacks, message in (
        (answer, right, "Your formula changes with ${}$, but the right one does not."),
        (right, answer, "The right formula changes with ${}$, but yours does not."),
    ):
        for name in sorted(tree.names(has) - tree.names(lacks) - entangled):
            if not comparer.equal(has, tree.replace(has, {name: numbers[name]})):
                return message.format(typeset.name(name))
    return ""
