"""Labels on leader lines, which find room for themselves when the picture is drawn and its scale is known."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Text

from wheelover.report.plots.drawing import ORDER
from wheelover.units import Array

_WAYS = np.exp(1j * np.linspace(0, 2 * np.pi, 16, endpoint=False))
_GAPS_PT = np.array([[14.0], [28.0], [45.0], [70.0], [100.0]])
# What a place costs, in points of leader line: for covering an outline, a line or a label, and for leaving the axes.
_ON_EDGE, _ON_LINE, _ON_LABEL, _OUTSIDE = 40.0, 120.0, 500.0, 300.0
# And for a leader line that runs through a label.
_ACROSS_LABEL = 350.0


class Callouts(Artist):
    """Each label takes the nearest place that is inside the axes and clear of their lines and other words.

    With `discs`, each label is a number on a disc of that colour.
    """

    zorder = 0

    def __init__(
        self, axes: Axes, labels: Sequence[tuple[tuple[float, float], str]], size: float, discs: Sequence[str] = ()
    ) -> None:
        super().__init__()
        self.set_in_layout(False)
        self._axes = axes
        self._notes = [
            axes.annotate(
                words,
                place,
                (0, 24),
                textcoords="offset points",
                ha="center",
                va="center",
                size=size,
                color="white" if disc else ORDER,
                weight="bold" if disc else None,
                bbox={
                    "boxstyle": "circle,pad=0.25" if disc else "round,pad=0.2",
                    "facecolor": disc or (1, 1, 1, 0.85),
                    "linewidth": 0,
                },
                arrowprops={"arrowstyle": "-", "color": disc or ORDER, "linewidth": 0.6, "shrinkA": 0},
                in_layout=False,
                zorder=4.5,
            )
            for (place, words), disc in zip(labels, discs or [""] * len(labels), strict=True)
        ]

    def draw(self, renderer: RendererBase) -> None:
        """Place the labels. They are drawn later, as the axes' own."""
        axes, point = self._axes, self._axes.figure.dpi / 72
        lines = self._points_along([np.asarray(each.get_xydata()) for each in axes.lines])
        edges = self._points_along([np.asarray(each.get_path().vertices) for each in axes.patches if each.zorder > 0.5])
        frame = axes.bbox
        others = [each for each in (*axes.texts, axes.get_legend()) if each and each not in self._notes]
        fixed = np.array([each.get_window_extent(renderer).extents for each in others]).reshape(-1, 2, 2)
        anchors = axes.transData.transform(np.array([note.xy for note in self._notes]).reshape(-1, 2))
        ways, places = np.column_stack([_WAYS.real, _WAYS.imag]), []
        for note, anchor in zip(self._notes, anchors, strict=True):
            half = np.array(Text.get_window_extent(note, renderer).size) / 2 + 3 * point
            to_edge = 1 / (np.abs(ways) / half).max(axis=1)
            centres = anchor + ((to_edge + point * _GAPS_PT)[..., None] * ways).reshape(-1, 2)
            low, high = centres - half, centres + half
            cost = np.repeat(_GAPS_PT, len(ways)) + _OUTSIDE * ((low < frame.min) | (high > frame.max)).any(axis=1)
            for price, points in ((_ON_LINE, lines), (_ON_EDGE, edges)):
                cost += price * ((points > low[:, None]) & (points < high[:, None])).all(axis=2).any(axis=1)
            boxes = np.stack([low, high], axis=1)
            places.append((boxes, cost + _clashes(anchor, boxes, fixed)))
        for note, anchor, box in zip(self._notes, anchors, _chosen(anchors, places), strict=True):
            note.xyann = tuple((box.mean(axis=0) - anchor) / point)

    def _points_along(self, shapes: Sequence[Array]) -> Array:
        """Evenly spaced points on each shape, in pixels."""
        points = [np.zeros((0, 2))]
        for shape in filter(len, shapes):
            path = shape @ np.array([1, 1j])
            run = np.append(0.0, np.cumsum(np.abs(np.diff(path))))
            even = np.interp(np.linspace(0, run[-1], 60), run, path)
            points.append(np.column_stack([even.real, even.imag]))
        return np.asarray(self._axes.transData.transform(np.vstack(points)))


def _chosen(anchors: Array, places: Sequence[tuple[Array, Array]]) -> Array:
    """A box for each label, from its boxes and their costs. The first may crowd the last, so both orders are tried."""
    numbers = range(len(places))
    return min((_in_turn(anchors, places, order) for order in (numbers, numbers[::-1])), key=lambda each: each[0])[1]


def _in_turn(anchors: Array, places: Sequence[tuple[Array, Array]], order: range) -> tuple[float, Array]:
    """The whole cost, and the boxes, if the labels choose in that order and then again once all are placed."""
    chosen, paid, placed = np.zeros((len(places), 2, 2)), np.zeros(len(places)), np.zeros(len(places), bool)
    for number in [*order, *order]:
        (boxes, cost), placed[number] = places[number], False
        over_leaders = _crosses(anchors[placed], chosen[placed].mean(axis=1), boxes).sum(axis=0)
        total = cost + _clashes(anchors[number], boxes, chosen[placed]) + _ACROSS_LABEL * over_leaders
        chosen[number], paid[number], placed[number] = boxes[total.argmin()], total.min(), True
    return float(paid.sum()), chosen


def _clashes(anchor: Array, boxes: Array, taken: Array) -> Array:
    """What each box costs for the `taken` ones that it covers or its leader crosses. A box is its two corners."""
    covered = ((boxes[:, None, 0] < taken[:, 1]) & (boxes[:, None, 1] > taken[:, 0])).all(axis=2)
    cost: Array = _ON_LABEL * covered + _ACROSS_LABEL * _crosses(anchor[None], boxes.mean(axis=1), taken)
    return np.asarray(cost.sum(axis=1))


def _crosses(starts: Array, ends: Array, boxes: Array) -> Array:
    """Whether each line passes through each box: a row for each line."""
    run = np.where(ends == starts, 1e-9, ends - starts)
    shares = (boxes - starts[:, None, None]) / run[:, None, None]
    enters, leaves = shares.min(axis=2).max(axis=2), shares.max(axis=2).min(axis=2)
    return np.asarray(np.maximum(enters, 0) < np.minimum(leaves, 1))
