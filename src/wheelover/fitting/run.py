"""A stretch of a log, ready to be flown: her state at any moment, her orders, and what she was seen to do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.integrate import cumulative_trapezoid

from wheelover.errors import InputError
from wheelover.fitting.controls import Controls
from wheelover.fitting.intervals import rounded
from wheelover.fitting.lags import Lags, find_lags
from wheelover.fitting.log import CHANNELS, Channel, Log
from wheelover.fitting.signals import local_fit, mean_wind, noise_of
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.environment import Environment, LoggedWind, current_of, wind_of
from wheelover.models.orders import State
from wheelover.units import KNOT_MS, Array, Points

# A current weaker than this cannot be told from the errors of a log.
_LEAST_CURRENT_KN = 0.2
# Where sway is not logged, nor can one that leeway could make: about this share of the wind.
_LEEWAY_SHARE = 0.02
# A track that its velocities explain this well has no errors: it was simulated, and shows any current.
_EXACT_M = 0.05
# Where drift is not logged, she is taken to pivot this many lengths ahead of midships.
_USUAL_PIVOT = 0.35
_MOST_SAMPLES = 20_000
_LEAST_SPIKES = {"heading_deg": 2.0, "north_m": 10.0, "east_m": 10.0, "rate_deg_s": 0.2, "speed_kn": 1.0}
_LEAST_SPIKES |= {"surge_ms": 0.5, "sway_ms": 0.5}
# Gusts are averaged over this share of her slowest pace, as she is too heavy to follow shorter ones.
_GUST_PACES = 0.25


@dataclass(frozen=True)
class Fix:
    """Her state at one moment, and the standard errors of its position, heading, surge, sway and rate of turn."""

    state: State
    errors: tuple[float, float, float, float, float]


class Run:
    """A log from `since_s` to `until_s`, timed from its own start.

    `speed_kn` is her speed at the start, for a log that has none. `environment` overrides what the log shows.
    Its instruments' `lags` are by default those that it shows.
    """

    def __init__(
        self,
        log: Log,
        length_m: float,
        since_s: float,
        until_s: float,
        speed_kn: float | None = None,
        environment: Environment | None = None,
        lags: Lags | None = None,
    ) -> None:
        self.log, self.length_m, self.since_s, self.duration_s = log, length_m, since_s, until_s - since_s
        cuts = {name: cut_channel(channel, since_s, until_s) for name, channel in log.channels.items()}
        self.channels = {name: channel for name, channel in cuts.items() if channel is not None}
        for name in ("north_m", "east_m", "course_deg") if log.magnetic else ():
            self.channels.pop(name, None)
        self.notes = ["Its heading is magnetic, so its positions are not used."] if log.magnetic else []
        self._drop_spikes()
        self.lags = lags or find_lags(self.channels, self.duration_s, slowest_pace_s(length_m))
        self.channels |= self.lags.removed(self.channels)
        for what, lag_s in (("rate of turn lags", self.lags.rate_s), ("surge and sway lag", self.lags.speed_s)):
            self.notes += [f"Its {what} by {lag_s:.0f} s, which is allowed for."] * bool(lag_s)
        self.noise = {name: noise_of(channel.values) for name, channel in self.channels.items()}
        self.given = environment or Environment()
        self.speed, self.speed_logged = self._find_speed(speed_kn)
        self._speed_noise = noise_of(self.speed.values)

    def _drop_spikes(self) -> None:
        """Leave out lone values that no ship could have gone to and come back from."""
        for name, floor in _LEAST_SPIKES.items():
            channel = self.channels.get(name)
            if channel is None or len(channel.t_s) < 20:
                continue
            steps = np.diff(channel.values)
            least = max(floor, 8 * float(np.quantile(np.abs(steps), 0.9)))
            lone = (steps[:-1] * steps[1:] < 0) & (np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])) > least)
            if len(spikes := 1 + np.flatnonzero(lone)):
                self.channels[name] = Channel(np.delete(channel.t_s, spikes), np.delete(channel.values, spikes))
                self.notes.append(
                    f"Its {CHANNELS[name]} jumps and comes back at {self.since_s + channel.t_s[spikes[0]]:.0f} s. "
                    "Such lone values are left out."
                )

    @property
    def name(self) -> str:
        """The log's name, with the stretch's times unless it is nearly all of it."""
        whole = self.duration_s > 0.9 * self.log.duration_s
        return (
            self.log.name if whole else f"{self.log.name}, {self.since_s:.0f} to {self.since_s + self.duration_s:.0f} s"
        )

    @property
    def has_position(self) -> bool:
        """Whether her track was logged."""
        return "north_m" in self.channels and "east_m" in self.channels

    def position_at(self, t_s: Array) -> Points:
        """Her logged position at each time."""
        return self.channels["north_m"].at(t_s) + 1j * self.channels["east_m"].at(t_s)

    def _find_speed(self, speed_kn: float | None) -> tuple[Channel, bool]:
        """Her speed through the water in m/s, and whether it was logged as it changed."""
        channels = self.channels
        if "surge_ms" in channels:
            surge = channels["surge_ms"]
            sway = channels["sway_ms"].at(surge.t_s) if "sway_ms" in channels else 0.0
            return Channel(surge.t_s, np.copysign(np.hypot(surge.values, sway), surge.values)), True
        if "speed_kn" in channels:
            # A table that repeats the speed at the start has not measured the turn's loss.
            logged = channels["speed_kn"]
            return Channel(logged.t_s, logged.values * KNOT_MS), bool(np.ptp(logged.values) > 0) or self.has_position
        ground = self._ground_velocity
        if ground is not None:
            if self.given.current is None:
                self.notes.append(
                    "It has no speed through the water, so still water is assumed. Give --current if there was one."
                )
            return Channel(ground[0], np.abs(ground[1] - self.given.current_ms)), True
        if speed_kn is None:
            raise InputError(
                f"{self.log.name} has neither speed nor positions. Give her speed at its start.", "speed_kn"
            )
        return Channel(np.array([0.0]), np.array([speed_kn * KNOT_MS])), False

    @cached_property
    def _ground_velocity(self) -> tuple[Array, Points] | None:
        channels = self.channels
        if "ground_speed_kn" in channels and ("course_deg" in channels or not self.has_position):
            t_s, speed_ms = channels["ground_speed_kn"].t_s, channels["ground_speed_kn"].values * KNOT_MS
            course = channels.get("course_deg") or channels.get("heading_deg")
            return t_s, speed_ms * np.exp(1j * np.radians(course.at(t_s) if course else 0.0))
        if not self.has_position:
            return None
        # Fixes some seconds apart give a velocity that their noise does not swamp.
        t_s = channels["north_m"].t_s
        reach_s = max(float(np.median(np.diff(t_s))), min(8 * self.noise["north_m"], 20.0), 1.0)
        before, after = np.maximum(t_s - reach_s, t_s[0]), np.minimum(t_s + reach_s, t_s[-1])
        return t_s, (self.position_at(after) - self.position_at(before)) / (after - before)

    @cached_property
    def length_s(self) -> float:
        """The time in which she runs her own length: at the start, or at her usual speed if that is more."""
        speeds = np.abs(self.speed.values)
        first = speeds[: max(1, int(self.speed.t_s.searchsorted(5.0)))].mean()
        return self.length_m / max(float(first), float(np.median(speeds)), 0.05 * math.sqrt(self.length_m))

    @property
    def pace_s(self) -> float:
        """The time in which her motion can change much."""
        return min(self.length_s, slowest_pace_s(self.length_m))

    @cached_property
    def controls(self) -> Controls:
        """Her helm, engines and thrusters."""
        return Controls(self.channels, self.length_s)

    @cached_property
    def lead_in_s(self) -> float:
        """How long she runs before the helm is first used."""
        rudder = self.channels.get("rudder_deg")
        if rudder is None:
            return self.duration_s
        used = np.flatnonzero(np.abs(rudder.values - np.clip(rudder.values[0], -2, 2)) > 2.5)
        return float(rudder.t_s[max(used[0] - 1, 0)]) if len(used) else self.duration_s

    @cached_property
    def environment(self) -> Environment:
        """The environment that was given, filled out with the log's wind and depth, and the current that it shows."""
        speed, source = self.channels.get("wind_speed_kn"), self.channels.get("wind_from_deg")
        known, depth = self.given, self.channels.get("depth_m")
        if not known.wind and speed and source and speed.values.any():
            step_s = _GUST_PACES * slowest_pace_s(self.length_m)
            known = replace(known, wind=LoggedWind(0.0, step_s, mean_wind(speed, source, self.duration_s, step_s)))
        if known.depth_m is None and depth:
            known = replace(known, depth_m=float(np.median(depth.values)))
            low_m, high_m = np.quantile(depth.values, [0.05, 0.95])
            if high_m > 1.2 * low_m and low_m < 0.5 * self.length_m:
                self.notes.append(f"Its depth varies from {low_m:.0f} to {high_m:.0f} m, and only the median is used.")
        return replace(known, current=self._with_current(known.wind_kn).current)

    def environment_for(self, model: Model, since_s: float = 0.0, until_s: float | None = None) -> Environment:
        """As much of that as the model knows, timed from `since_s`.

        Weather that the user gave is never dropped, so the model can refuse it.
        """
        known = self.environment
        if isinstance(known.wind, LoggedWind):
            wind = known.wind.between(since_s, self.duration_s if until_s is None else until_s)
            # A user's model that feels wind need not take one that varies.
            felt = wind if model.can(Ability.FORCES) else wind_of(complex(wind.velocities_ms.mean()))
            known = replace(known, wind=felt if model.can(Ability.WEATHER) else None)
        depth_m = known.depth_m if model.can(Ability.DEPTH) and isinstance(known.depth_m, float) else 0.0
        afloat = depth_m > model.loading.deepest_draught_m if depth_m else False
        return known if afloat else replace(known, depth_m=self.given.depth_m)

    def _with_current(self, wind_kn: float) -> Environment:
        through_water = "surge_ms" in self.channels or "speed_kn" in self.channels
        if self.given.current or not through_water or not self.has_position or "heading_deg" not in self.channels:
            return self.given
        until_s = self.duration_s if "sway_ms" in self.channels else self.lead_in_s
        t_s = self.channels["north_m"].t_s
        t_s = t_s[t_s <= until_s]
        if len(t_s) < 5 or t_s[-1] - t_s[0] < 15:
            return self.given
        sway = self.channels["sway_ms"].at(t_s) if "sway_ms" in self.channels else 0.0
        ahead = self.channels["surge_ms"].at(t_s) if "surge_ms" in self.channels else self.speed.at(t_s)
        velocity = (ahead + 1j * sway) * np.exp(1j * np.radians(self.channels["heading_deg"].at(t_s)))
        carried = self.position_at(t_s) - cumulative_trapezoid(velocity, t_s, initial=0)
        drift_ms = complex(np.polyfit(t_s, carried, 1)[0])
        error_ms = self.noise["north_m"] / (float(t_s.std()) * math.sqrt(len(t_s)))
        least_kn = _LEAST_CURRENT_KN + _LEEWAY_SHARE * wind_kn * ("sway_ms" not in self.channels)
        if "sway_ms" in self.channels and np.std(carried - drift_ms * t_s) < _EXACT_M:
            least_kn = 0.01
        if not max(least_kn * KNOT_MS, 4 * error_ms) < abs(drift_ms) < 5:
            return self.given
        current = current_of(drift_ms)
        self.notes.append(
            f"It shows a current of {current.drift_kn:.1f} kn setting {current.set_deg:03.0f}°, which is allowed for."
        )
        return self.given.with_current(current)

    def _reading(self, name: str, t_s: float, lengths: float = 0.12, degree: int = 1) -> tuple[Array, Array]:
        return local_fit(self.channels[name], t_s, lengths * self.pace_s, degree, self.noise[name])

    def _rate_at(self, t_s: float) -> tuple[float, float]:
        """Her rate of turn and its standard error."""
        lead_in = max(self.lead_in_s / self.length_s, 0.0) if t_s == 0 else 0.0
        if "rate_deg_s" in self.channels:
            (rate, _), (error, _) = self._reading("rate_deg_s", t_s)
            return (0.0 if t_s == 0 and abs(rate) < 2 * error else rate), error
        (_, rate), (_, error) = self._reading(
            "heading_deg", t_s, *((min(lead_in, 2.0), 1) if lead_in > 0.3 else (0.4, 2))
        )
        if t_s > 0:
            return rate, error
        heading = self.channels["heading_deg"]
        quickest = np.abs(np.diff(heading.at(np.arange(0, self.duration_s + self.length_s, self.length_s / 2)))).max()
        # A slope taken at the very edge of a record is rough, so a small one is read as a steady start.
        steady = abs(rate) < max(3 * error, 0 if lead_in > 0.3 else 0.3 * quickest / self.length_s)
        return (0.0 if steady else rate), error

    def fix_at(self, t_s: float) -> Fix:
        """Her state at a moment, with the noise smoothed out."""
        has_heading = "heading_deg" in self.channels
        (heading, _), (heading_error, _) = (
            self._reading("heading_deg", t_s, 0.15, 2) if has_heading else np.zeros((2, 2))
        )
        rate, rate_error = self._rate_at(t_s) if has_heading else (0.0, 0.0)
        (speed, _), (speed_error, _) = local_fit(self.speed, t_s, 0.2 * self.pace_s, 1, self._speed_noise)
        if "sway_ms" in self.channels:
            (sway, _), (sway_error, _) = self._reading("sway_ms", t_s)
        else:
            sway = -_USUAL_PIVOT * self.length_m * math.radians(rate)
            sway = math.copysign(min(abs(sway), 0.5 * abs(speed)), sway)
            sway_error = 0.4 * abs(sway) + (0.02 * abs(speed) if t_s > self.lead_in_s else 0.0)
        position, position_error = 0j, 0.0
        if self.has_position:
            (north, errors), (east, _) = (self._reading(name, t_s, 0.15, 2) for name in ("north_m", "east_m"))
            position, position_error = complex(north[0], east[0]), errors[0]
        surge_kn = math.copysign(math.sqrt(max(speed**2 - sway**2, 0.0)), speed) / KNOT_MS
        state = self.controls.set(
            State(surge_kn, float(heading), position.real, position.imag, float(sway), float(rate)), t_s
        )
        state = replace(state, ordered_speed_kn=self._ordered_kn(state.rpm))
        speed_error = speed_error if self.speed_logged or t_s == 0 else 0.15 * speed
        return Fix(state, (position_error, heading_error, speed_error, sway_error, rate_error))

    @cached_property
    def approach_kn(self) -> float:
        """The speed that her first engine setting gives on a straight course."""
        t_s, speed = self.speed.t_s, self.speed.values
        first = float(
            speed[: max(1, int(t_s.searchsorted(max(min(self.lead_in_s, self.length_s), 0.2 * self.length_s))))].mean()
        )
        turning = "heading_deg" in self.channels and abs(self._rate_at(0.0)[0]) * self.length_s > 5
        return (max(first, float(np.quantile(speed, 0.98))) if turning else first) / KNOT_MS

    def _ordered_kn(self, rpm: float | None) -> float | None:
        if rpm is None:
            return self.approach_kn
        return self._knots_per_rpm * rpm if self._knots_per_rpm > 0 and rpm > 0 else None

    @cached_property
    def _knots_per_rpm(self) -> float:
        """From her approach; or if she has none, from the most that she makes."""
        assert self.controls.engine is not None
        first_rpm, most_rpm = float(self.controls.engine.values[0]), float(self.controls.engine.values.max())
        most_kn = float(self.speed.values.max()) / KNOT_MS
        if (
            first_rpm > 0.25 * most_rpm > 0
            and 0.5 < self.approach_kn * most_rpm / (first_rpm * max(most_kn, 1e-9)) < 2.5
        ):
            return self.approach_kn / first_rpm
        return most_kn / most_rpm if most_rpm > 0 else 0.0

    def sample_times(self, since_s: float, until_s: float, most: int = _MOST_SAMPLES) -> Array:
        """The times at which her heading, or else her speed, was logged; thinned evenly if there are very many."""
        t_s = self.channels.get("heading_deg", self.speed).t_s
        t_s = t_s[(t_s >= since_s - 1e-9) & (t_s <= until_s + 1e-9)]
        return np.maximum(t_s[:: max(1, math.ceil(len(t_s) / most))], since_s)


def gear_rate_deg_s(runs: Sequence[Run]) -> float | None:
    """How fast her rudder usually moves in those runs, as the ship file keeps it; or None if none shows that."""
    rates = [rate for run in runs if (rate := run.controls.gear_rate_deg_s())]
    return rounded(max(float(np.median(rates)), 0.1), 3) if rates else None


def slowest_pace_s(length_m: float) -> float:
    """The time in which a ship's motion can change much, however slowly she goes."""
    return 2.5 * math.sqrt(length_m)


def cut_channel(channel: Channel, since_s: float, until_s: float) -> Channel | None:
    """The channel's samples in that time, or None if they cover less than half of it."""
    first, last = channel.t_s.searchsorted([since_s - 1e-9, until_s + 1e-9])
    if last - first < 2 or channel.t_s[last - 1] - channel.t_s[first] < 0.5 * (until_s - since_s):
        return None
    return Channel(channel.t_s[first:last] - since_s, channel.values[first:last])
