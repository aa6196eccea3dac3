"""The force model: surge, sway and yaw from the sum of hull, screws, rudders, thrusters, wind and waves."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from wheelover.errors import InputError, fold_name
from wheelover.models.abilities import Ability
from wheelover.models.contract import Changes
from wheelover.models.coverage import Coverage, outside_fit
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Calibrated, Evidence, Family, Options
from wheelover.models.fast_paths import Powering
from wheelover.models.forces import layout as at
from wheelover.models.forces.batch import CircleBatch
from wheelover.models.forces.combinator import onto_her_telegraph
from wheelover.models.forces.constants import force_fields, packed
from wheelover.models.forces.correction import (
    FURTHER_FACTORS,
    LEARNED,
    correction_table,
    correction_values,
    further_priors,
    reach_values,
)
from wheelover.models.forces.factors import calibrated
from wheelover.models.forces.labelling import force_label, groups_in
from wheelover.models.forces.law_fields import law_fields
from wheelover.models.forces.particulars import needed_fields
from wheelover.models.forces.readings import force_channels
from wheelover.models.forces.starting import logged_orders, starting_states
from wheelover.models.forces.straight_run import straight_run
from wheelover.models.forces.surroundings import Field, environment_fields
from wheelover.models.forces.telegraph import OVERSPEED, machinery_commands, telegraph_setting
from wheelover.models.forces.validity import force_warnings
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order, State
from wheelover.models.plant.report import PlantReport
from wheelover.models.priors import SETTLED_SHARE, factor_priors
from wheelover.models.solver.layout import ENGINE, RUDDER, SURGE, SWAY, WHEN, Record
from wheelover.models.solver.model import Command, CompiledModel
from wheelover.models.track import Track
from wheelover.ship.schema import Loading
from wheelover.units import Array, direction

if TYPE_CHECKING:
    from wheelover.models.matching.corrections import Corrections

_WITH_BATCH = frozenset({*CompiledModel.offers, Ability.FORCES, Ability.BATCH})


class ForceModel(CompiledModel, Calibrated):
    """The force model of one loading, with one hull law.

    `surge_mode` can hold her speed through a turn, or use the old simplified equations.
    """

    abilities = frozenset(
        {Ability.HELM, Ability.HEADING, Ability.SPEED, Ability.ENGINE, Ability.WEATHER, Ability.DEPTH}
    )
    offers = frozenset({*CompiledModel.offers, Ability.FORCES})
    corrections: "Corrections | None" = None

    def __init__(
        self,
        loading: Loading,
        name: str = "mmg",
        rudder_rate_deg_s: float | None = None,
        surge_mode: int = at.FREE_SPEED,
    ) -> None:
        self.loading, self.name = loading, name
        self._rate_given = rudder_rate_deg_s or loading.ship.rudder.rate_deg_s
        self.found, self.uncalibrated = force_fields(loading, rudder_rate_deg_s)
        self.uncalibrated["surge_mode"], self.most_speed_kn = surge_mode, self.found.values.get("most_speed_kn")
        if name != "mmg":
            self.uncalibrated |= law_fields(self)
        calibration = loading.calibration(name)
        self._calibrate({**self.stored_factors(), **correction_values(calibration)})
        fitted = self.record.intervals if self.record else {}
        self.parameters = factor_priors(self.tested) | {
            key: each for key, each in FURTHER_FACTORS.items() if key in fitted
        }
        if surge_mode == at.SIMPLIFIED:
            # With her speed prescribed, what her engine does cannot be trusted to stop or start her.
            self.abilities = frozenset(self.abilities) - {Ability.ENGINE}
        elif type(self) is ForceModel and name == "mmg" and surge_mode == at.FREE_SPEED:
            self.batch, self.offers = CircleBatch, _WITH_BATCH

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """Estimates from her particulars, tests of this very law, or a calibration."""
        if None in needed_fields(loading).values():
            return None
        tested = name in loading.condition.hull_laws or (name == "mmg" and loading.condition.mmg.n_v is not None)
        evidence, condition = cls.calibration_evidence(loading, name, tested), loading.condition
        if name == "mmg" and (condition.turning_circle or condition.zigzag):
            others = [*condition.hull_laws, *loading.ship.calibration, *condition.calibration]
            # A hull law that was tested or calibrated is matched to those figures too, and keeps its lead.
            return evidence if others and not tested and name not in others else max(evidence, Evidence.HER_FIGURES)
        return evidence

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> Family:
        """The model with that hull law."""
        mode = at.SIMPLIFIED if options.simplified else at.FREE_SPEED if options.speed_loss else at.HELD_SPEED
        return cls(loading, name, options.rudder_rate_deg_s, mode)

    @property
    def powering(self) -> "Powering":  # type: ignore[override]
        """Her power, and what it can hold her against."""
        from wheelover.models.forces.powering import ScrewPowering

        return ScrewPowering(self)

    def _calibrate(self, factors: Mapping[str, float]) -> None:
        self.factors = dict(factors)
        self.fields = calibrated(self.uncalibrated, factors)
        self.constants = packed(self.fields)
        # Copying a record field by field is slow, and each flight needs its own.
        self._bytes = self.constants.tobytes()
        self._steady: dict[tuple[Any, ...], State | None] = {}

    def with_parameters(self, values: Mapping[str, float]) -> "ForceModel":
        """The same ship under other calibration factors."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        other.overridden = {**self.overridden, **values}
        other._calibrate({**self.factors, **values})
        return other

    def corrected(self, corrections: "Corrections") -> "ForceModel":
        """The same ship, made to agree with her file. What her own figures pin down is doubted less."""
        other = self.with_parameters(matched := corrections.applied(self.factors))
        other.overridden, other.matched, other.corrections = {}, matched, corrections
        other.unmet = corrections.warnings
        pinned = {name for group in corrections.own for name in corrections.shifts[group]} if not self.settled else ()
        other.parameters = {
            name: replace(prior, spread=SETTLED_SHARE * prior.spread) if name in pinned else prior
            for name, prior in self.parameters.items()
        }
        return other

    def centred_on(self, corrections: "Corrections") -> "ForceModel":
        """The same ship as a fit to logs starts from her: with those corrections as what is believed beforehand."""
        other = self.with_parameters(matched := corrections.applied({}))
        other.matched, other.parameters = (
            matched,
            {name: replace(prior, centre=matched.get(name, prior.centre)) for name, prior in self.parameters.items()},
        )
        return other

    def to_learn(self, seen: Coverage) -> "ForceModel":
        """The same ship with nothing of any earlier fit, and with whatever more those logs can teach."""
        further = further_priors(seen)
        reach = reach_values(seen) if any(name.startswith(LEARNED) for name in further) else {}
        other = copy.copy(self)
        other._calibrate({**self.matched, **reach})
        other.parameters = {name: self.parameters[name] for name in factor_priors(self.tested)} | {
            name: replace(prior, centre=self.matched.get(name, prior.centre)) for name, prior in further.items()
        }
        other.unreported = frozenset(name for name in further if name.startswith(LEARNED))
        return other

    def stored(self, values: Mapping[str, float]) -> Changes:
        """The changes that keep those factors, and any learned correction, in the ship file."""
        changes = super().stored({name: value for name, value in values.items() if not name.startswith(LEARNED)})
        table = correction_table({**self.factors, **values})
        return {path: each | {"correction": table} if table else each for path, each in changes.items()}

    @cached_property
    def tested(self) -> bool:
        """Whether the ship file gives her hull's linear terms, or her hull law's own."""
        return self.name in self.loading.condition.hull_laws or not {"y_v", "n_v", "n_r"} & set(self.found.methods)

    @property
    def measured(self) -> bool:
        """Whether this very law rests on tests, on a calibration, or on her own circles or zigzags."""
        figured = bool(self.corrections and "steering" in self.corrections.own)
        tested = self.tested and self.name in ("mmg", *self.loading.condition.hull_laws)
        return figured or (not self.loading.hull_assumed and (self.settled or tested))

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model, with every estimate behind it."""
        return force_label(self, orders, environment, rate_given=bool(self._rate_given))

    @staticmethod
    @cache
    def kernel() -> Callable[..., None]:
        """The compiled entry point."""
        from wheelover.models.forces.compiled.flight import fly

        return fly

    def read(self, constants: Record, times_s: Array, states: Array) -> Array:
        """For each state, a row of readings and then three accelerations. NaN revolutions are filled in."""
        from wheelover.models.forces.compiled.flight import read

        out = np.empty((len(states), at.READINGS + 3))
        read(constants, np.ascontiguousarray(times_s, float), states, out)
        return out

    @cached_property
    def scales(self) -> Array:
        """A typical size for each state. The machinery moves on exact ramps, so its sizes do not matter."""
        return np.concatenate([super().scales, np.ones(at.FORCE_STATES - ENGINE - 1)])

    def state_vector(self, start: State, environment: Environment = CALM) -> Array:
        """The integrator's state for `start`. NaN revolutions ask compiled code for those that hold her speed."""
        rpm = start.rpm
        if rpm is None and start.ordered_speed_kn is not None:
            rpm = self.rpm_for(
                start.ordered_speed_kn, Environment(depth_m=None if environment.varies else environment.depth_m)
            )
        return starting_states(self.loading.ship, start, rpm)

    @property
    def rpm_range(self) -> tuple[float, float] | None:
        """From her telegraph's full astern to her engine's rating."""
        ahead = 60 * self.fields["most_revolutions"]
        return (-min(self.found.values["full_astern_rpm"], ahead), ahead) if self.can(Ability.ENGINE) else None

    def rpm_for(self, speed_kn: float, environment: Environment = CALM) -> float:
        """The revolutions that hold a speed on a straight course, with no wind."""
        held = self.steady(speed_kn, 0.0, environment)
        return held.rpm or 0.0 if held else 0.0

    def in_environment(self, environment: Environment) -> Record:
        """Her constants, with the environment's filled in."""
        constants = np.frombuffer(bytearray(self._bytes), self.constants.dtype)
        if environment is not CALM and environment != CALM:
            for name, value in environment_fields(self.found, environment).items():
                constants[name] = value
        return constants

    def engine_commands(self, order: Order, start: State, row: int) -> list[Command]:
        """The commands for an order's engines and thrusters."""
        if order.helm_only:
            return []
        try:
            rpm, pitch = self._named(order.engine, start) if order.engine else (None, None)
            if order.speed_kn is not None:
                rpm, pitch = self.rpm_for(order.speed_kn), 1.0
            logged = order.engine_rate_rpm_s is not None
            most_rpm = math.inf if logged else OVERSPEED * 60 * self.fields["most_revolutions"]
            return machinery_commands(self.found, order, rpm, pitch, max(most_rpm, abs(rpm or 0), abs(start.rpm or 0)))
        except InputError as error:
            raise InputError(f"row {row}: {error.message}", "orders") from None

    def from_log(self, orders: list[Order], start: State, length_s: float) -> tuple[list[Order], State, list[str]]:
        """A log's orders and first state as her machinery takes them, and notes on what it had to leave out."""
        return logged_orders(self, orders, start)

    def _named(self, engine: str, start: State) -> tuple[float | None, float]:
        if fold_name(engine) == "ahead":
            return self.rpm_for(
                start.ordered_speed_kn or start.speed_kn
            ) if start.rpm is None else start.rpm, start.pitch
        position, rpm, pitch = telegraph_setting(self.found, engine)
        speed_kn = position.speed_kn.get(self.loading.name) if position else None
        # A calibrated resistance changes the revolutions that an order's speed needs, and the speed is what is meant.
        if (
            rpm is not None
            and speed_kn
            and (math.isnan(rpm) or (rpm > 0 and pitch == 1 and "resistance" in self.factors))
        ):
            return self.rpm_for(speed_kn), pitch
        if rpm is not None and math.isnan(rpm):
            raise InputError(f"the telegraph order '{engine}' has neither rpm nor a speed in this condition. Add one.")
        return rpm, pitch

    def steady(
        self, speed_kn: float, heading_deg: float, environment: Environment, engine_of: State | None = None
    ) -> State | None:
        """The straight run on that heading, with the drift and standing helm that the weather needs."""
        blown = environment.wind is not None or environment.waves is not None
        key = speed_kn, heading_deg if blown else 0.0, environment, engine_of.rpm if engine_of and blown else None
        if key not in self._steady:
            if len(self._steady) > 1000:
                self._steady = {}
            self._steady[key] = straight_run(self, speed_kn, heading_deg, environment, key[3], blown)
        found = self._steady.get(key)
        return found and replace(found, heading_deg=heading_deg)

    def first_state(self, speed_kn: float, heading_deg: float, environment: Environment, steered: bool) -> State:
        """With neutral helm; or if the helmsman has had her all along, as she would settle in that weather."""
        held = self.steady(speed_kn, heading_deg, environment) if steered and not environment.varies else None
        return held or State(speed_kn, heading_deg, rudder_deg=math.degrees(self.fields.get("neutral", 0.0)))

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track at `times_s`. Each force can be read off it, and is worked out when it is first asked for."""
        constants, y = self.in_environment(environment), self.state_vector(start, environment)
        field = Field(self.found, environment) if environment.calls_back else None
        if field:
            constants["field"] = field.address
            self.read(constants, np.zeros(1), y[None])
            carried = field.at(0.0, start.north_m, start.east_m)[0] / direction(start.heading_deg)
            y[SURGE], y[SWAY] = y[SURGE] + carried.real, y[SWAY] + carried.imag
        try:
            states, channels, plant = self.flight(constants, y, self.commands(orders, start), times_s)
        finally:
            if field and field.error:
                raise field.error
        readings = partial(self._readings, constants, field or environment, times_s, states)
        channels = self.machinery_channels(states) | channels
        if field or environment.depth_m is not None:
            taken = readings()
            channels |= {"squat_m": taken[at.SQUAT]} if environment.depth_m is not None else {}
            channels |= {"depth_m": np.minimum(taken[at.DEPTH], 11_000.0)} if callable(environment.depth_m) else {}
            channels |= {"surge_ms": states[SURGE] - taken[at.CURRENT_U], "sway_ms": states[SWAY] - taken[at.CURRENT_V]}
        track = self.track(times_s, states, start, channels, lambda: force_channels(readings()))
        track.warnings.extend(
            force_warnings(self.name, self.found, self.measured, environment, track, self.fields["most_revolutions"])
        )
        if self.unmet and orders:
            track.warnings.extend(each for group in groups_in(orders) for each in self.unmet.get(group, ()))
        if self.record:
            track.warnings.extend(outside_fit(self.record, self.name, start, orders, track, environment))
        return replace(track, plant=plant, warnings=plant.warnings() + track.warnings) if plant else track

    def flight(
        self, constants: Record, y: Array, commands: Array, times_s: Array
    ) -> tuple[Array, dict[str, Array], PlantReport | None]:
        """The states; and for a ship with an electric plant, its channels and its report."""
        return self.integrate(constants, y, commands, times_s), {}, None

    def commands(self, orders: Sequence[Order], start: State) -> Array:
        """Orders as the integrator's table."""
        table = super().commands(orders, start) if self.loading.ship.pods is None else self._for_pods(orders, start)
        if exchange := onto_her_telegraph(self, orders, start):
            return np.insert(table, int(table[:, WHEN].searchsorted(exchange[0][WHEN])), exchange, axis=0)
        return table

    def _for_pods(self, orders: Sequence[Order], start: State) -> Array:
        """Helm orders turn both pods."""
        rate = self.fields["rudder_rate"]
        both = [
            replace(order, port_pod_deg=order.rudder_deg)
            if order.rudder_deg is not None
            and order.heading_deg is None
            and order.port_pod_deg is None
            and self.loading.ship.propeller.count > 1
            else order
            for order in orders
        ]
        table = super().commands(both, start)
        halts = [(order.t_s, at.PORT_POD, math.nan, rate) for order in orders if order.heading_deg is not None]
        table = np.vstack([table, np.reshape(halts, (-1, 4))])
        return table[np.argsort(table[:, 0], kind="stable")]

    def _readings(self, constants: Record, held: object, times_s: Array, states: Array) -> Array:
        """`held` is whatever `constants` points to, which has to live as long as the track does."""
        return self.read(constants, times_s, np.ascontiguousarray(states[: at.FORCE_STATES].T)).T

    def machinery_channels(self, states: Array) -> dict[str, Array]:
        """What her engines and thrusters did, for those that she has."""
        ship = self.loading.ship
        channels = {"rpm": 60 * states[ENGINE]}
        if ship.propeller.count > 1:
            sides = {"starboard_rpm": channels["rpm"], "port_rpm": 60 * states[at.PORT_ENGINE]}
            channels = {"rpm": (sides["starboard_rpm"] + sides["port_rpm"]) / 2, **sides}
        if ship.propeller.controllable:
            channels["pitch"] = states[at.PITCH]
        if ship.pods and ship.propeller.count > 1:
            channels |= {
                "starboard_pod_deg": np.degrees(states[RUDDER]),
                "port_pod_deg": np.degrees(states[at.PORT_POD]),
            }
        for unit in ship.thrusters:
            channels[f"{unit.position}_thruster"] = states[at.BOW if unit.position == "bow" else at.STERN]
        return channels
