"""Learning a ship from her logs."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np

from wheelover.errors import FitError, InputError, check_range
from wheelover.fitting.braking_fit import ENGINE_ORDER, braking_model, fit_braking, with_braking
from wheelover.fitting.controls import PODS, THRUSTERS
from wheelover.fitting.covered import coverage_of, not_covered
from wheelover.fitting.learners import Learner, Learnt, RowLearner, changed_ship
from wheelover.fitting.left_out import HORIZON_S, Unseen, folds_of, predicted
from wheelover.fitting.log import Log
from wheelover.fitting.manoeuvres import LEAST_HELM_DEG, LEAST_SWING_DEG, find_stops, find_turns
from wheelover.fitting.parameter_fit import ParameterLearner
from wheelover.fitting.record import handling_record, record_of
from wheelover.fitting.replay import Replay, abilities_shown, fly_run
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

MAX_LOGS = 500
MAX_RUNS = 120


@dataclass
class _Findings:
    """What the parts of a fit add up to."""

    learnt: list[Learnt] = field(default_factory=list)
    runs: list[RunFit] = field(default_factory=list)
    records: Changes = field(default_factory=dict)
    own: Model | None = None
    not_covered: list[str] = field(default_factory=list)

    @property
    def left_out_m(self) -> list[float]:
        """Each run's miss in its first five minutes, when left out."""
        misses = [run.left_out.position_error_max_m for run in self.runs if run.left_out]
        return [each for each in misses if each is not None]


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
        model: A name or an object; "surge" fits her braking alone. By default "mmg" with no logs, in wind or
            shallow water, or if she goes astern; "nomoto2" if neither her speed nor her track was logged; and otherwise
            "response", or "mmg" if she has its particulars and it misses left-out runs by less.
        condition: The loading, which is made if she lacks it. By default her first, or that of the model given.
        speed_kn: Her speed in knots, for logs that hold none.
        current: The current during the logs. By default what they show.
        wind: The true wind. By default as it was logged, if the model feels wind.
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
    shown = any(abilities_shown(log) for log in logs if _steered(log)) and bool(supported(loading, Ability.FORCES))
    if model is None and (not logs or environment.needs or figured or shown):
        model = usual_to_fit(forces=True, turns=True, speed_logged=True)
    subject = None if model is None else subject_for(loading, model)
    if subject:
        subject.need([*environment.needs, *[Ability.PARAMETERS] * isinstance(subject, OwnModel)])
    on_figures = bool(subject and subject.uses_trial_figures)
    stops_only = bool(subject and not subject.can(Ability.HELM))
    handling = bool(subject and subject.can(Ability.HELM, Ability.ENGINE))
    turns, stops, warnings = (
        ([], [], [])
        if on_figures and not logs
        else find_runs(loading, logs, speed_kn, environment, stops_only, handling)
    )
    if handling:
        steered = {run.log for run in turns}
        turns += [
            run for _, run in stops if run.controls.engine and "heading_deg" in run.channels and run.log not in steered
        ]
        # The braking formulas know no wind.
        stops = [
            (kind, run)
            for kind, run in stops
            if run.log not in steered or Ability.WEATHER not in abilities_shown(run.log)
        ]
    if subject is None or not (turns or on_figures):
        logged = any(run.speed_logged for run in turns)
        subject = subject_for(loading, usual_to_fit(forces=False, turns=bool(turns), speed_logged=logged))
    findings = _Findings()
    tried: dict[str, float] = {}
    if turns or on_figures:
        rivals = model is None and subject.can(Ability.PARAMETERS) and leave_out and len(turns) > 1
        forces = Entry(usual_to_fit(forces=True, turns=True, speed_logged=True), loading)
        subjects = [subject, *[forces] * (rivals and bool(supported(loading, Ability.FORCES)))]
        subject, findings, tried = _best_fit(subjects, turns, leave_out, progress or (lambda *_: None))
    if stops:
        _fit_stops(findings, loading, stops)
    changes = {path: value for each in findings.learnt for path, value in each.changes.items()}
    fitted = changed_ship(loading, changes | findings.records)
    parameters = {name: each for learnt in findings.learnt for name, each in learnt.parameters.items()}
    misses = findings.left_out_m
    notes = _notes([*turns, *(run for _, run in stops)])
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
        tried=tried,
        not_covered=findings.not_covered,
        warnings=[*warnings, *notes, *(warning for each in findings.learnt for warning in each.warnings)],
    )


def _steered(log: Log) -> bool:
    """Whether it shows more than her braking."""
    used = [log.channels[name] for name in ("rudder_deg", *THRUSTERS, *PODS) if name in log.channels]
    return "heading_deg" in log.channels and any(np.ptp(each.values) > 0.5 for each in used)


def _notes(runs: list[Run]) -> list[str]:
    """What was noticed in the runs. A note that many logs share, but for its figures, is given once."""
    alike: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for run in runs:
        for note in run.notes:
            alike[re.sub(r"[\d.]+", "", note)][f"{run.log.name}: {note}"] = run.log.name
    notes = []
    for each in alike.values():
        more = len(set(each.values())) - 1
        notes += list(each) if more < 3 else [f"{next(iter(each))} So too in {more} more logs."]
    return notes


def _loading(ship: Ship, condition: str | None) -> Loading:
    try:
        loading = ship.loading(condition)
    except InputError:
        loading = revised(ship, {("conditions", str(condition)): {}}).loading(condition)
    return loading if loading.ship.conditions else revised(ship, {("conditions", loading.name): {}}).loading()


def find_runs(
    loading: Loading,
    logs: list[Log],
    speed_kn: float | None,
    environment: Environment,
    stops_only: bool = False,
    handling: bool = False,
) -> tuple[list[Run], list[tuple[str, Run]], list[str]]:
    """The turns in those logs, the stops and coast-downs, and warnings. A log that holds none is refused."""
    if not 1 <= len(logs) <= MAX_LOGS:
        raise InputError(f"{len(logs)} logs were given. Give from 1 to {MAX_LOGS}.")
    if speed_kn is not None:
        check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    length_m, limit_deg = loading.ship.length_m, math.inf if loading.ship.pods else loading.ship.rudder.max_deg
    turning, stopping, warnings = [], [], []
    for log in logs:
        warnings += check_log(log, length_m)
        stops = find_stops(log, length_m)
        steered = not stops_only and (not stops or {"heading_deg", "rudder_deg"} <= set(log.channels))
        turns = find_turns(log, length_m, handling) if steered else []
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


def _best_fit(
    subjects: list[Entry | OwnModel], runs: list[Run], leave_out: bool, progress: Progress
) -> tuple[Entry | OwnModel, _Findings, dict[str, float]]:
    """Of those models, the one with the least median miss on left-out runs; and that miss for each, in m."""
    folds, done = folds_of(runs) if leave_out else [], 0
    learners: list[Learner] = [
        RowLearner(each, runs)
        if isinstance(each, Entry) and each.can(Ability.CLOSED_FORM)
        else ParameterLearner(each, runs)
        for each in subjects
    ]

    def step(words: str) -> None:
        nonlocal done
        done += 1
        progress(done, sum(each.steps + len(folds) for each in learners), words)

    fits = {}
    for subject, learner in zip(subjects, learners, strict=True):
        try:
            learner.learn(partial(step, f"Fitting {subject.name}"))
            left_out = predicted(learner, folds, partial(step, "Predicting left-out runs"))
            fits[subject.name] = subject, _findings(subject, learner, runs, left_out)
        except FitError:
            if subject is subjects[0]:
                raise
    tried = {name: float(np.median(each.left_out_m)) for name, (_, each) in fits.items() if each.left_out_m}
    return *fits[min(tried, key=tried.__getitem__, default=subjects[0].name)], tried


def _findings(subject: Entry | OwnModel, learner: Learner, runs: list[Run], left_out: dict[Run, Unseen]) -> _Findings:
    findings, model, by_rows = _Findings(), subject.name, isinstance(learner, RowLearner)
    learnt = learner.result()
    fitted = learnt.model
    assert fitted is not None
    for run in runs:
        run.notes += fitted.from_log(run.controls.orders(0.0, run.duration_s), run.fix_at(0.0).state, run.length_s)[2]
        if Ability.WEATHER in abilities_shown(run.log) and not fitted.can(Ability.WEATHER):
            run.notes.append(f"It has a wind of {run.environment.wind_kn:.0f} kn, which {model} leaves out.")
    # Rows are fitted on whole runs. The others may be course-unstable, and are shown five minutes at a time.
    results = [_run_fit(run, "turn", _stretches(fitted, run, math.inf if by_rows else HORIZON_S)) for run in runs]
    results = [_with_unseen(each, left_out[run]) if left_out else each for each, run in zip(results, runs, strict=True)]
    swings = [
        (each.heading_rms_deg or 0.0) / max(float(np.ptp(run.channels["heading_deg"].values)), LEAST_SWING_DEG)
        for each, run in zip(results, runs, strict=True)
    ]
    if not by_rows and swings and np.median(swings) > 0.25:
        learnt.warnings.append(f"{model} fits these logs poorly. Check her particulars, or try another model.")
    findings.learnt.append(learnt)
    findings.runs += results
    record = record_of(runs, results, learnt) | left_out_scatter(fitted, left_out)
    if runs and fitted.can(Ability.ENGINE):
        record |= handling_record(coverage_of(runs), record["speed_kn"], bool(learnt.figures))
    if isinstance(subject, Entry):
        findings.records[subject.record_path] = record
    else:
        # The ship file has no place for a user's model, so the model itself keeps what its corridors need.
        fitted.record, findings.own = FitRecord.model_validate(record), fitted
    findings.not_covered = not_covered(coverage_of(runs), fitted) if runs else []
    return findings


def _with_unseen(result: RunFit, unseen: Unseen) -> RunFit:
    misses = [each.position_error_max_m for each in unseen.replays if each and each.position_error_max_m is not None]
    return replace(result, left_out=Miss.of(unseen.replays[0]), unseen=unseen.replays[0], left_out_windows_m=misses)


def _stretches(model: Model, run: Run, horizon_s: float) -> list[Replay]:
    starts = np.arange(0, run.duration_s - 0.2 * horizon_s, horizon_s).tolist() if horizon_s < run.duration_s else [0.0]
    return [fly_run(model, run, since, until, hindsight=True) for since, until in pairwise([*starts, run.duration_s])]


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
        results = [
            _run_fit(run, kind, [fly_run(model, run, 0.0, run.duration_s, ENGINE_ORDER[kind], hindsight=True)])
            for run in runs
        ]
        findings.runs += results
        findings.records["fits", kind] = record_of(runs, results, learnt)
