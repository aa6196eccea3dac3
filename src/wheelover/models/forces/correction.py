"""What logs can teach a force model beyond its usual factors: windage, thrusters, and a small learned correction."""

import math
from collections.abc import Mapping
from typing import Any

from wheelover.models.coverage import Coverage
from wheelover.models.priors import Prior
from wheelover.ship.fitted import SIDE_TERMS, SURGE_TERMS, Calibration
from wheelover.units import KNOT_MS

# Among a model's values, those of the correction begin with this.
LEARNED = "correction."
_REACH = ("least_speed_kn", "most_speed_kn", "sway_ms", "rate_deg_s")
# With fewer runs, nothing would show whether a correction had learned the ship or the day.
_LEAST_RUNS = 3
# The standard deviations of the terms on each axis: those on the hull, and those that are shares of another force.
_SPREADS = {"x": (0.02, 0.15), "y": (0.04, 0.15), "n": (0.008, 0.06)}
_SHARES = ("rudder", "thrust", "backing", "wind")

FURTHER_FACTORS = {
    "wind_ahead": Prior(1.0, 0.4),
    "wind_abeam": Prior(1.0, 0.4),
    "wind_centre": Prior(0.0, 0.06, logarithmic=False),
    "stopped_screw": Prior(1.0, 0.5),
    "bow_thrust": Prior(1.0, 0.3),
    "stern_thrust": Prior(1.0, 0.3),
}
_TERMS = {"x": SURGE_TERMS, "y": SIDE_TERMS, "n": SIDE_TERMS}
_KEYS = {f"{axis}_terms": [f"{LEARNED}{axis}_{name}" for name in names] for axis, names in _TERMS.items()}


def further_priors(seen: Coverage) -> dict[str, Prior]:
    """The factors and terms that those logs bear on."""
    shown = {
        "wind": seen.wind_kn > 0,
        "astern": seen.least_speed_kn < -0.3,
        "backing": seen.backs,
        "stopped": seen.coasts,
        "bow": "bow" in seen.thrusters,
        "stern": "stern" in seen.thrusters,
    }
    priors = {name: prior for name, prior in FURTHER_FACTORS.items() if shown[name.partition("_")[0]]}
    for axis, names in _TERMS.items() if seen.runs >= _LEAST_RUNS else ():
        for name in names:
            if all(shown.get(word, True) for word in name.split("_")):
                priors[f"{LEARNED}{axis}_{name}"] = Prior(0.0, _SPREADS[axis][name.startswith(_SHARES)], False)
    return priors


def reach_values(seen: Coverage) -> dict[str, float]:
    """The values that say where a correction holds."""
    return {LEARNED + name: round(getattr(seen, name), 4) for name in _REACH}


def correction_values(calibration: Calibration | None) -> dict[str, float]:
    """A ship file's correction, as a model's values."""
    correction = calibration.correction if calibration else None
    values = {**correction.terms, **{name: getattr(correction, name) for name in _REACH}} if correction else {}
    return {LEARNED + name: value for name, value in values.items()}


def correction_table(values: Mapping[str, float]) -> dict[str, Any] | None:
    """The correction among a model's values, as the ship file keeps it."""
    terms = {name.removeprefix(LEARNED): value for name, value in values.items() if name.startswith(LEARNED)}
    reach = {name: terms.pop(name) for name in _REACH if name in terms}
    return reach | {"terms": terms} if terms else None


def correction_fields(values: Mapping[str, float], length_m: float) -> dict[str, Any]:
    """The record's fields for the correction among those values."""
    if LEARNED + _REACH[0] not in values:
        return {}
    least_kn, most_kn, sway_ms, rate_deg_s = (values[LEARNED + name] for name in _REACH)
    return {
        "learned": 1.0,
        "least_surge": least_kn * KNOT_MS,
        "most_surge": most_kn * KNOT_MS,
        "most_sway": sway_ms,
        "most_turn": math.radians(rate_deg_s) * length_m,
    } | {field: [values.get(key, 0.0) for key in keys] for field, keys in _KEYS.items()}
