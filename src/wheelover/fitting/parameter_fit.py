"""Fitting a model's parameters, each held by its prior: from logs, from trial figures, or from both."""

from collections.abc import Callable, Mapping

import numpy as np

from wheelover.errors import FitError, InputError
from wheelover.fitting.covered import coverage_of
from wheelover.fitting.intervals import rounded
from wheelover.fitting.learners import Learnt, stored_model
from wheelover.fitting.nonlinear_fit import STAGES, NonlinearFit
from wheelover.fitting.run import Run, gear_rate_deg_s
from wheelover.fitting.windows import Kept
from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model
from wheelover.models.contract import Model
from wheelover.models.matching.figures import MeasuredTrial, measured_trials
from wheelover.models.matching.slips import contradiction
from wheelover.models.own.adapter import OwnModel
from wheelover.models.priors import values_at
from wheelover.models.registry import Entry
from wheelover.ship.schema import Loading
from wheelover.units import Array

# A figure that is still this many errors out, or a factor this many spreads from 1, shows a contradiction.
_WORST_MISS, _WORST_FACTOR = 5.0, 4.5


def checked_trials(loading: Loading) -> list[MeasuredTrial]:
    """Every trial in a condition, refused by name if its own figures cannot all be true."""
    trials = measured_trials(loading.condition)
    if fault := next(filter(None, (contradiction(loading, each) for each in trials)), None):
        raise InputError(f"{loading.ship.name}: {fault}")
    return trials


class ParameterLearner:
    """The fit of a model's parameters. `trials` default to all those in the ship file that it is held to."""

    steps = STAGES

    def __init__(
        self,
        subject: Entry | OwnModel,
        runs: list[Run],
        trials: list[MeasuredTrial] | None = None,
        kept: Kept | None = None,
    ) -> None:
        self._subject, self._kept, self.seen = subject, {} if kept is None else kept, coverage_of(runs)
        subject.need([Ability.PARAMETERS])
        base = subject.unfitted(gear_rate_deg_s(runs))
        if trials is not None and isinstance(subject, Entry):
            # Only those trials may be seen, so it does not start from the corrections for all of them.
            base = make_model(subject.loading, subject.name, match_figures=False)
        if runs:
            base = base.to_learn(self.seen)
        self.loading, self.runs, self.base = (loading := subject.loading), runs, base
        self._whole = trials is None
        if trials is None:
            trials = (
                [each for each in checked_trials(loading) if base.can(*each.needs)]
                if subject.uses_trial_figures
                else []
            )
        # A model that is held to trial figures starts from estimates for this ship, and not from typical values.
        self.trials, self._estimated = trials, subject.uses_trial_figures
        if not runs and not self.trials:
            raise InputError(
                f"{loading.ship.name} has nothing to calibrate on. Give logs, or add "
                f"[[{loading.key('turning_circle')}]], "
                f"[[{loading.key('zigzag')}]] or [{loading.key('crash_stop')}] to the ship file."
            )
        self.priors = base.parameters
        backs = self.seen.backs or any(each.group == "stopping" for each in self.trials)
        # What no run or figure bears on keeps its prior, and need not be searched for.
        idle = () if backs else base.astern_parameters
        self.free = {key: prior for key, prior in self.priors.items() if key not in idle}
        self.fit = NonlinearFit(
            runs, self.free, base.with_parameters, self._figure_misses if self.trials else None, kept=self._kept
        )
        self.left_out: list[dict[str, float]] = []

    def _figure_misses(self, values: Mapping[str, float]) -> Array:
        model = self.base.with_parameters(values)
        return np.array(
            [
                each.miss(flown)
                for trial in self.trials
                for each, flown in zip(trial.figures, trial.flown(model), strict=True)
            ]
        )

    def learn(self, step: Callable[[], None]) -> None:
        """Fit to every run and figure, and name any figures that cannot be met."""
        try:
            self.posterior = self.fit.solve(step)
        except FitError:
            self._check_figures(self.fit.reached, strained=not self.runs)
            raise
        self._check_figures(self.posterior.z, strained=not self.runs and np.abs(self.posterior.z).max() > _WORST_FACTOR)

    def _check_figures(self, z: Array, strained: bool) -> None:
        if not self.trials:
            return
        # Where the factors gave way instead, the figures at fault are those that the uncalibrated ship misses most.
        misses = np.abs(self._figure_misses(values_at(self.free, z)))
        if misses.max() <= _WORST_MISS:
            if not strained:
                return
            misses = np.abs(self._figure_misses(values_at(self.free, 0 * z)))
        figures = [each for trial in self.trials for each in trial.figures]
        worst = [figures[index] for index in np.argsort(-misses)[:3] if misses[index] > 0.5 * misses.max()]
        named = ", ".join(f"{self.loading.key(each.name)} = {each.value:g}" for each in worst)
        raise FitError(
            f"{self.loading.ship.name}: no plausible calibration gives {named}. These contradict her other figures, "
            "her logs or her particulars. Check them, and their units."
        )

    def without(self, runs: list[Run]) -> Model:
        """The model from a new fit, which knows nothing of those runs nor of the fit that saw them."""
        fresh = ParameterLearner(self._subject, [run for run in self.runs if run not in runs], kept=self._kept)
        fresh.learn(lambda: None)
        self.left_out.append(dict(zip(fresh.free, fresh.posterior.z.tolist(), strict=True)))
        return fresh._model(fresh._values())

    def _values(self) -> dict[str, float]:
        return {name: rounded(prior.centre) for name, prior in self.priors.items()} | self.posterior.values

    def _model(self, values: Mapping[str, float]) -> Model:
        changes = self.base.stored(values)
        if changes and self._whole:
            return stored_model(self.loading, self.base.name, changes)
        return self.base.with_parameters(values)

    def result(self) -> Learnt:
        """The parameters, and each figure as the fitted ship gives it."""
        posterior = self.posterior.over(
            {key: each for key, each in self.priors.items() if key not in self.base.unreported}
        )
        parameters = posterior.parameters(
            [np.array([each.get(name, 0.0) for name in posterior.priors]) for each in self.left_out]
        )
        model = self._model(self._values())
        figures = {
            each.name: {"measured": each.value, "fitted": flown}
            for trial in self.trials
            for each, flown in zip(trial.figures, trial.flown(model), strict=True)
        }
        far = [name for name, z in zip(posterior.priors, posterior.z, strict=True) if abs(z) > 3.5]
        warnings = []
        if far and self._estimated:
            warnings.append(f"{', '.join(far)} had to move far from the estimate. Check her particulars.")
        if not self._estimated and not any(run.speed_logged for run in self.runs):
            warnings.append(
                "The logs hold neither her track nor her changing speed, so drift and speed loss are typical values."
            )
        derived = {name: rounded(value, 3) for name, value in model.derived().items()}
        record = ({"figures": list(figures)} if self._estimated else {}) | {"spread": posterior.spread_rows()}
        return Learnt(self.base.stored(self._values()), parameters, warnings, derived, record, figures, model)
