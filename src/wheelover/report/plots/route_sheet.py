"""The route sheet as a PDF to print: A4 landscape, with a block for each waypoint."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from wheelover.planning.route.plan import RouteLeg, RoutePlan, RouteTurn
from wheelover.planning.route.route import one_line
from wheelover.report.conned import conned_turns
from wheelover.report.leg_checks import LegCheck, leg_checks
from wheelover.report.plots.drawing import FAINT, GREY, ORDER, SHADE, VERDICT_COLOURS, pdf_bytes
from wheelover.report.plots.night import drawn
from wheelover.report.text.chart_check import detail_lines, own_reason, verdict_line
from wheelover.report.text.route import (
    cautions,
    conned_remarks,
    depth_lines,
    helm_in_hand,
    leg_current,
    miles,
    misfit_words,
    new_course,
    room_m,
    route_answer,
    route_title,
    turn_cues,
)
from wheelover.report.text.words import duration, model_line, model_words, position, whole_course

_PAGE_IN, _CHART_IN, _LINES = (11.69, 8.27), 6.3, 41
# The lines that the columns' headings take, where they follow something else on a page.
_HEADING_LINES = 2.2
_LEFT, _RIGHT, _TOP, _PITCH = 0.03, 0.97, 0.865, 0.0192
_SIZE, _PADDING = 8, 0.55
_WRAP, _ORDER_WRAP, _LEG_WRAP = 170, 42, 34
# Each column's heading and its place across the page, and whether its first line is bold.
_COLUMNS = (
    ("WP", 0.034, True),
    ("Waypoint", 0.064, True),
    ("Wheel over", 0.226, True),
    ("Cue", 0.388, False),
    ("Order", 0.51, False),
    ("Steer", 0.733, True),
    ("Next leg", 0.772, False),
    ("Radius, rate", 0.842, False),
    ("In hand", 0.908, False),
)
_KEY = (
    "Positions are of the midship point, on WGS 84. Steer allows for current and wind; the next leg's course is over "
    "the ground. The rate is her highest in the turn."
)


@dataclass(frozen=True)
class _Entry:
    """The lines of each column, if any, and the lines under them. They stay on one page.

    A turn is `tight` if it may leave no room or no helm in hand, and `outside` if it does not fit or may leave no room.
    `colour` is otherwise that of the notes.
    """

    cells: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    tight: bool = False
    outside: bool = False
    colour: str = "black"

    @property
    def height(self) -> float:
        return max(map(len, self.cells), default=0) + len(self.notes) + _PADDING * bool(self.cells)


def _leg_lines(leg: RouteLeg | None, check: LegCheck | None) -> list[str]:
    if leg is None:
        return []
    course = whole_course(leg.course_deg) + " GC" * leg.great_circle
    lines = [course, f"{miles(leg.distance_m, '.2f' if leg.distance_m < 1e5 else '.0f')} nm", f"{leg.speed_kn:.3g} kn"]
    lines += [f"current {words}"] if (words := leg_current(leg)) else []
    if check:
        least = "not known" if check.least_clearance_m is None else f"{check.least_clearance_m:z.1f} m"
        lines.append(f"least clearance {least}")
        found = f"{check.verdict.upper()}: see {', '.join(map(str, check.findings))}"
        lines += textwrap.wrap(found, _LEG_WRAP) if check.findings else []
    return lines


def _turn_cells(turn: RouteTurn, leg: list[str]) -> list[list[str]]:
    """Every column from the wheel-over on."""
    place, cues, orders = [], [], []
    if turn.orders:
        before_m = turn.wheel_over_distance_m or 0.0
        side = "before" if before_m >= 0 else "past"
        place = [f"{abs(before_m):.0f} m ({miles(abs(before_m))} nm) {side}", position(turn.lat_deg, turn.lon_deg)]
        place.append(f"{duration(max(turn.start_s or 0.0, 0.0))} from the start")
    for number, (cue, order) in enumerate(turn_cues(turn)):
        lines = textwrap.wrap(order, _ORDER_WRAP, subsequent_indent="   ")
        cues += [cue.replace(" after wheel-over", " after it") if number else "At the wheel-over"]
        cues += [""] * (len(lines) - 1)
        orders += lines
    size = [f"{miles(turn.radius_m)} nm", f"{turn.rate_deg_min:.0f}°/min"] if turn.orders and turn.radius_m else []
    in_hand = []
    if turn.orders:
        room = room_m(turn)
        in_hand = ["no limits" if room is None else f"{room:.0f} m"]
        if turn.corridor:
            in_hand.append(f"{helm_in_hand(turn)} helm" if turn.corridor.helm_in_hand_deg else "no helm")
    return [place, cues, orders, [new_course(turn)], leg, size, in_hand]


def _wrapped(note: str) -> list[str]:
    """A note's lines, with no figure parted from its unit."""
    joined = re.sub(r"(?<=\d) (?=(m|nm|kn|min|s|h)\b)", "\N{NO-BREAK SPACE}", note)
    lines = textwrap.wrap(joined, _WRAP, subsequent_indent="    ")
    return [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]


def _entries(plan: RoutePlan) -> Iterator[_Entry]:
    turns, checks = conned_turns(plan), leg_checks(plan)
    if plan.chart_check:
        colours = [VERDICT_COLOURS[each.verdict] for each in plan.chart_check.findings]
        for note, colour in zip_longest([*detail_lines(plan), *depth_lines(plan)], colours, fillvalue="black"):
            yield _Entry([], _wrapped(note), colour=colour)
    for point, leg, check, turn in zip_longest(plan.waypoints, plan.legs, checks, [None, *turns]):
        names = textwrap.wrap(one_line(point.name, 200), 22, max_lines=2, placeholder=" …") or [""]
        cells = [[str(point.number)], [*names, position(point.lat_deg, point.lon_deg)]]
        if turn is None:
            steer = [whole_course(leg.heading_deg)] if leg and leg.heading_deg is not None else []
            yield _Entry([*cells, [], [], [], steer, _leg_lines(leg, check), [], []])
            continue
        notes = [line for note in (conned_remarks(turn), misfit_words(turn)) for line in textwrap.wrap(note, _WRAP)]
        outside = not turn.feasible or (room_m(turn) or 0.0) < 0
        yield _Entry(
            [*cells, *_turn_cells(turn, _leg_lines(leg, check))], notes, outside or bool(cautions(turn)), outside
        )
    warnings = (f"Warning: {each}" for each in plan.warnings)
    for note in (_KEY, _in_hand_key(turns), *map(str, model_words(plan.model, verbose=False)), *warnings):
        yield _Entry([], textwrap.wrap(note, _WRAP, max_lines=6))


def _in_hand_key(turns: Sequence[RouteTurn]) -> str:
    if any(turn.corridor for turn in turns):
        return (
            "In hand: the least room between the cross-track limit and the water that her hull needs 19 times in 20, "
            "and the helm that she has left. Where the helm is left out, the room is beyond her planned hull alone."
        )
    return "In hand: the least room between her hull and the cross-track limit, with nothing allowed for error."


def _pages(plan: RoutePlan) -> list[list[_Entry]]:
    pages: list[list[_Entry]] = [[]]
    used = 0.0
    for entry in _entries(plan):
        used += _HEADING_LINES * bool(entry.cells and pages[-1] and not pages[-1][-1].cells)
        if used + entry.height > _LINES:
            pages.append([])
            used = 0.0
        pages[-1].append(entry)
        used += entry.height
    return pages


def _page(plan: RoutePlan, entries: Sequence[_Entry], footer: str) -> Figure:
    figure = Figure(figsize=_PAGE_IN)
    figure.text(_LEFT, 0.968, textwrap.fill(route_title(plan), 125, max_lines=2), size=11, va="top")
    words, colour = plan.reason or route_answer(plan), ORDER if plan.reason else "black"
    if check := plan.chart_check:
        words = f"{verdict_line(check)} {own_reason(plan) or ''}"
        colour = ORDER if plan.reason else VERDICT_COLOURS[check.verdict]
    figure.text(_LEFT, 0.905, words, size=9, color=colour, weight="bold" if check else "normal")
    figure.text(_LEFT, 0.03, footer, size=_SIZE, color=GREY)
    y = _TOP
    for number, entry in enumerate(entries):
        if entry.cells and not (number and entries[number - 1].cells):
            y -= _HEADING_LINES * _PITCH * bool(number)
            for heading, x, _ in _COLUMNS:
                figure.text(x, y + 0.008, heading, size=_SIZE, color=FAINT)
        _block(figure, entry, y, shaded=number % 2 == 0)
        y -= entry.height * _PITCH
    return figure


def _block(figure: Figure, entry: _Entry, top: float, shaded: bool) -> None:
    """One waypoint, or one note at the end."""
    colour, height = ORDER if entry.tight else "black", entry.height * _PITCH
    if entry.cells:
        if shaded:
            figure.add_artist(Rectangle((_LEFT, top - height), _RIGHT - _LEFT, height, color=SHADE, zorder=0))
        figure.add_artist(Line2D([_LEFT, _RIGHT], [top, top], color=GREY, linewidth=0.4))
    for lines, (heading, x, bold) in zip(entry.cells, _COLUMNS, strict=False):
        for row, line in enumerate(lines, 1):
            weight = "bold" if bold and row == 1 else "normal"
            look = colour if heading in ("WP", "In hand") else "black"
            look = next(
                (each for verdict, each in VERDICT_COLOURS.items() if line.startswith(f"{verdict.upper()}: see")), look
            )
            figure.text(x, top - row * _PITCH, line, size=_SIZE, weight=weight, color=look)
    for row, note in enumerate(entry.notes, max(map(len, entry.cells), default=0) + 1):
        figure.text(_COLUMNS[1][1], top - row * _PITCH, note, size=7.5, color=ORDER if entry.outside else entry.colour)


def _chart_page(plan: RoutePlan, footer: str) -> Figure:
    """The route on its chart, over the profile of clearance."""
    from wheelover.report.plots.chart_check import with_panel
    from wheelover.report.plots.route import route_view

    assert plan.chart_check is not None
    figure = Figure(figsize=(_PAGE_IN[0], _CHART_IN), layout=ConstrainedLayoutEngine(rect=(0.02, 0.05, 0.96, 0.885)))
    route_view(with_panel(figure, plan, listed=False).add_subplot(), plan)
    figure.set_size_inches(_PAGE_IN)
    colour = VERDICT_COLOURS[plan.chart_check.verdict]
    figure.text(_LEFT, 0.955, verdict_line(plan.chart_check), size=9, color=colour, weight="bold")
    figure.text(_LEFT, 0.03, footer, size=_SIZE, color=GREY)
    return figure


def sheet_bytes(plan: RoutePlan, night: bool = False) -> bytes:
    """The PDF file. A route that was checked ends with a page of its chart."""
    pages = [partial(_page, plan, entries) for entries in _pages(plan)]
    pages += [partial(_chart_page, plan)] * bool(plan.chart_check)
    end = f"of {len(pages)}. {model_line(plan.model)} An aid for planning and training, not for navigation."
    return pdf_bytes(drawn(partial(page, f"Page {number} {end}"), night) for number, page in enumerate(pages, 1))
