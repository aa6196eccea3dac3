"""The picture of an evasion, in true and in relative motion."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from wheelover.models.orders import Order
from wheelover.models.track import Track
from wheelover.planning.avoid.plan import AvoidPlan, Passing
from wheelover.report.conned import conned_avoid
from wheelover.report.plots.chart import Chart, between, heading_axis, name_places
from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OWN, SERIES
from wheelover.report.plots.plan_figure import on_the_chart, plan_figure
from wheelover.report.text.avoid import action_words, avoid_alarms, avoid_answer, avoid_title
from wheelover.report.text.conning import cued
from wheelover.report.text.words import order_words, sentence_case, when, whole_course
from wheelover.units import KNOT_MS, NAUTICAL_MILE_M, Points, direction

_MOST_NAMED = 7
_MOST_DRAWN = 60


def avoid_figure(plan: AvoidPlan, traffic: object = None) -> Figure:
    """The conning close up, every ship's track over the ground, and the targets as own radar would show them."""
    exact, plan = plan, conned_avoid(plan)
    if plan.feasible and not plan.orders:
        answer = [avoid_answer(exact)]
    else:
        answer = [action_words(plan)] * plan.feasible + avoid_alarms(plan)
    title = ". ".join(each.rstrip(".") for each in [avoid_title(plan), *answer])
    views = (
        [_close_up] * bool(plan.conned) + [_true_motion, _relative_motion] + [_safe_courses] * bool(plan.safe_courses)
    )
    size = {2: (12, 6.6), 3: (16, 6.6), 4: (12, 11)}[len(views)]
    figure, room = plan_figure(title, plan, size)
    panels = room.subplots(2, 2).ravel() if len(views) == 4 else room.subplots(1, len(views))
    for view, axes in zip(views, panels, strict=True):
        view(axes, plan)
    return figure


def _close_up(axes: Axes, plan: AvoidPlan) -> None:
    """Her own action, at a scale that shows her hull and the corridor."""
    chart, length_m = Chart(axes), plan.model.length_m
    length_s = length_m / (plan.speed_kn * KNOT_MS)
    since_s, until_s = (plan.start_s or 0.0) - length_s, max(plan.end_s or 0.0, plan.conning[-1].t_s + 3 * length_s)
    t_s = np.linspace(max(since_s, 0.0), min(until_s, plan.track.t_s[-1]), 200)
    path = np.interp(t_s, plan.track.t_s, plan.track.position_m)
    chart.line(path, color=OWN, linewidth=1.8, label="Conned track")
    run_m = float(np.abs(np.diff(path)).sum())
    chart.hulls(
        plan.track, length_m, t_s[:: int(np.clip(1.5 * length_m * len(t_s) / max(run_m, 1.0), 7, 199))].tolist()
    )
    chart.corridor(plan.corridor)
    chart.conning(plan.track, plan.conning, cued(plan.conning))
    # The corridor runs on until the targets have passed, and must not set the scale.
    axes.ignore_existing_data_limits = True
    axes.update_datalim([chart.xy(point + side * length_m) for point in path.tolist() for side in (1 + 1j, -1 - 1j)])
    on_the_chart(chart, plan, whole=False)
    axes.set_title("The conning")
    axes.legend()


def _shown(plan: AvoidPlan) -> tuple[list[Passing], Track, Points]:
    """The targets worth drawing, own track until they have passed, and where she would go with no alteration."""
    targets = sorted(plan.targets, key=lambda each: (not each.dangerous, each.cpa_m))[:_MOST_DRAWN]
    matter = [each for each in targets if each.dangerous or each.cpa_m < 2 * plan.asked_cpa_m] or targets
    # In wide traffic, ships much further off than those that matter would only shrink the picture.
    targets = [each for each in targets if each.range_m <= 1.5 * max(near.range_m for near in matter[:_MOST_NAMED])]
    until_s = 1.3 * max([plan.end_s or 0.0, *(each.tcpa_s for each in matter)]) + 120
    track = between(plan.track, 0, until_s)
    unaltered_ms = plan.speed_kn * KNOT_MS * direction(plan.course_before_deg)
    return targets, track, (unaltered_ms + (plan.current.velocity_ms if plan.current else 0)) * track.t_s


def _position_m(target: Passing, t_s: ArrayLike) -> Points:
    """Until she comes on the scene, she waits where she will appear."""
    return target.target.places_m(np.maximum(np.atleast_1d(t_s), target.from_s))


def _target(chart: Chart, number: int, points: Points, name: str, label: str | None = None) -> str | None:
    """One target's run. Only the first few get a name and a colour, which is returned."""
    if number >= _MOST_NAMED:
        chart.line(points, color=GREY, linewidth=0.5)
        chart.line(points[:1], "o", color=GREY, markersize=2)
        return None
    colour = SERIES[1 + number]
    chart.line(points, color=colour, linewidth=1.3, label=label)
    chart.line(points[:1], "o", color=colour, markersize=5)
    name_places(chart.axes, [(chart.xy(complex(points[0])), name[:30], colour)])
    return colour


def avoid_view(axes: Axes, plan: AvoidPlan, traffic: object = None) -> None:
    """Every ship's track over the ground."""
    _ships(axes, conned_avoid(plan))


def _true_motion(axes: Axes, plan: AvoidPlan) -> None:
    _ships(axes, plan)
    axes.set_title("True motion")


def _ships(axes: Axes, plan: AvoidPlan) -> None:
    true, (targets, track, unaltered) = Chart(axes, miles=True), _shown(plan)
    true.line(track.position_m, color=OWN, linewidth=2, label="Own ship")
    true.corridor(plan.corridor)
    true.line([0j], "o", color=OWN)
    if plan.orders:
        true.line(unaltered, ":", color=OWN, linewidth=1, label="Old course")
        first = [step.words for step in plan.conning if step.t_s == plan.conning[0].t_s]
        said = [(plan.start_s or 0.0, "\n".join(first) or order_words(_first_order(plan)))]
        if (resume := plan.resume) and resume.t_s <= track.t_s[-1]:
            said.append((resume.t_s, f"May resume {whole_course(resume.course_deg)}"))
        true.said(plan.track, [(t_s, f"{sentence_case(when(t_s))}\n{words}") for t_s, words in said])
    if back := plan.return_to_track:
        true.line(back.track.position_m, "--", color=OWN, linewidth=1, label="Back to her track")
    for number, each in enumerate(targets):
        colour = _target(true, number, _position_m(each, track.t_s), each.name)
        if colour and each.tcpa_s <= track.t_s[-1]:
            ends = [track.position_at(each.tcpa_s), *_position_m(each, each.tcpa_s)]
            true.line(ends, "--x", color=colour, linewidth=0.8, markersize=5)
    true.line([], "--x", color=GREY, linewidth=0.8, markersize=5, label="Closest approach")
    true.current(plan.current)
    on_the_chart(true, plan)
    axes.margins(0.1)
    axes.legend()


def _first_order(plan: AvoidPlan) -> Order:
    """The one that begins her action. Any before it only holds her course."""
    return next((each for each in plan.orders if each.t_s >= (plan.start_s or 0.0)), plan.orders[0])


def _relative_motion(axes: Axes, plan: AvoidPlan) -> None:
    chart, (targets, track, unaltered) = Chart(axes, miles=True), _shown(plan)
    chart.ring(0j, plan.asked_cpa_m, color=ORDER, linewidth=1, label="Distance asked")
    chart.line([0j], "o", color=OWN)
    for number, each in enumerate(targets):
        run = _position_m(each, track.t_s)
        words = f"{each.name[:30]}: {each.cpa_m / NAUTICAL_MILE_M:.2f} nm {when(each.tcpa_s)}"
        colour = _target(chart, number, run - track.position_m, each.name, words)
        if colour and each.tcpa_s <= track.t_s[-1]:
            chart.line(_position_m(each, each.tcpa_s) - track.position_at(each.tcpa_s), "x", color=colour, markersize=5)
        if colour and each.dangerous and plan.orders:
            chart.line(run - unaltered, ":", color=colour, linewidth=0.9)
    if plan.orders:
        chart.line([], ":", color=GREY, linewidth=0.9, label="With no alteration")
    axes.set_title("Relative motion, north up")
    axes.margins(0.1)
    axes.legend()


def _safe_courses(axes: Axes, plan: AvoidPlan) -> None:
    if (safe := plan.safe_courses) is None:
        return
    courses = plan.course_before_deg + safe.alteration_deg
    axes.contourf(safe.start_s / 60, courses, safe.room_m.T, [-1e9, 0, 1e9], colors=[ORDER, GOOD], alpha=0.25)
    axes.axhline(plan.course_before_deg, color=OWN, linestyle=":", linewidth=1)
    if plan.action == "alter" and plan.feasible:
        starts = [(plan.start_s or 0.0) / 60, (plan.latest_start_s or 0.0) / 60]
        axes.plot(
            starts,
            [plan.course_before_deg + plan.alteration_deg] * 2,
            "o-",
            color=OWN,
            clip_on=False,
            label="The plan, to its latest start",
        )
        axes.legend(loc="lower right")
    heading_axis(axes)
    title = f"Courses that clear (green), whatever the rules{' or the chart' * bool(plan.chart_check)}"
    title = title if (safe.room_m >= 0).any() else "No course clears every target"
    axes.set(title=title, xlabel="When the alteration begins, min", ylabel="New course")
