"""Other ships: what each is, where she is, and where she is going."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wheelover.errors import InputError, check_choice, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_DURATION_S, MAX_SPEED_KN
from wheelover.units import KNOT_MS, Array, Points, bearing_of, direction

STOPPED_KN = 0.2
POWER_DRIVEN = "power-driven"
NOT_UNDER_WAY = ("at anchor", "moored", "aground")
# What a vessel is under rule 18. Each keeps out of the way of those with a higher number.
STATUSES = {
    POWER_DRIVEN: 0, "sailing": 1, "fishing": 2, "constrained by draught": 3, "restricted": 4, "not under command": 4,
    **dict.fromkeys(NOT_UNDER_WAY, 5),
}  # fmt: skip
# By the number that AIS sends.
AIS_STATUSES = {
    1: "at anchor", 2: "not under command", 3: "restricted", 4: "constrained by draught", 5: "moored", 6: "aground",
    7: "fishing", 8: "sailing",
}  # fmt: skip


MAX_LEGS = 1000


@dataclass(frozen=True)
class TargetLeg:
    """A target's later course and speed.

    Attributes:
        t_s: When she takes them up, in seconds from now.
        course_deg: Her course over the ground, in degrees true.
        speed_kn: Her speed over the ground, in knots.
    """

    t_s: float
    course_deg: float
    speed_kn: float

    def __post_init__(self) -> None:
        check_range("leg's time", self.t_s, 0, MAX_DURATION_S, "s")
        check_range("leg's course", self.course_deg, 0, 360, "°")
        check_range("leg's speed", self.speed_kn, 0, MAX_SPEED_KN, "kn")


class Line(NamedTuple):
    """A straight run from `from_s`. `position_m` is where it would have been at `t_s = 0`."""

    from_s: float
    position_m: complex
    velocity_ms: complex


@dataclass(frozen=True)
class Target:
    """Another ship at `t_s = 0`.

    Attributes:
        bearing_deg: Her bearing from own ship, in degrees true.
        range_m: Her distance from own ship, in m.
        course_deg: Her course over the ground, in degrees true.
        speed_kn: Her speed over the ground, in knots.
        name: What to call her.
        length_m: Her length, in m. Passing distances take her as a point, whatever her size.
        breadth_m: Her breadth, in m.
        status: What she is under rule 18, such as "fishing" or "not under command". By default power-driven.
        legs: Her later courses and speeds, in time order. By default she holds on.
        from_s: When she comes on the scene, in seconds. Until then her place is only reckoned, and is no danger.
    """

    bearing_deg: float
    range_m: float
    course_deg: float
    speed_kn: float
    name: str | None = None
    length_m: float | None = None
    breadth_m: float | None = None
    status: str | None = None
    legs: Sequence[TargetLeg] = ()
    from_s: float = 0.0

    def __post_init__(self) -> None:
        check_range("target bearing", self.bearing_deg, 0, 360, "°")
        check_range("target range", self.range_m, 0, MAX_DISTANCE_M, "m")
        check_range("target course", self.course_deg, 0, 360, "°")
        check_range("target speed", self.speed_kn, 0, MAX_SPEED_KN, "kn")
        for name, size_m in (("target length", self.length_m), ("target breadth", self.breadth_m)):
            if size_m is not None:
                check_range(name, size_m, 0, MAX_DISTANCE_M, "m")
        if self.status is not None:
            object.__setattr__(self, "status", check_choice("target status", self.status, STATUSES))
        check_range("target's start", self.from_s, 0, MAX_DURATION_S, "s")
        object.__setattr__(self, "legs", tuple(self.legs))
        if len(self.legs) > MAX_LEGS or any(first.t_s >= then.t_s for first, then in pairwise(self.legs)):
            raise InputError(f"a target's legs must be in time order. Give up to {MAX_LEGS}, each at its own time.")

    @property
    def position_m(self) -> complex:
        """North + i east."""
        return self.range_m * direction(self.bearing_deg)

    @property
    def velocity_ms(self) -> complex:
        """North + i east."""
        return self.speed_kn * KNOT_MS * direction(self.course_deg)

    def lines(self) -> list[Line]:
        """Her run on each leg, the present one first."""
        lines = [Line(0.0, self.position_m, self.velocity_ms)]
        for leg in self.legs:
            velocity = leg.speed_kn * KNOT_MS * direction(leg.course_deg)
            lines.append(Line(leg.t_s, lines[-1].position_m + (lines[-1].velocity_ms - velocity) * leg.t_s, velocity))
        return lines

    def line_at(self, t_s: float) -> Line:
        """The run that she is on at that time."""
        return next(each for each in reversed(self.lines()) if each.from_s <= t_s)

    def places_m(self, times_s: Array) -> Points:
        """Where she is at each time."""
        since, position, velocity = (np.array(column) for column in zip(*self.lines(), strict=True))
        leg = since.searchsorted(times_s, "right") - 1
        places: Points = position[leg] + velocity[leg] * times_s
        return places

    def as_met(self, t_s: float, own_velocity_ms: complex) -> "Target":
        """As a ship that holds on will see her, at the start of the leg that she is on at `t_s`."""
        line = self.line_at(t_s)
        since_s = max(line.from_s, self.from_s)
        if not since_s:
            return self
        apart = line.position_m + (line.velocity_ms - own_velocity_ms) * since_s
        return replace(
            self,
            bearing_deg=bearing_of(apart),
            range_m=min(abs(apart), MAX_DISTANCE_M),
            course_deg=bearing_of(line.velocity_ms),
            speed_kn=min(abs(line.velocity_ms) / KNOT_MS, MAX_SPEED_KN),
            legs=(),
            from_s=0.0,
        )
