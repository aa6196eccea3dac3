"""A route on the chart."""

import math
from dataclasses import replace

import numpy as np

from wheelover.charts.sweep import Way
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.planning.afloat import HULL_ALONE, NARROWING_LENGTHS, checker_for, depths_for, feels, with_verdict
from wheelover.planning.conning.corridor import Span, conned_corridors
from wheelover.planning.conning.line import Line
from wheelover.planning.corridor import Doubt
from wheelover.planning.route.line import route_line
from wheelover.planning.route.passage import Passage
from wheelover.planning.route.plan import RoutePlan, unconned_turns
from wheelover.planning.waters import Waters
from wheelover.units import Array

# Before she is planned, a turn is taken to have a radius of this many lengths if its file gives none.
_USUAL_RADIUS = 3.0
_SHARES = np.linspace(0, 1, 7)


def in_charted_depths(passage: Passage, waters: Waters, asked: AnyModel) -> tuple[Passage, list[str]]:
    """The passage with the depth that the chart gives in each turn, on a model that feels it if she has one."""
    frame, length_m = passage.frame, passage.model.loading.ship.length_m
    checker = checker_for(waters, passage.model, frame.locate)
    if waters.depth_m is not None or len(frame.lines) < 2:
        return passage, []
    rows = []
    for at in range(1, len(frame.lines)):
        radius_m = max(passage.waypoints[at].radius_m or _USUAL_RADIUS * length_m, length_m)
        reach_m = radius_m * math.tan(math.radians(min(abs(passage.change_deg(at)), 120.0)) / 2) + length_m
        before_m, after_m = (min(reach_m, frame.lines[leg].length_m) for leg in (at - 1, at))
        first, last = frame.position_m(at - 1, frame.lines[at - 1].length_m - before_m), frame.position_m(at, after_m)
        # A parabola from one leg to the other stands for her track.
        rows.append(
            (1 - _SHARES) ** 2 * first + 2 * _SHARES * (1 - _SHARES) * frame.waypoints_m[at] + _SHARES**2 * last
        )
    level = np.ones((len(rows), len(_SHARES)))
    t_s = level * [[passage.eta_s(at)] for at in range(1, len(frame.lines))]
    found = depths_for(checker, waters, t_s, np.array(rows), level * frame.distances_m[1:-1, None])
    depths_m = {at: depth_m for at, depth_m in enumerate(found, 1) if depth_m is not None}
    shallow, warnings = feels(passage.model, asked, min(depths_m.values(), default=None))
    if not shallow:
        return passage, warnings
    needs = [Ability.HELM, Ability.DEPTH, *passage.environment.least_needs]
    model = passage.model if passage.model.can(Ability.DEPTH) else make_model(passage.model.loading, needs=needs)
    return replace(passage, model=model, depths_m=depths_m), []


def checked(plan: RoutePlan, passage: Passage, waters: Waters, doubt: Doubt | None) -> RoutePlan:
    """The plan with its check, from the first waypoint to the last."""
    if any(leg.heading_deg is None for leg in plan.legs):
        return replace(plan, warnings=[*plan.warnings, "The chart was not checked, since she cannot hold every leg."])
    frame, line = passage.frame, route_line(passage, plan.turns)
    way = _way(line, plan, passage, doubt)
    # Corners are cut, so her distance run and the distance along the legs are matched at each wheel-over.
    matched = [(0.0, 0.0)] + [
        (
            float(np.interp(turn.conned.start_s, way.t_s, way.along_m)),
            frame.distances_m[at] - turn.conned.wheel_over_distance_m,
        )
        for at, turn in enumerate(plan.turns, 1)
        if turn.conned
    ]
    run_m, legs_m = np.maximum.accumulate([*matched, (way.along_m[-1], frame.distances_m[-1])]).T
    checker = checker_for(
        waters, passage.model, lambda places_m, at_m: frame.locate(places_m, np.interp(at_m, run_m, legs_m))
    )
    unknown = [
        (
            float(np.interp(np.interp(frame.distances_m[at], legs_m, run_m), way.along_m, way.t_s)),
            f"The turn at waypoint {turn.waypoint} has no conning, so the water that she sweeps there is not known",
        )
        for at, turn in unconned_turns(plan)
    ]
    check = checker.check(way, [HULL_ALONE] * (doubt is None), unknown)
    legs = frame.distances_m[1:-1].searchsorted(
        np.interp(np.interp([each.t_s for each in check.findings], way.t_s, way.along_m), run_m, legs_m)
    )
    findings = [replace(each, waypoint=passage.numbers[leg]) for each, leg in zip(check.findings, legs, strict=True)]
    waypoints_m = np.interp(frame.distances_m, legs_m, run_m).round(1).tolist()
    check = replace(check, findings=findings, profile=replace(check.profile, waypoints_m=waypoints_m))
    return with_verdict(plan, check, [])


def _way(line: Line, plan: RoutePlan, passage: Passage, doubt: Doubt | None) -> Way:
    knots, first_m = line.knots, line.offset_m(0j, float(line.along_at(0.0))).real
    last_m = max(line.offset_m(complex(passage.frame.waypoints_m[-1]), float(line.along_m[-1])).real, first_m + 1)
    along_m = np.concatenate([[first_m], line.along_m[(line.along_m > first_m) & (line.along_m < last_m)], [last_m]])
    t_s = line.time_at(along_m)
    speed_ms = np.abs(line.at(knots.water_ms, t_s))
    motion = np.radians(line.at(knots.heading_deg, t_s)), line.course_at(along_m), speed_ms
    swerve_ms2 = speed_ms * np.radians(line.at(knots.rate_deg_s, t_s))
    widths_m = _widths_m(line, plan, passage, t_s, doubt) if doubt else np.zeros((2, len(t_s)))
    return Way(np.maximum(t_s, 0.0), line.position_at(along_m), *motion, swerve_ms2, widths_m[0], widths_m[1], 0 * t_s)


def _widths_m(line: Line, plan: RoutePlan, passage: Passage, t_s: Array, doubt: Doubt) -> Array:
    """Her corridor to port and to starboard at those times. On a leg it is as wide as at a usual wheel-over."""
    model = passage.model
    corridors = [(turn.corridor, model.length_s(turn.speed_kn)) for turn in plan.turns if turn.corridor]
    speed_kn = max(passage.speeds_kn)
    straight = Span(0.0, model.length_s(speed_kn), speed_kn, plan.depth_m)
    starts = [each for each, _ in corridors] or conned_corridors(model, passage.environment, line, [straight], doubt)
    held_m = float(np.median([each.beside_m[:, 0].max() for each in starts]))
    widths_m = np.full((2, len(t_s)), held_m)
    for corridor, length_s in corridors:
        times_s = np.append(corridor.t_s, corridor.t_s[-1] + NARROWING_LENGTHS * length_s)
        rows = slice(*t_s.searchsorted([times_s[0] - 1e-3, times_s[-1]]))
        for side, own_m in enumerate(corridor.beside_m):
            wider_m = np.interp(t_s[rows], times_s, np.append(own_m, held_m))
            widths_m[side, rows] = np.maximum(widths_m[side, rows], wider_m)
    return widths_m
