"""The speed by which a stop is judged to be over."""

import numpy as np

from wheelover.models.environment import Environment
from wheelover.models.track import Track
from wheelover.units import Array, direction


def headway_ms(track: Track, over_ground: bool, course_deg: float, environment: Environment) -> Array:
    """Her speed ahead through the water, or else over the ground along that course."""
    if not over_ground:
        return track.surge_ms
    water_ms = (track.surge_ms + 1j * track.channels.get("sway_ms", 0.0)) * np.exp(1j * np.radians(track.heading_deg))
    if environment.varies:
        ground_ms = water_ms + list(map(environment.current_at, track.t_s.tolist(), track.position_m.tolist()))
    else:
        ground_ms = water_ms + environment.current_ms
    return np.asarray((ground_ms / direction(course_deg)).real)
