"""Three real outbreaks, with their credit and what to beware of."""

import textwrap
from copy import deepcopy
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..figures.kit import Panel, Scene, draw
from ..figures.palette import SERIES_COLOURS

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Outbreak:
    """Published counts: ``outbreak[name]`` is one series, counted at the times ``outbreak.t``."""

    title: str
    time_label: str
    t: NDArray[np.float64]
    series: dict[str, NDArray[np.float64]]
    population: int | None
    credit: str
    caveats: tuple[str, ...]

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        if name not in self.series:
            raise ValueError(f"This outbreak has no series {name!r}. It has {', '.join(map(repr, self.series))}.")
        return self.series[name]

    def __repr__(self) -> str:
        columns = {"t": self.t, **self.series}
        width = max(map(len, columns))
        lines = [self.title, f"t: {self.time_label}", ""]
        for start in range(0, len(self.t), 16):
            for name, values in columns.items():
                lines.append(name.ljust(width) + "".join(f"{value:5g}" for value in values[start : start + 16]))
            lines.append("")
        lines.append(textwrap.fill(f"Source: {self.credit}", 92))
        lines += [textwrap.fill(f"- {caveat}", 92, subsequent_indent="  ") for caveat in self.caveats]
        return "\n".join(lines)

    def plot(self) -> "Figure":
        """The counts against time."""
        names = list(self.series)
        label = "people" if len(names) > 1 else names[0]
        panel = Panel(self.time_label, (0, None), label, (0, None), title=self.title)
        for name in names:
            colour = SERIES_COLOURS.get(name, "I")
            panel.curve(self.t, self[name], colour=colour, width=1, opacity=0.5)
            panel.dots(self.t, self[name], name if len(names) > 1 else "", colour)
        return draw(Scene(panel), f"{self.title}: {' and '.join(names)} against time.")


def load_outbreak(name: str) -> Outbreak:
    """The outbreak called ``"boarding-school"``, ``"eyam"`` or ``"bombay"``."""
    key = "-".join(str(name).lower().replace("_", " ").split())
    if key not in _OUTBREAKS:
        raise ValueError(f"There is no outbreak {name!r}. Choose from {', '.join(map(repr, _OUTBREAKS))}.")
    return deepcopy(_OUTBREAKS[key])


def _numbers(text: str) -> NDArray[np.float64]:
    return np.array(text.split(), dtype=float)


_COPIES = " The figures are from public copies."
_PLAGUE_DEATHS = _numbers(
    "8 10 12 16 24 48 51 92 124 178 280 387 442 644 779 702 695 870 925 802 578 404 296 162 106 64 46 35 27 28 24"
)
_OUTBREAKS = {
    "boarding-school": Outbreak(
        title="Influenza in an English boarding school, 1978",
        time_label="days after 21 January 1978",
        t=np.arange(1.0, 15.0),
        series={
            "in bed": _numbers("3 8 26 76 225 298 258 233 189 128 68 29 14 4"),
            "convalescent": _numbers("0 0 0 0 9 17 105 162 176 166 150 85 47 20"),
        },
        population=763,
        credit="Anonymous, British Medical Journal, 4 March 1978, as read by de Vries and others (2006)." + _COPIES,
        caveats=(
            "The counts were published as a graph. Two other readings of it agree with this one within 6 boys.",
            "“In bed” counts the boys who were ill on that day, not the new cases.",
            "Of the 763 boys, 512 fell ill.",
        ),
    ),
    "eyam": Outbreak(
        title="Plague in Eyam, 1666",
        time_label="months after 18 June 1666",
        t=_numbers("0 0.5 1 1.5 2 2.5 3 4"),
        series={"S": _numbers("254 235 201 153 121 110 97 83"), "I": _numbers("7 14 22 29 20 8 8 0")},
        population=261,
        credit="G. F. Raggett, Journal of Applied Statistics 9 (1982)." + _COPIES,
        caveats=(
            "Nobody counted the infected at the time: I is inferred from later deaths.",
            "The last step is a whole month, and the others are half a month.",
        ),
    ),
    "bombay": Outbreak(
        title="Plague in Bombay, 1905–06",
        time_label="weeks after 17 December 1905",
        t=np.arange(1.0, len(_PLAGUE_DEATHS) + 1),
        series={"deaths": _PLAGUE_DEATHS},
        population=None,
        credit="W. O. Kermack and A. G. McKendrick, Proceedings of the Royal Society A 115 (1927)." + _COPIES,
        caveats=(
            "Each count is the deaths in the week that ends at t. The middle of that week is t − 0.5.",
            "A second public copy is shifted by a week, and two of its late counts are about 50 away from these.",
            "Plague in Bombay came and went with the seasons. A curve can fit it well for the wrong reason.",
        ),
    ),
}
