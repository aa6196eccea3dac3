"""Each target's pass, as own ship's flown track gives it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wheelover.limits import MAX_DURATION_S
from wheelover.models.track import Track
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.avoid.manoeuvres import path_of
from wheelover.planning.avoid.plan import AvoidPlan, Passing
from wheelover.traffic.approaches import Traffic
from wheelover.traffic.crossing import passes
from wheelover.traffic.encounter import Target
from wheelover.traffic.rules import Meeting, meeting
from wheelover.units import Array, wrap_180, wrap_360


def how_passed(targets: Sequence[Target], track: Track, tcpas_s: Array) -> tuple[list[float | None], list[str | None]]:
    """Each target's bow-crossing range on that track, and how we pass her."""
    lines = [each.line_at(t_s) for each, t_s in zip(targets, tcpas_s.tolist(), strict=True)]
    position, velocity = (np.array([line[column] for line in lines], complex) for column in (1, 2))
    step = np.clip(track.t_s.searchsorted(tcpas_s), 1, len(track.t_s) - 1)
    own_m = track.position_m
    own_ms = (own_m[step] - own_m[step - 1]) / (track.t_s[step] - track.t_s[step - 1])
    apart_m = position + velocity * tcpas_s - own_m[step] - own_ms * (tcpas_s - track.t_s[step])
    turning = np.flatnonzero(np.abs(wrap_180(track.heading_deg - track.heading_deg[-1])) > 1)
    steady_s = np.minimum(track.t_s[turning[-1]] if len(turning) else 0.0, tcpas_s)
    return passes(apart_m, own_ms, track.heading_deg[step], velocity, tcpas_s, steady_s)


def before_acting(search: EvasionSearch, track: Track, cpa_m: float, status: str) -> list[Passing]:
    """The passes if she holds on along that track, with each encounter named."""
    cpas, tcpas = search.traffic.holding_on(search.velocity_ms)
    found = zip(search.targets, cpas.tolist(), tcpas.tolist(), *how_passed(search.targets, track, tcpas), strict=True)
    passings = []
    for number, (target, cpa, tcpa, crossing_m, we_pass) in enumerate(found, 1):
        dangerous, names = cpa < cpa_m - 1e-6 and tcpa > 1e-6, Meeting("no risk", "none")
        if dangerous:
            met = target.as_met(tcpa - 1e-6, search.velocity_ms)
            names = meeting(met, search.start.heading_deg, search.velocity_ms, status)
        her: dict[str, Any] = vars(target) | {"name": target.name or f"Target {number}"}
        her |= {key: wrap_360(her[key]) for key in ("bearing_deg", "course_deg")}
        passings.append(
            Passing(
                **her,
                **names._asdict(),
                dangerous=dangerous,
                cpa_before_m=cpa,
                tcpa_before_s=tcpa,
                cpa_m=cpa,
                tcpa_s=tcpa,
                bow_crossing_before_m=crossing_m,
                bow_crossing_m=crossing_m,
                we_pass_before=we_pass,
                we_pass=we_pass,
            )
        )
    return passings


def after_acting(
    search: EvasionSearch, before: Sequence[Passing], track: Track, cpas_m: Array, tcpas_s: Array
) -> list[Passing]:
    """The same targets, as she passes them on that track."""
    found = zip(before, cpas_m.tolist(), tcpas_s.tolist(), *how_passed(search.targets, track, tcpas_s), strict=True)
    return [
        replace(each, cpa_m=cpa, tcpa_s=tcpa, bow_crossing_m=crossing_m, we_pass=we_pass)
        for each, cpa, tcpa, crossing_m, we_pass in found
    ]


def beyond_the_horizon(search: EvasionSearch, plan: AvoidPlan) -> AvoidPlan:
    """The plan with the real closest approach of each target that is still closing when the watch on her ends."""
    closing = [at for at, each in enumerate(plan.targets) if abs(each.tcpa_s - search.horizon_s) < 1e-3]
    traffic, targets = Traffic.of([search.targets[at] for at in closing], MAX_DURATION_S), list(plan.targets)
    cpas, tcpas = traffic.on_path(path_of(plan.track))
    for at, cpa_m, tcpa_s in zip(closing, cpas.tolist(), tcpas.tolist(), strict=True):
        targets[at] = replace(targets[at], later_cpa_m=cpa_m, later_tcpa_s=tcpa_s, bow_crossing_m=None, we_pass=None)
    return replace(plan, targets=targets, horizon_s=search.horizon_s)
