"""How far each modelled figure is from the one given."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.models.matching.figures import AGREES_WITHIN
from wheelover.report.plots.drawing import GOOD, ORDER, OWN, new_figure
from wheelover.report.text.agreement import agreement_title
from wheelover.trials.agreement import Agreement


def agreement_view(axes: Axes, found: Agreement) -> None:
    """A bar for each figure, against the band in which it agrees."""
    shown = [(each, 100 * (each.modelled / each.given - 1)) for each in found.figures if each.modelled and each.given]
    rows, several = range(len(shown)), len(found.models) > 1
    axes.axvspan(-100 * AGREES_WITHIN, 100 * AGREES_WITHIN, color=GOOD, alpha=0.12, linewidth=0)
    colours = [OWN if each.agrees else ORDER for each, _ in shown]
    axes.barh([row + 0.2 for row in rows], [off for _, off in shown], 0.35, color=colours)
    axes.set_yticks([])
    for row, (each, _) in enumerate(shown):
        place, words = axes.get_yaxis_transform(), each.words + f" ({each.condition})" * several
        axes.text(
            0.01, row - 0.22, words, transform=place, va="center", clip_on=True, fontsize="small", parse_math=False
        )
    axes.set_xlabel("Modelled less given, %")
    axes.invert_yaxis()


def agreement_figure(found: Agreement) -> Figure:
    """That view, on a figure of its own."""
    figure = new_figure(agreement_title(found), None, (9, min(2.5 + 0.3 * len(found.figures), 40)))
    agreement_view(figure.add_subplot(), found)
    return figure
