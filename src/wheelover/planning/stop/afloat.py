"""A stop on the chart."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wheelover.charts.sweep import Way
from wheelover.models.choice import AnyModel
from wheelover.planning.afloat import HULL_ALONE, checker_for, in_charted_depth, way_of, with_verdict
from wheelover.planning.corridor import Corridor, Doubt
from wheelover.planning.stop.plan import StopPlan
from wheelover.planning.waters import Waters


def stop_on_the_chart(
    planned: Callable[[Waters, Doubt | None], StopPlan], waters: Waters, doubt: Doubt | None, asked: AnyModel
) -> StopPlan:
    """The stop in the depth that the chart gives along it, checked from her position to as far as she may run."""
    plan = planned(waters, None)
    assert plan.flown_in is not None
    checker = checker_for(waters, plan.flown_in[0])
    waters, warnings = in_charted_depth(checker, waters, plan, plan.track, plan.end_s, asked)
    plan = planned(waters, doubt)
    if plan.track is None:
        return plan
    track = plan.conned.track if plan.conned else plan.track
    way = way_of(track, float(track.t_s[-1]), plan.corridor)
    way = _overrun(way, plan.corridor) if plan.corridor else way
    return with_verdict(plan, checker.check(way, [HULL_ALONE] * (plan.corridor is None)), warnings)


def _overrun(way: Way, corridor: Corridor) -> Way:
    """The way with how far past her planned stop one ship in forty runs."""
    beyond_m = ((corridor.members_m[:, -1] - way.position_m[-1]) * np.exp(-1j * way.course[-1])).real
    return replace(way, ahead_m=np.append(way.ahead_m[:-1], max(float(np.quantile(beyond_m, 0.975)), 0.0)))
