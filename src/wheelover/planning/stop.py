"""When to stop the engine or go astern, and what to steer, to end at a point."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from wheelover.errors import InputError, check_choice, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.motion.environment import Current, Environment
from wheelover.motion.orders import Order, State
from wheelover.motion.protocol import ModelLabel
from wheelover.motion.riccati import SurgeLaw
from wheelover.motion.surge import STERNWAY_THRUST_SHARE, SurgeModel
from wheelover.motion.track import Track, merged_times
from wheelover.planning.braking import MAX_CRAB_DEG, Braking, Stopping
from wheelover.planning.leg import Leg, least_speed_ms, make_good
from wheelover.ship.schema import Ship
from wheelover.units import KNOT_MS, direction, side_name, wrap_360

STEERAGE_WAY_KN = 4.0
# A flown plan must end this close to where it says, or it is not offered.
CHECK_MISS_M = 2.0


@dataclass(frozen=True)
class StopAlternatives:
    """The nearest that can be done. Each entry is one change that is enough by itself; None if there is none."""

    distance_m: float | None = None
    speed_kn: float | None = None
    miss_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class StopPlan:
    """A stop at a point. If it is not `feasible`, any orders and track are those of braking at once.

    `drift_m` is how far to starboard of the point she ends, and `miss_m` her whole distance from it, both as flown.
    """

    feasible: bool
    reason: str | None = None
    nearest: StopAlternatives | None = None
    model: ModelLabel
    track_deg: float
    speed_kn: float
    distance_m: float
    final_speed_kn: float
    over_ground: bool
    steer: str
    current: Current | None = None
    start_s: float | None = None
    end_s: float | None = None
    braking_distance_m: float | None = None
    through_water_m: float | None = None
    rule_of_thumb_m: float | None = None
    drift_m: float | None = None
    miss_m: float | None = None
    orders: list[Order] = field(default_factory=list)
    track: Track | None = None
    warnings: list[str] = field(default_factory=list)


def ground_stop_rule_of_thumb(law: SurgeLaw, still_water_m: float, speed_ms: float, fair_current_ms: float) -> float:
    """Kalinichenko's rule for a stop over the ground, for comparison only. A foul current is negative."""
    drag_n = law.resistance_kg_m * fair_current_ms**2 / 3
    force_n = STERNWAY_THRUST_SHARE * law.thrust_n - drag_n if fair_current_ms > 0 else law.thrust_n + drag_n
    return still_water_m * (1 + 2 * fair_current_ms / speed_ms) + law.mass_kg * fair_current_ms**2 / (2 * force_n)


def plan_stop(
    ship: Ship,
    *,
    track_deg: float,
    speed_kn: float,
    distance_m: float,
    engine: str = "astern",
    final_speed_kn: float | None = None,
    current: Current | None = None,
    steer: str = "constant",
    over_ground: bool = False,
    law: str | None = None,
    condition: str | None = None,
) -> StopPlan:
    """Plan to end at a point `distance_m` ahead on `track_deg`.

    `engine` is "astern" (full astern), "stop" or an astern order of her telegraph. She ends at `final_speed_kn`:
    by default stopped after going astern, and at 4 kn after coasting. That speed is through the water, or with
    `over_ground` along the track over the ground. `steer` is "constant" for one heading, or "track" to hold the line.
    """
    track_deg = wrap_360(check_range("track_deg", track_deg, 0, 360, "°"))
    speed_kn = check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    distance_m = check_range("distance_m", distance_m, 0, MAX_DISTANCE_M, "m")
    steer = check_choice("steer", steer, ("constant", "track"))
    surge = SurgeModel(ship.loading(condition), law)
    astern = [each.order for each in ship.telegraph if each.astern]
    engine = check_choice("engine", engine, dict.fromkeys(["astern", "stop", "full astern", *astern]))
    final_speed_kn = _final_speed_kn(engine, speed_kn, final_speed_kn, over_ground)
    environment = Environment(current)

    def braking_from(from_kn: float) -> Braking | None:
        run = surge.run(engine, from_kn * KNOT_MS)
        set_ms = environment.current_ms / direction(track_deg)
        stopping = Stopping(run, from_kn * KNOT_MS, final_speed_kn * KNOT_MS, set_ms, over_ground)
        if make_good(track_deg, from_kn * KNOT_MS, environment.current_ms) is None:
            return None
        return stopping.on_one_heading() if steer == "constant" else stopping.on_the_track()

    def slower_kn() -> float | None:
        speeds = np.arange(math.ceil(2 * speed_kn) / 2 - 0.5, final_speed_kn, -0.5).tolist()
        return next((each for each in speeds if _fits(braking_from(each), distance_m, steer)), None)

    braking = braking_from(speed_kn)
    plan = StopPlan(
        feasible=False,
        model=surge.label([Order(0, engine=engine)], State(speed_kn)),
        track_deg=track_deg,
        speed_kn=speed_kn,
        distance_m=distance_m,
        final_speed_kn=final_speed_kn,
        over_ground=over_ground,
        steer=steer,
        current=current,
    )
    leg = make_good(track_deg, speed_kn * KNOT_MS, environment.current_ms)
    if leg is None:
        needed_kn = math.ceil(10 * least_speed_ms(track_deg, environment.current_ms) / KNOT_MS) / 10
        reason = f"At {speed_kn:g} kn she cannot make good {track_deg:03.0f}° in this current."
        return replace(plan, reason=reason, nearest=StopAlternatives(speed_kn=needed_kn))
    if braking is None:
        reason = "The current is too strong: on this engine order she never slows to that speed over the ground."
        return replace(plan, reason=reason, nearest=StopAlternatives())

    plan = _flown(plan, surge, environment, leg, engine, braking)
    if braking.end_m.real > distance_m:
        reason = f"The point is too close: she needs {braking.end_m.real:.0f} m, and it is {distance_m:.0f} m ahead."
        nearest = StopAlternatives(float(math.ceil(braking.end_m.real)), slower_kn(), plan.miss_m)
        return replace(plan, reason=reason, nearest=nearest)
    allowed_m = CHECK_MISS_M + (abs(braking.end_m.imag) if steer == "track" else 0.0)
    if (plan.miss_m or 0.0) > allowed_m:
        reason = (
            f"The cross current is too strong: on no one heading does she end within {plan.miss_m:.0f} m of the point."
        )
        return replace(plan, reason=reason, nearest=StopAlternatives(miss_m=plan.miss_m))
    return replace(plan, feasible=True)


def _final_speed_kn(engine: str, speed_kn: float, final_speed_kn: float | None, over_ground: bool) -> float:
    if final_speed_kn is None:
        final_speed_kn = STEERAGE_WAY_KN if engine == "stop" else 0.0
    final_speed_kn = check_range("final_speed_kn", final_speed_kn, 0, MAX_SPEED_KN, "kn")
    if engine == "stop" and final_speed_kn < MIN_PLANNING_SPEED_KN and not over_ground:
        raise InputError("a coasting ship never quite stops. Give 0.1 kn or more, or go astern.", "final_speed_kn")
    if final_speed_kn >= speed_kn:
        raise InputError(
            f"{final_speed_kn:g} kn is not below her {speed_kn:g} kn. Give a lower speed.", "final_speed_kn"
        )
    return final_speed_kn


def _fits(braking: Braking | None, distance_m: float, steer: str) -> bool:
    if braking is None or braking.end_m.real > distance_m:
        return False
    return steer == "track" or abs(braking.end_m.imag) < CHECK_MISS_M


def _flown(
    plan: StopPlan, surge: SurgeModel, environment: Environment, leg: Leg, engine: str, braking: Braking
) -> StopPlan:
    start_s = max(0.0, (plan.distance_m - braking.end_m.real) / leg.ground_speed_ms)
    end_s = start_s + braking.duration_s
    orders = [Order(0.0, heading_deg=leg.heading_deg, engine="ahead")] if start_s > 0 else []
    orders += [
        Order(start_s + t, heading_deg=wrap_360(plan.track_deg + math.degrees(angle)), engine=engine)
        for t, angle in braking.headings
    ]
    times = merged_times(np.linspace(0, start_s, 50), np.linspace(start_s, end_s, 200), [each.t_s for each in orders])
    track = surge.fly(orders, State(plan.speed_kn, leg.heading_deg), times, environment)
    miss = leg.offset_m(complex(track.position_m[-1])) - plan.distance_m

    warnings = list(track.warnings)
    set_ms = leg.offset_m(environment.current_ms)
    if plan.steer == "track" and abs(braking.end_m.imag) > 0.5:
        warnings.append(
            f"Steering up to {MAX_CRAB_DEG:g}° off the track cannot hold the line to the end: she drifts "
            f"{abs(miss.imag):.0f} m to {side_name(miss.imag)} of the point."
        )
    if plan.over_ground and abs(set_ms.imag) > 0.05:
        warnings.append("Stopped over the ground means along the track: the cross current still sets her sideways.")
    thumb_m = None
    if plan.over_ground and engine != "stop" and plan.final_speed_kn == 0:
        speed_ms = plan.speed_kn * KNOT_MS
        law = surge.braking(speed_ms, surge.order_named(engine))
        thumb_m = ground_stop_rule_of_thumb(law, surge.run(engine, speed_ms).reach(0.0)[1], speed_ms, set_ms.real)
    return replace(
        plan,
        start_s=start_s,
        end_s=end_s,
        braking_distance_m=braking.end_m.real,
        through_water_m=braking.through_water_m,
        rule_of_thumb_m=thumb_m,
        drift_m=miss.imag,
        miss_m=abs(miss),
        orders=orders,
        track=track,
        warnings=warnings,
    )
