"""What the check of a plan against a chart gives. Each field is a JSON key."""

from dataclasses import dataclass, field
from typing import Any

from wheelover.charts.chart import Chart
from wheelover.models.track import NOT_IN_JSON

CLEAR, NOT_PROVEN, UNSAFE = VERDICTS = ("clear", "not proven", "unsafe")


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One kind of trouble over one stretch of her way, and its worst place.

    `kind` is "land", "structure", "shoal", "wreck", "obstruction", "rock", "overhead", "buoy", "unsurveyed",
    "coverage", "update", "tide" or "turn". It runs `from_m` to `to_m` along her way, and she gets to it at `t_s`; on
    a route that is after `waypoint`. `count` is how many things of that kind it holds. `planned_hull` is false where
    only her corridor reaches it. Each of these alone clears it: a tide of `tide_m`, a speed of `speed_kn`, a deepest
    draught of `draught_m`, or moving her track `move_m` to starboard. `cure` says so in words.
    """

    verdict: str
    kind: str
    lat_deg: float
    lon_deg: float
    words: str
    cure: str
    from_m: float
    to_m: float
    t_s: float
    waypoint: int | None = None
    count: int = 1
    planned_hull: bool = True
    charted_m: float | None = None
    needed_m: float | None = None
    tide_m: float | None = None
    speed_kn: float | None = None
    draught_m: float | None = None
    move_m: float | None = None


@dataclass(frozen=True)
class Window:
    """Departures that give her water enough all the way, and the `verdict` that the check would then give.

    `from_s` and `to_s` count from the plan's start. `opens` and `closes` are those times as the table gives them.
    """

    from_s: float
    to_s: float
    opens: str
    closes: str
    verdict: str


@dataclass(frozen=True)
class Profile:
    """Along her way, in m: the least depth that the chart proves, its deep limit there, and the tide.

    `needed_m` is the water that she needs, and `clearance_m` what is left under her. None is not known.
    `waypoints_m` is how far along her way she passes each waypoint of a route.
    """

    along_m: list[float]
    t_s: list[float]
    least_m: list[float | None]
    most_m: list[float | None]
    tide_m: list[float | None]
    needed_m: list[float]
    clearance_m: list[float | None]
    waypoints_m: list[float] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True, eq=False)
class ChartCheck:
    """Whether she stays afloat: "clear", "not proven" or "unsafe".

    `least_clearance_m` is the least that the chart proves under her, after squat and heel, to set against `ukc_m`.
    `safety_depth_m` is the charted depth that is enough all the way. `windows` is None without a table of tides.
    `quality`, `restricted` and `notes` do not change the verdict. `swept` is the water tested, as Shapely's shapes.
    """

    verdict: str
    least_clearance_m: float | None
    findings: list[Finding]
    ukc_m: float
    draught_m: float
    most_squat_m: float
    most_heel_m: float
    safety_depth_m: float
    departure: str | None
    windows: list[Window] | None
    quality: list[str]
    restricted: list[str]
    notes: list[str]
    cells: list[str]
    profile: Profile = field(repr=False)
    chart: Chart = field(metadata=NOT_IN_JSON, repr=False)
    swept: Any = field(metadata=NOT_IN_JSON, repr=False)


def unsafe_reason(check: ChartCheck) -> str:
    """The words with which an unsafe check ends a plan's `reason`."""
    return f"On the chart it is unsafe. {check.findings[0].words}"
