"""The diesel generator sets on their common bus.

Each generator follows Park's equations with the stator's transients dropped, and its field's flux E'q as a state.
A set's power is per unit of its diesel's rating, and its currents and reactances of its generator's.
"""

import math

from wheelover.jit import formula
from wheelover.models.forces.layout import PORT_ENGINE
from wheelover.models.plant import layout as at
from wheelover.models.plant.compiled.drives import (
    SHAFT_FRICTION,
    bus_load,
    command_drives,
    drive_share,
    load_torque,
    thruster_load,
)
from wheelover.models.solver.layout import ENGINE, Record
from wheelover.units import Array

_FRICTION, _COPPER = 0.01, 0.02
_RACK_STOP, _FIELD_CEILING = 1.1, 6.0
# The damper windings' torque for each unit of slip against the other sets.
_DAMPER = 25.0


@formula
def _voltage(c: Record, y: Array, fixed: float, fixed_reactive: float) -> tuple[float, float]:
    """The bus voltage's two parts, at which the generators' currents meet the load. Zero in a blackout."""
    source_x = source_y = mean = twist_x = twist_y = 0.0
    for k in range(int(c.sets)):
        s = at.SETS + k * at.SET_STATES
        size = y[s + at.ONLINE] * c.ratings[k] / c.power_factor
        cosine, sine = math.cos(y[s + at.ANGLE]), math.sin(y[s + at.ANGLE])
        push, salient = size * y[s + at.FLUX] / c.x_d_transient, 0.5 * size * (1 / c.x_d_transient - 1 / c.x_q)
        source_x, source_y = source_x + push * sine, source_y - push * cosine
        mean += 0.5 * size * (1 / c.x_d_transient + 1 / c.x_q)
        twist_x, twist_y = twist_x + 2 * salient * sine * cosine, twist_y + salient * (cosine * cosine - sine * sine)
    if mean < 1e-3 * c.ratings[0]:
        return 0.0, 0.0
    # The load's admittance depends on the voltage's size, so that is found by secant steps.
    square, last_square, last_miss = 1.0, 0.0, 0.0
    for step in range(40):
        power, reactive, _ = bus_load(c, square, fixed, fixed_reactive)
        g, b = power / square, mean + reactive / square
        determinant = g * g - twist_x * twist_x + b * b - twist_y * twist_y
        real = ((g - twist_x) * source_x - (b - twist_y) * source_y) / determinant
        imaginary = ((b + twist_y) * source_x + (g + twist_x) * source_y) / determinant
        miss = real * real + imaginary * imaginary - square
        if abs(miss) < 1e-14:
            break
        change = -miss * (square - last_square) / (miss - last_miss) if step and miss != last_miss else miss
        last_square, last_miss, square = square, miss, min(max(square + change, 0.5 * square), 2 * square)
    return real, imaginary


@formula
def _run_sets(c: Record, y: Array, dy: Array, real: float, imaginary: float) -> None:
    """Each set's swing, governor and excitation. Adds their work and losses to the bus readings."""
    bus, voltage, weight, frequency = c.bus, math.hypot(real, imaginary), 0.0, 0.0
    for k in range(int(c.sets)):
        s = at.SETS + k * at.SET_STATES
        weight, frequency = (
            weight + y[s + at.ONLINE] * c.ratings[k],
            frequency + y[s + at.ONLINE] * c.ratings[k] * y[s + at.SPEED],
        )
    frequency = frequency / weight if voltage > 0 else 0.0
    bus[at.FREQUENCY], bus[at.MOST_LOAD], bus[at.LEAST_LOAD] = (
        frequency,
        -9.0 if voltage > 0 else 0.0,
        9.0 if voltage > 0 else 0.0,
    )
    bus[at.CURRENT] = (
        math.hypot(bus[at.BUS_POWER], bus[at.BUS_REACTIVE]) * c.power_factor / (weight * voltage)
        if voltage > 0
        else 0.0
    )
    for k in range(int(c.sets)):
        s = at.SETS + k * at.SET_STATES
        online, speed, flux = y[s + at.ONLINE] > 0.5, y[s + at.SPEED], y[s + at.FLUX]
        cosine, sine = math.cos(y[s + at.ANGLE]), math.sin(y[s + at.ANGLE])
        u_q, u_d = (real * cosine + imaginary * sine, real * sine - imaginary * cosine) if online else (flux, 0.0)
        i_d, i_q = (flux - u_q) / c.x_d_transient, u_d / c.x_q
        power, reactive = (u_d * i_d + u_q * i_q) / c.power_factor, u_q * i_d - u_d * i_q
        slip = speed - frequency if online else 0.0
        lost = _COPPER * (i_d * i_d + i_q * i_q) / c.power_factor + (_FRICTION * speed + _DAMPER * slip) * speed
        dy[s + at.ANGLE] = c.radians_s * slip
        dy[s + at.SPEED] = (y[s + at.FIRING] - (power + lost) / max(speed, 0.1)) / (2 * c.set_inertia_s)

        error = 1 + c.speed_droop * (0.5 - y[s + at.RACK]) - speed
        asked = y[s + at.RACK] + c.governor_gain * error
        rack = min(max(asked, 0.0), _RACK_STOP)
        dy[s + at.RACK] = (rack - y[s + at.RACK]) / c.governor_reset_s
        dy[s + at.FIRING] = (rack - y[s + at.FIRING]) / c.torque_lag_s
        # Self-excitation and current compounding give the steady field, and the regulator corrects it.
        field = u_q + c.x_d * i_d + c.regulator_gain * (1 + c.voltage_droop * (0.3 - reactive) - math.hypot(u_d, u_q))
        dy[s + at.FIELD] = (min(max(field, 0.0), _FIELD_CEILING) - y[s + at.FIELD]) / c.exciter_lag_s
        dy[s + at.FLUX] = (y[s + at.FIELD] - flux - (c.x_d - c.x_d_transient) * i_d) / c.field_lag_s

        bus[at.POWERS] += c.ratings[k] * y[s + at.FIRING] * speed
        bus[at.POWERS + 4] += c.ratings[k] * lost
        bus[at.SET_READINGS + 2 * k], bus[at.SET_READINGS + 2 * k + 1] = power, reactive
        if online:
            bus[at.MOST_LOAD], bus[at.LEAST_LOAD] = max(bus[at.MOST_LOAD], power), min(bus[at.LEAST_LOAD], power)


@formula
def _available(c: Record, y: Array, others: float, frequency: float) -> float:
    """The power that the sets on line have left for propulsion, cut further as the frequency sags."""
    online = 0.0
    for k in range(int(c.sets)):
        online += y[at.SETS + k * at.SET_STATES + at.ONLINE] * c.ratings[k]
    return (
        at.DRIVE_EFFICIENCY * max(c.load_limit * online - others, 0.0) * min(max((frequency - 0.91) / 0.04, 0.0), 1.0)
    )


@formula
def plant_slope(c: Record, y: Array, dy: Array) -> None:
    """The derivatives of the plant's states and of the screws' speeds, once the hull's forces are summed."""
    bus = c.bus
    command_drives(c, y)
    thrusters, reactive = thruster_load(c, y)
    real, imaginary = _voltage(c, y, c.hotel + thrusters, c.hotel_reactive + reactive)
    square = real * real + imaginary * imaginary
    bus[at.VOLTAGE] = math.sqrt(square)
    bus[at.BUS_POWER], bus[at.BUS_REACTIVE], bus[at.RESISTOR] = bus_load(
        c, square, c.hotel + thrusters, c.hotel_reactive + reactive
    )
    bus[at.POWERS], bus[at.POWERS + 1], bus[at.POWERS + 2] = 0.0, c.hotel * square, thrusters * square
    bus[at.POWERS + 3], bus[at.POWERS + 4] = 0.0, bus[at.RESISTOR]
    _run_sets(c, y, dy, real, imaginary)

    share = drive_share(c, square)
    for side in range(int(c.screws)):
        first, engine = at.DRIVES + side * at.DRIVE_READINGS, ENGINE + side * (PORT_ENGINE - ENGINE)
        speed, load = y[engine] / c.motor_speed, load_torque(c, y, side)
        bus[first + at.MOTOR_TORQUE] *= share
        bus[first + at.MOTOR_POWER] *= share
        bus[first + at.MOTOR_CURRENT] *= bus[at.VOLTAGE] if c.induction else share
        bus[first + at.MOTOR_VOLTAGE] *= bus[at.VOLTAGE] if c.induction else share
        torque = bus[first + at.MOTOR_TORQUE]
        dy[engine] = c.motor_speed * (torque - load) / (2 * c.motor_inertia_s)
        bus[at.POWERS + 3] += c.motor_power * (load - SHAFT_FRICTION * speed) * speed
        bus[at.POWERS + 4] += c.motor_power * (bus[first + at.MOTOR_POWER] - (torque - SHAFT_FRICTION * speed) * speed)
    if c.screws == 1:
        dy[PORT_ENGINE] = dy[ENGINE]
    dy[at.ALLOWED] = (_available(c, y, c.hotel + thrusters, bus[at.FREQUENCY]) - y[at.ALLOWED]) / c.limiter_lag_s
    for k in range(at.SETS - at.ENERGIES):
        dy[at.ENERGIES + k] = bus[at.POWERS + k]


@formula
def settle(c: Record, y: Array) -> None:
    """Put the plant in the steady state that turns her screws as they are, with every set on line and loaded alike."""
    total, voltage, speed, firing = 0.0, 1.0, 1.0, 0.0
    for k in range(int(c.sets)):
        total += c.ratings[k]
        y[at.SETS + k * at.SET_STATES + at.ONLINE] = c.was_online[k] = 1.0
    y[at.ALLOWED], y[at.REFERENCE], y[at.PORT_REFERENCE] = _available(c, y, c.hotel, 1.0), y[ENGINE], y[PORT_ENGINE]
    for _ in range(40):
        command_drives(c, y)
        for side in range(int(c.screws) if c.induction else 0):
            lacking = (
                load_torque(c, y, side) - voltage**2 * c.bus[at.DRIVES + side * at.DRIVE_READINGS + at.MOTOR_TORQUE]
            )
            y[at.REFERENCE + side] += min(max(lacking, -0.5), 0.5) * c.r_2 * c.motor_speed
        power, reactive, _ = bus_load(c, voltage**2, c.hotel, c.hotel_reactive)
        active, idle = power * c.power_factor / (total * voltage), reactive * c.power_factor / (total * voltage)
        firing = (power / total + _COPPER * (active**2 + idle**2) / c.power_factor) / speed + _FRICTION * speed
        voltage, speed = 1 + c.voltage_droop * (0.3 - idle * voltage), 1 + c.speed_droop * (0.5 - firing)
    angle = math.atan2(c.x_q * active, voltage + c.x_q * idle)
    u_q, i_d = voltage * math.cos(angle), active * math.sin(angle) + idle * math.cos(angle)
    for k in range(int(c.sets)):
        s = at.SETS + k * at.SET_STATES
        y[s + at.ANGLE], y[s + at.SPEED], y[s + at.RACK], y[s + at.FIRING] = angle, speed, firing, firing
        y[s + at.FLUX], y[s + at.FIELD] = u_q + c.x_d_transient * i_d, u_q + c.x_d * i_d
