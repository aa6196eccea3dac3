"""Small shapes that the force equations share."""

from wheelover.jit import formula
from wheelover.units import Array


@formula
def rising(x: float, low: float, high: float) -> float:
    """Zero up to `low`, one from `high`, and smooth between."""
    if x <= low:
        return 0.0
    if x >= high:
        return 1.0
    share = (x - low) / (high - low)
    return share * share * (3.0 - 2.0 * share)


@formula
def look_up(x: float, places: Array, values: Array) -> float:
    """Straight lines through a short table, held beyond its ends."""
    if x <= places[0] or places[0] == places[-1]:
        return values[0]
    for i in range(1, len(places)):
        if x < places[i]:
            return values[i - 1] + (values[i] - values[i - 1]) * (x - places[i - 1]) / (places[i] - places[i - 1])
    return values[-1]


@formula
def spline(s: float, a: float, b: float, c: float, d: float) -> float:
    """Catmull and Rom's spline through four evenly spaced values, at the share `s` of the way from `b` to `c`."""
    return b + 0.5 * s * (c - a + s * (2 * a - 5 * b + 4 * c - d + s * (3 * (b - c) + d - a)))
