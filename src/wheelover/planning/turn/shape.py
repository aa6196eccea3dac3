"""One turn between two legs, flown from the origin and slid along the first leg until it ends on the second."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, delayed
from wheelover.models.swing import Swing
from wheelover.models.track import Track, merged_times
from wheelover.planning.course_change import find_swing, helm_for, holding
from wheelover.planning.leg import Leg, hold_course
from wheelover.planning.turn.size import helm_giving, radius_of
from wheelover.units import Array, direction, wrap_180

NO_TURN_DEG = 1e-4
REVERSAL_DEG = 179.99


@dataclass(frozen=True)
class TurnCheck:
    """How the flown plan ends: her distance to starboard of the new leg, and her error in heading."""

    cross_track_m: float
    heading_error_deg: float


@dataclass(frozen=True)
class Turn:
    """A turn's orders and its place. `times_s` draw it from the wheel-over until she has settled on the new leg."""

    model: Model
    environment: Environment
    first: Leg
    second: Leg
    swing: Swing
    times_s: Array
    wheel_over_distance_m: float
    swing_deg: float
    track: Track

    @property
    def helm_deg(self) -> float:
        """The first helm order."""
        return self.swing.orders[0].rudder_deg or 0.0

    @cached_property
    def radius_m(self) -> float:
        """The radius of the middle half of the swing, over the ground."""
        return radius_of(self.track, self.swing_deg)

    @property
    def rate_deg_min(self) -> float:
        """Her highest rate of turn."""
        return 60 * float(np.abs(self.track.rate_deg_s).max())

    def orders(self, start_s: float) -> list[Order]:
        """Every order from `t_s = 0`, if the wheel goes over at `start_s`."""
        return holding(self.first.state, start_s) + delayed(self.swing.orders, start_s)

    def fly(self, orders: list[Order], start_s: float) -> Track:
        """Her track under orders that put the wheel over at `start_s`."""
        count = min(math.ceil(start_s / 5), 100)
        approach = np.arange(count) * (start_s / max(count, 1))
        times = merged_times(approach, start_s + self.times_s, [order.t_s for order in orders])
        return self.model.fly(orders, self.first.state, times, self.environment)

    def start_for(self, distance_m: float) -> float:
        """The wheel-over time for a waypoint `distance_m` ahead; negative if it has passed."""
        return (distance_m - self.wheel_over_distance_m) / self.first.ground_speed_ms

    def check(self, track: Track, distance_m: float) -> TurnCheck:
        """Where `track` ends, against the leg that leaves a waypoint `distance_m` ahead."""
        waypoint = distance_m * direction(self.first.course_deg)
        return TurnCheck(
            self.second.offset_m(complex(track.north_m[-1], track.east_m[-1]) - waypoint).imag,
            wrap_180(float(track.heading_deg[-1]) - self.second.heading_deg),
        )


def shape_turn(
    model: Model,
    environment: Environment,
    from_deg: float,
    to_deg: float,
    speed_kn: float,
    rudder_deg: float | None,
    swing: Swing | None = None,
    closing_lengths: float = math.inf,
) -> Turn:
    """The turn from one course made good to another. `swing` saves the search, if its orders are known to serve.

    With `closing_lengths` she is followed only so far after she has settled, which places the turn less exactly.
    """
    first = hold_course(model, from_deg, speed_kn, environment)
    second = hold_course(model, to_deg, speed_kn, environment, first.state)
    change_deg = wrap_180(to_deg - from_deg)
    swing_deg = change_deg + wrap_180(second.heading_deg - to_deg) - wrap_180(first.heading_deg - from_deg)
    swing = swing or find_swing(model, environment, first.state, swing_deg, helm_for(model, swing_deg, rudder_deg))
    times = swing.times_within(closing_lengths * model.length_s(speed_kn))
    track = model.for_motion().fly(swing.orders, first.state, times, environment)
    offsets = track.position_m / direction(to_deg)
    wheel_over_m = -float(offsets[-1].imag) / math.sin(math.radians(change_deg))
    # Keep the track until she is a few lengths along the new leg, and has all but stopped closing on it.
    ahead_m = offsets.real - np.interp(swing.settled_s, track.t_s, offsets.real)
    closing = (np.abs(offsets.imag - offsets[-1].imag) > 0.1) | (ahead_m < 3 * model.loading.ship.length_m)
    closing |= np.abs(track.turned_deg - swing_deg) > 0.01
    times = track.t_s[: np.flatnonzero(closing)[-1] + 2]
    return Turn(model, environment, first, second, swing, times, wheel_over_m, swing_deg, track)


def sized_turn(
    model: Model,
    environment: Environment,
    from_deg: float,
    to_deg: float,
    speed_kn: float,
    rudder_deg: float | None = None,
    radius_m: float | None = None,
    rate_deg_min: float | None = None,
) -> tuple[Turn, bool]:
    """The turn with that helm, radius or rate, and whether it has it. If it has not, it is the nearest."""

    @cache
    def shaped(helm_deg: float | None) -> Turn:
        return shape_turn(model, environment, from_deg, to_deg, speed_kn, helm_deg)

    def sharpness(helm_deg: float) -> float:
        return 1 / max(shaped(helm_deg).radius_m, 1e-9) if radius_m else shaped(helm_deg).rate_deg_min

    wanted = 1 / radius_m if radius_m else rate_deg_min
    if wanted is None:
        return shaped(rudder_deg), True
    helm_deg, found = helm_giving(sharpness, wanted, model.usual_rudder_deg, model.loading.ship.rudder.max_deg)
    return shaped(helm_deg), found
