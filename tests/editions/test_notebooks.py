"""What students open: the self-study notebooks, the solved ones and assignments."""

import ast
import json
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbconvert import HTMLExporter

import epiworkbook as ew
from epiworkbook.editions import AssignmentEdition, to_text
from epiworkbook.editions.exercise_cells import part_groups
from epiworkbook.exercises import registry, session

ROOT = Path(__file__).parents[2]
NAMES = sorted(path.name for path in (ROOT / "notebooks").glob("[0-9]*.ipynb"))


pytestmark = pytest.mark.usefixtures("fresh_session")


def run_cell(source, names):
    """Run a cell as a notebook would, and return the value of its last line."""
    *body, last = ast.parse(source).body
    exec(compile(ast.Module(body, []), "<cell>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)


def assignment(seed="a", ids=None, name="hw", student="Student A", ticket="t", **settings):
    entries = [registry.find(id) for id in ids or registry.places()]
    edition = AssignmentEdition(name, entries, **{"hints": False, "verdicts": True} | settings)
    content = edition.notebook(student, ticket, {entry.id: entry.variants.draw(seed) for entry in entries})
    return nbformat.reads(content.decode(), as_version=4)


def test_every_chapter_has_a_notebook():
    assert [int(name[:2]) for name in NAMES] == registry.chapters() == list(range(17))


@pytest.mark.parametrize("name", NAMES)
def test_an_untouched_notebook_is_unanswered_and_its_solutions_count_for_nothing(name):
    cells = nbformat.read(ROOT / "notebooks" / name, as_version=4).cells
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert code[-1].source == f"ew.progress({int(name[:2])})"
    names, checked = {"ew": ew, "np": np}, 0
    for cell in code:
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            assert cell.source.startswith("# Solution") and not cell.outputs
            before = dict(names)
            exec(cell.source, names)
            assert names == before
        elif ").check(" in cell.source:
            result = run_cell(cell.source, names)
            assert (result.status, result.message) == ("unanswered", cell.outputs[0].data["text/plain"]), cell.source
            checked += 1
    assert checked == sum(len(part_groups(entry.question())) for entry in registry.of_chapter(int(name[:2])))
    assert re.search(r"^0 of \d+ parts answered", repr(ew.progress(int(name[:2]))), re.MULTILINE)
    assert not any("<details open" in cell.source for cell in cells)


@pytest.mark.parametrize("name", NAMES)
def test_a_solved_notebook_is_right(name):
    text = (ROOT / "solutions" / name).read_text(encoding="utf-8")
    assert not re.search(r"Not answered yet|Not right yet|Partly right|Could not read", text)


@pytest.mark.parametrize("edition", ["notebooks", "solutions"])
@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_reads_without_a_kernel(edition, name):
    text = (ROOT / edition / name).read_text(encoding="utf-8")
    assert not re.search("widget-view|widget-state|ipykernel_", text)
    for cell in nbformat.reads(text, as_version=4).cells:
        if cell.cell_type == "code" and re.search(r"ew\.(explore|draw)\.", cell.source):
            assert any("image/png" in output.get("data", {}) for output in cell.outputs), cell.source


@pytest.mark.parametrize("name", NAMES)
def test_displayed_mathematics_in_a_quote_stays_on_one_line(name):
    """Otherwise MathJax typesets the quote's own > signs."""
    for cell in nbformat.read(ROOT / "notebooks" / name, as_version=4).cells:
        for line in cell.source.splitlines():
            assert not line.startswith(">") or line.count("$$") % 2 == 0, line


def test_exported_html_has_each_question_once_and_no_solution_cell():
    notebook = nbformat.read(ROOT / "notebooks" / NAMES[0], as_version=4)
    page, _ = HTMLExporter().from_notebook_node(notebook)
    assert page.count("How many new cases will there be") == 1
    assert "verify" not in page and "<details open" not in page


def test_problems_1_to_8_appear_by_number():
    assert {registry.find(id).problem[:1] for id in registry.places()} == {"", *"12345678"}


@pytest.mark.parametrize("seed", "ab")
def test_a_key_is_right_for_its_own_numbers(seed):
    names = {}
    first, *answers, _ = (cell.source for cell in assignment(seed, key=True).cells if cell.cell_type == "code")
    exec(first, names)
    assert len(answers) == sum(len(part_groups(registry.find(id).question())) for id in registry.places())
    for source in answers:
        result = run_cell(source, names)
        assert {verdict.status for verdict in result.parts.values()} <= {"correct", "for-marking"}, result


def test_a_key_shows_the_working_for_its_own_numbers():
    drawn = registry.find("infection-rate").variants.draw("a")
    text = "\n".join(cell.source for cell in assignment(ids=["infection-rate"], key=True).cells)
    assert rf"{drawn['meeting']} \times {drawn['passing']} = {drawn['meeting'] * drawn['passing']:g}$" in text


def test_an_assignment_holds_no_solution_and_hints_only_when_asked():
    notebook = assignment()
    nbformat.validate(nbformat.reads(to_text(notebook), as_version=4))
    outputs = [output.data for cell in notebook.cells for output in cell.get("outputs", [])]
    text = "\n".join([*(cell.source for cell in notebook.cells), *(data["text/markdown"] for data in outputs)])
    assert not re.search("<details|verify\\(|rubric", to_text(notebook))
    for entry in map(registry.find, registry.places()):
        assert entry.solution(entry.variants.draw("a")).reasoning not in text
        for part in entry.question().parts.values():
            assert not part.is_written or part.kind.right_answer.strip() not in text
    assert "Hint 3" in to_text(assignment(ids=["peak-size"], hints=True))


def test_names_stay_text_in_an_assignment():
    name = '<img src=x> $x$ *a* "); raise SystemExit #\n'
    heading, first = assignment(ids=["peak-size"], name=name, student=name).cells[:2]
    assert not re.search(r"<img|\$x|\*a", heading.source)
    exec(first.source, {})
    assert session.current().name == name
    assert json.loads(to_text(assignment(ids=["peak-size"], name=name)))["nbformat"] == 4


@pytest.mark.parametrize("name", NAMES[4::6])
def test_a_notebook_is_written_as_jupyter_writes_it(name):
    notebook = nbformat.read(ROOT / "solutions" / name, as_version=4)
    notebook.cells[0].attachments = {"a.svg": {"image/svg+xml": "<svg>\n</svg>", "image/png": "AA\nAA"}}
    notebook.cells[0].metadata.text = "one\ntwo"
    assert to_text(notebook) == nbformat.writes(notebook) + "\n"
