"""How states, commands and constants are laid out in the arrays that compiled code takes."""

from typing import Any

import numpy as np

# One element of a structured array, whose fields compiled code reads as attributes.
Record = Any

# Every model's state begins with these. Speeds are through the water.
# ENGINE is in revolutions a second, or for the response model is the speed ordered.
NORTH, EAST, HEADING, SURGE, SWAY, YAW, HELM_TRIM, RUDDER, ENGINE = range(9)

# The rows of `control`, which has a column for each state: a ramp's slope, when it arrives and where,
# and then the value last ordered for states that a model moves by its own rules.
SLOPE, ARRIVAL, GOAL, ORDERED = range(4)

# The columns of a command. A rate of `BY_MODEL` only sets the ordered value, and infinity moves a state at once.
WHEN, WHICH, VALUE, RATE = range(4)
BY_MODEL = 0.0

# The ordered heading is the helmsman's. NaN means that the wheel is worked by helm orders.
HAND_STEERING = np.nan

# When a state's effect on the others matters to the stiff step: none depends on a state marked NEVER, and one marked
# ON_A_RAMP moves only as it is ordered to.
ALWAYS, ON_A_RAMP, NEVER = range(3)

DONE, DIVERGED, TOO_MANY_STEPS = range(3)

HELMSMAN_FIELDS = "length max_rudder rudder_rate helm_gain helm_lead"
RESPONSE_FIELDS = (
    f"{HELMSMAN_FIELDS} current_north current_east helm_turn drift_turn yaw_damping yaw_drag yaw_cross "
    "helm_drift turn_drift drift_damping drift_drag drift_cross neutral wash stall surge_lag turn_loss helm_loss"
)
# In the response model the rudder feels this share of the drift angle at this many lengths aft of midships.
STRAIGHTENING, RUDDER_LEVER = 0.4, 0.7


def record_type(fields: str) -> np.dtype[np.void]:
    """A structured type of floats with those names."""
    return np.dtype([(name, np.float64) for name in fields.split()])


RESPONSE = record_type(RESPONSE_FIELDS)
# A row for each term: its powers of u, v, r and the rudder angle, and the three accelerations that it gives.
POLYNOMIAL = np.dtype(
    [*record_type(f"{HELMSMAN_FIELDS} current_north current_east neutral count").descr, ("terms", np.float64, (180, 7))]
)
