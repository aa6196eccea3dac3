"""A simulation in per-unit form, as the similarity method of Nebesnov and Yarovenko has it."""

from dataclasses import dataclass

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.orders import State
from wheelover.models.simulation import Simulation
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS, Array

_BY_STEADY_VALUE = (
    "rpm thrust_n torque_n_m frequency_pu voltage_pu bus_current_pu bus_kw diesel_speed_pu diesel_torque_pu diesels_kw "
    "motor_speed_pu motor_torque_pu motor_voltage_pu motor_current_pu"
)


@dataclass(frozen=True, eq=False)
class PerUnit(Result):
    """Each channel over its value in steady straight running at `speed_kn`, against T = t v₀/L.

    `bases` are those steady values. Speeds are over v₀, the rate of turn over v₀/L, and distances over L.
    """

    speed_kn: float
    similarity: dict[str, float]
    bases: dict[str, float]
    channels: dict[str, Array]


def per_unit(ship: AnyShip, run: Simulation, speed_kn: float | None = None, *, model: AnyModel = None) -> PerUnit:
    """A force model's run in per-unit form.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        run: The result of `simulate`.
        speed_kn: The unit speed v₀, in knots. By default her fastest telegraph order's, or else the run's first.
        model: A name or an object. By default the one that the run names.

    Returns:
        The channels without units, against T = t v₀/L, with their bases and the similarity numbers.

    Method:
        Nebesnov and Yarovenko's similarity method: each channel is divided by its value in steady running at v₀.
    """
    if speed_kn:
        check_range("speed_kn", speed_kn, 0, MAX_SPEED_KN, "kn")
    named = run.model.name.partition(",")[0]
    motion = make_model(ship, named if model is None else model, run.model.condition)
    motion.need([Ability.FORCES], "per_unit")
    loading = motion.loading
    speed_kn = speed_kn or max((speed for _, speed in loading.ahead_orders()), default=float(run.speed_kn[0]))
    if motion.powering is None or speed_kn <= 0:
        raise InputError("it needs a speed to take as one unit. Start her with way on.", "per_unit")
    steady, speed_ms, length_m = motion.fly([], State(speed_kn), np.zeros(1)), speed_kn * KNOT_MS, loading.ship.length_m
    held = steady.channels | steady.forces
    bases = {name: float(held[name][0]) for name in _BY_STEADY_VALUE.split() if name in held}
    channels = {"T": run.t_s * speed_ms / length_m, "north": run.north_m / length_m, "east": run.east_m / length_m}
    channels |= {
        "u": run.surge_ms / speed_ms,
        "v": run.sway_ms / speed_ms,
        "r": np.radians(run.rate_deg_s) * length_m / speed_ms,
    }
    for name, base in bases.items():
        channels[name.removesuffix("_pu").removesuffix("_kw").removesuffix("_n_m").removesuffix("_n")] = (
            getattr(run, name) / base
        )
    return PerUnit(speed_kn, motion.powering.similarity(speed_kn), bases, channels)
