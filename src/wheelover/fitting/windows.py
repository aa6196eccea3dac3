"""Runs cut into short windows, each flown from her smoothed state.

That keeps a course-unstable ship's fit from diverging, and asks of the model what a plan will ask of it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wheelover.cores import in_threads
from wheelover.fitting.run import Run
from wheelover.models.contract import Fleet, Model
from wheelover.models.environment import Environment, LoggedWind
from wheelover.models.orders import State
from wheelover.units import KNOT_MS, Array

# The rows of a flight's motion.
NORTH, EAST, HEADING, SURGE, SWAY = range(5)
POINTS = 30
# Windows overlap only while there are fewer than this.
_ENOUGH = 160
# What is charged, in lengths and radians, where a variant cannot be flown.
_UNFLYABLE = 100.0


class Window:
    """Part of a run: where it starts, what was ordered, and what was seen at up to `POINTS` times."""

    def __init__(self, run: Run, since_s: float, until_s: float, model: Model) -> None:
        self.span_s, fix = (since_s, until_s), run.fix_at(since_s)
        self.orders, self.start, _ = model.from_log(run.controls.orders(since_s, until_s), fix.state, run.length_s)
        self.prepared = model.fleet([model]).prepare(
            self.orders, self.start, run.environment_for(model, since_s, until_s)
        )
        times = run.sample_times(since_s, until_s, POINTS)
        sway = run.channels.get("sway_ms")
        logged = [run.has_position, run.has_position, True, run.speed_logged, sway is not None]
        self.logged = np.outer(logged, np.arange(POINTS) < len(times))
        times = np.pad(times, (0, POINTS - len(times)), "edge")
        self.times_s = times - since_s
        position = run.position_at(times) if run.has_position else np.zeros(POINTS, complex)
        seen = [position.real, position.imag, np.radians(run.channels["heading_deg"].at(times)), run.speed.at(times)]
        self.seen = np.array([*seen, sway.at(times) if sway else 0 * times])
        speed_ms = run.length_m / run.pace_s
        self.per_unit = self.logged / np.array([run.length_m, run.length_m, 1.0, speed_ms, speed_ms])[:, None]
        position_m, heading, surge, sway_ms, rate = fix.errors
        self.errors = {"north_m": position_m, "east_m": position_m, "heading_deg": heading}
        self.errors |= {"speed_kn": surge / KNOT_MS, "sway_ms": sway_ms, "rate_deg_s": rate}

    def misses(self, fleet: Fleet, weather: Environment | None = None, starts: Sequence[State] = ()) -> Array:
        """For each variant, flown less seen: a row a channel, in lengths, radians and shares of her speed."""
        if weather and isinstance(weather.wind, LoggedWind):
            weather = replace(weather, wind=weather.wind.between(*self.span_s))
        prepared: Any = self.prepared if weather is None else fleet.prepare(self.orders, self.start, weather)
        count = int(self.logged[HEADING].sum())
        flown = np.zeros((len(fleet.variants), 5, POINTS))
        flown[..., :count] = fleet.motion(prepared, starts or [self.start], self.times_s[:count])
        flown[:, SURGE] = np.copysign(np.hypot(flown[:, SURGE], flown[:, SWAY]), flown[:, SURGE])
        flown = np.where(np.isfinite(flown), (flown - self.seen) * self.per_unit, _UNFLYABLE * self.logged)
        return flown

    def start_effects(self, fleet: Fleet, weather: Environment | None) -> Array:
        """How a standard error in each part of her starting state shows in the misses. It takes seven like ships."""
        nudges = [{name: getattr(self.start, name) + 0.2 * error} for name, error in self.errors.items()]
        base, *others = self.misses(fleet, weather, [self.start, *(replace(self.start, **each) for each in nudges)])
        return (np.array(others) - base) / 0.2


# Windows depend on their own run alone, so fits to different sets of runs may share them.
Kept = dict[tuple[Run, float, int], list[Window]]


def cut(
    runs: Sequence[Run], lengths: float, overlap: int, most: int, model: Model, kept: Kept
) -> tuple[list[Window], Array]:
    """Windows of so many ship lengths, and how much each counts: less if it overlaps, or if its run is a long one."""
    spans = np.array([run.duration_s / (lengths * run.pace_s) for run in runs])
    overlap = min(overlap, max(int(_ENOUGH / spans.sum()), 1)) if len(runs) else 1
    thinning = min(most / max(spans.sum(), 1.0), 1.0)
    windows, shares = [], []
    for run, span in zip(runs, spans.tolist(), strict=True):
        count, span_s = 1 + round(max(span - 0.8, 0) * overlap * thinning), run.duration_s / span
        if (run, lengths, count) not in kept:
            starts = np.linspace(0, max(run.duration_s - 0.8 * span_s, 0), count).tolist()
            cuts = [(since, min(since + span_s, run.duration_s)) for since in starts]
            kept[run, lengths, count] = [
                Window(run, *each, model) for each in cuts if len(run.sample_times(*each)) >= 3
            ]
        share = (min(1.0, span / count) if count > 1 else 1.0) * min(math.sqrt(np.median(spans) / span), 1.0)
        windows += kept[run, lengths, count]
        shares += [share] * len(kept[run, lengths, count])
    return windows, np.array(shares)


def of_each(work: Callable[[Window], Array], windows: Sequence[Window], fleet: Fleet) -> list[Array]:
    """That work done on every window: on several cores, if most of it is outside the interpreter."""
    if not fleet.lets_go or len(fleet.variants) < 12:
        return list(map(work, windows))
    return in_threads(work, windows)
