"""A log's positions, less those that no ship could have reached."""

import numpy as np

from wheelover.fitting.log import Channel
from wheelover.geodesy import radii_m
from wheelover.limits import MAX_SPEED_KN
from wheelover.units import KNOT_MS, Array, wrap_180

# A step is a jump if it is longer than this, plus this many times what she usually makes in the time, or her most.
_NEAR_M, _TIMES_USUAL, _LEAST_SPEED_MS = 100.0, 5.0, 15.0


def sound_fixes(north: Channel, east: Channel, in_metres: bool = False) -> tuple[Channel, Channel, list[str]]:
    """Latitudes and longitudes without their jumps, and a warning that counts those.

    The fixes fall into runs that hang together. The longest is kept, and each other that she could have reached.
    """
    t_s, ones, others = north.t_s, north.values, east.at(north.t_s)

    def step_m(start: slice | int, end: slice | int) -> Array:
        if in_metres:
            return np.hypot(ones[end] - ones[start], others[end] - others[start])
        radii = radii_m(np.asarray((ones[start] + ones[end]) / 2))
        across = radii[1] * np.radians(wrap_180(others[end] - others[start]))
        return np.hypot(radii[0] * np.radians(ones[end] - ones[start]), across)

    if len(t_s) < 3:
        return north, east, []
    steps_m, spans_s = step_m(slice(-1), slice(1, None)), np.diff(t_s)
    # A wrong unit of time or length makes every step long, and is found by other checks.
    usual_ms = float(np.percentile(steps_m / spans_s, 75 if len(t_s) > 12 else 30))
    most_ms = max(min(max(_TIMES_USUAL * usual_ms, _LEAST_SPEED_MS), MAX_SPEED_KN * KNOT_MS), 2 * usual_ms)
    breaks = np.flatnonzero(steps_m > _NEAR_M + most_ms * spans_s) + 1
    if not breaks.size:
        return north, east, []
    runs = list(zip([0, *breaks.tolist()], [*breaks.tolist(), len(t_s)], strict=True))
    main = max(range(len(runs)), key=lambda at: (in_metres or ones[runs[at][0]] != 0, runs[at][1] - runs[at][0]))
    kept = np.zeros(len(t_s), bool)
    kept[slice(*runs[main])] = True
    for side, later in ((runs[main + 1 :], True), (runs[:main][::-1], False)):
        last = runs[main][1] - 1 if later else runs[main][0]
        for start, end in side:
            near, far = (start, end - 1) if later else (end - 1, start)
            if step_m(last, near) <= _NEAR_M + most_ms * abs(t_s[near] - t_s[last]):
                kept[start:end], last = True, far
    first = int(breaks[0])
    words = (
        f"Positions that jump further than she could go were left out: {(~kept).sum():,}. The first jump is "
        f"{steps_m[first - 1] / 1000:,.4g} km, at {t_s[first] - t_s[0]:.0f} s."
    )
    return Channel(t_s[kept], ones[kept]), Channel(t_s[kept], others[kept]), [words]
