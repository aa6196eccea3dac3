"""Rule 17: when a ship that stands on may act, and when she must.

The rule gives no figures, so each time is the moment at which some manoeuvre stops being enough.
"""

from dataclasses import replace

import numpy as np

from wheelover.models.swing import CannotSteerError
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.avoid.plan import AvoidPlan, Passing
from wheelover.traffic.approaches import Path, Traffic
from wheelover.traffic.encounter import Target
from wheelover.units import direction

_ORDINARY_DEG, _BOLD_DEG, _LAST_DEG = 30.0, 60.0, 90.0
# Her handling is not known. She is taken to run this many of her lengths, and then to be on her new course.
_HER_ADVANCE_LENGTHS = 3.5
_STEPS = 400


def with_rule_17(search: EvasionSearch, plan: AvoidPlan, sides: list[float]) -> AvoidPlan:
    """The plan with both times for each ship that we stand on to."""
    hard_over = search.with_ship(search.model, search.model.most_helm_deg)
    targets = [
        _timed(search, hard_over, number, each, sides or [1.0]) if each.role == "stand on" else each
        for number, each in enumerate(plan.targets)
    ]
    return replace(plan, targets=targets)


def standing_on_until_s(plan: AvoidPlan) -> float:
    """How long the rules bid her hold on: zero if she is to keep clear of any dangerous target."""
    return min((each.may_act_s or 0.0 for each in plan.targets if each.dangerous), default=0.0)


def _timed(search: EvasionSearch, hard_over: EvasionSearch, number: int, seen: Passing, sides: list[float]) -> Passing:
    own_m, wanted_m = search.model.loading.ship.length_m, float(search.wanted_m[number])
    her_m, target, until_s = seen.length_m or own_m, search.targets[number], seen.tcpa_before_s
    may_s = min(
        _her_last_s(target, her_m, _ORDINARY_DEG, search.velocity_ms, wanted_m, until_s),
        _our_last_s(search, number, [side * _BOLD_DEG for side in sides], wanted_m, until_s),
    )
    touching_m, must_s = own_m + her_m, None
    if seen.cpa_before_m < touching_m:
        must_s = min(
            _her_last_s(target, her_m, _LAST_DEG, search.velocity_ms, touching_m, until_s),
            _our_last_s(hard_over, number, [side * _LAST_DEG for side in sides], touching_m, until_s),
        )
    return replace(seen, may_act_s=may_s if must_s is None else min(may_s, must_s), must_act_s=must_s)


def _her_last_s(
    target: Target, length_m: float, change_deg: float, own_ms: complex, wanted_m: float, until_s: float
) -> float:
    """The last moment at which that alteration of hers, to either side, gives the distance by itself."""
    line = target.line_at(until_s - 1e-6)
    starts = np.linspace(min(max(line.from_s, target.from_s), until_s), until_s, _STEPS)
    turned_s = starts + _HER_ADVANCE_LENGTHS * length_m / max(abs(line.velocity_ms), 1e-3)
    t_s = np.stack([starts, turned_s], -1)
    us = Traffic(np.array([0j]), np.array([own_ms]), np.array([np.inf]))
    paths = (
        Path(t_s, line.position_m + line.velocity_ms * t_s, np.full(_STEPS, line.velocity_ms * direction(change)))
        for change in (change_deg, -change_deg)
    )
    clears = np.max([us.on_path(path)[0][:, 0] for path in paths], axis=0) >= wanted_m
    return float(starts[clears].max(initial=starts[0]))


def _our_last_s(search: EvasionSearch, number: int, changes_deg: list[float], wanted_m: float, until_s: float) -> float:
    """The last moment at which one of those alterations of ours, flown, keeps her at that distance."""
    alone = search.among([number], np.array([wanted_m]))
    try:
        return max(alone.latest_start(change_deg, 0.0, until_s)[0] or 0.0 for change_deg in changes_deg)
    except CannotSteerError:
        return 0.0
