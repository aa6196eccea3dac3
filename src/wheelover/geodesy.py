"""Latitude and longitude on WGS 84, and plane coordinates near a place."""

import numpy as np
from geographiclib.constants import Constants

from wheelover.units import Array, Points, wrap_180

_RADIUS_M: float = Constants.WGS84_a
_ECCENTRICITY2: float = Constants.WGS84_f * (2 - Constants.WGS84_f)


def radii_m(lat_deg: Array) -> tuple[Array, Array]:
    """Metres per radian of latitude, and of longitude."""
    lat = np.radians(lat_deg)
    root = np.sqrt(1 - _ECCENTRICITY2 * np.sin(lat) ** 2)
    return _RADIUS_M * (1 - _ECCENTRICITY2) / root**3, _RADIUS_M * np.cos(lat) / root


def sailed_m(lat_deg: Array, lon_deg: Array) -> Points:
    """Close successive fixes as north + i east from the first, summed step by step so that north stays true north."""
    north_m, east_m = radii_m((lat_deg[1:] + lat_deg[:-1]) / 2)
    steps = north_m * np.radians(np.diff(lat_deg)) + 1j * east_m * np.radians(wrap_180(np.diff(lon_deg)))
    return np.concatenate([[0j], np.cumsum(steps)])
