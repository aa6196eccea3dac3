"""A pod in oblique flow: its screw, and its strut and gondola as a rudder."""

import math

from wheelover.jit import formula
from wheelover.models.forces.compiled.curves import rising
from wheelover.models.forces.compiled.rudder import rudder_force
from wheelover.models.forces.compiled.screw import screw
from wheelover.models.solver.layout import Record


@formula
def oblique_factors(pitch_ratio: float, angle: float, loading: float) -> tuple[float, float]:
    """Gofman's factors on thrust and torque, for inflow at `angle` to the shaft. They are reconstructed."""
    fade, degrees = math.exp(-0.285 * loading), math.degrees(angle)
    thrust = (1 - 0.73 * (pitch_ratio - 0.6)) * angle * (0.775 + 1.048 * angle)
    torque = ((0.288 * pitch_ratio + 0.388) ** 2 - 0.288 * pitch_ratio + 0.248) * 0.00017 * degrees * (1 + 4 * degrees)
    return 1 + thrust * fade, 1 + torque * fade


@formula
def pod(
    c: Record, along: float, across: float, sine: float, cosine: float, revolutions: float, pitch: float
) -> tuple[float, float, float]:
    """Thrust, torque, and the force normal to the pod, in water that meets the ship at `along` and `across`."""
    axial, normal = along * cosine + across * sine, along * sine - across * cosine
    speed, disc = math.sqrt(along * along + across * across), math.pi / 8 * c.density * c.diameter**2
    thrust, torque = screw(c, axial, revolutions, pitch)
    if normal != 0 and revolutions > 0:
        # Toward a beam inflow, and as the screw stops driving, the four-quadrant curves on the axial flow take over.
        angle, advance = abs(math.atan2(normal, axial)), speed / (revolutions * c.diameter * c.zero_advance)
        share = (
            (1.0 - rising(angle, math.pi / 3, math.pi / 2))
            * (1.0 - rising(advance, 0.8, 1.0))
            * rising(pitch, 0.5, 1.0)
        )
        if share > 0:
            open_thrust, open_torque = screw(c, speed, revolutions, pitch)
            more = oblique_factors(c.pitch_ratio, angle, max(open_thrust, 0.0) / (disc * speed * speed))
            thrust, torque = (
                thrust + share * (open_thrust * more[0] - thrust),
                torque + share * (open_torque * more[1] - torque),
            )
    race = speed + c.kappa * (math.sqrt(speed * speed + max(thrust, 0.0) / disc) - speed)
    # The race runs along the pod, so at bollard it gives no side force: the second term keeps the ratio finite there.
    pressure = 1.01 * race * race / (speed * speed + 0.01 * race * race + 1e-12)
    return (
        thrust,
        torque,
        rudder_force(c, along, across, sine, cosine)
        * (c.rudder_area / c.screws)
        * (1.0 + c.gondola_share * (pressure - 1.0)),
    )
