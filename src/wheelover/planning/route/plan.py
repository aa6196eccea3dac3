"""A planned route. Each field is a JSON key. Waypoints are numbered from 1, as they stand in the file."""

from dataclasses import dataclass, field

from wheelover.charts.result import ChartCheck
from wheelover.models.contract import Model
from wheelover.models.environment import Current, Environment, Waves, Wind
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order
from wheelover.models.track import NOT_IN_JSON
from wheelover.planning.conning.corridor import ConnedCorridor
from wheelover.planning.conning.steps import ConningStep
from wheelover.planning.route.clearance import Clearance
from wheelover.planning.route.passage import Passage
from wheelover.planning.route.route import Route
from wheelover.planning.route.runs import Run
from wheelover.planning.route.sailings import Line
from wheelover.results import Result


@dataclass(frozen=True)
class PlannedWaypoint:
    """A waypoint, and the distance to it along the legs."""

    number: int
    name: str
    lat_deg: float
    lon_deg: float
    distance_m: float


@dataclass(frozen=True)
class RouteLeg:
    """A leg. `heading_deg` makes good its first course, and is None if nothing does."""

    from_waypoint: int
    to_waypoint: int
    great_circle: bool
    course_deg: float
    final_course_deg: float
    distance_m: float
    speed_kn: float
    heading_deg: float | None
    port_limit_m: float | None
    starboard_limit_m: float | None
    line: Line = field(metadata=NOT_IN_JSON, repr=False, compare=False)
    ground_speed_kn: float | None = None
    current: Current | None = None


@dataclass(frozen=True)
class RouteAlternatives:
    """Changes that would each make a turn fit: the rudder, the speed, or the cross-track limit that she breaks."""

    rudder_deg: float | None = None
    speed_kn: float | None = None
    limit_m: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ConnedTurn:
    """A turn's conning, flown as the check: its wheel-over point, and its track until she has settled.

    Once steady she keeps within `off_leg_m` of the new leg, which is None if the next turn takes over first. `room_m`
    is what the conned corridor leaves inside the cross-track limit on `side`: negative outside, None with no limits.
    `course_deg` is the course that she is told to steer.
    """

    lat_deg: float
    lon_deg: float
    wheel_over_distance_m: float
    start_s: float
    end_s: float
    course_deg: float
    radius_m: float
    rate_deg_min: float
    off_leg_m: float | None
    swept_path: Clearance
    room_m: float | None = None
    side: str | None = None
    track_lat_deg: list[float] = field(repr=False)
    track_lon_deg: list[float] = field(repr=False)
    run: Run = field(metadata=NOT_IN_JSON, repr=False)


@dataclass(frozen=True)
class RouteTurn:
    """The turn at one waypoint. `lat_deg` and `lon_deg` are the wheel-over point, which `orders` are timed from.

    `manoeuvre` is the first and last waypoint of turns that are flown as one. Where one swing passes several
    waypoints they share its figures, the first has its orders, and the others name that one in `swing_of`.
    `cross_track_m` is how far to starboard of the next leg she settles, or None if the next turn takes over first.
    All that is of the exact `orders`. The `conning` has its own figures in `conned`, and its `corridor` is in metres
    from the waypoint.
    """

    waypoint: int
    name: str
    feasible: bool
    from_deg: float
    to_deg: float
    alteration_deg: float
    speed_kn: float
    asked_radius_m: float | None
    reason: str | None = None
    nearest: RouteAlternatives | None = None
    lat_deg: float | None = None
    lon_deg: float | None = None
    wheel_over_distance_m: float | None = None
    start_s: float | None = None
    end_s: float | None = None
    rudder_deg: float | None = None
    rate_deg_min: float | None = None
    radius_m: float | None = None
    radius_held: bool | None = None
    manoeuvre: tuple[int, int] | None = None
    swing_of: int | None = None
    orders: list[Order] = field(default_factory=list)
    cross_track_m: float | None = None
    swept_path: Clearance | None = None
    track_lat_deg: list[float] = field(default_factory=list, repr=False)
    track_lon_deg: list[float] = field(default_factory=list, repr=False)
    depth_m: float | None = None
    conning: list[ConningStep] = field(default_factory=list)
    conned: ConnedTurn | None = None
    corridor: ConnedCorridor | None = field(default=None, repr=False)


@dataclass(frozen=True)
class RoutePlan(Result):
    """Every leg and turn. `orders` are timed from the first waypoint, and leave out turns that she cannot reach."""

    feasible: bool
    reason: str | None
    name: str
    model: ModelLabel
    distance_m: float
    duration_s: float
    current: Current | None
    wind: Wind | None
    depth_m: float | None
    waypoints: list[PlannedWaypoint]
    legs: list[RouteLeg]
    turns: list[RouteTurn]
    orders: list[Order]
    warnings: list[str]
    route: Route = field(metadata=NOT_IN_JSON, repr=False)
    understood: list[str] = field(default_factory=list)
    waves: Waves | None = None
    current_varies: bool = False
    chart_check: ChartCheck | None = None
    passage: Passage | None = field(default=None, metadata=NOT_IN_JSON, repr=False, compare=False)

    @property
    def flown_in(self) -> tuple[Model, Environment] | None:
        """The model and the weather that it was planned on."""
        return (self.passage.model, self.passage.environment) if self.passage else None


def unconned_turns(plan: RoutePlan) -> list[tuple[int, RouteTurn]]:
    """The turns that need helm and have no conning, each with the number of the leg out of it."""
    conned = {turn.waypoint for turn in plan.turns if turn.conning}
    return [
        (at, turn)
        for at, turn in enumerate(plan.turns, 1)
        if (turn.swing_of or turn.waypoint) not in conned and turn.rudder_deg != 0
    ]
