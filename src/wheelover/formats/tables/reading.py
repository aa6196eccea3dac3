"""The one reader for tables: delimited text, aligned text and spreadsheets, as people save them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from wheelover.errors import InputError
from wheelover.files import PathLike, decode, read_bytes
from wheelover.formats.tables.body import Body, LeftOut
from wheelover.formats.tables.cells import decimal_mark, split_header
from wheelover.formats.tables.column import Column
from wheelover.formats.tables.delimited import SAMPLE_ROWS, Block, Grid, Row, text_grid
from wheelover.formats.tables.layout import layout, usual_width
from wheelover.formats.tables.workbook import is_workbook, workbook_grids
from wheelover.notices import gathering
from wheelover.wording import first_few

__all__ = ["Column", "Table", "read_table", "split_header", "table_in"]

MAX_TABLE_BYTES = 300_000_000
MAX_TABLE_COLUMNS = 2000
# A record may lose this share of its rows as unreadable. Beyond that, its layout was misjudged.
_MOST_LOST = 0.2


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of equal length. `lines` holds each row's line in the file, and `understood` says how it was read."""

    source: str
    columns: list[Column]
    lines: NDArray[np.int64]
    understood: str
    warnings: list[str] = field(default_factory=list)

    @property
    def headers(self) -> list[str] | None:
        """The columns' names, each with any unit from the row below, or None if the table has no header."""
        headers = [column.header for column in self.columns]
        return headers if any(headers) else None


def read_table(
    path: PathLike, *, sheet: str | None = None, record: bool = False, suits: Callable[[Table], bool] | None = None
) -> Table:
    """The table in a file. Titles, comments, blank rows and columns, repeated headers and footers are left out.

    A row or a cell that cannot be read is refused. In a `record`, such as a log, a few are counted instead.
    `sheet` is a spreadsheet's sheet, by name or by number from 1. The default is the fullest of those that `suits`.
    """
    source, data = str(path), read_bytes(path, MAX_TABLE_BYTES)
    if is_workbook(data):
        return _best_sheet(workbook_grids(data, source, None if sheet is None else str(sheet)), source, record, suits)
    with gathering() as noticed:
        text = decode(data, source)
    del data
    table = _table(text_grid(text, source), source, record)
    table.warnings[:0] = noticed.warnings + [f"{source} has no sheets, so --sheet was not used."] * bool(sheet)
    return table


def table_in(text: str, source: str) -> Table:
    """The table in text that has already been decoded."""
    return _table(text_grid(text, source), source, False)


def _best_sheet(
    grids: dict[str, Callable[[], Grid]], source: str, record: bool, suits: Callable[[Table], bool] | None
) -> Table:
    def wanted(name: str) -> bool:
        """By the sheet's first rows, and with any damage let pass."""
        grid = grids[name]()
        try:
            table = _table(replace(grid, rows=islice(grid.rows, 2 * SAMPLE_ROWS)), source, None)
            return suits is None or suits(table)
        except InputError:
            return False

    best, *others = [name for name in grids if len(grids) == 1 or wanted(name)] or [next(iter(grids))]
    table = _table(grids[best](), source, record)
    if others:
        names = first_few(map(repr, others), 8)
        table.warnings.insert(0, f"Only the fullest sheet, {best!r}, was read. Choose {names} with --sheet.")
    return table


def _table(grid: Grid, source: str, record: bool | None) -> Table:
    rows: Iterator[Row | Block] = (row for row in grid.rows if isinstance(row, Block) or any(map(str.strip, row[1])))
    head: list[Row] = []
    for row in rows:
        if isinstance(row, Block) or len(head) == SAMPLE_ROWS:
            rows = chain([row], rows)
            break
        head.append((row[0], [cell.strip() for cell in row[1]]))
    if not head:
        raise InputError(f"{source} is empty. Check the file's name.")
    headers, header_line, start = layout(head, grid)
    width = len(headers) or usual_width(head[start:], grid.spaced)
    if width > MAX_TABLE_COLUMNS:
        raise InputError(f"{source} has more than the limit of {MAX_TABLE_COLUMNS} columns. Keep only those needed.")
    body = Body(source, grid, width, head[:start], head[start:])
    blocks, lines = body.gather(chain(head[start:], rows))
    warnings = (
        []
        if record is None
        else _account(sorted(body.left_out, key=lambda each: each.line), source, len(lines) * record)
    )
    if not len(lines):
        raise InputError(f"{source} has no rows of data. Check the file's name, and that it was saved whole.")

    columns = [
        Column(source, number, header, texts, lines, in_sheet=grid.in_sheet, unread=warnings if record else None)
        for number, (header, texts) in enumerate(zip(headers or [""] * width, blocks, strict=True), 1)
    ]
    decimal = decimal_mark(cell for column in columns for cell in column.sample())
    columns = [replace(column, decimal=decimal) for column in columns if column.header or column.filled]
    names = f"names on line {header_line}" if headers else "no header"
    commas = ", decimal commas" if decimal == "," else ""
    understood = f"Read as {grid.kind}{commas}: {names}, {len(lines)} rows on lines {lines[0]} to {lines[-1]}."
    return Table(source, columns, lines, understood, warnings)


def _account(left_out: list[LeftOut], source: str, rows_to_spare: int) -> list[str]:
    """A warning of the rows that were left out; or the error for the first, if too many may have held data."""
    lost = [each for each in left_out if each.fault]
    if len(lost) > (max(_MOST_LOST * rows_to_spare, 1) if rows_to_spare else 0):
        raise InputError(f"{source}, line {lost[0].line} {lost[0].fault}.")
    listed = first_few((each.line for each in left_out), 5)
    return [f"Left out, as remarks or incomplete: line{'s' * (len(left_out) > 1)} {listed}."] * bool(left_out)
