"""A current for each leg of a route, as a function of time and place."""

import math
from collections.abc import Sequence

import numpy as np

from wheelover.models.environment import Current, Environment, current_of
from wheelover.planning.route.frame import Frame
from wheelover.units import Array

# Where legs cross or double back, one that she is not due on for an hour counts as this much further off.
_OUT_OF_TURN_MS = 0.15
# A leg's number, start and run, and the times between which she is due on it.
_Leg = tuple[int, complex, complex, float, float]


class LegCurrents:
    """One leg's current gives way to the next one's over `blend_m`, across the line that halves their angle.

    A leg with none of its own has that of `others`. `times_s` is about when she reaches each waypoint.
    """

    def __init__(
        self, frame: Frame, currents: Sequence[Current | None], others: Environment, times_s: Array, blend_m: float
    ) -> None:
        self._currents, self._others, self._times_s, self._blend_m = currents, others, times_s, blend_m
        self._corners_m, self._legs_m = frame.waypoints_m, np.diff(frame.waypoints_m)
        ways = self._legs_m / np.abs(self._legs_m)
        onward = ways[:-1] + ways[1:]
        onward = np.where(np.abs(onward) > 1e-6, onward / np.maximum(np.abs(onward), 1e-6), ways[:-1])
        self._inner = list(zip(self._corners_m[1:-1].tolist(), onward.tolist(), strict=True))
        self._near: tuple[float, complex, list[_Leg]] = math.inf, 0j, []

    def _legs_near(self, t_s: float, place_m: complex) -> list[_Leg]:
        """The legs that may be the nearest. A flight asks at many places close together, so the last list is kept."""
        then_s, there_m, legs = self._near
        if not abs(place_m - there_m) + _OUT_OF_TURN_MS * abs(t_s - then_s) <= self._blend_m:
            local, due_s = (place_m - self._corners_m[:-1]) / self._legs_m, (self._times_s[:-1], self._times_s[1:])
            away_m = np.abs((local - np.clip(local.real, 0, 1)) * self._legs_m)
            away_m += _OUT_OF_TURN_MS * np.abs(t_s - np.clip(t_s, *due_s))
            # Within `blend_m` of here, no leg gains on another by more than twice that.
            rows = np.flatnonzero(~(away_m > away_m.min() + 2 * self._blend_m))
            columns = rows, *(each[rows] for each in (self._corners_m, self._legs_m, *due_s))
            legs = list(zip(*(each.tolist() for each in columns), strict=True))
            self._near = t_s, place_m, legs
        return legs

    def _nearest_waypoint(self, t_s: float, place_m: complex) -> int:
        """The nearer end of the nearest leg."""
        least_m, at = math.inf, 0
        for leg, start_m, leg_m, since_s, until_s in self._legs_near(t_s, place_m):
            local = (place_m - start_m) / leg_m
            away_m = abs((local - min(max(local.real, 0.0), 1.0)) * leg_m)
            away_m += _OUT_OF_TURN_MS * max(since_s - t_s, t_s - until_s, 0.0)
            if away_m < least_m:
                least_m, at = away_m, leg + (local.real > 0.5)
        return at

    def _on(self, leg: int, t_s: float, place_m: complex) -> Current:
        return self._currents[leg] or current_of(self._others.current_at(t_s, place_m))

    def __call__(self, t_s: float, north_m: float, east_m: float) -> Current:
        """The current there and then."""
        place_m = complex(north_m, east_m)
        if not self._inner:
            return self._on(0, t_s, place_m)
        at = min(max(self._nearest_waypoint(t_s, place_m), 1), len(self._inner))
        corner_m, onward = self._inner[at - 1]
        share = ((place_m - corner_m) / onward).real / self._blend_m + 0.5
        if not 0 < share < 1:
            return self._on(at if share >= 1 else at - 1, t_s, place_m)
        before_ms, after_ms = (self._on(leg, t_s, place_m).velocity_ms for leg in (at - 1, at))
        return current_of(before_ms + share * share * (3 - 2 * share) * (after_ms - before_ms))
