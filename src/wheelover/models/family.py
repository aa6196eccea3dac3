"""What the registry asks of each family of bundled models, before any model is built."""

from collections.abc import Mapping
from enum import IntEnum, auto
from typing import Any, NamedTuple

from wheelover.models.contract import Model
from wheelover.ship.fitted import FitRecord
from wheelover.ship.schema import Loading


class Evidence(IntEnum):
    """What a model rests on in a ship's file, from least to most."""

    ROUGH_ESTIMATES = auto()
    ESTIMATES = auto()
    # Turning rows, or the constants of the braking formulas.
    CONSTANTS = auto()
    TANK_TESTS = auto()
    CALIBRATED_ON_FIGURES = auto()
    FITTED_TO_LOGS = auto()
    # A force model that agrees with her own circles or zigzags, which no other model does.
    HER_FIGURES = auto()
    CALIBRATED_ON_LOGS = auto()
    # Of the very thing that the model gives.
    MEASUREMENTS = auto()


class Options(NamedTuple):
    """The options of `make_model`."""

    speed_loss: bool = True
    rudder_rate_deg_s: float | None = None
    simplified: bool = False
    law: str | None = None
    match_figures: bool = True


class Family(Model):
    """A model that is built from the ship file."""

    options, unchanging = Options(), True
    # Values that were set in place of the file's.
    overridden: Mapping[str, float] = {}
    # The values that make it agree with the figures in the file.
    matched: Mapping[str, float] = {}
    uses_trial_figures = False

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """What the model of that name would rest on, or None if the file does not support it."""
        raise NotImplementedError

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> "Family":
        """The model of that name, or an error that says what the file lacks."""
        raise NotImplementedError

    @classmethod
    def unfitted(cls, loading: Loading, name: str, gear_deg_s: float | None) -> "Family":
        """The model that a fit of its parameters starts from. `gear_deg_s` is her rudder's rate in the logs."""
        return cls.build(loading, name, Options())

    @classmethod
    def record_of(cls, loading: Loading, name: str) -> FitRecord | None:
        """What it was fitted on."""
        return loading.condition.fits.get(name)

    @classmethod
    def record_path(cls, loading: Loading, name: str) -> tuple[str, ...]:
        """Where the ship file keeps that record."""
        return "fits", name

    def set_options(self, options: Options) -> None:
        """Note the options that it was built with."""
        self.options, self.loses_speed = options, options.speed_loss

    def remade(self, loading: Loading | None = None, **options: Any) -> Model:
        """The same kind of model for another loading or a changed ship, or with other options."""
        from wheelover.models.registry import Entry

        wanted, values = self.options._replace(**options), self.overridden
        loading, ship = loading or self.loading, self.loading.ship
        same = loading.ship is ship and ship.conditions.get(loading.name, loading.condition) is loading.condition
        if not same and wanted.match_figures:
            # Her figures are those of the ship as she is. A changed ship keeps their corrections, and not them.
            wanted, values = wanted._replace(match_figures=False), {**self.matched, **values}
        model = Entry(self.name, loading).build(wanted, keep=same)
        return model.with_parameters(values) if values else model


class Calibrated(Family):
    """A model from published or estimated coefficients, which a fit corrects by factors."""

    uses_trial_figures = True
    run_to_run = ("neutral_rudder_deg", "rudder_force", "turn_loss")
    astern_parameters = ("astern_thrust", "propeller_walk")
    factors: dict[str, float]

    @classmethod
    def calibration_evidence(cls, loading: Loading, name: str, tested: bool) -> Evidence:
        """What it rests on, with its calibration if it has one."""
        if (calibration := loading.calibration(name)) is None:
            return Evidence.TANK_TESTS if tested else Evidence.ESTIMATES
        return (
            Evidence.CALIBRATED_ON_LOGS if calibration.fit and calibration.fit.logs else Evidence.CALIBRATED_ON_FIGURES
        )

    @classmethod
    def record_of(cls, loading: Loading, name: str) -> FitRecord | None:
        """What it was calibrated on."""
        calibration = loading.calibration(name)
        return calibration.fit if calibration else None

    @classmethod
    def record_path(cls, loading: Loading, name: str) -> tuple[str, ...]:
        """Where the ship file keeps that record."""
        return *cls._path(loading, name), "fit"

    @staticmethod
    def _path(loading: Loading, name: str) -> tuple[str, ...]:
        """The ship's own table, unless that holds what was found in another loading."""
        shared = loading.ship.calibration.get(name)
        taken = shared and (shared.condition or loading.ship.loading().name) != loading.name
        own = taken or name in loading.condition.calibration
        return (*(("conditions", loading.name) if own else ()), "calibration", name)

    def stored_factors(self) -> Mapping[str, float]:
        """The ship file's factors for this model. It also notes what they were found from."""
        calibration = self.loading.calibration(self.name)
        self.settled, self.record = calibration is not None, calibration.fit if calibration else None
        return calibration.factors if calibration else {}

    @property
    def values(self) -> dict[str, float]:
        """Each factor."""
        return super().values | self.factors

    def stored(self, values: Mapping[str, float]) -> dict[tuple[str, ...], Any]:
        """The changes that keep those factors in the ship file."""
        path, loading = self._path(self.loading, self.name), self.loading
        found_in = {"condition": loading.name} if len(path) == 2 and len(loading.ship.conditions) > 1 else {}
        kept = {name: value for name, value in self.matched.items() if name not in self.parameters}
        return {path: {**found_in, "factors": {**values, **kept}}}
