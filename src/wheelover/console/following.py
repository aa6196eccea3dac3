"""One plan followed with `Guidance`, which is given each fix once and in order, however many pages ask."""

import math
import threading
from typing import Any, Protocol

import numpy as np

from wheelover.console.drawing import pairs
from wheelover.errors import WheeloverError
from wheelover.formats.nmea.feed import STALE_AFTER_S, OwnFix, Snapshot
from wheelover.planning.guidance.advice import Advice
from wheelover.planning.guidance.followed import AnyPlan
from wheelover.planning.guidance.guide import Guidance
from wheelover.planning.practice.lesson import origin_of
from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.progress import OFF_ROUTE_M, Progress
from wheelover.planning.route.route import one_line
from wheelover.planning.route.sailings import charted_m
from wheelover.report.records import plain
from wheelover.ship.schema import Ship
from wheelover.traffic.picture import TWO_PLACES
from wheelover.units import NAUTICAL_MILE_M, direction

# Of the fixes that wait, only the last minute's are taken, and no more than so many of those.
_CAUGHT_UP_S, _MOST_AT_ONCE = 55.0, 12


class Source(Protocol):
    """A feed, or the simulator in its place."""

    def now_s(self) -> float:
        """The time on its own clock."""

    def fixes_since(self, t_s: float) -> list[OwnFix]:
        """Its fixes after that time, in order."""


class Follower:
    """A plan that is not a route starts at its position, or with none at latitude and longitude zero."""

    def __init__(self, ship: Ship, plan: AnyPlan, antenna_m: complex = 0j) -> None:
        self.progress = Progress(plan) if isinstance(plan, RoutePlan) else None
        self._origin = origin_of(plan)
        self._antenna_m, self._lock, self._heard_s = antenna_m, threading.Lock(), -math.inf
        self._guide: Guidance | None = None
        self._advice: Advice | None = None
        self._fault = "Waiting for a fix."
        try:
            self._guide = Guidance(ship, plan, antenna_m=(antenna_m.real, antenna_m.imag))
        except WheeloverError as error:
            self._fault = f"This plan cannot be followed: {getattr(error, 'message', error)}"

    def _place_m(self, guide: Guidance, lat_deg: float, lon_deg: float) -> complex:
        if self.progress:
            return complex(*guide.place_of(lat_deg, lon_deg))
        return complex(charted_m(*self._origin, np.array([lat_deg]), np.array([lon_deg]))[0])

    def _catch_up(self, guide: Guidance, source: Source) -> None:
        fixes = source.fixes_since(self._heard_s)
        fixes = [each for each in fixes if each.t_s > fixes[-1].t_s - _CAUGHT_UP_S]
        for fix in fixes[:: -max(math.ceil(len(fixes) / _MOST_AT_ONCE), 1)][::-1]:
            self._heard_s, self._advice = fix.t_s, None
            try:
                place_m = self._place_m(guide, fix.lat_deg, fix.lon_deg)
                self._advice = guide.update(
                    t_s=fix.t_s,
                    north_m=place_m.real,
                    east_m=place_m.imag,
                    heading_deg=fix.heading_deg,
                    rate_deg_s=fix.rate_deg_s,
                    speed_kn=fix.water_speed_kn,
                    rudder_deg=fix.rudder_deg,
                    fix_age_s=fix.age_s,
                )
            except WheeloverError as error:
                self._fault = f"Her instruments cannot be used: {error}"

    def _doubt(self, advice: Advice, now: Snapshot, age_s: float) -> str | None:
        """Why the last advice is not to be shown."""
        picture = now.situation.picture if now.situation else None
        if advice.suspended:
            return advice.why
        if age_s > STALE_AFTER_S:
            return f"The last fix is {age_s:.0f} s old."
        if now.motion is None or now.motion.heading_deg is None:
            return "The heading is lost."
        if picture and TWO_PLACES in picture.faults:
            return "The fix is jumping between two places."
        if (off_m := abs(advice.cross_track_m or 0.0)) > OFF_ROUTE_M:
            return f"She is {off_m / NAUTICAL_MILE_M:.1f} nm from the track."
        return None

    def picture(self, source: Source, now: Snapshot) -> dict[str, Any]:
        """The advice now, with its `outlook` in metres from own ship; or only why it is `suspended`."""
        with self._lock:
            if now.stale or self._guide is None or now.situation is None or now.motion is None:
                return {"suspended": now.stale or self._fault}
            self._catch_up(self._guide, source)
            if (advice := self._advice) is None:
                return {"suspended": self._fault}
            age_s = max(source.now_s() - advice.t_s, 0.0)
            if doubt := self._doubt(advice, now, age_s):
                return {"suspended": doubt}
            here_m = self._place_m(self._guide, now.situation.lat_deg, now.situation.lon_deg)
        midships_m = -self._antenna_m * direction(now.motion.heading_deg or 0.0)
        found: dict[str, Any] = plain(advice) | {"suspended": None, "midships": [midships_m.real, midships_m.imag]}
        if outlook := advice.outlook:
            path = pairs(outlook.north_m + 1j * outlook.east_m - here_m)
            found["outlook"] = {"t_s": outlook.t_s - age_s, "path": path, "heading_deg": outlook.heading_deg}
        if turn := advice.next_turn:
            left = max(1 - age_s / turn.to_go_s, 0.0) if turn.to_go_s > 0 else 1.0
            to_go = {"to_go_m": left * turn.to_go_m, "to_go_s": left * turn.to_go_s if turn.to_go_s > 0 else None}
            found["next_turn"] |= to_go | {"name": one_line(turn.name)}
        return found
