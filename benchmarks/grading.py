"""Grading a class, feedback included, beside nbgrader.

    python -m benchmarks.grading PATH/TO/nbgrader

Install nbgrader 0.9.6 and ipykernel in an environment of their own. Both tools get the same answers to the
same ten exercises, and are timed as whole commands. Three things favour nbgrader: its tests only compare
text, its start-up time is taken off, and its notebooks import nothing.
"""

import argparse
import os
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from epiworkbook.exercises import registry
from epiworkbook.grading import manifest
from epiworkbook.grading.cells import read_cells
from epiworkbook.grading.notebook import read_notebook
from examples.pretend_class import answered

EPIWORKBOOK = [sys.executable, "-c", "from epiworkbook.cli import main; main()"]


def ten_exercises() -> list[str]:
    """Spread over chapters 1 to 6, each with its own numbers for every student."""
    varied = [
        entry.id
        for entry in registry.entries().values()
        if 1 <= entry.chapter <= 6
        and entry.varies
        and not any(callable(part.kind.right_answer) for part in entry.question().parts.values())
    ]
    return [varied[place * len(varied) // 10] for place in range(10)]


def timed(command: list[str], folder: Path, path: str = os.environ["PATH"]) -> tuple[float, float]:
    """Seconds, and the greatest memory in MB."""
    start, memory = time.perf_counter(), 0
    with tempfile.TemporaryFile() as log:
        process = psutil.Popen(command, cwd=folder, stdout=log, stderr=log, env=os.environ | {"PATH": path})
        while process.poll() is None:
            memory = max(memory, process.memory_info().rss)
            time.sleep(0.01)
        if process.returncode:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()}")
    return time.perf_counter() - start, memory / 1e6


def make_class(root: Path, size: int, exercises: list[str]) -> Path:
    folder = root / f"class{size}"
    rows = "".join(f"s{number:04},Student {number}\n" for number in range(size))
    (root / "roster.csv").write_text(f"id,name\n{rows}", encoding="utf-8")
    timed([*EPIWORKBOOK, "assign", *exercises, "--roster", "roster.csv", "--out", folder.name], root)
    plan = manifest.load(folder)
    with zipfile.ZipFile(folder.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, student in enumerate(plan.students):
            name = f"{student.name}_{number + 5000}_assignsubmission_file/{plan.name}.ipynb"
            archive.writestr(name, answered(folder, plan, student))
    return folder


def nbgrader_seconds_each(nbgrader: Path, root: Path, folder: Path, size: int) -> float:
    def run(*arguments: str) -> float:
        return timed([str(nbgrader), *arguments], root, f"{nbgrader.parent}{os.pathsep}{os.environ['PATH']}")[0]

    def tags(id: str, **flags: object) -> dict:
        plain = {"grade": False, "solution": False, "locked": False, "task": False}
        return {"nbgrader": {"schema_version": 3, "grade_id": id, **plain, **flags}}

    plan = manifest.load(folder)
    cells = []
    for place, exercise in enumerate(plan.exercises):
        question = plan.students[0].paper.question(exercise)
        right = {name: part.kind.right_answer for name, part in question.parts.items()}
        cells += [
            new_markdown_cell(question.prompt),
            new_code_cell(f"answers = {right!r}", metadata=tags(f"answer{place}", solution=True)),
            new_code_cell(f"assert answers == {right!r}", metadata=tags(f"test{place}", grade=True, points=1)),
        ]
    (root / "source/hw").mkdir(parents=True)
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), root / "source/hw/hw.ipynb")
    run("generate_assignment", "hw")
    for student in plan.students[:size]:
        given = read_notebook(read_cells(answered(folder, plan, student).encode())).given
        notebook = nbformat.read(root / "release/hw/hw.ipynb", 4)
        for exercise, cell in zip(plan.exercises, notebook.cells[1::3], strict=True):
            cell.source = f"answers = { {one.part: one.value for one in given[exercise]}!r}"
        (root / f"submitted/{student.id}/hw").mkdir(parents=True)
        nbformat.write(notebook, root / f"submitted/{student.id}/hw/hw.ipynb")
    start_up = run("--version")
    return (run("autograde", "hw") + run("generate_feedback", "hw") - 2 * start_up) / size


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nbgrader", type=Path, help="the nbgrader program")
    parser.add_argument("--sizes", type=int, nargs="+", default=[200, 2000])
    parser.add_argument("--nbgrader-size", type=int, default=20, help="it takes the same time for each student")
    options = parser.parse_args()
    exercises = ten_exercises()
    parts = sum(len(registry.find(id).question().parts) for id in exercises)
    print(f"Ten exercises with {parts} parts: {', '.join(exercises)}")
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        folders = {size: make_class(root, size, exercises) for size in options.sizes}
        first = folders[options.sizes[0]]
        theirs = nbgrader_seconds_each(options.nbgrader.absolute(), root, first, options.nbgrader_size)
        print(f"nbgrader, {options.nbgrader_size} students: {1000 * theirs:.0f} ms each", flush=True)
        for size, folder in folders.items():
            seconds, memory = timed([*EPIWORKBOOK, "grade", folder.name, f"{folder.name}.zip"], root)
            print(
                f"epiworkbook, {size} students: {seconds:.1f} s, {1000 * seconds / size:.1f} ms each, "
                f"{theirs * size / seconds:.0f} times faster, {memory:.0f} MB",
                flush=True,
            )


if __name__ == "__main__":
    main()
