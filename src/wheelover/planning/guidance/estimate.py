"""Her state from noisy instruments: an extended Kalman filter on the stand-in, which learns what the model lacks."""

import math
from typing import NamedTuple

import numpy as np

from wheelover.planning.conning.layout import Planned
from wheelover.planning.conning.steering import STEP, Steering
from wheelover.units import KNOT_MS, Array, wrap_pi

# Her place is in metres and her heading in radians. SURGE is her speed ahead in m/s, and SET the
# error in the plan's current. Drift, rate and the helm that she carries are in the stand-in's units.
NORTH, EAST, HEADING, SURGE, DRIFT, RATE, SET_NORTH, SET_EAST, CARRIED = range(9)
_NUDGES = 1e-5 * np.hstack([np.zeros((9, 1)), np.eye(9)])
_LEAST_SURGE_MS = 0.1
# How far each instrument is believed at first, and at best: a fix in m, heading in radians, rate in radians a second
# and speed in m/s. What they really scatter by is learned as she goes.
_FIRST_NOISE = np.array([4.0, 4.0, math.radians(0.3), math.radians(0.03), 0.1])
_LEAST_NOISE = np.array([0.5, 0.5, math.radians(0.05), math.radians(0.003), 0.03])
_NOISE_MEMORY = 40
# The speed that her engine is set for is judged over this many lengths, since every use of the helm slows her.
_PACE_LENGTHS = 12.0


class Readings(NamedTuple):
    """What her instruments give at one moment, in the filter's units. Each may be None."""

    north_m: float | None
    east_m: float | None
    heading: float | None
    rate: float | None
    speed_ms: float | None


class Estimate:
    """Her state `x` and its covariance. `antenna_m` is where her fixes are taken: ahead + i to starboard.

    `pace_ms` is the speed that her engine seems set for, which is the stand-in's unit.
    """

    def __init__(self, length_m: float, antenna_m: complex) -> None:
        self.length_m, self.antenna_m, self.pace_ms = length_m, antenna_m, 1.0
        self.x, self._variance = np.zeros(9), _FIRST_NOISE**2
        self._covariance = np.diag([0, 0, 0, 0, 0, 0, KNOT_MS / 2, KNOT_MS / 2, math.radians(2.0)]) ** 2

    @property
    def position_m(self) -> complex:
        """Her midship point."""
        return complex(self.x[NORTH], self.x[EAST])

    @property
    def set_ms(self) -> complex:
        """By how much the current differs from the plan's."""
        return complex(self.x[SET_NORTH], self.x[SET_EAST])

    def begin(self, position_m: complex, heading: float, rate: float, pace_ms: float, u: float, scale: float) -> None:
        """Start from one fix of her midship point. What was learned of the set and the helm is kept."""
        r, self.pace_ms = rate * self.length_m / pace_ms, pace_ms
        self.x[:SET_NORTH] = position_m.real, position_m.imag, heading, u * pace_ms, 0.0, r
        self._covariance[:SET_NORTH], self._covariance[:, :SET_NORTH] = 0.0, 0.0
        self._covariance += np.diag([30.0, 30.0, 0.05, 0.3 * pace_ms, scale * (0.01 + 0.4 * abs(r)), 0.2, 0, 0, 0]) ** 2

    def advance(self, steering: Steering, plan: Planned, current_ms: complex, rudder: float, by_s: float) -> None:
        """Carry her on under that rudder angle, where the plan and its current are as given."""
        pace_ms = self.pace_ms
        steps = by_s * pace_ms / self.length_m / STEP
        count, pushes = math.ceil(steps), np.array([[plan.push_v], [plan.push_r], [plan.push_turn]])
        x = self.x[:, None] + _NUDGES
        for _ in range(count):
            share, helm = steps / count, rudder + x[CARRIED]
            terms = steering.terms(np.minimum(x[SURGE] / pace_ms, 1.1), x[DRIFT], x[RATE], helm, helm)
            more_v, more_r, turn = share * (steering.turning @ terms + pushes)
            turn = share * (turn + STEP * x[RATE])
            water_ms = (x[SURGE] + 1j * pace_ms * (x[DRIFT] + more_v / 2)) * np.exp(1j * (x[HEADING] + turn / 2))
            moved_m = by_s / count * (water_ms + current_ms + x[SET_NORTH] + 1j * x[SET_EAST])
            x[[NORTH, EAST, HEADING, DRIFT, RATE]] += moved_m.real, moved_m.imag, turn, more_v, more_r
        self.x, slopes = x[:, 0].copy(), (x[:, 1:] - x[:, :1]) / 1e-5
        # How far each may wander in a length. The model is less sure of her while she turns.
        turning = abs(self.x[RATE]) + abs(rudder)
        wander = [0.002 * self.length_m] * 2 + [0.002, (0.01 + 0.1 * turning) * pace_ms]
        wander += [
            steering.drift_scale * (0.003 + 0.05 * turning),
            0.01 + 0.1 * turning,
            *[0.002 * pace_ms] * 2,
            (0.01 + 0.05 * turning) / steering.learning,
        ]
        self._covariance = slopes @ self._covariance @ slopes.T + np.diag(np.square(wander)) * steps * STEP
        self._set_pace(pace_ms + (self.x[SURGE] / float(plan.u) - pace_ms) * min(steps * STEP / _PACE_LENGTHS, 1.0))

    def _set_pace(self, pace_ms: float) -> None:
        self.x[[DRIFT, RATE]] *= self.pace_ms / pace_ms
        self.pace_ms = pace_ms

    def _misses(self, readings: Readings) -> tuple[Array, Array]:
        """How far each reading is from the one expected, and how that one changes with her state."""
        x = self.x[:, None] + _NUDGES
        antenna_m = x[NORTH] + 1j * x[EAST] + self.antenna_m * np.exp(1j * x[HEADING])
        rate, speed_ms = x[RATE] * self.pace_ms / self.length_m, np.hypot(x[SURGE], self.pace_ms * x[DRIFT])
        read = np.array([antenna_m.real, antenna_m.imag, x[HEADING], rate, speed_ms])
        misses = np.array(readings, float) - read[:, 0]
        misses[2] = wrap_pi(misses[2])
        return misses, (read[:, 1:] - read[:, :1]) / 1e-5

    def surprises(self, readings: Readings) -> tuple[Array, Array]:
        """How far each reading is from the one expected, or NaN; and the standard deviation of that."""
        misses, slopes = self._misses(readings)
        return misses, np.sqrt(np.einsum("ij,jk,ik->i", slopes, self._covariance, slopes) + self._variance)

    def correct(self, readings: Readings) -> None:
        """Take in those readings."""
        misses, slopes = self._misses(readings)
        given = np.isfinite(misses)
        slopes, misses, noise = slopes[given], misses[given], self._variance[given]
        spread = slopes @ self._covariance @ slopes.T + np.diag(noise)
        gain = np.linalg.solve(spread, slopes @ self._covariance).T
        change, kept = gain @ misses, np.eye(9) - gain @ slopes
        self.x += change
        self.x[SURGE] = max(self.x[SURGE], _LEAST_SURGE_MS)
        self.x[[DRIFT, RATE, CARRIED]] = np.clip(self.x[[DRIFT, RATE, CARRIED]], [-0.7, -3, -0.7], [0.7, 3, 0.7])
        self._covariance = kept @ self._covariance @ kept.T + gain * noise @ gain.T
        seen = (misses - slopes @ change) ** 2 + np.einsum("ij,jk,ik->i", slopes, self._covariance, slopes)
        self._variance[given] = np.maximum(noise + (seen - noise) / _NOISE_MEMORY, _LEAST_NOISE[given] ** 2)
