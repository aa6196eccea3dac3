"""Reading a table of the current by place and time."""

import re
from collections import defaultdict
from itertools import pairwise

import numpy as np

from wheelover.errors import InputError, fold_name
from wheelover.files import PathLike
from wheelover.formats.tables.cells import split_header
from wheelover.formats.tables.flows import flow_columns, read_flows
from wheelover.formats.tables.moments import past_midnight, read_moments, time_columns
from wheelover.formats.tables.places import position_columns, read_places
from wheelover.formats.tables.reading import Column, Table, read_table
from wheelover.models.environment import Current
from wheelover.notices import tell, warn
from wheelover.planning.currents import MAX_CURRENT_ROWS, MAX_STATIONS, CurrentTable, Station
from wheelover.units import DAY_S, FOOT_M, NAUTICAL_MILE_M, Array

_METRES = {"m": 1.0, "metres": 1.0, "meters": 1.0, "km": 1000.0, "nm": NAUTICAL_MILE_M, "ft": FOOT_M}
# Further from the start than this, they are a grid's northings and eastings.
_MOST_OFFSET_M = 1_000_000.0


def read_currents(path: PathLike, *, sheet: str | None = None) -> CurrentTable:
    """Read a table of the current at some places, and at some times if it changes.

    Args:
        path: A text table or a spreadsheet, with a row for each place and time. It has `lat` and `lon`, or `north_m`
            and `east_m` from the plan's start; `set` and `drift`, or `north_kn` and `east_kn`; and perhaps `time`.
        sheet: A spreadsheet's sheet, by name or number. By default the fullest that has a current.

    Returns:
        The table, which any planner takes as its `current`. Its `zero` has a time zone only if the file names one.
    """
    table = read_table(path, sheet=sheet, suits=lambda each: len(flow_columns(each.columns)) > 1)
    source = table.source
    if len(table.lines) > MAX_CURRENT_ROWS:
        raise InputError(f"{source} has more than the limit of {MAX_CURRENT_ROWS:,} rows. Keep those near the plan.")
    places, placed, charted = _places(table)
    parts = flow_columns([each for each in table.columns if each not in placed])
    if not (flows := read_flows(parts)):
        raise InputError(
            f"{source} has no columns that are plainly a current. "
            "Head them 'set' and 'drift_kn', or 'north_kn' and 'east_kn'."
        )
    currents, words = flows
    rows: dict[tuple[float, float], list[int]] = defaultdict(list)
    for row, place in enumerate(places):
        if currents[row] is not None:
            rows[place].append(row)
    if not 1 <= len(rows) <= MAX_STATIONS:
        raise InputError(
            f"{source} needs 1 to {MAX_STATIONS:,} places with a current, and has {len(rows):,}. "
            "Give those near the plan."
        )
    if blank := currents.count(None):
        warn(f"{source}: rows with no current were left out: {blank:,}.")
    times, dates = time_columns(table)
    if len(times) > 1:
        raise InputError(f"{source}: {times[0].label} and {times[1].label} both give the time. Keep one.")
    moments = read_moments(times[0], dates) if times else None
    if moments is None or np.isnan(moments.t_s).all():
        moments, t_s, zero = None, np.full(len(places), np.nan), None
    else:
        t_s, zero = moments.from_zero()
    if clock := bool(moments and moments.clock):
        t_s = _into_the_next_day(t_s, list(rows.values()))
    stations = [_station(table, place, own, currents, t_s) for place, own in rows.items()]
    for each in table.warnings:
        warn(f"{source}: {each}")
    tell(f"{source}: {len(stations):,} places, {f'at {moments.words}' if moments else 'steady'}; {words}.")
    return CurrentTable(stations, charted, zero, clock)


def _places(table: Table) -> tuple[list[tuple[float, float]], list[Column], bool]:
    """Each row's place, the columns that give it, and whether it is a latitude and a longitude."""
    if table.headers and (groups := position_columns(table)):
        lats, lons = read_places(groups, "current")
        return list(zip(lats.tolist(), lons.tolist(), strict=True)), [each for group in groups for each in group], True
    offsets: dict[str, tuple[Column, float]] = {}
    for column in table.columns:
        name, unit = split_header(column.header)
        if (found := re.fullmatch(r"(north|east)( of (the )?start)?", fold_name(name))) and unit.casefold() in _METRES:
            offsets[found[1]] = column, _METRES[unit.casefold()]
    if len(offsets) < 2:
        raise InputError(
            f"{table.source} has no columns that are plainly places. Head them 'lat' and 'lon', on WGS 84, or "
            "'north_m' and 'east_m', from the plan's start."
        )
    metres = []
    for column, unit_m in (offsets["north"], offsets["east"]):
        values = column.numbers()
        column.refuse_any(
            ~(np.abs(values) <= _MOST_OFFSET_M / unit_m),
            "is no distance from the plan's start. Give one within 1,000 km, or use lat and lon",
        )
        metres.append((values * unit_m).tolist())
    return list(zip(*metres, strict=True)), [column for column, _ in offsets.values()], False


def _into_the_next_day(t_s: Array, groups: list[list[int]]) -> Array:
    """Times of day, counted on past midnight at each place. One that begins only after midnight is of that day too."""
    timed = [rows for rows in groups if np.isfinite(t_s[rows]).all()]
    counted = t_s.copy()
    for rows in timed:
        counted[rows] = past_midnight(t_s[rows])
    if starts := [t_s[rows[0]] for rows in timed if counted[rows[-1]] > t_s[rows[-1]]]:
        for rows in timed:
            counted[rows] += DAY_S * (counted[rows[-1]] < min(starts) - DAY_S / 2)
    return counted


def _station(
    table: Table, place: tuple[float, float], rows: list[int], currents: list[Current | None], t_s: Array
) -> Station:
    """One place's rows, in time order and each once. With no time, it is steady."""
    untimed = np.isnan(t_s[rows])
    if untimed.any() and not untimed.all():
        line = table.lines[rows[int(untimed.argmax())]]
        raise InputError(f"{table.source}, line {line} has no time, though others at its place have. Fill it in.")
    times_s = dict(zip(rows, np.nan_to_num(t_s[rows]).tolist(), strict=True))
    ordered = sorted(rows, key=times_s.__getitem__)
    for one, other in pairwise(ordered):
        if times_s[one] == times_s[other] and currents[one] != currents[other]:
            cure = "Add a column 'time', or keep one." if untimed.all() else "Keep one, or give their dates."
            raise InputError(
                f"{table.source}, lines {table.lines[one]} and {table.lines[other]} give two currents for one place "
                f"and time. {cure}"
            )
    by_time = {times_s[row]: current for row in ordered if (current := currents[row])}
    return Station(place, list(by_time.values()), () if untimed.all() else list(by_time))
