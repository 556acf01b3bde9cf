"""The edition of a chapter that this package holds.

On Binder the student works in the package's own notebooks, and may upload others over them. There it is built afresh.
"""

from functools import cache
from pathlib import Path

from ..course import editions_folder
from ..editions import lessons
from ..editions.chapters import notebook_name, read_chapter
from ..editions.notebook import to_text
from ..editions.running import run
from ..editions.work_folder import write_if_absent
from ..exercises import registry
from .saved_work import Saved, read_saved


def is_outdated(file: Saved) -> bool:
    if file.chapter is None or file.edition is None:
        return file.chapter is not None
    path = _path(file.chapter)
    if not file.has_work and path.resolve() == Path(file.name).resolve():
        return False  # to make sure would take a build of every chapter
    built = _built(path)
    return file.edition != (built.edition if built else _edition(file.chapter, *registry.of_chapter(file.chapter)))


def fresh_text(chapter: int) -> bytes:
    path = _path(chapter)
    if _built(path):
        return path.read_bytes()
    return to_text(run(lessons.self_study(read_chapter(chapter)), path.name)).encode()


def copy_chapter(chapter: int) -> dict[str, str]:
    """For a link on the front page whose notebook is not in the folder."""
    write_if_absent(Path(notebook_name(chapter)), fresh_text(chapter))
    return {"file": notebook_name(chapter)}


def _path(chapter: int) -> Path:
    return editions_folder() / "notebooks" / notebook_name(chapter)


def _built(path: Path) -> Saved | None:
    file = None if path.parent.resolve() == Path.cwd().resolve() else read_saved(path)
    return file if isinstance(file, Saved) and file.edition and not file.has_work else None


@cache
def _edition(chapter: int, *_entries: object) -> str:
    """Remembered for as long as the chapter's exercises are."""
    return lessons.self_study(read_chapter(chapter))["metadata"]["epiworkbook_edition"]
