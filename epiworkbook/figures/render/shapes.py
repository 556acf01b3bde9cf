"""Marks whose shape depends on the frame, reduced to the lines, areas, dots and labels that get drawn."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..marks import FONT_SIZE, Array, Arrows, Dots, Guide, Label, Line, Mark
from ..scene import Axis
from .frame import Frame, text_width

_SIDES = {"right": (1, 0), "left": (-1, 0), "above": (0, -1), "below": (0, 1), "centre": (0, 0)}


def plain_marks(marks: Iterable[Mark], frame: Frame) -> Iterator[Mark]:
    """Dots and labels outside the axes are left out, and a label's point becomes its middle."""
    for mark in marks:
        match mark:
            case Guide():
                yield replace(mark, x=_ends(mark.x, frame.x), y=_ends(mark.y, frame.y))
            case Arrows():
                yield _arrows(mark, frame)
            case Dots():
                inside = frame.holds(*frame.pixels(mark.x, mark.y))
                yield replace(mark, x=mark.x[inside], y=mark.y[inside])
            case Label():
                yield from _centred(mark, frame)
            case Line(arrow=True):
                yield from (mark, *_head_along(mark, frame))
            case _:
                yield mark


def _ends(place: Array, axis: Axis) -> Array:
    return place.repeat(2) if place.size else np.array([axis.low, axis.high])


def _points(frame: Frame, x: Array, y: Array) -> np.ndarray:
    """Pixels as complex numbers, which turn by multiplying."""
    across, down = frame.pixels(x, y)
    return across + 1j * down


def _heads(tips: np.ndarray, directions: np.ndarray, size: float) -> list[np.ndarray]:
    barb = size * np.exp(0.5j)
    return [tips - directions * barb, tips, tips - directions * barb.conjugate(), tips * np.nan]


def _line(mark: Line, frame: Frame, strokes: list[np.ndarray]) -> Line:
    points = np.column_stack(strokes).ravel()
    return Line(*frame.values(points.real, points.imag), mark.colour, opacity=mark.opacity, width=mark.width)


def _arrows(mark: Arrows, frame: Frame) -> Line:
    with np.errstate(all="ignore"):
        tails = _points(frame, mark.x, mark.y)
        if mark.length is None:
            tips = _points(frame, mark.x + mark.u, mark.y + mark.v)
            directions = (tips - tails) / abs(tips - tails)
        else:
            across = mark.u * frame.box[2] / _units_across(frame.x, mark.x)
            down = -mark.v * frame.box[3] / _units_across(frame.y, mark.y)
            directions = (across + 1j * down) / np.hypot(across, down)
            tails, tips = tails - directions * mark.length / 2, tails + directions * mark.length / 2
        heads = _heads(tips, directions, 4.5 * mark.width) if mark.heads else []
        return _line(mark, frame, [tails, tips, tips * np.nan, *heads])


def _units_across(axis: Axis, at: Array) -> Array | float:
    """How many units the whole axis would span, at the scale that it has near `at`."""
    return at * np.log(axis.high / axis.low) if axis.log else axis.high - axis.low


def _head_along(mark: Line, frame: Frame) -> Iterator[Line]:
    """An arrowhead two fifths of the way along the visible part of a curve."""
    points = _points(frame, mark.x, mark.y)
    inside = frame.holds(points.real, points.imag)
    moves = np.where(inside[1:] & inside[:-1], np.diff(points), 0)
    travelled = np.cumsum(abs(moves))
    if travelled.size and travelled[-1] > 25:
        n = np.searchsorted(travelled, [0.4 * travelled[-1]])
        direction = moves[n] / abs(moves[n])
        tip = points[n + 1] - direction * (travelled[n] - 0.4 * travelled[-1])
        yield _line(mark, frame, _heads(tip, direction, 9))


def _centred(mark: Label, frame: Frame) -> Iterator[Label]:
    left, top, width, height = frame.box
    across, down = frame.pixels(mark.x, mark.y)
    if frame.holds(across, down).all():
        sideways, downwards = _SIDES[mark.side]
        across = _beside(across, sideways, text_width(mark.text) / 2, left, left + width)
        down = _beside(down, downwards, FONT_SIZE / 2, top, top + height)
        yield Label(*frame.values(across, down), mark.colour, text=mark.text)


def _beside(point: Array, side: int, half: float, start: float, end: float) -> Array:
    """The middle of a text on one side of a point, or on the other side if only that has room."""
    middle = point + side * (half + 9)
    if not start + half <= middle[0] <= end - half:
        middle = point - side * (half + 9)
    return np.clip(middle, start + half + 2, end - half - 2)
