"""A result's Matplotlib figure as plain data, for a page to draw at its own size and in its own colours.

The figure is built but never painted. Each set of axes becomes a plot with a `title`, an `x` and a `y` axis, a `key`,
and `marks` in the order in which they are drawn. A mark is a `line`, an `area`, a `bar`, `cells` or `words`. Its `x`
and `y` are in the axes' units, except on an axis named in `pinned`, where they run from 0 to 1 across the plot.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryLocator
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.container import BarContainer
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator
from matplotlib.transforms import Transform

from wheelover.report.output import unpainted
from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OTHER, OWN, SERIES, WARY, house_style

Mark = dict[str, Any]

MOST_POINTS = 600
# The style sheet has each of these names, by day and by night.
_COLOURS = {OWN: "own", ORDER: "order", OTHER: "other", WARY: "other", GOOD: "good", GREY: "soft"}
_COLOURS |= {SERIES[3]: "extra", SERIES[4]: "teal", SERIES[6]: "brown", SERIES[7]: "pink", "k": "ink", "w": "panel"}
_PALETTE = np.array([to_rgb(each) for each in _COLOURS])


def _colour(colour: Any) -> str | None:
    """The name of the nearest of the page's colours, or None if it cannot be seen."""
    *rgb, opacity = to_rgba(colour)
    return list(_COLOURS.values())[int(np.square(_PALETTE - rgb).sum(axis=1).argmin())] if opacity else None


def _numbers(values: Any) -> list[float | None]:
    return [float(f"{each:.6g}") if np.isfinite(each) else None for each in np.asarray(values, float).tolist()]


def _thinned(points: np.ndarray) -> np.ndarray:
    """At most about `MOST_POINTS` of a line's own points, among them its ends, its peaks and its gaps."""
    if len(points) <= MOST_POINTS:
        return points
    kept = {len(points) - 1}
    for rows in np.array_split(np.arange(len(points)), MOST_POINTS // 3):
        kept |= {rows[0], rows[points[rows, 1].argmin()], rows[points[rows, 1].argmax()]}
    return points[sorted(kept)]


def _placed(axes: Axes, points: Any, transform: Transform) -> Mark:
    frames = {"y": axes.get_xaxis_transform(), "x": axes.get_yaxis_transform(), "xy": axes.transAxes}
    x, y = _thinned(np.reshape(np.asarray(points, float), (-1, 2))).T
    pinned = next((name for name, frame in frames.items() if transform is frame), "")
    return {"x": _numbers(x), "y": _numbers(y), "pinned": pinned}


def _name(artist: Artist) -> str:
    """Its label, even if that is kept out of the legend."""
    label = str(artist.get_label() or "")
    return "" if label.startswith(("_child", "_nolegend", "_container")) else label.lstrip("_")


def _look(artist: Line2D | Patch) -> Mark:
    if isinstance(artist, Patch):
        edge = _colour(artist.get_edgecolor()) if artist.get_linewidth() else None
        face = artist.get_facecolor()
        return {"kind": "area", "colour": _colour(face), "opacity": round(float(to_rgba(face)[3]), 2), "edge": edge}
    style, marker = artist.get_linestyle(), str(artist.get_marker())
    return {
        "kind": "line",
        "colour": _colour(artist.get_color()),
        "width": 0 if style == "None" else artist.get_linewidth(),
        "dashed": style not in ("-", "None"),
        "marker": None if marker == "None" else marker,
    }


def _words(axes: Axes, text: Text) -> Mark:
    place: Any = text.xy if isinstance(text, Annotation) else text.get_unitless_position()
    if isinstance(text, Annotation) and callable(within := text.xycoords):
        # Words in the middle of a bar are placed by shares of its box.
        box: Any = within(None)  # type: ignore[arg-type]
        place = axes.transData.inverted().transform(box.min + box.size * place)
    look = {"colour": _colour(text.get_color()), "across": text.get_horizontalalignment()}
    look["up"] = text.get_verticalalignment()
    return {"kind": "words", "words": text.get_text(), **_placed(axes, place, text.get_transform()), **look}


def _cells(mesh: QuadMesh) -> Iterator[Mark]:
    """A mark for each colour. Its `x` and `y` have two opposite corners of each cell."""
    corners = np.asarray(mesh.get_coordinates())
    values: Any = np.ma.asarray(mesh.get_array()).reshape(len(corners) - 1, -1)
    for value in np.unique(values.compressed()):
        rows, columns = np.nonzero((values == value).filled(False))
        x, y = np.stack([corners[rows, columns], corners[rows + 1, columns + 1]], axis=1).reshape(-1, 2).T
        colour = mesh.cmap(mesh.norm(value))
        look = {"colour": _colour(colour), "opacity": round(float(colour[3]), 2)}
        yield {"kind": "cells", "x": _numbers(x), "y": _numbers(y), "pinned": "", **look}


def _bars(axes: Axes) -> dict[Artist, Mark]:
    """What makes each of these rectangles a bar: its `value`, the axis that this is `along`, and its series."""
    return {
        bar: {"kind": "bar", "value": _numbers([value])[0], "name": _name(bar) or _name(bars)}  # type: ignore[arg-type]
        | {"along": "x" if bars.orientation == "horizontal" else "y"}
        for bars in axes.containers
        if isinstance(bars, BarContainer)
        for bar, value in zip(bars, np.asarray(bars.datavalues), strict=True)
    }


def _marks(axes: Axes) -> Iterator[Mark]:
    bars = _bars(axes)
    for each in sorted([*axes.collections, *axes.patches, *axes.lines, *axes.texts], key=Artist.get_zorder):
        if isinstance(each, Line2D):
            yield _look(each) | _placed(axes, each.get_xydata(), each.get_transform()) | {"name": _name(each)}
        elif isinstance(each, Patch):
            outline = each.get_patch_transform().transform(each.get_path().vertices)
            yield _look(each) | _placed(axes, outline, each.get_data_transform()) | bars.get(each, {})
        elif isinstance(each, Text):
            yield _words(axes, each)
        elif isinstance(each, QuadMesh):
            yield from _cells(each)
        else:
            raise TypeError(f"A page cannot draw a {type(each).__name__}.")


def _key(axes: Axes) -> list[Mark]:
    """Its legend, or else its labelled lines. Cells have no labels, and take the legend of the axes beside them."""
    beside = axes.figure.axes if axes.collections else [axes]
    if legend := axes.get_legend() or next(filter(None, (each.get_legend() for each in beside)), None):
        entries = zip(legend.legend_handles, [text.get_text() for text in legend.get_texts()], strict=True)
    else:
        entries = zip(*axes.get_legend_handles_labels(), strict=True)
    return [_look(each) | {"name": name} for each, name in entries if isinstance(each, (Line2D, Patch))]


def _axis(axis: Axis, ends: tuple[float, float]) -> dict[str, Any]:
    """Its `ticks` are given if they are names. On a `compass` the figures are headings, which go round at 360."""
    locator, formatter, ticks = axis.get_major_locator(), axis.get_major_formatter(), None
    if isinstance(locator, (FixedLocator, NullLocator, StrCategoryLocator)):
        places = list(locator())
        ticks = list(zip(_numbers(places), formatter.format_ticks(places), strict=True))
    compass = ticks is None and isinstance(formatter, FuncFormatter) and formatter(10) == formatter(370)
    return {"label": " ".join(axis.label.get_text().split()), "range": ends, "ticks": ticks, "compass": compass}


def plot_of(axes: Axes) -> dict[str, Any]:
    """One set of axes. It is `true_scale` if a unit is as long across as up, and its `heading` is that of its row."""
    x, y = _axis(axes.xaxis, axes.get_xlim()), _axis(axes.yaxis, axes.get_ylim())
    named = " against ".join(filter(None, (y["label"].partition(",")[0], x["label"].partition(",")[0].lower())))
    return {
        "title": axes.get_title() or (named if y["label"] else x["label"]),
        "heading": "" if axes.figure is axes.figure.figure else axes.figure.get_suptitle(),
        "true_scale": axes.get_aspect() == 1,
        "x": x,
        "y": y,
        "key": _key(axes),
        "marks": [mark for mark in _marks(axes) if mark["x"]],
    }


def plots_of(result: Any) -> list[dict[str, Any]]:
    """Every plot of the figure that `--plot` draws, but for any that has nothing in it."""
    with house_style():
        return [plot for axes in unpainted(result).axes if (plot := plot_of(axes))["marks"]]
