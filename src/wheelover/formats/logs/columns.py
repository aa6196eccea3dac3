"""What a log's columns are called, in English, Russian and Ukrainian, and which quantity and unit each name means."""

import math
import re
from dataclasses import dataclass, replace

from wheelover.files import PLAIN
from wheelover.formats.tables.cells import split_header
from wheelover.formats.tables.coordinates import axis_named
from wheelover.units import CABLE_M, FOOT_M, KNOT_MS, NAUTICAL_MILE_M

Unit = float | str

_RADIAN = 180 / math.pi
_DEGREES = "deg|degs|degree|degrees|град|градусы|градуси|гр"
_SECONDS, _MINUTES = "s|sec|secs|second|seconds|с|сек|секунды|секунди", "min|mins|minute|minutes|мин|хв"


def _per(above: str, below: str) -> str:
    return "|".join(f"{top} {bottom}" for top in above.split("|") for bottom in below.split("|"))


def _thruster(ends: str, others: str) -> str:
    names = _per(ends, "thruster|thrusters|thr|tunnel thruster") + "|" + _per("thruster", ends)
    return f"{names}|{_per(names, 'pitch|thrust')}|{others}"


def _spelt(*groups: tuple[str, Unit]) -> dict[str, Unit]:
    return {name: unit for names, unit in groups for name in names.split("|")}


# What one of each unit is in seconds, degrees, degrees a second, metres, metres a second, shares and rpm.
_UNITS = {
    "time": _spelt(
        (_SECONDS, 1.0),
        (_MINUTES, 60.0),
        ("ms|msec|мс", 1e-3),
        ("h|hr|hours|ч|год", 3600.0),
        ("d|days", 86400.0),
        ("hh mm|h mm|чч мм|гг хх", "hh:mm"),
        ("mm ss|m ss|min s|min sec|мм сс|хх сс", "mm:ss"),
        ("hhmmss|hh mm ss|h mm ss|hms|чч мм сс|гг хх сс", "hhmmss"),
    ),
    "angle": _spelt((_DEGREES, 1.0), ("rad|radians|рад", _RADIAN)),
    "rate": _spelt(
        (_per(_DEGREES, _SECONDS) + "|dps|degps", 1.0),
        (_per(_DEGREES, _MINUTES + "|m") + "|dpm", 1 / 60),
        (_per("rad|рад", _SECONDS), _RADIAN),
    ),
    "length": _spelt(
        ("m|metres|meters|м", 1.0),
        ("km|км", 1000.0),
        ("ft|feet", FOOT_M),
        ("nm|nmi|миль|мили|милі", NAUTICAL_MILE_M),
        ("cbl|cables|кбт|каб", CABLE_M),
    ),
    "speed": _spelt(
        ("kn|kt|kts|knot|knots|уз|узл|узлы|узлов|вуз|вузл|вузли|вузлів", KNOT_MS),
        (_per("m|м", _SECONDS) + "|ms|mps", 1.0),
        ("km h|kmh|kph|км ч|км год", 1 / 3.6),
        ("ft s", FOOT_M),
    ),
    "share": _spelt(("%|pct|percent|cent|проц", 0.01), ("share|fraction", 1.0)),
    "revolutions": _spelt(
        (_per("rev|revs|r|1|об", _MINUTES) + "|rpm|min 1", 1.0),
        (_per("rev|revs|r|1|об", _SECONDS) + "|rps|hz|s 1|гц", 60.0),
    ),
}

# Each quantity's kind of unit, and its names once the words in _MARKS are taken out.
_QUANTITIES = {
    "time": (
        "time",
        "t|time|timestamp|time stamp|datetime|date time|utc|utc time|time utc|timestamp utc|date time utc|"
        "datetime utc|local time|time local|clock|elapsed|elapsed time|time elapsed|epoch|unix time|seconds|sec|"
        "время|час|дата время|дата час|время utc|час utc|мітка часу",
    ),
    "date": ("time", "date|utc date|date utc|дата"),
    "heading": (
        "angle",
        "heading|hdg|hdt|hdm|head|gyro|gyro heading|heading gyro|gyro hdg|hdg gyro|gyro course|gyrocompass|yaw|psi|ψ|"
        "compass|compass heading|курс|ик|ік|гкк|мк|кк|гирокомпас|гірокомпас|курс гирокомпасу|курс гірокомпасом",
    ),
    "course": ("angle", "course|cog|cmg|crs|пу|путевой|шляховий|шк"),
    "rate": (
        "rate",
        "rot|rate|r|rate turn|turn rate|turning rate|yaw rate|yawrate|heading rate|угловая скорость|"
        "скорость поворота|угловая скорость поворота|кутова швидкість|швидкість повороту|кутова швидкість повороту",
    ),
    "rudder": (
        "angle",
        "rudder|rud|rudd|rdr|rsa|helm|delta|δ|rudder position|rudder pos|руль|руля|перекладка|перекладка руля|"
        "перекладки руля|положение руля|кермо|керма|стерно|стерна|перекладки керма|перекладка керма|"
        "перекладки стерна|перекладання керма|перекладання стерна|положення керма",
    ),
    "rpm": (
        "revolutions",
        "rpm|rps|n|revs|rev|revolutions|обороты|оберти|частота вращения|частота обертання|об",
    ),
    "pitch": ("share", "pitch|cpp|cpp pitch|pitch cpp|screw pitch|blade pitch|шаг|шаг врш|врш|крок"),
    "bow thruster": (
        "share",
        _thruster("bow|fwd|forward|fore", "bowthruster|нпу|носовое подруливающее|носове підрулювальне"),
    ),
    "stern thruster": (
        "share",
        _thruster("stern|aft", "sternthruster|кпу|кормовое подруливающее|кормове підрулювальне"),
    ),
    "pod": ("angle", "pod|azipod|pod azimuth|azipod azimuth|azimuth|азипод|азіпод"),
    "depth": ("length", "depth|глубина|глибина"),
    "speed": ("speed", "speed|spd|stw|log speed|speed log|log|скорость|швидкість|лаг|скорость лагу|швидкість лагом"),
    "ground speed": ("speed", "sog|путевая скорость|шляхова швидкість"),
    "surge": ("speed", "u|surge|surge speed|surge velocity|продольная скорость|поздовжня швидкість"),
    "sway": ("speed", "v|sway|sway speed|sway velocity|поперечная скорость|поперечна швидкість"),
    "vx": ("speed", "vx|v x|vn|v north|north velocity|velocity north"),
    "vy": ("speed", "vy|v y|ve|v east|east velocity|velocity east"),
    "north": ("length", "north|northing|x|х|x0|x pos|pos x|x position|position x|север|північ"),
    "east": ("length", "east|easting|y|у|y0|y pos|pos y|y position|position y|восток|схід"),
    "latitude": ("angle", "lat|latitude|широта|шир"),
    "longitude": ("angle", "lon|long|lng|longitude|долгота|долг|довгота"),
    "position": ("angle", "position|pos|lat lon|lat long|координаты|координати"),
    "wind from": ("angle", "twd|wind from|wind direction|wind dir|направление ветра|напрям вітру|напрямок вітру"),
    "wind speed": ("speed", "tws|wind speed|скорость ветра|швидкість вітру"),
}
# What a ship may have two of.
TWINS = ("rudder", "rpm", "pitch", "pod", "bow thruster", "stern thruster")
NAMES = {name: quantity for quantity, (_, names) in _QUANTITIES.items() for name in names.split("|")}
_MARKS = _spelt(
    ("of|the|over|through|thru|per|in|and|angle|ship|vessel|own|угол|кут|судна|по|за|и|і|относительно|відносно", ""),
    ("port|ps|p|left|лб|левый|левого|лівий|лівого|ліве", "port"),
    ("stbd|starboard|stb|sb|right|пб|правый|правого|правий|праве", "starboard"),
    ("order|ordered|cmd|command|commanded|demand|set|setpoint|заданный|задано|заданий|задане|команда", "ordered"),
    ("actual|act|feedback|response|measured|фактический|факт|фактичний|фактичне", "actual"),
    ("true|истинный|истинного|истинная|ист|істинний|істинного|справжній|дійсний", "true"),
    ("magnetic|mag|магнитный|магнітний|компасный|компасний", "magnetic"),
    ("ground|gps|gnss|грунта|грунту|ґрунту|грунтом|ґрунтом", "ground"),
    ("water|воды|воде|води|водою", "water"),
    ("shaft|propeller|prop|винта|вала|гвинта|валу", "shaft"),
    ("engine|eng|me|main|гд|двигателя|двигуна", "engine"),
)
_IMPLIED = _spelt(
    ("hdm|мк|кк|compass|compass heading", "magnetic"),
    ("helm", "ordered"),
    ("cog|cmg|пу|путевой|шляховий|шк", "ground"),
    ("stw|log speed|speed log|лаг|скорость лагу|швидкість лагом", "water"),
    ("twd|tws|wind from", "true"),
)
_SIGN = re.compile(
    r"(?:\+|\bpositive\b|\bpos\b)[ =:]*(?:to |is )?(port|stbd|starboard)\b|\b(port|stbd|starboard)[ =:]*(?:\+|positive)"
)


@dataclass(frozen=True)
class Meaning:
    """What a header says. `marks` qualify it: a side, "ordered", "magnetic" and the like."""

    quantity: str
    name: str
    unit: Unit | None = None
    marks: frozenset[str] = frozenset()
    strange_unit: str = ""


def words_of(text: str) -> list[str]:
    """A header's words, in lower case."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[^\W\d_]{3})(?=[12]\b)", " ", text.translate(PLAIN)).casefold()
    return re.findall(r"[^\W_]+|%", re.sub("[°º˚]", " deg ", text.replace("'s", "")))


def unit_in(text: str, quantity: str) -> Unit | None:
    """The unit that `text` spells, if it is one for that quantity."""
    return _UNITS[_QUANTITIES[quantity][0]].get(" ".join(words_of(text)))


def meaning_of(header: str) -> Meaning | None:
    """The quantity and unit that a header names, or None if it is none that a log uses."""
    if found := _meaning(header[:200]):
        return found
    if axis := axis_named(header):
        return Meaning(axis, axis)  # the rest of its heading is read with its cells
    name, unit = split_header(header)
    found = _meaning(name) if unit else None
    if found is None or len(found.name) == 1:
        return None
    if found.quantity in ("date", "latitude", "longitude", "position"):
        return found  # the cells show their own form
    return replace(found, strange_unit=unit)


def _meaning(header: str) -> Meaning | None:
    marks = set()
    if sign := _SIGN.search(header.lower()):
        marks.add(f"+{_MARKS[sign[1] or sign[2]]}")
        header = header[: sign.start()] + header[sign.end() :]
    marks |= {str(_MARKS[word]) for word in words_of(header) if word in _MARKS}
    words = [word for word in words_of(header) if word not in _MARKS]
    if marks & {"shaft", "engine"} and words[:1] == ["speed"]:
        words[0] = "revs"
    for count in range(len(words), 0, -1):
        name, rest = " ".join(words[:count]), words[count:]
        if name not in NAMES:
            continue
        quantity, more = NAMES[name], {str(_IMPLIED.get(name, ""))}
        units = _UNITS[_QUANTITIES[quantity][0]]
        if rest and " ".join(rest) not in units:
            if rest[0] in ("1", "2", "s") and quantity in (*TWINS, "heading"):
                more.add("" if rest[0] == "s" else "numbered")
                more.add("port" if rest.pop(0) == "1" else "starboard")
            if rest[-1:] in (["t"], ["m"]) and quantity in ("heading", "course", "wind from"):
                more.add("true" if rest.pop() == "t" else "magnetic")
        unit = units.get(" ".join(rest))
        if name in ("rev", "revs", "об") and not unit:
            unit = units.get(" ".join(words))
        if rest and unit is None:
            continue
        if name in ("rpm", "rps", "seconds", "sec"):
            unit = unit or units[name]
        if name in ("n", "r", "log") and unit is None:
            return None  # as likely a row number, or a distance
        if name in ("шаг", "крок") and "shaft" not in marks:
            return None  # a step
        if name == "azimuth" and not marks & {"port", "starboard"}:
            return None  # as likely a bearing
        if header == "wind_speed_kn":
            more.add("true")
        if quantity == "speed" and "ground" in marks:
            quantity = "ground speed"
        return Meaning(quantity, name, unit, frozenset((marks | more) - {""}))
    return None
