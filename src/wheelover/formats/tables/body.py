"""Gathering a table's rows into columns. No row is left out without an account of it."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wheelover.errors import InputError
from wheelover.formats.tables.cells import is_gap, is_value, to_number
from wheelover.formats.tables.column import BETWEEN
from wheelover.formats.tables.delimited import Block, Grid, Row
from wheelover.formats.tables.layout import extent, filled

MAX_TABLE_CELLS = 50_000_000
_LONGEST_FOOTER = 20
_TOTALS = ("total", "sum", "mean", "average", "min", "max", "count", "итого", "всего", "разом")


class LeftOut(NamedTuple):
    """A row that is not among the data. If it may have held some, `fault` says what is wrong, and the cure."""

    line: int
    fault: str | None = None


class Body:
    """The rows below the names. `above` are the rows before them, and `sample` the first of the rest."""

    def __init__(self, source: str, grid: Grid, width: int, above: list[Row], sample: list[Row]) -> None:
        self.source, self.grid, self.width, self.sample = source, grid, width, sample
        self.above = {tuple(filled(cells)) for _, cells in above}
        counts = Counter(place for _, cells in sample for place, cell in enumerate(cells) if is_value(cell))
        self.figures = sorted(place for place, count in counts.items() if count >= len(sample) / 2)
        self.first = min((place for _, cells in sample for place, cell in enumerate(cells) if cell), default=0)
        self.full = all(len(cells) >= width for _, cells in sample[:-1])
        self.left_out = [
            LeftOut(line, "has figures like the table's, but stands above it. Move it down, or delete it")
            for line, cells in above
            if len(self.figures) > 1 and extent(cells) <= width and self._figures_in(cells) == len(self.figures)
        ]

    def _figures_in(self, cells: list[str]) -> int:
        return sum(is_value(cells[place]) for place in self.figures if place < len(cells))

    def gather(self, rows: Iterable[Row | Block]) -> tuple[list[list[str]], NDArray[np.int64]]:
        """Each column's blocks of cells, and each row's line."""
        columns: list[list[str]] = [[] for _ in range(self.width)]
        lines, count = [np.array([], np.int64)], 0
        for numbers, texts in self._blocks(rows):
            count += len(numbers) * self.width
            if count > MAX_TABLE_CELLS:
                raise InputError(f"{self.source} has more than the limit of {MAX_TABLE_CELLS} cells. Split the file.")
            lines.append(numbers)
            for column, text in zip(columns, texts, strict=True):
                column.append(text)
        return columns, np.concatenate(lines)

    def _blocks(self, rows: Iterable[Row | Block]) -> Iterator[tuple[NDArray[np.int64], list[str]]]:
        for kind, run in groupby(self._data(self._of_its_width(rows)), type):
            if kind is Block:
                yield from ((each[0] + np.arange(each[1]), each[2]) for each in run)  # type: ignore[arg-type,misc]
            while some := list(islice(run, 1 + 20_000 // max(self.width, 1))):
                cells = zip(*(row[1] for row in some), strict=True)
                yield np.array([row[0] for row in some]), [BETWEEN.join(map(str.strip, each)) for each in cells]

    def _of_its_width(self, rows: Iterable[Row | Block]) -> Iterator[Row | Block]:
        for row in rows:
            if isinstance(row, Block) and len(row.columns) != self.width:
                cells = zip(*(column.split(BETWEEN) for column in row.columns), strict=True)
                yield from enumerate(map(list, cells), row.line)
            else:
                yield row

    def _data(self, rows: Iterable[Row | Block]) -> Iterator[Row | Block]:
        """The rows that are data. One with a word where figures belong is held back, in case it is a footer."""
        held: list[Row] = []
        remarks: list[Row] = []
        begun = False
        for row in rows:
            if not isinstance(row, Block) and (len(row[1]) != self.width or not row[1][self.first][:1].isdigit()):
                line, cells = row = row[0], [cell.strip() for cell in row[1]]
                words = filled(cells)
                if tuple(words) in self.above:
                    continue
                wordy = not is_value(words[0]) and not is_gap(words[0]) and not words[0][0].isdigit()
                remark = len(words) == 1 or (self.grid.spaced and len(cells) != self.width)
                if wordy and remark and len(self.figures) > 1:
                    remarks.append(row)
                    continue
                if line == self.grid.open_line and len(cells) < self.width and self.full:
                    self.left_out.append(LeftOut(line, "seems cut short. Complete it, or end it with a line break"))
                    continue
                leads = self.first in self.figures and cells[self.first : self.first + 1] == words[:1]
                footer = leads or (len(self.figures) > 1 and _is_total(words[0]) and self._sums_up(cells))
                if wordy and footer and len(held) < _LONGEST_FOOTER:
                    held.append(row)
                    continue
            if held or remarks:
                self.left_out += [self._remark(*each, among_data=begun) for each in remarks]
                yield from filter(None, (self._fitted(*each) for each in held))
                held, remarks = [], []
            begun = True
            if isinstance(row, Block) or len(row[1]) == self.width:
                yield row
            elif fitted := self._fitted(*row):
                yield fitted
        self.left_out += [self._remark(*each, among_data=False) for each in remarks]
        self.left_out += [self._footer(*each) for each in held]

    def _sums_up(self, cells: list[str]) -> bool:
        """A place may be named Total, but then it has a whole row, and not the sum of those above."""
        if self._figures_in(cells[: self.figures[1] + 1]) < 2:
            return True
        try:
            *above, total = (
                to_number(row[self.figures[0]], "," if "," in cells[self.figures[0]] else ".") for _, row in self.sample
            )
        except (ValueError, IndexError):
            return False
        return len(above) > 1 and math.isclose(sum(above), total, rel_tol=1e-3)

    def _remark(self, line: int, cells: list[str], among_data: bool) -> LeftOut:
        """A lone word where the rows have their names may be a row that lacks the rest."""
        named = among_data and self.first not in self.figures and len(cells) == self.width
        doubtful = named or sum(map(is_value, cells)) >= max(len(self.figures) - 1, 2)
        fault = f"has {' '.join(filled(cells))[:40]!r}, which is not a whole row. Complete it, or begin a remark with #"
        return LeftOut(line, fault if doubtful else None)

    def _footer(self, line: int, cells: list[str]) -> LeftOut:
        words = filled(cells)
        filled_up = (
            all(place < len(cells) and cells[place] for place in self.figures[:2]) and len(words) >= self.width - 1
        )
        doubtful = filled_up and not _is_total(words[0]) and not words[0].endswith(":")
        fault = f"has {words[0][:40]!r} where figures belong. Correct it, or begin a remark with #"
        return LeftOut(line, fault if doubtful else None)

    def _fitted(self, line: int, cells: list[str]) -> Row | None:
        if extent(cells) > self.width or (self.grid.spaced and len(cells) < self.width):
            cure = "Mark an empty cell with NaN" if len(cells) < self.width else "Look for a stray separator"
            self.left_out.append(LeftOut(line, f"has {len(cells)} cells where the table has {self.width}. {cure}"))
            return None
        return line, (cells + [""] * self.width)[: self.width]


def _is_total(word: str) -> bool:
    return word.casefold().replace(":", " ").split()[:1] in ([each] for each in _TOTALS)
