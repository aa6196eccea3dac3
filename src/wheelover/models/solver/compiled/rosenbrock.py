"""The integrator's step for stiff equations: RODAS, of order 4 and L-stable (Hairer and Wanner, 1996)."""

import math

import numpy as np

from wheelover.jit import part, template
from wheelover.models.solver.compiled.integrator import Hook, step_growth
from wheelover.models.solver.layout import NEVER, ON_A_RAMP, SLOPE, Record
from wheelover.units import Array

_GAMMA = 0.25
_NODES = np.array([0, 0.386, 0.21, 0.63, 1, 1])
# fmt: off
_STAGES = np.array([
    [0, 0, 0, 0, 0],
    [1.544, 0, 0, 0, 0],
    [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1],
])
_COUPLING = np.array([
    [0, 0, 0, 0, 0],
    [-5.6688, 0, 0, 0, 0],
    [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160, 0],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
])
_DENSE = np.array([
    [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
    [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
])
# fmt: on
# The rows of `work`: six stages, the slope at the start, the pivots, and then the matrix.
_FIRST_SLOPE, _PIVOTS, _MATRIX = 6, 7, 8


@part
def _factorise(matrix: Array, pivots: Array) -> None:
    """LU in place, with row pivoting. Most of the matrix is zero, and those rows are passed over."""
    size = len(pivots)
    for k in range(size):
        best = k
        for i in range(k + 1, size):
            best = i if abs(matrix[i, k]) > 10 * abs(matrix[best, k]) else best
        pivots[k] = best
        for j in range(size if best != k else 0):
            matrix[k, j], matrix[best, j] = matrix[best, j], matrix[k, j]
        upper = matrix[k, k + 1 :]
        for i in range(k + 1, size):
            if matrix[i, k] != 0:
                factor = matrix[i, k] = matrix[i, k] / matrix[k, k]
                row = matrix[i, k + 1 :]
                for j in range(len(row)):
                    row[j] -= factor * upper[j]


@part
def _substitute(matrix: Array, pivots: Array, x: Array) -> None:
    size = len(x)
    for k in range(size):
        x[k], x[int(pivots[k])] = x[int(pivots[k])], x[k]
    for i in range(size):
        total = x[i]
        for j in range(i):
            total -= matrix[i, j] * x[j]
        x[i] = total
    for i in range(size - 1, -1, -1):
        total = x[i]
        for j in range(i + 1, size):
            total -= matrix[i, j] * x[j]
        x[i] = total / matrix[i, i]


@part
def _nudge(y: Array, allowed: Array, i: int) -> float:
    return max(1e-3 * allowed[i], 1e-11 * abs(y[i]))


@part
def _idle(call: int, control: Array, work: Array) -> bool:
    """Whether that call would find a column of the Jacobian that is zero, or is only ever multiplied by zero."""
    if not 0 < call <= work.shape[1]:
        return False
    matters = work[-1, call - 1]
    return bool(matters == NEVER or (matters == ON_A_RAMP and control[SLOPE, call - 1] == 0))


@part
def _before(call: int, y: Array, control: Array, allowed: Array, work: Array, ahead: Array) -> int:
    """Set up one call of the slope: the start, then a column of the Jacobian each, then a stage each.

    Returns its row.
    """
    size = len(y)
    stage = max(call - size, 0)
    row = _FIRST_SLOPE if call == 0 else stage
    for i in range(size):
        ahead[i], work[row, i] = y[i], control[SLOPE, i]
    if 0 < call <= size:
        ahead[call - 1] += _nudge(y, allowed, call - 1)
    for j in range(stage):
        for i in range(size):
            ahead[i] += _STAGES[stage, j] * work[j, i]
    return row


@part
def _after(call: int, h: float, y: Array, allowed: Array, work: Array) -> None:
    size = len(y)
    matrix, stage = work[_MATRIX : _MATRIX + size], call - size
    if 0 < call <= size:
        per_nudge = 1.0 / _nudge(y, allowed, call - 1)
        for i in range(size):
            matrix[i, call - 1] = (work[_FIRST_SLOPE, i] - work[0, i]) * per_nudge
        matrix[call - 1, call - 1] += 1.0 / (_GAMMA * h)
    if stage == 0:
        _factorise(matrix, work[_PIVOTS])
        for i in range(size):
            work[0, i] = work[_FIRST_SLOPE, i]
    for j in range(max(stage, 0)):
        for i in range(size):
            work[stage, i] += _COUPLING[stage, j] / h * work[j, i]
    if stage >= 0:
        _substitute(matrix, work[_PIVOTS], work[stage])


@part
def _judge(y: Array, ahead: Array, allowed: Array, k: Array, dense: Array) -> float:
    worst = 0.0
    for i in range(len(y)):
        ahead[i] += k[5, i]
        error = abs(k[5, i]) / allowed[i]
        worst = max(worst, error) if error < math.inf else math.inf
        dense[0, i], dense[1, i], dense[2, i], dense[3, i], dense[4, i] = y[i], ahead[i] - y[i], 0.0, 0.0, 0.0
        for j in range(5):
            dense[2, i] += _DENSE[0, j] * k[j, i]
            dense[3, i] += _DENSE[1, j] * k[j, i]
    return step_growth(worst, 4.0)


@template
def stiff_step(
    slope: Hook,
    t: float,
    h: float,
    y: Array,
    constants: Record,
    control: Array,
    fresh: bool,
    allowed: Array,
    work: Array,
    dense: Array,
    ahead: Array,
) -> float:
    """One step into `ahead` and `dense`, on a Jacobian by differences.

    `work` needs 8 rows, one for each state, and a last that says when each state's column of the Jacobian matters.
    """
    for call in range(len(y) + 6):
        row = _before(call, y, control, allowed, work, ahead)
        if _idle(call, control, work):
            for i in range(len(y)):
                work[row, i] = work[_FIRST_SLOPE, i]
        else:
            slope(t + _NODES[max(call - len(y), 0)] * h, ahead, constants, control, work[row])
        _after(call, h, y, allowed, work)
    return _judge(y, ahead, allowed, work, dense)
