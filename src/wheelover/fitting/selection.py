"""Choosing the runs that a fit or a comparison uses from its logs."""

import math
import re
from collections import defaultdict

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.fitting.controls import Controls
from wheelover.fitting.log import Log
from wheelover.fitting.manoeuvres import LEAST_HELM_DEG, LEAST_SWING_DEG, find_stops, find_turns
from wheelover.fitting.run import Run
from wheelover.fitting.soundness import check_log
from wheelover.limits import MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.environment import Environment
from wheelover.ship.schema import Loading

MAX_LOGS = 500
MAX_RUNS = 120
# No wind or screw swings her so far with the helm amidships and the screw going ahead.
_MOST_SHEER_DEG = 180.0


def find_runs(
    loading: Loading,
    logs: list[Log],
    speed_kn: float | None,
    environment: Environment,
    stops_only: bool = False,
    handling: bool = False,
) -> tuple[list[Run], list[tuple[str, Run]], list[str]]:
    """The turns in those logs, the stops and coast-downs, and warnings. A log that holds none is refused."""
    if not 1 <= len(logs) <= MAX_LOGS:
        raise InputError(f"{len(logs)} logs were given. Give from 1 to {MAX_LOGS}.")
    if speed_kn is not None:
        check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    length_m, limit_deg = loading.ship.length_m, math.inf if loading.ship.pods else loading.ship.rudder.max_deg
    turning, stopping, warnings = [], [], []
    for log in logs:
        warnings += check_log(log, length_m)
        stops = find_stops(log, length_m)
        steered = not stops_only and (not stops or {"heading_deg", "rudder_deg"} <= set(log.channels))
        turns = find_turns(log, length_m, handling and is_steered(log)) if steered else []
        if steered and stops and not turns and (swing_deg := _swing_under_way_deg(log)) > _MOST_SHEER_DEG:
            raise InputError(
                f"{log.name}: she swings {swing_deg:.0f}° under way, but its rudder column shows no helm that did it. "
                "Check that column, or fit her braking alone with --model surge."
            )
        if not turns and not stops:
            wanted = (
                f"helm of {LEAST_HELM_DEG:g}° or more that swings her {LEAST_SWING_DEG:g}° under way, nor " * steered
            )
            columns = "rudder and heading" if steered else "speed and rpm"
            raise InputError(
                f"{log.name} has no manoeuvre: its {columns} columns show no {wanted}stop or coast-down. "
                "Give a log that has one, with a sample every few seconds."
            )
        if turns and (most_deg := float(np.quantile(np.abs(log.channels["rudder_deg"].values), 0.99))) > limit_deg + 3:
            raise InputError(
                f"{log.name}: the rudder column reaches {most_deg:.0f}°, beyond her limit of {limit_deg:g}°. "
                "Check the column, or raise rudder.max_deg in the ship file."
            )
        turning += [(log, stretch) for stretch in turns]
        stopping += [(kind, log, stretch) for kind, stretch in stops]
        warnings += [f"{log.name}: {warning}" for warning in log.warnings]
    if len(turning) > MAX_RUNS:
        warnings.append(f"Of {len(turning)} manoeuvres, the {MAX_RUNS} longest are used.")
        turning = sorted(turning, key=lambda each: each[1][0] - each[1][1])[:MAX_RUNS]
    return (
        [Run(log, length_m, *stretch, speed_kn, environment) for log, stretch in turning],
        [(kind, Run(log, length_m, *stretch, speed_kn, environment)) for kind, log, stretch in stopping[:MAX_RUNS]],
        warnings,
    )


def _swing_under_way_deg(log: Log) -> float:
    """How far her heading moves, all told, while her screw drives her ahead."""
    rpm = log.channels.get("rpm")
    if rpm is None:
        return 0.0
    t_s = np.linspace(0, log.duration_s, 200)
    driven = rpm.at(t_s) > 0.15 * np.abs(rpm.values).max()
    return float(np.abs(np.diff(log.need("heading_deg").at(t_s))[driven[1:] & driven[:-1]]).sum())


def is_steered(log: Log) -> bool:
    """Whether her helm moves in it, or she is turned by thrusters or by screws that are worked apart."""
    controls = Controls(log.channels, 1.0)
    worked = np.ptp(controls.helm.values) > LEAST_HELM_DEG or set(controls.machinery) - {"rpm", "pitch"}
    return "heading_deg" in log.channels and bool(worked)


def notes_of(runs: list[Run]) -> list[str]:
    """What was noticed in the runs. A note that many logs share, but for its figures, is given once."""
    alike: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for run in runs:
        for note in run.notes:
            alike[re.sub(r"[\d.]+", "", note)][f"{run.log.name}: {note}"] = run.log.name
    notes = []
    for each in alike.values():
        more = len(set(each.values())) - 1
        notes += list(each) if more < 3 else [f"{next(iter(each))} So too in {more} more logs."]
    return notes
