"""A search's tries leave the plant out only where the whole plant gives the same track."""

import numpy as np
import pytest

from tests.support.plant import MOTORS, cruise_ship, model_of
from wheelover import Order, Target, plan_avoid
from wheelover.models.orders import State
from wheelover.models.plant.model import PlantModel


@pytest.mark.parametrize("motor", MOTORS)
@pytest.mark.parametrize(
    ("speed_kn", "orders", "plant", "with_plant"),
    [
        (18, [Order(0, 15), Order(60, heading_deg=60)], {}, False),
        (21, [Order(0, 35), Order(40, 0)], {}, True),
        (18, [Order(0, 15)], {"sets_kw": [9000, 9000]}, True),
        (18, [Order(0, 15), Order(10, lose_set=1)], {}, True),
    ],
    ids=["easy", "hard over before the first time asked for", "short of power", "a set lost"],
)
def test_a_rough_flight_keeps_to_the_whole_plants(motor, speed_kn, orders, plant, with_plant):
    model, times_s = model_of(cruise_ship(motor=motor, **plant)), np.linspace(150, 200, 7)
    rough, whole = (each.fly(orders, State(speed_kn), times_s) for each in (model.roughly(), model))
    assert (rough.plant is not None) == with_plant
    assert whole.plant is not None
    assert np.abs(rough.position_m - whole.position_m).max() < 0.01 * model.loading.ship.length_m
    assert rough.turned_deg == pytest.approx(whole.turned_deg, abs=0.1)


@pytest.mark.parametrize("speed_kn", [15, 21])
def test_an_evasion_is_the_same_as_with_the_plant_in_every_try(speed_kn, monkeypatch):
    def planned():
        targets = [Target(45, 9260, 270, speed_kn)]
        return plan_avoid(cruise_ship(), course_deg=0, speed_kn=speed_kn, targets=targets, cpa_m=1852)

    quick = planned()
    monkeypatch.setattr(PlantModel, "for_motion", lambda self: self)
    whole = planned()
    assert quick.track.plant is not None
    assert quick.return_to_track.track.plant is not None
    assert quick.alteration_deg == pytest.approx(whole.alteration_deg, abs=0.01)
    assert quick.targets[0].cpa_m == pytest.approx(whole.targets[0].cpa_m, abs=0.1)
    assert quick.resume.t_s == pytest.approx(whole.resume.t_s, abs=1)
    assert [each.time_lost_s for each in quick.options] == pytest.approx(
        [each.time_lost_s for each in whole.options], abs=0.1
    )
