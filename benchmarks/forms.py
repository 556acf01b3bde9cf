"""How soon a form answers, in a real chapter in JupyterLab and Chromium, beside a bare round trip to the kernel.

    python -m benchmarks.forms [latency] [cold]      (both by default)

Each is timed inside the page, from the key press to the end of the screen frame that shows the result. The preview brings
the verdict along, so there is also a row for an answer that had none, having been written into the cell.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Locator

from tests.browser.answering import part_of, scroll_to
from tests.browser.harness import Notebook, Server, chromium

CHAPTER = Path(__file__).resolve().parent.parent / "notebooks" / "07-epidemics-in-steps.ipynb"
TURNS = 60
ROWS = ("a bare round trip", "the preview", "Check", "Check, no preview")

# Leaves in window.timing a promise of the milliseconds from the next key press until `node` shows something new.
ARM = """(node, selector) => { window.timing = new Promise((resolve, reject) => {
    const before = node.querySelector(selector);
    let pressed;
    window.addEventListener('keydown', event => pressed = event.timeStamp, {capture: true, once: true});
    const watcher = new MutationObserver(() => {
        if ([null, before].includes(node.querySelector(selector))) return;
        watcher.disconnect();
        const {port1, port2} = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - pressed);
        requestAnimationFrame(() => port2.postMessage(null));
    });
    watcher.observe(node, {subtree: true, childList: true});
    setTimeout(() => reject(new Error(`No new ${selector}`)), 60000);
})}"""

# The least that any box can cost which asks the kernel.
BARE = """part => {
    const node = Object.assign(document.createElement('div'), {className: 'bare', innerHTML: '<input><p></p>'});
    const {kernel} = window.jupyterapp.shell.currentWidget.sessionContext.session;
    node.firstChild.oninput = async ({target}) => {
        const request = {code: '', silent: true, user_expressions: {value: `${target.value.length} + 1`}};
        const {content} = await kernel.requestExecute(request).done;
        const text = content.user_expressions.value.data['text/plain'];
        node.lastChild.replaceChildren(Object.assign(document.createElement('b'), {textContent: text}));
    };
    part.before(node);
}"""


def timed(node: Locator, key: str, selector: str) -> float:
    node.locator("input").focus()
    node.page.wait_for_timeout(100)
    node.evaluate(ARM, selector)
    node.page.keyboard.press(key)
    return node.page.evaluate("window.timing")


def formula_box(notebook: Notebook) -> Locator:
    scroll_to(notebook, '"one-case-grows").check(')
    return part_of(notebook, "one-case-grows", "change")


def latency(browser: Browser, server: Server) -> None:
    with Notebook(browser, server, CHAPTER.name) as notebook:
        part = formula_box(notebook)
        part.evaluate(BARE)
        # The progress table is redrawn when the checks pause, which would slow the bare trip that comes next.
        notebook.set_source(next(n for n, cell in enumerate(notebook.cells()) if "ew.progress(" in cell["source"]), "")
        cell = next(n for n, one in enumerate(notebook.cells()) if '"one-case-grows").check(' in one["source"])
        source = notebook.cells()[cell]["source"]
        times: dict[str, list[float]] = {name: [] for name in ROWS}
        for turn in range(-5, TURNS):
            # No answer comes twice, so no cache helps. Each is wrong, and its feedback has four formulas.
            part.locator("input").fill(f"p S0 - q/{turn + 10}")
            part.locator(".ew-reading mjx-container").wait_for()
            row = [
                timed(notebook.page.locator(".bare"), "1", "b"),
                timed(part, "1", ".ew-reading mjx-container"),
                timed(part, "Enter", ".ew-feedback mjx-container"),
            ]
            notebook.wait_until_idle()
            notebook.set_source(cell, source.replace('change=""', f'change="p S0 - q/{turn + 10}2"'))
            row.append(timed(part, "Enter", ".ew-feedback mjx-container"))
            notebook.wait_until_idle()
            for kept, time in zip(times.values(), row, strict=True):
                kept += [time] * (turn >= 0)
    bare = statistics.median(times["a bare round trip"])
    for name, kept in times.items():
        median, slow = statistics.median(kept), statistics.quantiles(kept, n=10)[-1]
        print(f"{name:20}median {median:6.1f} ms, 90% {slow:6.1f} ms, {median / bare:.2f} times the bare trip")
    print("The aim is at most 1.5 times.")


def cold(browser: Browser, server: Server) -> None:
    """A new browser profile and a new kernel each time, and a student who answers at once."""
    rows = []
    for _ in range(5):
        with Notebook(browser, server, CHAPTER.name) as notebook:
            part = formula_box(notebook)
            part.locator("input").fill("p S0 - q")
            opened = notebook.page.evaluate("performance.now()")
            check = timed(part, "Enter", ".ew-feedback mjx-container")
            rows.append((opened, check, notebook.page.evaluate("performance.now()")))
    for name, kept in zip(["open and answered", "the first Check", "in all"], zip(*rows, strict=True), strict=True):
        print(f"{name:20}median {statistics.median(kept) / 1000:.2f} s, slowest {max(kept) / 1000:.2f} s")


def main() -> None:
    parts = {"latency": latency, "cold": cold}
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        for name in sys.argv[1:] or parts:
            shutil.copy(CHAPTER, folder)
            parts[name](browser, server)


if __name__ == "__main__":
    main()
