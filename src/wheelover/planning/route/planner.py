"""Every wheel-over point of a route."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

import numpy as np

from wheelover.charts.chart import Chart
from wheelover.charts.tide import Tide
from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model
from wheelover.models.environment import AnyCurrent, Current, Environment, Waves, Wind
from wheelover.models.label import unlike
from wheelover.models.orders import Order, State, delayed
from wheelover.models.swing import CannotSteerError
from wheelover.planning.corridor import Doubt
from wheelover.planning.course_change import checked_rudder, holding
from wheelover.planning.currents import CurrentTable
from wheelover.planning.route.conned_turns import conning_warnings, with_conning
from wheelover.planning.route.frame import Frame
from wheelover.planning.route.leg_currents import LegCurrents
from wheelover.planning.route.passage import Passage, distinct_legs, rough_times_s
from wheelover.planning.route.pilot import REVERSAL_DEG, Step, at_leg_speed, steps_from
from wheelover.planning.route.plan import PlannedWaypoint, RouteLeg, RoutePlan, RouteTurn
from wheelover.planning.route.remedies import Remedies, Verdict, judge
from wheelover.planning.route.route import Route, listed_waypoints
from wheelover.planning.route.runs import Run, Straight
from wheelover.planning.route.speeds import leg_speeds
from wheelover.planning.waters import Departure, Waters, abilities_for, current_warnings
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS

RADIUS_HELD_WITHIN = 0.03
# A change of speed in fewer ship lengths than this gets a warning.
SPEED_CHANGE_LENGTHS = 10


def plan_route(
    ship: AnyShip,
    route: Route,
    *,
    speed_kn: float | None = None,
    rudder_deg: float | None = None,
    current: AnyCurrent | CurrentTable = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
    time_limit_s: float | None = None,
    corridor: Doubt | bool | None = None,
    waves: Waves | None = None,
    chart: Chart | None = None,
    tide: float | Tide | None = None,
    ukc_m: float | None = None,
    depart: Departure | None = None,
) -> RoutePlan:
    """Plan every turn of a route, and check the water that she sweeps against its cross-track limits.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        route: A `Route`, such as `read_route` gives.
        speed_kn: Her speed in knots, on legs that have none. By default by the schedule's times, or the most allowed.
        rudder_deg: One helm for every turn, in degrees. By default what gives each radius, or else her standard helm.
        current: A `Current`, a `CurrentTable`, or a function of (t_s, north_m, east_m). By default still water.
        wind: A steady true wind. By default calm.
        depth_m: The water's depth, in m. By default the chart's, or deep.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.
        time_limit_s: Seconds, compiling aside, after which to give up with an `InputError`. By default no limit.
        corridor: A `Doubt`, to ask for each turn's corridor. By default only a chart has one; False is for none.
        waves: The sea. By default none.
        chart: A `Chart` to check her against, and to take the depth from.
        tide: With a chart, its height in m or a `Tide`. By default chart datum.
        ukc_m: With a chart, the clearance wanted under her, in m. By default a tenth of her draught.
        depart: When the plan starts, for a table: a date and time, a time of day, or seconds. By default its first row.

    Returns:
        The legs, and each turn's wheel-over point and orders. If a turn does not fit, `feasible` is false.

    Method:
        Legs are rhumb lines or geodesics on WGS 84. Each turn is planned as in `plan_turn`, from the state in which the
        last one left her.
    """
    if not isinstance(route, Route):
        raise InputError(f"a {type(route).__name__} is not a Route. Read its file with wheelover.read_route.", "route")
    if speed_kn is not None:
        speed_kn = check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    waters = Waters(current, wind, depth_m, waves, chart, tide, ukc_m, None, depart)
    numbers, lines, duplicates = distinct_legs(route)
    deadline_s = time.monotonic() + (
        float("inf") if time_limit_s is None else check_range("time_limit_s", time_limit_s, 0, 1e9, "s")
    )
    vessel, frame, points = (
        loading_for(ship, model, condition),
        Frame(lines),
        [route.waypoints[each - 1] for each in numbers],
    )
    given = waters.environment(frame.placed)
    own = [point.current for point in points[1:]]
    speeds, breaches = _speeds(route, numbers, frame, speed_kn, given, own)
    environment = given
    if any(own):
        by_leg = LegCurrents(frame, own, given, rough_times_s(frame, speeds, given), 2 * vessel.ship.length_m)
        environment = replace(given, current=by_leg)
    steering = make_model(vessel, model, **abilities_for(environment, Ability.HELM))
    helm_deg = checked_rudder(steering, rudder_deg)
    passage = Passage(steering, environment, points, numbers, frame, speeds, helm_deg, deadline_s=deadline_s)
    if chart is None:
        return _planned(passage, route, waters, given, speed_kn, waters.doubt(corridor), [*duplicates, *breaches])
    from wheelover.planning.route.afloat import checked, in_charted_depths

    passage, unfelt = in_charted_depths(passage, waters, model)
    plan = _planned(passage, route, waters, given, speed_kn, waters.doubt(corridor), [*duplicates, *breaches, *unfelt])
    return checked(plan, passage, waters, waters.doubt(corridor))


def _speeds(
    route: Route,
    numbers: Sequence[int],
    frame: Frame,
    speed_kn: float | None,
    given: Environment,
    own: Sequence[Current | None],
) -> tuple[list[float], list[str]]:
    """Each leg's speed through the water. One over the ground depends on the current when she is about halfway."""
    found = leg_speeds(route, numbers, frame.lines, speed_kn, [0j] * len(own))
    times_s = rough_times_s(frame, found[0], Environment())
    currents_ms = [
        each.velocity_ms
        if each
        else given.current_at(times_s[leg : leg + 2].mean(), frame.waypoints_m[leg : leg + 2].mean())
        for leg, each in enumerate(own)
    ]
    return leg_speeds(route, numbers, frame.lines, speed_kn, currents_ms) if any(currents_ms) else found


def _planned(
    passage: Passage,
    route: Route,
    waters: Waters,
    given: Environment,
    speed_kn: float | None,
    corridor: Doubt | None,
    notes: list[str],
) -> RoutePlan:
    steering, environment, lines, speeds = passage.model, passage.environment, passage.lines, passage.speeds_kn
    points, numbers = passage.waypoints, passage.numbers
    # A flight of no length warns of a speed that she cannot make.
    here = environment.at(0.0, 0j)
    trials = [steering.fly([], State(each), np.array([0.0, 1.0]), here) for each in (min(speeds), max(speeds))]
    notes += current_warnings(
        given, np.array([passage.eta_s(at) for at in range(len(points))]), passage.frame.waypoints_m
    )
    steps = steps_from(passage, 1, len(lines) - 1)
    distances = [0.0, *accumulate(line.length_m for line in lines)]
    turns = with_conning(passage, steps, list(_turns(passage, steps, distances)), corridor)
    legs = [_leg(passage, at) for at in range(len(lines))]
    runs = [step.run for step in steps if step.run and not step.fault]
    last = steps[-1].after if steps else Straight(passage, 0, speeds[0], 0.0)
    flown = [warning for track in (*trials, *(run.track for run in runs)) for warning in track.warnings]
    reason = _reason(turns, legs)
    example = max(runs, key=lambda run: abs(run.helm_deg), default=None)
    return RoutePlan(
        feasible=reason is None,
        reason=reason,
        name=route.name,
        model=steering.label(example.swing.orders if example else [], State(speeds[0]), environment),
        distance_m=distances[-1],
        duration_s=at_leg_speed(last).time_at(lines[-1].length_m),
        current=environment.uniform_current,
        current_varies=environment.varies,
        wind=waters.wind,
        depth_m=waters.depth_m,
        waves=waters.waves,
        waypoints=[
            PlannedWaypoint(number, point.name, point.lat_deg, point.lon_deg, distance_m)
            for number, point, distance_m in zip(numbers, points, distances, strict=True)
        ],
        legs=legs,
        turns=turns,
        orders=_orders(passage, legs, steps, turns),
        warnings=[*route.warnings, *notes, *_warnings(passage, steps, turns, speed_kn), *unlike(flown)],
        route=route,
        understood=route.understood,
        passage=passage,
    )


def _leg(passage: Passage, at: int) -> RouteLeg:
    line, end, speed_kn = passage.lines[at], passage.waypoints[at + 1], passage.speeds_kn[at]
    heading_deg = ground_kn = None
    with suppress(CannotSteerError):
        if passage.environment.varies:
            # She must be able to hold all of it.
            Straight(passage, at, speed_kn, passage.eta_s(at)).held()
        held = passage.hold(
            at, 0.0 if line.great_circle else line.length_m / 2, passage.eta_s(at, line.length_m / 2), speed_kn
        )
        heading_deg, ground_kn = held.heading_deg, held.ground_speed_ms / KNOT_MS
    sailing = line.great_circle, line.initial_deg, line.final_deg, line.length_m
    limits = end.port_limit_m, end.starboard_limit_m
    first, last = passage.numbers[at : at + 2]
    middle = passage.eta_s(at, line.length_m / 2), passage.frame.position_m(at, line.length_m / 2)
    current = passage.environment.at(*middle).uniform_current
    return RouteLeg(first, last, *sailing, speed_kn, heading_deg, *limits, line, ground_kn, current)


def _manoeuvres(steps: Sequence[Step]) -> dict[int, tuple[int, int]]:
    """For each waypoint that is flown as one with others, the first and the last of them."""
    spans: list[tuple[int, int]] = []
    for step in steps:
        if step.run and not step.fault:
            spans.append((spans.pop()[0] if step.run.joined else step.first, step.last))
    return {at: span for span in spans if span[0] < span[1] for at in range(span[0], span[1] + 1)}


def _turns(passage: Passage, steps: Sequence[Step], distances: Sequence[float]) -> Iterator[RouteTurn]:
    remedies, manoeuvres, numbers = Remedies(passage, steps), _manoeuvres(steps), passage.numbers
    for index, (step, verdict) in enumerate(zip(steps, judge(steps), strict=True)):
        curable = verdict.reason and abs(passage.change_deg(step.last)) <= REVERSAL_DEG
        nearest = remedies.nearest(index, verdict) if curable else None
        for at in range(step.first, step.last + 1):
            point, span = passage.waypoints[at], manoeuvres.get(at)
            turn = RouteTurn(
                waypoint=numbers[at],
                name=point.name,
                feasible=verdict.reason is None,
                from_deg=passage.lines[at - 1].final_deg,
                to_deg=passage.lines[at].initial_deg,
                alteration_deg=passage.change_deg(at),
                speed_kn=step.run.speed_kn if step.run else passage.speeds_kn[at - 1],
                asked_radius_m=point.radius_m,
                depth_m=passage.depth_m(step.first),
                reason=verdict.reason,
                nearest=nearest,
                manoeuvre=(numbers[span[0]], numbers[span[1]]) if span else None,
            )
            if step.run:
                turn = _flown(turn, step, step.run, verdict, distances[at] - distances[step.first - 1])
                yield turn if at == step.first else replace(turn, orders=[], swing_of=numbers[step.first])
            elif step.fault:
                yield turn
            else:
                passing_s = step.after.time_at(0.0)
                turn = replace(turn, lat_deg=point.lat_deg, lon_deg=point.lon_deg, start_s=passing_s, end_s=passing_s)
                yield replace(turn, wheel_over_distance_m=0.0, rudder_deg=0.0, rate_deg_min=0.0)


def _flown(turn: RouteTurn, step: Step, run: Run, verdict: Verdict, waypoint_m: float) -> RouteTurn:
    end_s = run.settled_s if verdict.end_s is None else verdict.end_s
    settles = end_s >= run.settled_s
    drawn = run.drawn_until(end_s)
    asked_m = turn.asked_radius_m
    return replace(
        turn,
        lat_deg=run.start.lat_deg,
        lon_deg=run.start.lon_deg,
        wheel_over_distance_m=waypoint_m - run.before.along_at(run.start_s),
        start_s=run.start_s,
        end_s=end_s,
        rudder_deg=run.helm_deg,
        rate_deg_min=60 * float(np.abs(run.track.rate_deg_s[: drawn[-1] + 1]).max()),
        radius_m=step.radius_m,
        radius_held=abs(step.radius_m / asked_m - 1) <= RADIUS_HELD_WITHIN if asked_m and step.radius_m else None,
        orders=[order for order in run.swing.orders if settles or order.t_s < end_s - run.start_s],
        cross_track_m=run.miss_m if settles and not step.fault else None,
        swept_path=verdict.swept,
        track_lat_deg=run.lat_deg[drawn].round(7).tolist(),
        track_lon_deg=run.lon_deg[drawn].round(7).tolist(),
    )


def _orders(
    passage: Passage, legs: Sequence[RouteLeg], steps: Sequence[Step], turns: Sequence[RouteTurn]
) -> list[Order]:
    first = legs[0]
    orders = []
    with suppress(CannotSteerError):
        orders = holding(passage.hold(0, 0.0, 0.0, first.speed_kn).state, 1.0)
    for step in steps:
        if step.run and not step.fault:
            orders += delayed(turns[step.first - 1].orders, step.run.start_s)
    return orders


def _reason(turns: Sequence[RouteTurn], legs: Sequence[RouteLeg]) -> str | None:
    misfits = [turn.waypoint for turn in turns if not turn.feasible]
    unheld = [leg.from_waypoint for leg in legs if leg.heading_deg is None]
    reasons = [f"The turn does not fit at {listed_waypoints(misfits)}."] if misfits else []
    reasons += [f"In this weather she cannot hold the leg from {listed_waypoints(unheld)}."] if unheld else []
    return " ".join(reasons) or None


def _warnings(
    passage: Passage, steps: Sequence[Step], turns: Sequence[RouteTurn], speed_kn: float | None
) -> Iterator[str]:
    for at in range(1, len(passage.lines)):
        if abs(passage.change_deg(at)) > REVERSAL_DEG:
            yield f"The route reverses its course at {passage.place(at)}."
    if other := [turn.waypoint for turn in turns if turn.radius_held is False]:
        yield (
            f"She does not turn on the file's radius at {listed_waypoints(other)}. "
            "The plan gives the radius that she does hold."
        )
    if speed_kn and (own := sum(each != speed_kn for each in passage.speeds_kn)):
        yield f"The file sets the speed of {own} of the {len(passage.lines)} legs, in place of {speed_kn:g} kn."
    yield from conning_warnings(turns)
    hurried, room_m = [], SPEED_CHANGE_LENGTHS * passage.model.loading.ship.length_m
    for step in steps:
        if step.run and not step.fault:
            before, leg = step.run.before, step.first - 1
            changed = leg > 0 and passage.speeds_kn[leg] != passage.speeds_kn[leg - 1]
            straight_m = before.along_at(step.run.start_s) - before.along_at(before.settled_s)
            if before.speed_kn != passage.speeds_kn[leg] or (changed and straight_m < room_m):
                hurried.append(passage.numbers[step.first])
    if hurried:
        yield (
            f"She has little or no straight run in which to change speed before {listed_waypoints(hurried)}. "
            "Change it earlier."
        )
