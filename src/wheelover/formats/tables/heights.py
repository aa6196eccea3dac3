"""Depths and heights, in the unit that a heading or a cell states."""

import re

import numpy as np

from wheelover.errors import InputError, fold_name
from wheelover.files import PLAIN
from wheelover.formats.tables.cells import spaced_heading
from wheelover.formats.tables.column import Column
from wheelover.units import FATHOM_M, FOOT_M, Array

_SPELLINGS = {
    1.0: "m metre metres meter meters mtr mtrs м",
    0.1: "dm",
    0.01: "cm centimetres centimeters см",
    0.001: "mm",
    FOOT_M: "ft feet foot '",
    FATHOM_M: "fm fms fath fathom fathoms",
}
_UNITS_M = {word: metres for metres, words in _SPELLINGS.items() for word in words.split()}
# Words that say only that it is measured from chart datum, as it must be.
_IDLE = re.compile(r"in|at|to|above|below|chart|datum|cd|acd|bcd|lat|mllw|mlw|lld|positive")
_WITH_UNIT = re.compile(r"(.*\d\.?) ?([^\W\d_]{1,12}\.?|')")


def named_length(heading: str) -> tuple[str, str]:
    """The name, in lower case, and the unit in `Depth (ft)`, `depth_m` or `Height above CD, cm`.

    Whatever else stands in brackets is given as the unit, so that it is not passed over.
    """
    spaced = spaced_heading(heading)
    outside, _, inside = re.sub(r"[\[,]", "(", spaced).partition("(")
    name, rest = (fold_name(re.sub(r"[()\]./:]", " ", each)).split() for each in (outside, inside))
    while len(name) > 1 and (name[-1] in _UNITS_M or (_IDLE.fullmatch(name[-1]) and name != ["depth", "to"])):
        rest.insert(0, name.pop())
    return " ".join(name), " ".join(word for word in rest if not _IDLE.fullmatch(word))


def unit_m(unit: str) -> float:
    """The metres in a unit, which is the metre if none is given. A ValueError's words follow the value."""
    if unit and unit.casefold().rstrip(".") not in _UNITS_M:
        raise ValueError(f"is in {unit[:30]!r}, which is not known here. Use m, cm, ft or fathoms, from chart datum")
    return _UNITS_M[unit.casefold().rstrip(".")] if unit else 1.0


def with_unit(text: str) -> tuple[str, str]:
    """The figures in a cell such as `3.2 m`, and its unit, if it has one."""
    found = _WITH_UNIT.fullmatch(text[:60].translate(PLAIN))
    return (found[1], found[2]) if found else (text, "")


def read_heights(column: Column, unit: str) -> tuple[Array, str]:
    """Metres, with NaN for gaps, and the unit that they were in, which is empty if none was stated."""
    try:
        factor = unit_m(unit)
    except ValueError as error:
        raise InputError(f"{column.source}: {column.label} {error}.") from None
    values = column.numbers(lambda text: with_unit(text)[0])
    if not any(re.search(r"[^\d\0.,+-]", block) for block in column.blocks):
        return np.round(values * factor, 6), unit
    units = [with_unit(text)[1] for text in column.cells()]
    stated = list(dict.fromkeys(filter(None, [unit, *units])))
    factors = {}
    for each in stated:
        try:
            factors[each] = unit_m(each)
        except ValueError as error:
            raise column.error(units.index(each), str(error)) from None
    # A bare figure among others that state a unit is in doubt, unless theirs is the metre.
    if not unit and set(factors.values()) - {1.0}:
        column.refuse_any(
            np.isfinite(values) & np.array([not each for each in units]),
            "has no unit, though others have. Put the unit in the column's name",
        )
    return np.round(values * [factors.get(each, factor) for each in units], 6), " or ".join(stated)
