"""The rudder behind a screw.

Sources: Yasukawa and Yoshimura (2015) ahead; Miyauchi et al. (2022) with the screw reversed.
"""

import math

from wheelover.jit import formula
from wheelover.models.forces.compiled.curves import rising
from wheelover.models.solver.layout import Record

# A stalled rudder is a flat plate, and stalls fully this far beyond the sine of its stall angle.
_PLATE, _STALL_WIDTH = 1.3, 0.15


@formula
def rudder_inflow(c: Record, u: float, inflow: float, thrust: float, backing: float) -> float:
    """The speed of the water along the ship at the rudder. `backing` is n D for a screw that drives astern, else 0."""
    jet = thrust * (8.0 / (math.pi * c.density * c.diameter**2))
    race = inflow + c.kappa * (
        math.sqrt(max(inflow * inflow + (jet if inflow >= 0 else max(jet, 0.0)), 0.0)) - abs(inflow)
    )
    square = c.epsilon**2 * (c.slipstream * race * abs(race) + (1.0 - c.slipstream) * inflow * abs(inflow))
    if backing > 0:
        free = c.epsilon * inflow
        race = free - 0.14 * math.sqrt(abs(jet))
        astern = c.slipstream * (race * abs(race) - 0.18 * u * u) + (1.0 - c.slipstream) * free * free
        astern += (u * abs(u) - astern) * rising(-u, -0.02 * backing, 0.0)
        square += (astern - square) * rising(backing, 0.0, 0.5 * abs(u) + 1e-9)
    if square > 1e-4 * c.length:
        return math.sqrt(square)
    # A signed square root, rounded off where the flow reverses.
    return (
        square / (0.5 * (square * square + (1e-4 * c.length) ** 2)) ** 0.25
        if square > -1e-4 * c.length
        else -math.sqrt(-square)
    )


@formula
def rudder_force(c: Record, along: float, across: float, sine: float, cosine: float) -> float:
    """The force normal to a blade at the angle with that sine and cosine, for each unit of its area."""
    speed = math.sqrt(along * along + across * across)
    normal = along * sine - across * cosine
    slope = c.f_alpha
    if abs(normal) > c.stall_sine * speed:
        slope += (min(_PLATE, slope) - slope) * rising(abs(normal) / speed, c.stall_sine, c.stall_sine + _STALL_WIDTH)
    return 0.5 * c.density * slope * speed * normal
