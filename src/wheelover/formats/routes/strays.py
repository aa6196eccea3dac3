"""Waypoints that lie so far from the rest that they were most likely mistyped."""

from collections.abc import Iterator, Sequence

import numpy as np

from wheelover.planning.route.route import Waypoint
from wheelover.units import Array

_EARTH_KM = 6371.0
# A stray is this far from her neighbours, and this many times further than any likelier place.
_FAR_KM, _TIMES = 100.0, 30.0


def _apart_km(one: Array, other: Array) -> Array:
    """Between places that are rows of latitude and longitude in radians, on a sphere."""
    halves = np.sin((other - one) / 2) ** 2
    chord = np.sqrt(halves[..., 0] + np.cos(one[..., 0]) * np.cos(other[..., 0]) * halves[..., 1])
    found: Array = 2 * _EARTH_KM * np.arcsin(np.minimum(chord, 1))
    return found


def stray_waypoints(waypoints: Sequence[Waypoint]) -> Iterator[tuple[int, str]]:
    """The place in the list of each, with words for what is odd about it."""
    places = np.radians([(each.lat_deg, each.lon_deg) for each in waypoints])
    legs_km, last = _apart_km(places[:-1], places[1:]), len(places) - 1
    for at in np.flatnonzero(np.minimum(np.append(legs_km, np.inf), np.append(np.inf, legs_km)) > _FAR_KM).tolist():
        beside = places[[each for each in (at - 1, at + 1) if 0 <= each <= last]]
        away_km = float(_apart_km(places[at], beside).min())
        slips = {
            "the other hemisphere": (places[at] * [1, -1], places[at] * [-1, 1]),
            "latitude and longitude exchanged": (places[at][::-1],),
        }
        cures = [
            words
            for words, tried in slips.items()
            if _TIMES * _apart_km(np.array(tried)[:, None], beside).min() < away_km
        ]
        far = f"is {away_km:,.0f} km from the route"
        if not places[at].any():
            yield at, f"is at 0°, 0°, which {far}"
        elif cures and last > 1 and (0 < at < last or away_km > _TIMES * legs_km[1 if at == 0 else -2]):
            yield at, f"{far}, and would be near it with {cures[0]}"
        elif (
            0 < at < last
            and _TIMES * _apart_km(beside[0], beside[1]) < away_km
            and last > 2
            and away_km > _TIMES * np.sort(legs_km)[-3]
        ):
            yield at, f"{far}, which goes there and comes straight back"
