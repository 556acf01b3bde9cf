"""How near a number has to be."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ...formulas.tree import Node
from ..comparing.equivalence import Comparer
from .diagnosis import ROUNDED, explain_formula, explain_number, looks_rounded


@lru_cache(maxsize=256, typed=True)
def _as_written(size: float) -> Fraction:
    return Fraction(str(size))


@dataclass(frozen=True)
class Tolerance:
    """A share `rel` of the right value, or a distance `within`, whichever is wider. With neither, exact."""

    rel: float | None = None
    within: float | None = None

    def __post_init__(self) -> None:
        for name, size in (("rel", self.rel), ("within", self.within)):
            if size is not None and not 0 <= size < math.inf:
                raise ValueError(f"`{name}` must be a finite number, 0 or more, not {size!r}.")

    @property
    def exact(self) -> bool:
        return not self.rel and not self.within

    def slack(self, right: Fraction) -> Fraction:
        return max(_as_written(self.rel or 0) * abs(right), _as_written(self.within or 0))

    def accepts(self, answer: Node, right: Node, comparer: Comparer) -> bool:
        if self.exact or answer == right:
            return comparer.equal(answer, right)
        for probe in comparer.points():
            given, wanted = comparer.value(answer, probe), comparer.value(right, probe)
            if given is None or wanted is None or abs(given - wanted) > self.slack(wanted):
                return False
        return True

    def explain(self, answer: Node, right: Node, comparer: Comparer, unit: str = "") -> str:
        given, wanted = (None if comparer.ranges else comparer.value(node, {}) for node in (answer, right))
        if given is None or wanted is None:
            return explain_formula(answer, right, comparer)
        if self.exact and looks_rounded(answer, given, wanted):
            return ROUNDED
        return explain_number(answer, given, wanted, self.slack(wanted), unit)

    def statement(self, subject: str) -> str:
        limits = [f"{100 * self.rel:.6g}%"] if self.rel else []
        if self.within:
            limits.append(f"{self.within:.10f}".rstrip("0").rstrip(".") if self.within > 1e-7 else f"{self.within:g}")
        return f"{subject} must be right to within {' or '.join(limits)}." if limits else ""

    def rounded(self, data: Any) -> Any:
        """Computed floats with only the digits that matter, as the last ones differ between machines."""
        if isinstance(data, list):
            return [self.rounded(item) for item in data]
        if self.exact or not isinstance(data, float):
            return data
        slack = self.slack(Fraction(data))
        if abs(data) <= slack / 1000:
            return 0.0
        candidates = (float(f"{data:.{digits}g}") for digits in range(4, 18))
        return next(short for short in candidates if abs(short - data) <= slack / 20)

    def specification(self) -> dict[str, float]:
        return {"rel": float(f"{self.rel or 0:.6g}"), "within": float(f"{self.within or 0:.6g}")}
