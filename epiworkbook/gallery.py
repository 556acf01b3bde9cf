"""``ew.explore`` and ``ew.draw``: the figures that the course's ``figures.py`` files define, by name."""

import traceback
from collections.abc import Iterator
from importlib import import_module

from . import course
from .figures.explorer import Explorer, Still


class Gallery:
    """The workbook's figures of one kind, as attributes. Press Tab after the dot to list them."""

    def __init__(self, kind: type[Still], name: str) -> None:
        self._kind, self._name = kind, name

    def _figures(self) -> Iterator[Still]:
        """Loads one file at a time. A broken one is reported last, so that the other chapters still work."""
        broken = None
        for path in sorted(course.FOLDER.glob("*/figures.py")):
            try:
                module = import_module(f"{course.__name__}.{path.parent.name}.figures")
            except Exception as error:
                broken = broken or error
            else:
                yield from (found for found in vars(module).values() if type(found) is self._kind)
        if broken:
            raise ImportError(f"Some figures are missing from {self._name}. {_fault(broken)}") from broken

    def __getattr__(self, name: str) -> Still:
        if name.startswith("_"):
            raise AttributeError(name)
        for figure in self._figures():
            if figure.name == name:
                return figure
        raise AttributeError(f"{self._name} has no {name!r}. It has: {', '.join(dir(self))}.")

    def __dir__(self) -> list[str]:
        return sorted(figure.name for figure in set(self._figures()))

    def __repr__(self) -> str:
        return f"{self._name} has: {', '.join(dir(self))}"


def _fault(error: Exception) -> str:
    """The error, with the last line of the course that it passed through."""
    if isinstance(error, SyntaxError):
        return f"Mend line {error.lineno} of {error.filename}: {error.msg}"
    steps = traceback.extract_tb(error.__traceback__)
    last = next((step for step in reversed(steps) if step.filename.startswith(str(course.FOLDER))), steps[-1])
    return f"Mend line {last.lineno} of {last.filename}: {type(error).__name__}: {error}"


explore = Gallery(Explorer, "ew.explore")
draw = Gallery(Still, "ew.draw")
