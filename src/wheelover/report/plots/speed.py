"""The pictures of a stop and of a speed table."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.models.track import Track
from wheelover.planning.stop.plan import StopPlan
from wheelover.report.conned import conned_stop
from wheelover.report.plots.chart import Chart, between, heading_axis, spaced_times, steered, strip_charts
from wheelover.report.plots.drawing import GREY, ORDER, OWN, new_figure
from wheelover.report.plots.plan_figure import on_the_chart, plan_figure
from wheelover.report.text.speed_table import speed_table_title
from wheelover.report.text.stop import stop_cues, stop_title
from wheelover.report.text.words import distance
from wheelover.trials.speed_tables import SpeedTable
from wheelover.units import CABLE_M, KNOT_MS, direction


def _braking(plan: StopPlan, track: Track) -> Track:
    """The track from a little before she begins to stop."""
    start_s, end_s = plan.start_s or 0.0, plan.end_s or 0.0
    first_s = plan.conning[0].t_s if plan.conning else plan.orders[:2][-1].t_s
    found_s = [each.t_s for each in plan.chart_check.findings] if plan.chart_check else []
    return between(track, min([min(start_s, first_s) - 0.2 * (end_s - start_s), *found_s]), np.inf)


def stop_view(axes: Axes, plan: StopPlan) -> None:
    """The track up to the point."""
    plan = conned_stop(plan)
    chart, ahead, length_m = Chart(axes), direction(plan.track_deg), plan.model.length_m
    first = 0j
    if plan.track is not None:
        start_s, end_s, track = plan.start_s or 0.0, plan.end_s or 0.0, _braking(plan, plan.track)
        first = complex(track.position_m[0])
        chart.line(track.position_m, color=OWN, linewidth=1.8, label="Conned track" if plan.conned else "Planned track")
        chart.corridor(plan.corridor)
        if plan.corridor:
            chart.line(plan.corridor.members_m[:, -1], ".", color=GREY, markersize=2, label="Where she may end")
        chart.hulls(track, length_m, [*spaced_times(track, 1.5 * length_m)[:-1], end_s])
        if plan.conning:
            chart.conning(plan.track, plan.conning, stop_cues(plan))
        else:
            chart.orders(
                plan.track, [each for each in plan.orders if 0 < each.t_s <= start_s + 1e-6] or plan.orders[:1]
            )
    chart.line([first, plan.distance_m * ahead], color=GREY, linewidth=0.9, label="Line to the point", zorder=1)
    chart.line([plan.distance_m * ahead], "D", color="black", markersize=5, label="Stopping point")
    chart.current(plan.current)
    on_the_chart(chart, plan)
    axes.legend()


def stop_figure(plan: StopPlan) -> Figure:
    """The chart, beside speed, heading and the distance off the line."""
    plan = conned_stop(plan)
    title = stop_title(plan)
    if not plan.nearest:
        title += f". Engine order {distance(plan.braking_distance_m or 0.0)} before the point"
    figure, room = plan_figure(title, plan)
    view, (speed, heading, off_line) = strip_charts(room, 3)
    stop_view(view, plan)
    if plan.track is not None:
        track = _braking(plan, plan.track)
        speed.plot(track.t_s, track.surge_ms / KNOT_MS, color=OWN)
        heading.plot(track.t_s, steered(track), color=OWN)
        off_line.plot(track.t_s, np.round((track.position_m / direction(plan.track_deg)).imag, 2), color=OWN)
    speed.set_ylabel("Speed through\nthe water, kn")
    heading_axis(heading)
    off_line.set_ylabel("To starboard\nof the line, m")
    return figure


def _speed_curve(axes: Axes, table: SpeedTable, x: int, y: int) -> None:
    names = ("Time, min", "Speed, kn", "Distance, cables")
    # She may sheer, and the rows give her headway and the distance along her track.
    run_m = np.append(0.0, np.abs(np.diff(table.track.position_m)).cumsum())
    curves = (table.track.t_s / 60, table.track.surge_ms / KNOT_MS, run_m / CABLE_M)
    rows = np.array([(row.time_s / 60, row.speed_kn, row.distance_m / CABLE_M) for row in table.rows]).T
    axes.plot(curves[x], curves[y], color=OWN, label="Exact" if table.bands else "Her run")
    axes.plot(rows[x], rows[y], "o", color=ORDER, markersize=4, label="Bands" if table.bands else "Rows")
    axes.set(xlabel=names[x], ylabel=names[y])
    axes.set_ylim(bottom=0)


def speed_table_view(axes: Axes, table: SpeedTable) -> None:
    """Speed against distance."""
    _speed_curve(axes, table, 2, 1)
    axes.legend()


def speed_table_figure(table: SpeedTable) -> Figure:
    """Speed and distance against time, and speed against distance, with the table's rows on the curves."""
    title = f"{speed_table_title(table)}: {distance(table.distance_m)} in {table.time_s / 60:.1f} min"
    figure = new_figure(title, table.model, (11, 4.2))
    speed, run, view = figure.subplots(1, 3)
    _speed_curve(speed, table, 0, 1)
    _speed_curve(run, table, 0, 2)
    speed_table_view(view, table)
    return figure
