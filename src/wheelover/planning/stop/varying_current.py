"""A stop in a current that varies: planned in its mean over her braking, then aimed again in the current itself."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, delayed
from wheelover.models.swing import CannotSteerError
from wheelover.planning.keeping import kept_from_now
from wheelover.planning.leg import hold_course
from wheelover.planning.search import root_between
from wheelover.planning.stop.aiming import Aiming
from wheelover.planning.stop.conning import aims_of, with_conning
from wheelover.planning.stop.plan import CHECK_MISS_M, StopAlternatives, StopPlan
from wheelover.units import direction, wrap_360

_AIMS_DEG = (5.0, 15.0, 45.0)
_LEAD_LENGTHS = 4.0


def stop_in_varying_current(
    asked: StopPlan, uniformly: Callable[[Environment], StopPlan], model: Model, environment: Environment, engine: str
) -> StopPlan:
    """The plan with its conning. `uniformly` plans it in a uniform current."""
    try:
        first = kept_from_now(model, environment, asked.track_deg, asked.speed_kn, asked.distance_m)
    except CannotSteerError as error:
        return replace(asked, reason=str(error), nearest=StopAlternatives())
    mean = environment.at(float(first.t_s[-1]), asked.distance_m * direction(asked.track_deg))
    for _ in range(2):
        like, uniform = uniformly(mean), mean
        if like.track is None or like.start_s is None or like.end_s is None:
            return like
        start_s = max(first.time_at(asked.distance_m - (like.braking_distance_m or 0.0)), 0.0)
        late_s, t_s = start_s - like.start_s, np.linspace(like.start_s, like.end_s, 20)
        places_m = np.interp(t_s, like.track.t_s, like.track.position_m)
        mean = environment.flowing(complex(np.mean(list(map(environment.current_at, t_s + late_s, places_m)))))
    plan = replace(like, start_s=start_s, end_s=float(t_s[-1]) + late_s, corridor=None)
    stop = Aiming(plan, model, environment, first.leg_at(start_s), engine, first)
    aims = delayed(aims_of(like, hold_course(model, asked.track_deg, asked.speed_kn, uniform)), late_s)
    if asked.steer == "constant":
        aims = [_aim(stop, max(min([each.t_s for each in aims] + [start_s - _LEAD_LENGTHS * first.length_s]), 0.0))]
        run = stop.on_the_mark(aims, [], start_s)
    else:
        run = stop.on_the_mark([], delayed(aims, -start_s), start_s)
    orders, track = stop.whole(run)
    start_s, miss_m = next(each.t_s for each in orders if each.engine), stop.offset_m(complex(track.position_m[-1]))
    plan = replace(
        plan,
        feasible=abs(miss_m.real if asked.steer == "track" else miss_m) <= CHECK_MISS_M,
        reason=None,
        nearest=None,
        start_s=start_s,
        end_s=run.end_s,
        braking_distance_m=(miss_m - stop.offset_m(track.position_at(start_s))).real,
        drift_m=miss_m.imag,
        miss_m=abs(miss_m),
        orders=orders,
        track=track,
        warnings=list(track.warnings),
    )
    if plan.feasible:
        return with_conning(replace(stop, plan=plan), aims)
    why = "The point is too close" if miss_m.real > CHECK_MISS_M else "The current is too strong"
    needed_m = float(math.ceil(asked.distance_m + miss_m.real)) if miss_m.real > CHECK_MISS_M else None
    reason = f"{why}: flown, the best orders leave her {abs(miss_m):.0f} m from it."
    return replace(plan, reason=reason, nearest=StopAlternatives(needed_m, miss_m=abs(miss_m)))


def _aim(stop: Aiming, since_s: float) -> Order:
    """The one course, steered from that time, that brings her to the point; or the nearest to it."""

    def order(off_deg: float) -> Order:
        return Order(since_s, heading_deg=wrap_360(stop.leg.heading_deg + off_deg))

    def aside_m(off_deg: float) -> float:
        return stop.on_the_mark([order(off_deg)], [], stop.plan.start_s or 0.0).miss_m.imag

    side, before_deg = -math.copysign(1.0, aside_m(0.0)), 0.0
    for size_deg in _AIMS_DEG:
        if (found_deg := root_between(aside_m, side * before_deg, side * size_deg, 2e-3)) is not None:
            return order(found_deg)
        before_deg = size_deg
    return order(side * before_deg)
