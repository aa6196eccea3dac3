"""The corrections that make one loading's force model agree with her file, worked out once and kept."""

import functools
import hashlib
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from pydantic import BaseModel, ValidationError

from wheelover.cache import cache_folder
from wheelover.errors import WheeloverError
from wheelover.files import write_atomic
from wheelover.models.contract import Model
from wheelover.models.matching.figures import Figure, Group, MeasuredTrial, Trial, measured_trials, trial_of
from wheelover.models.matching.machinery import gear_times
from wheelover.models.matching.slips import contradiction, far_from_estimate
from wheelover.models.matching.solving import adjustments, least_shifts, shifted, shifts_at
from wheelover.ship.card_slips import engine_time_s
from wheelover.ship.condition import CoastDown, CrashStop, TurningCircleTrial, ZigzagTrial
from wheelover.ship.schema import Loading
from wheelover.units import Array

# Drag changes the speed that a turn costs, and her sheer changes a stop, so the two are solved by turns.
_ROUNDS: tuple[Group, ...] = ("stopping", "steering", "stopping", "steering", "stopping", "thrusters")
_MOST_KEPT = 2000

# The uncorrected force model of a loading; and her best model for a group of figures, if that is another.
Uncorrected = Callable[[Loading], Model]
Better = Callable[[Loading, Group], Model | None]


class Corrections(BaseModel):
    """For each group of figures: each factor's shift, where the figures came from, and those that are not met."""

    shifts: dict[Group, dict[str, float]] = {}
    sources: dict[Group, str] = {}
    own: list[Group] = []
    warnings: dict[Group, list[str]] = {}

    def applied(self, factors: dict[str, float]) -> dict[str, float]:
        """Those factors with every shift, to the figures that a ship file keeps."""
        every = functools.reduce(shifted, self.shifts.values(), factors)
        return {name: float(f"{value:.6g}") for name, value in every.items()}


def corrections_for(loading: Loading, name: str, uncorrected: Uncorrected, better: Better) -> Corrections:
    """Her own figures' corrections, and for each group that she has none of, those of the nearest loading that has."""
    ship, calibration = loading.ship, loading.calibration(name)
    has = {each: {trial.group for trial in measured_trials(given)} for each, given in ship.conditions.items()}
    others = [ship.loading(each) for each in has if each != loading.name]
    others.sort(key=lambda each: abs((each.condition.displacement_t or 0) - (loading.condition.displacement_t or 0)))
    borrowed = Corrections()
    for group in set(_ROUNDS) - has.get(loading.name, set()):
        for other in (each for each in others if group in has[each.name] and each.calibration(name) is calibration):
            with suppress(WheeloverError):
                lent = _kept(other, name, Corrections(), uncorrected, better)
                if group in lent.own:
                    borrowed.shifts[group], borrowed.sources[group] = lent.shifts[group], f"her {other.name} figures"
                    break
    borrowed.shifts, borrowed.sources = (dict(sorted(each.items())) for each in (borrowed.shifts, borrowed.sources))  # type: ignore[assignment]
    return _kept(loading, name, borrowed, uncorrected, better)


def as_calibration(model: Model) -> dict[tuple[str, ...], object]:
    """The change to her file that keeps a corrected model's factors, for a ship that is to lose her figures."""
    return {("conditions", model.loading.name, "calibration", model.name): {"factors": model.values}}


@functools.cache
def _code_digest() -> str:
    """Corrections hold only for the equations and estimates that they were found with."""
    package = Path(__file__).parents[2]
    files = sorted(file for folder in ("models", "ship") for file in (package / folder).rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


def _kept(loading: Loading, name: str, borrowed: Corrections, uncorrected: Uncorrected, better: Better) -> Corrections:
    """The corrections, from the cache if this very file has been worked on before."""
    subject = _code_digest(), loading.ship.model_dump_json(), loading.name, name, borrowed.model_dump_json()
    folder = cache_folder("figures")
    file = folder and folder / f"{hashlib.sha256(repr(subject).encode()).hexdigest()[:32]}.json"
    if file:
        with suppress(OSError, ValidationError):
            return Corrections.model_validate_json(file.read_bytes())
    found = _solved(uncorrected(loading), borrowed, better if loading.calibration(name) is None else lambda *_: None)
    if file and folder:
        with suppress(OSError, WheeloverError):
            write_atomic(file, found.model_dump_json())
            if len(kept := list(folder.iterdir())) > _MOST_KEPT:
                for old in sorted(kept, key=lambda each: each.stat().st_mtime)[: _MOST_KEPT // 2]:
                    old.unlink()
    return found


def _solved(model: Model, borrowed: Corrections, better: Better) -> Corrections:
    found, loading = borrowed.model_copy(deep=True), model.loading
    trials = _believable(model, found)
    found.own = sorted(trials)
    found.sources |= dict.fromkeys(trials, "her figures")
    for group in ("steering", "stopping"):
        if group not in trials and (best := better(loading, group)) and (stand_ins := _figures_of(best, group)):
            trials[group], found.sources[group] = stand_ins, f"her {best.name} model"
    if "steering" in trials:
        trials["steering"] = _with_the_rest_held(model, trials["steering"])
    corrected = _by_turns(model, trials, found)
    if "steering" in found.own and any(_missed(corrected, trial) for trial in trials["steering"]):
        # Chasing figures that she cannot give bends all else about her, so their scatter is allowed for.
        trials["steering"] = [
            replace(trial, figures=[replace(each, doubted=True) for each in trial.figures])
            for trial in trials["steering"]
        ]
        corrected = _by_turns(model, trials, found)
    for trial in (each for group in found.own for each in trials[group]):
        for figure, flown in _missed(corrected, trial):
            gives = "cannot finish that trial" if flown is None else f"gives {flown:.4g}"
            found.warnings.setdefault(trial.group, []).append(
                f"{loading.key(figure.name)} is {figure.value:g} {figure.unit}, and with her other figures her "
                f"model {gives}. Check them, and her particulars."
            )
    with suppress(WheeloverError):
        for figure, flown in gear_times(corrected):
            key = figure.name.removeprefix("card.")
            if flown and not figure.agrees(flown) and "astern" in key and engine_time_s(loading.ship, key):
                found.warnings.setdefault("stopping", []).append(
                    f"{figure.name} is {figure.value:g} s, and within her power her model takes {flown:.0f} in "
                    f"'{loading.name}'. Check it, power_kw and card.astern_power_percent."
                )
    return found


def _by_turns(model: Model, trials: dict[Group, list[MeasuredTrial]], found: Corrections) -> Model:
    """The model under the least shifts that give those trials. The shifts are left in `found`."""
    ways = {group: adjustments(model.loading, group, some) for group, some in trials.items()}
    sizes: dict[Group, Array] = {group: np.zeros(len(each)) for group, each in ways.items()}
    found.shifts = {group: shifts for group, shifts in found.shifts.items() if group not in trials}
    rounds = [each for each in _ROUNDS if each in trials]
    for group in rounds[:1] if len(trials) == 1 else rounds:
        found.shifts.pop(group, None)
        base = (model.stand_in() if group == "steering" else model).with_parameters(found.applied(model.values))
        sizes[group] = least_shifts(base, ways[group], trials[group], sizes[group])
        found.shifts[group] = shifts_at(ways[group], sizes[group])
    return model.with_parameters(found.applied(model.values))


def _missed(model: Model, trial: MeasuredTrial) -> list[tuple[Figure, float | None]]:
    """Each given figure of a trial that the model does not agree with, and the model's value."""
    pairs = zip(trial.figures, trial.flown(model), strict=True)
    return [(figure, flown) for figure, flown in pairs if not figure.loose and not figure.agrees(flown)]


def _believable(model: Model, found: Corrections) -> dict[Group, list[MeasuredTrial]]:
    """Her trials by group, without the figures that cannot be true. Each of those leaves a warning."""
    trials: dict[Group, list[MeasuredTrial]] = {}
    for trial in measured_trials(model.loading.condition):
        faults, kept = [contradiction(model.loading, trial)], []
        if not faults[0]:
            try:
                estimates = zip(trial.figures, trial.flown(model), strict=True)
            except WheeloverError as error:
                faults = [f"{model.loading.key(trial.name)} cannot be flown: {error}"]
            else:
                faults = [far_from_estimate(model.loading, trial, *pair) for pair in estimates]
                kept = [each for each, fault in zip(trial.figures, faults, strict=True) if not fault]
        for fault in filter(None, faults):
            found.warnings.setdefault(trial.group, []).append(f"{fault} {'It' if kept else 'That trial'} is not used.")
        if kept:
            trials.setdefault(trial.group, []).append(replace(trial, figures=kept))
    return trials


def _with_the_rest_held(model: Model, given: list[MeasuredTrial]) -> list[MeasuredTrial]:
    """Her steering trials, and her estimates of what they say little about: course stability, and speed in a turn."""

    def held(trial: MeasuredTrial) -> list[Figure]:
        pairs = zip(trial.figures, trial.flown(model.stand_in()), strict=True)
        return [replace(each, value=flown, loose=True) for each, flown in pairs if flown and flown > 0]

    trials, speed_kn = [], given[0].given.speed_kn
    for trial in given:
        if isinstance(circle := trial.given, TurningCircleTrial) and circle.steady_speed_kn is None:
            speed = Figure(f"{trial.name}.steady_speed_kn", 1.0, 0.01 * circle.speed_kn)
            trial = replace(trial, figures=trial.figures + held(replace(trial, figures=[speed])))
        trials.append(trial)
    if not any(isinstance(each.given, ZigzagTrial) for each in given):
        for side in sorted({math.copysign(1, getattr(each.given, "rudder_deg", 1)) for each in given}):
            helm_deg = side * min(10.0, model.hard_over_deg)
            zigzag = trial_of("usual", ZigzagTrial(rudder_deg=helm_deg, speed_kn=speed_kn, overshoots_deg=[1, 1]))
            trials.append(replace(zigzag, figures=held(zigzag)))
    return trials


def _figures_of(best: Model, group: Group) -> list[MeasuredTrial]:
    """What a better-founded model of hers gives, as trials. A breath of wind then changes nothing by a jump."""
    loading = best.loading
    speeds = [row.speed_kn for row in loading.condition.turning] if best.measured_helm_deg else []
    speeds = speeds or [speed for _, speed in loading.ahead_orders()[-1:]] or (best.record and best.record.speed_kn)  # type: ignore[assignment]
    if not speeds:
        return []
    speed_kn, trials = max(speeds), []
    asked: list[Trial] = [
        CrashStop(speed_kn=speed_kn, distance_m=1),
        CoastDown(speed_kn=speed_kn, final_speed_kn=min(4.0, speed_kn / 2), distance_m=1),
    ]
    if group == "steering":
        helms = [side * best.usual_rudder_deg for side in (1, -1)]
        asked = [TurningCircleTrial(rudder_deg=helm, speed_kn=speed_kn, advance_m=1, transfer_m=1) for helm in helms]
    for trial in (trial_of(group, each) for each in asked):
        with suppress(WheeloverError):
            pairs = zip(trial.figures, trial.flown(best), strict=True)
            figures = [replace(each, value=flown, error=each.error * flown) for each, flown in pairs if flown]
            trials += [replace(trial, figures=figures)] if figures else []
    return trials
