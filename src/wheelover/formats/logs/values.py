"""The values in a log's columns: helm written with its side, figures with their unit, and positions."""

import re
from dataclasses import dataclass, replace

import numpy as np

from wheelover.files import PLAIN
from wheelover.formats.logs.columns import Meaning, unit_in
from wheelover.formats.tables.cells import decimal_mark, to_number
from wheelover.formats.tables.column import Column
from wheelover.formats.tables.coordinates import NAMES, read_coordinates, read_whole_positions
from wheelover.formats.tables.positions import Axis, hemisphere
from wheelover.units import Array

_PORT = "p|ps|pt|prt|port|l|left|л|лб|лев|лево|влево|ліво|вліво|ліворуч"
_STARBOARD = "s|sb|st|stb|stbd|starboard|r|right|п|пб|пр|прав|право|вправо|праворуч"
_SIDES = dict.fromkeys(_PORT.split("|"), -1) | dict.fromkeys(_STARBOARD.split("|"), 1)
_MIDSHIPS = ("midships", "midship", "amidships", "mid", "прямо", "прямо руль", "дп")
_SIDED = re.compile(r"([^\W\d_]*)\.? ?(\d*[.,]?\d+) ?(?:°|º|deg)? ?(?:to )?([^\W\d_]*)\.?")
_SUFFIX = re.compile(r"[^\d]*[\d.,]\d* ?([^\d.,]{1,12})")


@dataclass(frozen=True, eq=False)
class Reading:
    """A column's figures as written, with NaN for gaps."""

    column: Column
    meaning: Meaning
    values: Array


def read_values(column: Column, meaning: Meaning) -> Reading:
    """The figures in a column. Sides or a unit written in its cells are added to its meaning."""
    sample = column.sample()
    if meaning.quantity in ("rudder", "rate") and any(_side(text) for text in sample):
        decimal = decimal_mark(found[2] for text in sample if (found := _SIDED.fullmatch(text[:40]))) or column.decimal
        values = column.parsed(lambda text: signed_by_side(text, decimal))
        unit = meaning.unit or (1.0 if meaning.quantity == "rudder" else None)
        return Reading(column, replace(meaning, unit=unit, marks=meaning.marks | {"sided"}), values)
    if sample and (found := _SUFFIX.fullmatch(sample[0][:40])):
        suffix = found[1]
        reference = {"T": "true", "M": "magnetic"}.get(suffix.strip("°º ")) if meaning.quantity == "heading" else None
        unit = 1.0 if reference else unit_in(suffix, meaning.quantity)
        if unit is not None and meaning.unit in (None, unit):
            values = column.numbers(lambda text: text.removesuffix(suffix).rstrip())
            marks = meaning.marks | ({reference} if reference else set())
            return Reading(column, replace(meaning, unit=unit, marks=marks), values)
    if meaning.quantity == "rudder":
        return Reading(column, meaning, column.numbers(lambda text: "0" if text.casefold() in _MIDSHIPS else text))
    return Reading(column, meaning, column.numbers())


def _side(text: str) -> int | None:
    found = _SIDED.fullmatch(text[:40].translate(PLAIN).casefold())
    return _SIDES.get(found[1] or found[3]) if found and not (found[1] and found[3]) else None


def signed_by_side(text: str, decimal: str, plain_too: bool = False) -> float:
    """An angle written with its side, such as P10, or with `plain_too` also one written with a sign."""
    if text.casefold() in _MIDSHIPS:
        return 0.0
    if side := _side(text):
        return side * to_number(re.sub(r"^[^\W\d_]+\.? ?|[^\d]+$", "", text).strip(), decimal)
    if re.fullmatch(r"[+-]?0+(?:[.,]0*)?°?", text):
        return 0.0
    if plain_too:
        return to_number(text, decimal)
    raise ValueError("is not an angle with its side, as others in the column are. Write it like P10 or 10 stbd")


def read_degrees(lat: Column, lon: Column, beside: dict[int, Column]) -> tuple[Array, Array]:
    """Latitudes and longitudes, from two columns or from one. `beside` may hold columns of N or S, and E or W."""
    if lat is lon:
        north, east = read_whole_positions(lat)
    else:
        north, east = (
            read_coordinates(_with_letters(column, axis, beside), axis)
            for column, axis in zip((lat, lon), NAMES, strict=True)
        )
    known = ~np.isnan(north + east)
    if (np.hypot(north, east)[known] > 1).any():
        known &= (north != 0) | (east != 0)  # what a receiver writes when it has no fix
    return np.where(known, north, np.nan), np.where(known, east, np.nan)


def _with_letters(column: Column, axis: Axis, beside: dict[int, Column]) -> list[Column]:
    letters = beside.get(column.number + 1)
    return [column, letters] if letters and any(hemisphere(text, axis) for text in letters.sample()) else [column]
