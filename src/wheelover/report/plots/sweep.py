"""A sweep's main figures against what it varied."""

import textwrap
from collections import defaultdict

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.report.plots.drawing import OTHER, OWN, new_figure
from wheelover.trials.sweep.summary import Sweep

_MOST_PANELS, _MOST_LINES = 5, 12
_MAIN = ("advance_m", "tactical_diameter_m", "first_overshoot_deg", "track_reach_m")
_COLOURS = {"starboard": OWN, "port": OTHER, "": OWN}


def _panels(sweep: Sweep) -> dict[str, dict[str, str]]:
    """The figures to draw, the main ones first, each with its column for either side."""
    panels: dict[str, dict[str, str]] = {}
    for column in [name for name in sweep.ranges if name.endswith(_MAIN)] or sweep.ranges:
        keys = column.split(".")
        side = keys.pop(1) if keys[1] in _COLOURS else ""
        panels.setdefault("\n".join(keys), {})[side] = column
    return dict(list(panels.items())[:_MOST_PANELS])


def _places(name: str, cells: list[str]) -> list[float] | list[str]:
    """An input's cells as numbers, or as names if any is not one."""
    if name != "condition" and all(cells):
        return [float(cell) for cell in cells]
    return [textwrap.shorten(cell, 24, placeholder="…") or ("deep" if name == "depth_m" else "none") for cell in cells]


def _inputs(sweep: Sweep) -> list[str]:
    return ([name for name in sweep.inputs if len(set(sweep.shown[name])) > 1] or sweep.inputs[:1])[:_MOST_PANELS]


def _dots(axes: Axes, sweep: Sweep, name: str, sides: dict[str, str]) -> None:
    places = _places(name, sweep.shown[name])
    size, alpha = (4.0, 0.9) if len(places) < 300 else (2.0, 0.45)
    for side, column in sides.items():
        values = [float(cell or "nan") for cell in sweep.shown[column]]
        for cases in _series(sweep, name):
            ordered = sorted(cases, key=places.__getitem__)
            line = [places[each] for each in ordered], [values[each] for each in ordered]
            axes.plot(*line, color=_COLOURS[side], linewidth=0.7, alpha=0.5, zorder=1)
        # Most ships turn alike to both sides, so the starboard dot is the larger, and shows round the port one.
        dot = size * (1.6 if side == "starboard" else 1.0)
        axes.plot(places, values, "o", color=_COLOURS[side], markeredgewidth=0, markersize=dot, alpha=alpha, label=side)


def _series(sweep: Sweep, name: str) -> list[list[int]]:
    """The sets of cases that differ only in that input, if there are few enough to draw a line through each."""
    others = [sweep.shown[each] for each in sweep.inputs if each != name]
    sets: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for case in range(len(sweep.shown[name])):
        sets[tuple(cells[case] for cells in others)].append(case)
    return list(sets.values()) if len(sets) <= _MOST_LINES else []


def sweep_view(axes: Axes, sweep: Sweep) -> None:
    """The first figure against the first input that varies."""
    name = _inputs(sweep)[0]
    for label, sides in list(_panels(sweep).items())[:1]:
        _dots(axes, sweep, name, sides)
        axes.set(xlabel=name, ylabel=label)
        if "" not in sides:
            axes.legend(markerscale=1.5)


def sweep_figure(sweep: Sweep) -> Figure:
    """A row of panels for each figure, and a column for each input. A dot is a case.

    A line joins the cases that differ only in that input.
    """
    inputs = _inputs(sweep)
    panels, shown = _panels(sweep), len(sweep.shown[inputs[0]])
    title = f"{sweep.ship}: {f'{shown:,} of ' if shown < sweep.cases else ''}{sweep.cases:,} cases"
    title += f" on {', '.join(sweep.models)}" if sweep.models else ""
    size = (max(3.0 * len(inputs) + 1, 7.5), 2.0 * len(panels) + 1.4)
    figure = new_figure(title, None, size, None if panels else "No case gave a figure.")
    if not panels:
        return figure
    grid = figure.subplots(len(panels), len(inputs), sharex="col", sharey="row", squeeze=False)
    for row, (label, sides) in zip(grid, panels.items(), strict=True):
        row[0].set_ylabel(label)
        for axes, name in zip(row, inputs, strict=True):
            _dots(axes, sweep, name, sides)
    for axes, name in zip(grid[-1], inputs, strict=True):
        axes.set_xlabel(name)
    if "" not in next(iter(panels.values())):
        grid[0, -1].legend(markerscale=1.5)
    return figure
