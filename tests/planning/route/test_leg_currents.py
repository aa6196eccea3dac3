import numpy as np

from tests.support.routes import route_of
from wheelover import Current, Environment
from wheelover.planning.route.frame import Frame
from wheelover.planning.route.leg_currents import LegCurrents
from wheelover.planning.route.passage import distinct_legs, rough_times_s


def test_the_current_at_a_place_does_not_depend_on_what_was_asked_before():
    frame = Frame(distinct_legs(route_of([(0, 5000), (100, 900), (190, 5000), (320, 4000), (20, 300)]))[1])
    own, times_s = [Current(70 * leg, 1) for leg in range(5)], rough_times_s(frame, [12] * 5, Environment())

    def fresh():
        return LegCurrents(frame, own, Environment(), times_s, 300.0)

    used, steps = fresh(), np.random.default_rng(0).normal(0, 90, (1500, 2)) @ [1, 1j]
    t_s = np.linspace(0, times_s[-1], len(steps))
    places_m = np.interp(t_s, times_s, frame.waypoints_m) + steps
    asked = list(zip(t_s.tolist(), places_m.real.tolist(), places_m.imag.tolist(), strict=True))
    found = [used(*each) for each in asked]
    assert found == [fresh()(*each) for each in asked]
    assert set(own[:4]) <= set(found)
