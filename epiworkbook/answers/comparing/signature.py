"""What a formula is worth, as JSON that does not depend on how it is written."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any
from zlib import crc32

from ...formulas import floats, tree
from ...formulas.tree import Node
from .equivalence import Comparer, infinity
from .probes import Ranges

_POINTS = 6
_ANY_SYMBOL = False, (0.5, 1.5)


def signature(reading: Any, ranges: Ranges = (), where: Mapping[str, Node] | None = None, digits: int = 9) -> Any:
    """`reading`, with each formula in it replaced by its values at some fixed points."""
    if not isinstance(reading, Node):
        return [signature(item, ranges, where, digits) for item in reading] if isinstance(reading, tuple) else reading
    node, known = tree.replace(reading, where or {}), {name: rest for name, *rest in ranges}
    if infinity(node):
        return [f"{infinity(node)} inf"]
    values = []
    for point in range(_POINTS if tree.names(node) else 1):
        probe = {name: _pick(f"{point} {name}", *known.get(name, _ANY_SYMBOL)) for name in tree.names(node)}
        value = Comparer(ranges).value(node, probe)
        # Rounding twice keeps noise in a float's last digits from deciding a tie.
        values.append("none" if value is None else f"{float(f'{floats.to_float(value):.11g}') + 0:.{digits}g}")
    return values if len(set(values)) > 1 else values[:1]


def _pick(seed: str, is_discrete: Any, values: Any) -> Fraction:
    share = Fraction(crc32(seed.encode()) % 997 + 1, 999)
    low, high = Fraction(str(values[0])), Fraction(str(values[-1]))
    return Fraction(str(values[int(share * len(values))])) if is_discrete else low + share * (high - low)
