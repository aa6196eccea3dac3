"""The rows of a spreadsheet: xlsx, xls or ods."""

import datetime
import io
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from wheelover.errors import InputError, check_choice
from wheelover.formats.tables.column import BETWEEN
from wheelover.formats.tables.delimited import Grid, Row
from wheelover.formats.tables.failed_cells import Failed, column_number, failed_cells, ods_cells

MAX_UNPACKED_BYTES = 500_000_000
MAX_SHEET_CELLS = 20_000_000

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')


def is_workbook(head: bytes) -> bool:
    """Whether a file's first bytes are those of a spreadsheet."""
    return head.startswith((_ZIP, _COMPOUND))


def workbook_grids(data: bytes, name: str, sheet: str | None) -> dict[str, Callable[[], Grid]]:
    """What gives the rows of each visible sheet, the fullest first; or of the one with that name or number."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _opening(name):
        if data.startswith(_ZIP):
            _check_size(data, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets]
        if sheet is None:
            names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or names
        elif sheet not in names and sheet in map(str, range(1, len(names) + 1)):
            names = [names[int(sheet) - 1]]
        else:
            names = [check_choice("sheet", sheet, names)]
        counts = {each: _filled_cells(book.get_sheet_by_name(each)) for each in names} if len(names) > 1 else {}

    def grid(title: str) -> Grid:
        with _opening(name):
            rows = _rows(book.get_sheet_by_name(title), name, failed_cells(data, title, book.sheet_names.index(title)))
        return Grid(rows, f"sheet {title!r}", [], in_sheet=True)

    chosen = sorted(filter(counts.get, names), key=lambda each: -counts[each]) if counts else names
    if not chosen:
        raise InputError(f"{name} has nothing in {', '.join(map(repr, names))}. Check the file and the sheet.")
    return {title: partial(grid, title) for title in chosen}


def _filled_cells(sheet: Any) -> int:
    return sum(len(cells) - cells.count("") for cells in sheet.iter_rows()) if sheet.height else 0


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # a panic in the library is not an Exception
        raise InputError(
            f"{name} cannot be read as a spreadsheet ({str(error)[:80]}). "
            "Save it again as xlsx or CSV, with no password."
        ) from None


def _check_size(data: bytes, name: str) -> None:
    """A sheet is loaded as a full rectangle, so a small file with one far cell could take all the memory there is."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. Save the sheet as CSV."
            )
        for part in archive.infolist():
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if (_ods_cells if part.filename == "content.xml" else _xlsx_cells)(content) > MAX_SHEET_CELLS:
                raise InputError(
                    f"{name} has a sheet that spans more than the limit of {MAX_SHEET_CELLS} cells. "
                    "Delete stray cells far from the table, or save the sheet as CSV."
                )


def _xlsx_cells(content: bytes) -> int:
    height, letters = 0, set()
    for cell in _XLSX_CELL.finditer(content):
        letters.add(cell[1])
        height = max(height, int(cell[2]))
    return height * max(map(column_number, letters), default=0)


def _ods_cells(content: bytes) -> int:
    widths: Counter[int] = Counter()
    most = 0
    for sheet, row, column, attributes in ods_cells(content):
        if b"value" in attributes:
            widths[sheet] = max(widths[sheet], column)
            most = max(most, row * widths[sheet])
    return most


def _rows(sheet: Any, name: str, failed: Failed) -> Iterator[Row]:
    with _opening(name):
        # The library starts at the sheet's first row, but at its first filled column.
        margin, number = [""] * (sheet.start[1] if sheet.height else 0), 0
        for number, cells in enumerate(sheet.iter_rows() if sheet.height else (), 1):
            yield number, _with_errors(margin + [_text(cell) for cell in cells], failed.get(number, {}))
        yield from ((line, _with_errors([], failed[line])) for line in sorted(failed) if line > number)


def _with_errors(cells: list[str], errors: dict[int, str]) -> list[str]:
    """The library gives a cell that holds an error as empty."""
    for place, error in errors.items():
        cells += [""] * (place + 1 - len(cells))
        cells[place] = cells[place] or error
    return cells


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # A fourth decimal keeps 1.234 from being taken for thousands among text with decimal commas.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, datetime.date) and cell.year == 1900 and cell.month == 1:
        # A time of day that has run past midnight, which a spreadsheet counts as days from the start of 1900.
        cell = datetime.datetime.fromisoformat(str(cell)) - datetime.datetime(1899, 12, 31)
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return str(cell).replace(BETWEEN, " ")
