"""Setting a plan on the chart: her way with its corridor, the depth for her model, and the verdict."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from wheelover.charts.check import Checker
from wheelover.charts.depths import likely_depths_m
from wheelover.charts.needs import needs_of
from wheelover.charts.result import UNSAFE, ChartCheck, unsafe_reason
from wheelover.charts.sweep import Locating, Way
from wheelover.charts.tide import Tide
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel
from wheelover.models.contract import Model
from wheelover.models.registry import supported
from wheelover.models.track import Track, merged_times
from wheelover.planning.corridor import Corridor
from wheelover.planning.plan import ManoeuvrePlan
from wheelover.planning.route.sailings import offset_from
from wheelover.planning.swept import breadth_m
from wheelover.planning.waters import Waters
from wheelover.units import KNOT_MS, Array, Points

Plan = TypeVar("Plan")

# In draughts: water deeper than the first is deep to her model, and it is held at the second in less.
_DEEP, _SHALLOWEST = 5.0, 1.2
# Less than this many draughts is worth changing to a model that feels it.
_SHALLOW = 3.0
# After a turn her corridor narrows to that of a straight run over this many lengths.
NARROWING_LENGTHS = 4.0
HULL_ALONE = "Her planned hull alone was tested, with no corridor for the errors of her model and her steering."


def checker_for(waters: Waters, model: Model, locate: Locating | None = None) -> Checker:
    """The check of that ship on the chart. A route has its own way to `locate` places."""
    assert waters.chart is not None
    ship, tide, position = model.loading.ship, waters.tide or 0.0, waters.position or (0.0, 0.0)
    return Checker(
        waters.chart,
        needs_of(model.loading, breadth_m(ship), waters.ukc_m, waters.waves),
        (ship.length_overall_m or ship.length_m, breadth_m(ship)),
        locate or (lambda places_m, _: offset_from(*position, places_m)),
        tide,
        waters.start_s(tide) if isinstance(tide, Tide) else 0.0,
    )


def way_of(track: Track, until_s: float, corridor: Corridor | None = None, margin_m: float = 0.0) -> Way:
    """A track up to a time, widened by its corridor. Before the corridor she is held as closely as at its start."""
    t_s = merged_times(track.t_s[track.t_s < until_s], min(until_s, float(track.t_s[-1])))
    position_m = np.interp(t_s, track.t_s, track.position_m)
    heading = np.radians(np.interp(t_s, track.t_s, np.unwrap(track.heading_deg, period=360)))
    speed_ms = np.interp(t_s, track.t_s, track.speed_kn) * KNOT_MS
    rate = np.radians(np.interp(t_s, track.t_s, track.channels.get("rate_deg_s", 0 * track.t_s)))
    course = np.unwrap(np.angle(np.gradient(position_m)))
    port_m = starboard_m = np.full(len(t_s), margin_m)
    if corridor is not None:
        port_m, starboard_m = (np.interp(t_s, corridor.t_s, each) for each in corridor.beside_m)
        during = (t_s >= corridor.t_s[0]) & (t_s <= corridor.t_s[-1])
        course[during] = np.radians(np.interp(t_s[during], corridor.t_s, np.unwrap(corridor.course_deg, period=360)))
    return Way(t_s, position_m, heading, np.unwrap(course), speed_ms, speed_ms * rate, port_m, starboard_m, 0 * t_s)


def depths_for(checker: Checker, waters: Waters, t_s: Array, places_m: Points, along_m: Array) -> list[float | None]:
    """The one depth that stands for each row of places, with the tide; or None if it is deep to her.

    Shallow water's effects go about as one over the depth, so that is what is averaged.
    """
    needs, (lat_deg, lon_deg) = checker.needs, checker.locate(places_m.ravel(), along_m.ravel())
    charted_m = likely_depths_m(checker.chart, lat_deg, lon_deg, max(2 * needs.length_m, 300.0)).reshape(t_s.shape)
    least_m = max(_SHALLOWEST * needs.draught_m, 1.02 * needs.deepest_m)
    inverse = 1 / np.maximum(charted_m + np.nan_to_num(waters.tide_m(t_s)), least_m)
    known = np.isfinite(inverse).sum(axis=1)
    depths_m = known / np.maximum(np.nansum(inverse, axis=1), 1e-9)
    return [
        round(each, 1) + 0.1 * (round(each, 1) < least_m) if 0 < each < _DEEP * needs.draught_m else None
        for each in depths_m.tolist()
    ]


def in_charted_depth(
    checker: Checker, waters: Waters, plan: ManoeuvrePlan, track: Track | None, until_s: float | None, asked: AnyModel
) -> tuple[Waters, list[str]]:
    """The waters with the chart's depth from a plan's start until a time, and a warning if her model cannot feel it.

    They stay as they are if a depth was given, or if the plan has no such stretch of track.
    """
    if waters.depth_m is not None or track is None or until_s is None or plan.flown_in is None:
        return waters, []
    t_s = np.linspace(plan.start_s or 0.0, until_s, 12)[None]
    (depth_m,) = depths_for(checker, waters, t_s, np.interp(t_s, track.t_s, track.position_m), 0 * t_s)
    shallow, warnings = feels(plan.flown_in[0], asked, depth_m)
    return waters.in_depth(depth_m) if shallow else waters, warnings


def feels(model: Model, asked: AnyModel, depth_m: float | None) -> tuple[bool, list[str]]:
    """Whether that depth is to go into her model, which may then be another of hers; and a warning if it cannot."""
    if depth_m is None or model.can(Ability.DEPTH):
        return depth_m is not None, []
    if depth_m > _SHALLOW * model.loading.deepest_draught_m:
        return False, []
    if asked is None and supported(model.loading, Ability.DEPTH):
        return True, []
    return False, [
        f"The chart gives {depth_m:g} m of water, and {model.name} does not feel it. She will handle more slowly."
    ]


def with_verdict(plan: Plan, check: ChartCheck, warnings: list[str]) -> Plan:
    """The plan with its check. One that is unsafe cannot be done."""
    known: Any = plan
    changes: dict[str, Any] = {"chart_check": check, "warnings": [*known.warnings, *check.chart.warnings, *warnings]}
    if check.verdict == UNSAFE:
        reason = unsafe_reason(check)
        changes |= {"feasible": False, "reason": f"{known.reason} {reason}" if known.reason else reason}
    return replace(known, **changes)
