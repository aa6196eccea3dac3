"""A tether's design answers, one row of views each."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OTHER, OWN, SERIES, new_figure
from wheelover.report.plots.margins import draw_margins
from wheelover.report.plots.tether import draw_shapes, frame_view, tether_view
from wheelover.report.text.tether_design import answer_text, study_title
from wheelover.tether.design import LeastPull
from wheelover.tether.probing import Answer
from wheelover.tether.study import answers_in
from wheelover.tether.surveys import TOO_FAR, Reach, TetherSpeeds


def _against_length(axes: Axes, answer: LeastPull) -> None:
    pulls = np.array(answer.pulls_n, float)
    axes.plot(answer.lengths_m, pulls, color=OWN)
    axes.set(title="Pull against length", xlabel="Last cable, m", ylabel="Pull on the vehicle, N")
    if answer.length_m and answer.pull_n:
        axes.plot(answer.length_m, answer.pull_n, "o", color=GREY, label="Least found")
        axes.set_ylim(0, 1.05 * min(float(np.nanmax(pulls)), 6 * answer.pull_n))
        for each in answer.trade[:1]:
            axes.plot(each.length_m, each.pull_n, "o", color=ORDER, label=f"Pay out {each.length_m:.1f} m")
        axes.legend()


def _against_speed(axes: Axes, answer: TetherSpeeds) -> None:
    axes.set(title="Pull against speed", xlabel="Speed, m/s", ylabel="Pull, N")
    for (end, force), colour in zip(answer.forces_n.items(), (OWN, OTHER), strict=False):
        parts = [np.polyval(each.coefficients[::-1], answer.speeds_ms) for each in answer.cubics if each.force == end]
        axes.plot(answer.speeds_ms, np.linalg.norm(force, axis=1), color=colour, label=f"On the {end}")
        axes.plot(answer.speeds_ms[::5], np.linalg.norm(parts, axis=0)[::5], ".", color=colour, label="Its cubics")
        axes.legend()


def _reach(axes: Axes, reach: Reach, from_above: bool) -> list[Patch]:
    """One view's cells, coloured by what keeps her from each. Returns the key to the colours."""
    frame_view(axes, reach.rig, from_above)
    causes = sorted({each for row in reach.side.limits + reach.plan.limits for each in row if each and each != TOO_FAR})
    others = [colour for colour in SERIES if colour != GOOD]
    colours = {None: (GOOD, 0.85)} | {name: (others[k % len(others)], 0.25) for k, name in enumerate(causes)}
    numbers = {name: k for k, name in enumerate(colours)}
    palette = ListedColormap(list(colours.values()))
    view = reach.plan if from_above else reach.side
    edges = [np.append(each, each[-1] + view.cell_m) - view.cell_m / 2 for each in (view.ahead_m, view.across_m)]
    cells = [[numbers.get(each, np.nan) for each in row] for row in view.limits]
    axes.pcolormesh(*edges, cells, cmap=palette, vmin=-0.5, vmax=len(colours) - 0.5)
    return [Patch(color=colour, label=f"Stopped by {name}" if name else "In reach") for name, colour in colours.items()]


def study_view(axes: Axes, result: Answer) -> None:
    """The first answer's curve, or its reach or shape from the side."""
    answer = answers_in(result)[0]
    if isinstance(answer, LeastPull):
        _against_length(axes, answer)
    elif isinstance(answer, TetherSpeeds):
        _against_speed(axes, answer)
    elif isinstance(answer, Reach):
        axes.legend(handles=_reach(axes, answer, from_above=False))
    elif tether := getattr(answer, "tether", None):
        tether_view(axes, tether)
    axes.set_title("")


def study_figure(result: Answer) -> Figure:
    """The shape at each answer, with the pull against length or speed, and the reach."""
    answers = answers_in(result)
    figure = new_figure(study_title(result), None, (14, 0.8 + 3.6 * len(answers)), result.reason)
    for row, answer in zip(figure.subfigures(len(answers), squeeze=False)[:, 0], answers, strict=True):
        tether = getattr(answer, "recommended", None) or getattr(answer, "tether", None)
        limited = bool(tether and tether.margins)
        side, plan, *curve = row.subplots(1, 2 + isinstance(answer, (LeastPull, TetherSpeeds)) + limited)
        if tether and limited:
            draw_margins(curve[-1], tether.margins)
        if isinstance(answer, TetherSpeeds):
            draw_shapes(side, plan, answer.tethers)
            _against_speed(curve[0], answer)
            continue
        row.suptitle(str(answer_text(answer)[0]), fontsize=10)
        if isinstance(answer, Reach):
            _reach(side, answer, from_above=False)
            plan.legend(handles=_reach(plan, answer, from_above=True), loc="upper left", bbox_to_anchor=(1, 1))
            plan.set_title(f"From above, at {answer.through_m[2]:g} m")
        elif tether:
            draw_shapes(side, plan, [tether])
        if isinstance(answer, LeastPull):
            _against_length(curve[0], answer)
    return figure
