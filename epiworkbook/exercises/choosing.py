"""From what an instructor names on the command line to exercises: the course's, and those in their own files."""

import re
from base64 import b64encode
from collections.abc import Iterable, Sequence
from pathlib import Path
from urllib.parse import unquote

from . import audit, registry
from .carried import packed
from .entry import ID, Entry
from .files.outline import Fault, Text, decoded
from .files.variants import Numbers

_STARTER = Path(__file__).with_name("starter.md")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_PICTURE = re.compile(r"(!\[[^\]\n]*\]\()\s*<?(?!data:)([^)\n]+?)>?(\s+\"[^\"\n]*\")?\s*\)")
_PICTURE_TYPES = {".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif", ".svg": "svg+xml"}
_MOST_PICTURE_BYTES = 500_000


def chosen(choices: Sequence[str]) -> dict[str, Entry | Path]:
    """By id, in the order in which they are named. An instructor's own is a path, to be read by `copied`."""
    found: dict[str, Entry | Path] = {}
    paths: dict[str, Path] = {}
    for one in (one for choice in choices for one in _named_by(choice)):
        path = one.path if isinstance(one, Entry) else one
        if (other := paths.setdefault(path.stem, path)) != path:
            raise ValueError(f"{other} and {path} have the same name, which is their id. Rename one.")
        found[path.stem] = one
    return found


def _named_by(choice: str) -> Sequence[Entry | Path]:
    """A chapter, an exercise's number or id, a file or a folder."""
    if choice.isdecimal():
        return registry.of_chapter(int(choice))
    if found := re.fullmatch(r"(\d+)\.(\d+)", choice):
        chapter = registry.of_chapter(int(found[1]))
        if not 1 <= int(found[2]) <= len(chapter):
            raise ValueError(f"There is no exercise {choice}: chapter {found[1]} has {len(chapter)}.")
        return [chapter[int(found[2]) - 1]]
    path = Path(choice).expanduser()
    if choice in registry.ids() or not choice:
        return [registry.find(choice)]
    if path.is_dir():
        files = [file for file in path.glob("[!.]*") if file.suffix.lower() == ".md" and file.stem.lower() != "readme"]
        if not files:
            raise ValueError(f"The folder {choice} holds no exercise files, whose names end in .md.")
        return [_of_the_course_or_own(file) for file in sorted(files, key=_counting_order)]
    if path.suffix.lower() == ".md" and path.is_file():
        return [_of_the_course_or_own(path)]
    if path.with_suffix(".md").is_file():
        raise ValueError(f"There is no exercise {choice!r}. For your own file, write {path.with_suffix('.md')}.")
    if path.is_file():
        raise ValueError(f"{choice} is no exercise file. `epiworkbook new NAME.md` writes one to start from.")
    if path.suffix or path.name != choice:
        raise ValueError(f"There is no file or folder {choice}.")
    return [registry.find(choice)]


def _counting_order(path: Path) -> list[int | str]:
    """q2 comes before q10."""
    return [int(piece) if piece.isdecimal() else piece for piece in re.split(r"(\d+)", path.stem)]


def _of_the_course_or_own(path: Path) -> Entry | Path:
    if path.stem in registry.ids() and path.samefile((entry := registry.find(path.stem)).path):
        return entry
    return path.parent.resolve() / path.name


def write_starter(path: Path) -> Path:
    """A working exercise to start from. Gives the path that it has, with its ending."""
    path = path if path.suffix else path.with_name(f"{path.name}.md")
    if path.suffix != ".md" or not ID.fullmatch(path.stem):
        raise ValueError(f"{path.name} will not do: its name is the id. Use small letters and hyphens: days-ill.md.")
    if path.stem in registry.ids():
        raise ValueError(f"The workbook has an exercise {path.stem} already. Choose another name.")
    if path.exists():
        raise ValueError(f"{path} is there already, and is left as it is. Choose another name.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_STARTER.read_bytes())
    return path


def files_of(path: Path) -> dict[str, bytes]:
    """By name, all that an own exercise needs: its text with the pictures put in, and any Python beside it."""
    # A comment may well hold the answer. Its lines stay, so that faults name the right ones.
    text = Text(_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), decoded(path)), path, 1)
    files = {f"{path.stem}.md": _PICTURE.sub(lambda found: _put_in(found, text), text.text).encode()}
    if (python := path.with_suffix(".py")).is_file():
        files[python.name] = python.read_bytes()
    return files


def copied(path: Path, folder: Path) -> Entry:
    """The exercise as it is read from a copy in `folder`, which needs nothing outside it."""
    files = files_of(path)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return Entry((folder / f"{path.stem}.md").absolute())


def taken_name(path: Path) -> str:
    return f"{path.name}: the workbook has an exercise with this name, which is the id. Rename your file."


def _put_in(found: re.Match[str], text: Text) -> str:
    place, file = text.piece(found.start()), text.path.parent / unquote(found[2])
    if file.suffix.lower() not in _PICTURE_TYPES or not file.is_file():
        raise place.fault(f"There is no picture {found[2]} here. Put a PNG, JPEG, GIF or SVG file beside this one.")
    if file.stat().st_size > _MOST_PICTURE_BYTES:
        raise place.fault(
            f"{found[2]} goes into every notebook. Make it smaller than {_MOST_PICTURE_BYTES // 1000} kB."
        )
    return f"{found[1]}data:image/{_PICTURE_TYPES[file.suffix.lower()]};base64,{b64encode(file.read_bytes()).decode()})"


def own_faults(entry: Entry, variants: int | Iterable[Numbers]) -> list[str]:
    """Those of any exercise, and whatever keeps it from being handed out."""
    try:
        if not (faults := audit.faults(entry, variants)):
            packed(entry, {}, hints=True, verdicts=True)
        return faults
    except Fault as fault:
        return [str(fault)]
    except Exception as error:  # the instructor's Python may raise anything
        if not (python := entry.path.with_suffix(".py")).exists():
            raise
        return [f"A function in {python.name} failed: {type(error).__name__}: {error}"]
