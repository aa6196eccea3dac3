"""How far each of a corridor's members strays from the planned place, for each cause apart: a row for each member."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from wheelover.errors import FlightError
from wheelover.models.contract import Model
from wheelover.models.ensemble import RUN_TO_RUN, Z_95, drift_growth, luck_of, members, normal_draws, unsteadiness
from wheelover.models.environment import Environment, LoggedWind, Wind, wind_of
from wheelover.models.orders import Order, State
from wheelover.units import KNOT_MS, Array, Points


@dataclass(frozen=True)
class Flight:
    """The planned flight, timed from its first order."""

    model: Model
    orders: Sequence[Order]
    start: State
    times_s: Array
    environment: Environment

    def places(self, variants: Sequence[Model]) -> Points:
        """Each variant's positions, or NaN if it cannot be flown."""
        fleet = variants[0].fleet(variants)
        motion = fleet.motion(fleet.prepare(self.orders, self.start, self.environment), [self.start], self.times_s)
        return motion[:, 0] + 1j * motion[:, 1]


def windy(environment: Environment, error_ms: complex) -> Environment:
    """The environment with that error added to the wind."""
    if isinstance(wind := environment.wind, LoggedWind):
        return replace(environment, wind=replace(wind, velocities_ms=wind.velocities_ms + error_ms))
    return replace(environment, wind=wind_of((wind.velocity_ms if isinstance(wind, Wind) else 0j) + error_ms))


def vector_errors_ms(rng: np.random.Generator, count: int, doubt_kn: float) -> Points:
    """Errors in any direction, whose size stays within `doubt_kn` 19 times in 20."""
    return normal_draws(rng, count, 2) @ np.array([1, 1j]) * doubt_kn * KNOT_MS / 2.448


def model_strays(flight: Flight, count: int, seed: int, widening: float) -> Points:
    """By what the model does not know. If it has a quicker stand-in, they are that one's.

    Errors on left-out runs already hold what a fit left uncertain, unless she is outside her logs and `widening` > 1.
    """
    model, rng = flight.model, np.random.default_rng([seed, 0])
    if exact := model.exact_turns or model.exact_speed:
        fly, size = exact.variants(flight.orders, flight.start, flight.times_s, flight.environment)
        return widening * _interpolated(lambda points: np.array(list(map(fly, points))), size, count, rng)
    quick, drift_m = model.stand_in().roughly(), model.record.drift_m if model.record else None
    if drift_m is not None and widening == 1:
        luck = luck_of(model)
        strays = _interpolated(
            lambda points: flight.places([quick.varied({}, luck * each) for each in points]),
            len(RUN_TO_RUN),
            count,
            rng,
        )
    else:
        # A push is drawn from the same generator, after the members.
        kept = model.unchanging and not drift_m
        flown = flight.places(_ships(model, count, seed) if kept else [quick, *members(quick, count, rng)])
        strays = flown[1:] - flown[0]
    strays = _flyable(strays)
    if drift_m:
        strays += (normal_draws(rng, count, 2) @ np.array([1, 1j]))[:, None] * drift_m * drift_growth(flight.times_s)
    swing = (model.record and model.record.swing_scatter) or 0.0
    return widening * (1 + swing * unsteadiness(flight.start, model.loading.ship.length_m)) * strays


@lru_cache(maxsize=4)
def _ships(model: Model, count: int, seed: int) -> list[Model]:
    quick = model.stand_in().roughly()
    return [quick, *members(quick, count, np.random.default_rng([seed, 0]))]


def wind_strays(flight: Flight, count: int, seed: int, doubt_kn: float) -> Points:
    """By a wind that is not the one given. Her engine is set for the one that was."""
    if not doubt_kn:
        return np.zeros((1, 1), complex)
    quick, start = flight.model.stand_in(), flight.start
    rpm = quick.fly([], start, np.zeros(1), flight.environment).channels.get("rpm")
    blown = replace(flight, start=start if rpm is None or start.rpm is not None else replace(start, rpm=float(rpm[0])))
    gusts = vector_errors_ms(np.random.default_rng([seed, 3]), count, doubt_kn)
    flown = [replace(blown, environment=windy(flight.environment, each)).places([quick])[0] for each in gusts]
    return _flyable(flown - blown.places([quick]))


def late_strays(path: Points, times_s: Array, late_s: Array, approach_ms: complex) -> Points:
    """By orders that are each so many seconds late."""
    if not late_s.any():
        return np.zeros((1, 1), complex)
    return (
        at_times(path, times_s, times_s - late_s[:, None]) + approach_ms * np.minimum(late_s[:, None], times_s) - path
    )


def at_times(path: Points, times_s: Array, others_s: Array) -> Points:
    """A path at other times, carried straight on beyond its end."""
    last_ms = (path[-1] - path[-2]) / (times_s[-1] - times_s[-2])
    return np.interp(others_s, times_s, path) + last_ms * np.maximum(others_s - times_s[-1], 0)


def _flyable(strays: Points) -> Points:
    """With others in the places of the few that could not be flown."""
    flown = np.isfinite(strays).all(axis=1)
    if flown.mean() < 0.95:
        raise FlightError(
            "Too many of the corridor's members cannot be flown. Calibrate her, or leave the corridor out."
        )
    return np.resize(strays[flown], strays.shape)


def _interpolated(fly: Callable[[Array], Points], size: int, count: int, rng: np.random.Generator) -> Points:
    """From parabolas through flights with each unknown 1.96 deviations up and down."""
    flown = fly(Z_95 * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)]))
    up, down = flown[1 : size + 1] - flown[0], flown[size + 1 :] - flown[0]
    draws = normal_draws(rng, count, size) / Z_95
    return draws @ (up - down) / 2 + draws**2 @ (up + down) / 2
