"""A trial figure against the particular that was varied."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OWN, SERIES, new_figure
from wheelover.report.plots.margins import draw_margins, margins_of
from wheelover.report.text.design import design_title, range_title
from wheelover.trials.imo.design import Design
from wheelover.trials.imo.names import CRITERIA
from wheelover.trials.imo.passing import DesignRange


def design_view(axes: Axes, design: Design) -> None:
    """The figure against the particular, with the target."""
    axes.plot(*np.array([(row["value"], row["reached"]) for row in design.rows], float).T, ".-", color=OWN)
    axes.axhline(design.target, color=ORDER, linewidth=1, label="Target")
    if design.present is not None:
        axes.axvline(design.present, color=GREY, linestyle=":", label="Now")
    if design.value is not None:
        axes.plot(design.value, design.target, "o", color=ORDER, label=f"{design.value:.5g}")
    axes.set(xlabel=design.particular, ylabel=f"{CRITERIA[design.figure]}, {design.unit}")
    axes.legend()


def design_figure(design: Design) -> Figure:
    """That view, and every criterion's margin now and with the value found."""
    figure = new_figure(design_title(design), design.model, (12, 5), design.reason, design.no_verdict)
    curve, margins = figure.subplots(1, 2)
    design_view(curve, design)
    draw_margins(margins, margins_of(design.criteria), margins_of(design.present_criteria), "Now")
    margins.set_title("With the value found" if design.feasible else "With the nearest value")
    return figure


def range_view(axes: Axes, design: DesignRange) -> None:
    """Each criterion's margin against the particular, with the ranges in which all are met."""
    for (key, name), colour in zip(CRITERIA.items(), SERIES, strict=False):
        values, margins = np.array([(row["value"], row[f"{key}_margin"]) for row in design.rows], float).T
        if np.isfinite(margins).any():
            axes.plot(values, 100 * margins, ".-", color=colour, label=name)
    for number, each in enumerate(design.ranges):
        axes.axvspan(each.low, each.high, color=GOOD, alpha=0.12, label=None if number else "All are met")
    if design.present is not None:
        axes.axvline(design.present, color=GREY, linestyle=":", label="Now")
    axes.axhline(0, color="black", linewidth=1)
    axes.set(xlabel=design.particular, ylabel="Left of the limit, %", ylim=(max(axes.get_ylim()[0], -100), None))
    axes.legend(ncols=2)


def range_figure(design: DesignRange) -> Figure:
    """That view, on a figure of its own."""
    figure = new_figure(range_title(design), design.model, (9, 5.6), design.reason, design.no_verdict)
    range_view(figure.add_subplot(), design)
    return figure
