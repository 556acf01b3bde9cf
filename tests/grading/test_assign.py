import json
import subprocess
import sys

import openpyxl
import pytest

from epiworkbook.answers import Sketch, Written
from epiworkbook.exercises import registry
from epiworkbook.grading.assign import assign
from epiworkbook.grading.folder import manifest
from epiworkbook.grading.roster import read_roster
from tests.grading.classroom import ROSTER, TYPED, Classroom, answer_cell, run, standing

PEOPLE = [("007", "Žák Ukázkový"), ("010", "Čtenář Příkladný")]


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.ipynb")}


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ID;Name\r\n007;Žák Ukázkový\r\n010;Čtenář Příkladný\r\n", "cp1250"),
        ("NAME\tId\nŽák Ukázkový\t007\nČtenář Příkladný\t010\n", "utf-16"),
        ("Class 4B,,\n\nid,name,\n 007 ,Žák  Ukázkový,\n,,\n010,Čtenář Příkladný,\n", "utf-8-sig"),
        ("id,name\n007,Žák Ukázkový\nid,name\n010,Čtenář Příkladný\n", "utf-8"),
        ("Student ID,Last name,First name\n007,Ukázkový,Žák\n010,Příkladný,Čtenář\n", "utf-8"),
    ],
)
def test_rosters_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "roster").write_bytes(text.encode(encoding))
    assert [(person.id, person.name) for person in read_roster(tmp_path / "roster").people] == PEOPLE


def test_an_xlsx_roster(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [["Class 4B"], [], ["Id", "Name"], *PEOPLE]:
        workbook.active.append(row)
    workbook.save(tmp_path / "roster.xlsx")
    assert [(person.id, person.name) for person in read_roster(tmp_path / "roster.xlsx").people] == PEOPLE


def test_an_id_without_a_name_is_pointed_out(tmp_path):
    (tmp_path / "roster").write_bytes(b"id,name\n1,Student A\nTotal,\n")
    assert assign(tmp_path / "hw", [TYPED], read_roster(tmp_path / "roster")).notes == [
        "roster gives no name for: Total (row 3)."
    ]


def test_a_plain_roster_is_not_taken_for_moodles(tmp_path):
    (tmp_path / "roster").write_bytes(b"id,name,year,room,set\ns1,Student A,2030,a,b\ns2,Student B,2030,a,c\n")
    assert [person.id for person in read_roster(tmp_path / "roster").people] == ["s1", "s2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\na1,A\nb,B\nA1,C\nb,D\n", r"duplicate ids: a1 \(rows 2, 4\); b \(rows 3, 5\)"),
        ("id,name\n1,A\n,Student B\n", "row 3: Student B has no id"),
        ("number,name\n1,A\n", "needs a column headed 'id'"),
        ("id,email\n1,a\n", "needs a column headed 'name'"),
        ("id,name\n", "lists no students under its header"),
        ("Student,ID,Section\nPoints Possible,,\n", "lists no students"),
        pytest.param("id,name\n" + "1,A\n" * 300 + '2,"B\n', "Cannot read roster. Row 302 opens", id="far down"),
        pytest.param("id,name\n" + "\n" * 10**7, "the limit is 10 MB", id="large"),
        ("id,name\n1.23457E+11,A\n", "rounded the id"),
        ("id,name\n1,A\n2,B, Student\n3,C\n4,D\n5,E\n", "row 3, has more cells"),
    ],
)
def test_a_bad_roster_is_refused_with_the_cause(tmp_path, text, cause):
    (tmp_path / "roster").write_bytes(text.encode())
    with pytest.raises(ValueError, match=cause):
        read_roster(tmp_path / "roster")


def test_chapters_numbers_and_ids_can_be_mixed(tmp_path):
    plan = assign(tmp_path / "hw", ["1.2", "0", TYPED]).manifest
    assert list(plan.exercises) == [registry.of_chapter(1)[1].id, *(e.id for e in registry.of_chapter(0))]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [([], "at least one"), (["99"], "no chapter"), (["1.99"], "1.99"), (["peak"], "peak")],
)
def test_a_bad_choice_writes_nothing(tmp_path, choices, cause):
    with pytest.raises(ValueError, match=cause):
        assign(tmp_path / "hw", choices)
    assert not (tmp_path / "hw").exists()


def test_each_student_has_their_own_numbers_in_prompt_and_check(tmp_path):
    room = Classroom(tmp_path, roster="id,name\n" + "".join(f"{n},Student {n}\n" for n in range(12)))
    assert len({str(student.paper.numbers) for student in room.plan.students}) > 1
    for student in room.plan.students:
        first, weeks = student.paper.numbers[TYPED].values()
        notebook = room.blank(student.id)
        assert f"has {first} new cases" in str(notebook)
        answer_cell(notebook)["source"] = f'ew.exercise("{TYPED}").check(cases={first * 2**weeks})'
        assert "Correct" in answer_cell(run(notebook))["outputs"][0]["data"]["text/plain"]


def test_the_seed_is_new_each_time_and_stays_out_of_the_notebooks(tmp_path):
    first, second = Classroom(tmp_path / "a"), Classroom(tmp_path / "b")
    assert first.plan.students[0].paper.ticket != second.plan.students[0].paper.ticket
    assert not any(first.plan.seed.encode() in content for content in files(first.folder).values())


def test_no_solution_is_in_a_students_file(proving):
    text = json.dumps(proving.blank(), ensure_ascii=False)
    secrets = [proving.proof.model.strip()[:60], proving.proof.rubric[0][0], "* 2^t"]
    key = json.dumps(proving.solved(), ensure_ascii=False)
    for secret in (json.dumps(secret, ensure_ascii=False)[1:-1] for secret in secrets):
        assert secret in key
        assert secret not in text


def test_a_students_numbers_cannot_be_read_off_the_first_cell(room):
    source = room.blank()["cells"][1]["source"]
    assert TYPED not in source
    assert "weeks" not in source


def test_with_verdicts_off_a_check_still_shows_the_reading(tmp_path):
    room = Classroom(tmp_path, hints=False, verdicts=False)
    notebook = room.blank()
    assert "Hint" not in str(notebook)
    answer_cell(notebook)["source"] = answer_cell(room.solved())["source"]
    shown = str(answer_cell(run(notebook))["outputs"])
    assert "We read your answer" in shown
    assert "orrect" not in shown


def test_the_keys_of_the_whole_workbook_earn_every_automatic_point(tmp_path):
    room = Classroom(tmp_path, list(registry.places()), roster="id,name\n001,Student A\n")
    room.hand_in(room.solved())
    row = room.grade(with_solutions=True)["001"]
    parts = [part for id in registry.places() for part in registry.find(id).question().parts.values()]
    assert row["notes"] == ""
    assert float(row["score"]) == sum(part.points for part in parts if not isinstance(part.kind, Written))
    assert room.page("feedback/001.html").count('alt="The sketch"') == sum(
        isinstance(part.kind, Sketch) for part in parts
    )


def test_a_late_joiner_changes_nobody_else(room):
    (room.folder / "students/001/hw1.ipynb").write_bytes(b"edited by the instructor")
    before = files(room.folder)
    longer = read_roster(room.write("longer.csv", ROSTER.replace("001,", "000,Student New\n001,")))
    made = assign(room.folder, [], longer)
    assert [student.id for student in made.added] == ["000"]
    assert made.manifest.students[:3] == room.plan.students
    assert before.items() < files(room.folder).items()
    room.hand_in(room.solved("000"), "new.ipynb")
    assert standing(room.grade()["000"]) == room.full


def test_an_interrupted_assign_is_finished_by_running_it_again(room):
    before = files(room.folder)
    (room.folder / "key/003/hw1.ipynb").unlink()
    assign(room.folder, [TYPED], read_roster(room.root / "roster.csv"))
    assert files(room.folder) == before


def test_another_assignment_cannot_take_the_folder(room):
    with pytest.raises(ValueError, match="other exercises"):
        assign(room.folder, ["1"])
    with pytest.raises(ValueError, match="other settings"):
        assign(room.folder, [TYPED], hints=False)
    (room.folder / manifest.FILE).unlink()
    with pytest.raises(ValueError, match="already has students"):
        assign(room.folder, [TYPED])


def test_ids_stay_text_in_paths(tmp_path):
    ids = ["../up", "a/b", "a-b", "CON", "..", "x" * 300, "C:\\z"]
    room = Classroom(tmp_path, roster="id,name\n" + "".join(f"{id},Student\n" for id in ids))
    notebooks = list(tmp_path.rglob("students/*/hw1.ipynb"))
    assert len(notebooks) == len(ids) == len(list(tmp_path.rglob("*.ipynb"))) / 2
    rows = room.grade(room.folder / "key")
    assert [standing(rows[id]) for id in ids] == [room.full] * len(ids)
    assert len(list((room.folder / "feedback").iterdir())) == len(ids)


def test_a_late_joiner_is_refused_where_the_class_would_be_mixed(room, tmp_path, monkeypatch):
    late = read_roster(room.write("late.csv", "id,name\n004,Student D\n"))
    with pytest.raises(ValueError, match="made with no roster"):
        assign(Classroom(tmp_path / "shared", roster=None).folder, [], late)
    with pytest.raises(ValueError, match="made with the ids of a plain roster"):
        assign(room.folder, [], read_roster(room.write("moodle.csv", "Identifier,Grade\nParticipant 4,\n")))
    monkeypatch.setattr(manifest.Manifest, "changed_exercises", lambda *_: [TYPED])
    with pytest.raises(ValueError, match=f"{TYPED} changed since"):
        assign(room.folder, [], late)
    assert manifest.load(room.folder).students == room.plan.students


def test_a_student_listed_again_in_another_spelling_is_not_added_twice(tmp_path):
    room = Classroom(tmp_path, roster="id,name\na1,Student A\n")
    made = assign(room.folder, [], read_roster(room.write("again.csv", "id,name\nA1,A. Student\n")))
    kept, cure = made.notes
    assert (made.added, kept) == ([], "a1 is A. Student in this roster, but keeps the name Student A.")
    assert "a new --out" in cure


@pytest.mark.parametrize("name", ["key", "marks.json"])
def test_what_is_left_of_another_assignment_is_not_taken_over(tmp_path, name):
    (tmp_path / name).touch()
    with pytest.raises(ValueError, match=f"already has {name}"):
        assign(tmp_path, [TYPED])


def test_an_exercise_named_twice_is_set_once(room):
    assert assign(room.folder, [TYPED, TYPED]).manifest == room.plan


def test_git_ignores_the_folder_unless_the_instructor_says_otherwise(room):
    assert "*" in room.page(".gitignore").splitlines()
    (room.folder / ".gitignore").write_text("key/")
    assign(room.folder, [])
    assert room.page(".gitignore") == "key/"


def test_assigning_and_the_front_page_do_without_nbformat_which_takes_seconds_to_import():
    code = "import sys, epiworkbook.grading.assign, epiworkbook.study; sys.exit('nbformat' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
