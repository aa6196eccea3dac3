"""What a log's channels say of her motion, on one even clock, so that each can be held against the others."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import median_filter, minimum_filter1d, uniform_filter1d

from wheelover.fitting.log import Channel, Log
from wheelover.fitting.manoeuvres import logged_speed_ms, usual_speed_ms
from wheelover.units import KNOT_MS, Array, Points

# Ticks of the clock in the time that she takes to run her own length.
TICKS = 12
_MOST_TICKS_A_SAMPLE = 8
# Parts of the names of the channels that turn her without the rudder.
_OTHER_CONTROLS = ("thruster", "pod", "port_", "starboard_")


class Evidence:
    """Each quantity at the times `t_s`. It is NaN wherever it was not logged, so that no comparison with it holds."""

    def __init__(self, log: Log, length_m: float) -> None:
        self.log, self.length_m = log, length_m
        self.channels = {name: each for name, each in log.channels.items() if len(each.t_s) > 1}
        speed = logged_speed_ms(log)
        self.length_s = length_m / max(usual_speed_ms(speed, length_m), 0.15 * math.sqrt(length_m))
        # Below this speed the wind, the screw's walk or a thruster may rule her.
        self.steerage_ms = 0.1 * math.sqrt(length_m)
        self.t_s = self._clock()
        self._speed = speed

    def _clock(self) -> Array:
        """Even ticks, with each long silence cut down to one tick in its middle, at which nothing is known."""
        times = np.unique(np.concatenate([each.t_s for each in self.channels.values()]))
        breaks = np.flatnonzero(np.diff(times) > 5 * self.length_s)
        firsts, lasts = times[np.append(0, breaks + 1)], times[np.append(breaks, -1)]
        self.step_s = max(self.length_s / TICKS, float((lasts - firsts).sum()) / (_MOST_TICKS_A_SAMPLE * len(times)))
        stretches = [np.arange(first, last + 1e-9, self.step_s) for first, last in zip(firsts, lasts, strict=True)]
        return np.sort(np.concatenate([*stretches, (times[breaks] + times[breaks + 1]) / 2]))

    def _ticked(self, channel: Channel | None) -> Array:
        if channel is None or len(channel.t_s) < 2:
            return np.full(len(self.t_s), np.nan)
        t_s, steps = channel.t_s, np.diff(channel.t_s)
        usual_s = float(np.median(steps))
        values = median_filter(channel.values, 5, mode="nearest") if usual_s < self.length_s / 4 else channel.values
        values = uniform_filter1d(values.astype(float), int(min(self.step_s / usual_s, len(t_s))) | 1, mode="nearest")
        found: Array = np.interp(self.t_s, t_s, values, np.nan, np.nan)
        found[steps[np.clip(t_s.searchsorted(self.t_s) - 1, 0, len(steps) - 1)] > self.length_s] = np.nan
        return found

    def of(self, name: str) -> Array:
        """A channel, rid of lone wild values."""
        return self._ticked(self.channels.get(name))

    def between(self, since_s: float, until_s: float) -> slice:
        """The ticks in that time."""
        return slice(*self.t_s.searchsorted([since_s, until_s]).tolist())

    def slope(self, values: Array) -> Array:
        """The change in a second, over half a length."""
        reach = TICKS // 4
        return (shifted(values, reach) - shifted(values, -reach)) / (2 * reach * self.step_s)

    @cached_property
    def heading_deg(self) -> Array:
        """Unbroken, even if the log was not."""
        heading = self.channels.get("heading_deg")
        return self._ticked(heading and Channel(heading.t_s, np.unwrap(heading.values, period=360)))

    @cached_property
    def ahead(self) -> Points:
        """The way that she heads, as north + i east."""
        return np.exp(1j * np.radians(self.heading_deg))

    @cached_property
    def rate_deg_s(self) -> Array:
        """Her rate of turn, by her heading."""
        return self.slope(self.heading_deg)

    @cached_property
    def rudder_deg(self) -> Array:
        """The helm."""
        return self.of("rudder_deg")

    @cached_property
    def rpm(self) -> Array:
        """The revolutions."""
        return self.of("rpm")

    @cached_property
    def speed_ms(self) -> Array:
        """Her speed, through the water if that was logged."""
        return self._ticked(self._speed)

    @cached_property
    def made_good_ms(self) -> Points:
        """Her velocity by her positions."""
        return self.slope(self.of("north_m")) + 1j * self.slope(self.of("east_m"))

    @cached_property
    def ground_ms(self) -> Points:
        """Her velocity over the ground, by her positions or else by her course and speed."""
        reported = self.of("ground_speed_kn") * KNOT_MS * np.exp(1j * np.radians(self.of("course_deg")))
        return np.where(np.isnan(self.made_good_ms), reported, self.made_good_ms)

    @cached_property
    def wind_ms(self) -> Points:
        """The wind, pointing to where it is said to come from."""
        source = self.channels.get("wind_from_deg")
        if source is None:
            return np.full(len(self.t_s), np.nan, complex)
        parts = (self._ticked(Channel(source.t_s, part(np.radians(source.values)))) for part in (np.cos, np.sin))
        speed_ms = self.of("wind_speed_kn") * KNOT_MS if "wind_speed_kn" in self.channels else 10.0
        return np.asarray(speed_ms * np.exp(1j * np.angle(next(parts) + 1j * next(parts))))

    @cached_property
    def steered(self) -> NDArray[np.bool_]:
        """Where the rudder should rule her: with headway, the screw going ahead and no other control at work."""
        return self.driven & np.asarray(
            minimum_filter1d(~(self.speed_ms < self.steerage_ms), TICKS + 1, mode="nearest")
        )

    @cached_property
    def driven(self) -> NDArray[np.bool_]:
        """Where the rudder should bite, if weakly: a screw that is seen to go ahead needs only a little headway."""
        least_ms = self.steerage_ms / 10 if (self.rpm > 0).any() else self.steerage_ms
        ruled = ~(self.speed_ms < least_ms) & ~(self.of("pitch") <= 0) & ~np.isnan(self.heading_deg)
        if (self.rpm > 0).any():
            ruled &= ~(self.rpm <= 0)
        for name in self.channels:
            if any(part in name for part in _OTHER_CONTROLS) and "starboard_" not in name:
                twin = self.of(name.replace("port_", "starboard_")) if "port_" in name else 0.0
                values = self.of(name)
                ruled &= ~(np.abs(values - twin) > 0.05 * np.abs(self.channels[name].values).max())
        return np.asarray(minimum_filter1d(ruled, TICKS + 1, mode="nearest"))

    @cached_property
    def curvature(self) -> Array:
        """Her length over the radius of her turn, positive to starboard, where she is steered."""
        speed_ms = np.where(np.isnan(self.speed_ms), self.length_m / self.length_s, self.speed_ms)
        bend = np.radians(self.rate_deg_s) * self.length_m / np.maximum(speed_ms, self.steerage_ms)
        return np.where(self.steered, bend, np.nan)


def shifted(values: Array, ticks: int) -> Array:
    """The values that many ticks later, and NaN beyond the ends."""
    padded = np.pad(values, abs(ticks), constant_values=np.nan)
    return padded[abs(ticks) + ticks :][: len(values)]


def known(values: Array) -> Array:
    """Those that were logged."""
    return values[~np.isnan(values)]


def spread(values: Array) -> float:
    """The range of those that were logged."""
    return float(np.ptp(seen)) if len(seen := known(values)) else 0.0


def middle(values: Array) -> float:
    """The median of those that were logged, or NaN."""
    return float(np.median(seen)) if len(seen := known(values)) else math.nan
