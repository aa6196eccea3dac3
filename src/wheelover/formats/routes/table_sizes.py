"""A column of radii, limits or speeds in a table of waypoints, in whatever unit it shows."""

import re
from typing import NamedTuple

import numpy as np

from wheelover.files import PLAIN
from wheelover.formats.logs.columns import unit_in
from wheelover.formats.tables.column import Column
from wheelover.units import KNOT_MS, NAUTICAL_MILE_M

_WITH_UNIT = re.compile(r"([^a-zA-Zа-яА-Я]*\d[ .]*+)([a-zA-Zа-яА-Я][a-zA-Zа-яА-Я/. ]*)")
_MILES = ("mile", "miles", "nautical miles", "n.m.", "n.m", "n miles")
# Figures of miles are no more than this.
_MOST_MILES = 10.0


class Kind(NamedTuple):
    """What ships do, in metres or knots; and the least figure that can only be metres, under a capital M."""

    words: str
    least: float
    most: float
    least_in_metres: float = 0.0


RADIUS, LIMIT = Kind("radius", 10.0, 25 * NAUTICAL_MILE_M, 10.0), Kind("limit", 1.0, 25 * NAUTICAL_MILE_M, 1.0)
SPEED = Kind("speed", 0.1, 70.0)


def read_sizes(column: Column, unit: str, kind: Kind) -> tuple[list[float | None], str]:
    """Metres or knots, with None where none is given, and the unit that the figures were taken in."""
    parts = [_WITH_UNIT.fullmatch(text[:60].translate(PLAIN)) for text in column.cells()]
    figures = column.numbers(
        lambda text: found[1].strip() if (found := _WITH_UNIT.fullmatch(text[:60].translate(PLAIN))) else text
    )
    units = [found[2].strip() if found else unit for found in parts]
    sizes: list[float | None] = []
    factors: dict[str, tuple[float, str]] = {}
    for row, (figure, written) in enumerate(zip(figures.tolist(), units, strict=True)):
        if not figure or np.isnan(figure):
            sizes.append(None)
            continue
        if written not in factors:
            alike = figures[[each == written for each in units]]
            factors[written] = _factor(column, row, written, kind, alike[alike > 0])
        factor, name = factors[written]
        if not written and kind is not SPEED and figure > _MOST_MILES:
            raise column.error(
                row, f"is too large to be nautical miles. Put the unit in the column's name, as in '{kind.words} (m)'"
            )
        if not kind.least <= figure * factor <= kind.most:
            raise column.error(
                row, f"in {name} is no {kind.words} that a ship keeps to. Correct it, or the column's unit"
            )
        sizes.append(figure * factor)
    return sizes, " or ".join(dict.fromkeys(name for _, name in factors.values()))


def _factor(column: Column, row: int, unit: str, kind: Kind, figures: np.ndarray) -> tuple[float, str]:
    if kind is not SPEED and unit in ("M", "М"):
        # On a chart it is miles, and in capitals metres. Only one of them may give sizes that ships keep to.
        if (figures < kind.least_in_metres).any() and (figures <= _MOST_MILES).all():
            return NAUTICAL_MILE_M, "nm"
        if (figures > _MOST_MILES).any() and (figures >= kind.least_in_metres).all():
            return 1.0, "m"
        raise column.error(row, "is in 'M', which could be miles or metres. Write nm or m")
    if not unit or (kind is not SPEED and unit.casefold() in _MILES):
        return (1.0, "kn") if kind is SPEED else (NAUTICAL_MILE_M, "nm")
    factor = unit_in(unit, "speed" if kind is SPEED else "north")
    if not isinstance(factor, float):
        known = "kn, m/s or km/h" if kind is SPEED else "nm, cbl, m, km or ft"
        raise column.error(row, f"is in {unit[:20]!r}, which is not known here. Use {known}")
    return factor / KNOT_MS if kind is SPEED else factor, unit.casefold()
