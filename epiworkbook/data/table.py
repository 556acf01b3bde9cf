"""The one reader for users' tables: case counts, rosters and grade sheets."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from .delimited import DelimitedFile
from .numbers import is_empty
from .workbook import StoredNumber, WorkbookFile

MAX_BYTES = 100_000_000

_NOT_TABLES = {  # by how they begin
    b"\xd0\xcf\x11\xe0": "It is an old Excel file (xls), or has a password. Save it as xlsx or CSV.",
    b"%PDF": "It is a PDF. Look for the same table as CSV or xlsx.",
    b"\x1f\x8b": "It is compressed (gzip). Unpack it first.",
    b"<!doctype|<html": "It is a web page. Download the file itself (the button is often called Raw or Download).",
    rb"<\?xml": "It is XML. Look for the same table as CSV or xlsx.",
    rb'\[?{"': "It is JSON. Look for the same table as CSV or xlsx.",
}
_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\ufeff\u200b\u200e\u200f\u2060")


class Row(NamedTuple):
    """A row's number as a spreadsheet shows it, and its trimmed cells: at least one for each heading."""

    number: int
    cells: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Table:
    """A table of text. ``notes`` says what had to be assumed, and is meant to be shown to the user."""

    name: str
    header: tuple[str, ...]
    header_row: int
    notes: tuple[str, ...]
    encoding: str | None  # None for xlsx, as is the delimiter
    delimiter: str | None
    _file: DelimitedFile | WorkbookFile

    @cached_property
    def rows(self) -> list[Row]:
        """The rows under the header, without the blank ones."""
        return list(self)

    @cached_property
    def raw(self) -> list[list[str]]:
        """Every row of the file, untrimmed: row number n is ``raw[n - 1]``."""
        return list(self._file.records())

    def __iter__(self) -> Iterator[Row]:
        """The same as ``rows``, but one at a time, so that a large file takes little memory."""
        try:
            for number, cells in _filled_rows(self._file):
                if number > self.header_row:
                    yield Row(number, cells + ("",) * (len(self.header) - len(cells)))
        except ValueError as error:
            raise ValueError(f"Cannot read {self.name}. {error}") from None

    def find(self, *headings: str) -> int | None:
        """The column of the first of these headings that is there, whatever its case, accents and spacing."""
        present = [fold(heading) for heading in self.header]
        return next((present.index(fold(heading)) for heading in headings if fold(heading) in present), None)

    def rewritten(self, changes: Mapping[tuple[int, int], str]) -> bytes:
        """The file, in its own format, with ``{(row number, column): text}`` put in and the rest untouched."""
        by_row: dict[int, dict[int, str]] = {}
        for (number, column), text in changes.items():
            if not 1 <= number <= len(self.raw) or column < 0:
                raise ValueError(f"{self.name} has no cell in row {number}, column {column}.")
            by_row.setdefault(number, {})[column] = text
        try:
            return self._file.rewritten(by_row)
        except ValueError as error:
            raise ValueError(f"Cannot fill in {self.name}. {error}") from None


def read_table(
    path: str | PathLike[str],
    *,
    expect: Collection[str] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    max_bytes: int = MAX_BYTES,
    may_guess_letters: bool = False,
) -> Table:
    """Read a CSV, TSV or xlsx file, whatever it is called. Raises ``ValueError`` with the cause if it cannot.

    The header is the first row with one of the headings in ``expect``; failing that, it is found by shape.
    Letters that could be in several scripts are refused, unless ``may_guess_letters``: names must be right.
    """
    if not isinstance(path, str | PathLike) or path == "":
        raise ValueError(f'Give the name of a file, as in "table.csv", not {path!r}.')
    path = Path(path).expanduser()
    try:
        content = _content(path, max_bytes)
        if content.startswith(b"PK\x03\x04"):
            return table_of(path.name, WorkbookFile(content, sheet, max_bytes), expect)
        return table_of(path.name, DelimitedFile.open(content, encoding, may_guess_letters), expect)
    except ValueError as error:
        raise ValueError(f"Cannot read {path.name or path}. {error}") from None


def table_of(name: str, file: DelimitedFile | WorkbookFile, expect: Collection[str] = ()) -> Table:
    top = list(islice(_filled_rows(file), 200))
    if not top:
        raise ValueError("It is empty.")
    header = _header(top, {fold(heading) for heading in expect})
    return Table(name, header.cells, header.number, file.notes, file.encoding, file.delimiter, file)


def fold(text: str) -> str:
    """Text without case, accents, spaces or punctuation, for comparing names."""
    plain = unicodedata.normalize("NFKD", text.casefold()).replace("ł", "l").replace("ø", "o")
    return "".join(filter(str.isalnum, plain)) or text


def words_of(heading: str) -> list[str]:
    """The folded words of “case_id”, “Case ID” or “caseId”."""
    return [fold(word) for word in re.findall(r"[^\W\d_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", heading))]


def _content(path: Path, max_bytes: int) -> bytes:
    if re.match(r"(https?|ftp):", str(path)):
        raise ValueError("That is a web address. Download the file first, and give its name.")
    try:
        if path.is_dir():
            raise ValueError("It is a folder.")
        if not path.is_file():
            raise ValueError(f"There is no such file in {path.absolute().parent}.")
        if (size := path.stat().st_size) > max_bytes:
            raise ValueError(f"It is {size / 1e6:,.1f} MB, and the limit is {max_bytes / 1e6:g} MB.")
        content = path.read_bytes()
    except OSError as error:
        raise ValueError(f"{error.strerror}. Is it open in another program?") from None
    start = b"".join(content[:200].removeprefix(b"\xef\xbb\xbf").split())
    for signature, cause in _NOT_TABLES.items():
        if re.match(signature, start, re.IGNORECASE):
            raise ValueError(cause)
    return content


def _filled_rows(file: DelimitedFile | WorkbookFile) -> Iterator[Row]:
    for number, record in enumerate(file.records(), 1):
        cells = tuple(map(str.strip if file.delimiter and "".join(record).isascii() else _trim, record))
        if any(cells) and not (number == 1 and cells[0].startswith("sep=")):
            yield Row(number, cells)


def _trim(cell: str) -> str:
    if isinstance(cell, StoredNumber):
        return cell
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _header(top: list[Row], expected: set[str]) -> Row:
    """The first row that spans the body's columns; or the next, if that too has words above its numbers."""
    body = top[len(top) // 2 :]
    filled = Counter(column for row in body for column, cell in enumerate(row.cells) if cell)
    numeric = Counter(column for row in body for column, cell in enumerate(row.cells) if cell[:1].isdigit())
    used = {column for column, count in filled.items() if count > len(body) / 2}
    numbers = {column for column in used if numeric[column] > filled[column] / 2}

    def spans(row: Row) -> bool:
        missing = used - {column for column, cell in enumerate(row.cells) if cell}
        return len(missing) <= 0.3 * len(used) or (len(used) > 1 and missing == {min(used)})

    def names_numbers(row: Row, is_under_comment: bool) -> bool:
        words = {column for column, cell in enumerate(row.cells) if cell[:1].isalpha()}
        if not numbers or not numbers <= words:
            return False
        # A first patient whose date is “NA” or “unknown” has words there too.
        below = {pair for other in body if other.cells != row.cells for pair in enumerate(other.cells) if pair[1]}
        is_data = not below.isdisjoint(enumerate(row.cells)) or all(is_empty(row.cells[c]) for c in numbers)
        return is_under_comment or not (is_data or any(re.search(r"\d{3}", row.cells[c]) for c in numbers))

    for row in top[:30]:
        matches = len(expected.intersection(map(fold, row.cells)))
        if matches > 1 or (matches and (spans(row) or sum(map(bool, row.cells)) > 2)):
            return row
    at = next((index for index, row in enumerate(top) if spans(row)), 0)
    while at + 2 < len(top) and spans(top[at + 1]) and names_numbers(top[at + 1], top[at].cells[0][:2] == "# "):
        at += 1
    return top[at]
