"""The rudder's size, how much of it is under water, and its lift: from the ship file, or else from her particulars."""

import math
import re

from wheelover.errors import InputError
from wheelover.models.forces.particulars import TYPICAL, Particulars
from wheelover.models.forces.sizing import deepest_aft_m, deepest_m
from wheelover.ship.plant import Pods
from wheelover.ship.schema import Ship

# Each type's lift over that of a plain blade of the same outline, its stall angle, and where those come from.
_TYPES = {
    "conventional": (1.0, 45.0, "Fujii", TYPICAL),
    "flap": (1.65, 45.0, "Fujii, and 65 % more for a flap (Hensen)", TYPICAL),
    "fishtail": (
        1.35,
        70.0,
        "Fujii, and 35 % more for a fishtail (class rules)",
        "the Schilling rudder's working range",
    ),
}
_CARD_WORDS = {
    "flap": re.compile(r"(?<!no )(?<!without )\bflap|becker|hinze|jastram|barke|articulated", re.IGNORECASE),
    "fishtail": re.compile(r"s[c]?hilling|fish.?tail|vec.?twin|monovec", re.IGNORECASE),
}


def rudder_type(ship: Ship) -> str:
    """Her `rudder.type`, or else the type that her card names. Becker makes Schillings too, so those go first."""
    if ship.rudder.type or not ship.card.rudder_type:
        return ship.rudder.type or "conventional"
    return next(
        (each for each in ("fishtail", "flap") if _CARD_WORDS[each].search(ship.card.rudder_type)), "conventional"
    )


def rudder_count(ship: Ship) -> int:
    """As many as her file says, or else one behind each screw, up to two."""
    return ship.rudder.count or min(ship.propeller.count, 2)


def in_race(ship: Ship) -> bool:
    """Whether her rudders stand behind screws. One rudder between two screws does not."""
    return ship.pods is not None or rudder_count(ship) > 1 or ship.propeller.count % 2 == 1


def _deepest_m(found: Particulars) -> float:
    return max(found.draught, deepest_m(found.loading.ship))


def _usual_area(found: Particulars) -> tuple[float, str]:
    ship, plane = found.loading.ship, found.length * _deepest_m(found)
    count = rudder_count(ship)
    each = plane / 100 * (1 + 25 * (found.breadth / found.length) ** 2) / count
    if not in_race(ship):
        return 1.3 * each, "DNV's rule for the least area, outside the screws' race"
    if count == 2 and ship.propeller.count > 1 and each < 0.015 * plane:
        return 0.015 * plane, "1.5 % of length times draught, usual for each of twin rudders"
    return each, "DNV's rule for the least area"


def rudder_area_m2(found: Particulars) -> float:
    """Each rudder's area, given or usual."""
    return found.loading.ship.rudder.area_m2 or _usual_area(found)[0]


def pod_areas_m2(found: Particulars, pods: Pods) -> tuple[float, float]:
    """The side areas of one pod's strut and gondola, given or typical."""
    return pods.strut_area_m2 or 0.4 * found.diameter**2, pods.gondola_area_m2 or 0.8 * found.diameter**2


def estimate_rudder(found: Particulars) -> dict[str, float]:
    """Her rudders, sized for her deepest loading. Returns the record's fields for the part that is under water."""
    ship, condition = found.loading.ship, found.loading.condition
    rudder = ship.rudder
    count = found.values["rudders"] = rudder_count(ship)
    aft_m = found.draught + condition.trim_m / 2
    area = found.take("rudder.area_m2", rudder.area_m2, *_usual_area(found))
    if area * count > 0.25 * found.length * _deepest_m(found):
        raise InputError(f"{ship.name}: rudder.area_m2 is over a quarter of her length times her draught. Check it.")
    usual_span = min(math.sqrt(2 * area), 1.6 * found.diameter, max(aft_m, deepest_aft_m(ship)))
    span = found.take("rudder.span_m", rudder.span_m, usual_span, TYPICAL)
    wet = 1.0
    if span > aft_m:
        wet = found.take("rudder.immersed_share", None, aft_m / span, "her draught aft, with its foot at the keel")
    aspect = wet * span * span / area
    lift, stall_deg, lift_method, stall_method = _TYPES[rudder_type(ship)]
    found.take(
        "f_alpha", condition.mmg.f_alpha, lift * 6.13 * aspect / (aspect + 2.25), lift_method, 0.5 <= aspect <= 3
    )
    found.take("rudder.stall_deg", rudder.stall_deg, stall_deg, stall_method)
    return {
        "rudder_area": count * wet * area,
        "slipstream": min(found.diameter / (wet * span), 1.0) if in_race(ship) else 0.0,
    }


def estimate_pods(found: Particulars, pods: Pods) -> dict[str, float]:
    """Strut and gondola in the rudder's place. Returns the record's fields for them."""
    given, (strut_m2, gondola_m2) = found.loading.condition.mmg, pod_areas_m2(found, pods)
    x_m = found.take("pods.x_m", pods.x_m, -0.47 * found.length, TYPICAL)
    strut = found.take("pods.strut_area_m2", pods.strut_area_m2, strut_m2, TYPICAL)
    gondola = 0.6 * found.take("pods.gondola_area_m2", pods.gondola_area_m2, gondola_m2, TYPICAL)
    # Pods stand clear of the hull, in water that it straightens less than it does a rudder's.
    clear = {
        "gamma_plus": 0.7,
        "gamma_minus": 0.7,
        "l_r": x_m / found.length,
        "a_h": 0.0,
        "t_r": 0.0,
        "kappa": 0.6,
        "f_alpha": 2.2,
    }
    found.take_all(given, clear, "assumed for a pod")
    found.take("rudder.stall_deg", found.loading.ship.rudder.stall_deg, 35.0, "assumed for a pod")
    found.values |= {
        "rudders": found.loading.ship.propeller.count,
        "rudder.area_m2": strut + gondola,
        "rudder.span_m": found.diameter,
    }
    return {
        "pods": 1.0,
        "pod_x": x_m,
        "gondola_share": gondola / (strut + gondola),
        "rudder_area": found.values["rudders"] * (strut + gondola),
        "slipstream": 1.0,
    }
