"""Flying a list of orders on a ship."""

import math
from collections.abc import Sequence

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DURATION_S, MAX_SPEED_KN, MAX_TRACK_POINTS
from wheelover.motion.environment import Current, Environment
from wheelover.motion.models import motion_model
from wheelover.motion.orders import Order, State, check_orders
from wheelover.motion.response import ResponseModel
from wheelover.motion.track import Track
from wheelover.ship.schema import Ship
from wheelover.units import Array


def output_times(duration_s: float, step_s: float) -> Array:
    """Times `step_s` apart from zero, ending exactly on `duration_s`."""
    duration_s = check_range("duration_s", duration_s, 1e-3, MAX_DURATION_S, "s")
    step_s = check_range("step_s", step_s, 1e-6, MAX_DURATION_S, "s")
    count = math.ceil(duration_s / step_s - 1e-9)
    if count >= MAX_TRACK_POINTS:
        raise InputError(f"that gives more than the limit of {MAX_TRACK_POINTS} points. Lengthen the step.", "step_s")
    times = np.arange(count + 1.0) * step_s
    times[-1] = duration_s
    return times


def simulate(
    ship: Ship,
    orders: Sequence[Order] = (),
    *,
    speed_kn: float,
    duration_s: float,
    step_s: float = 1.0,
    heading_deg: float = 0.0,
    current: Current | None = None,
    model: str | None = None,
    condition: str | None = None,
    speed_loss: bool = True,
    rudder_rate_deg_s: float | None = None,
) -> Track:
    """Fly `orders` from a steady straight run at north 0, east 0. `step_s` spaces the output and changes nothing."""
    start = State(
        check_range("speed_kn", speed_kn, -MAX_SPEED_KN, MAX_SPEED_KN, "kn"),
        check_range("heading_deg", heading_deg, 0, 360, "°"),
    )
    check_orders(orders, ship.rudder.max_deg)
    motion = motion_model(ship.loading(condition), model, speed_loss=speed_loss, rudder_rate_deg_s=rudder_rate_deg_s)
    if isinstance(motion, ResponseModel):
        start = motion.steady(start.speed_kn, start.heading_deg, Environment(current))
    return motion.fly(orders, start, output_times(duration_s, step_s), Environment(current))
