"""Forces on the hull, by each law, over ½ρ L d. The moment is over L as well, and `turn` is r L.

Sources: Yasukawa and Yoshimura (2015) under way; Yoshimura, Nakao and Ishibashi (2009) at any drift angle.
"""

import math

from wheelover.jit import formula
from wheelover.models.forces.compiled.curves import rising
from wheelover.models.forces.layout import MMG_LAW, MODULUS_LAW, TUMASHIK_LAW
from wheelover.models.solver.layout import Record

Three = tuple[float, float, float]

# What shallow water adds to v'² in N'_vvr's term stops at the most that v'² itself can be.
_MOST_DRIFTING = 1.0
# Ordinary running reaches to this drift angle, and to this r L/U.
_ORDINARY_DRIFT, _ORDINARY_TURN = 0.52, 1.3


@formula
def drift_angle(u: float, v: float) -> float:
    """From ahead, positive when she slides to port."""
    return math.atan(-v / u) if u > 0 else math.atan2(-v, u)


@formula
def slow_share(drift: float, speed: float, turn: float) -> float:
    """How far she is from ordinary running: 0 throughout the standard trials, 1 sideways, astern or on the spot."""
    if speed <= 0:
        return 1.0
    if abs(drift) <= _ORDINARY_DRIFT and abs(turn) <= _ORDINARY_TURN * speed:
        return 0.0
    return 1.0 - (1.0 - rising(abs(drift), _ORDINARY_DRIFT, 0.96)) * (
        1.0 - rising(abs(turn) / speed, _ORDINARY_TURN, 2.6)
    )


@formula
def _cross_flow(sway: float, turn: float) -> tuple[float, float]:
    """∫ |s| s dξ and ∫ |s| s ξ dξ along the hull, with s = sway + turn ξ."""
    if abs(sway) >= 0.5 * abs(turn):
        side = math.copysign(1.0, sway)
        return side * (sway * sway + turn * turn / 12), side * sway * turn / 6
    bow, stern = sway + 0.5 * turn, sway - 0.5 * turn
    cubes = abs(bow) ** 3, abs(stern) ** 3
    return (cubes[0] - cubes[1]) / (3 * turn), (
        cubes[0] * (bow / 4 - sway / 3) - cubes[1] * (stern / 4 - sway / 3)
    ) / turn**2


@formula
def _slow(c: Record, u: float, v: float, turn: float, speed: float, drift: float, resistance: float) -> Three:
    x = -resistance * (1.0 + (c.astern_resistance_ratio - 1.0) * abs(drift) / math.pi) * u * speed + c.x_vr * v * turn
    y = (
        c.deep_y_v * c.y_v * v * abs(u)
        + c.deep_y_r * c.y_r * turn * u
        - c.deep_y_cross * c.c_d * _cross_flow(v, c.c_ry * turn)[0]
    )
    n = (
        c.deep_n_v * c.n_v * v * u
        + c.deep_n_r * c.n_r * turn * abs(u)
        - c.deep_n_cross * c.c_d * _cross_flow(v, c.c_rn * turn)[1]
    )
    return x, y, n


@formula
def _cubic(c: Record, v: float, w: float) -> tuple[float, float]:
    """In shallow water the moment's terms in r grow where they resist her turn, and not where they feed it."""
    y, n, grown = c.hull_y, c.hull_n, c.deep_y_cross
    side = (
        c.deep_y_v * y[0] * v
        + c.deep_y_r * y[1] * w
        + grown * v * (y[2] * v * v + w * (y[3] * v + y[4] * w))
        + y[5] * w**3
    )
    drifting = v * v
    if n[3] < 0:
        drifting = c.deep_n_cross * drifting + min((c.deep_n_vvr - c.deep_n_cross) * drifting, _MOST_DRIFTING)
    moment = (
        c.deep_n_v * n[0] * v
        + c.deep_n_r * n[1] * w
        + n[2] * v**3
        + w
        * (
            n[3] * drifting
            + w * (n[4] * v * (c.deep_n_cross if n[4] > 0 else 1.0) + n[5] * w * (grown if n[5] < 0 else 1.0))
        )
    )
    return side, moment


@formula
def _modulus(c: Record, u: float, v: float, turn: float, speed: float) -> tuple[float, float]:
    """The one polynomial behind the older laws, in β folded into ±90°. Going astern her ends change places."""
    beta = math.atan2(-v, abs(u))
    y, n, side, ahead = c.hull_y, c.hull_n, beta * speed, math.tanh(10 * u / speed)
    y_cross = side * (y[2] * abs(side) + y[3] * abs(turn)) + ahead * turn * (y[4] * abs(side) + y[5] * abs(turn))
    n_cross = ahead * side * (n[2] * abs(side) + n[3] * abs(turn)) + turn * (
        n[4] * abs(side) + n[5] * abs(turn) + n[6] * beta * side
    )
    return (
        speed * (c.deep_y_v * y[0] * side + c.deep_y_r * y[1] * turn * ahead) + c.deep_y_cross * y_cross,
        speed * (c.deep_n_v * n[0] * side * ahead + c.deep_n_r * n[1] * turn) + c.deep_n_cross * n_cross,
    )


@formula
def _any_angle(c: Record, turn: float, speed: float, drift: float) -> tuple[float, float]:
    """Tumashik's law and Voitkunsky's, which share their positional moment."""
    y, n, square = c.hull_y, c.hull_n, speed * speed
    sine, cosine, double = math.sin(drift), math.cos(drift), math.sin(2 * drift)
    fourth = math.copysign(double**4, drift)
    moment = square * (c.deep_n_v * (n[0] * double + n[2] * sine) + c.deep_n_cross * (n[3] * double**3 + n[4] * fourth))
    if c.law == TUMASHIK_LAW:
        side = c.deep_y_v * y[0] * sine * cosine * cosine
        side += c.deep_y_cross * (y[2] * sine * abs(sine) + y[3] * fourth)
        return square * side, moment + turn * (
            c.deep_n_r * n[1] * math.hypot(speed, turn) + c.deep_n_cross * n[5] * abs(turn)
        )
    side = c.deep_y_v * y[0] * double * cosine + c.deep_y_cross * (y[2] * sine * abs(sine) + y[3] * fourth)
    # His damping vanishes with her speed. So beyond an r L/U of 2, that of a hull that turns on the spot comes in.
    spin = c.deep_n_cross * n[5] * turn * max(abs(turn) - 2.0 * speed, 0.0)
    return square * side, moment - c.deep_n_r * n[1] * turn * speed + spin


@formula
def hull_forces(
    c: Record, u: float, v: float, turn: float, speed: float, drift: float, slow: float, resistance: float
) -> Three:
    """Surge force, side force and moment. Only Voitkunsky's law has a surge force of its own."""
    x = y = n = 0.0
    square = speed * speed
    if slow < 1.0:
        sway, w = v / speed, turn / speed
        x = (
            (1.0 - slow)
            * square
            * (sway * (c.x_vv * sway + c.x_vr * w + c.x_vvvv * sway**3) + c.x_rr * w * w - resistance)
        )
        if c.law == MMG_LAW:
            y, n = _cubic(c, sway, w)
            y, n = (1.0 - slow) * square * y, (1.0 - slow) * square * n
    if slow > 0.0:
        slow_x, slow_y, slow_n = _slow(c, u, v, turn, speed, drift, resistance)
        x, y, n = x + slow * slow_x, y + slow * slow_y, n + slow * slow_n
    if c.law == MODULUS_LAW:
        y, n = _modulus(c, u, v, turn, speed + 1e-12)
    elif c.law > MODULUS_LAW:
        y, n = _any_angle(c, turn, speed, drift)
        if c.law != TUMASHIK_LAW:
            angle, k = abs(drift), c.hull_x
            x = (
                square
                * resistance
                * (k[0] * math.cos(1.5 * angle) - k[1] * math.sin(1.5 * angle) ** 4 + k[2] * (2 * angle / math.pi) ** 3)
            )
    return x, y, n
