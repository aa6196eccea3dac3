"""A current in a table: its set and its drift, or its parts to the north and the east."""

import re
from typing import NamedTuple

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PLAIN
from wheelover.formats.tables.cells import decimal_mark, spaced_heading, to_number
from wheelover.formats.tables.column import Column
from wheelover.limits import MAX_CURRENT_KN
from wheelover.models.environment import Current
from wheelover.units import FOOT_M, KNOT_MS, Array

_KNOTS = {
    **dict.fromkeys(("kn", "kt", "kts", "knot", "knots", "уз"), 1.0),
    **dict.fromkeys(("m s", "ms", "mps", "m sec", "м с"), 1 / KNOT_MS),
    **dict.fromkeys(("cm s", "cms", "cm sec", "см с"), 0.01 / KNOT_MS),
    **dict.fromkeys(("km h", "kmh", "kph"), 1 / 3.6 / KNOT_MS),
    **dict.fromkeys(("ft s", "fps"), FOOT_M / KNOT_MS),
}
_OF_THE_WATER = {"current", "cur", "curr", "stream", "tidal", "tide", "flow", "water", "sea"}
_IDLE = {"in", "of", "the", "velocity", "vel", "component"}
_ROLES = {
    **dict.fromkeys(("set", "direction", "dir"), "set"),
    **dict.fromkeys(("drift", "rate", "speed", "spd"), "drift"),
    **dict.fromkeys(("north", "northward", "v", "vo", "vn"), "north"),
    **dict.fromkeys(("east", "eastward", "u", "uo", "ve"), "east"),
}
_DEGREES_TRUE = {"deg", "degs", "degree", "degrees", "true", "t", "to", "toward", "towards"}
_POINTS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_COMPASS = {name: 22.5 * at for at, name in enumerate(_POINTS.split())}
_WITH_UNIT = re.compile(r"(.*\d\.?) ?([^\W\d_][^\d]{0,8})")


class Part(NamedTuple):
    """A column of a current, and the words that its heading has besides."""

    column: Column
    unit: str


def _words(text: str) -> list[str]:
    spaced = spaced_heading(text)
    return re.findall(r"[^\W_]+", spaced.casefold().replace("º", " "))


def flow_columns(columns: list[Column], among_others: bool = False) -> dict[str, Part]:
    """By role: "set", "drift", "north" or "east". `among_others`, a mere speed or direction is not the water's."""
    parts: dict[str, Part] = {}
    for column in columns:
        words = _words(column.header)
        # A ship has a sea speed, and a speed through the water.
        watery = bool((_OF_THE_WATER - {"water", "sea"} if among_others else _OF_THE_WATER) & set(words))
        rest = [word for word in words if word not in _OF_THE_WATER | _IDLE]
        if (watery or "velocity" in words) and " ".join(rest) in _KNOTS:
            rest.insert(0, "drift")
        if not rest or rest[0] not in _ROLES or not column.filled:
            continue
        role, unit = _ROLES[rest[0]], " ".join(rest[1:])
        if among_others and (not (watery or rest[0] in ("set", "drift")) or not _suits(role, unit)):
            continue
        if role in ("north", "east") and unit in ("m", "km", "nm", "ft"):
            continue
        if role in parts:
            raise InputError(
                f"{column.source}: {parts[role].column.label} and {column.label} both give the {role}. Keep one."
            )
        parts[role] = Part(column, unit)
    return parts


def _suits(role: str, unit: str) -> bool:
    """Whether what follows a name may be its unit, so that "drift angle" is no drift."""
    return set(unit.split()) <= _DEGREES_TRUE | {"m", "mag", "from"} if role == "set" else not unit or unit in _KNOTS


def read_flows(parts: dict[str, Part]) -> tuple[list[Current | None], str] | None:
    """Each row's current, or None where it is blank, and words for how they were read. None without a pair of parts."""
    if {"set", "drift"} <= set(parts):
        one, other = parts["set"], parts["drift"]
        set_deg, (drift_kn, unit) = _sets(one), _knots(other, "kn")
        set_deg = np.where((drift_kn == 0) & np.isnan(set_deg), 0.0, set_deg)
        _check_both(one.column, set_deg, other.column, drift_kn)
        other.column.refuse_any(drift_kn < 0, "is negative. Give the ebb its own set, and a drift of zero or more")
    elif {"north", "east"} <= set(parts):
        one, other = parts["north"], parts["east"]
        (north_kn, _), (east_kn, unit) = _knots(one, ""), _knots(other, "")
        _check_both(one.column, north_kn, other.column, east_kn)
        set_deg, drift_kn = np.degrees(np.arctan2(east_kn, north_kn)), np.hypot(north_kn, east_kn)
    else:
        return None
    other.column.refuse_any(
        drift_kn > MAX_CURRENT_KN, f"makes a current of over {MAX_CURRENT_KN:g} kn. Correct it, or the column's unit"
    )
    currents = [
        None if drift != drift else Current(towards, drift)
        for towards, drift in zip((set_deg % 360).tolist(), drift_kn.tolist(), strict=True)
    ]
    return currents, f"{one.column.header[:30]!r} and {other.column.header[:30]!r} are the current, in {unit}"


def _check_both(one: Column, values: Array, other: Column, others: Array) -> None:
    for row in np.flatnonzero(np.isnan(values) != np.isnan(others))[:1].tolist():
        given, blank = (other, one) if np.isnan(values[row]) else (one, other)
        raise given.error(row, f"is only half of a current. Fill in {blank.label} too")


def _sets(part: Part) -> Array:
    column = part.column
    if not set(part.unit.split()) <= _DEGREES_TRUE:
        raise InputError(
            f"{column.source}: in {column.label}, {part.unit[:30]!r} is not understood. Give where the current flows "
            "to, in degrees true, under 'set'."
        )
    decimal = decimal_mark(column.sample()) or column.decimal

    def one(text: str) -> float:
        text = text[:60].translate(PLAIN).casefold()
        value = _COMPASS[text] if text in _COMPASS else to_number(re.sub(r"[ °º]*(deg)? ?t?$", "", text), decimal)
        if abs(value) > 360:
            raise ValueError("is no direction. Give degrees true, from 0 to 360")
        return value

    return column.parsed(one)


def _knots(part: Part, usual: str) -> tuple[Array, str]:
    """A column of speeds, and its unit. That is the heading's, or its cells', or else the `usual`."""
    column = part.column

    def split(text: str) -> tuple[str, str]:
        found = _WITH_UNIT.fullmatch(text[:60].translate(PLAIN))
        return (found[1], " ".join(_words(found[2]))) if found else ("0" if text.casefold() == "slack" else text, "")

    values = column.numbers(lambda text: split(text)[0])
    units = sorted({part.unit, *(split(text)[1] for text in set(column.cells()))} - {""}) or [usual]
    if len({_KNOTS.get(each) for each in units}) > 1 or units[0] not in _KNOTS:
        fault = f"is in {' and '.join(repr(each[:20]) for each in units[:3])}" if units[0] else "has no unit"
        raise InputError(f"{column.source}: {column.label} {fault}. Give it one unit: kn, m/s, cm/s or km/h.")
    return np.clip(values, -1e6, 1e6) * _KNOTS[units[0]], units[0].replace(" ", "/")
