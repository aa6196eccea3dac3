"""The force model's equations of motion: the sum of every force, in u, v and r, which are regular at rest."""

import math

import numpy as np

from wheelover.jit import formula
from wheelover.models.forces import layout as at
from wheelover.models.forces.compiled.correction import correction
from wheelover.models.forces.compiled.curves import look_up
from wheelover.models.forces.compiled.field import call_field
from wheelover.models.forces.compiled.hull import drift_angle, hull_forces, slow_share
from wheelover.models.forces.compiled.pod import pod
from wheelover.models.forces.compiled.rudder import rudder_force, rudder_inflow
from wheelover.models.forces.compiled.screw import screw, wake_speed, walk
from wheelover.models.forces.compiled.weather import (
    air_forces,
    logged_wind,
    set_depth,
    shallow_resistance,
    squat,
    wave_forces,
)
from wheelover.models.solver.compiled.helmsman import steer
from wheelover.models.solver.layout import EAST, ENGINE, HEADING, NORTH, ORDERED, RUDDER, SURGE, SWAY, YAW, Record
from wheelover.units import Array

Three = tuple[float, float, float]
Eight = tuple[float, float, float, float, float, float, float, float]

# The share of full revolutions astern at which the helmsman has stopped steering.
_AMIDSHIPS_BY = 0.1


@formula
def _note(c: Record, source: int, x: float, y: float, moment: float) -> None:
    c.readings[source], c.readings[source + 1], c.readings[source + 2] = x, y, moment


@formula
def _add(c: Record, source: int, x: float, y: float, moment: float) -> None:
    _note(c, source, c.readings[source] + x, c.readings[source + 1] + y, c.readings[source + 2] + moment)


@formula
def _blade_angle(c: Record, angle: float) -> tuple[float, float]:
    """Its sine and cosine, which are kept, as the rudder mostly stands still."""
    if angle != c.blade[0] or angle == 0:
        c.blade[0], c.blade[1], c.blade[2] = angle, math.sin(angle), math.cos(angle)
    return c.blade[1], c.blade[2]


@formula
def _one_screw(c: Record, y: Array, place: float, u: float, turn: float, inflow: float, across: float) -> Eight:
    """A screw on a pod, or on a shaft with its share of the rudder area behind it. `place` is 1 to starboard.

    Returns its thrust and torque, the three forces of the screw, and the three of the rudder.
    """
    revolutions = y[ENGINE] if place > 0 else y[at.PORT_ENGINE] if place < 0 else 0.5 * (y[ENGINE] + y[at.PORT_ENGINE])
    angle = y[at.PORT_POD if c.pods and place < 0 else RUDDER]
    if c.neutral:
        # The swirl of her race is what needs neutral helm, so that fades with the last tenth of the screw's slip.
        driving = revolutions * y[at.PITCH] * c.zero_advance * c.diameter / (abs(inflow) + 1e-9)
        angle -= c.neutral if driving >= 1.1 else c.neutral * max(10.0 * (driving - 1.0), 0.0)
    sine, cosine = _blade_angle(c, angle)
    if c.pods:
        thrust, torque, blade = pod(c, inflow, across, sine, cosine, revolutions, y[at.PITCH])
        ahead = thrust * cosine
        side, screw_x, blade_x = -thrust * sine, c.pod_x, c.pod_x
    else:
        # In a turn the outer shaft and rudder run faster through the water than the inner ones.
        swing = -place * turn / c.length
        thrust, torque = screw(c, inflow + swing * c.screw_offset, revolutions, y[at.PITCH])
        backing = c.diameter * max(-revolutions, -revolutions * y[at.PITCH], 0.0)
        gained = swing * c.rudder_offset
        along = rudder_inflow(c, u + gained, inflow + gained, thrust, backing)
        blade = rudder_force(c, along, across, sine, cosine) * (c.rudder_area / c.screws)
        ahead, side = thrust, c.handed * walk(c, u, revolutions, y[at.PITCH]) * (-1.0 if place < 0 else 1.0)
        screw_x, blade_x = -0.4 * c.length, -0.5 * c.length
    ahead *= 1.0 - c.t_p if ahead > 0 else 1.0
    drag, lift = (1.0 - c.t_r) * sine, cosine
    turning = drag * place * c.rudder_offset - (blade_x + c.a_h * c.x_h * c.length) * lift
    return (
        thrust, torque,
        ahead, side, screw_x * side - ahead * place * c.screw_offset,
        -drag * blade, -(1.0 + c.a_h) * lift * blade, turning * blade,
    )  # fmt: skip


@formula
def _propulsion(c: Record, y: Array, u: float, v: float, turn: float, speed: float, drift: float, slow: float) -> None:
    """Each screw from starboard to port."""
    inflow = wake_speed(c, u, drift, turn / (speed + 1e-12))
    swept = speed * drift - c.l_r * turn
    across = (1.0 - slow) * (c.gamma_plus if swept > 0 else c.gamma_minus) * swept + slow * (0.5 * turn - v)
    thrust, torque, x, side, moment, drag, lift, turning = _one_screw(
        c, y, 1.0 if c.screws > 1 else 0.0, u, turn, inflow, across
    )
    c.readings[at.THRUST], c.readings[at.TORQUE] = thrust, torque
    c.readings[at.PORT_THRUST] = c.readings[at.PORT_TORQUE] = 0.0
    _note(c, at.PROPELLER, x, side, moment)
    _note(c, at.STEERING, drag, lift, turning)
    for i in range(1, int(c.screws)):
        place = (c.screws - 1.0 - 2.0 * i) / (c.screws - 1.0)
        thrust, torque, x, side, moment, drag, lift, turning = _one_screw(c, y, place, u, turn, inflow, across)
        c.readings[at.THRUST + (place < 0)] += thrust
        c.readings[at.TORQUE + (place < 0)] += torque
        _add(c, at.PROPELLER, x, side, moment)
        _add(c, at.STEERING, drag, lift, turning)


@formula
def _surroundings(t: float, y: Array, c: Record, cosine: float, sine: float) -> tuple[float, float]:
    """Take up the wind and depth here and now. Returns the varying current, ahead and to starboard."""
    call_field(np.uintp(c.field), t, y[NORTH], y[EAST], c.surroundings)
    north, east = c.surroundings[0], c.surroundings[1]
    c.wind_north, c.wind_east = c.surroundings[2], c.surroundings[3]
    if c.surroundings[4] != c.depth:
        set_depth(c, c.surroundings[4])
    return north * cosine + east * sine, east * cosine - north * sine


@formula
def sum_forces(t: float, y: Array, c: Record, cosine: float, sine: float, scale: float) -> Three:
    """Her accelerations, with every force left in `c.readings`. Her motion is taken as `scale` times what it is.

    In a current that varies, the states are velocities over the ground, so that she keeps her way as she meets it.
    """
    set_u, set_v = _surroundings(t, y, c, cosine, sine) if c.field else (0.0, 0.0)
    u, v, r = scale * (y[SURGE] - set_u), scale * (y[SWAY] - set_v), scale * y[YAW]
    speed, turn, drift = math.sqrt(u * u + v * v), r * c.length, drift_angle(u, v)
    slow = slow_share(drift, speed, turn)
    resistance = look_up(speed, c.resistance_speeds, c.resistances)
    c.readings[at.DEPTH], c.readings[at.CURRENT_U], c.readings[at.CURRENT_V] = c.depth, set_u, set_v
    if c.depth < math.inf:
        resistance *= shallow_resistance(c, speed)
        c.readings[at.SQUAT] = squat(c, speed)
    size = 0.5 * c.density * c.length * c.draught
    x, side, moment = hull_forces(c, u, v, turn, speed, drift, slow, resistance)
    _note(c, at.HULL, size * x, size * side, size * c.length * moment)
    _propulsion(c, y, u, v, turn, speed, drift, slow)

    bow = y[at.BOW] * c.bow_thrust * look_up(abs(u), c.bow_speeds, c.bow_factors) if y[at.BOW] else 0.0
    stern = y[at.STERN] * c.stern_thrust * look_up(abs(u), c.stern_speeds, c.stern_factors) if y[at.STERN] else 0.0
    _note(c, at.THRUSTER, 0.0, bow + stern, bow * c.bow_x + stern * c.stern_x)
    bearing = 0.0
    if c.windy:
        if c.gusts:
            c.wind_north, c.wind_east = logged_wind(c, t, 0), logged_wind(c, t, 1)
        north, east = c.current_north - c.wind_north, c.current_east - c.wind_east
        ahead, across = u + set_u + north * cosine + east * sine, v + set_v + east * cosine - north * sine
        blown, bearing = air_forces(c, ahead, across), ahead / math.sqrt(ahead * ahead + across * across + 1e-12)
        # Her calm-water coefficients already hold the drag of still air.
        still = air_forces(c, u, v)
        x, gain = (1.0 + c.more_wind_x) * (blown[0] - still[0]), 1.0 + c.more_wind_y
        side = gain * (blown[1] - still[1])
        _note(c, at.WIND, x, side, gain * (blown[2] - still[2]) + c.wind_shift * c.length * side)
    if c.learned:
        x, side, moment = correction(c, u, v, turn, y[RUDDER], bearing)
        _add(c, at.HULL, x, side, moment)
    if c.wave_height > 0:
        x, side, moment = wave_forces(c, y[HEADING], u)
        _note(c, at.WAVE, x, side, moment)

    surge_mass, sway_mass, coupling = c.mass + c.deep_m_x * c.m_x, c.mass + c.deep_m_y * c.m_y, c.mass * c.x_g
    inertia = c.inertia + c.deep_j_z * c.j_z
    x, side, moment = (sway_mass * v + coupling * r) * r, -surge_mass * u * r, -coupling * u * r
    # The rudder's force is the last to be known, so it is the last to be added.
    for source in (at.WAVE, at.WIND, at.THRUSTER, at.HULL, at.PROPELLER, at.STEERING):
        x, side, moment = x + c.readings[source], side + c.readings[source + 1], moment + c.readings[source + 2]
    determinant = sway_mass * inertia - coupling * coupling
    return (
        x * (1.0 / surge_mass) + r * set_v,
        (inertia * side - coupling * moment) / determinant - r * set_u,
        (sway_mass * moment - coupling * side) / determinant,
    )


@formula
def force_slope(t: float, y: Array, c: Record, control: Array, dy: Array) -> None:
    """The derivatives of her position and motion."""
    u, v, r = y[SURGE], y[SWAY], y[YAW]
    cosine, sine = math.cos(y[HEADING]), math.sin(y[HEADING])
    square = u * u + v * v + 1e-30
    # The simplified equations swing her, length for length, as at her first speed, which is V (1 + 1.9 w²).
    scale = 1.0 + 1.9 * (r * c.length) ** 2 / square if c.surge_mode == at.SIMPLIFIED else 1.0
    du, dv, dr = sum_forces(t, y, c, cosine, sine, scale)
    if c.surge_mode != at.FREE_SPEED:
        dv, dr = dv / scale**2, dr / scale**2
        slowing = -3.8 * c.length**2 * r * dr / (square * scale) if c.surge_mode == at.SIMPLIFIED else 0.0
        swinging = dv * max(u, 0.0) / square
        du, dv, dr = slowing * u - swinging * v, slowing * v + swinging * u, dr + slowing * r
    dy[NORTH] = u * cosine - v * sine + c.current_north
    dy[EAST] = u * sine + v * cosine + c.current_east
    dy[HEADING], dy[SURGE], dy[SWAY], dy[YAW] = r, du, dv, dr
    # Behind a single screw that goes astern the rudder has little flow, so the helmsman puts it amidships.
    # A controllable one blanks the rudder as soon as its pitch comes off.
    pitch = control[ORDERED, at.PITCH] if c.controllable else y[at.PITCH]
    astern = -y[ENGINE] * pitch / (_AMIDSHIPS_BY * c.most_revolutions) if c.screws == 1 and not c.pods else 0.0
    steer(y, c, control, dy, at.PORT_POD if c.pods else RUDDER, 1.0 - min(max(astern, 0.0), 1.0))


@formula
def _holding(y: Array, c: Record, cosine: float, sine: float, most: float) -> float:
    """The revolutions, from none to `most`, at which she neither gains nor loses speed.

    It halves until it has a point on each side, and then draws secants. Any that fall outside give way to a halving.
    """
    low, high, share, before, gain_before = 0.0, 1.0, 0.25, math.nan, math.nan
    for _ in range(60):
        y[ENGINE] = y[at.PORT_ENGINE] = share * most
        gain = sum_forces(0.0, y, c, cosine, sine, 1.0)[0] * y[SURGE]
        low, high = (low, share) if gain > 0 else (share, high)
        step = gain * (before - share) / (gain - gain_before) if low > 0 and high < 1 else math.nan
        if abs(step) < 1e-12:
            return (share + step) * most
        before, gain_before = share, gain
        share = share + step if low < share + step < high else 0.5 * (low + high)
        if high - low < 1e-12:
            break
    return low * most


@formula
def prepare(y: Array, c: Record) -> None:
    """Take up the depth. If the revolutions are NaN, find those that hold her speed."""
    set_depth(c, c.depth)
    if not math.isnan(y[ENGINE]):
        return
    cosine, sine, field = math.cos(y[HEADING]), math.sin(y[HEADING]), c.field
    astern = y[SURGE] < 0
    y[at.PITCH] = -1.0 if astern and c.controllable else 1.0
    most = abs(y[SURGE]) / (c.zero_advance * c.diameter) + c.most_revolutions
    if field:
        _surroundings(0.0, y, c, cosine, sine)
    north, east = c.current_north, c.current_east
    c.field, c.current_north, c.current_east = 0.0, north + c.surroundings[0], east + c.surroundings[1]
    most *= -4.0 if astern and not c.controllable else 4.0
    y[ENGINE] = y[at.PORT_ENGINE] = _holding(y, c, cosine, sine, most) if y[SURGE] else 0.0
    c.field, c.current_north, c.current_east = field, north, east
