"""Guidance under way: from each fix, the helm to have on now."""

import math
from dataclasses import replace

import numpy as np

from wheelover.errors import check_range
from wheelover.limits import MAX_SPEED_KN
from wheelover.models.choice import AnyModel
from wheelover.models.environment import current_of
from wheelover.planning.conning.correcting import BETWEEN_ORDERS_S, FIVE, REACTION_S, manner_of
from wheelover.planning.conning.following import Following, Motion, Unknowns, kernel
from wheelover.planning.conning.layout import Planned
from wheelover.planning.conning.steering import STEP, steering_of
from wheelover.planning.conning.stretch import SPACING, stretch_of
from wheelover.planning.conning.words import helm_words, in_fives, whole_course
from wheelover.planning.guidance.advice import Advice, Outlook
from wheelover.planning.guidance.estimate import CARRIED, DRIFT, HEADING, RATE, SURGE, Estimate, Readings
from wheelover.planning.guidance.followed import AnyPlan, followed
from wheelover.planning.guidance.instruments import Instruments
from wheelover.planning.guidance.reasons import Situation, look_ahead, reason, warnings_for
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS, wrap_pi

# After so long with nothing read, her state is found afresh.
_LOST_AFTER_S = 60.0
# She is looked for along the whole line again when she is this many lengths from it.
_ASTRAY_LENGTHS = 3.0
# The line is made ready this many lengths at a time, and again once she is this far along them.
_READY_LENGTHS, _READY_AGAIN_LENGTHS = 24.0, 4.0
# With less than this share of the planned speed her helm cannot be advised.
_LEAST_PACE = 0.2
_FURTHEST_M = 4.1e7
# The course to steer would bring her back to the line in this many lengths.
_CLOSING_LENGTHS = 6.0


class Guidance:
    """Follows a plan as she sails it, and advises the helm. It never steers.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        plan: The result of `plan_turn`, `plan_route` or `plan_avoid`.
        antenna_m: Where her fixes are taken, in metres ahead and to starboard of midships.
        delay_s: How long advice takes to reach the wheel, in seconds. By default 3, or less on a small craft.
        model: A name or an object. By default the one that the plan was made on.

    Method:
        An extended Kalman filter finds her state, the set, and the helm that she carries beyond the model's. The
        plan's conning gives the helm for her place, and a linear-quadratic regulator the correction from that state.
    """

    def __init__(
        self,
        ship: AnyShip,
        plan: AnyPlan,
        *,
        antenna_m: tuple[float, float] = (0.0, 0.0),
        delay_s: float | None = None,
        model: AnyModel = None,
    ) -> None:
        self._plan = followed(ship, plan, model)
        self._line, length_m = self._plan.line, self._plan.line.length_m
        ahead_m, aside_m = (check_range("antenna_m", each, -length_m, length_m, "m") for each in antenna_m)
        self._delay_s = None if delay_s is None else check_range("delay_s", delay_s, 0, 5 * REACTION_S, "s")
        self._estimate, self._instruments = Estimate(length_m, complex(ahead_m, aside_m)), Instruments()
        self._planned_deg = float(np.nanmax(np.abs([0.0, *self._line.cues[1]])))
        self._t_s = self._ordered_s = self._cued_m = -math.inf
        self._begun, self._gap_s, self._rudder, self._place_m = False, 1.0, 0.0, 0j
        self._order: float | None = None
        self._said = ""
        self._ahead: tuple[float, Outlook, float] | None = None
        self._make_ready(0.0)
        # So that the first fix need not wait for it.
        kernel()

    def __repr__(self) -> str:
        return f"<Guidance for {self._plan.model.loading.ship.name}: {len(self._line.bends)} turns>"

    def place_of(self, lat_deg: float, lon_deg: float) -> tuple[float, float]:
        """A position near a route, in the plan's own frame.

        Args:
            lat_deg: The latitude, in degrees north.
            lon_deg: The longitude, in degrees east.

        Returns:
            `north_m` and `east_m` as `update` takes them.
        """
        place_m = self._plan.place_of(
            check_range("lat_deg", lat_deg, -90, 90, "°"),
            check_range("lon_deg", lon_deg, -360, 360, "°"),
            self._place_m.real if self._begun else None,
        )
        return place_m.real, place_m.imag

    def update(
        self,
        *,
        t_s: float,
        north_m: float | None = None,
        east_m: float | None = None,
        heading_deg: float | None = None,
        rate_deg_s: float | None = None,
        speed_kn: float | None = None,
        rudder_deg: float | None = None,
        fix_age_s: float = 0.0,
    ) -> Advice:
        """Take in what her instruments read. Call it every second or so, with None or NaN for what they do not.

        Args:
            t_s: The time, in seconds on any clock that runs forward.
            north_m: Her fix, in m north of the plan's origin: its start, or a route's first waypoint.
            east_m: Her fix, in m east of it.
            heading_deg: Her heading, in degrees true.
            rate_deg_s: Her rate of turn to starboard, in degrees a second. It can be done without.
            speed_kn: Her speed through the water, in knots. It can be done without.
            rudder_deg: The rudder's angle to starboard, in degrees. Without it the advice is taken to be followed.
            fix_age_s: How old the fix already is, in seconds.

        Returns:
            The advice. A stale or jumping fix, or a lost heading, suspends it.
        """
        t_s, age_s = check_range("t_s", t_s, -1e12, 1e12, "s"), check_range("fix_age_s", fix_age_s, 0, 1e12, "s")
        north, east = (_read(*each, _FURTHEST_M, "m") for each in (("north_m", north_m), ("east_m", east_m)))
        heading_deg, rate_deg_s = (
            _read("heading_deg", heading_deg, 720, "°"),
            _read("rate_deg_s", rate_deg_s, 90, "°/s"),
        )
        speed_kn, rudder_deg = _read("speed_kn", speed_kn, MAX_SPEED_KN, "kn"), _read("rudder_deg", rudder_deg, 90, "°")
        if t_s < self._t_s:
            self._begun, self._t_s, self._instruments = False, t_s, Instruments()
            return self._suspended(t_s, "The clock ran backwards.")
        fix_m = None if north is None or east is None else complex(north, east)
        fresh = self._instruments.is_fresh(t_s, fix_m, age_s)
        readings = Readings(
            *((north, east) if fresh else (None, None)),
            None if heading_deg is None else math.radians(heading_deg),
            None if rate_deg_s is None else math.radians(rate_deg_s),
            None if speed_kn is None else speed_kn * KNOT_MS,
        )
        rudder = math.radians(rudder_deg) if rudder_deg is not None else self._presumed_rudder(t_s)
        self._filter(t_s, readings, rudder, age_s)
        if fault := self._instruments.fault(t_s, fix_m, heading_deg, age_s):
            self._begun &= t_s - self._instruments.moved_s < _LOST_AFTER_S
            return self._suspended(t_s, fault)
        if not self._begun:
            return self._suspended(t_s, "Waiting for a new fix.")
        planned_ms = self._planned_ms()
        if self._estimate.x[SURGE] < _LEAST_PACE * planned_ms:
            return self._suspended(t_s, "She has too little headway to steer by this plan.")
        return self._advise(t_s, planned_ms)

    def _suspended(self, t_s: float, why: str) -> Advice:
        self._order, self._ordered_s, self._cued_m = None, -math.inf, -math.inf
        return Advice(
            t_s=t_s, rudder_deg=None, words=f"Advice suspended. {why}", why=why, suspended=True, warnings=[why]
        )

    def _presumed_rudder(self, t_s: float) -> float:
        if self._order is None or t_s - self._ordered_s < (REACTION_S if self._delay_s is None else self._delay_s):
            return self._rudder
        travel = math.radians(self._plan.model.gear_deg_s or 1e3) * min(t_s - self._t_s, 1e3)
        return self._rudder + min(max(self._order - self._rudder, -travel), travel)

    def _make_ready(self, along_m: float) -> None:
        line, self._since_m = self._line, along_m - self._line.length_m
        ahead_s = line.time_at(along_m + line.length_m)
        speed_kn = float(line.at(line.knots.engine_ms, ahead_s)) / KNOT_MS
        self._steering = steering_of(self._plan.model, speed_kn, self._plan.depth_at(float(ahead_s)))
        self._stretch = stretch_of(line, self._steering, self._since_m, _READY_LENGTHS)

    def _here(self) -> Planned:
        """What the plan has at her place."""
        lengths = (self._place_m.real - self._since_m) / self._line.length_m
        if not 0 <= lengths <= _READY_AGAIN_LENGTHS:
            self._make_ready(self._place_m.real)
            lengths = 1.0
        return Planned(*self._stretch[int(lengths / SPACING)].tolist())

    def _planned_ms(self) -> float:
        return float(self._line.at(self._line.knots.engine_ms, self._line.time_at(self._place_m.real)))

    def _current_ms(self) -> complex:
        return complex(self._line.at(self._line.current_ms, self._line.time_at(self._place_m.real)))

    def _filter(self, t_s: float, readings: Readings, rudder: float, age_s: float) -> None:
        estimate, line, gap_s = self._estimate, self._line, t_s - self._t_s
        mean, self._rudder, self._t_s = (self._rudder + rudder) / 2, rudder, t_s
        self._begun &= gap_s < _LOST_AFTER_S
        if self._begun:
            here, before_m = self._here(), estimate.position_m
            if gap_s > 0:
                estimate.advance(self._steering, here, self._current_ms(), mean, gap_s)
                self._gap_s = min(gap_s, BETWEEN_ORDERS_S)
            if readings.north_m is not None and readings.east_m is not None and age_s:
                since_m = age_s * estimate.x[SURGE] * np.exp(1j * estimate.x[HEADING])
                readings = readings._replace(
                    north_m=readings.north_m + since_m.real, east_m=readings.east_m + since_m.imag
                )
            run_m = abs(estimate.position_m - before_m)
            self._begun = not self._instruments.jumped(t_s, *estimate.surprises(readings), run_m)
        if not self._begun and not self._begin(readings):
            return
        estimate.correct(readings)
        self._place_m = line.offset_m(estimate.position_m, self._place_m.real)
        if abs(self._place_m.imag) > _ASTRAY_LENGTHS * line.length_m:
            nearest_m = line.nearest_m(estimate.position_m, math.degrees(estimate.x[HEADING]))
            self._place_m = line.offset_m(estimate.position_m, nearest_m)

    def _begin(self, readings: Readings) -> bool:
        """Start the filter from those readings, if they have a fix and a heading."""
        if readings.north_m is None or readings.east_m is None or readings.heading is None:
            return False
        line, estimate = self._line, self._estimate
        position_m = complex(readings.north_m, readings.east_m) - estimate.antenna_m * np.exp(1j * readings.heading)
        self._place_m = complex(line.nearest_m(position_m, math.degrees(readings.heading)))
        u = float(self._here().u)
        pace_ms = self._planned_ms() if readings.speed_ms is None else max(readings.speed_ms / u, 0.1)
        estimate.begin(position_m, readings.heading, readings.rate or 0.0, pace_ms, u, self._steering.drift_scale)
        self._begun = True
        return True

    def _following(self, t_s: float, planned_ms: float) -> Following:
        """Two of her from her present state: one to be conned, and one to be put hard over."""
        x, pace_ms, line, here = self._estimate.x, self._estimate.pace_ms, self._line, self._here()
        length_s, current_ms = line.length_m / pace_ms, self._current_ms()
        manner = manner_of(self._steering, length_s, self._planned_deg, self._delay_s)
        along, cued = ((each - self._since_m) / line.length_m for each in (self._place_m.real, self._cued_m))
        heading = here.course + wrap_pi(x[HEADING] - here.course)
        order = FIVE * round(self._rudder / FIVE) if self._order is None else self._order
        state = along, self._place_m.imag / line.length_m, heading, x[DRIFT], x[RATE], self._rudder
        helm = order, (t_s - self._ordered_s) / length_s - 1e-9, cued, x[CARRIED]
        # Whatever speed she has beyond the plan's carries her on as a current would.
        faster_ms = (x[SURGE] - here.u * pace_ms) * np.exp(1j * x[HEADING])
        error = (current_ms + self._estimate.set_ms + faster_ms) / pace_ms - current_ms / planned_ms
        motion = Motion(*np.array([*state, *helm]).repeat(2).reshape(-1, 1, 2))
        unknowns = Unknowns(None, error.real, error.imag, 0.0, x[CARRIED])
        return Following([self._stretch], self._steering, manner, motion, unknowns)

    def _advise(self, t_s: float, planned_ms: float) -> Advice:
        x, line, following = self._estimate.x, self._line, self._following(t_s, planned_ms)
        motion, pace_ms = following.motion, self._estimate.pace_ms
        length_s = line.length_m / pace_ms
        correction, off_course = float(following.correction[0, 0]), float(following.course_error[0, 0])
        ground_ms, crab = float(following.ahead[0, 0]) * pace_ms, float(following.crab[0, 0])
        following.con(self._gap_s / length_s / 2)
        order, self._cued_m = float(motion.order[0, 0]), self._since_m + float(motion.cued[0, 0]) * line.length_m
        helm_deg, is_new = in_fives(math.degrees(order)), self._order is None or abs(order - self._order) > FIVE / 2
        if is_new:
            before_deg = math.degrees(self._rudder if self._order is None else self._order)
            self._said = helm_words(helm_deg, in_fives(before_deg), self._plan.model.loading.ship.rudder.max_deg)
            # To say what is already on is no order, and need not hold up the first one.
            self._ordered_s = t_s if self._order is not None or helm_deg != in_fives(before_deg) else -math.inf
        self._order = order
        planned_deg = math.degrees(self._here().helm)
        now = Situation(self._plan, self._place_m, off_course, correction, helm_deg, planned_deg, pace_ms / planned_ms)
        if is_new or self._ahead is None or t_s - self._ahead[0] > STEP * length_s / 2:
            self._ahead = t_s, *look_ahead(following, now, self._since_m, length_s)
        seen_s, outlook, beyond_m = self._ahead
        seen_ms = self._current_ms() + self._estimate.set_ms
        closing = min(max(-now.place_m.imag / (_CLOSING_LENGTHS * line.length_m), -0.35), 0.35)
        course = float(line.course_at(now.place_m.real)) + crab - off_course + closing
        warnings, can_make = warnings_for(now, beyond_m)
        return Advice(
            t_s=t_s,
            rudder_deg=helm_deg,
            words=self._said,
            why=reason(now),
            is_new=is_new,
            course_deg=None if now.turning else whole_course(math.degrees(course)),
            engine=now.engine,
            cross_track_m=now.place_m.imag,
            along_m=now.place_m.real - float(line.along_at(0.0)),
            turning=now.turning is not None,
            next_turn=now.next_turn(ground_ms),
            current=current_of(seen_ms),
            standing_helm_deg=-math.degrees(x[CARRIED]),
            outlook=replace(outlook, t_s=outlook.t_s + seen_s - t_s),
            can_make_turn=can_make,
            warnings=warnings,
        )


def _read(name: str, value: float | None, most: float, unit: str) -> float | None:
    """An instrument's reading, or None if it has none."""
    if value is None or (isinstance(value, (float, np.floating)) and not math.isfinite(value)):
        return None
    return check_range(name, value, -most, most, unit)
