"""Her state at the start of a replay, from what was logged up to then."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from wheelover.errors import FlightError
from wheelover.fitting.lags import find_lags
from wheelover.fitting.log import Channel
from wheelover.fitting.run import Run, cut_channel, slowest_pace_s
from wheelover.fitting.signals import local_fit
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import State
from wheelover.units import KNOT_MS, Array

_MOTION = {"heading_deg", "north_m", "east_m", "rate_deg_s", "surge_ms", "sway_ms", "speed_kn", "ground_speed_kn"}
# In paces: how far back the filter looks, where its flight begins in that, and how quickly it forgets.
_HISTORY, _LEAD, _MEMORY = 2.5, 0.25, 0.7
# Readings that are smoother than this, in m/s for each root metre of her length, are trusted above the model.
_SMOOTH = 0.001
# One row is no place to start from if its noise is over so many degrees, or this share of her length or speed.
_NOISY_DEG, _NOISY_SHARE = 0.2, 0.015


def start_at(model: Model, run: Run, t_s: float) -> tuple[State, list[str]]:
    """Her filtered state at a time in a run, and any warning.

    At a log's very start that is its first row. Later ones give only what it lacks, or is too noisy for.
    """
    smoothed, past = run.fix_at(t_s).state, _before(run, run.since_s + t_s)
    if past is None:
        return _first_row(run, smoothed, run.since_s + t_s)
    seen = past.fix_at(past.duration_s).state
    if "heading_deg" in past.channels and "rate_deg_s" not in past.channels:
        heading_deg, rate_deg_s = _swing(past, past.channels["heading_deg"])
        seen = replace(seen, heading_deg=heading_deg, rate_deg_s=rate_deg_s)
    if run.speed_logged and model.can(Ability.DRIFT):
        with suppress(FlightError):
            seen = _aided(model, past, seen, smoothed)
    names = ["heading_deg", "north_m", "east_m", "rate_deg_s", *["speed_kn", "sway_ms"] * run.speed_logged]
    return replace(smoothed, **{name: getattr(seen, name) for name in names}), []


def _swing(past: Run, heading: Channel) -> tuple[float, float]:
    """A heading's last value and its rate, from the longest fit that agrees with all shorter ones: Lepski's rule."""
    noise = past.noise["heading_deg"]
    fits: list[tuple[Array, Array]] = []
    for paces, degree in ((0.4, 2), (0.8, 2), (0.8, 1), (1.5, 1), (_HISTORY, 1)):
        values, errors = local_fit(heading, past.duration_s, paces * past.pace_s, degree, noise)
        if any(abs(values[1] - each[1]) > 2.5 * error[1] for each, error in fits):
            break
        fits.append((values, errors))
    (heading_deg, rate_deg_s), (_, error) = fits[-1]
    return float(heading_deg), float(rate_deg_s) * bool(abs(rate_deg_s) > 2 * error)


def _first_row(run: Run, smoothed: State, now_s: float) -> tuple[State, list[str]]:
    speed_ms = max(abs(smoothed.velocity_ms), run.length_m / run.pace_s)
    most = {
        "heading_deg": _NOISY_DEG,
        "surge_ms": _NOISY_SHARE * speed_ms,
        "speed_kn": _NOISY_SHARE * speed_ms / KNOT_MS,
    }
    most |= dict.fromkeys(("north_m", "east_m"), _NOISY_SHARE * run.length_m)
    if any(run.noise.get(name, 0.0) > each for name, each in most.items()):
        return smoothed, ["The log is noisy and has nothing before this, so her first state uses the seconds after it."]
    names = (_MOTION - {"ground_speed_kn"}) & set(run.channels)
    row: dict[str, Any] = {name: float(run.log.channels[name].at(now_s)) for name in names}
    for name in names & {"rate_deg_s", "sway_ms"}:
        row[name] *= abs(row[name]) > 2 * run.noise[name]
    if "surge_ms" in row:
        row["speed_kn"] = row.pop("surge_ms") / KNOT_MS
    elif speed_kn := row.get("speed_kn"):
        sway_kn = row.get("sway_ms", smoothed.sway_ms) / KNOT_MS
        row["speed_kn"] = float(_ahead(speed_kn, sway_kn))
    return replace(smoothed, **row), []


def _before(run: Run, now_s: float) -> Run | None:
    """The last of the log before a time, if it has enough of her motion."""
    needed = [run.log.channels[name] for name in _MOTION & set(run.channels)]
    since_s = max([now_s - _HISTORY * run.pace_s, *(float(each.t_s[0]) for each in needed)])
    if (
        not needed
        or now_s - since_s < 0.1 * run.pace_s
        or not all(cut_channel(each, since_s, now_s) for each in needed)
    ):
        return None
    lags = find_lags(run.log.channels, now_s, slowest_pace_s(run.length_m))
    wind = run.given.wind
    weather = Environment(run.environment.current, None if callable(wind) else wind, run.given.depth_m)
    return Run(run.log, run.length_m, since_s, now_s, 1.0, weather, lags)


def _aided(model: Model, past: Run, seen: State, now: State) -> State:
    """Her motion as the model flies the recent past, moved by what it has lately been out by."""
    since_s, until_s = _LEAD * past.pace_s, past.duration_s
    t_s = past.speed.t_s[past.speed.t_s > since_s]
    if len(t_s) < 12 or len(past.sample_times(since_s, until_s)) < 12 or until_s < 1.5 * past.pace_s:
        return seen
    first = past.fix_at(since_s).state
    if now.ordered_speed_kn:
        share = first.rpm / now.rpm if first.rpm and now.rpm else 1.0
        first = replace(first, ordered_speed_kn=share * now.ordered_speed_kn if share > 0 else None)
    orders, first, _ = model.from_log(past.controls.orders(since_s, until_s), first, past.length_s)
    flown = model.fly(orders, first, np.append(t_s, until_s) - since_s, past.environment_for(model, since_s, until_s))
    ago, smooth_ms = (t_s - until_s) / (_MEMORY * past.pace_s), _SMOOTH * math.sqrt(past.length_m)
    sideways, sway_ms = flown.sway_ms[:-1], float(flown.sway_ms[-1])
    if "sway_ms" in past.channels:
        sideways = past.channels["sway_ms"].at(t_s)
        sway_ms = _blended(seen.sway_ms, sway_ms, sideways - flown.sway_ms[:-1], ago, smooth_ms)
    speeds, read_ms = past.speed.at(t_s), math.copysign(abs(seen.velocity_ms), seen.speed_kn)
    misses = _ahead(speeds, sideways) - flown.surge_ms[:-1]
    surge_ms = _blended(float(_ahead(read_ms, sway_ms)), flown.surge_ms[-1], misses, ago, smooth_ms)
    if "heading_deg" in past.channels and "rate_deg_s" not in past.channels:
        turned, heading = first.heading_deg + flown.turned_deg, past.channels["heading_deg"]
        at_s = heading.t_s[(heading.t_s >= t_s[0])]
        off_deg, off_deg_s = _swing(
            past, Channel(at_s, heading.at(at_s) - np.interp(at_s, flown.t_s + since_s, turned))
        )
        seen = replace(
            seen, heading_deg=float(turned[-1]) + off_deg, rate_deg_s=float(flown.rate_deg_s[-1]) + off_deg_s
        )
    return replace(seen, speed_kn=surge_ms / KNOT_MS, sway_ms=sway_ms)


def _ahead(speed: Array | float, sideways: Array | float) -> Array:
    return np.asarray(np.copysign(np.sqrt(np.maximum(np.square(speed) - np.square(sideways), 0.0)), speed))


def _blended(read: float, flown: float, misses: Array, ago: Array, smooth: float) -> float:
    """A reading, or the more that it has been jumping about, the flown value with a robust mean of its misses."""
    weights = recent = np.exp(ago)
    for _ in range(4):
        bias = float(np.average(misses, weights=weights))
        off = np.abs(misses - bias)
        weights = recent / (1 + (off / (3 * np.median(off) + 1e-12)) ** 2)
    rough = float(np.var(misses - np.polyval(np.polyfit(ago, misses, 3), ago)))
    return read + (flown + bias - read) * rough / (rough + smooth**2)
