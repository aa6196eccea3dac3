"""The water that a plan is made in, and where and when that is: what every planner takes beside its own question."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from wheelover.charts.chart import Chart
from wheelover.charts.tide import MAX_TIDE_M, Tide
from wheelover.errors import InputError, check_range
from wheelover.models.abilities import Ability
from wheelover.models.environment import AnyCurrent, Environment, Waves, Wind
from wheelover.planning.corridor import Doubt
from wheelover.planning.currents import CurrentTable, Flow
from wheelover.planning.route.route import MAX_LATITUDE_DEG
from wheelover.planning.route.sailings import charted_m
from wheelover.units import Array, Points

Position = tuple[float, float]
Departure = datetime | time | float
# Turns latitudes and longitudes into the plan's own north + i east.
Placing = Callable[[Array, Array], Points]

_DAY_S = 86_400.0


@dataclass(frozen=True)
class Waters:
    """A planner's arguments about the water, checked."""

    current: AnyCurrent | CurrentTable = None
    wind: Wind | None = None
    depth_m: float | None = None
    waves: Waves | None = None
    chart: Chart | None = None
    tide: float | Tide | None = None
    ukc_m: float | None = None
    position: Position | None = None
    depart: Departure | None = None

    def __post_init__(self) -> None:
        if callable(self.wind) or callable(self.depth_m):
            raise InputError("a plan takes one wind and one depth. Give a chart for a depth that varies.")
        if self.chart is not None and not isinstance(self.chart, Chart):
            raise InputError("it is not a Chart. Read one with wheelover.read_chart.", "chart")
        for name in ("tide", "ukc_m"):
            if self.chart is None and getattr(self, name) is not None:
                raise InputError("it is of use only with a chart. Give one too, or leave this out.", name)
        if self.tide is not None and not isinstance(self.tide, Tide):
            check_range("tide", self.tide, -MAX_TIDE_M, MAX_TIDE_M, "m")
        if self.ukc_m is not None:
            check_range("ukc_m", self.ukc_m, 0, 100, "m")
        if self.position is not None:
            if np.array(self.position, object).shape != (2,):
                raise InputError("give a latitude and a longitude, in degrees.", "position")
            for value, most in zip(self.position, (MAX_LATITUDE_DEG, 180), strict=True):
                check_range("position", value, -most, most, "°")
        if self.depart is not None and not self._tables:
            raise InputError("it is of use only with a table of tides or currents. Leave it out.", "depart")

    def doubt(self, corridor: Doubt | bool | None) -> Doubt | None:
        """The corridor that was asked for. A chart is checked with one unless that is refused."""
        if isinstance(corridor, Doubt):
            return corridor
        return Doubt() if corridor or (corridor is None and self.chart) else None

    @property
    def _tables(self) -> list[Tide | CurrentTable]:
        tides = [self.tide] if isinstance(self.tide, Tide) else []
        timed = isinstance(self.current, CurrentTable) and any(each.t_s for each in self.current.stations)
        return [*tides, *([self.current] if timed and isinstance(self.current, CurrentTable) else [])]

    @cached_property
    def departure(self) -> Departure:
        """When the plan starts: as it was given, or else at the first time of the tide's table or the currents'."""
        if self.depart is not None or not self._tables:
            return self.depart or 0.0
        table = self._tables[0]
        if table.zero is not None:
            return table.zero + timedelta(seconds=_first_s(table))
        return (datetime.min + timedelta(seconds=_first_s(table) % _DAY_S)).time() if table.clock else 0.0

    def start_s(self, table: Tide | CurrentTable) -> float:
        """The plan's start, as that table counts time. A time with no zone is taken to be in the table's."""
        depart, zero, first_s = self.departure, table.zero, _first_s(table)
        if not isinstance(depart, (datetime, time)):
            return check_range("depart", depart, -1e9, 1e9, "s") + (first_s if zero or table.clock else 0.0)
        if zero is not None and isinstance(depart, datetime):
            zoned = depart.tzinfo is not None and zero.tzinfo is not None
            return (depart - zero if zoned else depart.replace(tzinfo=None) - zero.replace(tzinfo=None)).total_seconds()
        if zero is None and not table.clock:
            if self.depart is not None and len(self._tables) == 1:
                raise InputError("the table has no dates or times of day. Give a time from its zero: 90min.", "depart")
            return 0.0
        # The first such time of day in the table.
        return first_s + (_of_day_s(depart) - (_of_day_s(zero) if zero else 0.0) - first_s) % _DAY_S

    def tide_m(self, t_s: Array) -> Array:
        """The tide's height at those times of the plan, or NaN where its table does not reach."""
        if isinstance(self.tide, Tide):
            return self.tide.at(t_s + self.start_s(self.tide))
        return np.full(np.shape(t_s), self.tide or 0.0)

    def placed(self, lats: Array, lons: Array) -> Points:
        """Places on the chart, as north + i east from her position."""
        if self.position is None:
            raise InputError("a chart or a table of currents needs her position. Give it: 47.28N/122.43W.", "position")
        return charted_m(*self.position, lats, lons)

    def environment(self, placing: Placing | None = None) -> Environment:
        """What she is flown in. A route has its own way of `placing` things."""
        current, placing = self.current, placing or self.placed
        if self.chart is not None:
            placing(np.zeros(0), np.zeros(0))
        if isinstance(current, CurrentTable):
            first, second = np.array([each.place for each in current.stations], float).T
            places_m = placing(first, second) if current.charted else first + 1j * second
            current = Flow(current, places_m, self.start_s(current) if self._tables[-1:] == [current] else 0.0)
        return Environment(current, self.wind, self.depth_m, self.waves)

    def echoed(self, environment: Environment) -> dict[str, Any]:
        """What a plan repeats of it."""
        fixed = {"wind": self.wind, "depth_m": self.depth_m, "waves": self.waves, "position": self.position}
        return fixed | {"current": environment.uniform_current, "current_varies": callable(environment.current)}

    def in_depth(self, depth_m: float | None) -> "Waters":
        """The same, with that depth for her model."""
        return replace(self, depth_m=depth_m)


def abilities_for(environment: Environment, *needed: Ability) -> dict[str, Any]:
    """What `make_model` is asked for. A model that feels a varying current is preferred to one carried by it."""
    return {"needs": [*needed, *environment.least_needs], "prefers": environment.needs}


def current_warnings(environment: Environment, t_s: Array, places_m: Points) -> list[str]:
    """Where a track lies outside a table of currents."""
    return environment.current.warnings(t_s, places_m) if isinstance(environment.current, Flow) else []


def _first_s(table: Tide | CurrentTable) -> float:
    if isinstance(table, Tide):
        return float(table.t_s[0])
    return min((each.t_s[0] for each in table.stations if each.t_s), default=0.0)


def _of_day_s(moment: datetime | time) -> float:
    return 3600.0 * moment.hour + 60 * moment.minute + moment.second
