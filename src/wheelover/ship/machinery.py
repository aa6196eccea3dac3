"""The part of the ship file that describes screws, rudders and the telegraph."""

from typing import Annotated, Literal

from pydantic import Field

from wheelover.documents import Name, Section
from wheelover.limits import MAX_SPEED_KN
from wheelover.ship.condition import RudderRate

# From 35° on one side to 30° on the other in 28 s: SOLAS II-1/29.
SOLAS_RUDDER_RATE_DEG_S = 2.32


class Propeller(Section):
    """The screw, or each of several alike."""

    diameter_m: float | None = Field(default=None, ge=0.01, le=15)
    pitch_ratio: float | None = Field(default=None, ge=0.3, le=2.5)
    area_ratio: float | None = Field(default=None, ge=0.2, le=1.5)
    blades: int | None = Field(default=None, ge=2, le=9)
    count: int = Field(default=1, ge=1, le=4)
    handed: Literal["right", "left"] = "right"
    wake_fraction: float | None = Field(default=None, ge=0, le=0.8)


class Rudder(Section):
    """The rudder and its steering gear."""

    max_deg: float = Field(default=35.0, ge=1, le=90)
    rate_deg_s: RudderRate | None = None
    area_m2: float | None = Field(default=None, gt=0, le=1000)


class TelegraphOrder(Section):
    """One position of the engine telegraph, with the steady speed that it gives in each loading."""

    order: Name
    rpm: float | None = Field(default=None, ge=-20_000, le=20_000)
    speed_kn: dict[str, Annotated[float, Field(ge=-MAX_SPEED_KN, le=MAX_SPEED_KN)]] = {}

    @property
    def astern(self) -> bool:
        """Whether the order drives her astern, by its name or by negative revolutions."""
        return "astern" in self.order.casefold() or (self.rpm or 0) < 0
