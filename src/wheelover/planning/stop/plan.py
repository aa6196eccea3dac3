"""What a stop's planners give, on either model."""

from dataclasses import dataclass

from wheelover.models.track import Track
from wheelover.planning.conning.steps import Conned
from wheelover.planning.plan import ManoeuvrePlan

# A flown plan must end this close to where it says, or it is not offered.
CHECK_MISS_M = 2.0


@dataclass(frozen=True)
class StopAlternatives:
    """The nearest that can be done. Each entry is one change that is enough by itself; None if there is none."""

    distance_m: float | None = None
    speed_kn: float | None = None
    miss_m: float | None = None


@dataclass(frozen=True, kw_only=True)
class StopPlan(ManoeuvrePlan):
    """A stop at a point. If it is not `feasible`, any orders and track are those of braking at once.

    `drift_m` is how far to starboard of the point she ends, and `miss_m` her whole distance from it, both as flown.
    On a force model, `sheer_m` and `sheer_deg` are how far to starboard she would end in calm water, steered straight.
    """

    nearest: StopAlternatives | None = None
    track_deg: float
    distance_m: float
    final_speed_kn: float
    over_ground: bool
    steer: str
    braking_distance_m: float | None = None
    through_water_m: float | None = None
    rule_of_thumb_m: float | None = None
    drift_m: float | None = None
    miss_m: float | None = None
    sheer_m: float | None = None
    sheer_deg: float | None = None
    track: Track | None = None
    conned: Conned | None = None


def too_close(needed_m: float, distance_m: float) -> str:
    """The reason for a stop that does not fit."""
    return f"The point is too close: she needs {needed_m:.0f} m, and it is {distance_m:.0f} m ahead."
