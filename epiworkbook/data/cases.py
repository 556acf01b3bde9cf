"""One series of counts, as read from a user's file."""

import textwrap
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Cases:
    """``counts[i]`` belongs to ``dates[i]``, oldest first. ``dates`` are numbers if the file numbers its days."""

    dates: list[Any]
    counts: NDArray[np.float64]
    label: str
    source: str
    _numbered_by: str
    _read_notes: tuple[str, ...]

    @property
    def t(self) -> NDArray[np.float64]:
        """Days after the first date; or the file's own day numbers."""
        return np.array([(day - self.dates[0]).days for day in self.dates] if self._is_dated else self.dates, float)

    @property
    def time_label(self) -> str:
        return f"days after {self.dates[0]}" if self._is_dated else self._numbered_by

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed, added up or left out, and what to beware of in the counts."""
        notes = list(self._read_notes)
        step = usual_step(self.t)
        gaps = np.maximum(np.rint(np.diff(self.t) / step) - 1, 0)
        if gaps.any():
            unit = "day" if step == 1 and self._is_dated else "step"
            after = self._name(np.flatnonzero(gaps)[0])
            notes.append(
                f"No count for {_several(gaps.sum(), unit)} in between (first after {after}). Nothing was filled in."
            )
        if len(negative := np.flatnonzero(self.counts < 0)):
            notes.append(
                f"Kept {_several(len(negative), 'negative count')}, probably correcting earlier days "
                f"(first {_number(self.counts[negative[0]])}, at {self._name(negative[0])})."
            )
        return tuple(notes)

    def __len__(self) -> int:
        return len(self.dates)

    def between(self, first: date | str | float | None = None, last: date | str | float | None = None) -> "Cases":
        """One wave, say: ``cases.between("2020-03-01", "2020-05-31")``. Both ends are included."""
        start = self.dates[0] if first is None else self._time(first)
        end = self.dates[-1] if last is None else self._time(last)
        kept = [index for index, day in enumerate(self.dates) if start <= day <= end]
        if not kept:
            raise ValueError(
                f"No count lies between {start} and {end}. They run from {self._name(0)} to {self._name(-1)}."
            )
        return replace(self, dates=[self.dates[index] for index in kept], counts=self.counts[kept])

    def plot(self) -> "Figure":
        """The counts against time."""
        from . import views

        return views.plot_cases(self)

    def __repr__(self) -> str:
        ends = (f"{_number(self.counts[index])} at {self._name(index)}" for index in (0, self.counts.argmax(), -1))
        lines = [
            f'Read {_several(len(self), "value")} of "{self.label}" from {self.source}.',
            "First {}; largest {}; last {}.".format(*ends),
            *(f"- {note}" for note in self.notes),
        ]
        return "\n".join(textwrap.fill(line, 100, subsequent_indent="  ", break_on_hyphens=False) for line in lines)

    def _ipython_display_(self) -> None:
        from . import views

        views.show_cases(self)

    @property
    def _is_dated(self) -> bool:
        return isinstance(self.dates[0], date)

    def _name(self, index: int | np.integer) -> str:
        return str(self.dates[index]) if self._is_dated else f"{self._numbered_by} {self.dates[index]:g}"

    def _time(self, value: Any) -> Any:
        try:
            return datetime.fromisoformat(str(value)).date() if self._is_dated else float(value)
        except (TypeError, ValueError):
            example = f'"{self.dates[0]}"' if self._is_dated else f"{self.dates[0]:g}"
            raise ValueError(f"Write the ends like {example}, not {value!r}.") from None


def usual_step(t: NDArray[np.float64]) -> float:
    """The commonest gap between times: a day for daily counts, even with some days missing."""
    gaps, how_often = np.unique(np.diff(t).round(9), return_counts=True)
    return float(gaps[how_often.argmax()]) if len(gaps) else 1.0


def _number(value: float) -> str:
    return f"{value:.12g}"


def _several(count: float, noun: str) -> str:
    return f"{count:.0f} {noun}{'' if count == 1 else 's'}"
