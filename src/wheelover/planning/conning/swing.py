"""One course change in orders that a person can give, each cued by the heading that she has reached."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.events import first_crossing, value_at
from wheelover.models.orders import Order, State
from wheelover.models.swing import CannotSteerError, Swing
from wheelover.models.track import Track
from wheelover.planning.conning import words
from wheelover.planning.conning.helm import Fly, Helm, holding_rate
from wheelover.planning.conning.steps import ConningStep
from wheelover.planning.conning.words import HELM_STEP_DEG, most_in_fives, whole_course
from wheelover.planning.course_change import standing_helm_deg, steady_after
from wheelover.planning.swept import breadth_m
from wheelover.units import Array, wrap_180

# An alteration of up to this much is left to the helmsman, as a course to steer.
COURSE_ORDER_DEG = 4.0
# She gets the least counter-helm that stops her swing within this many lengths of its being on.
MEETING_LENGTHS = 1.5
# With the rudder amidships, a swing has stopped once it is down to this share.
_DIED_AWAY = 0.2
# She must swing this far past a cue, so that a ship a little unlike the model reaches it too.
_PAST_CUE_DEG = 0.7
_MOST_OVERSHOOT_DEG = 2.0
_NEW_RATE_SHARE = 0.04
# She is judged once she has settled, between these many lengths after the last order. Later a fraction of a degree
# would have had miles to tell, and by then the officer is keeping her on the leg.
_JUDGED_LENGTHS = 2.0, 14.0
_SETTLED_WITHIN_DEG = 1.0
_ON_LEG_BEAMS = 0.4
_FORGOTTEN_LENGTHS = 60.0
_SHARES = np.linspace(0, 1, 60) ** 2


# For each kind of turn, its counter-helm and how far short of the new course that is given.
Learned = dict[Hashable, tuple[float, float]]


@dataclass(frozen=True)
class ConnedSwing(Swing):
    """`steps` are timed from the first, which has no cue yet. She is judged from `settled_s` until `steady_s`."""

    steps: tuple[ConningStep, ...]

    def aside_m(self, t_s: Array, across_m: Array) -> tuple[float, float]:
        """The middle of her distances from a line while she is judged, and how far she strays from that middle."""
        judged = across_m[t_s >= self.settled_s - 1e-6]
        return float(judged.max() + judged.min()) / 2, float(np.ptp(judged)) / 2


def slack_for(model: Model, stray_m: float, alteration_deg: float) -> float:
    """How far from the middle of a leg she may be placed, so that the wheel goes over at the exact plan's own point."""
    if abs(alteration_deg) < 1:
        # Whole degrees cannot tell such legs apart, so no place is better than another.
        return math.inf
    # A closed form's helmsman is only a guess at the real one, so more is kept in hand.
    beams, beam_m = _ON_LEG_BEAMS / (2 if model.exact_turns else 1), breadth_m(model.loading.ship)
    return max(beams * beam_m - stray_m, 0.05 * beam_m)


@dataclass(frozen=True)
class _Met:
    """Her swing after counter-helm: how far past the new course it stops, and when."""

    orders: list[Order]
    track: Track
    overshoot_deg: float
    stop_s: float


@dataclass
class Conner:
    """Finds the conning for alterations from one state. `fly` flies from that state.

    `learned` keeps the counter-helm and its cue for like turns, and may be shared by the turns of a route.
    """

    model: Model
    environment: Environment
    start: State
    fly: Fly
    learned: Learned = field(default_factory=dict)

    def swing(self, alteration_deg: float, helm: Helm) -> ConnedSwing:
        """The orders that leave her steady so far round. A small alteration gets less helm, or a course to steer."""
        if abs(alteration_deg) > COURSE_ORDER_DEG:
            for size_deg in np.arange(helm.size_deg, 1.0, -HELM_STEP_DEG).tolist():
                if swing := _Alteration(self, alteration_deg, replace(helm, size_deg=size_deg)).by_helm():
                    return swing
        return _Alteration(self, alteration_deg, helm).by_course()


class _Alteration:
    """Tries at one alteration. Angles are counted from her first heading, toward the side that she goes to."""

    def __init__(self, conner: Conner, alteration_deg: float, helm: Helm) -> None:
        self.model, self.start, self.fly, self.helm = conner.model, conner.start, conner.fly, helm
        self.conner, self.side = conner, math.copysign(1.0, alteration_deg)
        self.end = steady_after(self.model, conner.environment, self.start, alteration_deg)
        self.course_deg = whole_course(self.end.heading_deg)
        self.angle_deg = abs(alteration_deg) + self.side * wrap_180(self.course_deg - self.end.heading_deg)
        self.length_s = self.model.length_s(self.start.speed_kn)
        self.hard_over_deg = self.model.loading.ship.rudder.max_deg
        self.lead = [Order(0.0, self.side * helm.size_deg)]
        spoken = words.helm_words(self.side * helm.size_deg, 0.0, self.hard_over_deg)
        self.steps = [ConningStep(words=spoken, rudder_deg=self.side * helm.size_deg)]

    def _turned(self, track: Track) -> Array:
        return self.side * track.turned_deg

    def _flown(self, orders: Sequence[Order], since_s: float, lengths: float) -> Track:
        """Her track from a time on, with a first point at the start, from which her turn is counted."""
        times = since_s + lengths * self.length_s * _SHARES
        return self.fly(orders, np.append(0.0, times[1:]) if since_s < 1e-6 else np.append(0.0, times))

    def _round(self, orders: Sequence[Order]) -> Track:
        """Her track under those orders until she has passed the new course."""
        for lengths in (4.0 + self.angle_deg / 10, 150.0):
            track = self.fly(orders, lengths * self.length_s * np.linspace(0, 1, 120) ** 1.5)
            if self._turned(track).max() > self.angle_deg:
                return track
        raise CannotSteerError(f"{self.helm.size_deg:g}° of rudder does not bring her round {self.angle_deg:.0f}°.")

    def _passes_s(self, track: Track, short_deg: float) -> float | None:
        """When she passes the heading that lies so many whole degrees short of the new course."""
        return first_crossing(track.t_s, self._turned(track), self.angle_deg - short_deg)

    def _cue(self, short_deg: float) -> float:
        return whole_course(self.course_deg - self.side * short_deg)

    @cached_property
    def _widest_deg(self) -> float:
        """The earliest cue, which lies at least half a degree round."""
        return float(math.floor(self.angle_deg - 0.5))

    def _hold_rate(self, held: Track) -> Track:
        """Add the orders for a rate of turn, from the whole degree at which she has it. Returns her track."""
        helm, turned, rate = self.helm, self._turned(held), 60 * self.side * held.rate_deg_s
        ground_ms = np.abs(np.gradient(held.position_m, held.t_s))
        ideal = np.degrees(60 * ground_ms / helm.radius_m) if helm.radius_m else np.full(len(rate), helm.rate_deg_min)
        whole = np.maximum(ideal.round(), 1.0)
        reached_s = first_crossing(held.t_s, rate - whole)
        if reached_s is None:
            return held
        short_deg = min(round(self.angle_deg - value_at(held.t_s, turned, reached_s)), self._widest_deg)
        since_s, first = self._passes_s(held, short_deg), float(np.interp(reached_s, held.t_s, ideal))
        if since_s is None or short_deg < 5:
            return held
        # She slows in the turn, so the rate for a radius falls. A new one is ordered at most every 30°.
        cues = np.arange(short_deg, 15 if helm.radius_m else short_deg - 1, -30.0) if short_deg > 15 else [short_deg]
        later = np.interp(self.angle_deg - np.maximum(np.array(cues) - 15, 0), np.maximum.accumulate(turned), ideal)
        eased = min(helm.holding_deg / helm.size_deg, 1.0)
        rates = np.maximum((first + eased * (later - first)).round(), 1.0)
        for at in range(1, len(rates)):
            rates[at] = rates[at] if abs(rates[at] / rates[at - 1] - 1) > _NEW_RATE_SHARE else rates[at - 1]
        spans_s = 60 * -np.diff(cues, append=0.0) / rates
        ends_s = since_s + np.cumsum(spans_s)
        self.lead = holding_rate(
            self.fly,
            self.lead,
            (since_s, float(ends_s[-1])),
            0.6 * self.length_s,
            lambda t_s: self.side * rates[np.minimum(ends_s.searchsorted(t_s), len(rates) - 1)] / 60,
            (self.side * min(helm.holding_deg, helm.size_deg), helm.size_deg),
        )
        held = self._round(self.lead)
        for cue_deg, each in zip(cues, (self.side * rates).tolist(), strict=True):
            if each != self.steps[-1].rate_deg_min:
                step = ConningStep(words=words.rate_words(each), at_heading_deg=self._cue(cue_deg), rate_deg_min=each)
                self.steps.append(replace(step, t_s=self._passes_s(held, cue_deg) or since_s))
        return held

    def _met(self, held: Track, short_deg: float, counter_deg: float) -> _Met | None:
        """Her swing if she is met so far short of the new course; or None if that helm does not check it."""
        at_s = self._passes_s(held, short_deg) or 0.0
        orders = [*(each for each in self.lead if each.t_s < at_s), Order(at_s, -self.side * counter_deg + 0.0)]
        for lengths in (3.0, 40.0) if counter_deg else (8.0,):
            track = self._flown(orders, at_s, lengths)
            t_s, swinging, turned = track.t_s[1:], self.side * track.rate_deg_s[1:], self._turned(track)[1:]
            left = 0.0 if counter_deg else _DIED_AWAY * float(swinging.max())
            stop_s = first_crossing(t_s, -swinging, -left - 1e-12) if swinging[0] > 1e-9 else at_s
            if stop_s is not None:
                # With no counter-helm the rest of her swing dies away, about as fast as the first part did.
                rest_deg = left * (stop_s - at_s) / -math.log(_DIED_AWAY)
                return _Met(orders, track, value_at(t_s, turned, stop_s) + rest_deg - self.angle_deg, stop_s)
        return None

    def _timed(self, held: Track, counter_deg: float, short_deg: float) -> tuple[float, _Met] | None:
        """The whole degree at which that counter-helm stops her nearest the new course, searched from a guess."""
        tried: dict[float, _Met] = {}
        slope, last = 1.0, None
        while (short_deg := min(max(round(short_deg), 0), self._widest_deg)) not in tried and len(tried) < 12:
            met = self._met(held, short_deg, counter_deg)
            if met is None:
                return None
            tried[short_deg] = met
            if last is not None:
                slope = max((tried[last].overshoot_deg - met.overshoot_deg) / (short_deg - last), 0.5)
            last, short_deg = short_deg, short_deg + met.overshoot_deg / slope
        return min(tried.items(), key=lambda pair: abs(pair[1].overshoot_deg))

    def _counter(self, held: Track) -> tuple[float, float] | None:
        """The counter-helm that she needs, and about how far short of the new course to give it."""
        size_deg = self.helm.size_deg
        # A closed form takes its constants from the largest helm of a flight.
        most_deg = size_deg if self.model.exact_turns else max(most_in_fives(self.model.most_helm_deg), size_deg)
        reached_s = self._passes_s(held, 0.0) or 0.0
        guess_deg = min(0.4 * self.length_s * abs(value_at(held.t_s, held.rate_deg_s, reached_s)), self.angle_deg / 2)
        if self.helm.brisk:
            return most_deg, guess_deg
        found = self._timed(held, min(size_deg + HELM_STEP_DEG, most_deg), guess_deg)
        short_deg = found[0] if found else min(round(guess_deg), self._widest_deg)
        gear_deg_s = self.model.gear_deg_s or math.inf
        for counter_deg in np.arange(0.0, most_deg + 1, HELM_STEP_DEG).tolist():
            met = self._met(held, short_deg, counter_deg)
            travel_s = (size_deg + counter_deg) / gear_deg_s
            if met and met.stop_s - met.orders[-1].t_s < MEETING_LENGTHS * self.length_s + travel_s:
                return counter_deg, short_deg + met.overshoot_deg
            if met and counter_deg >= min(size_deg + 2 * HELM_STEP_DEG, most_deg):
                return counter_deg, short_deg + met.overshoot_deg
        return None

    def by_helm(self) -> ConnedSwing | None:
        """Helm, counter-helm and the course to steady on; or None if this much helm leaves no room for their cues."""
        held, helm = self._round(self.lead), self.helm
        if helm.radius_m or helm.rate_deg_min:
            held = self._hold_rate(held)
        rate_deg_s = abs(value_at(held.t_s, held.rate_deg_s, self._passes_s(held, 0.0) or 0.0))
        like = (
            self.conner.environment.depth_m,
            helm.size_deg,
            helm.brisk,
            round(math.log(self.length_s) * 5),
            round(math.log(rate_deg_s + 1e-6) * 6),
        )
        chosen = self.conner.learned.get(like) or self._counter(held)
        found = chosen and self._timed(held, *chosen)
        if not chosen or not found:
            raise CannotSteerError(f"No counter-helm checks the swing that {helm.size_deg:g}° of rudder gives her.")
        counter_deg, (short_deg, met) = chosen[0], found
        if abs(met.overshoot_deg) > _MOST_OVERSHOOT_DEG:
            return None
        self.conner.learned[like] = counter_deg, short_deg
        steps = [step for step in self.steps if step.t_s < met.orders[-1].t_s]
        if len(steps) > 1 and steps[-1].at_heading_deg == self._cue(short_deg):
            steps.pop()
        signed_deg = -self.side * counter_deg + 0.0
        spoken = words.meeting_words(signed_deg, self.hard_over_deg)
        meet = ConningStep(
            words=spoken, at_heading_deg=self._cue(short_deg), rudder_deg=signed_deg, t_s=met.orders[-1].t_s
        )
        steady = ConningStep(words=f"Steady on {words.course_words(self.course_deg)}", heading_deg=self.course_deg)
        near_deg = max(math.ceil(_PAST_CUE_DEG - met.overshoot_deg), 1 if counter_deg else 2)
        at_s = self._passes_s(met.track.part(slice(1, None)), near_deg) if near_deg < short_deg else None
        if at_s is None:
            # She is too near the new course for another whole degree to be a cue.
            wait_s = float(round(0.6 * (met.stop_s - meet.t_s)))
            steady = replace(steady, after_s=wait_s, t_s=meet.t_s + wait_s)
        else:
            steady = replace(steady, at_heading_deg=self._cue(near_deg), t_s=at_s)
        return self._steadied(met.orders, [*steps, meet, steady])

    def by_course(self) -> ConnedSwing:
        """One order, to steer the new course."""
        spoken = words.steering_words(self.course_deg, self.side * self.angle_deg)
        return self._steadied([], [ConningStep(words=spoken, heading_deg=self.course_deg)])

    def _steadied(self, given: list[Order], steps: list[ConningStep]) -> ConnedSwing:
        at_s, standing_deg = steps[-1].t_s, standing_helm_deg(self.end)
        if self.model.exact_turns:
            orders = self._by_hand(given, at_s)
        else:
            orders = [*given, Order(at_s, standing_deg, self.course_deg)]
        soonest_s, until_s = (at_s + lengths * self.length_s for lengths in _JUDGED_LENGTHS)
        track = self._flown(orders, at_s, _JUDGED_LENGTHS[1])
        off = np.flatnonzero(np.abs(self._turned(track) - self.angle_deg) > _SETTLED_WITHIN_DEG)
        if len(off) and off[-1] == len(track.t_s) - 1:
            raise CannotSteerError("The helmsman cannot steady her on the new heading.")
        settled_s = max(float(track.t_s[off[-1] + 1]) if len(off) else 0.0, soonest_s)
        steps[-1] = replace(steps[-1], standing_helm_deg=float(round(standing_deg)) if abs(standing_deg) >= 2 else None)
        return ConnedSwing(tuple(orders), min(settled_s, until_s - self.length_s), until_s, tuple(steps))

    def _by_hand(self, given: list[Order], at_s: float) -> list[Order]:
        """The helmsman's own helm on a closed form, which has none: one move, held as long as it takes."""

        def short_deg(orders: list[Order]) -> float:
            times_s = np.array([0.0, orders[-1].t_s + _FORGOTTEN_LENGTHS * self.length_s])
            return self.angle_deg - float(self._turned(self.fly(orders, times_s))[-1])

        orders = [*given, Order(at_s, 0.0)]
        tried = [(0.0, short_deg(orders))]
        side, last_deg = self.side * math.copysign(1.0, tried[0][1]), (given[-1].rudder_deg or 0.0) if given else 0.0
        helm_deg, hold_s = side * max(side * last_deg, min(HELM_STEP_DEG, self.hard_over_deg)), self.length_s / 4
        while abs(tried[-1][1]) > 0.02:
            orders = [*given, Order(at_s, helm_deg), Order(at_s + hold_s, 0.0)]
            tried.append((hold_s, short_deg(orders)))
            (before_s, before_deg), (_, now_deg) = tried[-2:]
            if len(tried) > 12 or now_deg == before_deg:
                raise CannotSteerError("The helmsman cannot steady her on the new heading.")
            hold_s = min(max(hold_s - now_deg * (hold_s - before_s) / (now_deg - before_deg), hold_s / 50), 8 * hold_s)
        return orders
