"""Tracks as own ship sees them at one moment: targets, distress beacons, and what is not accounted for."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from wheelover.formats.nmea.ais import AisReport
from wheelover.formats.nmea.own_ship import velocity_of
from wheelover.formats.situation import TRAFFIC_HORIZON_S, plain_name
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN
from wheelover.traffic.approaches import Traffic
from wheelover.traffic.encounter import NOT_UNDER_WAY, Target
from wheelover.traffic.motion import motion_of
from wheelover.traffic.picture import AT_ODDS, NO_MOTION, NOT_LIVE, ROUGH, STALE, UNPLACED, Beacon, Unsure
from wheelover.traffic.places import Place, seen_from
from wheelover.traffic.tracks import Run
from wheelover.units import KNOT_MS, NAUTICAL_MILE_M, bearing_of, direction
from wheelover.wording import first_few

# An MMSI, or a radar and its number for her.
Key = int | tuple[str, str]

_OWN_ECHO_M, _SAME_VELOCITY_MS = 60.0, 1.0
# Since her last report, a ship may have strayed from her reckoning by this share of her run.
_STRAYS = 0.25
_USUAL_SPEED_MS = 10.0
_TURNING_DEG_MIN = 10.0
# Remarks on single targets are made only within this range.
_REMARKED_M = 12 * NAUTICAL_MILE_M
_REMARKS = {
    "still": "{count} targets report no course or speed, and are taken as stopped: {names}.",
    "heading": "No course over the ground is given for {names}. Her successive places stand in, or else her heading.",
    "not live": "The position of {names} is not a live fix: it is typed in, reckoned, or her receiver has failed.",
    "at odds": "The course and speed that {names} reports are at odds with her places, or with her earlier reports.",
    "turning": "The CPA of {names} will not hold: she is turning.",
    "echo": "{names} looks like own ship's echo, and is left out. If she is own ship, give her MMSI with --own.",
}


@dataclass(frozen=True)
class _Seen:
    key: Key
    target: Target
    doubt: Unsure | None
    remarks: list[str]


class Sighting:
    """Gathers tracks from a ship at `here`. `details` has the names and sizes that AIS has given."""

    def __init__(self, here: Place, velocity_ms: complex, details: Mapping[Key, AisReport]) -> None:
        self._here, self._velocity_ms, self._details = here, velocity_ms, details
        self.dropped: Counter[str] = Counter()
        self.beacons: list[Beacon] = []
        self.unsure: list[Unsure] = []
        self._seen: list[_Seen] = []
        self._echoes: list[str] = []

    def _name(self, key: Key, about: object = None) -> str:
        given = getattr(self._details.get(key, about), "name", None)
        return given or (f"MMSI {key:09d}" if isinstance(key, int) else f"Radar {key[1]}")

    def add(self, key: Key, run: Run, age_s: float, clock_step_s: float) -> None:
        """Carry one track forward, and judge it. Her reports were timed by a clock that goes in those steps."""
        fix = run.last
        said = fix.about if isinstance(fix.about, AisReport) else AisReport(0)
        offset, twist_deg = seen_from(self._here, fix.place)
        if said.beacon:
            self.beacons.append(Beacon(said.beacon, said.mmsi, bearing_of(offset), abs(offset)))
            return
        made_good = run.made_good_ms() if fix.velocity_ms is None else None
        judged = None if fix.velocity_ms is None else motion_of(run, fix.velocity_ms, clock_step_s)
        choices = (judged.velocity_ms if judged else None, made_good, velocity_of(said.heading_deg, said.speed_kn))
        known = next((each for each in choices if each is not None and abs(each) < MAX_SPEED_KN * KNOT_MS), None)
        velocity = (known or 0j) * direction(twist_deg)
        details = self._details.get(key)
        bow, stern, port, starboard = details.ends_m if details and details.ends_m else (0.0, 0.0, 0.0, 0.0)
        # With nothing to bow or port, the other two are her whole size, and the antenna's place is unknown.
        if said.heading_deg is not None and (bow or port):
            offset += complex(bow - stern, starboard - port) / 2 * direction(said.heading_deg)
        offset += velocity * age_s
        if abs(offset) > MAX_DISTANCE_M:
            self.dropped["too far off"] += 1
            return
        name, speed_kn = self._name(key, fix.about), abs(velocity) / KNOT_MS
        # Many a ship sails with her status still set to moored.
        status = None if said.status in NOT_UNDER_WAY and speed_kn > 3 else said.status
        size = (bow + stern or None, port + starboard or None)
        target = Target(bearing_of(offset), abs(offset), bearing_of(velocity), speed_kn, name, *size, status)
        if age_s <= fix.stale_s and _is_same(target, 0j, self._velocity_ms, _OWN_ECHO_M):
            self.dropped["echoes of own ship"] += 1
            self._echoes.append(name)
            return
        adrift = known is None and status not in NOT_UNDER_WAY
        # An echo that was never acquired, and has long gone, was most likely clutter.
        if adrift and isinstance(key, tuple) and age_s > 5 * fix.stale_s:
            self.dropped[STALE] += 1
            return
        doubt = None
        if age_s > fix.stale_s or adrift or said.second > 60:
            reason = STALE if age_s > fix.stale_s else NO_MOTION if adrift else NOT_LIVE
            strayed_m = _USUAL_SPEED_MS * TRAFFIC_HORIZON_S if adrift else _STRAYS * abs(velocity) * max(age_s, 600.0)
            doubt = Unsure(name, reason, max(self._approach(target)[0] - strayed_m, 0.0))
        elif judged and judged.other_ms is not None:
            doubt = self._at_odds(target, judged.other_ms * direction(twist_deg), judged.frozen)
        elif made_good is not None and known == made_good:
            cpa_m, tcpa_s = self._approach(target)
            doubt = Unsure(name, ROUGH, max(cpa_m - run.strays_m(tcpa_s + age_s, clock_step_s), 0.0), cpa_m)
        remarks = {
            "still": known is None,
            "heading": known is not None and fix.velocity_ms is None and isinstance(key, int),
            "at odds": bool(judged and judged.other_ms is not None),
            "not live": said.second > 60,
            "turning": abs(said.turn_deg_min) >= _TURNING_DEG_MIN and speed_kn > 2,
        }
        self._seen.append(_Seen(key, target, doubt, [kind for kind, holds in remarks.items() if holds]))

    def _at_odds(self, target: Target, other_ms: complex, frozen: bool) -> Unsure:
        """A frozen place may be any age, so she could be anywhere near it."""
        if frozen:
            return Unsure(target.name or "", AT_ODDS, max(target.range_m - _REMARKED_M, 0.0))
        other = replace(target, course_deg=bearing_of(other_ms), speed_kn=min(abs(other_ms) / KNOT_MS, MAX_SPEED_KN))
        return Unsure(target.name or "", AT_ODDS, self._approach(other)[0], self._approach(target)[0])

    def add_unplaced(self, key: Key) -> None:
        """Count a target whose last report had no place."""
        beacon = AisReport(key).beacon if isinstance(key, int) else None
        if beacon and isinstance(key, int):
            self.beacons += [Beacon(beacon, key, None, None)] * all(each.mmsi != key for each in self.beacons)
        else:
            self.unsure.append(Unsure(self._name(key), UNPLACED))

    def _approach(self, target: Target) -> tuple[float, float]:
        cpas, tcpas = Traffic.of([target], TRAFFIC_HORIZON_S).holding_on(self._velocity_ms)
        return float(cpas[0]), float(tcpas[0])

    def merge(self) -> None:
        """Leave out each radar's nearest echo of a ship that AIS also reports, and then the stale tracks."""
        by_ais = [each for each in self._seen if isinstance(each.key, int) and each.doubt is None]
        places = np.array([each.target.position_m for each in by_ais], complex)
        nearest: dict[tuple[str, int], tuple[float, int]] = {}
        for number, echo in enumerate(self._seen if by_ais else ()):
            if isinstance(echo.key, tuple):
                which = int(np.abs(places - echo.target.position_m).argmin())
                ship = by_ais[which].target
                # About a degree of bearing, and any part of her hull.
                within_m = 100 + (ship.length_m or 100) / 2 + 0.015 * ship.range_m
                if _is_same(echo.target, ship.position_m, ship.velocity_ms, within_m):
                    found = abs(ship.position_m - echo.target.position_m), number
                    nearest[echo.key[0], which] = min(found, nearest.get((echo.key[0], which), found))
        merged = {number for _, number in nearest.values()}
        self.dropped["radar targets that AIS also reports"] += len(merged)
        left = [each for number, each in enumerate(self._seen) if number not in merged]
        self.unsure += [each.doubt for each in left if each.doubt]
        self._seen = [each for each in left if not (each.doubt and each.doubt.reason == STALE)]
        self.dropped[STALE] += len(left) - len(self._seen)

    def targets(self) -> list[Target]:
        """Nearest first. Where two radars give one name, each is named for her radar too."""
        counts = Counter(each.target.name for each in self._seen)
        named = (
            replace(each.target, name=f"{each.target.name} ({plain_name(each.key[0])})")
            if isinstance(each.key, tuple) and counts[each.target.name] > 1
            else each.target
            for each in self._seen
        )
        return sorted(named, key=lambda each: each.range_m)

    def warnings(self) -> list[str]:
        """What to know of single targets."""
        names: dict[str, list[str]] = defaultdict(list, echo=self._echoes)
        for each in sorted(self._seen, key=lambda each: each.target.range_m):
            for kind in each.remarks:
                names[kind] += [each.target.name or ""] * (kind == "still" or each.target.range_m < _REMARKED_M)
        return [
            words.format(count=len(names[kind]), names=first_few(names[kind], 4))
            for kind, words in _REMARKS.items()
            if names[kind]
        ]


def _is_same(target: Target, position_m: complex, velocity_ms: complex, within_m: float) -> bool:
    near = abs(target.position_m - position_m) < within_m
    return near and abs(target.velocity_ms - velocity_ms) < _SAME_VELOCITY_MS
