"""The columns of a table that hold each row's position."""

import re
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from wheelover.errors import InputError
from wheelover.formats.tables.column import Column
from wheelover.formats.tables.coordinates import NAMES, axis_named, read_coordinates, read_whole_positions
from wheelover.formats.tables.positions import Axis, hemisphere, parse_coordinate, parse_position
from wheelover.formats.tables.reading import Table
from wheelover.units import Array

_WHOLE = re.compile(
    r"(?:wpt? )?(?:pos|posn|position|coordinates|lat\W{0,3}long?|latitude\W{1,3}longitude|координат[ыи])\b(.*)"
)
# The heading of a column that goes on with the coordinate before it.
_PART = re.compile(r"|min(?:utes)?\.?|sec(?:onds)?\.?|['′\"″]|мин|сек")
_IDLE_AFTER_WHOLE = re.compile(r"[\W_]*(?:(?:wgs\W?84|lat\W{0,3}long?|deg|dms|dd|ddm)[\W_]*)*")


def _mostly(column: Column, parse: Callable[[str], object]) -> bool:
    sample, good = column.sample(), 0
    for text in sample:
        try:
            good += parse(text) is not None
        except ValueError:
            continue
    return good > len(sample) / 2


def position_columns(table: Table) -> list[list[Column]]:
    """Those of latitude and those of longitude; or the one that has both; or none."""
    lats, lons = ([column for column in table.columns if axis_named(column.header) == axis] for axis in NAMES)
    named = [(column, _WHOLE.fullmatch(column.header[:200].casefold())) for column in table.columns]
    whole = [column for column, found in named if found and _IDLE_AFTER_WHOLE.fullmatch(found[1])]
    if table.headers is None:
        lats, lons = _unnamed_coordinates(table.columns)
        whole = [column for column in table.columns if _mostly(column, parse_position)]
    if lats and lons:
        return [_with_hemisphere(table, lats, "latitude"), _with_hemisphere(table, lons, "longitude")]
    return [whole] if len(whole) == 1 else []


def read_places(groups: list[list[Column]], what: str) -> list[Array]:
    """The latitudes and the longitudes. `what` is a row, as a message names it."""
    if len(groups) == 1:
        values = list(read_whole_positions(groups[0][0]))
    else:
        values = [read_coordinates(columns, axis) for columns, axis in zip(groups, NAMES, strict=True)]
    for columns, axis, each in zip(groups, NAMES, values, strict=False):
        if (gaps := np.isnan(each)).any():
            row = int(gaps.argmax())
            column = next((part for part in columns if not part.cell(row)), columns[0])
            raise column.error(row, f"leaves the {what} with no {axis}. Fill it in, or delete the row")
    return values


def _with_hemisphere(table: Table, columns: list[Column], axis: Axis) -> list[Column]:
    """A coordinate's columns, with any unnamed minutes and any N/S or E/W column that follow them."""
    if len(columns) > 1 and not all(re.fullmatch(r"\D?\d+\D?", text) for text in columns[0].sample()):
        if not _mostly(columns[-1], partial(hemisphere, axis=axis)):
            raise InputError(
                f"{table.source}: {columns[0].label} and {columns[1].label} both give the {axis}. Keep one."
            )
        return columns
    found = list(columns)
    for column in table.columns[table.columns.index(columns[-1]) + 1 :][:3]:
        if _mostly(column, partial(hemisphere, axis=axis)):
            return [*found, column]
        if not (table.headers and _PART.fullmatch(column.header.casefold())):
            break
        found.append(column)
    return found if all(re.fullmatch(r"\D?\d+\D?", text) for text in columns[0].sample()) else columns


def _unnamed_coordinates(columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """Latitude and then longitude in a table with no header, or nothing if they could be more than one pair."""
    north = [at for at, each in enumerate(columns) if _mostly(each, partial(hemisphere, axis="latitude"))]
    east = [at for at, each in enumerate(columns) if _mostly(each, partial(hemisphere, axis="longitude"))]
    if len(north) == len(east) == 1 and 0 < (width := east[0] - north[0] - 1) <= min(north[0], 3):
        return columns[north[0] - width : north[0]], columns[north[0] + 1 : east[0]]
    pairs = [
        (lat, lon)
        for lat, lon in pairwise(columns)
        if _mostly(lat, partial(parse_coordinate, axis="latitude"))
        and _mostly(lon, partial(parse_coordinate, axis="longitude"))
        and (len(columns) == 2 or not all(text.isdigit() for text in lat.sample()))
    ]
    pairs = [pair for pair in pairs if any(map(str.isalpha, "".join(pair[0].sample())))] or pairs
    return ([pairs[0][0]], [pairs[0][1]]) if len(pairs) == 1 else ([], [])
