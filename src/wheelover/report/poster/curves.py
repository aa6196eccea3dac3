"""The poster's charts. Every curve is computed; a trial's figure is a mark beside it."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from wheelover.models.track import Track
from wheelover.report.plots.chart import Chart, between, steered
from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OWN, SERIES
from wheelover.report.poster.wording import QUARTERS, heading
from wheelover.trials.poster.figures import Row
from wheelover.trials.poster.weather import BLOCKAGES, SQUAT_RATIOS
from wheelover.units import KNOT_MS

Draw = Callable[[Axes, Sequence[Row], float], None]


def _flown(rows: Sequence[Row]) -> list[tuple[Row, Track]]:
    return [(row, row.track) for row in rows if row.track is not None][: len(SERIES)]


def _measured(row: Row, key: str) -> float | None:
    return row.number(key) if key in row.figures and row.figures[key].basis == "trial" else None


def _plan_view(axes: Axes) -> Chart:
    chart = Chart(axes)
    axes.set(xlabel="To starboard, m (estimated)", ylabel="Ahead, m")
    axes.margins(0.08)
    return chart


def _legend(axes: Axes, place: str = "best") -> None:
    labels = axes.get_legend_handles_labels()
    if labels[0]:
        short = [words if len(words) <= 32 else f"{words[:31]}…" for words in labels[1]]
        axes.legend(labels[0], short, loc=place, fontsize=5.5, handlelength=1.3, labelspacing=0.25, borderpad=0.3)  # type: ignore[call-overload]


def circles(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Turning circles, with her outline at each quarter and her stern's track. A trial's figures are bars."""
    chart = _plan_view(axes)
    for row, track in _flown(rows):
        colour = GOOD if row.name == "starboard" else ORDER
        times = [t_s for each in QUARTERS if (t_s := row.number(f"time_{each}_s"))]
        turn = between(track, 0, times[-1])
        chart.line(turn.position_m, color=colour, linewidth=1.1)
        stern_m = turn.position_m - length_m / 2 * np.exp(1j * np.radians(steered(turn)))
        chart.line(stern_m, ":", color=colour, linewidth=0.6)
        chart.hulls(track, length_m, [0.0, *times], colour)
    for row in rows:
        side, advance_m = 1j if row.name == "starboard" else -1j, _measured(row, "advance_m")
        diameter_m = _measured(row, "tactical_diameter_m")
        across_m = row.number("transfer_m") or (diameter_m or advance_m or 0) / 2
        marks = [(advance_m + side * across_m, "_")] if advance_m else []
        marks += [(0.8 * (row.number("advance_m") or diameter_m) + side * diameter_m, "|")] if diameter_m else []
        for point, mark in marks:
            label = None if axes.get_legend_handles_labels()[0] else "Trial"
            chart.line([point], mark, color="black", markersize=9, markeredgewidth=1.4, label=label)
    _legend(axes, "lower right")


def tracks(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Each row's track, with her outline at its ends."""
    chart = _plan_view(axes)
    for (row, track), colour in zip(_flown(rows), SERIES, strict=False):
        chart.line(track.position_m, color=colour, linewidth=1.1, label=row.name.capitalize())
        chart.hulls(track, length_m, [0.0, float(track.t_s[-1])], colour)
    _legend(axes)


def williamson(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """The first row's turn, and where the person fell."""
    chart = _plan_view(axes)
    for row, track in _flown(rows)[:1]:
        t_s = row.number("time_s") or float(track.t_s[-1])
        chart.line(between(track, 0, 1.2 * t_s).position_m, color=OWN, linewidth=1.1)
        chart.hulls(track, length_m, [0.0, t_s / 3, 2 * t_s / 3, t_s])
    chart.line([0j], "o", color=ORDER, markersize=3.5)


def speed_by_distance(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Speed against the distance run, with a dot for each minute, or for each few of a long run."""
    flown = _flown(rows)
    longest_s = max(float(track.t_s[-1]) for _, track in flown)
    minutes = next((each for each in (1, 2, 5, 10, 30) if longest_s / 60 / each <= 20), 60)
    for (row, track), colour in zip(flown, SERIES, strict=False):
        speed = np.abs(track.speed_kn)
        run_m = np.concatenate([[0], np.cumsum(np.diff(track.t_s) * (speed[1:] + speed[:-1]) / 2)]) * KNOT_MS
        dots = np.arange(0, track.t_s[-1], 60 * minutes)
        axes.plot(run_m, speed, color=colour, linewidth=1.1, label=row.name.capitalize())
        axes.plot(np.interp(dots, track.t_s, run_m), np.interp(dots, track.t_s, speed), ".", color=colour, markersize=4)
    for row in rows:
        if distance_m := _measured(row, "distance_m"):
            axes.plot(distance_m, row.number("final_speed_kn") or 0, "kD", markersize=4, clip_on=False, label="Trial")
    axes.set(xlabel=f"Track reach, m (estimated; dots {minutes} min apart)", ylabel="Speed, kn")
    axes.set(xlim=(0, (1.15 if len(flown) < 6 else 1.3) * axes.get_xlim()[1]), ylim=(0, None))
    _legend(axes)


def advance_mark(axes: Axes, turns: Sequence[Row]) -> None:
    """On a chart of her stops, the greatest advance of those turns: what she needs to turn away instead."""
    if advance_m := max((row.number("ahead_m") or 0.0 for row in turns), default=0.0):
        axes.axvline(advance_m, color="black", linestyle="--", linewidth=0.7, label="Advance, turning")
        axes.set_xlim(0, 1.12 * axes.get_xlim()[1])  # for the longer legend
        _legend(axes)


def headings(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Each row's change of heading against time."""
    for (row, track), colour in zip(_flown(rows), SERIES, strict=False):
        axes.plot(track.t_s, np.abs(track.turned_deg), color=colour, linewidth=1.1, label=row.name.capitalize())
    axes.set(xlabel="Time, s (estimated)", ylabel="Turned, °", xlim=(0, None), ylim=(0, None))
    _legend(axes, "upper left")


def _by_helm(axes: Axes, rows: Sequence[Row], along: str, key: str, xlabel: str, ylabel: str) -> None:
    """The size of one figure against another's, with a line for each helm and side. Port's are dashed."""
    lines: dict[tuple[float, str], list[tuple[float, float]]] = {}
    for row in rows:
        if (value := row.number(key)) is not None:
            helm = row.number("rudder_deg") or 0.0, row.name.rpartition(" ")[2]
            lines.setdefault(helm, []).append((abs(row.number(along) or 0.0), abs(value)))
    colours = dict(zip(sorted({helm_deg for helm_deg, _ in lines}), SERIES, strict=False))
    for (helm_deg, side), points in lines.items():
        style, label = ".--" if side == "port" else ".-", f"{helm_deg:g}° of {side} helm"
        axes.plot(*np.array(points).T, style, color=colours[helm_deg], linewidth=1.1, label=label)
    axes.set(xlabel=xlabel, ylabel=ylabel, xlim=(0, None), ylim=(0, None))
    _legend(axes, "upper left")


def wheel_over(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """The wheel-over distance against the alteration."""
    _by_helm(axes, rows, "alteration_deg", "wheel_over_m", "Alteration, ° (estimated)", heading("wheel_over_m"))


def counter_helm(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """How far she has turned when she is met, against the alteration."""
    _by_helm(axes, rows, "alteration_deg", "meet_deg", "Alteration, ° (estimated)", heading("meet_deg"))


def lateral_shift(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """How far aside the parallel course lies, against the angle at which the helm was shifted."""
    _by_helm(axes, rows, "shift_deg", "lateral_m", "Helm shifted at, ° (estimated)", "Lateral shift, m")


def zigzags(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Heading and rudder in the zigzags that begin to starboard."""
    for (row, track), colour in zip(_flown(rows)[::2], SERIES, strict=False):
        axes.plot(track.t_s / 60, track.turned_deg, color=colour, linewidth=1.1, label=row.name)
        axes.plot(track.t_s / 60, track.rudder_deg, "--", color=colour, linewidth=0.6)
    axes.set(xlabel="Time, min (estimated; the rudder is dashed)", ylabel="To starboard, °")
    _legend(axes)


def squat(axes: Axes, rows: Sequence[Row], length_m: float) -> None:
    """Squat against speed, at each depth or in each channel."""
    keys = [key for key in (*SQUAT_RATIOS, *BLOCKAGES) if key in rows[0].figures]
    for key, colour in zip(keys, SERIES, strict=False):
        points = [(row.number("speed_kn"), row.number(key)) for row in rows if row.number(key) is not None]
        axes.plot(*np.array([(0, 0), *points], float).T, ".-", color=colour, linewidth=1.1, label=heading(key))
    axes.set(xlabel="Speed, kn", ylabel="Squat, m (estimated)", xlim=(0, None), ylim=(0, None))
    axes.axhline(0, color=GREY, linewidth=0.5)
    _legend(axes, "upper left")


def can_draw(draw: Draw, rows: Sequence[Row]) -> bool:
    """Whether the rows hold what that chart needs."""
    if draw in (wheel_over, counter_helm):
        return any("meet_deg" in row.figures for row in rows)
    return any(row.figures for row in rows) if draw is squat else bool(_flown(rows))
