"""What is kept from one plan to the next changes no answer."""

import numpy as np
import pytest

import wheelover
from wheelover.ship.reading import parse_ship, ship_text

ASKED = {"course_deg": 0, "speed_kn": 15, "cpa_m": 1852}


@pytest.mark.parametrize("name", ["oxford", "kvlcc2"])
def test_a_plan_is_the_same_whatever_was_planned_before(name):
    def planned(ship, bearing_deg, **more):
        targets = [wheelover.Target(bearing_deg, 9260, 270, 15)]
        return wheelover.to_json(wheelover.plan_avoid(ship, targets=targets, **ASKED | more))

    used = parse_ship(ship_text(name))
    for more in ({}, {"speed_kn": 14}, {"current": wheelover.Current(90, 1)}, {"speed_loss": False}):
        planned(used, 43, **more)
    assert planned(used, 45) == planned(parse_ship(ship_text(name)), 45)


def test_one_stops_warnings_stay_out_of_the_next():
    ship, asked = parse_ship(ship_text("elqui")), {"track_deg": 0, "distance_m": 9000, "model": "surge"}
    first = wheelover.plan_stop(ship, speed_kn=12, engine="astern", **asked)
    assert wheelover.plan_stop(ship, speed_kn=3, final_speed_kn=2, engine="stop", **asked).warnings != first.warnings
    assert wheelover.to_json(wheelover.plan_stop(ship, speed_kn=12, engine="astern", **asked)) == wheelover.to_json(
        first
    )


class Circling:
    """She turns at a rate in proportion to her helm."""

    gain = 0.05

    def fly(self, orders, start, times_s, environment):
        t_s = np.union1d(np.linspace(0, times_s[-1], 400), [*times_s, *(each.t_s for each in orders)])
        helm = np.zeros_like(t_s)
        for order in orders:
            helm[t_s >= order.t_s] = order.rudder_deg
        heading = start.heading_deg + np.append(0, np.cumsum(self.gain * helm[:-1] * np.diff(t_s)))
        steps = start.speed_kn * 1852 / 3600 * np.exp(1j * np.radians(heading[1:] + heading[:-1]) / 2) * np.diff(t_s)
        place, at = np.append(0, steps.cumsum()), t_s.searchsorted(times_s)
        speed = np.full(len(at), start.speed_kn)
        return wheelover.Track(times_s, place.real[at], place.imag[at], heading[at] % 360, speed, helm[at])


def test_a_model_of_the_users_may_change_between_plans():
    ship, own = wheelover.load_ship("oxford"), Circling()
    model, held_s = wheelover.make_model(ship, own), []
    for own.gain in (0.05, 0.1):
        plan = wheelover.plan_turn(
            ship, from_deg=0, to_deg=60, speed_kn=15, distance_m=5000, rudder_deg=10, model=model
        )
        held_s.append(plan.orders[1].t_s - plan.orders[0].t_s)
    assert held_s == pytest.approx([60 / (10 * 0.05), 60 / (10 * 0.1)], rel=0.01)
