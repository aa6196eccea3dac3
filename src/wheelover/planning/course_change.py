"""The one course-change solver: the helm for an alteration, and when to give, meet and steady it on any model."""

import math
from dataclasses import replace

import numpy as np

from wheelover.errors import check_range
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.events import first_crossing, value_at
from wheelover.models.orders import Order, State
from wheelover.models.swing import CannotSteerError, Swing
from wheelover.models.track import Track
from wheelover.planning.remembering import remembered
from wheelover.planning.search import root_between
from wheelover.units import Array, wrap_360

LEAST_RUDDER_DEG = 0.5
SETTLED_WITHIN_DEG = 0.2
# With no helmsman to watch her, she is settled only when this near her new heading.
_LEFT_WITHIN_DEG = 0.02
# In ship lengths: the longest that helm or counter-helm is held, and the run after which she is steady again.
_LONGEST_HELM = 150.0
_RECOVERY = 100.0
_SECANT_STEPS = 6


def checked_rudder(model: Model, rudder_deg: float | None) -> float | None:
    """The size of the rudder angle that the user fixed, if any. The alteration decides its side."""
    if rudder_deg is None:
        return None
    size = abs(check_range("rudder_deg", rudder_deg, -math.inf, math.inf))
    return check_range("rudder_deg", size, LEAST_RUDDER_DEG, model.loading.ship.rudder.max_deg, "°")


def helm_for(model: Model, alteration_deg: float, rudder_deg: float | None) -> float:
    """The signed helm for an alteration. Unless it is fixed, it is eased to no more degrees than the alteration."""
    size = rudder_deg or min(model.usual_rudder_deg, max(abs(alteration_deg), model.least_helm_deg))
    return math.copysign(size, alteration_deg)


def standing_helm_deg(state: State) -> float:
    """The helm that she carries on a straight run, fit for an order: without rounding noise, and never minus zero."""
    return round(state.rudder_deg, 6) + 0.0


def holding(start: State, until_s: float) -> list[Order]:
    """The order that keeps her steady until `until_s`, if she needs standing helm and so a helmsman."""
    needed = until_s > 0 and abs(start.rudder_deg) > 1e-9
    return [Order(0.0, standing_helm_deg(start), start.heading_deg)] if needed else []


def steady_after(model: Model, environment: Environment, start: State, alteration_deg: float) -> State:
    """Her straight run so far round from `start`, with her engine as it was."""
    heading_deg = wrap_360(start.heading_deg + alteration_deg)
    state = model.steady(start.speed_kn, heading_deg, environment, start)
    if state is None:
        raise CannotSteerError(f"She cannot hold a heading of {heading_deg:03.0f}° in this weather.")
    return state


@remembered
def find_swing(
    model: Model,
    environment: Environment,
    start: State,
    alteration_deg: float,
    helm_deg: float,
    steered: bool = False,
    guess_s: float | None = None,
) -> Swing:
    """The orders that take her from a steady run to one `alteration_deg` round, with helm the size of `helm_deg`.

    Helm comes first, then counter-helm timed so that the swing stops on the new heading. Then the helmsman steadies
    her; or, on a model that has none and keeps its course by itself, the rudder is put amidships. `steered` asks for
    the helmsman in any case, for orders that will be given before she has quite recovered from another turn.
    `guess_s` is about when to meet her, if a like turn has shown that.
    """
    if exact := model.exact_turns:
        return exact.course_change(start.speed_kn, alteration_deg, helm_deg)
    end = steady_after(model, environment, start, alteration_deg)
    change = _CourseChange(model, environment, replace(start, north_m=0.0, east_m=0.0), alteration_deg, abs(helm_deg))
    helm_s = change.helm_s(guess_s)
    alone = None if steered or model.can(Ability.HEADING) or end.rudder_deg else change.left_alone(helm_s)
    return alone or change.steadied(helm_s, end)


class _CourseChange:
    """Tries at one course change, each by flying it."""

    def __init__(self, model: Model, environment: Environment, start: State, alteration_deg: float, size_deg: float):
        self.model, self.environment, self.start, self.size_deg = model, environment, start, size_deg
        self.rough = model.roughly()
        self.side, self.angle = math.copysign(1.0, alteration_deg), abs(alteration_deg)
        self.length_s = model.length_s(start.speed_kn)
        # For each time of counter-helm that was tried, when her swing stopped and how fast it was.
        self.stops: dict[float, float] = {}
        self.rates: dict[float, float] = {}

    def _fly(self, orders: list[Order], since_s: float, lengths: float, count: int) -> Track:
        times = since_s + self.length_s * lengths * np.linspace(0, 1, count) ** 2
        return self.rough.fly(orders, self.start, times, self.environment)

    def _met(self, helm_s: float) -> list[Order]:
        return [Order(0.0, self.side * self.size_deg), Order(helm_s, -self.side * self.size_deg)]

    def _off_deg(self, track: Track) -> Array:
        return self.side * track.turned_deg - self.angle

    def _overshoot_deg(self, helm_s: float) -> float:
        for lengths in (3.0, 12.0, _LONGEST_HELM):
            track = self._fly(self._met(helm_s), helm_s, lengths, 60)
            swinging = self.side * track.rate_deg_s
            stop_s = first_crossing(track.t_s, -swinging) if swinging[0] > 0 else helm_s
            if stop_s is not None:
                self.stops[helm_s], self.rates[helm_s] = stop_s, float(swinging[0])
                return value_at(track.t_s, self._off_deg(track), stop_s)
        return 360.0

    def _by_secant(self, helm_s: float, within_s: float) -> float | None:
        """A quick search from a fair guess. Each second more of helm takes her about her rate of turn further."""
        overshoot_deg = self._overshoot_deg(helm_s)
        slope = 1.2 * self.rates.get(helm_s, 0.0)
        for _ in range(_SECANT_STEPS):
            if slope <= 0 or helm_s not in self.stops:
                break
            if abs(step_s := -overshoot_deg / slope) < within_s:
                return helm_s
            step_s, before_deg = min(max(step_s, -helm_s / 2), helm_s), overshoot_deg
            overshoot_deg = self._overshoot_deg(helm_s := helm_s + step_s)
            slope = (overshoot_deg - before_deg) / step_s
        return None

    def helm_s(self, guess_s: float | None = None) -> float:
        """When to meet her, so that her swing stops on the new heading."""
        within_s = 1e-3 * self.length_s * min(1.0, self.angle / 10)
        if guess_s and (helm_s := self._by_secant(guess_s, within_s)):
            return helm_s
        for lengths in (4.0 + self.angle / 10, _LONGEST_HELM):
            held = self._fly(self._met(0.0)[:1], 0.0, lengths, 200)
            if (reached_s := first_crossing(held.t_s, self._off_deg(held))) is not None:
                break
        else:
            raise CannotSteerError(f"{self.size_deg:g}° of rudder does not bring her round {self.angle:.0f}°.")
        if helm_s := self._by_secant(max(reached_s - 0.5 * self.length_s, 0.6 * reached_s), within_s):
            return helm_s
        helm_s = root_between(self._overshoot_deg, 0.0, 1.01 * reached_s, within_s)
        if helm_s is None or abs(self._overshoot_deg(helm_s)) > 1.0:
            raise CannotSteerError(f"{self.size_deg:g}° of counter-helm does not check her swing.")
        return helm_s

    def _swing(self, orders: list[Order], within_deg: float) -> Swing | None:
        """Those orders as a swing, if she settles on the new heading."""
        since_s = orders[-1].t_s
        # A helmsman who has had her steady for some lengths will keep her so, and flying him is slow.
        for count in (100, 200) if orders[-1].heading_deg is not None else (200,):
            track = self._fly(orders, since_s, _RECOVERY * ((count - 1) / 199) ** 2, count)
            off = np.flatnonzero(np.abs(self._off_deg(track)) > within_deg)
            if not len(off) or off[-1] <= 0.8 * count:
                settled_s = float(track.t_s[off[-1] + 1 if len(off) else 0])
                return Swing(tuple(orders), settled_s, since_s + _RECOVERY * self.length_s)
        return None

    def steadied(self, helm_s: float, end: State) -> Swing:
        """The swing, with the helmsman taking over a little before it stops: the rudder bites on its way back."""
        rate = self.model.gear_deg_s or self._rudder_rate_deg_s()
        steady_s = max(self.stops[helm_s] - self.size_deg / rate / 2, (helm_s + self.stops[helm_s]) / 2)
        heading_deg = wrap_360(self.start.heading_deg + self.side * self.angle)
        steady = Order(steady_s, standing_helm_deg(end), heading_deg)
        if swing := self._swing([*self._met(helm_s), steady], SETTLED_WITHIN_DEG):
            return swing
        raise CannotSteerError("The helmsman cannot steady her on the new heading.")

    def _rudder_rate_deg_s(self) -> float:
        """How fast the rudder moves, on a model that does not say."""
        track = self._fly(self._met(0.0)[:1], 0.0, 2.0, 60)
        rates = np.abs(np.diff(track.rudder_deg, prepend=self.start.rudder_deg)[1:] / np.diff(track.t_s))
        return float(rates.max()) if abs(track.rudder_deg[0]) < self.size_deg / 2 and rates.max() > 0 else math.inf

    def left_alone(self, helm_s: float) -> Swing | None:
        """The swing with midships as it stops, met a little sooner or later; or None if she would not stay steady."""

        def orders(at_s: float) -> list[Order]:
            self._overshoot_deg(at_s)
            stop_s = self.stops.get(at_s, at_s)
            # A ship with no lag needs no counter-helm.
            checked = stop_s - at_s > 2e-3 * self.length_s
            return [*self._met(at_s)[: 1 + checked], Order(stop_s if checked else at_s, 0.0)]

        def left_deg(at_s: float) -> float:
            given = orders(at_s)
            off = self._off_deg(self._fly(given, given[-1].t_s, _RECOVERY, 4))
            if abs(off[-1] - off[-2]) > _LEFT_WITHIN_DEG / 4:
                raise CannotSteerError("She does not keep her course by herself.")
            return float(off[-1])

        try:
            found_s = root_between(left_deg, helm_s / 2, 1.5 * helm_s + self.length_s, 1e-6 * self.length_s)
            settles = found_s is not None and abs(left_deg(found_s)) < _LEFT_WITHIN_DEG / 4
        except CannotSteerError:
            return None
        return self._swing(orders(found_s), _LEFT_WITHIN_DEG) if found_s and settles else None
