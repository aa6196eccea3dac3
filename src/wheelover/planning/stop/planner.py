"""When to stop the engine or go astern, and what to steer, to end at a point."""

from dataclasses import replace

from wheelover.charts.chart import Chart
from wheelover.charts.tide import Tide
from wheelover.errors import InputError, check_choice, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN, STEERAGE_WAY_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import AnyCurrent, Environment, Waves, Wind
from wheelover.models.orders import Order, State
from wheelover.planning.corridor import Doubt
from wheelover.planning.currents import CurrentTable
from wheelover.planning.leg import hold_course, make_good
from wheelover.planning.stop.aiming import Aiming
from wheelover.planning.stop.conning import aims_of, with_conning
from wheelover.planning.stop.corridor import stop_corridor
from wheelover.planning.stop.exact import exact_stop
from wheelover.planning.stop.flown import flown_stop
from wheelover.planning.stop.plan import StopAlternatives, StopPlan
from wheelover.planning.stop.varying_current import stop_in_varying_current
from wheelover.planning.waters import Departure, Position, Waters, abilities_for, current_warnings
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS, wrap_360


def plan_stop(
    ship: AnyShip,
    *,
    track_deg: float,
    speed_kn: float,
    distance_m: float,
    engine: str = "astern",
    final_speed_kn: float | None = None,
    current: AnyCurrent | CurrentTable = None,
    steer: str = "constant",
    over_ground: bool = False,
    law: str | None = None,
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
) -> StopPlan:
    """Plan when to give the engine order, so that she ends at a point ahead.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        track_deg: The course to make good, in degrees true.
        speed_kn: Her speed through the water, in knots.
        distance_m: How far ahead the point lies, in m.
        engine: "astern" (full astern), "stop" or an astern order of her telegraph.
        final_speed_kn: Her speed at the point, in knots. By default 0 after going astern, and 4 after coasting.
        current: A `Current`, a `CurrentTable`, or a function of (t_s, north_m, east_m). By default still water.
        steer: "constant" for one heading, or "track" to hold the line.
        over_ground: Whether the final speed is along the track over the ground, instead of through the water.
        law: The surge model's astern law: "constant", "tapered" or "delayed". By default her file's, or "delayed".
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
        The orders and her track. If she cannot stop in time, `feasible` is false and `nearest` says what would do.

    Method:
        On the surge model, the exact solution of her equation of speed (Kalinichenko, 2017). On any other the stop is
        simulated, and she is aimed off so that her sheer and the weather bring her back to the point.
    """
    track_deg = wrap_360(check_range("track_deg", track_deg, 0, 360, "°"))
    speed_kn = check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    distance_m = check_range("distance_m", distance_m, 0, MAX_DISTANCE_M, "m")
    steer = check_choice("steer", steer, ("constant", "track"))
    waters = Waters(current, wind, depth_m, waves, chart, tide, ukc_m, position, depart)
    doubt = waters.doubt(corridor)

    def planned(waters: Waters, doubt: Doubt | None) -> StopPlan:
        environment = waters.environment()
        braking = make_model(ship, model, condition, **abilities_for(environment, Ability.ENGINE), law=law)
        astern = [each.order for each in braking.loading.ship.telegraph if each.astern]
        order = check_choice("engine", engine, dict.fromkeys(["astern", "stop", "full astern", *astern]))
        asked = StopPlan(
            feasible=False,
            final_speed_kn=_final_speed_kn(order, speed_kn, final_speed_kn, over_ground),
            model=braking.label([Order(0.0, engine=order)], State(speed_kn), environment),
            track_deg=track_deg,
            speed_kn=speed_kn,
            distance_m=distance_m,
            over_ground=over_ground,
            steer=steer,
            **waters.echoed(environment),
            flown_in=(braking, environment),
        )
        return _planned(asked, braking, environment, order, doubt)

    if chart is None:
        return planned(waters, doubt)
    from wheelover.planning.stop.afloat import stop_on_the_chart

    return stop_on_the_chart(planned, waters, doubt, model)


def _planned(asked: StopPlan, model: Model, environment: Environment, engine: str, doubt: Doubt | None) -> StopPlan:
    blind = doubt if doubt and doubt.open_loop and not asked.current_varies else None

    def uniformly(uniform: Environment) -> StopPlan:
        if refusal := _slow_enough_already(asked, uniform):
            return refusal
        if model.exact_speed:
            return exact_stop(asked, model, model.exact_speed, uniform, engine, blind)
        return flown_stop(asked, model, uniform, engine, blind)

    if asked.current_varies:
        plan = stop_in_varying_current(asked, uniformly, model, environment, engine)
        outside = current_warnings(environment, plan.track.t_s, plan.track.position_m) if plan.track else []
        plan = replace(plan, warnings=plan.warnings + outside)
    elif (plan := uniformly(environment)).feasible:
        leg = hold_course(model, plan.track_deg, plan.speed_kn, environment)
        plan = with_conning(Aiming(plan, model, environment, leg, engine), aims_of(plan, leg))
    return replace(plan, corridor=stop_corridor(plan, model, environment, doubt)) if doubt and not blind else plan


def _slow_enough_already(asked: StopPlan, uniform: Environment) -> StopPlan | None:
    """The refusal of a final speed over the ground that a foul current has her below before any order."""
    leg = make_good(asked.track_deg, asked.speed_kn * KNOT_MS, uniform.current_ms)
    if not asked.over_ground or leg is None or leg.ground_speed_ms > (asked.final_speed_kn + 1e-6) * KNOT_MS:
        return None
    reason = (
        f"In this current she makes only {leg.ground_speed_ms / KNOT_MS:.3g} kn over the ground, so she cannot slow "
        f"to {asked.final_speed_kn:g} kn. Give a lower final speed."
    )
    return replace(asked, reason=reason, nearest=StopAlternatives())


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
