"""How a force model takes up a state, and a log's controls."""

import math
from typing import TYPE_CHECKING

import numpy as np

from wheelover.models.orders import Order, State
from wheelover.models.solver.model import hull_state
from wheelover.ship.schema import Ship
from wheelover.units import Array

if TYPE_CHECKING:
    from wheelover.models.forces.model import ForceModel


def starting_states(ship: Ship, start: State, rpm: float | None) -> Array:
    """The integrator's states for `start`, on those revolutions."""
    port_pod = math.radians(start.rudder_deg) if ship.pods else 0.0
    revolutions = math.nan if rpm is None else rpm / 60
    return np.array([*hull_state(start, revolutions), revolutions, start.pitch, 0.0, 0.0, 0.0, port_pod])


def logged_orders(model: "ForceModel", orders: list[Order], start: State) -> tuple[list[Order], State, list[str]]:
    """The first revolutions of a log are a fact like the rest, which her engine's limit must not change."""
    if start.rpm is not None and model.fields.get("rated_torque"):
        orders = [Order(0.0, rpm=start.rpm, engine_rate_rpm_s=math.inf), *orders]
    return orders, start, []
