"""The whole way, once: answer an assignment in JupyterLab, save, grade, mark, export."""

import csv
import shutil
import zipfile

from PIL import Image
from playwright.sync_api import expect

from epiworkbook.answers import Function, Sketch, Written
from epiworkbook.grading.folder import marks_file
from epiworkbook.grading.marking import marking_notebook
from tests.browser.answering import check, expect_status, fill_in, part_of, press
from tests.browser.harness import PATIENCE, Notebook
from tests.grading.classroom import TYPED, Classroom, answer_cell, epiworkbook, first_with, standing

WORKSHEET = "Identifier,Full name,Grade,Maximum Grade\nParticipant 7,Student A,,100.00\n"


def test_from_answering_to_exporting(browser, server):
    (coded, _), (proved, part) = first_with(Function), first_with(Written)
    drawn, _ = first_with(Sketch)
    room = Classroom(server.folder, [TYPED, coded, proved, drawn], verdicts=False)
    rubric = room.question(proved).parts[part].kind.rubric
    blank, key = room.blank(), room.solved()

    with Notebook(browser, server, "hw1/students/001/hw1.ipynb") as notebook:
        notebook.show_every_cell()
        # With code added to it, no button runs the first cell, and Python does not know that verdicts are off.
        first, setup = next((n, c["source"]) for n, c in enumerate(notebook.cells()) if "ew.assignment(" in c["source"])
        notebook.set_source(first, f"{setup}\nimport math")
        cases = part_of(notebook, TYPED, "cases")
        cases.locator("input").fill("48")
        press(cases, "Keep")
        expect(notebook.page.locator(".jp-OutputArea", has_text="NameError")).to_be_visible()
        expect_status(cases, "")
        notebook.set_source(first, setup)
        check(cases, "for-marking")
        cases.locator("input").clear()

        for exercise in room.plan.exercises:
            for name, asked in room.question(exercise).parts.items():
                if not isinstance(asked.kind, Function):
                    # Nobody presses Check: an answer counts without it.
                    fill_in(part_of(notebook, exercise, name), asked.kind)
        place = blank["cells"].index(answer_cell(blank, coded))
        notebook.set_source(place, answer_cell(key, coded)["source"])
        notebook.run_all()
        assert notebook.page.locator(".ew-another, .ew-rubric, [data-status=correct]").count() == 0
        notebook.save()
        assert notebook.problems() == []
    shutil.copy(room.folder / "students/001/hw1.ipynb", room.inbox / "hw1 (1).ipynb")
    assert "1 pending, 2 missing" in epiworkbook("grade", room.folder, room.inbox)

    with Notebook(browser, server, f"hw1/{marking_notebook(room.folder).name}") as notebook:
        notebook.run_all()
        card, patience = notebook.page.locator(".marking .card"), {"timeout": 1000 * PATIENCE}
        card.locator(".item").first.click()
        expect(card.locator(".saving")).to_have_text("Saved", **patience)
        # In a notebook, these letters are also shortcuts that add and delete cells.
        card.locator(".comment").press_sequentially("add\n$x^2$")
        expect(card.locator(".saving")).to_have_text("Saved", **patience)
        mark = marks_file.load(room.folder).marks["001"][f"{proved}/{part}"]
        assert (mark.points, mark.ticks, mark.comment) == (rubric[0][1], [0], "add\n$x^2$")

        notebook.page.locator(f'[data-choose="{TYPED}/cases"]').click()
        notebook.page.locator(f'main[data-key="{TYPED}/cases"] .everyone').check()
        card.first.get_by_role("button", name="None").click()
        notebook.page.get_by_role("button", name="Update grades").click()
        expect(notebook.page.locator(".notice")).to_contain_text("up to date", **patience)
        assert len(notebook.cells()) == 1
        assert notebook.problems() == []
    score = room.plan.max_score - 1 - sum(points for _, points in rubric[1:])
    assert standing(next(csv.DictReader(room.page("grades.csv").splitlines()))) == ("graded", f"{score:g}")

    epiworkbook("export", room.folder, "--to", "moodle", room.write("worksheet.csv", WORKSHEET))
    (row,) = csv.DictReader(room.page("moodle-grades.csv").splitlines())
    assert float(row["Grade"]) == round(100 * score / room.plan.max_score, 2)
    with zipfile.ZipFile(room.folder / "moodle-feedback.zip") as archive, browser.new_context() as context:
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.set_content(archive.read("Student A_7_assignsubmission_file_/feedback.html").decode())
        assert page.locator(".comment msup").bounding_box()["height"] > 0
        assert page.get_by_alt_text("The sketch").evaluate("picture => picture.naturalWidth") > 0
        assert requests == []


def test_work_beside_a_blank_answer_is_shown_and_marked(browser, server):
    room = Classroom(server.folder, name="hw2", roster="id,name\n001,Student A\n002,Student B\n")
    for ending in ("jpeg", "pdf"):
        Image.new("RGB", (40, 30)).save(room.hand_in(b"", f"001/work.{ending}"))
    room.hand_in(room.blank(), "001/hw2.ipynb")
    room.grade()

    with Notebook(browser, server, f"hw2/{marking_notebook(room.folder).name}") as notebook:
        notebook.run_all()
        page = notebook.page
        expect(page.get_by_alt_text("work.jpeg")).to_have_js_property("naturalWidth", 40)
        page.get_by_text("work.pdf").scroll_into_view_if_needed()
        fetched = "frame => fetch(frame.src).then(reply => reply.blob()).then(file => [file.type, file.size])"
        size = (room.inbox / "001/work.pdf").stat().st_size
        assert page.locator(".marking iframe").evaluate(fetched) == ["application/pdf", size]

        page.get_by_role("button", name="Student A").click()
        expect(page.locator(".marking h3")).to_have_text("Every part")
        card = page.locator(f'.card[data-key="{TYPED}/formula"]')
        card.get_by_role("button", name="Full").click()
        expect(card.locator(".saving")).to_have_text("Saved")
        page.get_by_role("button", name="No points for the rest").click()
        expect(page.locator(".card.waiting")).to_have_count(0)
        assert [problem for problem in notebook.problems() if "request: chrome" not in problem] == []  # its PDF viewer
    assert standing(room.publish()["001"]) == ("graded", "1")


def test_the_report_and_the_feedback_fit_a_phone(browser, tmp_path):
    epiworkbook("example", tmp_path / "demo")
    epiworkbook("grade", tmp_path / "demo/hw1", tmp_path / "demo/submissions.zip", "--solutions")
    with browser.new_context(viewport={"width": 390, "height": 800}) as context:
        page = context.new_page()
        for name in ("report.html", "feedback/001.html"):
            page.goto((tmp_path / "demo/hw1" / name).as_uri())
            assert page.evaluate("document.documentElement.scrollWidth") == 390, name
