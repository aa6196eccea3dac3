"""A route's schedule, as RTZ and S-421 both have it: for a waypoint, the leg to it and the times at it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import pairwise

from wheelover.errors import InputError
from wheelover.formats.routes.values import size_of
from wheelover.limits import MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.environment import Current
from wheelover.planning.route.route import Waypoint, listed_waypoints
from wheelover.planning.route.sailings import Line
from wheelover.units import KNOT_MS
from wheelover.wording import first_few

_SPAN = re.compile(r"P(?:0+Y)?(?:0+M)?(?:(\d{1,5})D)?(?:T(?:(\d{1,6})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d*)?)S)?)?")
_CLOCK = re.compile(r"()(\d\d):(\d\d)(?::(\d\d(?:\.\d*)?))?Z?")


@dataclass(frozen=True)
class Entry:
    """What a schedule says of one waypoint, as it is written. `where` is its place in the file."""

    waypoint_id: str
    where: str
    speed: str | None = None
    eta: str | None = None
    etd: str | None = None
    stay: str | None = None
    drift: str | None = None
    set: str | None = None


def scheduled(
    waypoints: Sequence[Waypoint], ids: Sequence[str], schedules: Sequence[Sequence[Entry]]
) -> tuple[list[Waypoint], list[str]]:
    """The waypoints with the speeds of the first schedule that has any, or else of its times, and warnings.

    They take that schedule's currents too. Within a schedule, a later entry overrules an earlier.
    """
    with_speeds = [each for each in schedules if any(size_of(entry.speed, entry.where, "speed") for entry in each)]
    chosen = with_speeds or [each for each in schedules if any(entry.eta or entry.etd for entry in each)]
    chosen = chosen or [each for each in schedules if any(entry.drift for entry in each)][:1]
    if not chosen:
        return list(waypoints), []
    warnings = [f"{len(chosen)} schedules have {'speeds' if with_speeds else 'times'}. The first is used."] * (
        len(chosen) > 1
    )
    counts = Counter(ids)
    entries: dict[str, Entry] = {}
    for entry in chosen[0]:
        said = {name: value for name, value in vars(entry).items() if value}
        entries[entry.waypoint_id] = replace(entries.get(entry.waypoint_id, entry), **said)
    if unclear := [key[:20] for key in entries if counts[key] != 1]:
        warnings.append(f"Scheduled speeds are left out where no one waypoint has the id: {first_few(unclear, 8)}.")
    own = [entries.get(key, Entry(key, "")) if counts[key] == 1 else Entry(key, "") for key in ids]
    timed = _timed_speeds(waypoints, own, warnings)
    found = []
    for point, entry, timed_kn, current in zip(waypoints, own, timed, _currents(own, warnings), strict=True):
        speed_kn = size_of(entry.speed, entry.where, "speed")
        try:
            found.append(
                replace(point, speed_kn=speed_kn, over_ground=bool(speed_kn), timed_speed_kn=timed_kn, current=current)
            )
        except InputError as error:
            raise InputError(f"{entry.where}: {error}") from None
    return found, warnings


def _currents(entries: Sequence[Entry], warnings: list[str]) -> list[Current | None]:
    """The current on each leg. Zero on every leg is how exporters write that none is known."""
    drifts = [size_of(entry.drift, entry.where, "currentSpeed") for entry in entries]
    currents: list[Current | None] = [None] * len(entries)
    aimless = []
    for at, (entry, drift_kn) in enumerate(zip(entries, drifts, strict=True) if any(drifts) else ()):
        if drift_kn and not (entry.set or "").strip():
            aimless.append(at + 1)
        elif (entry.drift or "").strip():
            set_deg = size_of(entry.set, entry.where, "currentDirection")
            try:
                currents[at] = Current(set_deg or 0.0, drift_kn or 0.0)
            except InputError as error:
                raise InputError(f"{entry.where}: {error}") from None
    if aimless:
        warnings.append(f"The schedule's current has no direction, and is left out, at {listed_waypoints(aimless)}.")
    return currents


def _timed_speeds(waypoints: Sequence[Waypoint], entries: Sequence[Entry], warnings: list[str]) -> list[float | None]:
    """From each departure to the next arrival, the one speed that fills the time which legs with speeds leave."""
    speeds: list[float | None] = [None] * len(waypoints)
    given = [size_of(entry.speed, entry.where, "speed") for entry in entries]
    if all(given[1:]):
        return speeds
    times = {at: _times_s(entry) for at, entry in enumerate(entries) if entry.eta or entry.etd}
    odd = []
    for first, last in pairwise(times):
        left_s, open_m = times[last][0] - times[first][1], 0.0
        for at in range(first + 1, last + 1):
            ends = [(each.lat_deg, each.lon_deg) for each in waypoints[at - 1 : at + 1]]
            length_m = Line(ends[0], ends[1], waypoints[at].great_circle).length_m
            speed_kn = given[at]
            left_s -= (length_m / (speed_kn * KNOT_MS) if speed_kn else 0.0) + _stay_s(entries[at]) * (at < last)
            open_m += 0.0 if speed_kn else length_m
        if left_s > 0 and MIN_PLANNING_SPEED_KN <= open_m / left_s / KNOT_MS <= MAX_SPEED_KN:
            speeds[first + 1 : last + 1] = [
                None if each else open_m / left_s / KNOT_MS for each in given[first + 1 : last + 1]
            ]
        elif open_m:
            odd.append(f"{first + 1} to {last + 1}")
    warnings += [f"The schedule's times give no speed that a ship makes, from waypoint {first_few(odd, 8)}."] * bool(
        odd
    )
    return speeds


def _times_s(entry: Entry) -> tuple[float, float]:
    """When she arrives, and when she leaves."""
    moments = []
    for name, text in (("eta", entry.eta), ("etd", entry.etd)):
        try:
            moment = datetime.fromisoformat(text.strip()) if text else None
            moments.append(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() if moment else None)
        except (ValueError, OverflowError):
            raise InputError(
                f"{entry.where}: {name} is {str(text)[:40]!r}. Write it like 2030-01-31T09:30:00Z."
            ) from None
    eta_s, etd_s = moments
    arrives_s = (etd_s or 0.0) - _stay_s(entry) if eta_s is None else eta_s
    return arrives_s, arrives_s + _stay_s(entry) if etd_s is None else etd_s


def _stay_s(entry: Entry) -> float:
    """Version 1.0 of RTZ writes it as a time of day, and later ones as a duration."""
    text = (entry.stay or "PT0S").strip()
    if not (found := _SPAN.fullmatch(text) or _CLOCK.fullmatch(text)):
        raise InputError(f"{entry.where}: stay is {text[:40]!r}. Write it like PT1H30M.")
    return sum(float(part or 0) * size for part, size in zip(found.groups(), (86_400, 3600, 60, 1), strict=True))
