"""The figures of a ship file, in the words of a pilot card and a wheelhouse poster."""

import re

from wheelover.models.matching.figures import Figure, Trial
from wheelover.ship.condition import CoastDown, CrashStop, TurningCircleTrial, ZigzagTrial
from wheelover.units import side_name

_WORDS = {
    "speed_kn": "speed",
    "hard_over_one_unit_s": "Hard over to hard over on one unit",
    "hard_over_two_units_s": "Hard over to hard over on two units",
    "full_ahead_to_full_astern_s": "Full ahead to full astern",
    "stop_to_full_astern_s": "Stop to full astern",
    "advance_m": "advance",
    "transfer_m": "transfer",
    "tactical_diameter_m": "tactical diameter",
    "steady_speed_kn": "steady speed",
    "drift_deg": "drift angle",
    "distance_m": "track reach",
    "head_reach_m": "head reach",
    "time_s": "time",
    "rate_deg_min": "rate of turn",
    "time_90_s": "time to 90°",
}


def figure_words(figure: Figure, trial: Trial | None) -> str:
    """What it measures, with its unit. With no `trial` it is a telegraph order's speed or a time from her card."""
    table, key = re.split(r"(?:\.|: )(?=\w+(?:\[\d+])?$)", figure.name)
    overshoot = re.fullmatch(r"overshoots_deg\[(\d+)]", key)
    what = f"{f'overshoot {overshoot[1]}' if overshoot else _WORDS[key]}, {figure.unit}"
    if trial is None:
        return what if table == "card" else f"{table[0].upper()}{table[1:]}: {what}"
    depth_m = getattr(trial, "depth_m", None)
    return f"{_trial_words(trial)}{f' in {depth_m:g} m' if depth_m else ''}: {what}"


def _trial_words(trial: Trial) -> str:
    if isinstance(trial, TurningCircleTrial):
        return f"{abs(trial.rudder_deg):g}° to {side_name(trial.rudder_deg)} at {trial.speed_kn:g} kn"
    if isinstance(trial, ZigzagTrial):
        helm_deg = abs(trial.rudder_deg)
        return f"{helm_deg:g}/{trial.heading_deg or helm_deg:g} zigzag, {side_name(trial.rudder_deg)} first"
    if isinstance(trial, CrashStop):
        return f"{'Coast-down' if isinstance(trial, CoastDown) else 'Crash stop'} from {trial.speed_kn:g} kn"
    return "On both thrusters" if trial.position == "both" else f"On the {trial.position} thruster"
