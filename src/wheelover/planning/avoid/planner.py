"""How to pass other ships at a set distance."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from wheelover.charts.chart import Chart
from wheelover.charts.tide import Tide
from wheelover.errors import InputError, check_choice, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_DURATION_S, MAX_SPEED_KN, MAX_TARGETS, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.environment import AnyCurrent, Environment, Waves, Wind
from wheelover.models.orders import State
from wheelover.models.swing import CannotSteerError
from wheelover.planning.avoid.alterations import LEAST_ALTERATION_DEG, MAX_ALTERATION_DEG, EvasionSearch
from wheelover.planning.avoid.at_corridor_edge import with_corridor
from wheelover.planning.avoid.barred import Bar, as_the_chart_allows
from wheelover.planning.avoid.conning import with_conning
from wheelover.planning.avoid.line import avoid_corridor
from wheelover.planning.avoid.loss_ignored import with_loss_ignored
from wheelover.planning.avoid.manoeuvres import Manoeuvres
from wheelover.planning.avoid.options import with_options
from wheelover.planning.avoid.outcomes import (
    altered,
    completed,
    first_danger_s,
    not_cleared,
    refused,
    standing_on,
    with_evasion,
)
from wheelover.planning.avoid.passings import beyond_the_horizon
from wheelover.planning.avoid.plan import AvoidPlan
from wheelover.planning.avoid.safe_courses import safe_courses
from wheelover.planning.avoid.slow_or_turn_twice import Evasion, mildest_evasion
from wheelover.planning.avoid.stand_on import with_rule_17
from wheelover.planning.avoid.varying_current import evasion_in_varying_current
from wheelover.planning.corridor import Doubt
from wheelover.planning.course_change import checked_rudder
from wheelover.planning.currents import CurrentTable
from wheelover.planning.waters import Departure, Position, Waters, abilities_for
from wheelover.ship.reading import AnyShip
from wheelover.traffic.encounter import POWER_DRIVEN, STATUSES, Target
from wheelover.traffic.picture import Picture
from wheelover.traffic.rules import sides_by_rule_19
from wheelover.units import wrap_180, wrap_360

DEFAULT_HORIZON_S = 86_400.0
ACTIONS = ("alter", "slow", "stop", "slow and alter", "alter twice")
_AGAINST_RULE = "Nothing that rule {} favours clears, so this turn goes to a side that it advises against."


def plan_avoid(
    ship: AnyShip,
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
    current: AnyCurrent | CurrentTable = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    corridor: Doubt | bool | None = None,
    at_edge: bool = False,
    restricted_visibility: bool = False,
    map_courses: bool = False,
    horizon_s: float = DEFAULT_HORIZON_S,
    model: AnyModel = None,
    condition: str | None = None,
    status: str = POWER_DRIVEN,
    picture: Picture | None = None,
    caveats: Sequence[str] = (),
    action: str | None = None,
    waves: Waves | None = None,
    chart: Chart | None = None,
    tide: float | Tide | None = None,
    ukc_m: float | None = None,
    position: Position | None = None,
    depart: Departure | None = None,
) -> AvoidPlan:
    """Plan an alteration of the course steered that passes every target at `cpa_m` or more.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        course_deg: The course steered now, in degrees true.
        speed_kn: Her speed through the water, in knots.
        targets: The other ships, each holding her course and speed or following her `legs`.
        cpa_m: The least passing distance, in m.
        start_s: When to begin, in seconds from now. By default now, or with `alter_deg` as late as she can.
        alter_deg: The alteration in degrees, positive to starboard. By default the smallest that clears, and to
            starboard if that side does.
        min_alteration_deg: The least alteration to consider, in degrees.
        rudder_deg: The helm, in degrees. By default her standard helm, eased for a small alteration.
        rudder_rate_deg_s: How fast the rudder moves, in degrees a second. By default as the model has it.
        speed_loss: False to turn without losing speed.
        current: A `Current`, a `CurrentTable`, or a function of (t_s, north_m, east_m). By default still water.
        wind: A steady true wind. By default calm.
        depth_m: The water's depth, in m. By default the chart's, or deep.
        corridor: A `Doubt`, to ask for a 95 % corridor. By default only a chart has one; False is for none.
        at_edge: Whether to keep the distance even at the corridor's edge.
        restricted_visibility: Whether to apply rule 19 of the collision regulations.
        map_courses: Whether to add `safe_courses`, the room that each alteration leaves.
        horizon_s: How long the targets are watched, in seconds. By default a day.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.
        status: What own ship is under rule 18, such as "fishing" or "restricted".
        picture: How far the targets can be trusted, as `Situation.for_avoid()` gives it. By default wholly.
        caveats: What else is not known of the traffic, in words. They are said before the answer.
        action: "alter", "slow", "stop", "slow and alter" or "alter twice". By default the first of them that clears.
        waves: The sea. By default none.
        chart: A `Chart` to check her against, and to take the depth from.
        tide: With a chart, its height in m or a `Tide`. By default chart datum.
        ukc_m: With a chart, the clearance wanted under her, in m. By default a tenth of her draught.
        position: Her latitude and longitude now, in degrees, for a chart or a table of currents.
        depart: When the plan starts, for a table: a date and time, a time of day, or seconds. By default its first row.

    Returns:
        The orders, her track, each closest approach, and as `options` the best few actions with their costs. If nothing
        clears, `feasible` is false and `reason` says why.

    Method:
        A search over paths interpolated between simulated alterations, refined by simulation. If no one alteration
        clears she slows, does both, alters twice or stops. Encounters are named as in DNV's ship traffic generator.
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
    action = None if action is None else check_choice("action", action, ACTIONS)
    if alter_deg is not None and action not in (None, "alter"):
        raise InputError(
            f"a fixed alteration is planned alone, not with '{action}'. Leave out one of the two.", "action"
        )
    targets, caveats = _checked_targets(targets), [caveats] if isinstance(caveats, str) else caveats

    waters = Waters(current, wind, depth_m, waves, chart, tide, ukc_m, position, depart)
    doubts = [*(picture.doubts(cpa_m) if picture else ()), *caveats]
    status, doubt = check_choice("status", status, STATUSES), waters.doubt(corridor)

    def planned(waters: Waters, bar: Bar | None = None, start_s: float | None = start_s) -> AvoidPlan:
        environment = waters.environment()
        options: dict[str, Any] = {"speed_loss": speed_loss, "rudder_rate_deg_s": rudder_rate_deg_s}
        steering = make_model(ship, model, condition, **abilities_for(environment, Ability.HELM), **options)

        def uniformly(uniform: Environment, targets: Sequence[Target], wanted_m: float) -> AvoidPlan:
            held = steering.steady(speed_kn, course_deg, uniform) if speed_kn >= MIN_PLANNING_SPEED_KN else None
            # A target that is already inside the distance cannot be held to it, only kept from coming closer.
            each_m = np.array([wanted_m if each.from_s else min(wanted_m, each.range_m - 1.0) for each in targets])
            start, helm_deg = held or State(speed_kn, course_deg), checked_rudder(steering, rudder_deg)
            search = EvasionSearch(steering, uniform, start, helm_deg, targets, horizon_s, each_m)
            search.bar = bar
            standing = replace(standing_on(search, wanted_m, status), picture=picture, doubts=doubts)
            standing = replace(standing, **waters.echoed(environment), flown_in=(steering, environment))
            rule = 19 if restricted_visibility else 17
            asked = _Asked(start_s, alter_deg, min_alteration_deg, action, rule, map_courses, at_edge)
            return _planned(search, standing, asked, doubt, held is not None)

        return (
            evasion_in_varying_current(uniformly, steering, environment, targets, cpa_m)
            if environment.varies
            else uniformly(environment, targets, cpa_m)
        )

    if chart is None:
        return planned(waters)
    from wheelover.planning.avoid.afloat import evasion_on_the_chart

    return evasion_on_the_chart(
        planned, waters, model, free_start=alter_deg is not None and start_s is None, free=alter_deg is None
    )


def _checked_targets(targets: Iterable[Target]) -> list[Target]:
    listed = list(targets) if isinstance(targets, Iterable) else None
    if listed is None or not all(isinstance(each, Target) for each in listed):
        raise InputError("give a list of Targets, such as [wheelover.Target(45, 9000, 270, 12)].", "targets")
    if len(listed) > MAX_TARGETS:
        raise InputError(f"{len(listed)} are more than the limit of {MAX_TARGETS}. Leave out the far ones.", "targets")
    return listed


def _planned(
    search: EvasionSearch, standing: AvoidPlan, asked: "_Asked", corridor: Doubt | None, holds: bool
) -> AvoidPlan:
    start_s, alter_deg, min_alteration_deg, action, rule, map_courses, at_edge = asked
    speed_kn, course_deg, cpa_m = standing.speed_kn, standing.course_before_deg, standing.asked_cpa_m
    standing, sides = _by_the_rules(search, standing, restricted=rule == 19)
    inside = [each for each in standing.targets if each.range_m < cpa_m - 1e-6 and not each.from_s]
    if not any(each.dangerous for each in standing.targets):
        notes = [f"{each.name} is already inside the distance asked, but is not closing." for each in inside]
        return beyond_the_horizon(search, replace(standing, warnings=notes))
    if speed_kn < MIN_PLANNING_SPEED_KN:
        reason = "Own ship is stopped, so the helm can do nothing. She needs way on her to keep clear."
        return refused(standing, reason)

    if not holds:
        return refused(standing, f"At {speed_kn:g} kn she cannot hold {course_deg:03.0f}° in this weather.")
    try:
        if map_courses:
            standing = replace(standing, safe_courses=safe_courses(search, first_danger_s(standing)))
        standing = with_rule_17(search, standing, sides)

        def finished(evade: Callable[[], AvoidPlan], free: str | None) -> tuple[AvoidPlan, Evasion | None]:
            plan = with_corridor(search, evade, corridor or Doubt(), at_edge) if corridor or at_edge else evade()
            if not plan.feasible:
                return plan, None
            plan = with_loss_ignored(search, beyond_the_horizon(search, plan), free, min_alteration_deg)
            return with_options(search, plan, sides, min_alteration_deg)

        free = "size" if alter_deg is None else "start" if start_s is None else None
        plan, better = finished(partial(_evade, search, standing, asked, sides), free)
        if better is not None and plan.action == "alter" and alter_deg is None and action is None and not at_edge:
            plan = finished(partial(_instead, search, standing, asked, sides, better), None)[0]
        plan = as_the_chart_allows(search, with_conning(search, plan, size_fixed=alter_deg is not None))
        if plan.corridor and plan.conned and not plan.corridor.doubt.open_loop:
            return replace(
                plan, corridor=avoid_corridor(plan, plan.conned, plan.corridor, search.model, search.environment)
            )
        return plan
    except CannotSteerError as error:
        return refused(standing, f"{error} Try more rudder, or more speed.")


def _by_the_rules(search: EvasionSearch, plan: AvoidPlan, restricted: bool) -> tuple[AvoidPlan, list[float]]:
    """The plan with our roles, and the sides that she may turn to."""
    course_deg, own_ms = plan.course_before_deg, search.velocity_ms
    met = [(each, each.target.as_met(each.tcpa_s - 1e-6, own_ms)) for each in plan.targets if each.dangerous]
    if restricted:
        # Out of sight nobody stands on.
        roles = [replace(each, role="give way", rule=19) if each.dangerous else each for each in plan.targets]
        return replace(plan, targets=roles), sides_by_rule_19([each for _, each in met], course_deg, own_ms)
    # Rule 17 (c): a ship that stands on does not turn to port for one crossing from her port side.
    from_port = any(
        (seen.role, seen.rule) == ("stand on", 15) and wrap_180(each.bearing_deg - course_deg) < 0 for seen, each in met
    )
    return plan, [1.0] if from_port else [1.0, -1.0]


class _Asked(NamedTuple):
    """What the user fixed. `rule` is the regulation that may bar a side: 17, or 19 in restricted visibility."""

    start_s: float | None
    alter_deg: float | None
    least_deg: float
    action: str | None
    rule: int
    map_courses: bool
    at_edge: bool


def _evade(search: EvasionSearch, standing: AvoidPlan, asked: _Asked, sides: list[float]) -> AvoidPlan:
    """The plan, turning to those `sides` if anything clears that way."""
    start_s, alter_deg, least_deg, action, rule = asked[:5]
    change_deg, begin_s, cleared = _choose(search, standing, asked, sides)
    closing = [
        each.name
        for each in standing.targets
        if each.dangerous and each.range_m < standing.asked_cpa_m - 1e-6 and not each.from_s
    ]
    if action not in (None, "alter") or not (cleared or closing or alter_deg or action):
        manoeuvres = Manoeuvres(search)
        if not closing and (evasion := mildest_evasion(manoeuvres, sides, least_deg, begin_s, action)):
            return with_evasion(manoeuvres, standing, evasion, begin_s, chosen=action is not None)
        if action:
            return refused(
                standing, f"No way to {action} clears every target. Leave the action out, to find one that does."
            )
    if not (cleared or closing or alter_deg) and len(sides) < 2:
        return _evade(search, replace(standing, warnings=[_AGAINST_RULE.format(rule)]), asked, [1.0, -1.0])
    plan = altered(search, standing, change_deg or search.roomiest((1, -1), least_deg, begin_s), begin_s)
    if alter_deg is not None and math.copysign(1, alter_deg) not in sides:
        plan.warnings.append(f"Rule {rule} advises against a turn to that side.")
    elif plan.alteration_deg < 0 and any(each.rule == 14 for each in plan.targets):
        plan.warnings.append("Rule 14 has ships that meet head-on turn to starboard, and this turn is to port.")
    if ahead := [
        each.name for each in plan.targets if (each.role, each.rule, each.we_pass) == ("give way", 15, "ahead")
    ]:
        plan.warnings.append(f"This crosses ahead of {', '.join(ahead[:5])}, which rule 15 advises against.")
    if closing:
        return refused(plan, f"{', '.join(closing[:5])} is already inside the distance asked, and closing.")
    if not cleared and search.barred:
        return refused(plan, "Every action that clears the targets is unsafe on the chart.")
    if not cleared or (np.array([each.cpa_m for each in plan.targets]) < search.wanted_m - 0.5).any():
        return not_cleared(search, plan, alter_deg, least_deg, slowing_tried=action is None)
    return completed(search, plan, alter_deg is None and len(sides) == 2 and not search.barred, start_s or 0.0)


def _instead(
    search: EvasionSearch, standing: AvoidPlan, asked: _Asked, sides: list[float], evasion: Evasion
) -> AvoidPlan:
    """The plan for an action that passes astern, where the least alteration would cross ahead."""
    start_s = asked.start_s or 0.0
    if evasion.action == "alter":
        plan = _evade(search, standing, asked._replace(start_s=start_s, alter_deg=evasion.change_deg), sides)
    else:
        plan = with_evasion(Manoeuvres(search), standing, evasion, start_s, chosen=True)
    return replace(plan, ruled_out=["A turn to starboard would cross ahead of a ship that we keep clear of."])


def _choose(search: EvasionSearch, standing: AvoidPlan, asked: _Asked, sides: list[float]) -> tuple[float, float, bool]:
    """The alteration, its start, and whether it clears. The alteration is zero if none was found."""
    if asked.alter_deg is not None and asked.start_s is not None:
        return asked.alter_deg, asked.start_s, True
    if asked.alter_deg is not None:
        latest_s, _ = search.latest_start(asked.alter_deg, 0.0, first_danger_s(standing))
        return asked.alter_deg, latest_s or 0.0, latest_s is not None
    begin_s, tried = asked.start_s or 0.0, sides if asked.action in (None, "alter") else []
    found = next(filter(None, (search.smallest(side, asked.least_deg, begin_s) for side in tried)), None)
    return found or 0.0, begin_s, found is not None
