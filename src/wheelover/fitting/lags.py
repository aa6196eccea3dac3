"""Instruments that are damped, so that they read what she was doing some seconds ago."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from wheelover.fitting.log import Channel
from wheelover.units import Array

# A lag is believed if it is this many seconds or more, and explains this share of two instruments' disagreement.
_LEAST_S, _EXPLAINED = 1.0, 0.3
_STEPS_A_PACE, _SMOOTHING = 16, 3.0
_LEAST_PACES, _MOST_PACES = 3, 200


@dataclass(frozen=True)
class Lags:
    """By how many seconds her rate of turn lags her heading, and her surge and sway lag her positions.

    A receiver that damps her velocity over the ground also points it the way that she was going `swing_s` ago.
    """

    rate_s: float = 0.0
    speed_s: float = 0.0
    swing_s: float = 0.0

    def removed(self, channels: Mapping[str, Channel]) -> dict[str, Channel]:
        """The channels that lag, each moved to the times that it really tells of."""
        moved = {}
        if self.rate_s and (rate := channels.get("rate_deg_s")):
            moved["rate_deg_s"] = Channel(rate.t_s - self.rate_s, rate.values)
        if self.speed_s and {"surge_ms", "sway_ms", "heading_deg"} <= set(channels):
            t_s, heading = channels["surge_ms"].t_s, channels["heading_deg"]
            swung = np.radians(heading.at(t_s) - heading.at(t_s - self.swing_s))
            velocity = (channels["surge_ms"].values + 1j * channels["sway_ms"].at(t_s)) * np.exp(1j * swung)
            t_s = t_s - self.speed_s
            moved |= {"surge_ms": Channel(t_s, velocity.real), "sway_ms": Channel(t_s, velocity.imag)}
        # Nothing may come before the run's own start.
        firsts = {name: int(each.t_s.searchsorted(0.0)) for name, each in moved.items() if each.t_s[-2] > 0}
        return {name: Channel(moved[name].t_s[at:], moved[name].values[at:]) for name, at in firsts.items()}


def find_lags(channels: Mapping[str, Channel], until_s: float, pace_s: float) -> Lags:
    """The lags that those channels show up to a time. `pace_s` is the time in which her motion can change much."""
    if "heading_deg" not in channels:
        return Lags()
    step_s, since_s = pace_s / _STEPS_A_PACE, max(float(channels["heading_deg"].t_s[0]), until_s - _MOST_PACES * pace_s)
    if until_s - since_s < _LEAST_PACES * pace_s:
        return Lags()
    t_s, edge = np.arange(since_s, until_s, step_s), round(3 * _SMOOTHING)

    def seen(name: str) -> Array:
        first, last = channels[name].t_s.searchsorted([since_s - pace_s, until_s + 1e-9])
        part = slice(first, max(last, first + 1))
        return np.interp(t_s, channels[name].t_s[part], channels[name].values[part])

    def smooth(values: Array) -> Array:
        return np.asarray(gaussian_filter1d(values, _SMOOTHING))[edge:-edge]

    if any(each.t_s[-1] < since_s for each in channels.values()):
        return Lags()
    heading, rate_s, speed_s, swing_s = np.radians(seen("heading_deg")), 0.0, 0.0, 0.0
    turn = np.gradient(heading, step_s)
    if "rate_deg_s" in channels:
        rate = np.radians(seen("rate_deg_s"))
        (rate_s,) = _explaining(
            smooth(turn - rate), [smooth(np.gradient(rate, step_s))], [np.ones(len(t_s) - 2 * edge)], pace_s
        )
    if {"surge_ms", "sway_ms", "north_m", "east_m"} <= set(channels):
        surge, sway = seen("surge_ms"), seen("sway_ms")
        made_good = np.gradient(seen("north_m") + 1j * seen("east_m"), step_s) * np.exp(-1j * heading)
        causes = [smooth(np.gradient(sway, step_s)), smooth(surge * turn)]
        current = [smooth(np.sin(heading)), smooth(np.cos(heading))]
        speed_s, swing_s = _explaining(smooth(made_good.imag - sway), causes, current, pace_s)
    return Lags(rate_s, speed_s, swing_s)


def _explaining(apart: Array, causes: list[Array], others: list[Array], most_s: float) -> list[float]:
    """The lag that goes with each cause, by least squares; or zeros if the first is not to be believed."""
    both, few = np.transpose(causes + others), np.transpose(others)
    lags_s = np.linalg.lstsq(both, apart)[0]
    left, before = apart - both @ lags_s, apart - few @ np.linalg.lstsq(few, apart)[0]
    believed = _LEAST_S <= lags_s[0] <= most_s and left @ left < (1 - _EXPLAINED) * (before @ before)
    return [float(np.clip(each, 0.0, most_s)) * believed for each in lags_s[: len(causes)]]
