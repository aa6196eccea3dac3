"""A traffic situation in DNV's maritime-schema JSON, version 0.2 and the layouts before it."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PathLike, decode, read_bytes
from wheelover.formats.json_text import parse_json
from wheelover.formats.situation import TRAFFIC_HORIZON_S, Situation, plain_name
from wheelover.limits import MAX_SPEED_KN, MAX_TARGETS
from wheelover.models.environment import Current
from wheelover.traffic.approaches import Path, Traffic
from wheelover.traffic.encounter import AIS_STATUSES, MAX_LEGS, POWER_DRIVEN, STATUSES, Target, TargetLeg
from wheelover.traffic.legs import Reach, legs_along
from wheelover.traffic.picture import BEACONS, OFF_HER_LEGS, OUR_LEGS, Beacon, Picture, Unsure
from wheelover.traffic.places import Place, seen_from
from wheelover.units import KNOT_MS, NAUTICAL_MILE_M, bearing_of, direction, wrap_360
from wheelover.wording import first_few

MAX_SITUATION_BYTES = 20_000_000
MAX_WAYPOINTS = 20_000

# Under this, in nautical miles, ships are taken to be out of sight of each other.
_RESTRICTED_NM = 2.0
_FOG = ("foggy", "fog")
_SART = 14
_SAME_VELOCITY_MS = 0.3


@dataclass
class _Ship:
    """One ship as her entry gives her, in the plane of own ship's first place."""

    position_m: complex
    legs: list[TargetLeg]
    # Her `initial` course and speed, completed from her first leg.
    initial: TargetLeg
    delay_s: float


@dataclass
class _Scene:
    """What has been made of the targets so far."""

    own: _Ship
    targets: list[Target] = field(default_factory=list)
    unsure: list[Unsure] = field(default_factory=list)
    beacons: list[Beacon] = field(default_factory=list)

    def add(self, entry: Any, ship: _Ship, name: str) -> None:
        mmsi = _key(entry, "static", "mmsi")
        mmsi = mmsi if isinstance(mmsi, int) else 0
        if kind := BEACONS.get(mmsi // 10**6) or (BEACONS[970] if _is_sart(entry) else None):
            self.beacons.append(Beacon(kind, mmsi, bearing_of(ship.position_m), abs(ship.position_m)))
            return
        delay_s = ship.delay_s - self.own.delay_s
        target = _target(ship.position_m, ship.legs, delay_s)
        self.targets.append(replace(target, name=name, **_size(entry), status=_status(entry)))
        if str(_key(entry, "static", "pathType")).lower() == "bezier" and len(ship.legs) > 1:
            self.unsure.append(Unsure(name, OFF_HER_LEGS))
        elif abs(_velocity_ms(ship.initial) - _velocity_ms(ship.legs[0])) > _SAME_VELOCITY_MS:
            holding = Traffic.of([_target(ship.position_m, [ship.initial], delay_s)], TRAFFIC_HORIZON_S)
            self.unsure.append(
                Unsure(name, OFF_HER_LEGS, float(holding.holding_on(_velocity_ms(self.own.initial))[0][0]))
            )

    def follow_own_legs(self) -> None:
        """No plan follows own ship's later legs, so each target is in doubt by how near those would bring her."""
        if len(legs := self.own.legs) > 1:
            own, t_s = _target(0j, legs, 0.0), np.array([each.t_s for each in legs])
            path = Path(t_s, own.places_m(t_s), np.array(_velocity_ms(legs[-1])))
            traffic = Traffic.of(self.targets, TRAFFIC_HORIZON_S)
            cpas = (
                each[0].tolist() for each in (traffic.on_path(path), traffic.holding_on(_velocity_ms(self.own.initial)))
            )
            self.unsure += [
                Unsure(each.name or "", OUR_LEGS, *both) for each, *both in zip(self.targets, *cpas, strict=True)
            ]


def read_situation(path: PathLike) -> Situation:
    """Read own ship and her targets from a JSON file in DNV's maritime schema.

    Args:
        path: The file, of up to 20 MB.

    Returns:
        The situation, in which each target follows her own legs and own ship holds her first course and speed. Its
        `for_avoid()` gives the arguments for `plan_avoid`.
    """
    document = parse_json(decode(read_bytes(path, MAX_SITUATION_BYTES), str(path)), str(path))
    own, others = _key(document, "ownShip"), _key(document, "targetShips") or []
    if own is None or not isinstance(others, list) or len(others) > MAX_TARGETS:
        raise InputError(
            f"{path} needs an ownShip and a list of up to {MAX_TARGETS} targetShips. Is it a maritime-schema situation?"
        )
    if sum(len(_waypoints(each)) for each in (own, *others)) > MAX_WAYPOINTS:
        raise InputError(f"{path} has more than the limit of {MAX_WAYPOINTS:,} waypoints. Leave out the far ships.")
    here = _first_place(own, f"{path}: ownShip")
    scene = _Scene(_ship(own, here, f"{path}: ownShip"))
    for number, entry in enumerate(others, 1):
        where = f"{path}: targetShips[{number}]"
        ship = _ship(entry, here, where)
        try:
            scene.add(entry, ship, plain_name(_key(entry, "static", "name")) or f"Target {number}")
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
    scene.follow_own_legs()
    weather, where = _key(document, "environment"), f"{path}: environment"
    seen_nm = _key(weather, "visibility")
    fog = (
        str(_key(weather, "conditions")).lower() in _FOG
        if seen_nm is None
        else _number(where, "visibility", 0, 1e6, seen_nm) < _RESTRICTED_NM
    )
    drift_kn = _number(where, "currentSpeed", 0, 10, _key(weather, "currentSpeed"), 0) / KNOT_MS
    set_deg = _number(where, "currentDirection", 0, 360, _key(weather, "currentDirection")) if drift_kn else 0.0
    return Situation(
        lat_deg=here[0],
        lon_deg=here[1],
        course_deg=scene.own.initial.course_deg,
        speed_kn=scene.own.initial.speed_kn,
        targets=scene.targets,
        warnings=_warnings(scene, weather, where),
        picture=Picture(unsure=scene.unsure, beacons=scene.beacons) if scene.unsure or scene.beacons else None,
        restricted_visibility=fog,
        status=_status(own),
        current=Current(set_deg, drift_kn) if drift_kn else None,
    )


def _warnings(scene: _Scene, weather: Any, where: str) -> list[str]:
    delayed, unsure = (
        [each.name or "" for each in scene.targets if each.from_s],
        [each.name for each in scene.unsure if each.reason == OFF_HER_LEGS],
    )
    wind_kn = _number(where, "windSpeed", 0, 100, _key(weather, "windSpeed"), 0) / KNOT_MS
    wind_deg = _number(where, "windDirection", 0, 360, _key(weather, "windDirection"), 0)
    said = {
        f"A target that starts later is shown as if under way now: {first_few(delayed, 5)}.": delayed,
        "A target is taken to run straight along her legs, though the file has her start on another course or speed, "
        f"or follow a curve: {first_few(unsure, 5)}.": unsure,
        "Own ship holds her first course and speed: her later legs are not followed.": len(scene.own.legs) > 1,
        f"The file's wind is not applied. To plan in it, give a wind of {wind_deg:03.0f}/{wind_kn:.0f}.": wind_kn >= 1,
    }
    return [words for words, holds in said.items() if holds]


def _velocity_ms(leg: TargetLeg) -> complex:
    return leg.speed_kn * KNOT_MS * direction(leg.course_deg)


def _target(position_m: complex, legs: list[TargetLeg], delay_s: float) -> Target:
    """The ship as she is when own ship starts, which is `delay_s` before she does."""
    first = Target(bearing_of(position_m), abs(position_m), legs[0].course_deg, legs[0].speed_kn, legs=legs[1:])
    if not delay_s:
        return first
    line = first.line_at(max(-delay_s, 0.0))
    now_m, now = line.position_m - delay_s * line.velocity_ms, next(each for each in legs if each.t_s == line.from_s)
    later = [replace(each, t_s=each.t_s + delay_s) for each in legs if each.t_s > now.t_s]
    return Target(bearing_of(now_m), abs(now_m), now.course_deg, now.speed_kn, legs=later, from_s=max(delay_s, 0.0))


def _first_place(entry: Any, where: str) -> Place:
    return _place(_key(entry, "initial", "position") or _key(next(iter(_waypoints(entry)), None), "position"), where)


def _ship(entry: Any, here: Place, where: str) -> _Ship:
    position_m, twist_deg = seen_from(here, _first_place(entry, where))
    given_kn, given_deg = _key(entry, "initial", "sog"), _key(entry, "initial", "cog")
    legs = legs_along(position_m, reaches) if (reaches := _reaches(entry, here, position_m, where)) else []
    if len(legs) > MAX_LEGS:
        raise InputError(f"{where} changes course or speed more than {MAX_LEGS} times. Shorten her route.")
    if given_deg is not None or not legs:
        course_deg = _number(where, "course", -360, 360, given_deg, _key(entry, "initial", "heading")) + twist_deg
    else:
        course_deg = legs[0].course_deg
    others = [legs[0].speed_kn] if legs else [_speed(each) for each in _waypoints(entry)]
    initial = TargetLeg(0.0, wrap_360(course_deg), _number(where, "speed (sog)", 0, MAX_SPEED_KN, given_kn, *others))
    delay_s = _number(where, "initDelay", 0, 86_400, _key(entry, "static", "initDelay"), _key(entry, "initDelay"), 0)
    return _Ship(position_m, legs or [initial], initial, delay_s)


def _speed(waypoint: Any) -> Any:
    given = (
        _key(waypoint, *path) for path in (("leg", "data", "sog", "value"), ("leg", "sog"), ("data", "sog", "value"))
    )
    return next((each for each in given if each is not None), None)


def _reaches(entry: Any, here: Place, from_m: complex, where: str) -> list[Reach]:
    """A waypoint describes the leg that ends at it. In older files, it describes the leg that begins there."""
    waypoints = _waypoints(entry)
    reaches: list[Reach] = []
    if len(waypoints) < 2:
        return []
    older = _speed(waypoints[0]) is not None and (_key(waypoints[0], "data") or _speed(waypoints[-1]) is None)
    speed_kn = _key(entry, "initial", "sog")
    for number, (before, waypoint) in enumerate(pairwise(waypoints), 2):
        place, leg = f"{where}.waypoints[{number}]", before if older else waypoint
        speed_kn = _number(place, "speed (sog)", 0, MAX_SPEED_KN, _speed(leg), speed_kn, _speed(before))
        to_m = seen_from(here, _place(_key(waypoint, "position"), place))[0]
        if abs(to_m - (reaches[-1].to_m if reaches else from_m)) <= 1:
            continue
        linear = str(_key(entry, "static", "pathType")).lower() == "linear"
        radius_nm = 0.0 if linear else _number(place, "turnRadius", 0, 100, _key(waypoint, "turnRadius"), 0)
        first_m, last_m = (
            NAUTICAL_MILE_M * _number(place, key, 0, 10_000, _key(leg, "leg", "data", "sog", key), 0)
            for key in ("interpStart", "interpEnd")
        )
        reaches.append(Reach(to_m, speed_kn, radius_nm * NAUTICAL_MILE_M, (first_m, last_m)))
    return reaches


def _size(entry: Any) -> dict[str, Any]:
    def metres(key: str) -> float:
        value = _key(entry, "static", "dimensions", key) or _key(entry, "static", key)
        return float(value) if isinstance(value, (int, float)) and 0 < value < 2000 else 0.0

    return {
        "length_m": metres("length") or metres("a") + metres("b") or None,
        "breadth_m": metres("width") or metres("c") + metres("d") or None,
    }


def _is_sart(entry: Any) -> bool:
    said = _key(entry, "initial", "navStatus")
    return said == _SART or "sart" in str(said).lower()


def _status(entry: Any) -> str | None:
    """By the number of her AIS status, or by its words, such as "Engaged in fishing"."""
    said = _key(entry, "initial", "navStatus")
    if isinstance(said, int):
        return AIS_STATUSES.get(said)
    words = str(said).lower().replace(" her ", " ")
    return next((status for status in STATUSES if status in words and status != POWER_DRIVEN), None)


def _key(node: Any, *path: str) -> Any:
    """A nested value, whether the keys are in camelCase or snake_case."""
    for name in path:
        node = (
            next((value for key, value in node.items() if key.replace("_", "").lower() == name.lower()), None)
            if isinstance(node, dict)
            else None
        )
    return node


def _waypoints(ship: Any) -> list[Any]:
    waypoints = _key(ship, "waypoints")
    return waypoints if isinstance(waypoints, list) else []


def _number(where: str, what: str, low: float, high: float, *choices: Any) -> float:
    value = next((each for each in choices if each is not None), None)
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not low <= value <= high:
        fault = "has no" if value is None else f"has {str(value)[:30]!r} as its"
        raise InputError(f"{where} {fault} {what}. Give a number from {low:g} to {high:g}.")
    return float(value)


def _place(position: Any, where: str) -> Place:
    return (
        _number(where, "latitude", -90, 90, _key(position, "lat"), _key(position, "latitude")),
        _number(where, "longitude", -180, 180, _key(position, "lon"), _key(position, "longitude")),
    )
