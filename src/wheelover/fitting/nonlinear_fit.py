"""Fitting any model that names its parameters to logged runs, with each unknown held by a prior.

Each run is cut into overlapping windows a few ship lengths long, and each window is flown from her measured state.
That keeps a course-unstable ship's fit from diverging, and asks of the model what a plan will ask of it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares

from wheelover.errors import FitError, FlightError
from wheelover.fitting.intervals import Parameter, rounded
from wheelover.fitting.run import Run
from wheelover.fitting.signals import correlation_length
from wheelover.models.contract import Flyer, Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.orders import State
from wheelover.models.priors import Prior, values_at
from wheelover.units import KNOT_MS, Array

Build = Callable[[Mapping[str, float]], Model]
Surroundings = Callable[[Mapping[str, float]], Environment]
Extra = Callable[[Mapping[str, float]], Array]

# The rows of a flight's motion.
NORTH, EAST, HEADING, SURGE, SWAY = range(5)
WINDOW_LENGTHS = 9.0
_FIRST_WINDOW_LENGTHS = 2.5
_OVERLAP = 3
_MOST_WINDOWS = 240
_POINTS = 30
_STEP = 2e-3
_FIT_TOLERANCE = 1e-6
# North and east in ship lengths, heading in radians, and speed and sway as shares of the approach speed.
_FIRST_SCATTER = np.array([0.05, 0.05, 0.035, 0.02, 0.02])
_LEAST_SCATTER = _FIRST_SCATTER / 100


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


class _Window:
    """Part of a run: where it starts, what was ordered, and what was seen."""

    def __init__(self, run: Run, since_s: float, until_s: float, model: Model, share: float) -> None:
        self.run, self.share, self.fix = run, share, run.fix_at(since_s)
        orders, self.start, _ = model.from_log(run.controls.orders(since_s, until_s), self.fix.state, run.length_s)
        self.prepared = model.flyer(CALM).prepare(orders, self.start)
        times = run.sample_times(since_s, until_s, _POINTS)
        self.times_s = times - since_s
        self.speed_ms = run.length_m / run.length_s
        position = run.position_at(times) if run.has_position else np.zeros(len(times), complex)
        sway = run.channels.get("sway_ms")
        seen = [position.real, position.imag, np.radians(run.channels["heading_deg"].at(times)), run.speed.at(times)]
        self.seen = np.array([*seen, sway.at(times) if sway else 0 * times])
        self.units = np.array([run.length_m, run.length_m, 1.0, self.speed_ms, self.speed_ms])[:, None]
        self.logged = np.array([run.has_position, run.has_position, True, run.speed_logged, sway is not None])
        self.weights: Array = np.ones((5, 1))
        self.directions, self.shrink = np.zeros((self.logged.sum() * len(times), 0)), np.zeros(0)

    def misses(self, flyer: Flyer, start: State | None = None) -> Array:
        """Flown less seen, a row a channel."""
        try:
            flown = flyer.motion(self.prepared, start or self.start, self.times_s)
        except FlightError:
            return np.full_like(self.seen, 100.0)
        flown[SURGE] = np.copysign(np.hypot(flown[SURGE], flown[SWAY]), flown[SURGE])
        return (flown - self.seen) / self.units

    def residuals(self, misses: Array) -> Array:
        """Misses weighted, with whatever an error in the starting state could explain scaled down."""
        weighted = (misses * self.weights)[self.logged].ravel()
        return weighted - self.directions @ (self.shrink * (weighted @ self.directions))

    def reweigh(self, flyer: Flyer, scatter: Array) -> None:
        """Take new weights, and find again how the errors of the starting state show in the flight."""
        self.weights = math.sqrt(self.share) / scatter[:, None]
        position, heading, surge, sway, rate = self.fix.errors
        errors = {"north_m": position, "east_m": position, "heading_deg": heading, "speed_kn": surge / KNOT_MS}
        errors |= {"sway_ms": sway, "rate_deg_s": rate}
        base = self.misses(flyer)
        nudged = [{name: getattr(self.start, name) + 0.2 * error} for name, error in errors.items()]
        effects = [(self.misses(flyer, replace(self.start, **each)) - base) / 0.2 for each in nudged]
        spread = np.array([(each / scatter[:, None])[self.logged].ravel() for each in effects]).T
        self.directions, sizes, _ = np.linalg.svd(spread, full_matrices=False)
        self.shrink = 1 - 1 / np.sqrt(1 + sizes**2)


class FlightFit:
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
    ) -> None:
        self.runs, self.priors, self._build, self._extra = runs, priors, build, extra
        self._surroundings = surroundings
        self.reached: Array = np.zeros(len(priors))
        self._windows: list[_Window] = []

    def _flyers(self, z: Array, windows: list[_Window]) -> dict[Run, Flyer]:
        values = values_at(self.priors, z)
        model = self._build(values).with_tolerance(_FIT_TOLERANCE)
        weather = self._surroundings(values) if self._surroundings else None
        return {run: model.flyer(weather or run.environment_for(model)) for run in {each.run for each in windows}}

    def _cut(self, lengths: float, overlap: int) -> list[_Window]:
        model = self._build(values_at(self.priors, np.zeros(len(self.priors))))
        windows = []
        for run in self.runs:
            span_s = lengths * run.length_s
            count = 1 + round(max(run.duration_s / span_s - 0.8, 0) * overlap)
            count = min(count, max(2, _MOST_WINDOWS // len(self.runs)))
            starts = np.linspace(0, max(run.duration_s - 0.8 * span_s, 0), count).tolist()
            share = min(1.0, run.duration_s / (count * span_s)) if count > 1 else 1.0
            cuts = [(since, min(since + span_s, run.duration_s)) for since in starts]
            windows += [_Window(run, *cut, model, share) for cut in cuts if len(run.sample_times(*cut)) >= 3]
        return windows

    def _residuals(self, z: Array, windows: list[_Window]) -> Array:
        flyers = self._flyers(z, windows)
        parts = [window.residuals(window.misses(flyers[window.run])) for window in windows]
        return np.concatenate([z, *parts, self._extra(values_at(self.priors, z)) if self._extra else []])

    def _solve(self, z: Array, windows: list[_Window], tolerance: float) -> tuple[Array, Array, bool]:
        def slopes(at: Array) -> Array:
            base = self._residuals(at, windows)
            return np.array(
                [(self._residuals(at + step, windows) - base) / _STEP for step in _STEP * np.eye(len(at))]
            ).T

        found = least_squares(
            lambda at: self._residuals(at, windows), z, slopes, (-8, 8), ftol=tolerance, xtol=1e-4, max_nfev=60
        )
        return found.x, found.jac, bool(found.success)

    def _reweigh(self, z: Array, windows: list[_Window], measured: bool) -> float:
        """Weigh each channel by the size and persistence of its misses. Returns the longest persistence."""
        flyers = self._flyers(z, windows)
        scatter, persistence = _FIRST_SCATTER * math.sqrt(_POINTS / 3), [1.0]
        if measured:
            left = []
            for window in windows:
                rows = np.full_like(window.seen, np.nan)
                rows[window.logged] = window.residuals(window.misses(flyers[window.run])).reshape(-1, rows.shape[1])
                left.append(rows / window.weights)
            for channels in ([NORTH, EAST], [HEADING], [SURGE], [SWAY]):
                stretches = [rows[each] for rows in left for each in channels if not np.isnan(rows[each, 0])]
                if stretches:
                    persistence.append(correlation_length(stretches))
                    size = math.sqrt(float(np.mean(np.concatenate(stretches) ** 2)) * persistence[-1])
                    scatter[channels] = np.maximum(size, _LEAST_SCATTER[channels])
        for window in windows:
            window.reweigh(flyers[window.run], scatter)
        return max(persistence)

    def solve(self, progress: Callable[[], None]) -> Posterior:
        """Fit on short windows first, then on full ones, weighing the channels anew each time."""
        z: Array = np.zeros(len(self.priors))
        self._windows = self._cut(WINDOW_LENGTHS, _OVERLAP)
        passes = [(self._cut(_FIRST_WINDOW_LENGTHS, 1), False), (self._windows, False), *[(self._windows, True)] * 3]
        for windows, measured in passes:
            misfit = self._reweigh(z, windows, measured)
            z, slopes, converged = self._solve(z, windows, 1e-3)
            self.reached = z
            progress()
        if not converged or np.abs(z).max() > 7.9:
            worst = list(self.priors)[int(np.abs(z).argmax())]
            raise FitError(
                f"The fit did not converge: {worst} runs far from anything usual. Check the ship's length, and the "
                "log's units and rudder sign with 'wheelover log'."
            )
        return Posterior(self.priors, z, np.linalg.inv(slopes.T @ slopes), misfit)

    def without(self, runs: Sequence[Run], start: Posterior) -> Array:
        """The fit with some runs left out, begun from the whole fit."""
        windows = [window for window in self._windows if window.run not in runs]
        return self._solve(start.z, windows, 1e-3)[0]
