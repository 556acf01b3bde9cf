"""Kinds of answer that read what is typed, and hold nothing that could tell whether it is right."""

from string import ascii_uppercase
from typing import Any

import numpy as np

from .. import answers
from ..answers import Kind, Verdict
from ..answers.sketch.sheet import Paper
from ..formulas import tree
from ..formulas.tree import Node
from .flow_answer import Flows
from .question import Part

# Only what is listed here gets out. All of it shows in the form, or decides how an answer is read.
_OPEN = (
    "variable", "names", "name", "unit", "percent", "rel", "within", "ends", "solved", "count",
    "options", "parameters", "starter", "axes", "labels",
)  # fmt: skip
_ANY_RANGE = (1, 2)
_LATER = "This part is judged after you hand in."


def withheld(verdict: Verdict) -> Verdict:
    """What is left of a verdict when the instructor has turned verdicts off."""
    if verdict.status in ("correct", "partial", "wrong"):
        return Verdict("for-marking", reading=verdict.reading)
    return verdict


def open_arguments(part: Part) -> dict[str, Any]:
    """What makes a kind that looks and reads like this one. Its right answer is a stand-in, the same for all."""
    kind, given = part.kind, part.arguments
    arguments = {name: given[name] for name in _OPEN if name in given}
    if "variables" in given:
        # The definition of a letter may be the answer to another part.
        defined = {**given.get("where", {}), **given.get("given", {})}
        arguments["variables"] = given["variables"] | dict.fromkeys(defined, _ANY_RANGE)
        arguments["defined"] = list(defined)
    if given.get("side"):
        arguments["side"] = "above"
    match kind:
        case answers.Number() | answers.Expression() | answers.NumberSet():
            return arguments | {"answer": "0"}
        case answers.Point():
            return arguments | {"answer": [0] * len(given["names"])}
        case answers.Intervals():
            return arguments | {"answer": "(0, 1)"}
        case answers.Derivation():
            return arguments | {"chain": ["0", "0"]}
        case answers.Example():
            return arguments | {"test": None, "example": "0"}
        case answers.Choice():
            return arguments | {"right": "A", "several": kind._several}
        case answers.Ordering():
            steps = dict(zip(ascii_uppercase, map(answers.Step, given["shown"]), strict=False))
            return {"steps": steps, "shown": given["shown"]}
        case answers.Written():
            return {"rubric": [("…", kind.points)], "model": "…"}
        case answers.Function():
            return {"probes": kind._probes, "starter": kind.starter}
        case answers.Sketch():
            points = [*given["start"], *given["through"]]
            curve = {"equation": "0"} if points else {"graph": str(kind.frame.low[1] + kind.frame.span[1] / 2)}
            # The grey curves go as points, since their formulas may be asked for.
            grey = [curve.round(4) for curve in kind.paper._shown]
            return arguments | curve | {"through": points, "within": None, "grey": grey}
        case Flows():
            return arguments | {"lines": "birth: -> Unknown at 1"}
    raise TypeError(f"{type(kind).__name__} has no stand-in.")


def unjudged(made: Any, arguments: dict[str, Any], listing: str) -> Kind:
    """A kind of the class `made`, from what `open_arguments` gave and the true kind's `listing`."""
    grey, defined = arguments.pop("grey", []), set(arguments.pop("defined", []))

    class Unjudged(made):
        @property
        def listing(self) -> str:
            return listing

        def _judge(self, data: Any) -> Verdict:
            return withheld(super()._judge(data))

        def _decide(self, reading: Any, shown: str, comparer: Any) -> Verdict:
            # Even where other parts get verdicts, an example's test is Python, and stays with the instructor.
            return Verdict("for-marking", _LATER if made is answers.Example else "", shown)

        def _agreed(self, earlier: Node, later: Node, *rest: Any) -> Node:
            # Without the definitions of its letters, a step of working cannot be called false.
            is_unknown = defined & (tree.names(earlier) | tree.names(later))
            return later if is_unknown else super()._agreed(earlier, later, *rest)

        def picture(self, data: Any, marked: bool = True) -> str:
            return super().picture(data, marked=False)

    if made is answers.Function:
        arguments["reference"] = lambda **_: 0.0
    kind = Unjudged(**arguments)
    if made is answers.Sketch:
        labels = arguments["labels"] or kind.frame.names
        kind.paper = Paper(kind.frame, labels, kind._points, list(map(np.asarray, grey)))
    return kind
