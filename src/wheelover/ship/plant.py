"""The part of the ship file that describes a diesel-electric plant, and pods."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from wheelover.documents import Section

Power = Annotated[float, Field(gt=0, le=1e6)]
Spare = Annotated[float | None, Field(ge=0, le=1e6)]
Lag = Annotated[float | None, Field(ge=0.001, le=100)]
PerUnit = Annotated[float | None, Field(ge=1e-4, le=20)]


class Pods(Section):
    """Each screw is on a pod that turns through 360°, and there is no rudder."""

    x_m: float | None = Field(default=None, ge=-500, lt=0)
    strut_area_m2: float | None = Field(default=None, gt=0, le=200)
    gondola_area_m2: float | None = Field(default=None, gt=0, le=200)


class Plant(Section):
    """Ratings, and per-unit data that override typical values.

    `sets_kw` is each diesel's power, for the sets on line.
    """

    sets_kw: list[Power] = Field(min_length=1, max_length=8)
    hotel_kw: float = Field(ge=0, le=1e6)
    motor_kw: Power
    motor_rpm: float | None = Field(default=None, gt=0, le=20_000)
    motor: Literal["synchronous", "induction"] = "synchronous"
    protections: bool = True
    braking_resistor_kw: Spare = None
    reverse_power_kw: Spare = None
    load_limit: float | None = Field(default=None, ge=0.3, le=1.1)
    torque_limit: float | None = Field(default=None, ge=0.3, le=2.5)
    frequency_hz: float | None = Field(default=None, ge=1, le=1000)
    power_factor: float | None = Field(default=None, ge=0.5, le=1)
    hotel_power_factor: float | None = Field(default=None, ge=0.5, le=1)
    speed_droop: float | None = Field(default=None, ge=0.005, le=0.1)
    voltage_droop: float | None = Field(default=None, ge=0.001, le=0.1)
    set_inertia_s: Lag = None
    torque_lag_s: Lag = None
    governor_gain: PerUnit = None
    governor_reset_s: Lag = None
    x_d: PerUnit = None
    x_q: PerUnit = None
    x_d_transient: PerUnit = None
    field_lag_s: Lag = None
    exciter_lag_s: Lag = None
    regulator_gain: float | None = Field(default=None, ge=1, le=1000)
    limiter_lag_s: Lag = None
    trip_delay_s: Lag = None
    thruster_start_s: Lag = None
    motor_inertia_s: Lag = None
    voltage_exponent: float | None = Field(default=None, ge=0.5, le=2)
    r_1: PerUnit = None
    x_1: PerUnit = None
    x_m: PerUnit = None
    x_2: PerUnit = None
    r_2: PerUnit = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hotel_kw >= 0.9 * (self.load_limit or 0.95) * sum(self.sets_kw):
            raise ValueError(
                f"has a hotel_kw of {self.hotel_kw:g}, which leaves nothing of the {sum(self.sets_kw):g} kW in "
                "sets_kw to drive her. Check both."
            )
        return self
