"""Bars of what is left of each limit."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from wheelover.report.plots.drawing import GOOD, GREY, ORDER
from wheelover.report.text.words import margin_words
from wheelover.trials.imo.criteria import Criterion
from wheelover.trials.imo.names import CRITERIA

Margins = Mapping[str, float]


def margins_of(criteria: list[Criterion]) -> Margins:
    """By each criterion's name in words. One with no figure is left out."""
    return {CRITERIA[each.name]: each.margin for each in criteria if each.margin is not None}


def draw_margins(axes: Axes, margins: Margins, before: Margins | None = None, before_name: str = "Before") -> None:
    """Green where a limit is kept and red where it is exceeded. Each has its grey bar from `before` above it."""
    rows, shift = np.arange(len(margins)), 0.19 if before else 0.0
    if before:
        was = [100 * before.get(name, np.nan) for name in margins]
        axes.barh(rows - shift, was, 2 * shift, color=GREY, alpha=0.5, label=before_name)
        axes.legend(loc="lower right")
    colours = [GOOD if each >= 0 else ORDER for each in margins.values()]
    bars = axes.barh(rows + shift, [100 * each for each in margins.values()], 2 * shift or 0.6, color=colours)
    axes.bar_label(bars, [margin_words(each) for each in margins.values()], padding=2, fontsize=8)
    axes.axvline(0, color="black", linewidth=1)
    axes.set_yticks(rows, list(margins))
    axes.set(ylim=(len(rows) - 0.4 + 3 * shift, -0.6), xlabel="Left of the limit, %")
    axes.use_sticky_edges = False
    axes.margins(x=0.2)
    axes.grid(axis="y", visible=False)
