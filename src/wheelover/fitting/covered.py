"""What her logs covered, and what would cover the rest."""

import math
from collections.abc import Sequence

import numpy as np

from wheelover.fitting.controls import SCREWS
from wheelover.fitting.run import Run
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.coverage import Coverage
from wheelover.models.environment import LoggedWind
from wheelover.units import KNOT_MS, Array

# A setting counts once it is this share of the greatest, and a wind once it is so many knots.
_USED, _BREEZE_KN = 0.1, 10.0


def _drive(run: Run) -> Array:
    """Her revolutions through a run, negative when her screws drive astern."""
    rpm, machinery = run.controls.engine, run.controls.machinery
    t_s = np.linspace(0, run.duration_s, 500)
    return np.min([machinery.get(name, rpm).at(t_s) for name in SCREWS], axis=0) if rpm else np.ones(1)


def _wind_kn(run: Run) -> float:
    """The strongest wind that lasted some minutes."""
    wind = run.environment.wind
    if not isinstance(wind, LoggedWind):
        return run.environment.wind_kn
    return max(wind.between(since, since + 300).speed_kn for since in np.arange(0, run.duration_s, 300).tolist())


def _rate_deg_s(run: Run) -> float:
    headings = run.channels["heading_deg"].at(np.arange(0, run.duration_s + run.pace_s, run.pace_s / 2))
    return 2 * float(np.abs(np.diff(headings)).max()) / run.pace_s


def coverage_of(runs: Sequence[Run]) -> Coverage:
    """The extremes of those runs."""
    speeds = np.concatenate([np.quantile(run.speed.values, [0.005, 0.995]) for run in runs] or [np.zeros(1)]) / KNOT_MS
    helm = np.concatenate([run.controls.helm.values for run in runs] or [np.zeros(1)])
    drive = np.concatenate([_drive(run) for run in runs] or [np.ones(1)])
    rates = [_rate_deg_s(run) for run in runs]
    sways = [
        float(np.quantile(np.abs(run.channels["sway_ms"].values), 0.995))
        if "sway_ms" in run.channels
        else 0.5 * run.length_m * math.radians(rate)
        for run, rate in zip(runs, rates, strict=True)
    ]
    used = _USED * np.abs(drive).max()
    return Coverage(
        runs=len(runs),
        least_speed_kn=float(speeds.min()),
        most_speed_kn=max(float(speeds.max()), 0.0),
        sway_ms=max(sways, default=0.0),
        rate_deg_s=max(rates, default=0.0),
        rudder_deg=(float(helm.min()), float(helm.max())),
        wind_kn=max(map(_wind_kn, runs), default=0.0),
        backs=bool(drive.min() < -used),
        coasts=bool(np.mean(np.abs(drive) < used) > 0.02),
        thrusters=frozenset(
            end
            for end in ("bow", "stern")
            for run in runs
            if (share := run.channels.get(f"{end}_thruster")) and np.abs(share.values).max() > _USED
        ),
    )


def not_covered(seen: Coverage, model: Model) -> list[str]:
    """Each part of her behaviour that the model has and the logs did not show, with a manoeuvre that would."""
    ship, engine = model.loading.ship, model.can(Ability.ENGINE)
    hard_deg, gaps = min(ship.rudder.max_deg, 35.0), []
    for side, most_deg in (("port", -seen.rudder_deg[0]), ("starboard", seen.rudder_deg[1])):
        if most_deg < 0.7 * hard_deg:
            gaps.append(f"Over {max(most_deg, 0):.0f}° of {side} helm: make a turning circle with {hard_deg:g}°.")
    if seen.least_speed_kn > 0.25 * seen.most_speed_kn:
        gaps.append(f"Speeds under {seen.least_speed_kn:.0f} kn: make a zigzag at dead slow, and a turn from rest.")
    if engine and not seen.backs:
        gaps.append("Her screw going astern, and its walk: make a crash stop with the helm amidships.")
    if engine and seen.least_speed_kn > -0.3:
        gaps.append("Sternway: go astern from rest, and use the helm once she has way on.")
    if model.can(Ability.WEATHER) and seen.wind_kn < _BREEZE_KN:
        gaps.append(f"Her windage: make a slow turning circle in {_BREEZE_KN:g} kn of wind or more, and log the wind.")
    idle = {unit.position for unit in ship.thrusters if engine} - seen.thrusters
    return gaps + [f"Her {end} thruster: turn her on it at rest, and log its setting." for end in sorted(idle)]
