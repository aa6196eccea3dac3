"""Steers a course for a model that answers only the rudder."""

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.orders import Order, State
from wheelover.units import wrap_180

_TRIAL_LENGTHS = 12.0
_NOTCH_DEG = 0.2


class Helmsman:
    """Steers by the heading that she would run on to with the wheel amidships. One turn shows him her rate and lag."""

    def __init__(self, model: Model, speed_kn: float) -> None:
        length_s, self._most_deg = model.length_s(speed_kn), model.usual_rudder_deg
        times_s = np.linspace(0, _TRIAL_LENGTHS * length_s, 200)
        track = model.fly([Order(0.0, self._most_deg)], State(speed_kn), times_s)
        rate_deg_s = max(float(track.rate_deg_s[-1]), 1e-6)
        self._lag_s = max(float(times_s[-1] - np.unwrap(track.heading_deg, period=360)[-1] / rate_deg_s), 0.0)
        self.every_s = length_s / 8
        self._gain = self._most_deg / rate_deg_s / max(0.6 * length_s, 0.6 * self._lag_s, 3.0)

    def helm_deg(self, state: State, course_deg: float) -> float:
        """The helm that he puts on, which is never more than her standard helm."""
        wanted_deg = self._gain * (wrap_180(course_deg - state.heading_deg) - self._lag_s * state.rate_deg_s)
        return min(max(_NOTCH_DEG * round(wanted_deg / _NOTCH_DEG), -self._most_deg), self._most_deg)
