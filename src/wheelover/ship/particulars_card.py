"""The part of the ship file that the pilot card and the wheelhouse poster print."""

from typing import Annotated

from pydantic import Field

from wheelover.documents import Name, Section
from wheelover.errors import suggestion
from wheelover.limits import MAX_SPEED_KN

Metres = Annotated[float, Field(ge=0, le=5000)]
Size = Annotated[float, Field(gt=0, le=2e6)]
Seconds = Annotated[float, Field(ge=0, le=100_000)]
Knots = Annotated[float, Field(ge=0, le=MAX_SPEED_KN)]
Rpm = Annotated[float, Field(ge=0, le=20_000)]
Shackles = Annotated[float, Field(ge=0, le=100)]


class Card(Section):
    """Every key may be left out, and is then a blank to fill in. Those that are tables go by loading."""

    call_sign: Name | None = None
    imo_number: Annotated[int, Field(ge=1_000_000, le=9_999_999)] | None = None
    year_built: Annotated[int, Field(ge=1500, le=2200)] | None = None
    gross_tonnage: Size | None = None
    net_tonnage: Size | None = None
    deadweight_t: Size | None = None
    bulbous_bow: bool | None = None
    moulded_depth_m: Metres | None = None
    keel_to_masthead_m: Metres | None = None
    bridge_to_bow_m: Metres | None = None
    bridge_to_stern_m: Metres | None = None

    air_draught_m: dict[Name, Metres] = {}
    parallel_body_m: dict[Name, Metres] = {}
    blind_ahead_m: dict[Name, Metres] = {}
    blind_astern_m: dict[Name, Metres] = {}
    # Of the shaft's centre, which in light ballast may be above the water.
    propeller_immersion_m: dict[Name, Annotated[float, Field(ge=-20, le=100)]] = {}

    port_shackles: Shackles | None = None
    starboard_shackles: Shackles | None = None
    stern_shackles: Shackles | None = None
    heaving_per_shackle_s: Seconds | None = None

    engine_type: Name | None = None
    engine_count: Annotated[int, Field(ge=1, le=20)] | None = None
    minimum_rpm: Rpm | None = None
    minimum_rpm_limit_s: Seconds | None = None
    critical_rpm: Annotated[list[Rpm], Field(min_length=1, max_length=2)] | None = None
    astern_limit_s: Seconds | None = None
    full_ahead_to_full_astern_s: Seconds | None = None
    stop_to_full_astern_s: Seconds | None = None
    consecutive_starts: Annotated[int, Field(ge=1, le=1000)] | None = None
    astern_power_percent: Annotated[float, Field(gt=0, le=150)] | None = None

    rudder_type: Name | None = None
    hard_over_one_unit_s: Seconds | None = None
    hard_over_two_units_s: Seconds | None = None
    neutral_rudder_deg: Annotated[float, Field(ge=-15, le=15)] | None = None
    steerage_speed_kn: Knots | None = None

    thruster_reversal_s: Seconds | None = None
    thruster_useless_above_kn: Knots | None = None

    def by_loading(self) -> dict[str, dict[str, float]]:
        """The keys whose values go by loading."""
        return {key: value for key, value in self if isinstance(value, dict)}

    def check_loadings(self, loadings: list[str]) -> None:
        """Refuse a value for a loading that she does not have."""
        for key, values in self.by_loading().items():
            for name in values:
                if name not in loadings:
                    raise ValueError(f"card.{key} names no condition: {name!r}. {suggestion(name, loadings)}")
