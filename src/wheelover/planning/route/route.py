"""A route as its file gives it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_DISTANCE_M, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.environment import Current
from wheelover.models.track import NOT_IN_JSON
from wheelover.wording import first_few, printable

MAX_WAYPOINTS = 10_000
MAX_LATITUDE_DEG = 89.0
_SPEEDS = (MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
_SIZES = (0.01, MAX_DISTANCE_M / 10, "m")
_RANGES = {
    "lat_deg": (-MAX_LATITUDE_DEG, MAX_LATITUDE_DEG, "°"),
    "lon_deg": (-180.0, 180.0, "°"),
    **dict.fromkeys(("radius_m", "port_limit_m", "starboard_limit_m"), _SIZES),
    **dict.fromkeys(("speed_kn", "least_speed_kn", "most_speed_kn", "timed_speed_kn"), _SPEEDS),
}
_MOST_LISTED = 8


@dataclass(frozen=True)
class Waypoint:
    """A place, the radius of the turn there, and the leg that leads to it. None is what the file does not say.

    Attributes:
        lat_deg: Its latitude on WGS 84, in degrees north.
        lon_deg: Its longitude, in degrees east.
        name: What to call it.
        radius_m: The radius of the turn, in m.
        great_circle: Whether the leg is a geodesic, instead of a rhumb line.
        speed_kn: The leg's speed, in knots.
        least_speed_kn: The least speed for the leg, in knots.
        most_speed_kn: The most that is allowed on it, in knots.
        port_limit_m: The leg's cross-track limit to port, in m.
        starboard_limit_m: Its limit to starboard, in m.
        over_ground: Whether `speed_kn` is over the ground, as in a schedule, and not through the water.
        timed_speed_kn: The speed over the ground that a schedule's times imply, in knots, for want of another.
        current: The current on the leg, in place of any that is given for the whole route.
    """

    lat_deg: float
    lon_deg: float
    name: str = ""
    radius_m: float | None = None
    great_circle: bool = False
    speed_kn: float | None = None
    least_speed_kn: float | None = None
    most_speed_kn: float | None = None
    port_limit_m: float | None = None
    starboard_limit_m: float | None = None
    over_ground: bool = False
    timed_speed_kn: float | None = None
    current: Current | None = None

    def __post_init__(self) -> None:
        for name, limits in _RANGES.items():
            if (value := getattr(self, name)) is not None or name.endswith("_deg"):
                check_range(name, value, *limits)


@dataclass(frozen=True)
class Route:
    """A route to plan.

    Attributes:
        waypoints: The waypoints, in order.
        name: What to call it.
        warnings: What was noticed in reading its file.
        document: The RTZ or S-421 that it came from, for writing it back.
        archive: The RTZP that it came from, likewise.
        understood: How its file was read, in a line or two.
    """

    waypoints: Sequence[Waypoint]
    name: str = ""
    warnings: list[str] = field(default_factory=list)
    document: bytes | None = field(default=None, repr=False, metadata=NOT_IN_JSON)
    archive: bytes | None = field(default=None, repr=False, metadata=NOT_IN_JSON)
    understood: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        check_count(len(self.waypoints), "The route")

    def __repr__(self) -> str:
        first, last = (
            one_line(each.name, 30) or f"{each.lat_deg:.4f}°, {each.lon_deg:.4f}°"
            for each in (self.waypoints[0], self.waypoints[-1])
        )
        name = one_line(self.name) or "unnamed"
        return f"<Route: {name}, {len(self.waypoints):,} waypoints from {first} to {last}>"


def check_count(count: int, what: str) -> None:
    """Refuse a route with too few or too many waypoints."""
    if count < 2:
        raise InputError(f"{what} has {'only one waypoint' if count else 'no waypoints'}. Give at least two.")
    if count > MAX_WAYPOINTS:
        raise InputError(f"{what} has {count} waypoints, more than the limit of {MAX_WAYPOINTS}. Split the route.")


def one_line(name: str, most: int = 60) -> str:
    """A name with nothing in it that would break a line or drive a terminal."""
    words = printable(name[: 4 * most])
    return words if len(words) <= most else f"{words[: most - 1]}…"


def place_words(number: int, name: str) -> str:
    """A waypoint as a message names it. `number` counts from 1 through the file."""
    return f"waypoint {number} ({one_line(name)})" if name.strip() else f"waypoint {number}"


def listed_waypoints(numbers: Sequence[int]) -> str:
    """The first few of some waypoints, as a message names them."""
    return f"waypoint{'s' * (len(numbers) > 1)} {first_few(numbers, _MOST_LISTED)}"
