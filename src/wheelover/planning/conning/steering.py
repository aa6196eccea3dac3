"""A stand-in for any model that can be stepped for thousands of ships at once, as correcting her needs.

It is a regression of each step's change of motion on a few terms, learned from one flight of the model itself, and
again from that flight of each ship that might be the real one. It only carries her away from a track that the model
flew, so its own errors act on the difference alone. Her speed at each place is taken to be that track's.

Lengths are in her length, speeds in the speed that her engine is set for, and angles in radians.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from wheelover.errors import FlightError
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.ensemble import members, normal_draws
from wheelover.models.environment import Environment
from wheelover.models.fast_paths import ExactTurns
from wheelover.models.orders import Order, State
from wheelover.planning.conning.layout import terms_of
from wheelover.units import KNOT_MS, Array

STEP = 0.125
# The flight that it is learned from: each helm, as a share of the largest, and for how many steps.
_LESSON = (
    (0.15, 12), (-0.3, 10), (0, 10), (-0.15, 10), (0.3, 10), (0, 6), (0.45, 22), (-0.45, 12), (0, 10), (-0.3, 18),
    (0.6, 8), (0, 12), (-0.95, 14), (-0.15, 10), (0.7, 12), (0, 10), (1, 14), (0.3, 10), (-0.8, 10), (0, 12),
)  # fmt: skip
_FINE, _MOMENT = 4, 1e-3
_RIDGE = 1e-4
_MEMORY = 0.01
_HELM_TERMS = slice(5, 9)
_LAG_NODES = np.linspace(-2.7, 2.7, 7)
# Speeds within this factor of each other share one stand-in.
_ALIKE = 1.3
# The most ships that are flown, of a model that is slow to fly.
_MOST_SLOW = 40


@dataclass(frozen=True, eq=False)
class Steering:
    """`turning` has a row each for a step's change of drift and of rate, and for its turn beyond `STEP` × rate."""

    model: Model
    speed_kn: float
    environment: Environment

    def terms(self, u: Any, v: Any, r: Any, mean: Any, first: Any) -> Array:
        """What `turning` multiplies. A model with no drift swings alike however much speed she has lost."""
        return np.array(terms_of(u if self.drift_scale == 1 else 1 + 0 * u, v, r, mean, first))

    @cached_property
    def learning(self) -> float:
        """Over how many lengths the helm that she carries is learned. With no drift, she seldom carries any."""
        return 1.0 if self.drift_scale == 1 else 4.0

    @cached_property
    def _orders(self) -> list[Order]:
        # A closed form has the constants of a flight's largest helm, which should be those of her usual turn.
        most_deg = self.model.usual_rudder_deg if self.model.exact_turns else min(self.model.most_helm_deg, 35.0)
        starts = np.cumsum([0, *(steps for _, steps in _LESSON)]) * STEP * self.model.length_s(self.speed_kn)
        return [Order(t_s, share * most_deg) for t_s, (share, _) in zip(starts.tolist(), _LESSON, strict=False)]

    @cached_property
    def _start(self) -> State:
        held = self.model.steady(self.speed_kn, 0.0, self.environment)
        return State(self.speed_kn, rudder_deg=held.rudder_deg if held else 0.0)

    @cached_property
    def _steps_s(self) -> Array:
        return np.arange(sum(steps for _, steps in _LESSON) + 1) * STEP * self.model.length_s(self.speed_kn)

    @cached_property
    def _helm(self) -> tuple[Array, Array]:
        """The rudder's mean angle in each step, and its first."""
        step_s = self._steps_s[1]
        times_s = (self._steps_s[:-1, None] + step_s * (np.arange(_FINE) + 0.5) / _FINE).ravel()
        times_s = np.sort(np.concatenate([times_s, np.maximum(self._steps_s[:-1] - _MOMENT * step_s, 0.0)]))
        track = self.model.stand_in().roughly().fly(self._orders, self._start, times_s, self.environment)
        angles = np.radians(track.rudder_deg).reshape(-1, _FINE + 1)
        return angles[:, 1:].mean(axis=1), angles[:, 0]

    def _flown(self, ships: list[Model]) -> tuple[Array, Array, Array, Array]:
        """Each ship's surge, drift, rate and heading at every step of the lesson. NaN if she cannot fly it."""
        fleet, moment_s = ships[0].fleet(ships), _MOMENT * self._steps_s[1]
        times_s = np.column_stack([self._steps_s - moment_s, self._steps_s]).ravel()[1:]
        motion = fleet.motion(fleet.prepare(self._orders, self._start, self.environment), [self._start], times_s)
        heading = motion[:, 2, ::2]
        rate = np.pad(heading[:, 1:] - motion[:, 2, 1::2], ((0, 0), (1, 0))) / (_MOMENT * STEP)
        surge, sway = motion[:, 3:5, ::2].transpose(1, 0, 2) / (self.speed_kn * KNOT_MS)
        return surge, self.drift(sway, rate, np.pad(rate[:, :-1], ((0, 0), (1, 0)))), rate, heading

    @cached_property
    def drift_scale(self) -> float:
        """How large what stands for her drift is, beside a ship's usual drift."""
        return 1.0 if self.model.can(Ability.DRIFT) else _MEMORY

    def drift(self, sway: Array, rate: Array, rate_before: Array) -> Array:
        """Her sway. A model with none may still have a second lag, so its last change of rate is kept there instead.

        That is made so small that it does not move her sideways.
        """
        return sway if self.drift_scale == 1 else _MEMORY * (rate - rate_before)

    def _learned(self, u: Array, v: Array, r: Array, heading: Array) -> Array:
        mean, first = (np.broadcast_to(each, u[:, 1:].shape) for each in self._helm)
        terms = self.terms(u[:, :-1], v[:, :-1], r[:, :-1], mean, first).transpose(1, 0, 2)
        changes = np.stack([np.diff(v), np.diff(r), np.diff(heading) - STEP * r[:, :-1]], axis=1)
        return _regressed(terms, changes)

    @cached_property
    def turning(self) -> Array:
        """The ship as the model has her."""
        flown = self._flown([self.model.stand_in().roughly()])
        if not np.isfinite(flown).all():
            raise FlightError(f"{self.model.loading.ship.name}: the model cannot be flown through a zigzag.")
        return self._learned(*flown)[0]

    @cached_property
    def dead_s(self) -> float:
        """How long her rudder takes to begin to move."""
        times_s = self._steps_s[1] * np.linspace(0, 8, 161)
        angles = (
            self.model.stand_in().roughly().fly([Order(0.0, 10.0)], self._start, times_s, self.environment).rudder_deg
        )
        return float(times_s[max(int(np.argmax(np.abs(angles - self._start.rudder_deg) > 1e-6)) - 1, 0)])

    @cached_property
    def bite(self) -> float:
        """The change in her rate of turn in a step, for a radian of helm."""
        return float(self.turning[1] @ (self.terms(1, 0, 0, 0.1, 0.1) - self.terms(1, 0, 0, 0, 0))) / 0.1

    @lru_cache(maxsize=16)  # noqa: B019
    def ships(self, count: int, seed: int, widening: float) -> Array:
        """`turning` for each of the ships that might be the real one, drawn as the open-loop corridor's are.

        `widening` acts on the draws. Stretching the ships that they give would leave some that steer backwards.
        """
        rng = np.random.default_rng([seed, 0])
        if exact := self.model.exact_turns:
            return self._between(exact, widening, *normal_draws(rng, count, 2).T)
        quick = self.model.stand_in().roughly()
        flown = np.array(
            self._flown(
                members(quick, count if quick.fleet([quick]).lets_go else min(count, _MOST_SLOW), rng, widening)
            )
        )
        flew = np.isfinite(flown).all(axis=(0, 2))
        if flew.mean() < 0.95:
            raise FlightError("Too many of the ships that she might be cannot be flown. Calibrate her.")
        return np.resize(self._learned(*flown[:, flew]), (count, *self.turning.shape))

    def _between(self, exact: ExactTurns, widening: float, rate: Array, lag: Array) -> Array:
        """A closed form's ships, from a few with other lags. Her rate of turn only scales the terms in the helm."""
        helm_deg = max((order.rudder_deg or 0.0 for order in self._orders), key=abs)
        nodes = [(0.0, widening * each) for each in _LAG_NODES.tolist()] + [(widening, 0.0)]
        *lagged, quicker = self._learned(*self._flown([exact.unlike(helm_deg, self.speed_kn, *each) for each in nodes]))
        shares = np.array([np.interp(lag, _LAG_NODES, each) for each in np.eye(len(_LAG_NODES))])
        ships = np.tensordot(shares.T, lagged, 1)
        ships[:, :, _HELM_TERMS] *= (quicker[1, _HELM_TERMS].sum() / self.turning[1, _HELM_TERMS].sum()) ** rate[
            :, None, None
        ]
        return ships


def _regressed(terms: Array, changes: Array) -> Array:
    """Least squares for each ship. Drift and rate move almost together, so each term is held back a little."""
    squares = terms @ terms.transpose(0, 2, 1)
    held = _RIDGE * np.einsum("sii->si", squares)[:, :, None] * np.eye(terms.shape[1]) + 1e-8 * np.eye(terms.shape[1])
    return np.linalg.solve(squares + held, terms @ changes.transpose(0, 2, 1)).transpose(0, 2, 1)


def steering_of(model: Model, speed_kn: float, depth_m: float | None) -> Steering:
    """The stand-in for that model at about that speed. The weather is left to the track that she is held to."""
    alike = round(math.log(speed_kn) / math.log(_ALIKE))
    return _kept(model, _ALIKE**alike if not model.exact_turns else speed_kn, depth_m)


@lru_cache(maxsize=32)
def _kept(model: Model, speed_kn: float, depth_m: float | None) -> Steering:
    return Steering(model, speed_kn, Environment(depth_m=depth_m))
