"""The cells of a spreadsheet that hold an error, or a formula that was never worked out.

The library that reads the values gives these as empty, and so a waypoint could vanish.
"""

import io
import posixpath
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator

from defusedxml import ElementTree

# By row from 1, and by column from 0.
Failed = dict[int, dict[int, str]]

_UNWORKED = "#FORMULA!"
_XLSX_FAILED = re.compile(
    rb'<(?:\w+:)?c (?=[^<>]*?\br="([A-Z]{1,3})(\d{1,9})")(?:(?=[^<>]*\bt="e")[^<>]*>(?:<(?:\w+:)?f\b[^<]*(?:</[^<]*)?)?'
    rb"\s*(?:<(?:\w+:)?v>([^<]{1,20}))?"
    rb'|(?![^<>]*\bt="(?:str|inlineStr)")[^<>]*><f\b[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>)'
)
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,12})')
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# A sheet's first record, a cell with an error, and a formula whose result is one.
_XLS_RECORD = re.compile(
    rb"(\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00)|\x05\x02\x08\x00(.{3}\x00)..(.)\x01"
    rb"|\x06\x00..(.{3}\x00)..\x02\x00(.)\x00\x00\x00\xff\xff",
    re.DOTALL,
)


def column_number(letters: bytes) -> int:
    """A is 1."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))


def ods_cells(content: bytes) -> Iterator[tuple[int, int, int, bytes]]:
    """Each cell's sheet from 0, the last row and column that it fills from 1, and its attributes."""
    sheet, row, column = -1, 0, 0
    for part in _ODS_PART.finditer(content):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(part[2])) else 1
        if part[1] == b"table":
            sheet, row = sheet + 1, 0
        elif part[1] == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            yield sheet, row, column, part[2]


def failed_cells(data: bytes, title: str, number: int) -> Failed:
    """Those of the sheet with that name, which is so many from the first."""
    failed: Failed = defaultdict(dict)
    for row, column, error in (_in_zip if data.startswith(b"PK") else _in_xls)(data, title, number):
        failed[row][column - 1] = error
    return failed


def _in_zip(data: bytes, title: str, number: int) -> Iterator[tuple[int, int, str]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            content = archive.read("content.xml")
            cells = ods_cells(content) if b'"error"' in content else ()
            yield from (
                (row, column, "#ERROR!") for at, row, column, said in cells if at == number and b'"error"' in said
            )
        elif "xl/workbook.xml" in archive.namelist():
            content = archive.read(_sheet_part(archive, title))
            for cell in _XLSX_FAILED.finditer(content) if b't="e"' in content or b"<f" in content else ():
                yield int(cell[2]), column_number(cell[1]), cell[3].decode("utf-8", "replace") if cell[3] else _UNWORKED


def _sheet_part(archive: zipfile.ZipFile, title: str) -> str:
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{part}")) for part in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == title)
    link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
    target: str = next(each.get("Target") for each in links if each.get("Id") == link)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _in_xls(data: bytes, _: str, number: int) -> Iterator[tuple[int, int, str]]:
    """The records are found by their form, which holds so long as the file's sectors are in order."""
    sheet = -1
    for found in _XLS_RECORD.finditer(data):
        sheet += bool(found[1])
        if not found[1] and sheet == number and (error := _XLS_ERRORS.get(ord(found[3] or found[5]))):
            row, column = struct.unpack("<HH", found[2] or found[4])
            yield row + 1, column + 1, error
