"""How she came to be moving as she is: her past helm flown again, for what no instrument shows.

That is the speed that her engine is set for, her drift, and the part of her answer to the helm that is still to come.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.units import KNOT_MS, Array

# She has forgotten an order after running this many lengths.
_MEMORY_LENGTHS = 25
_SAME_HELM_DEG = 2.0
# The rudder's past is its angle as read, so it needs no time to go over.
_AT_ONCE_DEG_S = 1000.0
# Her approach speed is sought up to this many times her present speed.
_MOST_LOSS, _SPEEDS, _HELD_TIMES = 3.5, 10, 300
# Her speed says more of her engine than her rate of turn does. A gentle turn is this many degrees in a length.
_RATE_WEIGHT, _GENTLE_TURN_DEG = 0.3, 5.0


@dataclass(frozen=True)
class LeadIn:
    """`track` is her model's own from now on, had she come in on a straight run at `approach_kn`."""

    approach_kn: float
    track: Track


def lead_in(model: Model, now: State, helm: Sequence[tuple[float, float]], times_s: Array) -> LeadIn:
    """Fly `helm`, which is (seconds from now, angle), from the approach speed that best gives her present motion.

    If the helm was already over when it was first heard, that motion also says for how long.
    """
    from scipy.optimize import minimize_scalar

    memory_s = _MEMORY_LENGTHS * model.length_s(now.speed_kn)
    past = list({max(t_s, -memory_s): angle_deg for t_s, angle_deg in helm}.items()) or [(0.0, now.rudder_deg)]
    if abs(past[-1][1] - now.rudder_deg) > 2 * _SAME_HELM_DEG:
        past.append((0.0, now.rudder_deg))
    past[-1] = past[-1][0], now.rudder_deg
    held_s = np.zeros(1)
    if len(past) == 1 and abs(now.rudder_deg) >= _SAME_HELM_DEG:
        held_s = (memory_s + past[0][0]) * np.linspace(0, 1, _HELD_TIMES) ** 2
    rate_scale = abs(now.rate_deg_s) + _GENTLE_TURN_DEG / model.length_s(now.speed_kn)

    def misfits(approach_kn: float) -> Array:
        track = _flown(model, approach_kn, past, held_s)
        rates = _RATE_WEIGHT * (track.rate_deg_s - now.rate_deg_s) / rate_scale
        return np.asarray((track.speed_kn / now.speed_kn - 1) ** 2 + rates**2)

    # A faster ship turns sooner and loses her speed sooner, so several approach speeds may leave her as fast.
    tried = now.speed_kn * np.geomspace(1, _MOST_LOSS, _SPEEDS)
    best = int(np.argmin([misfits(each).min() for each in tried]))
    bounds = tried[max(best - 1, 0)], tried[min(best + 1, _SPEEDS - 1)]
    found = minimize_scalar(lambda kn: misfits(kn).min(), bounds=bounds, options={"xatol": 0.002 * now.speed_kn})
    approach_kn, off = float(found.x), misfits(float(found.x))
    close = held_s[off <= off.min() + 1e-7]
    return LeadIn(approach_kn, _flown(model, approach_kn, past, times_s + close[len(close) // 2]))


def _flown(model: Model, approach_kn: float, past: Sequence[tuple[float, float]], times_s: Array) -> Track:
    """Her track at times from now. A model's dead time lies between the order and the angle that is read."""
    start, lead_s = State(approach_kn), -past[0][0]
    orders = [Order(t_s + lead_s, angle_deg, rudder_rate_deg_s=_AT_ONCE_DEG_S) for t_s, angle_deg in past]
    delay_s = model.label(orders, start).constants.get("delay_s", 0.0)
    return model.fly(orders, start, times_s + lead_s + delay_s + 0.1)


def state_of(track: Track) -> State:
    """Her motion at the track's first point."""
    sway_ms = float(track.channels["sway_ms"][0]) if "sway_ms" in track.channels else 0.0
    speed_kn = math.sqrt(max(track.speed_kn[0] ** 2 - (sway_ms / KNOT_MS) ** 2, 0.0))
    rate_deg_s, rudder_deg = float(track.rate_deg_s[0]), float(track.rudder_deg[0])
    return State(speed_kn, float(track.heading_deg[0]), sway_ms=sway_ms, rate_deg_s=rate_deg_s, rudder_deg=rudder_deg)
