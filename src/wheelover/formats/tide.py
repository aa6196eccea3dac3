"""Reading a table of the tide."""

import re
from dataclasses import replace

import numpy as np

from wheelover.charts.tide import MAX_TIDE_M, MAX_TIDE_ROWS, Tide
from wheelover.errors import InputError
from wheelover.files import PathLike, decode, read_bytes
from wheelover.formats.tables.cells import is_value
from wheelover.formats.tables.heights import named_length, read_heights
from wheelover.formats.tables.moments import Moments, past_midnight, read_moments, time_columns
from wheelover.formats.tables.reading import Column, Table, read_table, table_in
from wheelover.formats.tables.workbook import is_workbook
from wheelover.notices import tell, warn
from wheelover.units import Array

MAX_TIDE_BYTES = 100_000_000
_PREDICTED = re.compile(r"\b(pred|predicted|predictions?|forecast)\b")
_HEIGHT = re.compile(
    r"\b(heights?|ht|hgt|tide|level|wl|elevation|hw|lw|verified|observed|preliminary|höhe|hauteur|высота|висота|уровень)\b"
    rf"|{_PREDICTED.pattern}|^(h|z|m|ft|cm|metres|meters|feet)\b"
)
# NOAA gives these headings to feet and to metres alike.
_EITHER_UNIT = re.compile(r"pred|prediction|water level")
_STATED_UNIT = re.compile(r"^\W*(?:prediction ?)?units?\W{1,4}(?:(feet|ft|english)|(centim|cm)|met|m\b)", re.I | re.M)
_OTHER_DATUM = re.compile(r"^\W*datum\W{1,4}(msl|mtl|dtl|mhh?w|navd|ngvd|stnd|odn|mean sea level)", re.I | re.M)
# NOAA's text files line their columns up with runs of tabs.
_NOAA_HEADER = re.compile(r"^Date[ \t]+Day[ \t]+Time[ \t]+Pred", re.MULTILINE)
_HEAD_THEM = "Head the columns 'time' and 'height_m'"
# Heights of one tide in two units differ by their rounding.
_ROUNDING_M = 0.06


def read_tide(path: PathLike, *, sheet: str | None = None) -> Tide:
    """Read a table of times, and of the tide's heights above chart datum.

    Args:
        path: A text table or a spreadsheet. It may list the tide at any interval, or only high and low waters.
        sheet: A spreadsheet's sheet, by name or number. By default the fullest that has times.

    Returns:
        The tide. Its `zero` has a time zone only if the file names one.
    """
    table, unit = _opened(path, sheet)
    times, dates = time_columns(table)
    if not times:
        raise InputError(f"{table.source} has no column of times. {_HEAD_THEM}.")
    pairs = _pairs(table, times, dates)
    found = [read_moments(time, dates) for time, _ in pairs]
    if len({(each.dated, each.clock, each.zone_s is None) for each in found}) > 1:
        raise InputError(f"{table.source}: its columns of times are not written alike. Write them all in one way.")
    heights = [_heights(column, unit) for _, column in pairs]
    moments = replace(found[0], t_s=np.column_stack([each.t_s for each in found]).ravel())
    height_m = np.column_stack([values for values, _ in heights]).ravel()
    cells = _in_order(moments, height_m, pairs)
    t_s, zero = replace(moments, t_s=moments.t_s[cells]).from_zero()
    tide = Tide((past_midnight(t_s) if moments.clock else t_s).tolist(), height_m[cells].tolist(), zero, moments.clock)
    for words in table.warnings:
        warn(f"{table.source}: {words}")
    turning = " They are high and low waters." * tide.turning_points
    tell(
        f"{table.source}: {len(cells):,} heights from {pairs[0][1].label}, in {heights[0][1]}, "
        f"at {moments.words}.{turning}"
    )
    return tide


def _opened(path: PathLike, sheet: str | None) -> tuple[Table, str]:
    """The table, and any unit that is stated above it."""
    source, data = str(path), read_bytes(path, MAX_TIDE_BYTES)
    if is_workbook(data):
        return read_table(path, sheet=sheet, suits=lambda each: bool(time_columns(each)[0])), ""
    text = decode(data, source)
    if datum := _OTHER_DATUM.search(text[:4000]):
        raise InputError(
            f"{source} gives heights from {datum[1]}, which is not chart datum. Get the table on the chart's own "
            "datum, such as MLLW or LAT."
        )
    if header := _NOAA_HEADER.search(text[:4000]):
        body = re.sub(r" *\t[ \t]*", "\t", text[header.start() :])
        table = table_in("\n" * text.count("\n", 0, header.start()) + body, source)
    else:
        table = table_in(text, source)
    stated = _STATED_UNIT.search(text[:4000])
    return table, ("ft" if stated[1] else "cm" if stated[2] else "m") if stated else ""


def _pairs(table: Table, times: list[Column], dates: Column | None) -> list[tuple[Column, Column]]:
    """Each column of times with its heights. A row may have a whole day's high and low waters."""
    others = [
        each for each in table.columns if each not in times and each is not dates and any(map(is_value, each.sample()))
    ]
    heights = [each for each in others if _HEIGHT.search(named_length(each.header)[0])]
    heights = heights or (others if table.headers is None and len(others) == len(times) else [])
    if not heights:
        raise InputError(f"{table.source} has no column that is plainly the tide's height. {_HEAD_THEM}.")
    if len(times) == len(heights) > 1 and all(
        one.number < other.number for one, other in zip(heights, times[1:], strict=False)
    ):
        return list(zip(times, heights, strict=True))
    if len(times) > 1:
        raise InputError(f"{table.source}: {times[0].label} and {times[1].label} both give the time. Keep one.")
    first, *rest = [each for each in heights if _PREDICTED.search(named_length(each.header)[0])] or heights
    for other in rest:
        one_m, other_m = (read_heights(each, named_length(each.header)[1])[0] for each in (first, other))
        if (np.abs(one_m - other_m) > _ROUNDING_M).any():
            raise InputError(f"{table.source}: {first.label} and {other.label} give different heights. Keep one.")
    return [(times[0], first)]


def _heights(column: Column, stated: str) -> tuple[Array, str]:
    name, unit = named_length(column.header)
    first = name.partition(" ")[0]
    values, unit = read_heights(
        column, unit or (first if first in ("m", "ft", "cm", "metres", "meters", "feet") else stated)
    )
    if not unit and _EITHER_UNIT.fullmatch(name):
        raise InputError(
            f"{column.source}: {column.label} could be in feet or in metres. Head it 'height_ft' or 'height_m'."
        )
    column.refuse_any(
        np.abs(values) > MAX_TIDE_M, f"in {unit or 'm'} is more than any tide. Correct it, or the column's unit"
    )
    if not unit:
        warn(f"{column.source}: {column.label} was taken as metres. If it is not, head it 'height_ft' or 'height_cm'.")
    return values, unit or "m"


def _in_order(moments: Moments, height_m: Array, pairs: list[tuple[Column, Column]]) -> np.ndarray:
    """The cells that have a height, counted row by row, in time order and each once."""

    def refuse(cell: int, fault: str) -> InputError:
        return pairs[cell % len(pairs)][0].error(cell // len(pairs), fault)

    source, t_s = pairs[0][0].source, moments.t_s
    for cell in np.flatnonzero(np.isnan(t_s) & np.isfinite(height_m))[:1].tolist():
        raise refuse(cell, "leaves the height with no date or time. Fill it in, or delete the row")
    if blank := np.count_nonzero(np.isfinite(t_s) & np.isnan(height_m)):
        warn(f"{source}: times with no height were left out: {blank:,}.")
    cells = np.flatnonzero(np.isfinite(height_m))
    if len(pairs) > 1 and not moments.clock:
        cells = cells[np.argsort(t_s[cells], kind="stable")]
    elif not moments.clock and (np.diff(t_s[cells]) <= 0).all():
        cells = cells[::-1]
    if len(cells):
        cells = cells[np.append(True, (np.diff(t_s[cells]) != 0) | (np.diff(height_m[cells]) != 0))]
    if not 2 <= len(cells) <= MAX_TIDE_ROWS:
        cure = "Keep the days that are needed." if len(cells) > 1 else "Add rows, or give the tide as one height."
        raise InputError(f"{source} needs 2 to {MAX_TIDE_ROWS:,} heights, and has {len(cells):,}. {cure}")
    steps_s = np.diff(past_midnight(t_s[cells]) if moments.clock else t_s[cells])
    for at in np.flatnonzero(steps_s <= 0)[:1].tolist():
        line = pairs[0][0].lines[cells[at] // len(pairs)]
        raise refuse(
            int(cells[at + 1]),
            f"is not after the time on line {line}. Put the rows in order, each once, and with no change of the clocks",
        )
    return cells
