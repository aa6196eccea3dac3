"""The one integrator: error control, dense output, and a step boundary on every order, arrival and event.

A model gives three functions of (t, y, constants, control):

- `slope` also takes dy, already filled with the ramps' slopes, and writes the other derivatives;
- `guard` is positive when something discrete must happen, and the crossing is located in time;
- `switch` makes it happen. It also runs after every order and arrival, and must leave `guard` no longer positive.
"""

import math
from collections.abc import Callable
from typing import Any

from wheelover.jit import formula, part, template
from wheelover.models.solver.layout import (
    ARRIVAL,
    BY_MODEL,
    DIVERGED,
    DONE,
    GOAL,
    HAND_STEERING,
    HEADING,
    ORDERED,
    RATE,
    SLOPE,
    TOO_MANY_STEPS,
    VALUE,
    WHEN,
    WHICH,
    YAW,
    Record,
)
from wheelover.runge_kutta import DENSE, ERROR, NODES, STAGES
from wheelover.units import Array

Hook = Callable[..., Any]

MAX_STEPS = 3_000_000


@part
def move(t: float, y: Array, control: Array, which: int, goal: float, rate: float) -> None:
    """Start one state toward `goal` at `rate`. A goal of NaN stops it where it is."""
    goal = y[which] if math.isnan(goal) else goal
    arrival = t + abs(goal - y[which]) / rate
    control[GOAL, which] = goal
    if arrival > t:
        control[SLOPE, which], control[ARRIVAL, which] = math.copysign(rate, goal - y[which]), arrival
    else:
        y[which], control[SLOPE, which], control[ARRIVAL, which] = goal, 0.0, math.inf


@part
def never(t: float, y: Array, constants: Record, control: Array) -> float:
    """The guard, and the switch, of a model with nothing discrete in it."""
    return -1.0


@part
def _begin(y: Array, control: Array) -> None:
    for i in range(len(y)):
        control[SLOPE, i], control[ARRIVAL, i], control[GOAL, i], control[ORDERED, i] = 0.0, math.inf, y[i], y[i]
    control[ORDERED, HEADING] = HAND_STEERING


@part
def _obey(t: float, y: Array, control: Array, commands: Array, row: int) -> int:
    """End the ramps that have arrived and carry out the commands that are due. Returns the next command's row."""
    for i in range(len(y)):
        if control[ARRIVAL, i] <= t:
            move(t, y, control, i, control[GOAL, i], math.inf)
    while row < len(commands) and commands[row, WHEN] <= t:
        which = int(commands[row, WHICH])
        control[ORDERED, which] = commands[row, VALUE]
        if commands[row, RATE] != BY_MODEL:
            move(t, y, control, which, commands[row, VALUE], commands[row, RATE])
        row += 1
    return row


@part
def _next_break(control: Array, commands: Array, row: int, end: float) -> float:
    soonest = min(end, commands[row, WHEN]) if row < len(commands) else end
    for i in range(control.shape[1]):
        soonest = min(soonest, control[ARRIVAL, i])
    return soonest


@part
def _between(dense: Array, i: int, share: float) -> float:
    rest = 1.0 - share
    return dense[0, i] + share * (dense[1, i] + rest * (dense[2, i] + share * (dense[3, i] + rest * dense[4, i])))


@part
def _interpolate(dense: Array, share: float, y: Array) -> None:
    for i in range(len(y)):
        y[i] = _between(dense, i, share)


@formula
def _write(dense: Array, t: float, h: float, until: float, times: Array, first: int, out: Array) -> int:
    """Fill in the output times before `until`. Returns the first that is left."""
    last = first
    while last < len(times) and times[last] < until:
        last += 1
    per_step = 1.0 / h
    for i in range(out.shape[0] if last > first else 0):
        a, b, c, d, e = dense[0, i], dense[1, i], dense[2, i], dense[3, i], dense[4, i]
        row, when = out[i, first:last], times[first:last]
        if b == 0 and c == 0 and d == 0 and e == 0:
            for j in range(last - first):
                row[j] = a
            continue
        for j in range(last - first):
            share = (when[j] - t) * per_step
            rest = 1.0 - share
            row[j] = a + share * (b + rest * (c + share * (d + rest * e)))
    return last


@part
def _hold(y: Array, first: int, out: Array) -> None:
    for i in range(out.shape[0]):
        for j in range(first, out.shape[1]):
            out[i, j] = y[i]


@template
def integrate(
    attempt: Hook,
    slope: Hook,
    guard: Hook,
    switch: Hook,
    constants: Record,
    y: Array,
    allowed: Array,
    commands: Array,
    times: Array,
    out: Array,
    space: Array,
) -> tuple[int, float]:
    """Step `y` from t = 0 and fill `out` at `times`. Returns how it ended, and when.

    `attempt` tries one step. `allowed` is each state's error per step, and `space` is scratch, a column a state.
    """
    control, dense, ahead, work = space[0:5], space[5:10], space[10], space[11:]
    _begin(y, control)
    t, h, end, row, written = 0.0, 0.5, times[-1], 0, 0
    status, fresh, stop = TOO_MANY_STEPS, True, 0.0
    for _ in range(MAX_STEPS + 4 * len(commands)):
        if fresh:
            row = _obey(t, y, control, commands, row)
            switch(t, y, constants, control)
            stop = _next_break(control, commands, row, end)
        if t >= end:
            status = DONE
            break
        landing = t + 1.02 * h >= stop
        step = stop - t if landing else h
        growth = attempt(slope, t, step, y, constants, control, fresh, allowed, work, dense, ahead)
        fresh = False
        if growth < 0:
            h = -growth * step
            if t + h <= t or h < 1e-11:
                status = DIVERGED
                break
            continue
        h = max(growth * step, min(h, growth * h)) if landing else growth * step
        reached, fresh = (stop, True) if landing else (t + step, False)
        if guard(reached, ahead, constants, control) > 0:
            low, high = 0.0, 1.0
            for _ in range(40):
                middle = 0.5 * (low + high)
                _interpolate(dense, middle, ahead)
                low, high = (low, middle) if guard(t + middle * step, ahead, constants, control) > 0 else (middle, high)
            _interpolate(dense, high, ahead)
            reached, fresh = min(t + high * step, reached), True
        written = _write(dense, t, step, reached, times, written, out)
        t = reached
        for i in range(len(y)):
            y[i] = ahead[i]
    _hold(y, written, out)
    return status, t


@formula
def _moved(stage: int, k: Array, control: Array, live: int) -> int:
    """How many of the first states the model has moved in this step. The rest keep to their ramps, or stand still."""
    for i in range(live, k.shape[1]):
        if k[stage, i] != control[SLOPE, i]:
            live = i + 1
    return live


@formula
def _stage_state(stage: int, h: float, y: Array, k: Array, control: Array, live: int, ahead: Array) -> None:
    for i in range(live):
        change = 0.0
        for j in range(6):
            if j < stage:
                change += STAGES[stage, j] * k[j, i]
        ahead[i], k[stage, i] = y[i] + h * change, control[SLOPE, i]
    for i in range(live, len(y)):
        ahead[i], k[stage, i] = y[i] + h * NODES[stage] * control[SLOPE, i], control[SLOPE, i]


@part
def step_growth(error: float, order: float) -> float:
    """The factor for the next step, negative if this one must be taken again."""
    if error <= 1.0:
        return min(5.0, 0.9 * max(error, 1e-10) ** (-1.0 / order))
    return -max(0.1, 0.9 * error ** (-1.0 / order)) if error < math.inf else -0.1


@formula
def _judge(h: float, y: Array, ahead: Array, allowed: Array, k: Array, live: int, dense: Array) -> float:
    worst = 0.0
    for i in range(live):
        error = 0.0
        for j in range(7):
            error += ERROR[j] * k[j, i]
        error = abs(h * error) / allowed[i]
        worst = max(worst, error) if error < math.inf else math.inf
    for i in range(live, len(y)):
        dense[0, i], dense[1, i], dense[2, i], dense[3, i], dense[4, i] = y[i], ahead[i] - y[i], 0.0, 0.0, 0.0
    for i in range(live if worst <= 1.0 else 0):
        bulge = 0.0
        for j in range(7):
            bulge += DENSE[j] * k[j, i]
        change = ahead[i] - y[i]
        dense[0, i], dense[1, i], dense[2, i] = y[i], change, h * k[0, i] - change
        dense[3, i], dense[4, i] = 2 * change - h * (k[0, i] + k[6, i]), h * bulge
        k[0, i] = k[6, i]
    return step_growth(worst, 5.0)


@template
def explicit_step(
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
    """One Runge-Kutta step into `ahead` and `dense`. Returns the next step's factor, negative if this one failed."""
    live = YAW + 1 if fresh else _moved(0, work, control, YAW + 1)
    for stage in range(0 if fresh else 1, 7):
        _stage_state(stage, h, y, work, control, live, ahead)
        slope(t + NODES[stage] * h, ahead, constants, control, work[stage])
        live = _moved(stage, work, control, live)
    return _judge(h, y, ahead, allowed, work, live, dense)
