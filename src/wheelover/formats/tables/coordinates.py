"""Columns of latitude and longitude, read as their headings say: in which form, and in which hemisphere."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PLAIN
from wheelover.formats.tables.cells import AmbiguousError, to_number
from wheelover.formats.tables.column import BETWEEN, Column, plain_numbers
from wheelover.formats.tables.positions import LIMIT_DEG, Axis, hemisphere, parse_coordinate, parse_position
from wheelover.units import Array

NAMES: dict[Axis, tuple[str, ...]] = {
    "latitude": ("lat", "latitude", "φ", "широта", "шир"),
    "longitude": ("lon", "long", "lng", "longitude", "λ", "долгота", "довгота", "долг"),
}
# Words that change nothing: whose place it is, a form that the cells show for themselves, and our own datum.
_IDLE = re.compile(
    r"wpt?|waypoint|gps|gnss|ship|vessel|own|pos|position|of|the|in|and|is|positive|decimal|dec|dd|dms|dm|ddm|[dms]+|"
    r"deg|degs|degrees?|град|гр|sec|seconds?|сек|wgs|wgs84|84|etrs|etrs89|89"
)
_MINUTES, _RADIANS = ("min", "minute", "minutes", "мин", "хв"), ("rad", "radians", "рад")
_PACKED = re.compile(r"d{2,3}mm(?:[.,]m+)?|nmea")
_EXPONENT = re.compile(r"[+-]?\d(?:[.,]\d+)?[eE][+-]\d{1,3}")
_PLAIN_DEGREES = re.compile(r"[+-]?\d{1,3}(?:[.,]\d*)?(?:[eE]-\d+)?")


@dataclass(frozen=True)
class Form:
    """What a heading says. `sign` is -1 if its figures count south or west."""

    sign: int = 1
    packed: bool = False
    unit_deg: float | None = None


def _words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", header[:200].translate(PLAIN)).casefold()
    spaced = re.sub(r"(?<!\w)([сювз])\.? ?([шд])\b", r"\1\2", spaced)
    return re.findall(r"d{2,3}mm(?:[.,]m+)?(?![a-z])|[^\W_]+", spaced.replace("º", " "))


def axis_named(header: str) -> Axis | None:
    """The axis whose name begins a heading, after any word such as "WP"."""
    words = _words(header)
    named = [axis for axis, names in NAMES.items() if set(words) & set(names)]
    leading = next((word for word in words if not _IDLE.fullmatch(word)), "")
    return named[0] if len(named) == 1 and leading in NAMES[named[0]] else None


def form_of(column: Column, axis: Axis, alone: bool = True) -> Form:
    """Every word of the heading, understood or refused. Unless it is `alone`, it may be one part of a coordinate."""
    form, sides = Form(), []
    words = [word for word in _words(column.header) if word not in NAMES[axis]]
    for word in words:
        if side := hemisphere(word, axis) if not (word == "s" and {"d", "m"} & set(words)) else None:
            sides.append(side)
        elif _PACKED.fullmatch(word):
            form = replace(form, packed=True)
        elif word in _RADIANS:
            form = replace(form, unit_deg=180 / math.pi)
        elif word in _MINUTES:
            form = replace(form, unit_deg=1 / 60) if alone and len(words) == 1 else form
        elif not (_IDLE.fullmatch(word) or word in ("ns", "ew")):
            raise InputError(
                f"{column.source}: in {column.label}, {word!r} is not understood. Give degrees on WGS 84, under a "
                f"heading like '{NAMES[axis][0]}' or '{NAMES[axis][0]} ({'S' if axis == 'latitude' else 'W'})'."
            )
    if len(set(sides)) == 1:
        return replace(
            form, sign=-sides[0] if re.search(r"[-−] ?\w+\W*$|\w ?[-−]\W*$", _tail(column.header)) else sides[0]
        )
    plus = re.search(r"\+ ?([^\W\d_]+)|([^\W\d_]+) ?(?:\+|positive)", column.header.translate(PLAIN))
    return replace(form, sign=(hemisphere(plus[1] or plus[2], axis) or 1) if plus else 1)


def _tail(header: str) -> str:
    """What stands in brackets, where `-W` says that west is negative."""
    return header.partition("(")[2] or header.partition("[")[2]


def read_coordinates(columns: Sequence[Column], axis: Axis) -> Array:
    """Degrees north or east, with NaN for gaps. Several columns are degrees, minutes, seconds and hemisphere."""
    lettered = len(columns) > 1 and any(hemisphere(text, axis) for text in columns[-1].sample())
    figures = columns[:-1] if lettered else columns
    forms = [form_of(column, axis, len(figures) == 1) for column in figures if column.header]
    form = min(forms, key=lambda each: each.sign, default=Form())
    column = figures[0] if len(figures) == 1 else _joined(figures)
    sample = column.sample()
    packed = form.packed or (bool(sample) and all(re.match(r"-?\d{4,5}[.,]", text) for text in sample))
    plain = not packed and len(figures) == 1 and any(map(_PLAIN_DEGREES.fullmatch, sample))
    # West may be counted on from 180°, but then no longitude is negative.
    to_360 = axis == "longitude" and form.sign > 0 and not any(text.startswith("-") for text in sample)

    def one(text: str) -> float:
        if form.unit_deg:
            value = to_number(text, "," if "," in text else ".") * form.unit_deg
        elif (
            to_360
            and plain
            and _PLAIN_DEGREES.fullmatch(text)
            and 180 < (value := float(text.replace(",", "."))) <= 360
        ):
            value -= 360
        elif _EXPONENT.fullmatch(text):
            value = float(text.replace(",", "."))
        else:
            value = parse_coordinate(text, axis, packed)
        if abs(value) > LIMIT_DEG[axis]:
            raise ValueError(f"is not a {axis}, in the unit that its heading gives. Correct one of them")
        if form.sign > 0 or lettered or re.search(r"[^\W\d_º](?![+-]\d+$)", text):
            return value
        if value < 0:
            raise AmbiguousError("has a minus sign under a heading that names the hemisphere. Keep one of the two")
        return -value

    def at_once(block: str) -> Array:
        values = plain_numbers(block, "," if "," in block else ".")
        if (np.abs(values) > LIMIT_DEG[axis]).any() or re.search(rf"(?:^|{BETWEEN})[+-]?\d{{4}}", block):
            raise ValueError("not plain")
        return values

    values = column.parsed(one, at_once if plain and form == Form() else None)
    if not lettered:
        return values

    def sign(text: str) -> float:
        if (found := hemisphere(text, axis)) is None:
            raise ValueError("is not a hemisphere. Write N, S, E or W")
        return found

    signs = columns[-1].parsed(sign)
    column.refuse_any(
        (values < 0) & (signs > 0), "has a minus sign beside the opposite hemisphere. Keep one of the two"
    )
    signed: Array = np.abs(values) * signs
    return signed


def read_whole_positions(column: Column) -> tuple[Array, Array]:
    """The latitudes and longitudes in a column whose cells hold both, with NaN for gaps."""
    parsed = cache(parse_position)
    return column.parsed(lambda text: parsed(text)[0]), column.parsed(lambda text: parsed(text)[1])


def _joined(columns: Sequence[Column]) -> Column:
    """Degrees, minutes and seconds as one column. A row that lacks its minutes is no gap, and no whole degree."""

    def cell(parts: tuple[str, ...]) -> str:
        return " ".join(part or "?" for part in parts) if any(parts) else ""

    blocks = [
        BETWEEN.join(map(cell, zip(*(block.split(BETWEEN) for block in parts), strict=True)))
        for parts in zip(*(column.blocks for column in columns), strict=True)
    ]
    return replace(columns[0], blocks=blocks)
