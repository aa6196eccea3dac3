"""Fitting each model that might do, testing it on left-out runs, and gathering what was found."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np

from wheelover.errors import FitError
from wheelover.fitting.braking_fit import ENGINE_ORDER, braking_model, fit_braking, with_braking
from wheelover.fitting.covered import coverage_of, not_covered
from wheelover.fitting.learners import Learner, Learnt, RowLearner
from wheelover.fitting.left_out import HORIZON_S, Unseen, folds_of, predicted
from wheelover.fitting.manoeuvres import LEAST_SWING_DEG
from wheelover.fitting.parameter_fit import ParameterLearner
from wheelover.fitting.record import handling_record, record_of
from wheelover.fitting.replay import Replay, abilities_shown, fly_run
from wheelover.fitting.result import Miss, Progress, RunFit
from wheelover.fitting.run import Run
from wheelover.fitting.scatter import left_out_scatter
from wheelover.models.abilities import Ability
from wheelover.models.contract import Changes, Model
from wheelover.models.own.adapter import OwnModel
from wheelover.models.registry import Entry
from wheelover.ship.fitted import FitRecord
from wheelover.ship.schema import Loading


@dataclass
class Findings:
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


def best_fit(
    subjects: list[Entry | OwnModel], runs: list[Run], leave_out: bool, progress: Progress
) -> tuple[Entry | OwnModel, Findings, dict[str, float]]:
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
    subject, findings = fits[min(tried, key=tried.__getitem__, default=subjects[0].name)]
    assert findings.learnt[0].model is not None
    _note_unused(findings.learnt[0].model, runs)
    return subject, findings, tried


def _note_unused(model: Model, runs: list[Run]) -> None:
    """Add to each run's notes the controls and wind in it that the model leaves out."""
    for run in runs:
        run.notes += model.from_log(run.controls.orders(0.0, run.duration_s), run.fix_at(0.0).state, run.length_s)[2]
        if not model.can(Ability.WEATHER) and Ability.WEATHER in abilities_shown(run.log):
            run.notes.append(f"It has a wind of {run.environment.wind_kn:.0f} kn, which {model.name} leaves out.")


def _findings(subject: Entry | OwnModel, learner: Learner, runs: list[Run], left_out: dict[Run, Unseen]) -> Findings:
    findings, model, by_rows = Findings(), subject.name, isinstance(learner, RowLearner)
    learnt = learner.result()
    fitted = learnt.model
    assert fitted is not None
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
    if runs:
        seen = coverage_of(runs)
        findings.not_covered = not_covered(seen, fitted)
        if fitted.can(Ability.ENGINE):
            record |= handling_record(seen, record["speed_kn"], bool(learnt.figures))
    if isinstance(subject, Entry):
        findings.records[subject.record_path] = record
    else:
        # The ship file has no place for a user's model, so the model itself keeps what its corridors need.
        fitted.record, findings.own = FitRecord.model_validate(record), fitted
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


def fit_stops(findings: Findings, loading: Loading, stops: list[tuple[str, Run]]) -> None:
    """Add her braking, fitted to those stops and coast-downs."""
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
