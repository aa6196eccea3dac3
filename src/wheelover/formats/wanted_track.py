"""A wanted track: a table with a row for each time."""

import re

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PathLike
from wheelover.formats.logs.columns import Meaning, meaning_of
from wheelover.formats.tables.reading import Column, Table, read_table
from wheelover.formats.tables.times import is_bare_clock, is_clock, read_times
from wheelover.limits import MAX_FOLLOWED_ROWS
from wheelover.notices import tell, warn
from wheelover.planning.follow.wanted import COLUMNS, WantedTrack
from wheelover.units import Array

_NAMES = dict(zip(("time", "north", "east", "heading"), COLUMNS, strict=True))
_UNIT_IN_CELL = {"time": "s", "north": "m", "east": "m", "heading": "°T?|deg"}


def read_track(path: PathLike, *, sheet: str | None = None) -> WantedTrack:
    """Read a wanted track for `follow` from a text table or a spreadsheet.

    Args:
        path: The file. It has the columns `t_s`, `north_m`, `east_m` and `heading_deg`, or plain headings such as
            "Time" and "North (cbl)". Any other column is left out.
        sheet: A spreadsheet's sheet, by name or number. By default the fullest that has those columns.

    Returns:
        Its rows, in seconds, metres and degrees.
    """
    table = read_table(path, sheet=sheet, suits=lambda each: len(_columns(each)) == len(COLUMNS))
    if len(table.lines) > MAX_FOLLOWED_ROWS:
        raise InputError(f"{path} has more than the limit of {MAX_FOLLOWED_ROWS:,} rows. Keep fewer.")
    columns = _columns(table)
    if missing := [name for name in COLUMNS if name not in columns]:
        raise InputError(f"{path} has no column for {', '.join(missing)}. Head its columns {','.join(COLUMNS)}.")
    values = {name: _values(*columns[name]) for name in COLUMNS}
    for name, (column, _) in columns.items():
        column.refuse_any(np.isnan(values[name]), "is no value. Give every row its time, position and heading")
    if (early := np.diff(values["t_s"]) <= 0).any():
        raise columns["t_s"][0].error(int(early.argmax()) + 1, "is no later than the row above. Sort the rows by time")
    columns["heading_deg"][0].refuse_any(
        np.abs(values["heading_deg"]) > 3600, "is no heading. Give degrees true, from 0 to 360"
    )
    for warning in table.warnings:
        warn(warning)
    tell(f"Track: {table.understood}")
    return WantedTrack(**values)


def _columns(table: Table) -> dict[str, tuple[Column, Meaning]]:
    """The column for each of the four. A heading that is ordered, or magnetic, is not hers."""
    found: dict[str, tuple[Column, Meaning]] = {}
    for column in table.columns:
        meaning = meaning_of(column.header)
        if meaning is None or meaning.quantity not in _NAMES or meaning.marks & {"ordered", "magnetic"}:
            continue
        if meaning.strange_unit:
            fault = f"has a unit that is not known, {meaning.strange_unit!r}. Use s, m or deg."
            raise InputError(f"{table.source}: the {column.label} {fault}")
        if (name := _NAMES[meaning.quantity]) in found:
            raise InputError(f"{table.source} has two columns for {name}. Keep one.")
        found[name] = column, meaning
    return found


def _values(column: Column, meaning: Meaning) -> Array:
    unit = meaning.unit
    if meaning.quantity != "time" or not (is_clock(column) or isinstance(unit, str)):
        written = _UNIT_IN_CELL[meaning.quantity]
        tidied = str if unit not in (None, 1.0) else lambda text: re.sub(rf"(?<=\d) ?({written})$", "", text)
        return column.numbers(tidied) * float(unit or 1.0)
    if is_bare_clock(column) and not isinstance(unit, str):
        cure = "Head the column 'time (mm:ss)' or 'time (hh:mm)'"
        raise column.error(len(column.lines) - 1, f"could be hours and minutes, or minutes and seconds. {cure}")
    times_s = read_times(column, unit)[0]
    return times_s - times_s[0]
