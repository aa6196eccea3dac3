"""What the nonlinear models share: turning orders into commands, and running the compiled integrator."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from functools import cache, cached_property
from itertools import cycle
from typing import Any, cast

import numpy as np

from wheelover.cancelling import stop_if_cancelled
from wheelover.cores import in_threads, usable_cores
from wheelover.errors import FlightError, check_range
from wheelover.models.abilities import Ability
from wheelover.models.contract import Fleet, Flyer, Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Family
from wheelover.models.orders import Order, State
from wheelover.models.solver import layout
from wheelover.models.solver.layout import (
    BY_MODEL,
    EAST,
    HAND_STEERING,
    HEADING,
    HELM_TRIM,
    NORTH,
    RUDDER,
    SURGE,
    SWAY,
    Record,
)
from wheelover.models.track import Track
from wheelover.ship.schema import Loading
from wheelover.ship.steering_gear import steering_gear
from wheelover.units import GRAVITY_MS2, KNOT_MS, Array

Command = tuple[float, float, float, float]

# The error allowed in one step, as a share of the ship's length, of a radian, or of a typical speed.
TOLERANCE = 2e-7
# Starting a thread takes as long as a few flights do.
_LEAST_TO_A_CORE = 10


class CompiledModel(Family, ABC):
    """A model whose equations the compiled integrator solves. `constants` is its one-element structured array."""

    abilities: Collection[str] = frozenset({Ability.HELM, Ability.HEADING, Ability.SPEED})
    offers: Collection[str] = frozenset({Ability.DRIFT, Ability.PARAMETERS, Ability.PARTICULARS})
    constants: Record
    tolerance: float = TOLERANCE
    space_rows = 19

    @property
    def rudder_rate_deg_s(self) -> float:
        """How fast her rudder moves."""
        return math.degrees(self.constants["rudder_rate"][0])

    @property
    def gear_deg_s(self) -> float:
        """The same, as the contract asks for it."""
        return self.rudder_rate_deg_s

    def with_tolerance(self, tolerance: float | None) -> Model:
        """The same with another error allowed in a step."""
        if tolerance is None:
            return self
        other = copy.copy(self)
        other.tolerance = check_range("tolerance", tolerance, 1e-13, 1e-3)
        return other

    def roughly(self) -> Model:
        """With a hundred times the usual error allowed in a step."""
        return self.with_tolerance(100 * TOLERANCE)

    def flyer(self, environment: Environment) -> Flyer:
        """Flies from a table of commands, and makes no track."""
        return Flyer(self, environment) if environment.calls_back else _CompiledFlyer(self, environment)

    def fleet(self, variants: Sequence[Model]) -> Fleet:
        """Flies them as one batch on every core, unless a plant has to be solved with each."""
        return Fleet(variants) if self.loading.ship.plant else _CompiledFleet(self, variants)

    @staticmethod
    @abstractmethod
    def kernel() -> Callable[..., None]:
        """The compiled entry point, imported on first use."""

    @abstractmethod
    def state_vector(self, start: State, environment: Environment = CALM) -> Array:
        """The integrator's state for `start`."""

    @abstractmethod
    def engine_commands(self, order: Order, start: State, row: int) -> list[Command]:
        """The commands for whatever in an order is not helm or heading."""

    @abstractmethod
    def in_environment(self, environment: Environment) -> Record:
        """Her constants, with the environment's filled in."""

    @cached_property
    def scales(self) -> Array:
        """A typical size for each state, against which its error is judged."""
        length = self.loading.ship.length_m
        speed = 0.1 * math.sqrt(GRAVITY_MS2 * length)
        return np.array([length, length, 1.0, speed, speed, speed / length, 1.0, 10.0, speed])

    def commands(self, orders: Sequence[Order], start: State) -> Array:
        """Orders as the integrator's table of (time, state, value, rate)."""
        stop_if_cancelled()
        rows: list[Command] = []
        gear = self.constants["rudder_rate"].item(0)
        for row, order in enumerate(orders, 1):
            t = order.t_s
            if order.heading_deg is not None:
                # The rudder stops where it is, for the helmsman to take over.
                rows += [(t, HEADING, math.radians(order.heading_deg), BY_MODEL), (t, RUDDER, math.nan, math.inf)]
                if order.rudder_deg is not None:
                    rows.append((t, HELM_TRIM, math.radians(order.rudder_deg), math.inf))
            elif order.rudder_deg is not None:
                rows.append((t, HEADING, HAND_STEERING, BY_MODEL))
                rate = math.radians(order.rudder_rate_deg_s) if order.rudder_rate_deg_s else gear
                rows.append((t, RUDDER, math.radians(order.rudder_deg), rate))
            rows += self.engine_commands(order, start, row)
        return np.array(rows, float) if rows else np.empty((0, 4))

    def integrate_many(
        self, constants: Record, y: Array, commands: Array, times_s: Array, scales: Array, rows: int = 0
    ) -> tuple[Array, Array]:
        """Fly a batch of ships under the same commands, without the GIL. All else has a leading axis for the ship.

        Returns the first `rows` states (or all) at each time, and each flight's status and last time.
        """
        out, ended = np.empty((len(y), rows or y.shape[1], times_s.shape[1])), np.empty((len(y), 2))
        space = np.empty((self.space_rows, y.shape[1]))
        self.kernel()(
            constants, y, self.tolerance * scales, commands, np.ascontiguousarray(times_s, float), out, space, ended
        )
        return out, ended

    def integrate(self, constants: Record, y: Array, commands: Array, times_s: Array) -> Array:
        """Every state at each time, a row a state. `y` is used up."""
        out, ended = self.integrate_many(constants, y[None], commands, times_s[None], self.scales[None])
        check_ending(self.loading, ended[0])
        return out[0]

    def track(
        self,
        times_s: Array,
        states: Array,
        start: State,
        more: dict[str, Array] | None = None,
        forces: Callable[[], dict[str, Array]] | None = None,
    ) -> Track:
        """The track that those states make, with `more` channels."""
        shown = np.empty((5, len(times_s)))
        channels = {"rate_deg_s": shown[3], "turned_deg": shown[4], "surge_ms": states[SURGE], "sway_ms": states[SWAY]}
        if more:
            channels |= more
        _instruments()(states, channels["surge_ms"], channels["sway_ms"], float(start.heading_deg), shown)
        return Track(times_s, states[NORTH], states[EAST], shown[0], shown[1], shown[2], channels, [], forces)


@cache
def _instruments() -> Callable[..., None]:
    from wheelover.models.solver.compiled.instruments import read_instruments

    return read_instruments


class _CompiledFlyer(Flyer):
    def __init__(self, model: CompiledModel, environment: Environment) -> None:
        super().__init__(model, environment)
        self._compiled, self._constants = model, model.in_environment(environment)

    def prepare(self, orders: Sequence[Order], start: State) -> Array:
        return self._compiled.commands(orders, start)

    def motion(self, prepared: Array, start: State, times_s: Array) -> Array:
        y = self._compiled.state_vector(start, self.environment)
        return self._compiled.integrate(self._constants, y, prepared, times_s)[: layout.SWAY + 1]


class _CompiledFleet(Fleet):
    lets_go = True

    def __init__(self, model: CompiledModel, variants: Sequence[Model]) -> None:
        super().__init__(variants)
        self._model, self._variants = model, cast("Sequence[CompiledModel]", variants)
        self._rows = np.array([each.constants.view(float) for each in self._variants])
        self._scales = np.tile(model.scales, (len(variants), 1))

    def prepare(self, orders: Sequence[Order], start: State, environment: Environment) -> Any:
        if environment.calls_back or any(order.engine or order.speed_kn for order in orders):
            # What such an order means may differ from one variant to the next.
            return super().prepare(orders, start, environment)
        numbers = self._model.in_environment(environment).view(float)
        slots = np.flatnonzero(numbers != self._model.constants.view(float))
        return self._model.commands(orders, start), environment, slots, numbers[slots]

    def motion(self, prepared: Any, starts: Sequence[State], times_s: Array) -> Array:
        if len(prepared) == 2:
            return super().motion(prepared, starts, times_s)
        commands, environment, slots, numbers = prepared
        rows, count = self._rows.copy(), len(self._rows)
        rows[:, slots] = numbers
        if len(starts) == 1 and (starts[0].rpm is not None or starts[0].ordered_speed_kn is None):
            y = np.tile(self._model.state_vector(starts[0], environment), (count, 1))
        else:
            y = np.array([each.state_vector(start, environment) for each, start in zip(self._variants, cycle(starts))])
        constants, times = rows.view(self._model.constants.dtype)[:, 0], np.tile(times_s, (count, 1))

        def flown(some: slice) -> Array:
            out, ended = self._variants[0].integrate_many(
                constants[some], y[some], commands, times[some], self._scales[some], layout.SWAY + 1
            )
            out[ended[:, 0] != layout.DONE] = np.nan
            return out

        shares = max(min(count // _LEAST_TO_A_CORE, usable_cores()), 1)
        parts = in_threads(
            flown, [slice(count * each // shares, count * (each + 1) // shares) for each in range(shares)]
        )
        return parts[0] if shares == 1 else np.concatenate(parts)


def check_ending(loading: Loading, ended: Array) -> None:
    """Refuse a flight that did not reach its end."""
    status, t_s = ended.tolist()
    if status != layout.DONE:
        fault = "its motion grows without bound" if status == layout.DIVERGED else "it needs too many steps"
        raise FlightError(
            f"{loading.ship.name}: the model cannot be flown past {t_s:.0f} s, where {fault}. "
            "Check the ship file's coefficients, or shorten the run."
        )


def hull_state(start: State, engine: float) -> list[float]:
    """The states that every model begins with."""
    rudder = math.radians(start.rudder_deg)
    motion = [start.speed_kn * KNOT_MS, start.sway_ms, math.radians(start.rate_deg_s)]
    return [start.north_m, start.east_m, math.radians(start.heading_deg), *motion, rudder, rudder, engine]


def steering_fields(loading: Loading, rudder_rate_deg_s: float | None, helm_turn: float) -> dict[str, float]:
    """The steering gear, and a helmsman who suits a ship that one radian of helm swings at `helm_turn`.

    The gains place a well-damped response of about one radian per ship length.
    """
    ship = loading.ship
    return {
        "length": ship.length_m,
        "max_rudder": math.radians(ship.rudder.max_deg),
        "rudder_rate": math.radians(rudder_rate_deg_s or steering_gear(ship).rate_deg_s),
        "helm_gain": min(max(2.0 / helm_turn, 0.5), 4.0),
        "helm_lead": 1.4,
    }
