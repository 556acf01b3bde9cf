"""What a notebook says: its tickets, and every answer in the order of its cells."""

import ast
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal

from ...exercises import record
from .literals import NotLiteral, value_of
from .saved_cells import Cell

_LONGEST_CELL = 500_000
_LONGEST_SALVAGED = 20_000
_CURLY_QUOTES = str.maketrans("“”„", '"""')
_EXERCISE = re.compile(r"""exercise\(\s*['"“‘]([\w-]+)""")
_MAY_ANSWER = re.compile(r"exercise|check|verify|\bdef\b")
_TICKET = re.compile(r"""\bticket\s*=\s*['"](\w+)""")
_NOT_PYTHON = re.compile(r"^([ \t]*)(?:\w+\s*=\s*)?[%!?].*$|^[\w.]+\?\??[ \t]*$", re.MULTILINE)
EVERY_PART = "*"
ONLY_PART = ""


@dataclass(slots=True)
class Given:
    """One answer to one part. `value` is a Python value if "literal", and a record's data if "recorded"."""

    part: str
    cell: Cell
    origin: Literal["literal", "recorded", "computed", "broken"]
    value: Any = None
    problem: str = ""
    """Why it cannot be graded without the instructor."""
    code: str = ""
    """For a function: its definition, without comments or layout."""


@dataclass
class Notebook:
    tickets: list[str] = field(default_factory=list)
    """The first is from the assignment's own cell, if that is still there; the others are from records."""
    is_self_study: bool = False
    given: dict[str, list[Given]] = field(default_factory=dict)
    """By exercise id."""
    cells: list[Cell] = field(default_factory=list)
    """Those that bear on grading: all code, and answer cells that were turned into text."""


def read_notebook(cells: list[Cell]) -> Notebook:
    reader = _Reader()
    for cell in cells:
        reader.read(cell)
    notebook = reader.notebook
    recorded = [one.get("ticket") for cell in cells for one in cell.records]
    notebook.tickets = list(dict.fromkeys(t for t in notebook.tickets + recorded if isinstance(t, str)))
    return notebook


def parse(source: str) -> ast.Module:
    """A cell's Python, without IPython's magics and shell commands. Raises SyntaxError."""
    if len(source) > _LONGEST_CELL:
        raise SyntaxError(f"it is longer than {_LONGEST_CELL:,} characters")
    try:
        with warnings.catch_warnings(action="ignore"):  # "\alpha" is an invalid escape, but Python allows it
            try:
                return ast.parse(source)
            except SyntaxError:
                # IPython takes the first line's indentation off every line.
                margin = re.match(r"\n*([ \t]*)", source)[1]  # type: ignore[index]
                source = re.sub(f"(?m)^{margin}", "", source)
                return ast.parse(_NOT_PYTHON.sub(lambda line: f"{line[1] or ''}pass", source))
    except (ValueError, RecursionError, MemoryError):
        raise SyntaxError("Python cannot read it") from None


def salvage(source: str, part: str) -> Any:
    """What a cell that Python cannot read seems to give for a part, if that is plain to see. Else None."""
    pattern = rf'(?ms)^[ \t]*{part} *= *(r?""".*?"""|[^\n]*)'
    found = re.findall(pattern, source[:_LONGEST_SALVAGED].translate(_CURLY_QUOTES))
    with suppress(SyntaxError, NotLiteral):
        match parse(f"[{found[0]}\n]").body if len(found) == 1 else []:
            case [ast.Expr(ast.List([node]))]:
                return value_of(node)
    return None


def only_checks(source: str) -> bool:
    """Whether the cell is one check of typed answers, so that running it could tell nothing new."""
    with suppress(SyntaxError, NotLiteral):
        match parse(source).body if source.startswith("ew.exercise(") else []:
            case [ast.Expr(ast.Call(ast.Attribute(ast.Call(args=[ast.Constant()]), "check"), [], keywords))]:
                for keyword in keywords:
                    value_of(keyword.value)
                return True
    return False


def outline(function: ast.AST) -> str:
    """The same for two definitions that differ only in comments and layout."""
    try:
        return ast.unparse(function)
    except (RecursionError, ValueError):
        return ""


@dataclass(frozen=True)
class _Variable:
    """An exercise or an answer that is given by name, so that the cells before must tell what it is."""

    name: str


@dataclass(frozen=True)
class _Step:
    """Something that a cell does, and that may bear on an answer."""

    verb: Literal["def", "=", "verify", "check"]
    exercise: str | _Variable = ""
    name: str = ""
    code: str = ""
    answers: Sequence[tuple[str, Any]] = ()


@lru_cache(maxsize=8192)  # many students have the very same cell
def _steps(source: str) -> list[_Step]:
    nodes = [node for node in ast.walk(parse(source)) if isinstance(node, ast.Assign | ast.Call | ast.FunctionDef)]
    steps = []
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
        match node:
            case ast.FunctionDef(name=name):
                steps.append(_Step("def", name=name, code=outline(node)))
            case ast.Assign(targets=[ast.Name(name)], value=value):
                steps.append(_Step("=", _exercise(value), name))
            case ast.Call(func=ast.Attribute(owner, "verify")):
                steps.append(_Step("verify", _exercise(owner)))
            case ast.Call(ast.Attribute(owner, "check"), [only], []):
                steps.append(_Step("check", _exercise(owner), answers=[(ONLY_PART, _answer(only))]))
            case ast.Call(ast.Attribute(owner, "check"), _, keywords):
                answers = [(keyword.arg, _answer(keyword.value)) for keyword in keywords if keyword.arg]
                steps.append(_Step("check", _exercise(owner), answers=answers))
    return steps


def _exercise(node: ast.expr) -> str | _Variable:
    match node:
        case ast.Name(name):
            return _Variable(name)
        case ast.Call(func=ast.Attribute(attr="exercise") | ast.Name("exercise")):
            match [*node.args, *(keyword.value for keyword in node.keywords)]:
                case [ast.Constant(str(id))]:
                    return id
    return ""


def _answer(node: ast.expr) -> Any:
    """Its value. What only running could tell is a variable, if only a nameless one."""
    try:
        return value_of(node)
    except NotLiteral:
        return _Variable(node.id if isinstance(node, ast.Name) else "")


class _Reader:
    def __init__(self) -> None:
        self.notebook = Notebook()
        self._exercises: dict[str, str] = {}  # by the name that holds each, as in `ex = ew.exercise(...)`
        self._functions: dict[str, str] = {}

    def read(self, cell: Cell) -> None:
        if "assignment(" in cell.source:
            self.notebook.tickets += _TICKET.findall(cell.source)
        if not cell.is_code and ("<details" in cell.source or ".check(" not in cell.source):
            return
        self.notebook.cells.append(cell)
        if not cell.records and not _MAY_ANSWER.search(cell.source):
            return
        try:
            found = list(self._in_source(cell, _steps(cell.source)))
        except SyntaxError as error:
            place = f" in line {error.lineno}" if error.lineno else ""
            found = list(self._in_broken_source(cell, f"has a syntax error{place} ({error.msg})"))
        for exercise, given in found + list(self._in_records(cell, found)) if cell.records else found:
            self.notebook.given.setdefault(exercise, []).append(given)

    def _in_source(self, cell: Cell, steps: list[_Step]) -> Iterator[tuple[str, Given]]:
        for step in steps:
            held = step.exercise
            exercise = self._exercises.get(held.name, "") if isinstance(held, _Variable) else held
            if step.verb == "def":
                self._functions[step.name] = step.code
            elif step.verb == "=":
                self._exercises[step.name] = exercise
                self._functions.pop(step.name, None)
            elif exercise:
                self.notebook.is_self_study |= step.verb == "verify"
                for part, answer in step.answers:
                    yield exercise, self._given(part, answer, cell)

    def _given(self, part: str, answer: Any, cell: Cell) -> Given:
        if not isinstance(answer, _Variable):
            return Given(part, cell, "literal", answer, "" if cell.is_code else _not_code(cell))
        if not cell.is_code:
            problem = _not_code(cell)
        elif cell.has_later_record:
            problem = f"Cell {cell.number} saved this answer with a later epiworkbook. Upgrade yours to read it."
        elif cell.records:
            problem = f"Cell {cell.number} computes this answer, and was edited after it was last run."
        else:
            problem = f"Cell {cell.number} computes this answer, and has no saved result."
        return Given(part, cell, "computed", problem=problem, code=self._functions.get(answer.name, ""))

    def _in_broken_source(self, cell: Cell, fault: str) -> Iterator[tuple[str, Given]]:
        if ".check" not in cell.source:
            return
        named = _EXERCISE.findall(cell.source)
        held = [self._exercises.get(name, "") for name in re.findall(r"\b(\w{1,50})\.check", cell.source)]
        problem = f"Cell {cell.number} {fault}." if cell.is_code else _not_code(cell)
        for exercise in dict.fromkeys(filter(None, named + held)):
            yield exercise, Given(EVERY_PART, cell, "broken", problem=problem)

    def _in_records(self, cell: Cell, found: list[tuple[str, Given]]) -> Iterator[tuple[str, Given]]:
        """A record counts only for the code that made it, and never against a typed answer.

        It does fill a blank: in some editors a sketch pad cannot write its drawing into the cell.
        """
        literal = {(id, given.part) for id, given in found if given.origin == "literal" and given.value != ""}
        code = {(exercise, given.part): given.code for exercise, given in found}
        for one in cell.records:
            for part, data in one["answers"].items():
                key = one["exercise"], part
                if literal.isdisjoint({key, (one["exercise"], ONLY_PART)}) and self._is_current(one.get("cell")):
                    yield one["exercise"], Given(part, cell, "recorded", data, code=code.get(key, ""))

    def _is_current(self, digest: Any) -> bool:
        """A cell that was split after it ran keeps its record in the last piece."""
        if digest is None:  # the front end did not tell the kernel which cell it ran
            return True
        sources = [cell.source.strip("\n") for cell in self.notebook.cells[-3:]]
        return any(
            digest == record.digest(gap.join(sources[-pieces:]))
            for pieces in (1, 2, 3)
            for gap in ("\n", "\n\n", "\n\n\n")
        )


def _not_code(cell: Cell) -> str:
    return f"Cell {cell.number} holds this answer, but was turned into Markdown or raw text."
