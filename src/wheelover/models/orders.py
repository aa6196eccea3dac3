"""Orders, and the state that a ship starts from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DURATION_S, MAX_ORDERS
from wheelover.models.abilities import Ability
from wheelover.units import KNOT_MS, direction

_RATES = ("rudder_rate_deg_s", "engine_rate_rpm_s", "pitch_rate_s", "thruster_rate_s")
_TIMING = ("t_s", *_RATES)
_HELM = frozenset((*_TIMING, "rudder_deg", "heading_deg"))
_ORDERED = (Ability.HELM, Ability.HEADING, Ability.SPEED, Ability.ENGINE)
_RANGES = {
    "lose_set": (1, 8),
    **dict.fromkeys(("pod_deg", "port_pod_deg", "starboard_pod_deg"), (-360, 360)),
    "speed_kn": (0.01, 100),
    "heading_deg": (-360, 360),
    **dict.fromkeys(_RATES, (1e-9, math.inf)),
    **dict.fromkeys(("rpm", "port_rpm", "starboard_rpm"), (-20_000, 20_000)),
    **dict.fromkeys(("pitch", "bow_thruster", "stern_thruster"), (-1, 1)),
}


@dataclass(frozen=True, repr=False)
class Order:
    """What is ordered at one moment. Each part holds until a later order changes it; None changes nothing.

    Attributes:
        t_s: When, in seconds from the start.
        rudder_deg: The helm in degrees, positive to starboard. Beside a heading, the helmsman starts from it.
        heading_deg: A heading in degrees true, which the helmsman steers until an order has a rudder angle alone.
        engine: "ahead", "stop", "astern" or a position of the ship's telegraph.
        rpm: The screws' revolutions a minute, negative astern.
        rudder_rate_deg_s: The rudder's rate for this order, in degrees a second, whatever its own limit.
        port_rpm: As `rpm`, for the port side alone.
        starboard_rpm: As `rpm`, for the starboard side alone.
        pitch: A share of a controllable screw's design pitch, from −1 to 1.
        bow_thruster: A share of its thrust, from −1 to 1, positive to starboard.
        stern_thruster: The same for the stern thruster.
        engine_rate_rpm_s: The engine's rate for this order, in rpm a second, whatever its own limit.
        speed_kn: Rings for whatever revolutions give this speed, in knots.
        pod_deg: Turns the pods to any angle, in degrees, in the rudder's sense.
        port_pod_deg: As `pod_deg`, for the port side alone.
        starboard_pod_deg: As `pod_deg`, for the starboard side alone.
        lose_set: The generating set whose breaker opens, counted from 1.
        pitch_rate_s: The pitch's rate for this order, as a share of the design pitch a second, whatever its own limit.
        thruster_rate_s: The same for a thruster, as a share of its thrust a second. Its motor is taken to be running.
    """

    t_s: float
    rudder_deg: float | None = None
    heading_deg: float | None = None
    engine: str | None = None
    rpm: float | None = None
    rudder_rate_deg_s: float | None = None
    port_rpm: float | None = None
    starboard_rpm: float | None = None
    pitch: float | None = None
    bow_thruster: float | None = None
    stern_thruster: float | None = None
    engine_rate_rpm_s: float | None = None
    speed_kn: float | None = None
    pod_deg: float | None = None
    port_pod_deg: float | None = None
    starboard_pod_deg: float | None = None
    lose_set: int | None = None
    pitch_rate_s: float | None = None
    thruster_rate_s: float | None = None

    def __repr__(self) -> str:
        return f"Order({', '.join(f'{name}={value!r}' for name, value in vars(self).items() if value is not None)})"

    @property
    def helm_only(self) -> bool:
        """Whether it orders nothing but the rudder or a heading."""
        return _beyond_helm(self) == _NOTHING_BEYOND

    @property
    def needs(self) -> list[Ability]:
        """The abilities that a model must have to obey it."""
        rpm = self.rpm is not None and self.rpm > 0
        ahead = self.engine is not None and not any(word in self.engine.casefold() for word in ("stop", "astern"))
        given = {name for name, value in vars(self).items() if value is not None} - _HELM
        speed = given & {"speed_kn", *["rpm"] * rpm, *["engine"] * ahead}
        helm = self.rudder_deg is not None and self.heading_deg is None
        wanted = helm, self.heading_deg is not None, speed, given - speed
        return [each for each, there in zip(_ORDERED, wanted, strict=True) if there]

    def need_only(self, model: str, row: int, *known: str) -> None:
        """Refuse any part that a model has no way to carry out."""
        for name, value in vars(self).items():
            if value is not None and name not in (*known, *_TIMING):
                raise InputError(
                    f"row {row}: {model} cannot obey {name}. Give only {', '.join(known)}, or choose mmg.", "orders"
                )


_beyond_helm = attrgetter(*(each.name for each in fields(Order) if each.name not in _HELM))
_ranged = attrgetter(*_RANGES)
_NOTHING_BEYOND, _NONE_RANGED = _beyond_helm(Order(0.0)), _ranged(Order(0.0))


@dataclass(frozen=True)
class State:
    """The ship at `t_s = 0`, as a model's `fly` is given her. Speeds are through the water.

    Attributes:
        speed_kn: Her speed along her heading, in knots, negative astern.
        heading_deg: Her heading, in degrees true.
        north_m: How far north of the origin her midship point is, in m.
        east_m: How far east of it, in m.
        sway_ms: Her speed to starboard, in m/s.
        rate_deg_s: Her rate of turn to starboard, in degrees a second.
        rudder_deg: The rudder's angle to starboard, in degrees.
        rpm: The screws' revolutions a minute. By default those that give `ordered_speed_kn` on a straight course.
        ordered_speed_kn: The speed that her engine is set for, in knots. By default the speed that she has.
        pitch: A share of a controllable screw's design pitch.
        port_rpm: The port screw's revolutions a minute. With `starboard_rpm`, it stands in place of `rpm`.
        starboard_rpm: The starboard screw's.
        bow_thruster: The share of its thrust that the bow thruster gives, positive to starboard.
        stern_thruster: The same for the stern thruster.
        port_pod_deg: The port pod's angle, in degrees. By default `rudder_deg`.
        starboard_pod_deg: The same for the starboard pod.
    """

    speed_kn: float
    heading_deg: float = 0.0
    north_m: float = 0.0
    east_m: float = 0.0
    sway_ms: float = 0.0
    rate_deg_s: float = 0.0
    rudder_deg: float = 0.0
    rpm: float | None = None
    ordered_speed_kn: float | None = None
    pitch: float = 1.0
    port_rpm: float | None = None
    starboard_rpm: float | None = None
    bow_thruster: float = 0.0
    stern_thruster: float = 0.0
    port_pod_deg: float | None = None
    starboard_pod_deg: float | None = None

    @property
    def velocity_ms(self) -> complex:
        """Her velocity through the water, north + i east."""
        return complex(self.speed_kn * KNOT_MS, self.sway_ms) * direction(self.heading_deg)


def delayed(orders: Sequence[Order], by_s: float) -> list[Order]:
    """The same orders, each given `by_s` later."""
    # Planners do this thousands of times, and `replace` takes ten times as long.
    moved = [object.__new__(type(order)) for order in orders]
    for new, order in zip(moved, orders, strict=True):
        vars(new).update(vars(order), t_s=order.t_s + by_s)
    return moved


def check_orders(orders: Sequence[Order], max_rudder_deg: float, where: Callable[[int], str] = "row {}".format) -> None:
    """Refuse orders that are out of time order or beyond the ship's limits, naming the row."""
    if len(orders) > MAX_ORDERS:
        raise InputError(f"{len(orders)} orders are more than the limit of {MAX_ORDERS}. Split the run.", "orders")
    before_s = 0.0
    for row, order in enumerate(orders, 1):
        try:
            check_range("t_s", order.t_s, 0, MAX_DURATION_S, "s")
            if order.t_s < before_s:
                raise InputError(f"t_s = {order.t_s:g} comes before the row above. Put the orders in time order.")
            if order.rudder_deg is not None:
                check_range("rudder_deg", order.rudder_deg, -max_rudder_deg, max_rudder_deg, "°")
            if _ranged(order) != _NONE_RANGED:
                for name, value in vars(order).items():
                    if value is not None and name in _RANGES:
                        check_range(name, value, *_RANGES[name])
        except InputError as error:
            raise InputError(f"{where(row)}: {error}", "orders") from None
        before_s = order.t_s
