"""The force model with an engine that keeps to its rates and limits: what Python calls."""

import math

import numpy as np

from wheelover.jit import entry, part
from wheelover.models.forces.compiled.engine import answer_telegraph, begin, engine_event, govern, shaft_power
from wheelover.models.forces.compiled.equations import force_slope, prepare, sum_forces
from wheelover.models.forces.layout import PORT_ENGINE, POWER, READINGS
from wheelover.models.solver.compiled.integrator import explicit_step, integrate
from wheelover.models.solver.layout import ENGINE, HEADING, Record
from wheelover.units import Array

_NOTHING = np.empty((0, 0))


@part
def _slope(t: float, y: Array, c: Record, control: Array, dy: Array) -> None:
    force_slope(t, y, c, control, dy)
    if c.rated_torque:
        govern(y, c, control, dy)


@part
def _read(c: Record, t: float, y: Array, first: bool, out: Array) -> None:
    if first or math.isnan(y[ENGINE]):
        prepare(y, c)
    out[READINGS], out[READINGS + 1], out[READINGS + 2] = sum_forces(
        t, y, c, math.cos(y[HEADING]), math.sin(y[HEADING]), 1.0
    )
    c.readings[POWER] = shaft_power(y, c)
    for i in range(READINGS):
        out[i] = c.readings[i]


@entry("the force model")
def fly(
    constants: Record, y: Array, allowed: Array, commands: Array, times: Array, out: Array, space: Array, ended: Array
) -> None:
    """Integrate each ship of a batch. `ended` gets how and when each flight ended, and `y` her first rpm.

    With no room in `ended` it serves `read`, so that her equations are compiled only once.
    """
    for k in range(0 if len(ended) else len(y)):
        _read(constants[0], times[0, k], y[k], k == 0, out[0, k])
    for k in range(len(ended)):
        c = constants[k]
        prepare(y[k], c)
        starboard, port = y[k, ENGINE], y[k, PORT_ENGINE]
        begin(y[k], c, space)
        ended[k, 0], ended[k, 1] = integrate(
            explicit_step,
            _slope,
            engine_event,
            answer_telegraph,
            c,
            y[k],
            allowed[k],
            commands,
            times[k],
            out[k],
            space,
        )
        y[k, ENGINE], y[k, PORT_ENGINE] = starboard, port


def read(constants: Record, times: Array, states: Array, out: Array) -> None:
    """For each state, a row of `out`: the readings, then the three accelerations."""
    fly(constants, states, _NOTHING, _NOTHING, times[None], out[None], _NOTHING, _NOTHING)
