"""After an evasion: resuming her course and speed, and regaining her first track."""

import math

import numpy as np

from wheelover.models.orders import Order
from wheelover.models.track import merged_times
from wheelover.planning.avoid.manoeuvres import STEADY_LENGTHS, Manoeuvres
from wheelover.planning.avoid.plan import Resume, ReturnToTrack
from wheelover.units import KNOT_MS

_CLOSING_DEG = (30.0, 15.0, 5.0)
_ON_TRACK_M = 2.0


def moments(manoeuvres: Manoeuvres, earliest_s: float, passed_s: float) -> list[float]:
    """A few times at which to try going back: from the earliest, until well after the danger has passed."""
    span_s = max(passed_s - earliest_s, 5 * manoeuvres.length_s)
    return [float(math.ceil(earliest_s + share * span_s)) for share in (0, 0.5, 1, 1.25, 1.6, 2.5, 5)]


def steering(manoeuvres: Manoeuvres, orders: list[Order], t_s: float, change_deg: float) -> list[Order]:
    """The orders for a heading, and for her first speed again if she has slowed."""
    slowed = any(not order.helm_only for order in orders)
    return [
        *[Order(t_s, speed_kn=manoeuvres.start.speed_kn)] * slowed,
        Order(t_s, heading_deg=manoeuvres.heading(change_deg)),
    ]


def _after(manoeuvres: Manoeuvres, orders: list[Order], t_s: float) -> list[Order]:
    return [order for order in manoeuvres.spelt_out(orders) if order.t_s >= t_s - 1e-3]


def resume_after(manoeuvres: Manoeuvres, orders: list[Order], earliest_s: float, passed_s: float) -> Resume | None:
    """The first of a few moments at which she can go back to her course and speed."""
    for t_s in moments(manoeuvres, earliest_s, passed_s):
        whole = orders + steering(manoeuvres, orders, t_s, 0.0)
        if manoeuvres.room_m(whole) >= -0.3:
            return Resume(t_s, manoeuvres.heading(0.0), _after(manoeuvres, whole, t_s))
    return None


def return_to_track(
    manoeuvres: Manoeuvres, orders: list[Order], earliest_s: float, passed_s: float
) -> ReturnToTrack | None:
    """The course back to her first track and the turn onto it, from the first of a few moments that keep clear."""
    # For each angle, how much longer than a ship with no lag she was last found to need.
    lags_s: dict[float, float] = {}
    for t_s in moments(manoeuvres, earliest_s, passed_s):
        off_m = manoeuvres.made_good_m(manoeuvres.tried(orders, np.array([0.0, t_s])))[-1].imag
        for change_deg in (-math.copysign(size, off_m) for size in _CLOSING_DEG):
            rate_ms = manoeuvres.start.speed_kn * KNOT_MS * math.sin(math.radians(change_deg))
            closing, plain_s = orders + steering(manoeuvres, orders, t_s, change_deg), t_s - off_m / rate_ms
            closed = _closed(manoeuvres, closing, plain_s + lags_s.get(change_deg, 0.0), rate_ms)
            if closed is None:
                continue
            whole, miss_m, room_m = closed
            lags_s[change_deg] = whole[-1].t_s - miss_m / rate_ms - plain_s
            if room_m < -0.3:
                break
            end_s = manoeuvres.settled_s(whole, manoeuvres.heading(0.0))
            track = manoeuvres.fly(whole, merged_times(np.linspace(t_s, end_s + 5 * manoeuvres.length_s, 200)))
            course_deg = manoeuvres.heading(change_deg)
            return ReturnToTrack(t_s, course_deg, end_s, miss_m, _after(manoeuvres, whole, t_s), track)
    return None


def _closed(
    manoeuvres: Manoeuvres, closing: list[Order], guess_s: float, rate_ms: float
) -> tuple[list[Order], float, float] | None:
    """The orders with the turn onto her track, how far off it she ends, and the room. None if she would overshoot."""
    soonest_s = closing[-1].t_s + 12 * manoeuvres.length_s
    t_s, before = max(guess_s, soonest_s), None
    # The miss is nearly straight in the time of the last turn, so two or three secant steps find it.
    for _ in range(8):
        whole = [*closing, Order(t_s, heading_deg=manoeuvres.heading(0.0))]
        track = manoeuvres.track(whole)
        miss_m = float(
            manoeuvres.made_good_m(track)[track.t_s.searchsorted(t_s + STEADY_LENGTHS * manoeuvres.length_s)].imag
        )
        room_m = manoeuvres.room_on(track)
        if abs(miss_m) <= _ON_TRACK_M / 4 or room_m < -abs(miss_m) - 1:
            return whole, miss_m, room_m
        if before and miss_m != before[1]:
            rate_ms = (miss_m - before[1]) / (t_s - before[0])
        before, t_s = (t_s, miss_m), max(t_s - miss_m / rate_ms, soonest_s)
        if t_s == before[0]:
            break
    return (whole, miss_m, room_m) if abs(miss_m) <= _ON_TRACK_M else None
