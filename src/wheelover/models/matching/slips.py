"""Trial figures that cannot be true, each with the slip that most likely made it."""

import math

from wheelover.models.matching.figures import Figure, MeasuredTrial
from wheelover.ship.condition import CoastDown, CrashStop, ThrusterTrial, TurningCircleTrial
from wheelover.ship.schema import Loading
from wheelover.units import CABLE_M, KNOT_MS, NAUTICAL_MILE_M

# A figure this many times the estimate, or this many times less, is no correction to it but a slip.
_TOO_FAR = 2.6
# For each unit, others that it is mistaken for, with their sizes in it.
_MISTAKEN = {
    "m": {"cables": CABLE_M, "miles": NAUTICAL_MILE_M, "kilometres": 1000.0, "feet": 0.3048},
    "s": {"minutes": 60.0},
    "°/min": {"degrees a second": 60.0},
}


def likely_unit(figure: Figure, expected: float, length_m: float) -> str | None:
    """The question to ask about a figure that would be about as expected in another unit."""
    sizes = _MISTAKEN.get(figure.unit, {}) | ({"ship lengths": length_m} if figure.unit == "m" else {})
    near = sorted((abs(math.log(figure.value * size / expected)), name, size) for name, size in sizes.items())
    guesses = [f"{name} ({figure.value * size:.0f} {figure.unit})" for off, name, size in near if off < math.log(1.7)]
    return f"Is it in {' or '.join(guesses)}?" if guesses else None


def far_from_estimate(loading: Loading, trial: MeasuredTrial, figure: Figure, estimate: float | None) -> str | None:
    """Why a figure is too far from what her particulars give to be believed, if it is."""
    if not estimate or figure.unit not in _MISTAKEN or 1 / _TOO_FAR < figure.value / estimate < _TOO_FAR:
        return None
    fault = f"{loading.key(figure.name)} is {figure.value:g} {figure.unit}, where a ship like her has {estimate:.0f}."
    cure = likely_unit(figure, estimate, loading.ship.length_m)
    if cure is None and trial.name == "crash_stop" and figure.value < estimate:
        # Bollard thrust goes as the power to the two thirds.
        cure = (
            f"That would take about {(estimate / figure.value) ** 1.5:.0f} times her power. Was it from that speed_kn?"
        )
    return f"{fault} {cure or 'Check it, and its speed_kn.'}"


def contradiction(loading: Loading, trial: MeasuredTrial) -> str | None:
    """Why a trial's figures cannot all be true, if they cannot."""
    given, ship, name = trial.given, loading.ship, loading.key(trial.name)
    if abs(getattr(given, "rudder_deg", 0.0)) > ship.rudder.max_deg:
        return f"{name}.rudder_deg contradicts rudder.max_deg. Correct one of them."
    if isinstance(given, ThrusterTrial):
        lacking = {"bow", "stern"} & ({given.position} if given.position != "both" else {"bow", "stern"})
        lacking -= {each.position for each in ship.thrusters}
        return f"{name} contradicts her thrusters: she has none at the {min(lacking)}. Add it." if lacking else None
    if isinstance(given, TurningCircleTrial):
        return _in_circle(loading, trial, given)
    return _in_stop(loading, trial, given) if isinstance(given, CrashStop) else None


def _in_circle(loading: Loading, trial: MeasuredTrial, circle: TurningCircleTrial) -> str | None:
    name, length_m, diameter = loading.key(trial.name), loading.ship.length_m, circle.tactical_diameter_m
    for figure in trial.figures:
        if figure.name.endswith(("advance_m", "diameter_m")) and not 0.5 <= figure.value / length_m <= 40:
            cure = likely_unit(figure, 3.3 * length_m, length_m) or "Give it in metres."
            return f"{loading.key(figure.name)} contradicts her length_m, at {figure.value:g} m. {cure}"
    if diameter and circle.transfer_m and circle.transfer_m >= diameter:
        return f"{name}.transfer_m contradicts tactical_diameter_m, which must be larger. Are the two swapped?"
    if diameter and circle.advance_m and circle.advance_m < 0.45 * diameter:
        return f"{name}.advance_m contradicts tactical_diameter_m: it is at least half of that. Is it the transfer?"
    if circle.steady_speed_kn and circle.steady_speed_kn > circle.speed_kn:
        return f"{name}.steady_speed_kn contradicts speed_kn, which must be larger. Are the two swapped?"
    return None


def _usual_mean_share(stop: CrashStop) -> float:
    """Her mean speed over her first: about half, or less in a long coast, where drag goes as the speed squared."""
    if not isinstance(stop, CoastDown):
        return 0.5
    ratio = stop.speed_kn / stop.final_speed_kn
    return min(math.log(ratio) / (ratio - 1), 0.5)


def _in_stop(loading: Loading, trial: MeasuredTrial, stop: CrashStop) -> str | None:
    name, speed_ms = loading.key(trial.name), stop.speed_kn * KNOT_MS
    if stop.distance_m and stop.head_reach_m and stop.head_reach_m > stop.distance_m:
        return f"{name}.head_reach_m contradicts distance_m, which is along her track. Are the two swapped?"
    share = _usual_mean_share(stop)
    if stop.distance_m and stop.time_s and not 0.4 * share < stop.distance_m / (stop.time_s * speed_ms) < 1:
        distance, time = trial.figures[:2]
        unit = likely_unit(distance, share * stop.time_s * speed_ms, loading.ship.length_m)
        cure = unit and unit.replace(" it ", " distance_m ")
        unit = likely_unit(time, stop.distance_m / (share * speed_ms), loading.ship.length_m)
        cure = cure or (unit and unit.replace(" it ", " time_s ")) or "Give metres, seconds and knots."
        return f"{name}.distance_m and time_s contradict each other at that speed_kn. {cure}"
    return None
