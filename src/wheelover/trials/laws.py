"""Where each hull law holds: the IMO's trials on every one, in its full and its simplified form."""

from dataclasses import dataclass

from wheelover.errors import WheeloverError
from wheelover.models.choice import make_model
from wheelover.models.environment import CALM
from wheelover.models.forces.hull_laws import FITTED_TO, LAWS
from wheelover.models.label import ModelLabel, OutsideLaw
from wheelover.models.manoeuvres.course import Course
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.trials.imo.names import criteria_from
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import IMO_TRIALS, trials_on


@dataclass(frozen=True)
class LawFigure:
    """One figure on one law, and its `difference` from that on `mmg`, as a share.

    `holds` is false if the trial left the law's range or could not be finished, and `why` then says which.
    """

    law: str
    simplified: bool
    figure: str
    value: float | None
    difference: float | None
    holds: bool
    why: str | None


@dataclass(frozen=True, kw_only=True)
class LawComparison(Result):
    """`reference` has each figure on `model`, in lengths or degrees, for her worse side."""

    model: ModelLabel
    speed_kn: float
    reference: dict[str, float | None]
    figures: list[LawFigure]
    warnings: list[str]


def compare_laws(ship: AnyShip, *, speed_kn: float | None = None, condition: str | None = None) -> LawComparison:
    """Find in which trials each hull law holds, and how far it lies from her `mmg` hull.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        speed_kn: The approach speed, in knots. By default her fastest order's, or the highest measured.
        condition: The loading. By default her first.

    Returns:
        Each IMO figure on each law, in full and simplified. The simplified equations have no crash stop.

    Method:
        Each trial is flown alone, and its drift angle and rate of turn are tested against the law's range.
    """
    mmg = make_model(ship, FITTED_TO, condition)
    speed_kn = trial_speed_kn(mmg.loading, speed_kn)
    trials = trials_on(Course(mmg, speed_kn, CALM), IMO_TRIALS, named=True)
    reference = {each.name: each.value for each in trials.criteria}

    def flown(law: str, simplified: bool, trial: str) -> list[LawFigure]:
        values: dict[str, float | None] = {}
        try:
            course = Course(make_model(mmg.loading, law, simplified=simplified), speed_kn, CALM)
            found = trials_on(course, [trial], named=True)
            values = {each.name: each.value for each in found.criteria}
            why: str | None = next((str(each) for each in course.warnings if isinstance(each, OutsideLaw)), None)
        except WheeloverError as error:
            why = str(error)
        figures = []
        for name in criteria_from(trial):
            value, usual = values.get(name), reference[name]
            fault = why or ("She does not finish the trial." if value is None else None)
            difference = value / usual - 1 if value is not None and usual else None
            figures.append(LawFigure(law, simplified, name, value, difference, fault is None, fault))
        return figures

    figures = [
        each
        for law in LAWS
        for simplified in (False, True)
        for trial in IMO_TRIALS
        if not (simplified and trial == "stopping")
        for each in flown(law, simplified, trial)
    ]
    return LawComparison(
        model=trials.model, speed_kn=speed_kn, reference=reference, figures=figures, warnings=trials.warnings
    )
