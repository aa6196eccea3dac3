"""Where she will be in the next minutes if nothing is touched, and how near each target will come."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wheelover.errors import WheeloverError, check_range
from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model
from wheelover.models.contract import Model
from wheelover.models.environment import CALM
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.planning.guidance.lead_in import LeadIn, lead_in, state_of
from wheelover.ship.schema import Loading
from wheelover.traffic.approaches import Traffic
from wheelover.traffic.encounter import Target
from wheelover.traffic.own_motion import OwnReadings, Samples
from wheelover.units import KNOT_MS, Array, Points, direction, wrap_360

MAX_LOOKAHEAD_S = 1800.0
_POINTS = 61
_LEAST_HEADWAY_KN = 0.5
# A turning ship's pivot point lies no further than this ahead of midships, in lengths.
_PIVOT_LENGTHS = 0.5
_USUAL_PIVOT_LENGTHS = 0.35
# Her course over the ground means little below this speed.
_LEAST_COURSE_KN = 1.0
_MOST_RPM_RATIO = 2.5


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


@dataclass(frozen=True)
class FilteredMotion(Motion):
    """Her motion with the noise taken out. `helm` is the rudder's past, as (seconds from now, angle)."""

    sway_ms: float | None = None
    pivot_m: float | None = None
    rpm: float | None = None
    helm: Samples = ()


def filtered(motion: Motion, own: OwnReadings | None) -> Motion:
    """Her motion by the last minute of her instruments. What they do not give stays as `motion` has it."""
    if own is None:
        return motion
    found = {
        "heading_deg": own.filtered("heading"),
        "rate_deg_s": own.rate_deg_s(),
        "rudder_deg": own.filtered("rudder"),
        "water_speed_kn": own.filtered("water speed"),
    }
    if "course" in own.samples and "ground speed" in own.samples and motion.speed_kn > _LEAST_COURSE_KN:
        reported_ms = own.samples["ground speed"][-1][1] * KNOT_MS * direction(own.samples["course"][-1][1])
        # Otherwise her fixes have overruled what her receiver reports.
        if abs(reported_ms - motion.velocity_ms) < 0.1 * abs(motion.velocity_ms):
            found |= {"course_deg": own.filtered("course"), "speed_kn": own.filtered("ground speed")}
    sway_kn = own.filtered("sway")
    return FilteredMotion(
        **vars(motion) | {name: value for name, value in found.items() if value is not None},
        sway_ms=None if sway_kn is None else sway_kn * KNOT_MS,
        pivot_m=own.pivot_m(),
        rpm=own.rpm(),
        helm=own.helm,
    )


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
        return _flown(
            loading, start, motion if isinstance(motion, FilteredMotion) else FilteredMotion(**vars(motion)), t_s
        )
    except WheeloverError as error:
        return _carried_on(motion, t_s, str(error))


def _flown(loading: Loading, start: State, motion: FilteredMotion, t_s: Array) -> Prediction:
    model, most_deg = make_model(loading, needs=[Ability.HELM]), loading.ship.rudder.max_deg
    label = model.label([Order(0.0, start.rudder_deg)], start)
    helm = [(at_s, min(max(angle_deg, -most_deg), most_deg)) for at_s, angle_deg in motion.helm]
    past = lead_in(model.stand_in() if model.can(Ability.FORCES) else model, start, helm, t_s)
    start = _completed(model, start, motion, past)
    track = model.carry_on(start, t_s)
    path, heading_deg = track.position_m, track.heading_deg
    if not model.can(Ability.DRIFT):
        path, heading_deg = _with_what_is_to_come(model, track, past, start.rudder_deg)
    # What her motion through the water does not explain is current and leeway, and lasts.
    path = path + (motion.velocity_ms - start.velocity_ms) * t_s
    words = f"With the rudder held, on the {label.name} model of {label.ship} ({label.condition}, {label.basis})."
    return Prediction(label.name, words, t_s, path.real, path.imag, heading_deg, track.warnings)


def _completed(model: Model, start: State, motion: FilteredMotion, past: LeadIn) -> State:
    """Her state, with its drift and its engine, for a model that has a use for them."""
    if not model.can(Ability.DRIFT):
        rate, most_m = math.radians(start.rate_deg_s), _PIVOT_LENGTHS * model.loading.ship.length_m
        pivot_m = -motion.sway_ms / rate if motion.sway_ms is not None and rate else motion.pivot_m
        return start if pivot_m is None else replace(start, sway_ms=-rate * min(max(pivot_m, 0.0), 2 * most_m))
    flown, sway_ms = state_of(past.track), motion.sway_ms
    if sway_ms is None:
        pivot_m = _USUAL_PIVOT_LENGTHS * model.loading.ship.length_m
        sway_ms = flown.sway_ms - pivot_m * math.radians(start.rate_deg_s - flown.rate_deg_s)
    # A speed through the water is the whole of it, drift included.
    whole = motion.water_speed_kn is not None
    ahead_kn = math.sqrt(max(start.speed_kn**2 - whole * (sway_ms / KNOT_MS) ** 2, start.speed_kn**2 / 4))
    start = replace(start, speed_kn=ahead_kn, sway_ms=sway_ms, ordered_speed_kn=past.approach_kn)
    if motion.rpm is None or not model.can(Ability.FORCES):
        return start
    # Revolutions far above those of her speed are a geared engine's, or another ship's.
    steady = model.steady(past.approach_kn, 0.0, CALM)
    plausible = steady and steady.rpm and motion.rpm < _MOST_RPM_RATIO * steady.rpm
    return replace(start, rpm=motion.rpm) if plausible else start


def _with_what_is_to_come(model: Model, track: Track, past: LeadIn, rudder_deg: float) -> tuple[Points, Array]:
    """The path and heading of a model whose state no instrument shows whole, such as a second lag.

    The lead-in's own flight shows how far such a start falls short, and each step is mended by as much.
    """
    whole = past.track
    short = model.carry_on(replace(state_of(whole), rudder_deg=rudder_deg), track.t_s)
    steps = np.diff(track.position_m) * np.diff(whole.position_m) / np.diff(short.position_m)
    return np.append(0, np.cumsum(steps)), wrap_360(track.heading_deg + whole.heading_deg - short.heading_deg)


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
