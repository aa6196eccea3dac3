"""The picture of the trials."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.models.manoeuvres.steering import PullOut, Spiral, TurningCircle, Zigzag
from wheelover.models.track import Track
from wheelover.report.plots.chart import Chart, between
from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OTHER, OWN, SERIES, new_figure
from wheelover.report.text.trials import measure, trials_title, verdict
from wheelover.trials.imo.criteria import Criterion
from wheelover.trials.imo.handling import Stopping, Williamson
from wheelover.trials.imo.names import CRITERIA
from wheelover.trials.imo.standard import Trials
from wheelover.trials.imo.uncertainty import TrialCorridor

# A criterion's bar is cut off at this percentage of its limit, and then labelled.
_LONGEST_BAR = 160


def _circles(
    axes: Axes, circles: Mapping[str, TurningCircle], length_m: float, title: str, corridor: TrialCorridor | None = None
) -> None:
    """Turning circles to both sides, with advance and tactical diameter marked."""
    chart = Chart(axes, unit_m=length_m)
    for (side, circle), colour in zip(circles.items(), (GOOD, ORDER), strict=False):
        if circle.track is None:
            continue
        chart.corridor(corridor.turning.get(side) if corridor else None, side == "port")
        figures = [cell / length_m for cell in (circle.advance_m, circle.tactical_diameter_m) if cell is not None]
        words = ", ".join(
            f"{name} {value:.2f} L" for name, value in zip(("advance", "diameter"), figures, strict=False)
        )
        chart.outlined(
            between(circle.track, 0, circle.marks[-1].time_s), length_m, colour, f"{side.capitalize()}: {words}"
        )
        chart.line(
            [circle.track.position_at(mark.time_s) for mark in circle.marks[:2]], "o", color=colour, markersize=4
        )
    axes.set_title(title)
    if axes.lines:
        axes.legend(loc="upper center")
        axes.margins(y=0.2)


def _zigzag(axes: Axes, zigzag: Zigzag) -> None:
    if zigzag.track is not None:
        axes.plot(zigzag.track.t_s, zigzag.track.rudder_deg, color=GREY, label="Rudder")
        axes.plot(zigzag.track.t_s, zigzag.track.turned_deg, color=OWN, label="Heading")
        for t_s, overshoot in zip(zigzag.checked_s, zigzag.overshoots_deg, strict=True):
            peak = float(np.interp(t_s, zigzag.track.t_s, zigzag.track.turned_deg))
            axes.plot([t_s, t_s], [math.copysign(zigzag.heading_deg, peak), peak], color=ORDER, linewidth=1)
            axes.text(
                t_s, peak, f"{overshoot:.1f}°", color=ORDER, ha="center", va="bottom" if peak > 0 else "top", fontsize=8
            )
        axes.legend(loc="lower left")
    axes.margins(y=0.12)
    axes.set(
        title=f"Zigzag {abs(zigzag.rudder_deg):g}/{zigzag.heading_deg:g}",
        xlabel="Time, s",
        ylabel="Degrees to starboard",
    )


def _stopping(axes: Axes, stop: Stopping, length_m: float) -> None:
    """The track of a crash stop."""
    if stop.track is not None:
        Chart(axes, unit_m=length_m).outlined(stop.track, length_m)
    axes.set_title(
        f"Crash stop: {stop.track_reach_m / length_m:.1f} L" if stop.track_reach_m else "Crash stop: not completed"
    )


def _slowing(axes: Axes, stops: Mapping[str, Stopping | None]) -> None:
    for (name, stop), colour in zip(stops.items(), SERIES, strict=False):
        if stop and stop.track is not None:
            axes.plot(stop.track.t_s / 60, stop.track.speed_kn, color=colour, label=name)
    axes.set(title="Slowing", xlabel="Time, min", ylabel="Speed, kn")
    axes.set_ylim(bottom=0)
    if axes.lines:
        axes.legend()


def _pull_out(axes: Axes, trial: PullOut) -> None:
    for track, colour in zip(trial.tracks or [], (GOOD, ORDER), strict=False):
        axes.plot(track.t_s / 60, 60 * track.rate_deg_s, color=colour)
    axes.set(
        title=f"Pull-out: course-{'stable' if trial.stable else 'unstable'}",
        xlabel="Time, min",
        ylabel="Rate of turn, °/min",
    )


def _spiral(axes: Axes, trial: Spiral) -> None:
    half, rates = len(trial.rudder_deg) // 2, 60 * np.array(trial.rate_deg_s)
    axes.plot(trial.rudder_deg[:half], rates[:half], ".-", color=OWN, label="From starboard")
    axes.plot(trial.rudder_deg[half:], rates[half:], ".--", color=OTHER, label="From port")
    axes.set(title="Spiral", xlabel="Rudder, ° to starboard", ylabel="Steady rate of turn, °/min")
    axes.legend()


def _williamson(axes: Axes, turn: Williamson, length_m: float) -> None:
    """The track of a Williamson turn."""
    if turn.track is not None and turn.time_s is not None:
        Chart(axes, unit_m=length_m).outlined(between(turn.track, 0, 1.25 * turn.time_s), length_m)
    axes.set_title(f"Williamson turn, shifting at {turn.shift_deg:.0f}°")


def _on_thrusters(axes: Axes, track: Track, length_m: float, title: str) -> None:
    chart = Chart(axes, unit_m=length_m)
    chart.line(track.position_m, color=OWN)
    chart.hulls(track, length_m, np.linspace(0, track.t_s[-1], 7).tolist())
    axes.set_title(title)


def _criteria(axes: Axes, criteria: list[Criterion], corridor: TrialCorridor | None) -> None:
    for row, each in enumerate(criteria):
        percent, colour = 100 * (each.value or 0) / each.limit, {True: GOOD, False: ORDER, None: GREY}[each.passed]
        axes.barh(row, min(percent, _LONGEST_BAR), color=colour, alpha=0.3, height=0.8)
        if percent > _LONGEST_BAR:
            axes.text(_LONGEST_BAR - 2, row, f"{percent:.0f} % →", ha="right", va="center", color=colour, fontsize=8)
        axes.text(
            2, row, f"{CRITERIA[each.name]}: {measure(each, each.value)}, {verdict(each)}", va="center", fontsize=8
        )
        span = corridor and corridor.criteria.get(each.name)
        if span:
            ends = [
                min(100 * (math.inf if end is None else end) / each.limit, _LONGEST_BAR)
                for end in (span.low, span.high)
            ]
            axes.plot(ends, [row + 0.3] * 2, "|-", color="black", linewidth=0.9)
    axes.axvline(100, color=ORDER, linewidth=1)
    axes.set(title="IMO MSC.137(76)", xlabel="Share of the limit, %", yticks=[], ylim=(len(criteria) - 0.4, -0.6))
    axes.set_xlim(0, max(axes.get_xlim()[1], 110))


def _panels(trials: Trials) -> list[Callable[[Axes], None]]:
    """One panel for each trial that was run, and the verdicts."""
    length_m = trials.model.length_m
    panels: list[Callable[[Axes], None]] = []
    if trials.turning:
        title = f"Turning circles, {abs(trials.turning['port'].rudder_deg):g}° of helm"
        panels.append(
            partial(_circles, circles=trials.turning, length_m=length_m, title=title, corridor=trials.corridor)
        )
    zigzags = [each["starboard"] for each in (trials.zigzag_10, trials.zigzag_20) if each] + trials.zigzags[:4:2]
    panels += [partial(_zigzag, zigzag=each) for each in zigzags]
    panels.append(partial(_criteria, criteria=trials.criteria, corridor=trials.corridor))
    panels += [partial(_stopping, stop=trials.stopping, length_m=length_m)] if trials.stopping else []
    if trials.stopping or trials.coasting:
        panels.append(partial(_slowing, stops={"Full astern": trials.stopping, "Engine stopped": trials.coasting}))
    panels += [partial(_pull_out, trial=trials.pull_out)] if trials.pull_out else []
    panels += [partial(_spiral, trial=trials.spiral)] if trials.spiral else []
    panels += [partial(_williamson, turn=trials.williamson, length_m=length_m)] if trials.williamson else []
    if trials.accelerating_turn:
        panels.append(partial(_circles, circles=trials.accelerating_turn, length_m=length_m, title="Turning from rest"))
    for spin in trials.thruster_turn[:1]:
        panels += (
            [partial(_on_thrusters, track=spin.track, length_m=length_m, title=f"On the {spin.thrusters[0]} thruster")]
            if spin.track
            else []
        )
    return panels


def trials_view(axes: Axes, trials: Trials, estimates: bool = False) -> None:
    """The turning circles, or if they were not run the first panel that there is."""
    _panels(trials)[0](axes)


def trials_figure(trials: Trials, estimates: bool = False) -> Figure:
    """Every panel."""
    panels = _panels(trials)
    columns = min(len(panels), 3 if len(panels) in (5, 6, 9) else 4)
    rows = math.ceil(len(panels) / columns)
    figure = new_figure(
        trials_title(trials), trials.model, (max(4.1 * columns, 8), 3.7 * rows + 0.6), note=trials.no_verdict
    )
    for number, panel in enumerate(panels, 1):
        panel(figure.add_subplot(rows, columns, number))
    return figure
