"""A tether from the side and from above, and its tension."""

import textwrap
from collections.abc import Sequence
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.report.plots.drawing import GREY, ORDER, SERIES, new_figure
from wheelover.report.plots.margins import draw_margins
from wheelover.report.text.tether import body_name, limits_verdict, speed_words, tether_title
from wheelover.tether.rig import Rig
from wheelover.tether.solution import Tether


def frame_view(axes: Axes, rig: Rig, from_above: bool) -> None:
    """A view at true scale, with the ship, and from the side the surface and any seabed. She heads to the right."""
    title, downwards = ("From above", "To starboard, m") if from_above else ("From starboard", "Depth, m")
    axes.set(title=title, xlabel="Ahead of the tow point, m", ylabel=downwards)
    axes.set_aspect("equal", adjustable="datalim")
    axes.yaxis.set_inverted(True)
    axes.plot(0, 0, ">", color="black", markersize=9, zorder=5, label="Ship")
    if not from_above:
        axes.axhline(0, color="#2a9db0", linewidth=1, label="Surface")
        if rig.water_depth_m:
            axes.axhline(rig.water_depth_m, color="#8a6d3b", linewidth=2, label="Seabed")


def _shapes(axes: Axes, tethers: Sequence[Tether], from_above: bool) -> None:
    rig = tethers[0].rig
    frame_view(axes, rig, from_above)
    for tether, colour in zip(tethers, cycle(SERIES)):
        if shape := tether.shape:
            across = shape.starboard_m if from_above else shape.down_m
            axes.plot(shape.ahead_m, across, color=colour, label=speed_words(tether.speed_ms))
        marks = [(link.lower_end_m, "o") for cable, link in zip(rig.cables, tether.links, strict=False) if cable.body]
        marks += [(tether.vehicle_m, "s")] if tether.vehicle_m else []
        for place, mark in marks:
            axes.plot(place[0], place[1 if from_above else 2], mark, color=colour, markeredgecolor="black", zorder=4)
    bodies = " or ".join(sorted({body_name(cable.body) for cable in rig.cables if cable.body})).capitalize()
    for mark, name in [("s", "Vehicle"), ("o", bodies)][: 1 + bool(bodies)]:
        axes.plot([], [], mark, color="white", markeredgecolor="black", label=name)


def draw_shapes(side: Axes, plan: Axes, tethers: Sequence[Tether]) -> None:
    """Each shape in its own colour, with its bodies and vehicle, in both views."""
    _shapes(side, tethers, from_above=False)
    _shapes(plan, tethers, from_above=True)
    plan.legend(*side.get_legend_handles_labels(), ncols=2)


def tether_view(axes: Axes, tether: Tether) -> None:
    """The shape from the side, with no caption, which leaves room for the answer."""
    _shapes(axes, [tether], from_above=False)
    axes.set_title("")
    axes.legend()


def tether_figure(tether: Tether) -> Figure:
    """The shape in two views, the tension from the ship down, and what is left of her limits."""
    colour = ORDER if tether.touches or tether.within_limits is False else "black"
    verdict = (textwrap.fill(limits_verdict(tether), 110), colour) if tether.feasible else None
    figure = new_figure(tether_title(tether), None, (11, 7.2), tether.reason, verdict=verdict)
    last = "margins" if tether.margins else "side"
    axes = figure.subplot_mosaic([["side", "plan"], ["side", "plan"], [last, "tension"]], width_ratios=[1.4, 1])
    if tether.margins:
        draw_margins(axes["margins"], tether.margins)
    draw_shapes(axes["side"], axes["plan"], [tether])
    tension = axes["tension"]
    tension.set(xlabel="Along the cable from the ship, m", ylabel="Tension, N")
    if tether.shape:
        tension.plot(tether.shape.arc_m, tether.shape.tension_n, color=SERIES[0])
        tension.set_ylim(0, 1.1 * tether.shape.tension_n.max() or 1)
    else:
        words = "Slack: no one shape, and no pull" if tether.feasible else "No converged shape"
        tension.text(0.5, 0.5, words, color=GREY, ha="center", transform=tension.transAxes)
    return figure
