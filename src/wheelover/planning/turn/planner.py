"""When to put the wheel over, so that the ship settles on the next leg."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from wheelover.charts.chart import Chart
from wheelover.charts.tide import Tide
from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.carried import fly_in, steered_by
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import AnyCurrent, Environment, Waves, Wind
from wheelover.models.orders import State
from wheelover.models.swing import CannotSteerError
from wheelover.planning.corridor import Doubt, corridor_of
from wheelover.planning.course_change import checked_rudder, helm_for, holding
from wheelover.planning.currents import CurrentTable
from wheelover.planning.keeping import kept_from_now
from wheelover.planning.leg import hold_course, least_speed_ms
from wheelover.planning.search import first_that_fits
from wheelover.planning.swept import swept_path
from wheelover.planning.turn.conning import with_conning
from wheelover.planning.turn.line import turn_corridor
from wheelover.planning.turn.plan import SpeedLossEffect, TurnAlternatives, TurnPlan
from wheelover.planning.turn.shape import NO_TURN_DEG, REVERSAL_DEG, Turn, shape_turn, sized_turn
from wheelover.planning.turn.varying_current import about_the_waypoint, turn_in_varying_current
from wheelover.planning.waters import Departure, Position, Waters, abilities_for, current_warnings
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS, wrap_180, wrap_360

# A flown plan must settle this close to the new leg, or it is not offered.
CHECK_CROSS_TRACK_M = 1.0
CHECK_HEADING_DEG = 0.05


def plan_turn(
    ship: AnyShip,
    *,
    from_deg: float,
    to_deg: float,
    speed_kn: float,
    distance_m: float,
    rudder_deg: float | None = None,
    rudder_rate_deg_s: float | None = None,
    speed_loss: bool = True,
    radius_m: float | None = None,
    rate_deg_min: float | None = None,
    current: AnyCurrent | CurrentTable = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    corridor: Doubt | bool | None = None,
    model: AnyModel = None,
    condition: str | None = None,
    waves: Waves | None = None,
    chart: Chart | None = None,
    tide: float | Tide | None = None,
    ukc_m: float | None = None,
    position: Position | None = None,
    depart: Departure | None = None,
) -> TurnPlan:
    """Plan the wheel-over point and the helm orders that put her on the next leg.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        from_deg: The course made good before the waypoint, in degrees true.
        to_deg: The course to make good after it, in degrees true.
        speed_kn: Her speed through the water, in knots.
        distance_m: How far ahead the waypoint lies, in m.
        rudder_deg: The helm, in degrees. By default her standard helm, eased for a small alteration.
        rudder_rate_deg_s: How fast the rudder moves, in degrees a second. By default as the model has it.
        speed_loss: False to turn without losing speed.
        radius_m: In place of the helm, the radius over the middle half of the swing, in m.
        rate_deg_min: In place of the helm or the radius, the highest rate of turn, in degrees a minute.
        current: A `Current`, a `CurrentTable`, or a function of (t_s, north_m, east_m). By default still water.
        wind: A steady true wind. By default calm.
        depth_m: The water's depth, in m. By default the chart's, or deep.
        corridor: A `Doubt`, to ask for a 95 % corridor. By default only a chart has one; False is for none.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.
        waves: The sea. By default none.
        chart: A `Chart` to check her against, and to take the depth from.
        tide: With a chart, its height in m or a `Tide`. By default chart datum.
        ukc_m: With a chart, the clearance wanted under her, in m. By default a tenth of her draught.
        position: Her latitude and longitude now, in degrees, for a chart or a table of currents.
        depart: When the plan starts, for a table: a date and time, a time of day, or seconds. By default its first row.

    Returns:
        The wheel-over, the orders and her track. If the turn does not fit, `feasible` is false and `reason` says why.

    Method:
        Helm and counter-helm are timed to stop the swing on the new heading: after Kalinichenko (2017) on a linear
        model, and by repeated simulation on any other. The curve is slid along the first leg to end on the second.
    """
    from_deg = wrap_360(check_range("from_deg", from_deg, 0, 360, "°"))
    to_deg = wrap_360(check_range("to_deg", to_deg, 0, 360, "°"))
    speed_kn = check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    distance_m = check_range("distance_m", distance_m, 0, MAX_DISTANCE_M, "m")
    if sum(each is not None for each in (rudder_deg, radius_m, rate_deg_min)) > 1:
        raise InputError("Give only one of the rudder, the radius and the rate of turn: each sets the others.")
    if radius_m is not None:
        check_range("radius_m", radius_m, 0.1, MAX_DISTANCE_M / 10, "m")
    if rate_deg_min is not None:
        check_range("rate_deg_min", rate_deg_min, 0.1, 5000, "°/min")
    waters = Waters(current, wind, depth_m, waves, chart, tide, ukc_m, position, depart)
    doubt = waters.doubt(corridor)

    def planned(waters: Waters, doubt: Doubt | None) -> TurnPlan:
        environment = waters.environment()
        options: dict[str, Any] = {"speed_loss": speed_loss, "rudder_rate_deg_s": rudder_rate_deg_s}
        steering = make_model(ship, model, condition, **abilities_for(environment, Ability.HELM), **options)
        asked = TurnPlan(
            feasible=False,
            model=steering.label([], State(speed_kn)),
            from_deg=from_deg,
            to_deg=to_deg,
            speed_kn=speed_kn,
            distance_m=distance_m,
            with_speed_loss=speed_loss and steering.loses_speed,
            **waters.echoed(environment),
            flown_in=(steering, environment),
        )
        plan = _planned(
            asked, steering, environment, checked_rudder(steering, rudder_deg), radius_m, rate_deg_min, doubt
        )
        outside = current_warnings(environment, plan.track.t_s, plan.track.position_m) if plan.track else []
        return replace(plan, warnings=plan.warnings + outside)

    if chart is None:
        return planned(waters, doubt)
    from wheelover.planning.turn.afloat import turn_on_the_chart

    return turn_on_the_chart(planned, waters, doubt, model)


def _planned(
    asked: TurnPlan,
    model: Model,
    environment: Environment,
    rudder_deg: float | None,
    radius_m: float | None,
    rate_deg_min: float | None,
    doubt: Doubt | None,
) -> TurnPlan:
    change_deg, uniform = abs(wrap_180(asked.to_deg - asked.from_deg)), environment.at(0.0, 0j)
    try:
        uniform = about_the_waypoint(asked, model, environment)
        if change_deg < NO_TURN_DEG:
            return _stand_on(asked, model, environment)
        if change_deg > REVERSAL_DEG:
            raise CannotSteerError("The new leg runs back along the old one, so no wheel-over point joins them.")
        courses = asked.from_deg, asked.to_deg
        turn, sized = sized_turn(model, uniform, *courses, asked.speed_kn, rudder_deg, radius_m, rate_deg_min)
        if asked.current_varies:
            plan = turn_in_varying_current(asked, environment, turn, (radius_m, rate_deg_min))
        else:
            plan = _flown(asked, turn, rudder_deg if radius_m is None and rate_deg_min is None else abs(turn.helm_deg))
    except CannotSteerError as error:
        return replace(asked, reason=str(error), nearest=_alternatives(asked, model, uniform, rudder_deg))
    if not sized:
        reason = (
            f"No helm gives that turn. With {abs(turn.helm_deg):.3g}°, the nearest, its radius is {turn.radius_m:.0f} "
            f"m at {turn.rate_deg_min:.3g}°/min."
        )
        nearest = TurnAlternatives(radius_m=turn.radius_m, rate_deg_min=turn.rate_deg_min)
        return replace(plan, feasible=False, reason=reason, nearest=nearest, conning=[], conned=None)
    if not plan.feasible or (track := plan.track) is None:
        return plan
    if not asked.current_varies:
        plan = with_conning(plan, turn, radius_m, rate_deg_min)
    if doubt and plan.conned and not doubt.open_loop:
        plan = replace(plan, corridor=turn_corridor(plan, model, environment, doubt))
    elif doubt:
        span_s = plan.start_s or 0.0, min((plan.end_s or 0.0) + 0.3 * turn.swing.settled_s, float(track.t_s[-1]))
        blind = corridor_of(model, uniform, turn.first.state, turn.swing.orders, track, span_s, doubt)
        plan = replace(plan, corridor=blind)
    if asked.current_varies or not model.can(Ability.PARTICULARS):
        return plan
    other = model.remade(speed_loss=not asked.with_speed_loss)
    return replace(plan, speed_loss=_speed_loss_effect(asked, turn, other))


def _stand_on(asked: TurnPlan, model: Model, environment: Environment) -> TurnPlan:
    leg = hold_course(model, asked.from_deg, asked.speed_kn, environment.at(0.0, 0j))
    arrival_s, orders = asked.distance_m / leg.ground_speed_ms, holding(leg.state, math.inf)
    if asked.current_varies:
        held = kept_from_now(model, environment, asked.from_deg, asked.speed_kn, asked.distance_m)
        arrival_s = float(held.t_s[-1])
        orders += held.orders(1e-3, arrival_s, leg.heading_deg)
    times_s = np.linspace(0, arrival_s + 60, 50)
    track = fly_in(model, orders, leg.state, times_s, environment, steered_by(model, orders, leg.state))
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


def _flown(asked: TurnPlan, turn: Turn, rudder_deg: float | None) -> TurnPlan:
    wanted_s = turn.start_for(asked.distance_m)
    start_s = max(wanted_s, 0.0)
    orders = turn.orders(start_s)
    track = turn.fly(orders, start_s)
    check = turn.check(track, asked.distance_m)
    plan = replace(
        asked,
        model=turn.model.label(turn.swing.orders, turn.first.state, turn.environment),
        heading_before_deg=turn.first.heading_deg,
        heading_after_deg=turn.second.heading_deg,
        start_s=start_s,
        end_s=start_s + turn.swing.settled_s,
        wheel_over_distance_m=turn.wheel_over_distance_m,
        rudder_deg=turn.helm_deg,
        radius_m=turn.radius_m,
        rate_deg_min=turn.rate_deg_min,
        swept_path=swept_path(turn.model.loading.ship, track),
        orders=orders,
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
    return replace(plan, feasible=True)


def _speed_loss_effect(asked: TurnPlan, turn: Turn, other_model: Model) -> SpeedLossEffect | None:
    """Plan again with the loss switched over, then fly the plain plan on the ship that does lose speed."""
    # In a closed form the loss leaves the heading alone, so the same orders serve.
    swing = turn.swing if other_model.exact_turns and asked.with_speed_loss else None
    helm_deg = abs(turn.helm_deg)
    if turn.environment.wind or turn.environment.waves:
        # In a wind her steady speed differs from leg to leg, so there is no plan that ignores the loss.
        return None
    try:
        other = shape_turn(other_model, turn.environment, asked.from_deg, asked.to_deg, asked.speed_kn, helm_deg, swing)
    except CannotSteerError:
        return None
    lossy, plain = (turn, other) if asked.with_speed_loss else (other, turn)
    start_s = max(plain.start_for(asked.distance_m), 0.0)
    flown = lossy.fly(plain.orders(start_s), start_s)
    return SpeedLossEffect(
        float(flown.speed_kn.min()),
        lossy.wheel_over_distance_m,
        plain.wheel_over_distance_m,
        lossy.check(flown, asked.distance_m).cross_track_m,
        flown,
    )


def _alternatives(
    asked: TurnPlan, model: Model, environment: Environment, rudder_deg: float | None
) -> TurnAlternatives:
    def fits(to_deg: float, speed_kn: float, rudder: float | None) -> bool:
        if not NO_TURN_DEG <= abs(wrap_180(to_deg - asked.from_deg)) <= REVERSAL_DEG:
            return False
        try:
            turn = shape_turn(model, environment, asked.from_deg, to_deg, speed_kn, rudder)
        except CannotSteerError:
            return False
        return turn.wheel_over_distance_m <= asked.distance_m

    needed_kn = max(least_speed_ms(each, environment.current_ms) for each in (asked.from_deg, asked.to_deg)) / KNOT_MS
    if needed_kn > asked.speed_kn:
        return TurnAlternatives(speed_kn=math.ceil(10 * needed_kn) / 10)
    change_deg = wrap_180(asked.to_deg - asked.from_deg)
    used_deg = abs(helm_for(model, change_deg, rudder_deg))
    rudders = range(math.floor(used_deg) + 1, math.floor(model.most_helm_deg) + 1)
    speeds = range(math.ceil(asked.speed_kn) - 1, math.ceil(max(asked.speed_kn / 4, needed_kn)) - 1, -1)
    courses = [
        wrap_360(asked.from_deg + math.copysign(size, change_deg))
        for size in range(math.ceil(abs(change_deg)) - 1, 0, -1)
    ]
    return TurnAlternatives(
        rudder_deg=first_that_fits(rudders, lambda each: fits(asked.to_deg, asked.speed_kn, each)),
        speed_kn=first_that_fits(speeds, lambda each: fits(asked.to_deg, each, rudder_deg)),
        to_deg=first_that_fits(courses, lambda each: fits(each, asked.speed_kn, rudder_deg)),
    )
