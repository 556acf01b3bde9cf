"""The cells of one exercise: prompt, answer, hints and solution."""

import base64
import json
from string import ascii_lowercase
from textwrap import indent
from typing import Any

from nbformat import NotebookNode

from ..answers import Ordering, Written
from ..exercises.entry import Entry, Part, Question
from ..exercises.markup import points_text
from .notebook import code_cell, text_cell
from .source import Worked


def prompt(entry: Entry, question: Question, number: str) -> NotebookNode:
    problem = f" (Problem {entry.problem})" if entry.problem else ""
    blocks = [
        f"### Exercise {number}. {entry.title}{problem}",
        f"*{entry.level.capitalize()}, {points_text(question.points)}*",
        question.prompt,
    ]
    for letter, (name, part) in zip(ascii_lowercase, question.parts.items(), strict=False):
        if len(question.parts) == 1 and not part.label:
            blocks.append(part.text)
        else:
            blocks.append(f"**({part.label or letter})** `{name}`, {points_text(part.points)}. {part.text}")
        # A sentence, such as a tolerance, stays with its part. On its own it would seem to be about all parts.
        listing = part.kind.listing
        if "\n" in part.text + listing:
            blocks.append(listing)
        else:
            blocks[-1] += f" {listing}"
    return text_cell(_joined(blocks), fixed=True)


def blank_answer(entry: Entry, question: Question) -> NotebookNode:
    starters = [getattr(part.kind, "starter", "") for part in question.parts.values()]
    lines = []
    for name, part in question.parts.items():
        comment = f"# {part.kind.how_to_answer}"
        if "\n" in part.kind.blank:
            lines += [comment, f"{name}={part.kind.blank},"]
        else:
            lines.append(f"{name}={part.kind.blank},  {comment}")
    return code_cell(_code(*starters, _call(entry, "check", lines)))


def filled_answer(worked: Worked) -> NotebookNode:
    """The source's own answers."""
    return code_cell(_code(worked.setup, _call(worked.entry, "check", _source_answers(worked))))


def key_answer(worked: Worked, question: Question) -> NotebookNode:
    """The right answers for one student's numbers. Functions are the source's."""
    rights = {name: part.kind.right_answer for name, part in question.parts.items()}
    lines = [f"{name}={worked.answers[name] if callable(right) else literal(right)}," for name, right in rights.items()]
    setup = worked.setup if any(map(callable, rights.values())) else ""
    return code_cell(_code(setup, _call(worked.entry, "check", lines)))


def hints(question: Question) -> NotebookNode:
    """Each hint holds the next, so that they open in order."""
    text = ""
    for number, hint in reversed(list(enumerate(question.hints, 1))):
        text = _shut(f"Hint {number}", _joined([hint, text]))
    return text_cell(text, fixed=True)


def solution(worked: Worked, *, shut: bool) -> NotebookNode:
    blocks = [worked.reasoning]
    if shut and worked.setup:
        blocks.append(f"```python\n{worked.setup}\n```")
    blocks += [model_of(name, part) for name, part in worked.entry.question().parts.items()]
    text = _joined(blocks)
    return text_cell(_shut("Solution", text) if shut else f"**Solution.**\n\n{text}", fixed=True)


def model_of(name: str, part: Part) -> str:
    """What a solution shows of a part that its author does not type out."""
    kind = part.kind
    if isinstance(kind, Written):
        rubric = "\n".join(f"- {item} ({points_text(points)})" for item, points in kind.rubric)
        return f"**Model answer** for `{name}`.\n\n{kind.right_answer.strip()}\n\n**Rubric.**\n\n{rubric}"
    if isinstance(kind, Ordering):
        return f"One right order for `{name}`: {kind.right_answer}."
    if hasattr(kind, "picture"):
        drawing = base64.b64encode(kind.picture(kind.right_answer).encode()).decode()
        return f"![A right drawing for {name}](data:image/svg+xml;base64,{drawing})"
    return ""


def hidden_check(worked: Worked) -> NotebookNode:
    """A collapsed cell that fails when the solution is wrong, and leaves no output and no name behind."""
    call = _call(worked.entry, "verify", _source_answers(worked))
    if worked.setup:
        # Inside a function, the names that the solution defines cannot replace the student's.
        body = indent(_code(worked.setup, call), "    ")
        call = f"def _solution():\n{body}\n\n\n_solution()\ndel _solution"
    cell = code_cell(f"# Solution, as typed. Open this cell only if you want to see it.\n{call}")
    cell.metadata["jupyter"] = {"source_hidden": True}
    return cell


def literal(value: Any) -> str:
    """Python source for a right answer."""
    if not isinstance(value, str):
        return repr(value)
    if ("\n" in value or "\\" in value) and '"""' not in value:
        return f'r"""\n{value.strip()}\n"""'
    return json.dumps(value, ensure_ascii=False)


def _source_answers(worked: Worked) -> list[str]:
    return [
        f"{name}={worked.answers.get(name) or literal(part.kind.right_answer)},"
        for name, part in worked.entry.question().parts.items()
    ]


def _call(entry: Entry, method: str, lines: list[str]) -> str:
    return f'ew.exercise("{entry.id}").{method}(\n' + "".join(f"    {line}\n" for line in lines) + ")"


def _code(*blocks: str) -> str:
    return "\n\n\n".join(block.strip() for block in blocks if block.strip())


def _joined(blocks: list[str]) -> str:
    return "\n\n".join(block.strip() for block in blocks if block.strip())


def _shut(summary: str, body: str) -> str:
    # Without the blank lines, JupyterLab does not read the body as Markdown.
    return f"<details>\n<summary><b>{summary}</b></summary>\n\n{body}\n\n</details>"
