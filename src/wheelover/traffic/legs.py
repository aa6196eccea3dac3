"""A ship's waypoints, radii and speeds as timed straight legs."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wheelover.limits import MAX_DURATION_S
from wheelover.traffic.encounter import TargetLeg
from wheelover.units import KNOT_MS, bearing_of

_CHORD_DEG = 10.0
_SPEED_STEPS = 8


@dataclass(frozen=True)
class Reach:
    """A leg that ends at `to_m`, where she turns on `radius_m`.

    Her speed changes to the next leg's from `blend_m[0]` before that waypoint until `blend_m[1]` after it.
    """

    to_m: complex
    speed_kn: float
    radius_m: float = 0.0
    blend_m: tuple[float, float] = (0.0, 0.0)


def _rounded(before: complex, corner: complex, after: complex, radius_m: float) -> list[complex]:
    """Points round a corner, an odd number of them. A radius that takes over half of either leg is made to fit."""
    into, out = corner - before, after - corner
    turn = cmath.phase(out / into)
    if not radius_m or not 1e-3 < abs(turn) < math.pi - 1e-3:
        return [corner]
    cut_m = min(radius_m * math.tan(abs(turn) / 2), abs(into) / 2, abs(out) / 2)
    ahead = into / abs(into)
    to_centre = 1j * ahead * cut_m / math.tan(turn / 2)
    count = 2 * math.ceil(math.degrees(abs(turn)) / _CHORD_DEG / 2)
    return [corner - cut_m * ahead + to_centre * (1 - cmath.exp(1j * turn * step / count)) for step in range(count + 1)]


def legs_along(from_m: complex, reaches: Sequence[Reach]) -> list[TargetLeg]:
    """Her course and speed from each moment, the first at zero. She holds the last beyond her last waypoint."""
    corners = [from_m, *(each.to_m for each in reaches)]
    points, changes = [from_m], []
    for number, reach in enumerate(reaches[:-1]):
        arc = _rounded(corners[number], reach.to_m, corners[number + 2], reach.radius_m)
        changes.append(len(points) + len(arc) // 2)
        points += arc
    places = np.array([*points, corners[-1]])
    run_m = np.concatenate([[0.0], np.abs(np.diff(places)).cumsum()])
    at_m, speeds, cuts = [0.0], [reaches[0].speed_kn], [run_m]
    for change, reach, following in zip(changes, reaches, reaches[1:], strict=False):
        first_m = max(run_m[change] - reach.blend_m[0], at_m[-1])
        last_m = max(run_m[change] + reach.blend_m[1], first_m)
        at_m += [first_m, last_m + 1e-9]
        speeds += [reach.speed_kn, following.speed_kn]
        cuts.append(np.linspace(first_m, last_m, _SPEED_STEPS + 1))
    edges = np.unique(np.minimum(np.concatenate(cuts), run_m[-1]).round(3))
    steps = np.diff(np.interp(edges, run_m, places))
    legs: list[TargetLeg] = []
    t_s = 0.0
    for step, speed_kn in zip(
        steps.tolist(), np.interp((edges[1:] + edges[:-1]) / 2, at_m, speeds).tolist(), strict=True
    ):
        course_deg = bearing_of(step)
        if not legs or abs(course_deg - legs[-1].course_deg) > 1e-3 or abs(speed_kn - legs[-1].speed_kn) > 1e-6:
            legs.append(TargetLeg(t_s, course_deg, speed_kn))
        t_s += abs(step) / (speed_kn * KNOT_MS) if speed_kn else math.inf
        if t_s > MAX_DURATION_S:
            break
    return legs
