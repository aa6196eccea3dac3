"""How the force model's states, constants and forces are laid out for compiled code."""

import numpy as np

from wheelover.models.forces.engine_layout import ENGINE_FIELDS, ENGINE_TABLES
from wheelover.models.solver.layout import ENGINE, HELMSMAN_FIELDS

# ENGINE is the starboard or only screw. PITCH is a share of the design pitch, and the thrusters shares of full thrust.
# LOCK counts down the time before the engine can start astern. PORT_POD is the port pod's angle.
PORT_ENGINE, PITCH, BOW, STERN, LOCK, PORT_POD, FORCE_STATES = range(ENGINE + 1, ENGINE + 8)

MMG_LAW, MODULUS_LAW, TUMASHIK_LAW, VOITKUNSKY_LAW = range(4)
FREE_SPEED, HELD_SPEED, SIMPLIFIED = range(3)

# What the equations report besides the accelerations. x is ahead, y to starboard, and a moment turns her to starboard.
SOURCES = ("hull", "propeller", "rudder", "thruster", "wind", "wave")
HULL, PROPELLER, STEERING, THRUSTER, WIND, WAVE = range(0, 3 * len(SOURCES), 3)
THRUST, PORT_THRUST, TORQUE, PORT_TORQUE, SQUAT, DEPTH, CURRENT_U, CURRENT_V, POWER = range(WAVE + 3, WAVE + 12)
READINGS = POWER + 1

# The learned correction's terms ahead, and those that it has both to starboard and in yaw.
SURGE_TERMS, SIDE_TERMS = 11, 24

TABLE_ROWS = 8
_SCALARS = f"""{HELMSMAN_FIELDS} law surge_mode density draught breadth block mass inertia x_g m_x m_y j_z
    astern_resistance_ratio x_vv x_vr x_rr x_vvvv y_v y_r n_v n_r c_d c_ry c_rn neutral
    screws screw_offset handed diameter t_p w_p0 x_p older_wake wake_c1 wake_c2_plus wake_c2_minus walk controllable
    zero_advance pitch_mix warp bollard_thrust bollard_torque astern_thrust locked_drag
    {ENGINE_FIELDS}
    rudder_area rudder_offset slipstream t_r a_h x_h gamma_plus gamma_minus l_r epsilon kappa f_alpha stall_sine
    pods pod_x gondola_share pitch_ratio
    bow_thrust bow_x stern_thrust stern_x
    frontal_area lateral_area centroid length_overall transverse_drag bow_drag stern_drag cross_force
    current_north current_east windy wind_north wind_east wave_height wave_from wave_period bow_length depth field
    gusts gust_count gust_first gust_step more_wind_x more_wind_y wind_shift
    learned least_surge most_surge most_sway most_turn
    deep_y_v deep_y_r deep_n_v deep_n_r deep_y_cross deep_n_cross deep_n_vvr deep_m_x deep_m_y deep_j_z"""
_ARRAYS = {
    **dict.fromkeys(("hull_x", "hull_y", "hull_n"), 8),
    **dict.fromkeys(("kt", "kq"), 4),
    # Each table is its speeds, rising, and its values. Rows that are not needed repeat the last.
    **dict.fromkeys(("resistance_speeds", "resistances", "bow_speeds", "bow_factors"), TABLE_ROWS),
    **dict.fromkeys(("stern_speeds", "stern_factors", *ENGINE_TABLES), TABLE_ROWS),
    "x_terms": SURGE_TERMS,
    **dict.fromkeys(("y_terms", "n_terms"), SIDE_TERMS),
    # Scratch: the field's answer (current, wind and depth), an angle with its sine and cosine, and the readings.
    "surroundings": 5,
    "blade": 3,
    "readings": READINGS,
}
SCALARS = tuple(_SCALARS.split())
FORCE_FIELDS = [
    *((name, np.float64) for name in SCALARS),
    *((name, np.float64, size) for name, size in _ARRAYS.items()),
]
FORCES = np.dtype(FORCE_FIELDS)
