"""The booklet's handling at low speed: her slowest speed, when she loses steerage, and her thrusters."""

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import CALM, Environment, Wind
from wheelover.models.events import first_crossing
from wheelover.models.manoeuvres.course import at
from wheelover.models.orders import Order, State
from wheelover.ship.schema import Loading
from wheelover.trials.imo.handling import ThrusterTurn
from wheelover.trials.poster.figures import Row, from_file, marked

# She has lost steerage when the helmsman cannot keep her within this of her course.
FALLEN_OFF_DEG = 10.0
THRUSTER_SWING_DEG, THRUSTER_S = 30.0, 600.0
_STEERAGE_WINDS_KN = (5, 10, 20)
# Her speed ahead and the wind on her beam, in knots.
_THRUSTER_CASES = ((0, 0), (2, 0), (4, 0), (6, 0), (0, 10), (0, 20), (0, 30))
# In ship lengths at her first speed: how long she is left to coast, and to settle on her minimum revolutions.
_COASTING, _SETTLING = 100.0, 400.0


def slowest_rows(loading: Loading, model: Model | None) -> list[Row]:
    """Her slowest ahead order, and her minimum revolutions with the speed that she settles to on them.

    That speed is left blank if there is no `model`, or if it would depend on her pitch.
    """
    ship, orders = loading.ship, loading.ahead_orders()[:1]
    rows = [Row(each.order, from_file(ship, "telegraph.", rpm=each.rpm, speed_kn=speed)) for each, speed in orders]
    rpm = ship.card.minimum_rpm
    least = {"rpm": from_file(ship, "card.", minimum_rpm=rpm)["minimum_rpm"]} if rpm else {}
    if model and rpm and orders and not ship.propeller.controllable:
        times_s = np.array([0.0, _SETTLING * model.length_s(orders[0][1])])
        track = model.fly([Order(0.0, heading_deg=0.0, rpm=rpm)], State(orders[0][1]), times_s)
        least |= marked("estimated", speed_kn=float(track.speed_kn[-1]))
    return [*rows, Row("minimum revolutions", least)] if rows or least else []


def steerage_rows(model: Model, speed_kn: float) -> list[Row]:
    """Coasting from `speed_kn` with the engine stopped and a wind on the starboard beam, until she falls off."""
    rows, times_s = [], np.linspace(0, 1, 400) ** 2 * _COASTING * model.length_s(speed_kn)
    for wind_kn in _STEERAGE_WINDS_KN:
        windy = Environment(wind=Wind(90, wind_kn))
        found = marked("estimated", steerage_speed_kn="not held")
        if start := model.steady(speed_kn, 0.0, windy):
            track = model.fly([Order(0.0, start.rudder_deg, 0.0, "stop")], start, times_s, windy)
            t_s = first_crossing(track.t_s, np.abs(track.turned_deg), FALLEN_OFF_DEG)
            lost_kn = at(track, "speed_kn", t_s) if t_s else f"under {track.speed_kn[-1] + 0.05:.1f}"
            found = marked("estimated", steerage_speed_kn=lost_kn, time_s=t_s)
        rows.append(Row(f"{wind_kn} kn", marked("given", wind_kn=wind_kn, speed_kn=speed_kn) | found))
    return rows


def thruster_turn_rows(turns: list[ThrusterTurn]) -> list[Row]:
    """Turning from rest on each end's thrusters, and on both."""
    return [
        Row(
            " and ".join(each.thrusters),
            marked("estimated", time_90_s=each.time_90_s, rate_deg_s=each.steady_rate_deg_s, drift_m=each.drift_m),
        )
        for each in turns
    ]


def thruster_effect_rows(model: Model) -> list[Row]:
    """Swinging her to starboard on her bow thrusters, or her stern ones: with headway, and up into a beam wind."""
    end = min(each.position for each in model.loading.ship.thrusters)
    thrust = Order(0.0, bow_thruster=1.0) if end == "bow" else Order(0.0, stern_thruster=-1.0)
    rows = []
    for speed_kn, wind_kn in _THRUSTER_CASES:
        if speed_kn > (model.loading.full_speed_kn() or speed_kn):
            continue
        start = (speed_kn and model.steady(speed_kn, 0.0, CALM)) or State(speed_kn, rpm=None if speed_kn else 0.0)
        weather = Environment(wind=Wind(90, wind_kn)) if wind_kn else CALM
        track = model.fly([thrust], start, np.linspace(0, THRUSTER_S, 241), weather)
        t_s = first_crossing(track.t_s, track.turned_deg, THRUSTER_SWING_DEG)
        found = marked("estimated", time_30_s=t_s or "not reached", rate_30_deg_s=t_s and at(track, "rate_deg_s", t_s))
        words = f"{wind_kn} kn of wind" if wind_kn else f"{speed_kn} kn ahead" if speed_kn else "at rest"
        rows.append(Row(f"{end}, {words}", marked("given", speed_kn=speed_kn, wind_kn=wind_kn) | found))
    return rows
