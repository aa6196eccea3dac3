"""Shooting both ways from the point of least tension, since integration is stable towards rising tension.

The unknowns are that point's depth and tension. The conditions are the chord, and the depth of the lower end.
Newton's steps are written out here because SciPy's would cost more in calls than the whole solution does.
"""

import math

import numpy as np

from wheelover.jit import entry, part
from wheelover.tether import layout as at
from wheelover.tether.compiled.marching import WORK_ROWS, march, tension
from wheelover.units import Array

_MOST_ITERATIONS, _MOST_HALVINGS = 60, 12
BOTTOM, _TOP, _TRIAL, _MISS, _MOVED, _JACOBIAN = range(WORK_ROWS, WORK_ROWS + 6)
SPACE_ROWS = _JACOBIAN + 4


@part
def _fly(
    cables: Array, water: Array, exact: bool, point: Array, pieces: int, paths: Array, space: Array
) -> tuple[int, int]:
    for i in range(6):
        space[BOTTOM, i] = space[_TOP, i] = point[i]
    k, arc = int(point[at.CABLE]), point[at.ARC]
    return (
        march(cables, water, exact, space[BOTTOM], k, arc, -1, pieces, paths[0], space),
        march(cables, water, exact, space[_TOP], k, arc, 1, pieces, paths[1], space),
    )


@part
def _miss(goal: Array, counts: tuple[int, int], space: Array, row: int) -> float:
    for i in range(3):
        space[row, i] = space[_TOP, i] - space[BOTTOM, i] - goal[i]
    space[row, 3] = space[BOTTOM, at.DEPTH] - goal[3]
    size = math.sqrt(space[row, 0] ** 2 + space[row, 1] ** 2 + space[row, 2] ** 2 + space[row, 3] ** 2)
    return size if counts[0] and counts[1] else math.inf


@part
def _eliminate(rows: Array) -> None:
    """Solve four equations in place, by Gauss and Jordan. Column 4 is the right side, and then the answer."""
    for i in range(4):
        pivot = i
        for j in range(i, 4):
            pivot = j if abs(rows[j, i]) > abs(rows[pivot, i]) else pivot
        for column in range(5):
            rows[i, column], rows[pivot, column] = rows[pivot, column], rows[i, column]
        size = rows[i, i] if rows[i, i] else math.inf
        for column in range(5):
            rows[i, column] /= size
        for j in range(4):
            factor = rows[j, i] * (j != i)
            for column in range(5):
                rows[j, column] -= factor * rows[i, column]


@part
def _set(into: Array, point: Array) -> None:
    for i in range(at.POINT):
        into[i] = point[i]


@entry("the tether")
def shoot(
    cables: Array,
    water: Array,
    exact: bool,
    goal: Array,
    point: Array,
    allowed_m: float,
    load: float,
    paths: Array,
    space: Array,
) -> tuple[float, int, int]:
    """Improve `point` until the miss is within `allowed_m`. `load` is the order of the whole load on the cables.

    Returns the miss, and the number of points down and up in `paths`. `space[BOTTOM]` is left with the state below the
    lowest body.
    """
    trial, rows, length = space[_TRIAL], space[_JACOBIAN:], np.sum(cables[:, at.LENGTH])
    counts = _fly(cables, water, exact, point, 1, paths, space)
    miss = _miss(goal, counts, space, _MISS)
    flat = goal[1] == 0 and point[at.PULL + 1] == 0
    for layer in range(water.shape[1]):
        flat = flat and water[2, layer] == 0
    for _ in range(_MOST_ITERATIONS):
        if miss <= allowed_m or miss == math.inf:
            break
        for side in range(2):
            for j in range(counts[side]):
                if tension(paths[side, j]) < 0.7 * tension(point):
                    _set(point, paths[side, j])
        for unknown in range(4):
            if (unknown == 0 and water.shape[1] == 1) or (unknown == 2 and flat):
                # Depth changes nothing else in a uniform stream, and nothing leaves the plane of a flat rig.
                for i in range(4):
                    rows[i, unknown] = 1.0 if i == 3 - unknown else 0.0
                continue
            _set(trial, point)
            nudge = 1e-5 * (tension(point) + 1e-4 * load if unknown else 0.1 * length)
            trial[at.DEPTH + unknown] += nudge
            _miss(goal, _fly(cables, water, exact, trial, 1, paths, space), space, _MOVED)
            for i in range(4):
                rows[i, unknown], rows[i, 4] = (space[_MOVED, i] - space[_MISS, i]) / nudge, -space[_MISS, i]
        _eliminate(rows)
        change = math.sqrt(rows[1, 4] ** 2 + rows[2, 4] ** 2 + rows[3, 4] ** 2)
        share, after = min(1.0, (2 * tension(point) + 0.1 * load) / max(change, 1e-300)), math.inf
        for _ in range(_MOST_HALVINGS):
            _set(trial, point)
            for unknown in range(4):
                trial[at.DEPTH + unknown] += share * rows[unknown, 4]
            counts = _fly(cables, water, exact, trial, 1, paths, space)
            after = _miss(goal, counts, space, _MISS)
            if after < (1 - 0.1 * share) * miss:
                break
            share /= 2
        if not after < miss:
            break
        _set(point, trial)
        miss = after
    counts = _fly(cables, water, exact, point, max(100 // len(cables), 8), paths, space)
    return _miss(goal, counts, space, _MISS), counts[0], counts[1]
