"""Finding the moment for the wheel-over that leaves her on the next leg."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from wheelover.models.swing import CannotSteerError
from wheelover.planning.route.moments import Swings
from wheelover.planning.route.runs import Run, Straight, fly_run
from wheelover.planning.search import root_between
from wheelover.units import KNOT_MS

ON_LEG_M = 0.5
_SECANT_STEPS = 5
_SCAN_POINTS = 7
_JUMP_M = 15.0


@dataclass(frozen=True)
class _Tries:
    """The runs that have been flown for one turn, by the time of their wheel-over."""

    before: Straight | Run
    leg: int
    ahead_m: float
    aim_m: float
    swings: Swings
    runs: dict[float, Run]

    def flown(self, t_s: float) -> Run:
        if t_s not in self.runs:
            last = next(reversed(self.runs.values()), None)
            self.runs[t_s] = fly_run(self.before, t_s, self.leg, self.ahead_m, self.swings, last)
        return self.runs[t_s]

    def miss_m(self, t_s: float) -> float:
        return self.flown(t_s).miss_m - self.aim_m


def place_run(
    before: Straight | Run,
    leg: int,
    guess_s: float,
    ahead_m: float,
    swings: Swings,
    within_m: float = ON_LEG_M,
    tried: Run | None = None,
    aim_m: float = 0.0,
) -> Run | None:
    """The run out of `before` that ends `aim_m` to starboard of leg number `leg`, or None if no moment gives one.

    `tried` is the run from `guess_s`, if it has been flown.
    """
    passage = before.passage
    reach_m = passage.lines[before.leg].length_m + 2 * passage.model.loading.ship.length_m
    first_s = before.start_s + (1.0 if isinstance(before, Run) else 0.0)
    last_s = max(before.time_at(reach_m), guess_s)
    if last_s <= first_s:
        return None

    tries = _Tries(before, leg, ahead_m, aim_m, swings, {tried.start_s: tried} if tried else {})
    # On a straight run, each second's delay carries her this much further to starboard of the new leg.
    change_deg = sum(map(passage.change_deg, range(before.leg + 1, leg + 1)))
    slope_ms = -before.speed_kn * KNOT_MS * math.sin(math.radians(change_deg))
    found_s = _by_secant(tries.miss_m, min(max(guess_s, first_s), last_s), slope_ms, (first_s, last_s), within_m)
    if found_s is not None:
        return tries.flown(found_s)
    near = min(tries.runs.values(), key=lambda run: abs(run.miss_m - aim_m), default=None)
    if near and passage.environment.varies and abs(near.miss_m - aim_m) < _JUMP_M:
        # Each moment has its own current and so its own swing, which makes the miss jump. With one swing it is smooth.
        fixed = replace(tries, swings=lambda start, alteration_deg: near.swing, runs={near.start_s: near})
        found_s = _by_secant(fixed.miss_m, near.start_s, slope_ms, (first_s, last_s), within_m)
        if found_s is not None:
            return fixed.flown(found_s)
    if isinstance(before, Run):
        found_s = _by_scan(tries.miss_m, first_s, min(last_s, before.settled_s), within_m)
    return None if found_s is None else tries.flown(found_s)


def _by_secant(
    miss_m: Callable[[float], float], t_s: float, slope_ms: float, span_s: tuple[float, float], within_m: float
) -> float | None:
    first_s, last_s = span_s
    try:
        for _ in range(_SECANT_STEPS):
            if abs(miss_m(t_s)) <= within_m:
                return t_s
            next_s = min(max(t_s - miss_m(t_s) / slope_ms, first_s), last_s) if abs(slope_ms) > 1e-6 else t_s
            if next_s == t_s:
                break
            slope_ms, t_s = (miss_m(next_s) - miss_m(t_s)) / (next_s - t_s), next_s
    except CannotSteerError:
        pass
    return None


def _by_scan(miss_m: Callable[[float], float], first_s: float, last_s: float, within_m: float) -> float | None:
    """The latest moment that serves. In mid-swing the miss is no straight line, and some moments give no turn."""

    def beyond_m(t_s: float) -> float:
        return miss if abs(miss := miss_m(t_s)) > within_m else 0.0

    later_s = None
    for t_s in np.linspace(last_s, first_s, _SCAN_POINTS).tolist() if last_s > first_s else ():
        try:
            beyond_m(t_s)
            root_s = None if later_s is None else root_between(beyond_m, t_s, later_s, 1e-2)
            if root_s is not None and beyond_m(root_s) == 0:
                return root_s
            later_s = t_s
        except CannotSteerError:
            continue
    return None
