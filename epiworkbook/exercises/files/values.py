"""What the names in a file stand for: its numbers, the values that follow from them, and its words."""

import inspect
import operator
import re
import sys
from collections.abc import Callable, Collection, Mapping
from copy import copy
from fractions import Fraction
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from itertools import pairwise
from numbers import Integral, Real
from pathlib import Path
from types import ModuleType
from typing import Any

from ... import course
from ...formulas import Formula, read, tree
from ...formulas.spelling import FUNCTIONS
from ...formulas.tree import Node
from .arithmetic import folded, node_of, places_for, rounded, value_of
from .outline import Setting, Text, check_distinct, suggestion

ROUNDING = re.compile(r"(.+?)\s+to\s+(\d{1,2})\s+(place|digit)s?", re.DOTALL)
FROM_PYTHON = "from python"
_RELATIONS = {
    "<=": operator.le, ">=": operator.ge, "!=": operator.ne, "≤": operator.le, "≥": operator.ge, "≠": operator.ne,
    "<": operator.lt, ">": operator.gt, "=": operator.eq,
}  # fmt: skip
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")

Value = Node | Text | dict[Fraction, Any]
"""A number or formula, some words, or a table of either."""


class Scope:
    """A file's names, for one choice of its numbers. Each value is worked out when it is first needed."""

    def __init__(self, settings: Setting, numbers: Mapping[str, float], letters: Collection[str] = ()) -> None:
        self.numbers = numbers
        self._words = settings.pairs("words", "name: some words")
        self._definitions = settings.pairs("values", "name: formula") | self._words
        self._known: dict[str, Value] = {name: node_of(Fraction(str(number))) for name, number in numbers.items()}
        self._letters = {*letters, *settings.names("letters")}
        self._pending: list[str] = []

    def __contains__(self, name: str) -> bool:
        return name in self._known or name in self._definitions

    def __getitem__(self, name: str) -> Value:
        if name not in self._known:
            if name not in self._definitions:
                raise ValueError(self.unknown(name))
            if name in self._pending:
                circle = " needs ".join(f"`{one}`" for one in [*self._pending[self._pending.index(name) :], name])
                raise ValueError(f"This goes round in a circle: {circle}.")
            self._pending.append(name)
            try:
                self._known[name] = self._defined(name, self._definitions[name])
            finally:
                self._pending.pop()
        return self._known[name]

    def with_values(self, values: Mapping[str, Any]) -> "Scope":
        """The same, and some more values that Python gave."""
        wider = copy(self)
        wider._known = self._known | {name: _from_python(value) for name, value in values.items()}
        return wider

    def read(self, text: str) -> Node:
        """A name of the file's own, such as `power`, is not taken for the function of that name."""
        own = {f"{word}_own": word for word in re.findall(r"[A-Za-z]\w*", text) if word in FUNCTIONS and word in self}
        if not own:
            return read(text).tree
        for stand_in, word in own.items():
            text = re.sub(rf"(?<![A-Za-z]){word}\b", stand_in, text)
        return tree.replace(read(text).tree, {stand_in: tree.symbol(word) for stand_in, word in own.items()})

    def formula(self, text: Text, kept: Collection[str] = ()) -> Node:
        """A formula with every name put in, except those that are `kept` as letters."""
        with text.blamed():
            if rounding := ROUNDING.fullmatch(text.text):
                value = self.number(text.saying(rounding[1]))
                return node_of(rounded(value, places_for(value, int(rounding[2]), rounding[3])))
            if "=" in text.text:
                raise ValueError("Give only the formula here, without `=`.")
            node = self.read(text.text)
            names = sorted(name for name in tree.names(node) if name not in kept)
            values = {name: self[name] for name in names if name in self or name not in self._letters}
            nodes = {name: value for name, value in values.items() if isinstance(value, Node)}
            if words := values.keys() - nodes.keys():
                raise ValueError(f"`{min(words)}` is no number. Give it a `{{@ @}}` of its own.")
            return folded(tree.replace(node, nodes))

    def number(self, text: Text) -> Fraction:
        with text.blamed():
            return value_of(self.formula(text))

    def holds(self, condition: Text) -> bool:
        """Comparisons, joined by ``and`` and then by ``or``."""
        options = (re.split(r"\sand\s", option) for option in re.split(r"\sor\s", condition.text))
        return any(all(self._compares(condition.saying(one)) for one in option) for option in options)

    def _compares(self, comparison: Text) -> bool:
        pieces = _RELATION.split(comparison.text.replace("==", "="))
        if len(pieces) < 3:
            raise comparison.fault("A condition compares two values, as in `a > 0` or `a != 2b`.")
        sides = [self.number(comparison.saying(side)) for side in pieces[::2]]
        return all(_RELATIONS[sign](*pair) for sign, pair in zip(pieces[1::2], pairwise(sides), strict=True))

    def _defined(self, name: str, setting: Setting) -> Value:
        if not setting.inner:
            if name in self._words:
                return setting.single
            if setting.single.text.lower() == FROM_PYTHON:
                return self._computed(setting.value.saying(name))
            return self.formula(setting.value)
        if all(case.key.isdecimal() for case in setting.inner):
            return {Fraction(case.key): self._defined(name, case) for case in setting.inner}
        for case in setting.inner:
            if case.key == "otherwise" or self.holds(case.value.saying(case.key)):
                return self._defined(name, case)
        raise setting.value.fault(f"No case of `{name}` holds for these numbers. Add a last one, `otherwise: ...`.")

    def _computed(self, name: Text) -> Value:
        function = python_function(name)
        arguments = self.arguments(function, name)
        try:
            return _from_python(function(**arguments))
        except Exception as error:  # the author's code may raise anything
            raise name.fault(f"The function `{name.text}` failed: {type(error).__name__}: {error}") from error

    def arguments(self, function: Callable[..., Any], near: Text, skip: int = 0) -> dict[str, Any]:
        """The values that a function asks for by naming them, after its first `skip` arguments."""
        with near.blamed():
            return {name: _to_python(self[name]) for name in list(inspect.signature(function).parameters)[skip:]}

    def unknown(self, name: str) -> str:
        names = [*dict.fromkeys([*self.numbers, *self._definitions, *self._known, *sorted(self._letters)])]
        advice = suggestion(name, names, "names")
        for split in range(1, len(name)):
            if name[:split] in names and name[split:] in names:
                advice = f"For a product, leave a space: `{name[:split]} {name[split:]}`."
        return f"`{name}` is not among the `numbers`, `values`, `words` or `letters`. {advice}".strip()


def check_names(settings: Setting) -> None:
    """Each name is given once, and the grammar of formulas reads it as one name."""
    named = [one for group in ("numbers", "values", "words") for one in settings.pairs(group, "name: value").values()]
    check_distinct(named, "Choose another name.")
    for setting in named:
        with setting.value.blamed():
            if not (name := setting.key).isidentifier() or (
                name not in FUNCTIONS and read(name).tree != tree.symbol(name)
            ):
                raise ValueError(f"`{name}` cannot be a name. Choose a word such as `beta`, `I0` or `first_day`.")


def python_function(name: Text) -> Callable[..., Any]:
    """A function from the ``.py`` beside the file."""
    path = name.path.with_suffix(".py")
    if not path.is_file():
        raise name.fault(f"This needs Python. Write a function `{name.text}` in {path.name}, beside this file.")
    try:
        function = getattr(_module(path), name.text, None)
    except Exception as error:  # the author's code may raise anything
        raise name.fault(f"{path.name} does not run: {type(error).__name__}: {error}") from error
    if not callable(function):
        raise name.fault(f"{path.name} has no function `{name.text}`. Write one, or correct the name.")
    return function


def _module(path: Path) -> ModuleType:
    if path.is_relative_to(course.FOLDER):
        return import_module(".".join([course.__name__, *path.relative_to(course.FOLDER).with_suffix("").parts]))
    if (name := str(path)) not in sys.modules:
        spec = spec_from_file_location(name, path)
        assert spec and spec.loader
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        sys.modules[name] = module
    return sys.modules[name]


def _from_python(value: Any) -> Value:
    if isinstance(value, Formula):
        return value.tree
    if isinstance(value, Real):
        return node_of(Fraction(int(value)) if isinstance(value, Integral) else float(value))
    if isinstance(value, list | tuple):
        return {Fraction(place): _from_python(item) for place, item in enumerate(value)}
    raise TypeError(f"it must give a number, a formula or a list of those, and not {value!r}")


def _to_python(value: Value) -> Any:
    if isinstance(value, Text):
        return value.text
    if isinstance(value, dict):
        return [_to_python(item) for item in value.values()]
    return Formula(value) if tree.names(value) else plain(value_of(value))


def plain(number: Fraction) -> int | float:
    return int(number) if number.denominator == 1 else float(number)
