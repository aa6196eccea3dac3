"""The user's own soundings, depth areas and hazards in a table."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from wheelover.charts.sweep import Shapes
from wheelover.errors import InputError
from wheelover.formats.charts.content import MAX_DEPTH_M, MAX_DRYING_M, Content
from wheelover.formats.charts.own_features import (
    MAX_FEATURES,
    MAX_SOUNDINGS,
    PROJECTED,
    Gathered,
    check_sign,
    role_of,
    third_coordinate_depths,
)
from wheelover.formats.tables.cells import decimal_mark
from wheelover.formats.tables.heights import named_length, read_heights
from wheelover.formats.tables.places import position_columns, read_places
from wheelover.formats.tables.reading import Column, Table, read_table
from wheelover.units import Array

_WKT = re.compile(r"(srid=(\d+);)? *((multi)?(polygon|point|linestring)) *(z|m|zm)? *\(", re.IGNORECASE)
_GRID = re.compile(r"(utm )?(eastings?|northings?|east|north|e|n)")
_HEAD_THEM = "Head the columns 'lat', 'lon' and 'depth_m'"


def read_depth_table(path: Path) -> Content:
    """Soundings, a row each; or features, each with its outline as WKT, or with a position and a kind."""
    table = read_table(path, suits=lambda each: bool(_outlines(each) or position_columns(each)))
    gathered = Gathered(table.source)
    roles = [(column, *found) for column in table.columns if (found := role_of(column.header))]
    outlines = _outlines(table)
    doubts: list[str] = []
    featured = outlines or any(role == "kind" for _, role, _ in roles)
    if len(table.lines) > (limit := MAX_FEATURES if featured else MAX_SOUNDINGS):
        raise InputError(f"{table.source} has more than the limit of {limit:,} rows. Keep those near the plan.")
    if featured:
        shapes = _shapes(outlines) if outlines else shapely.points(_places(table))
        columns = [column for column, _, _ in roles]
        decimal = decimal_mark(text for each in columns for text in each.sample()) or table.columns[0].decimal
        headers, flat = [each.header for each in columns], ~shapely.has_z(shapes)
        points = zip(
            *(np.where(flat, axis(shapes), np.nan).tolist() for axis in (shapely.get_x, shapely.get_y)), strict=True
        )
        rows = zip(table.lines.tolist(), shapes, points, *(each.cells() for each in columns), strict=True)
        for line, shape, (lon, lat), *cells in rows:
            properties = dict(zip(headers, cells, strict=True))
            if math.isnan(lon):
                gathered.add(shape, properties, f"line {line}", decimal)
            else:
                gathered.add_point(lon, lat, properties, f"line {line}", decimal)
        how = table.understood
    else:
        places = _places(table)
        depths_m, words, doubts = _depths(table, roles)
        gathered.soundings.append(np.column_stack([places, depths_m])[np.isfinite(depths_m)])
        how = f"{table.understood} {words}"
    content = gathered.content(how)
    content.warnings += [f"{table.source}: {words}" for words in table.warnings + doubts]
    return content


def _outlines(table: Table) -> Column | None:
    return next((each for each in table.columns if any(map(_WKT.match, each.sample()[:5]))), None)


def _shapes(column: Column) -> Shapes:
    texts = []
    for row, text in enumerate(column.cells()):
        found = _WKT.match(text)
        if found and found[2] not in (None, "4326"):
            raise column.error(row, f"is projected, or on another datum. {PROJECTED}")
        texts.append(text[found.start(3) :] if found else None)
    with np.errstate(invalid="ignore", over="ignore"):
        shapes: Shapes = shapely.from_wkt(np.array(texts, object), on_invalid="fix")
    column.refuse_any(
        shapely.is_missing(shapes) | shapely.is_empty(shapes),
        'is not whole WKT. Write it in quotes, like "POLYGON ((lon lat, lon lat, …))"',
    )
    return shapes


def _places(table: Table) -> Array:
    """Rows of longitude and latitude."""
    if table.headers is None:
        raise InputError(f"{table.source} has no header, so its columns could be in any order. {_HEAD_THEM}.")
    groups = position_columns(table)
    named = {named_length(column.header)[0]: column for column in table.columns}
    if not groups and {"x", "y"} <= set(named):
        x, y = named["x"], named["y"]
        in_degrees = not any(named_length(each.header)[1] in ("m", "ft") for each in (x, y))
        if in_degrees and not ((np.abs(x.numbers()) > 360) | (np.abs(y.numbers()) > 90)).any():
            groups = [[replace(y, header="lat")], [replace(x, header="lon")]]
    if not groups and ({"x", "y"} <= set(named) or any(map(_GRID.fullmatch, named))):
        raise InputError(f"{table.source} has projected coordinates, as in UTM. {PROJECTED}.")
    if not groups:
        raise InputError(f"{table.source} is not a chart, and no columns in it are plainly positions. {_HEAD_THEM}.")
    return np.column_stack(read_places(groups, "sounding")[::-1])


def _depths(table: Table, roles: list[tuple[Column, str, str]]) -> tuple[Array, str, list[str]]:
    """Each row's depth or NaN, words for how they were read, and warnings."""
    found = [each for each in roles if each[1] == "depth"] or [
        each for each in roles if each[1] in ("least", "elevation")
    ]
    found = found or [
        (column, "z", named_length(column.header)[1])
        for column in table.columns
        if named_length(column.header)[0] == "z"
    ]
    if not found:
        raise InputError(
            f"{table.source} has no column of depths. Head one 'depth_m', 'depth_ft' or 'depth_fathoms' if it counts "
            "down from chart datum, or 'elevation_m' if it counts up."
        )
    (column, role, unit), *others = found
    values, unit = read_heights(column, unit)
    for other, _, other_unit in others:
        if (np.abs(read_heights(other, other_unit)[0] - values) > 0.2).any():
            raise InputError(f"{table.source}: {column.label} and {other.label} give different depths. Keep one.")
    known = np.isfinite(values)
    upward = role == "elevation" or (role == "z" and bool((values[known] < 0).any()))
    depths_m = 0.0 - values if upward else values
    column.refuse_any(np.abs(depths_m) > MAX_DEPTH_M, "is deeper than any sea. Correct it, or delete the row")
    if role == "z":
        third_coordinate_depths(values[known], table.source, column.label)
    elif role != "elevation":
        check_sign(values[known], table.source, "If they count up from chart datum, head the column 'elevation_m'.")
    column.refuse_any(depths_m < -MAX_DRYING_M, "is far above the water. Correct it, or delete the row")
    words = f"{column.label} was taken as {'elevation above' if upward else 'depth below'} chart datum, in "
    words = f"C{words[1:]}{unit or 'metres'}."
    doubts = [f"{words} If that is wrong, head it 'depth_m', 'depth_ft' or 'elevation_m'."] * (role == "z" or not unit)
    if not known.all():
        doubts.append(f"Rows with no depth were left out: {np.sum(~known):,}, from line {table.lines[known.argmin()]}.")
    return depths_m, words, doubts
