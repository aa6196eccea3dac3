"""A ship on the trials course: flying orders from her steady approach, and measuring between the samples."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from wheelover.errors import FlightError, InputError
from wheelover.models.contract import Model
from wheelover.models.environment import Environment
from wheelover.models.events import first_crossing, value_at
from wheelover.models.orders import Order, State
from wheelover.models.plant.report import PlantReport
from wheelover.models.track import Track
from wheelover.units import KNOT_MS, Array

# A trial that has not finished after this many lengths' worth of time has failed.
PATIENCE_LENGTHS = 1200.0
_SAMPLES_PER_LENGTH = 12
_MOST_SAMPLES = 2400

Rising = Callable[[Track], Array]
_FAR_TOO_FAST = 6.0


class Course:
    """One model, approaching on 000 at one speed. It gathers the warnings of every flight."""

    def __init__(self, model: Model, speed_kn: float, environment: Environment) -> None:
        self.model, self.speed_kn, self.environment = model, speed_kn, environment
        self.ship = model.loading.ship
        self.length_s = model.length_s(speed_kn)
        # She would crawl through each trial for hours, and take minutes to simulate.
        if model.most_speed_kn and speed_kn > _FAR_TOO_FAST * model.most_speed_kn:
            raise InputError(
                f"{self.ship.name}: power_kw is {self.ship.power_kw:g}, which holds about "
                f"{model.most_speed_kn:.2g} kn, and she is to be tried at {speed_kn:g} kn. Is it in megawatts? "
                "Give it in kilowatts, or give a lower speed."
            )
        start = model.steady(speed_kn, 0.0, environment)
        if start is None:
            raise InputError(
                f"at {speed_kn:g} kn she cannot hold a course in this weather. Give more speed.", "speed_kn"
            )
        self.start: State = start
        self.warnings: list[str] = []
        self.plant: list[PlantReport] = []

    def fly(self, orders: Sequence[Order], until_s: float, since_s: float = 0.0, start: State | None = None) -> Track:
        """Her track between two times."""
        count = min(max(math.ceil((until_s - since_s) / self.length_s * _SAMPLES_PER_LENGTH), 40), _MOST_SAMPLES)
        times = since_s + np.arange(count + 1) * ((until_s - since_s) / count)
        return self.model.fly(orders, start or self.start, times, self.environment)

    def record(self, orders: Sequence[Order], until_s: float, start: State | None = None) -> Track:
        """A finished trial's whole track. Its warnings are kept."""
        track = self.fly(orders, until_s, start=start)
        self.warnings += track.warnings
        self.plant += [track.plant] if track.plant else []
        return track

    def until(
        self,
        orders: Sequence[Order],
        rising: Rising,
        level: float,
        since_s: float = 0.0,
        lengths: float = 10.0,
        start: State | None = None,
    ) -> float | None:
        """When something first rises to a level, or None if it never does. `lengths` is how far to look at first."""
        last_s = since_s + PATIENCE_LENGTHS * self.length_s
        while since_s < last_s:
            try:
                track = self.fly(orders, since_s + lengths * self.length_s, since_s, start)
            except FlightError as error:
                self.warnings.append(str(error))
                return None
            values = rising(track)
            found = since_s if values[0] >= level else first_crossing(track.t_s, values, level)
            if found is not None:
                return found
            since_s, lengths = float(track.t_s[-3]), min(3 * lengths, 200.0)
        return None

    def change_speed(self, order: Order, to_kn: float, start: State | None = None) -> Track | None:
        """Her track from an engine order until she has that speed ahead, or None if she never has."""
        sign = math.copysign(1.0, to_kn - (start or self.start).speed_kn)
        t_s = self.until([order], lambda track: sign * track.surge_ms, sign * to_kn * KNOT_MS, lengths=40, start=start)
        return self.record([order], t_s, start) if t_s else None

    def on(self, model: Model) -> "Course":
        """The same approach on another model. What that one warns of is kept here too."""
        other = Course(model, self.speed_kn, self.environment)
        other.warnings, other.plant = self.warnings, self.plant
        return other


def at(track: Track, channel: str, t_s: float) -> float:
    """One channel at a time between the samples."""
    return value_at(track.t_s, getattr(track, channel), t_s)


def run_m(track: Track, t_s: float) -> float:
    """The length of her path through the water up to a time, by the trapezoid rule with its end correction."""
    step = float(track.t_s[1] - track.t_s[0])
    speed = track.speed_kn * KNOT_MS
    trapezoids = np.concatenate([[0.0], np.cumsum(speed[1:] + speed[:-1]) * step / 2])
    slope = np.gradient(speed, step, edge_order=2)
    return value_at(track.t_s, trapezoids - step**2 / 12 * (slope - slope[0]), t_s)
