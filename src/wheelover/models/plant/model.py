"""A force model whose screws are turned by a diesel-electric plant."""

import copy
import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, cast

import numpy as np

from wheelover.errors import InputError
from wheelover.models.contract import Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.fast_paths import Powering
from wheelover.models.forces import layout as hull
from wheelover.models.forces.model import ForceModel
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order, State
from wheelover.models.plant import layout as at
from wheelover.models.plant.like_sets import LikeSets
from wheelover.models.plant.ratings import plant_constants
from wheelover.models.plant.report import PlantReport, plant_report
from wheelover.models.solver.layout import (
    ALWAYS,
    BY_MODEL,
    EAST,
    ENGINE,
    NEVER,
    NORTH,
    ON_A_RAMP,
    RATE,
    VALUE,
    WHEN,
    WHICH,
    Record,
)
from wheelover.models.solver.model import Command, check_ending
from wheelover.models.track import Track
from wheelover.units import Array

# The plant's record begins with the force model's, so Numba may rightly reuse what it compiled for that one.
warnings.filterwarnings("ignore", "(?s).*has been considered a subtype of")

# The stiff step is of lower order, and the plant's states need far fewer digits than her position does.
_LOOSER_HULL, _LOOSER_PLANT = 5.0, 80.0
# A try is flown without the plant if its load, looked at this often, stays within this share of every limit.
_WATCHES, _CLEAR_OF_LIMITS = 100, 0.95
# The share of the motors' power that is counted on at the screws. The rest covers the friction of the shafts.
_TO_THE_SCREWS = 0.99
_THRUSTERS = (("bow_thruster", hull.BOW, at.BOW_START), ("stern_thruster", hull.STERN, at.STERN_START))
_DRIVE_CHANNELS = {
    "motor_torque_pu": at.MOTOR_TORQUE,
    "motor_voltage_pu": at.MOTOR_VOLTAGE,
    "motor_current_pu": at.MOTOR_CURRENT,
}


class PlantModel(ForceModel):
    """Hull, screws, motors, converters, generators and diesels as one system.

    An rpm order is the converters' reference.
    """

    _follower: Model | None

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        assert self.loading.ship.plant is not None
        self.plant = self.loading.ship.plant
        self.noted, self._plant_floats = plant_constants(self.found, self.plant, self.fields["most_revolutions"])
        self.size = at.SETS + len(self.plant.sets_kw) * at.SET_STATES
        self._bare_hull = ForceModel(self.loading, self.name, self._rate_given, self.fields["surge_mode"])

    @property
    def powering(self) -> Powering:  # type: ignore[override]
        """Her power as far as her plant allows."""
        from wheelover.models.plant.powering import PlantPowering

        return PlantPowering(self)

    def stand_in(self) -> ForceModel:
        """The same ship with screws that simply follow their orders. The plant is slow to fly, and is not in doubt."""
        hull = self._bare_hull.with_parameters(self.factors)
        hull.parameters = self.parameters
        return hull

    def roughly(self) -> Model:
        """A quicker model for searches. Under helm alone it leaves out the plant, unless that is near its limits."""
        rough = cast(PlantModel, super().roughly())
        rough._follower = self.stand_in().roughly()
        return rough

    def for_motion(self) -> Model:
        """Synchronous motors that are clear of their limits hold their revolutions, so the plant is then left out."""
        if self.plant.motor == "induction" or self._follower:
            return self
        other = copy.copy(self)
        other._follower = self.stand_in().with_tolerance(self.tolerance)
        return other

    def _calibrate(self, factors: Mapping[str, float]) -> None:
        super()._calibrate(factors)
        self._follower = None

    def _followed(
        self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment
    ) -> Track | None:
        """The stand-in's track, if this model may use it and her motors stay clear of their limits all the way."""
        steered = all(order.helm_only for order in orders) and not (start.bow_thruster or start.stern_thruster)
        if self._follower is None or not steered:
            return None
        watched_s = np.union1d(times_s, np.linspace(0, times_s[-1], _WATCHES))
        track = self._follower.fly(orders, start, watched_s, environment)
        rated_kw, values = self.loading.ship.propeller.count * self.plant.motor_kw, self.noted.values
        # The power that this torque would be at the motors' rated speed.
        torque_kw = track.torque_n_m * values["plant.motor_rpm"] * math.pi / 30_000
        power_kw = torque_kw * track.rpm / values["plant.motor_rpm"]
        most_load = max(
            np.abs(torque_kw).max() / (values["plant.torque_limit"] * rated_kw), power_kw.max() / self.propulsion_kw()
        )
        clear = power_kw.min() >= 0 and most_load < _CLEAR_OF_LIMITS
        return track.part(watched_s.searchsorted(times_s)) if clear else None

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model, with the plant's assumed values among its estimates."""
        label = super().label(orders, start, environment)
        return replace(label, estimates=label.estimates + self.noted.estimates())

    @staticmethod
    @cache
    def kernel() -> Callable[..., None]:
        """The compiled entry point."""
        from wheelover.models.plant.compiled.flight import fly

        return fly

    def engine_commands(self, order: Order, start: State, row: int) -> list[Command]:
        """The converters' references in place of the screws' speeds, and any set that is lost."""
        ramp = self.fields["engine_rate"] if self.plant.protections else math.inf
        references = {ENGINE: at.REFERENCE, hull.PORT_ENGINE: at.PORT_REFERENCE}
        commands = [
            (t, references[int(which)], value, ramp if rate == BY_MODEL else rate)
            if which in references
            else (t, which, value, rate)
            for t, which, value, rate in super().engine_commands(replace(order, lose_set=None), start, row)
        ]
        if order.lose_set is None:
            return commands
        if order.lose_set not in range(1, len(self.plant.sets_kw) + 1):
            raise InputError(
                f"row {row}: lose_set is {order.lose_set:g}. Give a set from 1 to {len(self.plant.sets_kw)}.", "orders"
            )
        return [*commands, (order.t_s, at.SETS + (int(order.lose_set) - 1) * at.SET_STATES + at.ONLINE, 0.0, math.inf)]

    def commands(self, orders: Sequence[Order], start: State) -> Array:
        """A thruster's motor is started by its first order, and takes no pitch until it is up to speed.

        One that is thrusting already, or whose order gives its rate as a log's does, was started in good time.
        """
        table, start_s = super().commands(orders, start), self.noted.values["plant.thruster_start_s"]
        for name, thruster, motor in _THRUSTERS:
            own = table[:, WHICH] == thruster
            first_s = table[own & (table[:, VALUE] != 0), WHEN].min(initial=math.inf)
            first = next((order for order in orders if getattr(order, name)), None)
            if getattr(start, name) or (first and first.thruster_rate_s):
                early = first_s >= start_s and not getattr(start, name)
                run_up = [first_s - start_s, motor, 1.0, 1 / start_s] if early else [0.0, motor, 1.0, math.inf]
                table = np.vstack([table, run_up])
            elif math.isfinite(first_s):
                table[own, WHEN] = np.maximum(table[own, WHEN], first_s + start_s)
                table = np.vstack([table, [first_s, motor, 1.0, 1 / start_s]])
        return np.ascontiguousarray(table[np.argsort(table[:, WHEN], kind="stable"), : RATE + 1])

    def _allowed(self, size: int) -> Array:
        power, speed = 1000 * self.plant.motor_kw, self.fields["most_revolutions"]
        length_s = self.found.length / self.scales[3]
        sizes = np.concatenate([_LOOSER_HULL * self.scales, np.full(size - hull.FORCE_STATES, _LOOSER_PLANT)])
        sizes[[ENGINE, hull.PORT_ENGINE, at.REFERENCE, at.PORT_REFERENCE]] = 0.2 * _LOOSER_PLANT * speed
        sizes[at.ALLOWED] *= 10 * power
        sizes[at.ENERGIES : at.SETS] *= power * length_s
        sizes[at.SETS + at.FIELD :: at.SET_STATES] *= 20
        return self.tolerance * sizes

    def solve(
        self, constants: Record, y: Array, commands: Array, times_s: Array, read: bool = True
    ) -> tuple[Array, Array, Record, Array]:
        """Every state and reading at each time, the flown record, and the derivatives at the last step.

        If `y` holds only the hull's states, the plant starts steady.
        """
        count, steady = len(self.plant.sets_kw), len(y) < self.size
        sets = LikeSets.under(count, commands) if steady else LikeSets(count, list(range(count)))
        record = np.concatenate([constants.view(np.float64), self._plant_floats]).view(at.PLANT)
        commands, whole = sets.gather(record[0], commands), np.concatenate([y, np.zeros(sets.size - len(y))])
        whole[at.ALLOWED] = math.nan if steady else whole[at.ALLOWED]
        out, readings = np.empty((sets.size, len(times_s))), np.empty((at.PLANT_READINGS, len(times_s) * read))
        space, ended = np.zeros((self.space_rows + sets.size + 1, sets.size)), np.empty(2)
        space[-1, [hull.PITCH, hull.BOW, hull.STERN, hull.LOCK]] = space[-1, at.REFERENCE : at.ALLOWED] = ON_A_RAMP
        space[-1, at.SETS + at.ONLINE :: at.SET_STATES], space[-1, at.ENERGIES : at.SETS] = ON_A_RAMP, NEVER
        space[-1, [NORTH, EAST]] = ALWAYS if constants["field"][0] else NEVER
        times_s, allowed = np.ascontiguousarray(times_s, float), self._allowed(sets.size)
        self.kernel()(record, whole, allowed, commands, times_s, out, space, ended, readings)
        check_ending(self.loading, ended)
        sets.spread(record[0], readings)
        return sets.states(out), readings, record[0], sets.states(space[4])

    def integrate(self, constants: Record, y: Array, commands: Array, times_s: Array) -> Array:
        """Every state at each time, a row a state."""
        return self.solve(constants, y, commands, times_s, read=False)[0]

    def flight(
        self, constants: Record, y: Array, commands: Array, times_s: Array
    ) -> tuple[Array, dict[str, Array], PlantReport | None]:
        """The states, the plant's channels, and its report."""
        states, readings, record, _ = self.solve(constants, y, commands, times_s)
        sets, ratings = states[at.SETS :].reshape(-1, at.SET_STATES, len(times_s)), np.array(self.plant.sets_kw)
        drives = (
            readings[at.DRIVES : at.SET_READINGS]
            .reshape(2, at.DRIVE_READINGS, -1)[: self.loading.ship.propeller.count]
            .mean(0)
        )
        values = self.noted.values
        speeds = (
            states[[ENGINE, hull.PORT_ENGINE]][: self.loading.ship.propeller.count] * 60 / values["plant.motor_rpm"]
        )
        stored = values["plant.set_inertia_s"] * ratings @ sets[:, at.SPEED] ** 2
        stored = stored + values["plant.motor_inertia_s"] * self.plant.motor_kw * (speeds**2).sum(0)
        channels = {
            "frequency_pu": readings[at.FREQUENCY],
            "voltage_pu": readings[at.VOLTAGE],
            "bus_current_pu": readings[at.CURRENT],
        }
        channels |= {"bus_kw": readings[at.BUS_POWER] / 1000, "bus_kvar": readings[at.BUS_REACTIVE] / 1000}
        channels |= {
            "diesel_speed_pu": ratings @ sets[:, at.SPEED] / ratings.sum(),
            "diesel_torque_pu": ratings @ sets[:, at.FIRING] / ratings.sum(),
        }
        channels |= {"motor_speed_pu": speeds.mean(0)} | {name: drives[row] for name, row in _DRIVE_CHANNELS.items()}
        channels |= {f"{name}_kw": readings[at.POWERS + row] / 1000 for row, name in enumerate(at.ENERGY_NAMES)}
        channels |= {f"{name}_kj": states[at.ENERGIES + row] / 1000 for row, name in enumerate(at.ENERGY_NAMES)}
        channels |= {
            "resistor_kw": readings[at.RESISTOR] / 1000,
            "stored_kj": stored,
            "sets_on_line": np.rint(sets[:, at.ONLINE].sum(0)),
        }
        for number in range(len(ratings)):
            channels[f"set_{number + 1}_load_pu"], channels[f"set_{number + 1}_reactive_pu"] = readings[
                at.SET_READINGS + 2 * number :
            ][:2]
        fitted = {unit.position for unit in self.loading.ship.thrusters}
        for end, motor in zip(("bow", "stern"), np.split(readings[at.THRUSTER_READINGS :], 2), strict=True):
            if end in fitted:
                channels |= {f"{end}_motor_{name}_pu": row for name, row in zip(at.THRUSTER_NAMES, motor, strict=True)}
        return states, channels, plant_report(record)

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track, with a warning if she starts faster than her plant can drive her."""
        if (followed := self._followed(orders, start, times_s, environment)) is not None:
            return followed
        track = super().fly(orders, start, times_s, environment)
        if times_s[0] == 0 and track.screws_kw[0] > 1.01 * self.propulsion_kw():
            track.warnings.append(
                f"Her first speed takes {track.screws_kw[0]:.0f} kW, and her plant can give the screws "
                f"{self.propulsion_kw():.0f}, so she cannot hold it."
            )
        return track

    def spare_kw(self, lost_kw: float = 0.0) -> float:
        """The most that her sets can give her motors' shafts, beside the hotel load."""
        sets_kw = self.noted.values["plant.load_limit"] * (sum(self.plant.sets_kw) - lost_kw)
        return at.DRIVE_EFFICIENCY * (sets_kw - self.plant.hotel_kw)

    def propulsion_kw(self, lost_kw: float = 0.0) -> float:
        """The most that her motors can give the screws in steady running, with sets of `lost_kw` out."""
        motors_kw = at.MOTOR_OVERLOAD * self.loading.ship.propeller.count * self.plant.motor_kw
        return _TO_THE_SCREWS * min(self.spare_kw(lost_kw), motors_kw)
