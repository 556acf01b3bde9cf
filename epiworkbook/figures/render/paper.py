"""Drawing with matplotlib: the backdrop of a live panel or a sketch, and the still picture of a whole scene."""

import re
import textwrap
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from matplotlib import rc_context
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ..marks import DASHES, FONT_SIZE, Array, Arrows, Dots, Grip, Label, Line, Mark
from ..numerals import number
from ..palette import COLOURS
from ..scene import Axis, Scene
from .frame import TEXT_ROW, UNDER_AXES, Frame, frames_for
from .picture import DRAWING, Picture
from .shapes import plain_marks

_INK = COLOURS["ink"]
_COLUMNS = 2
_LEGEND_LOOK: Any = {"frameon": False, "fontsize": FONT_SIZE, "labelcolor": _INK, "borderpad": 0}
_LEGEND_SPACES: Any = {"columnspacing": 1, "handletextpad": 0.3, "labelspacing": 0.4, "borderaxespad": 0.2}


@lru_cache(maxsize=64)
def backdrop(frame: Frame, letters: Literal["path", "none"] = "path") -> str:
    """The frame as SVG. Letters as paths need no font, as mathematics requires. As text, they take less room."""
    # The salt makes the ids the same each time, and with them a built notebook.
    settings: Any = {"svg.fonttype": letters, "svg.hashsalt": "epiworkbook", "font.sans-serif": ["DejaVu Sans"]}
    with DRAWING, rc_context(settings):
        picture = Picture(frame.width, frame.height)
        picture.patch.set_visible(False)
        _draw_frame(picture, frame, 0, 0).patch.set_visible(False)
        svg = picture.to_bytes("svg").decode()
    # What comes before the figure includes a style sheet that would apply to the whole page.
    figure = re.sub(r' id="\w+_\d+"', "", svg[svg.index('<g id="figure') :])
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'viewBox="0 0 {frame.width} {frame.height}">{" ".join(figure.split())}'
    )


def picture_of(scene: Scene, alt: str, frames: Sequence[Frame] = ()) -> Picture:
    frames = frames or frames_for(scene)
    width = min(len(frames), _COLUMNS) * frames[0].width
    rows = [max(f.height for f in frames[n : n + _COLUMNS]) for n in range(0, len(frames), _COLUMNS)]
    values = "     ".join(f"{k}: {v}".replace(" ", "\N{NO-BREAK SPACE}") for k, v in scene.readouts.items())
    caption = [line for text in (values, scene.note) for line in textwrap.wrap(text, width // 7)]
    height = sum(rows) + TEXT_ROW * len(caption) + 6 * bool(caption)
    with DRAWING:
        picture = Picture(width, height, alt)
        for n, (panel, frame) in enumerate(zip(scene.panels, frames, strict=True)):
            axes = _draw_frame(picture, frame, n % _COLUMNS * frame.width, sum(rows[: n // _COLUMNS]))
            for mark in plain_marks(panel.marks, frame):
                x, y = _within_reach(mark, frame)
                axes.add_artist(_artist(mark, x, y))
                axes.update_datalim(np.column_stack([x, y]))  # for a reader who rescales the axes
        for n, line in enumerate(caption):
            up = 1 - (sum(rows) + (n + 0.7) * TEXT_ROW) / height
            picture.text(0.5, up, line, ha="center", va="center", size=FONT_SIZE, color=_INK, parse_math=False)
    return picture


def _draw_frame(picture: Picture, frame: Frame, across: float, down: float) -> Axes:
    full_width, full_height = picture.get_size_inches() * 72
    left, top, width, height = frame.box
    corner = (across + left) / full_width, 1 - (down + top + height) / full_height
    axes = picture.add_axes((*corner, width / full_width, height / full_height), axisbelow=True)
    axes.set(xscale="log" if frame.x.log else "linear", xlim=(frame.x.low, frame.x.high))
    axes.set(yscale="log" if frame.y.log else "linear", ylim=(frame.y.low, frame.y.high))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(COLOURS["grey"])
    axes.tick_params(color=COLOURS["grey"], labelcolor=_INK, labelsize=11, length=3, pad=3)
    axes.grid(color=COLOURS["grid"], linewidth=0.8)
    widest = _draw_axis(axes.yaxis, frame.y, height / 40)
    _draw_axis(axes.xaxis, frame.x, width / 55)
    # Placing these ourselves saves matplotlib from measuring every tick label twice more.
    axes.xaxis.set_label_coords(0.5, -24 / height)
    axes.yaxis.set_label_coords(-min(12 + 6.8 * widest, 52) / width, 0.5)
    if len(frame.y.label) == 1:  # on its side, I would look like a dash
        axes.yaxis.label.set(rotation=0, ha="right", va="center")
    axes.set_title(frame.title, size=13, color=_INK, y=1, pad=8)
    if frame.legend:
        keys = [_artist(key, np.zeros(1), np.zeros(1)) for key in frame.legend]
        middle = min(0.5, (frame.width - sum(frame.legend_columns) / 2 - left) / width)
        place: Any = {"loc": "upper center", "bbox_to_anchor": (middle, -UNDER_AXES / height)}
        axes.legend(handles=keys, ncols=len(frame.legend_columns), **place, **_LEGEND_LOOK, **_LEGEND_SPACES)
    return axes


def _draw_axis(drawn: Any, axis: Axis, most_ticks: float) -> int:
    """Returns the length of the longest tick label."""
    drawn.set_label_text(axis.label, size=FONT_SIZE, color=_INK)
    drawn.set_minor_locator(NullLocator())
    if axis.ticks is not None:
        ticks = {value: text for value, text in axis.ticks if -1e-9 <= axis.fraction(np.array(value)) <= 1 + 1e-9}
        drawn.set_ticks(list(ticks), list(ticks.values()))
        return max(map(len, ticks.values()), default=0)
    if axis.log:
        subs = (1, 2, 5) if axis.high / axis.low < 200 else (1,)
        drawn.set_major_locator(LogLocator(subs=subs, numticks=int(most_ticks) + 2))
    else:
        drawn.set_major_locator(MaxNLocator(max(2, round(most_ticks) + 1), steps=[1, 2, 5, 10]))
    noise = 0 if axis.log else 1e-9 * abs(axis.high - axis.low)
    formatter = FuncFormatter(lambda value, _: number(value if abs(value) > noise else 0, 8))
    drawn.set_major_formatter(formatter)
    return max((len(formatter(v)) for v in drawn.get_majorticklocs() if axis.low <= v <= axis.high), default=1)


def _within_reach(mark: Mark, frame: Frame) -> tuple[Array, Array]:
    """A mark's own points, but for the very distant ones."""
    x, y = frame.values(*frame.pixels(mark.x, mark.y))
    unmoved = np.isclose(x, mark.x) & np.isclose(y, mark.y)
    return np.where(unmoved, mark.x, x), np.where(unmoved, mark.y, y)


def _artist(mark: Mark, x: Array, y: Array) -> Artist:
    """A plain mark, or a legend's key, at these points."""
    look: dict[str, Any] = {"color": COLOURS[mark.colour], "alpha": mark.opacity, "label": mark.name}
    match mark:
        case Line():
            look |= {"lw": mark.width, "dashes": [length / mark.width for length in DASHES[mark.style]]}
            return Line2D(x, y, marker=">" * isinstance(mark, Arrows), solid_capstyle="butt", zorder=3, **look)
        case Dots():
            rim = 2.5 if isinstance(mark, Grip) else 1.5
            look |= {"ms": 2 * mark.radius - rim, "mew": rim, "mfc": "white" if mark.hollow else look["color"]}
            return Line2D(x, y, linestyle="", marker="o", clip_on=False, zorder=4, **look)
        case Label():
            look |= {"size": FONT_SIZE, "path_effects": [withStroke(linewidth=3, foreground="white")]}
            return Text(x[0], y[0], mark.text, ha="center", va="center", parse_math=False, zorder=4, **look)
    known = np.isfinite(x + y)
    codes = np.where(np.append(False, known)[:-1], Path.LINETO, Path.MOVETO)
    return PathPatch(Path(np.column_stack([x, y])[known], codes[known]), lw=0, zorder=3, **look)
