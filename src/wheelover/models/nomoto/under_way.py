"""A linear model that has not recovered from her last turn.

It starts only from a straight run, so the helm that she is still answering is flown again in front of the new orders,
and the speed that she lacks is added afterwards.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from wheelover.models.nomoto.speed_loss import SpeedHistory
from wheelover.models.nomoto.yaw import YawSolution, helm_pieces
from wheelover.models.orders import Order, State, delayed
from wheelover.models.swing import Swing
from wheelover.models.track import Track
from wheelover.units import KNOT_MS, Array, wrap_360

if TYPE_CHECKING:
    from wheelover.models.nomoto.model import LinearModel

# She has forgotten an order after this many lags.
_MEMORY_LAGS = 14
_SMALL_HELM_DEG = 5.0


def fly_on(
    model: "LinearModel", start: State, speed_kn: float, past: Sequence[Order], orders: Sequence[Order], times_s: Array
) -> Track:
    """Her track through the water from `start`, at times that begin with zero."""
    lead_s = -past[0].t_s if past else 0.0
    every = delayed([*past, *orders], lead_s)
    track = model.fly(every, State(speed_kn), times_s + lead_s)
    turned = track.turned_deg - track.turned_deg[0]
    heading = start.heading_deg + turned
    position = (track.position_m - track.position_m[0]) * np.exp(1j * math.radians(heading[0] - track.heading_deg[0]))
    if lacking_kn := start.speed_kn - track.speed_kn[0]:
        lacking_kn = lacking_kn * _fading(model, speed_kn, every, times_s + lead_s)
        velocity = KNOT_MS * lacking_kn * np.exp(1j * np.radians(heading))
        position[1:] += np.cumsum(np.diff(times_s) * (velocity[1:] + velocity[:-1]) / 2)
    return replace(
        track,
        t_s=times_s,
        north_m=position.real,
        east_m=position.imag,
        heading_deg=wrap_360(heading),
        speed_kn=track.speed_kn + lacking_kn,
        channels=track.channels | {"turned_deg": turned},
    )


def remembered(model: "LinearModel", speed_kn: float, past: Sequence[Order]) -> tuple[Order, ...]:
    """Past orders without those that she has forgotten. They still begin with the helm that sets the constants."""
    yaw = model.constants(past[0].rudder_deg or 0.0, speed_kn).yaw
    since_s = -_MEMORY_LAGS * (yaw.t1_s + yaw.t2_s) - yaw.delay_s - 120
    old = [at for at, order in enumerate(past) if order.t_s < since_s and order.rudder_deg == past[0].rudder_deg]
    return tuple(past[max(old, default=0) :])


def _fading(model: "LinearModel", speed_kn: float, orders: Sequence[Order], times_s: Array) -> Array:
    """The share that is left of a lack of speed at the first time. The speed law is linear in the first speed."""
    found = model.constants(orders[0].rudder_deg or model.usual_rudder_deg, speed_kn)
    history = SpeedHistory(orders, speed_kn * KNOT_MS, model.loading.ship.length_m, found.yaw.gain_per_s, found.loss)
    pieces = history.pieces
    current = max(at for at, piece in enumerate(pieces) if piece[0] <= times_s[0])
    history.pieces = []
    for since_s, _, _, tau_s, turning in pieces[current:]:
        share = float(history.at(np.array([since_s]))[0]) if history.pieces else 1.0
        history.pieces.append((since_s, share, 0.0, tau_s, turning))
    shares = history.at(times_s)
    return shares / shares[0] if shares[0] > 1e-6 else np.zeros(len(times_s))


def follow_on(model: "LinearModel", speed_kn: float, given: Sequence[Order], alteration_deg: float) -> Swing:
    """Helm, counter-helm and midships that follow on from the orders `given`, with their helm and constants."""
    from scipy.optimize import brentq

    first_deg, now_s = given[0].rudder_deg or 0.0, -given[0].t_s
    found = model.constants(first_deg, speed_kn)
    yaw, size, past = found.yaw, abs(first_deg), delayed(given, now_s)

    def solved(orders: Sequence[Order]) -> YawSolution:
        return YawSolution(yaw, helm_pieces([*past, *delayed(orders, now_s)], yaw))

    coasting = solved([Order(0.0, 0.0)])
    wanted_deg = float(coasting.at(np.array([now_s]))[0][0]) + alteration_deg
    side = math.copysign(1.0, wanted_deg - coasting.settled_deg)
    lag_s = yaw.t1_s + yaw.t2_s
    longest_s = 3 * (lag_s + (2 * size / yaw.rudder_rate_deg_s if yaw.rudder_rate_deg_s else 0.0)) + 1

    def timed(helm_s: float, counter_s: float) -> list[Order]:
        counter = [Order(helm_s, -side * size)] if counter_s > 0 else []
        return [Order(0.0, side * size), *counter, Order(helm_s + counter_s, 0.0)]

    def checked(helm_s: float) -> list[Order]:
        def rate_left(counter_s: float) -> float:
            return side * solved(timed(helm_s, counter_s)).rate_at(now_s + helm_s + counter_s + yaw.delay_s)

        swinging = lag_s > 0 and rate_left(0.0) > 0
        return timed(helm_s, brentq(rate_left, 0.0, longest_s, xtol=1e-4) if swinging else 0.0)

    net_s = abs(wanted_deg - coasting.settled_deg) / (yaw.gain_per_s * size)
    orders = checked(brentq(lambda t: solved(checked(t)).settled_deg - wanted_deg, 0.0, net_s + longest_s, xtol=1e-5))
    settled_s = solved(orders).pieces[-1][0] - now_s + 4 * lag_s + 1e-3
    recovery_s = _MEMORY_LAGS * max(found.loss.steady_after_deg / (yaw.gain_per_s * size), lag_s)
    return Swing(tuple(orders), settled_s, settled_s + recovery_s)


def carry_on(model: "LinearModel", start: State, times_s: Array) -> Track:
    """Her track with the rudder held, from her motion as her instruments read it."""
    orders, built_up = [Order(0.0, start.rudder_deg)], 0.0
    if start.rudder_deg:
        model, built_up = _in_the_turn(model, start)
    track = model.fly(orders, start, times_s)
    path = track.position_m
    if built_up:
        key = start.rudder_deg, start.speed_kn
        held = replace(model, speed_loss=False).with_constants(*key, model.constants(*key))
        path += built_up * (held.fly(orders, start, times_s).position_m - path)
    if start.sway_ms:
        # It has no drift, so its track is taken as her pivot point's.
        ahead = np.exp(1j * np.radians(track.heading_deg))
        path += start.sway_ms / math.radians(start.rate_deg_s) * (ahead - ahead[0])
    if abs(start.rudder_deg) > _SMALL_HELM_DEG:
        track.warnings.append(
            "A linear model is rough in the first minute of a turn. Fit the response model for better."
        )
    return replace(track, north_m=path.real, east_m=path.imag)


def _in_the_turn(model: "LinearModel", start: State) -> tuple["LinearModel", float]:
    """The model with the constants of the speed that she came in with, and how far her swing has built up.

    That share of the turn's loss of speed is taken as already behind her.
    """
    approach_kn = start.speed_kn
    for _ in range(10):
        steady = model.label([], replace(start, speed_kn=approach_kn)).constants
        built_up = min(max(start.rate_deg_s / math.copysign(steady["rate_deg_s"], start.rudder_deg), 0.0), 1.0)
        approach_kn = start.speed_kn / (1 - built_up * (1 - steady["speed_ratio"]))
    constants = model.constants(start.rudder_deg, approach_kn)
    return model.with_constants(start.rudder_deg, start.speed_kn, constants), built_up
