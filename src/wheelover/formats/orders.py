"""An orders file: a table with a row for each order."""

import dataclasses
import math
from itertools import pairwise
from typing import Any

import numpy as np

from wheelover.errors import InputError, fold_name, suggestion
from wheelover.files import PathLike
from wheelover.formats.logs.columns import Meaning, meaning_of
from wheelover.formats.spoken_orders import any_order, engine_order, helm_order
from wheelover.formats.tables.cells import is_error, is_gap
from wheelover.formats.tables.reading import Column, Table, read_table
from wheelover.formats.tables.times import is_bare_clock, is_clock, read_times
from wheelover.limits import MAX_ORDERS
from wheelover.models.orders import Order, check_orders
from wheelover.notices import tell, warn
from wheelover.units import KNOT_MS, Array

_FIELDS = [field.name for field in dataclasses.fields(Order)]
_WORDS, _REMARK = "order in words", "remark"
_NAMES = (
    {fold_name(name): name for name in _FIELDS}
    | dict.fromkeys(("telegraph", "engine order", "engines", "engine telegraph", "машина"), "engine")
    | dict.fromkeys(("order", "orders", "command", "команда"), _WORDS)
    | dict.fromkeys(("note", "notes", "remark", "remarks", "comment", "comments", "no", "no.", "#", "№"), _REMARK)
)
_QUANTITIES = {"time": "t_s", "rudder": "rudder_deg", "heading": "heading_deg", "course": "heading_deg", "rpm": "rpm"}
_QUANTITIES |= {"speed": "speed_kn"}
_NO_LIMIT_DEG, _USUAL_HARD_DEG = 90.0, 35.0
# Nobody holds the helm over for so long, in seconds.
_LONGEST_HELM_S = 1800.0


def read_orders(path: PathLike, max_rudder_deg: float = _NO_LIMIT_DEG, *, sheet: str | None = None) -> list[Order]:
    """Read helm and engine orders for `simulate` from a text table or a spreadsheet.

    Args:
        path: The file. It has a column of times, and columns named after other fields of `Order`, such as `rudder_deg`
            and `rpm`. Helm and engine may be in words, such as "Starboard 10". An empty cell changes nothing.
        max_rudder_deg: The largest rudder angle to accept, in degrees to either side. It is also what "hard a port"
            means; but if it is left out, that is 35°.
        sheet: A spreadsheet's sheet, by name or number. By default the fullest that has orders.

    Returns:
        One order for each row.
    """
    table = read_table(path, sheet=sheet, suits=lambda each: "t_s" in _columns(each))
    if len(table.lines) > MAX_ORDERS:
        raise InputError(f"{path} has more than the limit of {MAX_ORDERS} orders. Split the run.")
    columns = _columns(table)
    if "t_s" not in columns or len(columns) < 2:
        raise InputError(f"{path} needs a t_s column, and at least one such as rudder_deg or rpm. Add them.")
    clock, meaning = columns.pop("t_s")
    rows: list[dict[str, Any]] = [{} for _ in table.lines]
    hard_deg = _USUAL_HARD_DEG if max_rudder_deg == _NO_LIMIT_DEG else max_rudder_deg
    for name, (column, said) in columns.items():
        for row, (values, more) in enumerate(zip(rows, _values(column, name, said, hard_deg), strict=True)):
            if any(values[key] != more[key] for key in values.keys() & more.keys()):
                raise column.error(row, "contradicts another cell of its row. Keep one of them")
            values |= more
    times_s, words = _times(clock, meaning, rows)
    orders = [Order(t_s, **values) for t_s, values in zip(times_s.tolist(), rows, strict=True)]
    check_orders(orders, max_rudder_deg, lambda row: f"{path}, row {row} (line {table.lines[row - 1]})")
    for warning in table.warnings:
        warn(warning)
    tell(f"Orders: {table.understood} Time is in {words}, to {times_s[-1]:g} s.")
    return orders


def _columns(table: Table) -> dict[str, tuple[Column, Meaning | None]]:
    if table.headers is None:
        raise InputError(f"{table.source} has no header. Start it with the columns' names, such as t_s,rudder_deg,rpm.")
    columns: dict[str, tuple[Column, Meaning | None]] = {}
    for column in table.columns:
        name, meaning = _field_of(column)
        if name in columns:
            raise InputError(f"{table.source} has two columns for {name}. Keep one.")
        columns |= {} if name == _REMARK else {name: (column, meaning)}
    return columns


def _field_of(column: Column) -> tuple[str, Meaning | None]:
    """What a column orders, if every part of its heading is understood."""
    if name := _NAMES.get(fold_name(column.header)):
        return name, Meaning("time", "t", 1.0) if name == "t_s" else None
    if meaning := meaning_of(column.header):
        name, sides = _QUANTITIES.get(meaning.quantity), meaning.marks & {"port", "starboard"}
        name = f"{min(sides)}_rpm" if name == "rpm" and len(sides) == 1 else None if sides else name
        if name and not meaning.strange_unit and not meaning.marks & {"magnetic", "ground"}:
            return name, meaning
    fault = f"is not known. {suggestion(column.header, _FIELDS)}"
    if meaning and meaning.strange_unit:
        fault = f"has a unit that is not known, {meaning.strange_unit!r}. Use s, deg, rpm or kn."
    raise InputError(f"{column.source}: the column {column.header!r} {fault}")


def _values(column: Column, name: str, meaning: Meaning | None, hard_deg: float) -> list[dict[str, Any]]:
    """What each cell orders, as fields of an `Order`."""
    unit = meaning.unit if meaning and isinstance(meaning.unit, float) else None
    for row, text in enumerate(column.cells()):
        if is_error(text) or text.casefold() in ("nan", "#n/a"):
            raise column.error(row, "is not a number. Leave the cell empty to change nothing")
    if name == "engine":
        return [{} if is_gap(text) else {name: engine_order(text)} for text in column.cells()]
    if name not in (_WORDS, "rudder_deg") or unit not in (None, 1.0):
        factor = (unit or KNOT_MS) / KNOT_MS if name == "speed_kn" else unit or 1.0
        sign = -1 if meaning and "+port" in meaning.marks else 1
        return [{} if math.isnan(each) else {name: sign * factor * each} for each in column.numbers().tolist()]
    found, helm_deg = [], None
    for row, text in enumerate(column.cells()):
        try:
            said = (
                {}
                if is_gap(text)
                else (any_order if name == _WORDS else helm_order)(text, column.decimal, hard_deg, helm_deg)
            )
        except ValueError as error:
            raise column.error(row, str(error)) from None
        if meaning and "+port" in meaning.marks and not any(map(str.isalpha, text)) and said:
            said["rudder_deg"] = 0.0 - said["rudder_deg"]
        helm_deg = said.get("rudder_deg", helm_deg)
        found.append(said)
    return found


def _times(column: Column, meaning: Meaning | None, rows: list[dict[str, Any]]) -> tuple[Array, str]:
    """Seconds from the start, and words for how they were written."""
    unit, words = meaning.unit if meaning else None, ""
    if not is_clock(column) and not isinstance(unit, str):
        times_s, words = (
            column.numbers() * (unit or 1.0),
            "seconds" if unit in (None, 1.0) else "the unit of its heading",
        )
    elif is_bare_clock(column) and not isinstance(unit, str):
        hours_s = read_times(column, "hh:mm")[0]
        helms = [
            (t_s, row.get("rudder_deg") and "heading_deg" not in row)
            for t_s, row in zip(hours_s, rows, strict=True)
            if row.keys() & {"rudder_deg", "heading_deg"}
        ]
        if not any(over and then_s - t_s >= _LONGEST_HELM_S for (t_s, over), (then_s, _) in pairwise(helms)):
            raise column.error(
                len(rows) - 1,
                "could be hours and minutes, or minutes and seconds. Which is it? Head the column 'time (mm:ss)' or "
                "'time (hh:mm)'",
            )
        times_s, words = hours_s / 60, "minutes and seconds, as no helm is held for hours"
    else:
        times_s, words = read_times(column, unit)
        if words.startswith("dates") or (words.startswith("clock") and times_s[0] >= 3600):
            times_s, words = times_s - times_s[0], f"{words}, counted from the first"
    if (gaps := np.isnan(times_s)).any():
        raise InputError(f"{column.source}: line {column.lines[gaps.argmax()]} has no time. Give every order its t_s.")
    return times_s, words
