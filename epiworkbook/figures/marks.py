"""What a panel holds, in the units of its axes. Lengths and sizes are in pixels."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
DASHES = {"solid": (), "dashed": (6.0, 4.0), "dotted": (1.5, 3.5)}
FONT_SIZE = 12.5


@dataclass(frozen=True)
class Mark:
    """Marks are equal when they look alike, wherever they lie. So a mark is its own key in a legend."""

    x: Array = field(compare=False)
    y: Array = field(compare=False)
    colour: str
    name: str = ""
    opacity: float = 1.0


@dataclass(frozen=True)
class Line(Mark):
    """Broken wherever x or y is not finite. `time` gives the moment at which each point is reached."""

    width: float = 2.2
    style: str = "solid"
    time: Array | None = field(default=None, compare=False)
    arrow: bool = field(default=False, compare=False)


class Guide(Line):
    """A line right across the panel: x or y holds one value, and the other is empty."""


@dataclass(frozen=True, kw_only=True)
class Arrows(Line):
    """Of one length and centred on (x, y); or, with no length, from (x, y) to (x + u, y + v)."""

    u: Array = field(compare=False)
    v: Array = field(compare=False)
    length: float | None = None
    heads: bool = True


@dataclass(frozen=True)
class Dots(Mark):
    radius: float = 4.0
    hollow: bool = False


@dataclass(frozen=True)
class Grip(Dots):
    """The ring by which a control can be taken hold of. A slider follows the coordinate `along`."""

    control: str = ""
    along: str = "x"


class Area(Mark):
    """Polygons separated by NaN. One that runs the other way round is a hole."""


@dataclass(frozen=True)
class Label(Mark):
    text: str = ""
    side: str = "right"
