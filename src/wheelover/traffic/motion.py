"""A vessel's velocity: as she reports it, unless her yawing or her own places say otherwise."""

import cmath
import math
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from wheelover.traffic.places import step_m
from wheelover.traffic.tracks import LEAST_PLACES, Run

_LEAST_SPAN_S, _UNDER_WAY_MS = 30.0, 1.5
# Her places contradict her reports if the two differ by this much, and this share of the greater.
_CONTRADICTS_MS, _CONTRADICTS = 1.0, 0.2
_YAW_DEG, _SPIKE_DEG, _MOST_RATE_DEG_S = 1.0, 10.0, 5.0


class Judged(NamedTuple):
    """The velocity to go by, and the `other` that may be the truth. Her place may be `frozen`."""

    velocity_ms: complex
    other_ms: complex | None = None
    frozen: bool = False


def motion_of(run: Run, reported_ms: complex, clock_step_s: float) -> Judged:
    """What to make of the last velocity that was reported in that run."""
    trail = [(t_s, place, velocity) for t_s, place, velocity in run.trail if velocity is not None]
    if len(trail) < LEAST_PLACES or (span_s := trail[-1][0] - trail[0][0]) < _LEAST_SPAN_S:
        return Judged(reported_ms)
    # By the mean of what she reported on the way, so that a real turn contradicts nothing.
    said_ms = sum((one[2] + other[2]) / 2 * (other[0] - one[0]) for one, other in pairwise(trail)) / span_s

    def differs(made_ms: complex) -> bool:
        return abs(made_ms - said_ms) > _CONTRADICTS_MS + (_CONTRADICTS + 2 * clock_step_s / span_s) * max(
            abs(made_ms), abs(said_ms)
        )

    if differs(step_m(trail[0][1], trail[-1][1]) / span_s) and differs(made_ms := run.made_good_ms() or 0j):
        return Judged(reported_ms, 0j, frozen=True) if abs(made_ms) < 0.1 else Judged(made_ms, reported_ms)
    if abs(said_ms) < _UNDER_WAY_MS or not reported_ms:
        return Judged(reported_ms)
    *earlier, last = (math.degrees(cmath.phase(each / said_ms)) for each in (*(row[2] for row in trail), reported_ms))
    sides = [each > 0 for each in earlier if abs(each) > _YAW_DEG]
    if sum(one != other for one, other in pairwise(sides)) >= 2 and abs(last) < 1.3 * max(map(abs, earlier)):
        return Judged(cmath.rect(median(abs(row[2]) for row in trail), cmath.phase(run.made_good_ms() or said_ms)))
    now_s = run.last.t_s or 0.0
    since_s, _, before_ms = next(row for row in reversed(trail) if row[0] < now_s)
    if before_ms and abs(math.degrees(cmath.phase(reported_ms / before_ms))) > _SPIKE_DEG + _MOST_RATE_DEG_S * (
        now_s - since_s
    ):
        return Judged(before_ms, reported_ms)
    return Judged(reported_ms)
