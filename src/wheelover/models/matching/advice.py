"""Which missing trial would teach most about a ship."""

from dataclasses import replace

import numpy as np

from wheelover.errors import WheeloverError
from wheelover.models.contract import Model
from wheelover.models.matching.figures import MeasuredTrial, Trial, measured_trials, trial_of
from wheelover.models.matching.slips import contradiction
from wheelover.models.matching.solving import adjustments, slopes, weight
from wheelover.ship.condition import CoastDown, CrashStop, TurningCircleTrial, ZigzagTrial
from wheelover.units import Array

_WORDS = {
    "turning_circle": "Her turning circle",
    "zigzag": "Her 10/10 zigzag",
    "crash_stop": "Her crash stop",
    "coast_down": "Her coast-down",
}
# What the doubt of each figure is measured against: the IMO's limits, in lengths or degrees, and a usual coast.
_YARDSTICKS = {"turning_circle": (4.5, 5.0), "zigzag": (20.0, 40.0), "crash_stop": (15.0,), "coast_down": (40.0,)}


def most_telling(model: Model, speed_kn: float) -> tuple[str, str] | None:
    """The key of the trial that her file lacks and that would most narrow her main figures, and why."""
    loading, model = model.loading, model.stand_in()
    asked: dict[str, Trial] = {
        "turning_circle": TurningCircleTrial(
            rudder_deg=model.hard_over_deg, speed_kn=speed_kn, advance_m=1, tactical_diameter_m=1
        ),
        "zigzag": ZigzagTrial(rudder_deg=min(10, model.hard_over_deg), speed_kn=speed_kn, overshoots_deg=[1, 1]),
        "crash_stop": CrashStop(speed_kn=speed_kn, distance_m=1),
        "coast_down": CoastDown(speed_kn=speed_kn, final_speed_kn=min(4.0, speed_kn / 2), distance_m=1),
    }
    lacking = [key for key in asked if not getattr(loading.condition, key)]
    if not lacking:
        return None
    main = {key: _as_modelled(model, trial_of(key, given)) for key, given in asked.items()}
    given = [each for each in measured_trials(loading.condition) if not contradiction(loading, each)]
    given = [each for each in given if each.group != "thrusters"]
    ways = [*adjustments(loading, "steering", given), *adjustments(loading, "stopping", given)]
    rows = {key: slopes(model, ways, [trial], np.zeros(len(ways))) for key, trial in main.items()}
    known = slopes(model, ways, given, np.zeros(len(ways))) if given else np.zeros((0, len(ways)))

    def doubts(seen: Array) -> dict[str, Array]:
        """Each main figure's standard deviation, in its own unit."""
        covariance = np.linalg.inv(np.eye(len(ways)) + seen.T @ seen)
        return {
            key: np.sqrt(np.diag(rows[key] @ covariance @ rows[key].T)) * [weight(each) for each in trial.figures]
            for key, trial in main.items()
        }

    def total(seen: Array) -> float:
        lengths = {key: 1.0 if key == "zigzag" else loading.ship.length_m for key in main}
        return sum(float(np.sum((each / lengths[key] / _YARDSTICKS[key]) ** 2)) for key, each in doubts(seen).items())

    best = min(lacking, key=lambda key: total(np.vstack([known, rows[key]])))
    figure, doubt = main[best].figures[0], float(doubts(known)[best][0])
    what = {"turning_circle": "advance", "zigzag": "first overshoot"}.get(best, "distance")
    estimate = estimate_words(figure.value, doubt, figure.unit)
    return loading.key(best), f"{_WORDS[best]} would help most. Her model puts its {what} at {estimate}."


def estimate_words(value: float, doubt: float, unit: str) -> str:
    """A figure and its standard deviation. That comes from slopes, so it is given only while it is small."""
    unit = unit if unit == "°" else f" {unit}"
    if doubt > value / 2:
        return f"about {value:.0f}{unit}, but that is little more than a guess"
    return f"{value:.{value < 100:d}f}{unit}, give or take {doubt:.{doubt < 10:d}f}{unit}"


def _as_modelled(model: Model, trial: MeasuredTrial) -> MeasuredTrial:
    flown = trial.flown(model)
    if not all(each and each > 0 for each in flown):
        raise WheeloverError(f"She does not finish her {trial.name}.")
    figures = [
        replace(each, value=value or 0.0, error=0.03 * (value or 0.0))
        for each, value in zip(trial.figures, flown, strict=True)
    ]
    return replace(trial, figures=figures)
