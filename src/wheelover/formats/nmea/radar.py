"""A radar's tracked targets, from TTM, TLL and TTD."""

from collections.abc import Iterator
from dataclasses import dataclass

from wheelover.formats.nmea.readings import position
from wheelover.formats.nmea.scanner import Sentence
from wheelover.formats.situation import plain_name
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN
from wheelover.traffic.places import Place
from wheelover.units import KNOT_MS, NAUTICAL_MILE_M, direction

KINDS = ("TTM", "TLL", "TTD")
_UNITS_M = {"N": NAUTICAL_MILE_M, "": NAUTICAL_MILE_M, "K": 1000.0, "S": 1609.344}
# The fields of one target in TTD, with their sizes in bits (IEC 61162-1, protocol version 0).
_TTD_BITS = {
    "version": 2, "number": 10, "bearing": 12, "speed": 12, "course": 12, "heading": 12, "status": 3, "test": 1,
    "range": 14, "relative": 1, "through water": 1, "spare": 2, "correlation": 8,
}  # fmt: skip
_TTD_CHARACTERS, _TTD_CPA_CHARACTERS = 15, 7
_NOT_TRACKED, _LOST = 0, 2
_MOST_UNFINISHED, _LONGEST = 20, 20_000


@dataclass(frozen=True)
class Echo:
    """One tracked target, by `place` or by `offset_m` from own ship; with neither if the radar gives none.

    If `off_the_bow`, the offset is from her heading. If `relative`, the velocity is relative to own ship's.
    """

    number: str
    name: str = ""
    lost: bool = False
    place: Place | None = None
    offset_m: complex | None = None
    off_the_bow: bool = False
    velocity_ms: complex | None = None
    relative: bool = False


class RadarDecoder:
    """Reads each radar sentence, and joins the parts of a TTD."""

    def __init__(self) -> None:
        self._parts: dict[tuple[str, str], tuple[int, str]] = {}

    def read(self, sentence: Sentence) -> list[Echo]:
        """The targets that this sentence completes. ValueError if it cannot be read."""
        f = [*sentence.fields, *[""] * 13]
        if sentence.kind == "TTM":
            return [_ttm(f)]
        if sentence.kind == "TLL":
            found = position(*f[2:6])
            place = (found[0][2][0], found[0][2][1]) if found else None
            return [Echo(_number(f[1]), plain_name(f[6]), f[8] == "L", place)]
        key, count, number = (sentence.source, f[3]), int(f[1], 16), int(f[2], 16)
        before, payload = self._parts.pop(key, (0, ""))
        if number not in (1, before + 1) or len(payload) > _LONGEST:
            raise ValueError("a part is missing")
        payload = payload * (number > 1) + f[4]
        if number < count:
            self._parts = dict([*self._parts.items(), (key, (number, payload))][-_MOST_UNFINISHED:])
            return []
        return [echo for each in _ttd_targets(payload) if (echo := _ttd(each))]


def _ttd_targets(payload: str) -> Iterator[str]:
    """Each structure of version 0. Those of version 1 give only a CPA, and may lie between them."""
    at = 0
    while at < len(payload):
        size = _TTD_CPA_CHARACTERS if "@" <= payload[at] <= "O" else _TTD_CHARACTERS
        if at + size > len(payload):
            raise ValueError("cut short")
        if size == _TTD_CHARACTERS:
            yield payload[at : at + size]
        at += size


def _number(text: str) -> str:
    return f"{int(text):02d}" if text.isdecimal() and len(text) < 9 else plain_name(text)


def _vector(size: str, angle: str, scale: float, most: float) -> complex | None:
    if not (size and angle):
        return None
    return (
        float(size) * scale * direction(float(angle))
        if 0 <= float(size) * scale < most and 0 <= float(angle) <= 360
        else None
    )


def _ttm(f: list[str]) -> Echo:
    if f[10] not in _UNITS_M:
        raise ValueError("not a unit")
    unit_m = _UNITS_M[f[10]]
    offset = _vector(f[2], f[3], unit_m, MAX_DISTANCE_M)
    # Until a target is acquired, a radar sends zeros for her motion.
    velocity = None if f[12] == "Q" else _vector(f[5], f[6], unit_m / 3600, MAX_SPEED_KN * KNOT_MS)
    return Echo(_number(f[1]), plain_name(f[11]), f[12] == "L", None, offset, f[4] == "R", velocity, f[7] == "R")


def _ttd(characters: str) -> Echo | None:
    bits, said = 0, {}
    for code in map(ord, characters):
        if not (48 <= code < 88 or 96 <= code < 120):
            raise ValueError("not a six-bit character")
        bits = bits << 6 | (code - 48 if code < 88 else code - 56)
    for name, size in reversed(_TTD_BITS.items()):
        bits, said[name] = divmod(bits, 1 << size)
    if said["version"]:
        raise ValueError("an unknown version")
    if not said["number"] or said["status"] == _NOT_TRACKED or said["test"]:
        return None
    placed, moving = (
        said["bearing"] < 3600 and said["range"] < 16_383,
        said["course"] < 3600 and said["speed"] < 10 * MAX_SPEED_KN,
    )
    return Echo(
        f"{said['number']:02d}",
        lost=said["status"] == _LOST,
        offset_m=said["range"] / 100 * NAUTICAL_MILE_M * direction(said["bearing"] / 10) if placed else None,
        velocity_ms=said["speed"] / 10 * KNOT_MS * direction(said["course"] / 10) if moving else None,
        relative=bool(said["relative"]),
    )
