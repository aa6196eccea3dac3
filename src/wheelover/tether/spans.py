"""One span of cables: between two known points, or upwards from a known force."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wheelover.errors import WheeloverError
from wheelover.tether import layout as at
from wheelover.tether.compiled.shooting import BOTTOM, SPACE_ROWS, shoot
from wheelover.units import Array

_RESTARTS = 60


class UnconvergedError(WheeloverError):
    """No shape was found. `miss_m` is the nearest that any came."""

    def __init__(self, miss_m: float) -> None:
        super().__init__(miss_m)
        self.miss_m = miss_m


@dataclass(frozen=True, eq=False)
class Span:
    """Points from the bottom up, and the force on whatever holds the lower end. `slack` cables have no tension."""

    points: Array
    lower_force: Array
    miss_m: float
    slack: tuple[int, ...] = ()


def flow_at(water: Array, depth_m: float) -> Array:
    """The water's velocity past the rig at a depth."""
    return np.array([np.interp(depth_m, water[0], water[1]), np.interp(depth_m, water[0], water[2]), 0.0])


def body_load(weight_n: float, drag: float, flow: Array) -> Array:
    """Weight and drag together. `drag` is per squared speed."""
    return np.array([*(drag * math.hypot(flow[0], flow[1]) * flow[:2]), weight_n])


def _point(k: int, arc_m: float, depth_m: float, pull: Array) -> Array:
    return np.array([0.0, 0.0, depth_m, *pull, k, arc_m, 0.0])


class Chain:
    """Cables in their water, by the exact equations or as catenaries."""

    def __init__(self, cables: Array, water: Array, exact: bool) -> None:
        self.cables, self.water, self.exact = np.ascontiguousarray(cables), water, exact
        self.length_m = float(cables[:, at.LENGTH].sum())
        squared = float((water[1:] ** 2).sum(0).max())
        self.load_n = float(cables[:, at.LENGTH] @ (abs(cables[:, at.WEIGHT]) + squared * cables[:, at.NORMAL]))
        self.load_n = self.load_n or float(abs(cables[:, at.BODY_WEIGHT]).sum())
        most_points = len(cables) * at.MOST_STEPS_A_CABLE + water.shape[1] * at.MOST_STEPS_A_LAYER
        self._paths = np.empty((2, most_points, at.POINT))

    def _shoot(self, point: Array, lower: Array, upper: Array, allowed_m: float) -> Span:
        goal, space = np.array([*(upper - lower), lower[2]]), np.zeros((SPACE_ROWS, at.POINT))
        miss_m, down, up = shoot(
            self.cables, self.water, self.exact, goal, point, allowed_m, self.load_n, self._paths, space
        )
        bottom = space[BOTTOM]
        points = np.concatenate([self._paths[0, :down][::-1], self._paths[1, 1:up]])
        points[:, :3] += lower - bottom[:3]
        return Span(points, bottom[at.PULL : at.CABLE].copy(), miss_m)

    def above(self, lower: Array, force: Array) -> Span:
        """The shape that puts that force on the lower end."""
        body = body_load(self.cables[0, at.BODY_WEIGHT], self.cables[0, at.BODY_DRAG], flow_at(self.water, lower[2]))
        span = self._shoot(_point(0, 0.0, lower[2], force - body), lower, lower, math.inf)
        if span.miss_m == math.inf:
            raise UnconvergedError(math.inf)
        return Span(span.points, force, 0.0, self._slack(span))

    def _slack(self, span: Span) -> tuple[int, ...]:
        pulled = span.points[span.points[:, at.PULL : at.CABLE].any(axis=1), at.CABLE]
        return tuple(sorted(set(range(len(self.cables))) - set(pulled.tolist())))

    def between(self, lower: Array, upper: Array) -> Span:
        """The shape that joins two points, which must be nearer than the cables are long."""
        for k in np.flatnonzero(self.cables[:, at.WEIGHT] == 0).tolist():
            if (span := self._unloaded(k, lower, upper)) is not None:
                return span
        spare_m = self.length_m - float(np.linalg.norm(upper - lower))
        allowed_m, nearest_m = min(max(1e-5 * spare_m, 2e-9 * self.length_m), 2e-8 * self.length_m), math.inf
        for point in self._guesses(lower, upper):
            span = self._shoot(point, lower, upper, allowed_m)
            if span.miss_m <= 10 * allowed_m:
                return span
            nearest_m = min(nearest_m, span.miss_m)
        raise UnconvergedError(nearest_m)

    def _unloaded(self, k: int, lower: Array, upper: Array) -> Span | None:
        """The shape if neutral cable `k` lies slack in still water, with the slack part drawn straight."""
        if self.water[1:].any(axis=0).all():
            return None
        if self.water[1:].any():
            span = self._parted(k, lower, upper)
        else:
            span = self._shoot(_point(k, 0.0, lower[2], np.zeros(3)), lower, upper, math.inf)
        if span is None or span.miss_m == math.inf:
            return None
        slack, points = self._slack(span), span.points
        gap, lengths = upper - points[-1, :3], self.cables[:, at.LENGTH] * np.isin(np.arange(len(self.cables)), slack)
        if np.linalg.norm(gap) > lengths.sum():
            return None
        own = points[:, at.CABLE].astype(int)
        loose_m = (np.cumsum(lengths) - lengths)[own] + np.minimum(points[:, at.ARC], lengths[own])
        points[:, :3] += np.outer(loose_m / lengths.sum(), gap)
        return Span(points, span.lower_force, 0.0, slack)

    def _parted(self, k: int, lower: Array, upper: Array) -> Span | None:
        """What hangs free from each end without cable `k`, if the water is still between the two loose ends."""
        from scipy.optimize import brentq

        cables = self.cables.copy()
        cables[k, [at.NORMAL, at.TANGENTIAL]] = 0.0
        loose = Chain(cables, self.water, self.exact)

        def hang(depth_m: float) -> Span:
            return loose._shoot(_point(k, 0.0, depth_m, np.zeros(3)), lower, upper, math.inf)

        def miss_m(depth_m: float, end: int, wanted_m: float) -> float:
            points = hang(depth_m).points
            return float(depth_m + points[end, at.DEPTH] - points[points[:, at.CABLE] == k][0, at.DEPTH] - wanted_m)

        reach_m = 1.01 * self.length_m
        try:
            depths = [brentq(miss_m, z - reach_m, z + reach_m, (end, z)) for end, z in ((0, lower[2]), (-1, upper[2]))]
        except (ValueError, IndexError):  # A march failed, so there is no such shape to be had.
            return None
        crossed = np.clip([*self.water[0], *depths], min(depths), max(depths))
        if any(flow_at(self.water, depth_m).any() for depth_m in crossed):
            return None
        below, above = map(hang, depths)
        low, high = below.points[below.points[:, at.CABLE] < k], above.points[above.points[:, at.CABLE] >= k]
        high[:, :3] += below.points[len(low), :3] - high[0, :3]
        return Span(np.concatenate([low, high]), below.lower_force, 0.0)

    def _guesses(self, lower: Array, upper: Array) -> Iterator[Array]:
        """The catenary under the mean load first, and then seeded starts."""
        cables, chord, length_m = self.cables, upper - lower, self.length_m
        flow, tops = flow_at(self.water, (lower[2] + upper[2]) / 2), np.cumsum(cables[:, at.LENGTH])
        weight = cables[:, at.LENGTH] @ cables[:, at.WEIGHT] + cables[1:, at.BODY_WEIGHT].sum()
        drag = cables[:, at.LENGTH] @ cables[:, at.NORMAL] + cables[1:, at.BODY_DRAG].sum()

        def start(arc_m: float, pull: Array) -> Array:
            k = min(int(np.searchsorted(tops, arc_m)), len(tops) - 1)
            within_m = min(max(arc_m - tops[k] + cables[k, at.LENGTH], 0.0), cables[k, at.LENGTH])
            return _point(k, within_m, lower[2] + chord[2] * arc_m / length_m, pull)

        arc_m, pull = _catenary(body_load(weight, drag, flow) / length_m, chord, length_m)
        yield start(arc_m, pull * (0.5 if self.exact and flow.any() else 1.0))
        random, whole_n = np.random.default_rng(0), self.load_n + float(np.linalg.norm(pull))
        for _ in range(_RESTARTS):
            way = random.normal(size=3) + 2 * chord / length_m
            # A rig that lies in one vertical plane is kept in it.
            way[1] *= bool(chord[1] or self.water[2].any())
            yield start(random.uniform(0, length_m), way * whole_n * 10 ** random.uniform(-3, 0))


def _catenary(load: Array, chord: Array, length_m: float) -> tuple[float, Array]:
    """Roughly, the arc to the point of least tension under a uniform load, and the tension there."""
    size = float(np.linalg.norm(load))
    if size == 0:
        return 0.0, chord
    down = load / size
    along = float(chord @ down)
    across = chord - along * down
    width = max(float(np.linalg.norm(across)), 1e-9 * length_m)
    ratio = max(math.sqrt(max(length_m**2 - along**2, 0.0)) / width, 1 + 1e-12)
    # Two approximations to the root of sinh x / x = ratio.
    x = math.sqrt(math.sqrt(120 * ratio - 20) - 10) if ratio < 3 else math.log(2 * ratio * math.log(2.9 * ratio))
    vertex_m = length_m / 2 + along / (2 * math.tanh(x))
    arc_m = min(max(vertex_m, 0.0), length_m)
    return arc_m, size * across / (2 * x) + load * (vertex_m - arc_m)
