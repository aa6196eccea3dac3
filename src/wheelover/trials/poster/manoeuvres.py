"""The poster's turns and changes of speed. Whatever is computed is marked as estimated, on any model."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from wheelover.errors import InputError
from wheelover.models.contract import Model
from wheelover.models.fast_paths import CIRCLE_FIGURES
from wheelover.models.manoeuvres.course import Course
from wheelover.models.manoeuvres.steering import SIDES, TurningCircle, zigzag
from wheelover.ship.machinery import TelegraphOrder
from wheelover.ship.schema import Loading
from wheelover.trials.imo import handling
from wheelover.trials.poster.figures import Row, marked
from wheelover.trials.poster.particulars import zigzag_name
from wheelover.trials.speed_tables import speed_table


def circle_rows(circles: Mapping[str, TurningCircle], speed_kn: float, depth_m: float | None = None) -> list[Row]:
    """Turning circles, with the time and the speed at each quarter."""
    rows = []
    for side, circle in circles.items():
        found = {key: getattr(circle, key) for key in CIRCLE_FIGURES}
        for mark in circle.marks:
            found |= {f"time_{mark.turned_deg:g}_s": mark.time_s, f"speed_{mark.turned_deg:g}_kn": mark.speed_kn}
        settings = marked("given", rudder_deg=abs(circle.rudder_deg), speed_kn=speed_kn, depth_m=depth_m)
        rows.append(Row(side, settings | marked("estimated", **found), circle.track))
    return rows


def zigzag_rows(course: Course, helms_deg: list[float]) -> list[Row]:
    """Zigzags to each side, reversing at a change of heading as large as the helm."""
    rows = []
    for each in (zigzag(course, side * helm, helm) for helm in helms_deg for side in SIDES.values()):
        found: dict[str, float | str] = {f"overshoot_{n}_deg": size for n, size in enumerate(each.overshoots_deg, 1)}
        if not each.completed:
            found[f"overshoot_{len(found) + 1}_deg"] = "unchecked"
        if each.checked_s:
            found |= {"reversal_s": each.reversals_s[0], "check_s": each.checked_s[0] - each.reversals_s[0]}
        figures = marked("given", speed_kn=course.speed_kn) | marked("estimated", **found)
        rows.append(Row(zigzag_name(each.rudder_deg, each.heading_deg), figures, each.track))
    return rows


def man_overboard_rows(course: Course, hard_deg: float) -> list[Row]:
    """The Williamson turn that brings her back along her track, if there is one, and then the textbook's."""
    usual = handling.williamson(course, hard_deg)
    turns = {"her own": handling.williamson(course, hard_deg, usual.best_shift_deg)} if usual.best_shift_deg else {}
    return [
        Row(
            name,
            marked("given", rudder_deg=hard_deg, speed_kn=course.speed_kn)
            | marked("given" if turn is usual else "estimated", shift_deg=turn.shift_deg)
            | marked("estimated", time_s=turn.time_s, ahead_m=turn.ahead_m, lateral_m=turn.offset_m),
            turn.track,
        )
        for name, turn in (turns | {"textbook": usual}).items()
    ]


def stop_row(name: str, speed_kn: float, stop: handling.Stopping) -> Row:
    """A crash stop or a coast. `distance_m` is the track reach."""
    found = marked(
        "estimated",
        distance_m=stop.track_reach_m,
        time_s=stop.time_s,
        head_reach_m=stop.head_reach_m,
        lateral_m=stop.lateral_deviation_m,
        heading_change_deg=stop.heading_change_deg,
    )
    return Row(name, marked("given", speed_kn=speed_kn, final_speed_kn=stop.final_speed_kn) | found, stop.track)


def with_deceleration(row: Row) -> Row:
    """A stop's row with the track reach for each knot that she loses, whether the reach was measured or computed."""
    reach_m, lost_kn = row.number("distance_m"), (row.number("speed_kn") or 0) - (row.number("final_speed_kn") or 0)
    if not reach_m or lost_kn <= 0:
        return row
    return replace(row, figures=row.figures | marked("estimated", deceleration_m_kn=reach_m / lost_kn))


class Change(NamedTuple):
    """An ahead order, given at `from_kn`, whose steady speed is `steady_kn`."""

    name: str
    order: str
    from_kn: float
    steady_kn: float

    @property
    def final_kn(self) -> float:
        """A tenth short of the steady speed, or half way there if she starts nearer than that."""
        near_kn = self.steady_kn * (0.9 if self.from_kn < self.steady_kn else 1.1)
        between = min(self.from_kn, self.steady_kn) < near_kn < max(self.from_kn, self.steady_kn)
        return near_kn if between else (self.from_kn + self.steady_kn) / 2

    def row(self, model: Model) -> Row:
        """Its line of the table, which is blank if on that model she never has the speed."""
        settings = marked("given", speed_kn=self.from_kn, final_speed_kn=self.final_kn)
        kind, speeds = "accelerate" if self.from_kn < self.steady_kn else "slow-down", (self.from_kn, self.final_kn)
        try:
            table = speed_table(
                model.loading.ship, kind, from_kn=speeds[0], to_kn=speeds[1], order=self.order, model=model
            )
        except InputError as error:
            if error.field != "to_kn":
                raise
            return Row(self.name, settings)
        return Row(
            self.name, settings | marked("estimated", distance_m=table.distance_m, time_s=table.time_s), table.track
        )


def _steps(orders: list[tuple[TelegraphOrder, float]]) -> list[Change]:
    return [
        Change(f"{old.order} to {new.order}", new.order, from_kn, steady_kn)
        for (old, from_kn), (new, steady_kn) in pairwise(orders)
        if from_kn != steady_kn
    ]


def slowings(loading: Loading) -> list[Change]:
    """From each ahead order to the next below it."""
    return _steps(loading.ahead_orders()[::-1])


def accelerations(loading: Loading) -> list[Change]:
    """From rest on each ahead order, and from each order to the next above it."""
    orders = loading.ahead_orders()
    return [Change(f"rest to {each.order}", each.order, 0.0, speed) for each, speed in orders[::-1]] + _steps(orders)
