"""An evasion on the chart. It is never one that is unsafe, unless the user has fixed it."""

from collections.abc import Callable
from dataclasses import replace

from wheelover.charts.check import Checker
from wheelover.charts.result import UNSAFE, ChartCheck
from wheelover.models.choice import AnyModel
from wheelover.models.track import Track
from wheelover.planning.afloat import HULL_ALONE, checker_for, in_charted_depth, way_of, with_verdict
from wheelover.planning.avoid.alterations import PAST_LENGTHS
from wheelover.planning.avoid.plan import AvoidPlan
from wheelover.planning.waters import Waters

# With no danger she is checked for this many lengths.
_HOLDING_LENGTHS = 10.0
# Actions are searched with a fixed margin, as so many times her corridor. A wider is tried if the check disagrees.
_MARGINS = (1.0, 1.5, 3.0)


def evasion_on_the_chart(
    planned: Callable[..., AvoidPlan], waters: Waters, asked: AnyModel, *, free: bool, free_start: bool
) -> AvoidPlan:
    """`free` if the action may be chosen, and `free_start` if only its start may."""
    plan = planned(waters)
    assert plan.flown_in is not None
    checker = checker_for(waters, plan.flown_in[0])
    last_s = plan.orders[-1].t_s if plan.orders else None
    waters, warnings = in_charted_depth(checker, waters, plan, plan.track, last_s, asked)
    corridor_m = float(plan.corridor.beside_m.max()) if plan.corridor else 0.0
    check = _checked(checker, plan)
    for times in _MARGINS if plan.orders else ():

        def bar(track: Track, until_s: float, margin_m: float = times * corridor_m + 2 * times) -> str | None:
            return checker.danger(way_of(track, until_s, margin_m=margin_m))

        check = _checked(checker, plan := planned(waters, bar))
        if check.verdict == UNSAFE and free_start and plan.start_s:
            why, sooner = check.findings[0].words, planned(waters, bar, 0.0)
            if sooner.feasible and (again := _checked(checker, sooner)).verdict != UNSAFE:
                ruled_out = f"The chart rules out the latest start. {why}"
                plan, check = replace(sooner, ruled_out=[ruled_out, *sooner.ruled_out]), again
        if check.verdict != UNSAFE or not plan.feasible or not free:
            break
    return with_verdict(plan, check, warnings)


def _checked(checker: Checker, plan: AvoidPlan) -> ChartCheck:
    assert plan.flown_in is not None
    length_s = plan.flown_in[0].length_s(max(plan.speed_kn, 1.0))
    track, targets = (plan.conned.track, plan.conned.targets) if plan.conned else (plan.track, plan.targets)
    passed_s = max((each.tcpa_s for each in targets if each.dangerous), default=0.0)
    until_s = (
        max(passed_s + PAST_LENGTHS * length_s, plan.orders[-1].t_s) if plan.orders else _HOLDING_LENGTHS * length_s
    )
    held = f"She holds her course, and is checked for the next {min(until_s, track.t_s[-1]) / 60:.0f} min only."
    notes = [HULL_ALONE] * (plan.corridor is None) + [held] * (not plan.orders)
    return checker.check(way_of(track, until_s, plan.corridor), notes)
