"""Flying a list of orders on a ship."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DURATION_S, MAX_SPEED_KN, MAX_TRACK_POINTS, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.carried import fly_in, steered_by
from wheelover.models.choice import AnyModel, loading_for, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import CALM, AnyCurrent, AnyDepth, AnyWind, Environment, Waves, Wind
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order, State, check_orders
from wheelover.models.track import Track
from wheelover.ship.reading import AnyShip
from wheelover.units import Array

_COUNTS = np.arange(4096.0)


@dataclass(frozen=True, eq=False, kw_only=True)
class Simulation(Track):
    """A track that also says which model flew it."""

    find_model: Callable[[], ModelLabel] = field(repr=False)

    def __getstate__(self) -> dict[str, object]:
        return super().__getstate__() | {"model": self.model, "find_model": None}

    @cached_property
    def model(self) -> ModelLabel:
        """The model, and every estimate behind it."""
        return self.find_model()


def output_times(duration_s: float, step_s: float) -> Array:
    """Times `step_s` apart from zero, ending exactly on `duration_s`."""
    duration_s = check_range("duration_s", duration_s, 1e-3, MAX_DURATION_S, "s")
    step_s = check_range("step_s", step_s, 1e-6, MAX_DURATION_S, "s")
    count = math.ceil(duration_s / step_s - 1e-9)
    if count >= MAX_TRACK_POINTS:
        raise InputError(f"that gives more than the limit of {MAX_TRACK_POINTS} points. Lengthen the step.", "step_s")
    times = step_s * (_COUNTS[: count + 1] if count < len(_COUNTS) else np.arange(count + 1.0))
    times[-1] = duration_s
    return times


def simulate(
    ship: AnyShip,
    orders: Sequence[Order] = (),
    *,
    speed_kn: float,
    duration_s: float,
    step_s: float = 1.0,
    heading_deg: float = 0.0,
    current: AnyCurrent = None,
    wind: AnyWind = None,
    depth_m: AnyDepth = None,
    waves: Waves | None = None,
    model: AnyModel = None,
    condition: str | None = None,
    speed_loss: bool = True,
    rudder_rate_deg_s: float | None = None,
    simplified: bool = False,
    tolerance: float | None = None,
) -> Simulation:
    """The track that follows from orders, starting from a straight run at north 0, east 0.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        orders: In time order. With no engine order she keeps the revolutions that hold her first speed.
        speed_kn: Her first speed through the water, in knots, negative astern.
        duration_s: How long to run, in seconds.
        step_s: The spacing of the output, in seconds. It never changes the result.
        heading_deg: Her first heading, in degrees true.
        current: A `Current`, or a function of (t_s, north_m, east_m). By default still water.
        wind: A `Wind`, or such a function. By default calm.
        depth_m: The water's depth in m, or such a function. By default deep.
        waves: The sea. By default none.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.
        speed_loss: False to turn without losing speed.
        rudder_rate_deg_s: How fast the rudder moves, in degrees a second. By default as the model has it.
        simplified: Use a force model's old equations, with no coupling to surge.
        tolerance: The error allowed in a step of the integrator, from 1e-13 to 1e-3. By default 2e-7.

    Returns:
        A `Track`, whose `model` says what it was simulated on.

    Method:
        Linear and surge models are solved exactly (Kalinichenko, 2017). Others, such as the MMG model (Yasukawa and
        Yoshimura, 2015), are integrated by Tsitouras's method, with a step ending at every order.
    """
    speed_kn = check_range("speed_kn", speed_kn, -MAX_SPEED_KN, MAX_SPEED_KN, "kn")
    heading_deg = check_range("heading_deg", heading_deg, 0, 360, "°")
    orders = list(orders)
    calm = current is None and wind is None and depth_m is None and waves is None
    loading = loading_for(ship, model, condition)
    environment = CALM if calm else Environment(current, wind, depth_m, waves)
    check_orders(orders, loading.ship.rudder.max_deg)
    motion = make_model(
        loading,
        model,
        needs=() if calm and model is not None else [*environment.least_needs, *[Ability.HELM] * (model is None)],
        prefers=() if model else [*_preferred(orders, speed_kn), *environment.needs],
        speed_loss=speed_loss,
        rudder_rate_deg_s=rudder_rate_deg_s,
        simplified=simplified,
    )
    steered = bool(orders) and orders[0].t_s == 0 and orders[0].heading_deg == heading_deg
    start = motion.first_state(speed_kn, heading_deg, environment, steered)
    flown = _with_standing_helm(motion, orders, start, environment)
    exact, times_s = motion.with_tolerance(tolerance), output_times(duration_s, step_s)
    by_hand = steered_by(exact, flown, start) if all(order.helm_only for order in orders) else None
    track = fly_in(exact, flown, start, times_s, environment, by_hand)
    if not calm:
        track.channels.update(_surroundings(track, environment))
    if loading.ship.pods and loading.ship.propeller.count == 1:
        track.channels["pod_deg"] = track.rudder_deg
    if orders and orders[-1].t_s > duration_s:
        track.warnings.append(f"The run ends before the order at {orders[-1].t_s:g} s.")
    # A frozen dataclass sets its fields slowly, and these have been set once already.
    run = object.__new__(Simulation)
    vars(run).update(vars(track), find_model=partial(motion.label, orders, start, environment))
    return run


def _with_standing_helm(model: Model, orders: Sequence[Order], start: State, environment: Environment) -> list[Order]:
    """Told to steady her after a turn in a steady wind or sea, the helmsman knows what helm she will carry."""
    blown = (environment.wind or environment.waves) and not environment.varies and start.speed_kn > 0
    known = list(orders)
    for at, (before, order) in enumerate(pairwise(orders) if blown else (), 1):
        turned = before.heading_deg is None and before.rudder_deg is not None
        if turned and order.heading_deg is not None and order.rudder_deg is None:
            held = model.steady(start.speed_kn, order.heading_deg, environment, start)
            known[at] = replace(order, rudder_deg=held.rudder_deg) if held else order
    return known


def _surroundings(track: Track, environment: Environment) -> dict[str, Array]:
    """The wind, depth and waves that she met, so that the track can be read back as a log."""
    wind, depth_m, waves = environment.wind, environment.depth_m, environment.waves
    found: dict[str, Any] = {}
    if callable(wind):
        places = zip(track.t_s.tolist(), track.north_m.tolist(), track.east_m.tolist(), strict=True)
        met = [wind(*place) or Wind(0.0, 0.0) for place in places]
        found |= {"wind_from_deg": [each.from_deg % 360 for each in met]}
        found |= {"wind_speed_kn": [each.speed_kn for each in met]}
    elif wind:
        found |= {"wind_from_deg": wind.from_deg % 360, "wind_speed_kn": wind.speed_kn}
    if depth_m is not None and not callable(depth_m):
        found["depth_m"] = depth_m
    if waves:
        found |= {"wave_from_deg": waves.from_deg % 360, "wave_height_m": waves.height_m}
    return {name: np.full(len(track.t_s), values, float) for name, values in found.items()}


def _preferred(orders: Sequence[Order], speed_kn: float) -> list[Ability]:
    """Any order to the engine is best flown on a model that has one."""
    driven = speed_kn < MIN_PLANNING_SPEED_KN or not all(order.helm_only for order in orders)
    return [Ability.ENGINE] * driven + [Ability.HEADING] * any(order.heading_deg is not None for order in orders)
