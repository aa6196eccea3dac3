"""Learning a ship from her logs."""

from collections.abc import Sequence

import numpy as np

from wheelover.errors import FitError, InputError
from wheelover.fitting.findings import Findings, best_fit, fit_stops
from wheelover.fitting.learners import changed_ship
from wheelover.fitting.log import Log, as_logs
from wheelover.fitting.replay import abilities_shown
from wheelover.fitting.result import Fit, Progress
from wheelover.fitting.selection import find_runs, is_steered, notes_of
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model, subject_for
from wheelover.models.environment import Current, Environment, Wind
from wheelover.models.own.adapter import OwnModel
from wheelover.models.registry import Entry, supported, usual_to_fit
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Loading, Ship
from wheelover.ship.writing import revised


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
    logs = as_logs(logs)
    environment = Environment(current, wind, depth_m)
    by_name = model is None or isinstance(model, str)
    loading = _loading(as_ship(ship), condition) if by_name else loading_for(ship, model, condition)
    has_forces = bool(supported(loading, Ability.FORCES))
    figured = has_forces and loading.condition.has_figures
    shown = model is None and has_forces and any(abilities_shown(log) for log in logs if is_steered(log))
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
    findings = Findings()
    tried: dict[str, float] = {}
    if turns or on_figures:
        rivals = model is None and subject.can(Ability.PARAMETERS) and leave_out and len(turns) > 1
        forces = Entry(usual_to_fit(forces=True, turns=True, speed_logged=True), loading)
        subjects = [subject, *[forces] * (rivals and has_forces)]
        subject, findings, tried = best_fit(subjects, turns, leave_out, progress or (lambda *_: None))
    if stops:
        try:
            fit_stops(findings, loading, stops)
        except FitError as error:
            if not handling:
                raise
            warnings.append(f"{error} Her braking is left to {subject.name}.")
    changes = {path: value for each in findings.learnt for path, value in each.changes.items()}
    fitted = changed_ship(loading, changes | findings.records)
    parameters = {name: each for learnt in findings.learnt for name, each in learnt.parameters.items()}
    misses = findings.left_out_m
    notes = notes_of([*turns, *(run for _, run in stops)])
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


def _loading(ship: Ship, condition: str | None) -> Loading:
    try:
        loading = ship.loading(condition)
    except InputError:
        loading = revised(ship, {("conditions", str(condition)): {}}).loading(condition)
    return loading if loading.ship.conditions else revised(ship, {("conditions", loading.name): {}}).loading()
