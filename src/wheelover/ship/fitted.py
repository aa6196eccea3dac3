"""The part of the ship file that `fit` writes: the response model, and the record of each fit."""

from typing import Annotated

from pydantic import Field, field_validator

from wheelover.documents import Name, Section
from wheelover.ship.hydrodynamics import one_of

Span = Annotated[list[float], Field(min_length=2, max_length=2)]
Coefficient = Annotated[float, Field(ge=0, le=500)]
Positive = Annotated[float, Field(ge=1e-4, le=500)]


class Response(Section):
    """The response model's coefficients, all per ship length travelled."""

    helm_turn: Positive
    drift_turn: Coefficient
    yaw_damping: Positive
    yaw_drag: Coefficient
    yaw_cross: Coefficient
    helm_drift: Coefficient
    turn_drift: Coefficient
    drift_damping: Positive
    drift_drag: Coefficient
    drift_cross: Coefficient
    neutral_rudder_deg: float = Field(ge=-15, le=15)
    wash: float = Field(ge=0, le=3)
    stall: Coefficient
    surge_lag: Positive
    turn_loss: Coefficient
    helm_loss: Coefficient
    rudder_rate_deg_s: float | None = Field(default=None, ge=0.1, le=1000)


class FitRecord(Section):
    """What a model was fitted on, over which range, and how well it did."""

    logs: list[Name] = Field(default=[], max_length=1000)
    speed_kn: Span | None = None
    rudder_deg: Span | None = None
    rate_deg_s: float | None = Field(default=None, ge=0)
    wind_kn: float | None = Field(default=None, ge=0)
    astern: bool | None = None
    heading_rms_deg: float | None = Field(default=None, ge=0)
    left_out_heading_deg: float | None = Field(default=None, ge=0)
    left_out_error_m: list[Annotated[float, Field(ge=0)]] = Field(default=[], max_length=1000)
    undetermined: list[Name] = []
    figures: list[Name] = Field(default=[], max_length=200)
    scatter: float | None = Field(default=None, ge=0, le=1000)
    scatter_shares: list[Annotated[float, Field(ge=0, le=1000)]] = Field(default=[1, 1, 1], min_length=3, max_length=3)
    drift_m: float | None = Field(default=None, ge=0, le=100_000)
    swing_scatter: float | None = Field(default=None, ge=0, le=100)
    pace_scatter: float | None = Field(default=None, ge=0, le=0.3)
    spread: list[list[float]] = Field(default=[], max_length=50)
    intervals: dict[Name, Span] = {}


FACTORS = (
    "resistance", "rudder_force", "rudder_race", "straightening_starboard", "straightening_port", "yaw_damping",
    "drift_moment", "nonlinear_yaw", "drift_force", "nonlinear_sway", "yaw_inertia", "turn_loss", "astern_thrust",
    "propeller_walk", "neutral_rudder_deg", "hull_drag", "stopped_screw", "reversal", "run_down",
    "bow_thrust", "stern_thrust", "wind_ahead", "wind_abeam", "wind_centre",
)  # fmt: skip
Factor = Annotated[str, one_of(*FACTORS)]

SURGE_TERMS = (
    "vv", "rr", "vr", "slow", "astern", "rudder", "thrust", "thrust_drift", "backing_way", "wind_abeam", "wind_aft",
)  # fmt: skip
SIDE_TERMS = (
    "v", "r", "astern_v", "astern_r", "slow_v", "slow_r", "vv", "rr", "vr", "rv", "one_sided_v", "one_sided_r",
    "rudder", "rudder_angle", "rudder_one_sided", "rudder_race", "rudder_backing",
    "backing", "backing_way", "backing_speed", "wind_fore", "wind_ends", "wind_one_sided", "wind_ahead",
)  # fmt: skip
Term = Annotated[
    str, one_of(*(f"x_{name}" for name in SURGE_TERMS), *(f"{axis}_{name}" for axis in "yn" for name in SIDE_TERMS))
]


class Correction(Section):
    """Small forces that were learned from her logs, and the motion beyond which they fade."""

    least_speed_kn: float = Field(ge=-100, le=100)
    most_speed_kn: float = Field(ge=0, le=200)
    sway_ms: float = Field(ge=0, le=100)
    rate_deg_s: float = Field(ge=0, le=360)
    terms: dict[Term, Annotated[float, Field(ge=-3, le=3)]]


class Calibration(Section):
    """Factors on one force model's coefficients, which can be copied to a sister ship.

    With a `condition` they were found in that loading, and hold for the others only if those have no trial figures.
    """

    condition: Name | None = None
    factors: dict[Factor, Annotated[float, Field(ge=-15, le=15)]]
    correction: Correction | None = None
    fit: FitRecord | None = None

    @field_validator("factors")
    @classmethod
    def _check(cls, factors: dict[str, float]) -> dict[str, float]:
        for name, value in factors.items():
            if value <= 0 and name not in ("neutral_rudder_deg", "wind_centre"):
                raise ValueError(f"has {name} = {value:g}. A factor is a multiplier near 1.")
        return factors
