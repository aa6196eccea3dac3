"""The turn table as a PDF to print: A4 landscape, two lines to a waypoint."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.route import one_line
from wheelover.report.plots.drawing import GREY, ORDER, pdf_bytes
from wheelover.report.text.route import miles, misfit_words, orders_words, position, remarks, route_title, turn_cells
from wheelover.report.text.words import clock, course, model_words

_LINES = 42
_LEFT, _RIGHT, _TOP, _PITCH = 0.04, 0.96, 0.85, 0.0185
_WRAP = 165
# Each column's heading, its place across the page, and the side that it is aligned on.
_COLUMNS = (
    ("WP", 0.06, "right"),
    ("Name", 0.068, "left"),
    ("Waypoint", 0.2, "left"),
    ("Next\ncourse", 0.4, "right"),
    ("Leg,\nnm", 0.45, "right"),
    ("Leg,\nkn", 0.482, "right"),
    ("Wheel over at", 0.497, "left"),
    ("Before,\nm", 0.7, "right"),
    ("Helm,\n°", 0.748, "right"),
    ("Rate,\n°/min", 0.79, "right"),
    ("Radius,\nnm", 0.842, "right"),
    ("Margin,\nm", 0.895, "right"),
    ("Time\nrun", _RIGHT, "right"),
)


@dataclass(frozen=True)
class _Entry:
    """A row of cells, if any, and the lines under it. They stay on one page."""

    cells: Sequence[str]
    notes: Sequence[str]
    colour: str = "black"


def _entries(plan: RoutePlan) -> Iterator[_Entry]:
    for point, leg, turn in zip(plan.waypoints, [*plan.legs, None], [None, *plan.turns, None], strict=True):
        cells = [str(point.number), one_line(point.name, 20), position(point.lat_deg, point.lon_deg)]
        if leg:
            cells += [("GC " if leg.great_circle else "") + course(leg.course_deg), miles(leg.distance_m)]
            cells.append(f"{leg.speed_kn:.3g}")
        if turn is None:
            yield _Entry(cells, [])
            continue
        cells += [*turn_cells(turn), "-" if turn.start_s is None else clock(max(turn.start_s, 0))]
        notes = ["   |   ".join(filter(None, (orders_words(turn), remarks(turn)))), misfit_words(turn)]
        lines = [line for note in notes for line in textwrap.wrap(note, _WRAP)]
        yield _Entry(cells, lines, "black" if turn.feasible else ORDER)
    key = (
        "Orders are timed from the wheel-over. Positions are of the midship point, on WGS 84. "
        "Margin is the least room between her hull and the cross-track limit."
    )
    for note in (key, *map(str, model_words(plan.model)), *(f"Warning: {each}" for each in plan.warnings)):
        yield _Entry([], textwrap.wrap(note, _WRAP, max_lines=6))


def _pages(plan: RoutePlan) -> list[list[_Entry]]:
    pages: list[list[_Entry]] = [[]]
    used = 0.0
    for entry in _entries(plan):
        height = 1.4 * bool(entry.cells) + len(entry.notes)
        if used + height > _LINES:
            pages.append([])
            used = 0.0
        pages[-1].append(entry)
        used += height
    return pages


def _page(plan: RoutePlan, entries: Sequence[_Entry], footer: str) -> Figure:
    figure = Figure(figsize=(11.69, 8.27))
    figure.text(_LEFT, 0.965, textwrap.fill(route_title(plan), 125), size=11, va="top")
    figure.text(_LEFT, 0.905, plan.reason or "Every turn fits.", size=9, color=ORDER if plan.reason else "black")
    figure.text(_LEFT, 0.03, footer, size=8, color=GREY)
    for heading, x, side in _COLUMNS:
        figure.text(x, _TOP + 0.008, heading, size=8, weight="bold", ha=side, va="bottom")
    y = _TOP
    for entry in entries:
        if entry.cells:
            figure.add_artist(Line2D([_LEFT, _RIGHT], [y, y], color=GREY, linewidth=0.4))
            y -= _PITCH
            for text, (_, x, side) in zip(entry.cells, _COLUMNS, strict=False):
                figure.text(x, y, text, size=8, ha=side, color=entry.colour)
        for note in entry.notes:
            y -= _PITCH
            figure.text(_COLUMNS[1][1], y, note, size=7.5, color=entry.colour)
        y -= 0.4 * _PITCH * bool(entry.cells)
    return figure


def sheet_bytes(plan: RoutePlan) -> bytes:
    """The PDF file."""
    pages = _pages(plan)
    footer = f"Page {{}} of {len(pages)}. An aid for planning and training, not for navigation."
    return pdf_bytes(_page(plan, entries, footer.format(number)) for number, entries in enumerate(pages, 1))
