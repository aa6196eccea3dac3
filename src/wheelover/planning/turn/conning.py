"""A turn's conning, placed so that she settles on the new leg, and flown as the check."""

import math
from dataclasses import replace

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.orders import delayed
from wheelover.models.swing import CannotSteerError
from wheelover.planning.conning.helm import Helm, helms_for
from wheelover.planning.conning.steps import Conned, ConningStep, later
from wheelover.planning.conning.swing import ConnedSwing, Conner, slack_for
from wheelover.planning.course_change import holding
from wheelover.planning.swept import breadth_m, swept_path
from wheelover.planning.turn.plan import TurnPlan
from wheelover.planning.turn.shape import Turn
from wheelover.planning.turn.size import radius_of
from wheelover.units import direction


def with_conning(plan: TurnPlan, exact: Turn, radius_m: float | None, rate_deg_min: float | None) -> TurnPlan:
    """The plan with the nearest conning that fits, or with a warning that says what can be done instead."""
    model, environment, start = exact.model, exact.environment, exact.first.state
    rough = model.roughly()
    conner = Conner(model, environment, start, lambda orders, times: rough.fly(orders, start, times, environment))
    helms = helms_for(model, exact.helm_deg, exact.swing_deg, radius_m, rate_deg_min)
    needed_m, fault = math.inf, ""
    for helm in helms:
        try:
            swing = conner.swing(exact.swing_deg, helm)
        except CannotSteerError as error:
            fault = str(error)
            continue
        track = model.for_motion().fly(swing.orders, start, swing.times(), environment)
        if not helm.serves(held_m := radius_of(track, exact.swing_deg)):
            continue
        aside_m, stray_m = swing.aside_m(track.t_s, (track.position_m / direction(plan.to_deg)).imag)
        sine = math.sin(math.radians(plan.to_deg - plan.from_deg))
        best_m, slack_m = -aside_m / sine, slack_for(model, stray_m, exact.swing_deg) / abs(sine)
        before_m = float(round(min(max(exact.wheel_over_distance_m, best_m - slack_m), best_m + slack_m)))
        needed_m = min(needed_m, before_m)
        if before_m <= plan.distance_m:
            conning, conned = _flown(replace(exact, swing=swing, times_s=track.t_s), swing, plan.distance_m, before_m)
            conned = replace(conned, radius_m=held_m)
            notes = _tighter(helm, helms) if len(conning) > 1 else []
            notes += wandering(conned, model)
            return replace(plan, conning=conning, conned=conned, warnings=plan.warnings + notes)
    why = f"The wheel had to go over {needed_m:.0f} m before the waypoint." if math.isfinite(needed_m) else fault
    return not_in_fives(plan, why)


def not_in_fives(plan: TurnPlan, why: str) -> TurnPlan:
    """The plan with no conning, saying why, and what can be done."""
    cure = f"It can be made by the clock, with {abs(plan.rudder_deg or 0.0):.3g}° of helm and the exact orders."
    return replace(plan, warnings=[*plan.warnings, f"This turn cannot be made in fives. {why} {cure}"])


def wandering(conned: Conned, model: Model) -> list[str]:
    """A warning if the conning alone does not keep her within half a beam of the new leg."""
    off_m = conned.off_leg_m or 0.0
    words = f"Under these orders alone she wanders {off_m:.0f} m from the new leg. Correct her on it."
    return [words] * (off_m > breadth_m(model.loading.ship) / 2)


def _tighter(helm: Helm, helms: list[Helm]) -> list[str]:
    nearest_deg = min(each.size_deg for each in helms)
    if not helm.brisk or helm.size_deg == nearest_deg:
        return []
    return [f"In fives the turn needs {helm.size_deg:g}° of helm: with {nearest_deg:g}° it does not fit."]


def _flown(turn: Turn, swing: ConnedSwing, distance_m: float, before_m: float) -> tuple[list[ConningStep], Conned]:
    start_s = (distance_m - before_m) / turn.first.ground_speed_ms
    orders = holding(turn.first.state, start_s) + delayed(swing.orders, start_s)
    track = turn.fly(orders, start_s)
    across_m = (
        (track.position_m - distance_m * direction(turn.first.course_deg)) / direction(turn.second.course_deg)
    ).imag
    aside_m, stray_m = swing.aside_m(track.t_s - start_s, across_m)
    return later(swing.steps, start_s, at_distance_m=before_m), Conned(
        start_s=start_s,
        end_s=start_s + swing.settled_s,
        orders=orders,
        track=track,
        rate_deg_min=60 * float(np.abs(track.rate_deg_s).max()),
        swept_width_m=swept_path(turn.model.loading.ship, track).width_m,
        off_leg_m=abs(aside_m) + stray_m,
        heading_error_deg=turn.check(track, distance_m).heading_error_deg,
    )
