"""A ship with one particular changed, on trial."""

from collections.abc import Iterable

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.environment import Environment
from wheelover.models.manoeuvres.course import Course
from wheelover.ship.particulars import particular, particular_name, with_particular
from wheelover.ship.reading import AnyShip
from wheelover.ship.schema import Ship
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import IMO_TRIALS, Trials, trial_model, trials_on
from wheelover.trials.measured import OF_HER_MOTION, left_out_warnings, without_measurements

_SCAN = 17


class Variants:
    """`now` is her trials as she is, and `present` her value of the key `vary`, if she has one."""

    def __init__(
        self,
        ship: AnyShip,
        vary: str,
        speed_kn: float | None,
        depth_m: float | None,
        model: AnyModel,
        condition: str | None,
    ) -> None:
        vary = particular_name(vary)
        self.vary, self._named, self._water = vary, model is not None, Environment(depth_m=depth_m)
        needs = [Ability.HELM, Ability.PARTICULARS, *self._water.needs]
        self._base = make_model(ship, model, condition, needs=needs, prefers=[Ability.FORCES])
        loading = self._base.loading
        self._speed_kn = trial_speed_kn(loading, speed_kn)
        self.now = self.tried(None)
        estimated = (each.value for each in self.now.model.estimates if each.name in (vary, vary.removeprefix("mmg.")))
        given = particular(loading.ship, loading.name, vary)
        self.present = next(estimated, None) if given is None else given

    def tried(self, value: float | None, only: Iterable[str] = IMO_TRIALS) -> Trials:
        """Her trials with that value, or as she is."""
        ship, name = self._base.loading.ship, self._base.loading.name
        ship = ship if value is None else with_particular(ship, name, self.vary, value)
        course = Course(self._base.remade(ship.loading(name)), self._speed_kn, self._water)
        return trials_on(course, only, named=self._named)

    def warnings(self, figures: Iterable[object]) -> list[str]:
        """What the user must know of the model, given the figures at each value that was tried."""
        name, first, *others = self._base.name, *figures
        warnings = []
        if others and all(each == first for each in others):
            warnings.append(f"On {name}, {self.vary} makes no difference to what was asked.")
        if not self._named and (usual := trial_model(self._base.loading, None, None, self._water).name) != name:
            warnings.append(
                f"Her trials are run on {usual} unless another model is named, so their figures differ from these. "
                f"Name {name} to get the same."
            )
        return warnings

    def scan(self, between: tuple[float, float] | None) -> list[float]:
        """The values to try: by default from half to twice her own."""
        if between is None and not self.present:
            raise InputError(
                f"her {self.vary} is {'not given' if self.present is None else 0}, so half to twice it is no range. "
                "Give the two values to search between, as LOW:HIGH.",
                "between",
            )
        own = self.present or 0.0
        low, high = sorted(check_range("between", each, -1e9, 1e9) for each in between or (own / 2, own * 2))
        if low == high:
            raise InputError("the two values are the same. Give the two ends of a range.", "between")
        return list(np.linspace(low, high, _SCAN).tolist())


def altered_ship(ship: Ship, condition: str, vary: str, value: float) -> tuple[Ship, list[str]]:
    """The ship with that value, whose trials are those that `Variants` gave for it; and what to tell the user.

    Her trial figures cannot stay in her file, because her model would be made to agree with them again.
    """
    bare = without_measurements(ship, OF_HER_MOTION)
    return with_particular(bare, condition, vary, value), left_out_warnings(ship, OF_HER_MOTION)


def missed(trials: Trials) -> list[str]:
    """The criteria whose limits she does not meet."""
    return [each.name for each in trials.criteria if each.within_limit is False]
