"""What a traffic picture does not know. Silence must never read as safety."""

from collections import Counter
from dataclasses import dataclass, field

from wheelover.traffic.own_motion import OwnReadings
from wheelover.units import NAUTICAL_MILE_M

UNPLACED, STALE, NO_MOTION, NOT_LIVE = "unplaced", "stale", "no motion", "not live"
OFF_HER_LEGS, OUR_LEGS, ROUGH, AT_ODDS = "off her legs", "our legs", "rough motion", "at odds"
# The fault of a feed whose fixes give own ship two places.
TWO_PLACES = "own ship's fixes disagree"
# Distress beacons, by the first three digits of the MMSI.
BEACONS = {970: "search and rescue transmitter", 972: "man overboard", 974: "EPIRB"}
# Each reason's words, for one target and for several.
_WORDS = {
    UNPLACED: ("could not be placed", "could not be placed"),
    STALE: ("is stale", "are stale"),
    NO_MOTION: ("gives no course or speed", "give no course or speed"),
    NOT_LIVE: ("has no live fix", "have no live fix"),
    AT_ODDS: ("does not move as she reports", "do not move as they report"),
    OUR_LEGS: ("comes close on our later legs", "come close on our later legs"),
    ROUGH: ("may come closer than her places show", "may come closer than their places show"),
    OFF_HER_LEGS: ("may not keep to her legs", "may not keep to their legs"),
}


@dataclass(frozen=True)
class Unsure:
    """A target whose closest approach is not known. `least_m` is the nearest that she may well come.

    If only her motion is rough, she is listed with the CPA `reckoned_m`, and is in doubt only if that looks safe.
    """

    name: str
    reason: str
    least_m: float = 0.0
    reckoned_m: float | None = None


@dataclass(frozen=True)
class Beacon:
    """A distress beacon, where it last was. Its bearing and range are None if it gave no place."""

    kind: str
    mmsi: int
    bearing_deg: float | None
    range_m: float | None

    def __str__(self) -> str:
        where = "place unknown"
        if self.bearing_deg is not None and self.range_m is not None:
            where = f"bearing {round(self.bearing_deg) % 360:03d}°, {self.range_m / NAUTICAL_MILE_M:.2f} nm"
        return f"DISTRESS BEACON: {self.kind}, MMSI {self.mmsi}, {where}."


@dataclass(frozen=True, kw_only=True)
class Picture:
    """How far a situation can be trusted.

    Attributes:
        own_age_s: How old own ship's fix is, in seconds.
        faults: What is wrong with own ship's state, or with the feed as a whole.
        unsure: The targets that are not accounted for.
        beacons: Every distress beacon heard.
        reports: How many reports were used, superseded, or set aside for each reason.
        own: A live feed's latest readings of own ship, from which her prediction starts.
    """

    own_age_s: float = 0.0
    faults: list[str] = field(default_factory=list)
    unsure: list[Unsure] = field(default_factory=list)
    beacons: list[Beacon] = field(default_factory=list)
    reports: dict[str, int] = field(default_factory=dict)
    own: OwnReadings | None = field(default=None, repr=False, compare=False, metadata={"json": False})

    def doubts(self, cpa_m: float) -> list[str]:
        """Why it cannot be said that nothing will come within that distance, in m."""
        unknown = (each for each in self.unsure if each.reckoned_m is None or each.reckoned_m >= cpa_m)
        counts = Counter(each.reason for each in unknown if each.least_m < cpa_m)
        return self.faults + [
            f"one target {one}" if counts[reason] == 1 else f"{counts[reason]} targets {several}"
            for reason, (one, several) in _WORDS.items()
            if counts[reason]
        ]
