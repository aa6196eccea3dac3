"""Every model that a ship file supports, against the same logs or trial figures, ranked on what it has not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from wheelover.errors import InputError, WheeloverError
from wheelover.fitting.fit import fit
from wheelover.fitting.left_out import five_minutes
from wheelover.fitting.log import Log, as_logs
from wheelover.fitting.parameter_fit import ParameterLearner, checked_trials
from wheelover.fitting.record import recorded_name
from wheelover.fitting.replay import Replay
from wheelover.fitting.result import Miss, Progress
from wheelover.fitting.run import Run
from wheelover.fitting.selection import find_runs
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model, subject_for
from wheelover.models.environment import Current, Environment
from wheelover.models.manoeuvres.course import Course
from wheelover.models.manoeuvres.steering import turning_circle
from wheelover.models.matching.figures import MeasuredTrial
from wheelover.models.own.adapter import OwnModel
from wheelover.models.registry import MODELS, Entry, supported_models
from wheelover.models.track import NOT_IN_JSON, Track
from wheelover.results import Result
from wheelover.ship.reading import AnyShip, as_ship


@dataclass(frozen=True, kw_only=True)
class Standing:
    """One model's errors. `left_out` is false if it could only be tried on what it was fitted to; it then ranks last.

    `error` is what it is ranked by, in the comparison's `unit`: the median over runs, or the RMS over figures.
    """

    name: str
    how: str
    left_out: bool = True
    error: float | None = None
    worst: float | None = None
    runs: dict[str, Miss] = field(default_factory=dict)
    figures: dict[str, float | None] = field(default_factory=dict)
    reason: str | None = None
    replays: list[Replay] = field(default_factory=list, metadata=NOT_IN_JSON, repr=False)
    circle: Track | None = field(default=None, metadata=NOT_IN_JSON, repr=False)


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """The models, best first. `measured` holds the trial figures, if those were used."""

    name: str
    condition: str
    length_m: float
    unit: str
    measured: dict[str, float]
    models: list[Standing]
    warnings: list[str]


def compare(
    ship: AnyShip,
    logs: Log | Sequence[Log] = (),
    *,
    models: Sequence[AnyModel] | None = None,
    refit: bool = False,
    condition: str | None = None,
    speed_kn: float | None = None,
    current: Current | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Rank models on the first five minutes of each logged turn, or with no logs on the ship file's trial figures.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        logs: Logs from `read_log`.
        models: Names or objects. By default all of hers that steer, and with `refit` all that the logs can teach.
        refit: Whether to fit every model again. Otherwise only one that was fitted on these very data is.
        condition: The loading. By default her first, or that of the model given.
        speed_kn: Her speed in knots, for logs that hold none.
        current: The current during the logs. By default what they show.
        progress: Called with the models done, their total and a few words.

    Returns:
        Each model's error, in ship lengths, degrees or per cent. Those tested on unseen data come first, best first.

    Method:
        Cross-validation: a model is tried as the file has it, or fitted again with each run or trial left out in turn.
    """
    loading, logs = as_ship(ship).loading(condition), as_logs(logs)
    ship, given = loading.ship, list(models or supported_models(loading)[::-1])
    if refit and logs and not models:
        # These are learned from logs alone, so her file need not support them yet.
        given += [
            name
            for name in MODELS
            if name not in given and (each := Entry(name, loading)).can(Ability.HELM) and not each.uses_trial_figures
        ]
    try:
        subjects = [subject_for(loading, each) for each in given]
    except InputError as error:
        raise InputError(error.message, "models") from None
    runs, _, warnings = find_runs(loading, logs, speed_kn, Environment(current)) if logs else ([], [], [])
    trials = [] if logs else checked_trials(loading)
    if not runs and not trials:
        raise InputError(
            f"There is nothing to compare on. Give logs with turns, or add [[{loading.key('turning_circle')}]] figures."
        )
    if not subjects:
        raise InputError(f"{ship.name} has no model yet. Fit one, or ask for each to be fitted.", "refit")
    by_position = all(run.has_position for run in runs)
    # Every model is judged on the same trials, so stops count only if all of them have an engine.
    trials = [trial for trial in trials if all(each.can(*trial.needs) for each in subjects)] or trials
    standings = []
    for done, (model, subject) in enumerate(zip(given, subjects, strict=True), 1):
        try:
            subject.need([Ability.HELM])
            if not logs:
                standings.append(_on_figures(subject, model, trials, refit))
            elif (refit and (isinstance(subject, Entry) or subject.parameters)) or _has_seen(subject, logs):
                again = fit(ship, logs, model=model, condition=loading.name, speed_kn=speed_kn, current=current)
                turns = [(each.unseen, each.replays[0]) for each in again.runs if each.kind == "turn"]
                standings.append(_on_runs(subject, model, runs, turns, by_position))
            else:
                standings.append(_on_runs(subject, model, runs, None, by_position))
        except WheeloverError as error:
            standings.append(Standing(name=subject.name, how="cannot be tried", reason=str(error)))
        if progress:
            progress(done, len(subjects), "Comparing models")
    return Comparison(
        name=ship.name,
        condition=loading.name,
        length_m=ship.length_m,
        unit="%" if trials else "L" if by_position else "deg",
        measured={each.name: each.value for trial in trials for each in trial.figures},
        models=sorted(standings, key=lambda each: (each.error is None, not each.left_out, each.error or 0.0)),
        warnings=warnings,
    )


def _has_seen(subject: Entry | OwnModel, logs: Sequence[Log]) -> bool:
    return (record := subject.record) is not None and any(recorded_name(log) in record.logs for log in logs)


def _on_runs(
    subject: Entry | OwnModel,
    model: AnyModel,
    runs: list[Run],
    refitted: list[tuple[Replay | None, Replay]] | None,
    by_position: bool,
) -> Standing:
    loading, name = subject.loading, subject.name
    left_out = refitted is None or all(unseen for unseen, _ in refitted)
    flown = (
        [five_minutes(make_model(loading, model), run) for run in runs]
        if refitted is None
        else [unseen or seen for unseen, seen in refitted]
    )
    replays = [each for each in flown if each]
    if len(replays) < len(flown):
        return Standing(name=name, how="cannot be tried", reason="Its motion grows without bound on these runs.")
    errors = [
        (each.position_error_max_m or 0.0) / loading.ship.length_m if by_position else each.heading_rms_deg or 0.0
        for each in replays
    ]
    how = "refitted, each run left out" if left_out else "fitted on this run"
    return Standing(
        name=name,
        how="as in the ship file" if refitted is None else how,
        left_out=left_out,
        error=float(np.median(errors)),
        worst=max(errors),
        runs={each.log: Miss(each.heading_rms_deg, each.position_error_max_m, each.speed_rms_kn) for each in replays},
        replays=replays,
    )


def _on_figures(subject: Entry | OwnModel, given: AnyModel, trials: list[MeasuredTrial], refit: bool) -> Standing:
    loading, name, model = (
        subject.loading,
        subject.name,
        make_model(subject.loading, given, match_figures=not isinstance(given, str)),
    )
    seen = bool(subject.record and subject.record.figures)
    again = subject.uses_trial_figures and subject.can(Ability.PARAMETERS) and (seen or refit) and len(trials) > 1
    figures: dict[str, float | None] = {}
    for trial in trials:
        flier = model
        if again:
            learner = ParameterLearner(
                subject, [], [each for each in trials if each is not trial and model.can(*each.needs)]
            )
            learner.learn(lambda: None)
            flier = learner.result().model or model
        flown = trial.flown(flier) if flier.can(*trial.needs) else [None] * len(trial.figures)
        figures |= {each.name: value for each, value in zip(trial.figures, flown, strict=True)}
    errors = [
        100 * abs((figures[each.name] or 0.0) - each.value) / max(each.value, 10 * each.error)
        for trial in trials
        for each in trial.figures
    ]
    first = next(iter(loading.condition.turning_circle), None)
    how = "fitted on these figures" if seen else "without these figures"
    return Standing(
        name=name,
        how="refitted, each trial left out" if again else how,
        left_out=again or not seen,
        error=math.sqrt(np.mean(np.square(errors))),
        worst=max(errors),
        figures=figures,
        circle=turning_circle(Course(model, first.speed_kn, Environment()), first.rudder_deg).track if first else None,
    )
