"""An instructor's own exercise as data that a notebook carries, for a student who has only the package.

It is one question with its numbers put in: no file, no Python, no solution and no rubric. A kind of answer is stored as
the call that makes it. A notebook may come from anyone, so only the calls in `_MAKERS` are made.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from .. import answers
from ..answers import Example, Form, Function, Kind, Written
from ..answers.coded.function_calls import as_data, outcome
from .entry import Entry
from .files.variants import Numbers
from .flow_answer import Flows
from .question import Deferred, Part, Question
from .unjudged import open_arguments, unjudged

_PICTURE = re.compile(r"!\[([^\]]*)\]\(data:[^)]*\)")


class _Table:
    """Stands for a function of the instructor's: its values at the points where a student's is tried."""

    def __init__(self, rows: list[list[Any]]) -> None:
        self.rows = rows

    def __call__(self, /, **point: Any) -> Any:
        return next((value for known, value in self.rows if known == as_data(point)), None)


_MAKERS: dict[str, Callable[..., Any]] = {
    **{name: made for name in answers.__all__ if isinstance(made := getattr(answers, name), type)},
    **{name: getattr(Form, name) for name in ("expanded", "factored", "without", "defined_at", "at_most")},
    "Flows": Flows,
    "table": _Table,
    "tuple": lambda *items: items,
    "dict": lambda *pairs: dict(pairs),
    "range": range,
    "array": np.array,
}


class Carried(Entry):
    """It has no file to read, and one question."""

    def __init__(self, id: str, held: Mapping[str, Any]) -> None:
        self.id, self.title = id, str(held["title"])
        parts = {
            name: Part(part["text"], _kind(part), part["points"], part["label"]) for name, part in held["parts"].items()
        }
        self.parts = dict.fromkeys(parts)  # type: ignore[assignment]
        self._only = Question(held["prompt"], parts, held["hints"])

    @property
    def varies(self) -> bool:
        return False

    def numbered(self, variant: int) -> Numbers:
        raise ValueError(f"{self.id!r} is your instructor's own exercise, and comes with your numbers only.")

    def question(self, numbers: Numbers | None = None) -> Question:
        return self._only


def packed(entry: Entry, numbers: Numbers, *, hints: bool, verdicts: bool) -> dict[str, Any]:
    """What `Carried` takes, as JSON. Without `verdicts`, nothing in it depends on what is right."""
    question, parts = entry.question(numbers), {}
    for name, part in question.parts.items():
        kind = part.kind
        is_judged = verdicts and not isinstance(kind, Example | Written)
        with entry.parts[name].heading.blamed():
            arguments = _encoded_by_name(_all_arguments(part) if is_judged else open_arguments(part))
        parts[name] = {
            "text": part.text,
            "points": part.points,
            "label": part.label,
            "kind": type(kind).__name__,
            "arguments": arguments,
            **({} if is_judged else {"listing": kind.listing}),
        }
    # The notebook's own cells show the pictures of these.
    prompt, *shown = (_PICTURE.sub(r"\1", text) for text in (question.prompt, *(question.hints if hints else ())))
    return {"title": entry.title, "prompt": prompt, "hints": shown, "parts": parts}


def _all_arguments(part: Part) -> dict[str, Any]:
    kind, arguments = part.kind, dict(part.arguments)
    if not isinstance(kind, Function):
        return arguments
    _encoded(kind._probes)  # fails for one that cannot travel, which no table could hold either

    def table(function: Callable[..., Any]) -> _Table:
        return _Table([[as_data(point), outcome(function, point).get("value")] for point in kind._points])

    mistakes = [replace(mistake, answer=table(mistake.answer)) for mistake in kind.mistakes]
    rows = [[as_data(point), value] for point, value in zip(kind._points, kind._expected, strict=True)]
    return arguments | {"reference": _Table(rows), "probes": kind._probes, "mistakes": mistakes}


def _kind(part: Mapping[str, Any]) -> Kind:
    made, arguments = _MAKERS[part["kind"]], {name: _decoded(value) for name, value in part["arguments"].items()}
    if not (isinstance(made, type) and issubclass(made, Kind)):
        raise TypeError(f"{part['kind']} is no kind of answer.")
    return unjudged(made, arguments, part["listing"]) if "listing" in part else made(**arguments)


def _encoded(value: Any) -> Any:
    """JSON, in which each object is a call."""

    def call(name: str, /, *args: Any, **named: Any) -> dict[str, Any]:
        return {"call": name, "args": [_encoded(item) for item in args], "named": _encoded_by_name(named)}

    match value:
        case None | bool() | int() | float() | str():
            return value
        case np.generic():
            return _encoded(value.item())
        case list() | set() | Deferred():
            return [_encoded(item) for item in (sorted(value) if isinstance(value, set) else value)]
        case tuple():
            return call("tuple", *value)
        case dict():
            return call("dict", *map(list, value.items()))
        case range():
            return call("range", value.start, value.stop, value.step)
        case np.ndarray():
            return call("array", value.tolist())
        case _Table():
            return call("table", value.rows)
        case partial() if value.func in _MAKERS.values():
            return call(value.func.__name__, *value.args, **value.keywords)
    if is_dataclass(value) and _MAKERS.get(type(value).__name__) is type(value):
        return call(type(value).__name__, **vars(value))
    raise ValueError(
        f"Its `probes` hold a {type(value).__name__}, and your Python does not travel to students. "
        "Use numbers, text, and lists or arrays of those."
    )


def _encoded_by_name(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _encoded(value) for name, value in arguments.items()}


def _decoded(value: Any) -> Any:
    if isinstance(value, dict):
        named = {name: _decoded(item) for name, item in value["named"].items()}
        return _MAKERS[value["call"]](*_decoded(value["args"]), **named)
    return [_decoded(item) for item in value] if isinstance(value, list) else value
