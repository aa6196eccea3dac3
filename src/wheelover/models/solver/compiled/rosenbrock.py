"""The integrator's step for stiff equations: RODAS, of order 4 and L-stable (Hairer and Wanner, 1996)."""

import math

import numpy as np

from wheelover.jit import formula, part, template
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
# The rows of `work`: six stages, the pivots, and then a row for each column of the matrix.
_PIVOTS, _MATRIX = 6, 7


@part
def _idle(state: int, control: Array, work: Array) -> bool:
    """Whether its column of the Jacobian is zero, or is only ever multiplied by zero. About half of them are."""
    matters = work[-1, state]
    return bool(matters == NEVER or (matters == ON_A_RAMP and control[SLOPE, state] == 0))


@formula
def _eliminate(k: int, pivot: int, column: Array, x: Array) -> None:
    """Do to `x` what turns `column` into the k-th unit vector, once row `pivot` has changed places with row k."""
    value = x[pivot] / column[k]
    x[pivot] = x[k]
    if value != 0:
        for i in range(len(x)):
            x[i] -= value * column[i]
    x[k] = value


@part
def _factorise(control: Array, work: Array) -> None:
    """Gauss-Jordan elimination in product form, with row pivoting, on the columns that are not idle."""
    size = work.shape[1]
    for k in range(size):
        work[_PIVOTS, k] = -1 if _idle(k, control, work) else k
    for k in range(size):
        if work[_PIVOTS, k] < 0:
            continue
        column, best = work[_MATRIX + k], k
        for i in range(k + 1, size):
            best = i if work[_PIVOTS, i] >= 0 and abs(column[i]) > 10 * abs(column[best]) else best
        work[_PIVOTS, k], column[k], column[best] = best, column[best], column[k]
        for j in range(k + 1, size):
            if work[_PIVOTS, j] >= 0:
                _eliminate(k, best, column, work[_MATRIX + j])


@formula
def _solve(stage: int, h: float, work: Array) -> None:
    """Turn that stage's slope into its increment. An idle column holds only the matrix's own 1 / (γ h)."""
    x = work[stage]
    for j in range(stage):
        for i in range(len(x)):
            x[i] += _COUPLING[stage, j] / h * work[j, i]
    for k in range(len(x)):
        if work[_PIVOTS, k] >= 0:
            _eliminate(k, int(work[_PIVOTS, k]), work[_MATRIX + k], x)
    for k in range(len(x)):
        x[k] *= _GAMMA * h if work[_PIVOTS, k] < 0 else 1.0


@part
def _nudge(y: Array, allowed: Array, i: int) -> float:
    return max(1e-3 * allowed[i], 1e-11 * abs(y[i]))


@part
def _before(call: int, y: Array, control: Array, allowed: Array, work: Array, ahead: Array) -> int:
    """Set up one call of the slope: the start, then a column of the Jacobian each, then a stage each.

    Returns its row.
    """
    size = len(y)
    stage = max(call - size, 0)
    row = _MATRIX + call - 1 if 0 < call <= size else stage
    for i in range(size):
        ahead[i], work[row, i] = y[i], control[SLOPE, i]
    if 0 < call <= size:
        ahead[call - 1] += _nudge(y, allowed, call - 1)
    for j in range(stage):
        for i in range(size):
            ahead[i] += _STAGES[stage, j] * work[j, i]
    return row


@part
def _to_column(state: int, h: float, y: Array, allowed: Array, work: Array) -> None:
    """Turn the slope with that state nudged into its column of the matrix."""
    column, per_nudge = work[_MATRIX + state], 1.0 / _nudge(y, allowed, state)
    for i in range(len(y)):
        column[i] = (work[0, i] - column[i]) * per_nudge
    column[state] += 1.0 / (_GAMMA * h)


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

    `work` needs 7 rows, one for each state, and a last that says when each state's column of the Jacobian matters.
    """
    size = len(y)
    for call in range(size + 6):
        nudged = 0 < call <= size
        if not (nudged and _idle(call - 1, control, work)):
            row = _before(call, y, control, allowed, work, ahead)
            slope(t + _NODES[max(call - size, 0)] * h, ahead, constants, control, work[row])
            if nudged:
                _to_column(call - 1, h, y, allowed, work)
        if call == size:
            _factorise(control, work)
        if call >= size:
            _solve(call - size, h, work)
    return _judge(y, ahead, allowed, work, dense)
