"""Measured against fitted."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.fitting.measure import Measurement
from wheelover.fitting.replay import Replay
from wheelover.fitting.result import Fit, RunFit
from wheelover.report.plots.chart import Chart, heading_axis, strip_charts
from wheelover.report.plots.drawing import GREY, ORDER, OWN, new_figure
from wheelover.report.text.fit import fit_title, replay_title
from wheelover.units import Array

_MOST_RUNS_DRAWN = 16


def unbroken(heading_deg: Array, near_deg: float) -> Array:
    """Headings as one curve that starts within half a turn of `near_deg`."""
    curve = np.unwrap(heading_deg, period=360)
    return curve + 360 * round((near_deg - curve[0]) / 360)


def _measured(axes: Axes, x: Array, y: Array, label: str = "Measured") -> None:
    axes.plot(x, y, "o" if len(x) < 40 else "-", color=GREY, linewidth=2.6, markersize=4, label=label)


def _run(axes: Axes, run: RunFit) -> None:
    last_deg = 0.0
    for index, replay in enumerate(run.replays):
        if run.kind == "turn":
            seen = unbroken(replay.measured["heading_deg"], last_deg)
            flown, last_deg = unbroken(replay.track.heading_deg, seen[0]), seen[-1]
        else:
            seen, flown = replay.measured["speed_kn"], replay.track.speed_kn
        hidden = "_" * bool(index)
        _measured(axes, replay.track.t_s, seen, f"{hidden}Measured")
        axes.plot(replay.track.t_s, flown, color=OWN, linewidth=1.2, label=f"{hidden}Fitted")
        if len(run.replays) > 1:
            axes.plot(replay.track.t_s[0], flown[0], "o", color=ORDER, markersize=3, label=f"{hidden}Restarted")
    if run.kind == "turn":
        heading_axis(axes)
    else:
        axes.set_ylabel("Speed, kn")
    miss = f"{run.heading_rms_deg:.2f}°" if run.kind == "turn" else f"{run.speed_rms_kn:.2f} kn"
    axes.set_title(f"{run.name[-36:]}: {miss} RMS", fontsize=8)
    axes.set_xlabel("Time, s")


def fit_view(axes: Axes, fit: Fit) -> None:
    """The first run as measured and as fitted, or with no runs the miss in each trial figure."""
    if fit.runs:
        _run(axes, fit.runs[0])
        axes.legend()
    else:
        misses = [100 * ((each["fitted"] or 0.0) / (each["measured"] or 1.0) - 1) for each in fit.figures.values()]
        axes.barh(list(fit.figures), misses, color=OWN)
        axes.set_xlabel("Calibrated over measured, %")


def fit_figure(fit: Fit) -> Figure:
    """Each run's heading, or a stop's speed, as measured and as the fitted ship flies it."""
    runs = fit.runs[:_MOST_RUNS_DRAWN]
    columns = max(1, math.ceil(math.sqrt(len(runs))))
    rows = max(1, math.ceil(len(runs) / columns))
    figure = new_figure(fit_title(fit), None, (max(8.0, 3.6 * columns), max(5.0, 2.7 * rows + 0.8)))
    fit_view(figure.add_subplot(rows, columns, 1), fit)
    for number, run in enumerate(runs[1:], 2):
        _run(figure.add_subplot(rows, columns, number), run)
    return figure


def _tracks(axes: Axes, replay: Replay) -> None:
    chart, flown, measured = Chart(axes), replay.track.position_m, replay.measured
    chart.corridor(replay.corridor)
    if "north_m" in measured:
        seen = measured["north_m"] + 1j * measured["east_m"]
        worst = int(np.abs(seen - flown).argmax())
        chart.line(seen, "o" if len(seen) < 40 else "-", color=GREY, linewidth=2.6, label="Measured")
        words = f"Largest miss: {replay.position_error_max_m:.0f} m"
        chart.line([seen[worst], flown[worst]], "-x", color=ORDER, label=words, zorder=4)
    chart.line(flown, color=OWN, label="Flown")
    axes.legend()


def _headings(axes: Axes, replay: Replay) -> None:
    flown = unbroken(replay.track.heading_deg, 0.0)
    if "heading_deg" in replay.measured:
        _measured(axes, replay.track.t_s, unbroken(replay.measured["heading_deg"], flown[0]))
    axes.plot(replay.track.t_s, flown, color=OWN, label="Flown")
    heading_axis(axes)


def replay_view(axes: Axes, replay: Replay) -> None:
    """The flown and measured tracks, or the headings if no position was logged."""
    if "north_m" in replay.measured:
        _tracks(axes, replay)
    else:
        _headings(axes, replay)
        axes.set_xlabel("Time, s")
        axes.legend()


def replay_figure(replay: Replay) -> Figure:
    """The flown and measured tracks, beside heading, speed and rudder."""
    figure = new_figure(replay_title(replay), replay.model)
    view, (heading, speed, rudder) = strip_charts(figure, 3)
    _tracks(view, replay)
    _headings(heading, replay)
    track, measured = replay.track, replay.measured
    if "speed_kn" in measured:
        _measured(speed, track.t_s, measured["speed_kn"])
    speed.plot(track.t_s, track.speed_kn, color=OWN)
    rudder.plot(track.t_s, measured["rudder_deg"], color=GREY)
    speed.set_ylabel("Speed, kn")
    rudder.set_ylabel("Rudder, ° to starboard")
    return figure


def measurement_view(axes: Axes, measurement: Measurement) -> None:
    """The main view of the log, flown with what was found."""
    replay_view(axes, measurement.replay)


def measurement_figure(measurement: Measurement) -> Figure:
    """The log, flown with what was found."""
    return replay_figure(measurement.replay)
