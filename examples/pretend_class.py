"""Answers an assignment as a made-up class would, and packs the notebooks as Moodle does.

python examples/pretend_class.py hw1 submissions.zip
"""

import json
import random
import sys
import zipfile
from pathlib import Path

from epiworkbook.editions.exercise_cells import literal
from epiworkbook.exercises.entry import Part
from epiworkbook.grading import manifest
from epiworkbook.grading.storage import safe_name


def pretend_answer(part: Part, chance: random.Random) -> str:
    """Mostly right, sometimes a known mistake, now and then blank. Nobody writes functions."""
    answer, luck = part.kind.right_answer, chance.random()
    if callable(answer) or (luck < 0.05 and not part.is_written):
        return '""'
    if luck < 0.35 and part.is_written:
        answer = answer.split(". ")[0] + ". The rest is obvious."
    elif luck < 0.35 and part.kind.mistakes:
        answer = chance.choice(part.kind.mistakes).answer
    return literal(answer)


def answered(folder: Path, plan: manifest.Manifest, student: manifest.Student) -> str:
    """The student's notebook with every answer cell filled in."""
    path = folder / "students" / safe_name(student.id) / f"{plan.name}.ipynb"
    notebook, chance = json.loads(path.read_bytes()), random.Random(student.id)
    for exercise in plan.exercises:
        call = f'ew.exercise("{exercise}").check('
        cell = next(cell for cell in notebook["cells"] if call in "".join(cell["source"]))
        parts = student.paper.question(exercise).parts
        lines = [f"    {name}={pretend_answer(part, chance)},\n" for name, part in parts.items()]
        cell["source"] = [f"{call}\n", *lines, ")"]
    return json.dumps(notebook, indent=1)


def main(folder: Path, target: Path) -> None:
    plan = manifest.load(folder)
    notebooks = {student.id: answered(folder, plan, student) for student in plan.students}
    # The accidents of an ordinary week: a lost comma, half an upload, nothing at all.
    notebooks["005"] = notebooks["005"].replace('",\\n', '"\\n', 3)
    notebooks["006"] = notebooks["006"][:2000]
    del notebooks["007"]
    with zipfile.ZipFile(target, "x", zipfile.ZIP_DEFLATED) as archive:
        for participant, student in enumerate(plan.students, 501):
            if student.id in notebooks:
                place = f"{student.name}_{participant}_assignsubmission_file"
                archive.writestr(f"{place}/{plan.name}.ipynb", notebooks[student.id])
    print(f"Wrote {target}, with {len(notebooks)} notebooks.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        main(Path(sys.argv[1]), Path(sys.argv[2]))
    except (ValueError, OSError) as error:
        sys.exit(str(error))
