"""The cells of one exercise: prompt, answer, hints and solution."""

import json
from itertools import groupby
from textwrap import indent
from typing import Any

from ..answers import Function
from ..exercises.entry import Entry
from ..exercises.markup import nested_hints, points_text, shut
from ..exercises.question import Question, Solution, paragraphs
from ..exercises.result import Asked, Result
from .notebook import Cell, code_cell, text_cell

_RUN_IT = "Write your code in the cell below, and press **Shift+Enter** there to check it."


def prompt(entry: Entry, question: Question, number: str) -> Cell:
    problem = f" (Problem {entry.problem})" if entry.problem else ""
    heading = f"### Exercise {number}. {entry.title}{problem}"
    worth = f"*{entry.level.capitalize()}, {points_text(question.points)}*"
    return text_cell(paragraphs(heading, worth, question.prompt), "exercise")


def answer_cells(entry: Entry, question: Question, worked: Solution | None = None) -> list[Cell]:
    """Blank, or filled in from `worked`. Their outputs hold the questions.

    A function has a cell to itself, under its question, so that the other parts can be a form.
    """
    made = []
    for names in part_groups(question):
        kind, lines = question.parts[names[0]].kind, _right_answers(entry, worked, names) if worked else []
        code = ""
        if isinstance(kind, Function):
            made.append(text_cell(f"{question.part_markdown(names[0], with_name=False)} {_RUN_IT}", "exercise"))
            code = worked.code if worked else kind.starter
        made.append(code_cell(_code(code, _call(entry, "check", lines or _blanks(question, names))), "answer"))
    return made


def with_questions(made: list[Cell], asked: Asked) -> list[Cell]:
    """Gives each answer cell the output that shows its questions, without the cost of a kernel."""
    code = (cell for cell in made if cell["cell_type"] == "code")
    for cell, names in zip(code, part_groups(asked.question), strict=True):
        cell["outputs"] = [output_of(Result(asked, dict.fromkeys(names)))]
    return made


def output_of(result: Result) -> dict[str, Any]:
    return {"output_type": "display_data", "data": result._bundle(), "metadata": {}}


def part_groups(question: Question) -> list[list[str]]:
    """The parts of each answer cell."""
    runs = groupby(question.parts, lambda name: name if isinstance(question.parts[name].kind, Function) else "")
    return [list(names) for _, names in runs]


def _blanks(question: Question, names: list[str]) -> list[str]:
    lines = []
    for name in names:
        kind = question.parts[name].kind
        comment = f"# {kind.how_to_answer}"
        lines += [comment, f"{name}={kind.blank},"] if "\n" in kind.blank else [f"{name}={kind.blank},  {comment}"]
    return lines


def hints(question: Question) -> list[Cell]:
    return [text_cell(nested_hints(question.hints), "help")] if question.hints else []


def shut_solution(worked: Solution) -> Cell:
    return text_cell(shut("Solution", worked.markdown()), "help")


def solved(entry: Entry, worked: Solution) -> list[Cell]:
    """The answers, and then the working. The code of a function stands with the answers."""
    working = text_cell(paragraphs("**Solution.**", worked.markdown(with_code=False)), "help")
    return [*answer_cells(entry, worked.question, worked), working]


def hidden_check(entry: Entry, worked: Solution) -> Cell:
    """A collapsed cell that fails when the solution is wrong, and leaves no output and no name behind."""
    call = _call(entry, "verify", _right_answers(entry, worked, list(worked.question.parts)))
    if worked.code:
        # Inside a function, the names that the solution defines cannot replace the student's.
        body = indent(_code(worked.code, call), "    ")
        call = f"def _solution():\n{body}\n\n\n_solution()\ndel _solution"
    cell = code_cell(f"# Solution, as typed. Open this cell only if you want to see it.\n{call}", "check")
    # The second keeps it out of what nbconvert exports.
    cell["metadata"].update(jupyter={"source_hidden": True}, transient={"remove_source": True}, editable=False)
    return cell


def literal(value: Any) -> str:
    """Python source for a right answer."""
    if not isinstance(value, str):
        return repr(value)
    if ("\n" in value or "\\" in value) and '"""' not in value:
        return f'r"""\n{value.strip()}\n"""'
    return json.dumps(value, ensure_ascii=False)


def _right_answers(entry: Entry, worked: Solution, names: list[str]) -> list[str]:
    """With the workbook's numbers, a part's first sample: an author typed it, so checking it tests something."""
    lines, has_own_numbers = [], worked.numbers == entry.variants.own
    for name in names:
        part = worked.question.parts[name]
        samples = entry.parts[name].settings.listed("accept") if has_own_numbers else []
        if isinstance(part.kind, Function):
            lines.append(f"{name}={part.kind.blank},")
        else:
            lines.append(f"{name}={literal(samples[0].text if samples else part.kind.right_answer)},")
    return lines


def _call(entry: Entry, method: str, lines: list[str]) -> str:
    return f'ew.exercise("{entry.id}").{method}(\n' + "".join(f"    {line}\n" for line in lines) + ")"


def _code(*blocks: str) -> str:
    return "\n\n\n".join(block.strip() for block in blocks if block.strip())
