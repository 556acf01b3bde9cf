"""Calls a student's function once, and turns whatever happens into plain data."""

import builtins
import dis
import inspect
import io
import linecache
import math
import numbers
import sys
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from copy import deepcopy
from types import CodeType, FrameType
from typing import Any

MOST_VALUES = 2_000
MOST_LINES = 3_000_000
MOST_SECONDS = 10.0
DEEPEST = 4


class _Unfinished(Exception):
    """The function still holds the `...` that it came with."""


class _Unusable(Exception):
    """The function did something that we explain in our own words."""


class _Stopped(BaseException):
    """Not an Exception, so that the student's `except Exception` lets it through."""


def outcome(function: Callable[..., Any], arguments: Mapping[str, Any]) -> dict[str, Any]:
    """{"value": the result}, {"error": what went wrong, "line": number, "code": that line}, or {} if unfinished."""
    try:
        fresh = deepcopy(dict(arguments))
        by_name = _takes_names(function, fresh)
        with _quiet(), _limited():
            returned = function(**fresh) if by_name else function(*fresh.values())
        return {"value": as_data(returned)}
    except (Exception, SystemExit, _Stopped) as error:
        if isinstance(error, _Unfinished) or (isinstance(error, TypeError) and "'ellipsis'" in str(error)):
            return {}
        ours = isinstance(error, _Unusable | _Stopped)
        text = str(error) if ours else f"{type(error).__name__}: {error}"
        return {"error": text[:200], **_own_line(function, error)}


def as_data(value: Any) -> Any:
    """Numbers to 10 significant digits, so that machines agree; tuples and arrays as lists."""
    left = MOST_VALUES

    def convert(item: Any, depth: int) -> Any:
        nonlocal left
        left -= 1
        if left < 0 or depth > DEEPEST or getattr(item, "size", 0) > MOST_VALUES:
            raise _Unusable("it returned far more values than the question asks for")
        if item is ...:
            raise _Unfinished
        if hasattr(item, "tolist"):
            item = item.tolist()
        if item is None or isinstance(item, bool):
            return item
        if isinstance(item, str):
            return item[:200]
        if isinstance(item, numbers.Real):
            rounded = float(f"{float(item):.10g}") + 0.0  # adding 0.0 turns -0.0 into 0.0
            return rounded if math.isfinite(rounded) else str(rounded)
        if isinstance(item, Mapping):
            return {str(key)[:50]: convert(member, depth + 1) for key, member in item.items()}
        if isinstance(item, list | tuple | range):
            return [convert(member, depth + 1) for member in item]
        if isinstance(item, set):
            raise _Unusable("it returned values in curly brackets, which lose their order; use commas alone")
        raise _Unusable(f"it returned a value of type {type(item).__name__}, not a real number or a list")

    return convert(value, 0)


def has_caret(code: object) -> bool:
    """Between whole numbers ^ is no error, but it is no power either."""
    return isinstance(code, CodeType) and (
        any(step.opname == "BINARY_OP" and step.argrepr == "^" for step in dis.get_instructions(code))
        or any(map(has_caret, code.co_consts))
    )


def _takes_names(function: Callable[..., Any], arguments: Mapping[str, Any]) -> bool:
    """Students may reorder the arguments or rename them: go by name if we can, else by position."""
    try:
        inspect.signature(function).bind(**arguments)
    except (TypeError, ValueError):
        return False
    return True


def _own_line(function: Callable[..., Any], error: BaseException) -> dict[str, Any]:
    """The last line of the student's own that ran, rather than one deep inside a library."""
    namespace = getattr(function, "__globals__", None)
    own = [(f, line) for f, line in traceback.walk_tb(error.__traceback__) if f.f_globals is namespace]
    if not own or not own[-1][1]:
        return {}
    frame, line = own[-1]
    return {"line": line, "code": linecache.getline(frame.f_code.co_filename, line).strip()[:200]}


class _Nowhere(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


@contextmanager
def _quiet() -> Iterator[None]:
    """No printing, warning or asking while we call the function again and again."""

    def refuse(*_: Any) -> str:
        raise _Unusable("it asks for input(), but all it needs comes in through its arguments")

    ask, builtins.input = builtins.input, refuse
    nowhere: Any = _Nowhere()
    try:
        with redirect_stdout(nowhere), redirect_stderr(nowhere), warnings.catch_warnings(action="ignore"):
            yield
    finally:
        builtins.input = ask


@contextmanager
def _limited() -> Iterator[None]:
    """Stop code that runs too long. Tracing works on every system and in every thread; signals do not."""
    lines, deadline = 0, time.monotonic() + MOST_SECONDS
    previous_line: dict[Any, int] = {}

    def watch(frame: FrameType, event: str, _: Any) -> Any:
        nonlocal lines
        lines += 1
        if lines < MOST_LINES and time.monotonic() > deadline:
            lines = MOST_LINES
        if lines > MOST_LINES and event == "line":
            # Wait for the head of the loop: that is the line to show, and no `try` inside it can catch us.
            looped = frame.f_lineno <= previous_line.get(frame, 0)
            previous_line[frame] = frame.f_lineno
            if looped or lines > MOST_LINES + 1_000:
                raise _Stopped("it ran so long that we stopped it; perhaps a loop never ends")
        return watch

    before = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(before)
