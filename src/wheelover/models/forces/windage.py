"""What the wind acts on, estimated from the ship's type."""

from wheelover.models.forces.particulars import Particulars
from wheelover.models.forces.sizing import deepest_m

# Blendermann's (1994) C_t, C_bow, C_stern and cross-force parameter. Then, assumed for a ship at her deepest: her mean
# height above the water from the side and from ahead, in breadths, and the centroid's place ahead of midships, in
# lengths.
_TYPES = {
    "cargo": (0.85, 0.65, 0.55, 0.40, 0.40, 0.80, -0.03),
    "container": (0.90, 0.55, 0.55, 0.40, 0.70, 0.95, -0.01),
    "tanker": (0.70, 0.90, 0.55, 0.40, 0.21, 0.42, -0.06),
    "bulk carrier": (0.70, 0.90, 0.55, 0.40, 0.26, 0.55, -0.06),
    "lng carrier": (0.70, 0.60, 0.65, 0.50, 0.55, 0.75, -0.02),
    "car carrier": (0.95, 0.55, 0.60, 0.80, 0.82, 1.00, 0.00),
    "passenger": (0.90, 0.40, 0.40, 0.80, 1.05, 1.25, -0.01),
    "ferry": (0.90, 0.45, 0.50, 0.80, 0.80, 1.00, -0.01),
    "fishing": (0.95, 0.70, 0.70, 0.40, 0.55, 0.85, 0.03),
    "research": (0.85, 0.55, 0.65, 0.60, 0.65, 0.95, 0.05),
    "offshore supply": (0.90, 0.55, 0.80, 0.55, 0.50, 0.95, 0.12),
    "diving support": (0.90, 0.60, 0.80, 0.55, 0.65, 1.00, 0.08),
    "drill ship": (1.00, 0.85, 0.92, 0.10, 0.65, 1.10, 0.00),
    "destroyer": (0.85, 0.60, 0.65, 0.65, 0.60, 0.90, 0.03),
    "speed boat": (0.90, 0.55, 0.60, 0.60, 0.55, 0.85, 0.03),
    "tender": (0.85, 0.55, 0.55, 0.65, 0.55, 0.85, 0.03),
}
# Types that Blendermann did not test take the figures of the one most like them above the water. A tug, like a supply
# vessel, has her house forward and a low working deck aft.
_NEAREST_KIN = {"chemical tanker": "tanker", "gas carrier": "lng carrier", "tug": "offshore supply"}
_TANKER_IN_BALLAST_BOW_DRAG = 0.75


def estimate_windage(found: Particulars) -> None:
    """Her areas and wind coefficients. A lighter loading shows the side that has come out of the water."""
    ship, given = found.loading.ship, found.loading.condition.windage
    kind: str = ship.type or "cargo"
    kind = _NEAREST_KIN.get(kind, kind)
    transverse, bow, stern, cross, side, front, centroid = _TYPES[kind]
    deepest = deepest_m(ship)
    risen = max(deepest - found.draught, 0.0)
    if kind in ("tanker", "bulk carrier"):
        bow += (_TANKER_IN_BALLAST_BOW_DRAG - bow) * min(2 * risen / max(deepest, found.draught), 1.0)
    overall = found.values["length_overall"] = ship.length_overall_m or 1.05 * found.length
    areas = {
        "lateral_area_m2": overall * side * found.breadth + found.length * risen,
        "frontal_area_m2": found.breadth * (front * found.breadth + risen),
        "centroid_m": centroid * found.length,
    }
    found.take_all(given, areas, f"typical of the type '{kind}'", ship.type is not None)
    drags = {"transverse_drag": transverse, "bow_drag": bow, "stern_drag": stern, "cross_force": cross}
    found.take_all(given, drags, f"Blendermann (1994), for the type '{kind}'", ship.type is not None)
