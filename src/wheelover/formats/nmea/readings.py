"""What one sentence says about own ship."""

import math
from collections.abc import Callable, Iterator

from wheelover.formats.nmea.scanner import Sentence
from wheelover.limits import MAX_SPEED_KN
from wheelover.units import KNOT_MS

# A quantity, the part of the ship that it belongs to if she has several, and its values.
Reading = tuple[str, str, tuple[float, ...]]
Fields = list[str]

# Each quantity's values. Angles are degrees and speeds are knots; starboard and east are positive.
QUANTITIES = {
    "heading": ("true",),
    "magnetic heading": ("corrected for deviation",),
    "variation": ("east",),
    "rate": ("degrees a second",),
    "rudder": ("angle",),
    "shaft": ("rpm, negative astern", "pitch in per cent, or 100 if none is given"),
    "engine": ("rpm, negative astern", "pitch in per cent, or 100 if none is given"),
    "position": ("latitude", "longitude"),
    "water speed": ("speed",),
    "water velocity": ("ahead", "to starboard"),
    "ground speed": ("speed",),
    "ground velocity": ("ahead", "to starboard"),
    "course": ("true, over the ground",),
    "magnetic course": ("over the ground",),
    "wind": ("from, true", "speed"),
    "magnetic wind": ("from, magnetic", "speed"),
    "apparent wind": ("from, off the bow", "speed"),
    "theoretical wind": ("from, off the bow, with the ship's motion taken out", "speed"),
}

_KNOTS = {"N": 1.0, "K": 1 / 3.6 / KNOT_MS, "M": 1 / KNOT_MS, "S": 0.44704 / KNOT_MS}
_MAX_WIND_KN = 300.0
_BLANKS = [""] * 20


def decode(sentence: Sentence) -> list[Reading]:
    """A sentence's readings, less any that are empty or marked invalid. ValueError if a field is impossible."""
    decoder = DECODERS.get(sentence.kind)
    if decoder is None or is_void_fix(sentence):
        return []
    return list(decoder(sentence.fields + _BLANKS))


def is_void_fix(sentence: Sentence) -> bool:
    """Whether a receiver says that it has no fix."""
    kind, fields = sentence.kind, sentence.fields
    if kind == "RMC":
        return fields[2:3] == ["V"] or fields[12:13] == ["N"]
    if kind == "GGA":
        return fields[6:7] == ["0"]
    if kind == "GLL":
        return fields[6:7] == ["V"] or fields[7:8] == ["N"]
    if kind == "GNS":
        return set("".join(fields[6:7])) == {"N"}
    return kind == "VTG" and fields[9:10] == ["N"]


def _number(text: str, low: float, high: float, scale: float = 1.0) -> float:
    value = float(text) * scale
    if not low <= value <= high:
        raise ValueError(f"{text} is out of range")
    return value


def _signed(value: float, letter: str, plus: str, minus: str) -> float:
    if letter != plus and letter != minus and value:
        raise ValueError(f"{letter} is neither {plus} nor {minus}")
    return -value if letter == minus else value


def _angle(quantity: str, text: str) -> Iterator[Reading]:
    if text:
        yield quantity, "", (_number(text, 0, 360),)


def _speed(quantity: str, knots: str, kilometres: str = "") -> Iterator[Reading]:
    if knots or kilometres:
        yield quantity, "", (_number(knots or kilometres, -MAX_SPEED_KN, MAX_SPEED_KN, _KNOTS["N" if knots else "K"]),)


def _variation(text: str, side: str) -> Iterator[Reading]:
    if text and side:
        yield "variation", "", (_signed(_number(text, 0, 180), side, "E", "W"),)


def _position(lat: str, north: str, lon: str, east: str) -> Iterator[Reading]:
    if lat and lon:
        yield "position", "", (_signed(_degrees(lat, 90), north, "N", "S"), _signed(_degrees(lon, 180), east, "E", "W"))


def _degrees(text: str, most: int) -> float:
    degrees, minutes = divmod(_number(text, 0, most * 100), 100)
    if minutes > 60:
        raise ValueError(f"{text} is not degrees and minutes")
    return degrees + minutes / 60


def _wind(quantity: str, angle: str, speeds: Fields, side: str = "R") -> Iterator[Reading]:
    """`speeds` holds a number and its unit, once or more."""
    for speed, unit in zip(speeds[::2], speeds[1::2], strict=True):
        if angle and speed:
            if unit not in _KNOTS:
                raise ValueError(f"{unit} is not a unit of speed")
            from_deg = _signed(_number(angle, -180, 360), side, "R", "L")
            yield quantity, "", (from_deg, _number(speed, 0, _MAX_WIND_KN, _KNOTS[unit]))
            return


def _hdg(f: Fields) -> Iterator[Reading]:
    if f[1]:
        deviation = _signed(_number(f[2] or "0", 0, 180), f[3], "E", "W")
        yield "magnetic heading", "", (_number(f[1], 0, 360) + deviation,)
    yield from _variation(f[4], f[5])


def _vhw(f: Fields) -> Iterator[Reading]:
    yield from _angle("heading", f[1])
    yield from _angle("magnetic heading", f[3])
    yield from _speed("water speed", f[5], f[7])


def _osd(f: Fields) -> Iterator[Reading]:
    over_ground = ("B", "P", "R")  # by bottom log, position fixing or radar; W is the water, and M was typed in
    if f[2] != "V":
        yield from _angle("heading", f[1])
    if f[4] in over_ground:
        yield from _angle("course", f[3])
    if f[5] and f[6] in (*over_ground, "W") and f[9] in ("N", "K", "S"):
        speed_kn = _number(f[5], -MAX_SPEED_KN, MAX_SPEED_KN, _KNOTS[f[9]])
        yield "water speed" if f[6] == "W" else "ground speed", "", (speed_kn,)


def _rot(f: Fields) -> Iterator[Reading]:
    if f[1] and f[2] != "V":
        yield "rate", "", (_number(f[1], -180, 180, 1 / 60),)


def _rsa(f: Fields) -> Iterator[Reading]:
    for part, angle, status in (("starboard", f[1], f[2]), ("port", f[3], f[4])):
        if angle and status != "V":
            yield "rudder", part, (_number(angle, -180, 180),)


def _rpm(f: Fields) -> Iterator[Reading]:
    if f[3] and f[5] != "V" and f[1] in ("S", "E"):
        rpm, pitch = _number(f[3], -50_000, 50_000), _number(f[4] or "100", -200, 200)
        part = f"{_number(f[2] or '0', 0, 99):.0f}"
        yield "shaft" if f[1] == "S" else "engine", part, (-abs(rpm) if pitch < 0 else rpm, pitch)


def _rmc(f: Fields) -> Iterator[Reading]:
    yield from _position(*f[3:7])
    yield from _speed("ground speed", f[7])
    yield from _angle("course", f[8])
    yield from _variation(f[10], f[11])


def _vtg(f: Fields) -> Iterator[Reading]:
    lettered = len(f) - len(_BLANKS) > 5 or f[2] == "T"  # the oldest form is four numbers with no letters between
    true, magnetic, knots, kilometres = f[1:8:2] if lettered else f[1:5]
    yield from _angle("course", true) if true else _angle("magnetic course", magnetic)
    yield from _speed("ground speed", knots, kilometres)


def _vbw(f: Fields) -> Iterator[Reading]:
    for medium, (ahead, across, status) in (("water", f[1:4]), ("ground", f[4:7])):
        if ahead and status != "V":
            velocity = tuple(_number(text or "0", -MAX_SPEED_KN, MAX_SPEED_KN) for text in (ahead, across))
            speed_kn = math.hypot(*velocity)
            yield f"{medium} speed", "", (math.copysign(speed_kn, velocity[0]) if medium == "water" else speed_kn,)
            if across:
                yield f"{medium} velocity", "", velocity


def _mwv(f: Fields) -> Iterator[Reading]:
    if f[5] != "V" and f[2] in ("R", "T"):
        yield from _wind("apparent wind" if f[2] == "R" else "theoretical wind", f[1], f[3:5])


def _mwd(f: Fields) -> Iterator[Reading]:
    return _wind("wind" if f[1] else "magnetic wind", f[1] or f[3], f[5:9])


DECODERS: dict[str, Callable[[Fields], Iterator[Reading]]] = {
    # Where instruments give the same quantity, the earlier kind is preferred.
    "THS": lambda f: _angle("heading", "" if f[2] == "V" else f[1]),
    "HDT": lambda f: _angle("magnetic heading" if f[2] == "M" else "heading", f[1]),
    "HDG": _hdg,
    "HDM": lambda f: _angle("magnetic heading", f[1]),
    "ROT": _rot,
    "RSA": _rsa,
    "RPM": _rpm,
    "RMC": _rmc,
    "GGA": lambda f: _position(*f[2:6]),
    "GNS": lambda f: _position(*f[2:6]),
    "GLL": lambda f: _position(*f[1:5]),
    "VTG": _vtg,
    "VBW": _vbw,
    "VHW": _vhw,
    "OSD": _osd,
    "MWD": _mwd,
    "MDA": lambda f: _mwd(f[12:]),
    "MWV": _mwv,
    "VWR": lambda f: _wind("apparent wind", f[1], f[3:9], f[2]),
    "VWT": lambda f: _wind("theoretical wind", f[1], f[3:9], f[2]),
}
