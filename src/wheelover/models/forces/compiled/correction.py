"""The correction that is learned from logs. Its terms are in the order in which `forces/correction.py` names them.

No term turns a ship that runs straight ahead with neutral helm in calm water.
"""

import math

from wheelover.jit import formula
from wheelover.models.forces import layout as at
from wheelover.models.forces.compiled.curves import rising
from wheelover.models.solver.layout import Record

# A slow speed, as a Froude number.
_SLOW = 0.02


@formula
def _share(c: Record, u: float, v: float, turn: float, slow: float) -> float:
    """One within the motion that the logs covered, and nothing well outside it."""
    beyond = max(
        max(c.least_surge - u, u - c.most_surge) / (0.3 * c.most_surge + slow),
        (abs(v) - c.most_sway) / (0.5 * c.most_sway + 0.2 * slow),
        (abs(turn) - c.most_turn) / (0.5 * c.most_turn + 0.2 * slow),
    )
    return 1.0 - rising(beyond, 0.0, 1.0)


@formula
def correction(c: Record, u: float, v: float, w: float, helm: float, bearing: float) -> tuple[float, float, float]:
    """Forces and moment to add to those in `c.readings`. `w` is r L, and `bearing` the apparent wind's cosine."""
    size, slow = 0.5 * c.density * c.length * c.draught, _SLOW * math.sqrt(9.81 * c.length)
    ahead, astern, way = max(u, 0.0), min(u, 0.0), u / math.sqrt(u * u + slow * slow)
    thrust, backing = max(c.readings[at.PROPELLER], 0.0), min(c.readings[at.PROPELLER], 0.0)
    drag, lift = c.readings[at.STEERING], c.readings[at.STEERING + 1]
    wind_x, wind_y = c.readings[at.WIND], c.readings[at.WIND + 1]
    loading = thrust / (thrust + 0.05 * size * u * u + 1e-9)
    drifting = v * v / (u * u + v * v + slow * slow)
    along = (
        size * v * v, size * w * w, size * v * w, size * u * slow, size * astern * astern,
        drag, thrust, thrust * drifting, backing * way, abs(wind_y), max(wind_x, 0.0),
    )  # fmt: skip
    across = (
        size * ahead * v, size * ahead * w, size * astern * v, size * astern * w, size * slow * v, size * slow * w,
        size * v * abs(v), size * w * abs(w), size * v * abs(w), size * w * abs(v), size * v * v, size * w * w,
        lift, lift * abs(helm), abs(lift), lift * loading, lift * backing / (backing - 0.002 * size * slow * slow),
        backing, backing * way, backing * way * way,
        wind_y * bearing, wind_y * bearing * bearing, abs(wind_y), wind_x,
    )  # fmt: skip
    x = side = moment = 0.0
    for i in range(at.SURGE_TERMS):
        x += c.x_terms[i] * along[i]
    for i in range(at.SIDE_TERMS):
        side += c.y_terms[i] * across[i]
        moment += c.n_terms[i] * across[i]
    share = _share(c, u, v, w, slow)
    return share * x, share * side, share * moment * c.length
