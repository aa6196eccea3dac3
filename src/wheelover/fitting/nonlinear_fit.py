"""Fitting any model that names its parameters to windows of logged runs, with each unknown held by a prior."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wheelover.errors import FitError
from wheelover.fitting.intervals import Parameter, rounded
from wheelover.fitting.run import Run
from wheelover.fitting.signals import correlation_length
from wheelover.fitting.windows import EAST, HEADING, NORTH, POINTS, SURGE, SWAY, Kept, cut, of_each
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.priors import Prior, values_at
from wheelover.units import Array

Build = Callable[[Mapping[str, float]], Model]
Surroundings = Callable[[Mapping[str, float]], Environment]
Extra = Callable[[Mapping[str, float]], Array]

STAGES = 3
WINDOW_LENGTHS, _FIRST_WINDOW_LENGTHS = 9.0, 2.5
_OVERLAP, _MOST_FIRST_WINDOWS, _MOST_WINDOWS = 3, 100, 1000
_STEP, _FIT_TOLERANCE = 5e-3, 2e-6
# Slopes are found anew at each step until they have taken this many flights. So many windows hardly change them.
_MOST_FLIGHTS = 30_000
_FURTHEST, _MOST_STEPS = 8.0, 40
# North and east in ship lengths, heading in radians, and speed and sway as shares of the approach speed.
_FIRST_SCATTER = np.array([0.05, 0.05, 0.035, 0.02, 0.02])
_LEAST_SCATTER = _FIRST_SCATTER / 100
# The degrees of freedom of the Student's t by which a window that is missed far more than the rest counts for less.
_TAILS = 4.0
# It takes this many windows, not counting overlaps, to know what a usual miss is.
_LEAST_TO_JUDGE = 10


@dataclass(frozen=True)
class Posterior:
    """What is believed after the data, in standard deviations of the priors."""

    priors: Mapping[str, Prior]
    z: Array
    covariance: Array
    misfit: float

    @property
    def values(self) -> dict[str, float]:
        """The fitted values."""
        return {name: rounded(value) for name, value in values_at(self.priors, self.z).items()}

    def over(self, priors: Mapping[str, Prior]) -> "Posterior":
        """What is believed of those unknowns, with any others held as fitted. One not fitted keeps its prior."""
        here = [number for number, name in enumerate(priors) if name in self.priors]
        there = [list(self.priors).index(name) for name in priors if name in self.priors]
        z, precision = np.zeros(len(priors)), np.eye(len(priors))
        z[here], precision[np.ix_(here, here)] = self.z[there], np.linalg.inv(self.covariance)[np.ix_(there, there)]
        return Posterior(priors, z, np.linalg.inv(precision), self.misfit)

    def spread_rows(self) -> list[list[float]]:
        """The covariance's lower Cholesky factor, in each unknown's own units or their logarithm."""
        root = np.linalg.cholesky(self.covariance) * np.array([[prior.spread] for prior in self.priors.values()])
        return [[round(each, 5) + 0.0 for each in row[: number + 1]] for number, row in enumerate(root.tolist())]

    def parameters(self, left_out: Sequence[Array] = ()) -> dict[str, Parameter]:
        """Each value with its interval. One that keeps most of its prior's width is not determined.

        Where the model's misses are more than noise, an interval is at least as wide as the jackknife of `left_out`.
        """
        spreads = np.sqrt(np.diag(self.covariance))
        if len(left_out) >= 3 and self.misfit > 3:
            spreads = np.maximum(spreads, np.minimum(np.std(left_out, axis=0) * math.sqrt(len(left_out) - 1), 1.0))
        return {
            name: Parameter.of((prior.value(z + side * 1.96 * spread) for side in (0, -1, 1)), spread < 0.7)
            for (name, prior), z, spread in zip(self.priors.items(), self.z.tolist(), spreads.tolist(), strict=True)
        }


class NonlinearFit:
    """The fit of one model to a set of runs.

    `extra` gives further residuals, such as those of trial figures. `surroundings` makes the weather an unknown too.
    """

    def __init__(
        self,
        runs: Sequence[Run],
        priors: Mapping[str, Prior],
        build: Build,
        extra: Extra | None = None,
        surroundings: Surroundings | None = None,
        kept: Kept | None = None,
    ) -> None:
        self.runs, self.priors, self._build, self._extra = runs, priors, build, extra
        self._surroundings, self._kept = surroundings, {} if kept is None else kept
        self.reached: Array = np.zeros(len(priors))

    def _variant(self, z: Array) -> tuple[Model, Environment | None]:
        values = values_at(self.priors, z)
        weather = self._surroundings(values) if self._surroundings else None
        return self._build(values).with_tolerance(_FIT_TOLERANCE), weather

    def _misses(self, points: Sequence[Array]) -> Array:
        """By window, by point in the space of unknowns, and then by channel and time."""
        if not self._windows:
            return np.zeros((0, len(points), 5 * POINTS))
        if self._surroundings and len(points) > 1:
            return np.hstack([self._misses([each]) for each in points])
        models, weathers = zip(*map(self._variant, points), strict=True)
        fleet = models[0].fleet(models)
        misses = of_each(lambda window: window.misses(fleet, weathers[0]), self._windows, fleet)
        return np.reshape(misses, (len(misses), len(points), -1))

    def _weighted(self, misses: Array) -> Array:
        """Misses weighted, with whatever an error in the starting state could explain scaled down."""
        weighted = misses * self._per_scatter
        weighted -= ((weighted @ self._directions) * self._shrink[:, None]) @ self._directions.transpose(0, 2, 1)
        weighted *= self._weights[:, None, None]
        return weighted

    def _others(self, z: Array) -> Array:
        return np.concatenate([z, self._extra(values_at(self.priors, z)) if self._extra else []])

    def _cost(self, z: Array, misses: Array) -> float:
        return float(np.sum(self._weighted(misses) ** 2) + np.sum(self._others(z) ** 2))

    def _take(self, z: Array, lengths: float, overlap: int, most: int) -> None:
        """Cut windows, and find how the errors of each one's starting state show in its flight."""
        model, weather = self._variant(z)
        self._windows, self._shares = cut(self.runs, lengths, overlap, most, model, self._kept)
        fleet = model.fleet([model] * 7)
        effects = [window.start_effects(fleet, weather) for window in self._windows]
        self._effects = np.reshape(effects, (-1, 6, 5 * POINTS))
        self._logged = np.array([window.logged for window in self._windows], bool).reshape(-1, 5, POINTS)
        self._weigh(_FIRST_SCATTER * math.sqrt(POINTS / 3))
        self._slopes_left = max(_MOST_FLIGHTS // max(len(self._windows) * len(z), 1), 1)

    def _weigh(self, scatter: Array) -> None:
        self._per_scatter, self._weights = np.repeat(1 / scatter, POINTS), np.sqrt(self._shares)
        spread = (self._effects * self._per_scatter).transpose(0, 2, 1)
        self._directions, sizes, _ = np.linalg.svd(spread, full_matrices=False)
        self._shrink = 1 - 1 / np.sqrt(1 + sizes**2)

    def _reweigh(self, misses: Array) -> float:
        """Weigh each channel by the size and persistence of its misses. Returns the longest persistence."""
        if not self._windows:
            return 1.0
        left = (self._weighted(misses)[:, 0] / self._per_scatter / self._weights[:, None]).reshape(-1, 5, POINTS)
        trust = self._weights**2 / self._shares
        scatter, persistence = _FIRST_SCATTER * math.sqrt(POINTS / 3), [1.0]
        for channels in ([NORTH, EAST], [HEADING], [SURGE], [SWAY]):
            if count := int(self._logged[:, channels].sum()):
                rows = (left * np.sqrt(trust)[:, None, None])[:, channels].reshape(-1, POINTS)
                persistence.append(correlation_length([rows]))
                size = math.sqrt(float(np.sum(rows**2)) / count * persistence[-1])
                scatter[channels] = np.maximum(size, _LEAST_SCATTER[channels])
        self._weigh(scatter)
        squares = np.sum((left / scatter[:, None]) ** 2, axis=(1, 2)) / self._logged.sum(axis=(1, 2))
        if self._shares.sum() >= _LEAST_TO_JUDGE:
            self._weights *= np.sqrt(np.minimum((_TAILS + 1) / (_TAILS + squares / (np.median(squares) + 1e-12)), 1.0))
        return max(persistence)

    def _descend(self, z: Array, close: float, reweigh: bool) -> tuple[Array, bool]:
        """Levenberg and Marquardt's steps, until one gains less than the share `close`. Also whether one did."""
        damping, misses = 0.0, self._misses([z])
        for _ in range(_MOST_STEPS):
            if reweigh:
                self._misfit = self._reweigh(misses)
            points = list(z + _STEP * np.eye(len(z)))
            if self._slopes_left > 0:
                self._slopes, self._slopes_left = (self._misses(points) - misses) / _STEP, self._slopes_left - 1
            slopes = self._weighted(self._slopes)
            others = self._others(z)
            more = np.array([(self._others(each) - others) / _STEP for each in points])
            self._normal = more @ more.T + np.sum(slopes @ slopes.transpose(0, 2, 1), axis=0)
            gradient = more @ others + np.sum(slopes @ self._weighted(misses).transpose(0, 2, 1), axis=0)[:, 0]
            before = self._cost(z, misses)
            while True:
                step = np.linalg.solve(self._normal + damping * np.eye(len(z)), -gradient)
                if np.abs(step).max() < 1e-3:
                    return z, True
                if np.abs(step).max() <= 3.0:
                    tried = np.clip(z + step, -_FURTHEST, _FURTHEST)
                    if (after := self._cost(tried, flown := self._misses([tried]))) < before:
                        break
                damping = max(4 * damping, 1.0)
            z, misses, damping = tried, flown, damping / 8
            if before - after < close * before:
                return z, True
        return z, False

    def solve(self, progress: Callable[[], None]) -> Posterior:
        """Fit on short windows first, then on full ones, weighing the channels anew at each step."""
        z: Array = np.zeros(len(self.priors))
        self._misfit = 1.0
        for windows, stages in (
            ((_FIRST_WINDOW_LENGTHS, 1, _MOST_FIRST_WINDOWS), ((0.3, False), (0.1, True))),
            ((WINDOW_LENGTHS, _OVERLAP, _MOST_WINDOWS), ((0.003, True),)),
        ):
            self._take(z, *windows)
            for close, reweigh in stages:
                z, converged = self._descend(z, close if self.runs else 1e-3, reweigh)
                self.reached = z
                progress()
        if not converged or np.abs(z).max() > _FURTHEST - 0.1:
            worst = list(self.priors)[int(np.abs(z).argmax())]
            raise FitError(
                f"The fit did not converge: {worst} runs far from anything usual. Check the ship's length, and the "
                "log's units and rudder sign with 'wheelover log'."
            )
        return Posterior(self.priors, z, np.linalg.inv(self._normal), self._misfit)
