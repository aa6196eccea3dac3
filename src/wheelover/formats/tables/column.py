"""One column of a table: its cells as text, and as numbers."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from wheelover.errors import InputError
from wheelover.formats.tables.cells import AmbiguousError, decimal_mark, is_error, is_gap, to_number
from wheelover.units import Array

# Between the cells of a block. No text holds it.
BETWEEN = "\0"
# A column with more than this share of unreadable cells is not what it was taken for.
_MOST_UNREADABLE = 0.2
_SAMPLE_CELLS, _SAMPLE_BLOCKS = 300, 30

Faults = list[tuple[int, str]]


@dataclass(frozen=True, eq=False)
class Column:
    """Trimmed cells, kept as a few long texts so that they take no more memory than the file did.

    `number` counts from 1, `lines` holds each cell's line in `source`, and `decimal` is the mark that the table as a
    whole shows. If there is a list of `unread` cells, a few that cannot be read are counted there, and not refused.
    """

    source: str
    number: int
    header: str
    blocks: Sequence[str]
    lines: NDArray[np.int64]
    decimal: str = ""
    in_sheet: bool = False
    unread: list[str] | None = None

    @property
    def label(self) -> str:
        """The column, as a message names it."""
        return f"column {self.header[:60]!r}" if self.header else f"column {self.number}"

    @property
    def filled(self) -> bool:
        """Whether any cell holds anything."""
        return any(block.count(BETWEEN) < len(block) for block in self.blocks)

    def cells(self) -> Iterator[str]:
        """Every cell, from the top."""
        return chain.from_iterable(block.split(BETWEEN) for block in self.blocks)

    def cell(self, row: int) -> str:
        """One cell."""
        return next(islice(self.cells(), row, None))

    def place(self, row: int) -> str:
        """Where a cell is, as a message names it."""
        letters, number = "", self.number
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"line {self.lines[row]}, {self.label}" + f" (cell {letters}{self.lines[row]})" * self.in_sheet

    def error(self, row: int, fault: str) -> InputError:
        """The error for one cell. `fault` follows the cell's text, and ends with the cure."""
        if is_error(text := self.cell(row)):
            fault = "is a spreadsheet's error. Mend its formula, or type the value"
        return InputError(f"{self.source}, {self.place(row)}: {text[:40]!r} {fault}.")

    def refuse_any(self, faulty: NDArray[np.bool_], fault: str) -> None:
        """Raise the error for the first of the rows that are `faulty`, if any is."""
        if faulty.any():
            raise self.error(int(faulty.argmax()), fault)

    @cached_property
    def _sample(self) -> list[str]:
        blocks = [block for block in self.blocks if block.count(BETWEEN) < len(block)]
        filled = [
            text for block in blocks[:: len(blocks) // _SAMPLE_BLOCKS + 1] for text in block.split(BETWEEN) if text
        ]
        return [text for text in filled[:: len(filled) // _SAMPLE_CELLS + 1] if not is_gap(text)]

    def sample(self) -> list[str]:
        """Cells that are not gaps, from all along the column."""
        return self._sample

    def attempt(
        self, parse: Callable[[str], float], at_once: Callable[[str], Array] | None = None
    ) -> tuple[Array, Faults]:
        """Each cell through `parse`, with NaN for gaps and for the faults, which are listed by row.

        `at_once` is a quicker way with a whole block, which raises ValueError if it cannot be sure of it.
        """
        known = lru_cache(4096)(lambda text: math.nan if is_gap(text) else parse(text))
        values, row = np.full(len(self.lines), np.nan), 0
        faults: Faults = []
        for block in self.blocks:
            if (found := _tried(at_once, block)) is not None:
                values[row : row + len(found)] = found
                row += len(found)
                continue
            for text in block.split(BETWEEN):
                try:
                    values[row] = known(text)
                except AmbiguousError as error:
                    raise self.error(row, str(error)) from None
                except ValueError as error:
                    faults.append((row, str(error)))
                row += 1
            if len(faults) > _MOST_UNREADABLE * len(values):
                break
        return values, faults

    def settle(self, values: Array, faults: Faults) -> Array:
        """The values, once their faults are counted or else refused."""
        if not faults:
            return values
        row, fault = faults[0]
        if self.unread is None or len(faults) > _MOST_UNREADABLE * (len(faults) + np.isfinite(values).sum()):
            raise self.error(row, fault)
        first = f"{'the first on ' * (len(faults) > 1)}{self.place(row)}: {self.cell(row)[:40]!r}"
        if (words := f"Cells that could not be read were left out: {len(faults):,} ({first}).") not in self.unread:
            self.unread.append(words)
        return values

    def parsed(self, parse: Callable[[str], float], at_once: Callable[[str], Array] | None = None) -> Array:
        """Each cell through `parse`, with NaN for gaps. A ValueError from it is put down to the cell."""
        return self.settle(*self.attempt(parse, at_once))

    def numbers(self, tidied: Callable[[str], str] = str) -> Array:
        """The column as floats, with NaN for gaps. A cell that is no plain number is first `tidied`."""
        decimal = decimal_mark(map(tidied, self.sample())) or self.decimal
        return self.parsed(lambda text: to_number(tidied(text), decimal), lambda block: plain_numbers(block, decimal))


def plain_numbers(block: str, decimal: str) -> Array:
    """A block of numbers that Python reads as we do, and of empty cells."""
    if "_" in block or (decimal == "," and "." in block):
        raise ValueError("not plain")
    cells = (block.replace(",", ".") if decimal == "," else block).split(BETWEEN)
    if "" in cells:
        cells = [text or "nan" for text in cells]
    values = np.fromiter(map(float, cells), float, len(cells))
    if np.isinf(values).any():
        raise ValueError("too large")
    return values


def _tried(at_once: Callable[[str], Array] | None, block: str) -> Array | None:
    try:
        return at_once(block) if at_once else None
    except ValueError:
        return None
