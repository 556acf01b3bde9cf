"""The forms in a real browser. What is entered reaches the cell's source, and stays there."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from epiworkbook.editions.notebook import code_cell
from epiworkbook.exercises import registry
from epiworkbook.exercises.form_data import MIME_TYPE
from tests.browser.answering import (
    EVERY_KIND,
    check,
    expect_status,
    fill_in,
    in_source,
    on_screen,
    opened,
    part_of,
    press,
    swipe,
    type_in,
    way_to_the_proof,
)  # fmt: skip
from tests.browser.harness import Notebook, Server
from tests.grading.classroom import Classroom

ODD_TEXT = 'a "b" \'c\' """ \\beta \\\n%x\n>>> !ls\u2028 Žák 😀 $x<y$ <img src=x onerror=alert(1)>\\'


def parts(*ids):
    return [(id, name, part) for id in ids for name, part in registry.find(id).question().parts.items()]


def best(part):
    return "for-marking" if part.is_written else "correct"


def kind_of(id, name):
    return registry.find(id).question().parts[name].kind


def graded(folder, path):
    """The statuses that the grader gives a saved self-study notebook."""
    room = Classroom(folder, EVERY_KIND, roster="id,name\n001,Student A\n", varied=False)
    room.hand_in(path.read_bytes())
    room.grade()
    return {key: answer.status for key, answer in room.book.students[0].submission.answers.items()}


def test_every_kind_by_mouse_through_saving_reopening_and_grading(browser, server, tmp_path):
    with opened(browser, server, "mouse.ipynb", *EVERY_KIND) as notebook:
        notebook.show_every_cell()
        for id, name, part in parts(*EVERY_KIND):
            fill_in(part_of(notebook, id, name), part.kind)
            check(part_of(notebook, id, name), best(part))
            expect(part_of(notebook, id, name).locator(".ew-feedback")).to_be_in_viewport()
        assert notebook.page.locator(".cm-content:visible").count() == 0
        assert "ew." not in notebook.page.locator(".jp-Notebook").inner_text()
        notebook.page.get_by_text("Mark it yourself").click()
        notebook.page.locator(".ew-rubric input").first.check()
        notebook.save()
        assert notebook.problems() == []
    expected = {f"{id}/{name}": best(part) for id, name, part in parts(*EVERY_KIND)}
    assert graded(tmp_path, server.folder / "mouse.ipynb") == expected

    shutil.copy(server.folder / "mouse.ipynb", server.folder / "again.ipynb")
    with Notebook(browser, server, "again.ipynb") as notebook:
        notebook.show_every_cell()
        for id, name, part in parts(*EVERY_KIND):
            expect_status(part_of(notebook, id, name), best(part))
        assert notebook.page.locator(".ew-chosen li").count() == 5
        assert notebook.page.locator(".ew-sheet path").get_attribute("d").startswith("M")
        expect(notebook.page.locator(".ew-rubric")).to_contain_text("You give yourself 1 of 2")


def test_every_kind_by_keyboard_alone_in_notebook_7(browser, tmp_path):
    with Server(tmp_path, app="notebook") as server, opened(browser, server, "keys.ipynb", *EVERY_KIND) as notebook:
        notebook.show_every_cell()
        count = len(notebook.cells())
        notebook.page.locator(".jp-Cell.ew-exercise").first.click()
        notebook.page.keyboard.press("ArrowDown")
        expect(notebook.page.locator(".jp-Cell.ew-answer").first).to_be_focused()
        notebook.page.keyboard.press("Enter")
        expect(notebook.page.locator(".ew-form input").first).to_be_focused()
        for id, name, part in parts(*EVERY_KIND):
            type_in(part_of(notebook, id, name), part.kind)
            expect_status(part_of(notebook, id, name), best(part))
        notebook.page.keyboard.type("abddm")  # on a button, and each a command of the notebook
        assert len(notebook.cells()) == count
        notebook.save()
        assert notebook.problems() == []
    assert set(graded(tmp_path / "class", tmp_path / "keys.ipynb").values()) == {"correct", "for-marking"}


def test_a_finger_in_a_narrow_dark_window(browser, server):
    window = {"width": 390, "dark": True, "has_touch": True}
    with opened(browser, server, "touch.ipynb", "steps-die-out", "sketch-sirs", **window) as notebook:
        notebook.show_every_cell()
        steps, sketch = part_of(notebook, "steps-die-out", "order"), part_of(notebook, "sketch-sirs", "sketch")
        *first, last = kind_of("steps-die-out", "order").right_answer.split()
        for letter in first:
            steps.get_by_role("button", name=f"Use step {letter}").tap()
        swipe(notebook, way_to_the_proof(steps, last))
        check(steps, "correct")
        kind = kind_of("sketch-sirs", "sketch")
        swipe(notebook, on_screen(sketch, kind, [(0.89, 0.14), (0.6, 0.6), (0.1, 0.9)]))
        check(sketch, "wrong")
        wrong = in_source(notebook, "sketch-sirs", "sketch")
        press(sketch, "Clear")
        assert in_source(notebook, "sketch-sirs", "sketch") == ""
        press(sketch, "Undo")
        assert in_source(notebook, "sketch-sirs", "sketch") == wrong
        press(sketch, "Undo")
        push_down = "node => node.addEventListener('pointermove', () => node.style.marginTop = '90px', {once: true})"
        sketch.locator(".ew-sheet").evaluate(push_down)  # as a late preview does, in the middle of a stroke
        swipe(notebook, on_screen(sketch, kind, kind.strokes(kind.right_answer)[0]))
        check(sketch, "correct")
        edges = notebook.page.locator(".ew-form :is(button, input, li, img)").evaluate_all(
            "nodes => nodes.map(node => node.getBoundingClientRect().right)"
        )
        assert max(edges) <= 390
        assert notebook.problems() == []


def test_the_reading_shows_as_one_types_and_a_verdict_goes_when_its_answer_changes(browser, server):
    with opened(browser, server, "typing.ipynb", "one-case-grows", "conserved-in-steps") as notebook:
        notebook.show_every_cell()
        part = part_of(notebook, "one-case-grows", "change")
        part.locator("input").press_sequentially("p")
        press(part, "Insert S₀")
        notebook.page.keyboard.type(" - (q")
        expect(part.locator(".ew-reading")).to_contain_text("never closed")
        notebook.page.keyboard.type(")")
        expect(part.locator(".ew-reading mjx-msub")).to_be_visible()
        notebook.page.keyboard.press("Enter")
        expect_status(part, "correct")
        expect(part.locator("input")).to_be_focused()
        notebook.page.keyboard.type("+1")
        expect_status(part, "")
        assert in_source(notebook, "one-case-grows", "change") == "p S₀ - (q)+1"

        chain, kind = part_of(notebook, "conserved-in-steps", "chain"), kind_of("conserved-in-steps", "chain")
        fill_in(chain, kind, "log(S1) + (a/q) R1\n\nlog(S0)\n0")
        check(chain, "wrong")
        expect(chain.locator("[aria-invalid=true]")).to_have_value("log(S0)")

        school = part_of(notebook, "one-case-grows", "school")
        school.locator("input").fill("1,500")
        check(school, "unreadable")
        expect(school.locator(".ew-readings button")).to_have_count(2)
        school.locator(".ew-readings button").first.click()
        expect_status(school, "wrong")
        assert in_source(notebook, "one-case-grows", "school") in ("1.500", "1.5", "1500")
        assert notebook.problems() == []


def test_nothing_typed_is_lost(browser, server):
    with opened(browser, server, "kept.ipynb", "steps-die-out", "chain-of-infection") as notebook:
        page = notebook.page
        notebook.show_every_cell()
        proof, cases = part_of(notebook, "steps-die-out", "proof"), part_of(notebook, "chain-of-infection", "cases")
        proof.locator("textarea").press_sequentially("a\nb")
        assert in_source(notebook, "steps-die-out", "proof") == "a\nb"
        page.keyboard.press("ControlOrMeta+z")
        assert "b" not in in_source(notebook, "steps-die-out", "proof")
        proof.locator("textarea").fill(ODD_TEXT)
        assert in_source(notebook, "steps-die-out", "proof") == ODD_TEXT
        expect(proof.locator(".ew-preview mjx-container")).to_have_count(1)
        assert proof.locator("img").count() == 0
        check(proof, "for-marking")
        proof.locator("textarea").evaluate("box => { box.value = 'Far too long. '.repeat(1500); box.oninput() }")
        check(proof, "unreadable")
        notebook.wait_until_idle()
        expect(proof.locator(".ew-feedback")).to_contain_text("20,000 characters")
        proof.locator("textarea").fill(ODD_TEXT)
        cases.locator("input").fill("24")
        notebook.command("notebook:clear-all-cell-outputs")
        expect(proof.locator("textarea")).to_have_value(ODD_TEXT)
        notebook.restart()
        check(cases, "correct")
        page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        cases.locator("input").fill("25")
        check(cases, "wrong")
        notebook.run_all()
        expect(proof.locator("textarea")).to_have_value(ODD_TEXT)
        notebook.command("notebook:clear-all-cell-outputs")
        notebook.save()
    with Notebook(browser, server, "kept.ipynb") as notebook:
        notebook.page.get_by_role("button", name="Show the questions").first.click()
        expect(part_of(notebook, "steps-die-out", "proof").locator("textarea")).to_have_value(ODD_TEXT)


def test_a_hand_edit_shows_in_the_form_and_other_code_stays_in_view(browser, server):
    marker = server.folder / "it-ran"
    with opened(browser, server, "hand.ipynb", "what-a-chain-counts") as notebook:
        page, cell = notebook.page, notebook.page.locator(".jp-Cell.ew-answer")
        page.get_by_text("Show Python").click()
        expect(cell.locator(".cm-content")).to_be_visible()
        call = "ew.exercise('what-a-chain-counts').check(generation=r'''3^t''', meaning='c', forever={})"
        notebook.set_source(2, call.format("4.5"))
        expect(page.locator(".ew-form input[type=text]").first).to_have_value("3^t")
        expect(page.locator(".ew-form input[type=text]").last).to_have_value("4.5")
        expect(page.locator(".ew-form [value=C]")).to_be_checked()
        page.get_by_text("Show Python").click()
        expect(cell.locator(".cm-content")).to_be_hidden()

        notebook.set_source(2, call.format(f"open({str(marker)!r}, 'w')"))
        expect(cell.locator(".cm-content")).to_be_visible()
        expect(cell.locator(".ew-fallback")).to_contain_text("How many people are in generation")
        assert cell.locator("button.ew-main, .ew-wake").count() == 0
        assert not marker.exists()


def test_a_button_never_runs_a_first_cell_that_does_more_than_set_up(browser, server):
    with opened(browser, server, "first.ipynb", "chain-of-infection") as notebook:
        notebook.set_source(0, "import epiworkbook as ew\nopen('ran-first', 'w')")
        expect(notebook.page.locator(".cm-content").first).to_be_visible()
        part_of(notebook, "chain-of-infection", "cases").locator(".ew-main").click()
        expect(notebook.page.locator(".jp-OutputArea", has_text="NameError")).to_be_visible()
        assert not (server.folder / "ran-first").exists()


def test_try_another_gives_new_numbers_and_keeps_the_first_answer(browser, server):
    with opened(browser, server, "another.ipynb", "chain-of-infection") as notebook:
        entry, page = registry.find("chain-of-infection"), notebook.page
        fill_in(part_of(notebook, entry.id, "cases"), kind_of(entry.id, "cases"))
        for variant in (1, 2):
            page.get_by_role("button", name="Try another").last.click()
            part, numbers = part_of(notebook, entry.id, "cases", variant), entry.variants.numbered(variant)
            expect(part.locator("input")).to_be_focused()
            fill_in(part, entry.question(numbers).parts["cases"].kind)
            check(part, "correct")
        form = page.locator('.ew-form[data-variant="2"]')
        assert form.locator("summary").all_inner_texts()[0] == "Hint 1"
        expect(form.locator("details[open]")).to_have_count(0)
        expect(form.get_by_text("Solution")).to_be_visible()
        assert float(in_source(notebook, entry.id, "cases")) == 24
        assert notebook.problems() == []


def test_a_function_keeps_its_code_in_view_and_needs_no_first_cell(browser, server):
    with opened(browser, server, "function.ipynb", "discrete-step") as notebook:
        cell = notebook.page.locator(".jp-Cell.ew-answer")
        notebook.set_source(
            3, registry.find("discrete-step").solution().code + '\new.exercise("discrete-step").check(step=next_step)'
        )
        cell.locator(".cm-content").click()
        notebook.page.keyboard.press("Shift+Enter")
        expect(cell.locator(".jp-OutputArea")).to_contain_text("Correct")
        expect(cell.locator(".cm-content")).to_be_visible()


def test_only_asking_opens_a_solution_on_a_plain_server(browser, tmp_path):
    with (
        Server(tmp_path, plain=True) as server,
        opened(browser, server, "shut.ipynb", "chain-of-infection") as notebook,
    ):
        page = notebook.page
        page.locator("summary", has_text="Hint 1").dblclick()
        page.keyboard.press("Control+f")
        for word in ("verify", "multiplications"):
            page.locator(".jp-DocumentSearch-input").first.fill(word)
            for _ in range(3):
                page.wait_for_timeout(400)
                page.keyboard.press("Enter")
            assert page.locator(".cm-content:visible").count() == 0
        assert notebook.cells()[-1]["metadata"]["jupyter"] == {"source_hidden": True}
        assert page.locator("details[open]").count() == 0
        assert page.get_by_text("Jupyter news").count() == 0


def test_a_picture_sleeps_after_a_restart_or_reopening_and_one_click_wakes_it(browser, server):
    more = [code_cell("ew.explore.first_epidemic()", "call")]
    with opened(browser, server, "picture.ipynb", more=more) as notebook:
        notebook.run_all()
        wake = notebook.page.get_by_role("button", name=re.compile("Wake this picture"))
        expect(wake).to_have_count(0)
        notebook.restart()
        expect(notebook.page.locator(".ew-explorer .ew-marks")).to_be_visible()
        wake.click()
        expect(notebook.page.locator(".ew-explorer:not([inert]) [role=slider]")).to_be_visible()
        notebook.save()
    with Notebook(browser, server, "picture.ipynb") as notebook:
        still = notebook.page.get_by_alt_text("The number of people who are ill")
        expect(still).to_be_visible()
        assert not notebook.page.evaluate("window.jupyterapp.shell.currentWidget.model.dirty")
        still.click()
        expect(notebook.page.locator(".ew-explorer [role=slider]")).to_be_visible()
        assert notebook.problems() == []


def test_the_pad_for_other_editors_gives_text_to_copy(browser, server):
    with opened(browser, server, "pad.ipynb", more=[code_cell('ew.exercise("sketch-sirs").pad()')]) as notebook:
        notebook.command("notebook:run-all-cells")
        pad, kind = notebook.page.locator(".jp-OutputArea .ew-view"), kind_of("sketch-sirs", "sketch")
        fill_in(pad, kind)
        name, _, drawing = pad.locator("textarea").input_value().partition("=")
        assert (name, kind.judge(drawing.strip('",')).status) == ("sketch", "correct")


@pytest.fixture(scope="module")
def python_js(browser, server):
    """Calls a function of the extension's reader of Python."""
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{server.url}/epiworkbook/python.js")
        script = """async ([name, text]) => {
            const value = (await import("/epiworkbook/python.js"))[name](text);
            return value?.parts ? Object.fromEntries([...value.parts].map(([key, { text }]) => [key, text])) : value;
        }"""
        yield lambda name, text: page.evaluate(script, [name, text])


def test_the_form_reads_and_writes_text_as_python_does(python_js):
    for text in [ODD_TEXT, "", "\\", '"', "\0\x7f\x85\r\t\x0c", "\\N{DASH}", "'''"]:
        assert eval(python_js("quoted", text)) == text
    for literal in [
        repr(ODD_TEXT),
        r"r'\beta\''",
        '"""a\n"b" """',
        r'"\x41\101\u03b2\U0001F600\a"',
        '"a" "b"',
        '"a\\\nb"',
    ]:
        assert python_js("plainCall", f"# ok\new.exercise('x').check(\n  a={literal},  # it's (\n)\n") == {
            "a": eval(literal)
        }


@pytest.mark.parametrize(
    "source",
    [
        'ew.exercise("x").check(a=b)',
        'ew.exercise("x").check(a=f"{evil()}")',
        'ew.exercise("x").check(a="" + evil())',
        'ew.exercise("x").check(a=[evil()])',
        'ew.exercise("x").check(**evil)',
        'ew.exercise("x").check(a=""); evil()',
        'ew.exercise("x").check(a="")\nevil()',
        'ew.exercise("x").check(a="").evil()',
        'ew.exercise(evil()).check(a="")',
        'ew.exercise("x").check(a="")  # \revil()',
        'ew.exercise("x").check(a="")  # \u2028!evil',
        'ew.exercise("x").check(a=r"\\", evil(), "\\")',
        'ew.exercise("x").check(a="""" "", evil(), "")',
        '%%bash\new.exercise("x").check(a="")',
        'ew.read_cases("secret.csv")',
        "ew.explore.__class__()",
        "import epiworkbook as ew\nimport evil",
    ],
)
def test_nothing_else_counts_as_a_plain_call(python_js, source):
    assert python_js("plainCall", source) is None


def test_check_needs_no_wait_for_a_busy_kernel_and_saving_meanwhile_loses_nothing(browser, server):
    with opened(browser, server, "ahead.ipynb", "first-answer") as notebook:
        cases, formula = (part_of(notebook, "first-answer", name) for name in ("cases", "formula"))
        cases.locator("input").fill("48")
        expect(cases.locator(".ew-reading")).to_contain_text("48")
        expect(cases.locator(".ew-feedback")).to_be_empty()
        hold = "import os, time\nwhile not os.path.exists('go-on'): time.sleep(0.05)"
        kernel = "window.jupyterapp.shell.currentWidget.sessionContext.session.kernel"
        notebook.page.evaluate(f"code => void {kernel}.requestExecute({{code}})", hold)
        check(cases, "correct")
        press(formula, "Check")  # which cancels the first run
        expect(cases.locator(".ew-status")).to_have_text("Waiting for Python…")
        notebook.save()
        assert MIME_TYPE in (server.folder / "ahead.ipynb").read_text(encoding="utf-8")
        cases.locator("input").fill("47")
        expect_status(cases, "")
        (server.folder / "go-on").touch()
        expect_status(formula, "unanswered")
        expect(cases.locator(".ew-reading")).to_contain_text("47")
        expect_status(cases, "")
        expect(cases.locator(".ew-status")).to_be_empty()
        assert len(notebook.outputs()) == 1

        # As after a restart from another window.
        notebook.page.evaluate(f"{kernel}.requestExecute({{code: 'del ew'}}).done.then(() => null)")
        notebook.set_source(2, 'ew.exercise("first-answer").check(cases=45, formula="")')
        check(cases, "wrong")
        cases.locator("input").fill("46")
        expect_status(cases, "")

        notebook.set_source(2, 'ew.exercise("first-answer").check(cases=[4, 8], formula=["t", 2])')
        for part in (cases, formula):
            check(part, "unreadable")
        notebook.wait_until_idle()
        notebook.set_source(2, 'ew.exercise("first-answer").check(cases=[4, 9], formula=["t", 2])')
        notebook.save()
        assert notebook.problems() == []
    with Notebook(browser, server, "ahead.ipynb") as notebook:
        expect_status(part_of(notebook, "first-answer", "formula"), "unreadable")
        expect_status(part_of(notebook, "first-answer", "cases"), "")
