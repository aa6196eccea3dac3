"""A planned route: the whole of it on a Mercator chart, the room at every turn, and its tightest turns close up."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from wheelover.planning.conning.steps import ConningStep
from wheelover.planning.route.clearance import Clearance
from wheelover.planning.route.plan import RoutePlan, RouteTurn
from wheelover.planning.route.route import one_line
from wheelover.report.conned import conned_turns
from wheelover.report.plots.chart import Chart, name_places, spaced_times
from wheelover.report.plots.drawing import GOOD, GREY, LANE, ORDER, OTHER, OWN, VERDICT_COLOURS
from wheelover.report.plots.plan_figure import on_the_chart, plan_figure
from wheelover.report.plots.projections import Mercator
from wheelover.report.plots.route_graticule import graduate
from wheelover.report.text.route import cautions, helm_in_hand, new_course, room_m, route_title
from wheelover.report.text.words import cue_words, whole_course
from wheelover.units import Points

_CLOSE_UPS, _FINDING_CLOSE_UPS = 4, 2
# A finding is shown with this many lengths on each side.
_ROUND_FINDING_LENGTHS = 2.5
_MOST_NUMBERED, _APART_SHARE = 20, 0.05
_KEY = (
    "Green: inside the cross-track limits. Blue: the water her hull needs, 19 times in 20. "
    "Hatched: her helm may be hard over."
)


def route_figure(plan: RoutePlan) -> Figure:
    """The route and the room at each turn, beside the turns that have the least and the worst findings."""
    flown = [(turn, turn.swept_path) for turn in conned_turns(plan) if turn.orders and turn.swept_path]
    note = _KEY if any(turn.corridor for turn, _ in flown) else None
    figure, room = plan_figure(route_title(plan), plan, (13, 9), note)
    worst = _worst_places(plan)
    tightest = sorted(flown, key=lambda pair: _tightness(pair[0]))[: _CLOSE_UPS - len(worst)]
    columns, limited = (
        math.ceil((len(tightest) + len(worst)) / 2),
        [turn for turn, _ in flown if room_m(turn) is not None],
    )
    heights = [1.0, 1.0] + [0.42] * bool(limited)
    widths = [2.0 if plan.chart_check else 1.25] + [1] * columns
    grid = room.add_gridspec(len(heights), 1 + columns, width_ratios=widths, height_ratios=heights)
    route_view(room.add_subplot(grid[:2, 0]), plan)
    for place, (turn, swept) in enumerate(sorted(tightest, key=lambda pair: pair[0].waypoint)):
        _close_up(room.add_subplot(grid[place // columns, 1 + place % columns]), plan, turn, swept)
    for place, number in enumerate(worst, len(tightest)):
        _finding_close_up(room.add_subplot(grid[place // columns, 1 + place % columns]), plan, number)
    if limited:
        _rooms(room.add_subplot(grid[2, :]), limited)
    return figure


def _worst_places(plan: RoutePlan) -> list[int]:
    """The numbers of the worst findings, less any that another's close-up shows."""
    if plan.chart_check is None:
        return []
    along_m, profile = dict[int, float](), plan.chart_check.profile
    for number, each in enumerate(plan.chart_check.findings, 1):
        at_m = float(np.interp(each.t_s, profile.t_s, profile.along_m))
        apart = all(abs(at_m - other) > _ROUND_FINDING_LENGTHS * plan.model.length_m for other in along_m.values())
        along_m |= {number: at_m} if apart and each.kind not in ("tide", "update") else {}
    return list(along_m)[:_FINDING_CLOSE_UPS]


def _finding_close_up(axes: Axes, plan: RoutePlan, number: int) -> None:
    assert plan.chart_check is not None
    finding, half_m = plan.chart_check.findings[number - 1], _ROUND_FINDING_LENGTHS * plan.model.length_m
    on_the_chart(Chart(axes), plan, (finding.lat_deg, finding.lon_deg), whole=False)
    axes.set_aspect("equal", adjustable="box")
    axes.set(xlim=(-half_m, half_m), ylim=(-half_m, half_m))
    words = f"Finding {number}: {finding.kind}\n{finding.verdict.upper()}"
    axes.set_title(words, color=VERDICT_COLOURS[finding.verdict], size=9)


def _tightness(turn: RouteTurn) -> tuple[bool, bool, float, float]:
    room = room_m(turn)
    return turn.feasible, not cautions(turn), math.inf if room is None else room, -abs(turn.alteration_deg)


def _colour(turn: RouteTurn) -> str:
    return ORDER if not turn.feasible or (room_m(turn) or 0.0) < 0 else OTHER if cautions(turn) else GOOD


def _rooms(axes: Axes, turns: list[RouteTurn]) -> None:
    """The least room that each turn leaves inside its cross-track limits."""
    numbers, rooms = [turn.waypoint for turn in turns], [room_m(turn) or 0.0 for turn in turns]
    axes.vlines(numbers, 0, rooms, colors=list(map(_colour, turns)), linewidth=min(max(400 / len(turns), 0.5), 12))
    if hard_over := [turn.waypoint for turn in turns if turn.corridor and turn.corridor.saturated.any()]:
        axes.plot(hard_over, np.zeros(len(hard_over)), "^", color="black", markersize=4, label="Helm may be hard over")
        axes.legend()
    if min(rooms) < -max(rooms) < 0:
        axes.set_ylim(-1.1 * max(rooms), 1.1 * max(rooms))  # one turn far outside must not flatten the rest
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(xlabel="Waypoint", ylabel="Room inside\nthe limit, m", xlim=(numbers[0] - 1, numbers[-1] + 1))
    axes.locator_params(axis="x", integer=True, nbins=30)


def route_view(axes: Axes, plan: RoutePlan) -> None:
    """The whole route on a Mercator chart."""
    drawn = [leg.line.drawn()[1:] for leg in plan.legs]
    lats, lons = np.array([plan.legs[0].line.start, *(place for places in drawn for place in places)]).T
    lons, at = np.unwrap(lons, period=360), np.cumsum([0, *map(len, drawn)])
    projection = Mercator((lons.min() + lons.max()) / 2)
    north = projection.placed(np.column_stack([lons, lats]))[:, 1]
    axes.plot(lons, north, color=OWN, linewidth=1)
    axes.plot(lons[at], north[at], "o", color=OWN, markersize=3)
    misfits = [index for index, turn in enumerate(plan.turns, 1) if not turn.feasible]
    if misfits:
        axes.plot(lons[at[misfits]], north[at[misfits]], "x", color=ORDER, markersize=8, label="Does not fit")
    _number(axes, plan, lons[at] + 1j * north[at])
    # Keeping the scale true trims the view's margins, so the room round the ends is claimed as data.
    spare = 0.06 * max(np.ptp(lons), np.ptp(north))
    axes.update_datalim([(lons.min() - spare, north.min() - spare), (lons.max() + spare, north.max() + spare)])
    axes.set_aspect("equal", adjustable="datalim")
    if plan.chart_check:
        from wheelover.report.plots.chart_check import lay_under

        lay_under(axes, plan.chart_check, projection)
    graduate(axes, projection)
    if misfits:
        axes.legend()


def _number(axes: Axes, plan: RoutePlan, places: Points) -> None:
    """Number the waypoints, or some of many. Those that are too close to tell apart share a label."""
    apart = _APART_SHARE * max(np.ptp(places.real), np.ptp(places.imag))
    groups: list[tuple[complex, list[str]]] = []
    every = slice(None, None, math.ceil(len(places) / _MOST_NUMBERED))
    for place, waypoint in zip(places[every].tolist(), plan.waypoints[every], strict=True):
        if not groups or abs(place - groups[-1][0]) > apart:
            groups.append((place, []))
        groups[-1][1].append(str(waypoint.number))
    name_places(axes, [((place.real, place.imag), f"WP {', '.join(numbers)}", OWN) for place, numbers in groups], 7)


def _close_up(axes: Axes, plan: RoutePlan, turn: RouteTurn, swept: Clearance) -> None:
    chart, track, length_m = Chart(axes), swept.track, plan.model.length_m
    _lanes(chart, swept, on_chart=plan.chart_check is not None)
    chart.line(track.position_m, color=OWN, linewidth=1.2)
    chart.hulls(track, length_m, spaced_times(track, 1.1 * length_m, most=12))
    chart.corridor(turn.corridor, named=False)
    said = [(step.t_s - (turn.start_s or 0.0), _in_short(step)) for step in turn.conning]
    chart.said(track, said or [(0.0, "Wheel over")], size=7)
    chart.line([0j], "+", color="black")
    origin = next(each for each in plan.waypoints if each.number == (turn.swing_of or turn.waypoint))
    on_the_chart(chart, plan, (origin.lat_deg, origin.lon_deg), whole=False)
    north, east = np.append(track.north_m, 0), np.append(track.east_m, 0)
    half_m = max(np.ptp(north), np.ptp(east)) / 2 + length_m
    axes.set_aspect("equal", adjustable="box")
    for limits, values in ((axes.set_xlim, east), (axes.set_ylim, north)):
        middle = (values.min() + values.max()) / 2
        limits(middle - half_m, middle + half_m)
    room = room_m(turn)
    in_hand = "No limits given" if room is None else f"Room {room:.0f} m"
    if turn.corridor:
        in_hand += f", {helm_in_hand(turn)} of helm in hand" if turn.corridor.helm_in_hand_deg else ", no helm in hand"
    name = f"{turn.waypoint} {one_line(turn.name, 24)}".strip()
    words = f"{name}: to {new_course(turn)}{'' if turn.feasible else ', DOES NOT FIT'}"
    # Room inside the limits is no comfort where the chart has findings.
    unproved = _colour(turn) == GOOD and plan.chart_check and plan.chart_check.findings
    axes.set_title(f"{words}\n{in_hand}", color="black" if unproved else _colour(turn), size=9)


def _lanes(chart: Chart, swept: Clearance, on_chart: bool) -> None:
    """The water inside the cross-track limits. It is one shape, so that it is no darker where two lanes overlap."""
    outlines = []
    for lane in swept.lanes:
        along = np.linspace(0, lane.length_m, 20)
        port, starboard = lane.point(along, -(lane.port_limit_m or 0)), lane.point(along, lane.starboard_limit_m or 0)
        outlines.append(Path([chart.xy(each) for each in [*port, *starboard[::-1], port[0]]], closed=True))
        chart.line(lane.point(along), "--", color=GREY, linewidth=0.8)
    colour = (GOOD, 0.13) if on_chart else LANE
    chart.axes.add_artist(PathPatch(Path.make_compound_path(*outlines), facecolor=colour, linewidth=0, zorder=0.4))


def _in_short(step: ConningStep) -> str:
    """A step for a small chart."""
    words = step.words.replace(": ", ":\n")
    if step.rate_deg_min:
        words = f"{abs(step.rate_deg_min):.0f}°/min"
    elif step.heading_deg is not None:
        words = f"{'Steady on' if words.startswith('Steady') else 'Steer'} {whole_course(step.heading_deg)}"
    if step.at_distance_m is not None:
        return f"{abs(step.at_distance_m):.0f} m {'before' if step.at_distance_m >= 0 else 'past'}\n{words}"
    return f"{cue_words(step)}\n{words}"
