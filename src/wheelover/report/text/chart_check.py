"""A plan's check against the chart, as text."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from wheelover.charts.result import CLEAR, NOT_PROVEN, UNSAFE, unsafe_reason
from wheelover.planning.route.route import one_line, place_words
from wheelover.report.tables import Blocks, LastLine
from wheelover.report.text.words import counted, duration, position
from wheelover.units import NAUTICAL_MILE_M

if TYPE_CHECKING:
    from wheelover.charts.result import ChartCheck, Finding

_MOST_WINDOWS, _MOST_CELLS, _LONGEST = 4, 4, 600
# A finding that runs for more lengths than this says how far.
_LONG_LENGTHS = 5.0


def own_reason(plan: Any) -> str | None:
    """Why a plan cannot be done, apart from the chart, whose verdict is given by itself."""
    reason, check = plan.reason or "", plan.chart_check
    if check and check.verdict == UNSAFE:
        reason = reason.removesuffix(unsafe_reason(check))
    return reason.strip() or None


def verdict_line(check: ChartCheck) -> str:
    """The verdict, in one line."""
    if check.verdict == CLEAR:
        least = (
            "" if check.least_clearance_m is None else f", with {check.least_clearance_m:.1f} m under her at the least"
        )
        return f"CLEAR on the chart{least}."
    unsafe = sum(each.verdict == UNSAFE for each in check.findings)
    if check.verdict == NOT_PROVEN:
        return f"NOT PROVEN on the chart, so do not take it as safe: {counted(len(check.findings), 'finding')}."
    others = len(check.findings) - unsafe
    return f"UNSAFE on the chart: {counted(unsafe, 'finding')}{f', and {others} more not proven' * bool(others)}."


def finding_words(finding: Finding) -> str:
    """What is wrong and its cure, safe to print whatever the chart's own text holds."""
    return " ".join(filter(None, (one_line(finding.words, _LONGEST), one_line(finding.cure, _LONGEST))))


def finding_lines(plan: Any) -> list[str]:
    """Each finding under its number, the worst first."""
    names = {each.number: each.name for each in getattr(plan, "waypoints", ())}
    lines = []
    for number, each in enumerate(plan.chart_check.findings, 1):
        after = f" after {place_words(each.waypoint, names.get(each.waypoint, ''))}" if each.waypoint else ""
        time = f"{duration(each.t_s)} from the start" if each.t_s >= 0.5 else "at the start"
        where = f"{time}, at {position(each.lat_deg, each.lon_deg)}"
        if (stretch_m := each.to_m - each.from_m) > _LONG_LENGTHS * plan.model.length_m:
            where += f", in a stretch of {stretch_m / NAUTICAL_MILE_M:.1f} nm"
        lines.append(f"{number}. {each.verdict.capitalize()}{after}, {where}. {finding_words(each)}")
    return lines


def clearance_words(check: ChartCheck) -> str:
    """The least clearance against that asked, and what makes up the depth that she needs."""
    # Figures that would round alike get another decimal.
    digits = 2 if abs((check.least_clearance_m or 0.0) - check.ukc_m) < 0.1 else 1
    asked = f"{check.ukc_m:.{digits}f} m is asked"
    least = f"The chart proves no clearance, and {asked}."
    if check.least_clearance_m is not None:
        known = " where the depth is known" * (None in check.profile.clearance_m)
        least = f"Least clearance that the chart proves{known}: {check.least_clearance_m:z.{digits}f} m; {asked}."
    sinks = [
        f"{check.most_squat_m:.1f} m for squat",
        *[f"{check.most_heel_m:.1f} m for heel"] * (check.most_heel_m >= 0.05),
    ]
    return (
        f"{least} She draws {check.draught_m:.1f} m, with up to {' and '.join(sinks)}; "
        f"to be clear all the way{' on this tide' * any(check.profile.tide_m)} she needs a charted depth of "
        f"{check.safety_depth_m:z.1f} m."
    )


def tide_words(check: ChartCheck) -> str:
    """The tide that was allowed for."""
    known = [each for each in check.profile.tide_m if each is not None]
    low, high = (f"{pick(known, default=0.0):z.1f}" for pick in (min, max))
    heights = f"{low} m" if low == high else f"{low} to {high} m"
    if check.departure is None:
        return f"Tide: {heights}." if any(known) else "No tide is allowed for."
    return f"Leaving at {check.departure}, " + (f"she has {heights} of tide." if known else "the tide is not known.")


def window_words(check: ChartCheck) -> str:
    """When she may leave, or nothing if there is no table of tides."""
    if check.windows is None:
        return ""
    if not check.windows:
        return "No tide in the table clears this track. At another time she may turn otherwise."
    coming = [each for each in check.windows if each.to_s >= 0]
    shown = (check.windows[: len(check.windows) - len(coming)][-1:] + coming)[:_MOST_WINDOWS]
    spans = [f"at {each.opens}" if each.opens == each.closes else f"{each.opens} to {each.closes}" for each in shown]
    later = sum(each.from_s > shown[-1].to_s for each in coming)
    listed = "; ".join(spans) + f"; and {later} later" * bool(later)
    if shown[0].verdict == CLEAR:
        return f"Departures that are clear: {listed}."
    return f"No departure is clear. These are not unsafe, but are still not proven: {listed}."


def reach_words(check: ChartCheck) -> str:
    """Where the check ends, since she goes on after a turn or an evasion. A route's ends at its last waypoint."""
    profile = check.profile
    if profile.waypoints_m:
        return ""
    return f"The check ends {profile.along_m[-1]:.0f} m along her way, in {duration(profile.t_s[-1])}."


def remark_lines(check: ChartCheck) -> list[str]:
    """What lies beside the verdict without changing it."""
    more = len(check.cells) - _MOST_CELLS
    cells = ", ".join(check.cells[:_MOST_CELLS]) + f" and {more} more" * (more > 0)
    quality = f"Survey quality: {', '.join(check.quality) or 'not charted'}."
    lines = [f"Chart: {cells}. {quality}" if cells else "", " ".join(check.notes)]
    lines.insert(1, f"Restricted areas on her way: {'; '.join(check.restricted)}." * bool(check.restricted))
    return [one_line(each, 2 * _LONGEST) for each in lines if each]


def detail_lines(plan: Any) -> list[str]:
    """All that follows the verdict."""
    check = plan.chart_check
    tide = " ".join(filter(None, (tide_words(check), window_words(check), reach_words(check))))
    return [*finding_lines(plan), clearance_words(check), tide, *remark_lines(check)]


def check_text(plan: Any) -> Blocks:
    """The verdict and all that follows it; or nothing, if the plan was not checked."""
    if plan.chart_check is None:
        return []
    verdict = verdict_line(plan.chart_check)
    if getattr(plan, "nearest", None):
        verdict = f"What was asked cannot be done, and the nearest to it is {verdict}"
    elif own_reason(plan):
        verdict += " The plan cannot be done, for the reason below."
    *lines, last = verdict, *detail_lines(plan)
    return [*lines, LastLine(last)]
