"""Closest approaches between own ship's path and many targets at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wheelover.traffic.encounter import Target
from wheelover.units import Array, Points

_CHORDS = 8


@dataclass(frozen=True)
class Path:
    """Own ship's way over the ground: through `position_m` at `t_s`, then straight on at `velocity_ms`.

    Leading axes, if any, hold alternative paths.
    """

    t_s: Array
    position_m: Points
    velocity_ms: Points

    def begun_at(self, start_s: Array | float, velocity_before_ms: complex) -> "Path":
        """This manoeuvre, begun after a straight run of `start_s`."""
        start = np.asarray(start_s)[..., None]
        t_s, position = np.broadcast_arrays(self.t_s + start, self.position_m + velocity_before_ms * start)
        zero = np.zeros_like(t_s[..., :1])
        velocity = np.broadcast_to(self.velocity_ms, t_s.shape[:-1])
        return Path(np.concatenate([zero, t_s], -1), np.concatenate([zero, position], -1), velocity)


class _Legs(NamedTuple):
    """For each row of a traffic, whose leg it is and when she is on it."""

    owner: np.ndarray
    from_s: Array
    until_s: Array


@dataclass(frozen=True)
class Traffic:
    """Targets as straight runs, a row for each leg. Approaches later than its `horizon_s` are not looked at.

    Every answer has one value for each target. `legs` is None if they are all there now, and hold on.
    """

    position_m: Points
    velocity_ms: Points
    horizon_s: Array
    legs: _Legs | None = None

    @classmethod
    def of(cls, targets: Sequence[Target], horizon_s: Array | float) -> "Traffic":
        """The traffic made of those targets, with one horizon or one for each."""
        horizons = np.broadcast_to(np.asarray(horizon_s, float), len(targets))
        if not any(each.legs or each.from_s for each in targets):
            positions = np.array([each.position_m for each in targets], complex)
            return cls(positions, np.array([each.velocity_ms for each in targets], complex), horizons)
        rows = []
        for owner, (target, end_s) in enumerate(zip(targets, horizons.tolist(), strict=True)):
            lines, first_s = target.lines(), min(target.from_s, end_s)
            for line, until_s in zip(lines, [*(each.from_s for each in lines[1:]), math.inf], strict=True):
                if line.from_s <= end_s and until_s >= first_s:
                    last_s = until_s if until_s <= end_s else math.inf
                    rows.append((line.position_m, line.velocity_ms, owner, max(line.from_s, first_s), last_s))
        position, velocity, *legs = (np.array(column) for column in zip(*rows, strict=True))
        return cls(position, velocity, horizons[legs[0]], _Legs(*legs))

    def only(self, chosen: np.ndarray) -> "Traffic":
        """The targets picked by a mask, or by their numbers in rising order."""
        if self.legs is None:
            return Traffic(self.position_m[chosen], self.velocity_ms[chosen], self.horizon_s[chosen])
        rows = np.isin(self.legs.owner, np.flatnonzero(chosen) if chosen.dtype == bool else chosen)
        legs = _Legs(*(column[rows] for column in self.legs)) if rows.any() else None
        return Traffic(self.position_m[rows], self.velocity_ms[rows], self.horizon_s[rows], legs)

    def _nearest_leg(self, ranges: Array, times: Array) -> tuple[Array, Array]:
        """Each target's least range and its time, from those on each of her legs."""
        if self.legs is None:
            return ranges, times
        new = np.diff(self.legs.owner, prepend=-1) > 0
        firsts = np.flatnonzero(new)
        least = np.minimum.reduceat(ranges, firsts, -1)
        return least, np.minimum.reduceat(np.where(ranges == least[..., new.cumsum() - 1], times, np.inf), firsts, -1)

    def within_reach(self, speed_ms: float, distance_m: Array) -> np.ndarray:
        """Whether each could come within her distance of a ship that makes that speed, on any course."""
        t_s = self.horizon_s[:, None] * np.linspace(0, 1, 61)
        apart_m = np.abs(self.position_m[:, None] + self.velocity_ms[:, None] * t_s) - speed_ms * t_s
        least_m = apart_m.min(1) - (np.abs(self.velocity_ms) + speed_ms) * t_s[:, 1]
        reached: np.ndarray = self._nearest_leg(least_m, least_m)[0] <= distance_m
        return reached

    def _on_line(self, from_s: Array, position_m: Points, velocity_ms: Points) -> tuple[Array, Array]:
        since = np.asarray(from_s)[..., None]
        apart = self.position_m + self.velocity_ms * since - np.asarray(position_m)[..., None]
        closing = self.velocity_ms - np.asarray(velocity_ms)[..., None]
        if self.legs is None:
            wait = np.minimum(np.maximum(_nearest_step(apart, closing), 0), np.maximum(self.horizon_s - since, 0))
            return np.abs(apart + closing * wait), since + wait
        wait = np.minimum(_nearest_step(apart, closing), np.minimum(self.legs.until_s, self.horizon_s) - since)
        wait = np.maximum(wait, np.maximum(self.legs.from_s - since, 0))
        return np.where(since <= self.legs.until_s, np.abs(apart + closing * wait), np.inf), since + wait

    def on_line(self, from_s: Array, position_m: Points, velocity_ms: Points) -> tuple[Array, Array]:
        """Each target's closest approach and its time, while own ship runs straight from `position_m`."""
        return self._nearest_leg(*self._on_line(from_s, position_m, velocity_ms))

    def holding_on(self, velocity_ms: complex) -> tuple[Array, Array]:
        """The same, if own ship runs straight from where she is now."""
        return self.on_line(np.array(0.0), np.array(0j), np.array(velocity_ms))

    def on_path(self, path: Path) -> tuple[Array, Array]:
        """Each target's closest approach and its time over the whole path, the turn included."""
        t_s = path.t_s[..., None, :]
        apart = self.position_m[:, None] + self.velocity_ms[:, None] * t_s - path.position_m[..., None, :]
        begins, steps = t_s[..., :-1], apart[..., 1:] - apart[..., :-1]
        spans = np.maximum(t_s[..., 1:] - begins, 1e-9)
        from_s, until_s = (0.0, self.horizon_s[:, None]) if self.legs is None else self._watched_s(self.legs)
        first, last = np.maximum((from_s - begins) / spans, 0), np.minimum((until_s - begins) / spans, 1)
        share = np.minimum(np.maximum(_nearest_step(apart[..., :-1], steps), first), last)
        nearest = apart[..., :-1] + steps * share
        squares = np.where(first <= last, nearest.real**2 + nearest.imag**2, np.inf)
        step = squares.argmin(-1)[..., None]
        cpa, tcpa = np.sqrt(squares.min(-1)), np.take_along_axis(begins + spans * share, step, -1)[..., 0]
        late_cpa, late_tcpa = self._on_line(path.t_s[..., -1], path.position_m[..., -1], path.velocity_ms)
        later = (late_cpa < cpa - 1e-6) & (path.t_s[..., -1:] <= self.horizon_s)
        return self._nearest_leg(np.where(later, late_cpa, cpa), np.where(later, late_tcpa, tcpa))

    def _watched_s(self, legs: _Legs) -> tuple[Array, Array]:
        return legs.from_s[:, None], np.minimum(legs.until_s, self.horizon_s)[:, None]

    def least_room_m(self, path: Path, distance_m: Array) -> float:
        """By how much the worst target clears her distance on one path. A few chords show which can be the worst."""
        if len(distance_m) * len(path.t_s) < 1500:
            return float((self.on_path(path)[0] - distance_m).min(initial=1e9))
        ends = np.linspace(0, len(path.t_s) - 1, _CHORDS + 1).astype(int)
        chords = replace(path, t_s=path.t_s[ends], position_m=path.position_m[ends])
        off_m = np.abs(np.interp(path.t_s, chords.t_s, chords.position_m) - path.position_m).max()
        rough_m = self.on_path(chords)[0] - distance_m
        near = rough_m <= rough_m.min() + 2 * off_m
        return float((self.only(near).on_path(path)[0] - distance_m[near]).min())


def _nearest_step(apart: Points, step: Points) -> Array:
    """How many times `step` must be added to `apart` to make it shortest. Equal velocities give zero."""
    square = step.real**2 + step.imag**2
    count: Array = -(apart.real * step.real + apart.imag * step.imag) / np.where(square > 1e-16, square, np.inf)
    return count
