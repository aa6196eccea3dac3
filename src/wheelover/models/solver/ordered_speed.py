"""What the models share whose engine is only a speed ordered: they run ahead, in calm deep water."""

import math
from collections.abc import Sequence

import numpy as np

from wheelover.errors import InputError, check_choice, fold_name
from wheelover.limits import MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.coverage import outside_fit
from wheelover.models.environment import CALM, Environment
from wheelover.models.orders import Order, State
from wheelover.models.solver.layout import ENGINE, Record
from wheelover.models.solver.model import Command, CompiledModel, hull_state
from wheelover.models.track import Track
from wheelover.ship.fitted import FitRecord
from wheelover.units import KNOT_MS, Array


class OrderedSpeedModel(CompiledModel):
    """A compiled model with no screw. `known_over` holds the range that it is known over."""

    known_over: FitRecord | None

    def state_vector(self, start: State, environment: Environment = CALM) -> Array:
        """The integrator's state for `start`."""
        if start.speed_kn < MIN_PLANNING_SPEED_KN:
            raise InputError(f"{self.name} needs headway. Give at least {MIN_PLANNING_SPEED_KN} kn.", "speed_kn")
        return np.array(hull_state(start, (start.ordered_speed_kn or start.speed_kn) * KNOT_MS))

    def in_environment(self, environment: Environment) -> Record:
        """Her constants, with the current filled in."""
        self.need(environment.needs)
        constants = self.constants.copy()
        constants["current_north"], constants["current_east"] = environment.current_ms.real, environment.current_ms.imag
        return constants

    def engine_commands(self, order: Order, start: State, row: int) -> list[Command]:
        """A new speed ordered: in proportion to the revolutions, or by her telegraph."""
        if order.helm_only:
            return []
        if order.speed_kn is not None:
            return [(order.t_s, ENGINE, order.speed_kn * KNOT_MS, math.inf)]
        if Ability.ENGINE in order.needs:
            self.need_for(order, row)
        first_kn = start.ordered_speed_kn or start.speed_kn
        table = {each.order: (each.rpm, speed) for each, speed in self.loading.ahead_orders()}
        named = fold_name(order.engine or "")
        if order.rpm is None:
            speeds = {"ahead": first_kn} | {name: speed for name, (_, speed) in table.items()}
            speed_kn = speeds[check_choice("orders", named, speeds)]
        elif start.rpm:
            speed_kn = first_kn * order.rpm / start.rpm
        elif per_turn := [speed / rpm for rpm, speed in table.values() if rpm]:
            speed_kn = order.rpm * float(np.median(per_turn))
        else:
            raise InputError(f"row {row}: an rpm needs a [[telegraph]] order with rpm and speed_kn. Add one.", "orders")
        return [(order.t_s, ENGINE, speed_kn * KNOT_MS, math.inf)]

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track at `times_s`."""
        y, commands = self.state_vector(start), self.commands(orders, start)
        track = self.track(times_s, self.integrate(self.in_environment(environment), y, commands, times_s), start)
        track.warnings.extend(outside_fit(self.known_over, self.name, start, orders, track))
        return track
