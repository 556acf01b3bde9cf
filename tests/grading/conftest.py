import pytest

from epiworkbook.answers import Function, Written
from tests.grading.classroom import TYPED, Classroom, first_with

collect_ignore = ["frozen"]  # its notebooks are data, and not for nbval to run


@pytest.fixture
def room(tmp_path):
    """Typed answers alone."""
    return Classroom(tmp_path)


@pytest.fixture
def coding(tmp_path):
    """Typed answers, and a function: `exercise`, `part`."""
    exercise, part = first_with(Function)
    room = Classroom(tmp_path, [TYPED, exercise])
    room.exercise, room.part, room.key = exercise, part, f"{exercise}/{part}"
    room.function = room.question(exercise).parts[part].kind.blank
    return room


@pytest.fixture
def proving(tmp_path):
    """Typed answers, and a written proof: `exercise`, `part`."""
    exercise, part = first_with(Written)
    room = Classroom(tmp_path, [TYPED, exercise])
    room.exercise, room.part, room.key = exercise, part, f"{exercise}/{part}"
    room.proof = room.question(exercise).parts[part].kind
    return room
