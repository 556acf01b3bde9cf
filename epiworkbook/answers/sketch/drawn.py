"""The kind of answer that is drawn."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ... import formulas
from ...figures.render.overlay import thin
from ..comparing.signature import signature
from ..kind import Kind
from ..verdict import Mistake, Verdict
from .coordinates import LONGEST_TEXT, Frame, NotPoints
from .features import Feature
from .field import Branch, Field, graph_of
from .review import Reviewer, Wanted
from .shape_checks import NAMES, Fault
from .sheet import Paper
from .strokes import Curve, evenly_spaced, runs

Points = Sequence[tuple[float, float]]
_MOST_POINTS = 2000  # that are kept of a line given as a list


class Sketch(Kind):
    """Draw curves on `axes`, such as ``{"t": (0, 4), "X": (-3, 3)}``: across first, then up.

    Give one of `equation` (the right side of X′ = f(t, X)), `system` (the rates of both coordinates) and
    `graph` (a function of the first). One curve is wanted onwards from each point in `start`, and one both
    ways `through` each of those points. The shape is judged, not the precision, unless `within` gives the
    greatest distance from the true curve as a share of the frame. See docs/answer-kinds.md.
    """

    def __init__(
        self,
        axes: Mapping[str, tuple[float, float]],
        *,
        equation: str | None = None,
        system: tuple[str, str] | None = None,
        graph: str | None = None,
        start: Points = (),
        through: Points = (),
        stationary: bool = False,
        features: Sequence[Feature] = (),
        feedback: Mapping[str, str] | None = None,
        within: float | None = None,
        shown: Sequence[str] = (),
        labels: tuple[str, str] | None = None,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        self.frame = frame = Frame(axes)
        self.mistakes = tuple(mistakes)
        self._feedback = dict(feedback or {})
        self._features, self._stationary, self._within = tuple(features), stationary, within
        self._starts = len(start)
        if any(np.shape(point) != (2,) for point in (*start, *through)):
            raise ValueError("start and through must be lists of points, such as [(0, 1)].")
        self._points = frame.to_shares(np.reshape([*start, *through], (-1, 2)))
        self._formulas = {"equation": equation, "system": system and list(system), "graph": graph}
        self._validate()
        self._graph = None if graph is None else formulas.read(graph, frame.names[:1])
        rates = [formulas.read(text, frame.names) for text in system or ("1", equation or "0")]
        if self._graph is not None:
            rates[1] = self._graph.derivative(frame.names[0])
        self._field = Field(frame, rates, is_graph=system is None)
        backdrop = [graph_of(formulas.read(text, frame.names[:1]), frame) for text in shown]
        self.paper = Paper(frame, labels or frame.names, self._points, [c.clip(-9, 9) for c in backdrop])
        # The verdict and the picture need the same strokes and the same review.
        self._read = lru_cache(maxsize=1)(frame.read)
        self._review = lru_cache(maxsize=2)(lambda text: self._reviewer.review(self._read(text)))

    def _validate(self) -> None:
        given = [name for name, formula in self._formulas.items() if formula is not None]
        count = len(self._points)
        if len(given) != 1:
            raise ValueError("Give exactly one of equation, system and graph.")
        if given == ["graph"] and count > 1:
            raise ValueError("A graph takes at most one given point. Ask for others with Passes.")
        if given != ["graph"] and not count:
            raise ValueError("Give at least one point in start or through.")
        if self._stationary and given != ["equation"]:
            raise ValueError("stationary=True goes only with equation.")
        if not (np.abs(self._points - 0.5) <= 0.5).all():
            raise ValueError("Every point in start and through must lie within the axes.")
        if any(not 0 <= feature.curve < max(count, 1) for feature in self._features):
            raise ValueError(f"A feature's curve must be from 0 to {max(count, 1) - 1}.")
        if unknown := set(self._feedback) - set(NAMES):
            raise ValueError(f"feedback has no key {min(unknown)!r}. The keys are {', '.join(NAMES)}.")

    @cached_property
    def _reviewer(self) -> Reviewer:
        wanted = []
        if self._graph is not None:
            whole = Branch(graph_of(self._graph, self.frame), "leaves", 1)
            wanted.append(Wanted(next(iter(self._points), None), [whole], self._features))
        else:
            for index, point in enumerate(self._points):
                branches = [self._field.follow(point, 1)]
                if index >= self._starts and branches[0].fate != "closes":
                    branches.append(self._field.follow(point, -1))
                wanted.append(Wanted(point, branches, [f for f in self._features if f.curve == index]))
        levels = [level for _, level in self._field.barriers] if self._stationary else []
        return Reviewer(self._field, wanted, self._graph is not None, levels, self._within)

    @cached_property
    def _truth(self) -> list[Curve]:
        curves = [wanted.curve for wanted in self._reviewer.wanted]
        if self._graph is not None:
            # What is out of sight runs along just outside the frame, and the ends out there are dropped.
            seen = runs(np.abs(curves[0][:, 1] - 0.5) <= 0.501)
            if not seen:
                raise ValueError("The graph never enters the axes.")
            curves = [evenly_spaced(curves[0][seen[0].start : seen[-1].stop].clip(-0.05, 1.05))]
        lines = [np.array([(0, level), (1, level)]) for level in self._reviewer.levels]
        return [np.column_stack(thin(*curve.T, tolerance=0.001, enough=10)) for curve in curves] + lines

    def _strokes(self, data: Any) -> list[Curve]:
        return self._read(data) if isinstance(data, str) else self.frame.read(data)

    def to_data(self, answer: Any) -> Any:
        """Text stays as it is. A list of points, or a list of such lists, becomes text."""
        if isinstance(answer, list | tuple | np.ndarray) and len(answer):
            with suppress(TypeError, ValueError, LookupError, OverflowError):
                strokes = [answer] if np.ndim(answer[0]) == 1 else answer
                sampled = (line[:: len(line) // (_MOST_POINTS + 1) + 1] for line in strokes[:99])
                answer = "; ".join(" ".join(f"{x:.6g},{y:.6g}" for x, y in line) for line in sampled)
        if isinstance(answer, str):
            return answer[: LONGEST_TEXT + 1].encode(errors="replace").decode()
        return super().to_data(answer)

    def _judge(self, data: Any) -> Verdict:
        data = self.to_data(data)
        try:
            count = len(self._strokes(data))
        except NotPoints as problem:
            return Verdict("unreadable", str(problem))
        if not count:
            return Verdict("unanswered")
        reading = f"a drawing of {count} stroke{'s' * (count != 1)}"
        faults, share = self._review(data)
        if not faults:
            return Verdict("correct", reading=reading)
        explained = [self._explain(fault) for fault in faults]
        message = "\n".join(dict.fromkeys(text for _, text in explained))
        return Verdict("partial" if share else "wrong", message, reading, share, explained[0][0])

    def _explain(self, fault: Fault) -> tuple[str, str]:
        """A fault's name and message, in the author's words where there are any."""
        if known := self._known.get(fault.check):
            return known.name, known.feedback
        return NAMES.get(fault.check, fault.check), self._feedback.get(fault.check, fault.message)

    @cached_property
    def _known(self) -> dict[str, Mistake]:
        """A known mistake stands for every sketch that fails the same check."""
        known: dict[str, Mistake] = {}
        for mistake in self.mistakes:
            faults, _ = self._review(self.to_data(mistake.answer))
            if not faults:
                raise ValueError(f"The mistake {mistake.name!r} passes as a right sketch.")
            if (other := known.setdefault(faults[0].check, mistake)) is not mistake:
                raise ValueError(f"The mistakes {other.name!r} and {mistake.name!r} fail the same check.")
        return known

    def strokes(self, data: Any) -> list[Curve]:
        """The strokes of an answer as shares of the frame; none if it cannot be read."""
        try:
            return self._strokes(self.to_data(data))
        except NotPoints:
            return []

    def picture(self, data: Any, marked: bool = True) -> str:
        """The drawing as SVG. If `marked`, its faults are ringed, or the true curve is laid over it."""
        strokes = self.strokes(data)
        if not (marked and strokes):
            return self.paper.svg(strokes) if strokes else self.paper.blank
        faults, _ = self._review(self.to_data(data))
        marks = [fault.where for fault in faults if fault.where is not None]
        return self.paper.svg(strokes, marks, () if faults else self._truth)

    @property
    def right_answer(self) -> str:
        return self.frame.write(self._truth)

    @property
    def how_to_answer(self) -> str:
        return "a drawing, or its points"

    def _signature(self, given: str | list[str]) -> Any:
        texts = [given] if isinstance(given, str) else given
        return signature(tuple(formulas.read(text, self.frame.names).tree for text in texts))

    def specification(self) -> Any:
        return {
            "kind": "sketch",
            "formulas": {name: self._signature(given) for name, given in self._formulas.items() if given},
            "axes": np.round([self.frame.low, self.frame.span], 9).tolist(),
            "points": self._points.round(9).tolist(),
            "starts": self._starts,
            "stationary": self._stationary,
            "features": [feature.specification() for feature in self._features],
            "within": self._within,
        }
