"""Fitting one row of linear constants to the runs made with one rudder angle, by least squares on the flown heading."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.integrate import cumulative_trapezoid
from scipy.stats import t as student

from wheelover.errors import FitError
from wheelover.fitting.intervals import Parameter, profile_interval, rounded, solve
from wheelover.fitting.run import Run, gear_rate_deg_s
from wheelover.fitting.signals import correlation_length
from wheelover.models.nomoto.speed_loss import SpeedHistory, SpeedLoss, loss_coefficient
from wheelover.models.nomoto.yaw import YawConstants, YawSolution
from wheelover.models.registry import Entry
from wheelover.units import KNOT_MS, Array

# The unknowns. Times are in ship lengths run, and T₁ = T₂ + GAP keeps T₁ ≥ T₂ ≥ 0 with plain bounds.
GAIN, GAP, T2, DELAY, NEUTRAL, FIRST_RATES = range(6)
_LONGEST_LAG = 200.0


@dataclass(frozen=True)
class RowFit:
    """A turning row for the ship file, and its parameters with their intervals."""

    row: dict[str, float]
    parameters: dict[str, Parameter]
    warnings: list[str]


def main_helm_deg(run: Run) -> tuple[float, bool]:
    """The rudder angle that a run was made with, and whether it was used about equally to both sides."""
    angles = run.controls.helm.at(np.linspace(0, run.duration_s, 2000))
    used = angles[np.abs(angles) > 0.6 * np.abs(angles).max()]
    starboard = float(np.mean(used > 0))
    both = 0.3 < starboard < 0.7
    return float(np.median(np.abs(used))) * (1 if both or starboard > 0.5 else -1), both


def group_runs(runs: list[Run]) -> list[list[Run]]:
    """Runs with about the same helm, side and speed, which share a row."""
    groups: list[tuple[float, float, list[Run]]] = []
    for run in runs:
        helm_deg = main_helm_deg(run)[0]
        alike = (each for angle, speed_kn, each in groups if same_row(angle, speed_kn, helm_deg, run.approach_kn))
        group = next(alike, None)
        if group is None:
            groups.append((helm_deg, run.approach_kn, group := []))
        group.append(run)
    return [group for _, _, group in groups]


def same_row(rudder_deg: float, speed_kn: float, other_deg: float, other_kn: float) -> bool:
    """Whether two turns are near enough in helm and speed to be one row."""
    return abs(rudder_deg - other_deg) <= max(1.5, 0.1 * abs(rudder_deg)) and abs(speed_kn / other_kn - 1) <= 0.15


class _Turning:
    """One run's heading under trial constants: its rudder, on a fine grid, convolved with the exact step response."""

    def __init__(self, run: Run, speed_kn: float) -> None:
        self.start = run.fix_at(0.0)
        self.faster = abs(self.start.state.velocity_ms) / KNOT_MS / speed_kn
        self.t_s = run.sample_times(0.0, run.duration_s, 1500)
        self.measured = run.channels["heading_deg"].at(self.t_s)
        cells = min(max(math.ceil(25 * run.duration_s / run.length_s), 256), 1 << 16)
        self.grid = np.linspace(0, run.duration_s, cells + 1)
        knots = np.union1d(self.grid, run.controls.helm.t_s)
        area = np.interp(self.grid, knots, cumulative_trapezoid(run.controls.helm.at(knots), knots, initial=0))
        self.size = next_fast_len(2 * cells + 1, real=True)
        self.changes = rfft(np.diff(np.diff(area) / self.grid[1], prepend=0), self.size)
        self.helm_varies = bool(np.ptp(run.controls.helm.values) > 2)

    def misses(self, yaw: YawConstants, neutral_deg: float, rate_deg_s: float) -> Array:
        """Flown less measured heading."""
        unit = YawConstants(1.0, yaw.t1_s / self.faster, yaw.t2_s / self.faster)
        step = YawSolution(unit, [(0.0, 1.0, 0.0)]).at(np.maximum(self.grid - yaw.delay_s, 0))[0]
        helmed = irfft(self.changes * rfft(step, self.size), self.size)[: len(step)] - neutral_deg * step
        turned = yaw.gain_per_s * self.faster * helmed + rate_deg_s * (self.grid - step)
        misses = self.start.state.heading_deg + np.interp(self.t_s, self.grid, turned) - self.measured
        # A dense record's first heading is as noisy as the rest, so it is fitted too.
        return misses - misses.mean() if len(misses) > 30 else misses


class _RowProblem:
    def __init__(self, runs: list[Run], lags: int) -> None:
        self.speed_kn = float(np.mean([abs(run.fix_at(0.0).state.velocity_ms) for run in runs])) / KNOT_MS
        self.length_s = runs[0].length_m / (self.speed_kn * KNOT_MS)
        self.turnings = [_Turning(run, self.speed_kn) for run in runs]
        self.free = [
            GAIN,
            *[GAP, T2][:lags],
            DELAY,
            *([NEUTRAL] if any(each.helm_varies for each in self.turnings) else []),
        ]
        rates = [each.start.state.rate_deg_s for each in self.turnings]
        self.free += [FIRST_RATES + number for number, rate in enumerate(rates) if rate and lags]
        self.fixed = np.array([0.0] * FIRST_RATES + rates)
        # Sensors that are stamped at different moments can make her seem to answer a little before the helm.
        apart = any(not np.array_equal(run.channels["heading_deg"].t_s, run.channels["rudder_deg"].t_s) for run in runs)
        low = [1e-3, 0, 0, -1.0 / self.length_s if apart else 0, -15] + [-50] * len(runs)
        high = [200, _LONGEST_LAG, 20, 5, 15] + [50] * len(runs)
        self.bounds = np.array(low, float)[self.free], np.array(high, float)[self.free]

    def whole(self, x: Array) -> Array:
        values = self.fixed.copy()
        values[self.free] = x
        return values

    def yaw(self, values: Array) -> YawConstants:
        gain, gap, t2, delay = values[:NEUTRAL].tolist()
        return YawConstants(gain / self.length_s, (t2 + gap) * self.length_s, t2 * self.length_s, delay * self.length_s)

    def misses(self, x: Array) -> list[Array]:
        values = self.whole(x)
        yaw = self.yaw(values)
        return [
            each.misses(yaw, values[NEUTRAL], rate)
            for each, rate in zip(self.turnings, values[FIRST_RATES:], strict=True)
        ]

    def residuals(self, x: Array) -> Array:
        return np.concatenate(self.misses(x))

    def best(self) -> tuple[Array, float, bool]:
        guesses = [(1.0, 0.5, 0.15, 0.05), (2.0, 4.0, 0.4, 0.05), (2.0, 0.4, 0.1, 0.7)]
        starts = [np.concatenate([guess, self.fixed[NEUTRAL:]])[self.free] for guess in guesses]
        return min((solve(self.residuals, start, self.bounds) for start in starts), key=lambda found: found[1])


def fit_row(runs: list[Run], entry: Entry, intervals: bool = True) -> RowFit:
    """The row that best gives those runs' headings, and their speeds if they were logged."""
    problem, model = _RowProblem(runs, entry.lags), entry.name
    x, squares, converged = problem.best()
    values, names = problem.whole(x), ", ".join(run.name for run in runs[:3])
    swing = sum(float(np.sum((each.measured - each.measured.mean()) ** 2)) for each in problem.turnings)
    if not converged or values[GAIN] < 2e-3 or squares > 0.9 * swing:
        raise FitError(
            f"The fit of {model} to {names} did not converge: the heading does not answer the helm as this model "
            "can. Check the rudder's column and sign, or try --model response."
        )
    yaw = problem.yaw(values)
    helm_deg = round(float(np.mean([main_helm_deg(run)[0] for run in runs])), 1)
    seconds = problem.length_s
    mixes = {"rate_deg_s": ({GAIN: 1.0}, abs(helm_deg) / seconds)}
    mixes |= {"t1_s": ({GAP: 1.0, T2: 1.0}, seconds)} if GAP in problem.free else {}
    mixes |= (
        {"t2_s": ({T2: 1.0}, seconds), "t1_plus_t2_s": ({GAP: 1.0, T2: 2.0}, seconds)} if T2 in problem.free else {}
    )
    mixes |= {"delay_s": ({DELAY: 1.0}, seconds)}
    mixes |= {"neutral_rudder_deg": ({NEUTRAL: 1.0}, 1.0)} if NEUTRAL in problem.free else {}

    misses = problem.misses(x)
    together = correlation_length(misses)
    freedom = max(sum(map(len, misses)) - len(x) - len(runs), 1)
    scatter = max(math.sqrt(squares * together / freedom), 1e-4)
    reach = float(student.ppf(0.975, max(freedom / together, 2)))
    parameters = {}
    for name, (weights, unit) in mixes.items():
        mix = np.array([weights.get(index, 0.0) for index in problem.free])
        value = low = high = float(mix @ x)
        if intervals:
            low, high = profile_interval(lambda each: problem.residuals(each) / scatter, x, problem.bounds, mix, reach)
        if name == "delay_s":
            value, low, high = (max(each, 0.0) for each in (value, low, high))
        # A time is determined if it is known to within itself, or to a tenth of a ship length.
        close = 2.0 if name == "neutral_rudder_deg" else max(value, 0.0 if name == "rate_deg_s" else 0.1)
        parameters[name] = Parameter.of((round(unit * each, 4) for each in (value, low, high)), high - low <= close)

    row = {"rudder_deg": helm_deg, "speed_kn": rounded(problem.speed_kn)}
    parameters |= _speed_loss(runs, yaw, abs(helm_deg), problem.speed_kn)
    row |= {name: each.value for name, each in parameters.items() if name != "t1_plus_t2_s"}
    row |= {"rudder_rate_deg_s": gear} if (gear := gear_rate_deg_s(runs)) else {}
    warnings = []
    if values[GAP] > 0.2 * _LONGEST_LAG:
        warnings.append(f"{names}: her lag is longer than the run. She may be course-unstable: try --model response.")
    elif squares > 0.05 * swing:
        warnings.append(f"{names}: {model} fits poorly. Try a fuller model.")
    return RowFit(row, parameters, warnings)


def _speed_loss(runs: list[Run], yaw: YawConstants, helm_deg: float, speed_kn: float) -> dict[str, Parameter]:
    """The steady speed ratio and the time to reach it, from the runs whose speed was logged with the engine steady."""
    rate, length_m = yaw.gain_per_s * helm_deg, runs[0].length_m
    cases = []
    for run in runs:
        orders = run.controls.orders(0.0, run.duration_s, engine=False)
        if run.speed_logged and run.controls.helm_only:
            t_s = run.speed.t_s[:: max(1, len(run.speed.t_s) // 300)]
            cases.append((orders, run.approach_kn * KNOT_MS, t_s, run.speed.at(t_s)))
    if not cases:
        return {}

    def misses(x: Array) -> list[Array]:
        loss = SpeedLoss(loss_coefficient(x[0], length_m, speed_kn * KNOT_MS, rate), 120 * math.exp(x[1]))
        return [
            SpeedHistory(orders, first, length_m, yaw.gain_per_s, loss).at(t_s) - seen
            for orders, first, t_s, seen in cases
        ]

    bounds = np.array([0.1, -2.5]), np.array([1.0, 2.5])
    x, squares, _ = solve(lambda each: np.concatenate(misses(each)), np.array([0.8, 0.0]), bounds, 1e-5)
    scatter = max(math.sqrt(squares * correlation_length(misses(x)) / sum(len(case[2]) for case in cases)), 1e-3)

    def held(each: Array) -> Array:
        # The formula's own time to a steady turn holds, within a factor of two, what a short run leaves open.
        return np.append(np.concatenate(misses(each)) / scatter, each[1] / 0.7)

    x, _, _ = solve(held, x, bounds, 1e-5)
    slopes = np.array([(held(x) - held(x - shift)) / 1e-5 for shift in 1e-5 * np.eye(2)]).T
    reach = 1.96 * np.sqrt(np.diag(np.linalg.pinv(slopes.T @ slopes)))
    ratio = np.clip(x[0] + np.array([0, -1, 1]) * reach[0], 0.1, 1.0)
    after_s = np.minimum(120 / rate * np.exp(x[1] + np.array([0, -1, 1]) * reach[1]), 1e5)
    return {
        "speed_ratio": Parameter.of(ratio, reach[0] < 0.1),
        "steady_after_s": Parameter.of(after_s, reach[1] < 0.5),
    }
