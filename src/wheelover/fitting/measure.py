"""Using the ship as an instrument: the current, the wind or her displacement, from a log and her model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from wheelover.errors import InputError, check_choice
from wheelover.fitting.intervals import Parameter
from wheelover.fitting.log import Log, as_log
from wheelover.fitting.nonlinear_fit import NonlinearFit, Posterior
from wheelover.fitting.replay import Replay, fly_run, whole_run
from wheelover.limits import MAX_CURRENT_KN, MAX_WIND_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import Current, Environment, Wind
from wheelover.models.label import ModelLabel
from wheelover.models.priors import Prior
from wheelover.models.track import Track
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.units import Array, bearing_of, wrap_180

UNKNOWNS = ("current", "wind", "displacement")
_NEEDS = {"current": [], "wind": [Ability.WEATHER], "displacement": [Ability.FORCES, Ability.PARTICULARS]}
_PRIORS = {
    "current": {"current_north_kn": Prior(0, 3, logarithmic=False), "current_east_kn": Prior(0, 3, logarithmic=False)},
    # A wind's force goes as its square, so it is sought as speed × velocity, which acts linearly even near a calm.
    "wind": {"wind_north_kn2": Prior(0, 1200, logarithmic=False), "wind_east_kn2": Prior(0, 1200, logarithmic=False)},
    "displacement": {"displacement": Prior(1, 0.25, low=0.25, high=1.6)},
}


@dataclass(frozen=True, kw_only=True)
class Measurement(Result):
    """What was found, each with its 95 % interval, and the log flown with it. The intervals take the model as true."""

    model: ModelLabel
    log: str
    found: dict[str, Parameter]
    replay: Replay
    warnings: list[str]

    @property
    def track(self) -> Track:
        """The flown track."""
        return self.replay.track


def _weather(given: Environment, values: Mapping[str, float]) -> Environment:
    if "current_north_kn" in values:
        flow = complex(values["current_north_kn"], values["current_east_kn"])
        given = given.with_current(Current(bearing_of(flow), min(abs(flow), MAX_CURRENT_KN)))
    if "wind_north_kn2" in values:
        push = complex(values["wind_north_kn2"], values["wind_east_kn2"])
        given = replace(given, wind=Wind(bearing_of(push), min(abs(push) ** 0.5, MAX_WIND_KN)))
    return given


def measure(
    ship: AnyShip,
    log: Log,
    find: Sequence[str] = ("current",),
    *,
    current: Current | None = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
) -> Measurement:
    """Find the current, wind or displacement that best explains a log.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        log: A log from `read_log`. To find a current it needs positions.
        find: Any of "current", "wind" and "displacement".
        current: The current, if known. By default what the log shows, or still water if the wind is sought without it.
        wind: The true wind, if known. By default as it was logged, if the model feels wind.
        depth_m: The water's depth, in m. By default deep.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.

    Returns:
        Each value with a 95 % interval that assumes her model is right, and the log replayed with those values.

    Method:
        Nonlinear least squares between the simulated and the logged run, with each unknown taken as constant.
    """
    wanted = [check_choice("find", name, UNKNOWNS) for name in ([find] if isinstance(find, str) else find)]
    log, given = as_log(log), Environment(current, wind, depth_m)
    if not wanted:
        raise InputError(f"nothing is named. Choose from: {', '.join(UNKNOWNS)}.", "find")
    needs = [Ability.DRIFT, *given.needs, *(each for name in wanted for each in _NEEDS[name])]
    base = make_model(ship, model, condition, needs=dict.fromkeys(needs))
    loading = base.loading
    if "current" in wanted:
        log.need("north_m")

    def build(values: Mapping[str, float]) -> Model:
        heavier = "displacement" in values and base.powering
        return base.remade(heavier.at_displacement(values["displacement"])) if heavier else base

    priors = {key: prior for name in dict.fromkeys(wanted) for key, prior in _PRIORS[name].items()}
    # The current that a log seems to show would take the place of the very leeway that tells of the wind.
    still = "wind" in wanted and "current" not in wanted and current is None
    run = whole_run(log, base, 0.0, None, given.with_current(Current(0.0, 0.0)) if still else given)
    # With only her ground speed, her speed through the water depends on the current, so the search is repeated.
    for _ in range(4 if "current" in wanted and not {"speed_kn", "surge_ms"} & set(run.channels) else 1):
        known = run.environment_for(base)
        posterior = NonlinearFit([run], priors, build, surroundings=partial(_weather, known)).solve(lambda: None)
        run = whole_run(log, base, 0.0, None, _weather(known, posterior.values))

    found = _intervals(posterior, loading.condition.displacement_t or 0.0)
    flown = fly_run(build(posterior.values), run, 0.0, min(run.duration_s, 300.0))
    warnings = [*log.warnings, *flown.warnings]
    if still:
        warnings.append("Still water is assumed. If there was a current, give it, or find it together with the wind.")
    if flown.model.basis == "estimated":
        warnings.append("Her model is only estimated, and its errors are not in these intervals. Calibrate her first.")
    return Measurement(model=flown.model, log=log.name, found=found, replay=flown, warnings=warnings)


def _intervals(posterior: Posterior, tonnes: float) -> dict[str, Parameter]:
    """The intervals of sizes and directions, from seeded draws of the unknowns."""
    draws = np.vstack(
        [posterior.z, np.random.default_rng(0).multivariate_normal(posterior.z, posterior.covariance, 4000)]
    )
    values = {
        name: np.array([prior.value(z) for z in column])
        for (name, prior), column in zip(posterior.priors.items(), draws.T, strict=True)
    }

    def interval(samples: Array, close: float) -> Parameter:
        low, high = np.quantile(samples[1:], [0.025, 0.975])
        return Parameter.of((samples[0], min(low, samples[0]), max(high, samples[0])), high - low < close)

    found = {}
    for north, east, way, size, power, close in (
        ("current_north_kn", "current_east_kn", "current_set_deg", "current_drift_kn", 1.0, 1.0),
        ("wind_north_kn2", "wind_east_kn2", "wind_from_deg", "wind_speed_kn", 0.5, 15.0),
    ):
        if north in values:
            vectors = values[north] + 1j * values[east]
            middle = bearing_of(complex(vectors[0]))
            found[way] = interval(middle + wrap_180(np.degrees(np.angle(vectors)) - middle), 90.0)
            found[size] = interval(np.abs(vectors) ** power, close)
    if "displacement" in values:
        found["displacement_t"] = interval(tonnes * values["displacement"], 0.4 * tonnes)
    return found
