"""A turn on the chart."""

from collections.abc import Callable

from wheelover.models.choice import AnyModel
from wheelover.planning.afloat import HULL_ALONE, checker_for, in_charted_depth, way_of, with_verdict
from wheelover.planning.corridor import Doubt
from wheelover.planning.turn.plan import TurnPlan
from wheelover.planning.waters import Waters

# She is checked until this many lengths after she has settled.
_BEYOND_LENGTHS = 1.0


def turn_on_the_chart(
    planned: Callable[[Waters, Doubt | None], TurnPlan], waters: Waters, doubt: Doubt | None, asked: AnyModel
) -> TurnPlan:
    """The turn in the depth that the chart gives along it, checked from her position until she is steady."""
    plan = planned(waters, None)
    assert plan.flown_in is not None
    checker = checker_for(waters, plan.flown_in[0])
    last_s = plan.orders[-1].t_s if plan.orders else None
    waters, warnings = in_charted_depth(checker, waters, plan, plan.track, last_s, asked)
    plan = planned(waters, doubt)
    if plan.track is None or plan.flown_in is None:
        return plan
    track, end_s = (plan.conned.track, plan.conned.end_s) if plan.conned else (plan.track, plan.end_s or 0.0)
    way = way_of(track, end_s + _BEYOND_LENGTHS * plan.flown_in[0].length_s(plan.speed_kn), plan.corridor)
    return with_verdict(plan, checker.check(way, [HULL_ALONE] * (plan.corridor is None)), warnings)
