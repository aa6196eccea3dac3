"""Where she will be in the next minutes if nothing is touched, and how near each target will come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wheelover.errors import WheeloverError, check_range
from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model
from wheelover.models.orders import Order, State
from wheelover.ship.schema import Loading
from wheelover.traffic.approaches import Traffic
from wheelover.traffic.encounter import Target
from wheelover.units import KNOT_MS, Array, Points, direction, wrap_360

MAX_LOOKAHEAD_S = 1800.0
_POINTS = 61
_LEAST_HEADWAY_KN = 0.5
# A turning ship's pivot point lies no further than this ahead of midships, in lengths.
_PIVOT_LENGTHS = 0.5


@dataclass(frozen=True)
class Motion:
    """Her course and speed over the ground, and what her other instruments read, if they do."""

    course_deg: float
    speed_kn: float
    heading_deg: float | None = None
    rate_deg_s: float | None = None
    rudder_deg: float | None = None
    water_speed_kn: float | None = None

    @property
    def velocity_ms(self) -> complex:
        """Over the ground, north + i east."""
        return self.speed_kn * KNOT_MS * direction(self.course_deg)


@dataclass(frozen=True, eq=False)
class Prediction:
    """Her path over the ground from where she is. `model` is None where `words` say why none was used."""

    model: str | None
    words: str
    t_s: Array
    north_m: Array
    east_m: Array
    heading_deg: Array
    warnings: Sequence[str] = ()


def predict(loading: Loading, motion: Motion, duration_s: float) -> Prediction:
    """Her best model with the rudder held, or else her present rate of turn, or else a straight line."""
    t_s = np.linspace(0, check_range("duration_s", duration_s, 1, MAX_LOOKAHEAD_S, "s"), _POINTS)
    heading_deg, rate_deg_s, rudder_deg = motion.heading_deg, motion.rate_deg_s, motion.rudder_deg
    if heading_deg is None or rate_deg_s is None or rudder_deg is None:
        needed = {"heading (HDT)": heading_deg, "rate of turn (ROT)": rate_deg_s, "rudder angle (RSA)": rudder_deg}
        lacking = " or ".join(name for name, value in needed.items() if value is None)
        return _carried_on(motion, t_s, f"The feed gives no {lacking}.")
    over_ground = motion.velocity_ms / direction(heading_deg)
    speed_kn = over_ground.real / KNOT_MS if motion.water_speed_kn is None else motion.water_speed_kn
    if speed_kn < _LEAST_HEADWAY_KN:
        return _carried_on(motion, t_s, "She has too little headway.")
    if abs(rudder_deg) > loading.ship.rudder.max_deg + 2:
        return _carried_on(motion, t_s, f"The rudder is beyond this ship's {loading.ship.rudder.max_deg:g}°.")
    # Of her sideways speed, what her swing can explain is drift. The rest is current and leeway, and lasts.
    most_ms = -math.radians(rate_deg_s) * _PIVOT_LENGTHS * loading.ship.length_m
    sway_ms = sorted((0.0, over_ground.imag, most_ms))[1]
    helm_deg = math.copysign(min(abs(rudder_deg), loading.ship.rudder.max_deg), rudder_deg)
    start = State(speed_kn, heading_deg, sway_ms=sway_ms, rate_deg_s=rate_deg_s, rudder_deg=helm_deg)
    try:
        return _flown(loading, start, motion.velocity_ms - start.velocity_ms, t_s)
    except WheeloverError as error:
        return _carried_on(motion, t_s, str(error))


def _flown(loading: Loading, start: State, set_ms: complex, t_s: Array) -> Prediction:
    model = make_model(loading, needs=[Ability.HELM])
    label, track = model.label([Order(0.0, start.rudder_deg)], start), model.carry_on(start, t_s)
    path = track.position_m + set_ms * t_s
    words = f"With the rudder held, on the {label.name} model of {label.ship} ({label.condition}, {label.basis})."
    return Prediction(label.name, words, t_s, path.real, path.imag, track.heading_deg, track.warnings)


def _carried_on(motion: Motion, t_s: Array, reason: str) -> Prediction:
    turned = math.radians(motion.rate_deg_s or 0.0) * t_s
    path: Points = motion.velocity_ms * t_s * np.sinc(turned / (2 * np.pi)) * np.exp(0.5j * turned)
    heading = (motion.course_deg if motion.heading_deg is None else motion.heading_deg) + np.degrees(turned)
    how = "On her present course" if motion.rate_deg_s is None else "At her present rate of turn"
    return Prediction(None, f"{how} and speed, with no model. {reason}", t_s, path.real, path.imag, wrap_360(heading))


def approaches(motion: Motion, targets: Sequence[Target]) -> list[tuple[float, float]]:
    """Each target's closest approach and its time, if both ships hold on. One that is opening is closest now."""
    cpa_m, tcpa_s = Traffic.of(targets, math.inf).holding_on(motion.velocity_ms)
    return list(zip(cpa_m.tolist(), tcpa_s.tolist(), strict=True))
