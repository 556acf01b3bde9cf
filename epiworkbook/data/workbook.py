"""Excel's xlsx: the cells of one sheet as the text that Excel shows, and the workbook with cells changed."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

MAX_CELLS = 10_000_000  # a few cells far to the right can stand for billions of empty ones


class StoredNumber(str):
    """The text of a cell that held a number, so that its point is known to be a decimal point."""

    __slots__ = ()


class WorkbookFile:
    encoding = delimiter = None

    def __init__(self, content: bytes, sheet: str | None, max_bytes: int) -> None:
        self.content = content
        try:
            _check_archive(content, max_bytes)
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
                self.sheet, self.cells, self.notes = _read_sheet(content, sheet)
        except _Refused:
            raise
        except Exception as error:  # a damaged workbook fails in zipfile, zlib, the XML parser or openpyxl
            raise ValueError("It is a damaged xlsx workbook. Download it or save it again.") from error

    def records(self) -> Iterator[list[str]]:
        """Every row in turn, blank ones too."""
        return iter(self.cells)

    def rewritten(self, changes: Mapping[int, Mapping[int, str]]) -> bytes:
        from openpyxl import load_workbook

        book = load_workbook(io.BytesIO(self.content))
        for number, cells in changes.items():
            for column, text in cells.items():
                cell = book[self.sheet].cell(number, column + 1)
                if re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d+)?", text):
                    cell.value = float(text)
                else:
                    cell.value = text
                    cell.data_type = "s"  # never a formula
        saved = io.BytesIO()
        book.save(saved)
        return saved.getvalue()


class _Refused(ValueError):
    """A sound archive that we will not read, as against a damaged one."""


def _check_archive(content: bytes, max_bytes: int) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
    if not any(entry.filename.startswith("xl/workbook.xml") for entry in entries):
        raise _Refused("It is a zip archive, or a document other than xlsx. Unpack it, or save it as CSV or xlsx.")
    unpacked = sum(entry.file_size for entry in entries)  # zipfile never reads past a stated size
    if unpacked > max_bytes:
        raise _Refused(
            f"It unpacks to {unpacked / 1e6:,.1f} MB, and the limit is {max_bytes / 1e6:g} MB. "
            "Save only the sheet that you need, as CSV."
        )


def _read_sheet(content: bytes, wanted: str | None) -> tuple[str, list[list[str]], tuple[str, ...]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    if wanted is None:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    elif not (sheets := [sheet for sheet in book.worksheets if sheet.title.casefold() == str(wanted).casefold()]):
        titles = ", ".join(repr(sheet.title) for sheet in book.worksheets)
        raise _Refused(f"It has no sheet {wanted!r}. Its sheets are {titles}.")
    for sheet in [*sheets, sheets[0]]:  # the first will do, if none holds a table
        cells = _cells(sheet)
        if sum(sum(map(bool, row)) > 1 for row in cells) > 1:  # not empty, and not a cover sheet
            break
    others = ", ".join(repr(other.title) for other in sheets if other is not sheet)
    note = f"Sheet {sheet.title!r} was read. The workbook also has {others}."
    return sheet.title, cells, (note,) if others else ()


def _cells(sheet: Any) -> list[list[str]]:
    sheet.reset_dimensions()  # many programs write a wrong extent
    rows, count = [], 0
    for row in sheet.iter_rows():
        count += len(row) + 1
        if count > MAX_CELLS:
            raise _Refused(f"Its sheet spans over {MAX_CELLS:,} cells. Save only the part that you need, as CSV.")
        rows.append(["" if cell.value is None else _shown(cell.value, cell.number_format) for cell in row])
    return rows


def _shown(value: object, number_format: str | None) -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if value % 1:
        return StoredNumber(f"{value:.15g}")
    digits = str(int(value))
    # Formats such as 00000, 000\-000 and "S"0000 are how a spreadsheet keeps an id's leading zeros.
    pieces = re.findall(r'"[^"]*"|\\.|.', number_format or "")
    places = pieces.count("0")
    if value < 0 or places < 2 or any(len(piece) == 1 and piece not in "0- /" for piece in pieces):
        return StoredNumber(digits)
    digits = digits.zfill(places)
    slots = iter([digits[: 1 - places], *digits[1 - places :]])
    return "".join(next(slots) if piece == "0" else piece.strip('"\\') for piece in pieces)
