"""Where to compare two formulas.

Smooth formulas that agree to many digits at a few unremarkable points agree everywhere. Bars, roots, max
and logarithms cut the ranges into regions, and then each region needs its own points. All points are
fixed by the formulas and the ranges, so that an answer always gets the same verdict.
"""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice, product
from numbers import Real

import numpy as np

from ...formulas import floats
from ...formulas.tree import ONE, Node, difference, fraction, names, walk

Variables = Mapping[str, Sequence[float]]
"""For each symbol a tuple (low, high), or a list or range of the only values it takes."""
Ranges = tuple[tuple[str, bool, tuple[float, ...]], ...]
"""The same, frozen: each name, whether it is discrete, and its numbers."""
Probe = dict[str, Fraction]

_SCANNED = 256
_MOST_REGIONS = 32
_NEAR = 2.0**-46
_KINKS = ("abs", "sign", "sqrt", "max", "min", "arctan")


def freeze(variables: Variables) -> Ranges:
    frozen = []
    for name, given in variables.items():
        discrete = isinstance(given, list | range)
        values = tuple(given) if discrete or isinstance(given, tuple) else ()
        finite = all(isinstance(value, Real) and math.isfinite(value) for value in values)
        if not (values and finite and (discrete or (len(values) == 2 and values[0] < values[1]))):
            raise ValueError(
                f"The variable {name} needs a finite range (low, high) with low < high, "
                f"or a list of its values, not {given!r}."
            )
        frozen.append((name, discrete, tuple(map(float, values))))
    return tuple(frozen)


@lru_cache(maxsize=256)
def _table(ranges: Ranges) -> np.ndarray:
    """One row a point: first the unremarkable ones, then some ever closer to the ends and to 0."""
    columns, combinations = [], 1
    for index, (_, discrete, values) in enumerate(ranges):
        generator = random.Random(index)
        shares = np.array([generator.random() for _ in range(_SCANNED)])
        if discrete:
            # Each value comes up once before any comes up again, and so does each combination of values.
            count = len(values)
            rows = np.arange(_SCANNED) % (combinations * count)
            turns = (rows + rows // math.lcm(combinations, count)) % count
            columns.append(np.array(values)[np.argsort(np.resize(shares, count))][turns])
            combinations = min(_SCANNED, combinations * count)
            continue
        low, high = values
        column = low + (high - low) * shares
        gaps = (high - low) * _NEAR ** shares[:32]
        near = np.concatenate([low + gaps, high - gaps, np.clip(gaps * (-1) ** np.arange(32), low, high)])
        column[-96:] = np.where((low < near) & (near < high), near, column[:96])[np.argsort(shares[-96:])]
        columns.append(column)
    return np.array(columns).T


@lru_cache(maxsize=4096)
def _probe(ranges: Ranges, *row: float) -> Probe:
    return {
        name: Fraction(repr(value)) if discrete else Fraction(value)
        for (name, discrete, _), value in zip(ranges, row, strict=True)
    }


def ordinary(ranges: Ranges) -> Iterator[Probe]:
    """Unremarkable points, of which a caller takes as many as it needs."""
    return (_probe(ranges, *row.tolist()) for row in _table(ranges)[:64]) if ranges else iter([{}])


def enough(ranges: Ranges) -> int:
    """How many ordinary points settle a comparison of smooth formulas."""
    return min(64, max(3, math.prod(len(values) for _, discrete, values in ranges if discrete)))


def special(trees: Sequence[Node], ranges: Ranges) -> Iterator[Probe]:
    """Points in each region where the formulas might behave differently."""
    edges, kinked = _edges(trees)
    if not edges or not ranges:
        return
    arguments = [name for name, _, _ in ranges]
    closures = [floats.closure(edge, arguments) for edge in edges]

    @np.errstate(all="ignore")
    def sides(rows: np.ndarray, closures: list[floats.Closure] = closures) -> np.ndarray:
        return np.array([closure(rows.T) > 0 for closure in closures]).T

    corners = _corners(ranges)
    rows = np.concatenate([_table(ranges), corners])
    found = sides(rows)
    crossed = np.flatnonzero(found.any(axis=0) & ~found.all(axis=0))
    chosen = list(corners[:8]) if kinked else []
    if crossed.size:
        movable = np.array([not discrete for _, discrete, _ in ranges])
        for edge in crossed[:12]:
            start, end = rows[found[:, edge].argmin()], rows[found[:, edge].argmax()]
            end = np.where(movable, end, start)
            for _ in range(8):  # Close in on the edge, beside which a narrow region may lie.
                line = np.linspace(start, end, 33)
                step = max(1, int(sides(line, [closures[edge]]).argmax()))
                start, end = line[step - 1], line[step]
                rows = np.concatenate([rows, [start, end]])
        regions: dict[bytes, list[np.ndarray]] = {}
        for row, region in zip(rows, sides(rows), strict=True):
            regions.setdefault(region.tobytes(), []).append(row)
        chosen += [row for members in islice(regions.values(), _MOST_REGIONS) for row in members[:2]]
    yield from (_probe(ranges, *row.tolist()) for row in chosen)


@lru_cache(maxsize=256)
def _corners(ranges: Ranges) -> np.ndarray:
    ends = []
    for index, (_, discrete, values) in enumerate(ranges):
        low, high = min(values), max(values)
        gap = 0 if discrete else max((high - low) * _NEAR, math.ulp(low), math.ulp(high)) * (1 + index)
        ends.append((low + gap, high - gap))
    rows = np.array(list(islice(product((0, 1), repeat=len(ends)), 128)))
    # Each corner is followed by its opposite, so that the first few reach both ends of every range.
    picks = np.stack([rows, 1 - rows], axis=1).reshape(-1, len(ends))[: max(2, len(rows))]
    return np.array(ends)[np.arange(len(ends)), picks]


def switch(node: Node) -> Node:
    """What changes its sign where this function has a kink or its values end."""
    return difference(*node.args) if node.op in ("max", "min") else node.args[0]


def _edges(trees: Sequence[Node]) -> tuple[list[Node], bool]:
    """The expressions whose change of sign may start a new region, and whether any is under a kink."""
    edges: list[Node] = []
    kinked = False
    for node in (part for tree in trees for part in walk(tree)):
        is_root = node.op == "pow" and ((exponent := fraction(node.args[1])) is None or exponent.denominator > 1)
        if node.op == "log":
            edges.append(node.args[0])
        elif node.op in ("arcsin", "arccos"):
            edges += [difference(ONE, Node("abs", node.args)), *islice(walk(node.args[0]), 40)]
            kinked = True
        elif (node.op in _KINKS or is_root) and names(switch(node)):
            edges += islice(walk(switch(node)), 40)
            kinked = True
    return [edge for edge in islice(dict.fromkeys(edges), 80) if names(edge)], kinked
