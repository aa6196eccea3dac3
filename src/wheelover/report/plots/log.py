"""The picture of a log."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.fitting.log import Log
from wheelover.formats.logs.sampling import long_steps
from wheelover.report.plots.chart import Chart, heading_axis, strip_charts
from wheelover.report.plots.drawing import GOOD, SERIES, new_figure
from wheelover.report.text.log import DIRECTIONS, log_title

# Each strip's label, and its channels with their names in the legend.
_STRIPS = {
    "Heading": {"heading_deg": "Heading", "course_deg": "Over the ground"},
    "Rudder, °": {"rudder_deg": ""},
    "Rate of\nturn, °/s": {"rate_deg_s": ""},
    "Speed, kn": {"speed_kn": "Through the water", "ground_speed_kn": "Over the ground"},
    "Surge, m/s": {"surge_ms": ""},
    "Sway, m/s": {"sway_ms": ""},
    "Shaft, rpm": {"rpm": ""},
    "Each shaft,\nrpm": {"port_rpm": "Port", "starboard_rpm": "Starboard"},
    "Pitch": {"pitch": ""},
    "Thrusters": {"bow_thruster": "Bow", "stern_thruster": "Stern"},
    "Pods, °": {"port_pod_deg": "Port", "starboard_pod_deg": "Starboard"},
    "Wind from": {"wind_from_deg": ""},
    "Wind, kn": {"wind_speed_kn": ""},
    "Depth, m": {"depth_m": ""},
}


def _strips(log: Log) -> dict[str, dict[str, str]]:
    strips = {label: names for label, names in _STRIPS.items() if names.keys() & log.channels.keys()}
    return strips or {"Position, m": {"north_m": "North", "east_m": "East"}}


def _has_track(log: Log) -> bool:
    return {"north_m", "east_m"} <= log.channels.keys()


def _strip(axes: Axes, log: Log, label: str, names: dict[str, str]) -> None:
    shown = [name for name in names if name in log.channels]
    for name, colour in zip(shown, SERIES, strict=False):
        channel = log.channels[name]
        breaks = np.flatnonzero(long_steps(channel.t_s)) + 1
        t_s, values = (np.insert(each, breaks, np.nan) for each in (channel.t_s, channel.values))
        axes.plot(t_s, values, ".-" if len(t_s) < 60 else "-", color=colour, linewidth=1.1, label=names[name])
    if shown[0] in DIRECTIONS:
        heading_axis(axes)
    axes.set_ylabel("Heading,\nmagnetic" if label == "Heading" and log.magnetic else label)
    if len(names) > 1 and shown != ["heading_deg"]:
        axes.legend(loc="upper right")


def log_view(axes: Axes, log: Log) -> None:
    """The track, or if none was logged the first channel against time."""
    if _has_track(log):
        chart, north = Chart(axes), log.channels["north_m"]
        track = north.values + 1j * log.channels["east_m"].at(north.t_s)
        chart.line(track, color=SERIES[0], label="Track")
        chart.line(track[:1], "o", color=GOOD, label="Start")
        axes.legend(loc="upper left")
    else:
        _strip(axes, log, *next(iter(_strips(log).items())))
        axes.set_xlabel("Time, s")


def log_figure(log: Log) -> Figure:
    """Each channel against time, broken at its gaps, beside the track if there is one."""
    strips = _strips(log)
    figure = new_figure(log_title(log), None, (11, max(5.0, 1.2 * len(strips) + 1)))
    if _has_track(log):
        view, stack = strip_charts(figure, len(strips), 0.8)
        log_view(view, log)
    else:
        stack = list(figure.subplots(len(strips), sharex=True, squeeze=False)[:, 0])
        stack[-1].set_xlabel("Time, s")
    for axes, (label, names) in zip(stack, strips.items(), strict=True):
        _strip(axes, log, label, names)
    return figure
