"""Units and angles."""

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Points = NDArray[np.complexfloating[Any, Any]]
Angle = TypeVar("Angle", float, Array)

NAUTICAL_MILE_M = 1852.0
CABLE_M = 185.2
FOOT_M, FATHOM_M = 0.3048, 1.8288
DAY_S = 86_400.0
KNOT_MS = NAUTICAL_MILE_M / 3600.0
GRAVITY_MS2 = 9.81


def wrap_360(angle_deg: Angle) -> Angle:
    """The same direction, from 0 up to but not including 360."""
    # A tiny negative angle rounds to exactly 360 the first time.
    return angle_deg % 360.0 % 360.0


def wrap_180(angle_deg: Angle) -> Angle:
    """The same direction, above -180 and up to 180."""
    return 180.0 - wrap_360(180.0 - angle_deg)


def wrap_pi(angle: Angle) -> Angle:
    """The same direction in radians, from -π up to but not including π."""
    return (angle + math.pi) % (2 * math.pi) - math.pi


def direction(bearing_deg: float) -> complex:
    """The unit vector on a bearing. Plane vectors are complex numbers, north + i east."""
    bearing = math.radians(bearing_deg)
    return complex(math.cos(bearing), math.sin(bearing))


def bearing_of(vector: complex) -> float:
    """The bearing of a plane vector, in degrees true."""
    return wrap_360(math.degrees(math.atan2(vector.imag, vector.real)))


def side_name(signed: float) -> str:
    """The side that a signed rudder angle, alteration or offset lies on."""
    return "starboard" if signed >= 0 else "port"
