"""Calibration factors: a few multipliers on what theory knows worst. They are kept apart from the coefficients."""

import math
from collections.abc import Mapping
from typing import Any

from wheelover.models.forces.correction import correction_fields

# The scalar fields that each factor multiplies, and the slots of each table (None for all of them).
_SCALED: dict[str, tuple[tuple[str, ...], dict[str, tuple[int, ...] | None]]] = {
    "resistance": ((), {"resistances": None}),
    "rudder_force": (("rudder_area",), {}),
    "rudder_race": (("kappa",), {}),
    "straightening_starboard": (("gamma_plus",), {}),
    "straightening_port": (("gamma_minus",), {}),
    "yaw_damping": (("n_r",), {"hull_n": (1,)}),
    "drift_moment": (("n_v",), {"hull_n": (0,)}),
    "nonlinear_yaw": ((), {"hull_n": (2, 3, 4, 5, 6)}),
    "drift_force": (("y_v",), {"hull_y": (0,)}),
    "nonlinear_sway": ((), {"hull_y": (2, 3, 4, 5)}),
    "yaw_inertia": (("inertia", "j_z"), {}),
    "astern_thrust": (("astern_thrust",), {}),
    "propeller_walk": (("walk",), {}),
    "hull_drag": ((), {"resistances": None}),
    "stopped_screw": (("locked_drag",), {}),
    "reversal": (("reversal_time",), {}),
    "run_down": (("run_down",), {}),
    "bow_thrust": (("bow_thrust",), {}),
    "stern_thrust": (("stern_thrust",), {}),
}


def calibrated(fields: dict[str, Any], factors: Mapping[str, float]) -> dict[str, Any]:
    """The record's fields with those factors applied."""
    if not factors:
        return fields
    fields = dict(fields)
    for name, factor in factors.items():
        scalars, arrays = _SCALED.get(name, ((), {}))
        fields.update({each: fields[each] * factor for each in scalars if each in fields})
        for each, slots in arrays.items():
            fields[each] = [
                value * factor if slots is None or slot in slots else value for slot, value in enumerate(fields[each])
            ]
    # Resistance and the thrust that meets it change together where her speeds at given revolutions must stay.
    held = factors.get("hull_drag", 1.0) * (factors.get("resistance", 1.0) if fields.get("telegraph_holds") else 1.0)
    fields["t_p"] = 1 - held * (1 - fields["t_p"])
    fields["reversal_speed"] /= math.sqrt(factors.get("reversal", 1.0))
    # What a turn costs in speed is the centripetal term and X'_vr together.
    mass_unit = 0.5 * fields["density"] * fields["length"] ** 2 * fields["draught"]
    fields["x_vr"] += (factors.get("turn_loss", 1.0) - 1) * (
        (fields["mass"] + fields["m_y"]) / mass_unit + fields["x_vr"]
    )
    fields["neutral"] = fields.get("neutral", 0.0) + math.radians(factors.get("neutral_rudder_deg", 0.0))
    fields["more_wind_x"], fields["more_wind_y"] = (factors.get(each, 1.0) - 1 for each in ("wind_ahead", "wind_abeam"))
    fields["wind_shift"] = factors.get("wind_centre", 0.0)
    return fields | correction_fields(factors, fields["length"])
