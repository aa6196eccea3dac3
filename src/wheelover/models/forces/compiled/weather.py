"""Wind, waves and shallow water."""

import math

import numpy as np

from wheelover.jit import part
from wheelover.models.forces.compiled.curves import rising, spline
from wheelover.models.forces.compiled.field import number_at
from wheelover.models.solver.layout import Record
from wheelover.units import GRAVITY_MS2

Three = tuple[float, float, float]

AIR_DENSITY_KG_M3 = 1.225
# Depth over draught: the corrections are held below the first, and fade out between the others.
SHALLOWEST, FADING, DEEP = 1.2, 3.5, 5.0


@part
def air_forces(c: Record, ahead: float, starboard: float) -> Three:
    """Blendermann's (1994) forces on a ship that moves through the air at that velocity."""
    speed = math.sqrt(ahead * ahead + starboard * starboard)
    if speed == 0:
        return 0.0, 0.0, 0.0
    along = c.frontal_area * (c.bow_drag if ahead >= 0 else c.stern_drag)
    across = c.lateral_area * c.transverse_drag
    double = 2 * ahead * starboard / (speed * speed)
    pressure = 0.5 * AIR_DENSITY_KG_M3 * speed / (1.0 - 0.5 * c.cross_force * (1.0 - along / across) * double * double)
    side = -pressure * across * starboard
    lever = c.centroid - 0.18 * c.length_overall * (abs(math.atan2(starboard, ahead)) - 0.5 * math.pi)
    return -pressure * along * ahead, side, side * lever


@part
def _gust(c: Record, row: float, column: int) -> float:
    return float(number_at(np.uintp(c.gusts + 16 * min(max(row, 0.0), c.gust_count - 1) + 8 * column)))


@part
def logged_wind(c: Record, t: float, column: int) -> float:
    """The air's velocity north, or east if `column` is 1, on Catmull and Rom's spline through the logged wind."""
    place = min(max((t - c.gust_first) / c.gust_step, 0.0), c.gust_count - 1)
    row = float(int(place))
    before, low = _gust(c, row - 1, column), _gust(c, row, column)
    return spline(place - row, before, low, _gust(c, row + 1, column), _gust(c, row + 2, column))


@part
def _short_waves(ratio: float) -> float:
    return 1.0 if ratio < 1 else math.exp(1.0 - ratio**-3.0) / ratio**3


@part
def wave_forces(c: Record, heading: float, u: float) -> Three:
    """Mean wave forces by DNV-ST-0111 level 1. With headway in bow seas, at least STAWAVE-1's added resistance."""
    angle = (c.wave_from - heading + math.pi) % (2 * math.pi) - math.pi
    off_bow, period = abs(angle), c.wave_period / 1.4049
    energy = 0.5 * c.density * GRAVITY_MS2 * c.wave_height**2
    bow = 0.8 * math.atan(0.5 * c.breadth / c.bow_length) ** 0.45
    shape = (bow + (0.7 - bow) * off_bow / math.pi) * (0.05 + 0.95 * math.atan(1.45 * (off_bow - 1.75)))
    x = 0.09 * energy * c.breadth * shape * _short_waves(period / (0.9 * c.length**0.33))
    y = -0.09 * energy * c.length * math.sin(angle) * _short_waves(period / (0.75 * math.sqrt(c.breadth)))
    added = -energy / 8 * c.breadth * math.sqrt(c.breadth / c.bow_length)
    share = rising(u / math.sqrt(GRAVITY_MS2 * c.length), 0.0, 0.1) * (1.0 - rising(off_bow, math.pi / 4, math.pi / 2))
    return x + share * min(added - x, 0.0), y, y * (0.05 - 0.14 * off_bow / math.pi) * c.length


@part
def set_depth(c: Record, depth: float) -> None:
    """Store each coefficient's ratio of shallow to deep.

    Hull terms follow Ankudinov et al. (1990), and added masses Li and Wu (1990).
    """
    ratio = min(max(depth / c.draught, SHALLOWEST), DEEP)
    share, e = 1.0 - rising(ratio, FADING, DEEP), 1.0 / (ratio - 1.0)
    beam = min(c.breadth / c.draught, 5.0)
    b = c.block * beam * (1.0 + c.breadth / c.length) ** 2
    k0 = 0.0775 * e**2 - 0.0110 * e**3 + 0.000068 * e**5
    k1 = b * (-0.0643 * e + 0.0724 * e**2 - 0.0113 * e**3 + 0.0000767 * e**5)
    k2 = b * b * e * 0.137 / max(beam, 4.0)
    c.depth = depth
    c.deep_n_v = 1.0 + share * (k0 + k1 + k2)
    c.deep_y_v = c.deep_y_cross = 1.5 * c.deep_n_v - 0.5
    c.deep_y_r = 1.0 + share * (k0 + 2 / 5 * k1 + 24 / 105 * k2)
    c.deep_n_r = 1.0 + share * (k0 + k1 / 2 + k2 / 3)
    c.deep_n_cross = 1.0 + share * (k0 + 8 / 15 * k1 + 40 / 105 * k2)
    # Her drift in a turn shrinks as Y'_v grows, and this keeps the damping from v² r in step with the moment from v.
    # It outgrows N'_r by Hirano's (1985) factor at least.
    c.deep_n_vvr = max(c.deep_y_v * c.deep_n_v, c.deep_n_r * (1.0 + share * 6.0 / ratio**2.5))
    c.deep_m_x = 1.0 + share * max(3.77 + 1.14 * beam - 0.233 * c.length / c.draught - 3.43 * c.block, 0.0) * e**1.3
    c.deep_m_y = 1.0 + share * (0.413 + 0.0320 * beam + 0.0129 * beam * beam) * e**0.82
    c.deep_j_z = 1.0 + share * (0.413 + 0.0192 * beam + 0.00554 * beam * beam) * e**0.82


@part
def shallow_resistance(c: Record, speed: float) -> float:
    """Resistance over its deep-water value: what loses Lackenby's (1963) share of speed at constant power."""
    depth = max(c.depth, SHALLOWEST * c.draught)
    blockage = 0.1242 * max(0.98 * c.breadth * c.draught / depth**2 - 0.05, 0.0)
    loss = blockage + 1.0 - math.sqrt(math.tanh(GRAVITY_MS2 * depth / (speed * speed + 1e-9)))
    return (1.0 - min(loss, 0.4) * (1.0 - rising(depth / c.draught, FADING, DEEP))) ** -3


@part
def squat(c: Record, speed: float) -> float:
    """Her sinkage by ICORELS (1980), which holds up to a depth Froude number of 0.7."""
    froude2 = min(speed * speed / (GRAVITY_MS2 * c.depth), 0.81)
    fullness = 1.7 + 0.7 * min(max((c.block - 0.65) / 0.15, 0.0), 1.0)
    return fullness * c.block * c.breadth * c.draught / c.length * froude2 / math.sqrt(1.0 - froude2)
