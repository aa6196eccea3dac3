"""A flight's states as her instruments would show them."""

import math

import numpy as np

from wheelover.jit import entry
from wheelover.models.solver.layout import HEADING, RUDDER, YAW
from wheelover.units import KNOT_MS, Array

_DEGREES = 180 / math.pi


@entry("")
def read_instruments(states: Array, surge_ms: Array, sway_ms: Array, first_heading_deg: float, out: Array) -> None:
    """Fill the rows of `out`: her heading, speed in knots, rudder angle, rate of turn, and angle turned."""
    for j in range(states.shape[1]):
        heading = states[HEADING, j] * _DEGREES
        out[0, j] = abs(heading - 360.0 * np.floor(heading / 360.0 + 1e-15))
        out[4, j] = heading - first_heading_deg
    for j in range(states.shape[1]):
        out[1, j] = math.sqrt(surge_ms[j] ** 2 + sway_ms[j] ** 2) * (1.0 / KNOT_MS)
        out[2, j], out[3, j] = states[RUDDER, j] * _DEGREES, states[YAW, j] * _DEGREES
