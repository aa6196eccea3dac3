"""The 95 % range of each IMO figure, and the corridor round each turning circle."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wheelover.models.abilities import Ability
from wheelover.models.ensemble import members
from wheelover.models.manoeuvres.course import Course
from wheelover.models.manoeuvres.steering import TurningCircle
from wheelover.models.orders import Order
from wheelover.planning.corridor import Corridor, Doubt, basis_of, corridor_of
from wheelover.planning.strays import vector_errors_ms, windy
from wheelover.trials.imo.criteria import Criterion
from wheelover.trials.imo.scope import why_no_verdict


@dataclass(frozen=True)
class Range:
    """Where a figure lies 19 times in 20, and the share of members that keep within its limit.

    A bound is None if members never finish. `pass_share` is that share too, or None where there is no verdict.
    """

    low: float | None
    high: float | None
    pass_share: float | None
    within_share: float


@dataclass(frozen=True)
class TrialCorridor:
    """Each judged criterion's range, by its name, and the corridor round the turning circle to each side."""

    doubt: Doubt
    basis: str
    criteria: dict[str, Range]
    turning: dict[str, Corridor]


def trial_corridor(
    course: Course, turning: dict[str, TurningCircle], judge: Callable[[Course], list[Criterion]], doubt: Doubt
) -> TrialCorridor:
    """Judge every member, each with other values of the model's parameters."""
    model = course.model
    if model.can(Ability.CLOSED_FORM):
        model.need([Ability.PARAMETERS], "corridor")
    model.need([Ability.WEATHER] * bool(doubt.wind_kn), "wind_doubt_kn")
    rng = np.random.default_rng([doubt.seed, 0])
    judged = []
    for member, gust in zip(
        members(model, doubt.members, rng), vector_errors_ms(rng, doubt.members, doubt.wind_kn), strict=True
    ):
        environment = windy(course.environment, gust) if doubt.wind_kn else course.environment
        # A member that cannot even hold her course in that weather has nothing to be judged on.
        if member.steady(course.speed_kn, 0.0, environment):
            judged.append(judge(Course(member, course.speed_kn, environment)))
    # The members' gusts are doubt about the trial's weather, so they do not take its verdict away.
    ranges, no_verdict = {}, why_no_verdict(model.loading, course.speed_kn, course.environment)
    for column in zip(*judged, strict=True):
        if any(each.within_limit is not None for each in column):
            values = [np.inf if each.value is None else each.value for each in column]
            low, high = (
                float(each) if np.isfinite(each) else None
                for each in np.quantile(values, [0.025, 0.975], method="nearest")
            )
            # A stop that came from another model is the same for every member, and so has no range.
            if low is None or low != high:
                share = sum(bool(each.within_limit) for each in column) / doubt.members
                ranges[column[0].name] = Range(low, high, None if no_verdict else share, share)
    corridors = {
        side: corridor_of(
            model,
            course.environment,
            course.start,
            [Order(0.0, each.rudder_deg)],
            each.track,
            (0.0, each.marks[:2][-1].time_s),
            doubt,
        )
        for side, each in turning.items()
        if each.track is not None
    }
    return TrialCorridor(doubt, basis_of(model), ranges, corridors)
