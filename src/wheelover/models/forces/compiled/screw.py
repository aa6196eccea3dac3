"""A screw in four quadrants.

Sources: Yasukawa and Yoshimura (2015) ahead; Miyauchi et al. (2022) with the screw reversed; Hoerner (1965) for
the drag of a disc.
"""

import math

from wheelover.jit import formula
from wheelover.models.forces.compiled.curves import look_up, rising, spline
from wheelover.models.forces.engine_layout import IDLE_TORQUE
from wheelover.models.forces.wageningen import FOUR_QUADRANTS
from wheelover.models.solver.layout import Record

_SECTION = 0.7 * math.pi
_CONTROLLABLE_ASTERN_SHARE = 0.6
_DISC_DRAG = 1.17


@formula
def wake_speed(c: Record, u: float, drift: float, turning: float) -> float:
    """The speed of the water into the screw. `turning` is r L/U. Going astern there is no wake."""
    if u <= 0:
        return u
    local = drift - c.x_p * turning
    if c.older_wake:
        return u * (1.0 - c.w_p0 * math.exp(-4.0 * local * local))
    gain = (c.wake_c2_plus if local > 0 else c.wake_c2_minus) - 1.0
    return u * (1.0 - c.w_p0) * (1.0 + (1.0 - math.exp(-c.wake_c1 * abs(local))) * gain)


@formula
def _tabled(row: int, place: float) -> float:
    """One periodic curve."""
    i = int(place)
    s, values = place - i, FOUR_QUADRANTS[row]
    return spline(s, values[(i + 71) % 72], values[i % 72], values[(i + 1) % 72], values[(i + 2) % 72])


@formula
def _quadrants(c: Record, inflow: float, tip: float) -> tuple[float, float]:
    """The B4-70 curves, stretched to this screw's zero-thrust angle and scaled to her bollard pull and blade area."""
    square = inflow * inflow + tip * tip
    if not 0 < square < math.inf:
        return 0.0, 0.0
    place = math.atan2(c.warp * inflow, tip) / (2 * math.pi) % 1.0 * 72
    turning = tip * tip / square
    locked = c.locked_drag * (1.0 - turning)
    thrust = (1.0 - c.pitch_mix) * _tabled(0, place) + c.pitch_mix * _tabled(2, place)
    torque = (1.0 - c.pitch_mix) * _tabled(1, place) + c.pitch_mix * _tabled(3, place)
    thrust *= locked + turning * c.bollard_thrust
    if tip < 0:
        thrust *= 1.0 + (c.astern_thrust - 1.0) * rising(turning, 0.0, 0.3)
    size = math.pi / 8 * square
    return size * thrust, size * torque * (locked + turning * c.bollard_torque)


@formula
def _fixed(c: Record, inflow: float, nd: float) -> tuple[float, float]:
    """Thrust over ρD² and torque over ρD³, at design pitch. `nd` is revolutions a second times diameter."""
    own = thrust = torque = 0.0
    if nd > 0:
        j = inflow * (1.0 / nd)
        own = rising(j, -0.15, 0.0) - rising(j, c.zero_advance, 1.3 * c.zero_advance)
        if own > 0:
            thrust = own * nd * nd * (c.kt[0] + j * (c.kt[1] + j * (c.kt[2] + j * c.kt[3])))
            torque = own * nd * nd * (c.kq[0] + j * (c.kq[1] + j * (c.kq[2] + j * c.kq[3])))
    if own < 1:
        other = _quadrants(c, inflow, _SECTION * nd)
        thrust, torque = thrust + (1.0 - own) * other[0], torque + (1.0 - own) * other[1]
    return thrust, torque


@formula
def screw(c: Record, inflow: float, revolutions: float, pitch: float) -> tuple[float, float]:
    """Thrust and torque. Less pitch acts as a larger advance ratio does: at none, larger by that of zero thrust."""
    nd = revolutions * c.gearing * c.diameter
    thrust, torque = _fixed(c, inflow, nd)
    if pitch < 1.0:
        share = look_up(pitch, c.pitch_orders, c.pitch_shares) if pitch > 0 else pitch * c.astern_pitch
        thrust = _fixed(c, inflow + (1.0 - max(share, 0.0)) * c.zero_advance * nd, nd)[0]
        pull = -min(share, 0.0) * _CONTROLLABLE_ASTERN_SHARE * c.kt[0] * nd * nd
        backing = 1.0 + (c.astern_thrust - 1.0) * rising(-pitch, 0.0, 0.3)
        if thrust < 0:
            # Fine blades cannot hold back more water than a solid disc. Pulling astern, they work in their own wash,
            # so that drag and pull do not simply add.
            drag = min(-thrust, _DISC_DRAG * math.pi / 8 * inflow * inflow) if inflow > 0 else -thrust
            thrust = -math.hypot(drag, pull) * backing
        else:
            thrust -= pull * backing
        bollard = c.kq[0] * nd * nd
        torque = IDLE_TORQUE * bollard * (1.0 - share * share) + share * share * (torque if share > 0 else bollard)
    size = c.density * c.diameter**2
    return size * thrust, size * c.diameter * c.gearing * torque


@formula
def walk(c: Record, u: float, revolutions: float, pitch: float) -> float:
    """The force to starboard on the stern from a right-handed screw that is driving astern."""
    nd = revolutions * c.gearing * c.diameter
    if (nd >= 0 and pitch >= 0) or nd == 0:
        return 0.0
    headway = u / abs(nd)
    growth = (1.0 + 2.0 * rising(headway, 0.0, 0.35)) * (1.0 - rising(headway, 0.35, 0.84))
    bollard = 0.78 * c.kt[0] * c.density * (nd * c.diameter) ** 2
    # A fixed screw reverses and walks the stern to port. A controllable one turns on, and walks it to starboard.
    return c.walk * growth * bollard * (-1.0 if nd < 0 else -pitch * c.astern_pitch)
