"""Marks as SVG, to lie over a backdrop. This runs on every move, so it uses no matplotlib."""

from collections.abc import Iterable
from html import escape

import numpy as np

from ..marks import DASHES, FONT_SIZE, Area, Array, Dots, Label, Line, Mark
from ..palette import COLOURS
from .frame import Frame
from .shapes import plain_marks

_PAPER = COLOURS["paper"]


def overlay(marks: Iterable[Mark], frame: Frame) -> str:
    clipped, free = [], []
    for mark in plain_marks(marks, frame):
        x, y = frame.pixels(mark.x, mark.y)
        colour = COLOURS[mark.colour]
        if isinstance(mark, Line):
            dashes = " ".join(map(str, DASHES[mark.style])) or "none"
            clipped.append(
                f'<path d="{_path(x, y)}" fill="none" stroke="{colour}" stroke-width="{mark.width}" '
                f'stroke-dasharray="{dashes}" stroke-opacity="{mark.opacity}"/>'
            )
        elif isinstance(mark, Area):
            clipped.append(f'<path d="{_path(x, y)}" fill="{colour}" fill-opacity="{mark.opacity}"/>')
        elif type(mark) is Dots:  # the browser draws a grip itself
            # A stroke of no length with round ends is a dot, so all the dots make one path.
            dots = f'<path d="{_each("M%.1f %.1fh0", x, y)}" stroke-linecap="round" stroke-opacity="{mark.opacity}"'
            free.append(f'{dots} stroke="{colour}" stroke-width="{2 * mark.radius}"/>')
            if mark.hollow:
                free.append(f'{dots} stroke="{_PAPER}" stroke-width="{max(0, 2 * mark.radius - 3)}"/>')
        elif isinstance(mark, Label):
            free.append(words(x[0], y[0], mark.text, mark.colour))
    left, top, width, height = frame.box
    left, top, width, height = left - 1, top - 1, width + 2, height + 2
    window = f'x="{left}" y="{top}" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}"'
    return f'<svg {window} stroke-linejoin="round">{"".join(clipped)}</svg>{"".join(free)}'


def words(x: float, y: float, text: str, colour: str) -> str:
    """Centred on a pixel, with a rim of paper that keeps them legible over curves."""
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{FONT_SIZE}" font-family="DejaVu Sans, Verdana, sans-serif" '
        f'text-anchor="middle" dominant-baseline="central" fill="{COLOURS[colour]}" stroke="{_PAPER}" '
        f'stroke-width="3" stroke-linejoin="round" paint-order="stroke">{escape(text)}</text>'
    )


def thin(x: Array, y: Array, *, tolerance: float = 0.1, enough: int = 100) -> tuple[Array, Array]:
    """Drop the points that a line does not need: every other one, pass by pass, where it is straight."""
    points = x + 1j * y
    while len(points) > enough:
        before, middle, after = points[:-2:2], points[1:-1:2], points[2::2]
        chord, offset = after - before, middle - before
        nearest = np.clip((offset * chord.conjugate()).real / (abs(chord) ** 2 + 1e-12), 0, 1)
        needless = np.flatnonzero(abs(offset - nearest * chord) < tolerance)
        if len(needless) < len(points) / 8:
            break
        points = np.delete(points, 2 * needless + 1)
    return points.real, points.imag


def _each(pattern: str, x: Array, y: Array) -> str:
    return (pattern * len(x)) % tuple(np.column_stack([x, y]).ravel().tolist())


def _path(x: Array, y: Array) -> str:
    x, y = thin(x, y)
    gaps = np.isnan(x + y)
    text = _each("%.1f %.1f ", np.where(gaps, np.nan, x), np.where(gaps, np.nan, y))
    return "".join(f"M{piece}" for piece in text.split("nan nan ") if piece)


def tracks(marks: Iterable[Mark], frame: Frame) -> list[dict]:
    """Where each timed curve is at each moment, for the browser to play. None means out of sight."""
    found = []
    for mark in marks:
        if isinstance(mark, Line) and mark.time is not None:
            order = np.argsort(mark.time)[: np.isfinite(mark.time).sum()]
            x, y = frame.pixels(mark.x[order], mark.y[order])
            rows = zip(x.round(1).tolist(), y.round(1).tolist(), frame.holds(x, y), strict=True)
            points = [[across, down] if seen else None for across, down, seen in rows]
            if len(points) > 1:
                found.append({"colour": mark.colour, "times": mark.time[order].tolist(), "points": points})
    return found
