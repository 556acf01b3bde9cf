"""Assigning and grading real work, feedback included, with and without --execute, and beside nbgrader.

    python -m benchmarks.grading [PATH/TO/nbgrader] [--earlier CHECKOUT]

The assignment is chapters 4 to 6. Each student hands in a notebook that was run, with its outputs: right answers,
known mistakes, stray numbers and blanks, a sketch and proofs of their own, and functions. All tools are timed as
whole commands. Processor time is printed too, since it depends less on what else the machine is doing. With
--execute it leaves out what runs inside bubblewrap, so go by the clock there.

Install nbgrader 0.9.6 and ipykernel in an environment of their own. It starts a kernel for each student, so the fair
comparison is with --execute, and both are timed on a small class. Three things favour nbgrader: its tests only
compare the same students' answers as text, its start-up time is taken off, and its notebooks import nothing.

--earlier names a checkout of another release, such as `git worktree add ../0.1.0 d108b60`. Both releases then assign
the same exercises, those of its chapters 4 to 6, and grade their own keys, which were never run. Last, both grade one
class of run notebooks.
"""

import argparse
import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

EPIWORKBOOK = [sys.executable, "-m", "epiworkbook"]
CHECKOUT = Path(__file__).resolve().parent.parent
CHAPTERS = ["4", "5", "6"]
EXERCISE = re.compile(r'exercise\("([\w-]+)"\)\.check')


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float

    def line(self, what: str, size: int) -> str:
        return (
            f"{what}, {size} students: {self.seconds:.1f} s, {1000 * self.seconds / size:.1f} ms each "
            f"(processor {1000 * self.processor_seconds / size:.1f} ms), peak {self.megabytes:.0f} MB"
        )


def timed(command: list[str], folder: Path, checkout: Path = CHECKOUT) -> Cost:
    """Needs a Unix, whose kernel counts the peak memory exactly."""
    programs = f"{Path(command[0]).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": programs, "PYTHONPATH": str(checkout)}
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=environment)
        _, process.returncode, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if process.returncode:
            log.seek(0)
            sys.exit(f"{command} failed:\n{log.read().decode()}")
    return Cost(
        seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    )


def assign(root: Path, size: int, choices: list[str] = CHAPTERS, checkout: Path = CHECKOUT) -> Cost:
    rows = "".join(f"s{number:04},Student {number}\n" for number in range(size))
    (root / "roster.csv").write_text(f"id,name\n{rows}", encoding="utf-8")
    return timed([*EPIWORKBOOK, "assign", *choices, "--roster", "roster.csv", "--out", f"class{size}"], root, checkout)


def pretend_answer(kind: Any, chance: random.Random) -> Any:
    """No two students have the same proof, sketch or stray number."""
    right, luck, name = kind.right_answer, chance.random(), type(kind).__name__
    if name == "Written":
        return f"{right.strip()}\n\nAs a check, take $t = {chance.random():.6f}$."
    if name == "Sketch":
        return re.sub(r"(?<=,)\d+", lambda height: str(int(height[0]) + chance.randrange(4)), right)
    if luck < 0.05:
        return ""
    if luck < 0.15 and name == "Number":
        return f"{chance.uniform(0, 500):.2f}"
    return chance.choice(kind.mistakes).answer if luck < 0.3 and kind.mistakes else right


def hand_in(folder: Path) -> None:
    """Answers and runs every notebook, and zips them as Moodle does. A cell that was run before is not run again."""
    from IPython.core.interactiveshell import InteractiveShell
    from IPython.utils.capture import capture_output

    from epiworkbook.exercises import registry

    shell, names, known = InteractiveShell.instance(), {}, {}

    def outputs(source: str) -> str:
        shell.get_parent = lambda: {"header": object(), "content": {"code": source}}
        with capture_output() as captured:
            exec(source, names)
        return json.dumps([{"output_type": "display_data", "data": o.data, "metadata": {}} for o in captured.outputs])

    with zipfile.ZipFile(folder.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for place, student in enumerate(json.loads((folder / "assignment.json").read_bytes())["students"]):
            notebook, key = (
                json.loads((folder / kept / student["id"] / f"{folder.name}.ipynb").read_bytes())
                for kept in ("students", "key")
            )
            code, solved = ([cell for cell in one["cells"] if cell["cell_type"] == "code"] for one in (notebook, key))
            chance, ticket = random.Random(place), student["paper"]["ticket"]
            outputs("".join(code[0]["source"]))
            for cell, right in zip(code, solved, strict=True):
                source = "".join(right["source"])
                if not (found := EXERCISE.search(source)):
                    continue
                numbers = student["paper"]["numbers"][found[1]]
                if "def " not in source:
                    parts = registry.find(found[1]).question(numbers).parts
                    given = [name for name in parts if re.search(rf"(?m)^    {name}=", source)]
                    lines = "".join(f"    {name}={pretend_answer(parts[name].kind, chance)!r},\n" for name in given)
                    source = f'ew.exercise("{found[1]}").check(\n{lines})'
                if (source, repr(numbers)) not in known:
                    known[source, repr(numbers)] = outputs(source).replace(ticket, "TICKET")
                cell["source"] = source.splitlines(keepends=True)
                cell["outputs"] = json.loads(known[source, repr(numbers)].replace("TICKET", ticket))
            name = f"{student['name']}_{place + 1}_assignsubmission_file/{folder.name}.ipynb"
            archive.writestr(name, json.dumps(notebook, ensure_ascii=False))


def make_class(root: Path, size: int) -> Path:
    print(assign(root, size).line("assign", size), flush=True)
    return with_submissions(root / f"class{size}")


def with_submissions(folder: Path) -> Path:
    """The notebooks are run in another process, since Linux counts a command's memory from its parent's."""
    process = get_context("spawn").Process(target=hand_in, args=(folder,))
    process.start()
    process.join()
    if process.exitcode:
        sys.exit("The notebooks could not be run.")
    return folder


def grade(folder: Path, size: int, *options: str) -> Cost:
    cost = timed([*EPIWORKBOOK, "grade", folder.name, f"{folder.name}.zip", *options], folder.parent)
    check_feedback(folder / "feedback", size)
    # Proofs wait, and nothing else: a function that gave no values would be flagged.
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        if troubled := [row["id"] for row in csv.DictReader(file) if row["status"] != "pending"]:
            sys.exit(f"Not fully graded: {', '.join(troubled)}.")
    return cost


def against_release(earlier: Path, size: int) -> None:
    def graded(folder: Path, work: Path, checkout: Path) -> Cost:
        """In a fresh copy, so that neither release meets the other's results."""
        with tempfile.TemporaryDirectory() as name:
            copy = shutil.copytree(folder, Path(name, folder.name), ignore=shutil.ignore_patterns("key"))
            cost = timed([*EPIWORKBOOK, "grade", folder.name, str(work)], copy.parent, checkout)
            check_feedback(copy / "feedback", size)
        return cost

    def compare(what: str, before: Cost, now: Cost) -> None:
        print(before.line(f"{what}, earlier", size), now.line(f"{what}, now", size), sep="\n")
        print(f"That is {now.seconds / before.seconds:.2f} of the time.", flush=True)

    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        theirs, ours = Path(first, f"class{size}"), Path(second, f"class{size}")
        before = assign(theirs.parent, size, CHAPTERS, earlier)
        ids = list(json.loads((theirs / "assignment.json").read_bytes())["exercises"])
        compare("assign", before, assign(ours.parent, size, ids))
        compare("grade unrun keys", graded(theirs, theirs / "key", earlier), graded(ours, ours / "key", CHECKOUT))
        work = with_submissions(theirs).with_suffix(".zip")
        compare("grade run notebooks", graded(theirs, work, earlier), graded(theirs, work, CHECKOUT))


def nbgrader(program: Path, folder: Path, size: int) -> Cost:
    root = folder.parent

    def run(*arguments: str) -> Cost:
        return timed([str(program), *arguments], root)

    def cell(source: str, id: str, **flags: object) -> dict:
        tags = {"schema_version": 3, "grade_id": id, "grade": False, "solution": False, "locked": False, "task": False}
        blank = {"cell_type": "code", "execution_count": None, "outputs": []}
        return blank | {"id": id, "source": source, "metadata": {"nbgrader": tags | flags}}

    def answers(notebook: bytes) -> list[str]:
        sources = ("".join(cell["source"]) for cell in json.loads(notebook)["cells"])
        return [repr(source) for source in sources if EXERCISE.search(source)]

    def save(path: Path, notebook: dict) -> None:
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(notebook), encoding="utf-8")

    with zipfile.ZipFile(folder.with_suffix(".zip")) as archive:
        given = [answers(archive.read(name)) for name in archive.namelist()]
    cells = []
    for place, right in enumerate(given[0]):
        cells.append(cell(f"answer = {right}", f"answer{place}", solution=True))
        cells.append(cell(f"assert answer == {right}", f"test{place}", grade=True, points=1))
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    save(root / "source/hw/hw.ipynb", {"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 5})
    run("generate_assignment", "hw")
    for number, own in enumerate(given):
        notebook = json.loads((root / "release/hw/hw.ipynb").read_bytes())
        for answer, blank in zip(own, notebook["cells"][::2], strict=True):
            blank["source"] = f"answer = {answer}"
        save(root / f"submitted/s{number}/hw/hw.ipynb", notebook)
    idle, grading, feedback = run("--version"), run("autograde", "hw"), run("generate_feedback", "hw")
    check_feedback(root / "feedback", size)
    return Cost(*(grading[at] + feedback[at] - 2 * idle[at] for at in (0, 1)), grading.megabytes)


def check_feedback(folder: Path, size: int) -> None:
    if (pages := len(list(folder.rglob("*.html")))) != size:
        sys.exit(f"{folder} has {pages} pages for {size} students.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nbgrader", type=Path, nargs="?", help="the nbgrader program")
    parser.add_argument("--sizes", type=int, nargs="*", default=[200, 2000])
    parser.add_argument("--run-size", type=int, default=20, help="the class for --execute and nbgrader")
    parser.add_argument("--earlier", type=Path, help="a checkout of a release to compare with")
    options = parser.parse_args()
    if options.earlier:
        against_release(options.earlier.resolve(), max(options.sizes))
    with tempfile.TemporaryDirectory() as name:
        for size in options.sizes:
            print(grade(make_class(Path(name), size), size).line("grade", size), flush=True)
    with tempfile.TemporaryDirectory() as name:
        size = options.run_size
        folder = make_class(Path(name), size)
        ours = grade(folder, size, "--execute")
        print(ours.line("grade --execute", size), flush=True)
        if options.nbgrader:
            theirs = nbgrader(options.nbgrader.absolute(), folder, size)
            print(theirs.line("nbgrader", size))
            print(f"nbgrader takes {theirs.seconds / ours.seconds:.1f} times as long as grade --execute.")


if __name__ == "__main__":
    main()
