"""Flying a stop from her present place, and moving its orders until she ends at the point."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from wheelover.models.abilities import Ability
from wheelover.models.carried import fly_in
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.events import first_crossing
from wheelover.models.orders import Order, State
from wheelover.models.track import Track, merged_times
from wheelover.planning.course_change import standing_helm_deg
from wheelover.planning.keeping import Keeping
from wheelover.planning.leg import Leg
from wheelover.planning.search import root_between
from wheelover.planning.stop.headway import headway_ms
from wheelover.planning.stop.plan import StopPlan
from wheelover.units import KNOT_MS, Array, wrap_180

_ON_POINT_M = 0.5
_LEAD_LENGTHS = 3.0


@dataclass(frozen=True)
class Run:
    """The orders that hold her track and those that stop her; and where she has slowed, beyond + i aside, and when."""

    held: list[Order]
    orders: list[Order]
    miss_m: complex
    end_s: float


@dataclass(frozen=True)
class Aiming:
    """`leg` is how she holds her track at the engine order. In a current that varies, `first` is how until then."""

    plan: StopPlan
    model: Model
    environment: Environment
    leg: Leg
    engine: str
    first: Keeping | None = None

    @property
    def start(self) -> State:
        """Her state now."""
        return self.first.legs[0].state if self.first else self.leg.state

    @cached_property
    def _rough(self) -> Model:
        return self.model.roughly()

    def track(self, orders: Sequence[Order], times_s: Array) -> Track:
        """Her track under orders from now."""
        return fly_in(self.model, orders, self.start, times_s, self.environment)

    def fly(self, given: Sequence[Order]) -> Run:
        """Her run under those orders, with the helmsman holding the leg until the first."""
        state, engine_s = self.start, next(each.t_s for each in given if each.engine)
        standing_deg = None if self.model.exact_speed else standing_helm_deg(state)
        given = sorted(given, key=lambda order: order.t_s)
        held = self.first.orders(1e-3, given[0].t_s, state.heading_deg) if self.first else []
        orders = [Order(0.0, standing_deg, state.heading_deg), *held]
        braking_s = (self.plan.end_s or 0.0) - (self.plan.start_s or 0.0)
        for points in (120, 200):
            times = engine_s + braking_s * np.linspace(0, 2, 200)[:points]
            track = fly_in(self._rough, [*orders, *given], state, times, self.environment)
            speed_ms = headway_ms(track, self.plan.over_ground, self.leg.course_deg, self.environment)
            if (end_s := first_crossing(times, -speed_ms, -self.plan.final_speed_kn * KNOT_MS)) is not None:
                break
        end_s = engine_s + braking_s if end_s is None else end_s
        return Run(orders, list(given), self.offset_m(track.position_at(end_s)), end_s)

    def offset_m(self, position_m: complex) -> complex:
        """A place as its distance beyond the point + i its distance to starboard."""
        return self.leg.offset_m(position_m) - self.plan.distance_m

    def on_the_mark(self, before: Sequence[Order], after: Sequence[Order], engine_s: float) -> Run:
        """The run with the engine order moved until she stops abreast of the point. `after` is timed from it."""
        for _ in range(4):
            moved = [replace(each, t_s=each.t_s + engine_s) for each in (Order(0.0, engine=self.engine), *after)]
            run = self.fly([*(replace(each, t_s=min(each.t_s, engine_s)) for each in before), *moved])
            next_s = max(engine_s - run.miss_m.real / self.leg.ground_speed_ms, 0.0)
            if abs(run.miss_m.real) < _ON_POINT_M or next_s == engine_s:
                break
            engine_s = next_s
        return run

    def in_good_time(self, aim: Order) -> tuple[float, float]:
        """The course to aim her off, and when. A model that turns at once gets a gentler one some lengths sooner."""
        if self.model.can(Ability.HELM) or aim.t_s < (self.plan.start_s or 0.0):
            return aim.heading_deg or 0.0, aim.t_s
        lead_s = min(_LEAD_LENGTHS * self.model.length_s(self.plan.speed_kn), aim.t_s)
        share = 1 / (1 + lead_s * self.plan.speed_kn * KNOT_MS / max(self.plan.through_water_m or 0.0, 1.0))
        return self.leg.heading_deg + share * wrap_180(
            (aim.heading_deg or 0.0) - self.leg.heading_deg
        ), aim.t_s - lead_s

    def aimed_off(self, exact_deg: float, since_s: float) -> Run:
        """The run on a whole degree near the exact heading, taken at the place that brings her to the point."""
        start_s = engine_s = self.plan.start_s or 0.0
        runs = []
        for course_deg in sorted({math.floor(exact_deg), math.ceil(exact_deg)}, key=lambda each: abs(each - exact_deg)):

            @cache
            def run(at_s: float, course_deg: float = course_deg % 360) -> Run:
                nonlocal engine_s
                found = self.on_the_mark([Order(at_s, heading_deg=float(course_deg))], [], engine_s)
                engine_s = next(each.t_s for each in found.orders if each.engine)
                return found

            rate_ms = self.leg.ground_speed_ms * math.radians(wrap_180(course_deg - self.leg.heading_deg))
            runs.append(first := run(since_s))
            if abs(first.miss_m) < _ON_POINT_M:
                break
            # Each second sooner on that course takes her so much further aside, unless the current has it otherwise.
            for times in (1.5, 6.0, -6.0):
                other_s = min(max(since_s + times * first.miss_m.imag / (rate_ms or math.inf), 0.0), start_s)
                at_s = root_between(lambda t_s: run(t_s).miss_m.imag, since_s, other_s, 0.2)
                runs.append(run(other_s if at_s is None else at_s))
                if at_s is not None:
                    return runs[-1]
        return min(runs, key=lambda each: abs(each.miss_m))

    def whole(self, run: Run) -> tuple[list[Order], Track]:
        """A run's orders from now, and her track until she has slowed."""
        orders, first_s = [each for each in (*run.held, *run.orders) if each.t_s < run.end_s], run.orders[0].t_s
        return orders, self.track(
            orders, merged_times(np.linspace(0, first_s, 50), np.linspace(first_s, run.end_s, 250))
        )
