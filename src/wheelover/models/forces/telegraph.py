"""Engine, pitch and thruster orders as commands for the force model."""

import math

from wheelover.errors import InputError, check_choice, fold_name
from wheelover.models.forces.engine_layout import GOVERNED, LOGGED
from wheelover.models.forces.layout import BOW, LOCK, PITCH, PORT_ENGINE, PORT_POD, STERN
from wheelover.models.forces.particulars import Particulars
from wheelover.models.orders import Order
from wheelover.models.solver.layout import BY_MODEL, ENGINE, HAND_STEERING, HEADING, RUDDER
from wheelover.models.solver.model import Command
from wheelover.ship.machinery import TelegraphOrder

# An order may exceed the telegraph's highest revolutions by this much, as a model test's or a shallow run's can.
OVERSPEED = 1.5


def pitch_key(order: TelegraphOrder) -> str:
    """The name under which the pitch of an order that gives none is estimated."""
    return f"telegraph.{order.order}.pitch"


def telegraph_setting(found: Particulars, engine: str) -> tuple[TelegraphOrder | None, float | None, float]:
    """A named order's position, its revolutions (None to keep them, NaN if only its speed is known), and its pitch."""
    ship = found.loading.ship
    known = {each.order: each for each in ship.telegraph}
    name = fold_name(check_choice("orders", engine, dict.fromkeys([*known, "stop", "astern", "full astern"])))
    order = found.loading.telegraph(name)
    astern = "astern" in name or bool(order and order.astern)
    rpm = abs(order.rpm) if order and order.rpm is not None else found.values["full_astern_rpm"] if astern else None
    if ship.propeller.controllable:
        pitch = abs(order.pitch) if order and order.pitch is not None else 0.0 if name == "stop" else 1.0
        if order and not astern and order.speed_kn.get(found.loading.name):
            pitch = found.values.get(pitch_key(order), pitch)
            rpm = rpm or (found.values["rated_rpm"] if order.pitch else math.nan)
        return order, rpm or None, -pitch if astern else pitch
    return order, 0.0 if name == "stop" else math.nan if rpm is None else -rpm if astern else rpm, 1.0


def machinery_commands(
    found: Particulars, order: Order, rpm: float | None, pitch: float | None, most_rpm: float
) -> list[Command]:
    """The commands for an order's revolutions, pitch and thrusters.

    `rpm` and `pitch` are what its telegraph order means.
    """
    screw, t = found.loading.ship.propeller, order.t_s
    commands: list[Command] = []
    if screw.count == 1 and (order.port_rpm is not None or order.starboard_rpm is not None):
        raise InputError("she has one screw. Give rpm.")
    both = rpm if order.rpm is None else order.rpm
    rate = order.engine_rate_rpm_s / 60 if order.engine_rate_rpm_s else BY_MODEL
    for state, own in ((ENGINE, order.starboard_rpm), (PORT_ENGINE, order.port_rpm)):
        wanted = both if own is None else own
        if wanted is None:
            continue
        if abs(wanted) > most_rpm:
            raise InputError(
                f"{wanted:g} rpm is beyond her engine's limit of {most_rpm:.0f}. Give the screw's revolutions a minute."
            )
        if wanted < 0 and screw.controllable:
            raise InputError("a controllable-pitch screw does not reverse. Give a negative pitch.")
        commands.append((t, state, wanted / 60, rate))
    if commands and "power_kw" in found.values:
        commands.append((t, LOCK, LOGGED if order.engine_rate_rpm_s else GOVERNED, BY_MODEL))
    pitch = pitch if order.pitch is None else order.pitch
    if order.pitch is not None and not screw.controllable:
        raise InputError("her screw's pitch is fixed. Give rpm, or set propeller.controllable.")
    if pitch is not None and screw.controllable:
        commands.append((t, PITCH, pitch, order.pitch_rate_s or BY_MODEL))
    for end, state, share in (("bow", BOW, order.bow_thruster), ("stern", STERN, order.stern_thruster)):
        after_s = found.values.get(f"{end}_full_thrust_after_s")
        if share and after_s is None:
            raise InputError(f"she has no {end} thruster. Add one under [[thrusters]].")
        if share is not None and after_s is not None:
            commands.append((t, state, share, order.thruster_rate_s or 1 / after_s))
    if order.lose_set is not None:
        raise InputError("she has no generator sets. Describe them under [plant].")
    return commands + _pod_commands(found, order)


def _pod_commands(found: Particulars, order: Order) -> list[Command]:
    ship = found.loading.ship
    sides = {RUDDER: order.starboard_pod_deg, PORT_POD: order.port_pod_deg}
    angles = {
        state: angle for state, own in sides.items() if (angle := order.pod_deg if own is None else own) is not None
    }
    if angles and (ship.pods is None or (order.port_pod_deg is not None and ship.propeller.count == 1)):
        raise InputError("she has no such pod. Give rudder_deg, or add [pods] to the ship file.")
    rate = math.radians(order.rudder_rate_deg_s or found.values["gear_deg_s"])
    turning = [(order.t_s, state, math.radians(angle), rate) for state, angle in angles.items()]
    return [(order.t_s, HEADING, HAND_STEERING, BY_MODEL), *turning] if angles else []
