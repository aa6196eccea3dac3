"""What every plot shares: the chart view, hull outlines and order marks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.text import Annotation

from wheelover.models.environment import Current
from wheelover.models.orders import Order
from wheelover.models.track import Track
from wheelover.planning.conning.corridor import ConnedCorridor
from wheelover.planning.conning.steps import ConningStep
from wheelover.planning.corridor import Corridor
from wheelover.report.plots.callouts import Callouts
from wheelover.report.plots.drawing import GREY, ORDER, OTHER, OWN
from wheelover.report.text.words import course, order_words, sentence_case, when
from wheelover.units import NAUTICAL_MILE_M, Points, direction

# Along + i across, in ship lengths, for a hull one seventh as broad as she is long.
_HULL = np.array([0.5, 0.42 + 0.045j, 0.27 + 0.07j, -0.42 + 0.07j, -0.5 + 0.05j])
_HULL = np.concatenate([_HULL, _HULL[:0:-1].conj()])


class Chart:
    """A north-up view at true scale. Positions are given in metres, as north + i east."""

    def __init__(self, axes: Axes, miles: bool = False, unit_m: float | None = None) -> None:
        self.axes = axes
        self.unit_m = unit_m or (NAUTICAL_MILE_M if miles else 1.0)
        unit = "ship lengths" if unit_m else "nm" if miles else "m"
        axes.set(xlabel=f"East, {unit}", ylabel=f"North, {unit}")
        axes.set_aspect("equal", adjustable="datalim")

    def xy(self, point: complex) -> tuple[float, float]:
        """A position in the axes' own units."""
        return point.imag / self.unit_m, point.real / self.unit_m

    def line(self, points: Points | Sequence[complex], style: str = "-", **look: Any) -> None:
        """A line or marks through positions."""
        scaled = np.asarray(points) / self.unit_m
        self.axes.plot(scaled.imag, scaled.real, style, **look)

    def area(self, points: Points, **look: Any) -> None:
        """A filled shape."""
        self.axes.fill(points.imag / self.unit_m, points.real / self.unit_m, **look)

    def ring(self, centre: complex, radius_m: float, **look: Any) -> None:
        """A circle."""
        self.line(centre + radius_m * np.exp(1j * np.linspace(0, 2 * np.pi, 181)), **look)

    def note(self, point: complex, text: str, towards: complex = 1j, colour: str = "black", gap: float = 9) -> None:
        """Text beside a position, set off in a direction."""
        across = "left" if towards.imag > 0.3 else "right" if towards.imag < -0.3 else "center"
        up = "bottom" if towards.real > 0.3 else "top" if towards.real < -0.3 else "center"
        offset = (gap * towards.imag, gap * towards.real)
        note = self.axes.annotate(
            text, self.xy(point), offset, textcoords="offset points", ha=across, va=up, color=colour, fontsize=8
        )
        note.set_in_layout(False)

    def hulls(self, track: Track, length_m: float, times_s: Sequence[float], colour: str = OWN) -> None:
        """The ship's outline, to scale, at each time."""
        heading = steered(track)
        for t_s in times_s:
            bow = direction(float(np.interp(t_s, track.t_s, heading)))
            outline = track.position_at(t_s) + length_m * _HULL * bow
            self.area(outline, facecolor=(colour, 0.14), edgecolor=colour, linewidth=0.7)

    def outlined(self, track: Track, length_m: float, colour: str = OWN, label: str | None = None) -> None:
        """A track with her outline along it, and at its end."""
        self.line(track.position_m, color=colour, linewidth=1.2, label=label)
        times = spaced_times(track, 1.3 * length_m)
        self.hulls(track, length_m, [*(times[:-1] or times), float(track.t_s[-1])], colour)

    def said(self, track: Track, orders: Sequence[tuple[float, str]], size: float = 8) -> None:
        """A mark at the place of each order, from its time, and its words where there is room for them."""
        points = [track.position_at(t_s) for t_s, _ in orders]
        self.line(points, "o", color=ORDER, markersize=5, zorder=5)
        labels = [(self.xy(point), words) for point, (_, words) in zip(points, orders, strict=True)]
        self.axes.add_artist(Callouts(self.axes, labels, size))

    def conning(self, track: Track, steps: Sequence[ConningStep], cues: Sequence[tuple[str, str]]) -> None:
        """Each order where it is given, under its cue."""
        self.said(track, [(step.t_s, f"{cue}\n{step.words}") for step, (cue, _) in zip(steps, cues, strict=True)])

    def orders(self, track: Track, orders: Sequence[Order]) -> None:
        """Each timed order where it is given."""
        pairs = zip(orders, [None, *orders], strict=False)
        self.said(
            track, [(each.t_s, f"{sentence_case(when(each.t_s))}\n{order_words(each, last)}") for each, last in pairs]
        )

    def corridor(self, corridor: Corridor | None, named: bool = True) -> None:
        """A 95 % corridor, as a band. A conned one is the water that her hull needs, hatched where no helm is left."""
        if corridor is None:
            return
        if not isinstance(corridor, ConnedCorridor):
            label = "95 % corridor, uncorrected" if named else None
            self._band(*corridor.edges_m, facecolor=(OWN, 0.13), linewidth=0, label=label, zorder=0.8)
            return
        port, starboard = corridor.hull_edges_m
        label = "Water her hull needs, 19 times in 20" if named else None
        self._band(port, starboard, facecolor=(OWN, 0.13), edgecolor=(OWN, 0.5), linewidth=0.6, label=label, zorder=0.8)
        words = "Helm may be hard over" if corridor.corrected else "She will not steer"
        changes = np.flatnonzero(np.diff(corridor.saturated, prepend=False, append=False))
        for number, (first, after) in enumerate(changes.reshape(-1, 2).tolist()):
            rows, label = slice(max(first - 1, 0), after + 1), words if named and not number else None
            look = {"facecolor": (OTHER, 0.3), "edgecolor": OTHER, "hatch": "////", "linewidth": 0.8}
            self._band(port[rows], starboard[rows], **look, label=label, zorder=0.9)

    def _band(self, port: Points, starboard: Points, **look: Any) -> None:
        self.area(np.concatenate([port, starboard[::-1]]), **look)

    def current(self, current: Current | None) -> None:
        """The current, as an entry in the legend."""
        if current and current.drift_kn:
            words = f"Current {current.drift_kn:g} kn, setting {course(current.set_deg)}"
            self.axes.plot(
                [], [], linestyle="none", marker=_arrow(current.set_deg), markersize=12, color=GREY, label=words
            )


def name_places(axes: Axes, names: Sequence[tuple[tuple[float, float], str, str]], size: float = 8) -> None:
    """Words for each place, in their own colour, where there is room. Places are in the axes' units."""
    earlier = len(axes.texts)
    axes.add_artist(Callouts(axes, [(place, words) for place, words, _ in names], size))
    for note, (*_, colour) in zip(list(axes.texts)[earlier:], names, strict=True):
        note.set_color(colour)
        if isinstance(note, Annotation) and note.arrow_patch:
            note.arrow_patch.set_color(colour)


def _arrow(bearing_deg: float) -> list[tuple[float, float]]:
    shape = np.array([1, 0.2 + 0.45j, 0.2 + 0.12j, -1 + 0.12j, -1 - 0.12j, 0.2 - 0.12j, 0.2 - 0.45j, 1])
    return [(point.imag, point.real) for point in (shape * direction(bearing_deg)).tolist()]


def between(track: Track, since_s: float, until_s: float) -> Track:
    """The least part of a track that covers those times."""
    first = max(int(track.t_s.searchsorted(since_s)) - 1, 0)
    return track.part(slice(first, int(track.t_s.searchsorted(until_s)) + 1))


def spaced_times(
    track: Track, spacing_m: float, since_s: float = 0.0, until_s: float = np.inf, most: int = 30
) -> list[float]:
    """Times at which she has run a further `spacing_m`, for drawing outlines that do not pile up."""
    inside = (track.t_s >= since_s) & (track.t_s <= until_s)
    run_m = np.concatenate([[0], np.cumsum(np.abs(np.diff(track.position_m[inside])))])
    marks = np.arange(0, run_m[-1] + 1e-9, max(spacing_m, run_m[-1] / most))
    return list(np.interp(marks, run_m, track.t_s[inside]).tolist())


def steered(track: Track) -> np.ndarray:
    """The heading as one unbroken curve."""
    return np.unwrap(track.heading_deg, period=360)


def heading_axis(axes: Axes) -> None:
    """Label an axis of unbroken headings in three-figure notation."""
    axes.set_ylabel("Heading")
    axes.yaxis.set_major_formatter(lambda value, _: course(value))


def strip_charts(figure: FigureBase, rows: int, width_ratio: float = 1.6) -> tuple[Axes, list[Axes]]:
    """A large view on the left, and a stack of curves against time on the right."""
    grid = figure.add_gridspec(rows, 2, width_ratios=[width_ratio, 1])
    strips: list[Axes] = []
    for row in range(rows):
        strips.append(figure.add_subplot(grid[row, 1], sharex=strips[0] if strips else None))
        strips[-1].tick_params(labelbottom=row == rows - 1)
    strips[-1].set_xlabel("Time, s")
    return figure.add_subplot(grid[:, 0]), strips
