"""A sketch as an SVG that stands alone, on white paper."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from html import escape

import numpy as np

from ...figures.kit import Panel, Scene, literal
from ...figures.marks import Dots, Line, Mark
from ...figures.palette import COLOURS
from ...figures.render.frame import frames_for
from ...figures.render.overlay import overlay, words
from .coordinates import Frame
from .strokes import Curve

_OUTLINE = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
_LIFT = np.full((1, 2), np.nan)


class Paper:
    """The axes of one question, and whatever is given on them."""

    def __init__(self, axes: Frame, labels: Sequence[str], points: Curve, shown: Sequence[Curve]) -> None:
        self._axes, self._labels, self._points, self._shown = axes, labels, points, shown
        (left, low), (right, high) = axes.to_values([(0, 0), (1, 1)])
        # With equal ranges a circle should look like one.
        equal = bool(axes.span[0] == axes.span[1])
        panel = Panel(literal(labels[0]), (left, right), literal(labels[1]), (low, high), equal=equal)
        # The room at the top is for the key.
        self._frame = replace(frames_for(Scene(panel), narrow=True)[0], top=24)
        self.box, self.size = self._frame.box, (self._frame.width, self._frame.height)

    @cached_property
    def blank(self) -> str:
        return self.svg([])

    def _joined(self, curves: Sequence[Curve]) -> tuple[Curve, Curve]:
        """x and y of one broken line. Each last point is doubled, so that a stroke of one point shows as a dot."""
        pieces = [piece for curve in curves for piece in (curve, curve[-1:], _LIFT)]
        x, y = self._axes.to_values(np.concatenate([_LIFT[:0], *pieces])).T
        return x, y

    def _layer(self, name: str, *marks: Mark) -> str:
        return f'<g class="{name}" stroke-linecap="round">{overlay(marks, self._frame)}</g>'

    @cached_property
    def _given(self) -> tuple[str, str]:
        """The layers that every drawing has: the lines under the ink, and the points over it."""
        x, y = self._axes.to_shares((0, 0))
        zeros = np.clip([[(0, y), (1, y)], [(x, 0), (x, 1)]], 0, 1)
        ruling = Line(*self._joined([_OUTLINE, *zeros]), "grey", width=0.8)
        lines = self._layer("given", ruling, Line(*self._joined(self._shown), "grey", width=1.6))
        return lines, self._layer("points", Dots(*self._joined(list(self._points[:, None])), "ink"))

    def _ringed(self, fault: Curve) -> list[Mark]:
        where = np.clip(np.reshape(fault, (-1, 2)), 0, 1)
        stretch = Line(*self._joined([where]), "red", opacity=0.35, width=12)
        x, y = self._axes.to_values(where[[len(where) // 2]]).T
        return [stretch, Dots(x, y, "red", radius=12, hollow=True)]

    def svg(self, strokes: Sequence[Curve], faults: Sequence[Curve] = (), truth: Sequence[Curve] = ()) -> str:
        from ...figures.render.paper import backdrop  # judging needs no matplotlib

        frame, (left, _, width, _), (given, points) = self._frame, self.box, self._given
        # The faults lie under the axes, where their rings hide no number.
        under = self._layer("marks fault", *(mark for fault in faults for mark in self._ringed(fault)))
        ink = self._layer("ink", Line(*self._joined(strokes), "blue", width=2.5))
        true = self._layer("marks truth", Line(*self._joined(truth), "green", style="dashed"))
        key = ("○ look here", "red") if faults else ("- - true curve" * bool(truth), "green")
        alt = f"A sketch of {self._labels[1]} against {self._labels[0]}"
        alt += ", with its faults marked" * bool(faults) + ", with the true curve dashed" * bool(truth)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {frame.width} {frame.height}" width="500" '
            f'style="max-width: 100%; height: auto" role="img" aria-label="{escape(alt)}">'
            f'<rect width="100%" height="100%" fill="{COLOURS["paper"]}"/>{under}{backdrop(frame, "none")}'
            f'{given}{ink}{true}{points}<g class="marks">{words(left + width - 42, 12, *key)}</g></svg>'
        )
