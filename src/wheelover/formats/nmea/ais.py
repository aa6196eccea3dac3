"""AIS sentences as reports of ships, decoded by pyais. "Not available" values become None."""

from dataclasses import dataclass
from typing import Any

import pyais
from pyais.exceptions import AISBaseException

from wheelover.formats.nmea.scanner import Sentence
from wheelover.formats.situation import plain_name
from wheelover.limits import MAX_SPEED_KN
from wheelover.traffic.encounter import AIS_STATUSES
from wheelover.traffic.picture import BEACONS
from wheelover.traffic.places import Place

# Each message that gives a ship's place, and the payload's least length. Then those that give her name or size.
_POSITIONS = {"1": 28, "2": 28, "3": 28, "B": 28, "C": 52, "K": 16}
_STATIC = {"5": 70, "H": 27}
_NOT_SHIPS = {"4": "base stations", "9": "aircraft", "E": "aids to navigation"}
_MOST_UNFINISHED = 200
_NO_TURN_RATE = -128
_STRUCTURE = 3  # among aids to navigation, a fixed structure off shore


@dataclass(frozen=True)
class AisReport:
    """What one message says. `ends_m` is from the antenna to bow, stern, port and starboard.

    `positional` is whether its kind gives a place. `second` is the UTC second of her fix, or over 60 if it is not live.
    """

    mmsi: int
    not_ship: str | None = None
    place: Place | None = None
    course_deg: float | None = None
    speed_kn: float | None = None
    heading_deg: float | None = None
    class_b: bool = False
    name: str | None = None
    ends_m: tuple[float, float, float, float] | None = None
    positional: bool = False
    long_range: bool = False
    status: str | None = None
    second: int = 60
    turn_deg_min: float = 0.0

    @property
    def beacon(self) -> str | None:
        """The kind of distress beacon that it is, if it is one."""
        return BEACONS.get(self.mmsi // 10**6)


class AisDecoder:
    """Joins the parts of each message, and counts those that cannot be read."""

    def __init__(self) -> None:
        self.unreadable = 0
        self._parts: dict[tuple[str, ...], list[str]] = {}

    def read(self, sentence: Sentence) -> AisReport | None:
        """The report that this sentence completes, if it completes one that matters here."""
        try:
            _, count, number, serial, channel, payload, fill = sentence.fields[:7]
            whole = self._joined((sentence.source, count, serial, channel), int(count), int(number), payload)
            return _report(whole, int(fill or 0)) if whole else None
        except (ValueError, TypeError, AISBaseException):
            self.unreadable += 1
            return None

    def _joined(self, key: tuple[str, ...], count: int, number: int, payload: str) -> str | None:
        if number > 1 and key not in self._parts and " of " not in key[0]:
            # In a group of tag blocks, only the first part names its source.
            key = next((each for each in reversed(self._parts) if each[1:] == key[1:]), key)
        parts = self._parts.pop(key, [])
        if number != len(parts) + 1:
            self.unreadable += 1
            if number != 1:
                return None
            parts = []
        parts.append(payload)
        if number >= min(count, 9):
            return "".join(parts)
        if len(self._parts) >= _MOST_UNFINISHED:
            del self._parts[next(iter(self._parts))]
        self._parts[key] = parts
        return None


def _known(value: float | None, below: float) -> float | None:
    return float(value) if value is not None and 0 <= value < below else None


def _report(payload: str, fill: int) -> AisReport | None:
    kind = payload[0]
    if kind not in _POSITIONS | _STATIC | _NOT_SHIPS:
        return None
    if len(payload) < (_POSITIONS | _STATIC).get(kind, 7):
        raise ValueError("cut short")
    said: dict[str, Any] = pyais.decode(f"!AIVDM,1,1,,A,{payload},{fill}*00").asdict()
    mmsi = int(said["mmsi"] or 0)
    # The kind of message decides what she is, because many a ship has a wrong number.
    if kind == "E" and said.get("aid_type") == _STRUCTURE and not said.get("virtual_aid"):
        # A platform is as much in the way as a ship.
        said |= {"speed": 0.0, "course": 0.0, "status": 5, "second": 60, "shipname": said.get("name")}
    elif kind in _NOT_SHIPS:
        return AisReport(mmsi, _NOT_SHIPS[kind])
    ends = tuple(float(said.get(f"to_{end}") or 0) for end in ("bow", "stern", "port", "starboard"))
    lat, lon = (said.get(name, 181.0) for name in ("lat", "lon"))
    placed = abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon)
    return AisReport(
        mmsi,
        place=(lat, lon) if placed else None,
        course_deg=_known(said.get("course"), 360),
        speed_kn=_known(said.get("speed"), 63 if kind == "K" else MAX_SPEED_KN),
        heading_deg=_known(said.get("heading"), 360),
        class_b=kind in "BCK",
        name=plain_name((said.get("shipname") or "").rstrip("@")) or None,
        ends_m=(ends[0], ends[1], ends[2], ends[3]) if any(ends) else None,
        positional=kind in _POSITIONS,
        long_range=kind == "K",
        status=AIS_STATUSES.get(int(said.get("status") or 0)),
        second=int(said.get("second", 60)),
        turn_deg_min=0.0 if said.get("turn") in (None, _NO_TURN_RATE) else float(said["turn"]),
    )
