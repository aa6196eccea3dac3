"""Each figure in a ship's file beside what her model gives, and the missing one that would help most."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from wheelover.errors import WheeloverError
from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model
from wheelover.models.contract import Model
from wheelover.models.environment import CALM
from wheelover.models.forces.particulars import needed_fields
from wheelover.models.label import unlike
from wheelover.models.matching.advice import most_telling
from wheelover.models.matching.figures import Figure, Trial, measured_trials
from wheelover.models.matching.machinery import gear_times, telegraph_speeds
from wheelover.models.orders import State
from wheelover.models.registry import supported
from wheelover.results import Result
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Loading
from wheelover.trials.figure_words import figure_words
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import trial_model

MOST_LOADINGS = 20


@dataclass(frozen=True)
class Match:
    """One figure as it is `given` and as it is `modelled`, which is None if no model of hers can give it.

    `figure` is its key in the ship file, and `words` what a poster would call it.
    """

    condition: str
    figure: str
    unit: str
    given: float
    modelled: float | None
    model: str | None
    agrees: bool
    words: str = ""


@dataclass(frozen=True)
class Advice:
    """What to add to one loading next, and why."""

    condition: str
    key: str
    words: str


@dataclass(frozen=True, kw_only=True)
class Agreement(Result):
    """How well her models give the figures in her file. `models` names what steers her and stops her, by loading."""

    name: str
    models: dict[str, dict[str, str | None]]
    figures: list[Match]
    missing: list[Advice]
    warnings: list[str]


def agreement(ship: AnyShip, condition: str | None = None) -> Agreement:
    """Set each figure in a ship's file beside what her model gives for it.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        condition: Only this loading. By default every one.

    Returns:
        The figures as given and as modelled, and for each loading the missing value that would help most.

    Method:
        Each trial and telegraph order is flown on the model that the other commands use. A figure agrees within 3 %, or
        an angle within 0.5°. The advice is the trial that would most narrow her IMO figures, by linearised Bayesian
        updating of the corrections.
    """
    ship = as_ship(ship)
    names = [ship.loading(condition).name] if condition or not ship.conditions else list(ship.conditions)
    warnings = [f"Only her first {MOST_LOADINGS} loadings are shown. Name any other."] * (len(names) > MOST_LOADINGS)
    models, figures, missing = {}, [], []
    for loading in map(ship.loading, names[:MOST_LOADINGS]):
        built: dict[Ability, Model] = {}
        for ability in (Ability.HELM, Ability.ENGINE, Ability.FORCES):
            try:
                if supported(loading, ability):
                    built[ability] = make_model(loading, needs=[ability])
            except WheeloverError as error:
                warnings.append(str(error))
        steers, stops = built.get(Ability.HELM), built.get(Ability.ENGINE)
        models[loading.name] = {"steers": steers.name if steers else None, "stops": stops.name if stops else None}
        forces, machinery = built.get(Ability.FORCES), []
        if forces:
            # What is wrong with her particulars comes first, since it may be why her figures are not met.
            warnings += forces.fly([], State(0.0), np.zeros(1)).warnings
            machinery = [(*each, forces.name, None) for each in (*telegraph_speeds(forces), *gear_times(forces))]
        for figure, flown, model, trial in [*machinery, *_trials(loading, warnings)]:
            row = figure.name, figure.unit, figure.value, flown, model, figure.agrees(flown)
            figures.append(Match(loading.name, *row, figure_words(figure, trial)))
        missing += [Advice(loading.name, *advice)] if (advice := _advice(loading, forces)) else []
    return Agreement(name=ship.name, models=models, figures=figures, missing=missing, warnings=unlike(warnings))


Flown = tuple[Figure, float | None, str | None, Trial | None]


def _trials(loading: Loading, warnings: list[str]) -> Iterator[Flown]:
    for trial in measured_trials(loading.condition):
        flown: list[float | None] = [None] * len(trial.figures)
        name = None
        with suppress(WheeloverError):
            steers = trial.needs == [Ability.HELM]
            model = trial_model(loading, None, None, CALM) if steers else make_model(loading, needs=trial.needs)
            name = model.name
            warnings += [each for each in model.unmet.get(trial.group, ()) if each not in warnings]
            flown = trial.flown(model)
        yield from ((figure, value, name, trial.given) for figure, value in zip(trial.figures, flown, strict=True))


def _advice(loading: Loading, forces: Model | None) -> tuple[str, str] | None:
    if forces is None:
        lacking = ", ".join(key for key, value in needed_fields(loading).items() if value is None)
        return (lacking, "She would then have a force model, for stops, wind and shallow water.") if lacking else None
    try:
        speed_kn = trial_speed_kn(loading, None)
    except WheeloverError:
        return "telegraph", "Her speed and revolutions on full ahead fix her resistance and the speed of her trials."
    with suppress(WheeloverError):
        return most_telling(forces, speed_kn)
    return None
