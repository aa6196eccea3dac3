"""Turning what the search for an evasion found into a plan, flown once more as a check."""

import math
from dataclasses import replace

import numpy as np

from wheelover.models.track import Track, merged_times
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.avoid.manoeuvres import Manoeuvres, path_of
from wheelover.planning.avoid.passings import after_acting, before_acting
from wheelover.planning.avoid.plan import NO_ALTERATION, AvoidAlternatives, AvoidPlan, Passing, Resume
from wheelover.planning.avoid.slow_or_turn_twice import Evasion
from wheelover.planning.avoid.way_back import resume_after, return_to_track
from wheelover.traffic.approaches import Path
from wheelover.units import Array, side_name, wrap_360


def standing_on(search: EvasionSearch, cpa_m: float, status: str) -> AvoidPlan:
    """The plan of doing nothing, with each encounter named."""
    start, tcpas = search.start, search.traffic.holding_on(search.velocity_ms)[1]
    times = _with_approaches(np.array([0.0]), tcpas)
    position = search.velocity_ms * times
    level = np.ones_like(times)
    track = Track(times, position.real, position.imag, start.heading_deg * level, start.speed_kn * level, 0 * level)
    return AvoidPlan(
        feasible=True,
        model=search.model.label([], start),
        course_before_deg=start.heading_deg,
        speed_kn=start.speed_kn,
        asked_cpa_m=cpa_m,
        current=search.environment.uniform_current,
        course_deg=start.heading_deg,
        targets=before_acting(search, track, cpa_m, status),
        track=track,
    )


def _with_approaches(turn_times_s: Array, tcpas_s: Array) -> Array:
    """Times that hold the turn and the closest approaches, and run on until every target has passed."""
    end_s = 1.1 * max(float(turn_times_s[-1]), float(tcpas_s.max(initial=0))) + 60
    even = np.linspace(0, end_s, min(math.ceil(end_s / 2), 600) + 1)
    return merged_times(turn_times_s, even, tcpas_s[:200])


def first_danger_s(plan: AvoidPlan) -> float:
    """When the first dangerous target would be closest."""
    return min(each.tcpa_before_s for each in plan.targets if each.dangerous)


def altered(search: EvasionSearch, standing: AvoidPlan, change_deg: float, start_s: float) -> AvoidPlan:
    """The plan with that alteration, flown from `t_s = 0` as a check on the search."""
    swing = search.alteration(change_deg).swing
    orders = search.orders(change_deg, start_s)
    whole = search.fly(orders, merged_times(0.0, start_s + swing.times()))
    cpas, tcpas = search.traffic.on_path(
        Path(whole.t_s, whole.position_m, search.alteration(change_deg).path.velocity_ms)
    )
    turning = whole.t_s[whole.t_s <= start_s + swing.settled_s]
    track = search.fly(orders, _with_approaches(np.union1d(turning, [order.t_s for order in orders]), tcpas))
    return replace(
        standing,
        model=search.model.label(orders, search.start, search.environment),
        course_deg=wrap_360(standing.course_before_deg + change_deg),
        action="alter",
        alteration_deg=change_deg,
        start_s=start_s,
        end_s=start_s + swing.settled_s,
        orders=orders,
        targets=after_acting(search, standing.targets, track, cpas, tcpas),
        track=track,
        warnings=standing.warnings + track.warnings,
    )


def limiting(plan: AvoidPlan) -> list[Passing]:
    """The targets that limit the distance that can be asked. One that is no danger and comes no closer does not."""
    closer = [each for each in plan.targets if each.dangerous or each.from_s or each.cpa_m < each.range_m - 1.0]
    return closer or plan.targets


def refused(plan: AvoidPlan, reason: str, start_s: float | None = None) -> AvoidPlan:
    """The plan as one that cannot be done."""
    nearest = AvoidAlternatives(min(each.cpa_m for each in limiting(plan)), plan.alteration_deg, start_s)
    return replace(plan, feasible=False, reason=reason, nearest=nearest)


def not_cleared(
    search: EvasionSearch, plan: AvoidPlan, alter_deg: float | None, least_deg: float, slowing_tried: bool
) -> AvoidPlan:
    """The refusal of an alteration that does not clear, with any earlier start that would."""
    start_s = plan.start_s or 0.0
    worst = plan.targets[int((np.array([each.cpa_m for each in plan.targets]) - search.wanted_m).argmin())]
    earlier_s = None
    if start_s > 0:
        change_deg = alter_deg or search.smallest(1, least_deg, 0.0) or search.smallest(-1, least_deg, 0.0)
        earlier_s = search.latest_start(change_deg, 0.0, start_s)[0] if change_deg else None
    what = (
        f"No alteration{' or slowing' * slowing_tried} clears"
        if alter_deg is None
        else f"{abs(alter_deg):g}° to {side_name(alter_deg)} does not clear"
    )
    when = f" when begun at {start_s:.0f} s" if start_s else ""
    return refused(plan, f"{what} every target{when}: {worst.name} passes at {worst.cpa_m:.0f} m.", earlier_s)


def completed(search: EvasionSearch, plan: AvoidPlan, side_was_free: bool, earliest_s: float) -> AvoidPlan:
    """An alteration that clears, with its latest start and its ways back."""
    start_s = plan.start_s or 0.0
    dangerous = [each for each in plan.targets if each.dangerous]
    latest_s, unbroken = search.latest_start(plan.alteration_deg, earliest_s, first_danger_s(plan))
    passed_s, manoeuvres = (
        max(each.tcpa_s for each in dangerous),
        Manoeuvres(search, search.alteration(plan.alteration_deg).swing.orders[0].rudder_deg),
    )
    back = search.resume(plan.alteration_deg, start_s, passed_s)
    warnings = plan.warnings + _stand_on_warning(plan)
    if plan.alteration_deg < 0 and side_was_free:
        warnings.insert(0, "Only a turn to port clears: no alteration to starboard does.")
    if latest_s is not None and not unbroken:
        warnings.append("Not every start before the latest one clears: check any other time before using it.")
    if back is None:
        warnings.append("No time was found at which the old course can be resumed at that distance.")
    return replace(
        plan,
        latest_start_s=max(latest_s or 0.0, start_s),
        resume=Resume(back[0].t_s, plan.course_before_deg, back) if back else None,
        return_to_track=return_to_track(manoeuvres, plan.orders, back[0].t_s, passed_s) if back else None,
        warnings=warnings,
    )


def _stand_on_warning(plan: AvoidPlan) -> list[str]:
    standing = ", ".join([each.name for each in plan.targets if each.role == "stand on"][:5])
    if standing and any(each.dangerous and each.role != "stand on" for each in plan.targets):
        return [f"We are the stand-on ship to {standing}, but must act for another. She may not expect it (rule 17)."]
    return [
        f"We are the stand-on ship to {standing}: keep course and speed unless it is plain that she is not keeping "
        "clear (rule 17)."
    ] * bool(standing)


def with_evasion(
    manoeuvres: Manoeuvres, standing: AvoidPlan, evasion: Evasion, start_s: float, chosen: bool
) -> AvoidPlan:
    """The plan for slowing or a second alteration, flown on the orders as they are given.

    Unless the user has `chosen` it, it is taken because no one alteration clears.
    """
    search, orders = manoeuvres.search, manoeuvres.spelt_out(evasion.orders)
    cpas, tcpas = search.traffic.on_path(path_of(manoeuvres.track(orders)))
    course_deg = manoeuvres.heading(evasion.change_deg)
    end_s = manoeuvres.settled_s(orders, course_deg)
    track = manoeuvres.fly(
        orders, _with_approaches(np.union1d(np.linspace(start_s, end_s, 200), [each.t_s for each in orders]), tcpas)
    )
    passed_s = max(tcpa for each, tcpa in zip(standing.targets, tcpas.tolist(), strict=True) if each.dangerous)
    latest_s = start_s
    for wait_s in np.linspace(0, first_danger_s(standing) - start_s, 41)[1:].tolist():
        later = [each if each.t_s < start_s else replace(each, t_s=each.t_s + wait_s) for each in evasion.orders]
        if manoeuvres.room_m(later) < 0:
            break
        latest_s = start_s + wait_s
    resume, label = (
        resume_after(manoeuvres, evasion.orders, end_s, passed_s),
        search.model.label(orders[:0], search.start, search.environment),
    )
    port = ["Her first turn is to port: nothing to starboard clears."] * (evasion.first_deg < 0)
    return replace(
        standing,
        model=replace(label, estimates=label.estimates + manoeuvres.estimates(orders)),
        course_deg=course_deg,
        action=evasion.action,
        ruled_out=[] if chosen else [NO_ALTERATION],
        alteration_deg=evasion.change_deg,
        new_speed_kn=evasion.speed_kn,
        start_s=start_s,
        end_s=end_s,
        latest_start_s=latest_s,
        orders=orders,
        said=evasion.orders,
        resume=resume,
        return_to_track=return_to_track(manoeuvres, evasion.orders, resume.t_s, passed_s)
        if resume and evasion.first_deg
        else None,
        targets=after_acting(search, standing.targets, track, cpas, tcpas),
        track=track,
        warnings=standing.warnings + port + track.warnings + _stand_on_warning(standing),
    )
