"""A Python function that the student writes, judged by its values at probe points."""

import copy
import inspect
import json
import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from hashlib import sha256
from operator import attrgetter
from types import CodeType
from typing import Any

from ..kind import Kind
from ..verdict import Mistake, Verdict, quote
from .function_advice import POWER, advice
from .function_calls import DEEPEST, as_data, has_caret, outcome

_PROBES = 12
_RETURN = "The last line of a function hands back its result, as in `return a + b`. `print` only shows it."


class Function(Kind):
    """Write a function that agrees with `reference`.

    `probes` gives for each argument a range `(low, high)` or a list of values to choose from; those may be
    lists, arrays or functions themselves. `starter` is the unfinished definition for the answer cell.
    A returned number is right when it is off by at most `rel` of the right one, plus `within`.
    """

    def __init__(
        self,
        reference: Callable[..., Any],
        probes: Mapping[str, Any],
        starter: str,
        *,
        rel: float = 1e-6,
        within: float = 1e-10,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        if not (rel >= 1e-8 and within >= 0):
            raise ValueError("rel must be at least 1e-8, as values are recorded to 10 digits; within >= 0.")
        code = _last_function(starter)
        # If the gaps lie outside the function's body, as in a default or a helper, a right answer has the same code.
        is_whole = "..." in starter and _same_code(code, _last_function(starter.replace("...", "Ellipsis")))
        self._unfinished = None if is_whole else code
        self.starter, self.blank = starter, code.co_name
        self.mistakes = tuple(mistakes)
        self._reference, self._rel, self._within = reference, rel, within
        named = [name for name in inspect.signature(reference).parameters if name in probes]
        self._probes = {name: probes[name] for name in (named if len(named) == len(probes) else probes)}
        self._points = _draw(self._probes, "")

    def with_fresh_probes(self, seed: int | str) -> "Function":
        """The same question, asked at other points."""
        fresh = copy.copy(self)
        fresh._points = _draw(self._probes, f"fresh {seed}")
        for cached in ("_expected", "_known", "_stamp"):
            vars(fresh).pop(cached, None)
        return fresh

    @cached_property
    def _expected(self) -> list[Any]:
        return [as_data(self._reference(**copy.deepcopy(point))) for point in self._points]

    @cached_property
    def _known(self) -> list[tuple[Any, Mistake]]:
        return [(self.to_data(mistake.answer), mistake) for mistake in self.mistakes]

    @cached_property
    def _stamp(self) -> str:
        """Tells a record made at other points from a wrong one. The points themselves are never stored."""
        return sha256("\n".join(map(self._call, self._points)).encode()).hexdigest()[:8]

    def to_data(self, answer: Any) -> Any:
        if not callable(answer):
            return super().to_data(answer)
        code = getattr(answer, "__code__", None)
        if _same_code(code, self._unfinished):
            return None
        data: dict[str, Any] = {"version": 1, "probes": self._stamp, "values": []}
        if has_caret(code):
            data["caret"] = True
        for point in self._points:
            if not (result := outcome(answer, point)):
                return None
            if "error" in result:
                return data | result
            data["values"].append(result["value"])
        return data

    def _judge(self, data: Any) -> Verdict:
        if not isinstance(data, dict) or not isinstance(values := data.get("values"), list):
            advice = f"Give the function itself: its name `{self.blank}`, with no brackets or quotation marks."
            return Verdict("unreadable", advice)
        fits = len(values) < len(self._points) if "error" in data else len(values) == len(self._points)
        if data.get("version") != 1 or data.get("probes") != self._stamp or not fits:
            return Verdict("unreadable", "These values were recorded for another question. Run the cell again.")
        if "error" in data:
            return Verdict("unreadable", self._failure(self._call(self._points[len(values)]), data))
        reading = f"a function for which {quote(self._call(self._points[0]))} is {quote(_show(values[0]))}"
        if self._agree(values, self._expected):
            return Verdict("correct", reading=reading)
        for known, mistake in self._known:
            if known and self._agree(values, known["values"]):
                return Verdict("wrong", mistake.feedback, reading, mistake=mistake.name)
        first = next(n for n, value in enumerate(values) if not self._agree(value, self._expected[n]))
        call = quote(self._call(self._points[first]))
        if values[first] is None:
            return Verdict("unreadable", f"{call} gave nothing back. Did you forget `return`? {_RETURN}")
        caret = f" {POWER}" if data.get("caret") else ""
        return Verdict("wrong", self._difference(call, values, first) + caret, reading)

    def _failure(self, call: str, data: Mapping[str, Any]) -> str:
        line, code, error = data.get("line"), data.get("code"), _show(data["error"])
        where = f" at line {line}" if isinstance(line, int) and 0 < line < 10**6 else ""
        if where and code and isinstance(code, str):
            where += f", {quote(code)}"
        words = advice(error[:200], self.blank, list(self._probes))
        return f"We tried {quote(call)} and it stopped{where}" + (f". {words}" if words else f": {quote(error)}.")

    def _agree(self, given: Any, wanted: Any) -> bool:
        return next(self._differences(given, wanted), None) is None

    def _differences(self, given: Any, wanted: Any, path: tuple = ()) -> Iterator[tuple[tuple, Any, Any]]:
        """Each (place, given, wanted) at which two returned values differ."""
        if _shape(given) != _shape(wanted):
            if not (isinstance(wanted, bool) and given == wanted):
                yield path, given, wanted
        elif isinstance(wanted, list) or (isinstance(wanted, dict) and given.keys() == wanted.keys()):
            for key in wanted if isinstance(wanted, dict) else range(len(wanted)):
                yield from self._differences(given[key], wanted[key], (*path, key))
        elif isinstance(wanted, str):
            if given.strip().casefold() != wanted.strip().casefold():
                yield path, given, wanted
        elif isinstance(wanted, float):
            if not abs(given - wanted) <= self._rel * abs(wanted) + self._within:
                yield path, given, wanted
        elif given != wanted:
            yield path, given, wanted

    def _difference(self, call: str, values: list[Any], first: int) -> str:
        path, given, wanted = next(self._differences(values[first], self._expected[first]))
        place = "".join(f"[{key!r}]" for key in path)
        subject = f"Item {quote(place)} of {call}" if path else call
        if _shape(given) != _shape(wanted):
            message = f"{subject} should be {_shape(wanted)}, but yours is {_shape(given)}: {quote(_show(given))}."
            return f"{message} {_for_shape(given, wanted)}".strip()
        message = f"{subject} should be {quote(_show(wanted, 8))}, but yours is {quote(_show(given, 8))}."
        if isinstance(wanted, float) and self._agree(-given, wanted):
            return f"{message} Look at the sign."
        return message

    def _call(self, point: Mapping[str, Any]) -> str:
        return f"{self.blank}({', '.join(f'{name}={_show(_plain(value))}' for name, value in point.items())})"

    @property
    def right_answer(self) -> Callable[..., Any]:
        return self._reference

    @property
    def how_to_answer(self) -> str:
        return "the function that you wrote above"

    def specification(self) -> Any:
        # Six digits, and no rounding noise around zero, leave no room for machines to differ.
        def coarse(digits: str) -> float:
            return float(f"{float(digits):.6g}") if abs(float(digits)) > self._within else 0.0

        return {
            "kind": "function",
            "points": self._stamp,
            "values": json.loads(json.dumps(self._expected), parse_float=coarse),
            "tolerance": [self._rel, self._within],
        }


def _draw(probes: Mapping[str, Any], seed: str) -> list[dict[str, Any]]:
    """Points that span every range and use every choice. Only `random()` is alike in all Pythons."""
    for name, probe in probes.items():
        is_range = isinstance(probe, tuple) and len(probe) == 2 and probe[0] < probe[1]
        if not is_range and not (isinstance(probe, list | range) and len(probe)):
            raise ValueError(f"probes[{name!r}] must be a range (low, high) or a list of values.")
    count = max([_PROBES, *(len(probe) for probe in probes.values() if isinstance(probe, list))])
    points: list[dict[str, Any]] = [{} for _ in range(count)]
    for name, probe in probes.items():
        chance = random.Random(f"{seed} {name}").random
        for point, slot in zip(points, sorted(range(count), key=lambda _: chance()), strict=True):
            share = (slot + chance()) / count
            if isinstance(probe, tuple):
                low, high = probe
                # Few digits, so that the student can try the call for themselves.
                digits = 3 - math.floor(math.log10(high - low))
                point[name] = float(round(low + (high - low) * (0.002 + 0.996 * share), digits))
            else:
                point[name] = probe[slot % len(probe) if len(probe) <= count else int(share * len(probe))]
    return points


def _last_function(starter: str) -> CodeType:
    defined = [c for c in compile(starter, "starter", "exec").co_consts if isinstance(c, CodeType)]
    if not defined or not defined[-1].co_name.isidentifier():
        raise ValueError("starter must define the function, such as 'def f(t):\\n    return ...'.")
    return defined[-1]


def _same_code(code: CodeType | None, other: CodeType | None) -> bool:
    parts = attrgetter("co_code", "co_consts", "co_names")
    return code is not None and other is not None and parts(code) == parts(other)


def _plain(argument: Any) -> Any:
    return getattr(argument, "__name__", "function") if callable(argument) else as_data(argument)


def _shape(value: Any) -> str:
    if isinstance(value, list):
        return "a list of 1 value" if len(value) == 1 else f"{len(value)} values"
    if isinstance(value, dict):
        return f"a dictionary with the keys {quote(', '.join(sorted(value)))}"
    if isinstance(value, bool):
        return "True or False"
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 1e308):
        return "one number"
    if value in ("nan", "inf", "-inf"):
        return "not a finite number"
    return "text" if isinstance(value, str) else "nothing"


def _for_shape(given: Any, wanted: Any) -> str:
    if _shape(given) == "text":
        return "Write the formula without quotation marks."
    ours, theirs = (len(value) if isinstance(value, list) else 1 for value in (wanted, given))
    if theirs < ours:
        return "Put them all after one `return`, with commas between them."
    return "Each comma begins another value, so write a decimal with a point." if ours < theirs <= 2 * ours + 1 else ""


def _show(value: Any, digits: int = 6, depth: int = 0) -> str:
    if depth > DEEPEST:
        return "…"
    if isinstance(value, list):
        shown = [_show(item, digits, depth + 1) for item in value[:6]]
        return f"[{', '.join(shown + ['…'] * (len(value) > 6))}]"
    if isinstance(value, dict):
        shown = [f"{key}: {_show(value[key], digits, depth + 1)}" for key in sorted(value)[:6]]
        return "{" + ", ".join(shown + ["…"] * (len(value) > 6)) + "}"
    return f"{value:.{digits}g}" if _shape(value) == "one number" else str(value)
