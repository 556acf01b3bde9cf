"""Run a copy of a notebook in JupyterLab, and save pictures of all of it, top to bottom.

python -m tests.browser.screenshot notebooks/04-the-sir-model.ipynb pictures --dark --width 700
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from tests.browser.harness import Notebook, Server, chromium


def slices(notebook, folder):
    page = notebook.page
    scroller = page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    top, paths = 0, []
    while True:
        scroller.evaluate("(node, top) => node.scrollTop = top", top)
        page.wait_for_timeout(300)
        paths.append(folder / f"{Path(notebook.name).stem}-{len(paths) + 1:02}.png")
        page.screenshot(path=paths[-1], clip=scroller.bounding_box())
        box, last = scroller.bounding_box(), page.locator(".jp-Cell").last.bounding_box()
        if last["y"] + last["height"] <= box["y"] + box["height"] or scroller.evaluate("n => n.scrollTop") < top - 1:
            return paths
        top += box["height"] - 60


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebook", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--width", type=int, default=1280)
    parser.add_argument("--height", type=int, default=1600)
    parser.add_argument("--open", action="store_true", help="open the hints and solutions")
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    window = {"width": given.width, "height": given.height, "dark": given.dark}
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copy(given.notebook, scratch)
        with (
            Server(scratch) as server,
            chromium() as browser,
            Notebook(browser, server, given.notebook.name, **window) as notebook,
        ):
            notebook.run_all()
            if given.open:
                notebook.page.evaluate("document.querySelectorAll('.jp-Cell details').forEach(d => d.open = true)")
            print(*slices(notebook, given.folder), sep="\n")
            problems = notebook.problems()
    print(*problems or ["No errors."], sep="\n")
    return bool(problems)


if __name__ == "__main__":
    sys.exit(main())
