"""One series of counts, as read from a user's file."""

import textwrap
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..figures.kit import Panel, Scene, draw, literal
from .selection import listed
from .times import time_number, time_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Cases:
    """``counts[i]`` belongs to ``dates[i]``, oldest first. ``dates`` are numbers if the file numbers its days."""

    dates: list[Any]
    counts: NDArray[np.float64]
    label: str
    _source: str
    _numbered_by: str
    _read_notes: tuple[str, ...]
    _empty: tuple[Any, ...]  # the times whose cell was empty

    @property
    def t(self) -> NDArray[np.float64]:
        """Days after the first date; or the file's own day numbers."""
        t = np.array([time_number(time) for time in self.dates], float)
        return t - t[0] if self._is_dated else t

    @property
    def time_label(self) -> str:
        """What ``t`` measures."""
        return f"days after {self.dates[0]}" if self._is_dated else self._numbered_by

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, added up or left out, and what to beware of in the counts."""
        notes = list(self._read_notes)
        if self._empty:
            notes.append(f"Left out, as an empty cell is not a zero: {listed(map(time_text, self._empty), 3, '')}.")
        times = sorted([*self.dates, *self._empty])
        step, gaps = _gaps(np.array([time_number(time) for time in times]))
        if gaps.any():
            unit = {1.0: "day", 7.0: "week"}.get(step, "step") if self._is_dated else "step"
            missing, after = _several(gaps.sum(), unit), self._name(times[np.flatnonzero(gaps)[0]])
            notes.append(f"No count for {missing} in between (first after {after}). Nothing was filled in.")
        if len(negative := np.flatnonzero(self.counts < 0)):
            kept, first = _several(len(negative), "negative count"), negative[0]
            example = f"first {self.counts[first]:.12g}, at {self._name(self.dates[first])}"
            notes.append(f"Kept {kept}, probably correcting earlier days ({example}).")
        return tuple(notes)

    def __len__(self) -> int:
        return len(self.dates)

    def between(self, first: date | str | float | None = None, last: date | str | float | None = None) -> "Cases":
        """One wave, say: ``cases.between("2020-03-01", "2020-05-31")``. Both ends are included."""
        start = self.dates[0] if first is None else self._time(first)
        end = self.dates[-1] if last is None else self._time(last)
        kept = [index for index, day in enumerate(self.dates) if start <= day <= end]
        if not kept:
            span = f"{self._name(self.dates[0])} to {self._name(self.dates[-1])}"
            raise ValueError(f"No count lies between {start} and {end}. They run from {span}.")
        empty = tuple(time for time in self._empty if start <= time <= end)
        return replace(self, dates=[self.dates[index] for index in kept], counts=self.counts[kept], _empty=empty)

    def differences(self) -> "Cases":
        """New cases from totals: each count less the one before. The first count, and any after a gap, give none."""
        _, gaps = _gaps(self.t)
        kept = np.flatnonzero(gaps == 0)
        if not len(kept):
            raise ValueError("Differences need at least two counts.")
        dates = [self.dates[index + 1] for index in kept]
        return replace(self, dates=dates, counts=np.diff(self.counts)[kept], label=f"rise in {self.label}")

    def plot(self) -> "Figure":
        """The counts against time."""
        first, span = self.dates[0], self.t[-1] - self.t[0]
        ticks: dict[float, str] | None = None
        if isinstance(first, date):
            ticks = {day: str(first + timedelta(day)) for day in range(0, int(span) + 1, max(1, int(span) // 4))}
        pad = max(0.07 * span, 0.5)
        panel = Panel(
            "date" if ticks else literal(self.time_label),
            (self.t[0] - pad, self.t[-1] + pad),
            literal(self.label),
            (0 if self.counts.min() >= 0 else None, None),
            xticks=ticks,
        )
        panel.dots(self.t, self.counts, colour="I", radius=dot_radius(self.t))
        return draw(Scene(panel), f"{self.label} from {self._source}, against time.")

    def __repr__(self) -> str:
        ends = (f"{self.counts[at]:.12g} at {self._name(self.dates[at])}" for at in (0, self.counts.argmax(), -1))
        lines = [
            f'Read {_several(len(self), "value")} of "{self.label}" from {self._source}.',
            "First {}; largest {}; last {}.".format(*ends),
            *(f"- {note}" for note in self.notes),
        ]
        return "\n".join(textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False) for line in lines)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display({"text/plain": repr(self)}, raw=True)
        display(self.plot())

    @property
    def _is_dated(self) -> bool:
        return isinstance(self.dates[0], date)

    def _name(self, time: Any) -> str:
        return time_text(time) if self._is_dated else f"{self._numbered_by} {time_text(time)}"

    def _time(self, value: Any) -> Any:
        try:
            return datetime.fromisoformat(str(value)).date() if self._is_dated else float(value)
        except (TypeError, ValueError):
            example = f'"{self.dates[0]}"' if self._is_dated else time_text(self.dates[0])
            raise ValueError(f"Write the ends like {example}, not {value!r}.") from None


def usual_step(t: NDArray[np.float64]) -> float:
    """The commonest gap between times: a day for daily counts, even with some days missing."""
    gaps, how_often = np.unique(np.diff(t).round(9), return_counts=True)
    return float(gaps[how_often.argmax()]) if len(gaps) else 1.0


def _gaps(t: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
    """The usual step, and how many times are missing after each."""
    step = usual_step(t)
    return step, np.maximum(np.rint(np.diff(t) / step) - 1, 0)


def _several(count: float, noun: str) -> str:
    return f"{count:.0f} {noun}{'' if count == 1 else 's'}"


def dot_radius(t: NDArray[np.float64]) -> float:
    """Smaller for a long series, whose dots would run together."""
    return 3.5 if len(t) < 60 else 2
