"""The axes of a sketch, and its points as text: ``v1 0,1 2,1.5; 0,-2 4,-2`` is two strokes."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..verdict import quote
from .strokes import Curve, length

LONGEST_TEXT = 20_000
MOST_STROKES = 80
MOST_INK = 40
"""The greatest total length of the strokes, in widths of the frame."""

_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][-+]?\d{1,2})?"
_POINT = re.compile(
    rf"[(\[]\s*({_NUMBER})\s*[,\s]\s*({_NUMBER})\s*[)\]][\s,]*|({_NUMBER})\s*,\s*({_NUMBER})(?:,?\s+|,?$)"
)
_WITH_DECIMAL_COMMAS = re.compile(r"[(\[]([^()\[\];]{1,50});([^()\[\];]{1,50})[)\]]")
_ADVICE = "Write points like `(0, 1) (0.5, 2) (1, 2.5)`, with `;` between two curves."


class NotPoints(ValueError):
    """The answer cannot be read as strokes."""


class Frame:
    """Two named ranges: across, then up."""

    def __init__(self, axes: Mapping[str, tuple[float, float]]) -> None:
        if len(axes) != 2 or not all(-math.inf < low < high < math.inf for low, high in axes.values()):
            raise ValueError('axes must be two ranges from low to high, such as {"t": (0, 4), "X": (-3, 3)}.')
        self.names = tuple(axes)
        self.low, high = np.array(list(axes.values()), dtype=float).T
        self.span = high - self.low
        self.decimals = [math.ceil(math.log10(300 / span)) for span in self.span]

    def to_shares(self, points: Any) -> Curve:
        return (np.asarray(points, dtype=float) - self.low) / self.span

    def to_values(self, points: Any) -> Curve:
        return self.low + np.asarray(points) * self.span

    def name_point(self, point: Any, *, roughly: bool = False) -> str:
        values = self.to_values(point)
        digits = [d - 1 if roughly else d + 2 for d in self.decimals]
        return f"({', '.join(_number(value, d) for value, d in zip(values, digits, strict=True))})"

    def write(self, strokes: Sequence[Curve]) -> str:
        across, up = self.decimals
        return "v1 " + "; ".join(
            " ".join(f"{_number(x, across)},{_number(y, up)}" for x, y in self.to_values(stroke)) for stroke in strokes
        )

    def read(self, data: Any) -> list[Curve]:
        """The strokes in an answer, as shares of the frame."""
        if not isinstance(data, str):
            raise NotPoints(f"Draw on the pad, or give points as text. {_ADVICE}")
        if len(data) > LONGEST_TEXT or data.count(";") > 10 * MOST_STROKES:
            raise NotPoints("This drawing has too many points. Clear it, and draw each curve once.")
        text = " ".join(data.replace("−", "-").split())
        version = re.match(r"v(\d+):? ?", text)
        if version and version[1] != "1":
            raise NotPoints("This drawing was made with a newer epiworkbook. Upgrade to read it.")
        text = _WITH_DECIMAL_COMMAS.sub(
            lambda point: f"({point[1].replace(',', '.')},{point[2].replace(',', '.')})",
            text[version.end() if version else 0 :],
        )
        strokes = [self.to_shares(_points(piece.strip())) for piece in text.split(";") if piece.strip()]
        for stroke in strokes:
            if (outside := stroke[np.abs(stroke - 0.5).max(axis=1) > 3]).size:
                raise NotPoints(f"The point {self.name_point(outside[0])} lies far outside the axes.")
        if len(strokes) > MOST_STROKES or sum(map(length, strokes)) > MOST_INK:
            raise NotPoints("This drawing has too many lines. Clear it, and draw each curve once.")
        return strokes


def _points(text: str) -> list[tuple[float, float]]:
    points, place = [], 0
    while place < len(text):
        found = _POINT.match(text, place)
        if not found:
            raise NotPoints(f"We could not find a point at {quote(text[place : place + 20])}. {_ADVICE}")
        points.append((float(found[1] or found[3]), float(found[2] or found[4])))
        place = found.end()
    return points


def _number(value: float, decimals: int) -> str:
    return f"{round(float(value), decimals) + 0.0:.12g}"
