"""The exact solution of Nomoto's yaw equations for a rudder angle that is piecewise linear in time.

    T₁T₂ r̈ + (T₁ + T₂) ṙ + r = k δ

is solved as two lags in series, T₂ q̇ + q = k δ and T₁ ṙ + r = q, so that ψ = k ∫δ dt − T₁ r − T₂ q.
T₂ = 0 gives the first-order model, and T₁ = T₂ = 0 the constant rate. The equations are linear, so angles stay
in degrees.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from types import ModuleType
from typing import Any

import numpy as np

from wheelover.models.orders import Order
from wheelover.units import Array

# The rudder from `t_s` until the next piece: (t_s, angle_deg, slope_deg_s).
HelmPiece = tuple[float, float, float]


@dataclass(frozen=True)
class YawConstants:
    """One linear model. `t1_s` is at least `t2_s`. With no rudder rate the rudder goes over at once."""

    gain_per_s: float
    t1_s: float = 0.0
    t2_s: float = 0.0
    delay_s: float = 0.0
    rudder_rate_deg_s: float | None = None


def helm_pieces(orders: Sequence[Order], constants: YawConstants, rudder_deg: float = 0.0) -> list[HelmPiece]:
    """The rudder's history under `orders`, from an angle of `rudder_deg`, with dead time and rate allowed for."""
    pieces: list[HelmPiece] = [(0.0, rudder_deg, 0.0)]
    for order in orders:
        if order.rudder_deg is None:
            continue
        t = order.t_s + constants.delay_s
        while pieces[-1][0] > t:
            pieces.pop()
        since, angle, slope = pieces[-1]
        angle += slope * (t - since)
        rate = order.rudder_rate_deg_s or constants.rudder_rate_deg_s
        travel = abs(order.rudder_deg - angle) / rate if rate else 0.0
        if travel > 0 and rate:
            pieces.append((t, angle, math.copysign(rate, order.rudder_deg - angle)))
        pieces.append((t + travel, order.rudder_deg, 0.0))
    return pieces


def _advance(maths: ModuleType, constants: YawConstants, t: Any, q0: Any, r0: Any, u0: Any, u1: Any) -> Any:
    """(q, r, ψ) after time t under k δ = u0 + u1 t. `maths` is `math` for numbers and `numpy` for arrays."""
    t1, t2 = constants.t1_s, constants.t2_s
    q = u0 + u1 * (t - t2)
    r = u0 + u1 * (t - t1 - t2)
    if t1 > 0:
        decay = maths.exp(-t / t1)
        r = r + (r0 - u0 + u1 * (t1 + t2)) * decay
        if t2 > 0:
            excess = q0 - u0 + u1 * t2
            q = q + excess * maths.exp(-t / t2)
            # expm1 keeps every digit as T₂ nears T₁.
            shape = t / t1 if t1 == t2 else -t2 / (t1 - t2) * maths.expm1(-t * (t1 - t2) / (t1 * t2))
            r = r + excess * decay * shape
    return q, r, (u0 + 0.5 * u1 * t) * t - t1 * (r - r0) - t2 * (q - q0)


class YawSolution:
    """Heading and rate of turn at any time, for one rudder history."""

    def __init__(self, constants: YawConstants, pieces: Sequence[HelmPiece], rate_deg_s: float = 0.0) -> None:
        self.constants = constants
        self.pieces = pieces
        gain = constants.gain_per_s
        q, r, turned = rate_deg_s, rate_deg_s, 0.0
        self._starts = [(q, r, turned)]
        for (since, angle, slope), (until, _, _) in pairwise(pieces):
            q, r, change = _advance(math, constants, until - since, q, r, gain * angle, gain * slope)
            turned += change
            self._starts.append((q, r, turned))

    @property
    def settled_deg(self) -> float:
        """The change of heading that she settles on, if the rudder ends amidships."""
        q, r, turned = self._starts[-1]
        return turned + self.constants.t1_s * r + self.constants.t2_s * q

    def rate_at(self, t_s: float) -> float:
        """The rate of turn at one time."""
        index = max(number for number, piece in enumerate(self.pieces) if piece[0] <= t_s)
        (since, angle, slope), (q, r, _) = self.pieces[index], self._starts[index]
        gain = self.constants.gain_per_s
        return float(_advance(math, self.constants, t_s - since, q, r, gain * angle, gain * slope)[1])

    def at(self, times_s: Array) -> tuple[Array, Array, Array]:
        """The change of heading, the rate of turn and the rudder angle at each time."""
        table = np.array([(*piece, *start) for piece, start in zip(self.pieces, self._starts, strict=True)]).T
        since, angle, slope, q, r, turned = table.take(table[0].searchsorted(times_s, "right") - 1, 1)
        gain = self.constants.gain_per_s
        t = times_s - since
        _, rate, change = _advance(np, self.constants, t, q, r, gain * angle, gain * slope)
        return turned + change, rate, angle + slope * t
