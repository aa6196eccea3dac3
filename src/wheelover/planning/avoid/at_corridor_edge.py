"""The corridor round an evasion, and keeping the passing distance at its edge."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wheelover.models.orders import delayed
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.avoid.outcomes import limiting, refused
from wheelover.planning.avoid.plan import AvoidAlternatives, AvoidPlan
from wheelover.planning.corridor import Doubt, corridor_of
from wheelover.traffic.approaches import Path
from wheelover.units import Array

_MOST_ROUNDS = 6
_NEAREST_TARGETS = 40


def _spread(search: EvasionSearch, plan: AvoidPlan, doubt: Doubt) -> tuple[AvoidPlan, Array]:
    """The plan with its corridor, and each target's closest approach that one member in forty falls short of."""
    start_s, cpas = plan.start_s or 0.0, np.array([each.cpa_m for each in plan.targets])
    nearest = np.argsort(cpas - search.wanted_m)[:_NEAREST_TARGETS]
    near = np.sort(nearest)
    until_s = min(
        1.1 * max(plan.end_s or 0.0, *(plan.targets[each].tcpa_s for each in nearest[:5])), float(plan.track.t_s[-1])
    )
    orders = delayed([each for each in plan.orders if each.t_s >= start_s], -start_s)
    corridor = corridor_of(
        search.model, search.environment, search.start, orders, plan.track, (start_s, until_s), doubt
    )
    flown, t_s = corridor.members_m[:, ::-3][:, ::-1], corridor.t_s[::-3][::-1]
    flown, t_s = (
        np.hstack([np.zeros((len(flown), 1)), corridor.members_m[:, :1], flown]),
        np.concatenate([[0.0, start_s], t_s]),
    )
    paths = Path(np.broadcast_to(t_s, flown.shape), flown, (flown[:, -1] - flown[:, -2]) / (t_s[-1] - t_s[-2]))
    low = cpas - float(corridor.radius_m[-1])
    low[near] = np.minimum(np.quantile(search.traffic.only(near).on_path(paths)[0], 0.025, axis=0), cpas[near])
    passings = [
        replace(each, cpa_low_m=max(edge_m, 0.0)) for each, edge_m in zip(plan.targets, low.tolist(), strict=True)
    ]
    return replace(plan, corridor=corridor, targets=passings), low


def with_corridor(search: EvasionSearch, evade: Callable[[], AvoidPlan], doubt: Doubt, at_edge: bool) -> AvoidPlan:
    """The evasion with its corridor. With `at_edge` it is planned again, wider, until the edge keeps the distance."""
    asked_m, plan = search.wanted_m, evade()
    for _ in range(_MOST_ROUNDS):
        if not plan.feasible:
            widened = search.wanted_m is not asked_m
            return (
                replace(plan, reason=f"The corridor's edge cannot be kept at that distance. {plan.reason}")
                if widened
                else plan
            )
        if plan.action != "alter" and search.model.exact_turns:
            if at_edge:
                return refused(
                    plan, "No one alteration keeps that distance at the corridor's edge, and this plan has no corridor."
                )
            return replace(
                plan, warnings=[*plan.warnings, "On a linear model only a single alteration has a corridor."]
            )
        plan, low = _spread(search, plan, doubt)
        short = low < asked_m - 0.5
        if not at_edge or not short.any():
            return plan
        cpas = np.array([each.cpa_m for each in plan.targets])
        search.wanted_m = np.where(
            short, np.maximum(search.wanted_m, cpas) + 1.1 * (asked_m - low) + 1, search.wanted_m
        )
        last, plan = plan, evade()
    nearest = AvoidAlternatives(min(each.cpa_low_m or 0.0 for each in limiting(last)), last.alteration_deg)
    return replace(
        last,
        feasible=False,
        reason="No alteration was found that keeps that distance at the corridor's edge.",
        nearest=nearest,
    )
