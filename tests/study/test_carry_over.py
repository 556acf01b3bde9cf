"""Taking a newer edition of a chapter."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest

import epiworkbook as ew
from epiworkbook.editions import lessons, to_text
from epiworkbook.editions.chapters import read_chapter
from epiworkbook.exercises import form_data, record
from epiworkbook.study import carry_over, shipped
from epiworkbook.study.carry_over import renew
from tests.study.desk import FIRST, RELEASED, RIGHT, SIR, answer, built, cell_of, front, own_cell, save, summary


def renewed(notebook, name=SIR):
    """The new file, and what the student is told."""
    notebook.metadata["epiworkbook_edition"] = "an earlier one"
    save(notebook, name)
    before, table = Path(name).read_bytes(), repr(ew.progress(int(name[:2])))
    assert front()["chapters"][int(name[:2])]["isOld"]
    notes = renew(name)["notes"]
    assert Path("earlier", name).read_bytes() == before
    assert not front()["chapters"][int(name[:2])]["isOld"]
    assert repr(ew.progress(int(name[:2]))) == table
    nbformat.validate(json.loads(Path(name).read_bytes()))
    return built(Path(name).resolve()), " ".join(notes)


def added(notebook):
    return [cell for cell in notebook.cells if len(cell.id) != 12]


def before(notebook, cell):
    return notebook.cells[notebook.cells.index(cell) - 1].source


def test_a_notebook_of_the_release_keeps_all_its_work():
    new, notes = renewed(built(RELEASED))
    assert [cell.id for cell in new.cells if len(cell.id) == 12] == [cell.id for cell in built(SIR).cells]
    typed, function = cell_of(new, "euler-step", "by_hand"), cell_of(new, "euler-step", "step")
    assert typed.source.startswith('ew.exercise("euler-step").check(\n    by_hand="(855, 88.75, 56.25)",')
    assert typed.outputs[0].data[form_data.MIME_TYPE]["verdicts"]["by_hand"]["status"] == "correct"
    assert "# worked out on paper" in typed.source
    assert "# the two flows" in function.source and "by_hand" not in function.source
    assert r'The "flows" $\beta SI$' in cell_of(new, "constant-population", "proof").source
    assert "draw on the pad" not in cell_of(new, "epidemic-threshold", "sketch").source
    computed, edited, note = added(new)
    assert computed.source.startswith("days = 4\n") and '"infection-rate").check' in before(new, computed)
    assert "waves(5, 12)" in edited.source and "waves(3, 4)" in before(new, edited)
    assert note.source.startswith("My note") and '"euler-step").verify' in before(new, note)
    assert "as they were: 3." in notes and "exercise 4.2 fits no form" in notes

    table, names = repr(ew.progress(4)), {"ew": ew}
    Path(SIR).unlink()
    for cell in new.cells:
        if cell.cell_type == "code" and ").check(" in cell.source:
            exec(cell.source, names)
    assert repr(ew.progress(4)) == table


def test_without_ids_the_answers_are_still_placed_and_no_solution_is_doubled():
    old = json.loads(RELEASED.read_bytes())
    old["cells"] = [{key: value for key, value in cell.items() if key != "id"} for cell in old["cells"]]
    Path(SIR).write_text(json.dumps(old))
    renew(SIR)
    new = built(Path(SIR).resolve())
    assert "α/β" in cell_of(new, "epidemic-threshold", "threshold").source
    assert not any("Solution" in cell.source for cell in added(new))
    assert any("My note" in cell.source for cell in added(new))


def test_ticks_practice_and_any_text_come_along():
    text = 'a "b" """ \\beta\n# Žák 😀 proof="x",'
    old = answer(built(SIR), "constant-population", proof=text)
    cell_of(old, "constant-population", "proof").metadata["epiworkbook_ticks"] = {"proof": [True, False]}
    practice = own_cell('ew.exercise("infection-rate", variant=2).check(beta="1")', metadata={"epiworkbook": "answer"})
    old.cells.insert(next(n for n, c in enumerate(old.cells) if '"infection-rate").verify' in c.source) + 1, practice)
    new, _ = renewed(old)
    proof, was = (cell_of(notebook, "constant-population", "proof") for notebook in (new, old))
    assert (proof.source, proof.metadata) == (was.source, was.metadata)
    [copy] = added(new)
    assert (copy.source, copy.metadata) == (practice.source, practice.metadata)
    assert '"infection-rate").verify' in before(new, copy)


def test_a_drawing_that_only_the_output_held_goes_into_the_cell():
    old = built(SIR)
    cell_of(old, "epidemic-threshold", "sketch").outputs[0].data[record.MIME_TYPE]["answers"]["sketch"] = "v1 9,5 1,0"
    assert 'sketch="v1 9,5 1,0"' in cell_of(renewed(old)[0], "epidemic-threshold", "sketch").source


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('cases=""', 'cases="48'),
        ('cases=""', 'cases="48", gone="7"'),
        ('cases=""', "cases=len('abc')"),
        ("first-answer", "no-longer-set"),
        ("\n)", "\n)\nprint('mine')"),
        ("ew.exercise", "mine = 1\new.exercise"),
    ],
)
def test_an_answer_cell_that_fits_no_form_is_copied_whole_and_named(old, new):
    notebook = built(FIRST)
    cell = cell_of(notebook, "first-answer", "cases")
    cell.source = cell.source.replace(old, new)
    fresh, notes = renewed(notebook, FIRST)
    assert [one.source for one in added(fresh)] == [cell.source]
    assert "fits no form" in notes


def test_an_untouched_chapter_becomes_the_built_one_and_no_kept_file_is_overwritten():
    Path("earlier").mkdir()
    Path("earlier", FIRST).write_text("kept before")
    save(built(FIRST), FIRST)
    assert "00-start-here-2.ipynb" in renew(FIRST)["notes"][0]
    assert Path(FIRST).read_text(encoding="utf-8") == to_text(built(FIRST))
    assert Path("earlier", FIRST).read_text() == "kept before"


def test_a_file_that_is_saved_meanwhile_is_left_alone(monkeypatch):
    shutil.copy(RELEASED, SIR)
    monkeypatch.setattr(carry_over, "fresh_text", lambda n: Path(SIR).write_text("later") and shipped.fresh_text(n))
    with pytest.raises(ValueError, match="saved again"):
        renew(SIR)
    assert Path(SIR).read_text() == "later"


@pytest.mark.parametrize("name", ["absent.ipynb", "index.ipynb", f"../{SIR}"])
def test_only_a_chapter_in_this_folder_is_renewed(name):
    save(built("index.ipynb"), "index.ipynb")
    shutil.copy(RELEASED, f"../{SIR}")
    with pytest.raises(ValueError, match="not a chapter in this folder"):
        renew(name)


def test_on_binder_an_upload_over_the_packages_own_notebook_is_renewed_from_the_course(own_course, monkeypatch):
    (own_course.root / "notebooks").mkdir()
    monkeypatch.chdir(own_course.root / "notebooks")
    save(answer(built(FIRST), "first-answer", **RIGHT), FIRST)
    assert not front()["chapters"][0]["isOld"]
    own_course.edit("ch00_start_here/lesson.md", "with a pencil", "with a pen")
    new, _ = renewed(built(Path(FIRST).resolve()), FIRST)
    assert "with a pen." in new.cells[0].source and summary(0).startswith("2 of 2 parts answered. 2 of 2")
    assert any("image/png" in output.data for cell in new.cells for output in cell.get("outputs", []))


def test_the_edition_follows_what_is_asked_but_not_what_is_tested(own_course):
    def edition():
        return lessons.self_study(read_chapter(0))["metadata"]["epiworkbook_edition"]

    own_course.edit("first-answer.md", "accept: 48", "accept: 48.0")
    assert edition() == built(FIRST).metadata.epiworkbook_edition
    own_course.edit("first-answer.md", "How many", "Just how many")
    assert edition() != built(FIRST).metadata.epiworkbook_edition
