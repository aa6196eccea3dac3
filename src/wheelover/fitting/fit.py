"""Learning a ship from her logs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import PurePath
from typing import Any

import numpy as np

from wheelover.errors import FlightError, InputError, check_range
from wheelover.fitting.braking_fit import ENGINE_ORDER, braking_model, fit_braking, with_braking
from wheelover.fitting.intervals import rounded
from wheelover.fitting.learners import Learner, Learnt, RowLearner, changed_ship
from wheelover.fitting.log import Log
from wheelover.fitting.manoeuvres import LEAST_HELM_DEG, LEAST_SWING_DEG, find_stops, find_turns
from wheelover.fitting.parameter_fit import ParameterLearner
from wheelover.fitting.replay import Replay, fly_run
from wheelover.fitting.result import Fit, Miss, Progress, RunFit
from wheelover.fitting.run import Run
from wheelover.fitting.scatter import left_out_scatter
from wheelover.fitting.soundness import check_log
from wheelover.limits import MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model, subject_for
from wheelover.models.contract import Changes, Model
from wheelover.models.environment import Current, Environment, Wind
from wheelover.models.own.adapter import OwnModel
from wheelover.models.registry import Entry, supported, usual_to_fit
from wheelover.ship.fitted import FitRecord
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Loading, Ship
from wheelover.ship.writing import revised

HORIZON_S = 300.0
MAX_LOGS = 500
MAX_RUNS = 120
_MOST_FOLDS = 12


@dataclass
class _Findings:
    """What the parts of a fit add up to."""

    learnt: list[Learnt] = field(default_factory=list)
    runs: list[RunFit] = field(default_factory=list)
    records: Changes = field(default_factory=dict)
    own: Model | None = None


def fit(
    ship: AnyShip,
    logs: Log | Sequence[Log] = (),
    *,
    model: AnyModel = None,
    condition: str | None = None,
    speed_kn: float | None = None,
    current: Current | None = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    leave_out: bool = True,
    progress: Progress | None = None,
) -> Fit:
    """Fit a model to the turns in logs, and her braking to any stops and coast-downs.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        logs: Logs from `read_log`. A force model also uses the ship file's trial figures, and either alone will do.
        model: A name or an object; "surge" fits her braking alone. By default "mmg" with no logs or with a wind or
            depth given, "response" if her speed or track was logged, and otherwise "nomoto2".
        condition: The loading, which is made if she lacks it. By default her first, or that of the model given.
        speed_kn: Her speed in knots, for logs that hold none.
        current: The current during the logs. By default what they show.
        wind: The true wind. By default each run's logged mean, if the model feels wind.
        depth_m: The water's depth, in m. By default deep.
        leave_out: Whether each of several runs is also predicted by a fit that has not seen it.
        progress: Called with the steps done, their total and a few words.

    Returns:
        The fitted `ship`, each parameter with its 95 % interval, and each run's errors.

    Method:
        Least squares between simulated and measured runs. A linear model is fitted to whole runs, with intervals from
        the profile likelihood; a nonlinear one to overlapping windows, with a prior on each coefficient.
    """
    logs = [logs] if isinstance(logs, Log) else list(logs)
    environment = Environment(current, wind, depth_m)
    by_name = model is None or isinstance(model, str)
    loading = _loading(as_ship(ship), condition) if by_name else loading_for(ship, model, condition)
    figured = loading.condition.has_figures and bool(supported(loading, Ability.FORCES))
    if model is None and (not logs or environment.needs or figured):
        model = usual_to_fit(forces=True, turns=True, speed_logged=True)
    subject = None if model is None else subject_for(loading, model)
    if subject:
        subject.need([*environment.needs, *[Ability.PARAMETERS] * isinstance(subject, OwnModel)])
    on_figures = bool(subject and subject.uses_trial_figures)
    stops_only = bool(subject and not subject.can(Ability.HELM))
    turns, stops, warnings = (
        ([], [], []) if on_figures and not logs else find_runs(loading, logs, speed_kn, environment, stops_only)
    )
    if subject and subject.can(Ability.HELM, Ability.ENGINE):
        turns += [run for _, run in stops if run.controls.engine and "heading_deg" in run.channels]
    if subject is None or not (turns or on_figures):
        logged = any(run.speed_logged for run in turns)
        subject = subject_for(loading, usual_to_fit(forces=False, turns=bool(turns), speed_logged=logged))
    findings = _Findings()
    if turns or on_figures:
        _fit_turns(findings, subject, turns, leave_out, progress or (lambda *_: None))
    if stops:
        _fit_stops(findings, loading, stops)
    changes = {path: value for each in findings.learnt for path, value in each.changes.items()}
    fitted = changed_ship(loading, changes | findings.records)
    parameters = {name: each for learnt in findings.learnt for name, each in learnt.parameters.items()}
    left_out = [run.left_out.position_error_max_m for run in findings.runs if run.left_out]
    misses = [each for each in left_out if each is not None]
    notes = dict.fromkeys(
        f"{run.log.name}: {note}" for run in [*turns, *(run for _, run in stops)] for note in run.notes
    )
    return Fit(
        ship=fitted,
        fitted_model=findings.own or make_model(fitted, subject.name, loading.name),
        name=fitted.name,
        condition=loading.name,
        model=subject.name,
        understood={log.name: log.understood for log in logs},
        parameters=parameters,
        undetermined=[name for name, each in parameters.items() if not each.determined],
        derived={name: value for each in findings.learnt for name, value in each.derived.items()},
        runs=findings.runs,
        figures={name: value for each in findings.learnt for name, value in each.figures.items()},
        left_out_median_m=float(np.median(misses)) if misses else None,
        left_out_worst_m=max(misses, default=None),
        warnings=[*warnings, *notes, *(warning for each in findings.learnt for warning in each.warnings)],
    )


def _loading(ship: Ship, condition: str | None) -> Loading:
    try:
        loading = ship.loading(condition)
    except InputError:
        loading = revised(ship, {("conditions", str(condition)): {}}).loading(condition)
    return loading if loading.ship.conditions else revised(ship, {("conditions", loading.name): {}}).loading()


def find_runs(
    loading: Loading, logs: list[Log], speed_kn: float | None, environment: Environment, stops_only: bool = False
) -> tuple[list[Run], list[tuple[str, Run]], list[str]]:
    """The turns in those logs, the stops and coast-downs, and warnings. A log that holds none is refused."""
    if not 1 <= len(logs) <= MAX_LOGS:
        raise InputError(f"{len(logs)} logs were given. Give from 1 to {MAX_LOGS}.")
    if speed_kn is not None:
        check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    length_m, limit_deg = loading.ship.length_m, loading.ship.rudder.max_deg
    turning, stopping, warnings = [], [], []
    for log in logs:
        warnings += check_log(log, length_m)
        stops = find_stops(log, length_m)
        steered = not stops_only and (not stops or {"heading_deg", "rudder_deg"} <= set(log.channels))
        turns = find_turns(log, length_m) if steered else []
        if not turns and not stops:
            wanted = (
                f"helm of {LEAST_HELM_DEG:g}° or more that swings her {LEAST_SWING_DEG:g}° under way, nor " * steered
            )
            columns = "rudder and heading" if steered else "speed and rpm"
            raise InputError(
                f"{log.name} has no manoeuvre: its {columns} columns show no {wanted}stop or coast-down. "
                "Give a log that has one, with a sample every few seconds."
            )
        if turns and (most_deg := float(np.quantile(np.abs(log.channels["rudder_deg"].values), 0.99))) > limit_deg + 3:
            raise InputError(
                f"{log.name}: the rudder column reaches {most_deg:.0f}°, beyond her limit of {limit_deg:g}°. "
                "Check the column, or raise rudder.max_deg in the ship file."
            )
        turning += [(log, stretch) for stretch in turns]
        stopping += [(kind, log, stretch) for kind, stretch in stops]
        warnings += [f"{log.name}: {warning}" for warning in log.warnings]
    if len(turning) > MAX_RUNS:
        warnings.append(f"Of {len(turning)} manoeuvres, the {MAX_RUNS} longest are used.")
        turning = sorted(turning, key=lambda each: each[1][0] - each[1][1])[:MAX_RUNS]
    return (
        [Run(log, length_m, *stretch, speed_kn, environment) for log, stretch in turning],
        [(kind, Run(log, length_m, *stretch, speed_kn, environment)) for kind, log, stretch in stopping[:MAX_RUNS]],
        warnings,
    )


def _fit_turns(
    findings: _Findings, subject: Entry | OwnModel, runs: list[Run], leave_out: bool, progress: Progress
) -> None:
    count = min(len(runs), _MOST_FOLDS) if leave_out and len(runs) > 1 else 0
    folds = [runs[number::count] for number in range(count)]
    by_rows, model = isinstance(subject, Entry) and subject.can(Ability.CLOSED_FORM), subject.name
    learner: Learner = (
        RowLearner(subject, runs) if by_rows and isinstance(subject, Entry) else ParameterLearner(subject, runs)
    )
    done = 0

    def step(words: str) -> None:
        nonlocal done
        done += 1
        progress(done, learner.steps + len(folds), words)

    learner.learn(lambda: step(f"Fitting {model}"))
    left_out: dict[Run, Replay | None] = {}
    for fold in folds:
        unseen = learner.without(fold)
        left_out |= {run: first_minutes(unseen, run) for run in fold}
        step("Predicting left-out runs")
    learnt = learner.result()
    fitted = learnt.model
    assert fitted is not None
    # Rows are fitted on whole runs. The others may be course-unstable, and are shown five minutes at a time.
    results = [_run_fit(run, "turn", _stretches(fitted, run, math.inf if by_rows else HORIZON_S)) for run in runs]
    results = [
        replace(each, left_out=Miss.of(left_out.get(run)), unseen=left_out.get(run))
        for each, run in zip(results, runs, strict=True)
    ]
    swings = [
        (each.heading_rms_deg or 0.0) / float(np.ptp(run.channels["heading_deg"].values))
        for each, run in zip(results, runs, strict=True)
    ]
    if not by_rows and swings and np.median(swings) > 0.25:
        learnt.warnings.append(f"{model} fits these logs poorly. Check her particulars, or try another model.")
    findings.learnt.append(learnt)
    findings.runs += results
    record = _record(runs, results, learnt) | left_out_scatter(fitted, left_out)
    if isinstance(subject, Entry):
        findings.records[subject.record_path] = record
    else:
        # The ship file has no place for a user's model, so the model itself keeps what its corridors need.
        fitted.record, findings.own = FitRecord.model_validate(record), fitted


def first_minutes(model: Model, run: Run) -> Replay | None:
    """A run's first five minutes on that model, if it can fly them."""
    try:
        return fly_run(model, run, 0.0, min(HORIZON_S, run.duration_s))
    except FlightError:
        return None


def _stretches(model: Model, run: Run, horizon_s: float) -> list[Replay]:
    starts = np.arange(0, run.duration_s - 0.2 * horizon_s, horizon_s).tolist() if horizon_s < run.duration_s else [0.0]
    return [fly_run(model, run, since, until) for since, until in pairwise([*starts, run.duration_s])]


def _run_fit(run: Run, kind: str, replays: list[Replay]) -> RunFit:
    def rms(pick: Callable[[Replay], float | None]) -> float | None:
        squares = [(pick(each) or 0.0) ** 2 for each in replays]
        return (
            None
            if pick(replays[0]) is None
            else math.sqrt(np.average(squares, weights=[len(each.track.t_s) for each in replays]))
        )

    return RunFit(
        name=run.name,
        kind=kind,
        start_s=run.since_s,
        duration_s=run.duration_s,
        heading_rms_deg=rms(lambda each: each.heading_rms_deg),
        position_error_max_m=max(each.position_error_max_m or 0.0 for each in replays) if run.has_position else None,
        speed_rms_kn=rms(lambda each: each.speed_rms_kn),
        replays=replays,
    )


def _fit_stops(findings: _Findings, loading: Loading, stops: list[tuple[str, Run]]) -> None:
    values, parameters, warnings = fit_braking(loading, stops)
    learnt = Learnt({("braking", name): value for name, value in values.items()}, parameters, warnings)
    findings.learnt.append(learnt)
    model = braking_model(with_braking(loading, values))
    for kind in dict.fromkeys(kind for kind, _ in stops):
        runs = [run for each, run in stops if each == kind]
        results = [_run_fit(run, kind, [fly_run(model, run, 0.0, run.duration_s, ENGINE_ORDER[kind])]) for run in runs]
        findings.runs += results
        findings.records["fits", kind] = _record(runs, results, learnt)


def _record(runs: list[Run], results: list[RunFit], learnt: Learnt) -> dict[str, Any]:
    """What the ship file keeps of a fit."""
    speeds = [run.approach_kn for run in runs] or [0.0]
    record: dict[str, Any] = {
        "logs": list(
            dict.fromkeys("".join(filter(str.isprintable, PurePath(run.log.name).name))[:200] for run in runs)
        ),
        "speed_kn": [rounded(min(speeds), 3), rounded(max(speeds), 3)],
    }
    if not runs:
        record = {}
    elif results[0].kind == "turn":
        helm = np.concatenate([run.controls.helm.values for run in runs])
        misses = [each.left_out.position_error_max_m for each in results if each.left_out]
        headings = [each.left_out.heading_rms_deg or 0.0 for each in results if each.left_out]
        record |= {
            "rudder_deg": [round(float(helm.min()), 1) + 0.0, round(float(helm.max()), 1) + 0.0],
            "rate_deg_s": rounded(
                max(float(np.abs(each.track.rate_deg_s).max()) for run in results for each in run.replays), 3
            ),
            "heading_rms_deg": rounded(math.sqrt(np.mean([(each.heading_rms_deg or 0.0) ** 2 for each in results])), 3),
            **({"left_out_heading_deg": rounded(float(np.median(headings)), 3)} if headings else {}),
            "left_out_error_m": [rounded(each, 3) for each in misses if each is not None],
        }
    return (
        record
        | learnt.record
        | {
            "undetermined": [name for name, each in learnt.parameters.items() if not each.determined],
            "intervals": {name: [each.low, each.high] for name, each in learnt.parameters.items()},
        }
    )
