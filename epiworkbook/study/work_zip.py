"""The whole folder as one zip, and back again."""

import io
import os
import time
import zlib
from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice, takewhile
from pathlib import Path, PureWindowsPath
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from ..editions.work_folder import write_if_absent
from ..grading.folder.storage import write
from .saved_work import Saved

EARLIER = Path("earlier")
_MARK = b"epiworkbook work 1"
_MOST_BYTES = 50_000_000
_MOST_FILES = 2000


def pack() -> dict[str, Any]:
    """The zip, in base 64, and what to tell the student. Notebooks go in first, and then the smallest files."""
    found = list(islice(_own_files(), _MOST_FILES + 1))
    buffer, room, notes, large = io.BytesIO(), _MOST_BYTES, [], []
    if len(found) > _MOST_FILES:
        notes.append(f"This folder has more than {_MOST_FILES} files, and the rest are NOT in the zip.")
    ranked = [(len(one.parts) > 1 or one.suffix != ".ipynb", one.lstat().st_size, one) for one in found[:_MOST_FILES]]
    with ZipFile(buffer, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.comment = _MARK
        for _, size, path in sorted(ranked):
            if size > room:
                large.append(str(path))
                continue
            try:
                if path.is_symlink() or not path.is_file():
                    raise OSError
                archive.write(path)
                room -= size
            except (OSError, UnicodeError):
                notes.append(f"{path} is a link or cannot be read, and is NOT in the zip.")
    if large:
        limit = f"The zip holds {_MOST_BYTES / 1e6:g} MB at most"
        notes.append(f"{limit}, so these are NOT in it: {', '.join(large)}. Download them from the list of files.")
    name = time.strftime("epiworkbook-%Y-%m-%d.zip")
    notes = [
        note.encode(errors="replace").decode() for note in [f"Files in {name}: {len(archive.namelist())}.", *notes]
    ]
    return {"name": name, "zip": b64encode(buffer.getvalue()).decode(), "notes": notes}


def _own_files() -> Iterator[Path]:
    for place, folders, names in os.walk("."):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__pycache__")))
        links = [name for name in folders if Path(place, name).is_symlink()]
        paths = (Path(place, name) for name in sorted(names, key=lambda name: not name.endswith(".ipynb")) + links)
        yield from (path for path in paths if not path.name.startswith(".") and not is_work_zip(path))


def is_work_zip(path: Path) -> bool:
    if path.suffix == ".zip" and path.is_file():
        with suppress(OSError, BadZipFile, ValueError, NotImplementedError), ZipFile(path) as archive:
            return archive.comment == _MARK
    return False


def restore(name: str) -> dict[str, Any]:
    """Unpack a zip from `pack`, and put it away. Only a notebook that nobody has worked in is ever replaced."""
    if name != Path(name).name or not is_work_zip(Path(name)):
        raise ValueError(f"{name} is not a zip from Download all my work.")
    written, notes = [], []
    for path, modified, content in _unpacked(name):
        if path.exists() and _is_untouched(content):
            continue
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_file() and _is_untouched(path.read_bytes()):
            write(path, content)
        elif any(other.is_file() and other.read_bytes() == content for other in takewhile(Path.exists, _names(path))):
            continue
        elif (beside := keep(path, content)) != path:
            notes.append(f"{path} was here already, so the one from the zip is called {beside.name}.")
            path = beside
        os.utime(path, (modified, modified))  # which tells where the student stopped
        written.append(path.as_posix())
    kept = keep(EARLIER / name, Path(name).read_bytes())
    Path(name).unlink()
    return {"changed": written, "notes": [f"Files brought back: {len(written)}. The zip is now {kept}.", *notes]}


def _unpacked(name: str) -> list[tuple[Path, float, bytes]]:
    """All is read and checked before anything is written."""
    try:
        with ZipFile(name) as archive:
            entries = archive.infolist()
            if len(entries) > _MOST_FILES or sum(entry.file_size for entry in entries) > _MOST_BYTES:
                raise ValueError("it is too large")
            files = []
            for entry in (entry for entry in entries if not entry.is_dir()):
                path, parts = Path(entry.filename), PureWindowsPath(entry.filename).parts
                if any(part.startswith(".") for part in parts) or Path.cwd().resolve() not in path.resolve().parents:
                    raise ValueError(f"{entry.filename} does not belong in this folder")
                if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # zipfile cannot bound the others
                    raise ValueError("it was packed by another program")
                with archive.open(entry) as stream:
                    modified = min(time.mktime((*entry.date_time, 0, 0, -1)), time.time())
                    files.append((path, modified, stream.read(entry.file_size + 1)))
            return files
    except (BadZipFile, ValueError, RuntimeError, EOFError, zlib.error) as error:
        raise ValueError(f"{name} was not unpacked: {error}.") from None


def _is_untouched(content: bytes) -> bool:
    try:
        file = Saved(content)
    except ValueError:
        return False
    return not file.has_work and not file.is_assignment


def keep(path: Path, content: bytes) -> Path:
    """Write a file under this name, or else under the first like it that is free."""
    path.parent.mkdir(parents=True, exist_ok=True)
    return next(name for name in _names(path) if write_if_absent(name, content))


def _names(path: Path) -> Iterator[Path]:
    return (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
