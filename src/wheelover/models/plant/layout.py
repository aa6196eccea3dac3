"""How the plant's states, constants and readings are laid out for compiled code."""

import numpy as np

from wheelover.models.forces.layout import FORCE_FIELDS, FORCE_STATES

MOST_SETS, MOST_EVENTS = 8, 24

# After the force model's states: each converter's reference in revolutions a second, each thruster motor's start from
# 0 to 1, the power allowed to propulsion, five energies, and then the sets.
REFERENCE, PORT_REFERENCE, BOW_START, STERN_START, ALLOWED, ENERGIES = range(FORCE_STATES, FORCE_STATES + 6)
ENERGY_NAMES = ("diesels", "hotel", "thrusters", "screws", "losses")
SETS = ENERGIES + len(ENERGY_NAMES)
# Each set, per unit: its breaker, rotor angle and speed, E'q, field voltage, governor integral and torque.
ONLINE, ANGLE, SPEED, FLUX, FIELD, RACK, FIRING, SET_STATES = range(8)

# Bus readings, in watts or per unit. The five powers come first, in the order of the energies.
POWERS = 0
VOLTAGE, FREQUENCY, CURRENT, BUS_POWER, BUS_REACTIVE, RESISTOR, MOST_LOAD, LEAST_LOAD, DRIVES = range(5, 14)
# Then for each drive, per unit, and for each set.
MOTOR_TORQUE, MOTOR_VOLTAGE, MOTOR_CURRENT, MOTOR_POWER, DRIVE_READINGS = range(5)
SET_READINGS = DRIVES + 2 * DRIVE_READINGS
# Last, for the bow thrusters' motors and then the stern's, per unit.
THRUSTER_NAMES = ("speed", "torque", "voltage", "current")
THRUSTER_READINGS = SET_READINGS + 2 * MOST_SETS
PLANT_READINGS = THRUSTER_READINGS + 2 * len(THRUSTER_NAMES)

CAUSES = (
    "under-frequency",
    "over-frequency",
    "under-voltage",
    "overload",
    "reverse power",
    "overspeed",
    "stalling",
    "ordered",
)
UNDER_FREQUENCY, OVER_FREQUENCY, UNDER_VOLTAGE, OVERLOAD, REVERSE_POWER, OVERSPEED, STALLING, ORDERED_OFF = range(8)

# What is watched at every step: the least and the greatest, and the longest spell outside the steady band.
WATCHED = (VOLTAGE, FREQUENCY, MOST_LOAD, LEAST_LOAD, BUS_POWER, RESISTOR)
STEADY_VOLTAGE, STEADY_FREQUENCY = (0.90, 1.06), (0.95, 1.05)

_SCALARS = """sets hotel hotel_reactive motor_power motor_speed induction protections resistor reverse_power
load_limit torque_limit radians_s power_factor speed_droop voltage_droop set_inertia_s torque_lag_s
governor_gain governor_reset_s x_d x_q x_d_transient field_lag_s exciter_lag_s regulator_gain
limiter_lag_s trip_delay_s motor_inertia_s voltage_exponent r_1 x_1 x_m x_2 r_2 bow_power
stern_power events"""
# From the bus to a motor's shaft.
DRIVE_EFFICIENCY = 0.94
# The most power that a converter lets its motor give, over the motor's rating.
MOTOR_OVERLOAD = 1.05
PLANT_SCALARS = tuple(_SCALARS.split())
_ARRAYS = {"ratings": MOST_SETS, "bus": PLANT_READINGS, "armed": ORDERED_OFF, "outside": 2, "longest": 2}
_ARRAYS |= {"least": len(WATCHED), "most": len(WATCHED), "log": 3 * MOST_EVENTS, "was_online": MOST_SETS}
PLANT = np.dtype(
    [
        *FORCE_FIELDS,
        *((name, np.float64) for name in PLANT_SCALARS),
        *((name, np.float64, size) for name, size in _ARRAYS.items()),
    ]
)
