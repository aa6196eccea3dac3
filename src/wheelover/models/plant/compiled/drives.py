"""The propulsion converters and motors, and the other loads on the bus. Torque and speed are per unit of a motor's."""

import math

from wheelover.jit import formula
from wheelover.models.forces.compiled.curves import rising
from wheelover.models.forces.layout import BOW, PORT_ENGINE, STERN, TORQUE
from wheelover.models.plant import layout as at
from wheelover.models.solver.layout import ENGINE, Record
from wheelover.units import Array

SHAFT_FRICTION = 0.005
_SPEED_GAIN = 20.0
_SYNCHRONOUS_LOSS = 0.035
_DRIVE_REACTIVE, _THRUSTER_REACTIVE = 0.33, 0.62
_THRUSTER_IDLE, _THRUSTER_SLIP = 0.15, 0.007
_VOLTAGE_BOOST = 0.003


@formula
def load_torque(c: Record, y: Array, side: int) -> float:
    """What the screw and its shaft ask of one motor. The hull's forces must have been summed."""
    return (
        c.readings[TORQUE + side] * 2 * math.pi * c.motor_speed / c.motor_power
        + SHAFT_FRICTION * y[ENGINE + side * (PORT_ENGINE - ENGINE)] / c.motor_speed
    )


@formula
def _limited(c: Record, y: Array, speed: float, wanted: float) -> float:
    """A torque held within the motor's current and power, and within what the plant can give or take back."""
    power = at.MOTOR_OVERLOAD
    if c.protections:
        taking = wanted * speed >= 0
        power = min(power, (y[at.ALLOWED] if taking else c.reverse_power + c.resistor) / (c.screws * c.motor_power))
    most = min(c.torque_limit, max(power, 0.0) / math.sqrt(speed * speed + 0.0025))
    return min(max(wanted, -most), most)


@formula
def induction_motor(c: Record, frequency: float, slip: float) -> tuple[float, float, float, float]:
    """On the exact T circuit at 1 pu of bus voltage: torque, the converter's voltage ratio, and active and reactive
    power.
    """
    rotor = slip / complex(c.r_2, slip * c.x_2)
    # The magnetising and rotor branches in parallel, over the frequency, which keeps them regular at rest.
    branches = 1.0 / (rotor + complex(0.0, -1.0 / c.x_m))
    ratio = min((frequency * frequency + _VOLTAGE_BOOST**2) ** (0.5 * c.voltage_exponent), 1.05)
    current = ratio / (complex(c.r_1, frequency * c.x_1) + frequency * branches)
    return abs(current * branches) ** 2 * rotor.real, ratio, ratio * current.real, ratio * abs(current.imag)


@formula
def command_drives(c: Record, y: Array) -> None:
    """Note each motor's torque, voltage, current and power, as they would be at 1 pu of bus voltage."""
    for side in range(int(c.screws)):
        speed, reference = (
            y[ENGINE + side * (PORT_ENGINE - ENGINE)] / c.motor_speed,
            y[at.REFERENCE + side] / c.motor_speed,
        )
        if c.induction:
            slip = c.r_2 * _limited(c, y, speed, (reference - speed) / c.r_2)
            # The converter's model of the motor: it finds the slip at which the torque is the one it may have.
            asked = slip / c.r_2
            for _ in range(2):
                given = induction_motor(c, speed + slip, slip)[0]
                slip *= min(max((asked * given + 1e-6) / (given * given + 1e-6), 0.5), 2.0)
            torque, voltage, power, reactive = induction_motor(c, speed + slip, slip)
            current = math.hypot(power, reactive) / voltage
        else:
            torque = _limited(c, y, speed, load_torque(c, y, side) + _SPEED_GAIN * (reference - speed))
            voltage, current, power = abs(speed), abs(torque), torque * speed + _SYNCHRONOUS_LOSS * torque * torque
        first = at.DRIVES + side * at.DRIVE_READINGS
        c.bus[first + at.MOTOR_TORQUE], c.bus[first + at.MOTOR_VOLTAGE] = torque, voltage
        c.bus[first + at.MOTOR_CURRENT], c.bus[first + at.MOTOR_POWER] = current, power


@formula
def drive_share(c: Record, square: float) -> float:
    """The share of the commanded torque at that squared bus voltage.

    A torque drive holds on until the bus sags badly.
    """
    return square if c.induction else rising(square, 0.0, 0.6)


@formula
def _thruster_draw(y: Array, end: int) -> tuple[float, float]:
    """Active and reactive power at 1 pu, over the rating. A soft start draws twice the current, mostly reactive."""
    started = y[at.BOW_START + end]
    running = started * (_THRUSTER_IDLE + (1 - _THRUSTER_IDLE) * abs(y[STERN if end else BOW]) ** 1.5)
    starting = 8 * started * (1 - started)
    return running + 0.35 * starting, _THRUSTER_REACTIVE * running + 0.94 * starting


@formula
def thruster_load(c: Record, y: Array) -> tuple[float, float]:
    """All the thrusters' active and reactive power at 1 pu."""
    bow, stern = _thruster_draw(y, 0), _thruster_draw(y, 1)
    return c.bow_power * bow[0] + c.stern_power * stern[0], c.bow_power * bow[1] + c.stern_power * stern[1]


@formula
def note_thrusters(c: Record, y: Array) -> None:
    """Note the speed, torque, voltage and current of each end's induction motors, once the bus is solved.

    Voltage and current are at the starter. All the power crosses the air gap, whose field turns at the bus frequency.
    """
    frequency = c.bus[at.FREQUENCY]
    for end in range(2):
        started, first = y[at.BOW_START + end], at.THRUSTER_READINGS + end * len(at.THRUSTER_NAMES)
        voltage = c.bus[at.VOLTAGE] if started > 1e-9 else 0.0
        power, reactive = _thruster_draw(y, end)
        c.bus[first] = started * frequency * (1 - _THRUSTER_SLIP * power) if voltage > 0 else 0.0
        c.bus[first + 1] = power * voltage**2 / frequency if voltage > 0 else 0.0
        c.bus[first + 2], c.bus[first + 3] = voltage, voltage * math.hypot(power, reactive)


@formula
def bus_load(c: Record, square: float, fixed: float, fixed_reactive: float) -> tuple[float, float, float]:
    """Active and reactive load at that squared voltage, and the resistor's power. `fixed` is the impedance loads'."""
    share, power, reactive = drive_share(c, square) * c.motor_power, 0.0, 0.0
    for side in range(int(c.screws)):
        first = at.DRIVES + side * at.DRIVE_READINGS
        taken, apparent = (
            c.bus[first + at.MOTOR_POWER],
            c.bus[first + at.MOTOR_VOLTAGE] * c.bus[first + at.MOTOR_CURRENT],
        )
        power += share * taken
        reactive += share * (
            math.sqrt(max(apparent * apparent - taken * taken, 0.0)) if c.induction else _DRIVE_REACTIVE * abs(taken)
        )
    burnt = min(max(-power - c.reverse_power * square, 0.0), c.resistor) if c.protections else 0.0
    return fixed * square + power + burnt, fixed_reactive * square + reactive, burnt
