"""Sizing a model's corridor by its errors on left-out runs.

The errors across the track are explained, by likelihood, as a run's luck and a drift, which are greater from a start
in mid-swing. One multiplier then makes the corridor hold 95 % of them, as in conformal prediction.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.stats import t as student

from wheelover.fitting.intervals import rounded
from wheelover.fitting.left_out import Unseen
from wheelover.fitting.replay import Replay
from wheelover.fitting.run import Run
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.ensemble import RUN_TO_RUN, USUAL_SCATTER, Z_95, drift_growth, unsteadiness
from wheelover.planning.corridor import LEAST_HALF_WIDTH, aside_m
from wheelover.units import Array

_POINTS = 20
# Beforehand, the drift in five minutes is this many lengths, and each size is doubted by this logarithm.
_USUAL_DRIFT, _SPREAD = 0.02, 1.0
# And a start in mid-swing makes the errors greater by this share.
_USUAL_SWING = 0.3
# The errors at this many of a window's points are worth one that is independent.
_TOGETHER = 10


@dataclass(frozen=True)
class _Errors:
    """At each of a window's points: the miss across the track, and what one of each cause of it would give."""

    across: Array
    causes: Array
    swing: float
    pace: float | None


def _errors(model: Model, run: Run, since_s: float, flown: Replay) -> _Errors | None:
    """In ship lengths. With no positions, her measured heading is laid along the track that was flown."""
    track, until_s = flown.track, since_s + flown.duration_s
    t_s, path = track.t_s - since_s, track.position_m
    if run.has_position:
        seen = flown.measured["north_m"] + 1j * flown.measured["east_m"]
    else:
        seen = np.cumsum(
            np.diff(path, prepend=path[0]) * np.exp(1j * np.radians(flown.measured["heading_deg"] - track.heading_deg))
        )
    start = replace(run.fix_at(since_s).state, north_m=0.0, east_m=0.0)
    orders, start, _ = model.from_log(run.controls.orders(since_s, until_s), start, run.length_s)
    fleet = model.fleet([model, *(model.varied({}, luck) for luck in np.diag(RUN_TO_RUN))])
    motion = fleet.motion(fleet.prepare(orders, start, run.environment_for(model, since_s, until_s)), [start], t_s)
    if not np.isfinite(motion).all():
        return None
    base, *lucky = motion[:, 0] + 1j * motion[:, 1]
    course_deg = np.degrees(np.angle(np.gradient(path)))
    across, *strayed = (
        aside_m(path, course_deg, np.array([seen, *(path + each - base for each in lucky)])) / run.length_m
    )
    along = max(float(np.mean(np.abs(seen - path) ** 2 / run.length_m**2 - across**2)), 0.0)
    sailed = np.cumsum(np.abs(np.diff(path, prepend=path[0]))) / run.length_m
    rows = np.linspace(0, len(t_s) - 1, _POINTS + 1).round().astype(int)[1:]
    pace = along / float(np.mean(sailed**2)) if run.has_position and sailed[-1] > 1 else None
    return _Errors(
        across[rows], np.array([*strayed, drift_growth(t_s)])[:, rows], unsteadiness(start, run.length_m), pace
    )


def _all_errors(left_out: Mapping[Run, Unseen]) -> Iterator[_Errors]:
    for run, unseen in left_out.items():
        for since_s, flown in zip(unseen.starts_s, unseen.replays, strict=True):
            if flown and len(flown.track.t_s) > 2 and (errors := _errors(unseen.model, run, since_s, flown)):
                yield errors


def left_out_scatter(model: Model, left_out: Mapping[Run, Unseen]) -> dict[str, Any]:
    """The keys of a fit's record that size her corridor."""
    windows = list(_all_errors(left_out)) if model.can(Ability.PARAMETERS) else []
    if len(windows) < 2:
        return {}
    squares, causes = (
        np.concatenate([each.across for each in windows]) ** 2,
        np.hstack([each.causes for each in windows]) ** 2,
    )
    swings = np.repeat([each.swing for each in windows], _POINTS)
    usual = np.log([*[USUAL_SCATTER] * len(RUN_TO_RUN), _USUAL_DRIFT, _USUAL_SWING])

    def variances(logs: Array, shift: float = 0.0) -> Array:
        return (
            np.exp(2 * (logs[:-1] + shift)) @ causes * (1 + math.exp(logs[-1]) * swings) ** 2
            + (LEAST_HALF_WIDTH / Z_95) ** 2
        )

    def unlikelihood(logs: Array) -> float:
        spread = variances(logs)
        # Student's t with five degrees of freedom, so that a wild fix does not set the shape.
        misfit = np.sum(np.log(spread) / 2 + 3 * np.log1p(squares / spread / 5)) / _TOGETHER
        return float(misfit + np.sum((logs - usual) ** 2) / (2 * _SPREAD**2))

    logs = minimize(unlikelihood, usual, bounds=[(each - 6, each + 4) for each in usual]).x

    def outside(shift: float) -> float:
        return float(np.quantile(squares / variances(logs, shift), 0.95)) - Z_95**2

    shift = -3.0 if outside(-3.0) < 0 else 3.0 if outside(3.0) > 0 else brentq(outside, -3.0, 3.0)
    # A few windows say little of the spread, so it is widened as Student's t widens an interval.
    widening = float(student.ppf(0.975, len(windows))) / Z_95
    *lucks, drift = np.exp(logs[:-1] + shift) * widening
    scatter, paces = math.sqrt(np.mean(np.square(lucks))), [each.pace for each in windows if each.pace is not None]
    return {
        "scatter": rounded(min(scatter, 100.0), 3),
        "scatter_shares": [rounded(each / scatter, 3) for each in lucks],
        "swing_scatter": rounded(math.exp(logs[-1]), 3),
        "drift_m": rounded(drift * model.loading.ship.length_m, 3),
        **({"pace_scatter": rounded(min(math.sqrt(np.mean(paces)) * widening, 0.3), 3)} if paces else {}),
    }
