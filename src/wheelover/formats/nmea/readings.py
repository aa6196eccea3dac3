"""What one sentence says about own ship."""

import math
from collections.abc import Callable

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
    "shaft": ("rpm, negative anticlockwise", "pitch in per cent, or 100 if none is given"),
    "engine": ("rpm, negative anticlockwise", "pitch in per cent, or 100 if none is given"),
    **dict.fromkeys(
        ("bow thruster", "stern thruster", "ordered bow thruster", "ordered stern thruster"), ("share of full thrust",)
    ),
    "other thruster": ("1, for one that turns in azimuth or gives no percentage",),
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
_FIXES = frozenset(("RMC", "GGA", "GLL", "GNS", "VTG"))
_BLANKS = [""] * 20


def decode(sentence: Sentence) -> list[Reading]:
    """A sentence's readings, less any that are empty or marked invalid. ValueError if a field is impossible."""
    decoder = DECODERS.get(sentence.kind)
    if decoder is None or (sentence.kind in _FIXES and is_void_fix(sentence)):
        return []
    return decoder(sentence.fields + _BLANKS)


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


def _angle(quantity: str, text: str) -> list[Reading]:
    return [(quantity, "", (_number(text, 0.0, 360.0),))] if text else []


def _speed(quantity: str, text: str, unit: str = "N") -> list[Reading]:
    return [(quantity, "", (_number(text, -MAX_SPEED_KN, MAX_SPEED_KN, _KNOTS[unit]),))] if text else []


def _variation(text: str, side: str) -> list[Reading]:
    return [("variation", "", (_signed(_number(text, 0.0, 180.0), side, "E", "W"),))] if text and side else []


def position(lat: str, north: str, lon: str, east: str) -> list[Reading]:
    """The reading of a place, if the fields give one."""
    if not (lat and lon):
        return []
    place = _signed(_degrees(lat, 90.0), north, "N", "S"), _signed(_degrees(lon, 180.0), east, "E", "W")
    return [("position", "", place)]


def _degrees(text: str, most: float) -> float:
    degrees, minutes = divmod(float(text), 100.0)
    if not (0.0 <= degrees <= most - minutes / 60.0 and minutes <= 60.0):
        raise ValueError(f"{text} is not degrees and minutes")
    return degrees + minutes / 60.0


def _wind(quantity: str, angle: str, speeds: Fields, side: str = "R") -> list[Reading]:
    """`speeds` holds a number and its unit, once or more."""
    for speed, unit in zip(speeds[::2], speeds[1::2], strict=True):
        if angle and speed:
            if unit not in _KNOTS:
                raise ValueError(f"{unit} is not a unit of speed")
            from_deg = _signed(_number(angle, -180.0, 360.0), side, "R", "L")
            return [(quantity, "", (from_deg, _number(speed, 0.0, _MAX_WIND_KN, _KNOTS[unit])))]
    return []


def _hdg(f: Fields) -> list[Reading]:
    readings = _variation(f[4], f[5])
    if f[1]:
        deviation = _signed(_number(f[2], 0.0, 180.0), f[3], "E", "W") if f[2] else 0.0
        readings.append(("magnetic heading", "", (_number(f[1], 0.0, 360.0) + deviation,)))
    return readings


def _vhw(f: Fields) -> list[Reading]:
    speed = _speed("water speed", f[5]) or _speed("water speed", f[7], "K")
    return _angle("heading", f[1]) + _angle("magnetic heading", f[3]) + speed


def _osd(f: Fields) -> list[Reading]:
    over_ground = ("B", "P", "R")  # by bottom log, position fixing or radar; W is the water, and M was typed in
    readings = _angle("heading", f[1]) if f[2] != "V" else []
    if f[4] in over_ground:
        readings += _angle("course", f[3])
    if f[6] in (*over_ground, "W") and f[9] in ("N", "K", "S"):
        readings += _speed("water speed" if f[6] == "W" else "ground speed", f[5], f[9])
    return readings


def _rot(f: Fields) -> list[Reading]:
    return [("rate", "", (_number(f[1], -180.0, 180.0, 1 / 60),))] if f[1] and f[2] != "V" else []


def _rsa(f: Fields) -> list[Reading]:
    return [
        ("rudder", part, (_number(angle, -180.0, 180.0),))
        for part, angle, status in (("starboard", f[1], f[2]), ("port", f[3], f[4]))
        if angle and status != "V"
    ]


def _rpm(f: Fields) -> list[Reading]:
    if not f[3] or f[5] == "V" or f[1] not in ("S", "E"):
        return []
    rpm, pitch = _number(f[3], -50_000.0, 50_000.0), _number(f[4], -200.0, 200.0) if f[4] else 100.0
    return [("shaft" if f[1] == "S" else "engine", str(int(f[2] or 0)), (rpm, pitch))]


def _thruster(f: Fields, prefix: str = "") -> list[Reading]:
    """Odd numbers are at the bow. Thrust goes as the pitch, and as the square of the revolutions."""
    (rpm, rpm_mode), (pitch, pitch_mode) = (
        (_number(text, -50_000.0, 50_000.0), mode) if text and mode != "V" else (None, "")
        for text, mode in (f[2:4], f[4:6])
    )
    if rpm is None and pitch is None:
        return []
    number = int(f[1] or 0)
    if "P" not in (rpm_mode, pitch_mode) or pitch_mode == "D" or float(f[6] or 0):
        return [("other thruster", str(number), (1.0,))]
    share = 1.0 if pitch is None else _number(f[4], -200.0, 200.0) / 100
    if rpm is not None:
        share *= rpm * abs(rpm) / 100**2 if rpm_mode == "P" else (rpm > 0) - (rpm < 0)
    return [(f"{prefix}{'bow' if number % 2 else 'stern'} thruster", str(number), (min(max(share, -1.0), 1.0),))]


def _rmc(f: Fields) -> list[Reading]:
    return position(*f[3:7]) + _speed("ground speed", f[7]) + _angle("course", f[8]) + _variation(f[10], f[11])


def _vtg(f: Fields) -> list[Reading]:
    lettered = len(f) - len(_BLANKS) > 5 or f[2] == "T"  # the oldest form is four numbers with no letters between
    true, magnetic, knots, kilometres = f[1:8:2] if lettered else f[1:5]
    speed = _speed("ground speed", knots) or _speed("ground speed", kilometres, "K")
    return (_angle("course", true) or _angle("magnetic course", magnetic)) + speed


def _vbw(f: Fields) -> list[Reading]:
    readings: list[Reading] = []
    for medium, (ahead, across, status) in (("water", f[1:4]), ("ground", f[4:7])):
        if ahead and status != "V":
            velocity = _number(ahead, -MAX_SPEED_KN, MAX_SPEED_KN), _number(across or "0", -MAX_SPEED_KN, MAX_SPEED_KN)
            sign = velocity[0] if medium == "water" else 1.0
            readings.append((f"{medium} speed", "", (math.copysign(math.hypot(*velocity), sign),)))
            if across:
                readings.append((f"{medium} velocity", "", velocity))
    return readings


def _mwv(f: Fields) -> list[Reading]:
    if f[5] == "V" or f[2] not in ("R", "T"):
        return []
    return _wind("apparent wind" if f[2] == "R" else "theoretical wind", f[1], f[3:5])


def _mwd(f: Fields) -> list[Reading]:
    return _wind("wind" if f[1] else "magnetic wind", f[1] or f[3], f[5:9])


DECODERS: dict[str, Callable[[Fields], list[Reading]]] = {
    # Where instruments give the same quantity, the earlier kind is preferred.
    "THS": lambda f: _angle("heading", "" if f[2] == "V" else f[1]),
    "HDT": lambda f: _angle("magnetic heading" if f[2] == "M" else "heading", f[1]),
    "HDG": _hdg,
    "HDM": lambda f: _angle("magnetic heading", f[1]),
    "ROT": _rot,
    "RSA": _rsa,
    "RPM": _rpm,
    "TRD": _thruster,
    "TRC": lambda f: _thruster(f, "ordered "),
    "RMC": _rmc,
    "GGA": lambda f: position(*f[2:6]),
    "GNS": lambda f: position(*f[2:6]),
    "GLL": lambda f: position(*f[1:5]),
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
