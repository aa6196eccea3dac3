"""A stop at a point on any model with an engine, found by flying it."""

import math
from dataclasses import replace

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.orders import Order, delayed
from wheelover.models.swing import CannotSteerError
from wheelover.models.track import merged_times
from wheelover.planning.corridor import Doubt, corridor_of
from wheelover.planning.course_change import standing_helm_deg
from wheelover.planning.leg import Leg, hold_course
from wheelover.planning.remembering import remembered
from wheelover.planning.search import first_that_fits
from wheelover.planning.stop.flown_run import FlownStop, FlownStopping
from wheelover.planning.stop.plan import CHECK_MISS_M, StopAlternatives, StopPlan, too_close
from wheelover.units import KNOT_MS, side_name


@remembered
def _sheering(model: Model, calm: Environment, speed_kn: float, engine: str, last_ms: float) -> FlownStop:
    """Her stop with no aiming off and no weather, which shows the sheer that her screw gives."""
    return FlownStopping(model, calm, hold_course(model, 0.0, speed_kn, calm), engine, last_ms, False).aimed(0.0, 0.0)


def flown_stop(asked: StopPlan, model: Model, environment: Environment, engine: str, doubt: Doubt | None) -> StopPlan:
    """The plan for what was `asked`.

    She is aimed off before the engine order, since her rudder does little after it.
    """

    def stopped_from(speed_kn: float) -> tuple[Leg, FlownStop]:
        leg = hold_course(model, asked.track_deg, speed_kn, environment)
        stopping = FlownStopping(model, environment, leg, engine, asked.final_speed_kn * KNOT_MS, asked.over_ground)
        return leg, stopping.on_one_heading(asked.distance_m) if asked.steer == "constant" else stopping.on_the_track()

    def fits(speed_kn: float) -> bool:
        try:
            end_m = stopped_from(speed_kn)[1].end_m
        except CannotSteerError:
            return False
        return end_m.real <= asked.distance_m and (asked.steer == "track" or abs(end_m.imag) < CHECK_MISS_M)

    def slower_kn() -> float | None:
        return first_that_fits(
            np.arange(math.ceil(2 * asked.speed_kn) / 2 - 0.5, asked.final_speed_kn + 0.5, -0.5).tolist(), fits
        )

    plan = asked
    try:
        leg, run = stopped_from(asked.speed_kn)
        last_ms = max(float(run.track.surge_ms[-1]), 0.0) if asked.over_ground else asked.final_speed_kn * KNOT_MS
        sheer = _sheering(model, replace(CALM, depth_m=environment.depth_m), asked.speed_kn, engine, last_ms)
    except CannotSteerError as error:
        return replace(plan, reason=str(error), nearest=StopAlternatives())

    first_s = max(0.0, (asked.distance_m - run.end_m.real) / leg.ground_speed_ms)
    start_s, end_s = first_s + run.engine_s, first_s + run.end_s
    approach = [Order(0.0, standing_helm_deg(leg.state), leg.heading_deg, "ahead")] if first_s > 0 else []
    orders = approach + delayed(run.orders, first_s)
    times = merged_times(np.linspace(0, first_s, 50), np.linspace(first_s, end_s, 250), [each.t_s for each in orders])
    track = model.fly(orders, leg.state, times, environment)
    miss = leg.offset_m(complex(track.position_m[-1])) - asked.distance_m
    braking = track.t_s >= start_s - 1e-6
    plan = replace(
        plan,
        start_s=start_s,
        end_s=end_s,
        braking_distance_m=leg.offset_m(complex(track.position_m[-1]) - track.position_at(start_s)).real,
        through_water_m=float(np.trapezoid(track.speed_kn[braking], track.t_s[braking]) * KNOT_MS),
        drift_m=miss.imag,
        miss_m=abs(miss),
        sheer_m=sheer.end_m.imag,
        sheer_deg=float(sheer.track.turned_deg[-1]),
        orders=orders,
        track=track,
        warnings=list(track.warnings),
    )
    if run.end_m.real > asked.distance_m:
        nearest = StopAlternatives(float(math.ceil(run.end_m.real)), slower_kn(), plan.miss_m)
        return replace(plan, reason=too_close(run.end_m.real, asked.distance_m), nearest=nearest)
    if abs(miss.real if asked.steer == "track" else miss) > CHECK_MISS_M:
        reason = (
            f"Sheer and weather are too strong: on no one heading does she end within {abs(miss):.0f} m of the point."
        )
        return replace(plan, reason=reason, nearest=StopAlternatives(miss_m=plan.miss_m))
    if abs(miss.imag) > CHECK_MISS_M:
        plan.warnings.append(
            f"Her rudder cannot hold the line: she ends {abs(miss.imag):.0f} m to {side_name(miss.imag)} of the point."
        )
    corridor = corridor_of(model, environment, leg.state, run.orders, track, (first_s, end_s), doubt) if doubt else None
    return replace(plan, feasible=True, corridor=corridor)
