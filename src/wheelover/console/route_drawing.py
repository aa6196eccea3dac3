"""A planned route as points for the console's chart, each [north, east] in metres."""

from typing import Any

import numpy as np

from wheelover.console.drawing import anchor_at, band_of, outlines, pairs
from wheelover.geodesy import radii_m
from wheelover.planning.route.plan import RoutePlan, RouteTurn
from wheelover.planning.route.route import place_words
from wheelover.planning.route.sailings import charted_m, meridional_parts
from wheelover.report.conned import conned_turns
from wheelover.report.text.route import conned_remarks, misfit_words, turn_cues
from wheelover.report.text.words import position, whole_course
from wheelover.units import wrap_180

_LEG_SHOWN_M = 10_000.0
_MOST_HULLS, _MOST_POINTS = 12, 100


def _overview(plan: RoutePlan) -> dict[str, Any]:
    """The legs and her tracks on a Mercator chart, true at its middle latitude and unbroken at the 180th meridian."""
    legs = [np.array(leg.line.drawn()) for leg in plan.legs]
    lats = np.concatenate(legs)[:, 0]
    middle = (lats.min() + lats.max()) / 2
    parallel_m = radii_m(np.array(middle))[1]

    def charted(lats: Any, lons: Any, near_deg: float) -> tuple[list[list[float]], float]:
        east = np.unwrap(near_deg + wrap_180(np.array(lons) - near_deg), period=360)
        north = meridional_parts(np.clip(lats, -89.9, 89.9)) - meridional_parts(middle)
        points = parallel_m * (north + 1j * np.radians(east - legs[0][0, 1]))
        return pairs(points), east[-1] if len(east) else near_deg

    drawn, ends_deg = [], [legs[0][0, 1]]
    for leg in legs:
        points, end_deg = charted(leg[:, 0], leg[:, 1], ends_deg[-1])
        drawn.append(points)
        ends_deg.append(end_deg)
    turns = zip([turn.conned or turn for turn in plan.turns], ends_deg[1:], strict=False)
    tracks = [charted(turn.track_lat_deg, turn.track_lon_deg, at)[0] for turn, at in turns]
    return {"legs": drawn, "tracks": tracks, "anchor": anchor_at(middle, legs[0][0, 1])}


def _room(turn: RouteTurn) -> list[str]:
    """What the conned corridor needs, and what that leaves."""
    if turn.conned is None or turn.corridor is None:
        return []
    room_m, limit = turn.conned.room_m, f"the {turn.conned.side} limit"
    lines = [f"Conned, she needs water {turn.corridor.hull_width_m:.0f} m wide."]
    if room_m is not None and room_m >= 0:
        lines[0] += f" That leaves {room_m:.0f} m in hand to {limit}."
    elif room_m is not None:
        lines.append(f"Warning: the corridor is {-room_m:.0f} m beyond {limit}.")
    return lines + ["Warning: her helm may be hard over where the corridor is red."] * bool(
        turn.corridor.saturated.any()
    )


def _words(turn: RouteTurn) -> list[str]:
    """`turn` has its conned figures."""
    courses = f"from {whole_course(turn.from_deg)} to {whole_course(turn.to_deg)}"
    lines = [f"At {place_words(turn.waypoint, turn.name)}, {courses}."]
    if turn.wheel_over_distance_m is not None:
        lines[0] += f" Wheel over at {position(turn.lat_deg, turn.lon_deg)}."
    lines += [f"{cue}: {order}." for cue, order in turn_cues(turn)]
    lines += _room(turn)
    if not turn.feasible:
        lines.append(f"CANNOT BE DONE. {misfit_words(turn)}")
    elif conned_remarks(turn):
        lines.append(f"Note: {conned_remarks(turn)}.")
    return lines


def _close_up(plan: RoutePlan, index: int, conned: RouteTurn) -> dict[str, Any]:
    """One turn at true scale, from the waypoint at which its swing begins."""
    turn, into, out = plan.turns[index], plan.legs[index].line, plan.legs[index + 1].line
    origin = next(each for each in plan.waypoints if each.number == (turn.swing_of or turn.waypoint))

    def local(places: list[tuple[float, float]]) -> list[list[float]]:
        return pairs(charted_m(origin.lat_deg, origin.lon_deg, *np.array(places).T))

    shown = turn.conned or turn
    before = into.position_at(complex(max(into.length_m - _LEG_SHOWN_M, 0)))
    after = out.position_at(complex(min(out.length_m, _LEG_SHOWN_M)))
    found: dict[str, Any] = {
        "legs": [local([before, into.end, after])],
        "waypoints": local([into.start, into.end, out.end]),
        "words": _words(conned),
        "wheel_over_words": f"Wheel over, {shown.wheel_over_distance_m or 0:.0f} m before",
        "corridor": band_of(turn.corridor),
        "anchor": anchor_at(origin.lat_deg, origin.lon_deg),
        "orders": [],
    }
    if not shown.swept_path:
        return found | {"lanes": [], "track": [], "hulls": []}
    track = shown.swept_path.track
    run_m = np.concatenate([[0], np.cumsum(np.abs(np.diff(track.position_m)))])
    marks_m = np.arange(0, run_m[-1], max(1.3 * plan.model.length_m, run_m[-1] / _MOST_HULLS))
    hulls = np.column_stack([track.north_m, track.east_m, track.heading_deg])[np.searchsorted(run_m, marks_m)]
    rows = np.unique(np.linspace(0, len(run_m) - 1, _MOST_POINTS).astype(int))
    return found | {
        "lanes": outlines(shown.swept_path.lanes),
        "orders": [
            {"words": step.words, "place": pairs(np.array([track.position_at(step.t_s - turn.conning[0].t_s)]))[0]}
            for step in turn.conning
        ],
        "track": pairs(track.position_m[rows]),
        "hulls": hulls.round(1).tolist(),
    }


def drawing_of(plan: RoutePlan) -> dict[str, Any]:
    """The whole route's `legs` and `tracks`, and each of its `turns` close up."""
    return _overview(plan) | {"turns": [_close_up(plan, *each) for each in enumerate(conned_turns(plan))]}
