"""How to pass other ships at a set distance."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_DURATION_S, MAX_SPEED_KN, MAX_TARGETS, MIN_PLANNING_SPEED_KN
from wheelover.motion.environment import Current, Environment, Wind
from wheelover.motion.models import steering_model
from wheelover.motion.orders import State
from wheelover.motion.track import Track, merged_times
from wheelover.planning.avoid_corridor import with_corridor
from wheelover.planning.avoid_plan import AvoidAlternatives, AvoidPlan, Passing, Resume
from wheelover.planning.corridor import Doubt
from wheelover.planning.encounter import Path, Target, Traffic, name_encounter
from wheelover.planning.evasion import LEAST_ALTERATION_DEG, MAX_ALTERATION_DEG, EvasionSearch
from wheelover.planning.helm import checked_rudder
from wheelover.planning.swing import CannotSteerError
from wheelover.ship.schema import Ship
from wheelover.units import Array, side_name, wrap_360

DEFAULT_HORIZON_S = 86_400.0


def plan_avoid(
    ship: Ship,
    *,
    course_deg: float,
    speed_kn: float,
    targets: Sequence[Target],
    cpa_m: float,
    start_s: float | None = None,
    alter_deg: float | None = None,
    min_alteration_deg: float = 30.0,
    rudder_deg: float | None = None,
    rudder_rate_deg_s: float | None = None,
    speed_loss: bool = True,
    current: Current | None = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    corridor: Doubt | None = None,
    at_edge: bool = False,
    horizon_s: float = DEFAULT_HORIZON_S,
    model: str | None = None,
    condition: str | None = None,
) -> AvoidPlan:
    """Plan an alteration of the course steered that passes every target at `cpa_m` or more.

    By default it is the smallest of at least `min_alteration_deg`, begun at `start_s` or now, and to starboard if
    that clears. `alter_deg` fixes it, positive to starboard; with no `start_s` it then begins as late as it can.
    Targets are taken to hold their course and speed, and are watched for `horizon_s`. `corridor` asks for a 95 %
    corridor, and `at_edge` for the distance to be kept at its edge.
    """
    course_deg = wrap_360(check_range("course_deg", course_deg, 0, 360, "°"))
    speed_kn = check_range("speed_kn", speed_kn, 0, MAX_SPEED_KN, "kn")
    cpa_m = check_range("cpa_m", cpa_m, 1, MAX_DISTANCE_M, "m")
    horizon_s = check_range("horizon_s", horizon_s, 1, MAX_DURATION_S, "s")
    min_alteration_deg = check_range("min_alteration_deg", min_alteration_deg, 0, MAX_ALTERATION_DEG, "°")
    if start_s is not None:
        start_s = check_range("start_s", start_s, 0, horizon_s, "s")
    if alter_deg is not None and abs(check_range("alter_deg", alter_deg, -180, 180, "°")) < LEAST_ALTERATION_DEG:
        raise InputError(
            "an alteration of zero is no evasion. Give degrees to starboard, or minus for port.", "alter_deg"
        )
    if len(targets) > MAX_TARGETS:
        raise InputError(f"{len(targets)} are more than the limit of {MAX_TARGETS}. Leave out the far ones.", "targets")

    environment = Environment(current, wind, depth_m)
    steering = steering_model(
        ship.loading(condition),
        model,
        speed_loss=speed_loss,
        rudder_rate_deg_s=rudder_rate_deg_s,
        forces=environment.needs_forces,
    )
    traffic = Traffic.of(targets, horizon_s)
    held = steering.steady(speed_kn, course_deg, environment) if speed_kn >= MIN_PLANNING_SPEED_KN else None
    search = EvasionSearch(
        steering,
        environment,
        held or State(speed_kn, course_deg),
        checked_rudder(steering, rudder_deg),
        traffic,
        # A target that is already inside the distance cannot be held to it, only kept from coming closer.
        np.minimum(cpa_m, np.abs(traffic.position_m) - 1.0),
    )
    standing = replace(_standing_on(search, targets, cpa_m), wind=wind, depth_m=depth_m)
    inside = [each for each in standing.targets if each.range_m < cpa_m - 1e-6]
    if not any(each.dangerous for each in standing.targets):
        notes = [f"{each.name} is already inside the distance asked, but is not closing." for each in inside]
        return replace(standing, warnings=notes)
    if speed_kn < MIN_PLANNING_SPEED_KN:
        reason = "Own ship is stopped, so the helm can do nothing. She needs way on her to keep clear."
        return _refused(standing, reason)

    if held is None:
        return _refused(standing, f"At {speed_kn:g} kn she cannot hold {course_deg:03.0f}° in this weather.")
    try:
        evade = partial(_evade, search, standing, start_s, alter_deg, min_alteration_deg)
        return with_corridor(search, evade, corridor or Doubt(), at_edge) if corridor or at_edge else evade()
    except CannotSteerError as error:
        return _refused(standing, f"{error} Try more rudder, or more speed.")


def _evade(
    search: EvasionSearch, standing: AvoidPlan, start_s: float | None, alter_deg: float | None, least_deg: float
) -> AvoidPlan:
    change_deg, begin_s, cleared = _choose(search, standing, start_s, alter_deg, least_deg)
    plan = _altered(search, standing, change_deg, begin_s)
    closing = [each.name for each in standing.targets if each.dangerous and each.range_m < plan.asked_cpa_m - 1e-6]
    if closing:
        return _refused(plan, f"{', '.join(closing[:5])} is already inside the distance asked, and closing.")
    if not cleared or (np.array([each.cpa_m for each in plan.targets]) < search.wanted_m - 0.5).any():
        return _not_cleared(search, plan, alter_deg, least_deg)
    return _completed(search, plan, alter_deg is None, start_s or 0.0)


def _standing_on(search: EvasionSearch, targets: Sequence[Target], cpa_m: float) -> AvoidPlan:
    start = search.start
    cpas, tcpas = search.traffic.on_line(np.array(0.0), np.array(0j), np.array(search.velocity_ms))
    passings = []
    for number, (target, cpa, tcpa) in enumerate(zip(targets, cpas.tolist(), tcpas.tolist(), strict=True), 1):
        dangerous = cpa < cpa_m - 1e-6 and tcpa > 1e-6
        names = name_encounter(target, start.heading_deg, search.velocity_ms) if dangerous else ("no risk", "none")
        passings.append(
            Passing(
                name=target.name or f"Target {number}",
                bearing_deg=wrap_360(target.bearing_deg),
                range_m=target.range_m,
                course_deg=wrap_360(target.course_deg),
                speed_kn=target.speed_kn,
                dangerous=dangerous,
                encounter=names[0],
                role=names[1],
                cpa_before_m=cpa,
                tcpa_before_s=tcpa,
                cpa_m=cpa,
                tcpa_s=tcpa,
            )
        )
    times = _with_approaches(np.array([0.0]), tcpas)
    position = search.velocity_ms * times
    level = np.ones_like(times)
    return AvoidPlan(
        feasible=True,
        model=search.model.label([], start),
        course_before_deg=start.heading_deg,
        speed_kn=start.speed_kn,
        asked_cpa_m=cpa_m,
        current=search.environment.uniform_current,
        course_deg=start.heading_deg,
        targets=passings,
        track=Track(times, position.real, position.imag, start.heading_deg * level, start.speed_kn * level, 0 * level),
    )


def _with_approaches(turn_times_s: Array, tcpas_s: Array) -> Array:
    """Times that hold the turn and the closest approaches, and run on until every target has passed."""
    end_s = 1.1 * max(float(turn_times_s[-1]), float(tcpas_s.max(initial=0))) + 60
    even = np.linspace(0, end_s, min(math.ceil(end_s / 2), 600) + 1)
    return merged_times(turn_times_s, even, tcpas_s[:200])


def _first_danger_s(plan: AvoidPlan) -> float:
    return min(each.tcpa_before_s for each in plan.targets if each.dangerous)


def _choose(
    search: EvasionSearch, standing: AvoidPlan, start_s: float | None, alter_deg: float | None, least_deg: float
) -> tuple[float, float, bool]:
    """The alteration, its start, and whether it clears."""
    if alter_deg is not None and start_s is not None:
        return alter_deg, start_s, True
    if alter_deg is not None:
        latest_s, _ = search.latest_start(alter_deg, 0.0, _first_danger_s(standing))
        return alter_deg, latest_s or 0.0, latest_s is not None
    begin_s = start_s or 0.0
    found = search.smallest(1, least_deg, begin_s) or search.smallest(-1, least_deg, begin_s)
    return found or search.roomiest((1, -1), least_deg, begin_s), begin_s, found is not None


def _altered(search: EvasionSearch, standing: AvoidPlan, change_deg: float, start_s: float) -> AvoidPlan:
    """The plan with that alteration, flown from `t_s = 0` as a check on the search."""
    swing = search.alteration(change_deg).swing
    orders = search.orders(change_deg, start_s)
    whole = search.fly(orders, merged_times(0.0, start_s + swing.times()))
    cpas, tcpas = search.traffic.on_path(
        Path(whole.t_s, whole.position_m, search.alteration(change_deg).path.velocity_ms)
    )
    turning = whole.t_s[whole.t_s <= start_s + swing.settled_s]
    track = search.fly(orders, _with_approaches(np.union1d(turning, [order.t_s for order in orders]), tcpas))
    passings = zip(standing.targets, cpas.tolist(), tcpas.tolist(), strict=True)
    return replace(
        standing,
        model=search.model.label(orders, search.start, search.environment),
        course_deg=wrap_360(standing.course_before_deg + change_deg),
        alteration_deg=change_deg,
        start_s=start_s,
        end_s=start_s + swing.settled_s,
        orders=orders,
        targets=[replace(each, cpa_m=cpa, tcpa_s=tcpa) for each, cpa, tcpa in passings],
        track=track,
        warnings=track.warnings,
    )


def _refused(plan: AvoidPlan, reason: str, start_s: float | None = None) -> AvoidPlan:
    nearest = AvoidAlternatives(min(each.cpa_m for each in plan.targets), plan.alteration_deg, start_s)
    return replace(plan, feasible=False, reason=reason, nearest=nearest)


def _not_cleared(search: EvasionSearch, plan: AvoidPlan, alter_deg: float | None, least_deg: float) -> AvoidPlan:
    start_s = plan.start_s or 0.0
    worst = plan.targets[int((np.array([each.cpa_m for each in plan.targets]) - search.wanted_m).argmin())]
    earlier_s = None
    if start_s > 0:
        change_deg = alter_deg or search.smallest(1, least_deg, 0.0) or search.smallest(-1, least_deg, 0.0)
        earlier_s = search.latest_start(change_deg, 0.0, start_s)[0] if change_deg else None
    what = (
        "No alteration clears" if alter_deg is None else f"{abs(alter_deg):g}° to {side_name(alter_deg)} does not clear"
    )
    when = f" when begun at {start_s:.0f} s" if start_s else ""
    return _refused(plan, f"{what} every target{when}: {worst.name} passes at {worst.cpa_m:.0f} m.", earlier_s)


def _completed(search: EvasionSearch, plan: AvoidPlan, side_was_free: bool, earliest_s: float) -> AvoidPlan:
    start_s = plan.start_s or 0.0
    dangerous = [each for each in plan.targets if each.dangerous]
    latest_s, unbroken = search.latest_start(plan.alteration_deg, earliest_s, _first_danger_s(plan))
    back = search.resume(plan.alteration_deg, start_s, max(each.tcpa_s for each in dangerous))
    warnings = list(plan.warnings)
    if plan.alteration_deg < 0 and side_was_free:
        warnings.append("Only a turn to port clears: no alteration to starboard does.")
    standing = [each.name for each in dangerous if each.role == "stand on"]
    if standing:
        warnings.append(
            f"We are the stand-on ship to {', '.join(standing[:5])}: keep course and speed unless it is plain that "
            "she is not keeping clear (rule 17)."
        )
    if latest_s is not None and not unbroken:
        warnings.append("Not every start before the latest one clears: check any other time before using it.")
    if back is None:
        warnings.append("No time was found at which the old course can be resumed at that distance.")
    return replace(
        plan,
        latest_start_s=max(latest_s or 0.0, start_s),
        resume=Resume(back[0].t_s, plan.course_before_deg, back) if back else None,
        warnings=warnings,
    )
