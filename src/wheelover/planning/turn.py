"""When to put the wheel over, so that the ship settles on the next leg."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from wheelover.errors import check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.motion.environment import Current, Environment
from wheelover.motion.linear import LinearModel
from wheelover.motion.models import steering_model
from wheelover.motion.orders import Order, State, delayed
from wheelover.motion.protocol import ModelLabel
from wheelover.motion.track import Track, merged_times
from wheelover.planning.leg import Leg, least_speed_ms, make_good
from wheelover.planning.swing import Swing, checked_rudder, find_swing, helm_for
from wheelover.ship.schema import Ship
from wheelover.units import KNOT_MS, Array, direction, wrap_180, wrap_360

# A flown plan must settle this close to the new leg, or it is not offered.
CHECK_CROSS_TRACK_M = 1.0
CHECK_HEADING_DEG = 0.05
_NO_TURN_DEG = 1e-4
_REVERSAL_DEG = 179.99


@dataclass(frozen=True)
class TurnCheck:
    """How the flown plan ends: her distance to starboard of the new leg, and her error in heading."""

    cross_track_m: float
    heading_error_deg: float


@dataclass(frozen=True)
class SpeedLossEffect:
    """What the loss of speed does. The plain plan ignores it, and ends `miss_m` to starboard of the new leg."""

    lowest_speed_kn: float
    wheel_over_distance_m: float
    plain_wheel_over_distance_m: float
    miss_m: float
    plain_plan_flown: Track


@dataclass(frozen=True)
class TurnAlternatives:
    """The nearest that can be done. Each entry is one change that is enough by itself; None if there is none."""

    distance_m: float | None = None
    rudder_deg: float | None = None
    speed_kn: float | None = None
    to_deg: float | None = None
    miss_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class TurnPlan:
    """A turn at a waypoint. If it is not `feasible`, any orders and track are those of turning at once.

    `start_s` is the wheel-over time, and `end_s` is when her heading has settled.
    """

    feasible: bool
    reason: str | None = None
    nearest: TurnAlternatives | None = None
    model: ModelLabel
    from_deg: float
    to_deg: float
    speed_kn: float
    distance_m: float
    with_speed_loss: bool
    current: Current | None = None
    heading_before_deg: float | None = None
    heading_after_deg: float | None = None
    start_s: float | None = None
    end_s: float | None = None
    wheel_over_distance_m: float | None = None
    orders: list[Order] = field(default_factory=list)
    check: TurnCheck | None = None
    speed_loss: SpeedLossEffect | None = None
    track: Track | None = None
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Turn:
    """One turn between two legs, flown from the origin and slid along the first leg until it ends on the second."""

    model: LinearModel
    environment: Environment
    start: State
    first: Leg
    second: Leg
    swing: Swing
    times_s: Array
    wheel_over_distance_m: float

    def flown(self, start_s: float) -> Track:
        """Her track if the wheel goes over at `start_s`."""
        approach = np.linspace(0, start_s, min(math.ceil(start_s / 2), 200), endpoint=False)
        orders = delayed(self.swing.orders, start_s)
        times = merged_times(approach, start_s + self.times_s, [order.t_s for order in orders])
        return self.model.fly(orders, self.start, times, self.environment)

    def start_for(self, distance_m: float) -> float:
        """The wheel-over time for a waypoint `distance_m` ahead; negative if it has passed."""
        return (distance_m - self.wheel_over_distance_m) / self.first.ground_speed_ms

    def check(self, track: Track, distance_m: float) -> TurnCheck:
        """Where `track` ends, against the leg that leaves a waypoint `distance_m` ahead."""
        waypoint = distance_m * direction(self.first.course_deg)
        return TurnCheck(
            self.second.offset_m(complex(track.position_m[-1]) - waypoint).imag,
            wrap_180(float(track.heading_deg[-1]) - self.second.heading_deg),
        )


def shape_turn(
    model: LinearModel,
    environment: Environment,
    from_deg: float,
    to_deg: float,
    speed_kn: float,
    rudder_deg: float | None,
) -> Turn | None:
    """The turn from one course to another, or None if the current keeps her from holding either."""
    first, second = (make_good(course, speed_kn * KNOT_MS, environment.current_ms) for course in (from_deg, to_deg))
    if first is None or second is None:
        return None
    change_deg = wrap_180(to_deg - from_deg)
    swing_deg = change_deg + wrap_180(second.heading_deg - to_deg) - wrap_180(first.heading_deg - from_deg)
    start = State(speed_kn, first.heading_deg)
    swing = find_swing(model, start, swing_deg, helm_for(model, swing_deg, rudder_deg))
    track = model.fly(swing.orders, start, swing.times(), environment)
    offsets = track.position_m / direction(to_deg)
    wheel_over_m = -float(offsets[-1].imag) / math.sin(math.radians(change_deg))
    # Keep the track until she is a few lengths along the new leg, and has all but stopped closing on it.
    ahead_m = offsets.real - np.interp(swing.settled_s, track.t_s, offsets.real)
    closing = (np.abs(offsets.imag - offsets[-1].imag) > 0.1) | (ahead_m < 3 * model.loading.ship.length_m)
    times = track.t_s[: np.flatnonzero(closing)[-1] + 2]
    return Turn(model, environment, start, first, second, swing, times, wheel_over_m)


def plan_turn(
    ship: Ship,
    *,
    from_deg: float,
    to_deg: float,
    speed_kn: float,
    distance_m: float,
    rudder_deg: float | None = None,
    rudder_rate_deg_s: float | None = None,
    speed_loss: bool = True,
    current: Current | None = None,
    model: str | None = None,
    condition: str | None = None,
) -> TurnPlan:
    """Plan the turn onto `to_deg` at a waypoint `distance_m` ahead on `from_deg`. Both are courses made good."""
    from_deg = wrap_360(check_range("from_deg", from_deg, 0, 360, "°"))
    to_deg = wrap_360(check_range("to_deg", to_deg, 0, 360, "°"))
    speed_kn = check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    distance_m = check_range("distance_m", distance_m, 0, MAX_DISTANCE_M, "m")
    steering = steering_model(
        ship.loading(condition), model, speed_loss=speed_loss, rudder_rate_deg_s=rudder_rate_deg_s
    )
    rudder_deg = checked_rudder(steering, rudder_deg)
    environment = Environment(current)
    asked = TurnPlan(
        feasible=False,
        model=steering.label([], State(speed_kn)),
        from_deg=from_deg,
        to_deg=to_deg,
        speed_kn=speed_kn,
        distance_m=distance_m,
        with_speed_loss=speed_loss,
        current=current,
    )

    legs = [make_good(course, speed_kn * KNOT_MS, environment.current_ms) for course in (from_deg, to_deg)]
    change_deg = abs(wrap_180(to_deg - from_deg))
    if legs[0] and change_deg < _NO_TURN_DEG:
        return _stand_on(asked, steering, environment, legs[0])
    if all(legs) and change_deg > _REVERSAL_DEG:
        reason = "The new leg runs back along the old one, so no wheel-over point joins them. Turn at two waypoints."
        return replace(asked, reason=reason, nearest=_alternatives(asked, steering, environment, rudder_deg))
    turn = shape_turn(steering, environment, from_deg, to_deg, speed_kn, rudder_deg) if all(legs) else None
    if turn is None:
        needed_kn = max(least_speed_ms(course, environment.current_ms) for course in (from_deg, to_deg)) / KNOT_MS
        reason = f"At {speed_kn:g} kn she cannot make good {to_deg if legs[0] else from_deg:03.0f}° in this current."
        return replace(asked, reason=reason, nearest=TurnAlternatives(speed_kn=math.ceil(10 * needed_kn) / 10))
    return _finish(asked, turn, rudder_deg)


def _stand_on(asked: TurnPlan, model: LinearModel, environment: Environment, leg: Leg) -> TurnPlan:
    arrival_s = asked.distance_m / leg.ground_speed_ms
    track = model.fly([], State(asked.speed_kn, leg.heading_deg), np.linspace(0, arrival_s + 60, 50), environment)
    return replace(
        asked,
        feasible=True,
        heading_before_deg=leg.heading_deg,
        heading_after_deg=leg.heading_deg,
        start_s=arrival_s,
        end_s=arrival_s,
        wheel_over_distance_m=0.0,
        track=track,
    )


def _finish(asked: TurnPlan, turn: Turn, rudder_deg: float | None) -> TurnPlan:
    wanted_s = turn.start_for(asked.distance_m)
    start_s = max(wanted_s, 0.0)
    track = turn.flown(start_s)
    check = turn.check(track, asked.distance_m)
    plan = replace(
        asked,
        model=turn.model.label(turn.swing.orders, turn.start),
        heading_before_deg=turn.first.heading_deg,
        heading_after_deg=turn.second.heading_deg,
        start_s=start_s,
        end_s=start_s + turn.swing.settled_s,
        wheel_over_distance_m=turn.wheel_over_distance_m,
        orders=delayed(turn.swing.orders, start_s),
        check=check,
        track=track,
        warnings=track.warnings,
    )
    if wanted_s < 0:
        nearest = replace(
            _alternatives(asked, turn.model, turn.environment, rudder_deg),
            distance_m=float(math.ceil(turn.wheel_over_distance_m)),
            miss_m=check.cross_track_m,
        )
        reason = (
            f"The waypoint is too close: the wheel had to go over {turn.wheel_over_distance_m:.0f} m before it, "
            f"and it is {asked.distance_m:.0f} m ahead."
        )
        return replace(plan, reason=reason, nearest=nearest)
    if abs(check.cross_track_m) > CHECK_CROSS_TRACK_M or abs(check.heading_error_deg) > CHECK_HEADING_DEG:
        reason = f"Flown, the best orders found leave her {abs(check.cross_track_m):.1f} m off the new leg."
        return replace(plan, reason=reason, nearest=TurnAlternatives(miss_m=check.cross_track_m))
    return replace(plan, feasible=True, speed_loss=_speed_loss_effect(asked, turn, rudder_deg))


def _speed_loss_effect(asked: TurnPlan, turn: Turn, rudder_deg: float | None) -> SpeedLossEffect | None:
    other_model = replace(turn.model, speed_loss=not turn.model.speed_loss)
    other = shape_turn(other_model, turn.environment, asked.from_deg, asked.to_deg, asked.speed_kn, rudder_deg)
    if other is None:
        return None
    lossy, plain = (turn, other) if turn.model.speed_loss else (other, turn)
    flown = lossy.flown(max(plain.start_for(asked.distance_m), 0.0))
    return SpeedLossEffect(
        float(flown.speed_kn.min()),
        lossy.wheel_over_distance_m,
        plain.wheel_over_distance_m,
        lossy.check(flown, asked.distance_m).cross_track_m,
        flown,
    )


def _alternatives(
    asked: TurnPlan, model: LinearModel, environment: Environment, rudder_deg: float | None
) -> TurnAlternatives:
    def fits(to_deg: float, speed_kn: float, rudder: float | None) -> bool:
        if abs(wrap_180(to_deg - asked.from_deg)) > _REVERSAL_DEG:
            return False
        turn = shape_turn(model, environment, asked.from_deg, to_deg, speed_kn, rudder)
        return turn is not None and turn.wheel_over_distance_m <= asked.distance_m

    change_deg = wrap_180(asked.to_deg - asked.from_deg)
    used_deg = abs(helm_for(model, change_deg, rudder_deg))
    rudders = range(math.floor(used_deg) + 1, math.floor(model.loading.ship.rudder.max_deg) + 1)
    speeds = range(math.ceil(asked.speed_kn) - 1, math.ceil(asked.speed_kn / 4) - 1, -1)
    smaller = [size for size in range(178, 0, -2) if size < abs(change_deg)]
    courses = (wrap_360(asked.from_deg + math.copysign(size, change_deg)) for size in smaller)
    return TurnAlternatives(
        rudder_deg=next((float(each) for each in rudders if fits(asked.to_deg, asked.speed_kn, each)), None),
        speed_kn=next((float(each) for each in speeds if fits(asked.to_deg, each, rudder_deg)), None),
        to_deg=next((each for each in courses if fits(each, asked.speed_kn, rudder_deg)), None),
    )
