"""Running some of a sweep's cases into lines of its table. This is what a thread, process or machine is handed."""

import csv
import gc
import io
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from wheelover.errors import WheeloverError
from wheelover.files import csv_cell
from wheelover.models.contract import Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.fast_paths import CIRCLE_FIGURES as FIGURES
from wheelover.models.fast_paths import Approach, Circles
from wheelover.ship.schema import Loading, Ship
from wheelover.trials.imo.criteria import Judge
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import run_trials, trial_model
from wheelover.trials.sweep.cases import SETTINGS, Case
from wheelover.trials.sweep.columns import VERDICTS, Columns
from wheelover.trials.sweep.variants import Variants

WARNING_BREAK = " | "
_CASE_FAULTS = (WheeloverError, ArithmeticError, ValueError)
_DIAMETER = FIGURES.index("tactical_diameter_m")
_TURNS = threading.Lock()


@contextmanager
def _python_turn() -> Iterator[None]:
    """A batch's stretch of Python, a fraction of a second long, done by one thread at a time.

    Threads that share the interpreter a slice at a time fall into step, and then wait for it together. Whole turns keep
    one in Python while the others fly. The cycle collector waits too: a batch makes no cycles, but its many ships
    would set off passes over the whole heap.
    """
    with _TURNS:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()


@dataclass(frozen=True)
class Job:
    """What every case of a sweep shares. `names` says what each of a case's values is."""

    ship: Ship
    names: tuple[str, ...]
    only: tuple[str, ...]
    model: str | Model | None
    condition: str
    speed_kn: float | None


class _Outcome(NamedTuple):
    model: str | None
    speed_kn: float | None
    figures: Sequence[float | None]
    verdicts: Sequence[bool | None]
    warnings: Sequence[str]
    error: str = ""


def run_cases(job: Job, first: int, cases: Sequence[Case]) -> str:
    """The table's lines for those cases, which follow `first` others."""
    with _python_turn():
        runner = _Runner(job)
        approaches = {place: found for place, case in enumerate(cases) if (found := runner.approach(case))}
        kind = next((each.model.batch for each in approaches.values()), None)
        batch = kind(list(approaches.values())) if kind else None
    outcomes: dict[int, _Outcome] = {}
    if batch:
        batch.fly()
        with _python_turn():
            for (place, approach), circles in zip(approaches.items(), batch.measure(), strict=True):
                if circles:
                    outcomes[place] = _circle_outcome(approach, circles)
            if len(outcomes) == len(cases):
                return _lines(runner.columns, first, cases, outcomes)
    outcomes |= {place: runner.trial(case) for place, case in enumerate(cases) if place not in outcomes}
    return _lines(runner.columns, first, cases, outcomes)


class _Runner:
    """Turns a case's values into a ship and her trial, and keeps what the next case can use again."""

    def __init__(self, job: Job) -> None:
        self.job, self.columns = job, Columns(job.names, job.only)
        self._settings = [(name, place) for place, name in enumerate(job.names) if name in SETTINGS]
        self._particulars = [place for place, name in enumerate(job.names) if name not in SETTINGS]
        self._figured = any(
            each.has_figures or each.turning or each.response or each.braking.model_fields_set
            for each in job.ship.conditions.values()
        )
        self._variants: dict[str, Variants] = {}
        self._loadings: dict[Case, Loading] = {}
        self._models: dict[int, Model] = {}
        self._speeds_kn: dict[str, float] = {}
        self._batched: dict[tuple[str, bool], Model] = {}

    def _setting(self, case: Case) -> tuple[Loading, dict[str, Any]]:
        settings = {"speed_kn": self.job.speed_kn} | {name: case[place] for name, place in self._settings}
        condition = str(settings.pop("condition", self.job.condition))
        values = [case[place] for place in self._particulars]
        key = (condition, *values)
        if key not in self._loadings:
            if condition not in self._variants:
                names = [self.job.names[place] for place in self._particulars]
                self._variants[condition] = Variants(self.job.ship, condition, names)
            self._loadings[key] = self._variants[condition].having(values).loading(condition)
        return self._loadings[key], settings

    def approach(self, case: Case) -> Approach | None:
        """The case as one of a batch of circles. If it is anything else, or is at fault, `trial` deals with it."""
        if self.job.only != ("turning",):
            return None
        try:
            loading, settings = self._setting(case)
            current, depth_m = settings.get("current"), settings.get("depth_m")
            if settings.get("wind") or settings.get("waves") or not (like := self._like(loading, depth_m)).batch:
                return None
            model = self._models.get(id(loading)) or self._models.setdefault(id(loading), like.remade(loading))
            speed_kn = settings["speed_kn"] or self._usual_speed_kn(loading)
        except _CASE_FAULTS:
            return None
        limit_deg = loading.ship.rudder.max_deg
        rudder_deg = settings.get("rudder_deg", min(35.0, limit_deg))
        if rudder_deg > limit_deg or (depth_m and depth_m <= loading.deepest_draught_m):
            return None
        return Approach(
            model, speed_kn, rudder_deg, Environment(current, None, depth_m) if current or depth_m else CALM
        )

    def _usual_speed_kn(self, loading: Loading) -> float:
        if loading.name not in self._speeds_kn or "abkowitz.speed_kn" in self.job.names:
            self._speeds_kn[loading.name] = trial_speed_kn(loading, None)
        return self._speeds_kn[loading.name]

    def _model(self, loading: Loading, environment: Environment) -> str | Model | None:
        """The job's model. For a changed ship it is made again from hers, so that it keeps what her figures taught."""
        model, ship = self.job.model, self.job.ship
        if isinstance(model, Model) and loading.name != model.loading.name:
            model = model.remade(model.loading.ship.loading(loading.name))
        if not self._particulars or not (isinstance(model, Model) or self._figured):
            return model
        return trial_model(ship, model, loading.name, environment).remade(loading)

    def _like(self, loading: Loading, depth_m: float | None) -> Model:
        """A model of the kind that she gets, which depends on which particulars she has and not on their values."""
        if (key := (loading.name, depth_m is not None)) not in self._batched:
            water = Environment(depth_m=depth_m)
            self._batched[key] = trial_model(loading, self._model(loading, water), None, water)
        return self._batched[key]

    def trial(self, case: Case) -> _Outcome:
        """The case by the ordinary trials."""
        job, columns = self.job, self.columns
        try:
            loading, settings = self._setting(case)
            weather = Environment(*(settings.get(name) for name in ("current", "wind", "depth_m", "waves")))
            trials = run_trials(
                loading.ship, only=job.only, model=self._model(loading, weather), condition=loading.name, **settings
            )
        except _CASE_FAULTS as fault:
            reason = str(fault) if isinstance(fault, WheeloverError) else f"The model could not be solved: {fault}."
            return _Outcome(None, None, [None] * len(columns.figures), [None] * len(columns.verdicts), [], reason)
        figures, verdicts = columns.figure_values(trials), columns.verdict_values(trials)
        missing = [f"{name} was not run: {reason}" for name, reason in trials.not_run.items()]
        if all(each is None for each in figures):
            reason = " ".join(missing) or "She did not finish any trial."
            return _Outcome(trials.model.name, trials.speed_kn, figures, verdicts, trials.warnings, reason)
        return _Outcome(trials.model.name, trials.speed_kn, figures, verdicts, trials.warnings + missing)


def _circle_outcome(approach: Approach, circles: Circles) -> _Outcome:
    """The verdicts and warnings that `run_trials` would give those circles."""
    model, figures = approach.model, circles.figures
    judge = Judge(model.loading, approach.speed_kn, approach.environment, approach.rudder_deg)
    criteria = judge.circles(figures[:: len(FIGURES)], figures[_DIAMETER :: len(FIGURES)])
    verdicts = [each.passed for each in criteria]
    return _Outcome(model.name, approach.speed_kn, figures, verdicts, circles.warnings + judge.warnings(criteria))


def _words(text: str) -> str:
    """Text as one cell on one line."""
    return text and csv_cell(" ".join(text.split()))


def _lines(columns: Columns, first: int, cases: Sequence[Case], outcomes: dict[int, _Outcome]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for place, case in enumerate(cases):
        model, speed_kn, figures, verdicts, warnings, error = outcomes[place]
        writer.writerow(
            [
                first + place + 1,
                *map(csv_cell, columns.input_values(case)),
                model,
                csv_cell(speed_kn),
                *["" if each is None else f"{each + 0.0:.6g}" for each in figures],
                *[VERDICTS[each] for each in verdicts],
                _words(WARNING_BREAK.join(warnings)),
                _words(error),
            ]
        )
    return text.getvalue()
