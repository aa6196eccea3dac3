"""Numbers, angles, distances and the like, as a mariner types them."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from wheelover.errors import InputError
from wheelover.models.environment import Current, Waves, Wind
from wheelover.traffic.encounter import STATUSES, Target, TargetLeg
from wheelover.units import CABLE_M, FOOT_M, KNOT_MS, NAUTICAL_MILE_M

_QUANTITY = re.compile(r"([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(\D*)", re.ASCII)
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_MAX_LENGTH = 200
# A speed may end in m/s, and a name may hold slashes of its own, as M/V does.
# The optional group is atomic because Python before 3.11.5 loses its place when a possessive one fails half-way.
_NAMED_TARGET = re.compile(r"((?:[^/]*/){3}[^/]*+(?>(?<=m)/s *(?=/|$))?+)/(.*)", re.IGNORECASE | re.DOTALL)
_TARGET_STATUS = re.compile(rf"(.*?) ?\[({'|'.join(STATUSES)})\]")
_TARGET_START = re.compile(r"(.*?) ?\[from (\d[^\[\]]{0,30})\]")
_TARGET_SIZE = re.compile(r"(.*)/ *+(\d[\d.,e+-]*+ ?m)? *+x *+(\d[\d.,e+-]*+ ?m)? *+")


def _units(*groups: tuple[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in groups for name in names.split("|")}


_PLAIN = {"": 1.0}
_ANGLE = _units(("|°|º|deg|degrees|t|°t", 1.0))
_RATE = _units(("|°/s|deg/s", 1.0), ("°/min|deg/min", 1 / 60))
_SPEED = _units(("|kn|kt|kts|knot|knots", 1.0), ("m/s|ms", 1 / KNOT_MS), ("km/h", 1000 / NAUTICAL_MILE_M))
_TIME = _units(("|s|sec", 1.0), ("min", 60.0), ("h", 3600.0))
_DISTANCE = _units(
    ("m|metre|metres|meter|meters", 1.0),
    ("km", 1000.0),
    ("ft", FOOT_M),
    ("nm|nmi|mile|miles", NAUTICAL_MILE_M),
    ("cbl|cb|cable|cables", CABLE_M),
)
_HEIGHT = _units(("m|metre|metres|meter|meters", 1.0), ("cm", 0.01), ("ft|feet", FOOT_M))


def _quantity(text: str, field: str, units: dict[str, float], example: str) -> float:
    shown = repr(text[:40])
    found = _QUANTITY.fullmatch(text[:_MAX_LENGTH].strip().casefold().replace("−", "-").replace("\xa0", " "))
    if not found or len(text) > _MAX_LENGTH:
        raise InputError(f"{shown} is not a number. Write it like {example}.", field)
    digits, unit = found[1], found[2].strip()
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise InputError(f"{shown} could mean {whole} or {decimal}. Write one of those.", field)
    if unit not in units:
        fault = f"has an unknown unit, {unit!r}" if unit else "has no unit"
        raise InputError(f"{shown} {fault}. Write it like {example}.", field)
    value = float(digits.replace(",", ".")) * units[unit]
    if not math.isfinite(value):
        raise InputError(f"{shown} is too large. Write it like {example}.", field)
    return value


def parse_number(text: str, field: str) -> float:
    """A plain number, with a decimal point or comma."""
    return _quantity(text, field, _PLAIN, "12.5")


def parse_whole(text: str, field: str) -> int:
    """A whole number."""
    number = _quantity(text, field, _PLAIN, "10")
    if not number.is_integer():
        raise InputError(f"{text[:40]!r} is not a whole number. Give one, such as 10.", field)
    return int(number)


def parse_scale(text: str, field: str) -> float:
    """A ship's length over her model's: 50, 1:50 or 1/50."""
    return parse_number(re.sub(r"^\s*1\s*[:/]", "", text), field)


def parse_word(text: str, field: str) -> str:
    """A name, which whatever takes it will check."""
    return text.strip()


def parse_names(text: str, field: str) -> list[str]:
    """Names with commas between them."""
    return [each.strip() for each in text.split(",")]


def parse_angle(text: str, field: str) -> float:
    """Degrees."""
    return _quantity(text, field, _ANGLE, "090 or 12.5")


def parse_rate(text: str, field: str) -> float:
    """Degrees a second."""
    return _quantity(text, field, _RATE, "2.3 (degrees a second) or 20deg/min")


def parse_speed(text: str, field: str) -> float:
    """Knots."""
    return _quantity(text, field, _SPEED, "12.5 (knots) or 6.4m/s")


def parse_time(text: str, field: str) -> float:
    """Seconds."""
    return _quantity(text, field, _TIME, "90 (seconds) or 1.5min")


def parse_distance(text: str, field: str) -> float:
    """Metres, from a distance that must carry its unit unless it is 0."""
    if text.strip() == "0":
        return 0.0
    if re.search(r"\d\s*M$", text.strip()[-_MAX_LENGTH:]):
        raise InputError(f"{text[:40]!r} could mean miles, as on a chart, or metres. Write nm or m.", field)
    return _quantity(text, field, _DISTANCE, "2nm, 5cbl or 800m")


def parse_distances(text: str, field: str) -> list[float]:
    """Metres: one distance, or a range FIRST:LAST or FIRST:LAST:STEP."""
    parts = re.split(r":|\.\.", text)
    if len(parts) > 3:
        raise InputError("has too many parts. Write it like 24m, 0m:60m or 0m:60m:5m.", field)
    return [parse_distance(each, field) for each in parts]


def parse_bounds(text: str, field: str) -> tuple[float, float]:
    """LOW:HIGH, as plain numbers."""
    if text.count(":") != 1:
        raise InputError(f"{text[:60]!r} is not LOW:HIGH. Write it like 80:160.", field)
    low, high = text.split(":")
    return parse_number(low, field), parse_number(high, field)


def split_parts(text: str, field: str, form: str, example: str) -> list[str]:
    """The parts of a value written with slashes, such as SET/DRIFT."""
    parts = re.sub("(?i)m/s", "ms", text).split("/")
    if len(parts) != form.count("/") + 1:
        raise InputError(f"{text[:60]!r} is not {form}. Write it like {example}.", field)
    return parts


def parse_current(text: str, field: str = "current") -> Current:
    """SET/DRIFT: where it flows to, and its speed."""
    set_text, drift = split_parts(text, field, "SET/DRIFT", "120/1.5")
    return Current(parse_angle(set_text, field), parse_speed(drift, field))


def parse_target(text: str, field: str = "targets") -> Target:
    """BEARING/RANGE/COURSE/SPEED, then perhaps /NAME, and after that her length and breadth: /180m x 30m.

    Her status may end it, in square brackets; and after that when she comes on the scene: [from 600s].
    """
    late = _TARGET_START.fullmatch(text)
    text, from_s = (late[1], parse_time(late[2], field)) if late else (text, 0.0)
    marked = _TARGET_STATUS.fullmatch(text)
    text, status = marked.groups() if marked else (text, None)
    named = _NAMED_TARGET.fullmatch(text)
    motion, name = named.groups() if named else (text, "")
    bearing, distance, course, speed = split_parts(motion, field, "BEARING/RANGE/COURSE/SPEED", "045/5nm/270/12")
    sized = _TARGET_SIZE.fullmatch(name)
    name, *size = sized.groups() if sized else (name, None, None)
    length_m, breadth_m = (parse_distance(each, field) if each else None for each in size)
    if not name.isprintable() or len(name) > _MAX_LENGTH:
        raise InputError(f"{name[:40]!r} cannot be a target's name. Give one short line.", field)
    values = (
        parse_angle(bearing, field),
        parse_distance(distance, field),
        parse_angle(course, field),
        parse_speed(speed, field),
    )
    try:
        return Target(*values, name.strip() or None, length_m, breadth_m, status, from_s=from_s)
    except InputError as error:
        raise InputError(f"in {text!r}, {error}", field) from None


def target_text(target: Target) -> str:
    """The text that `parse_target` reads back as exactly that target, less her legs."""
    if target.from_s:
        return f"{target_text(replace(target, from_s=0.0))} [from {target.from_s}s]"
    if target.status:
        return f"{target_text(replace(target, status=None))} [{target.status}]"
    motion = f"{target.bearing_deg}/{target.range_m}m/{target.course_deg}/{target.speed_kn}"
    size = " x ".join("" if each is None else f"{each}m" for each in (target.length_m, target.breadth_m))
    name = target.name or ""
    if size != " x " or _TARGET_SIZE.fullmatch(name):
        return f"{motion}/{name}/{size.strip()}"
    return f"{motion}/{name}" if name else motion


def parse_leg(text: str, field: str = "legs") -> tuple[int, TargetLeg]:
    """TARGET/TIME/COURSE/SPEED: which target, counted from 1, and when she takes up another course and speed."""
    number, time, course, speed = split_parts(text, field, "TARGET/TIME/COURSE/SPEED", "1/10min/090/12")
    values = parse_time(time, field), parse_angle(course, field), parse_speed(speed, field)
    try:
        return parse_whole(number, field), TargetLeg(*values)
    except InputError as error:
        raise InputError(f"in {text!r}, {error}", field) from None


def leg_texts(targets: Sequence[Target]) -> list[str]:
    """What `parse_leg` reads back as the legs of those targets."""
    return [
        f"{number}/{leg.t_s}/{leg.course_deg}/{leg.speed_kn}"
        for number, target in enumerate(targets, 1)
        for leg in target.legs
    ]


def parse_wind(text: str, field: str = "wind") -> Wind:
    """FROM/SPEED: where it comes from, and its speed."""
    source, speed = split_parts(text, field, "FROM/SPEED", "270/25")
    return Wind(parse_angle(source, field), parse_speed(speed, field))


def parse_waves(text: str, field: str = "waves") -> Waves:
    """FROM/HEIGHT, or FROM/HEIGHT/PERIOD."""
    form = "FROM/HEIGHT/PERIOD" if text.count("/") > 1 else "FROM/HEIGHT"
    source, height, *period = split_parts(text, field, form, "270/2.5m or 270/2.5m/8")
    return Waves(
        parse_angle(source, field), parse_distance(height, field), parse_time(period[0], field) if period else None
    )


def parse_zigzag(text: str, field: str = "zigzags") -> tuple[float, float]:
    """RUDDER/HEADING."""
    rudder, heading = split_parts(text, field, "RUDDER/HEADING", "15/5")
    return parse_angle(rudder, field), parse_angle(heading, field)


def parse_turn_rate(text: str, field: str) -> float:
    """Degrees a minute, as a rate-of-turn indicator shows them."""
    return _quantity(text, field, _units(("|°/min|deg/min", 1.0), ("°/s|deg/s", 60.0)), "20 (degrees a minute)")


def parse_height(text: str, field: str) -> float:
    """Metres, from a height or a clearance, which must carry its unit unless it is 0."""
    return 0.0 if text.strip() == "0" else _quantity(text, field, _HEIGHT, "1.5m or 5ft")


def is_quantity(text: str) -> bool:
    """Whether it is a number, with or without a unit, and so not a file's name."""
    return bool(re.fullmatch(r"[+−-]?[\d.,]*\d ?[A-Za-z%]*", text.strip()[:_MAX_LENGTH]))


def parse_leg_current(text: str, field: str = "leg_currents") -> tuple[int, Current]:
    """N/SET/DRIFT: which leg of a route, counted from 1, and the current on it."""
    number, set_text, drift = split_parts(text, field, "N/SET/DRIFT", "2/120/1.5")
    values = parse_angle(set_text, field), parse_speed(drift, field)
    try:
        return parse_whole(number, field), Current(*values)
    except InputError as error:
        raise InputError(f"in {text!r}, {error.message}", field) from None
