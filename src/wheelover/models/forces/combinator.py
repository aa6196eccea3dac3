"""The revolutions and pitch on which a controllable screw answers her first telegraph order.

A steady run is flown at design pitch, on the revolutions of its speed. Her telegraph may give that thrust with more
revolutions and less pitch. Left as she was, she would speed up at any order, as her revolutions rose under full pitch.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from wheelover.errors import fold_name
from wheelover.models.environment import CALM
from wheelover.models.forces.layout import PITCH, PORT_ENGINE, READINGS
from wheelover.models.forces.telegraph import telegraph_setting
from wheelover.models.orders import Order, State
from wheelover.models.solver.layout import ENGINE
from wheelover.models.solver.model import Command

if TYPE_CHECKING:
    from wheelover.models.forces.model import ForceModel

_SETTINGS = ("speed_kn", "rpm", "port_rpm", "starboard_rpm", "pitch")
_PITCHES = np.linspace(0, 1, 101)


def onto_her_telegraph(model: "ForceModel", orders: Sequence[Order], start: State) -> list[Command]:
    """Commands that exchange her first setting for her telegraph's of the same thrust, as it is first rung."""
    ship = model.loading.ship
    if not ship.propeller.controllable or ship.plant or start.pitch != 1 or start.port_rpm != start.starboard_rpm:
        return []
    first = next(filter(_changes_her_setting, orders), None)
    if first is None or not _rings(first):
        return []
    if (speed_kn := _set_for_kn(model, start)) <= 0 or (setting := _setting_at(model, speed_kn)) is None:
        return []
    rpm, pitch = setting
    values = {ENGINE: rpm / 60, PORT_ENGINE: rpm / 60, PITCH: pitch}
    return [(first.t_s, state, value, math.inf) for state, value in values.items()]


def _rings(order: Order) -> bool:
    """Whether it names a position of her telegraph. "ahead" only keeps her first setting."""
    return order.engine is not None and fold_name(order.engine) != "ahead"


def _changes_her_setting(order: Order) -> bool:
    return _rings(order) or any(getattr(order, name) is not None for name in _SETTINGS)


def _set_for_kn(model: "ForceModel", start: State) -> float:
    """The speed that her first revolutions would hold at design pitch."""
    rpm = start.rpm if start.starboard_rpm is None else start.starboard_rpm
    if rpm is None:
        return start.speed_kn if start.ordered_speed_kn is None else start.ordered_speed_kn
    holding_rpm = model.rpm_for(start.speed_kn) if start.speed_kn > 0 else 0.0
    return start.speed_kn * rpm / holding_rpm if holding_rpm else 0.0


def _setting_at(model: "ForceModel", speed_kn: float) -> tuple[float, float] | None:
    """Her telegraph's rpm at that speed, and the pitch that then holds it. None if that is full pitch too."""
    rows = [(kn, telegraph_setting(model.found, order.order)[1]) for order, kn in model.loading.ahead_orders()]
    known = [(kn, rpm) for kn, rpm in rows if rpm and not math.isnan(rpm)]
    if not known or speed_kn >= known[-1][0]:
        return None
    speeds_kn, rpms = np.transpose(known)
    rpm = float(np.interp(speed_kn, speeds_kn, rpms))
    states = np.tile(model.state_vector(State(speed_kn, rpm=rpm)), (len(_PITCHES), 1))
    states[:, PITCH] = _PITCHES
    gaining = model.read(model.in_environment(CALM), np.zeros(len(states)), states)[:, READINGS]
    return (rpm, float(np.interp(0.0, np.maximum.accumulate(gaining), _PITCHES))) if gaining[-1] > 0 else None
