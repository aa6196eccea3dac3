"""The booklet's changes of course: the first answer to the helm, alterations, the pull-out and the parallel course."""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from wheelover.errors import InputError
from wheelover.models.abilities import Ability
from wheelover.models.events import first_crossing
from wheelover.models.manoeuvres.course import Course, at
from wheelover.models.manoeuvres.steering import SIDES, initial_turn, pull_out
from wheelover.models.orders import Order
from wheelover.models.swing import CannotSteerError
from wheelover.planning.search import root_between
from wheelover.planning.turn.shape import shape_turn
from wheelover.trials.poster.figures import Row, marked

ALTERATIONS_DEG = (30.0, 60.0, 90.0)
# How far off her course she is when the helm is shifted, in each parallel-course manoeuvre.
SHIFTS_DEG = (15.0, 30.0, 60.0)
# In ship lengths: the run in which she settles on the parallel course, and the part of it that is drawn.
_SETTLING, _DRAWN = 40.0, 3.0


def _trial_helm_deg(course: Course, usual_deg: float) -> float:
    """The helm that a standard trial takes on her. It is refused if her model is not known that far."""
    helm_deg = min(usual_deg, course.ship.rudder.max_deg)
    if helm_deg > course.model.hard_over_deg:
        raise InputError(f"It takes {helm_deg:g}° of helm, which is more than was measured.")
    return helm_deg


def initial_turn_rows(course: Course) -> list[Row]:
    """The time and the run in which 10° of helm turns her 10°. The track goes on for as long again."""
    rows, helm_deg = [], _trial_helm_deg(course, 10.0)
    for name, side in SIDES.items():
        turn = initial_turn(course, side)
        found = marked("estimated", time_s=turn.time_s, distance_m=turn.distance_m)
        track = course.fly([Order(0.0, side * helm_deg)], 2 * turn.time_s) if turn.time_s else None
        rows.append(Row(name, marked("given", rudder_deg=helm_deg, speed_kn=course.speed_kn) | found, track))
    return rows


def held_helm_rows(course: Course, helms_deg: list[float]) -> list[Row]:
    """Where she is when held helm has turned her so far, and how far before the new track's crossing it went on."""
    rows = []
    for helm_deg in helms_deg:
        for name, side in SIDES.items():
            orders = [Order(0.0, side * helm_deg)]
            end_s = course.until(orders, lambda track: abs(track.turned_deg), ALTERATIONS_DEG[-1] + 5)
            if end_s is None:
                continue
            track = course.record(orders, end_s)
            for angle in ALTERATIONS_DEG:
                t_s = first_crossing(track.t_s, side * track.turned_deg, angle)
                if t_s is None:
                    continue
                ahead_m, aside_m = at(track, "north_m", t_s), side * at(track, "east_m", t_s)
                found = marked(
                    "estimated",
                    time_s=t_s,
                    advance_m=ahead_m,
                    transfer_m=aside_m,
                    wheel_over_m=ahead_m - aside_m / math.tan(math.radians(angle)),
                    final_speed_kn=at(track, "speed_kn", t_s),
                )
                settings = marked("given", rudder_deg=helm_deg, speed_kn=course.speed_kn)
                rows.append(Row(f"{angle:g}° to {name}", settings | found))
    return rows


def new_course_rows(course: Course, helms_deg: list[float]) -> list[Row]:
    """Alterations as the turn planner makes them, met with as much counter-helm. One that she cannot make says so."""
    return [
        _new_course(course, name, side, angle, helm_deg)
        for helm_deg in helms_deg
        for name, side in SIDES.items()
        for angle in ALTERATIONS_DEG
    ]


def _new_course(course: Course, name: str, side: float, angle: float, helm_deg: float) -> Row:
    figures = marked("given", alteration_deg=side * angle, rudder_deg=helm_deg, speed_kn=course.speed_kn)
    found = marked("estimated", wheel_over_m="cannot")
    with suppress(CannotSteerError):
        turn = shape_turn(course.model, course.environment, 0.0, side * angle % 360, course.speed_kn, helm_deg)
        course.warnings += turn.track.warnings
        meet_s = turn.swing.orders[1].t_s
        found = marked(
            "estimated",
            wheel_over_m=turn.wheel_over_distance_m,
            meet_deg=side * at(turn.track, "turned_deg", meet_s),
            meet_s=meet_s,
            settled_s=turn.swing.settled_s,
        )
    return Row(f"{angle:g}° to {name}", figures | found)


def pull_out_rows(course: Course) -> list[Row]:
    """Her rate of turn with the helm on, and what is left of it long after midships."""
    helm_deg = _trial_helm_deg(course, 20.0)
    trial, rows = pull_out(course), []
    left = (trial.starboard_rate_deg_s, trial.port_rate_deg_s)
    for name, rate_deg_s, track in zip(SIDES, left, trial.tracks or (), strict=True):
        found = marked(
            "estimated",
            # The helm is held for the first third of the track.
            turning_rate_deg_s=at(track, "rate_deg_s", 0.32 * track.t_s[-1]),
            residual_rate_deg_s=rate_deg_s,
            stable="yes" if trial.stable else "no",
        )
        settings = marked("given", rudder_deg=helm_deg, speed_kn=course.speed_kn)
        rows.append(Row(name, settings | found, track))
    return rows


def parallel_course_rows(course: Course, hard_deg: float) -> list[Row]:
    """Hard over, hard over the other way at each of SHIFTS_DEG, then met and steadied on her first heading."""
    rough = course.on(course.model.roughly())
    rows = [
        _parallel_course(course, name, hard_deg, shift_deg, _parallel_orders(rough, side, hard_deg, shift_deg))
        for name, side in SIDES.items()
        for shift_deg in SHIFTS_DEG
    ]
    if all(row.track is None for row in rows):
        raise InputError(f"{hard_deg:g}° of helm does not bring her back to her first heading and leave her steady.")
    return rows


def _parallel_course(course: Course, name: str, hard_deg: float, shift_deg: float, orders: list[Order] | None) -> Row:
    side, title = SIDES[name], f"{shift_deg:g}° to {name}"
    settings = marked("given", rudder_deg=hard_deg, speed_kn=course.speed_kn, shift_deg=shift_deg)
    cannot = Row(title, settings | marked("estimated", lateral_m="cannot"))
    if orders is None:
        return cannot
    shift_s, meet_s, steady_s = (each.t_s for each in orders[1:])
    times_s = steady_s + _SETTLING * course.length_s * np.array([0.0, 0.5, 1.0])
    settled = course.model.fly(orders, course.start, times_s, course.environment)
    if np.abs(settled.turned_deg[1:]).max() > 1.0:
        return cannot
    track = course.record(orders, steady_s + _DRAWN * course.length_s)
    # With no helmsman she is still swinging at the last order, and ends when she is within a degree.
    end_s = max(steady_s, first_crossing(track.t_s, -side * track.turned_deg, -1.0, shift_s) or float(track.t_s[-1]))
    found = marked(
        "estimated",
        shift_s=shift_s,
        furthest_deg=float((side * track.turned_deg).max()),
        meet_deg=side * at(track, "turned_deg", meet_s),
        meet_s=meet_s,
        steady_s=steady_s,
        ahead_m=at(track, "north_m", end_s),
        lateral_m=float(settled.east_m[-1]),
        final_speed_kn=at(track, "speed_kn", end_s),
    )
    return Row(title, settings | found, track)


def _parallel_orders(course: Course, side: float, hard_deg: float, shift_deg: float) -> list[Order] | None:
    """The four orders, the third timed so that she ends on her first heading; or None if she will not.

    The helmsman takes over as her swing stops. On a model that has none, the rudder is put amidships.
    """
    away = Order(0.0, side * hard_deg)
    shift_s = course.until([away], lambda track: side * track.turned_deg, shift_deg, lengths=4)
    if shift_s is None:
        return None
    out = [away, Order(shift_s, -side * hard_deg)]
    furthest_s = course.until(out, lambda track: -side * track.rate_deg_s, 0.0, shift_s, 3)
    back_s = course.until(out, lambda track: -side * track.turned_deg, 0.0, shift_s, 6)
    if furthest_s is None or back_s is None:
        return None

    steered = course.model.can(Ability.HEADING)

    @cache
    def met_at(meet_s: float) -> tuple[list[Order], float]:
        """The orders, and how far short of her first heading they leave her."""
        orders = [*out, Order(meet_s, side * hard_deg)]
        for lengths in (3.0, 30.0):
            track = course.fly(orders, meet_s + lengths * course.length_s, meet_s)
            onward = side * track.rate_deg_s
            if stop_s := meet_s if onward[0] >= 0 else first_crossing(track.t_s, onward):
                break
        else:
            return orders, -360.0
        if steered:
            return [*orders, Order(stop_s, heading_deg=0.0)], side * at(track, "turned_deg", stop_s)
        orders.append(_midships(course, orders, stop_s))
        end_s = stop_s + _SETTLING * course.length_s
        return orders, side * float(course.fly(orders, end_s, 0.99 * end_s).turned_deg[-1])

    # A ship with no lag is met as she reaches the heading, so the search goes a little beyond that.
    latest_s = back_s + 0.01 * course.length_s
    meet_s = root_between(
        lambda t_s: met_at(t_s)[1], furthest_s, latest_s, (1e-3 if steered else 1e-5) * course.length_s
    )
    return None if meet_s is None or abs(met_at(meet_s)[1]) > 1.0 else met_at(meet_s)[0]


def _midships(course: Course, orders: list[Order], stop_s: float) -> Order:
    """The order that leaves her no swing. It comes before `stop_s`, since the rudder bites on its way back."""
    later_s = np.array([0.0, stop_s + 2 * course.length_s])

    def swing_left(t_s: float) -> float:
        track = course.model.fly([*orders, Order(t_s, 0.0)], course.start, later_s, course.environment)
        return float(track.rate_deg_s[-1])

    return Order(root_between(swing_left, orders[-1].t_s, stop_s, 1e-6 * course.length_s) or stop_s, 0.0)
