"""Saying when the force model is outside its range."""

import math

import numpy as np

from wheelover.models.environment import Environment
from wheelover.models.forces.engine import engine_warnings
from wheelover.models.forces.hull_laws import out_of_range
from wheelover.models.forces.particulars import Particulars
from wheelover.models.track import Track
from wheelover.units import GRAVITY_MS2, KNOT_MS

_LEAST_DEPTH_RATIO = 1.2
_MOST_DEPTH_FROUDE = 0.7
_MOST_FROUDE = 0.4


def force_warnings(
    name: str, found: Particulars, measured: bool, environment: Environment, track: Track, most_revolutions: float
) -> list[str]:
    """The ways in which the ship, the water or the run lie outside what the model is made for."""
    warnings = found.warnings + engine_warnings(found, track)
    if not measured and not found.methods.get("n_v", ("", True))[1]:
        warnings.append(
            "She lies outside the ships that the hull regressions were fitted to (block coefficient 0.51 to 0.835, "
            "L/B 4.5 to 6.9, d/B 0.16 to 0.42, or beamier and deeper if she is fine). "
            "Give her turning circles, or calibrate her on logs."
        )
    if not measured and (found.loading.condition.turning or found.loading.condition.response):
        warnings.append(
            "Of her measured turning, this estimated model uses only the circles. Calibrate it with 'fit --model mmg'."
        )
    if not found.methods.get("r_0", ("", True))[1]:
        warnings.append("Her telegraph's speed and revolutions imply an unusual resistance. Check them, and the screw.")
    channels = track.channels
    if track.speed_kn.item(0) * KNOT_MS > _MOST_FROUDE * math.sqrt(GRAVITY_MS2 * found.length):
        warnings.append(
            f"Her Froude number is over {_MOST_FROUDE}, outside the range of a model with no heel or planing."
        )
    if "most_speed_kn" not in found.values and abs(channels["rpm"].item(0)) > 1.1 * 60 * most_revolutions:
        warnings.append(
            f"That speed needs {abs(track.rpm[0]):.0f} rpm, more than her engine's {60 * most_revolutions:.0f}."
        )
    if (
        "pitch" in channels
        and "power_kw" not in found.values
        and ((track.pitch <= 0) & (track.surge_ms > 0.2 * found.diameter * track.rpm / 60)).any()
    ):
        warnings.append(
            "Her pitch comes off at speed with the revolutions held and no load limit, so she may well stop less "
            "quickly."
        )
    if name != "mmg":
        warnings += out_of_range(
            name, found.block, track.surge_ms, track.sway_ms, np.radians(track.rate_deg_s) * found.length
        )
    if environment.waves and environment.waves.peak_period_s**2 * GRAVITY_MS2 / (2 * math.pi) > 0.5 * found.length:
        warnings.append(
            "The waves are over half her length, outside the range of the added resistance: she would pitch."
        )
    if environment.depth_m is not None:
        depth_m = track.depth_m if callable(environment.depth_m) else np.full_like(track.t_s, environment.depth_m)
        touching = np.flatnonzero(depth_m - track.squat_m <= found.loading.deepest_draught_m)
        if len(touching):
            warnings.append(
                f"With her squat she touches the bottom at {track.t_s[touching[0]]:.0f} s. The model sails on."
            )
        if depth_m.min() < _LEAST_DEPTH_RATIO * found.draught - 1e-9:
            warnings.append(
                f"The depth is under {_LEAST_DEPTH_RATIO} draughts, outside the range of the corrections: "
                "they are held there."
            )
        if (track.speed_kn * KNOT_MS > _MOST_DEPTH_FROUDE * np.sqrt(GRAVITY_MS2 * depth_m)).any():
            warnings.append(
                f"The depth Froude number is over {_MOST_DEPTH_FROUDE}, outside the range of the squat and resistance."
            )
    return warnings
