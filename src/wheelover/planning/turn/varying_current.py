"""A turn in a current that varies by place and time.

She holds each leg by a series of headings. The swing is found in the current at the waypoint, and the wheel-over is
then moved until the whole plan, flown from the start in the current as it is, leaves her on the new leg.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wheelover.models.carried import fly_in, steered_by
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, State, delayed
from wheelover.models.swing import CannotSteerError, Swing
from wheelover.models.track import Track, merged_times
from wheelover.planning.conning.helm import helms_for
from wheelover.planning.conning.steps import Conned, ConningStep, later
from wheelover.planning.conning.swing import ConnedSwing, Conner
from wheelover.planning.conning.words import steering_words
from wheelover.planning.course_change import find_swing, standing_helm_deg
from wheelover.planning.keeping import Keeping, keeping, kept_from_now
from wheelover.planning.swept import breadth_m, swept_path
from wheelover.planning.turn.conning import not_in_fives, wandering
from wheelover.planning.turn.plan import TurnAlternatives, TurnPlan
from wheelover.planning.turn.shape import Turn, TurnCheck
from wheelover.planning.turn.size import radius_of
from wheelover.units import Array, direction, wrap_180

_ON_LEG_M = 0.3
_MOST_TRIES = 10
# She is followed for this many lengths after she is steadied.
_AFTER_LENGTHS = 10.0

# The swing for an alteration from a state, in the water as it is from the wheel-over on.
Swings = Callable[[State, float, Environment], Swing]


@dataclass(frozen=True)
class _Draft:
    """The headings that hold the first leg; the swing; and timed from it, those that hold the second, and the last."""

    held: list[Order]
    swing: Swing
    onward: list[Order]
    heading_deg: float


@dataclass(frozen=True)
class _Flown:
    """The whole plan with the wheel put over at `start_s`. `onward` are the headings that hold the new leg."""

    start_s: float
    swing: Swing
    orders: list[Order]
    onward: list[Order]
    track: Track
    across_m: Array
    heading_deg: float


@dataclass(frozen=True)
class _VaryingTurn:
    plan: TurnPlan
    model: Model
    environment: Environment
    like: Turn

    @cached_property
    def first(self) -> Keeping:
        """The leg into the waypoint."""
        plan = self.plan
        return kept_from_now(self.model, self.environment, plan.from_deg, plan.speed_kn, plan.distance_m)

    @cached_property
    def second(self) -> Keeping:
        """The leg out of it, from about where she is steadied."""
        plan, like = self.plan, self.like
        steady_s = like.swing.orders[-1].t_s
        start_m = (plan.distance_m - like.wheel_over_distance_m) * direction(plan.from_deg)
        along_m = like.second.offset_m(start_m + like.track.position_at(steady_s) - self.waypoint_m).real
        t_s = self.first.time_at(plan.distance_m - like.wheel_over_distance_m) + steady_s
        since, length_m = (
            (t_s, self.waypoint_m + along_m * direction(plan.to_deg)),
            16 * self.model.loading.ship.length_m,
        )
        return keeping(
            self.model, self.environment, plan.to_deg, plan.speed_kn, since, length_m, self.first.legs[0].state
        )

    @property
    def waypoint_m(self) -> complex:
        return self.plan.distance_m * direction(self.plan.from_deg)

    def draft(self, swings: Swings, start_s: float, step_deg: float) -> _Draft:
        """The orders for a wheel-over at about that time, with a new heading for each `step_deg` that she needs."""
        length_s, state = self.first.length_s, self.first.leg_at(start_s).state
        end = self.second.leg_at(self.second.t_s[0] + length_s)
        change_deg = self.like.swing_deg + wrap_180(end.heading_deg - state.heading_deg - self.like.swing_deg)
        there = self.environment.from_there(start_s, self.first.along_at(start_s) * direction(self.plan.from_deg))
        swing = swings(state, change_deg, there)
        steady_s = start_s + swing.orders[-1].t_s
        span_s = steady_s + length_s, steady_s + (_AFTER_LENGTHS - 1) * length_s
        onward = delayed(self.second.orders(*span_s, end.heading_deg, step_deg), -start_s)
        held = self.first.orders(1e-3, start_s - length_s, self.first.legs[0].heading_deg)
        return _Draft(held, swing, onward, (onward[-1].heading_deg if onward else end.heading_deg) or 0.0)

    def fly(self, draft: _Draft, start_s: float) -> _Flown:
        """The whole plan."""
        state, length_s, swing = self.first.legs[0].state, self.first.length_s, draft.swing
        steady_s, standing_deg = start_s + swing.orders[-1].t_s, standing_helm_deg(state)
        hold = [] if self.model.exact_turns or not start_s else [Order(0.0, standing_deg, state.heading_deg)]
        end_s, onward = steady_s + _AFTER_LENGTHS * length_s, delayed(draft.onward, start_s)
        orders = [*hold, *(each for each in draft.held if each.t_s < start_s), *delayed(swing.orders, start_s), *onward]
        turning_s = np.linspace(start_s, steady_s + 2 * length_s, 120)
        times_s = merged_times(np.linspace(0, start_s, 100), turning_s, np.linspace(turning_s[-1], end_s, 40))
        track = fly_in(self.model, orders, state, times_s, self.environment, steered_by(self.model, orders, state))
        across_m = ((track.position_m - self.waypoint_m) / direction(self.plan.to_deg)).imag
        return _Flown(start_s, swing, orders, onward, track, across_m, draft.heading_deg)

    def placed(self, swings: Swings, step_deg: float) -> _Flown:
        """The plan that ends on the new leg; or that of turning at once, if even that is too late."""
        plan = self.plan
        start_s = max(self.first.time_at(plan.distance_m - self.like.wheel_over_distance_m), 0.0)
        slope_ms = -self.like.first.ground_speed_ms * math.sin(math.radians(plan.to_deg - plan.from_deg))
        draft, last = self.draft(swings, start_s, step_deg), None
        for tried in range(_MOST_TRIES):
            flown = self.fly(draft, start_s)
            miss_m = float(flown.across_m[-1])
            if last and abs(miss_m - last.across_m[-1]) > _ON_LEG_M:
                slope_ms = float(miss_m - last.across_m[-1]) / (start_s - last.start_s)
            next_s = max(start_s - miss_m / slope_ms, 0.0)
            if abs(miss_m) < _ON_LEG_M or next_s == start_s:
                break
            # The first move may be far enough to need another swing.
            moved = not tried and abs(next_s - start_s) > self.first.length_s / 4
            draft, last = (self.draft(swings, next_s, step_deg), None) if moved else (draft, flown)
            start_s = next_s
        return flown

    def before_m(self, flown: _Flown) -> float:
        """How far before the waypoint the wheel goes over."""
        return self.plan.distance_m - (flown.track.position_at(flown.start_s) / direction(self.plan.from_deg)).real


def about_the_waypoint(plan: TurnPlan, model: Model, environment: Environment) -> Environment:
    """The uniform current that stands for a varying one: that at the waypoint, when she gets there."""
    if not callable(environment.current):
        return environment
    first = keeping(model, environment, plan.from_deg, plan.speed_kn, (0.0, 0j), plan.distance_m)
    return environment.at(float(first.t_s[-1]), plan.distance_m * direction(plan.from_deg))


def turn_in_varying_current(
    asked: TurnPlan, environment: Environment, like: Turn, sizes: tuple[float | None, float | None]
) -> TurnPlan:
    """The plan, with the helm of `like`, the same turn in a uniform current. `sizes` are any radius and rate asked."""
    model = like.model
    turn = _VaryingTurn(asked, model, environment, like)
    exact = turn.placed(
        lambda state, change_deg, _: find_swing(model, like.environment, state, change_deg, like.helm_deg), 0.2
    )
    track, miss_m = exact.track, float(exact.across_m[-1])
    turning = track.part(track.t_s >= exact.start_s - 1e-6)
    plan = replace(
        asked,
        model=model.label(exact.swing.orders, like.first.state, like.environment),
        heading_before_deg=turn.first.legs[0].heading_deg,
        heading_after_deg=exact.heading_deg,
        start_s=exact.start_s,
        end_s=min(exact.start_s + exact.swing.settled_s, float(track.t_s[-1])),
        wheel_over_distance_m=turn.before_m(exact),
        rudder_deg=like.helm_deg,
        radius_m=_radius_m(turning, like.swing_deg),
        rate_deg_min=60 * float(np.abs(turning.rate_deg_s).max()),
        swept_path=swept_path(model.loading.ship, track),
        orders=exact.orders,
        check=TurnCheck(miss_m, wrap_180(float(track.heading_deg[-1]) - exact.heading_deg)),
        track=track,
        warnings=list(track.warnings),
    )
    if abs(miss_m) > 3 * _ON_LEG_M:
        why = "The waypoint is too close" if not exact.start_s else "No wheel-over was found in this current"
        reason = f"{why}: flown, the best orders leave her {abs(miss_m):.0f} m off the new leg."
        needed_m = (
            math.ceil(max(like.wheel_over_distance_m, asked.distance_m + abs(miss_m))) if not exact.start_s else None
        )
        return replace(plan, reason=reason, nearest=TurnAlternatives(needed_m, miss_m=miss_m))
    return _with_conning(replace(plan, feasible=True), turn, sizes)


def _radius_m(turning: Track, swing_deg: float) -> float:
    turned_deg = turning.turned_deg - turning.turned_deg[0]
    return radius_of(replace(turning, channels=turning.channels | {"turned_deg": turned_deg}), swing_deg)


def _with_conning(plan: TurnPlan, turn: _VaryingTurn, sizes: tuple[float | None, float | None]) -> TurnPlan:
    model, like, rough = turn.model, turn.like, turn.model.roughly()
    for helm in helms_for(model, like.helm_deg, like.swing_deg, *sizes)[:4]:

        def swings(state: State, change_deg: float, there: Environment) -> Swing:
            conner = Conner(
                model, like.environment, state, lambda orders, times: fly_in(rough, orders, state, times, there)
            )
            return conner.swing(change_deg, helm)  # noqa: B023

        try:
            flown = turn.placed(swings, 1.0)
        except CannotSteerError:
            continue
        swing, track = flown.swing, flown.track
        turning = track.part(track.t_s >= flown.start_s - 1e-6)
        radius_m = _radius_m(turning, like.swing_deg)
        if abs(flown.across_m[-1]) > breadth_m(model.loading.ship) / 4 or not helm.serves(radius_m):
            continue
        assert isinstance(swing, ConnedSwing)
        steps = later(swing.steps, flown.start_s, at_distance_m=float(round(turn.before_m(flown))))
        end_s = flown.start_s + min(swing.settled_s, swing.steps[-1].t_s + 4 * turn.first.length_s)
        conned = Conned(
            start_s=flown.start_s,
            end_s=end_s,
            orders=flown.orders,
            track=track,
            radius_m=radius_m,
            rate_deg_min=60 * float(np.abs(turning.rate_deg_s).max()),
            swept_width_m=swept_path(model.loading.ship, track).width_m,
            off_leg_m=float(np.abs(flown.across_m[track.t_s >= end_s]).max()),
            heading_error_deg=wrap_180(float(track.heading_deg[-1]) - flown.heading_deg),
        )
        warnings = plan.warnings + wandering(conned, model)
        return replace(plan, conning=_with_courses(steps, flown.onward), conned=conned, warnings=warnings)
    return not_in_fives(plan, "No helm leaves her on the new leg in this current.")


def _with_courses(steps: list[ConningStep], onward: list[Order]) -> list[ConningStep]:
    """The steps, and then the courses that hold the new leg as the current changes."""
    for order in onward:
        last, course_deg = steps[-1], order.heading_deg or 0.0
        words = steering_words(course_deg, wrap_180(course_deg - (last.heading_deg or 0.0)))
        after_s = float(round(order.t_s - last.t_s))
        steps.append(ConningStep(words=words, after_s=after_s, heading_deg=course_deg, t_s=last.t_s + after_s))
    return steps
