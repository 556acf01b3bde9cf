"""What a panel holds, in the units of its axes. Lengths and sizes are in pixels."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
DASHES = {"solid": (), "dashed": (6.0, 4.0), "dotted": (1.5, 3.5)}
FONT_SIZE = 12.5


@dataclass(frozen=True, eq=False)
class Mark:
    x: Array
    y: Array
    colour: str
    name: str = ""
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Line(Mark):
    """Broken wherever x or y is not finite. `time` gives the moment at which each point is reached."""

    width: float = 2.2
    style: str = "solid"
    time: Array | None = None
    arrow: bool = False


@dataclass(frozen=True, eq=False)
class Guide(Line):
    """A line right across the panel: x or y holds one value, and the other is empty."""


@dataclass(frozen=True, eq=False)
class Dots(Mark):
    radius: float = 4.0
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Area(Mark):
    """Polygons separated by NaN. One that runs the other way round is a hole."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Arrows(Mark):
    """Of one length and centred on (x, y); or, with no length, from (x, y) to (x + u, y + v)."""

    u: Array
    v: Array
    length: float | None
    heads: bool
    width: float


@dataclass(frozen=True, eq=False)
class Label(Mark):
    text: str = ""
    side: str = "right"


@dataclass(frozen=True, eq=False)
class Grip(Mark):
    """The place where a control can be taken hold of. A slider follows the coordinate `along`."""

    control: str = ""
    along: str = "x"
