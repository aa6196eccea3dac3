"""A run to a stop, with the sheer that the reversed screw gives, found by shooting."""

import math
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.events import first_crossing, value_at
from wheelover.models.orders import Order
from wheelover.models.swing import CannotSteerError
from wheelover.models.track import Track
from wheelover.planning.leg import Leg
from wheelover.planning.search import root_between
from wheelover.planning.stop.exact_run import MAX_CRAB_DEG
from wheelover.planning.stop.headway import headway_ms
from wheelover.units import KNOT_MS, wrap_180, wrap_360

# How many lengths before the engine order she is aimed off: the longest that fits. A course-unstable ship needs
# the first to steady, and any swing that is left would grow as she stops.
_LEADS = (12.0, 4.0, 2.0, 1.0, 0.0)
# For how many lengths a first try is flown. Each later one is flown this many times as long as the last took to stop.
_PATIENCE_LENGTHS, _LONGER = (10.0, 40.0, 2000.0), 1.1
# A rough flight ends within this distance of the exact one.
_ROUGH_M = 1.0


@dataclass(frozen=True)
class FlownStop:
    """Orders timed from the first, the times of the engine order and the stop, and its place along + i across."""

    orders: list[Order]
    engine_s: float
    end_s: float
    end_m: complex
    track: Track


@dataclass
class FlownStopping:
    """A run from a steady leg to a final speed, through the water or along the track over the ground."""

    model: Model
    environment: Environment
    leg: Leg
    engine: str
    final_ms: float
    over_ground: bool
    _last_lengths: float = field(default=0.0, init=False)

    @property
    def _length_s(self) -> float:
        return self.model.loading.ship.length_m / abs(self.leg.state.velocity_ms)

    def _slowed(self, model: Model, orders: list[Order], engine_s: float) -> tuple[float, complex]:
        """When and where she is down to the final speed. Flying on astern from there would take most of the time."""
        known = _LONGER * self._last_lengths
        for lengths in [known] * bool(known) + [each for each in _PATIENCE_LENGTHS if each > known]:
            times = engine_s + lengths * self._length_s * np.linspace(0, 1, 500) ** 2
            track = model.fly(orders, self.leg.state, times, self.environment)
            speed_ms = headway_ms(track, self.over_ground, self.leg.course_deg, self.environment)
            if (end_s := first_crossing(times, -speed_ms, -self.final_ms)) is not None:
                self._last_lengths = max((end_s - engine_s) / self._length_s, 0.1)
                place_m = complex(value_at(times, track.north_m, end_s), value_at(times, track.east_m, end_s))
                return end_s, self.leg.offset_m(place_m)
        raise CannotSteerError("On this engine order she never slows to that speed in this weather.")

    def fly(self, orders: list[Order], engine_s: float) -> FlownStop:
        """Her run under those orders, until she has slowed to the final speed."""
        end_s = self._slowed(self.model, orders, engine_s)[0]
        kept = [order for order in orders if order.t_s < end_s]
        track = self.model.fly(kept, self.leg.state, np.linspace(0, end_s, 120), self.environment)
        return FlownStop(kept, engine_s, end_s, self.leg.offset_m(complex(track.position_m[-1])), track)

    def _aiming(self, off_deg: float, lead_s: float) -> list[Order]:
        heading_deg = wrap_360(self.leg.heading_deg + off_deg)
        first = [Order(0.0, heading_deg=heading_deg, engine="ahead")] if lead_s else []
        return [*first, Order(lead_s, heading_deg=heading_deg, engine=self.engine)]

    def aimed(self, off_deg: float, lead_s: float) -> FlownStop:
        """Her run when she is steered `off_deg` from the leg's heading, `lead_s` before the engine order."""
        return self.fly(self._aiming(off_deg, lead_s), lead_s)

    def on_one_heading(self, distance_m: float) -> FlownStop:
        """Aimed off so that sheer, wind and current bring her back to the line, as early as there is room for."""
        rough = self.model.roughly()

        @cache
        def end_m(lead_s: float, off_deg: float) -> complex:
            return self._slowed(rough, self._aiming(off_deg, lead_s), lead_s)[1]

        def aside_m(lead_s: float, off_deg: float) -> float:
            return end_m(lead_s, off_deg).imag

        best, side = None, -math.copysign(1.0, aside_m(0.0, 0.0))
        for lead in _LEADS if abs(aside_m(0.0, 0.0)) >= 0.1 else ():
            lead_s, before = lead * self._length_s, 0.0
            for off_deg in (5.0, 12.0, 25.0, 45.0):
                if aside_m(lead_s, side * off_deg) * side >= 0:
                    found_deg = root_between(partial(aside_m, lead_s), side * before, side * off_deg, 1e-3)
                    best = lead_s, found_deg or side * before
                    break
                before = off_deg
            if best and end_m(*best).real + _ROUGH_M <= distance_m:
                break
        return self.aimed(best[1], best[0]) if best else self.aimed(0.0, 0.0)

    def on_the_track(self) -> FlownStop:
        """Headings, a degree apart, that would hold the line as she slows. The helmsman does what her rudder allows."""
        plain = self.aimed(0.0, 0.0)
        across_ms = self.leg.offset_m(self.environment.current_ms).imag
        sines = across_ms / np.maximum(plain.track.surge_ms, 1e-3 * KNOT_MS)
        crab = np.clip(np.degrees(np.arcsin(np.clip(sines, -1, 1))), -MAX_CRAB_DEG, MAX_CRAB_DEG)
        orders = list(plain.orders)
        for t_s, more_deg in zip(plain.track.t_s.tolist(), (crab - crab[0]).tolist(), strict=True):
            heading_deg = wrap_360(self.leg.heading_deg - more_deg)
            if abs(wrap_180(heading_deg - (orders[-1].heading_deg or 0.0))) >= 1:
                orders.append(Order(t_s, heading_deg=heading_deg, engine=self.engine))
        return self.fly(orders, 0.0)
