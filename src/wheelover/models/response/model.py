"""The response model: drift, yaw and speed as a ship's logs show them, with no need of her particulars."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from wheelover.errors import InputError
from wheelover.models.contract import Changes
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Evidence, Family, Options
from wheelover.models.label import Estimate, ModelLabel, label_for
from wheelover.models.orders import Order, State
from wheelover.models.priors import RESPONSE_PRIORS
from wheelover.models.solver import layout
from wheelover.models.solver.layout import RUDDER_LEVER, STRAIGHTENING
from wheelover.models.solver.model import steering_fields
from wheelover.models.solver.ordered_speed import OrderedSpeedModel
from wheelover.ship.schema import Loading
from wheelover.ship.steering_gear import steering_gear


class ResponseModel(OrderedSpeedModel):
    """The response model of one loading. `values` stand in for the ship file's coefficients, as in a fit."""

    name = "response"
    parameters = RESPONSE_PRIORS
    run_to_run = ("neutral_rudder_deg", "helm_turn", "turn_loss")

    def __init__(
        self,
        loading: Loading,
        speed_loss: bool = True,
        rudder_rate_deg_s: float | None = None,
        values: Mapping[str, float] | None = None,
    ) -> None:
        stored = loading.condition.response
        if values is None and stored is None:
            raise InputError(
                f"{loading.ship.name}: response needs [{loading.key('response')}]. "
                "Make it from her logs with 'wheelover fit --model response'."
            )
        self.loading, self.speed_loss = loading, speed_loss
        self.coefficients = dict(values or (stored.model_dump(exclude_none=True) if stored else {}))
        self._rate_given = (
            rudder_rate_deg_s or self.coefficients.get("rudder_rate_deg_s") or loading.ship.rudder.rate_deg_s
        )
        known = self.coefficients | {"neutral": math.radians(self.coefficients["neutral_rudder_deg"])}
        known |= steering_fields(loading, self._rate_given, self.coefficients["helm_turn"])
        if not speed_loss:
            known |= {"turn_loss": 0.0, "helm_loss": 0.0}
        self.constants = np.array(
            [tuple(known.get(name, 0.0) for name in layout.RESPONSE.names or ())], layout.RESPONSE
        )
        self.record = self.known_over = self.record_of(loading, self.name)

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """Her logs, if it has been fitted."""
        return Evidence.FITTED_TO_LOGS if loading.condition.response else None

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> Family:
        """The model in the ship file."""
        return cls(loading, options.speed_loss, options.rudder_rate_deg_s)

    @classmethod
    def unfitted(cls, loading: Loading, name: str, gear_deg_s: float | None) -> Family:
        """A typical ship. Helm that was logged as ordered leaves the rudder's travel inside the coefficients."""
        typical = {key: prior.centre for key, prior in cls.parameters.items()}
        return cls(loading, values=typical | {"rudder_rate_deg_s": gear_deg_s or 100.0})

    @property
    def values(self) -> dict[str, float]:
        """Each coefficient."""
        return {name: self.coefficients[name] for name in self.parameters}

    def with_parameters(self, values: Mapping[str, float]) -> "ResponseModel":
        """The same ship with other coefficients."""
        other = ResponseModel(self.loading, self.speed_loss, self._rate_given, {**self.coefficients, **values})
        other.set_options(self.options)
        other.overridden = {**self.overridden, **values}
        return other

    def stored(self, values: Mapping[str, float]) -> Changes:
        """The changes that keep those coefficients in the ship file."""
        return {("response",): {**self.coefficients, **values}}

    @property
    def usual_rudder_deg(self) -> float:
        """Fifteen degrees, or the most that she was fitted on if that is less."""
        record = self.record
        most = max(map(abs, record.rudder_deg)) if record and record.rudder_deg else 15.0
        return min(15.0, max(5.0, float(round(most))), self.loading.ship.rudder.max_deg)

    def derived(self) -> dict[str, float]:
        """The second-order Nomoto equation that the model reduces to for small helm, per ship length.

        lag_product r̈' + lag_sum ṙ' + stability r' = gain (δ + lead δ̇). She is course-unstable if `stability` < 0.
        """
        c = self.coefficients
        by_drift = (
            -c["drift_damping"] - STRAIGHTENING * c["helm_drift"],
            c["drift_turn"] - STRAIGHTENING * c["helm_turn"],
        )
        lever = STRAIGHTENING * RUDDER_LEVER
        by_turn = (c["turn_drift"] - lever * c["helm_drift"], -c["yaw_damping"] - lever * c["helm_turn"])
        gain = by_drift[1] * c["helm_drift"] - by_drift[0] * c["helm_turn"]
        return {
            "lag_product": 1 / gain,
            "lag_sum": -(by_drift[0] + by_turn[1]) / gain,
            "stability": (by_drift[0] * by_turn[1] - by_turn[0] * by_drift[1]) / gain,
            "lead": c["helm_turn"] / gain,
        }

    def steady(
        self, speed_kn: float, heading_deg: float, environment: Environment, engine_of: State | None = None
    ) -> State:
        """The straight run on that heading, with neutral helm."""
        return State(speed_kn, heading_deg, rudder_deg=self.coefficients["neutral_rudder_deg"])

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model, with the coefficients that her logs left to their priors as estimates."""
        record = self.record
        loose = [name for name in (record.undetermined if record else []) if name in self.coefficients]
        estimates = [
            Estimate(name, self.coefficients[name], "a typical value: her logs do not determine it") for name in loose
        ]
        gear = steering_gear(self.loading.ship)
        if gear.method and not self._rate_given:
            estimates.append(Estimate("rudder_rate_deg_s", gear.rate_deg_s, gear.method))
        return label_for(
            self.loading,
            self.name,
            "measured",
            self.coefficients | {"rudder_rate_deg_s": self.rudder_rate_deg_s},
            estimates,
        )

    @staticmethod
    @cache
    def kernel() -> Callable[..., None]:
        """The compiled entry point."""
        from wheelover.models.response.compiled import fly

        return fly
