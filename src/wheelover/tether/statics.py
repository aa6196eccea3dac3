"""The four boundary problems, each as a list of spans from the vehicle up to the ship."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from wheelover.errors import InputError
from wheelover.tether import layout as at
from wheelover.tether.rig import Rig
from wheelover.tether.spans import Chain, Span, UnconvergedError
from wheelover.units import Array


def water_past(rig: Rig) -> Array:
    """Depths, and the water's velocity past the rig at each: linear between them, and constant beyond."""
    layers = [(each.depth_m, each.speed_ms, math.radians(each.set_deg - rig.heading_deg)) for each in rig.current]
    rows = [
        (depth, speed * math.cos(way) - rig.speed_ms, speed * math.sin(way))
        for depth, speed, way in layers or [(0.0, 0.0, 0.0)]
    ]
    return np.ascontiguousarray(np.round(rows, 13).T)


def _rows(rig: Rig) -> Array:
    half = rig.water_density_kg_m3 / 2
    return np.array(
        [
            [
                *(each.length_m, each.weight_in_water_n_m),
                *(half * each.diameter_m * each.normal_drag, half * each.diameter_m * each.tangential_drag),
                *((each.body.weight_in_water_n, half * each.body.drag_area_m2) if each.body else (0.0, 0.0)),
            ]
            for each in reversed(rig.cables)
        ],
        float,
    )


def _join(rig: Rig, chain: Chain, first: int, lower: Array, upper: Array) -> Span:
    """`first` counts the cables below this chain."""
    distance_m = float(np.linalg.norm(upper - lower))
    if chain.length_m < distance_m * (1 + 1e-7 * bool(chain.load_n)):
        last, count = len(rig.cables) - first, len(chain.cables)
        which = f"cables[{last}] is" if count == 1 else f"cables[{last - count + 1}] to [{last}] are"
        raise InputError(
            f"{rig.name}: {which} {chain.length_m:g} m long, and must span {distance_m:.6g} m. "
            f"The least length_m is just over {distance_m:.6g} m: pay out more, or bring the vehicle nearer."
        )
    return chain.between(lower, upper)


def _from_the_ship(hang: Callable[[float], list[Span]], water: Array, length_m: float) -> list[Span]:
    """`hang` builds the rig up from a vehicle at some depth. Find the depth at which its top is at the surface."""
    depth_m = 0.0
    if np.ptp(water[1:], axis=1).any():
        from scipy.optimize import brentq

        depth_m = brentq(
            lambda depth: hang(depth)[-1].points[-1, at.DEPTH], -1.01 * length_m, 1.01 * length_m, xtol=1e-9 * length_m
        )
    spans = hang(depth_m)
    top = spans[-1].points[-1, :3].copy()
    if depth_m and abs(top[2]) > 1e-6 * length_m:
        raise UnconvergedError(abs(top[2]))
    for span in spans:
        span.points[:, :3] -= top
    return spans


def solve_spans(rig: Rig, exact: bool) -> list[Span]:
    """The rig in equilibrium. Each span numbers its own cables from its lower end."""
    cables, water, vehicle = _rows(rig), water_past(rig), rig.vehicle
    bodies = {k: each.body for k, each in enumerate(reversed(rig.cables)) if each.body and k}
    if vehicle.position_m:
        held = (
            {0: vehicle.position_m}
            | {k: body.position_m for k, body in bodies.items() if body.position_m}
            | {len(cables): [0.0] * 3}
        )
        return [
            _join(
                rig, Chain(cables[low:high], water, exact), low, np.array(held[low], float), np.array(held[high], float)
            )
            for low, high in pairwise(held)
        ]

    def hang(depth_m: float) -> list[Span]:
        place = np.array([0.0, 0.0, depth_m])
        if vehicle.from_depressor_m is None:
            return [Chain(cables, water, exact).above(place, np.array(vehicle.force_n, float))]
        k, depressor = min(bodies), place - vehicle.from_depressor_m
        lower = _join(rig, Chain(cables[:k], water, exact), 0, place, depressor)
        return [lower, Chain(cables[k:], water, exact).above(depressor, lower.points[-1, at.PULL : at.CABLE])]

    return _from_the_ship(hang, water, float(cables[:, at.LENGTH].sum()))
