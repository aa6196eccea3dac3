"""How a force model takes up a state, and a log's controls."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from wheelover.models.logged import leave_out, without
from wheelover.models.orders import Order, State
from wheelover.models.solver.model import hull_state
from wheelover.ship.schema import Ship
from wheelover.units import Array

if TYPE_CHECKING:
    from wheelover.models.forces.model import ForceModel

_REVOLUTIONS = ("rpm", "port_rpm", "starboard_rpm")
_Settings = TypeVar("_Settings", Order, State)


def starting_states(ship: Ship, start: State, rpm: float | None) -> Array:
    """The integrator's states for `start`, on those revolutions unless it gives each screw's own."""
    port = starboard = math.nan if rpm is None else rpm / 60
    if start.port_rpm is not None and start.starboard_rpm is not None and ship.propeller.count > 1:
        port, starboard = start.port_rpm / 60, start.starboard_rpm / 60
    port_pod = 0.0
    if ship.pods:
        port_pod = math.radians(start.rudder_deg if start.port_pod_deg is None else start.port_pod_deg)
        if start.starboard_pod_deg is not None:
            start = replace(start, rudder_deg=start.starboard_pod_deg)
    machinery = port, start.pitch, start.bow_thruster, start.stern_thruster, 0.0, port_pod
    return np.array([*hull_state(start, starboard), *machinery])


def logged_orders(model: "ForceModel", orders: list[Order], start: State) -> tuple[list[Order], State, list[str]]:
    """A log's controls as far as she has them, and notes on the rest. Twins that are flown apart need no mean."""
    ship = model.loading.ship
    orders, start, notes = leave_out(orders, start, _lacking(ship))
    if start.port_rpm is not None:
        orders = without(orders, ["rpm"])
    if start.port_pod_deg is not None:
        orders = without(orders, ["rudder_deg"])
    if start.pitch != 1 or any(order.pitch is not None for order in orders):
        orders, start = [_turning_ahead(order) for order in orders], _turning_ahead(start)
        if start.rpm is None:
            start = replace(start, rpm=60 * model.fields["most_revolutions"])
            notes.append(f"This log gives her pitch but no revolutions, so {start.rpm:.0f} rpm is assumed.")
    if start.rpm is not None and model.fields.get("rated_torque"):
        # The first revolutions of a log are a fact like the rest, which her engine's limit must not change.
        sides: dict[str, Any] = {"port_rpm": start.port_rpm, "starboard_rpm": start.starboard_rpm}
        orders = [Order(0.0, rpm=start.rpm, engine_rate_rpm_s=math.inf, **sides), *orders]
    return orders, start, notes


def _lacking(ship: Ship) -> dict[str, str]:
    """The controls that she does not have, each with the reason."""
    reasons = {}
    if ship.propeller.count == 1:
        reasons["screws"] = "her file gives her one screw. Set propeller.count"
    if ship.pods is None or ship.propeller.count == 1:
        reasons["pods"] = "her file gives her no twin pods. Add [pods], and set propeller.count"
    if not ship.propeller.controllable:
        reasons["pitch"] = "her file gives her a fixed pitch. Set propeller.controllable"
    for end in ("bow", "stern"):
        if all(unit.position != end for unit in ship.thrusters):
            reasons[end] = "her file gives her none. Add one under [[thrusters]]"
    return reasons


def _turning_ahead(settings: _Settings) -> _Settings:
    """A log's revolutions are negative while the pitch is astern, but a controllable screw does not reverse."""
    astern: dict[str, Any] = {name: -rpm for name in _REVOLUTIONS if (rpm := getattr(settings, name) or 0.0) < 0}
    return replace(settings, **astern) if astern else settings
