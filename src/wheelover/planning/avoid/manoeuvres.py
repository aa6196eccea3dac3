"""Trying whole manoeuvres of headings and speeds against the traffic, each by flying it."""

from collections.abc import Sequence

import numpy as np

from wheelover.models.abilities import Ability
from wheelover.models.label import Estimate
from wheelover.models.orders import Order
from wheelover.models.track import Track, merged_times
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.course_change import helm_for
from wheelover.traffic.approaches import Path
from wheelover.units import Array, Points, wrap_180, wrap_360

# After each order she is sampled closely for some lengths, and then ever more widely until she must be steady.
_LENGTHS_AFTER = np.concatenate([np.linspace(0, 14, 57), 14 * np.geomspace(1.08, 40, 30)])
# She has long since regained the speed lost in a turn by this many lengths. A change of speed takes longer.
STEADY_LENGTHS = 200.0
_LENGTHS_AFTER_HELM = _LENGTHS_AFTER[: _LENGTHS_AFTER.searchsorted(STEADY_LENGTHS) + 1]


class Manoeuvres:
    """Own ship under orders of heading and speed. A closed form uses the helm of `helm_deg` for every swing."""

    def __init__(self, search: EvasionSearch, helm_deg: float | None = None) -> None:
        self.search, self.start = search, search.start
        self.length_s = search.model.length_s(search.start.speed_kn)
        exact, helm_deg = search.model.exact_turns, helm_deg or helm_for(search.model, 90.0, search.rudder_deg)
        self._helmsman = exact.helmsman(search.start.speed_kn, helm_deg) if exact else None
        self._last: tuple[list[Order], Track] | None = None

    @property
    def can_slow(self) -> bool:
        """Whether her speed can be changed."""
        return self._helmsman is not None or self.search.model.can(Ability.SPEED)

    @property
    def can_stop(self) -> bool:
        """Whether her engine can be stopped."""
        return self._helmsman is not None or self.search.model.can(Ability.ENGINE)

    def heading(self, change_deg: float) -> float:
        """The heading that lies so far from her first."""
        return wrap_360(self.start.heading_deg + change_deg)

    def fly(self, orders: Sequence[Order], times_s: Array) -> Track:
        """Her track."""
        return (self._helmsman or self.search.model).fly(orders, self.start, times_s, self.search.environment)

    def tried(self, orders: Sequence[Order], times_s: Array) -> Track:
        """The same where only her motion is wanted."""
        return self.fly(orders, times_s) if self._helmsman else self.search.tried(orders, times_s)

    def spelt_out(self, orders: Sequence[Order]) -> list[Order]:
        """The orders as they are given: in a closed form, with the helm for each heading."""
        return self._helmsman.spelt_out(orders, self.start) if self._helmsman else list(orders)

    def estimates(self, orders: Sequence[Order]) -> list[Estimate]:
        """What had to be estimated, beyond the model, to fly them."""
        slows = any(not order.helm_only for order in orders)
        return [self._helmsman.reach(self.start.speed_kn)] if self._helmsman and slows else []

    def track(self, orders: Sequence[Order]) -> Track:
        """Her track until she is steady after the last order."""
        if self._last is None or self._last[0] != orders:
            self._last = list(orders), self._until_steady(orders)
        return self._last[1]

    def _until_steady(self, orders: Sequence[Order]) -> Track:
        given = sorted({order.t_s for order in orders})
        lengths = _LENGTHS_AFTER_HELM if all(order.helm_only for order in orders) else _LENGTHS_AFTER
        parts = [t_s + self.length_s * lengths for t_s in given]
        return self.tried(
            orders,
            merged_times(0.0, *(part[part < until] for part, until in zip(parts, [*given[1:], np.inf], strict=True))),
        )

    def room_m(self, orders: Sequence[Order]) -> float:
        """By how much the worst target clears its distance."""
        return self.room_on(self.track(orders))

    def room_on(self, track: Track) -> float:
        """The same on a track that ends steady."""
        return float(self.search.room_m(path_of(track)))

    def made_good_m(self, track: Track) -> Points:
        """Her places as the distance along her first track, + i the distance to starboard of it."""
        return track.position_m * abs(self.search.velocity_ms) / self.search.velocity_ms

    def settled_s(self, orders: Sequence[Order], heading_deg: float) -> float:
        """When her heading has settled after the last order."""
        track = self.track(orders)
        off = np.flatnonzero(np.abs(wrap_180(track.heading_deg - heading_deg)) > 0.2)
        return max(float(track.t_s[min(off[-1] + 1, len(track.t_s) - 1)]) if len(off) else 0.0, orders[-1].t_s)


def path_of(track: Track) -> Path:
    """A track that ends steady, as a path that runs on."""
    position = track.position_m
    return Path(track.t_s, position, np.array((position[-1] - position[-2]) / (track.t_s[-1] - track.t_s[-2])))
