"""The helmsman, or autopilot, who holds an ordered heading."""

import math

from wheelover.jit import formula
from wheelover.models.solver.layout import HEADING, HELM_TRIM, ORDERED, RUDDER, SURGE, YAW, Record
from wheelover.units import Array

# The gear runs at full rate until the rudder is this near to where it is wanted.
_GEAR_BAND = math.radians(4.0)
# Within a thousandth of a degree of that it eases off, to a lag of this many lengths. That moves her by a centimetre or
# so, and lets the integrator take long steps once she is steady, which so quick a gear would otherwise forbid.
_FINE_BAND, _FINE_LAG = math.radians(0.001), 0.3
# Standing helm builds up over this many ship lengths, and only while the error is small.
_TRIM_LENGTHS = 8.0
_TRIM_BAND = math.radians(5.0)


@formula
def steer(y: Array, constants: Record, control: Array, dy: Array, second: int, share: float) -> None:
    """Write the rudder's rate, if a heading is ordered: proportional, derivative and integral action.

    `second` is the state of a second gear to work as well, or RUDDER if there is none. He gives only `share` of the
    helm that he would like to.
    """
    ordered = control[ORDERED, HEADING]
    if math.isnan(ordered):
        return
    # An order of exactly the reciprocal heading is taken to starboard.
    error = math.pi - (math.pi - ordered + y[HEADING]) % (2 * math.pi)
    pace = math.sqrt(y[SURGE] ** 2 + 2.5e-4 * 9.81 * constants.length) / constants.length
    wanted = y[HELM_TRIM] + constants.helm_gain * (error - constants.helm_lead * y[YAW] / pace)
    wanted = share * min(max(wanted, -constants.max_rudder), constants.max_rudder)
    eased = max(1.0 - _GEAR_BAND * pace / (_FINE_LAG * constants.rudder_rate), 0.0)
    for state in range(RUDDER, second + 1, max(second - RUDDER, 1)):
        short = wanted - y[state]
        short -= eased * min(max(short, -_FINE_BAND), _FINE_BAND)
        dy[state] = constants.rudder_rate * min(max(short / _GEAR_BAND, -1.0), 1.0)
    room = 1.0 - (y[HELM_TRIM] / constants.max_rudder) ** 8 if error * y[HELM_TRIM] > 0 else 1.0
    dy[HELM_TRIM] = room * constants.helm_gain * error * pace / _TRIM_LENGTHS / (1.0 + (error / _TRIM_BAND) ** 4)
