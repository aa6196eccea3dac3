"""The stretches of a voyage: steady along a leg, or through a turn and on. Times count from the route's start."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from wheelover.models.environment import Current, Environment, current_of
from wheelover.models.orders import State, delayed
from wheelover.models.swing import CannotSteerError, Swing
from wheelover.models.track import Track
from wheelover.planning.conning.swing import ConnedSwing
from wheelover.planning.keeping import Keeping, keeping
from wheelover.planning.leg import Leg, hold_course
from wheelover.planning.route.moments import Moment, Swings, fly_from
from wheelover.planning.route.passage import Passage
from wheelover.planning.route.sailings import laid_down
from wheelover.units import KNOT_MS, Array, Points, direction, wrap_180, wrap_360

# She has settled once her heading is steady and she closes the leg by no more than this.
_STILL_CLOSING_M = 5.0
_DRAWN_POINTS, _MOST_TIMED = 30, 24
# In a current that varies she is steadied for that at this many lengths past the turn's own end.
_STEADIED_LENGTHS = 1.5
# This many lengths after she has settled, nothing is left of a turn.
_RECOVERY_LENGTHS = 30.0


@dataclass(frozen=True, eq=False)
class Straight:
    """Holding leg number `leg`, from `offset_m` (along + i to starboard) at `start_s`."""

    passage: Passage
    leg: int
    speed_kn: float
    start_s: float
    offset_m: complex = 0j

    @property
    def settled_s(self) -> float:
        """She is steady from the first."""
        return self.start_s

    def held(self) -> Keeping:
        """How she goes on: as in the middle of the leg, or as a varying current has her."""
        passage, line, from_m = self.passage, self.passage.lines[self.leg], self.offset_m.real
        if not passage.environment.varies:
            return Keeping.evenly(passage.hold(self.leg, line.length_m / 2, 0.0, self.speed_kn), self.start_s)
        since = self.start_s, passage.frame.position_m(self.leg, from_m)
        course_deg, water = line.course_at((from_m + line.length_m) / 2), passage.water(self.leg + 1)
        return keeping(passage.model, water, course_deg, self.speed_kn, since, line.length_m - from_m, most=_MOST_TIMED)

    @cached_property
    def _timeline(self) -> Keeping:
        """The same; or at her speed through the water, if she cannot hold the leg."""
        try:
            return self.held()
        except CannotSteerError:
            return Keeping.evenly(Leg(0.0, State(self.speed_kn), self.speed_kn * KNOT_MS), self.start_s)

    def time_at(self, along_m: float) -> float:
        """When she is so far along the leg."""
        return self._timeline.time_at(along_m - self.offset_m.real)

    def along_at(self, t_s: float) -> float:
        """How far along the leg she is."""
        return self.offset_m.real + self._timeline.along_at(t_s)

    def moment(self, t_s: float) -> Moment:
        """Her place and motion."""
        line, along_m = self.passage.lines[self.leg], self.along_at(t_s)
        state = self.passage.hold(self.leg, along_m, t_s, self.speed_kn).state
        return Moment(*line.position_at(complex(along_m, self.offset_m.imag)), state, self.speed_kn)

    def onto_next(self) -> "Straight":
        """The same stretch, measured along the next leg, which runs on in line with this one."""
        return replace(self, leg=self.leg + 1, offset_m=self.offset_m - self.passage.lines[self.leg].length_m)


@dataclass(frozen=True, eq=False)
class Run:
    """One swing, begun at `start_s` out of `before`, onto leg number `leg`. `offsets_m` are her track's from that leg.

    Until she has settled the track is laid on the ellipsoid as flown. After that she follows the leg's own curve.
    """

    passage: Passage
    before: "Straight | Run"
    leg: int
    start_s: float
    start: Moment
    alteration_deg: float
    held: Leg
    swing: Swing
    track: Track
    lat_deg: Array
    lon_deg: Array
    offsets_m: Points

    @property
    def speed_kn(self) -> float:
        """The speed that her engine is set for."""
        return self.start.speed_kn

    @property
    def helm_deg(self) -> float:
        """The first helm order."""
        return self.swing.orders[0].rudder_deg or 0.0

    @property
    def miss_m(self) -> float:
        """How far to starboard of the leg she ends."""
        if isinstance(self.swing, ConnedSwing):
            return self.swing.aside_m(self.track.t_s, self.offsets_m.imag)[0]
        return float(self.offsets_m[-1].imag)

    @property
    def joined(self) -> bool:
        """Whether it begins before she has settled from the last turn."""
        return isinstance(self.before, Run) and self.start_s < self.before.settled_s

    @cached_property
    def settled_s(self) -> float:
        """When she is steady on the leg."""
        if isinstance(self.swing, ConnedSwing):
            return self.start_s + self.swing.settled_s
        closing = self.track.t_s[np.abs(self.offsets_m.imag - self.miss_m) > _STILL_CLOSING_M]
        return self.start_s + float(closing.max(initial=self.swing.settled_s))

    @cached_property
    def _after(self) -> Straight:
        end_s = self.start_s + float(self.track.t_s[-1])
        return Straight(self.passage, self.leg, self.speed_kn, end_s, complex(self.offsets_m[-1]))

    def time_at(self, along_m: float) -> float:
        """When she is last so far along the leg, or `start_s` if she is always further."""
        if along_m >= self.offsets_m[-1].real:
            return self._after.time_at(along_m)
        rising = np.minimum.accumulate(self.offsets_m.real[::-1])[::-1]
        return self.start_s + float(np.interp(along_m, rising, self.track.t_s))

    def along_at(self, t_s: float) -> float:
        """How far along the leg she is."""
        if t_s >= self._after.start_s:
            return self._after.along_at(t_s)
        return float(np.interp(t_s - self.start_s, self.track.t_s, self.offsets_m.real))

    def moment(self, t_s: float) -> Moment:
        """Her place and motion, if no further order has been given."""
        if t_s >= self._after.start_s:
            return self._after.moment(t_s)
        model, line, t = self.passage.model, self.passage.lines[self.leg], t_s - self.start_s
        exact, bend_deg = model.exact_turns, 0.0
        if t < self.swing.settled_s:
            lon = np.interp(t, self.track.t_s, np.unwrap(self.lon_deg, period=360))
            place = float(np.interp(t, self.track.t_s, self.lat_deg)), wrap_180(float(lon))
        else:
            offset_m = complex(np.interp(t, self.track.t_s, self.offsets_m))
            place, bend_deg = line.position_at(offset_m), line.course_at(offset_m.real) - self.held.course_deg
        if exact and t_s >= self.settled_s:
            speed_kn = float(np.interp(t, self.track.t_s, self.track.speed_kn))
            state = replace(self.held.state, speed_kn=speed_kn, heading_deg=wrap_360(self.held.heading_deg + bend_deg))
            return Moment(*place, state, self.speed_kn)
        now = fly_from(model, self.start, self.swing.orders, np.array([0.0, max(t, 1e-6)]))
        state = replace(
            self.start.state,
            speed_kn=float(now.speed_kn[1] if exact else now.surge_ms[1] / KNOT_MS),
            heading_deg=wrap_360(float(now.heading_deg[1]) + bend_deg),
            sway_ms=0.0 if exact else float(now.sway_ms[1]),
            rate_deg_s=float(now.rate_deg_s[1]),
            rudder_deg=float(now.rudder_deg[1]),
            ordered_speed_kn=self.speed_kn,
        )
        moment = Moment(*place, state, self.speed_kn, self.alteration_deg - float(now.turned_deg[1]))
        if exact:
            given = [*self.start.past, *(order for order in self.swing.orders if order.t_s <= t)]
            return replace(moment, past=exact.remembered(self.speed_kn, delayed(given, -t)))
        return moment

    def drawn_until(self, t_s: float) -> NDArray[np.intp]:
        """A few of its points, enough to draw it up to a time."""
        last = min(int(np.searchsorted(self.track.t_s, t_s - self.start_s)), len(self.track.t_s) - 1)
        return np.unique(np.linspace(0, last, _DRAWN_POINTS).astype(int))

    def onto_next(self) -> "Run":
        """The same run, measured along the next leg, which runs on in line with this one."""
        return replace(self, leg=self.leg + 1, offsets_m=self.offsets_m - self.passage.lines[self.leg].length_m)


def fly_run(
    before: Straight | Run, t_s: float, leg: int, ahead_m: float, swings: Swings, like: Run | None = None
) -> Run:
    """Put the wheel over at `t_s` and steady her on the course that leg number `leg` has `ahead_m` along it.

    `like` is a run of the same turn from another moment. Its flight is used again if nothing about it would differ.
    """
    passage, start = before.passage, before.moment(t_s)
    model, line = passage.model, passage.lines[leg]
    start, after = _in_its_water(before, start, t_s, leg)
    held = hold_course(model, line.course_at(ahead_m), start.speed_kn, after, start.state)
    about_deg = start.to_go_deg + sum(map(passage.change_deg, range(before.leg + 1, leg + 1)))
    alteration_deg = about_deg + wrap_180(held.heading_deg - start.state.heading_deg - about_deg)
    swing = swings(start, alteration_deg)
    times = swing.times_within(math.inf if model.exact_turns else _RECOVERY_LENGTHS * model.length_s(start.speed_kn))
    if like and like.swing is swing and _same_flight(like.start, start):
        track = like.track
    else:
        track = fly_from(model, start, swing.orders, times)
    lat, lon = laid_down(start.lat_deg, start.lon_deg, track.position_m)
    last = min(int(np.searchsorted(times, swing.settled_s - 1e-6)), len(times) - 1)
    offsets = line.offsets_m(lat, lon)
    offsets[last:] = offsets[last] + (track.position_m[last:] - track.position_m[last]) / direction(held.course_deg)
    return Run(passage, before, leg, t_s, start, alteration_deg, held, swing, track, lat, lon, offsets)


def _same_flight(one: Moment, other: Moment) -> bool:
    """Whether the same orders give the same track from both, but for where it lies."""
    alike = attrgetter("state", "speed_kn", "past", "environment")
    return not one.environment.varies and alike(one) == alike(other)


def _in_its_water(before: Straight | Run, start: Moment, t_s: float, leg: int) -> tuple[Moment, Environment]:
    """The moment with the water that a turn from it is flown in, and the uniform water that she comes out into.

    A varying current is held once she is out of the turn, since from there the officer keeps her on the leg.
    """
    passage, at, along_m = before.passage, before.leg + 1, before.along_at(t_s)
    water, frame = passage.water(at), passage.frame
    start = replace(start, environment=water, uniform=passage.about(at))
    start = replace(start, position_m=frame.near(before.leg, along_m, start.lat_deg, start.lon_deg))
    if not water.varies:
        return start, water
    length_m, to_go_m = passage.model.loading.ship.length_m, abs(passage.lines[before.leg].length_m - along_m)
    out_m = to_go_m + _STEADIED_LENGTHS * length_m
    out_s = (to_go_m + frame.distances_m[leg] - frame.distances_m[at] + out_m) / (start.speed_kn * KNOT_MS)
    after, there = water.at(t_s + out_s, frame.position_m(leg, out_m)), water.from_there(t_s, start.position_m)
    out_ms, length_s = after.current_ms, passage.model.length_s(start.speed_kn)

    def current(t: float, north_m: float, east_m: float) -> Current | None:
        share = (t - out_s) / length_s + 0.5
        if share >= 1:
            return after.uniform_current
        if share <= 0 and callable(there.current):
            return there.current(t, north_m, east_m)
        here_ms = there.current_at(t, complex(north_m, east_m))
        return current_of(here_ms + max(share, 0.0) * (out_ms - here_ms))

    return replace(start, environment=replace(water, current=current)), after
