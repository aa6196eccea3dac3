"""What the turn planner gives."""

from dataclasses import dataclass

from wheelover.models.track import Track
from wheelover.planning.conning.steps import Conned
from wheelover.planning.plan import ManoeuvrePlan
from wheelover.planning.swept import SweptPath
from wheelover.planning.turn.shape import TurnCheck


@dataclass(frozen=True)
class SpeedLossEffect:
    """What the loss of speed does. The plain plan ignores it, and ends `miss_m` to starboard of the new leg."""

    lowest_speed_kn: float
    wheel_over_distance_m: float
    plain_wheel_over_distance_m: float
    miss_m: float
    plain_plan_flown: Track


@dataclass(frozen=True)
class TurnAlternatives:
    """The nearest that can be done. Each entry is one change that is enough by itself; None if there is none."""

    distance_m: float | None = None
    rudder_deg: float | None = None
    speed_kn: float | None = None
    to_deg: float | None = None
    miss_m: float | None = None
    radius_m: float | None = None
    rate_deg_min: float | None = None


@dataclass(frozen=True, kw_only=True)
class TurnPlan(ManoeuvrePlan):
    """A turn at a waypoint. If it is not `feasible`, any orders and track are those of turning at once.

    `start_s` is the wheel-over time, and `end_s` is when her heading has settled. `radius_m` is that of the middle
    half of the swing, over the ground, and `rate_deg_min` is her highest rate of turn.
    """

    nearest: TurnAlternatives | None = None
    from_deg: float
    to_deg: float
    distance_m: float
    with_speed_loss: bool
    heading_before_deg: float | None = None
    heading_after_deg: float | None = None
    wheel_over_distance_m: float | None = None
    rudder_deg: float | None = None
    radius_m: float | None = None
    rate_deg_min: float | None = None
    swept_path: SweptPath | None = None
    check: TurnCheck | None = None
    speed_loss: SpeedLossEffect | None = None
    track: Track | None = None
    conned: Conned | None = None
