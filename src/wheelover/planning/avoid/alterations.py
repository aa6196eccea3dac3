"""The search for an alteration, and a moment to begin it, that clear the traffic.

Thousands of candidates are screened on paths interpolated between a few flown ones. Whatever the screen
proposes is then flown, and only the flown path counts.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from wheelover.limits import MAX_DURATION_S
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, State, delayed
from wheelover.models.swing import Swing
from wheelover.models.track import Track, merged_times
from wheelover.planning.course_change import find_swing, helm_for, holding, steady_after
from wheelover.planning.remembering import remembered
from wheelover.planning.search import root_between
from wheelover.traffic.approaches import Path, Traffic
from wheelover.traffic.encounter import Target
from wheelover.units import Array, direction, side_name

MAX_ALTERATION_DEG = 150.0
LEAST_ALTERATION_DEG = 0.01
# Solutions are placed this far outside the distance asked, which covers the chords of the sampled turn.
MARGIN_M = 0.25
_NODES_DEG = np.array([LEAST_ALTERATION_DEG, 2, 5, 10, 20, 30, 45, 60, 75, 90, 105, 120, 135, 150, 165, 180])
_SCREEN_STEP_DEG = 0.25
_SCREEN_POINTS = 14
_CELLS = 200_000
# The chart is checked so far beyond the danger, which leaves her room to turn away afterwards.
PAST_LENGTHS = 6.0


@dataclass(frozen=True)
class Alteration:
    """One alteration, flown from the origin at `t_s = 0`."""

    change_deg: float
    swing: Swing
    path: Path


@remembered
def _alteration(model: Model, environment: Environment, start: State, change_deg: float, helm_deg: float) -> Alteration:
    swing = find_swing(model, environment, start, change_deg, helm_deg)
    track = model.for_motion().fly(list(swing.orders), start, swing.times(), environment)
    onward_ms = steady_after(model, environment, start, change_deg).velocity_ms + environment.current_ms
    return Alteration(change_deg, swing, Path(track.t_s, track.position_m, np.array(onward_ms)))


class EvasionSearch:
    """One ship among one set of targets, each with its own least distance."""

    def __init__(
        self,
        model: Model,
        environment: Environment,
        start: State,
        rudder_deg: float | None,
        targets: Sequence[Target],
        horizon_s: float,
        wanted_m: Array,
    ) -> None:
        self.horizon_s = horizon_s
        self.model, self.environment, self.start, self.rudder_deg = model, environment, start, rudder_deg
        self.velocity_ms, self.for_tries = start.velocity_ms + environment.current_ms, model.for_motion()
        traffic = Traffic.of(targets, horizon_s)
        # A danger is followed until she is past. Otherwise putting her off beyond the horizon would count as clearing.
        if (near := traffic.holding_on(self.velocity_ms)[0] < wanted_m).any():
            traffic = Traffic.of(targets, np.where(near, MAX_DURATION_S, horizon_s))
        self.targets, self.traffic, self.wanted_m = targets, traffic, wanted_m
        # Only these could be met on some course, which in wide traffic is a small share of them.
        self.reachable = traffic.within_reach(abs(start.velocity_ms) * 1.1 + abs(environment.current_ms), 2 * wanted_m)
        self._reachable = traffic.only(self.reachable)
        self._flown: dict[float, Alteration] = {}
        self._screen_cache: dict[float, Path] = {}
        # Says why the chart rules out a track up to a time, if it does. `barred` keeps each action that it ruled out.
        self.bar: Callable[[Track, float], str | None] | None = None
        self.barred: dict[str, str] = {}

    def passed_s(self, path: Path) -> float:
        """When she is some lengths beyond the last of the dangerous targets on that path."""
        dangerous = self.traffic.holding_on(self.velocity_ms)[0] < self.wanted_m
        last_s = float(self.traffic.only(dangerous).on_path(path)[1].max(initial=0.0))
        return last_s + PAST_LENGTHS * self.model.length_s(self.start.speed_kn)

    def afloat(self, action: str, track: Track, until_s: float) -> bool:
        """Whether the chart allows an action's track."""
        if self.bar and (why := self.bar(track, until_s)):
            self.barred.setdefault(action, why)
            return False
        return True

    def _alteration_afloat(self, change_deg: float, start_s: float) -> bool:
        if self.bar is None:
            return True
        swing, until_s = self.alteration(change_deg).swing, self.passed_s(self.path(change_deg, start_s))
        until_s = max(until_s, start_s + swing.orders[-1].t_s)
        times_s = merged_times(start_s + swing.times(40, 10), np.linspace(0, until_s, 30))
        track = self.fly(self.orders(change_deg, start_s), times_s[times_s <= until_s])
        return self.afloat(f"a turn to {side_name(change_deg)}", track, until_s)

    def among(self, numbers: Sequence[int], wanted_m: Array) -> "EvasionSearch":
        """The same ship among some of these targets. The alterations that are flown serve both searches."""
        targets = [self.targets[number] for number in numbers]
        other = EvasionSearch(
            self.model, self.environment, self.start, self.rudder_deg, targets, self.horizon_s, wanted_m
        )
        other._flown, other._screen_cache = self._flown, self._screen_cache
        return other

    def with_ship(self, model: Model, rudder_deg: float | None) -> "EvasionSearch":
        """The same targets, for another model of her or another helm."""
        other = copy(self)
        other.model, other.for_tries, other.rudder_deg = model, model.for_motion(), rudder_deg
        other._flown, other._screen_cache = {}, {}
        return other

    def _steady_after(self, change_deg: float) -> State:
        return steady_after(self.model, self.environment, self.start, change_deg)

    def orders(self, change_deg: float, start_s: float) -> list[Order]:
        """Every order from `t_s = 0`, for that alteration begun at `start_s`."""
        return holding(self.start, start_s) + delayed(self.alteration(change_deg).swing.orders, start_s)

    def fly(self, orders: list[Order], times_s: Array) -> Track:
        """Her track under `orders`."""
        return self.model.fly(orders, self.start, times_s, self.environment)

    def tried(self, orders: Sequence[Order], times_s: Array) -> Track:
        """The same where only her motion is wanted."""
        return self.for_tries.fly(orders, self.start, times_s, self.environment)

    def alteration(self, change_deg: float) -> Alteration:
        """That alteration, flown."""
        if change_deg not in self._flown:
            helm_deg = helm_for(self.model, change_deg, self.rudder_deg)
            self._flown[change_deg] = _alteration(self.model, self.environment, self.start, change_deg, helm_deg)
        return self._flown[change_deg]

    def path(self, change_deg: float, start_s: float) -> Path:
        """Her whole flown path, with that alteration begun at `start_s`."""
        return self.alteration(change_deg).path.begun_at(start_s, self.velocity_ms)

    def room_m(self, path: Path) -> Array:
        """By how much the worst target clears its least distance on each path; negative if it does not."""
        if path.t_s.ndim == 1:
            return np.array(self._reachable.least_room_m(path, self.wanted_m[self.reachable]))
        near = self._within_reach(path)
        room: Array = (self.traffic.only(near).on_path(path)[0] - self.wanted_m[near]).min(-1, initial=1e9)
        far = self.reachable & ~near
        late = self.traffic.only(far).on_line(path.t_s[..., -1], path.position_m[..., -1], path.velocity_ms)[0]
        return np.minimum(room, (late - self.wanted_m[far]).min(-1, initial=1e9))

    def _within_reach(self, path: Path) -> np.ndarray:
        """The targets that could come near her before the straight end of a path begins."""
        end_s = float(path.t_s.max())
        off_line_m = np.abs(path.position_m - self.velocity_ms * path.t_s).max()
        until = replace(self.traffic, horizon_s=np.minimum(end_s, self.traffic.horizon_s))
        unaltered_m = until.holding_on(self.velocity_ms)[0]
        near: np.ndarray = (unaltered_m <= self.wanted_m + off_line_m + 1) & self.reachable
        return near

    def _rough(self, change_deg: float) -> Path:
        if change_deg not in self._screen_cache:
            flown = self.alteration(change_deg)
            t_s, fine = flown.swing.times(_SCREEN_POINTS, _SCREEN_POINTS), flown.path
            self._screen_cache[change_deg] = Path(t_s, np.interp(t_s, fine.t_s, fine.position_m), fine.velocity_ms)
        return self._screen_cache[change_deg]

    def _between(self, changes_deg: Array, low_deg: float, high_deg: float) -> Path:
        """Rough paths for alterations between two flown ones, each as a lag behind an instant alteration."""
        share = ((changes_deg - low_deg) / (high_deg - low_deg))[:, None]
        low, high = self._rough(low_deg), self._rough(high_deg)
        t_s = (1 - share) * low.t_s + share * high.t_s
        lags = [each.position_m - each.velocity_ms * each.t_s for each in (low, high)]
        current = self.environment.current_ms
        ends = [(each.velocity_ms - current) / direction(change) for each, change in ((low, low_deg), (high, high_deg))]
        velocity = (ends[0] + share[:, 0] * (ends[1] - ends[0])) * np.exp(1j * np.radians(changes_deg)) + current
        return Path(t_s, (1 - share) * lags[0] + share * lags[1] + velocity[:, None] * t_s, velocity)

    def screen(
        self,
        side: float,
        least_deg: float,
        start_s: float,
        step_deg: float = _SCREEN_STEP_DEG,
        most_deg: float = MAX_ALTERATION_DEG,
    ) -> Iterator[tuple[Array, Array]]:
        """Alterations to one side, smallest first and a batch at a time, each with its approximate room."""
        sizes = np.arange(least_deg, max(most_deg, least_deg) + step_deg / 2, step_deg)
        batch = max(1, _CELLS // (2 * _SCREEN_POINTS * int(self.reachable.sum() + 1)))
        for low, high in zip(_NODES_DEG.tolist(), _NODES_DEG[1:].tolist(), strict=False):
            changes = side * sizes[(sizes >= low) & (sizes < high)]
            for first in range(0, len(changes), batch):
                some = changes[first : first + batch]
                yield (
                    some,
                    self.room_m(self._between(some, side * low, side * high).begun_at(start_s, self.velocity_ms)),
                )

    def flown_room_m(self, change_deg: float, start_s: float) -> float:
        """The room, less the margin, with that alteration flown from `start_s`."""
        return float(self.room_m(self.path(change_deg, start_s))) - MARGIN_M

    def smallest(self, side: float, least_deg: float, start_s: float) -> float | None:
        """The smallest alteration to one side, of at least `least_deg`, that clears every target and the chart."""
        while least_deg <= MAX_ALTERATION_DEG and (found_deg := self._smallest(side, least_deg, start_s)):
            if self._alteration_afloat(found_deg, start_s):
                return found_deg
            least_deg = 5.0 * (abs(found_deg) // 5 + 1)
        return None

    def _smallest(self, side: float, least_deg: float, start_s: float) -> float | None:
        least_deg = max(least_deg, LEAST_ALTERATION_DEG)

        @cache
        def room(size_deg: float) -> float:
            return self.flown_room_m(side * size_deg, start_s)

        if room(least_deg) >= -MARGIN_M:
            return side * least_deg
        # The screen may be out by a few hundredths of the turn's size, so it passes near misses on to be flown.
        slack_m = 0.03 * self.model.loading.ship.length_m
        failed = least_deg
        for changes, rooms in self.screen(side, least_deg, start_s):
            for size in np.abs(changes[rooms > -slack_m]).tolist():
                if room(size) < 0:
                    failed = size
                    continue
                low, stride = size, _SCREEN_STEP_DEG
                while room(low) >= 0:
                    size, low, stride = low, max(low - stride, failed), 2 * stride
                return side * _edge(room, low, size, 1e-4)
        return None

    def first_round(self, side: float, least_deg: float, start_s: float) -> float | None:
        """The smallest alteration to one side that clears, in fives of degrees up to a right angle."""
        slack_m = 0.03 * self.model.loading.ship.length_m
        for changes, rooms in self.screen(side, max(5.0 * math.ceil(least_deg / 5), 5.0), start_s, 5.0, 90.0):
            for change_deg in changes[rooms > -slack_m].tolist():
                if self.flown_room_m(change_deg, start_s) >= 0 and self._alteration_afloat(change_deg, start_s):
                    return float(change_deg)
        return None

    def roomiest(self, sides: tuple[float, ...], least_deg: float, start_s: float) -> float:
        """The alteration that comes nearest to clearing every target; of near equals, the smallest."""
        least_deg = max(least_deg, LEAST_ALTERATION_DEG)
        batches = [batch for side in sides for batch in self.screen(side, least_deg, start_s, 1.0)]
        changes, rooms = (np.concatenate(column) for column in zip(*batches, strict=True))
        good = changes[rooms >= rooms.max() - 1.0]
        return float(good[np.abs(good).argmin()])

    def latest_start(self, change_deg: float, after_s: float, before_s: float) -> tuple[float | None, bool]:
        """The latest start between two times at which that alteration clears, and whether every earlier one does."""
        starts = np.linspace(after_s, max(after_s, before_s), 65)
        slack_m = 0.03 * self.model.loading.ship.length_m
        rooms = self.screen_starts(change_deg, starts)

        @cache
        def room(start_s: float) -> float:
            return self.flown_room_m(change_deg, start_s)

        for index in sorted({0, *np.flatnonzero(rooms > -slack_m).tolist()}, reverse=True):
            if room(starts[index]) < (0 if index else -MARGIN_M):
                continue
            while index + 1 < len(starts) and room(starts[index + 1]) >= 0:
                index += 1
            latest = float(starts[index])
            if index + 1 < len(starts) and room(latest) > 0:
                latest = _edge(room, float(starts[index + 1]), latest, 1e-3)
            return latest, bool((rooms[: index + 1] > -slack_m).all())
        return None, False

    def screen_starts(self, change_deg: float, starts_s: Array) -> Array:
        """The approximate room for one alteration, begun at each time."""
        batch = max(1, _CELLS // (2 * _SCREEN_POINTS * int(self.reachable.sum() + 1)))
        parts = np.array_split(starts_s, math.ceil(len(starts_s) / batch))
        return np.concatenate([self.room_m(self._rough(change_deg).begun_at(part, self.velocity_ms)) for part in parts])

    def resume(self, change_deg: float, start_s: float, passed_s: float) -> list[Order] | None:
        """The orders back to the old course, at the first moment found from which every target still clears."""
        out = self.alteration(change_deg)
        helm_deg = helm_for(self.model, change_deg, self.rudder_deg)
        back = find_swing(
            self.model, self.environment, self._steady_after(change_deg), -change_deg, helm_deg, steered=True
        )
        earliest_s = start_s + out.swing.settled_s
        evasion, back_times = self.orders(change_deg, start_s), back.times(60)

        @cache
        def room(at_s: float) -> float:
            track = self.tried(evasion + delayed(back.orders, at_s), at_s + back_times)
            # The evasion may already use up its margin, so the way back is held to the bare distance.
            return float(self.room_m(Path(track.t_s, track.position_m, np.array(self.velocity_ms)))) + 0.01

        span_s, failed = max(passed_s - earliest_s, out.swing.settled_s), None
        for share in (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 5, 10):
            at_s = earliest_s + share * span_s
            if room(at_s) >= 0:
                edge_s = at_s if failed is None else root_between(room, failed, at_s, 0.5) or at_s
                tried = (math.ceil(edge_s), math.ceil(edge_s) + 1, at_s)
                return delayed(back.orders, next(each for each in tried if room(each) >= 0))
            failed = at_s
        return None


def _edge(room: Callable[[float], float], failing: float, clearing: float, tolerance: float) -> float:
    """The point between a failing and a clearing value at which the room runs out."""
    found = root_between(room, failing, clearing, tolerance)
    return found if found is not None and room(found) >= -MARGIN_M / 2 else clearing
