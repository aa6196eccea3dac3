"""Integrating dT/ds + R + q = 0 and dx/ds = T/|T| along a chain of cables, by Tsitouras's pair."""

import math

from wheelover.jit import part
from wheelover.runge_kutta import ERROR, STAGES
from wheelover.tether import layout as at
from wheelover.units import Array

_TOLERANCE = 1e-10
WORK_ROWS = 8


@part
def tension(y: Array) -> float:
    """The size of a point's tension."""
    return math.sqrt(y[3] * y[3] + y[4] * y[4] + y[5] * y[5])


@part
def _flow(water: Array, depth: float) -> tuple[float, float]:
    low, high = 0, water.shape[1] - 1
    if depth <= water[0, 0] or depth >= water[0, high] or high == 0:
        end = 0 if depth <= water[0, 0] else high
        return water[1, end], water[2, end]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if water[0, middle] <= depth else (low, middle)
    share = (depth - water[0, low]) / (water[0, high] - water[0, low])
    return water[1, low] + share * (water[1, high] - water[1, low]), water[2, low] + share * (
        water[2, high] - water[2, low]
    )


@part
def _slope(cable: Array, water: Array, exact: bool, y: Array, dy: Array) -> None:
    """With no tension a cable has no direction, and gets nowhere. The catenary takes all the flow as across it."""
    u, v = _flow(water, y[at.DEPTH])
    size = max(tension(y), 1e-300)
    dy[0], dy[1], dy[2] = y[3] / size, y[4] / size, y[5] / size
    along = u * dy[0] + v * dy[1] if exact else 0.0
    across_x, across_y, across_z = u - along * dy[0], v - along * dy[1], -along * dy[2]
    normal = cable[at.NORMAL] * math.sqrt(across_x * across_x + across_y * across_y + across_z * across_z)
    tangential = cable[at.TANGENTIAL] * abs(along) * along
    dy[3] = -normal * across_x - tangential * dy[0]
    dy[4] = -normal * across_y - tangential * dy[1]
    dy[5] = -normal * across_z - tangential * dy[2] - cable[at.WEIGHT]


@part
def _note(y: Array, dy: Array, k: int, arc: float, point: Array) -> None:
    for i in range(6):
        point[i] = y[i]
    load, along = tension(dy), dy[0] * dy[3] + dy[1] * dy[4] + dy[2] * dy[5]
    point[at.CABLE], point[at.ARC] = k, arc
    point[at.CURVATURE] = math.sqrt(max(load * load - along * along, 0.0)) / max(tension(y), 1e-9 * load, 1e-300)


@part
def _pass_body(cable: Array, water: Array, y: Array, sense: float) -> None:
    u, v = _flow(water, y[at.DEPTH])
    drag = sense * cable[at.BODY_DRAG] * math.hypot(u, v)
    y[3], y[4], y[5] = y[3] - drag * u, y[4] - drag * v, y[5] - sense * cable[at.BODY_WEIGHT]


@part
def _try_step(cable: Array, water: Array, exact: bool, y: Array, step: float, work: Array) -> float:
    """Row 0 of `work` is the slope at `y`. Leaves the new point in row 7, and returns its error over that allowed."""
    for stage in range(6):
        for i in range(6):
            total = 0.0
            for j in range(stage + 1):
                total += STAGES[stage + 1, j] * work[j, i]
            work[7, i] = y[i] + step * total
        _slope(cable, water, exact, work[7], work[stage + 1])
    worst, length = 0.0, cable[at.LENGTH]
    for i in range(6):
        total = 0.0
        for j in range(7):
            total += ERROR[j] * work[j, i]
        scale = length if i < 3 else tension(y) + 1e-3 * length * tension(work[0]) + 1e-300
        worst = max(worst, abs(step * total) / (_TOLERANCE * scale))
    return worst


@part
def march(
    cables: Array,
    water: Array,
    exact: bool,
    y: Array,
    k: int,
    arc: float,
    sense: int,
    pieces: int,
    path: Array,
    work: Array,
) -> int:
    """Carry `y` from `arc` up cable `k` to the top (`sense` 1) or to below the bottom body (-1).

    Each cable is cut in at least `pieces`. Returns how many points were put in `path`, or 0 if it was too small.
    """
    count, most_tries = 0, at.MOST_STEPS_A_CABLE + at.MOST_STEPS_A_LAYER * water.shape[1]
    while 0 <= k < len(cables):
        cable = cables[k]
        end, step = cable[at.LENGTH] * (sense > 0), 0.01 * cable[at.LENGTH]
        _slope(cable, water, exact, y, work[0])
        _note(y, work[0], k, arc, path[count])
        count, tries = count + 1, 0
        while arc != end:
            step, tries = min(step, cable[at.LENGTH] / pieces, abs(end - arc)), tries + 1
            error = _try_step(cable, water, exact, y, sense * step, work)
            if tries >= most_tries or count + len(cables) >= len(path) or not math.isfinite(tension(work[7])):
                return 0
            if error <= 1:
                arc = end if step == abs(end - arc) else arc + sense * step
                for i in range(6):
                    y[i], work[0, i] = work[7, i], work[6, i]
                _note(y, work[0], k, arc, path[count])
                count += 1
            step *= min(max(0.85 * max(error, 1e-10) ** -0.2, 0.1), 5.0)
        if sense < 0 or k + 1 < len(cables):
            _pass_body(cables[k + (sense > 0)], water, y, sense)
        k += sense
        arc = cables[max(k, 0), at.LENGTH] if sense < 0 else 0.0
    return count
