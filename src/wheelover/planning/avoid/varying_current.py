"""An evasion in a current that varies.

It is planned in the mean current, with each target moved by as much as the real one will have set her aside when they
pass. That is repeated until the plan, flown in the real current, keeps the distance.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from wheelover.models.abilities import Ability
from wheelover.models.carried import carried
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.planning.avoid.conned_passings import passed_on
from wheelover.planning.avoid.outcomes import refused
from wheelover.planning.avoid.plan import AvoidPlan
from wheelover.planning.course_change import standing_helm_deg
from wheelover.planning.waters import current_warnings
from wheelover.traffic.encounter import Target
from wheelover.units import bearing_of, direction

_MOST_ROUNDS, _WITHIN_M = 6, 0.5
_IN_THE_MEAN = (
    "The current varies. The other options and the ways back are worked in its mean, and were not flown in it."
)


def evasion_in_varying_current(
    uniformly: Callable[[Environment, Sequence[Target], float], AvoidPlan],
    model: Model,
    environment: Environment,
    targets: Sequence[Target],
    cpa_m: float,
) -> AvoidPlan:
    """`uniformly` plans among some targets in a uniform current, for a distance."""
    uniform, moved, more_m = environment.at(0.0, 0j), list(targets), 0.0
    for number in range(_MOST_ROUNDS):
        like = uniformly(uniform, moved, cpa_m + more_m)
        plan = _in_real_current(like, model, uniform, environment, targets, cpa_m)
        passings = [*plan.targets, *(plan.conned.targets if plan.conned else ())]
        short_m = max((min(cpa_m, each.range_m - 1) - each.cpa_m for each in passings), default=0.0)
        if number and (short_m <= _WITHIN_M or not plan.feasible):
            return plan
        until_s = max((each.tcpa_s for each in plan.targets if each.dangerous), default=float(like.track.t_s[-1]))
        aside_m, t_s = plan.track.position_m - like.track.position_m, like.track.t_s
        if not number:
            mean_ms = complex(np.interp(until_s, t_s, aside_m)) / max(until_s, 1.0)
            uniform, aside_m = environment.flowing(uniform.current_ms + mean_ms), aside_m - mean_ms * t_s
        more_m += max(short_m, 0.0) + 1 if number else 0.0
        moved = [
            _moved(target, -complex(np.interp(seen.tcpa_s, t_s, aside_m)))
            for target, seen in zip(targets, plan.targets, strict=True)
        ]
    return refused(plan, f"In this current the best action found passes {short_m:.0f} m too close.")


def _moved(target: Target, by_m: complex) -> Target:
    place_m = target.range_m * direction(target.bearing_deg) + by_m
    return replace(target, bearing_deg=bearing_of(place_m), range_m=max(abs(place_m), 2.0))


def _in_real_current(
    plan: AvoidPlan,
    model: Model,
    uniform: Environment,
    environment: Environment,
    targets: Sequence[Target],
    cpa_m: float,
) -> AvoidPlan:
    """The plan with its tracks, passes and corridor as they are in the real current, among the real targets."""
    start = model.steady(plan.speed_kn, plan.course_before_deg, uniform) if plan.speed_kn else None
    start = start or State(plan.speed_kn, plan.course_before_deg)

    def flown(orders: Sequence[Order], track: Track) -> Track:
        if model.can(Ability.WEATHER) and plan.speed_kn:
            # Left to herself she would sheer as the current changes, so the helmsman has her from the start.
            held = Order(0.0, standing_helm_deg(start), start.heading_deg)
            return model.fly([held, *orders], start, track.t_s, environment)
        water_m = track.position_m - uniform.current_ms * track.t_s
        return carried(replace(track, north_m=water_m.real, east_m=water_m.imag), environment)

    seen = [
        replace(each, bearing_deg=target.bearing_deg, range_m=target.range_m)
        for each, target in zip(plan.targets, targets, strict=True)
    ]
    steered = (
        [Order(0.0, standing_helm_deg(start), start.heading_deg)] if model.can(Ability.WEATHER) and plan.start_s else []
    )
    track, conned, corridor = flown(plan.orders, plan.track), plan.conned, plan.corridor
    plan = replace(
        plan, targets=seen, asked_cpa_m=cpa_m, orders=steered[: not plan.orders or plan.orders[0].t_s > 0] + plan.orders
    )
    if conned:
        real = flown(conned.orders, conned.track)
        if corridor:
            aside_m = np.interp(corridor.t_s, real.t_s, real.position_m - conned.track.position_m)
            middle_m, members_m = corridor.north_m + 1j * corridor.east_m + aside_m, corridor.members_m + aside_m
            corridor = replace(corridor, north_m=middle_m.real, east_m=middle_m.imag, members_m=members_m)
        passed = passed_on(plan, real)
        conned = replace(conned, track=real, targets=passed, cpa_m=min(each.cpa_m for each in passed))
    warnings = (
        plan.warnings + current_warnings(environment, track.t_s, track.position_m) + [_IN_THE_MEAN] * bool(plan.orders)
    )
    return replace(
        plan,
        track=track,
        targets=passed_on(plan, track) if targets else [],
        conned=conned,
        corridor=corridor,
        warnings=warnings,
    )
