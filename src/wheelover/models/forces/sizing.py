"""Her screw's size where the file gives none. Hardware is one for the ship, so it is sized at her deepest loading."""

import math

from wheelover.ship.schema import Loading, Ship
from wheelover.units import GRAVITY_MS2

_BY_POWER = "Watson (1998), from her power and revolutions"
_BY_DRAUGHT = "Kristensen and Lützen (2012), from her deepest draught"
# Diameter against the greatest draught, as slope and intercept.
_FULL_FORMS, _CONTAINER_SHIPS, _RO_RO_SHIPS = (0.395, 1.30), (0.623, -0.16), (0.713, -0.08)
_FULL_TYPES = ("cargo", "tanker", "chemical tanker", "bulk carrier", "lng carrier", "gas carrier", None)
_AIR_LESS_VAPOUR_PA = 99_600.0


def deepest_m(ship: Ship) -> float:
    """Her greatest mean draught, in any loading."""
    return max([each.draught_m or 0.0 for each in ship.conditions.values()], default=0.0)


def deepest_aft_m(ship: Ship) -> float:
    """Her greatest draught aft, in any loading."""
    return max([each.draught_m + each.trim_m / 2 for each in ship.conditions.values() if each.draught_m], default=0.0)


def immersed_share(diameter_m: float, aft_m: float, most_aft_m: float) -> float:
    """The share of the screw's disc that is under water. Its tips just clear the keel, and are covered when deepest."""
    radius = diameter_m / 2
    depth = (aft_m - min(1.04 * radius, most_aft_m - radius)) / radius
    if depth > 1 - 1e-9:
        return 1.0
    depth = max(depth, -1.0)
    return 1 - (math.acos(depth) - depth * math.sqrt(1 - depth * depth)) / math.pi


def blade_area(ship: Ship, diameter_m: float, blades: float) -> float | None:
    """Keller's (1966) least area ratio against cavitation, at the thrust of her installed power, if that is known."""
    if not ship.power_kw:
        return None
    count, density = ship.propeller.count, ship.water_density_kg_m3
    # A free-running screw gives about 60 % of its bollard pull, which is DNV-ST-0111's for an open screw.
    thrust = 0.6 * 800 * (diameter_m * ship.power_kw / count) ** (2 / 3)
    pressure = _AIR_LESS_VAPOUR_PA + density * GRAVITY_MS2 * max(deepest_aft_m(ship) - diameter_m / 2, 0.0)
    return min(
        max((1.3 + 0.3 * blades) * thrust / (pressure * diameter_m**2) + (0.2 if count == 1 else 0.1), 0.4), 1.05
    )


def top_rpm(ship: Ship) -> float | None:
    """The highest revolutions on her telegraph."""
    return max((abs(order.rpm) for order in ship.telegraph if order.rpm), default=None)


def screw_diameter(loading: Loading) -> tuple[float, str]:
    """The likely diameter of her screw, and the rule that gave it."""
    ship = loading.ship
    draught = deepest_m(ship) or loading.condition.draught_m or 0.0
    line = _FULL_FORMS if ship.type in _FULL_TYPES else _CONTAINER_SHIPS if ship.type == "container" else _RO_RO_SHIPS
    usual = min(max(line[0] * draught + line[1], 0.4 * draught), 0.75 * draught)
    rpm = top_rpm(ship)
    if ship.power_kw and rpm:
        absorbing = 16.2 * (0.8 * ship.power_kw / ship.propeller.count) ** 0.2 / rpm**0.6
        # Far from the usual size, the revolutions are a geared engine's or the power is mistyped.
        if 0.6 * usual <= absorbing <= 1.6 * usual:
            return min(absorbing, 0.85 * draught), _BY_POWER
    return usual, _BY_DRAUGHT
