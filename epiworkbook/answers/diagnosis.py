"""True things to say about a wrong formula, each checked before it is said."""

from fractions import Fraction
from itertools import islice

from ..formulas import tree, typeset
from ..formulas.tree import ONE, Node
from . import probes
from .equivalence import Comparer, infinity

ROUNDED = (
    "That is close, but this question wants the exact value, and decimals are read exactly. "
    "In place of a rounded number, keep the fraction, root or logarithm."
)
_NO_VALUE = "This has no value. Look for a division by 0, or a logarithm or root of a negative number."
_SIGN = "The size is right, but the sign is not. Follow each minus sign through your working."
_RECIPROCAL = "This is upside down. Check what is divided by what."


def explain_formula(answer: Node, right: Node, comparer: Comparer) -> str:
    answer, right = comparer.resolved(answer), comparer.resolved(right)
    if infinity(answer) or infinity(right):
        return "Think again about whether this stays finite, and about its sign."
    pairs: list[tuple[Fraction, Fraction]] = []
    first_probe: probes.Probe = {}
    for probe in comparer.points(answer, right):
        wanted = comparer.value(right, probe)
        if wanted is None:
            continue
        given = comparer.value(answer, probe)
        if given is None:
            if not tree.names(answer):
                return _NO_VALUE
            return (
                "Your formula has no value for some of the values that its letters may take. "
                "Look for a division by 0, or a logarithm or root of a negative number."
            )
        first_probe = first_probe or probe
        pairs.append((given, wanted))
    if not pairs:
        return "That is not the value. Go through your working again."
    if all(looks_rounded(answer, given, wanted) for given, wanted in pairs):
        return ROUNDED
    if _near([(given, -wanted) for given, wanted in pairs]) and comparer.equal(tree.negative(answer), right):
        return _SIGN
    if _near([(given * wanted, Fraction(1)) for given, wanted in pairs]) and comparer.equal(
        tree.product(answer, right), ONE
    ):
        return _RECIPROCAL
    first_given, first_wanted = pairs[0]
    if not tree.names(answer) and not tree.names(right):
        return explain_number(first_given, first_wanted)
    if not _near([(wanted, first_wanted) for _, wanted in pairs]):
        # Each formula, with the numbers of the first point put in.
        numbers = {name: tree.number(value) for name, value in first_probe.items()}
        answer_there, right_there = tree.replace(answer, numbers), tree.replace(right, numbers)
        if (
            first_given
            and not _near(pairs)
            and _near([(given * first_wanted, wanted * first_given) for given, wanted in pairs])
            and comparer.equal(tree.product(answer, right_there), tree.product(right, answer_there))
        ):
            return "Your formula is off by a constant factor. Check the numbers that multiply or divide it."
        if _near([(given + first_wanted, wanted + first_given) for given, wanted in pairs]) and comparer.equal(
            tree.total(answer, right_there), tree.total(right, answer_there)
        ):
            return "Your formula is off by a constant that is added or taken away. Check its constant term."
    return _dependence(answer, right, comparer) or (
        "This is a different function from the one we are looking for. "
        "Put in some simple numbers, and test whether the result makes sense."
    )


def explain_number(given: Fraction, wanted: Fraction, slack: Fraction = Fraction(0)) -> str:
    """`slack` is how far off a right answer may be."""
    if given and wanted:
        if abs(given + wanted) <= slack:
            return _SIGN
        if abs(1 / given - wanted) <= slack:
            return _RECIPROCAL
        if abs(given / 100 - wanted) <= slack or abs(given * 100 - wanted) <= slack:
            return "This is off by a factor of 100. Does the question ask for a share, or for per cent?"
    if slack and abs(given - wanted) <= min(4 * slack, slack + abs(wanted) / 20):
        return "That is close, but not close enough. Keep more digits as you work, and round only at the end."
    return f"That is too {'large' if given > wanted else 'small'}. Go through your working again."


def looks_rounded(answer: Node, given: Fraction, wanted: Fraction) -> bool:
    decimals = [part for part in tree.walk(answer) if part.op in ("number", "float") and "." in part.text]
    if not decimals:
        return False
    if tree.operations(answer) == 0 and "e" not in (digits := decimals[0].text.lower()):
        last_place = Fraction(1, 10 ** len(digits.partition(".")[2]))
        return abs(given - wanted) < min(last_place, abs(wanted) / 8)
    return abs(given - wanted) <= abs(wanted) / 50


def _near(pairs: list[tuple[Fraction, Fraction]]) -> bool:
    return all(abs(left - right) * 10**30 <= abs(right) for left, right in pairs)


def _dependence(answer: Node, right: Node, comparer: Comparer) -> str:
    # Symbols that define others can hide inside those, so nothing simple is true of them.
    entangled = set().union(*map(tree.names, comparer.definitions.values()))
    for has, lacks, message in (
        (answer, right, "Your formula changes with ${}$, but the right one does not."),
        (right, answer, "The right formula changes with ${}$, but yours does not."),
    ):
        for name in sorted(tree.names(has) - tree.names(lacks) - entangled):
            first, *others = islice(probes.ordinary(comparer.ranges), 3)
            values = [comparer.value(has, {**first, name: probe[name]}) for probe in (first, *others)]
            defined = [value for value in values if value is not None]
            if not _near([(value, defined[0]) for value in defined]):
                return message.format(typeset.name(name))
    return ""
