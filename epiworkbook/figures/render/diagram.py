"""The flow diagram of any compartment model.

Compartments stand in a row, at y = 0. Neighbours are joined straight, other flows go over the top on levels of their
own, and births and deaths hang underneath. Each label has room set aside for it, so none can overlap.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations
from statistics import median_low

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from ..palette import COLOURS, colours_for
from .picture import DRAWING, POINTS_PER_INCH, Picture

_BOX, _MARGIN, _DROP, _NAME_ROOM = 54, 12, 30, 22
_BOX_SIZE, _RATE_SIZE, _NAME_SIZE = 20, 15, 11
_MOST_REORDERED = 7  # every order is tried


class _Arrow:
    """A flow, and the size of its label."""

    def __init__(self, source: str | None, target: str | None, name: str, text: str, latex: str) -> None:
        self.source, self.target, self.name = source or "", target or "", name.replace("$", r"\$")
        self.rate = "$" + latex.replace(r"\frac", r"\dfrac") + "$"
        try:
            width, height = _size(self.rate, _RATE_SIZE)
        except ValueError:  # matplotlib knows only part of LaTeX
            self.rate = text
            width, height = _size(text, _RATE_SIZE)
        self.width, self.rate_room = max(width, _size(self.name, _NAME_SIZE)[0]), max(height, 17) + 9


def flow_diagram(boxes: Sequence[str], flows: Sequence[tuple[str | None, str | None, str, str, str]]) -> Picture:
    """Each flow is its source, its target, its name, and its rate as text and as LaTeX. None is the outside."""
    told = [f"{name} from {a or 'outside'} to {b or 'outside'} at {rate}" for a, b, name, rate, _ in flows]
    with DRAWING:
        picture = Picture(alt=f"A flow diagram: {'; '.join(told)}.")
        axes = picture.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        _Layout(boxes, [_Arrow(*flow) for flow in flows]).draw(axes)
        bounds = axes.dataLim.padded(_MARGIN)
        axes.set(xlim=bounds.intervalx, ylim=bounds.intervaly)
        picture.set_size_inches(bounds.width / POINTS_PER_INCH, bounds.height / POINTS_PER_INCH)
    return picture


def _size(text: str, size: float) -> tuple[float, float]:
    font = FontProperties(size=size)
    return text_to_path.get_text_width_height_descent(text, font, ismath=text.startswith("$"))[:2]


def _best_order(names: Sequence[str], arrows: list[_Arrow]) -> Sequence[str]:
    """The order with the fewest crossings and detours; among equals, the one nearest to the model's own."""
    routes = [(a.source, a.target) for a in arrows if a.source and a.target]

    def untidiness(order: Sequence[str]) -> int:
        ends = [(order.index(source), order.index(target)) for source, target in routes]
        spans = sorted((min(pair), max(pair)) for pair in ends)
        crossings = sum(a < c < b < d for (a, b), (c, d) in combinations(spans, 2))
        detours, backwards = sum(b - a > 1 for a, b in spans), sum(b < a for a, b in ends)
        return 20 * crossings + 5 * detours + 2 * backwards + 2 * order.index(names[0])

    return min(permutations(names), key=untidiness) if len(names) <= _MOST_REORDERED else names


class _Layout:
    def __init__(self, names: Sequence[str], arrows: list[_Arrow]) -> None:
        self.row = ["", *_best_order(names, arrows)]  # the outside comes first
        self.straight: dict[int, _Arrow] = {}  # by the place on its left
        self.hanging: dict[str, list[_Arrow]] = {name: [] for name in self.row}
        self.over: dict[_Arrow, int] = {}  # the level of each
        for arrow in sorted(arrows, key=lambda a: len(self._gaps(a))):
            gaps = self._gaps(arrow)
            if len(gaps) == 1 and arrow.target and gaps.start not in self.straight:
                self.straight[gaps.start] = arrow
            elif arrow.source and arrow.target:
                under = [level for other, level in self.over.items() if set(gaps) & set(self._gaps(other))]
                self.over[arrow] = max(under, default=0) + 1
            else:
                self.hanging[arrow.source or arrow.target].append(arrow)
        self.box = max(_BOX, *(_size(name, _BOX_SIZE)[0] + 20 for name in names))
        self.x = [0.0]
        for gap, neighbours in enumerate(pairwise(self.row)):
            labelled = [a for a in (*self.over, *self.straight.values()) if median_low(self._gaps(a)) == gap]
            room = self.box + max([50, *(arrow.width for arrow in labelled)]) + 30
            self.x.append(self.x[-1] + max(room, sum(len(self.hanging[n]) * self._slot(n) for n in neighbours) / 2))

    def _gaps(self, arrow: _Arrow) -> range:
        """Those that an arrow crosses. Gap n comes after place n of the row."""
        return range(*sorted(map(self.row.index, (arrow.source, arrow.target))))

    def _slot(self, name: str) -> float:
        """The width for each label under a box."""
        return max((arrow.width + 14 for arrow in self.hanging[name]), default=0)

    def _port(self, name: str, arrow: _Arrow) -> float:
        """Where a detour meets the top of a box: the lower its level, the further out, so that they nest."""
        here = self.row.index(name)
        meeting = [a for a in self.over if name in (a.source, a.target)]
        meeting.sort(key=lambda a: (0, self.over[a]) if self._gaps(a).start < here else (1, -self.over[a]))
        return self.x[here] + self.box * ((meeting.index(arrow) + 1) / (len(meeting) + 1) - 0.5)

    def draw(self, axes: Axes) -> None:
        top = _BOX / 2
        for x, (name, colour) in zip(self.x[1:], colours_for(self.row[1:]).items(), strict=True):
            code, style = COLOURS[colour], "round,pad=0,rounding_size=8"
            corner = x - self.box / 2, -top
            axes.add_patch(FancyBboxPatch(corner, self.box, _BOX, style, fc=to_rgba(code, 0.18), ec=code, lw=2))
            axes.text(x, 0, name, size=_BOX_SIZE, color=COLOURS["ink"], ha="center", va="center_baseline")
            hanging = self.hanging[name]
            for n, arrow in enumerate(hanging):
                aside = n - (len(hanging) - 1) / 2
                port, end = x + aside * self.box / (len(hanging) + 1), x + aside * self._slot(name)
                _line(axes, [(port, -top), (end, -top - _DROP)], forwards=arrow.source == name)
                _label(axes, arrow, end, -top - _DROP - max(a.rate_room for a in hanging) + 4, apart=1)
        for gap, arrow in self.straight.items():
            left, right = self.x[gap] + self.box / 2, self.x[gap + 1] - self.box / 2
            _line(axes, [(left, 0), (right, 0)], forwards=arrow.source == self.row[gap])
            _label(axes, arrow, (left + right) / 2, 0)
        rise = max([top, *(a.rate_room for a in (*self.over, *self.straight.values()))]) + _NAME_ROOM + 10
        for arrow, level in self.over.items():
            start, end, y = self._port(arrow.source, arrow), self._port(arrow.target, arrow), level * rise
            _line(axes, [(start, top), (start, y), (end, y), (end, top)], forwards=True)
            # Other detours rise only above boxes, so a label above a gap is never crossed.
            gap, is_topmost = median_low(self._gaps(arrow)), level == max(self.over.values())
            _label(axes, arrow, (start + end if is_topmost else self.x[gap] + self.x[gap + 1]) / 2, y)


def _label(axes: Axes, arrow: _Arrow, x: float, y: float, apart: float = 6) -> None:
    """The rate above a point, and the name below it."""
    axes.text(x, y + apart, arrow.rate, size=_RATE_SIZE, color=COLOURS["ink"], ha="center", va="bottom")
    axes.text(x, y - apart - 1, arrow.name, size=_NAME_SIZE, color="#555555", ha="center", va="top")
    axes.update_datalim([(x - arrow.width / 2, y - _NAME_ROOM), (x + arrow.width / 2, y + arrow.rate_room)])


def _line(axes: Axes, points: list[tuple[float, float]], forwards: bool) -> None:
    path = Path(points if forwards else points[::-1])
    axes.add_artist(FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=15, lw=1.4, color=COLOURS["ink"]))
    axes.update_datalim(points)
