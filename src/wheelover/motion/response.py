"""The response model: drift, yaw and speed as a ship's logs show them, with no need of her particulars."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from wheelover.errors import InputError, check_choice, fold_name
from wheelover.limits import MIN_PLANNING_SPEED_KN
from wheelover.motion import layout
from wheelover.motion.environment import CALM, Environment
from wheelover.motion.flight import Command, CompiledModel, hull_state, outside_fit, set_steering
from wheelover.motion.layout import ENGINE, RUDDER_LEVER, STRAIGHTENING, Record
from wheelover.motion.orders import Order, State
from wheelover.motion.protocol import Estimate, ModelLabel, label_for
from wheelover.motion.track import Track
from wheelover.ship.machinery import SOLAS_RUDDER_RATE_DEG_S
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array, wrap_360

NAME = "response"


class ResponseModel(CompiledModel):
    """The response model of one loading. `values` stand in for the ship file's coefficients, as in a fit."""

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
        self.values = dict(values or (stored.model_dump(exclude_none=True) if stored else {}))
        self._rate_given = rudder_rate_deg_s or self.values.get("rudder_rate_deg_s") or loading.ship.rudder.rate_deg_s
        known = self.values | {"neutral": math.radians(self.values["neutral_rudder_deg"])}
        if not speed_loss:
            known |= {"turn_loss": 0.0, "helm_loss": 0.0}
        self.constants = np.array(
            [tuple(known.get(name, 0.0) for name in layout.RESPONSE.names or ())], layout.RESPONSE
        )
        set_steering(self.constants, loading, self._rate_given, self.values["helm_turn"])

    @property
    def usual_rudder_deg(self) -> float:
        """Fifteen degrees, or the most that she was fitted on if that is less."""
        record = self.loading.condition.fits.get(NAME)
        most = max(map(abs, record.rudder_deg)) if record and record.rudder_deg else 15.0
        return min(15.0, max(5.0, float(round(most))), self.loading.ship.rudder.max_deg)

    def nomoto(self) -> dict[str, float]:
        """The second-order Nomoto equation that the model reduces to for small helm, per ship length.

        lag_product r̈' + lag_sum ṙ' + stability r' = gain (δ + lead δ̇). She is course-unstable if `stability` < 0.
        """
        c = self.values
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
        return State(speed_kn, heading_deg, rudder_deg=self.values["neutral_rudder_deg"])

    def label(self, orders: Sequence[Order], start: State) -> ModelLabel:
        """The model, with the coefficients that her logs left to their priors as estimates."""
        record = self.loading.condition.fits.get(NAME)
        loose = [name for name in (record.undetermined if record else []) if name in self.values]
        estimates = [
            Estimate(name, self.values[name], "a typical value: her logs do not determine it") for name in loose
        ]
        if not self._rate_given:
            estimates.append(Estimate("rudder_rate_deg_s", SOLAS_RUDDER_RATE_DEG_S, "the least that SOLAS allows"))
        return label_for(
            self.loading, NAME, "measured", self.values | {"rudder_rate_deg_s": self.rudder_rate_deg_s}, estimates
        )

    def kernel(self) -> Callable[..., tuple[int, float]]:
        """The compiled entry point."""
        from wheelover.motion.compiled.response import fly

        return fly

    def state_vector(self, start: State) -> Array:
        """The integrator's state for `start`."""
        if start.speed_kn < MIN_PLANNING_SPEED_KN:
            raise InputError(f"response needs headway. Give at least {MIN_PLANNING_SPEED_KN} kn.", "speed_kn")
        return np.array(hull_state(start, (start.ordered_speed_kn or start.speed_kn) * KNOT_MS))

    def in_environment(self, environment: Environment) -> Record:
        """Her constants, with the current filled in."""
        constants = self.constants.copy()
        constants["current_north"], constants["current_east"] = environment.current_ms.real, environment.current_ms.imag
        return constants

    def engine_commands(self, order: Order, start: State, row: int) -> list[Command]:
        """A new speed ordered: in proportion to the revolutions, or by her telegraph."""
        if order.rpm is None and order.engine is None:
            return []
        first_kn = start.ordered_speed_kn or start.speed_kn
        table = {each.order: (each.rpm, speed) for each, speed in self.loading.ahead_orders()}
        if (order.rpm is not None and order.rpm <= 0) or any(
            word in fold_name(order.engine or "") for word in ("stop", "astern")
        ):
            raise InputError(
                f"at {order.t_s:.0f} s the engine is stopped or astern, and response only runs ahead. End sooner."
            )
        if order.rpm is None:
            speed_kn = ({"ahead": (None, first_kn)} | table)[
                check_choice("orders", order.engine or "", ["ahead", *table])
            ][1]
        elif start.rpm:
            speed_kn = first_kn * order.rpm / start.rpm
        elif per_turn := [speed / rpm for rpm, speed in table.values() if rpm]:
            speed_kn = order.rpm * float(np.median(per_turn))
        else:
            raise InputError(f"row {row}: an rpm needs a [[telegraph]] order with rpm and speed_kn. Add one.", "orders")
        return [(order.t_s, ENGINE, speed_kn * KNOT_MS, math.inf)]

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track at `times_s`."""
        states = self.integrate(
            self.in_environment(environment), self.state_vector(start), self.commands(orders, start), times_s
        )
        north, east, heading, surge, sway, yaw, _, rudder, _ = states
        heading, rate = np.degrees(heading), np.degrees(yaw)
        helm_deg = max((abs(order.rudder_deg or 0) for order in orders), default=0)
        record = self.loading.condition.fits.get(NAME)
        return Track(
            times_s,
            north,
            east,
            wrap_360(heading),
            np.hypot(surge, sway) / KNOT_MS,
            np.degrees(rudder),
            {"rate_deg_s": rate, "turned_deg": heading - start.heading_deg, "surge_ms": surge, "sway_ms": sway},
            outside_fit(record, NAME, start.ordered_speed_kn or start.speed_kn, helm_deg, float(np.abs(rate).max())),
        )
